"""REXS models for the tests, and their text in XML and JSON.

A model is its components, {id: (type, attributes)}, its relations, [(type, {role: id})], and
perhaps its load cases, [{id: attributes}]. An attribute is a value, or a value and its unit.
"""

import json
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

import fempipe
from fempipe.case.building import build
from fempipe.geometry.gears.gear import removed

FAULTS = Path(__file__).parent / "rexs"


def gear(teeth, helix=0.0, **more):
    keys = {"normal_module": (2, "mm"), "face_width": (20, "mm")}
    return (
        keys | {"number_of_teeth": teeth, "helix_angle_reference_diameter": (helix, "deg")} | more
    )


def two_stages(**changes):
    """20/40 helical with a tool and modifications, then 18/54 without."""
    components = {
        1: ("shaft", {"rotational_speed": (1500, "1 / min")}),
        2: ("shaft", {}),
        3: ("shaft", {}),
        4: ("external_load", {"torque_around_u_axis": (50, "N m")}),
        5: ("external_load", {"transmits_torque": True}),
        11: ("cylindrical_gear", gear(20, -15, tip_diameter=(46.0, "mm"))),
        12: ("cylindrical_gear", gear(40, 15, tip_diameter=(1, "mm"))),
        13: ("cylindrical_gear", gear(18)),
        14: ("cylindrical_gear", gear(54)),
        21: ("cylindrical_stage", {"center_distance": (62.5, "mm")}),
        22: ("cylindrical_stage", {}),
        31: (
            "cylindrical_gear_flank",
            {"normal_pressure_angle": (22, "°"), "addendum_modification_coefficient": 0.2},
        ),
        41: (
            "rack_shaped_tool",
            {
                "addendum_coefficient_reference_profile": 1.3,
                "tip_corner_radius_reference_profile": (0.6, "mm"),
            },
        ),
        42: (
            "tip_relief",
            {
                "tip_relief_depth": (0.012, "mm"),
                "tip_relief_datum_length": (2, "mm"),
                "shape_of_relief": "circular",
            },
        ),
        43: ("helix_crowning", {"helix_crowning_amount_datum_face": (8, "mum")}),
        44: ("profile_twist", {"profile_twist": (0.01, "mm")}),
        51: (
            "material",
            {"elastic_modulus": (210000, "N / mm^2"), "tensile_strength": (1100, "MPa")},
        ),
    } | {int(key[1:]): value for key, value in changes.items()}
    relations = [
        *(
            ("assembly", {"assembly": a, "part": p})
            for a, p in ((1, 4), (3, 5), (1, 11), (2, 12), (2, 13), (3, 14))
        ),
        ("stage", {"stage": 21, "gear_1": 11, "gear_2": 12}),
        ("stage", {"stage": 22, "gear_1": 14, "gear_2": 13}),
        ("flank", {"gear": 11, "left": 31, "right": 31}),
        ("manufacturing_step", {"workpiece": 31, "tool": 41}),
        *(
            ("reference", {"origin": o, "referenced": r})
            for o, r in ((31, 42), (31, 43), (31, 44), (11, 51))
        ),
    ]
    return components, relations


def planetary(loaded, turning):
    """Sun 21, four planets of 24, ring 69. Shafts: 1 the sun's, 2 the ring's, 3 the carrier's."""
    components = {n: ("shaft", {}) for n in (1, 2, 3)} | {
        turning: ("shaft", {"rotational_speed": (900, "1 / min")}),
        4: ("external_load", {"torque_around_u_axis": (84, "N m")}),
        5: ("external_load", {}),
        6: ("planetary_stage", {}),
        11: ("cylindrical_gear", gear(21)),
        12: ("ring_gear", gear(69)),
    }
    pairs = [(1, 11), (2, 12), (turning, 4), (loaded, 5)]
    relations = [("planet_carrier_shaft", {"planetary_stage": 6, "shaft": 3})]
    relations += [("central_shaft", {"planetary_stage": 6, "shaft": n}) for n in (1, 2)]
    for shaft in range(100, 140, 10):
        planet, inner, outer = shaft + 1, shaft + 2, shaft + 3
        components |= {shaft: ("shaft", {}), planet: ("cylindrical_gear", gear(24))}
        components |= dict.fromkeys((inner, outer), ("cylindrical_stage", {}))
        pairs += [(shaft, planet), (6, inner), (6, outer)]
        relations += [
            ("planet_shaft", {"planetary_stage": 6, "shaft": shaft}),
            ("stage", {"stage": inner, "gear_1": 11, "gear_2": planet}),
            ("stage", {"stage": outer, "gear_1": 12, "gear_2": planet}),
        ]
    return components, relations + [("assembly", {"assembly": a, "part": p}) for a, p in pairs]


def with_units(attributes):
    return [(name, *(v if isinstance(v, tuple) else (v, "none"))) for name, v in attributes.items()]


def xml_value(value):
    if not isinstance(value, list):
        return str(value).lower() if isinstance(value, bool) else str(value)

    def cells(row):
        return "".join(f"<c>{xml_value(cell)}</c>" for cell in row)

    if isinstance(value[0], list):
        return "<matrix>" + "".join(f"<r>{cells(row)}</r>" for row in value) + "</matrix>"
    return f"<array>{cells(value)}</array>"


def as_xml(model, name="Stufe ü", version="1.6"):
    components, relations, *cases = model

    def attributes(own):
        return "".join(
            f'<attribute id="{a}" unit="{u}">{xml_value(v)}</attribute>'
            for a, v, u in with_units(own)
        )

    parts = [
        f'<component id="{n}" type="{kind}" name={quoteattr(name)}>{attributes(own)}</component>'
        for n, (kind, own) in components.items()
    ]
    links = [
        f'<relation type="{kind}">'
        + "".join(f'<ref role="{r}" id="{n}"/>' for r, n in refs.items())
        + "</relation>"
        for kind, refs in relations
    ]
    spectrum = [
        "<load_case>"
        + "".join(f'<component id="{n}">{attributes(own)}</component>' for n, own in case.items())
        + "</load_case>"
        for case in (cases[0] if cases else ())
    ]
    lines = [f'<model version="{version}"><relations>', *links, "</relations><components>", *parts]
    lines += ["</components>", *["<load_spectrum>", *spectrum, "</load_spectrum>"] * bool(spectrum)]
    return "\n".join([*lines, "</model>"])


def json_type(value):
    if isinstance(value, list):
        is_matrix = isinstance(value[0], list)
        return json_type(value[0][0]) + "_matrix" if is_matrix else json_type(value[0]) + "_array"
    return {bool: "boolean", int: "integer", str: "enum"}.get(type(value), "floating_point")


def as_json(model, name="Stufe ü", version="1.6"):
    components, relations, *cases = model

    def attributes(own):
        return [{"id": a, "unit": u, json_type(v): v} for a, v, u in with_units(own)]

    document = {
        "version": version,
        "components": [
            {"id": n, "type": kind, "name": name, "attributes": attributes(own)}
            for n, (kind, own) in components.items()
        ],
        "relations": [
            {"type": kind, "refs": [{"role": r, "id": n} for r, n in refs.items()]}
            for kind, refs in relations
        ],
        "load_spectrum": {
            "load_cases": [
                {"components": [{"id": n, "attributes": attributes(a)} for n, a in case.items()]}
                for case in (cases[0] if cases else ())
            ]
        },
    }
    return json.dumps({"model": document}, ensure_ascii=False)


class Builder:
    """Adds components one by one, and gives each its id."""

    def __init__(self):
        self.components, self.relations, self.load_cases = {}, [], []
        self.unit, self.casing = self.add("gear_unit"), self.add("gear_casing")

    @property
    def model(self):
        return self.components, self.relations, self.load_cases

    def add(self, kind, on=None, **attributes):
        number = len(self.components) + 1
        self.components[number] = (kind, attributes)
        if on:
            self.relate("assembly", assembly=on, part=number)
        return number

    def set(self, number, **attributes):
        self.components[number][1].update(attributes)

    def relate(self, kind, **roles):
        self.relations.append((kind, roles))

    def join(self, kind, inner, outer, **attributes):
        joint = self.add(kind, **attributes)
        self.relate("side", assembly=joint, inner_part=inner, outer_part=outer)

    def shaft(self, speed=None, **attributes):
        speeds = {} if speed is None else {"rotational_speed": (speed, "1 / min")}
        return self.add("shaft", self.unit, **speeds, **attributes)

    def load(self, shaft, torque=None, **attributes):
        torques = {} if torque is None else {"torque_around_u_axis": (torque, "N m")}
        return self.add("external_load", shaft, transmits_torque=True, **torques, **attributes)

    def gear(self, shaft, teeth, kind="cylindrical_gear", **attributes):
        return self.add(kind, shaft, **gear(teeth, **attributes))

    def mesh(self, first, second, kind="cylindrical_stage", on=None, **attributes):
        stage = self.add(kind, on, **attributes)
        self.relate("stage", stage=stage, gear_1=first, gear_2=second)
        return stage

    def flanks(self, owner, **attributes):
        left, right = (self.add("cylindrical_gear_flank", **attributes) for _ in range(2))
        self.relate("flank", gear=owner, left=left, right=right)
        return left, right

    def attach(self, origins, kind, **attributes):
        part = self.add(kind, **attributes)
        for origin in origins:
            self.relate("reference", origin=origin, referenced=part)
        return part

    def imported(self, folder, **options):
        path = folder / "built.rexs"
        path.write_text(as_xml(self.model), encoding="utf-8")
        return fempipe.import_rexs(path, **options)


def torques(result):
    return [mesh.case.load.torque for mesh in result.meshes]


def removed_um(case, name, rolls, z=0.0):
    """What a spur gear's generated drive flank lacks from its involute, at these roll lengths."""
    cut = getattr(build(case), name)
    base = cut.nominal.base_radius()
    return 1e3 * removed(cut, np.copysign(np.hypot(rolls, base), base), np.asarray(z, float))
