import csv
import json
import pickle
import tomllib
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import nullcontext
from pathlib import Path

import pytest

import gearcad
from gearcad.batch import jobs, running
from gearcad.cli import main
from gearcad.workers import InProcess

DESIGN = 'scope = "gears"\n[duty]\nspeed = 1000\n[[stage]]\nteeth = [19, 31]\nmodule = 2\nface_width = 20\n'


@pytest.fixture(autouse=True)
def family(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pair.toml").write_text(DESIGN)


def summary():
    with open("output/sizes/summary.csv", encoding="utf-8-sig", newline="") as file:
        return [(row["variant"], row["result"]) for row in csv.DictReader(file)]


def tooth_force(variant):
    return json.loads(Path("output/sizes", variant, "results.json").read_text())["stages"][0]["meshes"][0]["F_t"]


def do_without_workers(monkeypatch):
    monkeypatch.setattr(running, "workers", lambda count: nullcontext(InProcess()))


def test_a_bad_row_stops_no_other_and_a_second_run_resumes(capsys, monkeypatch):
    Path("sizes.csv").write_text("name,torque\nlight,19\nwrong,-1\nheavy,950\n")
    assert main(["batch", "pair.toml", "sizes.csv"]) == 1
    assert summary() == [("light", "passed"), ("wrong", "not built"), ("heavy", "failed")]
    assert (tooth_force("light"), tooth_force("heavy")) == pytest.approx((1000, 50_000))
    printed = capsys.readouterr()
    assert "sizes.csv, line 3: duty torque = -1" in printed.out and "Finished 1 of 2" in printed.err

    do_without_workers(monkeypatch)
    kept = Path("output/sizes/light/assembly.step").stat()
    Path("sizes.csv").write_text("name,torque\nlight,19\nheavy,9.5\n")
    assert main(["batch", "pair.toml", "sizes.csv"]) == 0
    assert "2 passed; 1 kept from an earlier run" in capsys.readouterr().out
    assert Path("output/sizes/light/assembly.step").stat().st_mtime_ns == kept.st_mtime_ns
    assert tooth_force("heavy") == pytest.approx(500)


def test_a_second_run_keeps_what_the_user_changed(capsys, monkeypatch):
    do_without_workers(monkeypatch)
    Path("sizes.csv").write_text("name,torque\nlight,19\n")
    assert main(["batch", "pair.toml", "sizes.csv"]) == 0
    assert Path("output/sizes/summary.csv").read_bytes().startswith(b"\xef\xbb\xbfvariant,")
    for name in ("summary.csv", "light/bom.csv"):
        Path("output/sizes", name).write_text("mine")
    assert main(["batch", "pair.toml", "sizes.csv"]) == 0
    told = capsys.readouterr().err
    for kept in (Path("output/sizes/summary.kept-1.csv"), Path("output/sizes/light/bom.kept-1.csv")):
        assert kept.read_text() == "mine" and str(kept) in told
    assert summary() == [("light", "passed")]


def sent(value):
    """As a worker on another kind of system gets it, which could not make a Path of this one."""
    data = pickle.dumps(value)
    assert b"pathlib" not in data
    return pickle.loads(data)


def test_a_job_carries_the_files_that_its_design_names_and_no_path(tmp_path):
    gearcad.Gear(teeth=12, module=0.5, face_width=1).save("wall.step")
    Path("pair.toml").write_text(DESIGN.replace("speed", "torque = 19\nspeed") + '[layout]\nkeep_out = "wall.step"\n')
    design, wall = gearcad.load("pair.toml"), Path("wall.step").resolve()
    job = sent(jobs.pack(design, tmp_path / "output/a", Path.read_bytes))
    spoilt = sent(jobs.pack(design, tmp_path / "output/a", lambda path: b"no STEP"))
    wall.unlink()
    files = sent(jobs.run(job))
    assert tomllib.loads(files["design.toml"].decode())["layout"]["keep_out"] == "../../wall.step"
    assert "wall" in str(json.loads(files["results.json"])["clearances"])
    (problem,) = sent(jobs.run(spoilt))
    assert problem.startswith(f"layout.keep_out: {wall}")


def test_the_same_job_runs_on_a_dask_cluster():
    from distributed import LocalCluster

    Path("sizes.csv").write_text("torque\n19\n9.5\n")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        assert main(["batch", "pair.toml", "sizes.csv", "--dask", cluster.scheduler_address]) == 0
    assert (tooth_force("row-1"), tooth_force("row-2")) == pytest.approx((1000, 500))


class Fragile(Executor):
    """Like a process pool, it fails all the jobs under way once one has killed its worker."""

    def __init__(self):
        self.broken = False

    def submit(self, job, design):
        self.broken |= design == "deadly"
        future = Future()
        future.set_exception(BrokenExecutor()) if self.broken else future.set_result(design)
        return future


def test_a_variant_that_kills_its_worker_takes_no_other_with_it():
    jobs = [(design, design) for design in ("a", "deadly", "b", "c", "d")]
    finished = list(running._finished(jobs, lambda: nullcontext(Fragile()), 3))
    assert sorted((home, future.exception() is None) for home, future in finished) == [
        (design, design != "deadly") for design in ("a", "b", "c", "d", "deadly")
    ]
