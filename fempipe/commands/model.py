"""A gear pair as a Python object: its surfaces, its meshes and its solutions."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..case import Case, CaseSource, load_case
from ..case.schema import choice, count, read_value, refusal
from ..errors import Progress, Warn, silent
from ..geometry import Flank
from ..numerics import Floats, cross, unit
from .angles import read_angles
from .geometry_advice import designed, with_advice
from .mesh import Mesh
from .solution import Solution, gear_index, read_teeth
from .solving import solve_pair

if TYPE_CHECKING:
    from ..system import GearCache

_MOST_POINTS = 4_000_000  # of a flank's grid


class Model:
    """The teeth of a case, generated at once, and meshed and condensed when first needed.

    The condensed gears are kept. A later `solve` uses them again unless it changes the shape that
    the tool cuts, the elastic constants or the resolution. Lengths are in mm, and `gear` is
    "pinion" or "wheel". Raises CaseError if the gears cannot be made or cannot run.

    >>> model = fempipe.Model("spur")
    >>> points, normals = model.flank("wheel", shape=(11, 5))
    >>> points.shape
    (11, 5, 3)
    """

    def __init__(self, case: CaseSource) -> None:
        self._gear_pair = designed(load_case(case))
        self._cache: GearCache | None = None

    def __repr__(self) -> str:
        case = self.case
        teeth = f"{case.pinion.teeth}/{case.wheel.teeth} teeth"
        return f"<Model {case.name[:40]!r}, {case.pair.type}, {teeth}, module {case.pair.module:g}>"

    @property
    def case(self) -> Case:
        """With every default filled in."""
        return self._gear_pair.case

    def flank(
        self, gear: str = "pinion", shape: tuple[int, int] = (41, 21), side: str = "drive"
    ) -> tuple[Floats, Floats]:
        """Points and unit outward normals of one tooth's working flank, with its modifications.

        Each is (*shape, 3) in the gear's own frame. The first axis runs from the form line to the
        tip or its chamfer, and the second along the face. `side` is "drive" or "coast".
        """
        flank, places = self._grid(gear, shape, side)
        return flank.points(*places), flank.normals(*places)

    def curvatures(
        self, gear: str = "pinion", shape: tuple[int, int] = (41, 21), side: str = "drive"
    ) -> tuple[Floats, Floats]:
        """Principal curvatures (*shape, 2) and their directions (*shape, 2, 3), on `flank`'s grid.

        They are in 1/mm, the lesser first, and positive where the flank is convex.
        """
        flank, (profile_coord, face_coord) = self._grid(gear, shape, side)
        # Differences must not straddle the crease at which a chamfer starts
        inside = 2.5e-3 * flank.blank.module if flank.edge < flank.blank.tip else 0.0
        places = np.minimum(profile_coord, flank.edge - inside), face_coord
        upward, lengthwise = flank.tangents(*places)
        first = unit(upward)
        plane = np.stack([first, cross(flank.normal_to(upward, lengthwise), first)], axis=-1)
        values, axes = np.linalg.eigh(np.swapaxes(plane, -1, -2) @ flank.curvature(*places) @ plane)
        return values, np.swapaxes(plane @ axes, -1, -2)

    def mesh(self, gear: str = "pinion", teeth: int | None = None, element: str = "hex20") -> Mesh:
        """One gear in its own frame, at the case's resolution, with the modified surfaces.

        `teeth` gives a sector of that many about tooth 0. The default is `analysis.teeth`, or else
        the whole gear. `element` is "hex20", or "hex8" for the same cells' corners alone.
        It has the case's errors, cracks and missing teeth, but no spalls.
        """
        from ..fem.meshing import resolution_for
        from ..io.export.flawed_gear import FlawedGear

        index = gear_index(gear)
        corners_only = read_value("element", element, choice("hex20", "hex8")) == "hex8"
        resolution = resolution_for(self._gear_pair, self.case.analysis.resolution)
        flawed = FlawedGear(self._gear_pair, index, resolution)
        wanted = self.case.analysis.teeth if teeth is None else teeth
        mesh = flawed.mesh(read_teeth(wanted, flawed.tooth), corners_only)
        return Mesh(mesh.nodes + flawed.centre(), mesh.cells, mesh.node_sets)

    def solve(
        self,
        overrides: Mapping[str, Any] | None = None,
        *,
        at: Iterable[float | str] | float | str | None = None,
        on_progress: Progress = silent,
        on_warning: Warn = silent,
    ) -> Solution:
        """Contact and stress through one meshing cycle, or at the pinion angles `at` (degrees).

        `overrides` maps dotted keys to values, for this solve alone. The numbers are those of a
        new model of the changed case. Raises CaseError for bad input, and AnalysisError if no
        trustworthy answer is reached.
        """
        from ..system import GearCache

        degrees = None if at is None else read_angles(at)
        gear_pair = designed(load_case(self.case, overrides)) if overrides else self._gear_pair
        gear_pair = with_advice(gear_pair)
        self._cache = self._cache or GearCache()
        result, solved = solve_pair(gear_pair, degrees, self._cache, on_progress, on_warning)
        for notice in result.warnings[len(gear_pair.notices) :]:
            on_warning(notice)
        return Solution(result, solved)

    def _grid(
        self, gear: str, shape: tuple[int, int], side: str
    ) -> tuple[Flank, tuple[Floats, Floats]]:
        tooth = self._gear_pair.gears[gear_index(gear)].tooth
        driving = read_value("side", side, choice("drive", "coast")) == "drive"
        flank = tooth.drive_flank if driving else tooth.coast_flank
        if np.shape(shape) != (2,):
            raise refusal("shape", shape, "give the points up the profile and along the face")
        rows, columns = (read_value("shape", size, count(2, _MOST_POINTS)) for size in shape)
        if rows * columns > _MOST_POINTS:
            raise refusal("shape", shape, f"ask for at most {_MOST_POINTS} points")
        face_coord = np.linspace(-1, 1, columns) * flank.blank.half_width
        profile_coord = np.linspace(flank.form(face_coord), flank.edge, rows)
        return flank, (profile_coord, np.broadcast_to(face_coord, profile_coord.shape))
