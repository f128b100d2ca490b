"""What the solver and the ratings may ask about the kind of a pair."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class PairKind:
    """By default, two cylindrical gears on parallel axes."""

    name: str = "parallel"
    # Then unmodified flanks touch along lines, and ISO 6336 applies
    has_parallel_axes: bool = True
    # Otherwise it slides: it has no torque, speed or bearings, and heights in place of radii
    wheel_turns: bool = True
    # Both gears may stand on flexible shafts
    takes_shafts: bool = True
    # The flanks touch only near one line of action, however wide the faces are
    has_local_contact: bool = False
    # Undercut and pointing bound the length of the wheel's teeth, which may cut a contact short
    has_short_teeth: bool = False
