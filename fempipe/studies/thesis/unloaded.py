"""The thesis's statements on geometry and unloaded contact, each put to the test."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from ...case import load_case
from ...case.building import BuiltPair, build
from ...case.gears.shaped_gear import ShapedGear
from ...geometry import GearGeometry
from ...geometry.gears.gear import removed
from ...geometry.tca import ContactAnalysis, analyse
from ...geometry.tools.worm import Worm
from .claims import Claim

_ABOUT = 0.1  # how near a figure must be to one printed as "about"
_ARCMIN = 1 / 60
_METHODS = ("", "-hob-plunge", "-hob-roll")


@cache
def _gear_pair(example: str, **keys: Any) -> BuiltPair:
    """`a__b` overrides a.b, and a bare name is a key of the misalignment."""
    overrides = {
        name.replace("__", ".") if "__" in name else f"misalignment.{name}": value
        for name, value in keys.items()
    }
    return build(load_case(example, overrides))


@cache
def _tca(example: str, **keys: Any) -> ContactAnalysis:
    return analyse(_gear_pair(example, **keys))


def listed(values: Sequence[float], digits: int, unit: str = "") -> str:
    return ", ".join(f"{value:z.{digits}f}" for value in values) + unit


def _transmission_errors(analyses: Sequence[ContactAnalysis]) -> list[float]:
    return [analysis.transmission_error_arcsec for analysis in analyses]


def _is_smooth(analysis: ContactAnalysis) -> bool:
    return not (analysis.saw_tooth_arcsec or analysis.edge_contact)


def _jumps(analysis: ContactAnalysis) -> bool:
    """The error drifts one way while the flanks are tangent, and comes back on an edge."""
    steps = np.diff(analysis.path.separation[~analysis.path.on_edge])
    return analysis.edge_contact and bool((steps > 0).all() or (steps < 0).all())


def _about_eight(source: str, statement: str, examples: Sequence[str]) -> Claim:
    analyses = [_tca(example) for example in examples]
    near = all(abs(error / 8 - 1) < _ABOUT for error in _transmission_errors(analyses))
    return Claim(
        source, statement, "about 8″", listed(_transmission_errors(analyses), 2, "″"), near
    )


def _lengthwise(analysis: ContactAnalysis) -> float:
    """How much further the path runs along the wheel's tooth than up it."""
    return float(np.ptp(analysis.path.wheel_face_coord) / np.ptp(analysis.path.wheel_profile_coord))


def _contact_shift(example: str, errors: dict[str, float], **keys: Any) -> float:
    return _tca(example, **keys, **errors).mid_cycle.z - _tca(example, **keys).mid_cycle.z


def crossed_gears() -> Iterator[Claim]:
    unshifted, shifted, square = (
        _gear_pair(f"crossed{name}").geometry for name in ("", "-shifted", "-right-angle")
    )
    assert isinstance(unshifted.wheel, GearGeometry) and isinstance(square.wheel, GearGeometry)
    for number, statement, printed, computed in (
        (
            1,
            "Crossed gears without shifts: centre distance and base radii, mm",
            (114.1923, 29.2365, 66.4859),
            (
                unshifted.centre_distance,
                unshifted.pinion.base_diameter / 2,
                unshifted.wheel.base_diameter / 2,
            ),
        ),
        (
            2,
            "Crossed gears with shifts: centre distance, shaft angle and working module",
            (116.1537, 91.0055, 4.0348),
            (shifted.centre_distance, shifted.shaft_angle, shifted.working_normal_module),
        ),
        (
            3,
            "Crossed gears with shifts, at 90°: centre distance and the wheel's helix angle",
            (115.1898, 42.0010),
            (square.centre_distance, square.wheel.helix_angle),
        ),
    ):
        agrees = np.allclose(computed, printed, rtol=0, atol=1e-4)
        remark = (
            "One printed equation holds for any values, so the pinion's helix angle is "
            "taken as given."
        )
        yield Claim(
            f"3.4, Example {number}",
            statement,
            listed(printed, 4),
            listed(computed, 4),
            agrees,
            remark=remark if number == 3 else None,
        )
    mounted = [_tca("crossed", centre_distance=0.1), _tca("crossed", shaft_angle=3 * _ARCMIN)]
    yield Claim(
        "Conclusion 5",
        "Crossed gears have no transmission error with ΔE = 0.1 mm or with Δγ = 3′",
        "no error",
        listed(_transmission_errors(mounted), 2, "″"),
        not any(_transmission_errors(mounted)),
    )
    shifts = [
        abs(
            _gear_pair(
                "crossed",
                centre_distance=0.1,
                **dict.fromkeys(("pair__helix_angle", "wheel__helix_angle"), angle / 2),
            ).operating.line_shift[0]
        )
        for angle in (90, 45, 10)
    ]
    yield Claim(
        "3.5",
        "ΔE = 0.1 mm moves the contact more at a smaller shaft angle (90°, 45°, 10°)",
        "rising",
        listed(shifts, 2, " mm"),
        shifts == sorted(shifts),
    )
    tilted, parted = (
        _tca("spur-involute", crossing_angle=_ARCMIN),
        _tca("spur-involute", centre_distance=0.1),
    )
    yield Claim(
        "3.5",
        "Involute spur gears touch on an edge with Δγ = 1′, but on a line with ΔE = 0.1 mm",
        "edge, line",
        f"{tilted.mid_cycle.contact}, {parted.mid_cycle.contact}",
        tilted.edge_contact and not parted.edge_contact,
    )


def single_crowning() -> Iterator[Claim]:
    def mounted(**errors: float) -> ContactAnalysis:
        return _tca("novikov-profile-crowned", **{"crossing_angle": 0.0} | errors)

    parted = mounted(centre_distance=0.07)
    yield Claim(
        "Example 4.7.1",
        "Profile-crowned helical pair: the path runs along the tooth, and ΔE = 70 µm causes no "
        "transmission error",
        "no error",
        f"{parted.transmission_error_arcsec:.2f}″",
        _lengthwise(parted) > 3 and not parted.transmission_error_arcsec,
    )
    tilted = [mounted(crossing_angle=2 * _ARCMIN), mounted(lead_angle=2 * _ARCMIN)]
    yield Claim(
        "Example 4.7.1",
        "In that pair, Δγh = 2′ and Δλ = 2′ each cause a saw-tooth transmission error",
        "saw-tooth",
        listed([analysis.saw_tooth_arcsec or 0 for analysis in tilted], 1, "″"),
        all(analysis.saw_tooth_arcsec for analysis in tilted),
        remark="These values are for flanks that stay tangent. Real teeth meet on an edge first, "
        "and their errors are "
        f"{listed(_transmission_errors(tilted), 1, '″')}.",
    )
    yield _about_eight(
        "Example 4.7.2",
        "The profile-crowned spur pair has a parabolic transmission error",
        ["spur-profile-crowned"],
    )


def double_crowning() -> Iterator[Claim]:
    helical, spur = ([name + method for method in _METHODS] for name in ("helical", "spur"))
    analyses = [_tca(example) for example in helical]
    yield Claim(
        "Example 5.4.1",
        "The crowned helical pair has a parabolic transmission error (disk, hob plunge, hob roll)",
        "continuous",
        listed(_transmission_errors(analyses), 2, "″"),
        all(map(_is_smooth, analyses)) and all(_transmission_errors(analyses)),
    )
    errors = ("intersecting_angle", "crossing_angle", "lead_angle")
    analyses = [_tca("helical", **{error: 3 * _ARCMIN}) for error in errors]
    yield Claim(
        "Conclusion 2",
        "Its transmission error stays continuous with a misalignment of 3′ (Δγv, Δγh, Δλ)",
        "continuous",
        listed(_transmission_errors(analyses), 2, "″"),
        all(map(_is_smooth, analyses)),
    )
    alone, adding, opposed = (
        abs(
            _contact_shift("helical", {"crossing_angle": 3 * _ARCMIN, "lead_angle": lead * _ARCMIN})
        )
        for lead in (0, 3, -3)
    )
    yield Claim(
        "Example 5.4.1 (d)",
        "Δγh = 3′ and Δλ = 3′ together do not move the path of contact",
        "no shift",
        f"{adding:.2f} mm",
        adding < _ABOUT * alone,
        remark="With the printed signs, the two movements add up. With Δλ = −3′ the path moves "
        f"by {opposed:.2f} mm.",
    )
    yield _about_eight(
        "Example 5.4.2",
        "The crowned spur pair has the same transmission error with all three methods",
        spur,
    )
    tilt = {"crossing_angle": 4.8 * _ARCMIN}
    shifts = [abs(_contact_shift(example, tilt)) for example in spur]
    yield Claim(
        "Example 5.4.2",
        "Δγh = 4.8′ moves the contact by another distance with the disk than with the hobs",
        "disk differs",
        listed(shifts, 2, " mm"),
        abs(shifts[0] - shifts[1]) > 5 * abs(shifts[1] - shifts[2]),
    )
    lead_only, profile_only, both = (
        _tca("spur", pinion__profile_crowning__coefficient=0, **tilt),
        _tca("spur-profile-crowned", **tilt),
        _tca("spur", **tilt),
    )
    yield Claim(
        "Conclusion 1",
        "With Δγh = 4.8′ a spur pair needs both crownings (lead only, profile only, both)",
        "jumps, edge, smooth",
        f"jumps by {lead_only.transmission_error_arcsec:.1f}″, {profile_only.mid_cycle.contact}, "
        f"{'smooth' if _is_smooth(both) else 'not smooth'}",
        _jumps(lead_only) and profile_only.edge_contact and _is_smooth(both),
    )
    depths = [_deepest_removal(_gear_pair(example)) for example in (*spur, *helical)]
    yield Claim(
        "5.4",
        "Depth that the three methods remove from the spur pinion, then from the helical one",
        "under 100 µm",
        listed(depths, 0, " µm"),
        max(depths) < 100,
        remark="The depth is the largest on the whole flank, including its corners.",
    )
    asymmetric = ["spur-asymmetric-a", "spur-asymmetric-b"]
    yield _about_eight(
        "Table 5.5.1",
        "Asymmetric teeth have the same transmission error (30°/20°, 20°/30°)",
        asymmetric,
    )
    for source, statement, examples in (
        (
            "5.5.1",
            "The contact ellipse is longer with 20°/30° than with 25°/25°",
            (asymmetric[1], "spur"),
        ),
        (
            "5.5.2",
            "The contact ellipse is longer for Novikov-Wildhaber than for the modified involute",
            ("novikov", "novikov-involute-wheel"),
        ),
        (
            "6.8.1",
            "The face gear's contact ellipse is longer in Example 3 than in 2",
            ("face-3", "face-2"),
        ),
    ):
        axes = [_tca(example).mid_cycle.ellipse_semi_axes[0] for example in examples]
        yield Claim(source, statement, "longer", listed(axes, 2, " mm"), axes[0] > axes[1])


def _deepest_removal(gear_pair: BuiltPair) -> float:
    flank = gear_pair.pinion.tooth.drive_flank
    face_coords = np.linspace(-1, 1, 41) * flank.blank.half_width
    profile_coords = np.linspace(flank.form(face_coords), flank.edge, 41)
    return 1e3 * float(removed(gear_pair.pinion, profile_coords, face_coords).max())


def face_gears() -> Iterator[Claim]:
    tilt = {"shaft_angle": 3 * _ARCMIN}
    analyses = [_tca("face-1"), _tca("face-1", **tilt, axial=-0.5, centre_distance=0.1)]
    yield Claim(
        "6.4",
        "An uncrowned face gear pair has no transmission error (aligned, with Δγ, Δq and ΔE)",
        "no error",
        listed(_transmission_errors(analyses), 2, "″"),
        not any(_transmission_errors(analyses)),
    )
    ratios = [_lengthwise(_tca(f"face-{number}")) for number in (1, 2, 3)]
    yield Claim(
        "Conclusion 7",
        "The path runs up the tooth in Example 1, and along it in 2 and 3 (length over height)",
        "under 1, over 1, over 1",
        listed(ratios, 1),
        ratios[0] < 1 < min(ratios[1:]),
    )
    plain = {"pinion__lead_crowning__coefficient": 0}
    moved, restored = (
        abs(_contact_shift("face-3", tilt | extra, **plain)) for extra in ({}, {"axial": -0.65})
    )
    yield Claim(
        "Figure 6.4.4",
        "Δγ = 3′ moves the contact, and Δq = −0.65 mm moves it back (before, after)",
        "restored",
        listed((moved, restored), 1, " mm"),
        restored < moved / 3,
    )
    crowned = abs(_contact_shift("face-3", tilt))
    yield Claim(
        "Figure 6.4.4",
        "Lead crowning reduces that movement (without, with)",
        "less",
        listed((moved, crowned), 1, " mm"),
        crowned < moved,
    )
    gear = _gear_pair("face-3").wheel
    assert isinstance(gear, ShapedGear)
    limits = [
        math.degrees(Worm(gear.shaper, ratio * gear.rack.gear.radius, 1).largest_helix())
        for ratio in (2, 3, 5)
    ]
    yield Claim(
        "Conclusion 7",
        "A larger grinding worm allows a smaller helix angle (2, 3 and 5 shaper radii)",
        "falling",
        listed(limits, 0, "°"),
        limits[0] > limits[1] > limits[2],
        remark="This is for the shaper of Example 3. The values of Figure 6.6.4 are not compared.",
    )


def unloaded_claims() -> list[Claim]:
    try:
        return [*crossed_gears(), *single_crowning(), *double_crowning(), *face_gears()]
    finally:
        _tca.cache_clear()
        _gear_pair.cache_clear()
