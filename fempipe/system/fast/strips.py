"""Strips of one cell on the unmodified flanks, with the compliance between them, at each position.

The face is cut in columns, the same for every pair and position. All positions hold as many
strips: those that come nearest to touching.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...contact.bands import Bands, Span, lay_bands
from ...contact.compliance import gear_compliance, opened_gaps, shaft_compliance
from ...contact.flank_pressure import EDGE_ZONE
from ...contact.model import ElasticModel
from ...contact.patch import Patch
from ...contact.placement import passage
from ...contact.solve import mesh_candidates
from ...contact.windows import UNIFORM, divide
from ...geometry import GearPair
from ...geometry.tca import contact_line
from ...numerics import Flags, Floats, Ints, Values, dot, midpoints, norm
from .sections import Sections

# Positions to a pitch, by the overlap ratio: spur teeth change their load in steps
_POSITIONS = ((0.1, 0.8), (48, 20))
_LONGEST_COLUMN = 0.085  # pitches of the passage that a column of a helical gear may span
_FEWEST_COLUMNS, _MOST_COLUMNS = 15, 61
_CROWDING = 0.45  # columns are this much shorter towards the ends of the face
SLIDE = 0.05  # modules, of the differences that give a strip's changes up the profile


@dataclass(frozen=True)
class StripGrid:
    """Arrays are (positions, strips), unless they say otherwise. Angles are in radians."""

    angles: Floats  # (positions,), evenly through one pitch
    edges: Floats  # (columns + 1,), the pinion's face coordinates
    lead: Floats  # (columns,): by how much each is ahead of mid-face in its passage
    passages: Floats  # (pairs·positions,): the angles at which pair 0 stands as each pair does
    pair: Ints  # index among the pairs
    column: Ints
    usable: Flags  # within the sections
    section: Floats  # where among the sections each strip is
    offset: Floats  # of its unmodified separation from that of its section
    profile_coords: tuple[Floats, Floats]  # on pinion and wheel
    face_coords: tuple[Floats, Floats]
    middles: tuple[Values, Values]  # each gear's face coordinate in the mid-face section
    steps: tuple[Floats, Floats]  # of each profile coordinate, between two points of a section
    length: Floats
    half_width: Floats  # Hertz's, that the compliance holds for
    curvature: Floats
    arms: tuple[Floats, Floats]
    sliding: Floats  # mm for a radian of the pinion
    opening: Floats  # by the other loads on bodies and shafts, in mm for a torque of 1 N·mm
    compliance: Floats  # (positions, strips, strips), mm/N
    gradient: Floats  # of that, by the pinion's profile coordinate of all strips at once

    def from_sections(self, table: Floats) -> Floats:
        """Values (..., sections) at the strips: (..., positions, strips)."""
        below = np.minimum(self.section.astype(int), table.shape[-1] - 2)
        return table[..., below] + (self.section - below) * np.diff(table)[..., below]


def lay_grid(model: ElasticModel, plain: GearPair, sections: Sections, load: float) -> StripGrid:
    """`plain` is the pair as mounted, and `load` the line load that the strips are wide for."""
    pitch, pairs, twist = plain.angular_pitch, model.pairs, plain.pinion.tooth.blank.twist
    overlap = abs(twist) * np.ptp(plain.common_face) / pitch
    count = round(np.interp(overlap, *_POSITIONS))
    angles = pitch * (np.arange(count) / count - 0.5)
    edges = _columns(model, overlap)
    lead = twist * (midpoints(edges) - sections.face_coords[0])
    laid = lay_bands(plain, angles.tolist(), [[Span(pair, edges) for pair in pairs]] * count)

    at_mid_face = np.array([bands.angle for bands in laid]) + np.tile(lead, len(pairs))
    section = (at_mid_face - sections.angle[0]) / (sections.angle[1] - sections.angle[0])
    last = len(sections.angle) - 1
    facing = np.isfinite([bands.line.separation for bands in laid])
    usable = (section >= 0) & (section <= last) & facing
    order = np.argsort(~usable, axis=1, kind="stable")[:, : usable.sum(axis=1).max()]
    usable = np.take_along_axis(usable, order, axis=1)
    # A position with fewer strips repeats its first, which then never touches
    order = np.where(usable, order, order[:, :1])

    def kept(values: object) -> Floats:
        return np.take_along_axis(np.array(values), order, axis=1)

    def of_section(values: Floats) -> Floats:
        return np.interp(section, np.arange(last + 1), values)

    def flexibilities(slide: float) -> tuple[Floats, Floats]:
        matrices, gaps = [], []
        for candidates, bands, chosen, half in zip(batch, laid, order, half_width, strict=True):
            line, spread = bands.line, UNIFORM * half / bands.scale
            middle = line.profile_coord + slide
            middle = np.minimum(np.maximum(middle, line.low + spread), line.high - spread)
            cells = divide(plain, bands, (middle - spread, middle + spread), 1)
            patch = Patch(model, candidates, bands, cells)
            matrix = gear_compliance(patch, patch) + shaft_compliance(patch, patch)
            matrices.append(matrix[np.ix_(chosen, chosen)])
            gaps.append(opened_gaps(patch)[chosen])
        return np.array(matrices), np.array(gaps)

    batch = mesh_candidates(model, angles)
    curvature = of_section(sections.curvature)
    half_width = np.sqrt(4 * load / (math.pi * model.modulus * curvature))
    slide = SLIDE * plain.module
    (lower, below), (upper, above) = flexibilities(-slide), flexibilities(slide)
    in_section = contact_line(
        plain.aligned(), kept(at_mid_face), sections.face_coords[0]
    ).separation
    usable &= np.isfinite(in_section)
    steps = (np.gradient(coords, axis=1) for coords in sections.profile_coords)
    at_line = np.arange(last + 1), np.round(sections.line).astype(int)
    pinion_step, wheel_step = (kept(of_section(step[at_line])) for step in steps)
    return StripGrid(
        angles=angles,
        edges=edges,
        lead=lead,
        passages=passage(plain, angles, np.array(pairs)[:, None]).ravel(),
        pair=order // len(lead),
        column=order % len(lead),
        usable=usable,
        section=kept(section),
        offset=np.where(usable, kept([bands.line.separation for bands in laid]) - in_section, 1.0),
        profile_coords=(
            kept([bands.line.profile_coord for bands in laid]),
            kept([bands.line.wheel_profile_coord for bands in laid]),
        ),
        face_coords=(
            kept([bands.line.face_coord for bands in laid]),
            kept([bands.line.wheel_face_coord for bands in laid]),
        ),
        middles=(sections.face_coords[0], kept(of_section(sections.face_coords[1][:, 0]))),
        steps=(pinion_step, wheel_step),
        length=kept([norm(bands.along) for bands in laid]),
        half_width=kept(half_width),
        curvature=kept(curvature),
        arms=(kept([bands.arms[0] for bands in laid]), kept([bands.arms[1] for bands in laid])),
        sliding=kept([_sliding(plain, bands) for bands in laid]),
        opening=(below + above) / 2 / model.torque,
        compliance=(lower + upper) / 2,
        gradient=(upper - lower) / (2 * slide),
    )


def _columns(model: ElasticModel, overlap: float) -> Floats:
    """The outer two are an edge zone long, since the flank pressure takes the mean load there."""
    start, end = model.gear_pair.common_face
    layers = len(model.bodies[0].tooth.mesh.layers)
    count = np.clip(max(overlap / _LONGEST_COLUMN, layers), _FEWEST_COLUMNS, _MOST_COLUMNS)
    zone = EDGE_ZONE * model.gear_pair.module * math.cos(model.gear_pair.pinion.nominal.base_helix)
    zone = min(zone, (end - start) / count)
    even = np.linspace(0, 1, 2 * round(count / 2) + 2)
    inner = even - _CROWDING * np.sin(2 * math.pi * even) / (2 * math.pi)
    return np.concatenate([[start], start + zone + (end - start - 2 * zone) * inner, [end]])


def _sliding(gear_pair: GearPair, bands: Bands) -> Floats:
    mounting, step = gear_pair.mounting, 1e-3 * gear_pair.angular_pitch
    line = bands.line
    points = gear_pair.pinion.tooth.drive_flank.points(line.profile_coord, line.face_coord)
    before, after = (mounting.to_wheel(bands.angle + turn, points) for turn in (-step, step))
    relative = mounting.directions_to_pinion(bands.angle, (after - before) / (2 * step))
    return norm(relative - dot(relative, bands.normal)[:, None] * bands.normal)
