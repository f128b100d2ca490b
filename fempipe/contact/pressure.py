"""What one tooth pair's contact amounts to: its load, its peaks and its edges."""

from dataclasses import dataclass

import numpy as np

from ..fem.half_space import Strips
from ..geometry import GearPair
from ..numerics import Floats, norm, parabola_vertex, pick
from .creases import with_sharp_creases
from .flank_pressure import EDGE_ZONE, FlankPressures, flank_pressures, highest, tip_load
from .model import ElasticModel
from .patch import Contact
from .placement import passage
from .subsurface import largest_von_mises, under_line_contact


@dataclass(frozen=True)
class TipLoad:
    """The largest line load on one gear's tip edge, chamfer or rounding."""

    load: float  # N/mm; 0 if there is none
    separation: float  # of the unloaded flanks there, in radians of the wheel


@dataclass(frozen=True)
class PairContact:
    """N, mm and MPa. Arrays are by strip, or (strips, cells), on the pinion's tooth."""

    pair: int
    passage: float  # the pinion angle at which pair 0 stands as this pair does
    offset: float  # the separation that pitch errors and eccentricity add, in radians of the wheel
    spalled_separation: float | None  # the least of its strips, if a flank has a spall
    share: float  # of the torque
    force: float
    flank_pressure: float
    flank_strip: int  # where that is
    mean_line_load: float  # the largest over any edge zone, N/mm
    tips: tuple[TipLoad, TipLoad]  # of pinion and wheel
    spall_load: float  # the largest line load on or beside a spall's edge; 0 if there is none
    rounding_pressure: float  # the largest on a rounded tip; 0 if none is loaded
    peak: float  # depends on the cells' size where a sharp edge carries load
    interior_peak: float  # away from edges; 0 if all the load is near them
    peak_strip: int  # of the interior peak, or else of the peak
    subsurface: float  # largest von Mises stress below the flank pressure
    subsurface_depth: float
    tip_contact: bool  # on a sharp tip, or on the edge that undercut leaves
    end_contact: bool
    face: tuple[float, float]  # the ends of the face that both teeth share
    edges: Floats  # (strips + 1,): the face coordinates between the strips
    strips: Strips
    normals: Floats  # (strips, 3), out of the pinion
    pressure: Floats
    peak_pressures: Floats
    flank_pressures: Floats
    line_load: Floats  # per mm of the contact line
    profile_coords: tuple[Floats, Floats]  # on pinion and wheel
    face_coords: tuple[Floats, Floats]

    @property
    def tip_load(self) -> float:
        return max(tip.load for tip in self.tips)

    @property
    def edge_contact(self) -> bool:
        return self.tip_contact or self.end_contact

    @property
    def effective_length(self) -> float:
        return self.force / float(self.line_load.max())

    @property
    def width(self) -> float:
        """Of the loaded band, where it is widest."""
        loaded = np.count_nonzero(self.pressure, axis=1) / self.strips.cells
        return float((loaded * self.strips.areas / norm(self.strips.along)).max())


def pair_contacts(model: ElasticModel, contact: Contact) -> list[PairContact]:
    """One for each pair that carries load."""
    gear_pair, bands, cells = model.gear_pair, contact.bands, contact.cells
    pressure = contact.pressure
    peaks, places = _peak_pressures(pressure)
    peaks = with_sharp_creases(model, contact, peaks)
    flank = flank_pressures(model, contact, peaks)
    clear = _clear_of_edges(gear_pair, contact, places)
    # A peak beside a spall's edge is no more a flank's own than one beside a tip
    clear[flank.beside_spall] = -np.inf
    low, high = cells.window
    on_tip = (pressure[:, 0] > 0) & (low <= bands.line.low)
    on_tip |= (pressure[:, -1] > 0) & (high >= bands.line.high)
    has_rounding = any(
        gear.tooth.drive_flank.top > gear.tooth.drive_flank.edge for gear in gear_pair.gears
    )
    on_rounding = peaks * (flank.on_tip & ~on_tip & has_rounding)
    ratios = {gear.material.poisson_ratio for gear in gear_pair.gears}
    contacts = []
    for span, part in bands:
        forces, face_coord = contact.forces[part], bands.line.face_coord[part]
        if not forces.any():
            continue
        beside_edge, loaded = flank.beside_edge[part], forces.sum(axis=1) > 0
        flank_pressure, strip = highest(face_coord, flank.pressure[part], loaded & ~beside_edge)
        if beside_edge[strip]:
            stress, depth = under_line_contact(
                flank_pressure, flank.half_width[part][strip], ratios
            )
        else:
            stress, depth = largest_von_mises(cells.strips[part], pressure[part], strip, ratios)
            stress *= flank_pressure / peaks[part][strip]
        interior, interior_strip = _interior_peak(face_coord, peaks[part], clear[part])
        face = contact.candidates.face(span.pair)
        at_ends = np.isclose(span.edges[[0, -1]], face, rtol=0, atol=1e-6)
        contacts.append(
            PairContact(
                pair=span.pair,
                passage=float(passage(gear_pair, contact.angle, span.pair)),
                offset=contact.candidates.offset(span.pair),
                spalled_separation=float(contact.separation[part].min()) if span.spalls else None,
                share=float(forces.sum(axis=1) @ bands.arms[0][part] / contact.torque(0)),
                force=float(forces.sum()),
                flank_pressure=flank_pressure,
                flank_strip=strip,
                mean_line_load=float(flank.mean_load[part].max()),
                tips=(_load_on_tip(contact, flank, part, 0), _load_on_tip(contact, flank, part, 1)),
                spall_load=float(
                    flank.mean_load[part].max(where=flank.beside_spall[part], initial=0)
                ),
                rounding_pressure=float(on_rounding[part].max()),
                peak=max(float(peaks[part].max()), interior, flank_pressure),
                interior_peak=interior,
                peak_strip=interior_strip if interior > 0 else int(peaks[part].argmax()),
                subsurface=stress,
                subsurface_depth=depth,
                tip_contact=bool(on_tip[part].any()),
                end_contact=bool((at_ends & loaded[[0, -1]]).any()),
                face=face,
                edges=span.edges,
                strips=cells.strips[part],
                normals=bands.normal[part],
                pressure=pressure[part],
                peak_pressures=peaks[part],
                flank_pressures=flank.pressure[part],
                line_load=contact.line_load[part],
                profile_coords=(cells.profile_coords[0][part], cells.profile_coords[1][part]),
                face_coords=(cells.face_coords[0][part], cells.face_coords[1][part]),
            )
        )
    return contacts


def _load_on_tip(contact: Contact, flank: FlankPressures, part: slice, gear: int) -> TipLoad:
    load, strip = tip_load(flank, part, gear)
    # The reading may lie next to a strip whose flanks do not face each other
    loaded = part.start + np.flatnonzero(contact.line_load[part])
    strip = loaded[np.abs(loaded - strip).argmin()]
    return TipLoad(load, float(contact.separation[strip]))


def _peak_pressures(pressure: Floats) -> tuple[Floats, Floats]:
    """Each strip's peak and its place in cells. Across a smooth contact p² is a parabola."""
    count, best = pressure.shape[1], pressure.argmax(axis=1)
    around = np.clip(best, 1, count - 2)[:, None] + np.arange(-1, 2)
    near = np.take_along_axis(pressure, around, axis=1)
    place, square = parabola_vertex(1.0 * around, near**2)
    smooth = (around[:, 1] == best) & (near > 0).all(axis=1)
    peaks = np.where(smooth, np.sqrt(np.abs(square)), pick(pressure, best))
    middle = np.where(pressure.any(axis=1), best, count // 2)
    return peaks, np.where(smooth, place, middle)


def _clear_of_edges(gear_pair: GearPair, contact: Contact, places: Floats) -> Floats:
    """By how much each strip's peak is beyond the zone of the nearest edge, loaded or not; mm."""
    cells, margin = contact.cells, EDGE_ZONE * gear_pair.module
    share = places / (cells.strips.cells - 1)
    clear = []
    for gear, *coords in zip(gear_pair.gears, cells.profile_coords, cells.face_coords, strict=True):
        profile_coord, face_coord = (
            ends[:, 0] + share * (ends[:, -1] - ends[:, 0]) for ends in coords
        )
        half_width = gear.tooth.blank.half_width
        clear.append(gear.tooth.drive_flank.margin(profile_coord, face_coord) - margin)
        clear.append(half_width - np.abs(face_coord) - min(margin, half_width / 2))
    return np.min(clear, axis=0)


def _interior_peak(face_coord: Floats, peaks: Floats, clear: Floats) -> tuple[float, int]:
    """The largest peak where `clear` is positive, between strips too, and its nearest strip."""
    inside = np.where(clear >= 0, peaks, 0.0)
    maxima = [highest(face_coord, inside, inside > 0)]
    for i in np.flatnonzero((clear[:-1] >= 0) != (clear[1:] >= 0)):
        strip = int(i if clear[i] >= 0 else i + 1)
        if peaks[strip] > 0 and np.isfinite(clear[i : i + 2]).all():
            share = clear[i] / (clear[i] - clear[i + 1])
            maxima.append((float(peaks[i] + share * (peaks[i + 1] - peaks[i])), strip))
    return max(maxima)
