"""A gear's mesh as arrays, and as the objects of other libraries."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ..numerics import Floats, Ints

if TYPE_CHECKING:
    import meshio
    import pyvista
    import skfem

_VTK_TYPES = {8: 12, 20: 25}  # by nodes to a cell


@dataclass(frozen=True, repr=False, eq=False)
class Mesh:
    """Hexahedra, in mm.

    Attributes:
        points: (n, 3).
        cells: (m, 20) or (m, 8) numbers of points, from 0 and in VTK's order.
        node_sets: The points of `drive_flanks`, `coast_flanks`, `drive_fillets`, `coast_fillets`
            and `rim`, which is the surface that is held. A crack adds `crack_faces` and
            `crack_fronts`.
    """

    points: Floats
    cells: Ints
    node_sets: dict[str, Ints] = field(default_factory=dict)

    def __repr__(self) -> str:
        size = f"{len(self.points)} points, {len(self.cells)} cells of {self.cells.shape[1]} nodes"
        return f"<{type(self).__name__} {size}>"

    @property
    def point_data(self) -> dict[str, Floats]:
        """What goes with the points to meshio and PyVista: each set as a field of 0 and 1."""
        from ..io.export.grids import membership

        return membership(self.node_sets, len(self.points))

    def to_meshio(self) -> "meshio.Mesh":
        import meshio

        from ..io.export.grids import cell_blocks

        return meshio.Mesh(self.points.copy(), cell_blocks(self.cells.copy()), self.point_data)

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        import pyvista

        cells = {_VTK_TYPES[self.cells.shape[1]]: self.cells}
        grid = pyvista.UnstructuredGrid(cells, self.points.copy())
        grid.point_data.update(self.point_data)
        return grid

    def to_skfem(self) -> "skfem.MeshHex1":
        """With each node set as a named boundary.

        The cells keep their order, but scikit-fem numbers the points anew. For 20-node cells its
        element is `ElementHexS2`.
        """
        from ..fem.meshing.element import TO_SKFEM, skfem_mesh

        mesh = skfem_mesh(self.points, self.cells)
        numbers = np.zeros(mesh.nvertices, int)
        numbers[mesh.t] = self.cells[:, TO_SKFEM[:8]].T
        outer = mesh.boundary_facets()
        corners = numbers[mesh.facets[:, outer]]
        return mesh.with_boundaries(
            {
                name: outer[np.isin(corners, nodes).all(axis=0)]
                for name, nodes in self.node_sets.items()
            }
        )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Field(Mesh):
    """A mesh in the fixed frame, with the solution at its points.

    Attributes:
        displacement: (n, 3) in mm; elastic, and relative to the surface that is held.
        stress: (n, 3, 3) in MPa, as a mean of the cells about each point. It is for looking at:
            under the contact it shows a smoothed load.
    """

    displacement: Floats
    stress: Floats

    @property
    def von_mises(self) -> Floats:
        from ..fem.elastic.elasticity import von_mises

        return von_mises(self.stress)

    @property
    def point_data(self) -> dict[str, Floats]:
        """The arrays of the VTU files."""
        from ..io.export.fields import field_arrays

        return field_arrays(self.displacement, self.stress) | super().point_data
