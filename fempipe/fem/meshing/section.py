"""The section of one tooth and its share of the rim, in 8-node quadrilaterals.

Each half of the tooth is one block, from its outline to a spine. The spine runs down the tooth's
centre line and then turns along the rim, so that an unbroken layer of cells follows the whole
fillet and the only block corner is deep inside. A third block is the rim below the spine.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry import Blank, Flank, Tooth
from ...geometry.involute.gear import COAST, DRIVE, SIDES
from ...numerics import Floats, Ints, midpoints, norm, unit, vectors
from .element import NODES, QUAD
from .resolution import Resolution

_DEPTH_GROWTH = 2.3
_RIM_GROWTH = 1.7
_FLANK_GRADING = 0.7
_TIP_GRADING = 0.6
_RIDGE_SMOOTHING = 0.2  # modules
# Of a transverse section by its helix, 37°, that the cells take up as they are
_PLAIN_STRETCH = 1.25


@dataclass(frozen=True)
class Section:
    places: Floats  # (nodes, layers, 2): profile coordinate and angle
    quads: Ints  # (n, 8), counter-clockwise seen from +z
    rows: Ints  # (n,): along the outline, from the rim to the tip
    columns: Ints  # (n,): across the tooth, from the coast side to the driving side
    levels: Ints  # (n,): a half's cells count from 0 up its outline, and the rim's from -1 down
    outlines: dict[int, Ints]  # nodes of each side, from the middle of the space to the tip
    cuts: dict[int, Ints]  # nodes of each side's cut, from the root to the bore
    bore: Ints
    mirror: Ints  # (nodes,): each one's counterpart on the other side of the centre line


def with_midpoints(edges: Floats) -> Floats:
    """The values along the first axis with their midpoints between them."""
    filled = np.repeat(edges, 2, axis=0)[:-1]
    filled[1::2] = (edges[1:] + edges[:-1]) / 2
    return filled


def flank_shares(resolution: Resolution) -> Floats:
    """Shares of the flank between its cells, which are shortest next to the fillet.

    For fempipe's own solver they shorten towards the tip as well, where a contact may end.
    """
    even = np.linspace(0, 1, resolution.flank + 1)
    if resolution.strips:
        return even - _TIP_GRADING * np.sin(2 * math.pi * even) / (2 * math.pi)
    return even - _FLANK_GRADING * even * (1 - even) ** 2


def mesh_section(tooth: Tooth, face_coords: Floats, resolution: Resolution) -> Section:
    """The same cells in the section at each of the face coordinates (layers,), in mm."""
    outlines = {side: _outline(tooth.flank(side), face_coords, resolution) for side in SIDES}
    corner = 2 * round(0.45 * resolution.fillet)
    spines = _spines(tooth.blank, face_coords, outlines, corner, 2 * resolution.fillet)
    blocks = [
        _half(outlines[side], spines[side], tooth.flank(side), face_coords, resolution)
        for side in SIDES
    ]
    top = np.concatenate([spines[DRIVE][:corner], spines[COAST][corner::-1]])
    blocks.append(_rim(tooth, top, resolution))

    sizes = np.cumsum([0] + [block.shape[0] * block.shape[1] for block in blocks])
    drive, coast, rim = (
        np.arange(start, end).reshape(block.shape[:2])
        for block, start, end in zip(blocks, sizes, sizes[1:], strict=False)
    )
    coast[corner:, -1] = drive[corner:, -1]
    rim[0] = np.concatenate([drive[:corner, -1], coast[corner::-1, -1]])
    parts = [_quads(drive), _quads(coast[:, ::-1]), _quads(rim[::-1])]
    all_quads = np.concatenate([cells.reshape(-1, 8) for cells in parts])
    used, quads = np.unique(all_quads, return_inverse=True)
    rows, columns = _indices([part.shape[:2] for part in parts], corner // 2)
    levels = [np.indices(part.shape[:2])[0].ravel() for part in parts]
    levels[2] -= len(parts[2])
    places = np.concatenate([block.reshape(-1, len(face_coords), 2) for block in blocks])
    mirror = np.arange(len(places))
    mirror[drive], mirror[coast], mirror[rim] = coast, drive, rim[:, ::-1]
    return Section(
        places=places[used],
        quads=quads.reshape(-1, 8),
        rows=rows,
        columns=columns,
        levels=np.concatenate(levels),
        outlines={DRIVE: used.searchsorted(drive[:, 0]), COAST: used.searchsorted(coast[:, 0])},
        cuts={
            DRIVE: used.searchsorted(np.concatenate([drive[0], rim[1:, 0]])),
            COAST: used.searchsorted(np.concatenate([coast[0], rim[1:, -1]])),
        },
        bore=used.searchsorted(rim[-1]),
        mirror=used.searchsorted(mirror[used]),
    )


def _graded(count: int, growth: float) -> Floats:
    """Nodes from 0 to 1 of cells that grow geometrically."""
    edges = np.concatenate([[0.0], np.cumsum(growth ** np.arange(count))])
    return with_midpoints(edges / edges[-1])


def _stretch(blank: Blank) -> float:
    """How much wider than a usual tooth a steep helix makes the section, as on a worm."""
    return max(math.hypot(1.0, blank.twist * blank.tip_radius) / _PLAIN_STRETCH, 1.0)


def _steps(curve: Floats, blank: Blank, face_coords: Floats) -> tuple[Floats, Floats]:
    """Upward and tangential parts of the chords of a curve (n, layers, 2)."""
    rise, turn = np.moveaxis(np.diff(curve, axis=0), -1, 0)
    return rise, turn * blank.radius((curve[1:, :, 0] + curve[:-1, :, 0]) / 2, face_coords)


def _running_share(amounts: Floats) -> Floats:
    total = np.cumsum(amounts, axis=0)
    return np.concatenate([np.zeros_like(total[:1]), total / total[-1]])


def _outline(flank: Flank, face_coords: Floats, resolution: Resolution) -> Floats:
    """Nodes (n, layers, 2) of one side. The root's crowd where it curves most."""
    # The land is flat and may have no width, so its two ends describe it
    fractions = np.concatenate([[-1.0], np.linspace(0, 1, 161)])
    rise, run = _steps(
        vectors(*flank.root(fractions[:, None], face_coords)), flank.blank, face_coords
    )
    arcs = np.hypot(rise, run)
    slope = np.arctan2(rise[1:], -flank.side * run[1:])
    turning = np.concatenate([0 * slope[:1], np.abs(np.gradient(slope, axis=0))])
    for corner in flank.corners:
        # A ridge in the fillet carries little stress, so it needs a node but no more cells
        turning[np.abs(midpoints(fractions) - corner) < 2.5 / 160] = 0.0
    along, bent = _running_share(arcs), _running_share(turning)
    edges = np.linspace(0, 1, resolution.fillet + 1)
    nodes = np.empty((2 * resolution.fillet + 1, len(face_coords)))
    for layer, (arc, bend) in enumerate(zip(along.T, bent.T, strict=True)):
        shares = (arc + bend) / 2
        ridges = np.interp(flank.corners, fractions, shares)
        corners = np.interp(_through(edges, ridges), shares, arc)
        nodes[:, layer] = np.interp(with_midpoints(corners), arc, fractions)
    nodes[0] = -1.0
    form = flank.form(face_coords)
    shares = with_midpoints(flank_shares(resolution))[:, None]
    profile_coords = form + shares * (flank.edge - form)
    if flank.relief and flank.relief.tip_cells:
        edges = np.array([flank.edge, flank.top, flank.blank.tip])[-1 - flank.relief.tip_cells :]
        profile_coords = np.concatenate(
            [profile_coords, with_midpoints(edges)[1:, None] + 0 * form]
        )
    root = vectors(*flank.root(nodes[:-1], face_coords))
    return np.concatenate([root, vectors(profile_coords, flank.angle(profile_coords, face_coords))])


def _through(edges: Floats, fixed: Floats) -> Floats:
    """Even edges from 0 to 1, moved so that one falls on each fixed share that can have one."""
    count = len(edges) - 1
    places = {0: 0.0, count: 1.0}
    for share in fixed:
        if 0.25 < share * count < count - 0.25:
            places.setdefault(int(np.clip(round(share * count), 1, count - 1)), share)
    if len(places) == 2:
        return edges
    return np.interp(np.arange(count + 1), *np.transpose(sorted(places.items())))


def _spines(
    blank: Blank, face_coords: Floats, outlines: dict[int, Floats], corner: int, form: int
) -> dict[int, Floats]:
    """The inner end of the grid line from each node of the outlines."""
    centre = (outlines[DRIVE] + outlines[COAST]) / 2
    root = centre[0, :, 0]
    floor = root - np.minimum(0.75 * blank.module * _stretch(blank), 0.5 * (root - blank.rim))
    bend = vectors(floor, centre[corner, :, 1])
    # Leave the flank near its normal, which dips towards the centre line
    upper = centre[form::2].copy()
    dip = 0.3 * (centre[form, :, 0] - floor)
    below_tip = (blank.tip - upper[..., 0]) / (blank.tip - upper[0, :, 0])
    # Rows of a chamfer or rounding fan out, or their cells would be slivers
    rows = np.arange(len(upper))[::-1, None]
    upper[..., 0] = np.minimum(upper[..., 0], blank.tip - 0.04 * blank.module * np.minimum(rows, 2))
    upper[..., 0] -= below_tip * np.minimum(dip, 0.35 * blank.module)

    def spread(curves: list[Floats], start: Floats, end: Floats) -> Floats:
        """From start to end, half evenly and half as the curves' corner nodes are."""
        steps = [np.hypot(*_steps(curve[::2], blank, face_coords)) for curve in curves]
        share = _running_share(np.sum(steps, axis=0))
        share = (share + np.linspace(0, 1, len(share))[:, None]) / 2
        return (start + share[..., None] * (end - start))[:-1]

    middle = spread([outline[corner : form + 1] for outline in outlines.values()], bend, upper[0])
    spines = {}
    for side, outline in outlines.items():
        lower = spread([outline[: corner + 1]], vectors(floor, outline[0, :, 1]), bend)
        spines[side] = with_midpoints(np.concatenate([lower, middle, upper]))
    return spines


def _half(
    outline: Floats, spine: Floats, flank: Flank, face_coords: Floats, resolution: Resolution
) -> Floats:
    """Nodes (outline, depth, layers, 2), on parabolas from the outline to the spine.

    Those from the root leave along its normal at one rate, so that its cells are square and
    evenly thick, and know nothing of the spine's corner.
    """
    # They straighten before the sharp edge that undercut leaves, or else low on the flank
    last = 2 * resolution.fillet + (0 if flank.undercut else resolution.flank)
    metric = vectors(1.0, flank.blank.radius(outline[..., 0], face_coords) / _stretch(flank.blank))
    chords = (
        _long_chords(outline, flank, face_coords) if flank.corners else np.gradient(outline, axis=0)
    )
    slope = chords[..., ::-1] * metric[..., ::-1]
    normal = unit(slope * [flank.side, -flank.side])
    normal[0] = -1.0, 0.0
    reach = norm((spine - outline) * metric)[:last].min(axis=0)[:, None]
    straight = (spine - outline) / 2
    fade = np.clip((last - np.arange(len(outline))) / (last - 1.2 * resolution.fillet), 0, 1)
    weight = (fade**2 * (3 - 2 * fade))[:, None, None]
    start = straight + weight * (reach / 2 * normal / metric - straight)
    inward = _graded(resolution.depth, _DEPTH_GROWTH)[:, None, None]
    bent = 2 * inward * (1 - inward) * start[:, None]
    return outline[:, None] + bent + inward**2 * (spine - outline)[:, None]


def _long_chords(outline: Floats, flank: Flank, face_coords: Floats) -> Floats:
    """The outline's direction at each node, averaged so that a ridge does not show in it.

    The true normals on the two sides of a ridge cross just under it.
    """
    arcs = np.cumsum(np.hypot(*_steps(outline, flank.blank, face_coords))[:, 0])
    arcs = np.append(0.0, arcs) / (_RIDGE_SMOOTHING * flank.blank.module)
    chords, middles = np.diff(outline, axis=0), midpoints(arcs)
    # The outline goes on as its mirror image beyond the middle of the tooth space
    chords, middles = np.concatenate([chords * [-1, 1], chords]), np.append(-middles, middles)
    return np.tensordot(np.exp(-(np.subtract.outer(arcs, middles) ** 2)), chords, 1)


def _rim(tooth: Tooth, top: Floats, resolution: Resolution) -> Floats:
    """Nodes (rows, columns, layers, 2) from the spine down to the bore."""
    bore, floor = tooth.blank.rim, top[..., 0].max()
    # Towards an axis, rows are spaced by the logarithm of the radius, to shrink with a small bore
    inward = not tooth.blank.cone
    depth = floor * math.log(floor / bore) if inward else floor - bore
    cells = depth / (resolution.rim * tooth.blank.module)
    count = math.ceil(math.log(1 + cells * (_RIM_GROWTH - 1)) / math.log(_RIM_GROWTH))
    start, shares = top[..., 0], _graded(count, _RIM_GROWTH)[::2, None, None]
    edges = start * (bore / start) ** shares if inward else start + shares * (bore - start)
    return vectors(with_midpoints(edges), top[..., 1])


def _quads(block: Ints) -> Ints:
    """Cells (rows, columns, 8) of a grid of nodes whose rows run up and columns run to +x."""
    across, up = (2 * NODES[QUAD, :2]).astype(int).T
    rows, columns = (np.arange(0, size - 1, 2) for size in block.shape)
    return block[rows[:, None, None] + up, columns[None, :, None] + across]


def _indices(shapes: list[tuple[int, ...]], corner: int) -> tuple[Ints, Ints]:
    """Rows and columns in which cuts through the section are short."""
    drive, coast, rim = (np.indices(shape) for shape in shapes)
    rows = [np.maximum(drive[0], corner - 1), np.maximum(coast[0], corner - 1), 0 * rim[0]]
    columns = [np.maximum(corner - drive[0], 0), np.minimum(coast[0] - corner, 0) - 1]
    columns.append(np.where(rim[1] < corner, corner - rim[1], corner - 2 - rim[1]))
    return np.concatenate([r.ravel() for r in rows]), np.concatenate([c.ravel() for c in columns])
