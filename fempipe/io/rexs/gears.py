"""Each gear's nominal geometry, resolved once for all the meshes that it runs in."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from ...case.model import Pair
from ...case.units import ANGLE
from ...errors import CaseError
from ...geometry.involute.gear import closing_shifts, involute, transverse_angle
from .model import Component, Model, first_number
from .placement import datum_of, separation, shaft_of
from .remarks import OfGear, Remark, Remarks
from .stages import SIDES, Stage, carriers_of, flanks_of, identity, is_ring, mates_of, teeth_of

PRESSURE_ANGLE = Pair.pressure_angle  # of a model that gives none
# Shifts that are too large by up to these amounts count as rounded, or are lessened to fit
_ROUNDED, _LESSENED = 1e-3, 0.05
_LOOSE = 0.1  # shifts that are too small by more leave more backlash than any usual gear has
_SAME_TIP = 0.02  # modules
_LARGEST_SHIFT = 1.5  # that a tip diameter may stand for
_UNNAMED = "{gear}"  # in a remark on a gear that is the pinion of one case and the wheel of another


@dataclass(frozen=True)
class Mesh:
    """What the two gears of a stage have in common. Millimetres and degrees."""

    module: float
    helix: float  # the pinion's; right hand positive
    centre_distance: float | None
    closing: float | None  # the sum of shifts that meshes tightly there


class Gears:
    """The meshes of the cylindrical stages, and one shift for each gear of them."""

    def __init__(self, model: Model, groups: list[list[Stage]]) -> None:
        """`groups` holds each mesh with its like ones."""
        self.model = model
        stages = [stage for group in groups for stage in group]
        self.meshes: dict[Stage, Mesh] = {}
        self.skipped: list[str] = []
        self.loose: dict[Stage, float] = {}  # mm of normal backlash, where it is suspiciously large
        self._ids = {gear.id: identity(model, gear) for stage in stages for gear in stage.gears}
        self._shifts: dict[str, float] = {}
        self._spanned: dict[str, float] = {}  # the shifts that follow from spans
        self._tipped: dict[str, float] = {}  # and from tip diameters, with the standard addendum
        self._doubted: dict[str, Stage] = {}  # the gears whose shifts of 0 do not fit that mesh
        # Each with _UNNAMED for its name in a case
        self._remarks: dict[str, Remarks] = defaultdict(Remarks)
        for group in groups:
            stage = group[0]
            try:
                mesh = _read_mesh(model, stage, stages)
                for gear in stage.gears:
                    self._read_shift(gear, stage, mesh)
            except CaseError as error:
                self.skipped.append(f"{stage.component}: {error}.")
            else:
                self.meshes |= dict.fromkeys(group, mesh)
        self._doubt_zeros(internal=False)
        self._turn_ring_shifts()
        self._doubt_zeros(internal=True)
        self._close_meshes()
        self._ease_meshes()
        self._find_loose_meshes()

    def key(self, gear: Component) -> str:
        """The same for every appearance of a gear, and for like planets."""
        return self._ids[gear.id]

    def shift(self, gear: Component) -> float:
        return self._shifts[self.key(gear)]

    def remarks(self, gear: Component, name: str) -> Remarks:
        remarks = self._remarks[self.key(gear)]
        lists = (remarks.dropped, remarks.doubtful, remarks.assumed)
        return Remarks(*([_named(remark, name) for remark in listed] for listed in lists))

    def _read_shift(self, gear: Component, stage: Stage, mesh: Mesh) -> None:
        remarks = self._remarks[self.key(gear)]
        holders = [*flanks_of(self.model, gear).values(), gear]
        shifts = [
            shift for holder in holders if (shift := _stated_shift(holder, mesh.module)) is not None
        ]
        angles = _stage_angles(self.model, stage)[0], math.radians(mesh.helix)
        if (spanned := shift_from_span(gear, mesh.module, *angles)) is not None:
            self._spanned[self.key(gear)] = round(spanned, 5)
        if (tipped := _shift_from_tip(gear, mesh)) is not None:
            self._tipped[self.key(gear)] = tipped
        if shifts:
            self._shifts[self.key(gear)] = round(sum(shifts) / len(shifts), 9)
            if max(shifts) - min(shifts) > _ROUNDED:
                remarks.doubtful.append(
                    OfGear(_UNNAMED, "flanks differ in shift; the mean is taken.")
                )
        elif spanned is not None:
            self._shifts[self.key(gear)] = round(spanned, 5)
            remarks.assumed.append(OfGear(_UNNAMED, "shift follows from its span."))

    def _fixed_meshes(self) -> list[tuple[Stage, float]]:
        """Those with a centre distance, and their closing shifts; the external ones first."""
        fixed = [
            (stage, mesh.closing) for stage, mesh in self.meshes.items() if mesh.closing is not None
        ]
        return sorted(fixed, key=lambda mesh: mesh[0].internal)

    def _room(self, key: str, stages: list[tuple[Stage, float]]) -> list[float]:
        """The shifts of this gear that close each mesh with a mate whose shift is known."""
        return [
            closing - self._shifts[self.key(mate)]
            for stage, closing in stages
            for gear, mate in (stage.gears, stage.gears[::-1])
            if self.key(gear) == key and self.key(mate) in self._shifts
        ]

    def _excess(self, stage: Stage, closing: float) -> float | None:
        """Of its shifts over the sum that meshes tightly. None while one of them is unknown."""
        keys = [self.key(gear) for gear in stage.gears]
        known = all(key in self._shifts for key in keys)
        return sum(self._shifts[key] for key in keys) - closing if known else None

    def _doubt_zeros(self, *, internal: bool) -> None:
        """Programs write 0 for a shift that they leave open. One that does not fit is missing."""
        for stage, closing in self._fixed_meshes():
            excess = self._excess(stage, closing)
            if stage.internal != internal or excess is None or -_LOOSE <= excess <= _LESSENED:
                continue
            groups = [group for gear in stage.gears if (group := self._zeros_with(self.key(gear)))]
            unshifted = {key for key, shift in self._tipped.items() if abs(shift) < _SAME_TIP}
            open_groups = [group for group in groups if not group & unshifted]
            # Loose teeth can run, so there a tip diameter that agrees with the 0 is believed
            groups = open_groups or (groups if excess > 0 else [])
            fewest = min(map(len, groups), default=0)
            for key in {key for group in groups if len(group) == fewest for key in group}:
                del self._shifts[key]
                self._doubted[key] = stage

    def _zeros_with(self, key: str) -> set[str]:
        """This gear, and all whose shifts fit its own. Empty unless all of these shifts are 0."""
        fitting = [
            {self.key(gear) for gear in stage.gears}
            for stage, closing in self._fixed_meshes()
            if (excess := self._excess(stage, closing)) is not None
            and -_LOOSE <= excess <= _LESSENED
        ]
        group = {key}
        while joined := [pair for pair in fitting if pair & group and pair - group]:
            group = group.union(*joined)
        return set() if any(self._shifts[member] for member in group) else group

    def _turn_ring_shifts(self) -> None:
        """Programs differ on the sign of a ring's shift; the centre distance tells."""
        fixed = self._fixed_meshes()
        external = [mesh for mesh in fixed if not mesh[0].internal]
        for stage, closing in fixed[len(external) :]:
            pinion, ring = map(self.key, stage.gears)
            mate = self._shifts.get(pinion, min(self._room(pinion, external), default=None))
            if mate is None or ring not in self._shifts:
                continue
            wanted, given = closing - mate, self._shifts[ring]
            if abs(wanted + given) < abs(wanted - given) / 2 and abs(given) > _ROUNDED:
                self._shifts[ring] = -given
                self._remarks[ring].assumed.append(
                    "The ring's shift is negated, since only then does it fit."
                )

    def _close_meshes(self) -> None:
        """A missing shift is the largest that every known mate leaves room for."""
        fixed = self._fixed_meshes()
        stages = [*(stage for stage, _ in fixed), *self.meshes]
        missing = [self.key(gear) for stage in stages for gear in stage.gears]
        while missing := [key for key in dict.fromkeys(missing) if key not in self._shifts]:
            ready = (key for key in missing if key in self._spanned or self._room(key, fixed))
            key = next(ready, missing[0])
            remarks = self._remarks[key]
            room = self._room(key, fixed)
            largest = _rounded_down(min(room) if room else self._share(key, fixed))
            shift = largest if room else self._spanned.get(key, largest)
            self._shifts[key] = shift
            if key in self._doubted:
                remarks.doubtful.append(
                    OfGear(
                        _UNNAMED,
                        f"shift is written as 0, which does not fit the centre distance "
                        f"of {self._doubted[key].component}; it is taken as {shift:g}.",
                    )
                )
                continue
            # How two gears share a sum of shifts changes their root stresses
            sentences = remarks.doubtful if shift and not room else remarks.assumed
            sentences.append(f"The {_UNNAMED} has no shift; it is taken as {shift:g}.")

    def _share(self, key: str, stages: list[tuple[Stage, float]]) -> float:
        """Of its first mesh's sum of shifts: half, unless both tip diameters tell otherwise."""
        for stage, closing in stages:
            keys = [self.key(gear) for gear in stage.gears]
            if key in keys:
                tipped = [self._tipped[member] for member in keys if member in self._tipped]
                if len(tipped) == 2 and not stage.internal:
                    return self._tipped[key] + (closing - sum(tipped)) / 2
                return closing / 2
        return 0.0

    def _ease_meshes(self) -> None:
        """Thin one gear of a mesh that would just jam: the one that has the fewest mates.

        Among equals it is one whose shift is 0, which may stand for a shift that was left open.
        """
        fixed = self._fixed_meshes()
        pairs = {tuple(map(self.key, stage.gears)) for stage, _ in fixed}
        mates = Counter(key for pair in pairs for key in pair)
        for stage, closing in fixed:
            excess = sum(map(self.shift, stage.gears)) - closing
            if _ROUNDED < excess <= _LESSENED:
                keys = map(self.key, stage.gears[::-1])
                key = min(keys, key=lambda key: (mates[key], self._shifts[key] != 0))
                given = self._shifts[key]
                self._shifts[key] = _rounded_down(given - excess)
                self._remarks[key].doubtful.append(
                    OfGear(
                        _UNNAMED,
                        f"shift of {given:g} would jam {stage.component}; it is taken "
                        f"as {self._shifts[key]:g}.",
                    )
                )

    def _find_loose_meshes(self) -> None:
        for stage, closing in self._fixed_meshes():
            if (lack := closing - sum(map(self.shift, stage.gears))) > _LOOSE:
                sines = sum(map(math.sin, _stage_angles(self.model, stage)))
                self.loose[stage] = lack * self.meshes[stage].module * sines


def _shift_from_tip(gear: Component, mesh: Mesh) -> float | None:
    """From d_a = d + 2·m·(1 + x), where a ring's diameters are negative."""
    reference = teeth_of(gear) / math.cos(math.radians(mesh.helix))
    tip = abs(gear.length("tip_diameter") or 0.0) / mesh.module
    shift = (tip - reference) / 2 * (-1 if is_ring(gear) else 1) - 1
    return shift if abs(shift) < _LARGEST_SHIFT else None


def pressure_angles(model: Model, gear: Component) -> dict[str, float] | None:
    """Of a gear's left and right flanks, or else of the nearest gear that tells them."""
    for relative in _relatives(model, gear):
        flanks = flanks_of(model, relative)
        angles = [
            first_number(
                [flanks.get(side, relative), *flanks.values(), relative],
                "normal_pressure_angle",
                dimension=ANGLE,
            )
            for side in SIDES
        ]
        if angles[0] and angles[1]:
            # Like-named flanks touch if the datum faces are on the same side
            way = datum_of(model, relative) * datum_of(model, gear)
            return dict(zip(SIDES[::way], (angles[0], angles[1]), strict=True))
    return None


def _relatives(model: Model, gear: Component) -> dict[Component, int]:
    """The gear, its mates, their mates and so on, with -1 for those of the other hand."""
    hands, waiting = {gear: 1}, [gear]
    for relative in waiting:
        for mate in mates_of(model, relative):
            if mate not in hands:
                hands[mate] = hands[relative] * (1 if is_ring(relative) or is_ring(mate) else -1)
                waiting.append(mate)
    return hands


def _rounded_down(shift: float) -> float:
    return math.floor(shift * 1e5 + 1e-6) / 1e5


def _stated_shift(holder: Component, module: float) -> float | None:
    """A 0 may stand for a value that is not given, so it hides no other."""
    length = holder.length("addendum_modification")
    from_length = length / module if length else length
    stated = [holder.number("addendum_modification_coefficient"), from_length]
    if given := [shift for shift in stated if shift is not None]:
        return next(filter(None, given), 0.0)
    return holder.number("addendum_modification_coefficient_after_finishing")


def shift_from_span(gear: Component, module: float, angle: float, helix: float) -> float | None:
    """From W = m·cos α·((k − ½)·π + z·inv αt) + 2·x·m·sin α. The angles are in radians."""
    span = gear.length("span_measurement")
    count = gear.number("number_of_teeth_for_span_measurement")
    if not (span and count) or is_ring(gear):
        return None
    transverse = transverse_angle(angle, helix)
    arc = (count - 0.5) * math.pi + teeth_of(gear) * float(involute(transverse))
    return (span / module - arc * math.cos(angle)) / (2 * math.sin(angle))


def _stage_angles(model: Model, stage: Stage) -> list[float]:
    """Both normal pressure angles, in radians."""
    angles = pressure_angles(model, stage.pinion) or dict.fromkeys(SIDES, PRESSURE_ANGLE)
    if not all(0 < angle < 90 for angle in angles.values()):
        raise CaseError("its normal_pressure_angle is not between 0° and 90°")
    return [math.radians(angle) for angle in angles.values()]


def _read_mesh(model: Model, stage: Stage, stages: list[Stage]) -> Mesh:
    relatives = _relatives(model, stage.pinion)
    helix = _helix(stage, relatives)

    def module_of(gear: Component) -> float:
        transverse = gear.length("transverse_module") or 0.0
        gear.account_for("axial_module")
        return gear.length("normal_module") or transverse * math.cos(math.radians(helix))

    module = next(filter(None, map(module_of, relatives)), 0.0)
    if not module > 0:
        raise CaseError(f"{stage.pinion} has no normal_module")
    wheel_module = module_of(stage.wheel)
    if wheel_module and not math.isclose(module, wheel_module, rel_tol=1e-3):
        raise CaseError(f"its gears' modules of {module:g} and {wheel_module:g} mm differ")
    angles, distance = _stage_angles(model, stage), _centre_distance(model, stage, stages)
    if distance is None:
        return Mesh(module, helix, None, None)
    try:
        sums = [
            closing_shifts(sum(stage.teeth), distance / module, angle, math.radians(helix))
            for angle in angles
        ]
    except ValueError:
        raise CaseError(f"its gears cannot mesh at {distance:g} mm") from None
    # A shift thickens each side of a tooth by the tangent of that side's angle
    slopes = [math.tan(angle) for angle in angles]
    closing = (sums[0] * slopes[0] + sums[1] * slopes[1]) / sum(slopes)
    return Mesh(module, helix, distance, closing)


def _helix(stage: Stage, relatives: dict[Component, int]) -> float:
    stated = {
        gear: gear.number("helix_angle_reference_diameter", dimension=ANGLE) for gear in relatives
    }
    helix = next(
        (angle * relatives[gear] for gear, angle in stated.items() if angle is not None), 0.0
    )
    mate = stage.wheel.number("helix_angle_reference_diameter", dimension=ANGLE)
    if mate is not None and abs(abs(helix) - abs(mate)) > 1e-3:
        raise CaseError(f"its helices of {helix:g}° and {mate:g}° do not fit parallel axes")
    return helix


def _centre_distance(model: Model, stage: Stage, stages: list[Stage]) -> float | None:
    """Its own, or that of another mesh between the same axes, or that of the gears' places."""

    def axes(meshing: Stage) -> set[str]:
        """The central gears of a planetary stage share one axis."""
        return {
            meshing.planetary.id
            if meshing.planetary and not carriers_of(model, gear)
            else shaft_of(model, gear).id
            for gear in meshing.gears
        }

    if distance := stage.component.length("center_distance"):
        return abs(distance)
    for parallel in stages:
        if axes(parallel) == axes(stage) and (
            distance := parallel.component.length("center_distance")
        ):
            return abs(distance)
    apart = separation(model, *stage.gears)
    return round(apart[1], 6) if apart and apart[1] > 1e-6 else None


def _named(remark: Remark, name: str) -> Remark:
    if isinstance(remark, OfGear):
        return replace(remark, gear=name)
    return remark.replace(_UNNAMED, name)
