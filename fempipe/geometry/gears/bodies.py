# SHIM
from .body import BodyShape as BodyShape
from .body import joints as joints
from .gear import CutGear


def body_shape(gear: CutGear) -> BodyShape:
    return gear.body
