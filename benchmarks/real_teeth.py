"""Teeth that differ: the time that they take, and whether the default finds the worst state.

python benchmarks/real_teeth.py speed | pitch
python benchmarks/real_teeth.py worst [COUNT]

`speed` times whole processes in turns. `pitch` compares one pitch error with plane strain.
 `worst` draws errors for small gears, and compares the
default with the whole hunting cycle, at twice as many positions.
"""

import math
import sys
import tempfile
from pathlib import Path

import calculix
import numpy as np

import fempipe

ROUNDS = 3
RUNS = {
    "Perfect teeth, one cycle": [],
    "Errors on every tooth, one turn": ["pinion.accuracy_grade=6", "pinion.errors.seed=1"],
    "A crack of 2 mm, one turn": ['pinion.damage=[{kind="crack", tooth=0, depth=2}]'],
    "The same over half the face": ['pinion.damage=[{kind="crack", tooth=0, depth=2, z=[-30, 0]}]'],
    "The worst tooth of grade 6": ["pinion.accuracy_grade=6", "wheel.accuracy_grade=6"],
}
# By the µm that a flank stands out: the least and the largest error, and both root stresses
PLANE_STRAIN = {
    0: (12.76, 17.19, 139.7, 130.8),
    5: (9.94, 17.19, 141.9, 133.6),
    -5: (12.76, 22.13, 141.9, 133.6),
    12: (4.87, 17.19, 171.8, 160.2),
}
FIGURES = ("Pinion's root stress", "Wheel's root stress", "Flank pressure", "Tip load")


def speed() -> None:
    print("| | `spur` | Ratio | `spur-involute` | Ratio |\n|---|---|---|---|---|")
    cells = dict.fromkeys(RUNS, "")
    for example in ("spur", "spur-involute"):
        run = [sys.executable, "-m", "fempipe", "run", "--no-plots", example]
        commands = [run + [f"--set={key}" for key in keys] for keys in RUNS.values()]
        with tempfile.TemporaryDirectory() as folder:
            seconds = np.array(
                [
                    [calculix.measure(command, Path(folder)).seconds for command in commands]
                    for _ in range(ROUNDS)
                ]
            )
        ratios = np.median(seconds / seconds[:, :1], axis=0)
        for name, median, ratio in zip(RUNS, np.median(seconds, axis=0), ratios, strict=True):
            cells[name] += f" {median:.1f} s | {ratio:.2f} |"
    print("\n".join(f"| {name} |{row}" for name, row in cells.items()))


def pitch() -> None:
    bores = {"pinion.bore_diameter": 35, "wheel.bore_diameter": 50}
    model, perfect = fempipe.Model(fempipe.load_case("spur-involute", bores)), None
    print("| Stands out by, µm | Least error, µm | Largest | Rise, pinion | Rise, wheel |")
    print("|---|---|---|---|---|")
    for microns, (*errors, pinion, wheel) in PLANE_STRAIN.items():
        arc = microns / 1e3 / math.cos(math.radians(25))
        stress = model.solve({"pinion.errors.pitch": [arc]}).result.stress
        roots = np.array([stress.root_stress_max.pinion, stress.root_stress_max.wheel])
        perfect = roots if perfect is None else perfect
        ours = stress.transmission_error_um.min, stress.transmission_error_um.max
        cells = [f"{theirs:.2f}, {our:.2f}" for theirs, our in zip(errors, ours, strict=True)]
        rises = zip(np.divide([pinion, wheel], PLANE_STRAIN[0][2:]), roots / perfect, strict=True)
        cells += [f"{theirs:.3f}, {our:.3f}" for theirs, our in rises]
        print(f"| {microns} | {' | '.join(cells)} |", flush=True)


def small_pair(seed: int) -> fempipe.Case:
    """Its hunting cycle has 42 to 80 pitches."""
    random = np.random.default_rng(seed)
    teeth = [(18, 24), (20, 16), (14, 21), (16, 32)][seed % 4]
    relief = {"tip_relief": "8 um", "tip_relief_length": 1.0} if seed % 3 == 1 else {}
    gears = {
        name: {
            "teeth": count,
            "shift": 0.25,
            "face_width": 14,
            "accuracy_grade": int(random.integers(4, 8)),
            "errors": {"seed": seed},
            "modifications": relief,
        }
        for name, count in zip(("pinion", "wheel"), teeth, strict=True)
    }
    pair = {"module": 2, "helix_angle": [0, 22][seed % 2]}
    load = {"torque": random.uniform(2, 4) * teeth[0]}
    return fempipe.load_case(
        {"pair": pair, "load": load, "analysis": {"resolution": "coarse"}} | gears
    )


def figures(result: fempipe.RunResult) -> np.ndarray:
    stress = result.stress
    roots = stress.root_stress_max
    return np.array(
        [roots.pinion, roots.wheel, stress.flank_pressure_max, stress.tip_load_n_per_mm]
    )


def worst(count: int = 4) -> None:
    print(f"| Seed | {' | '.join(FIGURES)} |")
    for seed in range(count):
        model = fempipe.Model(small_pair(seed))
        every = {"analysis.pitches": "all", "analysis.positions": 41}
        usual, whole = (figures(model.solve(keys).result) for keys in ({}, every))
        shares = " | ".join(f"{100 * share:+.1f} %" for share in usual / whole - 1)
        print(f"| {seed} | {shares} |", flush=True)


if __name__ == "__main__":
    {"speed": speed, "pitch": pitch, "worst": worst}[sys.argv[1]](*map(int, sys.argv[2:]))
