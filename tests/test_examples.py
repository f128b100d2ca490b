"""The worked examples run as they are, and print what they should."""

import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# What must hold of the numbers that each prints, in their order
CHECKS = {
    "dynamics": lambda resonance, peak, factor: 0.8 < peak / resonance < 1.05 and factor > 2,
    "drawing": lambda pressure, root: 800 < pressure < 1100 and 150 < root < 220,
    "temperature": lambda heat, lost, rise: heat == lost and rise > 0,
    "cracks": lambda *pairs: all(0.8 < b / a < 1 for a, b in pairwise(pairs[1::2])),
    "relief": lambda before, amount, after: 20 < amount < 32 and after < 0.1 * before,
}


def test_the_manual_shows_every_example():
    page = (ROOT / "docs/examples.md").read_text(encoding="utf-8")
    assert {path.stem for path in (ROOT / "examples").glob("*.py")} == set(CHECKS)
    for name in CHECKS:
        assert f"../examples/{name}.py" in page and f"images/{name}.png" in page


@pytest.mark.slow
@pytest.mark.parametrize("name", CHECKS)
def test_an_example_runs(name, tmp_path):
    done = subprocess.run(
        [sys.executable, ROOT / f"examples/{name}.py"],
        cwd=tmp_path,
        env=os.environ | {"MPLBACKEND": "agg", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert CHECKS[name](*map(float, re.findall(r"\d+\.?\d*", done.stdout)))
    assert (tmp_path / f"{name}.png").stat().st_size > 10_000
