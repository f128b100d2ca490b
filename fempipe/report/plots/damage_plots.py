"""Pictures of damaged teeth, and the stress intensity of their cracks."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Rectangle

from ...analysis.results import RunResult
from ...analysis.results.fields import gear_field, mesh_teeth
from ...analysis.results.passages import contacts_on_tooth, flaws_of, pair_alone
from ...analysis.results.pattern import contact_pattern
from ...analysis.results.real_teeth import IntensityHistory, ToothDamage
from ...case.flaw_keys import CRACK, SPALL
from ...fem.elastic.elasticity import von_mises
from ...fem.meshing import GearMesh
from ...fem.meshing.element import FACES
from ...geometry.gears.gear import GEARS
from ...geometry.motion import move
from ...numerics import Floats, Ints
from ...system import SolvedCycle
from ..pictures.scene import STRESS_COLOURS, position_at
from ..tables.teeth_text import damage_name
from .figures import LOADED, MUTED, Sheet, add_colour_bar, add_legend, finish, title_of
from .pattern_plots import draw_envelope

Chart = Callable[[Axes], None]

_MOST_SHOWN = 6  # entries of `damage`
_CRACK_COLOUR = "#d00000"
_ROUND_FACE = [0, 4, 1, 5, 2, 6, 3, 7]  # corners and mid-side nodes in turn
_SAME = 1e-5  # places along the face that differ by less than this share of it
_BELOW_ROOT = 1.5  # modules that are shown


def damage_sheet(result: RunResult, solution: SolvedCycle) -> Sheet | None:
    """None unless a damaged tooth comes into mesh at the solved positions."""
    reached = [
        (number, damage)
        for number, damage in enumerate(result.damaged_teeth)
        if damage.pinion_angle_deg is not None
    ]
    charts = {
        f"{number}-{name}": chart
        for number, damage in reached[:_MOST_SHOWN]
        for name, chart in _charts(result, solution, damage)
    }
    return Sheet(title_of(result, "damage"), charts, 2) if charts else None


def _charts(
    result: RunResult, solution: SolvedCycle, damage: ToothDamage
) -> Iterator[tuple[str, Chart]]:
    if damage.kind == SPALL:
        yield SPALL, partial(_draw_spall, result=result, solution=solution, damage=damage)
        return
    yield damage.kind, partial(_draw_section, solution=solution, damage=damage)
    if history := damage.stress_intensity:
        yield "stress-intensity", partial(_draw_intensity, history=history, result=result)


def _draw_intensity(axes: Axes, history: IntensityHistory, result: RunResult) -> None:
    """A cycle shows the passage with the peak. The rows may hold its start a period later."""
    angles, values = (
        np.array(history.pinion_angle_deg),
        np.array([history.equivalent, history.opening]),
    )
    styles = "o", "x"
    if result.stress.whole_cycle:
        styles, pitch = ("-", "--"), 360 / result.case.pinion.teeth
        peak, span = angles[values[0].argmax()], (result.stress.pitches or 1) * pitch
        passages = np.split(np.arange(len(angles)), np.flatnonzero(np.diff(angles) > pitch / 2) + 1)
        shown = next(rows for rows in passages if peak in angles[rows])
        if len(passages) > 1 and math.isclose(angles[-1] - angles[0], span):
            if peak in angles[passages[0]]:
                angles[passages[-1]] -= span
                shown = np.append(passages[-1], shown)
            elif peak in angles[passages[-1]]:
                angles[passages[0]] += span
                shown = np.append(shown, passages[0])
        angles, values = angles[shown], values[:, shown]
    axes.plot(angles, values[0], styles[0], color=LOADED, label="all modes")
    axes.plot(angles, values[1], styles[1], color=MUTED, label="opening, KI")
    finish(axes, f"Stress intensity: {values[0].max():.3g} MPa·√m", "Largest on the front (MPa·√m)")


def _draw_spall(axes: Axes, result: RunResult, solution: SolvedCycle, damage: ToothDamage) -> None:
    """On the pressure that its own tooth meets."""
    gear = GEARS.index(damage.gear)
    contacts = contacts_on_tooth(solution, gear, damage.tooth)
    position, contact = max(contacts, key=lambda found: found[1].spall_load)
    pattern = contact_pattern(pair_alone(solution, position.pitches - contact.pair))
    image = draw_envelope(axes, result, pattern, gear)
    datum = solution.model.gear_pair.gears[gear].tooth.blank.datum
    spalls = [spall for tooth, spall in flaws_of(solution, gear).spalls if tooth == damage.tooth]
    for number, spall in enumerate(spalls):
        corner = spall.face[0], spall.profile[0] - datum
        size = float(np.ptp(spall.face)), float(np.ptp(spall.profile))
        label = None if number else f"its edge carries {damage.edge_load_n_per_mm:.3g} N/mm"
        axes.add_patch(
            Rectangle(corner, *size, facecolor="white", edgecolor=_CRACK_COLOUR, label=label)
        )
    axes.set_title(damage_name(damage))
    add_legend(axes)
    add_colour_bar(axes, image, "Flank pressure (MPa)")


def _draw_section(axes: Axes, solution: SolvedCycle, damage: ToothDamage) -> None:
    """One layer of elements, seen along the face: a cracked tooth, or a gap and its neighbours."""
    assert damage.pinion_angle_deg is not None
    gear, position = GEARS.index(damage.gear), position_at(solution, damage.pinion_angle_deg)
    cut, (tooth,) = (
        solution.model.gear_pair.gears[gear],
        mesh_teeth(solution, position, gear, [damage.tooth]),
    )
    blank, body = cut.tooth.blank, solution.model.bodies[gear]
    spare = 0 if damage.kind == CRACK else 1
    teeth = range(tooth - spare, tooth + spare + 1)
    if not body.whole:
        teeth = range(max(teeth.start, body.teeth.start), min(teeth.stop, body.teeth.stop))
    field = gear_field(solution, position, gear, teeth)
    nodes = move(blank.index(np.array(-tooth)), field.mesh.nodes)
    heights, face_coords, angles = blank.coordinates(nodes)
    faces, face_coord = _layer(field.mesh, face_coords, damage.z or 0.0)
    on_layer = np.unique(faces)
    tip = on_layer[heights[on_layer] > cut.root - blank.module]
    middle = (angles[tip].max() + angles[tip].min()) / 2
    radii = blank.radius(heights, face_coords)
    # Each height keeps its arc, so a ring, a rack and a face gear all stand upright
    places = np.column_stack([(middle - angles) * radii, heights - cut.root])
    top = max(float(root.von_mises.max()) for root in position.roots)
    cells = PolyCollection(
        list(places[faces[:, _ROUND_FACE]]),
        array=von_mises(field.stress)[faces].mean(axis=1),
        cmap=STRESS_COLOURS,
        clim=(0, top),
        edgecolors="#404040",
        linewidths=0.2,
    )
    axes.add_collection(cells)
    if damage.kind == CRACK:
        _draw_crack(axes, places, np.intersect1d(field.mesh.node_sets["crack_faces"], on_layer))
    axes.update_datalim(places[tip])
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(
        title=damage_name(damage),
        xlabel=f"Section at z = {face_coord:z.1f} mm: arc (mm)",
        ylabel="Height over the root (mm)",
    )
    axes.dataLim.y0 = max(axes.dataLim.y0, -_BELOW_ROOT * blank.module)
    axes.autoscale_view()
    add_colour_bar(axes, cells, "von Mises stress (MPa)", extend="max")


def _layer(mesh: GearMesh, face_coords: Floats, wanted: float) -> tuple[Ints, float]:
    """The element faces (n, 8) on the nearest boundary between layers, and where that is.

    It cuts the crack, if there is one. A very short crack has only layers of its own.
    """
    levels = mesh.tooth.layers
    if (crack := mesh.node_sets.get("crack_faces")) is not None:
        own, near = face_coords[np.intersect1d(crack, mesh.cells[:, :8])], _SAME * np.ptp(levels)
        inside = levels[(levels > own.min() + near) & (levels < own.max() - near)]
        levels = inside if len(inside) else own
    level = float(levels[np.abs(levels - wanted).argmin()])
    faces = mesh.cells[:, FACES].reshape(-1, 8)
    is_on_level = np.abs(face_coords[faces] - level) < _SAME * np.ptp(face_coords)
    return faces[is_on_level.all(axis=1)], level


def _draw_crack(axes: Axes, places: Floats, nodes: Ints) -> None:
    if len(nodes):
        axes.plot(*places[nodes[np.argsort(places[nodes, 0])]].T, color=_CRACK_COLOUR, lw=1.2)
