"""One tooth pair from entry to exit. Pair k at pinion angle φ is pair 0 at φ + k pitches."""

import math
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

from ...contact.placement import passage
from ...geometry.involute.gear import DRIVE, SIDES
from .passages import most_stressed_pair, passage_of

if TYPE_CHECKING:
    from ...system import SolvedCycle


@dataclass(frozen=True)
class HistoryRow:
    """A row of tooth.csv. Root stresses are on the fillets below the loaded flanks."""

    pinion_angle_deg: float
    load_share: float
    force_n: float
    contact_pressure_mpa: float
    contact_pressure_away_from_edges_mpa: float
    root_stress_pinion_mpa: float
    root_stress_wheel_mpa: float
    edge_contact: bool
    flank_pressure_mpa: float
    tip_load_n_per_mm: float


def tooth_history(solution: "SolvedCycle") -> list[HistoryRow]:
    """In order of angle, with one unloaded row at each end where the model has one.

    Of teeth that differ, it is the pair with the largest root stress.
    """
    gear_pair, side = solution.model.gear_pair, SIDES.index(DRIVE)
    pairs, rows = solution.model.pairs, []
    if solution.real:
        places = passage_of(solution, most_stressed_pair(solution))
    else:
        positions = solution.positions[:-1] if solution.is_cycle else solution.positions
        places = list(product(positions, pairs))
    for position, pair in places:
        index = pairs.index(pair)
        contact = next((each for each in position.contacts if each.pair == pair), None)
        row = HistoryRow(
            pinion_angle_deg=math.degrees(passage(gear_pair, position.model_angle, pair)),
            load_share=contact.share if contact else 0.0,
            force_n=contact.force if contact else 0.0,
            contact_pressure_mpa=contact.peak if contact else 0.0,
            contact_pressure_away_from_edges_mpa=contact.interior_peak if contact else 0.0,
            root_stress_pinion_mpa=float(position.roots[0].principal[index, side]),
            root_stress_wheel_mpa=float(position.roots[1].principal[index, side]),
            edge_contact=bool(contact and contact.edge_contact),
            flank_pressure_mpa=contact.flank_pressure if contact else 0.0,
            tip_load_n_per_mm=contact.tip_load if contact else 0.0,
        )
        rows.append(row)
    rows.sort(key=lambda row: row.pinion_angle_deg)
    loaded = [index for index, row in enumerate(rows) if row.force_n]
    return rows[max(loaded[0] - 1, 0) : loaded[-1] + 2] if loaded else rows
