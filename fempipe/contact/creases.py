"""The peak pressure on the start of a linear relief whose blend is narrower than the contact cells.

That peak grows with the logarithm of 1/blend, so the cells alone would miss more of it the coarser
they are. Over so short a length the problem is one of plane strain, which has closed forms.
"""

import math

import numpy as np

from ..geometry.flanks.relief import BLEND
from ..geometry.tca import gaps
from ..numerics import Floats, bracketed_root
from .bands import end_relief_starts
from .model import ElasticModel
from .patch import Contact
from .plane_strain import SlopeSeries
from .windows import SLIGHT_LOAD

# A strip that is centred on a kink reads the peak of a blend about this share of its length
_RESOLVED = 2 / 3
_SAMPLES = 1025  # of the gap, across twice a window
_SERIES = SlopeSeries(384, 769)


def with_sharp_creases(model: ElasticModel, contact: Contact, peaks: Floats) -> Floats:
    """The strips' `peaks` (MPa), with what the cells miss on a blend shorter than the default."""
    gear_pair, usual = model.gear_pair, BLEND * model.gear_pair.module
    flanks = [gear.tooth.drive_flank.modifications for gear in gear_pair.gears]
    sharp = [flank for flank in flanks if flank.blend and flank.blend < usual]
    if not sharp:
        return peaks
    if any(flank.tip_relief or flank.root_relief for flank in sharp):
        peaks = np.maximum(peaks, _across_the_line(model, contact))
    return peaks + _along_the_line(model, contact, usual)


def _along_the_line(model: ElasticModel, contact: Contact, usual_blend: float) -> Floats:
    """What each strip misses at the start of an end relief, in MPa.

    On a crease of slope s the peak is  E*·s/(2π)·ln(1/blend),  plus a part that the strips resolve.
    """
    missed = np.zeros(len(contact.line_load))
    for span, part in contact.bands:
        for start, slope, blend in end_relief_starts(model.gear_pair, contact.bands, part).T:
            strip = np.searchsorted(span.edges, start) - 1
            resolved = min(_RESOLVED * np.diff(span.edges)[strip], usual_blend)
            if blend < resolved and contact.line_load[part][strip] > 0:
                rise = model.modulus * slope / (2 * math.pi) * math.log(resolved / blend)
                missed[part.start + strip] += rise
    return missed


def _across_the_line(model: ElasticModel, contact: Contact) -> Floats:
    """Each strip's peak in plane strain, in MPa; 0 if its load is slight or reaches an edge."""
    bands, load, (first, last) = contact.bands, contact.line_load, contact.cells.window
    line, peaks = bands.line, np.zeros(len(load))
    low = np.max([line.profile_coord - (last - first), bands.working[0], line.low], axis=0)
    high = np.min([line.profile_coord + (last - first), bands.working[1], line.high], axis=0)
    strips = np.flatnonzero((load > SLIGHT_LOAD * load.max()) & (high > low))
    if not len(strips):
        return peaks
    places = np.linspace(low[strips], high[strips], _SAMPLES, axis=1)
    sampled = gaps(
        model.gear_pair, bands.angle[strips, None], places, line.face_coord[strips, None]
    )
    peaks[strips] = plane_peaks(
        sampled.separation * bands.arms[1][strips, None],
        ((high - low) * bands.scale)[strips],
        load[strips],
        model.modulus,
    )
    return peaks


def plane_peaks(gap: Floats, width: Floats, line_load: Floats, modulus: float) -> Floats:
    """For gaps (n, samples) in mm, evenly spaced over a `width` (n,), and line loads in N/mm.

    The peak, in MPa, is 0 where the contact would be wider than the samples.
    """
    last, rows = gap.shape[1] - 1, np.arange(len(gap))
    step, lowest = width / last, 1.0 * gap.argmin(axis=1)
    slopes = np.gradient(gap, axis=1) / step[:, None]

    def at_nodes(centre: Floats, half: Floats) -> Floats:
        """The slopes. Places and lengths are in steps."""
        places = np.clip(centre + half * _SERIES.nodes[:, None], 0, last)
        before = np.minimum(places.astype(int), last - 1)
        share = places - before
        return (1 - share) * slopes[rows, before] + share * slopes[rows, before + 1]

    def centre_of(half: Floats) -> Floats:
        return bracketed_root(
            lambda centre: at_nodes(centre, half).mean(axis=0), lowest - half, lowest + half, 0.05
        )

    def excess(half: Floats) -> Floats:
        return _SERIES.line_load(at_nodes(centre_of(half), half), half * step, modulus) - line_load

    half = bracketed_root(excess, np.ones(len(gap)), np.full(len(gap), last / 2), 0.05)
    centre = centre_of(half)
    peaks = _SERIES.peak(at_nodes(centre, half), modulus)
    return np.where((centre > half) & (centre + half < last), peaks, 0.0)
