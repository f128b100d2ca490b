"""Which tooth pairs can take load, and which teeth a model needs for them."""

import math
from dataclasses import replace

import numpy as np

from ..contact.candidates import contact_candidates
from ..contact.model import ElasticModel, even_load
from ..contact.real_teeth import MISSING
from ..fem.refusals import TooLittleLoad
from ..geometry import CutGear, GearPair

Teeth = int | str | None  # as `Settings.teeth`

_LEAST_DEFLECTION = 5e-8  # modules
# A body or a shaft may bring so many more pairs into reach, on each side
_MORE_PAIRS = 2


def pairs_in_reach(gear_pair: GearPair, torque: float, facing: range, step: float = 0.0) -> range:
    """The pairs that may be loaded at some time in the cycle about angle 0.

    One may stand out from its neighbours by a `step` of the separation.
    """
    angles = gear_pair.angular_pitch * np.linspace(-0.5, 0.5, 5)
    batch = contact_candidates(gear_pair, torque, angles, facing)
    approach = max(candidates.soft_error - candidates.least_separation for candidates in batch)
    if approach * gear_pair.mounting.base_radii[1] < _LEAST_DEFLECTION * gear_pair.module:
        raise TooLittleLoad(
            "the teeth would deflect by less than their surfaces are known; raise it"
        )
    step = min(step, MISSING / 2)
    near = [pair for each in batch for pair in each.pairs_within(each.soft_error + step)]
    return range(min(near), max(near) + 1)


def sector_pairs(gear: CutGear, reached: range, wanted: Teeth) -> range:
    """The pairs in a sector of one gear: the `wanted` number, or those in reach and two more."""
    blank = gear.tooth.blank
    total = max(blank.rack_teeth, len(reached) + 2) if blank.is_rack else blank.teeth
    count = min(total if isinstance(wanted, str) else wanted or len(reached) + 2, total)
    first = math.floor((reached.start + reached.stop - count) / 2)
    return range(first, first + count)


def solved_pairs(gear: CutGear, reached: range, wanted: Teeth) -> range:
    """A sector's pairs. By default a rack has so many that its held ends are not felt."""
    blank = gear.tooth.blank
    if not blank.is_rack or isinstance(wanted, int):
        return sector_pairs(gear, reached, wanted)
    spare = 2 + math.ceil(min((blank.tip - blank.rim) / blank.module, 30))
    return range(reached.start - spare, reached.stop + spare)


def teeth_of(gear_pair: GearPair, gear: int, pairs: range) -> range:
    """One gear's teeth in these pairs, in rising order."""
    first, last = sorted(gear_pair.mounting.tooth(gear, pair) for pair in (pairs[0], pairs[-1]))
    return range(first, last + 1)


def is_whole(gear: CutGear, wanted: Teeth) -> bool:
    """A gear is solved whole unless fewer teeth are `wanted` than it has.

    The held cuts of a sector would defeat a free rim or a shaft, so those gears are always whole.
    """
    if gear.body.has_free_rim or gear.shaft:
        return True
    blank = gear.tooth.blank
    return not blank.is_rack and (not isinstance(wanted, int) or wanted >= blank.teeth)


def widened_pairs(model: ElasticModel) -> ElasticModel:
    """With the pairs that may touch as bodies and shafts yield, unless a sector limits them."""
    if not all(body.whole for body in model.bodies):
        return model
    gear_pair, yielding = model.gear_pair, 0.0
    for gear, body in enumerate(model.bodies):
        if gear_pair.gears[gear].body.has_free_rim:
            even = even_load(model, gear)
            compliance = float(
                even @ (body.structural_compliance(0, 0) @ even + body.preload(0.0, 0))
            )
            yielding += 1.5 * model.force(gear) * abs(compliance)
    sought = range(model.pairs.start - _MORE_PAIRS, model.pairs.stop + _MORE_PAIRS)
    angles = gear_pair.angular_pitch * np.linspace(-0.5, 0.5, 3)
    further_error = yielding / gear_pair.mounting.base_radii[1]
    batch = contact_candidates(gear_pair, model.torque, angles, sought, model.expected_separation)
    near = [
        pair
        for candidates in batch
        for pair in candidates.pairs_within(candidates.soft_error + further_error)
    ]
    start, stop = min(min(near) - 1, model.pairs.start), max(max(near) + 2, model.pairs.stop)
    return replace(model, pairs=range(start, stop))
