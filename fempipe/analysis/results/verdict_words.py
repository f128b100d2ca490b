"""The verdict in sentences, and its warnings."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...case import Case, Material, kind_of
from ...errors import Notice
from ...geometry.gears.gear import GEARS
from ..rating.checks import check_of
from .verdict import COMPUTED, DAMAGED, FORMULAS, Findings, Verdict, kinds_of_damage

BASIS_NAMES = {COMPUTED: "the computed stresses", FORMULAS: "the formulas of ISO 6336"}
_OUTCOMES = {True: "passes", False: "fails", None: "not rated"}


def shown(factor: float, required: float = 1.0) -> str:
    """To two decimals. A safety factor that is too low is never rounded up to the required one."""
    if factor < required <= round(factor, 2):
        return f"{round(factor, 2) - 0.01:.2f}"
    return f"{factor:.2f}"


def outcome(verdict: Verdict) -> str:
    return _OUTCOMES[verdict.passes]


def point_name(case: Case, number: int) -> str:
    """Of a point of the duty, counted from 1."""
    return f"point {number} ({case.load.points()[number - 1].signed_torque:.6g} N·m)"


def reason(case: Case, findings: Findings) -> str:
    """What governs, and what is not rated, in one or two sentences."""
    verdict, sentences = findings.verdict, []
    if verdict.basis == DAMAGED:
        sentences.append(
            f"The {verdict.gear} has {damage_words(case, verdict.gear)}. A damaged gear has failed "
            "already, and no safety factor covers it."
        )
    if verdict.factor and verdict.basis:
        sentences.append(
            f"The {verdict.gear}'s {check_of(verdict.mode).name} factor governs: "
            f"{shown(verdict.factor, verdict.required)} by {BASIS_NAMES[verdict.basis]}, "
            f"and {verdict.required:g} is required."
        )
    if verdict.duty_point:
        sentences.append(f"Duty {point_name(case, verdict.duty_point)} does the most harm.")
    if findings.unrated and verdict.basis != DAMAGED:
        sentences.append(_not_rated(findings.unrated))
    return " ".join(sentences)


def damage_words(case: Case, gear: str) -> str:
    """Such as "a crack and a missing tooth"."""
    kinds = Counter(kind.replace("-", " ") for kind in kinds_of_damage(case, gear))
    *others, last = (
        f"a {kind}" if count == 1 else f"{count} {kind}s".replace("tooths", "teeth")
        for kind, count in kinds.items()
    )
    return f"{', '.join(others)} and {last}" if others else last


def _not_rated(unrated: Sequence[Verdict]) -> str:
    missing = {
        gear: " or ".join(check_of(gap.mode).name for gap in unrated if gap.gear == gear)
        for gear in GEARS
    }
    if missing["pinion"] == missing["wheel"]:
        return f"Both gears are not rated for {missing['pinion']}."
    clauses = [f"the {gear} is not rated for {modes}" for gear, modes in missing.items() if modes]
    return f"{', and '.join(clauses).capitalize()}, and may be the weaker gear."


def verdict_notices(case: Case, findings: Findings, is_solved: bool) -> Iterator[Notice]:
    """`is_solved` says that the stresses of a whole cycle were computed."""
    sentences = []
    for basis, source in BASIS_NAMES.items():
        failing = [
            finding for finding in findings.rated if finding.basis == basis and not finding.passes
        ]
        if failing:
            sentences.append(f"By {source} {'; '.join(map(_shortfall, failing))}.")
    if sentences:
        yield Notice("low_safety", " ".join(sentences))
    # A case that describes no material asks for no rating
    has_factor = any(finding.factor for finding in findings.rated)
    asks = has_factor or any(getattr(case, gear).material.kind for gear in GEARS)
    if findings.unrated and asks:
        remedy = _remedy(case, findings.unrated, is_solved)
        yield Notice("not_rated", f"{_not_rated(findings.unrated)} {remedy}")


def _shortfall(finding: Verdict) -> str:
    check = check_of(finding.mode)
    name = check.symbol if finding.basis == FORMULAS else f"{check.name} factor"
    text = f"the {finding.gear}'s {name} is {shown(finding.factor or 0.0, finding.required)}"
    return text if finding.required == 1 else f"{text}, under {finding.required:g}"


def _remedy(case: Case, unrated: Sequence[Verdict], is_solved: bool) -> str:
    keys = [
        f"{gap.gear}.material.{check_of(gap.mode).limit_key}"
        for gap in unrated
        if not _has_limit(getattr(case, gap.gear).material, gap.mode)
    ]
    sentences = [f"Give {' and '.join(keys)}, in MPa."] if keys else []
    by_formulas = bool(keys) and kind_of(case).has_parallel_axes
    if not (is_solved or by_formulas):
        sentences.append(
            "The formulas of ISO 6336 do not cover this pair, but `fempipe run` rates the "
            "computed stresses of a whole cycle."
        )
    return " ".join(sentences)


def _has_limit(material: Material, mode: str) -> bool:
    return bool(material.treatment or getattr(material, check_of(mode).limit_key or ""))
