"""The designs of a sweep, and the figures that each amounts to."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

from ...case import Case
from ..per_gear import PerGear
from .document import RunResult, Saved, StressSummary
from .encoding import cells_to_csv


@dataclass(frozen=True)
class Figures:
    """What one run amounts to. Each is the largest over its cycle, unless it says otherwise.

    With a duty it is that of the worst point, and a safety factor is the whole duty's. The mesh
    stiffness and the estimated errors are those of the largest torque.

    A figure is None where the run has none, such as a safety factor without strengths.
    """

    root_stress_pinion_mpa: float
    root_stress_wheel_mpa: float
    contact_pressure_mpa: float
    contact_pressure_away_from_edges_mpa: float
    transmission_error_peak_to_peak_um: float
    transmission_error_mean_um: float
    unloaded_transmission_error_arcsec: float
    mesh_stiffness_mean_n_per_um: float
    edge_contact: bool
    warnings: str  # codes, parted by spaces
    flank_pressure_mpa: float | None = None
    tip_load_n_per_mm: float | None = None
    face_load_n_per_mm: float | None = None  # the peak of the load along the face
    face_load_factor: float | None = None
    transmission_error_harmonic_1_um: float | None = None
    # Estimated errors, as fractions
    accuracy_root_stress_pinion: float | None = None
    accuracy_root_stress_wheel: float | None = None
    accuracy_flank_pressure: float | None = None
    accuracy_transmission_error: float | None = None
    # Of the weaker gear: by the computed stresses, then by the formulas of ISO 6336
    root_safety: float | None = None
    flank_safety: float | None = None
    iso_root_safety: float | None = None
    iso_flank_safety: float | None = None
    loss_factor: float | None = None
    power_loss_kw: float | None = None
    flash_temperature_k: float | None = None
    # Of the verdict. If a gear is not rated and nothing fails, only its mode and gear are given
    passes: bool | None = None
    governing_mode: str | None = None
    governing_gear: str | None = None
    governing_factor: float | None = None
    governing_basis: str | None = None
    transverse_load_factor: float | None = None
    mesh_stiffness_min_n_per_um: float | None = None
    stress_intensity_max: float | None = None  # of all cracks, in MPa·√m

    @classmethod
    def of(cls, result: RunResult) -> "Figures":
        safety, rating, points = result.safety, result.rating, result.operating_points or ()
        stresses = [stress_figures(stress) for stress in result.duty or (result.stress,)]
        worst = {name: _largest(at_point[name] for at_point in stresses) for name in stresses[0]}
        slidings = [solved.sliding for solved in points or (result,) if solved.sliding]
        unloaded = [point.unloaded_transmission_error_arcsec or 0.0 for point in points]
        errors: dict[str, Any] = {
            column.name: getattr(result.accuracy, column.name.removeprefix("accuracy_"), None)
            for column in fields(cls)
            if column.name.startswith("accuracy_")
        }
        verdict = result.findings.verdict
        return cls(
            **worst,
            unloaded_transmission_error_arcsec=max(
                [result.tca.transmission_error_arcsec, *unloaded]
            ),
            mesh_stiffness_mean_n_per_um=result.stress.mesh_stiffness_n_per_um.mean,
            warnings=" ".join(dict.fromkeys(notice.code for notice in result.warnings)),
            **errors,
            root_safety=safety.least("fatigue") if safety else None,
            flank_safety=safety.least("pitting") if safety else None,
            iso_root_safety=weaker(rating.root_safety) if rating else None,
            iso_flank_safety=weaker(rating.flank_safety) if rating else None,
            loss_factor=_largest(sliding.loss_factor for sliding in slidings),
            power_loss_kw=_largest(sliding.power_loss_kw for sliding in slidings),
            flash_temperature_k=_largest(sliding.flash_temperature_max for sliding in slidings),
            passes=verdict.passes,
            governing_mode=verdict.mode,
            governing_gear=verdict.gear,
            governing_factor=verdict.factor,
            governing_basis=verdict.basis,
            mesh_stiffness_min_n_per_um=result.stress.mesh_stiffness_n_per_um.min,
            stress_intensity_max=_largest(
                each.stress_intensity_max for each in result.damaged_teeth
            ),
        )

    @property
    def objectives(self) -> tuple[float, float, float]:
        """Root stress, flank pressure and transmission error, peak to peak."""
        return (
            max(self.root_stress_pinion_mpa, self.root_stress_wheel_mpa),
            self.flank_pressure_mpa
            or self.contact_pressure_away_from_edges_mpa
            or self.contact_pressure_mpa,
            self.transmission_error_peak_to_peak_um,
        )

    @property
    def aims(self) -> tuple[float, float, float, float]:
        """All that a design is ranked by: the `objectives`, then the tip load."""
        return (*self.objectives, self.tip_load_n_per_mm or 0.0)

    @property
    def edge_matters(self) -> bool:
        """Whether a tip or an end of the face carries enough load for a warning."""
        return "edge_contact" in self.warnings.split()


def stress_figures(stress: StressSummary) -> dict[str, Any]:
    """Those of one operating point, by their names in Figures."""
    error, face_load = stress.transmission_error_um, stress.face_load
    return {
        "root_stress_pinion_mpa": stress.root_stress_max.pinion,
        "root_stress_wheel_mpa": stress.root_stress_max.wheel,
        "contact_pressure_mpa": stress.contact_pressure_max,
        "contact_pressure_away_from_edges_mpa": stress.contact_pressure_max_away_from_edges,
        "transmission_error_peak_to_peak_um": error.max - error.min,
        "transmission_error_mean_um": error.mean,
        "edge_contact": stress.edge_contact,
        "flank_pressure_mpa": stress.flank_pressure_max,
        "tip_load_n_per_mm": stress.tip_load_n_per_mm,
        "face_load_n_per_mm": max(face_load.line_load) if face_load else None,
        "face_load_factor": stress.face_load_factor,
        "transverse_load_factor": stress.transverse_load_factor,
        "transmission_error_harmonic_1_um": error.harmonics[0] if error.harmonics else None,
    }


def _largest(values: Iterable[Any]) -> Any:
    return max((value for value in values if value is not None), default=None)


def weaker(factors: PerGear[float | None] | None) -> float | None:
    """None unless both gears are rated: one says nothing of the other."""
    if not (factors and factors.pinion and factors.wheel):
        return None
    return min(factors.pinion, factors.wheel)


@dataclass(frozen=True)
class Design:
    """A row of sweep.csv."""

    values: dict[str, Any]  # of the varied keys, then the sampled ones
    sample: int | None  # from 1
    status: str  # "ok"; "refused" as bad input; or "failed"
    reason: str | None
    figures: Figures | None
    pareto: bool = False


@dataclass(frozen=True)
class TypedUnit:
    """The unit in which the values of a key were typed."""

    name: str
    size: float  # in the key's bare unit


@dataclass(frozen=True, kw_only=True)
class SweepResult(Saved):
    """Every design of a grid, or of samples from tolerances."""

    case: Case  # as given
    varied: tuple[str, ...]
    sampled: tuple[str, ...]
    seed: int | None
    computed: int  # designs solved by this call; the others were found finished
    designs: tuple[Design, ...]
    units: dict[str, TypedUnit] = field(default_factory=dict)  # for tables and plots alone


def sweep_csv(result: SweepResult) -> str:
    """The figures that may be missing come last, so that the other columns keep their places."""
    always = [column.name for column in fields(Figures) if column.default is not None]
    optional = [column.name for column in fields(Figures) if column.default is None]
    sample = ["sample"] if result.sampled else []
    keys = [*result.varied, *result.sampled, *sample]
    rows: list[list[Any]] = [["design", *keys, "status", *always, "pareto", "reason", *optional]]
    rows += [
        [
            number,
            *design.values.values(),
            *([design.sample] if result.sampled else []),
            design.status,
            *(getattr(design.figures, name, None) for name in always),
            design.pareto,
            design.reason,
            *(getattr(design.figures, name, None) for name in optional),
        ]
        for number, design in enumerate(result.designs, 1)
    ]
    return cells_to_csv(rows)
