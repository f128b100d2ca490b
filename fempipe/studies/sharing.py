"""Which designs can share their condensed gears, judged without cutting them."""

from collections.abc import Hashable
from dataclasses import replace
from typing import TypeVar

from ..case import Case, Gear, Material
from ..case.body_keys import Shaft
from ..case.flaw_keys import Errors
from ..case.gears.tip_edges import tip_break_key
from ..case.load_keys import Load
from ..case.model import Bearings, Misalignment, Modifications
from ..case.rating_keys import Fatigue, Lubrication, PressFit, RatingKeys

Keys = TypeVar("Keys", bound=Gear)


def shared_gears(case: Case) -> Hashable:
    """Equal for cases that differ only in modifications, flaws, strengths, load or mounting.

    This only decides which designs go to the same worker; its GearCache decides what is reused.
    A lead error recuts the wheel, but leaves the pinion to be shared.
    """
    shapes = replace(
        case,
        name="",
        pinion=_shape(case.pinion),
        wheel=_shape(case.wheel),
        material=Material(),
        misalignment=Misalignment(),
        load=Load(),
        lubrication=Lubrication(),
        rating=RatingKeys(),
        analysis=replace(case.analysis, positions=1, pitches=None),
    )
    materials = (gear.material.filled(case.material) for gear in (case.pinion, case.wheel))
    on_shafts = bool(case.pinion.shaft.sections), bool(case.wheel.shaft.sections)
    tips = tip_break_key(case.pinion), tip_break_key(case.wheel)
    return (
        shapes,
        tips,
        on_shafts,
        *((material.youngs_modulus, material.poisson_ratio) for material in materials),
    )


def _shape(gear: Keys) -> Keys:
    return replace(
        gear,
        modifications=Modifications(),
        coast_modifications=None,
        accuracy_grade=None,
        flank_roughness=None,
        root_roughness=None,
        material=Material(),
        fatigue=Fatigue(),
        press_fit=PressFit(),
        bearings=Bearings(),
        shaft=Shaft(),
        errors=Errors(),
        damage=(),
    )
