"""Draws the blocks of a tooth and the contact cells for docs/method.md.

Run `python docs/figures/method.py`. Both are taken from a real model at the normal resolution.
"""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

import fempipe
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS
from fempipe.fem.meshing.section import mesh_section
from fempipe.numerics import Floats
from fempipe.report.plots.figures import LOADED, MUTED, PINION, WHEEL, styled

IMAGES = Path(__file__).parents[1] / "images"


def label(axes: Axes, text: str, point: Floats, place: tuple[float, float]) -> None:
    line = {"arrowstyle": "-", "lw": 0.6, "shrinkB": 0}
    axes.annotate(text, point, place, ha="center", va="center", arrowprops=line)


def curved(corners: Floats) -> Floats:
    """The outlines (n, points, 2) of 8-node quadrilaterals (n, 8, 2)."""
    t = np.linspace(0, 1, 6)[:, None]
    start, middle = corners[:, :4, None], corners[:, 4:, None]
    end = np.roll(start, -1, axis=1)
    edges = start * (1 - t) * (1 - 2 * t) + 4 * middle * t * (1 - t) + end * t * (2 * t - 1)
    return edges.reshape(len(corners), -1, 2)


def tooth_blocks() -> Figure:
    tooth, resolution = (
        build(fempipe.load_case("spur-involute")).pinion.tooth,
        RESOLUTIONS["normal"],
    )
    section = mesh_section(tooth, np.zeros(1), resolution)
    points = tooth.blank.cartesian(section.places[:, 0, 0], 0.0, section.places[:, 0, 1])[:, :2]
    half = (resolution.fillet + resolution.flank) * resolution.depth
    figure = Figure(figsize=(5.4, 4.4), layout="constrained")
    axes = figure.subplots()
    blocks = np.split(curved(points[section.quads]), [half, 2 * half])
    for cells, colour in zip(blocks, (PINION, WHEEL, LOADED), strict=True):
        axes.add_collection(PolyCollection(cells, fc=colour + "30", ec="black", lw=0.4))
    drive, form = points[section.outlines[1]], 2 * resolution.fillet
    axes.plot(*points[section.bore][np.argsort(points[section.bore, 0])].T, color="black", lw=2.5)
    for cut in section.cuts.values():
        axes.plot(*points[cut].T, color=MUTED, lw=2.5)
    label(axes, "drive half", blocks[0][-5].mean(axis=0), (-8, 45))
    label(axes, "coast half", blocks[1][-5].mean(axis=0), (8, 45))
    label(axes, "rim", blocks[2][-1].mean(axis=0), (10, 32))
    label(axes, "spine", np.array([0, 40.5]), (9, 41.5))
    label(axes, "form circle", drive[form], (-9.5, 41.5))
    label(axes, "fillet", drive[form // 2], (-10, 38.8))
    label(axes, "cut face, joined\nto the next tooth", points[section.cuts[1][-5]], (-9.7, 29.5))
    label(axes, "bore", points[section.bore[1]], (-8, 25))
    axes.set(xlim=(-14, 14), ylim=(23.5, 47), aspect=1, xlabel="x (mm)", ylabel="y (mm)")
    return figure


def contact_cells() -> Figure:
    solution = fempipe.Model("helical").solve(at=[0])
    contact, flank = solution.contact(0), build(solution.result.case).pinion.tooth.drive_flank
    own = contact.pair == 0
    corners = contact.corners[own]
    cells = np.stack([corners[..., 2], np.hypot(corners[..., 0], corners[..., 1])], axis=-1)
    figure = Figure(figsize=(7.2, 3.8), layout="constrained")
    whole, near = figure.subplots(2, 1)
    for axes, width in ((whole, 0.0), (near, 0.3)):
        drawn = PolyCollection(cells, array=contact.pressure[own], ec="black", lw=width)
        drawn.set(cmap="YlOrRd", clim=(0, contact.pressure[own].max()))
        axes.add_collection(drawn)
        axes.set(xlabel="Along the face, z (mm)", ylabel="Radius (mm)")
    z, form = flank.blank.half_width, float(flank.form(0.0))
    whole.fill([-z, z, z, -z], [form, form, flank.top, flank.top], fill=False, lw=1)
    x, y = cells[contact.pressure[own].argmax()].mean(axis=0)
    whole.fill(x + np.array([-5, 5, 5, -5]), y + np.array([-1, -1, 1, 1]), fill=False, ls=":")
    whole.set_title("The loaded cells on one flank of a crowned helical pinion")
    near.set(xlim=(x - 5, x + 5), ylim=(y - 1, y + 1))
    near.set_title("Enlarged: strips along the line of contact, and cells across each strip")
    figure.colorbar(drawn, ax=[whole, near], label="Pressure (MPa)")
    return figure


if __name__ == "__main__":
    with styled():
        for draw in (tooth_blocks, contact_cells):
            draw().savefig(IMAGES / f"{draw.__name__.replace('_', '-')}.png", dpi=130)
