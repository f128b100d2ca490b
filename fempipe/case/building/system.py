"""The system that a case describes, and the case's words for what the solver refuses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ...fem.refusals import LostContact, ShaftMissesSeat, TooFewTeeth, TooLittleLoad
from ...system.layout import Settings, System
from ..model import Case
from ..schema import refusal, to_table
from .flaws import allowed_pitch_error, flaws_of
from .pair import BuiltPair
from .tooth_errors import states_thickness


def build_settings(case: Case) -> Settings:
    """Of a resolved case."""
    keys = case.analysis
    assert not isinstance(keys.pitches, str)
    return Settings(keys.resolution, keys.positions, keys.teeth, keys.pitches)


def build_system(gear_pair: BuiltPair, torque: float | None = None) -> System:
    """Of one operating point. `torque` (N·mm) takes the place of the case's."""
    case = gear_pair.case
    torque = torque or 1e3 * case.load.required_torque()
    system = System.of_pair(gear_pair, torque, build_settings(case), states_thickness(gear_pair))
    system = replace(system, allowed_pitch_error=allowed_pitch_error(gear_pair))
    return system.with_flaws(*flaws_of(gear_pair))


@contextmanager
def naming_keys(gear_pair: BuiltPair) -> Iterator[None]:
    """Puts the key and its value before each of the solver's remedies."""
    case = gear_pair.case
    try:
        yield
    except TooFewTeeth as error:
        raise refusal("analysis.teeth", case.analysis.teeth or "all", str(error)) from None
    except TooLittleLoad as error:
        raise refusal("load.torque", case.load.torque, str(error)) from None
    except LostContact as error:
        flawed = zip(gear_pair.gears, flaws_of(gear_pair), strict=True)
        gear, flaws = max(flawed, key=lambda each: len(each[1].missing))
        teeth = f"missing teeth {', '.join(map(str, flaws.missing))}"
        raise refusal(f"{gear.name}.damage", teeth, str(error)) from None
    except ShaftMissesSeat as error:
        sections = to_table(getattr(gear_pair, error.gear).keys.shaft)["sections"]
        raise refusal(f"{error.gear}.shaft.sections", sections, str(error)) from None
