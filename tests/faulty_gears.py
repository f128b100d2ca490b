"""Seeded pairs with one fault of their geometry, and the advice on it as a user reads it."""

import copy
import re

import numpy as np
from combined_rules import advised

import fempipe
from fempipe.case import to_table
from fempipe.case.building.layout import lay_out, nominal_gears
from fempipe.case.overrides import holder_of

TYPES = ("parallel", "internal", "rack", "crossed", "face")


def advice_in(message):
    """The keys and values after "What works" or "set"."""
    return advised(re.split(r"What works:|\bset ", message, maxsplit=1)[1])


def edited(table, changes):
    """As in a text editor: a key that contradicts another of the case is then refused."""
    table = copy.deepcopy(table)
    for key, value in changes.items():
        holder, name = holder_of(table, key)
        holder[name] = value
    return table


def table_of(case):
    return to_table(fempipe.load_case(case))


def sound_pair(kind, random):
    module, teeth = float(random.choice([0.8, 2, 3, 8])), int(random.integers(20, 32))
    helix = round(random.choice([0, random.uniform(8, 15 if kind == "face" else 25)]), 1)
    pair = {"type": kind, "module": module, "helix_angle": float(helix)}
    pinion = {"teeth": teeth, "face_width": 10 * module, "shift": round(random.uniform(0, 0.2), 2)}
    wheel = {"teeth": int(teeth * random.uniform(2.5, 4)), "face_width": 10 * module}
    if kind == "internal":
        wheel["addendum"] = 0.8
    elif kind == "crossed":
        pair["helix_angle"], wheel["helix_angle"] = 15.0, 35.0
    elif kind == "face":
        wheel = {"teeth": 5 * teeth, "addendum": 0.85}
    load = {"torque": round(0.3 * teeth * module**3, 2), "speed": 900, "life": 1000}
    material = {"name": "18CrNiMo7-6"}
    return {"pair": pair, "pinion": pinion, "wheel": wheel, "load": load, "material": material}


def as_drawn(table, random):
    """The same pair, with some of its dimensions given as a drawing gives them."""
    case = fempipe.load_case(table)
    kind, module, gears = case.pair.type, case.pair.module, nominal_gears(case)
    drawn = {}
    if kind != "face" and random.random() < 0.5:
        drawn["pair.centre_distance"] = round(lay_out(case, gears).case.pair.centre_distance, 4)
    for name, gear in zip(["pinion", "wheel"][: 1 + (kind not in ("rack", "face"))], gears):  # noqa: B905
        keys = table[name]
        if random.random() < 0.5:
            height = (gear.shift + keys.pop("addendum", 1.0)) * module
            keys["tip_diameter"] = round(2 * abs(gear.radius + height), 4)
        if gear.teeth > 0 and "dedendum" not in keys and random.random() < 0.2:
            keys.setdefault("tool", {})["addendum"] = 1.35 if "tool" in keys else 1.25
        thinned, way = gear.thickened(-0.01 * module), random.integers(5)
        if way == 0:
            keys["thickness_allowance"] = -0.01 * module
        elif way == 1 and gear.teeth > 0:
            count = gear.teeth // 9 + 1
            keys |= {"span": round(thinned.span(count), 4), "span_teeth": count}
        elif way == 2:
            pin = 1.7 * module
            keys |= {"over_pins": round(thinned.over_pins(pin), 4), "pin_diameter": pin}
    return edited(table, drawn)


def _loose(table, random, least, most):
    case = fempipe.load_case(table)
    free = fempipe.load_case(
        table | {"pair": {k: v for k, v in table["pair"].items() if k != "centre_distance"}}
    )
    tight = lay_out(free, nominal_gears(free)).case.pair.centre_distance
    more = (
        random.uniform(least, most) * case.pair.module * (-1 if case.pair.type == "internal" else 1)
    )
    return edited(table, {"pair.centre_distance": round(tight + more, 3)})


def faulty_pair(fault, kind, seed):
    """It is likely to draw the warning of that code, or a refusal of that name."""
    random = np.random.default_rng([seed, TYPES.index(kind)])
    table = sound_pair(kind, random)
    module, ring = table["pair"]["module"], kind == "internal"

    def between(low, high):
        return round(random.uniform(low, high), 3)

    before = {
        "undercut": {"pinion.teeth": int(between(9, 14)), "pinion.shift": 0.0},
        "thin_tip": {"pinion.teeth": 14, "pinion.shift": between(0.75, 0.85)},
        "small_clearance": {
            "pinion.dedendum": table["wheel"].get("addendum", 1) + between(0.01, 0.04),
            "pinion.tool_tip_radius": 0.03,
        },
        "low_contact_ratio": {
            "pinion.addendum": between(0.4, 0.5),
            "wheel.addendum": between(0.45, 0.55),
        },
        "fillet_interference": {
            "pinion.tool_tip_radius": between(0.41, 0.47),
            "wheel.addendum": 1.0,
        },
        "trimming_interference": {
            "pinion.teeth": 48,
            "wheel.teeth": int(between(57, 60)),
            "wheel.process": "moulded",
            "wheel.addendum": 1.0,
            "pinion.shift": 0.0,
        },
        "no_backlash": {
            "misalignment.centre_distance": between(0.05, 0.1) * module * (1 if ring else -1)
        },
        "grinding_notch": {
            "pinion.tool": {
                "grinding_stock": 0.04 * module,
                "protuberance": random.choice([0, 0.03, 0.05]) * module,
                "grinding_depth": between(0.9, 1.2),
            }
        },
        "pointed": {"pinion.teeth": 12, "pinion.shift": between(0.95, 1.2)},
        "interference": {random.choice(["pinion.addendum", "wheel.addendum"]): between(1.22, 1.4)},
        "no_contact": {"pinion.addendum": between(0.1, 0.2), "wheel.addendum": between(0.1, 0.2)},
        "pointed_tool": {"pinion.dedendum": between(1.7, 2), "pair.pressure_angle": 25},
    }
    table = as_drawn(edited(table, before.get(fault, {})), random)
    if fault == "large_backlash":
        return _loose(table, random, 0.12, 0.4)
    if fault == "suspect_thickness":
        thickness = {"thickness_allowance", "span", "over_pins"} & set(table["pinion"])
        key = thickness.pop() if thickness else "thickness_allowance"
        slip = between(0.2, 0.3) * max(module, 1.5) * (3 if key == "over_pins" else 1)
        return edited(table, {f"pinion.{key}": table["pinion"].get(key, 0) - slip})
    return table
