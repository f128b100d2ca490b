"""The loaded contact of a system at many positions, in three steps.

1. `solve_load_sharing` lays one cell on each strip of every candidate of every mesh, and finds the
   loaded pairs.
2. `refine_line_load` lays such strips again about the load, and finds how it runs along each line.
3. `resolve_pressure` divides the first mesh's strips into small cells, until they hold and resolve
   all its contact. The other meshes keep their forces meanwhile.

Each step takes a batch of positions, since their bands are laid together.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..errors import AnalysisError
from ..fem.refusals import LostContact, TooFewTeeth
from ..numerics import Flags, Floats, Ints
from ..threads import Mapper
from .bands import Bands, Span, lay_bands
from .candidates import Candidates, contact_candidates
from .forces import solve_forces
from .model import ElasticModel, SystemModel
from .patch import Contact, Patch, strip_separations
from .placement import Drive
from .real_teeth import MISSING
from .spans import adapted_spans, even_span, fitted_spans, halved, longer_spans, with_spalls
from .windows import SPARE, UNIFORM, Cells, better_window, divide, hertz_window

_PASSES = 14
# The candidates must reach this far past the approach that is found, or else are sought this far
LEAST_REACH, _NEXT_REACH = 1.1, 1.5
# The first estimate lays the strips of a pair with this share of the load
_FIRST_SHARE = 0.5
# Spans that shrink to under this share of their length are fitted once more
_SETTLED = 0.3
# Windows are made for at least this share of the largest line load, since load may spread to them
_LEAST_LOAD = 0.03


def solve_contacts(
    system: SystemModel, angles: Floats, mapper: Mapper, done: Callable[[], None]
) -> list[Contact]:
    """Of the first mesh, at these angles of its pinion. `done` is called as each is finished."""
    rough = refine_line_load(system, solve_load_sharing(system, angles))
    return resolve_pressure(system.first, rough, mapper, done)


def mesh_candidates(
    model: ElasticModel, angles: Floats, first: Ints | None = None
) -> list[Candidates]:
    """At these angles of the mesh's own pinion, among all its facing pairs.

    For any mesh but the first, the angles are those beside the first one's model, and `first` are
    the pitches by which that is really further on.
    """
    gear_pair = model.gear_pair
    within = gear_pair.into_cycle(angles)
    whole = np.rint((angles - within) / gear_pair.angular_pitch).astype(np.intp)
    pitches, renumbered = (whole, np.zeros_like(whole)) if first is None else (first, whole)
    offsets = model.offsets(within, pitches, renumbered)
    batch = contact_candidates(
        gear_pair, model.torque, within, model.facing, model.expected_separation, offsets
    )
    for angle, candidates in zip(angles, batch, strict=True):
        if first is None and candidates.least_separation > MISSING / 2:
            raise LostContact(f"no teeth touch at pinion angle {math.degrees(angle):.3f}°")
    return [
        replace(candidates, pitches=further, renumbered=shift)
        for candidates, further, shift in zip(
            batch, pitches.tolist(), renumbered.tolist(), strict=True
        )
    ]


def solve_load_sharing(system: SystemModel, angles: Floats) -> list[Contact]:
    """A sector of few teeth may hold the loaded pairs only a pitch earlier or later."""
    gear_pair, estimates = system.first.gear_pair, dict[int, Contact]()
    batch = mesh_candidates(system.first, angles)
    for pitches in (0, 1, -1):
        waiting = {
            index: candidates.shifted(pitches, gear_pair.angular_pitch)
            for index, candidates in enumerate(batch)
            if index not in estimates
        }
        if waiting:
            others = [_beside(model, waiting) for model in system.meshes[1:]]
            estimates |= _estimates_within_model(system, [waiting, *others])
    if unsolved := set(range(len(batch))) - set(estimates):
        degrees = math.degrees(batch[min(unsolved)].angle)
        raise TooFewTeeth(
            f"more pairs than that touch at pinion angle {degrees:.3f}°; "
            "model more teeth, or check that the load suits the gears"
        )
    return [estimates[index] for index in range(len(batch))]


def _beside(model: ElasticModel, first: dict[int, Candidates]) -> dict[int, Candidates]:
    """Another mesh's candidates, at the positions of the first mesh's."""
    angles = np.array([candidates.angle for candidates in first.values()])
    pitches = np.array([candidates.pitches for candidates in first.values()])
    batch = mesh_candidates(model, model.placement.phase + model.placement.rate * angles, pitches)
    return dict(zip(first, batch, strict=True))


def _estimates_within_model(
    system: SystemModel, batches: list[dict[int, Candidates]]
) -> dict[int, Contact]:
    """`batches` are by mesh. Positions at which a pair would touch that it lacks are left out."""
    estimates: dict[int, list[Contact]] = {}
    reach = {index: [batch[index].soft_error for batch in batches] for index in batches[0]}
    for _ in range(_PASSES):
        laid = []
        for mesh, (model, batch) in enumerate(zip(system.meshes, batches, strict=True)):
            spans = {i: _spans_within(model, batch[i], errors[mesh]) for i, errors in reach.items()}
            laid.append(_lay_batch(model, batch, {i: some for i, some in spans.items() if some}))
        reached, reach = reach, {}
        for index in reached:
            if not all(index in by_position for by_position in laid):
                continue
            strips = [
                _on_springs(model, batch[index], by_position[index])
                for model, batch, by_position in zip(system.meshes, batches, laid, strict=True)
            ]
            estimates[index] = _solve_strips(system.drive, strips)
            further = list(map(_further_reach, estimates[index], reached[index]))
            if further != reached[index]:
                reach[index] = further
    return {
        index: _with_others(contacts)
        for index, contacts in estimates.items()
        if all(map(_is_within_model, contacts))
    }


def _spans_within(model: ElasticModel, candidates: Candidates, error: float) -> list[Span]:
    return [
        even_span(model, pair, *candidates.extent(pair, error), _FIRST_SHARE)
        for pair in candidates.pairs_within(error)
        if pair in model.pairs
    ]


def _on_springs(model: ElasticModel, candidates: Candidates, bands: Bands) -> tuple[Patch, Flags]:
    """`_strips` for the load that the candidates' soft springs would carry."""
    overlap = np.maximum(candidates.soft_error - strip_separations(model, candidates, bands), 0.0)
    return _strips(model, candidates, bands, candidates.foundation * overlap)


def _further_reach(contact: Contact, reached: float) -> float:
    """The transmission error up to which strips must be laid."""
    least = contact.candidates.separation.min()
    approach = contact.transmission_error - least
    return reached if least + LEAST_REACH * approach < reached else least + _NEXT_REACH * approach


def _is_within_model(contact: Contact) -> bool:
    touching = contact.candidates.pairs_within(contact.transmission_error)
    return set(touching) <= set(contact.model.pairs)


def _with_others(contacts: list[Contact]) -> Contact:
    first, *others = contacts
    if not first.forces.any():
        raise AnalysisError(f"the mesh carries no load at {math.degrees(first.angle):.4f}°")
    return replace(first, others=tuple(other for other in others if other.forces.any()))


def refine_line_load(system: SystemModel, estimates: list[Contact]) -> list[Contact]:
    """With one cell a strip, twice as many strips cost little, and show where detail is needed."""
    contacts = dict(enumerate(estimates))
    waiting = list(contacts)
    for _ in range(_PASSES):
        strips: dict[int, list[tuple[Patch, Flags]]] = {index: [] for index in waiting}
        unsettled = set()
        for model in system.meshes:
            loaded = {
                index: contact
                for index in waiting
                for contact in (contacts[index], *contacts[index].others)
                if contact.model is model
            }
            batch = {index: contact.candidates for index, contact in loaded.items()}
            spans = {i: list(map(halved, fitted_spans(model, loaded[i]))) for i in loaded}
            for index, bands in _lay_batch(model, batch, spans).items():
                before = {span.pair: span.length for span in loaded[index].bands.spans}
                if any(span.length < _SETTLED * before[span.pair] for span in bands.spans):
                    unsettled.add(index)
                load = loaded[index].line_load_on(bands)
                strips[index].append(_strips(model, batch[index], bands, load))
        for index in waiting:
            contacts[index] = _with_others(
                _solve_strips(system.drive, strips[index], contacts[index])
            )
        waiting = sorted(unsettled)
    return list(contacts.values())


def resolve_pressure(
    model: ElasticModel, rough: list[Contact], mapper: Mapper, done: Callable[[], None]
) -> list[Contact]:
    """The pressure in small cells. A span whose end carries load is lengthened and laid again."""
    contacts = dict(enumerate(rough))
    batch = {index: contact.candidates for index, contact in contacts.items()}
    spans = {index: adapted_spans(model, contact) for index, contact in contacts.items()}
    for _ in range(_PASSES):
        laid, spans = _lay_batch(model, batch, spans), {}
        tasks = [(contacts[index], bands) for index, bands in laid.items()]
        solved = mapper(lambda task: _solve_cells(model, *task), tasks)
        for index, contact in zip(laid, solved, strict=True):
            contacts[index] = contact
            if longer := longer_spans(contact):
                spans[index] = longer
            else:
                done()
    if spans:
        raise _unsettled(batch[next(iter(spans))])
    return list(contacts.values())


def _lay_batch(
    model: ElasticModel, batch: dict[int, Candidates], spans: dict[int, list[Span]]
) -> dict[int, Bands]:
    laid = [[with_spalls(model, batch[i], span) for span in spans[i]] for i in spans]
    bands = lay_bands(model.gear_pair, [batch[i].angle for i in spans], laid)
    return dict(zip(spans, bands, strict=True))


def _strips(
    model: ElasticModel, candidates: Candidates, bands: Bands, line_load: Floats
) -> tuple[Patch, Flags]:
    """One cell a strip, whose width follows from an estimate of the line load; and which touch."""
    least = _LEAST_LOAD * (line_load.max() or candidates.foundation * 1e-6)
    window = hertz_window(bands, np.maximum(line_load, least), model.modulus, UNIFORM)
    cells = divide(model.gear_pair, bands, window, 1)
    return Patch(model, candidates, bands, cells), line_load[:, None] > 0


def _solve_strips(
    drive: Drive, strips: list[tuple[Patch, Flags]], earlier: Contact | None = None
) -> list[Contact]:
    patches, guess = zip(*strips, strict=True)
    return solve_forces(patches, drive, guess, earlier)


def _solve_cells(model: ElasticModel, earlier: Contact, bands: Bands) -> Contact:
    """On these bands, with windows that are fitted again until they suit the pressure."""
    load, drive = earlier.line_load_on(bands), Drive(model.placement.members, earlier.torque(0))
    window = hertz_window(bands, load + _LEAST_LOAD * load.max(), model.modulus, SPARE)
    for _ in range(_PASSES):
        cells = divide(model.gear_pair, bands, window, model.resolution.cells)
        patch = Patch(model, earlier.candidates, bands, cells)
        guess = _likely_to_touch(model, bands, cells, load)
        (contact,) = solve_forces([patch], drive, [guess], earlier)
        better = better_window(bands, window, contact.pressure, contact.line_load)
        if better is None or longer_spans(contact):
            return replace(contact, others=earlier.others)
        window, load = better, contact.line_load
    raise _unsettled(earlier.candidates)


def _likely_to_touch(model: ElasticModel, bands: Bands, cells: Cells, line_load: Floats) -> Flags:
    least = 1e-9 * line_load.max()
    low, high = hertz_window(bands, np.maximum(line_load, least), model.modulus, 1.0)
    places = cells.profile_coords[0]
    return (line_load > 0)[:, None] & (places > low[:, None]) & (places < high[:, None])


def _unsettled(candidates: Candidates) -> AnalysisError:
    return AnalysisError(
        f"the contact area did not settle at pinion angle {math.degrees(candidates.angle):.4f}°: "
        "try another analysis.resolution"
    )
