"""The verdict, as the terminal and the reports lead with it."""

import textwrap
from collections.abc import Sequence

from ...analysis.rating.checks import CHECKS, check_of
from ...analysis.rating.worst_tooth import allowed_tooth_text
from ...analysis.results import CheckResult, RunResult
from ...analysis.results.encoding import printable
from ...analysis.results.verdict import COMPUTED, DAMAGED, FORMULAS, Findings
from ...analysis.results.verdict_words import BASIS_NAMES, damage_words, outcome, reason, shown
from .safety_text import marked
from .table import Row, Table

_WIDTH = 100


def headline(result: CheckResult) -> str:
    """Such as "Verdict: passes"."""
    return f"Verdict: {outcome(result.findings.verdict)}"


def explanation(result: CheckResult) -> str:
    """What governs, the other rating's figure for it, and what the verdict does not cover."""
    findings = result.findings
    sentences = [reason(result.case, findings), _second_opinion(findings)]
    if (
        isinstance(result, RunResult)
        and (safety := result.pictured.safety)
        and safety.allowed_tooth
    ):
        sentences.append(allowed_tooth_text(safety.allowed_tooth))
    if not isinstance(result, RunResult):
        if findings.verdict.passes:
            sentences.append("`fempipe run` also rates the computed stresses, which may be higher.")
    elif not result.stress.whole_cycle:
        sentences.append("The computed stresses of chosen angles give no fatigue factors.")
    elif result.safety and result.safety.tip_loaded and findings.verdict.passes:
        sentences.append(
            "A tip carries load, which no factor covers, so the margin may be smaller."
        )
    return " ".join(sentence for sentence in sentences if sentence)


def _second_opinion(findings: Findings) -> str:
    verdict = findings.verdict
    for finding in findings.rated:
        same_place = (finding.gear, finding.mode) == (verdict.gear, verdict.mode)
        if same_place and finding.basis != verdict.basis and finding.factor and verdict.factor:
            source = {COMPUTED: "The computed stresses", FORMULAS: "The formulas of ISO 6336"}
            figure = shown(finding.factor, finding.required)
            return f"{source[finding.basis or COMPUTED]} give {figure}; the lower figure counts."
    return ""


def verdict_text(result: CheckResult) -> str:
    """For the terminal."""
    details = textwrap.fill(
        printable(explanation(result)), _WIDTH, initial_indent="  ", subsequent_indent="  "
    )
    return f"{headline(result)}\n{details}"


def safety_cards(result: RunResult) -> list[Row]:
    """The least safety factor of each check, and what it rests on, as cards of the report."""
    findings = result.findings
    rows: list[Row] = []
    for check in CHECKS:
        rated = [finding for finding in findings.rated if finding.mode == check.mode]
        if not rated:
            continue
        weakest = min(rated, key=lambda finding: finding.margin)
        if weakest.basis == DAMAGED:
            remark = f"the {weakest.gear} has {damage_words(result.case, weakest.gear)}"
            rows.append((f"{check.name.capitalize()} safety factor", "damaged", remark, ""))
            continue
        figure, source = marked(weakest.factor or 0.0, weakest.required), BASIS_NAMES[FORMULAS]
        if weakest.basis == COMPUTED:
            limit = check.source_of_limit(check.part(result.safety, weakest.gear))
            source = f"the computed stress and {limit}"
        remark = f"of the {weakest.gear}, by {source}"
        by_formulas = [finding.factor or 0.0 for finding in rated if finding.basis == FORMULAS]
        if len({finding.gear for finding in rated}) == 1:
            mate = "wheel" if weakest.gear == "pinion" else "pinion"
            figure, remark = "not rated", f"the {mate} has no factor; it is {figure} {remark}"
        elif weakest.basis == COMPUTED and by_formulas:
            remark += f"; the formulas give {marked(min(by_formulas), weakest.required)}"
        if result.safety and result.safety.tip_loaded and not check.covers_loaded_tip:
            remark += "; a loaded tip is not covered"
        rows.append((f"{check.name.capitalize()} safety factor", figure, remark, ""))
    return rows


def verdicts_table(results: Sequence[CheckResult]) -> Table:
    """A row for each case of a comparison."""
    has_duty = any(result.case.load.duty for result in results)
    columns = 7 if has_duty else 6
    rows: list[Row] = [("", *("verdict", "factor", "required", "mode", "gear", "basis", "point"))]
    for number, result in enumerate(results, 1):
        verdict = result.findings.verdict
        rows.append(
            (
                f"{number}: {result.case.name[:40]}",
                outcome(verdict),
                shown(verdict.factor, verdict.required) if verdict.factor else "",
                f"{verdict.required:g}",
                check_of(verdict.mode).name,
                verdict.gear,
                verdict.basis or "",
                str(verdict.duty_point or ""),
            )
        )
    return Table("Verdicts", [row[: columns + 1] for row in rows], least_width=0)
