import json
import os
import signal
import subprocess
import sys
import time
from itertools import product

import numpy as np
import psutil
import pytest
from cluster import dask_cluster
from helpers import QUICK, QUICK_FLAGS, case, read_csv

import fempipe
from fempipe.analysis.results.designs import Design, Figures
from fempipe.case.building import build
from fempipe.cli import main
from fempipe.commands.solving import solve_pair
from fempipe.fem.elastic import cache
from fempipe.studies import workers as pool
from fempipe.studies.pareto import mark_pareto, pareto_optimal
from fempipe.studies.plan import make_plan
from fempipe.system import GearCache

GRID = {"load.torque": [100, 200], "misalignment.crossing_angle": [0, "-3 arcmin"]}
LONG = ["sweep", "fzg-c", *QUICK_FLAGS, "--vary", "load.torque=100:200:8", "--no-plots", "--json"]

pytestmark = pytest.mark.usefixtures("elsewhere")


@pytest.mark.slow
def test_a_sweep_keeps_going_resumes_and_never_reuses_a_stale_design(tmp_path, capsys):
    command = ["sweep", "fzg-c", *QUICK_FLAGS, "--json", "--out", "out", "--vary", "name==1+1"]
    command += ["--vary", "pinion.shift=0.1817,-0.1,1.9,abc"]

    def sweep(*flags):
        assert main([*command, *flags]) == 0
        return json.loads(capsys.readouterr().out)["computed"], read_csv(tmp_path / "out/sweep.csv")

    computed, rows = sweep()
    assert (computed, [row["status"] for row in rows]) == (3, ["ok", "ok", "refused", "refused"])
    assert [row["pinion.shift"] for row in rows] == ["0.1817", "-0.1", "1.9", "abc"]
    assert (rows[0]["name"], rows[2]["root_stress_pinion_mpa"]) == ("'=1+1", "")
    assert "teeth jam" in rows[2]["reason"]
    assert [row["pareto"] for row in rows] == ["1", "0", "0", "0"]
    alone = fempipe.run(case("fzg-c", **QUICK)).stress.root_stress_max.pinion
    assert float(rows[0]["root_stress_pinion_mpa"]) == alone
    assert {"trends.png", "pareto.png", "report.html"} < {
        p.name for p in (tmp_path / "out").iterdir()
    }

    assert sweep("--no-plots") == (0, rows)
    damaged = max((tmp_path / "out/designs").iterdir(), key=lambda path: path.stat().st_size)
    damaged.write_text(damaged.read_text()[:500])
    assert sweep("--no-plots") == (1, rows)
    computed, changed = sweep("--no-plots", "--set", "wheel.face_width=15")
    assert computed == 3
    assert changed[0]["root_stress_wheel_mpa"] != rows[0]["root_stress_wheel_mpa"]


def test_gears_are_condensed_again_only_when_they_change(monkeypatch):
    condensed, condense = [], cache.condense_tooth
    monkeypatch.setattr(cache, "condense_tooth", lambda *a: condensed.append(1) or condense(*a))
    kept = GearCache()
    for keys, expected in (
        ({}, 4),  # Each gear at the case's resolution, and at the one that judges its error
        ({"load__torque": 90, "misalignment__crossing_angle": 0.05}, 0),
        ({"pinion__modifications__lead_crowning": 0.01, "material__hardness": 300}, 0),
        ({"misalignment__lead_angle": 0.05}, 2),
        ({"material__youngs_modulus": 1e5}, 4),
    ):
        condensed.clear()
        gear_pair = build(case("fzg-c", **QUICK, **keys))
        result = solve_pair(gear_pair, [1.0], kept)[0]
        assert len(condensed) == expected
        assert result == solve_pair(gear_pair, [1.0])[0]


def test_samples_are_seeded_and_stay_within_their_tolerances():
    def draw(count, seed, distribution):
        tolerances = {"crossing_angle": "±6 arcmin", "misalignment.centre_distance": "50 um"}
        return np.array(make_plan({}, tolerances, count, seed, distribution).offsets) / [0.1, 0.05]

    for distribution, deviation in (("uniform", 3**-0.5), ("normal", 0.329)):
        shares = draw(4000, 7, distribution)
        assert np.abs(shares).max() <= 1
        assert shares.std(axis=0) == pytest.approx(deviation, rel=0.04)
        assert (shares[:10] == draw(10, 7, distribution)).all()
        assert (shares[:10] != draw(10, 8, distribution)).all()


def test_the_pareto_optimal_designs():
    points = np.random.default_rng(0).integers(0, 5, (60, 3)).tolist()
    expected = [not any(q != p and all(map(int.__le__, q, p)) for q in points) for p in points]
    assert pareto_optimal(np.array(points)).tolist() == expected

    def sample(stress):
        return Design({}, 1, "ok", None, Figures(stress, 1, 9, 9, 1, 1, 0, 1, False, ""))

    # The first design has the luckiest sample and the worst one
    designs = [*map(sample, (2, 9, 5, 6, 1)), Design({}, 2, "failed", "why", None)]
    assert [d.pareto for d in mark_pareto(designs, 2)] == [False, False, True, True, False, False]


def die_once(path):
    if path and not os.path.exists(path):  # noqa: PTH110
        open(path, "w").close()  # noqa: PTH123
    elif path:
        return "done"
    os._exit(9)


@pytest.mark.slow
def test_a_lost_worker_is_replaced_and_a_deadly_job_is_given_up(tmp_path):
    jobs = [{"unlucky": str(tmp_path / "mark"), "deadly": None}]
    assert dict(pool.run_jobs(die_once, jobs, pool.LocalWorkers(2))) == {
        "unlucky": "done",
        "deadly": None,
    }


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    raise TimeoutError


@pytest.mark.skipif(os.name == "nt", reason="Windows has no process groups to signal")
@pytest.mark.parametrize("name", ["SIGINT", pytest.param("SIGKILL", marks=pytest.mark.slow)])
@pytest.mark.slow
def test_a_stopped_sweep_resumes(name, tmp_path, capsys):
    stop = getattr(signal, name)
    with subprocess.Popen(
        [sys.executable, "-m", "fempipe", *LONG],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        store = tmp_path / "fzg-c-sweep/designs"
        wait_for(lambda: len(list(store.glob("[!.]*.json"))) >= 2)
        workers = psutil.Process(process.pid).children()
        (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
        errors = process.communicate()[1]
    assert stop == signal.SIGKILL or (process.returncode, "Traceback" in errors) == (130, False)
    wait_for(lambda: not any(w.is_running() and w.status() != "zombie" for w in workers))
    finished = len(list(store.glob("[!.]*.json")))
    assert main(LONG) == 0
    assert json.loads(capsys.readouterr().out)["computed"] == 8 - finished > 0


@pytest.mark.slow
def test_one_worker_two_workers_and_dask_give_the_same_numbers(tmp_path):
    keys = case("fzg-c", **QUICK)
    one, two = (fempipe.sweep(keys, GRID, workers=count).designs for count in (1, 2))
    assert [tuple(d.values.values()) for d in one] == list(product((100, 200), (0, -0.05)))
    assert one == two
    with dask_cluster(tmp_path) as (scheduler, workers):
        assert fempipe.sweep(keys, GRID, scheduler=scheduler).designs == one
        losing = fempipe.sweep(
            keys,
            GRID,
            scheduler=scheduler,
            on_progress=lambda _, done, __: done and workers[0].kill(),
        )
        assert (losing.designs, workers[0].wait() < 0) == (one, True)
    with pytest.raises(fempipe.CaseError, match="no Dask scheduler answers"):
        fempipe.sweep(keys, GRID, scheduler=scheduler)
