"""Safety factors, the factors of ISO 6336 and the losses, as tables."""

from collections.abc import Callable
from functools import partial

from ...analysis.per_gear import PerGear
from ...analysis.rating.checks import CHECKS
from ...analysis.rating.factor import Factor
from ...analysis.rating.safety_document import ISO, FatigueSafety, PittingSafety
from ...analysis.rating.sliding import Sliding
from ...analysis.rating.strength import LONGEST_LIFE
from ...analysis.results import CheckResult, RunResult
from ...analysis.results.verdict_words import shown
from ...case import Case
from .table import GEARS, Row, Table, gear_row, of_each

_DETAILED = ("pitting", "root-fatigue", "root-static")
_LOAD_FACTORS = {
    "KA, application": "application",
    "Kγ, mesh load": "mesh_load",
    "Kv, dynamic": "dynamic",
    "KHβ, face load": "flank_face",
    "KFβ": "root_face",
    "KHα, transverse load": "flank_transverse",
    "KFα": "root_transverse",
}
_FLANK_FACTORS = {
    "ZNT, life": "life",
    "ZL, lubricant": "lubricant",
    "Zv, speed": "speed",
    "ZR, roughness": "roughness",
    "ZW, hardness ratio": "hardness_ratio",
}
_ROOT_FACTORS = {
    "YNT, life": "life",
    "YδrelT, notch": "notch",
    "YRrelT, roughness": "roughness",
    "YX, size": "size",
    "YM, mean stress": "mean_stress",
}


def marked(factor: float, required: float = 1.0) -> str:
    """Such as "1.25 < 1.4" for a factor that is too low."""
    figure = shown(factor, required)
    return f"{figure} < {required:g}" if factor < required else figure


def safety_forms(case: Case) -> dict[str, Callable[[float], str]]:
    """How to write a safety factor of the "flank" and of the "root"."""
    return {
        "flank": partial(marked, required=case.rating.minimum_flank_safety),
        "root": partial(marked, required=case.rating.minimum_root_safety),
    }


def _factor_row(label: str, factors: list[Factor | None], form: str = ".3f") -> list[Row]:
    sources = " / ".join(dict.fromkeys(factor.source for factor in factors if factor))
    cells = (format(factor.value, form) if factor else "" for factor in factors)
    return [(label, *cells, sources)] if sources else []


def _further_rows(result: CheckResult) -> list[Row]:
    """The factors of the checks that have no rows of their own."""
    rows, safety = [], getattr(result, "safety", None)
    for check in CHECKS:
        if check.mode in _DETAILED:
            continue
        label = f"{check.name.capitalize()} factor"
        form = partial(marked, required=check.required_factor(result.case))
        parts = PerGear(check.part(safety, "pinion"), check.part(safety, "wheel"))
        rows += gear_row(f"{label}, computed", parts, "factor", form)
        rows += gear_row(f"{label}, by formula", check.formula_factors(result.rating), form=form)
    return rows


def iso_table(result: CheckResult) -> Table | None:
    """Every factor with its source, then the stresses, limits and safety factors."""
    if not (rating := result.rating) or not (loads := rating.load_factors):
        return None
    strength, forms = rating.strength, safety_forms(result.case)
    rows = [(*GEARS, "source"), *_factor_row("Cycles", of_each(strength, "cycles"), ".3g")]
    for label, name in _LOAD_FACTORS.items():
        rows += _factor_row(label, [getattr(loads, name)] * 2)
    rows += _factor_row("ZB, ZD, single contact", of_each(rating.single_contact, ""))
    rows += _factor_row("σHlim, MPa", of_each(strength, "flank limit"), ".0f")
    for label, name in _FLANK_FACTORS.items():
        rows += _factor_row(f"  {label}", of_each(strength, f"flank {name}"))
    rows += gear_row("Flank's limit σHG, MPa", rating.flank_limit_stress)
    rows += gear_row("Flank's stress σH, MPa", rating.flank_stress)
    rows += gear_row("Safety against pitting, SH", rating.flank_safety, form=forms["flank"])
    rows += _factor_row("σFlim, MPa", of_each(strength, "root limit"), ".0f")
    for label, name in _ROOT_FACTORS.items():
        rows += _factor_row(f"  {label}", of_each(strength, f"root {name}"))
    rows += gear_row("Root's limit σFG, MPa", rating.root_limit_stress)
    rows += gear_row("Root's stress σF, MPa", rating.root_stress)
    rows += _factor_row("  YB, rim", of_each(strength, "root rim"))
    rows += gear_row("Safety against breakage, SF", rating.root_safety, form=forms["root"])
    rows += _further_rows(result)
    return Table(f"ISO 6336:{rating.edition}, method B", rows, rating.notes)


def _life(safety: FatigueSafety | PittingSafety) -> str:
    if safety.life == "finite":
        return f"{safety.life_cycles:.2g}" if safety.life_cycles else "finite"
    if safety.life == "low-cycle" and safety.criterion != ISO:
        return "under 1000"
    if safety.life == "unlimited" and safety.criterion == ISO:
        # The standard's curve still falls where it ends, so it promises no more than this
        return f"over {LONGEST_LIFE:.0e}"
    return safety.life.replace("low-cycle", "none")


def _hours(safety: FatigueSafety | PittingSafety) -> str:
    return f"{safety.life_hours:.3g}" if safety.life == "finite" and safety.life_hours else ""


def _criterion(name: str) -> str:
    return "ISO 6336" if name == ISO else name.replace("sizing-law", "sizing law")


def safety_table(result: RunResult) -> Table | None:
    """The factors of the computed stresses, each beside that of the standard's formulas."""
    if not (safety := result.safety):
        return None
    rating, forms = result.rating, safety_forms(result.case)
    s_h, s_f = (rating.flank_safety, rating.root_safety) if rating else (None, None)
    rows = [GEARS, *gear_row("Cycles wanted", safety, "cycles", ".2g")]
    rows += gear_row("Root fatigue factor, computed", safety, "fatigue factor", forms["root"])
    rows += gear_row("  by the formulas, SF", s_f, form=forms["root"])
    rows += gear_row("  limit from", safety, "fatigue criterion", _criterion)
    rows += gear_row("  governing fillet", safety, "fatigue fillet", "s")
    rows += gear_row("  at z, mm", safety, "fatigue z", "z.1f")
    rows += gear_row("  peak stress, MPa", safety, "fatigue stress")
    rows += gear_row("  mean stress, MPa", safety, "fatigue mean")
    rows += gear_row("  amplitude, MPa", safety, "fatigue amplitude")
    rows += gear_row("  limit, MPa", safety, "fatigue strength")
    rows += gear_row("  life, cycles", safety, "fatigue", _life)
    rows += gear_row("  life, hours", safety, "fatigue", _hours)
    rows += gear_row("Pitting factor, computed", safety, "pitting factor", forms["flank"])
    rows += gear_row("  by the formulas, SH", s_h, form=forms["flank"])
    rows += gear_row("  limit from", safety, "pitting criterion", _criterion)
    rows += gear_row("  pressure, MPa", safety, "pitting pressure")
    rows += gear_row("  limit, MPa", safety, "pitting allowable")
    rows += gear_row("Pitting life, cycles", safety, "pitting", _life)
    rows += gear_row("  hours", safety, "pitting", _hours)
    rows += gear_row("Static factor at the root", safety, "static factor", forms["root"])
    rows += gear_row("  criterion", safety, "static criterion", "s")
    rows += _further_rows(result)
    if safety.pinion.hoop_stress or safety.wheel.hoop_stress:
        rows += gear_row("Press fit's hoop stress, MPa", safety, "hoop_stress")
    if tooth := safety.allowed_tooth:
        rows.append(("Worst tooth of the grade stands out, µm", f"{tooth.pitch_error_um:.3g}"))
        rows += gear_row("  root stress, MPa", tooth.root_stress)
        rows.append(("  flank pressure, MPa", f"{tooth.flank_pressure:.1f}"))
        rows.append(("  tip load, N/mm", f"{tooth.tip_load_n_per_mm:.1f}"))
    return Table("Safety", rows, safety.notes)


def sliding_table(sliding: Sliding | None) -> Table | None:
    if not sliding:
        return None
    percent = None if sliding.efficiency is None else 100 * sliding.efficiency
    figures = (
        ("Loss factor HV", sliding.loss_factor, ".4f"),
        ("Coefficient of friction", sliding.friction, ".4f"),
        ("Power loss, kW", sliding.power_loss_kw, ".4g"),
        ("Efficiency, %", percent, ".2f"),
        ("Largest sliding speed, m/s", sliding.sliding_speed_max, ".3g"),
        ("Largest flash temperature, K", sliding.flash_temperature_max, ".1f"),
    )
    rows: list[Row] = [
        (label, format(value, form)) for label, value, form in figures if value is not None
    ]
    rows += [GEARS, *gear_row("Lowest specific sliding", sliding.specific_sliding, form="z.2f")]
    return Table("Sliding and losses", rows, sliding.notes)
