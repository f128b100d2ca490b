"""How large a model will be, and whether this machine can hold it: known before it is built."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

from ...errors import CaseError, TooLargeError
from ...fem.meshing.body_section import body_section
from ...fem.meshing.resolution import Resolution, resolution_for
from ...fem.meshing.section import mesh_section
from ...geometry.involute.gear import DRIVE
from ...system.tooth_pairs import is_whole
from ..schema import refusal
from .pair import BuiltPair

MOST_TEETH = 200  # of a sector or an export: more cost memory and change nothing
MOST_ELEMENTS = 3_000_000

_HARMONICS = 16  # about the most that a whole gear solves
_COARSER = 1.3  # for the coarser model that estimates the error
_PROGRAM = 100e6  # bytes
_PER_ELEMENT = 5e3  # bytes, to write a mesh or its fields
_REMEDY = "lower analysis.resolution, analysis.teeth or the face widths"
# A container's limit, in the second and the first version of Linux's control groups
_CONTAINER = ("memory.max", "memory/memory.limit_in_bytes")


@dataclass(frozen=True)
class _Size:
    teeth: int  # whose cells are held at once: those of a sector, an export or the written fields
    loadable: int
    cells: int  # of one tooth, as are the next two
    joint: int  # unknowns on a cut face
    functions: int  # of the load basis
    whole: bool
    shapes: int  # that are kept condensed: 2 if the coast flanks need a mirror image

    @property
    def solving_bytes(self) -> float:
        """Fitted to measured peaks: a tooth's factors, and what joining the teeth takes.

        A symmetric tooth needs less.
        """
        tooth = 1850 * math.pow(self.cells, 1.25) + 4000 * self.cells
        if self.whole:
            return 8 * (tooth + 12 * self.joint**2 + 4 * _HARMONICS * self.joint * self.functions)
        distinct = min(self.teeth, self.loadable + 4 * math.log2(self.teeth))
        front = 2 * self.joint + self.functions * self.loadable
        return 8 * (tooth + 3 * distinct * self.joint**2 + 3 * front**2)


def check_capacity(
    gear_pair: BuiltPair,
    gears: Sequence[int] = (0, 1),
    export: Resolution | None = None,
    whole: bool = False,
) -> None:
    """Refuse a model that is past a limit, or too large for the memory.

    An `export` has a resolution of its own and is not solved; a `whole` one has every tooth.
    """
    sizes = _sizes(gear_pair, gears, export, whole)
    too_many_teeth = max(size.teeth for size in sizes) > MOST_TEETH
    if too_many_teeth and gear_pair.case.analysis.teeth and not whole:
        remedy = f"a sector or an export has at most {MOST_TEETH} teeth; leave the key out"
        raise refusal("analysis.teeth", gear_pair.case.analysis.teeth, remedy)
    if (elements := sum(size.teeth * size.cells for size in sizes)) > MOST_ELEMENTS:
        raise CaseError(
            f"the model would have {elements} elements, over {MOST_ELEMENTS}: {_REMEDY}"
        )
    if (needed := _peak_bytes(sizes, solving=not export)) > (free := available_memory()):
        raise TooLargeError(
            f'with analysis.resolution = "{gear_pair.case.analysis.resolution}" the model needs '
            "about "
            f"{needed / 1e9:.1f} GB of memory, and {free / 1e9:.1f} GB is free: {_REMEDY}"
        )


def exports_whole(gear_pair: BuiltPair, gear: int) -> bool:
    """Held cuts would stop a free rim from bending, so by default an export has all its teeth."""
    return gear_pair.gears[gear].body.has_free_rim and not gear_pair.case.analysis.teeth


def needed_memory(gear_pair: BuiltPair) -> float:
    """Bytes, for a whole process that solves it."""
    return _peak_bytes(_sizes(gear_pair, (0, 1)), solving=True)


def available_memory() -> float:
    """Bytes that this process may hold in all, with what it has already."""
    process = psutil.Process()
    used = process.memory_info()
    limits = [psutil.virtual_memory().available + used.rss]
    if hasattr(process, "rlimit") and (most := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        limits.append(most - used.vms + used.rss)
    for name in _CONTAINER:
        with suppress(OSError, ValueError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text(encoding="ascii")))
    return float(min(limits))


def _peak_bytes(sizes: list[_Size], solving: bool) -> float:
    written = _PER_ELEMENT * sum(size.teeth * size.cells for size in sizes)
    condensed = sum(size.shapes * size.solving_bytes for size in sizes)
    return _PROGRAM + (max(written, _COARSER * condensed) if solving else written)


def _sizes(
    gear_pair: BuiltPair,
    gears: Sequence[int],
    resolution: Resolution | None = None,
    whole: bool = False,
) -> list[_Size]:
    solved, geometry = resolution is None, gear_pair.geometry
    resolution = resolution or resolution_for(gear_pair, gear_pair.case.analysis.resolution)
    wanted = "all" if whole else gear_pair.case.analysis.teeth
    loadable = math.ceil(geometry.transverse_contact_ratio + geometry.overlap_ratio) + 3
    both_flanks = len({point.flank for point in gear_pair.case.load.points()}) > 1
    sizes = []
    for gear in gears:
        tooth, cyclic = (
            gear_pair.gears[gear].tooth,
            solved and is_whole(gear_pair.gears[gear], wanted),
        )
        total = tooth.blank.stated_teeth
        teeth = min(total if isinstance(wanted, str) else wanted or loadable, total)
        if not solved and exports_whole(gear_pair, gear):
            teeth = total
        if cyclic and teeth > MOST_TEETH:
            teeth = loadable
        body = body_section(tooth.blank, gear_pair.gears[gear].body, resolution)
        layers = len(body.layers) - 1
        section = mesh_section(tooth, np.zeros(1), resolution)
        joint = 3 * (len(section.cuts[DRIVE]) // 2) * (3 * layers + 2) + 3 * len(body.places)
        functions = (resolution.flank + 2) * (layers + 2)
        cells = len(section.quads) * layers + len(body.quads) * (len(section.bore) // 2)
        cut = gear_pair.gears[gear]
        needs_mirror_image = both_flanks and cut.mirrored().is_other_shape != cut.is_other_shape
        shapes = 2 if needs_mirror_image else 1
        sizes.append(_Size(teeth, min(loadable, teeth), cells, joint, functions, cyclic, shapes))
    return sizes
