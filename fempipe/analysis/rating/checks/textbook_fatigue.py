"""Root fatigue by Goodman's or Soderberg's line, for materials without ISO limits. MPa."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ....formulas import strength
from ....formulas.iso6336.sn_curve import SnCurve
from ....geometry import CutGear
from ....geometry.gears.body import BEARING
from ..conditions import Conditions, GearConditions
from ..damage import FatigueLoading, Goodman
from ..safety_document import FatigueSafety
from ..strength import LONGEST_LIFE

if TYPE_CHECKING:
    from ....system.fillet_history import FilletHistory

# The strength at which each line meets the axis of mean stress
_INTERCEPTS = {"goodman": "tensile_strength", "soderberg": "yield_strength"}


def missing_keys(conditions: Conditions, gear: GearConditions) -> list[str]:
    """Only the first, since it may stand in for the endurance limit."""
    for key in ("tensile_strength", _INTERCEPTS[conditions.keys.mean_stress]):
        if not getattr(gear.material, key):
            return [f"material.{key}"]
    return [] if strength.specimen_limit(gear.material) else ["material.endurance_limit"]


def fatigue(
    conditions: Conditions, gear: GearConditions, fillets: "FilletHistory"
) -> FatigueSafety:
    """The least over the fillets of 1/n = σ_a/S_e + σ_m/S_static (Roger Ull 2010, chapter 3).

    The computed stress holds the notch already, so no notch factor lowers the limit.
    """
    keys, overload, material = conditions.keys, conditions.given_overload, gear.material
    cut, static = gear.cut, getattr(material, _INTERCEPTS[keys.mean_stress])
    tensile, specimen = material.tensile_strength or 0.0, strength.specimen_limit(material) or 0.0
    factors = (
        strength.surface_factor(cut.keys.fatigue.finish, tensile),
        strength.size_factor(2 * cut.tooth.blank.half_width, _root_thickness(cut)),
        strength.reliability_factor(keys.reliability),
    )
    line = strength.SnLine(tensile, specimen * math.prod(factors) * keys.temperature_factor)
    high, low = overload * fillets.highest, overload * fillets.lowest
    # The history of a gear on a bearing holds its other mesh already
    if cut.keys.fatigue.both_flanks and cut.body.support != BEARING:
        # The other mesh does to each fillet what this one does to its opposite, at any z
        low = np.minimum(low, low[::-1].min(axis=(2, 3), keepdims=True))
    mean, amplitude = (high + low) / 2 + gear.hoop_stress, (high - low) / 2
    borne = line.strength(gear.cycles or math.inf)
    usage = strength.fatigue_usage(amplitude, mean, borne, static)
    worst = int(usage.argmax())
    reversed_stress = float((amplitude / np.maximum(1 - np.maximum(mean, 0) / static, 1e-9)).max())
    kind = "finite" if reversed_stress <= line.top else "low-cycle"
    kind = "unlimited" if reversed_stress <= line.limit else kind
    life = line.life(reversed_stress) if kind == "finite" else None
    fillet, z, diameter = fillets.place(worst)
    return FatigueSafety(
        criterion=keys.mean_stress,
        factor=1 / float(usage.max()),
        mean=float(mean.flat[worst]),
        amplitude=float(amplitude.flat[worst]),
        z=z,
        diameter=diameter,
        specimen_limit=specimen,
        surface_factor=factors[0],
        size_factor=factors[1],
        reliability_factor=factors[2],
        endurance_limit=line.limit,
        strength=borne,
        static_strength=static,
        life=kind,
        life_cycles=life,
        life_hours=gear.hours(life),
        fillet=fillet,
    )


def loading(gear: GearConditions, part: FatigueSafety) -> FatigueLoading:
    """For a Miner's sum."""
    line = strength.SnLine(gear.material.tensile_strength or 0.0, part.endurance_limit)
    curve = SnCurve((1e3, 1e6, LONGEST_LIFE), (line.top, line.limit, line.limit))
    return FatigueLoading(curve, part.amplitude, Goodman(part.mean, part.static_strength))


def _root_thickness(gear: CutGear) -> float:
    """Normal, at the form line."""
    tooth = gear.tooth
    form = float(tooth.drive_flank.form(0.0))
    angle = float(tooth.drive_flank.angle(form, 0.0) - tooth.coast_flank.angle(form, 0.0))
    return angle * float(tooth.blank.radius(form, 0.0)) * math.cos(gear.nominal.helix)
