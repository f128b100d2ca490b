"""A whole gear from one tooth, by cyclic symmetry (D. L. Thomas 1979).

In each tooth's own frame, a load that varies as  e^(iθk)  from tooth k to the next moves the joints
in the same wave. For θ = 2πh/N, with N teeth, that leaves one Hermitian system on one joint:

    K(θ)·u = -F(θ)·p,    K = A + D + B·e^(iθ) + Bᵀ·e^(-iθ),    F = F₁ + F₂·e^(-iθ)

A, B and D are the blocks of the tooth's matrix on its two joints, and F₁ and F₂ couple the joints
to the load amplitudes p. A load on one tooth is the mean of the waves of all harmonics h.

A rigid motion of the whole gear is a wave of harmonic 0 or 1. So only those two couple to a shaft,
and only those two are singular if the seat is free.

If the teeth are symmetric, half a turn Q about a joint's centre line reverses the wave, so that
Q·K·Q is the conjugate of K. With U = I + i·Q, the matrix  Uᴴ·K·U / 2 = Re K - Im K·Q  is then real,
and takes a third of the work to solve.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...geometry.involute.gear import COAST
from ...numerics import Floats, Ints
from .body import Body, State
from .cholesky import solve_positive
from .rigid import AXIAL, WAVE, rigid_modes
from .tooth import ElasticTooth

# Harmonics 0 and 1 turn and shift the gear as a whole, and stand apart from the trend of the rest.
# A rim that is free bends like a ring in the next few, and their compliance falls as 1/h⁴
_FIRST_SMOOTH, _FIRST_SMOOTH_IF_FREE = 2, 7
# Of an interpolated harmonic's share in the compliance, over the whole compliance of the joints
_TOLERANCE = 1e-3


@dataclass(frozen=True)
class RingCoupling:
    """A whole gear on the rings of its seat, whose motions q (6·rings,) are in its own frame."""

    stiffness: Floats  # (q, q), without load
    transfer: Floats  # (functions, q): the forces on held rings, for unit amplitudes on tooth 0
    motions: Floats  # (2, joint, q): the joint of tooth k moves by Re Σₕ motions[h]·q·e^(iθₕk)


@dataclass(frozen=True)
class WholeGear(Body):
    """It does not depend on which teeth are loaded.

    The rings of a seat on a shaft are held here. A free seat leaves the answer open by a rigid
    motion, and `FreeGear` completes it.
    """

    _tooth: ElasticTooth
    local: Floats  # in the smoother basis: the compliance of a tooth between held joints
    compliances: Floats  # (solved, ...), likewise: what the joints add, by harmonic
    # (joint, 2·solved·amplitudes): for unit amplitudes, by harmonic; real, then imaginary parts
    motions: Floats
    solved: list[int]  # the harmonics
    interpolation: Floats  # (harmonics, solved): every harmonic from the solved ones
    # (teeth, amplitudes beyond the flank's, amplitudes): their work on tooth k, for loads on 0
    works: Floats
    rings: RingCoupling | None
    _compliances: dict[int, Floats] = field(default_factory=dict)
    # What a support works out that depends on neither the load nor the mesh
    kept: dict[object, Floats] = field(default_factory=dict)

    @property
    def tooth(self) -> ElasticTooth:
        return self._tooth

    @property
    def teeth(self) -> range:
        count = self.tooth.mesh.tooth.blank.teeth
        return range(-(count // 2), count - count // 2)

    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        if (offset := moved - loaded) not in self._compliances:
            block = np.tensordot(self.weights(np.array(offset)), self.compliances, 1).real
            if offset % len(self.teeth) == 0:
                block = block + self.local
                if offset != 0:
                    # The thread of a worm meets the wheel again a turn later, far along the flank
                    block = block + self.tooth.half_space
            self._compliances[offset] = block
        return self._compliances[offset]

    def state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        mesh_angles: Floats | None = None,
    ) -> State:
        amplitudes = loads @ self.tooth.inverse_mass
        return State(self.unknowns(amplitudes, loaded, teeth))

    def unknowns(self, amplitudes: Floats, loaded: Sequence[int], teeth: Sequence[int]) -> Floats:
        """The superelement's (unknowns, teeth, cases), for `amplitudes` (cases, loaded, ...)."""
        # Neighbouring teeth share a joint
        joints, index = np.unique([teeth, np.add(teeth, 1)], return_inverse=True)
        weights = self.weights(np.subtract.outer(joints, loaded))
        waves = np.tensordot(np.concatenate([weights.real, -weights.imag], -1), amplitudes, (1, 1))
        waves = waves.transpose(1, 3, 0, 2).reshape(self.motions.shape[1], -1)
        moved = (self.motions @ waves).reshape(-1, len(joints), len(amplitudes))
        offsets = np.subtract.outer(np.array(teeth), np.array(loaded))
        on_teeth = np.tensordot(1.0 * (offsets % len(self.teeth) == 0), amplitudes, (1, 1))
        held = np.zeros((self.tooth.rings.size if self.tooth.rings else 0, *on_teeth.shape[:2]))
        return np.concatenate(
            [*(moved[:, side] for side in index.reshape(2, -1)), on_teeth.transpose(2, 0, 1), held]
        )

    def weights(self, offsets: Ints) -> Floats:
        """(..., solved): of the solved harmonics, at joints so far from the loaded tooth."""
        return _weights(offsets, len(self.teeth), self.interpolation)


@dataclass(frozen=True)
class SupportedGear(Body):
    """A whole gear with a support other than a held seat."""

    gear: WholeGear

    @property
    def tooth(self) -> ElasticTooth:
        return self.gear.tooth

    @property
    def teeth(self) -> range:
        return self.gear.teeth

    @property
    def unsupported(self) -> WholeGear:
        return self.gear


class Harmonics:
    """The system of each harmonic, from the blocks of a tooth's matrix."""

    def __init__(self, tooth: ElasticTooth) -> None:
        self.tooth, self.count = tooth, tooth.mesh.tooth.blank.teeth
        matrix, size = tooth.joined_matrix(), tooth.joint_size
        first, second, rest = slice(size), slice(size, 2 * size), slice(2 * size, None)
        self.diagonal = matrix[first, first] + matrix[second, second]
        self.even, self.odd = (
            matrix[first, second] + sign * matrix[second, first] for sign in (1, -1)
        )
        self.couplings = matrix[first, rest].copy(), matrix[second, rest].copy()
        self.corner = matrix[rest, rest].copy()
        self.flipped_odd = None if tooth.mesh.image is None else tooth.flipped(self.odd)

    def solve(self, harmonic: int, columns: slice) -> tuple[Floats, Floats]:
        """The couplings F(θ) to these of the other unknowns, and the joint's motions for them."""
        return self.solve_for(harmonic, *(coupling[:, columns] for coupling in self.couplings))

    def solve_for(self, harmonic: int, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """The same for any couplings (joint, n) to the two joints."""
        phase = np.exp(2j * math.pi * harmonic / self.count)
        is_wave = 2 * harmonic % self.count != 0
        is_loose = self.tooth.patterns is not None and harmonic < 2
        turn = phase if is_wave else phase.real
        forces = np.ascontiguousarray(first + np.conj(turn) * second)
        stiffness = self.diagonal + phase.real * self.even
        if is_wave and not is_loose and self.flipped_odd is not None:
            # Im K·Q = -Q·Im K
            stiffness += phase.imag * self.flipped_odd
            sides = forces - 1j * self._flipped(forces)
            motion = solve_positive(stiffness, sides.view(float)).view(complex)
            return forces, -0.5 * (motion + 1j * self._flipped(motion))
        if is_wave:
            stiffness = stiffness + (1j * phase.imag) * self.odd
        if is_loose:
            # Springs on the rigid motions change nothing else, once the loads are in balance
            mesh = self.tooth.mesh
            modes = rigid_modes(mesh.nodes[mesh.cuts[COAST]]).reshape(-1, 6)
            part = np.kron(np.eye(2), (AXIAL, WAVE)[harmonic])
            modes = np.linalg.svd(modes @ part, full_matrices=False)[0][:, :2]
            stiffness = stiffness + self.diagonal.diagonal().mean() * modes @ modes.conj().T
        return forces, -solve_positive(stiffness, forces)

    def _flipped(self, waves: Floats) -> Floats:
        return self.tooth.flipped(waves.view(float)).view(complex)


def join_whole_gear(tooth: ElasticTooth) -> WholeGear:
    """Solve as many harmonics as it takes to interpolate the others.

    The answer is smooth in log h. Harmonics are taken in Leja's order, which keeps a polynomial
    through them well conditioned, until two in a row were foreseen by it.
    """
    system, count = Harmonics(tooth), tooth.mesh.tooth.blank.teeth
    flank, loads = slice(tooth.functions), slice(len(tooth.resultants))
    others = slice(flank.stop, loads.stop)
    lowest = [system.solve(harmonic, slice(None)) for harmonic in (0, 1)]

    def solve(harmonic: int) -> tuple[Floats, Floats, Floats]:
        forces, motion = lowest[harmonic] if harmonic < 2 else system.solve(harmonic, loads)
        works = -forces[:, loads].conj().T @ motion[:, loads]
        return tooth.smoothed(works[flank, flank]), motion[:, loads], works[others]

    harmonics = np.arange(count // 2 + 1)
    first = _FIRST_SMOOTH_IF_FREE if tooth.patterns else _FIRST_SMOOTH
    # The large and smooth bending of a rim must not hide errors in what the teeth feel
    if tooth.patterns:
        judged = slice(first, None)
    else:
        judged = slice(2 if tooth.mesh.body.outline else 0, None)
    solved = {int(h): solve(h) for h in harmonics[:first]}
    foreseen = 0
    for harmonic in _leja_order(harmonics[first:]):
        weights = _interpolation(harmonics, list(solved), first)
        compliances = np.array([compliance for compliance, _, _ in solved.values()])
        solved[harmonic] = solve(harmonic)
        miss = np.tensordot(weights[harmonic], compliances, 1) - solved[harmonic][0]
        whole = np.tensordot(_shares(count)[judged] @ weights[judged], compliances, 1)
        # An error here stands for about as many harmonics as lie below it
        error = np.linalg.norm(miss) * harmonic / count
        foreseen = foreseen + 1 if error < _TOLERANCE * np.linalg.norm(whole) else 0
        if foreseen == 2:
            break
    compliances = np.array([compliance for compliance, _, _ in solved.values()], complex)
    works = np.array([work for _, _, work in solved.values()], complex)
    waves = [motion for _, motion, _ in solved.values()]
    motions = np.hstack([wave.real for wave in waves] + [wave.imag for wave in waves])
    weights = _interpolation(harmonics, list(solved), first)
    if tooth.patterns:
        works = np.tensordot(_weights(np.arange(count), count, weights), works, 1).real.copy()
        works[0] -= system.corner[others, loads]
    local = -tooth.smoothed(system.corner[flank, flank]) - tooth.half_space
    rings = _ring_coupling(system, lowest) if tooth.rings else None
    return WholeGear(tooth, local, compliances, motions, list(solved), weights, works, rings)


def _ring_coupling(system: Harmonics, lowest: list[tuple[Floats, Floats]]) -> RingCoupling:
    """From the solutions of harmonics 0 and 1. The second stands for its conjugate too."""
    size = system.tooth.functions
    stiffness, transfer, motions = [], [], []
    for (forces, motion), part, share in zip(lowest, (AXIAL, WAVE), (1, 2), strict=True):
        wave = np.kron(np.eye((motion.shape[1] - size) // 3), part)
        on_rings = share * wave @ (system.corner[size:] + forces[:, size:].conj().T @ motion)
        stiffness.append(system.count * (on_rings[:, size:] @ wave).real)
        transfer.append(-on_rings[:, :size].real.T)
        motions.append(share * motion[:, size:] @ wave)
    return RingCoupling(np.add(*stiffness), np.add(*transfer), np.array(motions))


def _weights(offsets: Ints, count: int, interpolation: Floats) -> Floats:
    """(..., solved): the inverse Fourier transform, at teeth so far from the loaded one."""
    distinct, index = np.unique(offsets % count, return_inverse=True)
    waves = np.exp(2j * math.pi / count * np.outer(distinct, np.arange(len(interpolation))))
    return ((waves * _shares(count)) @ interpolation)[index.reshape(offsets.shape)]


def _shares(count: int) -> Floats:
    """Of harmonics 0 to N/2 in a load on one tooth. Most stand for their conjugates too."""
    return np.where(2 * np.arange(count // 2 + 1) % count, 2.0, 1.0) / count


def _leja_order(harmonics: Ints) -> list[int]:
    """Each is the one whose product of distances from those before it is largest, in log h."""
    places, distances = np.log(harmonics), np.ones(len(harmonics))
    order: list[int] = []
    while distances.any():
        best = int(distances.argmax())
        order.append(int(harmonics[best]))
        distances *= np.abs(places - places[best]) / (distances[best] * np.ptp(places) or 1.0)
    return order


def _interpolation(harmonics: Ints, solved: list[int], first: int) -> Floats:
    """Lagrange's weights (harmonics, solved), in log h, from harmonic `first` on."""
    weights = 1.0 * (harmonics[:, None] == solved)
    places, nodes = np.log(harmonics[first:]), np.log(solved[first:])
    for column, node in enumerate(nodes):
        others = np.delete(nodes, column)
        factors = (places[:, None] - others) / (node - others)
        weights[first:, first + column] = factors.prod(axis=1)
    return weights
