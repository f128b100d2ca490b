"""Where along the face the strips are laid, and how closely."""

import math

import numpy as np

from ..numerics import Floats, midpoints, norm
from .bands import Span, end_relief_starts
from .candidates import Candidates
from .hertz_pressure import hertz_pressures
from .model import ElasticModel
from .patch import Contact

# Strips are this much shorter at the ends of a span, where the load changes fastest
_END_CROWDING = 0.65
# A lightly loaded pair has at least this share of the strips of the most loaded one
_LEAST_STRIPS = 0.4
# And no span has fewer strips than this for each layer of the mesh that it crosses
_STRIPS_A_LAYER = 1.6
# A free strip stays in its span if its clearance is under this share of the largest approach
_NEARLY_CLOSED = 0.03
# A span whose end is loaded grows by this share of its length
_GROWTH = 0.15
# Strips grow by no more than this share of their distance from a shorter one
_GRADING = 0.3
# They are no shorter than this share of an even one, or than the contact's half-width
_SHORTEST = 0.1
# Or, where an end relief starts, than so many modules times the root of the pressure's tolerance
_SHORTEST_AT_START = 0.3
_SAMPLES = 8  # of the wanted length, to a strip


def even_span(model: ElasticModel, pair: int, start: float, end: float, share: float) -> Span:
    """For a pair with this share of the most loaded pair's force."""
    layers = model.bodies[0].tooth.mesh.layers
    crossed = np.count_nonzero((layers > start) & (layers < end))
    wanted = model.resolution.strips * max(math.sqrt(share), _LEAST_STRIPS)
    even = np.linspace(0, 1, _odd(max(wanted, _STRIPS_A_LAYER * crossed)) + 1)
    crowded = even - _END_CROWDING * np.sin(2 * math.pi * even) / (2 * math.pi)
    return Span(pair, start + (end - start) * crowded)


def halved(span: Span) -> Span:
    """With each strip cut in two."""
    return Span(span.pair, np.sort(np.concatenate([span.edges, midpoints(span.edges)])))


def with_spalls(model: ElasticModel, candidates: Candidates, span: Span) -> Span:
    """With those on its teeth, and with an edge between two strips at each of their ends."""
    if not model.real_teeth:
        return span
    numbers = model.numbers(span.pair, candidates.pitches, candidates.renumbered)
    spalls, edges = model.real_teeth.spalls(numbers), span.edges.copy()
    row, free = span.pair - candidates.pairs.start, np.arange(1, span.strips)
    for gear, spall in spalls:
        stations = candidates.face_coord[row]
        on_gear = candidates.wheel_face_coord[row] if gear else stations
        order = np.argsort(on_gear)
        for end in np.interp(spall.face, on_gear[order], stations[order]):
            nearest = np.abs(edges - end).argmin()
            if nearest in free:
                edges[nearest], free = end, free[free != nearest]
    return Span(span.pair, edges, spalls) if spalls else span


def fitted_spans(model: ElasticModel, contact: Contact) -> list[Span]:
    """Spans that just cover the strips that are loaded, or nearly so."""
    clearance = contact.clearances[:, 0] / contact.bands.arms[1]
    approach = contact.transmission_error - contact.separation.min()
    # Between tight flanks, the other side's load can press these together without any approach
    close = clearance <= _NEARLY_CLOSED * max(approach, 0.0)
    largest = max(contact.forces[part].sum() for part in contact.bands.parts)
    spans = []
    for span, part in contact.bands:
        if len(strips := np.flatnonzero(close[part])):
            start, end = span.edges[[max(strips[0] - 1, 0), min(strips[-1] + 2, span.strips)]]
            share = contact.forces[part].sum() / largest
            spans.append(even_span(model, span.pair, start, end, share))
    return spans


def adapted_spans(model: ElasticModel, contact: Contact) -> list[Span]:
    """Fitted spans, with shorter strips where the pressure is high and bends sharply.

    That is where the line of contact crosses the start of a relief, or runs off a tip. A strip of
    length h can miss a peak of p by  h²·|p″|/8,  which is held to the resolution's tolerance.
    """
    bands, tolerance = contact.bands, model.resolution.pressure_tolerance
    rise = np.concatenate([np.gradient(bands.line.profile_coord[part]) for part in bands.parts])
    pressure, half_width = hertz_pressures(model, bands, contact.line_load, np.abs(rise) / 2)
    parts, highest = {span.pair: part for span, part in bands}, pressure.max()
    shortest_at_start = _SHORTEST_AT_START * model.gear_pair.module * math.sqrt(tolerance)

    def allowed(bend: Floats, height: Floats) -> Floats:
        return np.sqrt(8 * tolerance / np.maximum(bend * height**4, 1e-30))

    spans = []
    for span in fitted_spans(model, contact):
        part = parts[span.pair]
        places, heights = bands.line.face_coord[part], pressure[part] / highest
        slopes = np.diff(heights) / np.diff(places)
        lengths = allowed(np.abs(np.diff(slopes) / np.diff(midpoints(places))), heights[1:-1])
        run = np.gradient(places) / norm(bands.along[part])
        shortest = np.maximum(half_width[part] * run, _SHORTEST * span.length / span.strips)
        lengths = np.maximum(lengths, shortest[1:-1])
        # The peak where an end relief starts is too narrow for these strips to show. Over a short
        # length, a curvature κ of the gap bends the line load w by about  w″ = -2·E*·κ
        starts, gained, blends = end_relief_starts(model.gear_pair, bands, part)
        load, height = (
            np.interp(starts, places, values) for values in (contact.line_load[part], heights)
        )
        at_starts = allowed(model.modulus * gained / blends / np.maximum(load, 1e-30), height)
        places = np.append(places[1:-1], starts)
        lengths = np.append(lengths, np.maximum(at_starts, shortest_at_start))
        spans.append(_graded(span, places, lengths, starts))
    return spans


def _graded(span: Span, places: Floats, lengths: Floats, peaks: Floats) -> Span:
    """The span with strips no longer than its own, nor than `lengths` at the `places`.

    A strip is centred on each of the `peaks`, whose places rise.
    """
    steps = np.arange(_SAMPLES * span.strips + 1) / _SAMPLES
    samples = np.interp(steps, np.arange(span.strips + 1), span.edges)
    centres, present = midpoints(samples), np.repeat(np.diff(span.edges), _SAMPLES)
    allowed = (lengths + _GRADING * np.abs(centres[:, None] - places)).min(axis=1)
    counts = np.append(0.0, np.cumsum(np.diff(samples) / np.minimum(present, allowed)))
    strips = _odd(counts[-1])
    counts *= strips / counts[-1]
    at_peaks = np.interp(peaks, samples, counts)
    at_peaks = at_peaks[(at_peaks > 1) & (at_peaks < strips - 1)]
    middles, first = np.unique(np.floor(at_peaks) + 0.5, return_index=True)
    shares = np.interp(np.arange(strips + 1), [0, *middles, strips], [0, *at_peaks[first], strips])
    return Span(span.pair, np.interp(shares, counts, samples))


def longer_spans(contact: Contact) -> list[Span] | None:
    """None, unless the load reaches an end of a span that is not the end of the face."""
    spans = []
    for span, part in contact.bands:
        ends, face = span.edges[[0, -1]], contact.candidates.face(span.pair)
        loaded = contact.forces[part][[0, -1]].any(axis=1)
        wanted = np.clip(ends + _GROWTH * span.length * loaded * np.array([-1, 1]), *face)
        if np.abs(wanted - ends).max() > 1e-9 * span.length:
            span = _extended(span, *wanted)
        spans.append(span)
    return None if spans == contact.bands.spans else spans


def _extended(span: Span, start: float, end: float) -> Span:
    """With more strips at its ends. The others stay, since they were placed on the peaks."""
    second, last_but_one = span.edges[[1, -2]]
    length = span.length / span.strips / 2
    first_strip, last_strip = np.diff(span.edges)[[0, -1]]

    def edges_between(inner: float, outer: float, end_strip: float) -> Floats:
        strips = math.ceil(abs(outer - inner) / max(length, 1.001 * end_strip))
        return np.linspace(inner, outer, 1 + strips)

    before = edges_between(second, start, first_strip)
    after = edges_between(last_but_one, end, last_strip)
    return Span(span.pair, np.concatenate([before[::-1], span.edges[2:-2], after]))


def _odd(count: float) -> int:
    """So that one strip is central, where a symmetric contact has its peak."""
    return 2 * math.floor(count / 2 + 1e-6) + 1
