"""From parsed arguments to a call of the API."""

import tomllib
from argparse import Namespace
from inspect import signature
from pathlib import Path
from typing import Any

from .. import commands
from ..analysis.results import RunResult
from ..case import Case, load_case
from ..errors import AnalysisError, CaseError
from ..io.storage.folder import REPORT
from ..report.tables import text, verdict_text
from .console import Console


def _parse_value(written: str) -> Any:
    try:
        return tomllib.loads(f"value = {written}")["value"]
    except (ValueError, RecursionError):
        return written.strip()


def _settings(flag: str, given: list[str], example: str) -> dict[str, str]:
    settings = {}
    for setting in given:
        name, equals, value = setting.partition("=")
        if not (name.strip() and equals):
            raise CaseError(f'{flag} "{setting}": write KEY=VALUE, such as {example}')
        if flag != "--set" and name.strip().lower() in settings:
            raise CaseError(f"{flag} {name} is given twice: keep one")
        settings[name.strip().lower()] = value
    return settings


def _overrides(arguments: Namespace) -> dict[str, Any]:
    return {
        key: _parse_value(value)
        for key, value in _settings("--set", arguments.set, "load.torque=250").items()
    }


def _case(arguments: Namespace) -> Case:
    return load_case(arguments.case, _overrides(arguments))


def _given_options(arguments: Namespace, *names: str) -> dict[str, Any]:
    """Those that were given: the API holds the defaults."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _output_options(arguments: Namespace, suffix: str) -> dict[str, Any]:
    stem = f"{Path(arguments.case).stem}-" if hasattr(arguments, "case") else ""
    arguments.out = arguments.out or stem + suffix
    return {"out": arguments.out, "plots": not arguments.no_plots, "figures": arguments.figures}


def _callbacks(console: Console) -> dict[str, Any]:
    return {"on_progress": console.progress, "on_warning": console.warn}


def _show(result: Any, arguments: Namespace, console: Console) -> None:
    console.show(result, arguments.table(result))
    if hasattr(arguments, "no_plots"):
        report = f"; open its {REPORT}" if REPORT in result.files else ""
        # A long table scrolls its first line, the verdict, off the screen
        verdict = f"{verdict_text.headline(result)}. " if isinstance(result, RunResult) else ""
        console.say(f"{verdict}Results are in {arguments.out}{report}")


def run(arguments: Namespace, console: Console) -> None:
    options = _output_options(arguments, "results") | _given_options(arguments, "at", "animate")
    _show(commands.run(_case(arguments), **options, **_callbacks(console)), arguments, console)


def check(arguments: Namespace, console: Console) -> None:
    _show(commands.check(_case(arguments)), arguments, console)


def tca(arguments: Namespace, console: Console) -> None:
    _show(
        commands.analyse_contact(_case(arguments), **_output_options(arguments, "tca")),
        arguments,
        console,
    )


def mesh(arguments: Namespace, console: Console) -> None:
    options = _given_options(arguments, "at", "cycle", "format", "element", "gear")
    _show(commands.write_mesh(_case(arguments), arguments.out, **options), arguments, console)


def bend(arguments: Namespace, console: Console) -> None:
    options = _given_options(arguments, "force", "radius", "gear")
    _show(commands.bend(_case(arguments), **options), arguments, console)


def tool(arguments: Namespace, console: Console) -> None:
    result = commands.write_tool_profile(
        _case(arguments), arguments.out, **_given_options(arguments, "gear")
    )
    console.show(result, text.tool_table(result, arguments.out))


def new(arguments: Namespace, console: Console) -> None:
    path = commands.new_case(arguments.example, arguments.out)
    print(f"Wrote {path}. Edit it, then: fempipe run {path}", flush=True)


def compare(arguments: Namespace, console: Console) -> None:
    from .. import studies

    options = _output_options(arguments, "comparison") | _callbacks(console)
    _show(
        studies.compare(arguments.designs, overrides=_overrides(arguments), **options),
        arguments,
        console,
    )


def sweep(arguments: Namespace, console: Console) -> None:
    from .. import studies

    grid = _settings("--vary", arguments.vary, "load.torque=250,500")
    tolerances = _settings("--tolerance", arguments.tolerance, "crossing_angle=0.05")
    result = studies.sweep(
        _case(arguments),
        {
            key: [_parse_value(value) for value in values.split(",") if value.strip()]
            for key, values in grid.items()
        },
        tolerances=tolerances,
        **_given_options(arguments, "samples", "seed", "distribution", "workers", "scheduler"),
        **_output_options(arguments, "sweep"),
        **_callbacks(console),
    )
    _show(result, arguments, console)
    if not any(design.figures for design in result.designs):
        first = result.designs[0]
        kind = CaseError if first.status == "refused" else AnalysisError
        raise kind(f"no design could be solved; the first: {first.reason}")


def optimise(arguments: Namespace, console: Console) -> None:
    from ..studies import optimising

    result = optimising.optimise(
        _case(arguments),
        _settings("--free", arguments.free, "pinion.modifications.tip_relief=0:40um"),
        limits=_settings("--limit", arguments.limit, "flank_pressure=1500"),
        tolerances=_settings("--tolerance", arguments.tolerance, "mesh=20um"),
        **_given_options(arguments, "minimise", "seed", "workers", "scheduler"),
        **_output_options(arguments, "optimum"),
        **_callbacks(console),
    )
    _show(result, arguments, console)


def reproduce(arguments: Namespace, console: Console) -> None:
    from ..studies import thesis

    options = _output_options(arguments, "reproduction") | _given_options(arguments, "workers")
    _show(thesis.reproduce(**options, **_callbacks(console)), arguments, console)


def claims_text(result: Any) -> str:
    from ..studies.thesis import claims

    return claims.claims_text(result)


def size(arguments: Namespace, console: Console) -> None:
    from ..commands import drafts

    names = (name for name in signature(drafts.size).parameters if name != "path")
    _show(drafts.size(**_given_options(arguments, *names), path=arguments.out), arguments, console)


def import_(arguments: Namespace, console: Console) -> None:
    from ..commands import drafts

    options = _given_options(arguments, "torque", "spectrum_case")
    options["overrides"] = _overrides(arguments)
    folder = arguments.out or f"{Path(arguments.model).stem}-cases"
    _show(drafts.import_rexs(arguments.model, out=folder, **options), arguments, console)
