"""`mesh`: the pair or one gear, written for another program."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..analysis.results import MeshResult
from ..analysis.results.document import MeshSummary
from ..arguments import argument
from ..case import CaseSource, load_case
from ..case.building import BuiltPair, loaded_pair
from ..case.schema import choice, read_value, refusal
from ..errors import CaseError, Notice
from ..geometry.gears.gear import GEARS
from ..io.storage.files import replacing_files
from .angles import read_angles
from .geometry_advice import advised


def write_mesh(
    case: CaseSource,
    path: str | os.PathLike[str],
    *,
    at: Iterable[float | str] | float | str | None = None,
    cycle: bool = False,
    format: str | None = None,
    element: str = "hex20",
    gear: str | None = None,
) -> MeshResult:
    """Write the pair, just touching at the pinion angles `at` (default 0), or one `gear`.

    The path's suffix picks the format unless it is named. `cycle` takes the case's positions.
    Several positions give a file each, NAME-1, NAME-2 and so on. `element` is "hex20", "hex20r" or
    "hex8". Existing files are replaced.

    >>> case = fempipe.load_case("fzg-c", {"analysis.resolution": "coarse"})
    >>> fempipe.write_mesh(case, "pair.inp").files
    ('pair.inp',)
    """
    from ..io.export.assembler import ELEMENTS, Assembler
    from ..io.export.formats import find_format
    from ..io.export.omissions import omissions
    from ..system.cycle import cycle_angles

    target, loaded = Path(path), load_case(case)
    chosen = find_format(target, format)
    element = read_value(argument("element"), element, choice(*ELEMENTS))
    if gear:
        gear = read_value(argument("gear"), gear, choice(*GEARS))
    if cycle and at is not None:
        raise CaseError(
            f"{argument('cycle')} and {argument('at')} both choose the positions: keep one of the "
            "two"
        )
    if gear and (cycle or at is not None):
        raise refusal(
            argument("gear"),
            gear,
            f"one gear is written in its own frame; drop {argument('at')} or {argument('cycle')}",
        )
    given = advised(loaded)
    # A gear or a solid is a part to be made, so only a meshed pair may be the mirror image
    gear_pair = given if gear or chosen.solid else loaded_pair(given)
    if ".inp" in chosen.suffixes and not gear:
        gear_pair.case.load.required_torque()
    angles = [0.0] if at is None else read_angles(at)
    if cycle:
        angles = np.degrees(cycle_angles(gear_pair, loaded.analysis.positions)).tolist()
    digits = len(str(len(angles)))
    paths = [target.with_stem(f"{target.stem}-{n + 1:0{digits}}") for n in range(len(angles))]
    paths = paths if len(paths) > 1 else [target]
    with replacing_files(paths, chosen.suffixes[0]) as drafts:
        assembler = Assembler(gear_pair, "hex8" if chosen.solid else element, gear, chosen.solid)
        for draft, angle in zip(drafts, angles, strict=True):
            chosen.write(draft, model := assembler.at(angle))
    teeth = {part.name: len(part.teeth) for part in model.parts}
    analysis = replace(
        gear_pair.case.analysis, teeth=gear_pair.case.analysis.teeth or max(teeth.values())
    )
    return MeshResult(
        case=given.case.with_defaults(analysis=analysis),
        warnings=(
            *gear_pair.notices,
            *_load_notices(given, gear_pair),
            *omissions(gear_pair, model, chosen),
            *([] if chosen.solid else assembler.notices()),
            *([model.tooth_load.notice] if model.tooth_load and chosen.deck else []),
        ),
        geometry=gear_pair.geometry,
        mesh=MeshSummary(
            nodes=len(model.nodes),
            elements=len(model.cells),
            min_scaled_jacobian=model.min_scaled_jacobian,
            volume=model.volume,
            pinion_teeth=teeth.get("pinion", 0),
            wheel_teeth=teeth.get("wheel", 0),
        ),
        files=tuple(map(str, paths)),
        pinion_angles_deg=() if gear else tuple(angles),
    )


def _load_notices(given: BuiltPair, written: BuiltPair) -> Iterator[Notice]:
    if given.case.load.duty and not written.case.load.duty:
        torque = written.case.load.signed_torque
        yield Notice("one_point", f"The model has the duty's largest torque, {torque:g} N·m.")
    if written.is_mirrored:
        yield Notice(
            "mirror_image",
            "The coast flanks are loaded, so the model is the pair's mirror image in x = 0. Its "
            "drive flanks stand for the coast flanks, and a helix has the other hand.",
        )
