"""Time and memory of whole processes, and the same cycle in CalculiX.

python benchmarks/speed.py [--no-calculix] [--once]
python benchmarks/speed.py --beside FOLDER

FOLDER is a checkout of another version. The first two commands are then timed in both.
"""

import argparse
import compileall
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import astuple
from pathlib import Path

import calculix
import numpy as np

import fempipe

ROUNDS_BESIDE = 15
ANGLES = (-6.0, 0.0, 2.0)
RUN = ("run", "--no-plots")
COMMANDS = (
    (*RUN, "spur"),
    (*RUN, "helical"),
    (*RUN, "ring"),
    (*RUN, "face-3"),
    ("run", "spur"),
    (*RUN, "spur", "--set", "analysis.positions=210"),
    (*RUN, "spur", "--set", "wheel.teeth=1000"),
    (*RUN, "spur", "--set", "analysis.resolution=coarse"),
    (*RUN, "spur", "--set", "analysis.resolution=fine"),
    ("check", "spur"),
    ("check", "face-3"),
    ("tca", "--no-plots", "spur"),
    ("tca", "spur"),
)


def time_ours(folder: Path, count: int) -> calculix.Cost:
    """The median of so many runs of each command, taken in turns. Returns the first's."""
    print("| fempipe ... | Seconds | Ratio | Memory, MB |\n|---|---|---|---|")
    commands = {" ".join(words): [sys.executable, "-m", "fempipe", *words] for words in COMMANDS}
    rounds = [[calculix.measure(own, folder) for own in commands.values()] for _ in range(count)]
    costs = [
        sorted(runs, key=lambda run: run.seconds)[count // 2] for runs in zip(*rounds, strict=True)
    ]
    for name, cost in zip(commands, costs, strict=True):
        figures = (
            f"{cost.seconds:.1f} | {cost.seconds / costs[0].seconds:.2f} | {cost.megabytes:.0f}"
        )
        print(f"| `{name}` | {figures} |", flush=True)
    return costs[0]


def time_beside(folder: Path, other: Path) -> None:
    """The two versions take turns, so that both meet the same drift of the machine's speed."""
    compileall.compile_dir(other / "fempipe", quiet=1)
    print("| fempipe ... | Seconds | The other's | Median ratio | Memory, MB | The other's |")
    for words in COMMANDS[:2]:
        ours = [sys.executable, "-m", "fempipe", *words]
        both = ours, ["env", f"PYTHONPATH={other}", *ours]
        costs = np.array(
            [[astuple(calculix.measure(own, folder)) for own in both] for _ in range(ROUNDS_BESIDE)]
        )
        seconds, memory = np.median(costs, axis=0).T
        ratio = np.median(costs[:, 0, 0] / costs[:, 1, 0])
        times = f"{seconds[0]:.2f} | {seconds[1]:.2f} | {ratio:.2f}"
        print(f"| `{' '.join(words)}` | {times} | {memory[0]:.0f} | {memory[1]:.0f} |", flush=True)


def time_a_second_solve() -> None:
    """The first solve is timed with its libraries loaded already."""
    fempipe.run(fempipe.load_case("fzg-c", {"analysis.resolution": "coarse"}), at=[0])
    for name in ("spur-relieved", "helical-stage"):
        model, times = fempipe.Model(name), [time.perf_counter()]
        for overrides in ({}, {"pinion.modifications.tip_relief": "20 um"}):
            model.solve(overrides)
            times.append(time.perf_counter())
        first, second = np.diff(times)
        print(f"{name}: {first:.1f} s, then {second:.1f} s with a new relief: {second / first:.2f}")


def answers(**keys: object) -> list[calculix.Answer]:
    case = fempipe.load_case("spur", {f"analysis.{key}": value for key, value in keys.items()})
    return [calculix.ours(row) for row in fempipe.run(case, at=ANGLES).cycle]


def worst(found: list[calculix.Answer], converged: list[calculix.Answer]) -> str:
    errors = 100 * np.abs([one.errors(exact) for one, exact in zip(found, converged, strict=True)])
    return f"{errors[:, :2].max():.1f} % | {errors[:, 2].max():.1f} %"


def against_calculix(folder: Path, ours: calculix.Cost) -> None:
    """Each is judged against fempipe's fine resolution on its own number of teeth."""
    case = fempipe.load_case("spur", {"analysis.teeth": 3})
    found, costs, sizes = zip(
        *(calculix.solve(case, a, folder, "hex8") for a in ANGLES), strict=True
    )
    cycle = 21 * np.mean([cost.seconds for cost in costs])
    version = re.findall(
        r"Version (\S+)", subprocess.run(["ccx", "-v"], capture_output=True, text=True).stdout
    )
    print("\n| | 21 positions, s | Memory, MB | Root stress error | Rotation error |")
    print("|---|---|---|---|---|")
    errors = worst(answers(), answers(resolution="fine"))
    print(f"| fempipe | {ours.seconds:.1f} | {ours.megabytes:.0f} | {errors} |")
    errors = worst(list(found), answers(resolution="fine", teeth=3))
    memory = max(cost.megabytes for cost in costs)
    print(f"| CalculiX {version[0]}, {sizes[0]} C3D8I | {cycle:.0f} | {memory:.0f} | {errors} |")
    timed = ", ".join(f"{cost.seconds:.0f}" for cost in costs)
    print(f"\nCalculiX's cycle is extrapolated from three positions: {timed} s.")
    print(f"fempipe is about {float(f'{cycle / ours.seconds:.1g}'):.0f} times as fast.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--no-calculix", action="store_true")
    parser.add_argument("--once", action="store_true")
    parser.add_argument("--beside", type=lambda name: Path(name).resolve())
    options = parser.parse_args()
    # As pip leaves an installed package
    compileall.compile_dir(Path(fempipe.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        if options.beside:
            time_beside(Path(scratch), options.beside)
        else:
            cost = time_ours(Path(scratch), 1 if options.once else 3)
            time_a_second_solve()
            if not options.no_calculix:
                against_calculix(Path(scratch), cost)
