"""How contact cells give way, in mm/N, and the gaps that other loads open between them, in mm.

The compliance of the gears is split in two (Vijayakar 1991):

    C = B + Φ·R·Φᵀ

B is the half-space's, and carries all the fine detail within a band. R is each gear's structural
compliance, from the finite elements: bending, shear, the body, and the coupling between all its
teeth, in whichever mesh they are. Φ holds the smoother load basis at the cells.

Each matrix is (cells of `moved`, cells of `loaded`).
"""

from collections.abc import Callable
from itertools import product

import numpy as np

from ..fem.half_space import compliance
from ..numerics import Flags, Floats
from .patch import Patch

# By gear: which points of its cracks' faces touch
Closures = dict[int, Flags]


def gear_compliance(moved: Patch, loaded: Patch) -> Floats:
    """Through the intact gears that both meshes have."""

    def structural(gear: int, tooth: int, loaded_tooth: int) -> Floats:
        body = moved.model.bodies[gear]
        return body.structural_compliance(tooth, loaded_tooth, moved.mesh_angle(gear))

    matrix = _between_cells(moved, loaded, _shared_gears(moved, loaded), structural)
    if moved is loaded:
        moduli = [body.tooth.material.plane_strain_modulus for body in moved.model.bodies]
        for part, block in zip(moved.bands.parts, moved.blocks, strict=True):
            sides = zip(moduli, (edges[part] for edges in moved.bands.edges), strict=True)
            matrix[block, block] += compliance(moved.cells.strips[part], list(sides))
    return matrix


def crack_compliance(moved: Patch, loaded: Patch, closures: Closures) -> Floats:
    """What the cracks add to that."""

    def added(gear: int, tooth: int, loaded_tooth: int) -> Floats:
        cracks, angle = moved.cracks[gear], moved.mesh_angle(gear)
        return cracks.added_compliance(tooth, loaded_tooth, closures[gear], angle)

    return _between_cells(moved, loaded, [(gear, gear) for gear in closures], added)


def shaft_compliance(moved: Patch, loaded: Patch) -> Floats:
    """A·K⁻¹·Aᵀ of the shafts that both have. It is the same for all the cells of a strip."""
    matrix = np.zeros((len(moved.bands.angle), len(loaded.bands.angle)))
    for gear, twin in _shared_gears(moved, loaded):
        if shaft := moved.model.bodies[gear].shaft:
            matrix += moved.on_shafts[gear] @ shaft.compliance @ loaded.on_shafts[twin].T
    return moved.by_cell(loaded.by_cell(matrix.T).T)


def opened_gaps(patch: Patch, closures: Closures | None = None) -> Floats:
    """(cells,): by the loads that the supports and the shafts bear besides the meshes'."""
    model, opened = patch.model, np.zeros(patch.size)
    for gear, body in enumerate(model.bodies):
        angle = patch.mesh_angle(gear)
        for tooth, rows in zip(patch.teeth(gear), patch.blocks, strict=True):
            preload = body.preload(angle, tooth)
            if closures and gear in closures:
                preload = preload + patch.cracks[gear].added_preload(tooth, closures[gear], angle)
            if preload.any():
                opened[rows] += model.force(gear) * (patch.functions[gear][rows] @ preload)
        if body.shaft:
            opened += patch.by_cell(patch.on_shafts[gear] @ body.shaft.offset)
    return opened


def _between_cells(
    moved: Patch,
    loaded: Patch,
    gears: list[tuple[int, int]],
    between_teeth: Callable[[int, int, int], Floats],
) -> Floats:
    """Φ·R·Φᵀ, summed over these gears. R is `between_teeth` of a gear, a tooth and a loaded one."""
    if not gears:
        return np.zeros((moved.size, loaded.size))
    matrix = np.empty((moved.size, loaded.size))

    def yielding(gear: int, loaded_tooth: int) -> Floats:
        """Φ·R."""
        bands = zip(moved.teeth(gear), moved.blocks, strict=True)
        values = moved.functions[gear]
        return np.vstack([values[rows] @ between_teeth(gear, k, loaded_tooth) for k, rows in bands])

    # The gears stand side by side in one product
    functions = np.hstack([loaded.functions[twin] for _, twin in gears])
    for span, block in zip(loaded.bands.spans, loaded.blocks, strict=True):
        under = np.hstack([yielding(gear, loaded.tooth(twin, span.pair)) for gear, twin in gears])
        np.matmul(under, functions[block].T, out=matrix[:, block])
    return matrix


def _shared_gears(first: Patch, second: Patch) -> list[tuple[int, int]]:
    """Each gear that is in both meshes, as 0 or 1 in the first and in the second."""
    members = first.model.placement.members, second.model.placement.members
    return [(a, b) for a, b in product((0, 1), (0, 1)) if members[0][a] == members[1][b]]
