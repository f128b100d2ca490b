"""A pinion inside a ring gear."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ....arguments import argument
from ....errors import CaseError, Notice
from ....geometry.involute.gear import InvoluteGear
from ....geometry.involute.internal import radial_margin, tip_margin
from ....geometry.involute.operating import Gears, Operating
from ...gears.gear import BuiltGear
from ...gears.shaped_gear import ShaperError
from ...model import Case, ShaperKeys
from ...schema import refusal
from ..axes import Layout
from ..base import ADDENDA, CYLINDER_KEYS, ROUND_KEYS, SHAFT_KEYS, Built, ToolTable
from ..parallel.layout import lay_out_parallel
from ..shaping import ShapedKind
from .cutting import cut_ring
from .shapers import refusal_of_ring, ring_shapers
from .signs import read_signs_of_a_ring


class InternalKind(ShapedKind):
    name = "internal"
    keys = (
        CYLINDER_KEYS
        | ROUND_KEYS
        | SHAFT_KEYS
        | {"wheel.process", "wheel.shaper", "misalignment.mesh"}
    )
    wheel_sense = -1

    def recognise(self, values: dict[str, Any]) -> None:
        read_signs_of_a_ring(values)

    def shapers(self, case: Case) -> Iterator[ShaperKeys]:
        return ring_shapers(case)

    def depends_on_shaper(self, error: CaseError) -> bool:
        return isinstance(error, ShaperError)

    def refusal_of_all(
        self, case: Case, build: Callable[[Case], Built], cause: CaseError
    ) -> CaseError:
        return refusal_of_ring(self, case, build, cause)

    def nominal_wheel(self, case: Case, pinion: InvoluteGear, wheel: InvoluteGear) -> InvoluteGear:
        if wheel.teeth <= pinion.teeth:
            raise refusal("wheel.teeth", wheel.teeth, "a ring needs more teeth than its pinion")
        return replace(wheel, teeth=-wheel.teeth)

    def lay_out(self, case: Case, gears: Gears) -> Layout:
        return lay_out_parallel(case, gears)

    def cut_wheel(
        self, case: Case, nominal: InvoluteGear, vertex: float, pinion: BuiltGear
    ) -> BuiltGear:
        return cut_ring(case.wheel, nominal, vertex, case.material)

    def check_tips(self, pinion: BuiltGear, wheel: BuiltGear, mesh: Operating) -> list[Notice]:
        tips = pinion.tooth.drive_flank.top, -wheel.tooth.drive_flank.top
        if tip_margin(mesh, tips) < 0:
            raise CaseError(
                f"tip interference: with pinion.teeth = {pinion.keys.teeth} and wheel.teeth = "
                f"{wheel.keys.teeth} the tips foul as they leave the mesh; give the ring more "
                "teeth, or shorten the addenda",
                ADDENDA,
            )
        message = (
            "Trimming interference: the pinion cannot enter the ring radially, only along its axis."
        )
        if radial_margin(mesh, tips) < 0:
            return [Notice("trimming_interference", message)]
        return []

    def names_remedy(self, error: CaseError) -> bool:
        return isinstance(error, ShaperError)

    def wheel_tool(self, case: Case, wheel: BuiltGear) -> ToolTable:
        remedy = "a ring gear has no disk, hob or worm; choose the pinion"
        raise refusal(argument("gear"), wheel.name, remedy)
