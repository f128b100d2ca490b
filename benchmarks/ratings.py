"""The ISO 6336 ratings and the losses against published figures.

Run `python benchmarks/ratings.py [CHECK]...`. The figures are from public transcriptions of
ISO/TR 6336-30, and from KISSsoft's reports on the NREL 5 MW reference gearbox.
"""

import math
import sys
from collections.abc import Iterator
from functools import reduce

from verification import Row

import fempipe


def both(**keys: object) -> dict[str, object]:
    """Overrides for pinion and wheel alike. Write `a__b` for the key `a.b`."""
    return {
        f"{gear}.{key.replace('__', '.')}": value
        for gear in ("pinion", "wheel")
        for key, value in keys.items()
    }


EXAMPLE_1 = {
    "material.treatment": "case-hardened",
    "lubrication.viscosity": 320,
    "load.speed": 360,
    "load.life": 50000,
    "rating.flank_modification_factor": 1,
} | both(accuracy_grade=5, flank_roughness="6 um", modifications__tip_relief="70 um")
EXAMPLE_1 |= both(modifications__tip_relief_length=8)  # not published, and not used by the formulas

NREL = {
    "material.treatment": "case-hardened",
    "material.root_limit": 430,
    "lubrication.viscosity": 220,
    "lubrication.temperature": 80,
    "load.life": 175200,
    "rating.edition": "2006",
    "rating.application_factor": 1.25,
    "rating.face_load_factor": 1.15,
} | both(accuracy_grade=6, flank_roughness="4.8 um", root_roughness="20 um", tool_tip_radius=0.38)

# The sun's speed is that against the carrier
NREL_STAGE_1 = NREL | {
    "load.speed": 35.663,
    "rating.mesh_load_factor": 1.1,
    "pinion.fatigue.meshes": 3,
    "wheel.fatigue.both_flanks": True,
}

STAGE_3 = {
    "pair": {"module": 14, "helix_angle": 10, "centre_distance": 861},
    "pinion": {"teeth": 24, "face_width": 360, "shift": 0.48, "tip_diameter": 380.747},
    "wheel": {"teeth": 95, "face_width": 360, "shift": 0.6691, "tip_diameter": 1395.376},
    "material": {"youngs_modulus": 206000, "poisson_ratio": 0.3},
    "load": {"torque": 40953, "speed": 1165.9},
}
# The report's wheel has a web of a quarter of its face, under a rim of five modules
NREL_STAGE_3 = NREL | {
    "pinion.bore_diameter": 179.1,
    "wheel.body.rim_thickness": 70.466,
    "wheel.body.web_thickness": 90,
    "wheel.bore_diameter": 400,  # not published, and not used by the formulas
}

# Where each figure stands in `rating`, with * for the gear
PLACES = {
    "c′": "load_factors.dynamics.single_stiffness",
    "cγα": "load_factors.dynamics.mesh_stiffness",
    "reduced mass": "load_factors.dynamics.reduced_mass",
    "N": "load_factors.dynamics.resonance_ratio",
    "Kv": "load_factors.dynamic.value",
    "KHβ": "load_factors.flank_face.value",
    "KFβ": "load_factors.root_face.value",
    "KHα": "load_factors.flank_transverse.value",
    "cycles": "strength.*.cycles.value",
    "ZNT": "strength.*.flank.life.value",
    "ZL": "strength.*.flank.lubricant.value",
    "Zv": "strength.*.flank.speed.value",
    "ZR": "strength.*.flank.roughness.value",
    "YNT": "strength.*.root.life.value",
    "YδrelT": "strength.*.root.notch.value",
    "YRrelT": "strength.*.root.roughness.value",
    "YX": "strength.*.root.size.value",
    "YM": "strength.*.root.mean_stress.value",
    "σF0": "root_stress_nominal.*",
    "σH": "flank_stress.*",
    "σF": "root_stress.*",
    "σHG": "flank_limit_stress.*",
    "σFG": "root_limit_stress.*",
    "SH": "flank_safety.*",
    "SF": "root_safety.*",
}

Published = dict[str, float | tuple[float, float]]  # a pair is of pinion and wheel


def rows(title: str, case: fempipe.Case, published: Published) -> Iterator[Row]:
    rating = fempipe.check(case).rating
    for symbol, figures in published.items():
        paired = isinstance(figures, tuple)
        for gear, figure in zip(
            ("pinion", "wheel"), figures if paired else [figures], strict=False
        ):
            ours = reduce(getattr, PLACES[symbol].replace("*", gear).split("."), rating)
            yield Row(f"{title}, {f'{gear} ' * paired}{symbol}", figure, ours)


def example_1() -> Iterator[Row]:
    published: Published = {
        **{"c′": 12.37, "cγα": 17.46, "Kv": 1.003, "KHβ": 1.16, "KFβ": 1.128, "KHα": 1.0},
        **{"ZNT": (0.910, 0.962), "ZL": 1.04739, "Zv": 0.96911, "ZR": 0.96599, "σH": 1301.35},
        **{"σHG": (1338.48, 1414.53), "SH": (1.02853, 1.08696), "σF": (395, 382)},
    }
    return rows("ISO/TR 6336-30 example 1", fempipe.load_case("iso-6336-30", EXAMPLE_1), published)


def example_8() -> Iterator[Row]:
    case = fempipe.load_case("iso-6336-30-8")
    return rows("ISO/TR 6336-30 example 8", case, {"σF0": (291.74, 316.86)})


def computed_roots() -> Iterator[Row]:
    """The solved root stresses of example 8 against its σF0. They need not agree."""
    found = fempipe.run("iso-6336-30-8").stress.root_stress_max
    yield Row("ISO/TR 6336-30 example 8, pinion's computed root stress", 291.74, found.pinion)
    yield Row("ISO/TR 6336-30 example 8, wheel's computed root stress", 316.86, found.wheel)


def nrel_stage_1() -> Iterator[Row]:
    published: Published = {
        **{"cycles": (1124.7e6, 419.0e6), "Kv": 1.01, "KFβ": 1.12, "KHα": 1.0},
        **{"σF": (175.90, 168.90), "YδrelT": (1.003, 1.005), "YRrelT": 0.957, "YX": 0.8},
        **{"YNT": (0.888, 0.906), "YM": (1.0, 0.7), "σFG": (586.11, 419.35), "SF": (3.33, 2.48)},
        **{"σH": (996.13, 1002.73), "ZL": 1.020, "Zv": 0.961, "ZR": 1.024},
        **{"ZNT": (0.909, 0.937), "σHG": (1368.61, 1410.69), "SH": (1.37, 1.41)},
    }
    return rows("NREL 5 MW stage 1", fempipe.load_case("nrel-5mw", NREL_STAGE_1), published)


def nrel_stage_3() -> Iterator[Row]:
    published: Published = {
        **{"c′": 13.832, "cγα": 18.632, "reduced mass": 0.36503, "N": 0.410},
        **{"cycles": (12256e6, 3096e6), "Kv": 1.092, "KFβ": 1.136, "KHα": 1.069},
        **{"σF": (195.64, 211.85), "YδrelT": (1.001, 1.005), "YRrelT": 0.957, "YX": 0.91},
        **{"YNT": (0.850, 0.870), "σFG": (637.15, 654.72), "SF": (3.26, 3.09)},
        **{"σH": 739.61, "ZL": 1.020, "Zv": 1.022, "ZR": 1.007},
        **{"ZNT": (0.850, 0.881), "σHG": (1338.30, 1387.31), "SH": (1.81, 1.88)},
    }
    return rows("NREL 5 MW stage 3", fempipe.load_case(STAGE_3, NREL_STAGE_3), published)


def flash_row(resolution: str) -> Row:
    """FZG type C with one pair in contact, 2° of the pinion before the pitch point.

    The closed form is Blok's for a Hertzian line contact, as ISO/TS 6336-20 writes it:
    2.52·μ·(X_M/50)·w^¾·√(n/60)·|√ρ1 − √(ρ2/u)|/ρ^¼, with X_M = 50 for steel.
    """
    keys = {"load.speed": 2170, "lubrication.friction": 0.05, "analysis.resolution": resolution}
    base_radius, angle = (
        36 * math.cos(math.radians(20)),
        math.acos(90 * math.cos(math.radians(20)) / 91.5),
    )
    rho_1 = base_radius * (math.tan(angle) - math.radians(2))
    rho_2 = 91.5 * math.sin(angle) - rho_1
    speeds = abs(math.sqrt(rho_1) - math.sqrt(rho_2 / 1.5)) * math.sqrt(2170 / 60)
    load = (200e3 / base_radius / 14) ** 0.75 * (1 / rho_1 + 1 / rho_2) ** 0.25
    ours = fempipe.run(fempipe.load_case("fzg-c", keys), at=[-2]).sliding.flash_temperature_max
    return Row("FZG type C, Blok's flash temperature, K", 2.52 * 0.05 * load * speeds, ours)


def losses() -> Iterator[Row]:
    """The rigid loss factor is GEARpie's, with the load shared evenly between the pairs."""
    for torque in (200, 20, 2):
        result = fempipe.run(fempipe.load_case("fzg-c", {"load.torque": torque}))
        yield Row(f"FZG type C at {torque} N·m, HV", 0.1946, result.sliding.loss_factor)
    yield flash_row("normal")
    stage = fempipe.run(fempipe.load_case(STAGE_3, NREL_STAGE_3)).sliding
    yield Row("NREL 5 MW stage 3, HV by Ohlendorf", 0.106, stage.loss_factor)
    # With an even load on the contact lines, by the report's ε1, ε2 and β_b
    even = math.pi * (1 / 24 + 1 / 95) / math.cos(math.radians(9.391))
    even *= (0.852**2 + 0.611**2) / (0.852 + 0.611)
    yield Row("NREL 5 MW stage 3, HV under an even line load", even, stage.loss_factor)
    yield Row("NREL 5 MW stage 3, friction", 0.030, stage.friction)
    yield Row("NREL 5 MW stage 3, loss, kW", 15.635, stage.power_loss_kw)
    yield Row("NREL 5 MW stage 3, specific sliding", -0.765, stage.specific_sliding.pinion)


PUBLISHED = {
    "example-1": example_1,
    "example-8": example_8,
    "nrel-stage-1": nrel_stage_1,
    "nrel-stage-3": nrel_stage_3,
}
CHECKS = PUBLISHED | {"computed-roots": computed_roots, "losses": losses}

if __name__ == "__main__":
    for check in sys.argv[1:] or CHECKS:
        for row in CHECKS[check]():
            numbers = f"{row.reference:.5g} | {row.ours:.5g} | {100 * row.difference:+z.1f} %"
            print(f"| {row.quantity} | {numbers} | `{check}` |", flush=True)
