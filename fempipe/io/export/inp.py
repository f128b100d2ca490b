"""Input decks for CalculiX and Abaqus/Standard. Their node order is VTK's. N, mm and MPa."""

from collections.abc import Iterable, Iterator
from itertools import islice

from .assembly import Assembly, Loading
from .tooth_load import ToothLoad

_TYPES = {"hex8": "C3D8I", "hex20": "C3D20", "hex20r": "C3D20R"}


def _number(value: float) -> str:
    """CalculiX reads 20 characters of a number and drops the rest."""
    return f"{value:.11e}"


def _rows(numbers: Iterable[int], continued: bool = False) -> Iterator[str]:
    """At most 16 entries fit on a line. A trailing comma continues an element."""
    entries = iter(numbers)
    row = list(islice(entries, 16))
    while row:
        line, row = ", ".join(map(str, row)), list(islice(entries, 16))
        yield line + "," if continued and row else line


def deck(model: Assembly, abaqus: bool) -> Iterator[str]:
    yield from ("*HEADING", model.title, "** Units: N, mm, MPa", "*NODE, NSET=ALL_NODES")
    for number, node in enumerate(model.nodes.tolist(), 1):
        yield f"{number}, " + ", ".join(map(_number, node))
    for part in model.parts:
        yield f"*ELEMENT, TYPE={_TYPES[model.element]}, ELSET={part.name.upper()}"
        for index, nodes in zip(part.cells, (model.cells[part.cells] + 1).tolist(), strict=True):
            yield from _rows([index + 1, *nodes], continued=True)
    for name, members in model.node_sets.items():
        yield f"*NSET, NSET={name.upper()}"
        yield from _rows((members + 1).tolist())
    surfaces = {f"{name}_faces": faces for name, faces in model.face_sets.items()}
    for crack in model.cracks:
        surfaces |= {f"{crack.name}_rim": crack.faces[0], f"{crack.name}_tooth": crack.faces[1]}
    for name, faces in (surfaces | model.contact_faces).items():
        yield f"*SURFACE, NAME={name.upper()}, TYPE=ELEMENT"
        yield from (f"{cell}, S{face}" for cell, face in (faces + 1).tolist())
    for part in model.parts:
        name, material = part.name.upper(), part.material
        yield from (f"*MATERIAL, NAME={name}_MATERIAL", "*ELASTIC")
        yield f"{_number(material.youngs_modulus)}, {_number(material.poisson_ratio)}"
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}_MATERIAL"
    for crack in model.cracks:
        name = crack.name.upper()
        yield from _contact(name, crack.penalty, [(f"{name}_TOOTH", f"{name}_RIM")])
    if model.loading:
        yield from _drive(model, model.loading, abaqus)
    if model.tooth_load:
        yield from _bend(model.parts[0].name.upper(), model.tooth_load, abaqus)


def _contact(name: str, penalty: float, surfaces: list[tuple[str, str]]) -> Iterator[str]:
    yield f"*SURFACE INTERACTION, NAME={name}"
    yield from ("*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", _number(penalty))
    for first, second in surfaces:
        yield f"*CONTACT PAIR, INTERACTION={name}, TYPE=SURFACE TO SURFACE"
        yield f"{first.upper()}, {second.upper()}"


def _field_output(abaqus: bool) -> tuple[str, ...]:
    if abaqus:
        return ("*OUTPUT, FIELD", "*NODE OUTPUT", "U, RF", "*ELEMENT OUTPUT", "S")
    return ("*NODE FILE", "U", "*EL FILE", "S")


def _bend(gear: str, load: ToothLoad, abaqus: bool) -> Iterator[str]:
    nodes = (load.nodes + 1).tolist()
    yield from ("*NSET, NSET=LOADED_TIP", *_rows(nodes), "*BOUNDARY", f"{gear}_RIM, 1, 3")
    yield from ("*STEP", "*STATIC", f"** {load.description}", "*CLOAD")
    for node, force in zip(nodes, load.forces.tolist(), strict=True):
        for axis, component in enumerate(force, 1):
            yield f"{node}, {axis}, {_number(component)}"
    yield from (*_field_output(abaqus), "*NODE PRINT, NSET=LOADED_TIP", "U", "*END STEP")


def _drive(model: Assembly, loading: Loading, abaqus: bool) -> Iterator[str]:
    """A set rotation closes the contact, so that the pinion is never free; then the torque."""
    axis = len(model.nodes) + 1
    yield from ("*NODE, NSET=PINION_AXIS", f"{axis}, 0., 0., 0.")
    if abaqus:
        turning, freedom, held = "PINION_AXIS", 6, ["PINION_AXIS, 1, 5"]
        yield f"*RIGID BODY, REF NODE={axis}, PIN NSET=PINION_RIM"
    else:
        # CalculiX keeps the rotations as the displacements of a second node
        turning, freedom = "PINION_ROTATION", 3
        held = ["PINION_AXIS, 1, 3", "PINION_ROTATION, 1, 2"]
        yield from (f"*NODE, NSET={turning}", f"{axis + 1}, 0., 0., 0.")
        yield f"*RIGID BODY, NSET=PINION_RIM, REF NODE={axis}, ROT NODE={axis + 1}"
    yield from _contact("FRICTIONLESS", loading.penalty, loading.contacts)
    held.append("WHEEL_RIM, 1, 3")
    closing = f"{turning}, {freedom}, {freedom}, {_number(loading.closing_angle)}"
    torque = f"{turning}, {freedom}, {_number(loading.torque or 0.0)}"
    for step in (["*BOUNDARY", *held, closing], ["*BOUNDARY, OP=NEW", *held, "*CLOAD", torque]):
        yield from ("*STEP", "*STATIC", "1., 1., 1e-4, 1.", *step, *_field_output(abaqus))
        if abaqus:
            yield from ("*CONTACT OUTPUT", "CSTRESS, CDISP")
        else:
            yield from ("*CONTACT FILE", "CDIS, CSTR")
        yield from (f"*NODE PRINT, NSET={turning}", "U", "*END STEP")
