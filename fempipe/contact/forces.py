"""The system's equations on given contact cells, and their forces.

The compliance between the cells is split in two (Vijayakar 1991):

    C = B + Φ·R·Φᵀ

B is the half-space's, and carries all the fine detail within a band. R is each gear's structural
compliance, from the finite elements: bending, shear, the body, and the coupling between all its
teeth, in whichever mesh they are. Φ holds the smoother load basis at the cells.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ..fem.half_space import compliance
from ..numerics import Flags, Floats
from .complementarity import Equations, balance, tangent_stiffness
from .patch import Contact, Patch, strip_offsets
from .placement import Drive


def solve_forces(
    patches: Sequence[Patch], drive: Drive, guess: Sequence[Flags], known: Sequence[Contact] = ()
) -> list[Contact]:
    """Of some meshes, while the `known` ones keep their forces.

    `guess` (strips, cells) marks each patch's cells that are likely to touch.
    """
    equations, of_gears = system_equations(patches, drive, known)
    ends = np.cumsum([patch.size for patch in patches])[:-1]
    nearest = np.concatenate([gaps == gaps.min() for gaps in np.split(equations.gaps, ends)])
    solved = balance(equations, np.concatenate(guess, axis=None) | nearest)
    stiffness = solved.stiffness
    if of_gears is not equations.compliance:
        # A shaft's flexibility would hide the stiffness of the gears
        stiffness = tangent_stiffness(replace(equations, compliance=of_gears), solved.forces > 0)
    turns = dict(zip(drive.members, solved.turns + _wind_up(patches, drive), strict=True))
    return [
        Contact(
            patch.model,
            patch.candidates,
            patch.bands,
            patch.cells,
            forces.reshape(patch.cells.separation.shape),
            clearances.reshape(patch.cells.separation.shape),
            _transmission_error(patch, turns),
            float(stiffness),
        )
        for patch, forces, clearances in zip(
            patches, np.split(solved.forces, ends), np.split(solved.clearances, ends), strict=True
        )
    ]


def system_equations(
    patches: Sequence[Patch], drive: Drive, known: Sequence[Contact] = ()
) -> tuple[Equations, Floats]:
    """With the shafts' coordinates eliminated. Also the compliance of the gears alone."""
    of_gears = _joined([[gear_compliance(a, b) for b in patches] for a in patches])
    whole = of_gears
    if any(patch.on_shafts for patch in patches):
        whole = of_gears + _joined([[shaft_compliance(a, b) for b in patches] for a in patches])
    levers = np.vstack([_levers(patch, drive) for patch in patches])
    gaps = np.concatenate([_gaps(patch, known) for patch in patches])
    gaps -= levers @ _wind_up(patches, drive)
    return Equations(whole, gaps, levers, drive.torque), of_gears


def gear_compliance(moved: Patch, loaded: Patch) -> Floats:
    """C (cells of `moved`, cells of `loaded`) in mm/N, through the gears that both have."""
    matrix, shared = np.zeros((moved.size, loaded.size)), _shared_gears(moved, loaded)
    if not shared:
        return matrix

    def yielding(gear: int, tooth: int) -> Floats:
        """Φ·R, for a load on this tooth."""
        body, angle = moved.model.bodies[gear], moved.mesh_angle(gear)
        return np.vstack(
            [
                moved.functions[gear][rows] @ body.structural_compliance(other, tooth, angle)
                for other, rows in zip(moved.teeth(gear), moved.blocks, strict=True)
            ]
        )

    # The gears stand side by side in one product
    functions = np.hstack([loaded.functions[twin] for _, twin in shared])
    for span, block in zip(loaded.bands.spans, loaded.blocks, strict=True):
        under = np.hstack([yielding(gear, loaded.tooth(twin, span.pair)) for gear, twin in shared])
        np.matmul(under, functions[block].T, out=matrix[:, block])
    if moved is loaded:
        moduli = [body.tooth.material.plane_strain_modulus for body in moved.model.bodies]
        for part, block in zip(moved.bands.parts, moved.blocks, strict=True):
            sides = zip(moduli, (edges[part] for edges in moved.bands.edges), strict=True)
            matrix[block, block] += compliance(moved.cells.strips[part], list(sides))
    return matrix


def shaft_compliance(moved: Patch, loaded: Patch) -> Floats:
    """A·K⁻¹·Aᵀ of the shafts that both have. It is the same for all the cells of a strip."""
    matrix = np.zeros((len(moved.bands.angle), len(loaded.bands.angle)))
    for gear, twin in _shared_gears(moved, loaded):
        if shaft := moved.model.bodies[gear].shaft:
            matrix += moved.on_shafts[gear] @ shaft.compliance @ loaded.on_shafts[twin].T
    return moved.by_cell(loaded.by_cell(matrix.T).T)


def opened_gaps(patch: Patch) -> Floats:
    """(cells,) in mm: by the loads that the supports and the shafts bear besides the meshes'."""
    model, opened = patch.model, np.zeros(patch.size)
    for gear, body in enumerate(model.bodies):
        for tooth, rows in zip(patch.teeth(gear), patch.blocks, strict=True):
            preload = body.preload(patch.mesh_angle(gear), tooth)
            opened[rows] += model.force(gear) * (patch.functions[gear][rows] @ preload)
        if body.shaft:
            opened += patch.by_cell(patch.on_shafts[gear] @ body.shaft.offset)
    return opened


def _gaps(patch: Patch, known: Sequence[Contact]) -> Floats:
    """g₀ (cells,) in mm, with what other loads open."""
    offsets = strip_offsets(patch.candidates, patch.bands) + patch.model.placement.play
    separation = patch.cells.separation.ravel() + patch.by_cell(offsets)
    gaps = patch.by_cell(patch.bands.arms[1]) * separation + opened_gaps(patch)
    for other in known:
        coupling = gear_compliance(patch, other) + shaft_compliance(patch, other)
        gaps += coupling @ other.forces.ravel()
    return gaps


def _levers(patch: Patch, drive: Drive) -> Floats:
    """A (cells, turns). A gear's turn is positive towards its drive flanks."""
    placement, levers = patch.model.placement, np.zeros((patch.size, len(drive.members)))
    for member, arms in zip(placement.members, patch.bands.arms, strict=True):
        levers[:, drive.members.index(member)] = placement.side * patch.by_cell(arms)
    return levers


def _wind_up(patches: Sequence[Patch], drive: Drive) -> Floats:
    """Turns from which the solved ones are counted: the first pinion takes up its shafts' gap."""
    first = patches[0].model
    return np.where(np.equal(drive.members, first.placement.members[0]), first.wind_up, 0.0)


def _transmission_error(patch: Patch, turns: dict[int, float]) -> float:
    model, placement = patch.model, patch.model.placement
    pinion, wheel = (placement.side * turns[member] for member in placement.members)
    ratio = abs(model.gear_pair.mounting.ratio)
    return float(wheel + ratio * (pinion - model.wind_up) - placement.play)


def _shared_gears(first: Patch, second: Patch) -> list[tuple[int, int]]:
    """Each gear that is in both meshes, as 0 or 1 in the first and in the second."""
    members = first.model.placement.members, second.model.placement.members
    return [(a, b) for a, b in product((0, 1), (0, 1)) if members[0][a] == members[1][b]]


def _joined(blocks: list[list[Floats]]) -> Floats:
    """As np.block, which would copy a single one."""
    return np.block(blocks) if len(blocks) > 1 else blocks[0][0]
