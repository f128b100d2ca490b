"""From a solution to the figures and the warnings of its bodies and shafts."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...case.building import BuiltPair
from ...errors import Notice
from ...fem.shafts.deflection import Shafts
from ...formulas.strength import invariants
from ...geometry.gears.body import BEARING, BORE
from ...numerics import Floats, cross, midpoints
from ...system import SolvedCycle
from ...system.correction import body_gaps, correction, misalignment
from ...system.revolution import revolution
from .bodies import Bodies, BodySummary, ShaftsSummary, ShaftSummary
from .document import Peak, StressSummary
from .shaft_advice import misalignment_notices

# The twist of a pinion alone raises K_Hβ by about this times (b/d)²: it is 8·c/(3π·G), for a mesh
# stiffness c of a quarter of the shear modulus G
_TWIST_FACTOR = 2 / (3 * math.pi)
_LONG_PINION = 1.1  # b/d
# A held rim's fillets are compressed about 1.2 times as much as they are stretched. Only a
# planet's tension falls as soon as that ratio rises
_COMPRESSED, _COMPRESSED_PLANET = 1.7, 1.3
_LARGE_SHIFT = 0.2  # modules


def with_revolutions(solution: SolvedCycle, stress: StressSummary) -> StressSummary:
    """With the root stresses of a whole revolution, where a rim bends."""
    for gear, cut in enumerate(solution.model.gear_pair.gears):
        if not (revolved := revolution(solution, gear)):
            continue
        principal, mises = invariants(revolved.tensors)
        larger = max(float(mises.max()), getattr(stress.root_von_mises_max, cut.name))
        stress = replace(
            stress, root_von_mises_max=replace(stress.root_von_mises_max, **{cut.name: larger})
        )
        highest = float(principal.max())
        if highest > (1 + 1e-9) * getattr(stress.root_stress_max, cut.name):
            sample, point = divmod(int(principal.argmax()), principal[0].size)
            place = solution.model.bodies[gear].tooth.recovery_points.place(point)
            diameter = cut.tooth.blank.stated_diameter(*place)
            peak = Peak(math.degrees(revolved.positions[sample].angle), place[1], diameter)
            stress = replace(
                stress,
                root_stress_max=replace(stress.root_stress_max, **{cut.name: highest}),
                peaks=replace(stress.peaks, **{f"root_stress_{cut.name}": peak}),
            )
    return stress


def bodies_summary(solution: SolvedCycle) -> Bodies | None:
    """None unless a rim bends."""
    pinion, wheel = (_body_summary(solution, gear) for gear in (0, 1))
    return Bodies(pinion, wheel) if pinion or wheel else None


def _body_summary(solution: SolvedCycle, gear: int) -> BodySummary | None:
    if not (revolved := revolution(solution, gear)):
        return None
    blank = solution.model.gear_pair.gears[gear].tooth.blank
    highest = invariants(revolved.tensors)[0].max(axis=(1, 2, 3, 4))
    near = max(position.root_stress(gear) for position in solution.positions)
    angle = math.degrees(revolved.angles[highest.argmax()]) * math.cos(blank.cone)
    face_coord = blank.half_width * midpoints(np.linspace(-1, 1, 21))
    return BodySummary(
        von_mises_max=revolved.body_stress,
        diameter=blank.stated_diameter(*revolved.body_place),
        z=revolved.body_place[1],
        root_stress_max=max(float(highest.max()), near),
        root_stress_min=-float(invariants(-revolved.tensors)[0].max()),
        root_stress_angle_deg=angle,
        misalignment_um=1e3 * misalignment(face_coord, body_gaps(solution.model, gear, face_coord)),
    )


def shafts_summary(solution: SolvedCycle) -> ShaftsSummary | None:
    if not (shafts := solution.model.shafts):
        return None
    gaps, (slope, crowning) = shafts.gap(shafts.z), correction(solution.model)
    pinion, wheel = (
        _shaft_summary(shafts, gear) if gear in shafts.gears else None for gear in (0, 1)
    )
    return ShaftsSummary(
        misalignment_um=1e3 * misalignment(shafts.z, gaps),
        z=tuple(shafts.z.tolist()),
        gap_um=_thousandths(gaps - shafts.mean_gap),
        mean_gap_um=1e3 * shafts.mean_gap,
        helix_slope_um=1e3 * slope,
        lead_crowning_um=1e3 * crowning,
        pinion=pinion,
        wheel=wheel,
    )


def _shaft_summary(shafts: Shafts, gear: int) -> ShaftSummary:
    shaft = shafts.gears[gear]
    beam, on_rings = shaft.beam, shafts.on_rings(gear)
    moved = shaft.flexibility @ on_rings + shaft.other_deflection
    reactions = shaft.stiffness @ moved - shaft.other_forces
    reactions[beam.dofs(shaft.rings)] -= on_rings
    nodes, along = moved.reshape(-1, 6)[:: int(beam.sign)], shafts.frames[gear].force * [1, 1, 0]
    return ShaftSummary(
        z=tuple((beam.sign * beam.z[:: int(beam.sign)]).tolist()),
        deflection_um=_thousandths(nodes[:, :3] @ along),
        deflection_across_um=_thousandths(nodes[:, :3] @ cross(np.array([0, 0, beam.sign]), along)),
        twist_mrad=_thousandths(-nodes[:, 5]),
        deflection_max_um=1e3 * float(np.hypot(*nodes.T[:2]).max()),
        bearing_loads=tuple(beam.bearing_loads(reactions).tolist()),
    )


def _thousandths(values: Floats) -> tuple[float, ...]:
    return tuple((1e3 * values).tolist())


def shaft_notices(
    gear_pair: BuiltPair, shafts: ShaftsSummary | None, stress: StressSummary
) -> Iterator[Notice]:
    slender = gear_pair.faces.width / (2 * gear_pair.pinion.nominal.radius)
    takes_shaft = gear_pair.kind.takes_shafts and gear_pair.pinion.body.support == BORE
    if takes_shaft and slender > _LONG_PINION and not (shafts and shafts.pinion):
        yield Notice(
            "long_pinion",
            f"The pinion is {slender:.2g} times as long as its diameter, and is solved on a rigid "
            "shaft. Unless the helix is corrected for it, its twist alone would load one end about "
            f"{100 * _TWIST_FACTOR * slender**2:.0f} % more; describe the shaft in [pinion.shaft].",
        )
    if not shafts:
        return
    yield from misalignment_notices(gear_pair, shafts, stress)
    for name, shaft in (("pinion", shafts.pinion), ("wheel", shafts.wheel)):
        if shaft and shaft.deflection_max_um > 1e3 * _LARGE_SHIFT * gear_pair.module:
            yield Notice(
                "large_deflection",
                f"The {name}'s shaft moves by up to {shaft.deflection_max_um / 1e3:.3g} mm, which "
                f"this linear model does not follow well. Check {name}.shaft.sections, and the "
                f"units of {name}.shaft.bearings: a bare radial_stiffness is in N/mm.",
            )


def body_notices(gear_pair: BuiltPair, bodies: Bodies | None) -> Iterator[Notice]:
    for name, body in vars(bodies or Bodies()).items():
        is_planet = getattr(gear_pair, name).body.support == BEARING
        limit = _COMPRESSED_PLANET if is_planet else _COMPRESSED
        if body and -body.root_stress_min > limit * body.root_stress_max:
            yield Notice(
                "rim_bending",
                f"The {name}'s rim bends, and its fillets see {body.root_stress_min:.0f} to "
                f"{body.root_stress_max:.0f} MPa. The root stress is the tension alone, and may be "
                "lower than on a thicker rim that is safer: compare the fatigue safety instead.",
            )
