"""The contact solver: frictionless contact under given loads, without a penalty.

With contact forces f and the displacements q of the gears and shafts,

    gap = g₀ + C·f - A·q ≥ 0,    f ≥ 0,    f·gap = 0,    K·q + Aᵀ·f = loads

Coordinates that have a stiffness K, as a shaft's do, are linear in f. They are eliminated first,
which adds  A·K⁻¹·Aᵀ  to C. Those that remain are the turns of the gears, which only contact holds.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from ..errors import AnalysisError
from ..numerics import Flags, Floats

_ITERATIONS = 400
# A negative mode of the compliance is an error of the cells only up to this share of the largest
_SLIGHT_MODE = 0.01
# Factors of at least so many cells are used again, while under this share of them has changed
_WORTH_KEEPING, _MOST_CHANGED = 100, 0.15
# Cells may overlap by this share of the largest deflection
_OVERLAP = 1e-9


@dataclass(frozen=True)
class Equations:
    """For n cells and m turns. Leading axes are for positions that are solved together.

    The first turn is the input's. It is 0, since it defines the position, and it bears the torque.
    The last is the output's, which bears whatever it takes. Those between bear no load.
    """

    compliance: Floats  # C (..., n, n), mm/N
    gaps: Floats  # g₀ (..., n), mm
    levers: Floats  # A (..., n, m), mm
    torque: float  # N·mm

    def __getitem__(self, position: int) -> "Equations":
        return Equations(
            self.compliance[position], self.gaps[position], self.levers[position], self.torque
        )

    @property
    def sides(self) -> Floats:
        """(..., n, m): the levers of the unknown turns, and then the gaps."""
        return np.concatenate([self.levers[..., 1:], self.gaps[..., None]], axis=-1)


@dataclass(frozen=True)
class Equilibrium:
    forces: Floats  # (..., n), N
    clearances: Floats  # (..., n), mm; zero where the cells touch
    turns: Floats  # (..., m), radians
    stiffness: Floats  # (...): the input's torque for a radian of the output, with these cells
    wrong: Flags  # (..., n): the cells that pull or overlap; none in a solution


def balance(equations: Equations, guess: Flags) -> Equilibrium:
    """Solve one position. `guess` (n,) marks the cells that are likely to touch.

    All wrong cells change state at once, and if that stops helping, one does (Júdice and Pires
    1994). Raises AnalysisError if that does not converge.
    """
    found = _pivot(equations, guess)
    if found is None and (positive := _without_negative_modes(equations.compliance)) is not None:
        found = _pivot(replace(equations, compliance=positive), guess)
    if found is None:
        raise AnalysisError("the contact forces did not converge: try another analysis.resolution")
    return found


def try_touching(equations: Equations, touching: Flags) -> Equilibrium:
    """One step of `balance` for many small positions at once: as if just these cells touched."""
    rows = np.arange(len(touching))[:, None]
    chosen = np.argsort(~touching, axis=1, kind="stable")[:, : touching.sum(axis=1).max()]
    # Positions with fewer cells are filled up with equations that say nothing
    active = touching[rows, chosen]
    matrices = equations.compliance[rows[..., None], chosen[:, :, None], chosen[:, None, :]]
    matrices = np.where(active[:, :, None] & active[:, None, :], matrices, np.eye(active.shape[1]))
    sides, responses = equations.sides, np.zeros(equations.levers.shape)
    known = np.where(active[..., None], sides[rows, chosen], 0.0)
    responses[rows, chosen] = np.linalg.solve(matrices, known)
    return _equilibrium(equations, touching, responses)


def tangent_stiffness(equations: Equations, touching: Flags) -> Floats:
    """`Equilibrium.stiffness` of one position, with these cells in contact."""
    responses = _Factors(equations.compliance, equations.sides).solve(touching)
    return _equilibrium(equations, touching, responses).stiffness


def _pivot(equations: Equations, guess: Flags) -> Equilibrium | None:
    """None if it does not converge."""
    touching, factors = guess.copy(), _Factors(equations.compliance, equations.sides)
    fewest, patience = len(touching) + 1, 0
    # The cells of one mesh turn the same gears the same way
    patterns = np.sign(equations.levers) @ 3 ** np.arange(equations.levers.shape[1])
    meshes = [patterns == pattern for pattern in np.unique(patterns)]
    for _ in range(_ITERATIONS):
        trial = _equilibrium(equations, touching, factors.solve(touching))
        wrong = np.flatnonzero(trial.wrong)
        if not len(wrong):
            return trial
        if len(wrong) < fewest:
            fewest, patience = len(wrong), 5
        else:
            patience -= 1
        changing = wrong if patience > 0 else wrong[-1]
        touching[changing] ^= True
        _keep_gears_held(meshes, touching, trial.forces)
    return None


def _keep_gears_held(meshes: list[Flags], touching: Flags, forces: Floats) -> None:
    """In place. Of the meshes that would lose all their cells, only that which pulls hardest may.

    Otherwise a gear could be left to turn freely. The others keep their best cell.
    """
    lost = [cells for cells in meshes if forces[cells].any() and not touching[cells].any()]
    for cells in sorted(lost, key=lambda cells: forces[cells].sum())[1:]:
        touching[np.where(cells & (forces != 0), forces, -np.inf).argmax()] = True


def _equilibrium(equations: Equations, touching: Flags, responses: Floats) -> Equilibrium:
    """From the `responses` C⁻¹·sides on the touching cells, where  f = C⁻¹·(A·q - g₀)."""
    torques = np.swapaxes(equations.levers[..., :-1], -1, -2) @ responses
    flexibility, loads = np.linalg.inv(torques[..., :-1]), torques[..., -1:].copy()
    loads[..., 0, :] += equations.torque
    turns = flexibility @ loads
    forces = responses[..., :-1] @ turns - responses[..., -1:]
    deflections = (equations.compliance @ forces)[..., 0]
    clearances = equations.gaps + deflections - (equations.levers[..., 1:] @ turns)[..., 0]
    clearances[touching] = 0.0
    overlap = clearances < -_OVERLAP * deflections.max(axis=-1, keepdims=True)
    return Equilibrium(
        forces=forces[..., 0],
        clearances=clearances,
        turns=np.concatenate([np.zeros_like(turns[..., 0, :]), turns[..., 0]], axis=-1),
        stiffness=1 / flexibility[..., -1, 0],
        wrong=overlap | (forces[..., 0] < 0),
    )


class _Factors:
    """C·x = sides on the touching cells, with x = 0 on the others.

    After the first guess only a few cells change their state. They border the factors that are
    known: a new cell adds its equation, and a freed one a clearance that takes its force to zero.
    """

    def __init__(self, compliance: Floats, sides: Floats) -> None:
        self.compliance, self.sides = compliance, sides
        self.factored = np.zeros(len(sides), bool)

    def solve(self, touching: Flags) -> Floats:
        count = np.count_nonzero(self.factored)
        changed = np.count_nonzero(touching != self.factored)
        if count >= _WORTH_KEEPING and changed < _MOST_CHANGED * count:
            return self._bordered(touching)
        active = np.flatnonzero(touching)
        lower_upper, pivots, singular = dgetrf(self.compliance[active][:, active], overwrite_a=True)
        if singular:
            raise np.linalg.LinAlgError
        self.factored, self.factors = touching.copy(), (lower_upper, pivots)
        values = np.zeros(self.sides.shape)
        values[active] = dgetrs(*self.factors, self.sides[active])[0]
        return values

    def _bordered(self, touching: Flags) -> Floats:
        old, new = np.flatnonzero(self.factored), np.flatnonzero(touching & ~self.factored)
        freed = np.flatnonzero(~touching[old])
        opening = np.arange(len(touching))[:, None] == old[freed]
        columns = np.hstack([self.compliance[:, new], opening, self.sides])
        on_old = dgetrs(*self.factors, columns[old])[0]
        border = np.vstack([columns[new] - self.compliance[new][:, old] @ on_old, on_old[freed]])
        size = len(border)
        on_border = np.linalg.solve(border[:, :size], border[:, size:])
        values = np.zeros(self.sides.shape)
        values[old] = on_old[:, size:] - on_old[:, :size] @ on_border
        values[new] = on_border[: len(new)]
        values[~touching] = 0.0
        return values


def _without_negative_modes(compliance: Floats) -> Floats | None:
    """None if it has no such mode, or a large one.

    Where a line of contact turns off an edge, the cells of two short strips overlap. Opposite
    forces on them can then do negative work, which no elastic body allows, and pivoting circles.
    """
    values, modes = np.linalg.eigh((compliance + compliance.T) / 2)
    if not -_SLIGHT_MODE * values[-1] < values[0] < 0:
        return None
    negative = modes[:, values < 0]
    return compliance - 2 * (negative * values[values < 0]) @ negative.T
