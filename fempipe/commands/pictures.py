"""The fields of one position as files, and the picture and the animation that are made of them."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from ..analysis.results import RunResult
from ..report.pictures.picture import Renderer

if TYPE_CHECKING:
    from ..report.pictures.scene import Scene
    from ..system import SolvedCycle

PICTURE = "stress.png"
FIELDS = ("pinion.vtu", "wheel.vtu", "contact.vtu")
_MOST_FRAMES = 48


def read_picture(folder: Path) -> bytes | None:
    return (folder / PICTURE).read_bytes() if (folder / PICTURE).is_file() else None


def order_picture(
    renderer: Renderer, folder: Path, result: RunResult, solution: "SolvedCycle"
) -> "Scene":
    """At the damage, or else at the largest root stress. The fields stay in the folder."""
    from ..report.pictures.scene import build_scene, shown_position

    scene = build_scene(result, solution, shown_position(result, solution))
    _write_fields(folder, scene)
    renderer.order(folder / PICTURE, [(folder, scene.title)], scene, scene.largest_stress)
    return scene


def order_animation(
    renderer: Renderer, path: Path, scratch: Path, result: RunResult, solution: "SolvedCycle"
) -> None:
    """Of the regular positions of one pitch, with one camera and one scale for all."""
    from ..report.pictures.scene import build_scene, shown_position

    shown = solution.about(shown_position(result, solution).angle) if solution.real else solution
    regular = [position for position in shown.positions if not position.added]
    regular = regular[:-1] if solution.is_cycle else regular
    regular = regular[:: math.ceil(len(regular) / _MOST_FRAMES)]
    frames, largest = [], 0.0
    for number, position in enumerate(regular):
        scene = build_scene(result, solution, position)
        _write_fields(scratch / str(number), scene)
        frames.append((scratch / str(number), scene.title))
        largest = max(largest, scene.largest_stress)
        if number == len(regular) // 2:
            middle = scene
    renderer.order(path, frames, middle, largest)


def _write_fields(folder: Path, scene: "Scene") -> None:
    from ..io.export.fields import write_contact_field, write_gear_field
    from ..threads import thread_pool

    def write(gear: int) -> None:
        write_gear_field(folder / FIELDS[gear], scene.gears[gear].field)

    folder.mkdir(exist_ok=True)
    with thread_pool(2) as mapper:
        list(mapper(write, (0, 1)))
    write_contact_field(folder / FIELDS[2], scene.contact)
