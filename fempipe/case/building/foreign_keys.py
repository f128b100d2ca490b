"""The keys that only some types of pair can take."""

from .. import Case
from .. import to_table
from ..overrides import value_at
from ..schema import refusal

_EXTERNAL = ("parallel", "crossed")
_ROUND = (*_EXTERNAL, "internal")
_NOT_FACE = (*_ROUND, "rack")
_KEYS_OF_TYPES = {
    "pair.centre_distance": _NOT_FACE,
    "pair.shaft_angle": ("crossed", "face"),
    "wheel.face_width": _NOT_FACE,
    "wheel.offset": _NOT_FACE,
    "wheel.shift": (*_ROUND, "face"),
    "wheel.tip_diameter": _ROUND,
    "wheel.bore_diameter": _EXTERNAL,
    "wheel.tool": (*_EXTERNAL, "rack"),
    "wheel.lead_crowning": _EXTERNAL,
    "wheel.thickness_allowance": _NOT_FACE,
    "wheel.over_pins": _ROUND,
    "wheel.pin_diameter": _ROUND,
    "wheel.span": _EXTERNAL,
    "wheel.span_teeth": _EXTERNAL,
    "wheel.press_fit": _EXTERNAL,
    "wheel.bearings": (*_ROUND, "face"),
    "wheel.body": _ROUND,
    "pinion.shaft": ("parallel", "internal"),
    "wheel.shaft": ("parallel", "internal"),
    "wheel.modifications": _NOT_FACE,
    "wheel.coast_modifications": _NOT_FACE,
    **{
        f"wheel.{flanks}modifications.{end}_relief_diameter": _ROUND
        for flanks in ("", "coast_")
        for end in ("tip", "root")
    },
    "wheel.helix_angle": ("crossed",),
    "wheel.hand": ("crossed",),
    "wheel.process": ("internal",),
    "wheel.shaper": ("internal", "face"),
    "wheel.worm": ("face",),
    "wheel.inner_radius": ("face",),
    "wheel.outer_radius": ("face",),
    "misalignment.lead_angle": (*_EXTERNAL, "rack"),
    "misalignment.shaft_angle": ("crossed", "face"),
    "misalignment.axial": ("face",),
    "misalignment.mesh": ("parallel", "internal", "rack"),
    "load.force": ("rack",),
}


def refuse_foreign_keys(case: Case) -> None:
    given = to_table(case)
    if case.pair.type != "rack" and any(point.force for point in case.load.duty or ()):
        remedy = 'a force is for pair.type = "rack"; give the torque of the pinion'
        raise refusal("load.duty", given["load"]["duty"], remedy)
    for name, types in _KEYS_OF_TYPES.items():
        if (value := value_at(given, name)) and case.pair.type not in types:
            wanted = " or ".join(f'"{kind}"' for kind in types)
            raise refusal(name, value, f"this is for pair.type = {wanted}; remove it")
