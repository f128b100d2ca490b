"""Frictionless contact between the faces of cracks. N and mm.

With the stiffness S against the opening δ, and the forces t with which the loads would part the
faces, the sliding satisfies  S·δ = t,  and the normal opening

    δ ≥ 0,    λ = S·δ - t ≥ 0,    λ·δ = 0
"""

from functools import lru_cache

import numpy as np

from ...errors import AnalysisError
from ...numerics import Flags, Floats
from ..elastic.cholesky import inverse_factor

_PIVOTINGS = 25
_STATES_KEPT = 8


class Closure:
    """The sliding unknowns are eliminated once. A state says which normal ones are closed."""

    def __init__(self, stiffness: Floats, is_normal: Flags) -> None:
        self.is_normal = is_normal
        sliding = stiffness[~is_normal]
        self._sliding = inverse_factor(sliding[:, ~is_normal])
        self._coupling = self._sliding @ sliding[:, is_normal]
        self._normal = stiffness[is_normal][:, is_normal] - self._coupling.T @ self._coupling
        self._factor = lru_cache(_STATES_KEPT)(self._open_factor)

    def reduced(self, forces: Floats) -> tuple[Floats, Floats]:
        """Forces (δ, ...) as a part whose square is the work of sliding, and the normal part."""
        sliding = self._sliding @ forces[~self.is_normal]
        return sliding, forces[self.is_normal] - self._coupling.T @ sliding

    def scaled(self, normal: Floats, closed: Flags) -> Floats:
        """The normal part, so that its square is the work of opening in this state."""
        return self._factor(closed.tobytes()) @ normal[~closed]

    def opening(self, forces: Floats, closed: Flags) -> Floats:
        """δ in this state, whether or not the faces then pass through each other."""
        sliding, normal = self.reduced(forces)
        opening = np.empty(len(forces))
        opening[self.is_normal] = gaps = self._gaps(normal, closed)
        opening[~self.is_normal] = self._sliding.T @ (sliding - self._coupling @ gaps)
        return opening

    def state(self, forces: Floats, guess: Flags) -> Flags:
        """The true one, by block pivoting from a guess, or by least squares if that circles."""
        normal, closed = self.reduced(forces)[1], guess
        slack = 1e-10 * np.abs(normal).max()
        for _ in range(_PIVOTINGS):
            gaps = np.zeros(len(normal))
            gaps[~closed] = np.linalg.solve(self._normal[~closed][:, ~closed], normal[~closed])
            wrong = np.where(closed, self._normal @ gaps - normal < -slack, gaps < 0)
            if not wrong.any():
                return closed
            closed = closed ^ wrong
        from scipy.optimize import nnls  # It loads slowly, and is seldom needed

        lower = np.linalg.cholesky(self._normal)
        try:
            return nnls(lower.T, np.linalg.solve(lower, normal), maxiter=30 * len(normal))[0] == 0
        except RuntimeError:
            raise AnalysisError("the contact between a crack's faces did not converge") from None

    def _gaps(self, normal: Floats, closed: Flags) -> Floats:
        gaps = np.zeros(len(normal))
        gaps[~closed] = self._factor(closed.tobytes()).T @ self.scaled(normal, closed)
        return gaps

    def _open_factor(self, state: bytes) -> Floats:
        is_open = ~np.frombuffer(state, bool)
        return inverse_factor(self._normal[is_open][:, is_open])
