"""Solved fields as VTU files for ParaView."""

from pathlib import Path

import meshio
import numpy as np

from ...analysis.results.fields import ContactField, GearField
from ...fem.elastic.elasticity import von_mises
from ...numerics import Floats
from .grids import cell_blocks, membership


def field_arrays(displacement: Floats, stress: Floats) -> dict[str, Floats]:
    """Displacements (n, 3) and stress tensors (n, 3, 3), under the names that files give them."""
    return {
        "displacement_mm": displacement,
        # ParaView's order for a symmetric tensor: xx, yy, zz, xy, yz, xz
        "stress_mpa": stress[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]],
        "von_mises_mpa": von_mises(stress),
        "max_principal_mpa": np.asarray(np.linalg.eigvalsh(stress)[:, -1], float),
    }


def write_gear_field(path: Path, field: GearField) -> None:
    arrays = field_arrays(field.displacement, field.stress)
    data = {name: values.astype(np.float32) for name, values in arrays.items()}
    sets = membership(field.mesh.node_sets, len(field.points))
    meshio.Mesh(field.points, cell_blocks(field.mesh.cells), {**data, **sets}).write(path, "vtu")


def write_contact_field(path: Path, field: ContactField) -> None:
    quads = np.arange(4 * len(field.corners)).reshape(-1, 4)
    data = {"pressure_mpa": [field.pressure], "pair": [field.pairs]}
    meshio.Mesh(field.corners.reshape(-1, 3), [("quad", quads)], cell_data=data).write(path, "vtu")
