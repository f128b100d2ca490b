# SHIM
from importlib import import_module

loaded_pair = import_module("fempipe.case.building").loaded_pair
