"""Pitch deviations of all the teeth of a gear, and a random set that just meets a grade."""

import math
import random

import numpy as np

from ..numerics import Floats

# Of the second and the third harmonic of a turn, against the first, at most
_OVERTONES = 0.3, 0.15
_HALVINGS = 50


def single_deviations(cumulative: Floats) -> Floats:
    """f_pi from F_pi: each tooth's less that of the tooth before, all the way round."""
    return cumulative - np.roll(cumulative, 1)


def draw(teeth: int, single: float, total: float, seed: str) -> Floats:
    """F_pi (teeth,) from tooth 0, whose largest step is `single` and whose range is `total`.

    They are a wave once a turn with two overtones, as runout and a machine's table leave it, plus
    an even scatter from tooth to tooth. If the teeth are too few for such a wave to reach `total`,
    the range stays below it. Python promises the same `random()` for a seed in every version.
    """
    uniform = random.Random(seed).random
    places = math.tau * np.arange(teeth) / teeth
    wave = np.sin(places + math.tau * uniform())
    for order, most in enumerate(_OVERTONES, 2):
        wave += most * uniform() * np.sin(order * places + math.tau * uniform())
    scatter = np.array([uniform() - 0.5 for _ in range(teeth)])

    def mixed(share: float) -> Floats:
        errors = share * wave + (1 - share) * scatter
        return (errors - errors[0]) * single / np.abs(single_deviations(errors)).max()

    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if np.ptp(mixed(middle)) <= total else (low, middle)
    errors = mixed(low)
    return errors * min(1.0, total / float(np.ptp(errors)))
