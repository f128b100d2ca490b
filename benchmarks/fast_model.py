"""The fast model against the full solver, over random modifications of a spur and a helical pair.

    python benchmarks/fast_model.py [--designs 50] [--seed 0] [--resolution normal] [CASE ...]

Times are CPU seconds on one thread, with the gears already condensed. Each design's fast and
full figures go to standard error.
"""

import argparse
import sys
import time

import numpy as np
from threadpoolctl import threadpool_limits

from fempipe import load_case
from fempipe.case.building import build
from fempipe.case.building.system import build_system
from fempipe.commands.solving import solve_pair
from fempipe.system import GearCache
from fempipe.system.fast import fast_model

FIGURES = ("harmonic", "pressure", "root 1", "root 2", "tip load", "K_Hβ", "H_V", "mean TE")


def random_modifications(random, module, face, deflection):
    """Up to one and a half times the deflection of relief, in both shapes, on both gears."""
    keys = {}
    for gear in ("pinion", "wheel"):
        own = {
            "tip_relief": random.uniform(0, 1.5) * deflection,
            "tip_relief_length": random.uniform(0.3, 1.5) * module,
            "tip_relief_shape": str(random.choice(["linear", "parabolic"])),
            "profile_crowning": random.uniform(0, 0.3) * deflection * random.integers(2),
            "lead_crowning": random.uniform(0, 0.4) * deflection * random.integers(2),
            "helix_slope": random.uniform(-0.4, 0.4) * deflection * random.integers(2),
            "profile_slope": random.uniform(-0.2, 0.2) * deflection * random.integers(2),
            "twist": random.uniform(-0.3, 0.3) * deflection * (random.random() < 0.25),
            "end_relief": random.uniform(0, 0.4) * deflection * (random.random() < 0.25),
            "end_relief_length": 0.15 * face,
        }
        keys |= {f"{gear}.modifications.{name}": value for name, value in own.items()}
    return keys


def fast_figures(model, gear_pair, torque):
    cycle = model.solve(gear_pair.gears, torque)
    return [
        cycle.harmonics[0],
        cycle.passage.flank_pressure,
        *cycle.root_stress,
        max(cycle.passage.tip_load, 0.0),
        cycle.face_load_factor,
        cycle.loss_factor,
        cycle.transmission_error_um.mean(),
    ]


def full_figures(gear_pair, cache):
    result = solve_pair(gear_pair, cache=cache)[0]
    stress = result.stress
    return [
        stress.transmission_error_um.harmonics[0],
        stress.flank_pressure_max,
        stress.root_stress_max.pinion,
        stress.root_stress_max.wheel,
        stress.tip_load_n_per_mm,
        stress.face_load_factor,
        result.sliding.loss_factor,
        stress.transmission_error_um.mean,
    ]


def random_designs(case, count, seed=0):
    """The fast model of a case, its torque and cache, and so many modified gear pairs."""
    cache, base = GearCache(threads=1), build(case)
    torque = 1e3 * base.case.load.torque
    model = fast_model(build_system(base, torque), cache)
    deflection = 8 * model.usual_load / model.elastic.modulus
    sizes, random = (base.module, np.ptp(base.common_face), deflection), np.random.default_rng(seed)
    pairs = [build(load_case(case, random_modifications(random, *sizes))) for _ in range(count)]
    return model, torque, cache, pairs


def compare(case, count, seed=0):
    """Fast and full figures (designs, figures), and the seconds that each design took them."""
    model, torque, cache, pairs = random_designs(case, count, seed)
    fast_figures(model, pairs[0], torque)
    rows, seconds = [], []
    for gear_pair in pairs:
        clock = [time.process_time()]
        fast = fast_figures(model, gear_pair, torque)
        clock.append(time.process_time())
        rows.append((fast, full_figures(gear_pair, cache)))
        print(len(rows), *np.round(rows[-1], 3).T.tolist(), file=sys.stderr, flush=True)
        seconds.append(np.diff([*clock, time.process_time()]))
    return *np.swapaxes(rows, 0, 1), np.array(seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["spur-involute", "ev-stage"])
    parser.add_argument("--designs", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--resolution", default="normal")
    arguments = parser.parse_args()
    for name in arguments.cases:
        case = load_case(name, {"analysis.resolution": arguments.resolution})
        case = load_case(case, {"load.torque": case.load.pinion_torque})
        with threadpool_limits(1):
            fast, full, seconds = compare(case, arguments.designs, arguments.seed)
        quick, slow = np.median(seconds, axis=0)
        print(
            f"{name}: {1e3 * quick:.1f} ms against {slow:.2f} s, {slow / quick:.0f} times as fast"
        )
        misses = np.abs(fast - full)
        allowed = [np.maximum(0.03, 0.05 * full[:, 0]), *(0.03 * full[:, 1:4].T)]
        for index, figure in enumerate(FIGURES):
            own, text = misses[:, index], f"  {figure:9}"
            text += f" median {np.median(own):8.3g}, largest {own.max():8.3g}"
            if figure != "tip load":
                shares = 100 * own / full[:, index]
                text += f"; median {np.median(shares):.2f} %, largest {shares.max():.2f} %"
            if index < len(allowed):
                text += f"; {(own > allowed[index]).sum()} of {len(own)} outside the target"
            print(text, flush=True)


if __name__ == "__main__":
    main()
