"""The fast model of one flank of a pair in one mounting, and the figures of its cycles.

Modifications as drawn change the gaps alone. Everything else is found once, on the unmodified
flanks: the strips, their compliance, and the stress that their loads put on the fillets.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...contact.model import ElasticModel
from ...fem.elastic.cache import GearCache
from ...fem.meshing import resolution_for
from ...geometry import GearPair
from ...geometry.tca import analyse, contact_line
from ...numerics import Floats
from ..building import ModelBuilder
from ..cycle import solve
from ..layout import System
from ..signal import HARMONICS
from ..tooth_pairs import is_whole
from .face import FaceReadings, lay_readings
from .fillets import Fillets, keep_fillets, remote_stress
from .passage import Passage, column_loads, follow_passage
from .plane_contact import PlaneContacts, solve_sections
from .sections import Gears, Sections, lay_sections, removed_angle
from .sharing import Sharing, share_load
from .strips import StripGrid, lay_grid

FOUNDATION = 1 / 8  # of the contact modulus: about the stiffness of one pair for a unit of face
# Sections are laid until the unmodified flanks part by this many times the deflection of one pair
_REACH, _FREE_REACH = 2.5, 6.0  # on solid gears, and with a rim that bends


@dataclass(frozen=True)
class FastModel:
    """Torques are on the pinion, in N·mm."""

    elastic: ElasticModel
    sections: Sections
    grid: StripGrid
    usual_load: float  # N/mm, if one line across the face carried the largest torque
    remote: tuple[float, float]  # each gear's root stress away from the mesh, MPa for 1 N·mm

    @cached_property
    def fillets(self) -> tuple[Fillets, Fillets]:
        return keep_fillets(self.elastic, self.grid, 0), keep_fillets(self.elastic, self.grid, 1)

    @cached_property
    def readings(self) -> FaceReadings:
        return lay_readings(self.grid)

    def remounted(self, gear_pair: GearPair) -> "FastModel":
        """For the same pair with other errors of alignment or lead, which change only the gaps."""
        grid = self.grid
        angle = grid.passages.reshape(-1, len(grid.angles)).T
        angle = np.take_along_axis(angle, grid.pair, axis=1)
        new, old = (
            contact_line(mounted, angle, grid.face_coords[0]).separation.clip(max=1.0)
            for mounted in (gear_pair.plain(), self.elastic.gear_pair)
        )
        return replace(self, grid=replace(grid, offset=grid.offset + (new - old) * grid.usable))

    def profiles(self, gears: Gears) -> PlaneContacts:
        """What these gears' modifications do across the line, in any mounting and at any torque."""
        gaps = self.sections.gaps(gears)
        return solve_sections(self.sections, gaps, self.elastic.modulus, self.usual_load)

    def solve(self, gears: Gears, torque: float, plane: PlaneContacts | None = None) -> "FastCycle":
        """`gears` differ from the model's only in their modifications as drawn."""
        grid, plane = self.grid, plane or self.profiles(gears)
        pinion, wheel = (
            removed_angle(gears[gear], grid.profile_coords[gear], grid.face_coords[gear])
            - removed_angle(gears[gear], grid.profile_coords[gear], grid.middles[gear])
            for gear in (0, 1)
        )
        lead_gaps = grid.offset + pinion * grid.arms[0] / grid.arms[1] + wheel
        sharing = share_load(grid, plane, lead_gaps, torque, FOUNDATION * plane.modulus)
        return FastCycle(self, gears, plane, sharing, torque)


@dataclass(frozen=True)
class FastCycle:
    """Each figure is found when it is first asked for, and means what the full solver's does."""

    model: FastModel
    gears: Gears
    plane: PlaneContacts
    sharing: Sharing
    torque: float

    @property
    def transmission_error_um(self) -> Floats:
        """At evenly spaced positions."""
        radius = self.model.elastic.gear_pair.mounting.base_radii[1]
        return 1e3 * radius * self.sharing.transmission_error

    @property
    def harmonics(self) -> Floats:
        """Zero-to-peak amplitudes of mesh orders 1 to 5, µm."""
        error = self.transmission_error_um
        return 2 * np.abs(np.fft.rfft(error)[1 : HARMONICS + 1]) / len(error)

    @property
    def first_harmonic(self) -> complex:
        """With its phase, µm."""
        error = self.transmission_error_um
        return complex(2 * np.fft.rfft(error)[1] / len(error))

    @cached_property
    def passage(self) -> Passage:
        grid, plane, readings = self.model.grid, self.plane, self.model.readings
        loads = column_loads(grid, plane, self.sharing, FOUNDATION * plane.modulus)
        between = readings.weights @ loads[1:-1] + readings.bumps(self.gears)[:, None]
        return follow_passage(grid, plane, loads, between)

    @property
    def root_stress(self) -> tuple[float, float]:
        pinion, wheel = (
            max(fillets.largest(self.sharing), remote * self.torque)
            for fillets, remote in zip(self.model.fillets, self.model.remote, strict=True)
        )
        return pinion, wheel

    @property
    def face_load_factor(self) -> float:
        grid = self.model.grid
        forces = np.bincount(grid.column.ravel(), self.sharing.forces.ravel(), len(grid.lead))
        return float((forces / np.diff(grid.edges)).max() * np.ptp(grid.edges) / forces.sum())

    @property
    def loss_factor(self) -> float:
        return float(np.vecdot(self.sharing.forces, self.model.grid.sliding).mean() / self.torque)


def why_unsuitable(system: System) -> str | None:
    """None for whole gears on parallel axes, whose unmodified flanks touch along lines."""
    gear_pair = system.gear_pair
    if not gear_pair.kind.has_parallel_axes:
        return "the fast model needs parallel axes"
    if not gear_pair.kind.wheel_turns:
        return "the fast model does not cover racks"
    if not all(is_whole(gear, system.settings.teeth) for gear in gear_pair.gears):
        return "the fast model needs whole gears, and analysis.teeth asks for a sector"
    return None


def fast_model(system: System, cache: GearCache) -> FastModel:
    """Of a pair's drive flanks, for torques up to the system's."""
    plain, torque = system.gear_pair.plain(), system.torque
    system, unloaded = System.of_pair(plain, torque, system.settings), analyse(plain)
    resolution = resolution_for(plain, system.settings.resolution)
    elastic = ModelBuilder(system, unloaded, cache, map).at(resolution).first
    pinion_radius, wheel_radius = plain.mounting.base_radii
    load = torque / pinion_radius / float(np.ptp(plain.common_face))
    free = any(gear.body.has_free_rim for gear in plain.gears)
    reach = (_FREE_REACH if free else _REACH) * load / (FOUNDATION * elastic.modulus) / wheel_radius
    sections = lay_sections(plain.aligned(), elastic.pairs, reach)
    remote = 0.0, 0.0
    if free:
        solution = solve(system, [0.0, plain.angular_pitch / 2], unloaded, cache)
        remote = remote_stress(solution, 0) / torque, remote_stress(solution, 1) / torque
    return FastModel(elastic, sections, lay_grid(elastic, plain, sections, load), load, remote)
