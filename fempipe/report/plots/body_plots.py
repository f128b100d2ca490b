"""The shafts with their deflections, and the stress in bodies through a revolution."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.tri import Triangulation

from ...analysis.results import RunResult
from ...analysis.results.bodies import ShaftsSummary, ShaftSummary
from ...fem.meshing.body_section import body_section
from ...formulas.strength import invariants
from ...geometry import CutGear
from ...geometry.involute.gear import SIDE_NAMES, SIDES
from .figures import GEAR_COLOURS, LOADED, MUTED, WHEEL, Sheet, finish, title_of

if TYPE_CHECKING:
    from ...system import SolvedCycle
    from ...system.revolution import Revolution

_ALONG = "z (mm)"
# An 8-node quadrilateral in triangles
_TRIANGLES = [[0, 4, 7], [1, 5, 4], [2, 6, 5], [3, 7, 6], [4, 5, 6], [4, 6, 7]]


def shaft_sheet(result: RunResult, solution: "SolvedCycle") -> Sheet | None:
    """Each shaft and its deflection, and the gap that they leave. None without a shaft."""
    if not (shafts := result.shafts):
        return None
    charts = {}
    for gear in solution.model.gear_pair.gears:
        if shaft := getattr(shafts, gear.name):
            charts[gear.name] = partial(_draw_shaft, gear=gear)
            charts[f"{gear.name}-deflection"] = partial(_draw_deflection, gear=gear, shaft=shaft)
    charts["gap"] = partial(_draw_gap, shafts=shafts)
    return Sheet(title_of(result, "shafts"), charts, 3 if len(charts) == 3 else 2)


def _draw_shaft(axes: Axes, gear: CutGear) -> None:
    assert gear.shaft
    shaft, blank, colour = gear.shaft, gear.tooth.blank, GEAR_COLOURS[gear.name]
    profile_coord, face_coord = gear.body.polygon.T
    for side in (1, -1):
        for section in shaft.sections:
            corner, wall = (
                (section.start, side * section.bore / 2),
                side * (section.diameter - section.bore) / 2,
            )
            axes.add_patch(Rectangle(corner, section.end - section.start, wall, fc="#c8c8c8"))
        axes.fill(face_coord, side * profile_coord, color=colour, alpha=0.6, lw=0)
        ends = [-blank.half_width, blank.half_width]
        axes.fill_between(ends, side * blank.rim, side * blank.tip, color=colour, lw=0)

    def radii(places: list[float]) -> list[float]:
        return [
            max(
                (
                    section.diameter / 2
                    for section in shaft.sections
                    if section.start <= z <= section.end
                ),
                default=0.0,
            )
            for z in places
        ]

    places = [bearing.at for bearing in shaft.bearings]
    axes.plot(places, np.negative(radii(places)), "k", marker=6, ms=8, ls="", label="bearing")
    axes.plot(shaft.torque_at, 0, "o", color=LOADED, ms=5, label="torque")
    if places := [load.at for load in shaft.loads]:
        axes.plot(places, radii(places), color=LOADED, marker=7, ms=8, ls="", label="other load")
    finish(axes, f"The {gear.name}'s shaft", "Radius (mm)", False, _ALONG)
    axes.set_aspect("equal", "datalim")


def _draw_deflection(axes: Axes, gear: CutGear, shaft: ShaftSummary) -> None:
    half_width, colour = gear.tooth.blank.half_width, GEAR_COLOURS[gear.name]
    axes.axvspan(-half_width, half_width, color=colour, alpha=0.12, lw=0)
    axes.plot(shaft.z, shaft.deflection_um, color=colour, label="along the line of action")
    axes.plot(shaft.z, shaft.deflection_across_um, "--", color=MUTED, label="across it")
    assert gear.shaft
    places = [bearing.at for bearing in gear.shaft.bearings]
    axes.plot(places, np.interp(places, shaft.z, shaft.deflection_um), "k", marker=6, ms=6, ls="")
    finish(axes, "Its deflection", "Deflection (µm)", False, _ALONG)


def _draw_gap(axes: Axes, shafts: ShaftsSummary) -> None:
    axes.plot(shafts.z, shafts.gap_um, color=LOADED)
    title = f"Mesh misalignment {shafts.misalignment_um:z.1f} µm"
    finish(axes, title, "Gap by the shafts, less its mean (µm)", False, "z on the pinion (mm)")


def body_sheet(result: RunResult, solution: "SolvedCycle") -> Sheet | None:
    """The root stress round each gear whose rim bends, and the stress in its web."""
    from ...system.revolution import revolution

    charts = {}
    for index, gear in enumerate(solution.model.gear_pair.gears):
        if not (revolved := revolution(solution, index)):
            continue
        charts[f"{gear.name}-fillets"] = partial(_draw_fillets, gear=gear, revolved=revolved)
        if gear.body.has_web:
            charts[gear.name] = partial(
                _draw_section, solution=solution, gear=index, revolved=revolved
            )
    return Sheet(title_of(result, "bodies"), charts, min(len(charts), 2)) if charts else None


def _draw_fillets(axes: Axes, gear: CutGear, revolved: "Revolution") -> None:
    """At the point of each fillet whose stress swings most."""
    tension, compression = invariants(revolved.tensors)[0], -invariants(-revolved.tensors)[0]
    stress = np.where(tension > -compression, tension, compression)
    angles = np.degrees(revolved.angles) * math.cos(gear.tooth.blank.cone)
    for index, (side, marker) in enumerate(zip(SIDES, "ox", strict=True)):
        on_side = stress[:, index].reshape(len(angles), -1)
        history = on_side[:, np.ptp(on_side, axis=0).argmax()]
        # A point beside the contact is not read
        read = history != 0
        colour = GEAR_COLOURS[gear.name] if index == 0 else MUTED
        axes.plot(
            angles[read],
            history[read],
            marker,
            ms=2.5,
            color=colour,
            label=f"{SIDE_NAMES[side]} side",
        )
    title = f"A fillet of the {gear.name} in a revolution"
    finish(axes, title, "Principal stress (MPa)", False, "Angle from the mesh (°)")
    axes.set_xticks(np.arange(-180, 181, 90))


def _draw_section(axes: Axes, solution: "SolvedCycle", gear: int, revolved: "Revolution") -> None:
    mesh, cut = solution.model.bodies[gear].tooth.mesh, solution.model.gear_pair.gears[gear]
    blank = mesh.tooth.blank
    section = body_section(blank, mesh.body, solution.model.resolution)
    nodes = np.flatnonzero(revolved.body_field)
    places = np.stack(blank.coordinates(mesh.nodes[nodes])[:2], axis=-1)
    alike = np.abs(places - section.places[:, None]).max(axis=-1) < 1e-6
    stress = (alike * revolved.body_field[nodes]).max(axis=1)
    radius, z = np.abs(section.places[:, 0]), section.places[:, 1]
    triangles = section.quads[:, _TRIANGLES].reshape(-1, 3)
    shown = axes.tripcolor(
        Triangulation(z, radius, triangles), stress, shading="gouraud", cmap="YlGnBu"
    )
    shown.set_clim(0, revolved.body_stress)
    axes.fill(mesh.body.polygon[:, 1], np.abs(mesh.body.polygon[:, 0]), fill=False, lw=0.5)
    ends = [-blank.half_width, blank.half_width]
    axes.fill_between(ends, abs(blank.rim), abs(cut.root), color="#c8c8c8", lw=0)
    axes.fill_between(ends, abs(cut.root), abs(blank.tip), color="#e4e4e4", lw=0)
    axes.plot(
        revolved.body_place[1], abs(revolved.body_place[0]), "o", color=WHEEL, mfc="none", ms=6
    )
    axes.set(
        title=f"The {cut.name}'s body, worst of a revolution", xlabel=_ALONG, ylabel="Radius (mm)"
    )
    left, bottom, width, height = axes.get_position().bounds
    axes.set_position((left, bottom, 0.76 * width, height))
    axes.set_aspect("equal", "datalim")
    axes.figure.colorbar(shown, axes.inset_axes((1.04, 0, 0.05, 1)), label="von Mises stress (MPa)")
