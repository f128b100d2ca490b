"""The load basis: smooth pressures on a flank, which the finite elements are asked about.

Its functions are quadratic B-splines in the flank's profile and face coordinates, with their knots
on the lines of the mesh. A point force reaches the mesh as the pressure in this basis that does the
same work.

The compliance that the half-space leaves out is kept in a second, smoother basis, with polynomials
up the profile. The splines at the tip and at the form line end in a step, which no mesh resolves:
with them, a tooth is a tenth too stiff at its tip however fine the mesh, and ripples beside it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from ...geometry import Flank
from ...geometry.involute.gear import DRIVE
from ...numerics import Floats, Ints, Values, clip, cross, midpoints
from ..half_space import Strips, compliance, flank_edges
from ..meshing import ToothMesh
from ..meshing.element import gauss, grid, quad_shape

_SUBDIVISIONS = 3  # of a span each way, to integrate the half-space's response


def _splines(edges: Floats, x: Values) -> Floats:
    """The len(edges) + 1 clamped quadratic B-splines, on a new last axis."""
    inside = clip(np.ravel(x), edges[0], edges[-1])
    span = edges[1:-1].searchsorted(inside, "right")
    knots = np.concatenate([edges[:1], edges, edges[-1:]])
    before, start, end, after = knots[span + np.arange(4)[:, None]]
    # Three are not zero in a span, and they add up to one
    falling = (end - inside) ** 2 / ((end - before) * (end - start))
    rising = (inside - start) ** 2 / ((after - start) * (end - start))
    values = np.zeros((len(inside), len(edges) + 1))
    values[np.arange(len(inside)), span + np.arange(3)[:, None]] = (
        falling,
        1 - falling - rising,
        rising,
    )
    return values.reshape(*np.shape(x), len(edges) + 1)


def _products(up: Floats, along: Floats) -> Floats:
    products = up[..., :, None] * along[..., None, :]
    return products.reshape(*products.shape[:-2], up.shape[-1] * along.shape[-1])


@dataclass(frozen=True)
class LoadBasis:
    flank: Flank
    shares: Floats  # knots up the profile, from 0 at the form line to 1 at the tip break
    layers: Floats  # knots along the face, mm

    @classmethod
    def of(cls, mesh: ToothMesh, side: int = DRIVE) -> "LoadBasis":
        corners = mesh.flanks[side][:, 0, :2]
        edges = mesh.tooth.blank.coordinates(mesh.nodes[[corners[0, 0], *corners[:, 1]]])[0]
        return cls(mesh.tooth.flank(side), (edges - edges[0]) / np.ptp(edges), mesh.layers)

    @property
    def size(self) -> int:
        return (len(self.shares) + 1) * (len(self.layers) + 1)

    def at_shares(self, share: Floats, face_coord: Floats) -> Floats:
        return _products(_splines(self.shares, share), _splines(self.layers, face_coord))

    def at(self, profile_coord: Floats, face_coord: Floats) -> Floats:
        """Every function's value at places on the flank, on a new last axis."""
        return self.at_shares(self._share(profile_coord, face_coord), face_coord)

    def smooth_at(self, profile_coord: Floats, face_coord: Floats) -> Floats:
        """The same for the smoother basis."""
        up = self._polynomials(self._share(profile_coord, face_coord))
        return _products(up, _splines(self.layers, face_coord))

    def smoothing(self) -> Floats:
        """(smooth functions, functions): the coefficients of a response in the smoother basis.

        The polynomial is fitted by least squares to the work that the response does under the
        splines that have no step.
        """
        places, weights = gauss(4)
        steps = np.diff(self.shares)[:, None]
        share = (self.shares[:-1, None] + steps * places).ravel()
        splines = _splines(self.shares, share)
        tests = splines[:, 1:-1].T * (steps * weights).ravel()
        works = tests @ self._polynomials(share)
        weighted = np.linalg.solve(tests @ splines[:, 1:-1], works).T
        fit = np.linalg.solve(weighted @ works, weighted @ tests @ splines)
        return np.kron(fit, np.eye(len(self.layers) + 1))

    def _share(self, profile_coord: Floats, face_coord: Floats) -> Floats:
        form = self.flank.form(face_coord)
        return (profile_coord - form) / (self.flank.edge - form)

    def _polynomials(self, share: Floats) -> Floats:
        """Of a degree that rises slowly with the cells up the flank, which must resolve it."""
        degree = 2 + (len(self.shares) - 1) // 5
        return np.asarray(legvander(2 * share - 1, degree), float).reshape(*share.shape, -1)

    def nodal_forces(self, mesh: ToothMesh) -> tuple[Ints, Floats, Floats]:
        """For each face of the flank, the 9 functions on it and their forces (faces, 24, 9).

        The forces are in N for a pressure of 1 MPa. The third array is the basis's mass matrix:
        the integrals of its products over the flank, in mm².
        """
        faces = mesh.flanks[self.flank.side]
        places, weights = gauss(3)
        values, gradients = quad_shape(grid(places, places))
        tangents = np.swapaxes(gradients, 1, 2) @ mesh.nodes[faces][:, :, None]
        areas = cross(tangents[..., 0, :], tangents[..., 1, :])
        areas *= np.outer(weights, weights).reshape(-1, 1)
        # The face's own normal, whichever way round it is numbered, must press into the tooth
        outward = self.flank.normal_to(tangents[..., 0, :], tangents[..., 1, :])
        sizes = np.linalg.norm(areas, axis=-1)
        up, along = grid(places, places).T
        share = self.shares[:-1, None, None] + np.diff(self.shares)[:, None, None] * up
        face_coord = self.layers[:-1, None] + np.diff(self.layers)[:, None] * along
        functions = self.at_shares(share, face_coord).reshape(-1, len(up), self.size)
        flat = functions.reshape(-1, self.size)
        mass = flat.T @ (flat * sizes.reshape(-1, 1))
        active = np.argsort(-functions.sum(axis=1), axis=-1)[:, :9]
        functions = np.take_along_axis(functions, active[:, None], axis=-1)
        pressing = (-outward * sizes[..., None]).reshape(-1, len(up), 3)
        forces = np.einsum("qa,fqi,fqp->faip", values, pressing, functions, optimize=True)
        return active, forces.reshape(-1, 24, 9), mass

    def half_space(self, modulus: float) -> Floats:
        """The half-space's compliance between generalised forces, M⁻¹·B·M⁻¹, in mm/N.

        B is the work of one function's pressure in another's displacement, and M the mass matrix.
        """
        steps = np.arange(_SUBDIVISIONS) / _SUBDIVISIONS
        shares, layers = (
            np.append(edges[:-1, None] + np.diff(edges)[:, None] * steps, edges[-1])
            for edges in (self.shares, self.layers)
        )
        share, face_coord = grid(midpoints(shares), midpoints(layers)).T
        rise, run = grid(np.diff(shares), np.diff(layers)).T
        form = self.flank.form(face_coord)
        depth = self.flank.edge - form
        place = form + share * depth, face_coord
        upward, lengthwise = tangents = self.flank.tangents(*place)
        centres = self.flank.points(*place)
        cells = Strips(centres, lengthwise * run[:, None], upward * (rise * depth)[:, None])
        response = compliance(cells, [(modulus, flank_edges(self.flank, place, tangents, centres))])
        functions = self.at_shares(share, face_coord)
        forces = functions * cells.areas[:, None]
        # The mass matrix of the same rule, so that its error cancels
        duals = np.linalg.solve(functions.T @ forces, forces.T)
        return duals @ response @ duals.T
