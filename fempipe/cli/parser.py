"""The commands and their flags."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from typing import Any

from ..analysis.results.optimum import FIGURES
from ..case import example_names
from ..case.materials import SIZING_MATERIALS
from ..report import terminal
from ..report.tables import import_text, optimise_text, study_text, text
from ..version import __version__
from . import handlers
from .console import Console

_GEAR = "pinion (default) or wheel"
# The arguments of the Python functions whose flags have other names
_FLAGS = {
    "limits": "--limit",
    "overrides": "--set",
    "path": "-o",
    "plots=False": "--no-plots",
    "spectrum_case": "--load-case",
    "tolerances": "--tolerance",
}


def flag_of(argument: str) -> str:
    """The flag for an argument of a Python function, for messages."""
    return _FLAGS.get(argument, "--" + argument.replace("_", "-"))


def parse(argv: Sequence[str]) -> Namespace:
    """The arguments, with the command's `handler` and the `table` that shows its result."""
    parser = ArgumentParser("fempipe", description="Stress analysis of gears.")
    parser.add_argument("--version", action="version", version=f"fempipe {__version__}")
    commands = _Commands(parser)
    for declare in (_add_analyses, _add_studies, _add_optimisation, _add_first_cases, _add_exports):
        declare(commands)
    return parser.parse_args(_attach_angles(argv))


class _Commands:
    def __init__(self, parser: ArgumentParser) -> None:
        self._all = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(
        self,
        handler: Callable[[Namespace, Console], None],
        table: Callable[[Any], object] | None,
        purpose: str,
        case: bool = True,
        aliases: Sequence[str] = (),
    ) -> ArgumentParser:
        name = handler.__name__.rstrip("_")
        command = self._all.add_parser(
            name, aliases=aliases, help=purpose, description=purpose, allow_abbrev=False
        )
        command.set_defaults(handler=handler, table=table)
        if case:
            command.add_argument(
                "case", metavar="CASE", help="a case file, or an example (see `new -h`)"
            )
            _add_repeatable(
                command, "--set", "KEY=VALUE", "override a key, such as load.torque=250"
            )
        if case or table:
            command.add_argument(
                "--json", action="store_true", help="print the result document alone"
            )
        return command


def _add_repeatable(command: ArgumentParser, flag: str, form: str, purpose: str) -> None:
    command.add_argument(
        flag, action="append", default=[], metavar=form, help=f"{purpose}; repeatable"
    )


def _add_folder_flags(command: ArgumentParser, default: str, table: str) -> None:
    command.add_argument("--out", metavar="DIR", help=f"the result folder (default: {default})")
    command.add_argument(
        "--no-plots", action="store_true", help=f"write only summary.json and {table}"
    )
    command.add_argument("--figures", metavar="FORMAT", help="also write the plots as svg or pdf")


def _add_worker_flags(command: ArgumentParser, jobs: str, cluster: bool = True) -> None:
    command.add_argument("--workers", metavar="N", help=f"{jobs} at once (default: the cores)")
    if cluster:
        command.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster to run on")


def _add_analyses(commands: _Commands) -> None:
    run = commands.add(
        handlers.run, terminal.run_text, "solve contact and stress through the meshing cycle"
    )
    _add_folder_flags(run, "CASE-results", "cycle.csv")
    run.add_argument(
        "--at",
        action="append",
        metavar="ANGLE",
        help="solve this pinion angle, in degrees, in place of a cycle; repeatable",
    )
    run.add_argument("--animate", action="store_true", help="also write cycle.gif")
    commands.add(
        handlers.check, terminal.check_text, "geometry, forces and hand ratings, without a mesh"
    )
    tca = commands.add(handlers.tca, text.tca_table, "analyse the unloaded contact and plot it")
    _add_folder_flags(tca, "CASE-tca", "path.csv")
    bend = commands.add(
        handlers.bend, text.bending_table, "root stress of one tooth under a given force"
    )
    bend.add_argument("--force", required=True, help="normal to the driving flank, in N")
    bend.add_argument("--radius", required=True, help="at which it acts, in mm")
    bend.add_argument("--gear", help=_GEAR)


def _add_studies(commands: _Commands) -> None:
    compare = commands.add(
        handlers.compare,
        terminal.compare_text,
        "overlay designs and tabulate their changes",
        case=False,
    )
    compare.add_argument(
        "designs", nargs="+", metavar="CASE_OR_RESULT", help="the first is the baseline"
    )
    _add_repeatable(compare, "--set", "KEY=VALUE", "override a key of every case")
    _add_folder_flags(compare, "comparison", "compare.csv")
    sweep = commands.add(
        handlers.sweep,
        study_text.sweep_table,
        "solve a grid of designs, or samples from tolerances",
    )
    _add_repeatable(sweep, "--vary", "KEY=V1,V2,...", "a key's values, or FIRST:LAST:COUNT")
    _add_repeatable(sweep, "--tolerance", "KEY=VALUE", "a misalignment's amount either way")
    sweep.add_argument(
        "--samples", metavar="N", help="of the tolerances and the grades (default: 20)"
    )
    sweep.add_argument("--seed", metavar="N", help="of the samples (default: 0)")
    sweep.add_argument(
        "--distribution", metavar="NAME", help="uniform (default), or normal cut at 3 sigma"
    )
    _add_worker_flags(sweep, "designs solved")
    _add_folder_flags(sweep, "CASE-sweep", "sweep.csv")
    reproduce = commands.add(
        handlers.reproduce,
        handlers.claims_text,
        "rerun the studies of González Pérez (2003)",
        case=False,
    )
    _add_worker_flags(reproduce, "cases solved", cluster=False)
    _add_folder_flags(reproduce, "reproduction", "claims.csv")


def _add_optimisation(commands: _Commands) -> None:
    optimise = commands.add(
        handlers.optimise,
        optimise_text.optimum_text,
        "find the best flanks for a duty and its tolerances",
        aliases=["optimize"],
    )
    purpose = "a key and its bounds (default: the usual modifications)"
    _add_repeatable(optimise, "--free", "KEY=LOW:HIGH", purpose)
    optimise.add_argument(
        "--minimise",
        "--minimize",
        action="append",
        metavar="FIGURE",
        help=f"{', '.join(FIGURES)} (default: the first two, with the tips unloaded); repeatable",
    )
    _add_repeatable(optimise, "--limit", "FIGURE=VALUE", "the most that a figure may be")
    _add_repeatable(optimise, "--tolerance", "KEY=AMOUNT", "a misalignment's amount either way")
    optimise.add_argument("--seed", metavar="N", help="of the first samples (default: 0)")
    _add_worker_flags(optimise, "steps taken")
    _add_folder_flags(optimise, "CASE-optimum", "front.csv, with best.toml")


def _add_exports(commands: _Commands) -> None:
    mesh = commands.add(
        handlers.mesh,
        text.mesh_table,
        "write the positioned pair, or one gear, for another program",
    )
    suffixes = ".inp .bdf .cdb .msh .med .unv .vtu .xdmf .step .stl"
    mesh.add_argument("-o", "--out", metavar="FILE", required=True, help=suffixes)
    mesh.add_argument("--at", action="append", metavar="ANGLE", help="pinion angle; repeatable")
    mesh.add_argument("--cycle", action="store_true", help="a file for each position of the cycle")
    mesh.add_argument("--format", metavar="NAME", help="for .inp: abaqus (default) or calculix")
    mesh.add_argument("--element", help="hex20 (default), hex20r or hex8")
    mesh.add_argument("--gear", help="pinion or wheel alone, in its own frame")
    tool = commands.add(
        handlers.tool, None, "write the profile of a gear's disk, hob or worm as CSV"
    )
    tool.add_argument("-o", "--out", metavar="FILE", required=True)
    tool.add_argument("--gear", help=_GEAR)


def _add_first_cases(commands: _Commands) -> None:
    size = commands.add(
        handlers.size,
        terminal.size_text,
        "choose a module for a duty, and write its case",
        case=False,
    )
    materials = ", ".join(SIZING_MATERIALS)
    size.add_argument("--speed", required=True, help="of the pinion, in rpm")
    size.add_argument("--ratio", required=True, help="the wheel's teeth over the pinion's")
    size.add_argument("--material", required=True, help=materials)
    for flag, purpose in (
        ("--power", "in kW"),
        ("--torque", "on the pinion, in N·m, in place of the power"),
        ("--life", "in hours (default: 20000)"),
        ("--teeth", "of the pinion (default: 20)"),
        ("--centre-distance", "in mm, in place of the teeth"),
        ("--wheel-material", "default: the pinion's"),
        ("--helix-angle", "in degrees (default: 0)"),
        ("--width-factor", "face width in modules: 5 rough, 10 usual (default), 15 to 30 precise"),
        ("--overlap-credit", "divides Lewis's stress of helical teeth (default: 1.5)"),
        ("--series", "of modules: 1 (default), 2 or 3; or diametral"),
    ):
        size.add_argument(flag, help=purpose)
    size.add_argument("--internal", action="store_true", help="the wheel is a ring")
    size.add_argument(
        "-o", "--out", metavar="FILE", default="sized.toml", help="default: sized.toml"
    )
    model = commands.add(
        handlers.import_,
        import_text.import_text,
        "write a case for each mesh of a REXS model",
        case=False,
    )
    model.add_argument("model", metavar="FILE", help=".rexs, .rexsj or .rexsz")
    model.add_argument(
        "--out", metavar="DIR", help="the folder for the cases (default: FILE-cases)"
    )
    model.add_argument("--torque", help="on the input shaft, in N·m, in place of the model's")
    model.add_argument(
        "--load-case",
        dest="spectrum_case",
        metavar="N",
        help="of a load spectrum (default: all as a duty, or without durations the heaviest)",
    )
    _add_repeatable(model, "--set", "KEY=VALUE", "override a key of every case")
    new = commands.add(handlers.new, None, "write a case file to start from", case=False)
    examples = ", ".join(example_names())
    new.add_argument("example", nargs="?", default="spur", metavar="EXAMPLE", help=examples)
    new.add_argument("-o", "--out", metavar="FILE", help="the file (default: EXAMPLE.toml)")


def _attach_angles(argv: Sequence[str]) -> list[str]:
    """argparse takes -1e-3 or -5arcmin for an option unless it is joined to its own."""
    joined: list[str] = []
    for word in argv:
        if joined and joined[-1] == "--at" and not word.startswith("--"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
