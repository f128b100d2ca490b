"""The stressed gears at one position: what the picture and the report's viewer both show."""

import math
from dataclasses import dataclass

import numpy as np

from ...analysis.results import RunResult
from ...analysis.results.encoding import printable
from ...analysis.results.fields import (
    ContactField,
    GearField,
    contact_field,
    gear_field,
    shown_teeth,
)
from ...geometry.motion import move, turn
from ...numerics import Floats, Ints, unit
from ...system import Position, SolvedCycle
from ...threads import thread_pool
from ..tables.labels import load_name

STRESS_COLOURS, PRESSURE_COLOURS = "YlGnBu", "autumn_r"
EDGE_COLOUR = "#e040e0"  # for a pressure above the flank pressure, which only an edge has
_SHOWN_RIM = 2.0  # modules under the root circle: a deeper solid body would dwarf the teeth
_LIFT = 0.012  # modules


@dataclass(frozen=True)
class View:
    """Down on a gear's most loaded flank, over the tooth in front of it. In the fixed frame."""

    focus: Floats  # the middle of that flank
    eye: Floats  # the direction from there to the camera
    up: Floats
    lift: Floats  # moves the contact cells just clear of the flank


@dataclass(frozen=True)
class GearScene:
    """One gear's field, the part of it to show, and from where."""

    name: str
    field: GearField
    shown_cells: Ints  # of the field's mesh: the teeth about the mesh, with the top of a solid rim
    view: View


@dataclass(frozen=True)
class Scene:
    title: str  # a line for each gear's panel
    position: Position
    gears: tuple[GearScene, ...]
    contact: ContactField
    largest_stress: float  # von Mises, on the fillets: the top of the gears' colours
    largest_pressure: float  # the run's flank pressure: the top of the contact's colours


def position_at(solution: SolvedCycle, degrees: float) -> Position:
    return min(solution.positions, key=lambda each: abs(math.degrees(each.angle) - degrees))


def shown_position(result: RunResult, solution: SolvedCycle) -> Position:
    """That at which the first damage matters most, or else that of the largest root stress."""
    for damage in result.damaged_teeth:
        if damage.pinion_angle_deg is not None:
            return position_at(solution, damage.pinion_angle_deg)
    return max(
        solution.positions,
        key=lambda position: max(position.root_stress(0), position.root_stress(1)),
    )


def build_scene(result: RunResult, solution: SolvedCycle, position: Position) -> Scene:
    """Computes both gears' stress fields at this position."""
    with thread_pool(2) as mapper:
        gears = tuple(mapper(lambda gear: _gear_scene(solution, position, gear), (0, 1)))
    state = f"{load_name(result.case.load)}, pinion angle {math.degrees(position.angle):z.2f}°"
    return Scene(
        title=f"{state}\n{printable(result.case.name[:40])}",
        position=position,
        gears=gears,
        contact=contact_field(solution, position),
        largest_stress=max(float(root.von_mises.max()) for root in position.roots),
        largest_pressure=result.stress.finite_pressure,
    )


def _gear_scene(solution: SolvedCycle, position: Position, gear: int) -> GearScene:
    cut, teeth = solution.model.gear_pair.gears[gear], shown_teeth(solution, gear)
    field, loadable = gear_field(solution, position, gear, teeth), solution.model.teeth(gear)
    near = range(
        max(min(loadable) - teeth.start, 0), min(max(loadable) + 1, teeth.stop) - teeth.start
    )
    mesh, blank = field.mesh, cut.tooth.blank
    heights = blank.coordinates(mesh.nodes)[0][mesh.cells].max(axis=1)
    is_upper = (heights > cut.root - _SHOWN_RIM * blank.module) | cut.body.has_free_rim
    cells = np.flatnonzero(is_upper & np.isin(mesh.slots, near))
    return GearScene(cut.name, field, cells, _view(solution, position, gear))


def _view(solution: SolvedCycle, position: Position, gear: int) -> View:
    gear_pair = solution.model.gear_pair
    contact = max(position.contacts, key=lambda contact: contact.share)
    pose = gear_pair.mounting.pose(gear, contact.passage)
    flank = gear_pair.gears[gear].tooth.drive_flank
    blank, middle = flank.blank, float(flank.form(0.0) + flank.blank.tip) / 2
    up, along = (
        turn(pose, blank.direction(middle, 0.0, flank.angle(middle, 0.0), axis)) for axis in (0, 1)
    )
    normal = turn(pose, flank.normals(middle, 0.0))
    # Along the tooth itself: on a helix, the axis leads across the tooth in front
    along = unit(along - normal * (along @ normal))
    return View(
        focus=move(pose, flank.points(middle, 0.0)),
        eye=unit(0.85 * up + 0.55 * normal + 0.45 * along),
        up=up,
        lift=_LIFT * blank.module * normal,
    )
