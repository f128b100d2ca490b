"""Face gears of ratios 3 to 15 under load, each from the shortest case that a user can write.

python benchmarks/face_gears.py [--defaults] [PINION/WHEEL/ANGLE ...]

The grid is solved at coarse resolution and five positions, in about four minutes. `--defaults`
leaves both keys out. The exit status is 1 if a pair is refused, does not solve or fails a check.
"""

import argparse
import math
import sys
from dataclasses import dataclass
from itertools import product

import numpy as np

import fempipe
from fempipe.case.building import build
from fempipe.commands.solving import solve_pair
from fempipe.contact.flank_pressure import EDGE_ZONE
from fempipe.elastic import contact_modulus
from fempipe.formulas.hertz import line_contact
from fempipe.numerics import midpoints
from fempipe.system import SolvedCycle

MODULE = 3.0
PINION_WIDTH = 12 * MODULE
# The tangential force for each mm of module and of common face: root stresses of 80 to 320 MPa
UNIT_LOAD = 50.0
PINIONS, RATIOS, ANGLES = (17, 20, 25, 32, 40), (3, 3.4, 4, 4.9, 6.3, 8.5, 11.4, 15), (20, 25)
GRID = [(z, round(z * ratio), angle) for angle, z, ratio in product(ANGLES, PINIONS, RATIOS)]
QUICK = {"analysis.resolution": "coarse", "analysis.positions": 5}

TORQUE_TOLERANCE = 0.005  # a loaded tip presses slightly off the line of action
HERTZ_TOLERANCE = 0.03  # at coarse resolution, with seven cells across the contact


@dataclass(frozen=True)
class Figures:
    length: float  # of the wheel's teeth, in modules
    shaper: int  # teeth
    pinion_root: float  # MPa
    wheel_root: float
    flank_pressure: float
    deflection: float  # the mean, in µm
    torque_error: float  # the largest departure of the torques from the tooth ratio, as a fraction
    hertz_error: float  # NaN where an edge is too near
    warnings: str


def face_pair(pinion: int, wheel: int, angle: float) -> fempipe.Case:
    case = fempipe.load_case(
        {
            "pair": {"type": "face", "module": MODULE, "pressure_angle": angle},
            "pinion": {"teeth": pinion, "face_width": PINION_WIDTH},
            "wheel": {"teeth": wheel},
        }
    )
    radii = fempipe.check(case).geometry.wheel
    force = UNIT_LOAD * MODULE * min(radii.outer_radius - radii.inner_radius, PINION_WIDTH)
    return fempipe.load_case(case, {"load.torque": force * pinion * MODULE / 2e3})


def hertz_error(solution: SolvedCycle) -> float:
    """Of the pressure at the pitch point, against Hertz's for the line load that is found there.

    The flanks' relative curvature at that point is (1 + cos²α/u²)/(r·sin α), for the ratio u and
    the pinion's reference radius r. It is a rack's, raised because the line of contact is oblique.
    """
    gear_pair = solution.model.gear_pair
    case, radii = gear_pair.case, gear_pair.geometry.wheel
    angle, ratio = math.radians(case.pair.pressure_angle), case.wheel.teeth / case.pinion.teeth
    radius = case.pinion.teeth * MODULE / 2
    curvature = (1 + (math.cos(angle) / ratio) ** 2) / (radius * math.sin(angle))
    position = min(solution.positions, key=lambda own: abs(own.angle))
    contact = next(own for own in position.contacts if own.pair == 0)
    pitch_point = (radii.reference_diameter - radii.inner_radius - radii.outer_radius) / 2
    if pitch_point - contact.face[0] < EDGE_ZONE * MODULE:
        return math.nan
    line_load, found = (
        np.interp(pitch_point, midpoints(contact.edges), values)
        for values in (contact.line_load, contact.peak_pressures)
    )
    modulus = contact_modulus(*(gear.material for gear in gear_pair.gears))
    return float(found / line_contact(line_load, curvature, modulus)[0] - 1)


def figures(case: fempipe.Case) -> Figures:
    result, solution = solve_pair(build(case))
    stress, wheel, rows = result.stress, result.geometry.wheel, result.cycle
    ideal = case.load.torque * case.wheel.teeth / case.pinion.teeth
    return Figures(
        length=(wheel.outer_radius - wheel.inner_radius) / MODULE,
        shaper=result.case.wheel.shaper.teeth,
        pinion_root=stress.root_stress_max.pinion,
        wheel_root=stress.root_stress_max.wheel,
        flank_pressure=stress.flank_pressure_max,
        deflection=stress.transmission_error_um.mean,
        torque_error=max((row.wheel_torque_nm / ideal - 1 for row in rows), key=abs),
        hertz_error=hertz_error(solution),
        warnings=", ".join(own.code for own in result.warnings),
    )


def is_believable(found: Figures) -> bool:
    off_hertz = abs(found.hertz_error) > HERTZ_TOLERANCE
    return abs(found.torque_error) < TORQUE_TOLERANCE and not off_hertz


def row(name: str, found: Figures) -> str:
    stresses = (found.pinion_root, found.wheel_root, found.flank_pressure)
    cells = [name, f"{found.length:.1f}", str(found.shaper), *(f"{own:.0f}" for own in stresses)]
    cells += [f"{found.deflection:.1f}", f"{found.torque_error:+.2%}"]
    cells += ["" if math.isnan(found.hertz_error) else f"{found.hertz_error:+.1%}", found.warnings]
    return "| " + " | ".join(cells) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--defaults", action="store_true")
    parser.add_argument("pairs", nargs="*", metavar="PINION/WHEEL/ANGLE")
    options = parser.parse_args()
    pairs = [tuple(map(int, own.split("/"))) for own in options.pairs] or GRID
    print(
        "| Pair | Length, modules | Shaper | Pinion's root | Wheel's root | Flank pressure "
        "| Deflection, µm | Torque ratio | Against Hertz | Warnings |"
    )
    failed = []
    for pair in pairs:
        name = "/".join(map(str, pair))
        try:
            found = figures(fempipe.load_case(face_pair(*pair), {} if options.defaults else QUICK))
        except (fempipe.CaseError, fempipe.AnalysisError) as error:
            print(f"| {name} | {error} |", flush=True)
            failed.append(name)
            continue
        print(row(name, found), flush=True)
        failed += [name] * (not is_believable(found))
    print(f"{len(pairs) - len(failed)} of {len(pairs)} pairs solve and pass the checks", *failed)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
