"""The result folders of `run` and `tca`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from ..analysis.results import RunResult, TcaResult
from ..analysis.results.encoding import to_csv, to_json
from ..analysis.results.history import HistoryRow, tooth_history
from ..analysis.results.pattern import Pattern, contact_pattern
from ..analysis.results.unloaded import path_rows
from ..case.building import BuiltPair
from ..errors import Notice
from ..geometry.tca import ContactAnalysis
from ..io.storage.draft import drafting, write_text
from ..report.pictures.picture import Renderer
from .output import ANIMATION, Contents, Output
from .pictures import FIELDS, PICTURE, order_animation, order_picture, read_picture

if TYPE_CHECKING:
    from ..report.plots.figures import Sheet
    from ..system import SolvedCycle

PATTERN = "pattern.json"

RUN_FILES = Contents.of_report(
    "cycle.csv",
    sheets=(
        *("cycle", "tooth", "pattern", "shafts", "bodies", "life", "goodman", "flash", "harris"),
        *("revolution", "teeth", "damage"),
    ),
    others=(
        *("tooth.csv", "duty.csv", "revolution.csv", "spectrum.csv", "teeth.csv"),
        *(PATTERN, PICTURE, *FIELDS),
    ),
)
TCA_FILES = Contents(
    "path.csv", ("path.png", "error.png", "removal.png"), ("path", "error", "removal")
)


def write_tca(
    output: Output, result: TcaResult, sides: dict[str, tuple[BuiltPair, ContactAnalysis]]
) -> TcaResult:
    """Write the folder of `tca`. Returns the result with its files."""

    def illustrate(draft: Path) -> list[Notice]:
        from ..report.plots.tca_plots import plot_tca

        plot_tca(draft, result.case.name, sides, ["png", *filter(None, [output.figures])])
        return []

    return output.write(result, to_csv(path_rows(*sides["driving"])), illustrate)


def write_run(
    output: Output,
    result: RunResult,
    largest: "SolvedCycle",
    solution: "SolvedCycle",
    renderer: Renderer | None,
) -> RunResult:
    """Write the folder of `run`. Returns the result with its files. Plots need the `renderer`.

    The tables are of the `largest` torque, and the pictures of the `solution` that governs.
    """
    shown = result.pictured

    def illustrate(draft: Path) -> list[Notice]:
        from threadpoolctl import threadpool_limits

        assert renderer
        # Idle BLAS threads would spin on the renderer's core
        with drafting(draft) as scratch, threadpool_limits(1):
            scene = order_picture(renderer, draft, shown, solution)
            if output.animate:
                order_animation(renderer, draft / ANIMATION, scratch, shown, solution)
            from ..report import html
            from ..report.pictures import viewer
            from ..report.tables import duty_text

            history, pattern = tooth_history(solution), contact_pattern(solution)
            tabulated = history if solution is largest else tooth_history(largest)
            write_text(draft / "tooth.csv", to_csv(tabulated))
            if result.duty:
                write_text(draft / "duty.csv", duty_text.duty_csv(result))
            write_text(draft / PATTERN, to_json(pattern))
            _write_revolution(draft, result, largest)
            angle = math.degrees(scene.position.angle)
            sheets = _run_sheets(result, solution, history, pattern, angle)
            output.save(draft, sheets)
            notices: list[Notice] = []

            def picture() -> bytes | None:
                """The page asks for it late, which gives the renderer time."""
                notices.extend(renderer.finish())
                return read_picture(draft)

            html.write_report(
                draft,
                "run.html",
                result,
                title=result.case.name,
                sheets=sheets,
                slider=html.slider(shown, pattern, sheets["pattern"]),
                viewer=viewer.viewer_data(solution, scene),
                picture=picture,
            )
        return notices

    return output.write(result, to_csv(result.cycle), illustrate)


def _write_revolution(draft: Path, result: RunResult, solution: "SolvedCycle") -> None:
    """The tables of teeth that differ."""
    from ..analysis.results.spectra import spectrum_rows, turn_rows
    from ..report.tables.teeth_text import teeth_csv

    if solution.real:
        write_text(draft / "revolution.csv", to_csv(turn_rows(solution)))
        write_text(draft / "spectrum.csv", to_csv(spectrum_rows(result)))
        write_text(draft / "teeth.csv", teeth_csv(result))


def _run_sheets(
    result: RunResult,
    solution: "SolvedCycle",
    history: list[HistoryRow],
    pattern: Pattern,
    angle: float,
) -> "dict[str, Sheet | None]":
    """By their names in RUN_FILES and in run.html. One that does not apply is None.

    Of many pitches, the cycle's charts show those about this `angle`, in degrees.
    """
    from ..analysis.results.spectra import turn_rows
    from ..report.plots import (
        body_plots,
        cycle_plots,
        damage_plots,
        duty_plots,
        pattern_plots,
        rating_plots,
        revolution_plots,
    )

    shown = result.pictured
    return {
        "cycle": cycle_plots.cycle_sheet(shown, history, angle),
        "tooth": cycle_plots.tooth_sheet(shown, history),
        "pattern": pattern_plots.pattern_sheet(shown, pattern),
        "shafts": body_plots.shaft_sheet(shown, solution),
        "bodies": body_plots.body_sheet(shown, solution),
        "life": rating_plots.life_sheet(shown),
        "goodman": rating_plots.goodman_sheet(shown),
        "flash": rating_plots.flash_sheet(shown, solution),
        "harris": duty_plots.harris_sheet(result),
        "revolution": revolution_plots.revolution_sheet(shown, turn_rows(solution))
        if solution.real
        else None,
        "teeth": revolution_plots.teeth_sheet(shown),
        "damage": damage_plots.damage_sheet(shown, solution),
    }
