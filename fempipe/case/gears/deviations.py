"""The key of measured deviations, a grid or a single trace: its refusals and warnings."""

import numpy as np

from ...errors import CaseError, Notice
from ...geometry.flanks.deviations import filtered, ripple, surface
from ...geometry.flanks.modifications import Term
from ...geometry.flanks.tooth import Flank
from ...geometry.involute.gear import InvoluteGear
from ...numerics import Floats
from ..grid import DeviationGrid

_LARGEST = 0.1  # modules
_COVERED = 0.6  # of the flank each way, under which most of it is extrapolated
_LEAST_COVERED = 0.15  # and under which its places must be in another unit, such as cm or inches
_MOST_COLUMNS = 15  # that the contact's strips resolve along the face
_MOST_ROWS = 25  # of a filtered profile, whose knots are then about one contact width apart
_MOST_UNFILTERED = 100  # lines of a grid, each way
_LARGEST_RIPPLE = 0.5  # hollow curvature of the deviations, over the involute's own
_NOTABLE = 1e-3  # mm, root mean square, that a filter may drop without a warning


def deviation_term(
    key: str, grid: DeviationGrid, nominal: InvoluteGear, flank: Flank
) -> tuple[Term, list[Notice]]:
    """Millimetres removed, as a function of roll length and face coordinate, and any warnings."""
    blank, side = flank.blank, flank.side
    low, high = (nominal.roll_length(h, side) for h in (float(flank.form(0.0)), blank.tip))
    rolls, face_coords, removed = _on_flank(key, grid, nominal, flank, (low, high))
    coverage = _coverage(flank, rolls, face_coords, (low, high))
    for share, words in coverage:
        if share < _LEAST_COVERED:
            raise CaseError(f"{key} {words}: give its places in mm", [key])
    base = nominal.base_radius(side)
    trace_or_dense = min(removed.shape) == 1 or max(removed.shape) > _MOST_UNFILTERED
    dropped = np.zeros(2)
    if trace_or_dense and len(rolls) > _MOST_ROWS:
        # A trace runs on over the tip edge and into the fillet, which are no deviations
        inside = (rolls >= low) & (rolls <= nominal.roll_length(flank.edge, side))
        if inside.sum() > 1:
            rolls, removed = rolls[inside], removed[inside]
        rolls, removed, dropped[0] = filtered(
            rolls,
            removed,
            _MOST_ROWS,
            lambda knots, fitted: ripple(knots, fitted, base) <= _LARGEST_RIPPLE,
        )
    if trace_or_dense and len(face_coords) > _MOST_COLUMNS:
        inside = np.abs(face_coords) <= blank.half_width
        if inside.sum() > 1:
            face_coords, removed = face_coords[inside], removed[:, inside]
        face_coords, across, dropped[1] = filtered(face_coords, removed.T, _MOST_COLUMNS)
        removed = across.T
    if np.abs(removed).max() > _LARGEST * blank.module:
        raise CaseError(
            f"{key}: a deviation of {1e3 * np.abs(removed).max():g} µm is over {_LARGEST} "
            "modules; give the deviations in µm",
            [key],
        )
    term = surface(rolls, face_coords, removed)
    ends = np.linspace(low, high, 9)[:, None], np.linspace(-1, 1, 9) * blank.half_width
    if coverage and (reached := np.abs(term(*ends)).max()) > 2 * _LARGEST * blank.module:
        raise CaseError(
            f"{key} {min(coverage)[1]}, and grows to {1e3 * reached:.0f} µm between or "
            "beyond its points: space them evenly, up to the edges",
            [key],
        )
    messages = [
        f"{words}, and the rest is extrapolated; give points up to the edges."
        for share, words in coverage
        if share < _COVERED
    ]
    missed = "than the contact resolves, so pressure peaks may be missed;"
    if ripple(rolls, removed, base) > _LARGEST_RIPPLE:
        messages.append(f"has sharper hollows up the profile {missed} smooth them.")
    if len(face_coords) > _MOST_COLUMNS:
        messages.append(f"has more places along the face {missed} give at most {_MOST_COLUMNS}.")
    if (left_out := float(np.hypot(*dropped))) > _NOTABLE:
        messages.append(
            f"is filtered to what the contact resolves, which leaves out {1e3 * left_out:.1f} µm "
            "(root mean square); pressure peaks on that detail are missed."
        )
    notices = [Notice("deviation_grid", f"{key} {message}") for message in messages]
    if 0 < (largest := np.abs(removed).max()) < least_amount(blank.module):
        message = f"{key} is {1e3 * largest:.2g} µm at most. If its values are mm, give them in µm."
        notices.append(Notice("suspect_unit", message))
    return term, notices


def least_amount(module: float) -> float:
    """In mm. No flank is made so finely, so less must have been meant in a larger unit."""
    return 1e-4 * min(module, 1.0)


def _coverage(
    flank: Flank, rolls: Floats, face_coords: Floats, ends: tuple[float, float]
) -> list[tuple[float, str]]:
    """For each direction that is measured, the share of the flank that it spans, and in words."""
    kind = "grid" if len(rolls) > 1 and len(face_coords) > 1 else "trace"
    half_width, coverage = flank.blank.half_width, []
    if len(face_coords) > 1:
        covered = float(np.ptp(np.clip(face_coords, -half_width, half_width)))
        words = f"is a {kind} that covers {covered:.3g} mm of a {2 * half_width:g} mm face"
        coverage.append((covered / (2 * half_width), words))
    if len(rolls) > 1:
        covered, whole = float(np.ptp(rolls)), ends[1] - ends[0]
        words = f"is a {kind} that covers {covered:.3g} mm of a {whole:.3g} mm roll length"
        coverage.append((covered / whole, words))
    return coverage


def _on_flank(
    key: str, grid: DeviationGrid, nominal: InvoluteGear, flank: Flank, ends: tuple[float, float]
) -> tuple[Floats, Floats, Floats]:
    """Rising roll lengths (n,) and face coordinates (m,), and the millimetres removed (n, m)."""
    blank, (low, high) = flank.blank, ends
    removed, face_coords = 1e-3 * np.array(grid.removed_um), np.array(grid.z_mm or [0.0])
    if grid.diameter_mm:
        rolls = np.array([nominal.roll_length(d / 2, flank.side) for d in grid.diameter_mm])
    else:
        rolls = np.array(grid.roll_length_mm or [0.0])
    if blank.is_rack:
        datum = nominal.roll_length(blank.datum, flank.side)
        rolls = rolls + datum
        if grid.diameter_mm or (len(rolls) > 1 and not low - (high - low) / 4 < rolls[0] < high):
            raise CaseError(
                f"{key}: on a rack, give roll_length_mm from the datum line, between "
                f"{low - datum:.4g} and {high - datum:.4g} mm",
                [key],
            )
    if blank.is_ring:
        rolls, order = np.sort(-np.abs(rolls)), np.argsort(-np.abs(rolls))
        removed = removed[order]
    spare = 0.25 * (high - low)
    # Inside the base circle every diameter has the roll length 0
    rolls, kept = np.unique(rolls, return_index=True)
    if len(removed) > 1 and (rolls[0] < low - spare or rolls[-1] > high + spare or len(kept) < 2):
        places = grid.diameter_mm or grid.roll_length_mm or (0.0,)
        raise CaseError(
            f"{key}: its {'diameter' if grid.diameter_mm else 'roll length'} of {places[0]:g} to "
            f"{places[-1]:g} mm is not on the flank, which runs from diameter "
            f"{2 * abs(float(flank.form(0.0))):.6g} to {2 * blank.tip_radius:.6g} mm (roll length "
            f"{abs(low):.4g} to {abs(high):.4g} mm); check the column's name and unit",
            [key],
        )
    if len(face_coords) > 1 and np.abs(face_coords).max() > 1.1 * blank.half_width:
        raise CaseError(
            f"{key}: z reaches {face_coords[np.abs(face_coords).argmax()]:g} mm, beyond the face; "
            f"measure it in mm from mid-face, within ±{blank.half_width:g} mm",
            [key],
        )
    return rolls, face_coords, removed[kept]
