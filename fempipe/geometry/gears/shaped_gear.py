# SHIM
from importlib import import_module

ShapedGear = import_module("fempipe.case.gears.shaped_gear").ShapedGear
is_moulded = import_module("fempipe.case.gears.shaped_gear").is_moulded
