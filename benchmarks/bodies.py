"""The figures for bodies and shafts in docs/verification.md.

python benchmarks/bodies.py [closed-forms] [calculix] [planet] [rims] [slices] [speed]
"""

import math
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import given_load
import numpy as np
import planet
import slices

import fempipe
from fempipe.case.building import build
from fempipe.fem.meshing import resolution_for
from fempipe.fem.supports import held_gear
from fempipe.formulas.iso6336.part3_bending import rim_factor
from fempipe.report.plots.figures import LOADED, MUTED, PINION, WHEEL, Sheet, finish

SMALL = {"pair.module": 2, "load.torque": 20, "pinion.teeth": 18, "pinion.face_width": 12}
WEBBED = SMALL | {
    "pair.helix_angle": 20,
    "wheel": {"teeth": 30, "face_width": 12, "bore_diameter": 20},
    "wheel.body": {"rim_thickness": 3, "web_thickness": 3, "web_offset": 2, "hub_diameter": 28},
}
THIN_RING = SMALL | {
    "pair.type": "internal",
    "wheel": {"teeth": 40, "face_width": 8, "addendum": 0.6, "process": "wire-cut"},
    "wheel.body": {"rim_thickness": 3, "support": 4},
}
LONG = {
    "pinion.teeth": 20,
    "pinion.face_width": 110,
    "wheel.face_width": 110,
    "pinion.shaft.sections": [{"start": -160, "end": 110, "diameter": 48}],
    "pinion.shaft.bearings": [{"at": -95}, {"at": 95}],
    "pinion.shaft.torque_at": -160,
    "load.torque": 700,
}
RATED = {"load.speed": 1000, "material.treatment": "case-hardened"}  # for ISO's mesh stiffness


def small_case(keys: dict[str, Any]) -> fempipe.Case:
    return fempipe.load_case({}, keys)


def wind_up(case: fempipe.Case) -> tuple[float, float]:
    """The mean turn of the wheel's rim for 1 N·mm, and that of a disc:  (1/a² - 1/b²)/(4π·G·t)."""
    gear_pair = build(case)
    cut = gear_pair.wheel
    body = held_gear(cut, resolution_for(gear_pair, case.analysis.resolution))
    mesh, blank = body.tooth.mesh, cut.tooth.blank
    loads = body.tooth.basis.at(np.full(2, cut.nominal.radius), mesh.layers[[0, -1]] / 2).sum(
        axis=0
    )
    torque = loads @ body.tooth.inverse_mass @ body.tooth.resultants[:, 5]
    back = np.abs(blank.coordinates(mesh.nodes)[0] - blank.rim) < 1e-6
    moved = body.displacements(loads[None, None], range(1), body.teeth)[0][:, back]
    turn = np.cross(mesh.nodes[back], moved)[..., 2].mean() / blank.rim**2
    shear = cut.material.youngs_modulus / (2 + 2 * cut.material.poisson_ratio)
    disc = (mesh.body.seat**-2 - blank.rim**-2) / (
        4 * math.pi * shear * case.wheel.body.web_thickness
    )
    return float(turn / torque), disc


def overhang(result: fempipe.RunResult) -> tuple[float, float]:
    """An even shaft's deflection where its overhung spur pinion starts, and Timoshenko's; µm."""
    gear, load = result.case.pinion, result.stress.face_load
    (section,), (first, second) = gear.shaft.sections, (own.at for own in gear.shaft.bearings)
    modulus, ratio = gear.material.youngs_modulus, gear.material.poisson_ratio
    force = 2e3 * result.case.load.torque / result.geometry.pinion.base_diameter
    span, near = second - first, -gear.face_width / 2 - second
    arm = np.average(load.z, weights=load.line_load) - second
    area, inertia = math.pi * section.diameter**2 / 4, math.pi * section.diameter**4 / 64
    bending = (arm * span * near / 3 + near**2 * (3 * arm - near) / 6) / (modulus * inertia)
    shear = near * (1 + arm / span) * (7 + 6 * ratio) / (3 * modulus * area)
    shaft = result.shafts.pinion
    return np.interp(second + near, shaft.z, shaft.deflection_um), 1e3 * force * (bending + shear)


def closed_forms() -> None:
    web = {"rim_thickness": 14, "web_thickness": 8}
    ours, disc = wind_up(fempipe.load_case("webbed-wheel", {"wheel.body": web, "wheel.shaft": {}}))
    print(f"Wind-up of a web: {ours:.4e} rad/(N·mm), disc {disc:.4e}, {ours / disc - 1:+.2%}")
    ours, beam = overhang(fempipe.run("overhung-pinion", plots=False))
    print(f"Overhung shaft: {ours:.3f} µm, Timoshenko {beam:.3f}, {ours / beam - 1:+.2%}")


def against_calculix() -> None:
    """The wheel's export is coarse, since CalculiX would take many minutes on a normal one."""
    for name, keys, export in (("Webbed", WEBBED, "coarse"), ("Ring", THIN_RING, "normal")):
        with tempfile.TemporaryDirectory() as folder:
            ours, theirs, cells = given_load.compare(small_case(keys), Path(folder), export)
        for figure, value in vars(theirs).items():
            own = getattr(ours, figure)
            print(
                f"{name}, {cells} cells, {figure}: {own:.2f}, {value:.2f}, {own / value - 1:+.2%}"
            )


def planet_against_calculix() -> None:
    for name, close_fit in (("The model's bearing", False), ("A close fit", True)):
        with tempfile.TemporaryDirectory() as folder:
            ours, theirs = planet.compare(small_case(planet.SMALL), Path(folder), close_fit)
        for figure, value in vars(theirs).items():
            own = getattr(ours, figure)
            print(f"{name}, {figure}: {own:.2f}, {value:.2f}, {own / value - 1:+.2%}")


def rims() -> None:
    """Draws docs/images/rim-thickness.png. Stresses are over those of the deepest rim."""
    web = {"web_thickness": 6, "seat_diameter": 30}
    kinds = {
        "planet": ("thin-planet", {"support": "bearing"}, (7, 4, 3, 2.4, 1.8, 1.2)),
        "web": ("thin-planet", web, (7, 4, 3, 2.4, 1.8, 1.2)),
        "ring": ("ring", {"support": 6}, (7, 4.5, 3.5, 2.6, 1.8)),
    }
    found = {}
    for kind, (example, body, depths) in kinds.items():
        rows = []
        for depth in depths:
            keys = {"wheel.body": body, "wheel.rim_depth": depth, "analysis.resolution": "coarse"}
            result = fempipe.run(fempipe.load_case(example, keys | {"analysis.positions": 5}))
            own, gear = result.bodies.wheel, result.geometry.wheel
            height = abs(gear.tip_diameter - gear.root_diameter) / 2 / result.case.pair.module
            by_iso = rim_factor(depth, height, kind == "ring")
            rows.append(
                (depth, own.root_stress_max, result.stress.root_von_mises_max.wheel, by_iso)
            )
            print(kind, *(f"{value:.2f}" for value in rows[-1]), flush=True)
        found[kind] = np.array(rows).T

    def draw(axes: Any, kind: str, title: str, colour: str) -> None:
        depth, tension, mises, by_iso = found[kind]
        axes.plot(depth, tension / tension[0], "o-", color=colour, label="tension")
        axes.plot(depth, mises / mises[0], "s--", color=colour, mfc="none", label="von Mises")
        axes.plot(depth, by_iso, ":", color=MUTED, label="ISO's YB")
        finish(axes, title, "Root stress over that at 7 modules", across="Rim (modules)")

    charts = {
        "web": lambda axes: draw(axes, "web", "Rim on a web", PINION),
        "planet": lambda axes: draw(axes, "planet", "Planet on its bearing", WHEEL),
        "ring": lambda axes: draw(axes, "ring", "Ring on six bolts", LOADED),
    }
    picture = Sheet("Root stress as a free rim gets thinner", charts, 3).image
    picture.quantize(64).save(Path(__file__).parents[1] / "docs/images/rim-thickness.png")


def against_slices() -> None:
    for name, keys in (("Long", LONG), ("Overhung", {})):
        model = fempipe.Model(fempipe.load_case("overhung-pinion", keys | RATED))
        result = model.solve().result
        shafts, by_iso = result.shafts, 0.85 * result.rating.load_factors.dynamics.mesh_stiffness
        advice = {
            "pinion.modifications.helix_slope": shafts.helix_slope_um / 1e3,
            "pinion.modifications.lead_crowning": shafts.lead_crowning_um / 1e3,
        }
        corrected = model.solve(advice).result.stress
        rigid = {"pinion.shaft": {}, "misalignment.mesh": shafts.misalignment_um / 1e3}
        bore = {"pinion.bore_diameter": result.geometry.pinion.bore_diameter}
        mounted = model.solve(rigid | bore).result.stress
        own = corrected.mesh_stiffness_n_per_um.mean / result.case.pinion.face_width
        print(
            f"{name}: KHβ {result.stress.face_load_factor:.3f}; slices "
            f"{slices.face_load_factor(result, by_iso):.3f} at ISO's c = {by_iso:.1f}, and "
            f"{slices.face_load_factor(result, own):.3f} at c = {own:.1f}; misalignment "
            f"{shafts.misalignment_um:.1f} µm; with a slope of {shafts.helix_slope_um:.1f} and a "
            f"crowning of {shafts.lead_crowning_um:.1f} µm, {corrected.face_load_factor:.3f}; "
            f"on rigid shafts with that misalignment, {mounted.face_load_factor:.3f}"
        )


def speed() -> None:
    """Processor time of a solve, the lesser of two."""
    solid = {"wheel.body": {}, "wheel.shaft": {}, "pinion.shaft": {}, "pinion.bore_diameter": 62}
    seconds = []
    for keys in (solid, {}) * 2:
        start = time.process_time()
        fempipe.run(fempipe.load_case("webbed-wheel", keys))
        seconds.append(time.process_time() - start)
    plain, webbed = min(seconds[::2]), min(seconds[1::2])
    print(f"Solid {plain:.1f} s, webbed on two shafts {webbed:.1f} s: {webbed / plain:.2f} times")


PARTS = {
    "closed-forms": closed_forms,
    "calculix": against_calculix,
    "planet": planet_against_calculix,
    "rims": rims,
    "slices": against_slices,
    "speed": speed,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
