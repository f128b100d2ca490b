"""`compare`: solve or read each design, and set them side by side."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from ..analysis.results import RunResult
from ..analysis.results.comparison import CompareResult, compare_results
from ..analysis.results.encoding import to_csv
from ..analysis.results.pattern import Pattern, contact_pattern
from ..arguments import argument
from ..case import CaseSource, example_names, load_case
from ..case.building import BuiltPair, build
from ..commands.folders import PATTERN
from ..commands.output import Contents, Output
from ..commands.pictures import order_picture, read_picture
from ..commands.solving import pictured_solution, solve_pair
from ..errors import CaseError, FempipeError, Notice, Progress, Warn, silent
from ..io.storage.files import write_failure
from ..io.storage.folder import SUMMARY
from ..io.storage.reading import load_result, read_document
from ..report.pictures.picture import Renderer

Comparable: TypeAlias = CaseSource | RunResult

MOST_COMPARED = 12
_FILES = Contents.of_report("compare.csv", ("compare",))


@dataclass(frozen=True)
class _Exhibit:
    result: RunResult
    pattern: Pattern | None = None
    folder: Path | None = None  # that may hold its picture


def compare(
    designs: Iterable[Comparable],
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    plots: bool = True,
    figures: str | None = None,
    on_progress: Progress = silent,
    on_warning: Warn = silent,
) -> CompareResult:
    """Cases, result folders or results, against the first. `overrides` apply to every case.

    With `out`, also write that folder. The result's warnings say where the comparison is unfair.

    >>> quick = {"analysis.resolution": "coarse", "analysis.positions": 1}
    >>> result = fempipe.compare(["spur-involute", "spur"], overrides=quick)
    >>> first, second = (c for c in result.changes if c.quantity == "face_load_factor")
    >>> second.peak > first.peak  # crowning loads the middle of the face
    True
    """
    sources = [designs] if isinstance(designs, str) else list(designs)
    if not 2 <= len(sources) <= MOST_COMPARED:
        raise CaseError(f"{len(sources)} given to compare: give 2 to {MOST_COMPARED}, or use sweep")
    prepared = [_prepare(number, source, overrides) for number, source in enumerate(sources, 1)]
    finished = [subject.folder for subject in prepared if isinstance(subject, _Exhibit)]
    if out is not None and Path(out).resolve() in [
        folder.resolve() for folder in finished if folder
    ]:
        raise CaseError(
            f'{argument("out")} "{out}" is one of the results compared; name another folder'
        )
    output = Output.checked(out, _FILES, plots, figures, on_warning=on_warning)
    with ExitStack() as stack:
        drawn = output and plots and len(finished) < len(prepared)
        renderer = stack.enter_context(Renderer()) if drawn else None
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        exhibits = _solve(prepared, renderer, scratch, on_progress)
        result = compare_results([exhibit.result for exhibit in exhibits])
        if overrides and finished:
            message = (
                f"{argument('overrides')} changes the cases alone; finished results are as they "
                "were solved."
            )
            result = replace(result, warnings=(*result.warnings, Notice("not_overridden", message)))
        if output:
            on_progress("Writing the results", 0, 1)
            result = _write(output, result, exhibits, renderer)
    for number, run in enumerate(result.results, 1):
        for notice in run.warnings:
            on_warning(replace(notice, message=f"Case {number}: {notice.message}"))
    for notice in result.warnings:
        on_warning(notice)
    return result


def _prepare(
    number: int, source: Comparable, overrides: Mapping[str, Any] | None
) -> _Exhibit | BuiltPair:
    """Every case is checked before the first is solved."""
    if isinstance(source, RunResult):
        return _Exhibit(source)
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if os.path.isfile(path / SUMMARY) or path.suffix.lower() == ".json":  # noqa: PTH113 (Path.is_file raises on an overlong name)
            result, folder = load_result(path), path if path.is_dir() else path.parent
            drawn = PATTERN in result.files and (folder / PATTERN).is_file()
            pattern = read_document(folder / PATTERN, Pattern) if drawn else None
            return _Exhibit(result, pattern, folder)
        if os.path.isdir(path) and str(path) not in example_names():  # noqa: PTH112
            raise CaseError(f'case {number}: "{path}" has no {SUMMARY}; name a finished result')
    try:
        gear_pair = build(load_case(source, overrides))
        gear_pair.case.load.required_torque()
    except CaseError as error:
        raise error.prefixed(f"case {number}: ") from None
    return gear_pair


def _solve(
    prepared: list[_Exhibit | BuiltPair],
    renderer: Renderer | None,
    scratch: Path,
    on_progress: Progress,
) -> list[_Exhibit]:
    exhibits, cache = [], None
    for number, subject in enumerate(prepared, 1):
        if isinstance(subject, _Exhibit):
            exhibits.append(subject)
            continue
        from ..system import GearCache

        on_progress("Solving the cases", number - 1, len(prepared))
        cache, folder = cache or GearCache(), scratch / str(number)
        try:
            result, solution = solve_pair(subject, cache=cache)
            if renderer:
                solution = pictured_solution(subject, result, solution, cache)
                order_picture(renderer, folder, result.pictured, solution)
        except FempipeError as error:
            raise error.prefixed(f"case {number}: ") from None
        except OSError as error:
            raise write_failure(scratch, error) from None
        exhibits.append(_Exhibit(result, contact_pattern(solution) if renderer else None, folder))
    return exhibits


def _write(
    output: Output, result: CompareResult, exhibits: list[_Exhibit], renderer: Renderer | None
) -> CompareResult:
    def illustrate(draft: Path) -> list[Notice]:
        from ..report import html
        from ..report.plots import overlays
        from ..report.tables import study_text

        runs = [
            (f"{number}: {run.case.name}", run.pictured)
            for number, run in enumerate(result.results, 1)
        ]
        title = f"Comparison of {len(runs)} cases"
        sheet = overlays.overlay_sheet(title, runs)
        output.save(draft, {"compare": sheet})
        sliders = [
            html.slider(exhibit.result.pictured, exhibit.pattern) if exhibit.pattern else None
            for exhibit in exhibits
        ]
        notices = renderer.finish() if renderer else []
        html.write_report(
            draft,
            "compare.html",
            result,
            title=title,
            table=study_text.comparison_table(result),
            sheet=sheet,
            sliders=sliders,
            pictures=[
                read_picture(exhibit.folder) if exhibit.folder else None for exhibit in exhibits
            ],
        )
        return notices

    return output.write(result, to_csv(result.changes), illustrate)
