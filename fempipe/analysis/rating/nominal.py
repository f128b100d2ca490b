# SHIM: use by_formulas.rate(Conditions.of(gear_pair))
from .nominal_stress import rate

__all__ = ["rate"]
