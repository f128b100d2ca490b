"""The sections `teeth` and `damage` of the result, and the spectra. N, mm and MPa."""

from dataclasses import dataclass

ByTooth = tuple[float | None, ...]


@dataclass(frozen=True)
class Spectrum:
    """Over the whole period of the errors and the damage."""

    order: tuple[float, ...]  # waves in one turn of the pinion
    amplitude: tuple[float, ...]  # zero to peak


@dataclass(frozen=True)
class Teeth:
    """The largest values of each tooth of a gear. None if it is missing or was not solved."""

    force: ByTooth  # normal
    load_share: ByTooth
    flank_pressure: ByTooth
    root_stress: ByTooth  # of a cracked tooth, without the fillet about the crack


@dataclass(frozen=True)
class IntensityHistory:
    """The largest along a crack's front at each position near the mesh, in MPa·√m."""

    pinion_angle_deg: tuple[float, ...]
    equivalent: tuple[float, ...]
    opening: tuple[float, ...]


@dataclass(frozen=True)
class ToothDamage:
    """One crack, spall or missing tooth. Its figures are None if no solved position reaches it."""

    gear: str
    tooth: int
    kind: str
    present: bool = True  # with a depth or a length of 0 the tooth is sound
    stress_intensity_max: float | None = None  # of all three modes, from the energy release rate
    opening_intensity_max: float | None = None  # K_I
    remote_intensity_max: float | None = None  # on a rim that bends, away from the mesh
    edge_load_n_per_mm: float | None = None  # of a spall
    # When the stress intensity or the edge load is largest, or a missing tooth would be in mesh
    pinion_angle_deg: float | None = None
    z: float | None = None  # and depth: where on a crack's front
    depth: float | None = None
    stress_intensity: IntensityHistory | None = None
    point: int | None = None  # of a duty, from 1: that which loads it most
