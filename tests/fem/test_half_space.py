import math

import numpy as np
import pytest
from hertz import point_contact
from scipy.special import ellipe, ellipk

from fempipe import AnalysisError
from fempipe.contact import complementarity
from fempipe.contact.complementarity import Equations
from fempipe.contact.subsurface import stress_below
from fempipe.fem.elastic.elasticity import von_mises
from fempipe.fem.half_space import Edges, Strips, compliance, mean_inverse_distance


def balance(matrix, separations, arms, torque, guess):
    equations = Equations(matrix, arms[1] * separations, np.transpose(arms), torque)
    return complementarity.balance(equations, guess)


def test_a_parallelogram_against_quadrature():
    along, across = np.array([[2.0, 0.3, 0]]), np.array([[0.5, 0.8, 0]])
    strip = Strips(np.zeros((1, 3)), along, across)
    even = (np.arange(1200) + 0.5) / 1200 - 0.5
    samples = even[:, None, None] * along + even[:, None] * across
    for point in ([0.0, 0.0, 0.0], [0.9, -0.7, 0.0], [-4.0, 1.0, 0.0]):
        summed = (1 / np.linalg.norm(samples - point, axis=-1)).mean()
        found = mean_inverse_distance(np.array([[point]]), strip).item()
        assert found == pytest.approx(summed, rel=1e-3)


def test_hertz_formulas_against_the_sphere_and_the_elliptic_integrals():
    _, major, minor = point_contact(100, (0.1, 0.1), 1e5)
    assert (major, minor) == pytest.approx([(3 * 100 * 10 / 4e5) ** (1 / 3)] * 2)
    _, major, minor = point_contact(100, (0.001, 0.1), 1e5)
    k, e = ellipk(1 - (minor / major) ** 2), ellipe(1 - (minor / major) ** 2)
    assert ((major / minor) ** 2 * e - k) / (k - e) == pytest.approx(100)


def pressed(curvatures, force, skew=0.0, strips=31, cells=15):
    """A paraboloid on a half-space of unit modulus, in cells that may be parallelograms."""
    _, major, minor = point_contact(force, curvatures, 1.0)
    step = 2.3 * major / strips
    x = step * (np.arange(strips) - strips // 2)[:, None]
    across = np.tile([2.4 * minor * skew, 2.4 * minor, 0], (strips, 1))
    laid = Strips(x * [1, 0, 0], np.tile([step, 0, 0], (strips, 1)), across, cells)
    gaps = (laid.points[..., :2] ** 2 @ curvatures / 2).ravel()
    no_edges = Edges(np.zeros((0, strips, 3)), np.zeros((0, strips, 3)), np.zeros((0, strips)))
    ones = np.ones(len(gaps))
    found = balance(compliance(laid, [(1.0, no_edges)]), gaps, (ones, ones), force, ones > 0)
    return found, found.forces * cells / laid.areas[0]


@pytest.mark.parametrize(("curvatures", "skew"), [((1, 1), 0), ((0.002, 1), 0), ((0.2, 1), 0.6)])
def test_cells_give_hertz_pressure(curvatures, skew):
    found, pressure = pressed(curvatures, 1e-4, skew)
    assert pressure.max() == pytest.approx(point_contact(1e-4, curvatures, 1.0)[0], rel=0.01)
    assert found.forces.min() == 0
    assert found.clearances.min() >= -1e-12
    assert found.forces @ found.clearances == 0


def test_a_contact_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(complementarity, "_ITERATIONS", 1)
    with pytest.raises(AnalysisError, match="did not converge"):
        pressed((1, 1), 1e-4)


def test_stress_under_a_hertz_line():
    edges = np.linspace(-1, 1, 401)
    x, y = np.array([[-1e4], [1e4]]), np.array([edges[:-1], edges[1:]])
    depths = np.linspace(0.3, 1.2, 91)
    stress = stress_below(x + 0 * y, y, np.sqrt(1 - y.mean(axis=0) ** 2), depths, 0.3)
    root = np.sqrt(1 + depths**2)
    across, down = 2 * depths - (1 + 2 * depths**2) / root, -1 / root
    diagonal = np.array([0.3 * (across + down), across, down]).T
    assert stress == pytest.approx(diagonal[..., None] * np.eye(3), abs=5e-4)
    assert von_mises(stress).max() == pytest.approx(0.5575, abs=1e-3)


def test_stress_beside_a_small_load_is_boussinesqs():
    x, y, z, ratio = 0.7, 0.4, 0.9, 0.25
    half = np.array([[-5e-4], [5e-4]])
    stress = stress_below(x + half, y + half, np.array([1e6]), np.array([z]), ratio)[0]
    r, distance = math.hypot(x, y), math.hypot(x, y, z)
    soft = (1 - 2 * ratio) / (distance * (distance + z))
    hoop = (1 - 2 * ratio) * z / distance**3 - soft
    meridian = -3 * z * np.outer([r, z], [r, z]) / distance**5 + np.diag([soft, 0])
    expected = np.sort([hoop, *np.linalg.eigvalsh(meridian)]) / (2 * math.pi)
    assert np.linalg.eigvalsh(stress) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_a_near_guess_and_a_poor_one_give_the_same_forces(seed):
    """A near guess is corrected on the factors that it began with."""
    random, places = np.random.default_rng(seed), np.linspace(-1, 1, 300)
    matrix = 1 / (np.abs(places[:, None] - places) + 3e-3) * random.uniform(0.99, 1.01, (300, 300))
    arms = random.uniform(1, 1.1, (2, 300))
    poor = balance(matrix, 50 * places**2, arms, 1.0, np.abs(places) < 0.01)
    assert 120 < np.count_nonzero(poor.forces) < 280
    near = balance(matrix, 50 * places**2, arms, 1.0, np.roll(poor.forces > 0, 5))
    assert near.forces == pytest.approx(poor.forces, abs=1e-12)
    clearances = matrix @ near.forces + arms[1] * (50 * places**2 - near.turns[1])
    assert clearances.min() > -1e-7 and abs(clearances @ near.forces) < 1e-9
    assert near.forces @ arms[0] == pytest.approx(1.0)


def test_cells_that_overlap_are_solved_but_a_compliance_that_is_far_from_positive_is_not():
    def two_cells(coupling):
        """The second overlaps while it is free, and pulls once it touches."""
        compliance, arms = np.array([[1, coupling], [coupling, 1]]), (np.ones(2), np.ones(2))
        separations = np.array([0.0, 1.5 * (1 - coupling)])
        return balance(compliance, separations, arms, 1.0, np.array([True, False]))

    # Two cells in one place carry the load on the one that stands out, and sink as one cell does
    found = two_cells(1.001)
    assert found.forces == pytest.approx([0, 1])
    assert found.turns[1] == pytest.approx(1, rel=2e-3)
    with pytest.raises(AnalysisError, match="did not converge"):
        two_cells(1.1)
