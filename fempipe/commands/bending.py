"""`bend`: the root stress of one tooth under a given force."""

import math

from ..analysis.results import BendResult
from ..analysis.results.document import BendingSummary, FilletPoint
from ..arguments import argument
from ..case import CaseSource
from ..case.building import loaded_pair
from ..case.building.flaws import flawed_keys, flaws_of, mesh_tooth_of
from ..case.schema import quantity, read_value, refusal
from ..case.units import FORCE, LENGTH
from ..errors import Notice
from .geometry_advice import advised
from .solution import gear_index


def bend(
    case: CaseSource, *, force: float | str, radius: float | str, gear: str = "pinion"
) -> BendResult:
    """Root stress of one tooth under a force (N) normal to its driving flank, at a radius (mm).

    The force is spread evenly along the face; the mate takes no part. If the gear has cracks,
    the force is on the first cracked tooth.

    >>> case = fempipe.load_case("fzg-c", {"analysis.resolution": "coarse"})
    >>> bending = fempipe.bend(case, force=1000, radius=38).bending
    >>> bending.root_stress_max > 0, bending.gear
    (True, 'pinion')
    """
    index = gear_index(gear)
    newtons = read_value(argument("force"), force, quantity(FORCE, 0, 1e10, above=True))
    gear_pair = advised(case)
    if gear_pair.case.load.flank == "coast":
        gear_pair = loaded_pair(gear_pair)
    gear, flank = gear_pair.gears[index].name, gear_pair.gears[index].tooth.drive_flank
    if flank.blank.is_rack:
        raise refusal(argument("gear"), gear, "a rack has no radius to load it at; use `run`")
    if not flank.blank.is_cylindrical:
        raise refusal(
            argument("gear"), gear, "a radius does not fix a height on a face gear; use `run`"
        )
    # Nearer to the fillet than this, the stress there is the load's own
    limits = sorted(abs(h) for h in (float(flank.form(0.0)) + 0.3 * gear_pair.module, flank.edge))
    distance = read_value(
        argument("radius"), radius, quantity(LENGTH, limits[0] - 1e-9, limits[1] + 1e-9)
    )
    from ..case.building.capacity import check_capacity
    from ..case.building.system import build_settings
    from ..system import bending

    check_capacity(gear_pair, [index])
    place, settings = math.copysign(distance, flank.edge), build_settings(gear_pair.case)
    cracks = flaws_of(gear_pair)[index].cracks
    loaded = cracks[0][0] if cracks else None
    placed = [(mesh_tooth_of(gear_pair, index, n - cracks[0][0]), crack) for n, crack in cracks]
    bent = bending.bend(gear_pair.gears[index], newtons, place, settings, placed)
    notices = list(gear_pair.notices)
    if flawed := flawed_keys(gear_pair.gears[index].keys):
        listed = ", ".join(f"{gear}.{key}" for key in flawed)
        message = f"The root stresses are those of a sound and perfect tooth, without {listed}."
        if cracks:
            message += " The stress at a crack has no limit: read its stress intensity."
        notices.append(Notice("perfect_teeth", message))
    rows = zip(bent.from_tip.tolist(), bent.radii.tolist(), bent.stresses.tolist(), strict=True)
    summary = BendingSummary(
        gear=gear,
        force=newtons,
        radius=distance,
        teeth=len(bent.body.teeth),
        root_stress_max=bent.principal,
        root_von_mises_max=bent.von_mises,
        fillet=tuple(FilletPoint(*row) for row in rows)[::-1],
        tooth=loaded,
        added_deflection_um=bent.added_deflection and 1e3 * bent.added_deflection,
        stress_intensity_max=bent.stress_intensity,
    )
    return BendResult(
        case=gear_pair.case,
        warnings=tuple(notices),
        geometry=gear_pair.geometry,
        bending=summary,
    )
