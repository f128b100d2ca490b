"""Bands of contact: rows of strips along the potential contact lines.

A strip is a short piece of one pair's line, between two transverse sections of the pinion. All
vectors are in the frame of that pair's pinion tooth, in mm.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from ..fem.half_space import Edges, flank_edges
from ..geometry import GearPair
from ..geometry.flanks.relief import BLEND
from ..geometry.tca import ContactLine, contact_line, gaps
from ..numerics import Floats, Ints, Values, clip, cross, dot, midpoints, norm, unit
from .flaws import Spall
from .placement import passage
from .spalls import BESIDE, SpalledLine, around_spall

_STEP = 2e-3  # modules, of the differences that give the gap's slope and curvature


@dataclass(frozen=True, eq=False)
class Span:
    """The part of the face on which one pair may carry load."""

    pair: int
    edges: Floats  # (strips + 1,): the pinion's face coordinates between the strips, rising
    spalls: tuple[tuple[int, Spall], ...] = ()  # on the pair's flanks, each with its gear

    @property
    def strips(self) -> int:
        return len(self.edges) - 1

    @property
    def length(self) -> float:
        return float(self.edges[-1] - self.edges[0])


@dataclass(frozen=True)
class Bands:
    """The strips of all pairs at one pinion angle, in one row. Arrays are (strips,)."""

    spans: list[Span]
    parts: list[slice]  # each span's strips
    angle: Floats  # at which pair 0 would stand as this strip's pair does
    line: ContactLine
    by_spall: Ints  # where the contact is against a spall, as `SpalledLine.place`
    sunk: Floats  # the separation that a spall's floor adds to the generated surfaces'
    along: Floats  # (strips, 3): from one end of the strip to the other
    normal: Floats  # (strips, 3): of the contact, out of the pinion
    scale: Floats  # width across the band for a unit of the pinion's profile coordinate
    slope: Floats  # of the normal gap across the band; not zero where an edge cuts the line off
    curvature: Floats  # of that gap, 1/mm
    # The pinion's profile coordinates between which both working flanks lie: up to the tip breaks
    working: tuple[Floats, Floats]
    arms: tuple[Floats, Floats]  # of a normal force, about the axes of pinion and wheel
    edges: tuple[Edges, Edges]

    def __iter__(self) -> Iterator[tuple[Span, slice]]:
        return zip(self.spans, self.parts, strict=True)


def sum_in_slices(slices: Floats, edges: Floats, forces: Floats) -> Floats:
    """The `forces` of strips between `edges`, in slices of the face between other edges.

    The outer slices take what misalignment moves a hair beyond them.
    """
    limits = np.concatenate([[-np.inf], slices[1:-1], [np.inf]])
    return np.diff(np.interp(limits, edges, np.append(0.0, np.cumsum(forces))))


def lay_bands(gear_pair: GearPair, angles: list[float], spans: list[list[Span]]) -> list[Bands]:
    """For each pinion angle, on its own spans.

    Finding a contact line takes hundreds of small array operations, so many positions together
    take hardly longer than one.
    """
    if not angles:
        return []
    all_spans = [span for at_angle in spans for span in at_angle]
    passages = [
        float(passage(gear_pair, angle, span.pair))
        for angle, at_angle in zip(angles, spans, strict=True)
        for span in at_angle
    ]
    together = lay_strips(gear_pair, passages, all_spans)
    parts = _parts([sum(span.strips for span in at_angle) for at_angle in spans])
    return [_select(together, part, at_angle) for at_angle, part in zip(spans, parts, strict=True)]


def _parts(counts: list[int]) -> list[slice]:
    return [slice(start, end) for start, end in pairwise(accumulate(counts, initial=0))]


def _select(bands: Bands, part: slice, spans: list[Span]) -> Bands:
    arrays = {
        name: values[part] for name, values in vars(bands).items() if isinstance(values, np.ndarray)
    }
    return replace(
        bands,
        **arrays,
        spans=spans,
        parts=_parts([span.strips for span in spans]),
        line=ContactLine(**{name: values[part] for name, values in vars(bands.line).items()}),
        working=(bands.working[0][part], bands.working[1][part]),
        arms=(bands.arms[0][part], bands.arms[1][part]),
        edges=(bands.edges[0][part], bands.edges[1][part]),
    )


def lay_strips(gear_pair: GearPair, passages: list[float], spans: list[Span]) -> Bands:
    """Each span on pair 0, at its own pinion angle."""
    angle = np.repeat(passages, [span.strips for span in spans])
    pinion, wheel = (gear.tooth.drive_flank for gear in gear_pair.gears)
    mounting, step = gear_pair.mounting, _STEP * gear_pair.module
    parts = _parts([span.strips for span in spans])
    face_coord = np.concatenate([midpoints(span.edges) for span in spans])
    spalled = SpalledLine.sound(sound := contact_line(gear_pair, angle, face_coord))
    for gear, spall in dict.fromkeys(each for span in spans for each in span.spalls):
        has_it = [(gear, spall) in span.spalls for span in spans]
        on_strips = np.repeat(has_it, [span.strips for span in spans])
        spalled = around_spall(gear_pair, angle, spalled, gear, spall, on_strips)
    line = spalled.line
    on_pinion = line.profile_coord, face_coord
    on_wheel = (
        np.minimum(line.wheel_profile_coord, wheel.top),
        wheel.blank.on_face(line.wheel_face_coord),
    )

    upward, lengthwise = tangents = pinion.tangents(*on_pinion)
    climb = _climb(sound, spalled, parts)
    run = np.concatenate([np.diff(span.edges) for span in spans])
    along = (lengthwise + climb[:, None] * upward) * run[:, None]
    scale = norm(cross(unit(along), upward))

    # An edge presses along the normal of the flank that it rests on
    wheel_tangents = wheel.tangents(*on_wheel)
    pinion_normal, wheel_normal = pinion.normal_to(*tangents), wheel.normal_to(*wheel_tangents)
    pinion_margin, wheel_margin = pinion.margin(*on_pinion), wheel.margin(*on_wheel)
    weight = ((pinion_margin + step) / (pinion_margin + wheel_margin + 2 * step))[:, None]
    into_pinion = mounting.directions_to_pinion(angle, wheel_normal)
    normal = unit(weight * pinion_normal - (1 - weight) * into_pinion)
    # Differences are taken inside the facing surfaces, since a chamfer starts with a crease
    centre = clip(line.profile_coord, line.low + step, line.high - step)
    near = gaps(gear_pair, angle, centre + step * np.c_[[-1.0, 0.0, 1.0]], face_coord)
    points, gap = pinion.points(*on_pinion), near.separation
    fall = (near.wheel_profile_coord[0] - near.wheel_profile_coord[2]) / (2 * step)
    arms = mounting.lever_arms(angle, points, normal)

    def into_plane(directions: Floats) -> Floats:
        turned = mounting.directions_to_pinion(angle, directions)
        return unit(turned - dot(turned, pinion_normal)[..., None] * pinion_normal)

    return Bands(
        spans=spans,
        parts=parts,
        angle=angle,
        line=line,
        by_spall=spalled.place,
        sunk=spalled.sunk,
        along=along,
        normal=normal,
        scale=scale,
        slope=arms[1] * (gap[2] - gap[0]) / (2 * step * scale),
        curvature=arms[1] * (gap[2] - 2 * gap[1] + gap[0]) / (step * scale) ** 2,
        working=_working_flanks(gear_pair, angle, line, fall),
        arms=arms,
        edges=(
            flank_edges(pinion, on_pinion, tangents, points),
            flank_edges(wheel, on_wheel, wheel_tangents, points, into_plane),
        ),
    )


def lay_points(gear_pair: GearPair, passages: Floats, face_coords: Values) -> Bands:
    """Two short strips at each place, since a line's direction needs two. Read the first."""
    edges = 1e-3 * gear_pair.module * np.array([-1.0, 1.0, 3.0])
    spans = [Span(0, place + edges) for place in np.broadcast_to(face_coords, passages.shape)]
    return lay_strips(gear_pair, passages.tolist(), spans)


def _climb(sound: ContactLine, spalled: SpalledLine, parts: list[slice]) -> Floats:
    """The slope of each strip's profile coordinate along the face, never across a spall's end."""
    face_coord = sound.face_coord
    climb = np.concatenate(
        [np.gradient(sound.profile_coord[part], face_coord[part]) for part in parts]
    )
    for part in parts if spalled.place.any() else ():
        breaks = np.flatnonzero(np.diff(spalled.place[part])) + 1
        for run in np.split(np.arange(part.start, part.stop), breaks):
            if len(run) > 1 and spalled.place[run[0]] > BESIDE:
                climb[run] = np.gradient(spalled.line.profile_coord[run], face_coord[run])
    return climb


def _working_flanks(
    gear_pair: GearPair, angle: Floats, line: ContactLine, fall: Floats
) -> tuple[Floats, Floats]:
    """The pinion's profile coordinates of the nearest tip break or undercut edge on each side.

    The wheel's profile coordinate falls by `fall` for a unit of the pinion's. That is exact enough
    to place an edge that is far from the line, and Newton's method corrects one that is near.
    """
    pinion, wheel = (gear.tooth.drive_flank for gear in gear_pair.gears)
    fall, form = np.maximum(fall, 0.1), pinion.form(line.face_coord)
    low = line.profile_coord - (wheel.edge - line.wheel_profile_coord) / fall
    if wheel.edge < wheel.blank.tip:
        for _ in range(2):
            trial = np.clip(low, form, pinion.edge)
            reached = gaps(gear_pair, angle, trial, line.face_coord).wheel_profile_coord
            low = trial - (wheel.edge - reached) / fall
    high = np.full_like(low, pinion.edge)
    if pinion.undercut:
        low = np.maximum(low, form)
    if wheel.undercut:
        above = line.wheel_profile_coord - wheel.form(wheel.blank.on_face(line.wheel_face_coord))
        high = np.minimum(high, line.profile_coord + above / fall)
    return low, high


def end_relief_starts(gear_pair: GearPair, bands: Bands, part: slice) -> Floats:
    """Where one band crosses the start of an end relief, in the order of the pinion's face.

    The rows of (3, starts) are that face coordinate, the slope that the relief gains there, and the
    length in mm over which it gains it.
    """
    facing = np.isfinite(bands.line.separation[part])
    places, crossings = bands.line.face_coord[part][facing], []
    on_gears = places, bands.line.wheel_face_coord[part][facing]
    for gear, on_gear in zip(gear_pair.gears, on_gears, strict=True):
        modifications = gear.tooth.drive_flank.modifications
        if not ((relief := modifications.end_relief) and facing.any()):
            continue
        length, order = relief.length, np.argsort(on_gear)
        blend = modifications.blend or BLEND * gear_pair.module
        if relief.is_parabolic:
            blend = length / 2
        for start in np.array([-1, 1]) * (gear.tooth.blank.half_width - length):
            if on_gear.min() < start < on_gear.max():
                place = np.interp(start, on_gear[order], places[order])
                crossings.append((place, abs(relief.amount) / length, blend))
    return np.reshape(sorted(crossings), (-1, 3)).T
