"""Cases and results that several tests share. Write `a__b=1` for the override `a.b=1`."""

import csv
import os
import pathlib
from functools import cache

import numpy as np
import pytest
from matplotlib.path import Path

import fempipe
from fempipe.case.building import build
from fempipe.geometry.involute.gear import COAST, DRIVE
from fempipe.geometry.motion import move
from fempipe.geometry.tca import analyse


def case(example, **overrides):
    return fempipe.load_case(example, {k.replace("__", "."): v for k, v in overrides.items()})


def fault(name):
    """The path of a small case that once gave a wrong result. It stands in for an example."""
    return str(pathlib.Path(__file__).parent / "faults" / f"{name}.toml")


def standard(teeth, mate=60, module=1.0, **overrides):
    """A pair cut by the standard 20° rack."""
    keys = {
        "pair__module": module,
        "pair__pressure_angle": 20,
        "pinion__teeth": teeth,
        "wheel__teeth": mate,
        "pinion__face_width": 6 * module,
        "wheel__face_width": 6 * module,
        "load__torque": 0.02 * teeth * module**3,
    }
    return case("spur-involute", **(keys | overrides))


QUICK = {"analysis__resolution": "coarse", "analysis__positions": 5}
QUICK_FLAGS = ["--set", "analysis.resolution=coarse", "--set", "analysis.positions=5"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def gear_pair(example, **overrides):
    return build(case(example, **overrides))


@cache
def unloaded(example, **overrides):
    return analyse(gear_pair(example, **overrides))


@cache
def solved(example, at=None, **overrides):
    return fempipe.run(case(example, **overrides), at=at)


def codes(result):
    return [warning.code for warning in result.warnings]


def required(found, name):
    """A cross-check without its program skips, except in CI, where it fails."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is needed")
    return found


def outline(pair, gear, angle, separation):
    """Five teeth at mid-face, in the fixed frame."""
    tooth = pair.gears[gear].tooth
    sides = []
    for side in (COAST, DRIVE):
        flank = tooth.flank(side)
        root = tooth.blank.cartesian(
            *np.insert(flank.root(np.linspace(-1, 1, 160), 0.0), 1, 0, axis=0)
        )
        sides.append(
            np.concatenate([root, flank.points(np.linspace(flank.form(0.0), flank.top, 200), 0.0)])
        )
    teeth = move(
        tooth.blank.index(np.arange(-2, 3))[:, None], np.concatenate([sides[0], sides[1][::-1]])
    )
    behind = tooth.blank.cartesian(
        tooth.blank.rim, 0.0, tooth.blank.angular_pitch * np.linspace(2.5, -2.5, 9)
    )
    return move(pair.mounting.pose(gear, angle, separation), np.concatenate([*teeth, behind]))[
        :, :2
    ]


def overlap(pair, angle, separation):
    first, second = (outline(pair, gear, angle, separation) for gear in (0, 1))
    return Path(first).contains_points(second).any() or Path(second).contains_points(first).any()
