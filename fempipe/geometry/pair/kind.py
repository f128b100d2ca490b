"""What the solver and the ratings may ask about the kind of a pair."""

from ..flanks.tooth import Blank
from ..involute.operating import Operating
from ..mounting import Faces, Mounting, MountingErrors, mount


class PairKind:
    """Two cylindrical gears on parallel axes. Another kind overrides what differs."""

    name = "parallel"  # for messages
    # Then unmodified flanks touch along lines, and ISO 6336 applies
    has_parallel_axes = True
    # Otherwise it slides: it has no torque, speed or bearings, and heights in place of radii
    wheel_turns = True
    # Both gears may stand on flexible shafts
    takes_shafts = True
    # The flanks touch only near one line of action, however wide the faces are
    has_local_contact = False
    # Undercut and pointing bound the length of the wheel's teeth, which may cut a contact short
    has_short_teeth = False

    def mount(
        self, operating: Operating, errors: MountingErrors, wheel: Blank, faces: Faces
    ) -> Mounting:
        """The two axes, phased so that the unmodified drive flanks touch at angle 0."""
        return mount(operating, errors, wheel, faces)
