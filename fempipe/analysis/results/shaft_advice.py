"""The warning `shaft_misalignment`: which lead modifications would even the load, and where.

Gaps are in µm along the transverse line of action, on the slices of the common face.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial.polynomial import polyfit

from ...case.building import BuiltPair
from ...errors import Notice
from ...geometry.flanks.relief import LARGEST_AMOUNT
from ...geometry.tca import gaps
from ...numerics import Floats
from ..history.flanks import LOADED_TIP
from .advice import Advice
from .bodies import ShaftsSummary
from .document import RunResult, StressSummary

_CODE = "shaft_misalignment"
_UNEVEN = 1.2  # K_Hβ
_WORTH_CORRECTING = 0.2  # of the teeth's deflection
_LEAST_GAIN = 1.01  # in the estimated safety
_STEPS = 21  # between the corrections of two torques


@dataclass(frozen=True)
class _Point:
    """A solved operating point."""

    gear_pair: BuiltPair
    shafts: ShaftsSummary
    stress: StressSummary
    safety: float  # against pitting, or anything in proportion to it

    @property
    def across(self) -> Floats:
        """The slices, from -1 to 1 over the pinion's face."""
        return np.array(self.shafts.z) / self.gear_pair.pinion.tooth.blank.half_width

    @property
    def deflection(self) -> float:
        force = (
            1e3 * self.gear_pair.case.load.required_torque() / self.gear_pair.mounting.base_radii[0]
        )
        return force / self.stress.mesh_stiffness_n_per_um.mean

    @property
    def has_loaded_tip(self) -> bool:
        along = self.stress.face_load.line_load if self.stress.face_load else (0.0,)
        return (self.stress.tip_load_n_per_mm or 0.0) > LOADED_TIP * max(along)

    def removed(self, slope: float, crowning: float) -> Floats:
        return slope / 2 * self.across + crowning * self.across**2

    def gap(self, gear_pair: BuiltPair) -> Floats:
        """Under an even load, with all that is done to the flanks of both gears."""
        z, pinion = np.array(self.shafts.z), gear_pair.pinion
        flank = pinion.tooth.drive_flank
        radius = np.clip(gear_pair.operating.radius(0), flank.form(z), flank.edge)
        angle = -pinion.nominal.twist * (z - gear_pair.faces.middles[0])
        drawn = (
            1e3 * gaps(gear_pair, angle, radius, z).separation * gear_pair.mounting.base_radii[1]
        )
        return drawn - self.removed(self.shafts.helix_slope_um, self.shafts.lead_crowning_um)

    def correction(self) -> tuple[float, float]:
        """The slope and the crowning to add to the pinion's.

        Mounting errors may have either sign in service, so they are not cancelled, and the crowning
        that is there for them is kept.
        """
        gap = self.gap(self.gear_pair.aligned())
        crowning = max(-float(polyfit(self.across, gap, 2)[2]), 0.0)
        slope = -2 * float(polyfit(self.across, gap + self.removed(0.0, crowning), 1)[1])
        return slope, crowning

    @cached_property
    def _mounted_gap(self) -> Floats:
        return self.gap(self.gear_pair)

    def safety_with(self, slope: float, crowning: float) -> float:
        """An estimate on independent slices, with these added to the pinion's modifications."""
        gap = self._mounted_gap
        before, after = map(self._peak, (gap, gap + self.removed(slope, crowning)))
        return self.safety * math.sqrt(before / after)

    def _peak(self, gap: Floats) -> float:
        """The largest deflection of a slice."""
        mean = self.deflection / (self.stress.face_load_factor or 1.0)
        approaches = np.append(np.sort(gap), gap.max() + mean)
        means = np.maximum(approaches[:, None] - gap, 0.0).mean(axis=1)
        return float(np.interp(mean, means, approaches) - gap.min())


def misalignment_notices(
    gear_pair: BuiltPair, shafts: ShaftsSummary, stress: StressSummary
) -> Iterator[Notice]:
    """For a single load."""
    point = _Point(gear_pair, shafts, stress, 1.0)
    if correction := _best_correction([point]):
        yield _notice(point, correction, "at this torque")


def with_duty_advice(pairs: Sequence[BuiltPair], results: Sequence[RunResult]) -> list[RunResult]:
    """The results of a duty's points, of which only the weakest on each flank keeps the warning.

    A flank has one shape for all its torques, so the advice is the best for all of them together.
    """
    points = [
        _Point(pair, result.shafts, result.stress, safety)
        for pair, result, safety in zip(pairs, results, _safeties(results), strict=True)
        if result.shafts
    ]
    notices: dict[int, Notice] = {}
    for is_coast in (True, False):
        flank = [i for i, point in enumerate(points) if point.gear_pair.is_mirrored == is_coast]
        if flank and (correction := _best_correction([points[i] for i in flank])):
            weakest = min(flank, key=lambda index: points[index].safety)
            scope = "as far as all torques on these flanks allow" if flank[1:] else "at this torque"
            message = _notice(points[weakest], correction, scope).message
            if not is_coast and len(flank) < len(points):
                message += _sparing_coast(pairs[weakest], is_coast_advised=bool(notices))
            notices[weakest] = Notice(_CODE, message)
    advised = []
    for index, result in enumerate(results):
        others = [notice for notice in result.warnings if notice.code != _CODE]
        warnings = (*others, notices[index]) if index in notices else tuple(others)
        advised.append(replace(result, warnings=warnings))
    return advised


def _safeties(results: Sequence[RunResult]) -> list[float]:
    """Without a pitting factor for every point, the pressure ranks them."""
    rated = [result.safety.least("pitting") if result.safety else None for result in results]
    if all(rated):
        return [factor for factor in rated if factor]
    return [1 / result.stress.finite_pressure for result in results]


def _best_correction(points: Sequence[_Point]) -> tuple[float, float] | None:
    """The slope and the crowning that raise the least safety of these points most, if needed.

    They lie between the corrections of the points themselves.
    """

    def least_safety(correction: Floats) -> float:
        return min(point.safety_with(*correction) for point in points)

    ideal = np.array(sorted(point.correction() for point in points))
    between = [np.linspace(*ends, _STEPS) for ends in pairwise(ideal)]
    best = max(np.vstack([ideal, *between]), key=least_safety)
    weakest = min(points, key=lambda point: point.safety)
    is_needed = (
        (weakest.stress.face_load_factor or 0.0) > _UNEVEN
        and np.ptp(weakest.removed(*best)) > _WORTH_CORRECTING * weakest.deflection
        and least_safety(best) > _LEAST_GAIN * weakest.safety
    )
    return (float(best[0]), float(best[1])) if is_needed else None


def _notice(point: _Point, correction: tuple[float, float], scope: str) -> Notice:
    gear_pair, advice = point.gear_pair, Advice(point.gear_pair)
    drawn, (slope, crowning) = advice.drawn(gear_pair.pinion), correction
    amounts = {
        "helix_slope": drawn.helix_slope + slope / 1e3,
        "lead_crowning": drawn.lead_crowning + crowning / 1e3,
    }
    has_web = any(gear.body.has_web for gear in gear_pair.gears)
    webs = ", besides what the web adds" if has_web else ""
    finding = (
        f"The shafts misalign the mesh by {point.shafts.misalignment_um:z.1f} µm{webs}, and KHβ is "
        f"{point.stress.face_load_factor:.2f}."
    )
    if max(map(abs, amounts.values())) > LARGEST_AMOUNT * gear_pair.module:
        remedy = "That is too much to correct on the flanks: stiffen the shafts and their bearings."
        return Notice(_CODE, f"{finding} {remedy}")
    advice.set(gear_pair.pinion, amounts)
    remedy = f"To correct that {scope}, set {advice}. Keep all other modifications."
    if gear_pair.pinion.nominal.helix and point.has_loaded_tip:
        remedy += (
            " Relieve the loaded tips as well. Otherwise the corner where helical teeth first "
            "meet may get more load, and the pitting factor may fall."
        )
    return Notice(_CODE, f"{finding} {remedy}")


def _sparing_coast(gear_pair: BuiltPair, is_coast_advised: bool) -> str:
    """What to add to the drive flanks' advice, if one table of the pinion shapes both flanks."""
    keys = gear_pair.pinion.keys
    if keys.coast_modifications or keys.modifications.flanks == "drive":
        return ""
    if is_coast_advised:
        return " Follow the advice for the coast flanks too, or else this table changes them."
    kept = Advice(replace(gear_pair, is_mirrored=True))
    kept.set(gear_pair.pinion, {"helix_slope": keys.modifications.helix_slope})
    return f" So that the coast flanks stay as they are, also set {kept}."
