"""Draws the frames, the signs, the modifications and the tools for docs/case-file.md.

Run `python docs/figures/keys.py`. Every tooth and curve is one that fempipe generates.
"""

import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import fempipe
from fempipe.case.building import build
from fempipe.case.gears.tooling import tools_of
from fempipe.geometry import GearPair, Tooth, removed
from fempipe.geometry.motion import move
from fempipe.numerics import Floats
from fempipe.report.plots.figures import LOADED, MUTED, PINION, WHEEL, styled

IMAGES = Path(__file__).parents[1] / "images"
SMALL_PAIR = {
    "pair": {"module": 4, "backlash": 0.5},
    "pinion": {"teeth": 18, "face_width": 40},
    "wheel": {"teeth": 24, "face_width": 40},
}


def pair_with(overrides: dict[str, Any]) -> GearPair:
    return build(fempipe.load_case(SMALL_PAIR, overrides))


def side_points(tooth: Tooth, side: int) -> Floats:
    """At mid-face, from the middle of the space to the tip."""
    flank = tooth.flank(side)
    radii, angles = flank.root(np.linspace(-1, 1, 200), 0.0)
    working = flank.points(np.linspace(radii[-1], tooth.blank.tip, 60), 0.0)
    return np.concatenate([tooth.blank.cartesian(radii, 0.0, angles), working])


def arrow(axes: Axes, start: Any, end: Any, colour: str = "black", **style: Any) -> None:
    options = {"arrowstyle": "->", "color": colour, "shrinkA": 0, "shrinkB": 0} | style
    axes.annotate("", end, start, arrowprops=options)


def label(axes: Axes, text: str, point: Any, place: Any, colour: str = "black") -> None:
    line = {"arrowstyle": "-", "color": colour, "lw": 0.6, "shrinkB": 0}
    axes.annotate(text, point, place, color=colour, ha="center", va="center", arrowprops=line)


def draw_section(axes: Axes) -> None:
    pair = pair_with({})
    for index, colour in enumerate((PINION, WHEEL)):
        tooth = pair.gears[index].tooth
        one = np.concatenate([side_points(tooth, -1), side_points(tooth, 1)[::-1]])
        teeth = move(tooth.blank.index(np.arange(tooth.blank.teeth))[:, None], one)
        points = move(pair.mounting.pose(index, 0.0), teeth.reshape(-1, 3))
        axes.fill(*points.T[:2], fc=colour + "22", ec=colour, lw=0.8)
    tooth, pose = pair.pinion.tooth, pair.mounting.pose(0, 0.0)
    drive = move(pose, side_points(tooth, 1)[200:])
    coast = move(pose @ tooth.blank.index(-1), side_points(tooth, -1)[200:])
    axes.plot(*drive.T[:2], color=PINION, lw=2.2)
    along = np.array([-30.0, 22.0])[:, None] * [math.cos(math.pi / 9), -math.sin(math.pi / 9)]
    axes.plot(along[:, 0], 36 + along[:, 1], color=LOADED, lw=1)
    axes.plot(0, 36, "o", color="black", ms=3)
    label(axes, "drive flank", drive[8, :2], (-11, 23), PINION)
    label(axes, "coast flank", coast[15, :2], (14, 21), PINION)
    label(axes, "pitch point", (0, 36), (6, 54))
    label(axes, "line of action", (-26, 45.5), (-22, 57), LOADED)
    for end, name in (((14, 0), "x"), ((0, 14), "y")):
        arrow(axes, (0, 0), end)
        axes.text(1.15 * end[0], 1.15 * end[1], name, ha="center", va="center")
    arrow(axes, (-8, 16), (-18, 0), PINION, connectionstyle="arc3,rad=0.25")
    axes.text(0, -7, "pinion, turning\ncounter-clockwise", color=PINION, ha="center", va="top")
    axes.text(0, 63, "wheel", color=WHEEL, ha="center")
    axes.set(xlim=(-44, 44), ylim=(-18, 70), aspect=1, xlabel="x (mm)", ylabel="y (mm)")
    axes.set_title("Seen from +z, at pinion angle 0")


def draw_error(axes: Axes, key: str, value: float, across: int, remark: str) -> None:
    """Both blanks in the plane of z and x (0) or y (1), with the error made large."""
    pair = pair_with({})
    exact = pair_with({key: value}).mounting.wheel_frame
    larger = 1 if key == "wheel.offset" else 8
    frame = pair.mounting.wheel_frame + larger * (exact - pair.mounting.wheel_frame)
    for radius, pose, style in (
        (36, np.eye(4), {"fc": PINION + "22", "ec": PINION}),
        (48, pair.mounting.wheel_frame, {"fill": False, "ec": MUTED, "ls": ":"}),
        (48, frame, {"fc": WHEEL + "22", "ec": WHEEL}),
    ):
        corners = np.zeros((4, 3))
        corners[:, across], corners[:, 2] = radius * np.array([-1, -1, 1, 1]), [-20, 20, 20, -20]
        axes.fill(*move(pose, corners).T[[2, across]], lw=0.8, **style)
        axes.plot(*move(pose, np.outer([-34, 34], [0, 0, 1])).T[[2, across]], "-.", c=style["ec"])
    axes.set(
        aspect=1,
        xticks=[],
        yticks=[],
        xlabel=f"z →\n\n{remark.capitalize()}",
        ylabel=f"{'xy'[across]} →",
    )
    axes.set_title(key.removeprefix("misalignment.") + " > 0")
    axes.spines[:].set_visible(False)


def frames() -> Figure:
    figure = Figure(figsize=(8.4, 3.7), layout="constrained")
    axes = figure.subplots(1, 4, width_ratios=(2.6, 1, 1, 1))
    draw_section(axes[0])
    draw_error(axes[1], "misalignment.crossing_angle", 1, 0, "loads the +z end")
    draw_error(axes[2], "misalignment.intersecting_angle", 1, 1, "loads the +z end")
    draw_error(axes[3], "wheel.offset", 12, 1, "moves the wheel\ntowards +z")
    return figure


def modifications() -> Figure:
    figure = Figure(figsize=(8.4, 3.9), layout="constrained")
    panels = figure.subplots(2, 4, sharey=True)

    def chart(axes: Axes, up: bool, keys: dict[str, Any], at: float = 0.0, **style: Any) -> None:
        """Up the profile at z = `at`, or along the face on the reference circle."""
        gear = pair_with({"wheel.modifications": keys}).wheel
        flank, nominal = gear.tooth.drive_flank, gear.nominal
        radii = np.linspace(flank.form(0.0), flank.edge, 200) if up else np.full(200, 48.0)
        z = np.full(200, at) if up else np.linspace(-20, 20, 200)
        places = [nominal.roll_length(radius) for radius in radii] if up else z
        axes.plot(places, 1e3 * removed(gear, radii, z), **{"color": PINION} | style)
        axes.set_xlabel("Roll length, root to tip (mm)" if up else "z (mm)")

    def length(axes: Axes, key: str, start: float, end: float) -> None:
        arrow(axes, (start, 13), (end, 13), arrowstyle="<->")
        axes.text((start + end) / 2, 13.8, key, ha="center", va="top")

    tip, ends, slope, twist = panels[0]
    relief = {"tip_relief": "10 um", "tip_relief_length": 6, "root_relief": "6 um"}
    relief |= {"root_relief_length": 5}
    chart(tip, True, relief, label="linear")
    shapes = {"tip_relief_shape": "parabolic", "root_relief_shape": "parabolic"}
    chart(tip, True, relief | shapes, color=WHEEL, ls="--", label="parabolic")
    top = tip.lines[0].get_xydata()[-1][0]
    length(tip, "length", top - 6, top)
    chart(ends, True, {"profile_crowning": "10 um"})
    chart(twist, True, {"twist": "10 um"}, 20, label="at the +z end")
    chart(twist, True, {"twist": "10 um"}, -20, color=WHEEL, ls="--", label="at the −z end")
    chart(panels[1, 0], False, {"end_relief": "10 um", "end_relief_length": 9})
    length(panels[1, 0], "length", 11, 20)
    chart(panels[1, 1], False, {"lead_crowning": "10 um"})
    for axes, key in ((slope, "profile_slope"), (panels[1, 2], "helix_slope")):
        chart(axes, axes is slope, {key: "10 um"}, label="positive")
        chart(axes, axes is slope, {key: "-10 um"}, color=WHEEL, ls="--", label="negative")
    chart(panels[1, 3], False, {"lead_crowning": "6 um", "helix_slope": "6 um"})
    titles = ["root_relief, tip_relief", "profile_crowning", "profile_slope", "twist"]
    titles += ["end_relief", "lead_crowning", "helix_slope", "Amounts add up"]
    for axes, title in zip(panels.flat, titles, strict=True):
        axes.set(title=title, ylim=(16.5, -1))
        axes.axhline(0, color=MUTED, lw=0.5)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="lower left")
    for axes in panels[:, 0]:
        axes.set_ylabel("Removed (µm)")
    return figure


def tools() -> Figure:
    figure = Figure(figsize=(8.4, 3.4), layout="constrained")
    hob, *teeth = figure.subplots(1, 3)
    common = {"pinion.teeth": 60, "pinion.dedendum": 1.35, "pinion.tool_tip_radius": 0.3}
    common |= {"wheel.teeth": 60, "pair.backlash": 0, "pinion.tool.grinding_stock": 0.3}
    gear = pair_with(common | {"pinion.tool.protuberance": 0.45}).pinion
    tip, steep, flank = tools_of("pinion", gear.keys, gear.rack)[0][0].edges(1, 1.5)
    even = np.linspace(0, 1, 200)
    tip, steep, flank = (edge(even).points[:, :2] for edge in (tip, steep, flank))
    knee = np.argmin(np.abs(steep[:, 0] - np.interp(steep[:, 1], flank[:, 1], flank[:, 0])))
    above = flank[flank[:, 1] > steep[knee, 1]]
    edge = np.concatenate([[(2 * math.pi, -5.4)], tip, steep[:knee], above, [(2 * math.pi, 1.5)]])
    hob.fill(*edge.T, fc=MUTED + "33", ec="black", lw=0.8)
    hob.plot(*flank.T, ":", color="black", lw=0.8)
    finished = gear.rack.flank(1, np.array([-5.6, 1.6])).points
    hob.plot(*finished.T[:2], "--", color=PINION, lw=0.8)
    hob.axhline(0, color=MUTED, lw=0.5, ls="-.")
    hob.text(-0.9, 0.1, "datum line", color=MUTED)
    normal = np.array([math.cos(math.pi / 9), math.sin(math.pi / 9)])
    for key, point, size in (("grinding_stock", flank[120], 0.3), ("protuberance", flank[0], 0.45)):
        inner = point - size * normal
        arrow(hob, inner - 0.7 * normal, inner, WHEEL)
        arrow(hob, point + 0.7 * normal, point, WHEEL)
        hob.text(*inner - 0.8 * normal, key, color=WHEEL, ha="right", va="center")
    label(hob, "finished flank", finished[1, :2] + [0.25, -0.7], (0.7, 0.95), PINION)
    label(hob, "protuberance_angle\nis this edge's", steep[knee // 2], (1.2, -2.7))
    label(hob, "tool_tip_radius", tip[70], (2.2, -5.8))
    hob.set(xlim=(-1, 6.3), ylim=(-6.2, 1.5), title="Half of the hob's tooth")
    hob.set(aspect=1, xlabel="Along the datum line (mm)", ylabel="Height (mm)")
    titles = "protuberance > stock: an undercut", "No protuberance: a notch"
    for axes, protuberance, title in zip(teeth, (0.45, 0.0), titles, strict=True):
        keys = {"pinion.tool.protuberance": protuberance, "pinion.tool.grinding_depth": 1.15}
        points = side_points(pair_with(common | keys).pinion.tooth, -1)[:, :2] - [0, 120]
        axes.fill(*np.concatenate([points, [(0, 4), (0, -7), (6.1, -7)]]).T, fc=PINION + "22")
        axes.plot(*points[:201].T, color="black")
        axes.plot(*points[200:].T, color=PINION, lw=2)
        label(axes, "ground flank", points[215], (5, 0), PINION)
        label(axes, "form circle", points[200], (1.9, -3.5))
        axes.set(xlim=(0.5, 6.5), ylim=(-6.2, 1.5), aspect=1, title=title, xlabel="x (mm)")
    return figure


if __name__ == "__main__":
    with styled():
        for draw in (frames, modifications, tools):
            draw().savefig(IMAGES / f"{draw.__name__}.png", dpi=130)
