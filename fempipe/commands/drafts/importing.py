"""`import`: a case for each cylindrical mesh of a REXS model."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...analysis.results.imports import ImportedMesh, ImportResult
from ...arguments import argument
from ...case import load_case
from ...case.building import BuiltPair
from ...case.decoding import read_text
from ...case.load_keys import Load
from ...case.schema import read_value, reader_of
from ...errors import CaseError, Notice
from ...io.rexs.remarks import condensed
from ...io.storage.files import create
from ...io.storage.folder import folder_refusal
from .writing import case_text

if TYPE_CHECKING:
    from ...io.rexs.cases import Draft


def import_rexs(
    path: str | os.PathLike[str],
    *,
    out: str | os.PathLike[str] | None = None,
    torque: float | str | None = None,
    spectrum_case: int | str | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> ImportResult:
    """Read a .rexs, .rexsj or .rexsz file. With `out`, also write its cases into that folder.

    `torque` acts on the input shaft, in place of the model's. A load spectrum with durations
    becomes a duty, and any other gives each mesh its heaviest case, unless one is named, from 1.
    `overrides` apply to every case. No file is overwritten.

    >>> result = fempipe.import_rexs("gearbox.rexs", out="cases")
    >>> [fempipe.check(mesh.case).case.pair.type for mesh in result.meshes]
    ['parallel', 'parallel']
    """
    from ...io.rexs.files import read_model
    from ...io.rexs.gearbox import read_gearbox
    from ...io.rexs.unused import unused
    from .mending import check_keys, finish

    given = None
    if torque is not None:
        given = read_value(argument("torque"), torque, reader_of(Load, "torque"))
    model, notices = read_model(Path(path))
    gearbox = read_gearbox(model, given, spectrum_case)
    drafts, skipped = [], list(gearbox.skipped)
    for draft in gearbox.drafts:
        try:
            check_keys(draft, overrides)
            drafts.append(draft)
        except CaseError as error:
            skipped.append(f"{draft.stage.component}: {error}.")
    if not drafts:
        raise CaseError(
            f"{path} has no supported stage: fempipe imports cylindrical and planetary stages. "
            + " ".join(f"Skipped {reason}" for reason in skipped[:3])
        )
    outcomes = finish(drafts, overrides)
    meshes = [
        _imported_mesh(draft, outcome, notices)
        for draft, outcome in zip(drafts, outcomes, strict=True)
    ]
    common = gearbox.remarks
    common.dropped += unused(drafts, gearbox.load_cases)
    dropped_of_meshes = [sentence for mesh in meshes for sentence in mesh.dropped]
    result = ImportResult(
        warnings=tuple(notices),
        rexs_version=model.version,
        meshes=tuple(meshes),
        assumed=condensed([*common.doubtful, *common.assumed]),
        doubtful=condensed(common.doubtful),
        dropped=condensed(common.dropped),
        skipped=tuple(dict.fromkeys([*skipped, *dropped_of_meshes, *map(str, common.dropped)])),
    )
    if out is None:
        return result
    texts = [
        case_text(draft.table, [f"From {Path(path).name}.", *mesh.lines(), *result.lines()])
        for draft, mesh in zip(drafts, meshes, strict=True)
    ]
    return replace(result, meshes=tuple(_write(Path(out), meshes, texts)))


def _imported_mesh(
    draft: "Draft", outcome: BuiltPair | CaseError, notices: list[Notice]
) -> ImportedMesh:
    """A case that will not run is written all the same, to be mended by hand."""
    case, remarks = load_case(draft.table), draft.remarks
    if isinstance(outcome, CaseError):
        message = f"{case.name} will not run as it stands: {outcome}"
        notices.append(Notice("needs_editing", message))
    else:
        notices += [
            replace(notice, message=f"{case.name}: {notice.message}") for notice in outcome.notices
        ]
    if case.load.pinion_torque is None:
        message = f"The model fixes no torque for {case.name}: give {argument('torque')}, or"
        if draft.load.torque == 0:
            message = f"No power flows through {case.name}: give"
        notices.append(Notice("no_torque", f"{message} load.torque when it is run."))
    return ImportedMesh(
        case,
        file=None,
        assumed=condensed([*remarks.doubtful, *remarks.assumed]),
        problem=str(outcome) if isinstance(outcome, CaseError) else None,
        doubtful=condensed(remarks.doubtful),
        dropped=condensed(remarks.dropped),
    )


def _file_stem(name: str) -> str:
    return re.sub("[^a-z0-9]+", "-", name.lower()).strip("-")[:60]


def _write(folder: Path, meshes: list[ImportedMesh], texts: list[str]) -> list[ImportedMesh]:
    paths = [
        folder / f"{number}-{_file_stem(mesh.case.name)}.toml"
        for number, mesh in enumerate(meshes, 1)
    ]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise folder_refusal(folder, str(error.strerror)) from None
    new = [
        (path, text)
        for path, text in zip(paths, texts, strict=True)
        if not path.is_file() or read_text(path) != text
    ]
    if taken := next((path for path, _ in new if os.path.lexists(path)), None):
        raise folder_refusal(
            folder, f"its {taken.name} differs, and is kept", "move it or name another folder"
        )
    for path, text in new:
        create(path, text)
    return [replace(mesh, file=str(path)) for mesh, path in zip(meshes, paths, strict=True)]
