"""The flank tolerances of ISO 1328-1. Sizes in mm, tolerances in µm."""

import math
from bisect import bisect_left
from dataclasses import astuple, dataclass

# The 1995 edition evaluates its formulas at the geometric mean of the range that a size falls in
_MODULES = (0.5, 2, 3.5, 6, 10, 16, 25, 40, 70)
_DIAMETERS = (5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000)
_WIDTHS = (4, 10, 20, 40, 80, 160, 250, 400, 650, 1000)
_GRADES = range(1, 12)  # of the 2013 edition


@dataclass(frozen=True)
class Tolerances:
    single_pitch: float  # f_pt
    profile_form: float  # f_fα
    helix_slope: float  # f_Hβ


@dataclass(frozen=True)
class PitchTolerances:
    single: float  # f_pT
    total: float  # F_pT
    runout: float  # F_rT


def tolerances_1995(grade: int, m_n: float, d: float, b: float) -> Tolerances:
    """By normal module, reference diameter and face width. ISO 6336:2006 goes with these."""
    m_n, d, b = _range_mean(m_n, _MODULES), _range_mean(d, _DIAMETERS), _range_mean(b, _WIDTHS)
    return _of_grade(
        grade,
        0.3 * (m_n + 0.4 * math.sqrt(d)) + 4,
        2.5 * math.sqrt(m_n) + 0.17 * math.sqrt(d) + 0.5,
        0.07 * math.sqrt(d) + 0.45 * math.sqrt(b) + 3,
    )


def tolerances_2013(grade: int, m_n: float, d: float, b: float) -> Tolerances:
    """Clause 5.3. ISO 6336:2019 goes with these."""
    return _of_grade(
        grade,
        _single_pitch_2013(m_n, d),
        0.55 * m_n + 5,
        0.05 * math.sqrt(d) + 0.35 * math.sqrt(b) + 4,
    )


def pitch_tolerances(grade: int, m_n: float, d: float) -> PitchTolerances:
    """Of the 2013 edition. The runout's is 0.9 of the total before that is rounded."""
    total = 0.002 * d + 0.55 * math.sqrt(d) + 0.7 * m_n + 12
    of_grade_5 = _single_pitch_2013(m_n, d), total, 0.9 * total
    return PitchTolerances(*(_scaled(value, grade) for value in of_grade_5))


def grade_met(found: PitchTolerances, m_n: float, d: float) -> int | None:
    """The finest grade of the 2013 edition that allows these deviations, if any does."""
    for grade in _GRADES:
        limits = astuple(pitch_tolerances(grade, m_n, d))
        if all(value <= limit for value, limit in zip(astuple(found), limits, strict=True)):
            return grade
    return None


def _single_pitch_2013(m_n: float, d: float) -> float:
    return 0.001 * d + 0.4 * m_n + 5


def _range_mean(size: float, limits: tuple[float, ...]) -> float:
    if not limits[0] <= size <= limits[-1]:
        return size
    upper = max(bisect_left(limits, size), 1)
    return math.sqrt(limits[upper - 1] * limits[upper])


def _of_grade(grade: int, *of_grade_5: float) -> Tolerances:
    return Tolerances(*(_scaled(value, grade) for value in of_grade_5))


def _scaled(of_grade_5: float, grade: int) -> float:
    """Each grade is √2 times the one before. Rounded as the standard's tables are."""
    tolerance = of_grade_5 * 2 ** ((grade - 5) / 2)
    step = 1.0 if tolerance > 10 else 0.5 if tolerance >= 5 else 0.1
    return round(step * round(tolerance / step), 1)
