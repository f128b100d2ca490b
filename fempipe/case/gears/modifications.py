"""The tables of modifications: their defaults and refusals, and the flanks that they leave."""

from dataclasses import replace

from ...errors import CaseError, Notice
from ...geometry.flanks.modifications import FlankModifications, Ramp
from ...geometry.flanks.relief import AMOUNTS, BLEND, LARGEST_AMOUNT, modified, roll_range
from ...geometry.flanks.tooth import Flank, Tooth
from ...geometry.involute.gear import DRIVE, InvoluteGear
from ..model import AnyGear, Modifications
from ..schema import check_micrometres, refusal
from .deviations import deviation_term, least_amount

_SHORTEST = 0.015  # extent of a relief, in normal modules


def modify(
    name: str, keys: AnyGear, nominal: InvoluteGear, tooth: Tooth
) -> tuple[Tooth, AnyGear, list[Notice]]:
    """The modified tooth, the keys with their defaults, and any warnings.

    `tooth` already has its chamfer or rounding.
    """
    module, coast = nominal.module, keys.coast_modifications
    if coast and coast.flanks != "both":
        remedy = "this table is for the coast flank alone; leave the key out"
        raise refusal(f"{name}.coast_modifications.flanks", coast.flanks, remedy)
    keys = replace(
        keys,
        modifications=_checked(f"{name}.modifications.", keys.modifications, module),
        coast_modifications=(
            _checked(f"{name}.coast_modifications.", coast, module) if coast else None
        ),
    )
    notices = _suspect_amounts(f"{name}.modifications.", keys.modifications, module)
    if coast:
        notices += _suspect_amounts(f"{name}.coast_modifications.", coast, module)
    flanks = []
    for flank in (tooth.drive_flank, tooth.coast_flank):
        table = "coast_modifications" if coast and flank.side != DRIVE else "modifications"
        path, given = f"{name}.{table}.", getattr(keys, table)
        is_borrowed = flank.side != DRIVE and not coast  # from the drive flank's table
        if is_borrowed and given.flanks == "drive":
            flanks.append(flank)
            continue
        drawn = _as_drawn(path, given, nominal, flank)
        if given.deviations is not None and not is_borrowed:
            term, doubts = deviation_term(path + "deviations", given.deviations, nominal, flank)
            drawn = replace(drawn, deviations=term)
            notices += doubts
        flanks.append(modified(flank, nominal, drawn))
    return Tooth(tooth.blank, *flanks), keys, notices


def _checked(path: str, keys: Modifications, module: float) -> Modifications:
    for key in AMOUNTS:
        check_micrometres(path + key, getattr(keys, key), LARGEST_AMOUNT * module)
    return replace(keys, blend=keys.blend or BLEND * module)


def _suspect_amounts(path: str, keys: Modifications, module: float) -> list[Notice]:
    return [
        Notice(
            "suspect_unit",
            f"{path}{key} is only {1e3 * amount:g} µm, because bare numbers are mm. If it was "
            f'typed in metres, set {path}{key} = "{1e6 * amount:g} um".',
        )
        for key in AMOUNTS
        if 0 < abs(amount := getattr(keys, key)) < least_amount(module)
    ]


def _as_drawn(
    path: str, keys: Modifications, nominal: InvoluteGear, flank: Flank
) -> FlankModifications:
    edge, (low, high) = flank.edge, roll_range(nominal, flank)

    def extent(key: str, whole: float, start: float | None = None) -> float:
        """How far a relief reaches: given, or from the roll length `start` to a diameter."""
        length, diameter = getattr(keys, f"{key}_length"), getattr(keys, f"{key}_diameter", None)
        if diameter is not None and start is not None:
            roll = nominal.roll_length(diameter / 2, flank.side)
            if not low < roll < high:
                limits = f"{2 * abs(float(flank.form(0.0))):.6g} and {2 * abs(edge):.6g}"
                raise refusal(f"{path}{key}_diameter", diameter, f"give one between {limits} mm")
            if abs(roll - start) < _SHORTEST * nominal.module:
                remedy = (
                    "so short a relief is a step; let it start further from that end of the flank"
                )
                raise refusal(f"{path}{key}_diameter", diameter, remedy)
            return abs(roll - start)
        if length is None:
            alternative = f" or {key}_diameter" if start is not None else ""
            raise CaseError(
                f"{path}{key} needs its extent: add {key}_length{alternative}", [path + key]
            )
        if length > whole * (1 + 1e-5):  # It may be the rounded value of this message
            raise refusal(f"{path}{key}_length", length, f"give at most {whole:.6g} mm")
        if length < (shortest := _SHORTEST * nominal.module):
            remedy = f"so short a relief is a step; bare numbers are mm, and at least {shortest:g}"
            raise refusal(f"{path}{key}_length", length, remedy)
        return float(length)

    def ramp(key: str, whole: float, start: float | None = None) -> Ramp | None:
        if not (amount := getattr(keys, key)):
            return None
        return Ramp(amount, extent(key, whole, start), getattr(keys, f"{key}_shape") == "parabolic")

    return FlankModifications(
        tip_relief=ramp("tip_relief", high - low, high),
        root_relief=ramp("root_relief", high - low, low),
        end_relief=ramp("end_relief", flank.blank.half_width),
        blend=keys.blend,
        profile_crowning=keys.profile_crowning,
        lead_crowning=keys.lead_crowning,
        profile_slope=keys.profile_slope,
        helix_slope=keys.helix_slope,
        twist=keys.twist,
    )
