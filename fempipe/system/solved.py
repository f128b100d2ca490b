"""A solved cycle, and the estimated errors of its figures."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..contact.model import ElasticModel
from ..numerics import Floats
from .layout import System
from .position import Position
from .signal import Signal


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
class RealMeshing:
    """What only teeth that differ have."""

    pitches: int  # that the positions span from -½ on. Any others are worst states beyond those
    perfect: list[Position]  # the cycle without flaws
    signal: Signal
    left_out: list[Position]  # worst states that the pitches which were asked for do not reach


@dataclass(frozen=True)
class SolvedCycle:
    """Of the first mesh of a system."""

    system: System
    model: ElasticModel
    positions: list[Position]
    is_cycle: bool  # the positions are in order, and span one pitch or those of `real`
    errors: Errors | None  # None if the coarser model that estimates them failed
    real: RealMeshing | None = None
    # The passage of a tooth that has the system's `allowed_pitch_error`
    allowed_tooth: "SolvedCycle | None" = None
    given_weights: Floats | None = None

    @cached_property
    def weights(self) -> Floats:
        """Each position's share in a mean: by angle over a cycle, and equal for chosen angles."""
        if self.given_weights is not None:
            return self.given_weights
        if not self.is_cycle:
            return np.full(len(self.positions), 1 / len(self.positions))
        pitches = (
            np.array([each.angle for each in self.positions]) / self.model.gear_pair.angular_pitch
        )
        steps = np.diff(np.clip(pitches, -0.5, (self.real.pitches if self.real else 1) - 0.5))
        return (np.append(steps, 0.0) + np.append(0.0, steps)) / (2 * steps.sum())

    @cached_property
    def distinct(self) -> "SolvedCycle":
        """With each solved state once, which bears the weights of all its repeats."""
        if not self.real or self.given_weights is not None:
            return self
        states: dict[int, Position] = {}
        weights: dict[int, float] = defaultdict(float)
        for position, weight in zip(self.positions, self.weights, strict=True):
            states.setdefault(id(position.contacts), position)
            weights[id(position.contacts)] += weight
        given = np.array(list(weights.values()))
        return replace(self, positions=list(states.values()), given_weights=given)

    @cached_property
    def worst_pitch(self) -> "SolvedCycle":
        """One pitch of teeth that differ, about the largest root stress: what a picture shows."""
        if not self.real:
            return self
        worst = max(self.positions, key=lambda each: max(each.root_stress(0), each.root_stress(1)))
        return self.about(worst.angle)

    def about(self, angle: float) -> "SolvedCycle":
        """With the positions within half a pitch of this angle."""
        reach = 0.501 * self.model.gear_pair.angular_pitch
        near = [position for position in self.positions if abs(position.angle - angle) < reach]
        steps = np.gradient([position.angle for position in near]) if near[1:] else np.ones(1)
        return replace(self, positions=near, real=None, given_weights=steps / steps.sum())
