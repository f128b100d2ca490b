"""A solved cycle, and the estimated errors of its figures."""

from dataclasses import dataclass

from ..contact.model import ElasticModel
from .layout import System
from .position import Position


@dataclass(frozen=True)
class Estimate:
    """The error of one figure, in fractions of it."""

    measured: float  # from the change between the two models
    unseen: float  # errors of the mesh and the contact cells can cancel, and hide so much

    @property
    def error(self) -> float:
        return max(self.measured, self.unseen)

    @property
    def is_bound(self) -> bool:
        """The models agree too well to measure the error, which is then only under this one."""
        return self.measured < self.unseen


@dataclass(frozen=True)
class Errors:
    """Of the largest values, and of the mean deflection."""

    root_stress: tuple[Estimate, Estimate]  # of pinion and wheel
    flank_pressure: Estimate
    tip_load: Estimate | None  # None if no tip is loaded
    deflection: Estimate


@dataclass(frozen=True)
class SolvedCycle:
    """Of the first mesh of a system."""

    system: System
    model: ElasticModel
    positions: list[Position]
    is_cycle: bool  # the positions span one pitch, in order
    errors: Errors | None  # None if the coarser model that estimates them failed
