"""Seeded, realistic cases that combine the features: `random_case(seed)`.

A case starts as a plain pair of one type. Each function in FEATURES may then add its keys.
A new feature of fempipe joins by adding its function there. Seeds from
FIRST_FLAWED on also go through FLAWS, so that the earlier seeds keep their cases.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

Table = dict[str, Any]

TYPES = ("parallel", "internal", "parallel", "rack", "parallel", "crossed", "face")
PARALLEL_AXES = ("parallel", "internal", "rack")
FIRST_FLAWED = 1000  # From this seed on, the teeth differ too
GEARS = ("pinion", "wheel")


@dataclass
class Draft:
    """A case under construction, with the dimensions that its features need. mm and N·m."""

    case: Table
    random: np.random.Generator
    torque: float = 0.0

    @property
    def type(self) -> str:
        return str(self.case["pair"]["type"])

    @property
    def module(self) -> float:
        return float(self.case["pair"]["module"])

    def chance(self, share: float) -> bool:
        return bool(self.random.random() < share)

    def between(self, low: float, high: float) -> float:
        """With three digits, as an engineer would type it."""
        return float(f"{self.random.uniform(low, high):.3g}")

    def modules(self, low: float, high: float) -> float:
        return self.between(low * self.module, high * self.module)

    def pick(self, options: Sequence[Any]) -> Any:
        return options[self.random.integers(len(options))]

    def is_external(self, gear: str) -> bool:
        return gear == "pinion" or self.type in ("parallel", "crossed")

    def is_ring(self, gear: str) -> bool:
        return gear == "wheel" and self.type == "internal"

    def root_diameter(self, gear: str) -> float:
        """Near enough to place a bore or a rim."""
        keys = self.case[gear]
        helix = math.radians(keys.get("helix_angle", self.case["pair"]["helix_angle"]))
        depth = 2 * self.module * (keys.get("dedendum", 1.25) - keys.get("shift", 0.0))
        reference = self.module * keys["teeth"] / math.cos(helix)
        return float(reference + depth if self.is_ring(gear) else reference - depth)


def random_case(seed: int) -> Table:
    """A case as `fempipe.load_case` takes it, at the resolution `coarse`."""
    draft = _plain_pair(np.random.default_rng(seed), TYPES[seed % len(TYPES)])
    for feature in (*FEATURES, *(FLAWS if seed >= FIRST_FLAWED else ())):
        feature(draft)
    analysis = {"resolution": "coarse", "positions": 7}
    return {"name": f"Combined case {seed}", **draft.case, "analysis": analysis}


def _plain_pair(random: np.random.Generator, kind: str) -> Draft:
    draft = Draft({"pair": {"type": kind}}, random)
    pair, teeth = draft.case["pair"], int(random.integers(19, 36))
    pair["module"] = draft.pick([1.5, 2.0, 2.5, 3.0, 4.0, 6.0, 8.0])
    pair["pressure_angle"] = draft.pick([20.0, 20.0, 22.5, 25.0])
    pair["helix_angle"] = draft.pick([0.0, draft.between(8, 30), draft.between(8, 30)])
    pair["hand"] = draft.pick(["right", "left"])
    width = draft.modules(7, 14)
    pinion = {"teeth": teeth, "face_width": width, "shift": draft.between(0, 0.35)}
    wheel: Table = {"face_width": round(width * draft.pick([1, 0.92]), 2)}
    # The tangential force, for root stresses of about 100 to 350 MPa
    force = draft.between(35, 100) * draft.module * width
    if kind == "parallel":
        wheel |= {"teeth": int(teeth * draft.between(1.1, 4)), "shift": draft.between(-0.2, 0.2)}
    elif kind == "internal":
        wheel |= {"teeth": int(teeth * draft.between(2.5, 4)), "addendum": draft.between(0.75, 0.9)}
    elif kind == "crossed":
        pair["helix_angle"] = draft.between(25, 55)
        wheel |= {"teeth": int(teeth * draft.between(1, 3)), "helix_angle": draft.between(20, 45)}
        force = draft.between(10, 50) * draft.module**2
    elif kind == "face":
        pair["helix_angle"] = min(pair["helix_angle"], 15.0)
        wheel = {"teeth": int(teeth * draft.between(4, 6)), "addendum": draft.between(0.85, 1)}
        pinion["face_width"], force = round(1.3 * width, 2), force / 2
    radius = teeth * draft.module / 2 / math.cos(math.radians(pair["helix_angle"]))
    draft.case |= {"pinion": pinion, "wheel": wheel}
    draft.torque = float(f"{force * radius / 1e3:.4g}")
    return draft


def tooth_forms(draft: Draft) -> None:
    pair = draft.case["pair"]
    pair["backlash"] = draft.modules(0.03, 0.05)
    if draft.type in PARALLEL_AXES and pair["pressure_angle"] == 25 and draft.chance(0.4):
        pair["coast_pressure_angle"] = 20.0


def offsets(draft: Draft) -> None:
    if draft.type in PARALLEL_AXES and draft.chance(0.25):
        gear = draft.case[draft.pick(GEARS)]
        gear["offset"] = draft.between(-0.25 * gear["face_width"], 0.25 * gear["face_width"])


def tools(draft: Draft) -> None:
    """Protuberance and grinding, or crowning by the tool."""
    for name in filter(draft.is_external, GEARS):
        gear = draft.case[name]
        if draft.case["pair"]["pressure_angle"] == 20 and draft.chance(0.25):
            stock = draft.modules(0.02, 0.035)
            protuberance = round(stock * draft.pick([0, 1, 1.3, 1.3]), 4)
            gear["dedendum"] = 1.35
            gear["tool"] = {"grinding_stock": stock, "protuberance": protuberance}
        elif name == "pinion" and draft.chance(0.15):
            method = draft.pick(["disk", "hob-plunge", "hob-roll"])
            gear["lead_crowning"] = {"method": method, "depth": draft.modules(0.001, 0.004)}
            gear["profile_crowning"] = {"depth": draft.modules(0.002, 0.006)}


def flanks(draft: Draft) -> None:
    for name in GEARS[:1] if draft.type == "face" else GEARS:
        if draft.chance(0.75):
            draft.case[name]["modifications"] = _modifications(draft, name)
            if draft.chance(0.3):
                tip_break = draft.pick(["tip_chamfer", "tip_rounding"])
                draft.case[name]["modifications"][tip_break] = draft.modules(0.04, 0.08)
        if draft.chance(0.15):
            draft.case[name]["coast_modifications"] = _modifications(draft, name)


def _modifications(draft: Draft, gear: str) -> Table:
    keys = {
        "tip_relief": draft.modules(0.002, 0.008),
        "tip_relief_length": draft.modules(0.6, 1.3),
        "tip_relief_shape": draft.pick(["linear", "parabolic", "parabolic"]),
    }
    if draft.chance(0.5):
        keys["lead_crowning"] = draft.modules(0.0005, 0.003)
    if draft.chance(0.2):
        keys["helix_slope"] = draft.modules(-0.002, 0.002)
    if draft.chance(0.15):
        width = draft.case[gear]["face_width"]
        keys["end_relief"] = draft.modules(0.001, 0.003)
        keys["end_relief_length"] = draft.between(0.1 * width, 0.2 * width)
    if draft.chance(0.15):
        key = draft.pick(["profile_crowning", "profile_slope", "twist"])
        keys[key] = draft.modules(0.0005, 0.002)
    return keys


def bodies(draft: Draft) -> None:
    """Real bores, webs, planets on bearings, and bolted rings."""
    for name in GEARS:
        gear = draft.case[name]
        if draft.is_ring(name) and draft.chance(0.5):
            bolts = int(draft.random.integers(4, 20))
            gear["body"] = {"rim_thickness": draft.modules(3, 6), "support": bolts}
        if not draft.is_external(name):
            continue
        root, form = draft.root_diameter(name), draft.pick(["solid", "bore", "bore", "web", "rim"])
        if form == "bore":
            gear["bore_diameter"] = draft.between(0.35 * root, 0.6 * root)
        elif form == "web" and gear["teeth"] > 45:
            width = gear["face_width"]
            gear["bore_diameter"] = draft.between(0.25 * root, 0.35 * root)
            gear["body"] = {
                "rim_thickness": draft.modules(2.5, 4.5),
                "web_thickness": draft.between(0.25 * width, 0.5 * width),
                "web_offset": draft.pick([0.0, draft.between(-0.2 * width, 0.2 * width)]),
                "hub_diameter": draft.between(0.45 * root, 0.55 * root),
            }
        elif form == "rim" and draft.type in PARALLEL_AXES:
            # The rim of a large planet must be thicker, or its own bending would break it
            rim = max(draft.modules(2.5, 4), round(0.1 * root, 1))
            gear["body"] = {"rim_thickness": rim, "support": "bearing"}


def shafts(draft: Draft) -> None:
    """Between bearings or overhung, with elastic bearings and the forces of another gear."""
    for name in filter(draft.is_external, GEARS if draft.type in ("parallel", "internal") else ()):
        gear = draft.case[name]
        if "support" in gear.get("body", {}) or not draft.chance(0.35):
            continue
        width, root = gear["face_width"], draft.root_diameter(name)
        # A wheel's shaft must pass the pinion's bearings
        diameter = gear.get("bore_diameter") or draft.between(0.45 * root, 0.65 * root)
        near, far = draft.between(0.8 * width, 1.3 * width), draft.between(1.5 * width, 3 * width)
        places = [-round(near + far, 2), -near] if draft.chance(0.25) else [-near, far]
        bearings: list[Table] = [{"at": place} for place in places]
        for bearing in bearings if draft.chance(0.6) else ():
            bearing["radial_stiffness"] = draft.between(1.2e4 * diameter, 2.5e4 * diameter)
        ends = round(places[0] - width, 2), round(max(places[1], width / 2) + width, 2)
        gear["shaft"] = {
            "sections": [{"start": ends[0], "end": ends[1], "diameter": diameter}],
            "bearings": bearings,
            "torque_at": draft.pick(ends),
        }
        if draft.chance(0.3):
            force = 2e3 * draft.torque / draft.root_diameter("pinion")
            load = {"at": gear["shaft"]["torque_at"], "angle": draft.between(0, 360)}
            load["radial"] = draft.between(0.1 * force, 0.4 * force)
            gear["shaft"]["loads"] = [load | draft.pick([{}, {"at_torque": draft.torque}])]


def misalignments(draft: Draft) -> None:
    """Each error opens a gap of up to about 3 µm for each millimetre of module."""
    gap = 0.003 * draft.module
    angle = math.degrees(gap / draft.case["pinion"]["face_width"])
    largest = {"centre_distance": 3 * gap, "crossing_angle": angle, "intersecting_angle": angle}
    if draft.type in PARALLEL_AXES:
        largest["mesh"] = gap
    else:
        largest["shaft_angle"] = angle
    if draft.type == "face":
        largest["axial"] = 3 * gap
    elif draft.type != "internal":
        largest["lead_angle"] = angle
    draft.case["misalignment"] = {
        key: draft.between(-most, most) for key, most in largest.items() if draft.chance(0.35)
    }


def materials(draft: Draft) -> None:
    draft.case["material"] = {"name": draft.pick(["18CrNiMo7-6", "20MnCr5", "31CrMoV9", "42CrMo4"])}
    if draft.chance(0.15):
        draft.case["wheel"]["material"] = {"name": draft.pick(["34CrNiMo6", "gg-26", "tin-bronze"])}
    if draft.chance(0.1):
        draft.case["rating"] = {"method": "textbook"}


def loads(draft: Draft) -> None:
    """One torque on either flank, or a duty cycle with both."""
    speed, hours = draft.between(100, 3000), draft.pick([100.0, 2000.0, 20000.0])
    load: Table = {"driver": draft.pick(["pinion", "pinion", "wheel"])}
    if draft.chance(0.2):
        second = round(draft.torque * draft.between(0.3, 0.8) * draft.pick([1, -1, -1]), 3)
        load["duty"] = [
            {"torque": draft.torque, "speed": speed, "hours": hours / 50},
            {"torque": second, "speed": 2 * speed, "hours": hours},
        ]
    else:
        flank = draft.pick(["drive", "drive", "coast"])
        load |= {"torque": draft.torque, "speed": speed, "life": hours, "flank": flank}
    draft.case["load"] = load


def errors(draft: Draft) -> None:
    """A grade alone, a draw within it, a few teeth that stand out, and eccentricity."""
    for name in GEARS:
        gear, form = draft.case[name], draft.pick(["none", "grade", "seed", "list"])
        keys: Table = {}
        if form in ("grade", "seed"):
            gear["accuracy_grade"] = draft.pick([4, 5, 6])
        if form == "seed":
            keys["seed"] = int(draft.random.integers(100))
        if form == "list":
            keys["pitch"] = [draft.modules(-0.002, 0.002) for _ in range(3)]
        if draft.chance(0.3) and (name, draft.type) != ("wheel", "rack"):
            keys["eccentricity"] = draft.modules(0.001, 0.005)
            keys["eccentricity_angle"] = draft.between(0, 360)
        gear["errors"] = keys


def damage(draft: Draft) -> None:
    """Cracks and spalls over all or a part of the face, and missing teeth."""
    for name in GEARS:
        gear, kind = (
            draft.case[name],
            draft.pick(["", "", "crack", "crack", "spall", "missing-tooth"]),
        )
        entry: Table = {"kind": kind, "tooth": int(draft.random.integers(3))}
        if kind == "crack":
            entry |= {"depth": draft.modules(0.05, 0.6), "angle": draft.between(-20, 20)}
        if kind == "spall":
            entry["length"] = draft.modules(0.1, 0.5)
        if kind in ("crack", "spall") and "face_width" in gear and draft.chance(0.5):
            entry["z"] = [draft.between(0.1, 0.4) * gear["face_width"] * end for end in (-1, 1)]
        # With a tooth missing on each gear, two gaps would meet and the contact would be lost
        if kind and not (kind == "missing-tooth" and "damage" in draft.case["pinion"]):
            gear["damage"] = [entry]


FLAWS: tuple[Callable[[Draft], None], ...] = (errors, damage)
FEATURES: tuple[Callable[[Draft], None], ...] = (
    tooth_forms,
    offsets,
    tools,
    flanks,
    bodies,
    shafts,
    misalignments,
    materials,
    loads,
)
