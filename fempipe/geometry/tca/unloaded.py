"""The unloaded meshing cycle (González Pérez 2003, sections 2.9 and 4.7)."""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import CaseError
from ...numerics import Floats
from .. import GearPair
from .gaps import contact_line_across_face
from .nearest import ContactPoint, Ellipses, ellipses, nearest, separation_tolerance

ARCSEC = 180 * 3600 / math.pi

_STEPS = 16  # to an angular pitch; the transfer point and the least error are then refined


@dataclass(frozen=True)
class MidCycle:
    """The contact midway between a pair's two transfer points."""

    pinion_angle_deg: float
    z: float  # mm
    diameter: float  # on the pinion, mm
    ellipse_semi_axes: tuple[float, float]  # major and minor, mm
    contact: str  # "point", "line" or "edge"


@dataclass(frozen=True)
class ContactAnalysis:
    """The transmission error and the path of contact without load."""

    transmission_error_arcsec: float  # peak to peak; see arcsec_per_radian
    transmission_error_um: float  # the same, along the line of action
    saw_tooth_arcsec: float | None  # see _saw_tooth
    edge_contact: bool
    mid_cycle: MidCycle
    pair: ContactPoint  # pair 0 alone, over all the angles at which it faces its mate
    path: ContactPoint  # pair 0 from one transfer point to the next
    ellipses: Ellipses  # along the path


def arcsec_per_radian(gear_pair: GearPair) -> float:
    """From a separation to the angle in results: the wheel's, or with a rack the pinion's."""
    return ARCSEC if gear_pair.kind.wheel_turns else ARCSEC / abs(gear_pair.mounting.ratio)


def analyse(gear_pair: GearPair) -> ContactAnalysis:
    """Follow the contact of rigid teeth through one cycle.

    The transmission error at a pinion angle is the least separation of any tooth pair. Raises
    CaseError if the teeth lose contact.
    """
    pitch = gear_pair.angular_pitch
    pair = nearest(gear_pair, _facing_angles(gear_pair))
    transfer_point = _transfer_point(gear_pair, pair)
    path = nearest(gear_pair, transfer_point + pitch * np.linspace(0, 1, 2 * _STEPS + 1))
    if not np.isfinite(path.separation).all():
        raise CaseError(
            "the teeth lose contact within a cycle: widen the faces or lengthen the addenda"
        )
    lowest = int(np.clip(path.separation.argmin(), 1, 2 * _STEPS - 1))
    close = nearest(gear_pair, np.linspace(path.angle[lowest - 1], path.angle[lowest + 1], 17))
    # Where the pair's separation has more than one hollow, a neighbour may lead within the cycle
    neighbours = [np.interp(path.angle + k * pitch, pair.angle, pair.separation) for k in (-1, 1)]
    overtaken = path.separation > np.minimum(*neighbours) + separation_tolerance(gear_pair)
    overtaken[[0, -1]] = False
    error = path.separation[~overtaken].max() - min(path.separation.min(), close.separation.min())
    error = float(error) if error > separation_tolerance(gear_pair) else 0.0
    path_ellipses = ellipses(gear_pair, path)
    major, minor = path_ellipses.semi_axes[_STEPS]
    kind = "line" if path.on_line[_STEPS] else "edge" if path.on_edge[_STEPS] else "point"
    return ContactAnalysis(
        transmission_error_arcsec=error * arcsec_per_radian(gear_pair),
        transmission_error_um=1e3 * error * gear_pair.mounting.base_radii[1],
        saw_tooth_arcsec=_saw_tooth(gear_pair, pair),
        edge_contact=bool(path.on_edge.any()),
        mid_cycle=MidCycle(
            pinion_angle_deg=math.degrees(path.angle[_STEPS]),
            z=float(path.face_coord[_STEPS]),
            diameter=2 * float(path.profile_coord[_STEPS]),
            ellipse_semi_axes=(float(major), float(minor)),
            contact=kind,
        ),
        pair=pair,
        path=path,
        ellipses=path_ellipses,
    )


def _saw_tooth(gear_pair: GearPair, pair: ContactPoint) -> float | None:
    """How much the separation changes in a pitch, if it is linear where the flanks are tangent.

    That is the error by the tangency equations alone, where the wheel jumps at each transfer point
    (Example 4.7.1). Real teeth go on touching along an edge, which makes the error smaller.
    """
    tangent = np.isfinite(pair.separation) & ~pair.on_edge
    if tangent.sum() < _STEPS / 2:
        return None
    cycles, separation = pair.angle[tangent] / gear_pair.angular_pitch, pair.separation[tangent]
    line = np.polyfit(cycles, separation, 1)
    scatter = np.abs(separation - np.polyval(line, cycles)).max()
    if scatter > 0.02 * abs(line[0]) + separation_tolerance(gear_pair):
        return None
    if abs(line[0]) > separation_tolerance(gear_pair):
        return float(abs(line[0]) * arcsec_per_radian(gear_pair))
    return 0.0


def _facing_angles(gear_pair: GearPair) -> Floats:
    """Whole steps of pinion angle, over all the range in which pair 0 is near to touching."""
    pitch, blank = gear_pair.angular_pitch, gear_pair.pinion.tooth.blank
    reach = min(math.pi / 2 / pitch, 6.0) + abs(blank.twist) * blank.half_width / pitch
    quarters = np.arange(-math.ceil(4 * reach), math.ceil(4 * reach) + 1)
    lines = contact_line_across_face(gear_pair, quarters * pitch / 4, stations=17)
    separation = lines.separation.min(axis=-1)
    if not np.isfinite(separation).any():
        raise CaseError("the flanks never face each other: check the mounting")
    margin = 0.05 * gear_pair.module / gear_pair.mounting.base_radii[1]
    near = quarters[separation < separation.min() + margin]
    spare = max(1, math.ceil((6 - (near[-1] - near[0])) / 2))
    steps = np.arange((near[0] - spare) * _STEPS // 4, (near[-1] + spare) * _STEPS // 4 + 1)
    return steps * pitch / _STEPS


def _transfer_point(gear_pair: GearPair, pair: ContactPoint) -> float:
    """The angle at which pair 0 takes over from the pair ahead of it.

    Conjugate pairs share the contact for a while; the transfer point is then its middle.
    """
    tolerance = separation_tolerance(gear_pair)

    def behind(separation: Floats, ahead: Floats) -> Floats:
        return np.nan_to_num(separation, posinf=1.0) - np.nan_to_num(ahead, posinf=1.0)

    lead = behind(pair.separation[:-_STEPS], pair.separation[_STEPS:])
    # The transfer point comes within one pitch before the least separation
    level = np.flatnonzero(pair.separation <= pair.separation.min() + tolerance)
    first, last = max(level[0] - _STEPS - 1, 0), min(level[-1] + 1, len(lead) - 1)
    waiting = first + np.flatnonzero(lead[first : last + 1] > tolerance)
    start = waiting[-1] if len(waiting) else first
    leading = start + 1 + np.flatnonzero(lead[start + 1 :] < -tolerance)
    end = leading[0] if len(leading) else len(lead) - 1
    if end > start + 2:
        return float(pair.angle[start] + pair.angle[end]) / 2
    low, high = pair.angle[start], pair.angle[end]
    for _ in range(2):
        angles = np.linspace(low, high, 13)
        both = nearest(
            gear_pair, np.concatenate([angles, angles + gear_pair.angular_pitch])
        ).separation
        lead = behind(both[:13], both[13:])
        after = int(np.clip(np.argmax(lead < 0) if lead[-1] < 0 else 12, 1, 12))
        low, high = angles[after - 1], angles[after]
    return float(np.interp(0.0, [lead[after], lead[after - 1]], [high, low]))
