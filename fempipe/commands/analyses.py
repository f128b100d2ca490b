"""What the commands on one case do."""

import os
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from ..analysis.results import CheckResult, RunResult, TcaResult, ToolResult
from ..analysis.results.encoding import to_csv
from ..analysis.results.unloaded import tca_summary
from ..arguments import argument
from ..case import CaseSource, example_text, load_case
from ..case.building.flaws import flawed_keys_of
from ..case.gears.external import tool_profile
from ..case.kinds.base import ToolTable
from ..case.schema import choice, read_value
from ..errors import CaseError, Notice, Progress, Warn, silent
from ..geometry.gears.gear import GEARS
from ..geometry.tca import analyse
from ..io.storage.files import create
from ..report.pictures.picture import Renderer
from . import folders
from .angles import read_angles
from .geometry_advice import advised, edge_notice
from .model import Model
from .output import Output
from .solving import check_pair, pictured_solution


def check(case: CaseSource) -> CheckResult:
    """Geometry, forces and hand ratings. Raises CaseError if the gears cannot be made or run.

    >>> result = fempipe.check("helical-stage")
    >>> result.verdict.passes, result.verdict.mode
    (True, 'pitting')
    """
    return check_pair(advised(case))


def analyse_contact(
    case: CaseSource,
    *,
    out: str | os.PathLike[str] | None = None,
    plots: bool = True,
    figures: str | None = None,
) -> TcaResult:
    """The unloaded contact (TCA) of the driving flanks, and under `tca.coast` of the others.

    With `out`, also write that folder; without `plots` it holds only summary.json and path.csv.
    `figures`, "svg" or "pdf", adds the plots in that format.

    >>> round(fempipe.analyse_contact("spur").tca.transmission_error_arcsec)
    8
    """
    gear_pair = advised(case)
    output = Output.checked(out, folders.TCA_FILES, plots, figures)
    sides = {"driving": (gear_pair, analyse(gear_pair))}
    summary = tca_summary(*sides["driving"])
    notices = list(gear_pair.notices)
    if flawed := flawed_keys_of(gear_pair.case):
        message = (
            f"This is the contact of perfect teeth, without {', '.join(flawed)}. A run includes "
            "them, in its unloaded transmission error too."
        )
        notices.append(Notice("perfect_teeth", message))
    if summary.edge_contact:
        notices.append(edge_notice(gear_pair))
    try:
        sides["coast"] = (mirrored := gear_pair.reversed()), analyse(mirrored)
        summary = replace(summary, coast=tca_summary(*sides["coast"]))
    except CaseError as error:
        notices.append(Notice("no_coast_contact", f"On the coast flanks {error}."))
    result = TcaResult(
        case=gear_pair.case, warnings=tuple(notices), geometry=gear_pair.geometry, tca=summary
    )
    return folders.write_tca(output, result, sides) if output else result


def run(
    case: CaseSource,
    *,
    out: str | os.PathLike[str] | None = None,
    at: Iterable[float | str] | float | str | None = None,
    plots: bool = True,
    figures: str | None = None,
    animate: bool = False,
    on_progress: Progress = silent,
    on_warning: Warn = silent,
) -> RunResult:
    """Solve contact and stress through one meshing cycle, or at the pinion angles `at` (degrees).

    With `out`, also write that result folder; without `plots` it holds only summary.json and
    cycle.csv. `figures`, "svg" or "pdf", adds a file for each chart, and `animate` adds cycle.gif.
    `on_warning` hears of the geometry's warnings before the solve starts. Raises CaseError for bad
    input and AnalysisError if no trustworthy answer is reached.

    >>> case = fempipe.load_case("fzg-c", {"analysis.resolution": "coarse"})
    >>> result = fempipe.run(case, at=[0])
    >>> result.cycle[0].pairs_in_contact, round(result.stress.flank_pressure_max, -2)
    (1, 1400.0)
    """
    degrees = None if at is None else read_angles(at)
    loaded = load_case(case)
    output = Output.checked(out, folders.RUN_FILES, plots, figures, animate, on_warning)
    with Renderer() if output and plots else nullcontext() as renderer:
        model = Model(loaded)
        solution = model.solve(at=degrees, on_progress=on_progress, on_warning=on_warning)
        result, largest = solution.result, solution._solved
        if output:
            assert model._cache
            pictured = largest
            if plots:
                pictured = pictured_solution(
                    model._gear_pair, result, largest, model._cache, on_progress
                )
            on_progress("Writing the results", 0, 1)
            result = folders.write_run(output, result, largest, pictured, renderer)
    for notice in result.warnings[len(solution.result.warnings) :]:
        on_warning(notice)
    return result


def new_case(example: str = "spur", path: str | os.PathLike[str] | None = None) -> Path:
    """Copy a shipped example to `path`, by default EXAMPLE.toml. Never overwrites a file.

    >>> fempipe.new_case("ring").name
    'ring.toml'
    """
    return create(Path(path or f"{example}.toml"), example_text(example))


def write_tool_profile(
    case: CaseSource, path: str | os.PathLike[str], gear: str = "pinion"
) -> ToolResult:
    """As CSV: the axial section of a gear's disk or hob, or the thread of a face gear's worm.

    Never overwrites a file.

    >>> result = fempipe.write_tool_profile("spur", "disk.csv")
    >>> Path("disk.csv").read_text().partition("\\n")[0]
    'flank,part,axial_mm,radius_mm'
    """
    gear = read_value(argument("gear"), gear, choice(*GEARS))
    gear_pair = advised(case)
    if gear == "pinion":
        tool = ToolTable(tool_profile(gear_pair.pinion))
    else:
        tool = gear_pair.kind.wheel_tool(gear_pair.case, gear_pair.wheel)
    create(Path(path), to_csv(tool.rows))
    return ToolResult(
        case=gear_pair.case,
        warnings=(*gear_pair.notices, *tool.notices),
        geometry=gear_pair.geometry,
        worm=tool.worm,
    )
