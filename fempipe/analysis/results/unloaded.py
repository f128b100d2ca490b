"""From a contact analysis to its summary and its path."""

import math
from dataclasses import dataclass

from ...geometry import GearPair
from ...geometry.tca import ContactAnalysis
from ...geometry.tca.unloaded import arcsec_per_radian
from ..per_gear import PerGear
from .document import TcaSummary


@dataclass(frozen=True)
class PathRow:
    """A row of path.csv: the first point of contact of one pair, on the driving flanks."""

    pinion_angle_deg: float
    lag_arcsec: float
    pinion_z_mm: float
    pinion_radius_mm: float
    wheel_z_mm: float
    wheel_radius_mm: float
    major_semi_axis_mm: float
    minor_semi_axis_mm: float
    edge_contact: bool


def tca_summary(gear_pair: GearPair, analysis: ContactAnalysis) -> TcaSummary:
    crossed = gear_pair.operating.crossing != 0
    return TcaSummary(
        transmission_error_arcsec=analysis.transmission_error_arcsec,
        edge_contact=analysis.edge_contact,
        mid_cycle=analysis.mid_cycle,
        saw_tooth_arcsec=analysis.saw_tooth_arcsec,
        line_of_action_shift=PerGear(*gear_pair.operating.line_shift) if crossed else None,
        transmission_error_um=analysis.transmission_error_um,
    )


def path_rows(gear_pair: GearPair, analysis: ContactAnalysis) -> list[PathRow]:
    path = analysis.path
    _, radius, z = gear_pair.wheel.tooth.blank.cartesian(
        path.wheel_profile_coord, path.wheel_face_coord, 0.0
    ).T
    z = path.wheel_face_coord if gear_pair.wheel.tooth.blank.is_cylindrical else z
    return [
        PathRow(
            pinion_angle_deg=math.degrees(path.angle[i]),
            lag_arcsec=float(path.separation[i] * arcsec_per_radian(gear_pair)),
            pinion_z_mm=float(path.face_coord[i]),
            pinion_radius_mm=float(path.profile_coord[i]),
            wheel_z_mm=float(z[i]),
            wheel_radius_mm=float(radius[i]) - gear_pair.wheel.tooth.blank.datum,
            major_semi_axis_mm=float(major),
            minor_semi_axis_mm=float(minor),
            edge_contact=bool(path.on_edge[i]),
        )
        for i, (major, minor) in enumerate(analysis.ellipses.semi_axes)
    ]
