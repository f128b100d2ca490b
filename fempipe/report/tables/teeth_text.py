"""Tolerances, teeth that differ and damage, as tables."""

from ...analysis.results import CheckResult, RunResult
from ...analysis.results.encoding import cells_to_csv
from ...analysis.results.real_teeth import ByTooth, ToothDamage
from ...case.flaw_keys import CRACK
from .table import GEARS, Row, Table, gear_row

_BY_TOOTH = {
    "force": ("force_n", "Normal force, N", ".0f"),
    "load_share": ("load_share", "Load share", ".3f"),
    "flank_pressure": ("flank_pressure_mpa", "Flank pressure, MPa", ".1f"),
    "root_stress": ("root_stress_mpa", "Root stress, MPa", ".1f"),
}
_CRACKED = "The root stress of a cracked tooth leaves out the fillet about the crack."


def tolerances_table(result: CheckResult) -> Table | None:
    if not (both := result.tolerances):
        return None
    figures = (
        ("Accuracy grade", "grade"),
        ("  single pitch fpT, µm", "single_pitch_um"),
        ("  total pitch FpT, µm", "total_pitch_um"),
        ("  runout FrT, µm", "runout_um"),
        ("  profile form ffαT, µm", "profile_form_um"),
        ("  helix slope fHβT, µm", "helix_slope_um"),
        ("Errors: single pitch fp, µm", "errors single_pitch_um"),
        ("  total pitch Fp, µm", "errors total_pitch_um"),
        ("  runout Fr, µm", "errors runout_um"),
        ("  finest grade that they meet", "errors grade"),
    )
    rows = [row for label, path in figures for row in gear_row(label, both, path, ".4g")]
    return Table("Accuracy by ISO 1328-1:2013", [GEARS, *rows])


def teeth_table(result: RunResult) -> Table | None:
    """The largest of each figure with its tooth."""
    if not result.teeth:
        return None
    rows = [GEARS, *gear_row("Teeth solved", result.teeth, "force", _count)]
    for name, (_, label, form) in _BY_TOOTH.items():
        if name == "load_share":
            continue
        both = [_known(getattr(teeth, name)) for teeth in result.teeth.both]
        if any(both):
            rows += [
                (label, *(format(max(each)[0], form) if each else "" for each in both)),
                ("  on tooth", *(_worst_tooth(each) for each in both)),
            ]
    rows.append(("Transverse load factor", f"{result.stress.transverse_load_factor:.3f}"))
    if force := result.stress.coast_force_max:
        rows.append(("Force on the other flanks, N", f"{force:.0f}"))
    has_crack = any(cracked_numbers(result, gear) for gear in GEARS[1:])
    span = "1 pitch" if result.stress.pitches == 1 else f"{result.stress.pitches} pitches"
    notes = [_CRACKED] if has_crack else []
    if result.bodies:
        notes.append(
            "These root stresses are near the mesh. A rim that bends may have more elsewhere."
        )
    return Table(f"Teeth that differ, over {span}", rows, tuple(notes))


def cracked_numbers(result: RunResult, gear: str) -> list[int]:
    present = (each for each in result.damaged_teeth if each.present)
    return [each.tooth for each in present if (each.gear, each.kind) == (gear, CRACK)]


def _known(values: ByTooth) -> list[tuple[float, int]]:
    return [(value, tooth) for tooth, value in enumerate(values) if value is not None]


def _count(values: ByTooth) -> str:
    return f"{len(_known(values))} of {len(values)}"


def _worst_tooth(known: list[tuple[float, int]]) -> str:
    """Each tooth of a gear without flaws meets its mate's worst."""
    worst = [tooth for value, tooth in known if value == max(known)[0]]
    if len(worst) > 1:
        return "all" if len(worst) == len(known) else "several"
    return str(worst[0]) if worst else ""


def damage_name(damage: ToothDamage) -> str:
    """Such as "Crack, pinion tooth 0"."""
    return f"{damage.kind.removesuffix('-tooth').capitalize()}, {damage.gear} tooth {damage.tooth}"


def damaged_teeth_table(result: RunResult) -> Table | None:
    rows: list[Row] = []
    for damage in result.damaged_teeth:
        figures = (
            ("  stress intensity, MPa·√m", damage.stress_intensity_max, ".3g"),
            ("  opening mode KI, MPa·√m", damage.opening_intensity_max, "z.3g"),
            ("  away from the mesh, MPa·√m", damage.remote_intensity_max, ".3g"),
            ("  load on its edge, N/mm", damage.edge_load_n_per_mm, ".1f"),
            ("  at pinion angle, deg", damage.pinion_angle_deg, "z.2f"),
            ("  at z, mm", damage.z, "z.1f"),
            ("  at duty point", damage.point, "d"),
        )
        known = [
            (label, format(value, form)) for label, value, form in figures if value is not None
        ]
        is_reached = damage.pinion_angle_deg is not None or damage.edge_load_n_per_mm == 0
        rows += [
            (damage_name(damage), "" if is_reached or not damage.present else "not in mesh"),
            *known,
        ]
    return Table("Damage", rows) if rows else None


def teeth_csv(result: RunResult) -> str:
    """A row for each tooth of each gear."""
    assert result.teeth
    rows: list[list[object]] = [
        ["gear", "tooth", *(name for name, _, _ in _BY_TOOTH.values()), "damage"]
    ]
    for gear, teeth in zip(GEARS[1:], result.teeth.both, strict=True):
        for tooth, values in enumerate(
            zip(*(getattr(teeth, name) for name in _BY_TOOTH), strict=True)
        ):
            kinds = (
                each.kind
                for each in result.damaged_teeth
                if each.present and (each.gear, each.tooth) == (gear, tooth)
            )
            rows.append([gear, tooth, *values, " ".join(kinds)])
    return cells_to_csv(rows)
