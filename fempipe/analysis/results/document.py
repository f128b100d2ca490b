"""The result document. Its fields are the keys of summary.json: mm, degrees, N·m and MPa."""

import json
from dataclasses import dataclass
from typing import Any

from ...case import Case
from ...case.building.tooth_errors import GearTolerances
from ...errors import Notice
from ...geometry import Geometry
from ...geometry.tca import MidCycle
from ...geometry.tools.worm import WormSetting
from ...version import __version__
from ..per_gear import PerGear
from ..rating.document import Rating
from ..rating.duty import Damage
from ..rating.forces import Forces
from ..rating.safety_document import Safety
from ..rating.sliding import Sliding
from .bodies import Bodies, ShaftsSummary
from .duty import OperatingPoint
from .encoding import to_json
from .headlines import notebook_view, short_repr
from .real_teeth import Spectrum, Teeth, ToothDamage
from .verdict import Findings, Verdict, findings_of

FORMAT = 1


@dataclass(frozen=True)
class TcaSummary:
    """Fields that are None are left out of the document."""

    transmission_error_arcsec: float
    edge_contact: bool
    mid_cycle: MidCycle
    saw_tooth_arcsec: float | None
    line_of_action_shift: PerGear[float] | None
    coast: "TcaSummary | None" = None
    transmission_error_um: float | None = None  # the same, along the line of action


@dataclass(frozen=True)
class MeshSummary:
    nodes: int
    elements: int
    min_scaled_jacobian: float
    volume: float
    pinion_teeth: int
    wheel_teeth: int


@dataclass(frozen=True)
class Spread:
    min: float
    max: float
    mean: float


@dataclass(frozen=True)
class WaveSpread(Spread):
    spectrum: Spectrum | None = None  # of a whole cycle


@dataclass(frozen=True)
class ErrorSpread(WaveSpread):
    harmonics: tuple[float, ...] | None = None  # zero to peak, of mesh orders 1 to 5


@dataclass(frozen=True)
class FaceLoad:
    """The normal force of all pairs on equal slices of the common face, as a mean of the cycle."""

    z: tuple[float, ...]  # of the slices' middles, on the pinion
    line_load: tuple[float, ...]  # N/mm


@dataclass(frozen=True)
class Accuracy:
    """Estimated errors of discretisation, as fractions of the values."""

    root_stress_pinion: float
    root_stress_wheel: float
    flank_pressure: float
    transmission_error: float  # of the mean deflection
    tip_load: float | None = None
    under: tuple[str, ...] = ()  # the figures above that are only a bound on their error


@dataclass(frozen=True)
class Peak:
    """When and where a stress is largest."""

    pinion_angle_deg: float
    z: float  # along the face, from its middle
    diameter: float


@dataclass(frozen=True)
class Peaks:
    root_stress_pinion: Peak
    root_stress_wheel: Peak
    contact_pressure: Peak  # on the pinion; away from edges, if any load is
    flank_pressure: Peak | None = None  # on the pinion


@dataclass(frozen=True)
class StressSummary:
    """The fields with a default are None in a result from before they were computed."""

    root_stress_max: PerGear[float]
    root_von_mises_max: PerGear[float]
    contact_pressure_max: float
    contact_pressure_max_away_from_edges: float
    subsurface_von_mises_max: float
    edge_contact: bool
    transmission_error_um: ErrorSpread
    mesh_stiffness_n_per_um: WaveSpread
    torque_residual: float
    peaks: Peaks
    whole_cycle: bool  # the positions span one pitch, or `pitches`, in order
    flank_pressure_max: float | None = None
    tip_load_n_per_mm: float | None = None
    tip_pressure_max: float | None = None  # on a rounding, if one carries load
    face_load_factor: float | None = None
    face_load: FaceLoad | None = None
    stiffness_note: str | None = None  # if a bore was assumed
    transverse_load_factor: float | None = None  # the root stress over that of perfect teeth
    # Of teeth that differ: those that the rows span. Any rows beyond are of worst states
    pitches: int | None = None
    coast_force_max: float | None = None  # N, if the other flanks touch too

    @property
    def finite_pressure(self) -> float:
        """The pressure to judge by: the flank pressure, or what an earlier result has for it."""
        return (
            self.flank_pressure_max
            or self.contact_pressure_max_away_from_edges
            or self.contact_pressure_max
        )


@dataclass(frozen=True)
class CycleRow:
    """One solved position: a row of cycle.csv."""

    pinion_angle_deg: float
    contact_pressure_mpa: float
    contact_pressure_away_from_edges_mpa: float
    subsurface_von_mises_mpa: float
    subsurface_depth_mm: float
    root_stress_pinion_mpa: float
    root_stress_wheel_mpa: float
    root_von_mises_pinion_mpa: float
    root_von_mises_wheel_mpa: float
    transmission_error_um: float
    unloaded_transmission_error_um: float
    mesh_stiffness_n_per_um: float
    tangent_stiffness_n_per_um: float
    pairs_in_contact: int
    load_share_max: float
    mid_face_pressure_mpa: float
    mid_face_line_load_n_per_mm: float
    wheel_torque_nm: float
    edge_contact: bool
    added: bool
    flank_pressure_mpa: float | None = None
    tip_load_n_per_mm: float | None = None


@dataclass(frozen=True)
class FilletPoint:
    from_tip: float  # along the profile
    radius: float
    stress: float


@dataclass(frozen=True)
class BendingSummary:
    gear: str
    force: float  # N
    radius: float
    teeth: int
    root_stress_max: float
    root_von_mises_max: float
    fillet: tuple[FilletPoint, ...]  # the largest principal stress down the loaded one, at mid-face
    # Only if the gear has cracks. The stresses above stay those of a sound tooth
    tooth: int | None = None  # the loaded one
    added_deflection_um: float | None = None
    stress_intensity_max: float | None = None  # MPa·√m


@dataclass(frozen=True, kw_only=True)
class Document:
    """What `--json` prints."""

    format: int = FORMAT
    version: str = __version__
    warnings: tuple[Notice, ...] = ()

    def __init_subclass__(cls) -> None:
        # Or else each dataclass would write its own, with every number of the document in it
        cls.__repr__ = Document.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return short_repr(self)

    def _repr_html_(self) -> str:
        return notebook_view(self)

    def to_dict(self) -> dict[str, Any]:
        """The document as plain dictionaries and lists."""
        document: dict[str, Any] = json.loads(self.to_json())
        return document

    def to_json(self) -> str:
        return to_json(self, indent=2)


@dataclass(frozen=True, kw_only=True)
class Saved(Document):
    """Of a command that can write files."""

    files: tuple[str, ...] = ()  # those that it wrote; a result folder's go by their names in it


@dataclass(frozen=True, kw_only=True)
class CheckResult(Document):
    """The geometry of a case, and what is doubtful about it."""

    verdict: Verdict | None = None  # of the commands that rate
    case: Case
    geometry: Geometry
    rating: Rating | None = None
    forces: Forces | None = None
    tolerances: PerGear[GearTolerances | None] | None = None  # with a grade or errors
    # With a duty
    operating_points: tuple[OperatingPoint, ...] | None = None
    # From `run` of damaged teeth, their list. Otherwise the Miner's sums of a duty
    damage: Damage | tuple[ToothDamage, ...] | None = None
    duty_damage: Damage | None = None  # those sums, if the list has their place

    @property
    def miner_sums(self) -> Damage | None:
        return self.damage if isinstance(self.damage, Damage) else self.duty_damage

    @property
    def damaged_teeth(self) -> tuple[ToothDamage, ...]:
        return self.damage if isinstance(self.damage, tuple) else ()

    @property
    def findings(self) -> Findings:
        """All the safety factors behind the verdict, even of a result that was saved without."""
        return findings_of(self.case, self.rating, getattr(self, "safety", None), self.miner_sums)


@dataclass(frozen=True, kw_only=True)
class TcaResult(CheckResult, Saved):
    """With the unloaded contact."""

    tca: TcaSummary


@dataclass(frozen=True, kw_only=True)
class RunResult(TcaResult):
    """With the loaded contact and the stresses."""

    mesh: MeshSummary
    stress: StressSummary
    accuracy: Accuracy | None = None
    safety: Safety | None = None
    sliding: Sliding | None = None
    bodies: Bodies | None = None
    shafts: ShaftsSummary | None = None
    teeth: PerGear[Teeth] | None = None  # if they differ
    duty: tuple[StressSummary, ...] | None = None  # by point; `stress` is of the largest torque
    governing: "RunResult | None" = None  # the verdict's point alone, unless it is that torque
    cycle: tuple[CycleRow, ...]

    @property
    def unbroken_cycle(self) -> tuple[CycleRow, ...]:
        """The rows that follow each other, without those of worst states beyond the pitches."""
        if not self.stress.pitches:
            return self.cycle
        end = (self.stress.pitches - 0.5) * 360 / self.case.pinion.teeth
        return tuple(row for row in self.cycle if row.pinion_angle_deg <= end + 1e-6)

    @property
    def pictured(self) -> "RunResult":
        """The result whose stresses the pictures and the headlines show."""
        return self.governing or self


@dataclass(frozen=True, kw_only=True)
class MeshResult(CheckResult, Saved):
    """With what was exported."""

    mesh: MeshSummary
    pinion_angles_deg: tuple[float, ...]  # one for each file of a pair


@dataclass(frozen=True, kw_only=True)
class BendResult(CheckResult):
    """With the stress of one tooth under a given force."""

    bending: BendingSummary


@dataclass(frozen=True, kw_only=True)
class ToolResult(CheckResult):
    """With the setting of the worm, if the tool is one."""

    worm: WormSetting | None = None


@dataclass(frozen=True)
class SizingSummary:
    module: float
    diametral_pitch: float | None
    lewis_module: float  # the least, for these teeth
    hertz_module: float | None
    ratio: float
    bending_allowable: PerGear[float | None]
    pressure_allowable: PerGear[float | None]
    overlap_credit: float


@dataclass(frozen=True, kw_only=True)
class SizeResult(CheckResult, Saved):
    """With how the module was chosen."""

    sizing: SizingSummary
