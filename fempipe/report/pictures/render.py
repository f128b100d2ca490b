"""The script that picture.py runs: it draws a scene for each line of JSON that it reads."""

import json
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from PIL import Image

_LOOP = 3000  # milliseconds for an animated cycle
_WIDTH, _HEIGHT = 750, 680  # of each gear's panel, in pixels
# The teeth's room between the colour bar and the title, in shares of the panel
_BOTTOM, _TOP, _SIDES = 0.21, 0.92, 0.94
_BAR = {
    "position_x": 0.12,
    "position_y": 0.03,
    "width": 0.76,
    "fmt": "%.0f",
    "title_font_size": 18,
    "label_font_size": 16,
}


def new_plotter() -> pyvista.Plotter:
    size = [2 * _WIDTH, _HEIGHT]
    return pyvista.Plotter(shape=(1, 2), off_screen=True, window_size=size, border=False)


def read_teeth(frame: dict[str, str], view: dict[str, Any]) -> Any:
    """The surface of the teeth about the mesh."""
    teeth = pyvista.read(Path(frame["folder"], f"{view['name']}.vtu")).extract_cells(view["cells"])
    return teeth.extract_surface(nonlinear_subdivision=2, algorithm="dataset_surface")


def fit_camera(view: dict[str, Any], points: Any) -> tuple[list[Any], float]:
    """The camera's place, focus and up, and the half height, that keep the points in their room."""
    eye = np.array(view["eye"])
    right = np.cross(view["up"], eye)
    right /= np.linalg.norm(right)
    axes = np.array([right, np.cross(eye, right), eye])
    low, high = (points @ axes.T).min(axis=0), (points @ axes.T).max(axis=0)
    width, height, depth = high - low
    panel = max(height / (_TOP - _BOTTOM), width / _SIDES * _HEIGHT / _WIDTH)
    focus = ((low + high) / 2 - [0, panel * (_TOP + _BOTTOM - 1) / 2, 0]) @ axes
    return [focus + 3 * (panel + depth) * eye, focus, axes[1]], panel / 2


def render(
    scene: dict[str, Any], frame: dict[str, str], teeth: list[Any], cameras: list[Any]
) -> Image.Image:
    contact = pyvista.read(Path(frame["folder"], "contact.vtu"))
    plotter = new_plotter()
    for index, (view, surface) in enumerate(zip(scene["views"], teeth, strict=True)):
        plotter.subplot(0, index)
        plotter.add_mesh(
            surface,
            scalars="von_mises_mpa",
            **scene["stress"],
            ambient=0.25,
            diffuse=0.75,
            show_scalar_bar=index == 0,
            scalar_bar_args=_BAR | {"title": "von Mises stress (MPa), to the root's largest\n"},
        )
        edges = surface.extract_feature_edges(35, non_manifold_edges=False, manifold_edges=False)
        plotter.add_mesh(edges, color="#404040")
        if "crack_faces" in edges.point_data:
            mouth = edges.extract_points(edges["crack_faces"] > 0.99, adjacent_cells=False)
            if mouth.n_cells:
                plotter.add_mesh(mouth, color="#d00000", line_width=4)
        lifted = contact.translate(view["lift"])
        above = np.flatnonzero(lifted["pressure_mpa"] > 1.001 * scene["pressure"]["clim"][1])
        legend = "Contact pressure (MPa)"
        if len(above):
            legend += "; pink is more, at an edge"
        plotter.add_mesh(
            lifted,
            scalars="pressure_mpa",
            **scene["pressure"],
            lighting=False,
            show_scalar_bar=index == 1,
            scalar_bar_args=_BAR | {"title": legend + "\n"},
        )
        if len(above):
            cells = lifted.extract_cells(above).translate(view["lift"])
            plotter.add_mesh(cells, color=scene["above"], lighting=False)
        # VTK reads $ as mathematics and | as a column
        title = frame["title"].replace("$", "S").replace("|", "/")
        label = f"{view['name'].capitalize()}: {title.splitlines()[index]}"
        plotter.add_text(label, position=(0.02, 0.95), viewport=True, font_size=10)
        plotter.enable_parallel_projection()
        plotter.camera_position, plotter.camera.parallel_scale = cameras[index]
        plotter.renderer.reset_camera_clipping_range()
    picture = Image.fromarray(plotter.screenshot(return_img=True))
    plotter.close()
    return picture


def render_frames(scene: dict[str, Any]) -> list[Image.Image]:
    """All with the same cameras, which hold the teeth of every frame."""
    views, frames = scene["views"], scene["frames"]
    teeth = [[read_teeth(frame, view) for view in views] for frame in frames]
    cameras = [
        fit_camera(view, np.concatenate([of_frame[gear].points for of_frame in teeth]))
        for gear, view in enumerate(views)
    ]
    return [render(scene, *shot, cameras) for shot in zip(frames, teeth, strict=True)]


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # The solver comes first
    # The first plotter loads most of VTK; that is best done before any order comes
    new_plotter().close()
    for line in sys.stdin:
        scene = json.loads(line)
        first, *rest = render_frames(scene)
        if scene["picture"].endswith(".gif"):
            step = max(_LOOP // (1 + len(rest)), 40)
            first.save(scene["picture"], save_all=True, append_images=rest, duration=step, loop=0)
        else:
            first.save(scene["picture"])


if __name__ == "__main__":
    main()
