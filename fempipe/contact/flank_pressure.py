"""The flank pressure and the tip load of one band: two figures that are finite and converge.

Beside a sharp edge that carries load, elastic pressure has no finite limit, and a real edge yields
or wears. There, and only there, the computed peak gives way to Hertz's pressure for the mean line
load nearby and the curvature of the working flanks. What the edge bears is the tip load.
"""

from dataclasses import dataclass

import numpy as np

from ..numerics import Flags, Floats, midpoints, norm, parabola_vertex
from .bands import Bands, end_relief_starts
from .hertz_pressure import hertz_pressures
from .model import ElasticModel
from .patch import Contact
from .spalls import BESIDE, SOUND
from .windows import SLIGHT_LOAD

# The line load beside an edge is a mean over so many modules of the contact line
EDGE_ZONE = 0.25
# Or, of a short contact, over this share of its spread, so that it still rises with load
_SHORT_ZONE = 0.5
_READINGS = 8  # of the tip load, from one strip to the next


@dataclass(frozen=True)
class FlankPressures:
    """Arrays are by strip."""

    pressure: Floats  # MPa
    half_width: Floats  # Hertz's, mm
    beside_edge: Flags  # the pressure is Hertz's, not the computed peak
    mean_load: Floats  # N/mm, over an edge zone about the strip
    edge_distances: Floats  # (2, strips)
    on_tip: Flags  # the load reaches a tip edge or the edge of an undercut, or passes a tip break
    beside_spall: Flags  # the load is on a spall's edge, or within an edge zone of one


def flank_pressures(model: ElasticModel, contact: Contact, peaks: Floats) -> FlankPressures:
    """`peaks` are the strips' computed peak pressures."""
    bands, loaded = contact.bands, contact.pressure > 0
    (low, high), places = bands.working, contact.cells.profile_coords[0]
    first, last = contact.cells.window
    # How far each cell's centre is inside both working flanks, in cells
    inside = np.minimum(places - low[:, None], high[:, None] - places)
    inside *= places.shape[1] / (last - first)[:, None]
    cut_off = loaded[:, 0] & (first <= bands.line.low)
    cut_off |= loaded[:, -1] & (last >= bands.line.high)
    on_tip = cut_off | (loaded & (inside < 0.5)).any(axis=1)
    # The pressure may end anywhere in the first free cell
    at_edge = on_tip | (loaded & (inside < 1.0)).any(axis=1)

    # The length of an even load with the force and the mean square of the whole contact's
    spread = contact.forces.sum() ** 2 / (contact.forces.sum(axis=1) @ contact.line_load)
    zone = min(EDGE_ZONE * model.gear_pair.module, _SHORT_ZONE * spread)
    mean_load, beside_edge = np.zeros(len(peaks)), at_edge.copy()
    beside_spall = cut_off & (bands.by_spall > SOUND)
    for span, part in bands:
        face = contact.candidates.face(span.pair)
        ends = np.isclose(span.edges[[0, -1]], face, rtol=0, atol=1e-6)
        ends &= loaded[part][[0, -1]].any(axis=1)
        lengths = norm(bands.along[part])
        mean_load[part] = _mean_over_zone(lengths, contact.line_load[part], zone, ends)
        beside_end, beside_tip = _within_zone(lengths, zone, ends, on_tip[part])
        starts = end_relief_starts(model.gear_pair, bands, part)[0]
        beside_end &= ~_peaks_at(starts, face, bands.line.face_coord[part], peaks[part])
        # Along the line, a spall's ends are edges too
        is_in_spall = bands.by_spall[part] > BESIDE
        if is_in_spall.any():
            beside_spall[part] |= _within_zone(lengths, zone, np.zeros(2, bool), is_in_spall)[1]
        beside_edge[part] |= beside_end | beside_tip | beside_spall[part]
    # The window of a slight load is not fitted to it, so its computed peak is not to be trusted
    beside_edge |= contact.line_load < SLIGHT_LOAD * contact.line_load.max()
    hertz, half_width = hertz_pressures(model, bands, mean_load)
    return FlankPressures(
        pressure=np.where(beside_edge, hertz, peaks) * loaded.any(axis=1),
        half_width=half_width,
        beside_edge=beside_edge,
        mean_load=mean_load,
        edge_distances=edge_distances(bands, half_width),
        on_tip=on_tip,
        beside_spall=beside_spall & loaded.any(axis=1),
    )


def edge_distances(bands: Bands, half_width: Floats) -> Floats:
    """(2, strips): from the line of contact to the pinion's and the wheel's tip, in half-widths."""
    (low, high), place = bands.working, bands.line.profile_coord
    return np.array([high - place, place - low]) * bands.scale / np.maximum(half_width, 1e-9)


def edge_share(distance: Floats) -> Floats:
    """Of a line load at this distance from a tip, the share that counts as the tip's.

    It is all once the line of contact is on the edge or beyond the tip break, and fades to none as
    the line moves a half-width away, so that the tip load does not jump.
    """
    return 1 - np.clip(distance, 0, 1) ** 2


def tip_load(flank: FlankPressures, part: slice, gear: int) -> tuple[float, int]:
    """The largest line load (N/mm) on one gear's tip in one band, and the strip nearest to it.

    An oblique line may cross the edge within a single strip, so the band is read between strips.
    """
    strips = np.arange(part.stop - part.start)
    between = np.linspace(0, strips[-1], _READINGS * strips[-1] + 1)
    load, distance, touching = (
        np.interp(between, strips, values[part])
        for values in (flank.mean_load, flank.edge_distances[gear], flank.on_tip)
    )
    loads = load * edge_share(distance) * (touching > 0)
    return float(loads.max()), part.start + round(between[loads.argmax()])


def _mean_over_zone(lengths: Floats, line_load: Floats, zone: float, loaded_ends: Flags) -> Floats:
    """About each strip of one band. At a loaded end of the face, the zone is moved inwards."""
    edges, carried = (np.append(0.0, np.cumsum(v)) for v in (lengths, lengths * line_load))
    first, last = np.where(loaded_ends, [0.0, edges[-1]], [-np.inf, np.inf])
    start = np.minimum(np.maximum(midpoints(edges) - zone / 2, first), last - zone)
    return (np.interp(start + zone, edges, carried) - np.interp(start, edges, carried)) / zone


def _within_zone(
    lengths: Floats, zone: float, loaded_ends: Flags, on_tip: Flags
) -> tuple[Flags, Flags]:
    """The strips of one band at or near a loaded end of the face, and those near a loaded tip."""
    edges = np.append(0.0, np.cumsum(lengths))

    def near(loaded_edges: Floats) -> Flags:
        distance = np.abs(midpoints(edges)[:, None] - loaded_edges).min(axis=1, initial=np.inf)
        return distance <= np.maximum(zone, 0.51 * lengths)

    tips = np.append(edges[:-1][on_tip], edges[1:][on_tip])
    return near(edges[[0, -1]][loaded_ends]), near(tips)


def _peaks_at(starts: Floats, face: tuple[float, float], places: Floats, peaks: Floats) -> Flags:
    """The strips of one band that have a peak of their own at the start of an end relief.

    Such a peak is finite and owes nothing to the end of the face, however near that is.
    """
    reach = np.abs(starts[:, None] - face).min(axis=1) / 2
    around = np.pad(peaks, 1, constant_values=np.inf)
    is_peak = (peaks > around[:-2]) & (peaks > around[2:])
    return is_peak & (np.abs(places[:, None] - starts) < reach).any(axis=1)


def highest(face_coord: Floats, values: Floats, smooth: Flags) -> tuple[float, int]:
    """The largest value and its strip. Among `smooth` strips, the peak may lie between two.

    A steep fall on one side makes a parabola overshoot on the other, so the next three strips on
    that side must confirm the peak.
    """
    best = int(values.argmax())

    def vertex(middle: int) -> tuple[float, float] | None:
        around = slice(middle - 1, middle + 2)
        if not (0 < middle < len(values) - 1 and smooth[around].all()):
            return None
        place, value = parabola_vertex(face_coord[around], values[around])
        return float(place), float(value)

    if not (first := vertex(best)):
        return float(values[best]), best
    place, peak = first
    if second := vertex(best + (1 if place > face_coord[best] else -1)):
        peak = min(peak, max(second[1], float(values[best])))
    return peak, best
