"""Limits, and what is left when a run fails, is stopped, or cannot write."""

import errno
import json
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import QUICK_FLAGS, case, contents

import fempipe
from fempipe.analysis.results import document
from fempipe.case.building import build, capacity
from fempipe.cli import main
from fempipe.fem.elastic import cache
from fempipe.io.storage import folder

RUN = ["run", "fzg-c", *QUICK_FLAGS, "--out", "out", "--at"]

pytestmark = pytest.mark.usefixtures("elsewhere")


def test_without_opengl_everything_else_is_written(tmp_path, capsys, monkeypatch):
    (tmp_path / "pyvista.py").write_text("import os; os._exit(139)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert main([*RUN, "0", "--at", "9"]) == 0
    assert "libosmesa6" in capsys.readouterr().err
    assert {"cycle.png", "pinion.vtu", "report.html"} < set(contents(tmp_path / "out"))


def test_a_foreign_file_is_never_overwritten(tmp_path, capsys):
    for name, flags in (("cycle.csv", []), ("cycle-root-stress.pdf", ["--figures", "pdf"])):
        (tmp_path / name).write_text("mine")
        assert main(["run", "fzg-c", "--out", ".", *flags]) == 2
        assert name in capsys.readouterr().err
        assert contents(tmp_path) == {name: b"mine"}
        (tmp_path / name).unlink()


def test_an_interrupted_write_leaves_the_earlier_result(tmp_path, monkeypatch):
    assert main([*RUN, "0", "--no-plots"]) == 0
    before = contents(tmp_path / "out")

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(document.Document, "to_json", interrupt)
    assert main([*RUN, "1", "--no-plots"]) == 130
    assert contents(tmp_path / "out") == before


def test_once_files_begin_to_move_in_they_all_do(tmp_path, monkeypatch):
    move, interruptions = Path.replace, [KeyboardInterrupt]

    def interrupted(path, target):
        if path.name == "summary.json" and interruptions:
            raise interruptions.pop()
        return move(path, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    assert main([*RUN, "0", "--no-plots"]) == 130
    assert fempipe.load_result("out").files == ("summary.json", "cycle.csv")


@pytest.mark.slow
def test_a_full_disk_keeps_the_numbers_and_any_earlier_result(tmp_path):
    resource = pytest.importorskip("resource")

    def cramped(angle):
        return subprocess.run(
            [sys.executable, "-B", "-m", "fempipe", *RUN, angle, "--json"],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000)),
            capture_output=True,
            text=True,
        )

    first = cramped("0")
    kept = contents(tmp_path / "out")
    assert (first.returncode, sorted(kept)) == (1, ["cycle.csv", "summary.json"])
    second = cramped("1")
    assert (second.returncode, contents(tmp_path / "out")) == (1, kept)
    assert json.loads(second.stdout)["cycle"][0]["pinion_angle_deg"] == 1
    assert "cannot write" in second.stderr
    assert "Traceback" not in first.stderr + second.stderr


def test_a_read_only_folder_still_gives_the_answer(capsys, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    # Permissions do not bind the superuser, so they are mocked
    monkeypatch.setattr(folder.os, "access", lambda *_: False)
    monkeypatch.setattr(Path, "mkdir", refuse)
    assert main([*RUN, "0", "--no-plots"]) == 1
    printed = capsys.readouterr()
    assert "Root stress" in printed.out
    assert printed.err.index("[read_only]") < printed.err.index("Solving")


HUGE = {"pair__helix_angle": 70, "pinion__face_width": 800, "wheel__face_width": 800}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"wheel__teeth": 500, "analysis__teeth": 300}, "at most 200 teeth"),
        (
            HUGE | {"wheel__teeth": 200, "analysis__resolution": "fine", "analysis__teeth": "all"},
            "elements, over 3000000",
        ),
        ({"analysis__resolution": "fine"}, r"needs about 1\.\d GB.*1\.0 GB is free"),
    ],
)
def test_too_large_a_model_is_refused_before_it_is_built(keys, words, monkeypatch):
    monkeypatch.setattr(capacity, "available_memory", lambda: 1e9)
    monkeypatch.setattr(cache, "mesh_tooth", None)
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.run(case("spur-involute", **keys))


def test_too_many_positions_or_designs_are_refused():
    with pytest.raises(fempipe.CaseError, match="1 to 2000"):
        fempipe.run("spur", at=range(10**9))
    with pytest.raises(fempipe.CaseError, match="at most 10000"):
        fempipe.sweep("spur", {"load.torque": range(1, 102), "pinion.teeth": range(20, 120)})


def test_the_estimate_counts_the_cells_that_are_built():
    keys = case("fzg-c", analysis__resolution="coarse", analysis__teeth=4)
    sizes = capacity._sizes(build(keys), (0, 1))
    assert sum(size.teeth * size.cells for size in sizes) == fempipe.run(keys, at=[0]).mesh.elements
