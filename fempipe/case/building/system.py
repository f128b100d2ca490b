"""The system that a case describes, and the case's words for what the solver refuses."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...fem.refusals import ShaftMissesSeat, TooFewTeeth, TooLittleLoad
from ...system.layout import Settings, System
from ..model import Case
from ..schema import refusal, to_table
from .pair import BuiltPair


def build_settings(case: Case) -> Settings:
    return Settings(case.analysis.resolution, case.analysis.positions, case.analysis.teeth)


def build_system(gear_pair: BuiltPair, torque: float | None = None) -> System:
    """Of one operating point. `torque` (N·mm) takes the place of the case's."""
    case = gear_pair.case
    # Without a backlash or a thickness, the case does not say where the coast flanks are
    nominals = [gear.nominal for gear in gear_pair.gears]
    has_thickness = any(nominal.thinning or nominal.allowance for nominal in nominals)
    torque = torque or 1e3 * case.load.required_torque()
    return System.of_pair(gear_pair, torque, build_settings(case), both_flanks=has_thickness)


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
    except ShaftMissesSeat as error:
        sections = to_table(getattr(gear_pair, error.gear).keys.shaft)["sections"]
        raise refusal(f"{error.gear}.shaft.sections", sections, str(error)) from None
