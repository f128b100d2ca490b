"""From one stage to the table of a case, with what had to be assumed or dropped."""

import math
from dataclasses import replace
from typing import Any

from ...case.model import FORMAT, Gear
from ...errors import CaseError
from ...geometry import GearGeometry, Geometry
from ...geometry.gears.gear import GEARS
from ...geometry.involute.gear import transverse_angle
from .bodies import body_keys
from .duty import single_load
from .gears import PRESSURE_ANGLE, Gears, pressure_angles
from .model import Component, Model
from .modifications import modification_keys
from .placement import datum_of, separation, shaft_of
from .remarks import OfGear, Remarks
from .shafts import ShaftReader
from .shapes import Flank
from .spectrum import Operation
from .stages import SIDES, Stage, data_in_stage, flanks_of, is_ring, teeth_of
from .strengths import finish_keys, lubrication_keys, material_keys, rating_keys
from .tools import GearInMesh, root_keys, tip_chamfer, tip_keys


def _given(**keys: Any) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value not in (None, {})}


class Draft:
    """`table` is the case. It lacks the flank modifications until `modify` adds them.

    In a case the mesh brakes the pinion about +z, so the sign of its torque fixes which way z
    points in the gearbox, and which flanks are loaded.
    """

    def __init__(self, gears: Gears, stage: Stage, operation: Operation) -> None:
        self.model, self.stage, self.operation = gears.model, stage, operation
        self.mesh, self.load = gears.meshes[stage], operation.loads[stage]
        self.remarks = Remarks()
        self.gear_keys = dict(zip(GEARS, map(gears.key, stage.gears), strict=True))
        self.sign = self._torque_sign()
        self.gears = [
            self._in_mesh(name, gear, gears.shift(gear))
            for name, gear in zip(GEARS, stage.gears, strict=True)
        ]
        for gear in self.gears:
            self.remarks.extend(gears.remarks(gear.component, gear.name))
        if backlash := gears.loose.get(stage):
            self.remarks.doubtful.append(
                f"The shifts leave about {backlash:.2g} mm of backlash at the centre distance. "
                "Check that they are the gears' own."
            )
        pinion, wheel = (self._gear(gear, gears) for gear in self.gears)
        title = stage.component.name.partition(" @")[0] or f"Stage {stage.component.id}"
        in_case = operation.model.components[stage.component.id]
        self.table: dict[str, Any] = _given(
            format=FORMAT,
            name=f"{title[:80]}, {pinion['teeth']}/{wheel['teeth']}",
            pair=self._pair(),
            pinion=pinion,
            wheel=wheel | _given(offset=self._offset(pinion["face_width"], wheel["face_width"])),
            load=single_load(self.model, self.load),
            lubrication=lubrication_keys(operation.model, stage),
            rating=rating_keys(in_case, self.remarks, with_own_load=operation.has_own_load(stage)),
        )

    def modify(self, geometry: Geometry | None) -> None:
        """Add the modifications, whose ranges need the flanks as they were generated."""
        for gear in self.gears:
            keys, generated = self.table[gear.name], getattr(geometry, gear.name, None)
            by_flank = [
                modification_keys(
                    self.model,
                    part,
                    self._flank(gear, part, angle, generated),
                    gear.along,
                    self.remarks,
                )
                for part, angle in zip(gear.flanks, gear.angles, strict=False)
            ]
            if not any(by_flank):
                continue
            drive, coast = by_flank[0], by_flank[-1]
            keys["modifications"] = keys.get("modifications", {}) | drive
            if not coast:
                keys["modifications"]["flanks"] = "drive"
            elif coast != drive or "deviations" in coast:
                keys["coast_modifications"] = coast

    def _flank(
        self, gear: GearInMesh, part: Component, angle: float, generated: GearGeometry | None
    ) -> Flank:
        """Without a generated gear, as in a case that needs editing, a standard one stands in."""
        keys = self.table[gear.name]
        reference = gear.datum_radius - gear.shift * gear.module
        base = reference * math.cos(transverse_angle(angle, gear.helix))
        form, tip = (2 * abs(gear.datum_radius + way * gear.module) for way in (-1, 1))
        if generated:
            form, tip = generated.form_diameter, generated.tip_diameter
        chamfer = keys.get("modifications", {}).get("tip_chamfer", 0.0)
        edge = abs(tip) - math.copysign(2 * chamfer, base)
        flank = Flank.between(form, edge, base, keys["face_width"] / 2, gear.module)
        return replace(flank, usable_width=_usable_width(part, keys["face_width"]))

    def _stated_flank(self, gear: Component) -> str | None:
        data = data_in_stage(self.operation.model, self.stage, gear)
        sides = (holder.word("loaded_tooth_flank") for holder in data)
        return next((side for side in sides if side in SIDES), None)

    def _torque_sign(self) -> int:
        """Of the mesh's torque on the pinion, about the forward axis.

        Seen from the datum face with its tip up (ISO 21771), a tooth that is pushed to the left
        is loaded on its right flank.
        """
        for gear in self.stage.gears:
            if stated := self._stated_flank(gear):
                return datum_of(self.model, gear) * (1 if stated == "right" else -1)
        if self.load.torque and self.load.is_signed:
            return 1 if self.load.torque > 0 else -1
        return datum_of(self.model, self.stage.pinion)

    def _in_mesh(self, name: str, gear: Component, shift: float) -> GearInMesh:
        along = self.sign * datum_of(self.model, gear)
        stated = self._stated_flank(gear)
        loaded = stated or ("right" if along > 0 else "left")
        sides = sorted(SIDES, key=lambda side: side != loaded)
        by_side = flanks_of(self.model, gear)
        flanks = [by_side[side] for side in sides if side in by_side]
        if not stated and _flanks_differ(self.model, flanks):
            has_datum = gear.word("datum_face_orientation") in ("positive", "negative")
            is_sure = has_datum and self.load.is_signed and self.load.torque
            sentences = self.remarks.assumed if is_sure else self.remarks.doubtful
            sentences.append(
                f"The flanks of {gear} differ, and the {loaded} one is taken as loaded."
            )
        angles = pressure_angles(self.model, gear)
        if not angles:
            self.remarks.assumed.append(f"The pressure angle is {PRESSURE_ANGLE:g}°.")
        drive, coast = (math.radians(angles[side] if angles else PRESSURE_ANGLE) for side in sides)
        helix = math.radians(self.mesh.helix)
        return GearInMesh(name, gear, flanks, along, self.mesh.module, helix, (drive, coast), shift)

    def _pair(self) -> dict[str, Any]:
        mesh = self.mesh
        drive, coast = (round(math.degrees(angle), 9) for angle in self.gears[0].angles)
        if not mesh.centre_distance:
            self.remarks.assumed.append("The centre distance is the tight one for the shifts.")
        if not math.isclose(self.gears[0].angles[0], self.gears[1].angles[0], abs_tol=1e-5):
            self.remarks.dropped.append(
                f"The wheel's pressure angle of {math.degrees(self.gears[1].angles[0]):g}° is not "
                "the pinion's, which is taken."
            )
        hand = "right" if mesh.helix > 0 else "left"
        return _given(
            type="internal" if self.stage.internal else None,
            module=mesh.module,
            pressure_angle=drive,
            coast_pressure_angle=coast if coast != drive else None,
            helix_angle=abs(mesh.helix) or None,
            hand=hand if mesh.helix else None,
            centre_distance=mesh.centre_distance,
        )

    def _gear(self, gear: GearInMesh, gears: Gears) -> dict[str, Any]:
        model, component, remarks = self.model, gear.component, self.remarks
        if not (width := component.length("face_width")):
            raise CaseError(f"{component} has no face_width")
        root = root_keys(model, gear, remarks)
        self._name_unused(gear, width)
        fatigue, dedendum = self._fatigue(gear), root.get("dedendum", Gear.dedendum)
        shaft = ShaftReader(gears, self.operation, self.stage, component, self.sign, remarks)
        return _given(
            teeth=round(teeth_of(component)),
            face_width=width,
            shift=gear.shift or None,
            **tip_keys(gear, remarks),
            **root,
            **body_keys(model, gear, dedendum, -self.sign, "both_flanks" in fatigue, remarks),
            **finish_keys(component),
            modifications=_given(tip_chamfer=tip_chamfer(gear)),
            material=material_keys(model, component, gear.name, remarks),
            fatigue=fatigue,
            shaft=shaft.keys(),
        )

    def _name_unused(self, gear: GearInMesh, width: float) -> None:
        component, dropped = gear.component, self.remarks.dropped
        if chamfer := component.length("chamfer_at_tooth_end"):
            dropped.append(
                OfGear(
                    gear.name,
                    f"chamfer of {chamfer:g} mm at its tooth ends, which shortens the loaded face.",
                )
            )
        usable = min((_usable_width(flank, width) for flank in gear.flanks), default=width)
        if usable < width - 1e-6:
            dropped.append(OfGear(gear.name, f"usable face is only {usable:g} mm wide."))
        if component.word("gde_file"):
            dropped.append(
                OfGear(gear.name, "GDE file, with any modifications in it, is not read.")
            )

    def _fatigue(self, gear: GearInMesh) -> dict[str, Any]:
        """A gear whose meshes turn it both ways is loaded on both flanks, as an idler is."""
        torques = {
            stage: load.torque and load.torque * stage.teeth[index]
            for stage, load in self.operation.loads.items()
            for index in (0, 1)
            if stage.gears[index].id == gear.component.id
        }
        here = torques[self.stage]
        if here and None not in torques.values():
            meshes = sum((torque or 0) * here > 0 for torque in torques.values())
            both = any((torque or 0) * here < 0 for torque in torques.values())
        else:
            both = len(torques) > 1 and _runs_free(self.model, gear.component)
            meshes = 1 if both else len(torques)
        if both:
            self.remarks.assumed.append(
                f"The {gear.name} runs between two mates, loaded on both flanks."
            )
        return _given(both_flanks=both or None, meshes=meshes if meshes > 1 else None)

    def _offset(self, *widths: float) -> float | None:
        """Of the wheel's middle from the pinion's, along the case's z."""
        apart = separation(self.model, *self.stage.gears)
        if apart is None:
            places = {gear.length("u_coordinate_on_shaft") for gear in self.stage.gears}
            if len(set(widths)) > 1 or len(places) > 1:
                self.remarks.assumed.append("The two faces are centred on each other.")
            return None
        if abs(apart[0]) >= sum(widths) / 2:
            self.remarks.dropped.append(
                f"The model sets the faces {abs(apart[0]):g} mm apart, where they would not meet. "
                "They are centred on each other."
            )
            return None
        return round(-self.sign * apart[0], 6) or None


def _usable_width(flank: Component, width: float) -> float:
    start, end = (flank.length(f"facewidth_usable_{at}") for at in ("start", "end"))
    if start is None:
        start = -width / 2
    if end is None:
        end = width / 2
    return min(abs(end - start), width) or width


def _flanks_differ(model: Model, flanks: list[Component]) -> bool:
    shapes = [[part.attributes for part in (flank, *model.referenced(flank))] for flank in flanks]
    return len(shapes) == 2 and shapes[0] != shapes[1]


def _runs_free(model: Model, gear: Component) -> bool:
    """Nothing else on its shaft takes torque, and it is no sun or ring."""
    shaft = shaft_of(model, gear)
    others = [
        part
        for part in model.parts(shaft)
        if part.id != gear.id and (part.type.endswith("gear") or part.flag("transmits_torque"))
    ]
    central = model.related(shaft, "central_shaft", "shaft", "planetary_stage")
    return not (others or central or is_ring(gear))
