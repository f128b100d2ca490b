"""An export format is one writer in one table."""

import re

import numpy as np
import pytest
from helpers import standard

import fempipe
from fempipe.cli import main
from fempipe.io.export.formats import FORMATS, Format


def write_points(path, model):
    np.savetxt(path, model.nodes)


def test_a_new_format_is_chosen_by_its_suffix_or_its_name(monkeypatch, tmp_path):
    case = standard(20, 30, analysis__resolution="coarse")
    monkeypatch.setitem(FORMATS, "points", Format((".xyz",), write_points))
    result = fempipe.write_mesh(case, tmp_path / "pinion.xyz", gear="pinion")
    points = np.loadtxt(result.files[0])
    assert np.hypot(points[:, 0], points[:, 1]).max() == pytest.approx(11)
    fempipe.write_mesh(case, tmp_path / "pinion.txt", gear="pinion", format="points")
    assert (np.loadtxt(tmp_path / "pinion.txt") == points).all()
    with pytest.raises(fempipe.CaseError, match=r"\.stl, \.xyz"):
        fempipe.write_mesh(case, tmp_path / "pinion.txt")


def test_the_help_lists_every_format(capsys):
    """It cannot read the table, whose writers load slowly."""
    assert main(["mesh", "--help"]) == 0
    listed = set(re.findall(r"\.\w+", capsys.readouterr().out))
    assert {known.suffixes[0] for known in FORMATS.values()} <= listed
