"""What the solver cannot take. Each message is the remedy; a case adds its key and its value."""

from ..errors import CaseError


class TooFewTeeth(CaseError):
    """More tooth pairs touch than a sector has."""


class TooLittleLoad(CaseError):
    """The teeth would deflect by less than their surfaces are known."""


class LostContact(CaseError):
    """So many teeth are missing that the gears would spin freely."""


class ShaftMissesSeat(CaseError):
    """No section of a shaft lies under its gear."""

    def __init__(self, message: str, gear: str = "") -> None:
        super().__init__(message)
        self.gear = gear
