import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import pytest

import gearcad
from gearcad import output
from gearcad.cli import main
from gearcalc.records import plain

DESIGN = """\
scope = "gears"
[duty]
power = 2
speed = 1000
[[stage]]
name = "first"
teeth = [19, 31]
module = 2
face_width = 20
"""
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A folder in which a script with no main guard has built the design, on worker processes."""
    home = tmp_path_factory.mktemp("build")
    (home / "pair.toml").write_text(DESIGN)
    (home / "script.py").write_text(
        "import gearcad\nprint(gearcad.build(gearcad.load('pair.toml'), 'output/pair').passed)"
    )
    run = subprocess.run([sys.executable, "script.py"], cwd=home, capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("True\n", "")
    return home


def test_a_build_writes_a_report_whose_links_lead_to_its_files(home):
    folder = home / "output/pair"
    report = (folder / "report.html").read_text(encoding="utf-8")
    links = set(re.findall(r'<a href="([^"#]+)"', report))
    assert {"drawings/first-pinion.dxf", "parts/first-wheel.step", "drawings.pdf", "assembly.glb"} <= links
    assert all((folder / link).is_file() for link in links)
    assert "<canvas" in report and "Three.js Authors" in report and 'id="clearances"' in report


def test_a_rating_shows_the_mass_and_the_size_of_what_is_built(home, capsys):
    built = json.loads((home / "output/pair/results.json").read_text())
    main(["rate", str(home / "pair.toml")])
    mass, size = re.search(r"All parts: ([\d.]+) kg, ([\d ×]+) mm", capsys.readouterr().out).groups()
    assert float(mass) == pytest.approx(built["mass"], rel=0.03)
    stage = built["stages"][0]
    tips = [gear["d_a"] for gear in stage["gears"]]
    expected = [stage["meshes"][0]["a"] + sum(tips) / 2, max(tips), 20]
    assert list(map(int, size.split("×"))) == pytest.approx(expected, abs=1)
    assert size in (home / "output/pair/report.html").read_text(encoding="utf-8")


def test_a_build_writes_what_its_results_list(home):
    folder = home / "output/pair"
    results = json.loads((folder / "results.json").read_text())
    listed = {part[key] for part in results["parts"] for key in ("step", "drawing")}
    assert listed == {
        f"{kind}/first-{gear}.{end}"
        for gear in ("pinion", "wheel")
        for kind, end in (("parts", "step"), ("drawings", "dxf"))
    }
    assert listed | {"assembly.step", "drawings/assembly.dxf", "drawings.pdf", "bom.csv"} < set(
        output.written_files(folder)
    )
    assert output.is_whole(folder)
    (mesh,) = gearcad.rate(folder / "gearbox.rexs").stages[0].meshes
    assert pytest.approx(results["stages"][0]["meshes"][0]["S_F"]) == list(mesh.S_F)
    assert (folder / "bom.csv").read_bytes().startswith(b"\xef\xbb\xbfitem,")  # by which Excel knows UTF-8
    rows = list(csv.DictReader((folder / "bom.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == ["first-pinion", "first-wheel"]
    # Two steel discs of the reference diameters.
    assert results["mass"] == pytest.approx(7850e-9 * 3.1416 * (19**2 + 31**2) * 20, rel=0.03)


def test_the_written_design_gives_the_same_gears(home):
    results = json.loads((home / "output/pair/results.json").read_text())
    again = plain(gearcad.rate(home / "output/pair/design.toml"))
    written = tomllib.loads((home / "output/pair/design.toml").read_text(encoding="utf-8"))
    assert (written["duty"]["life"], written["rating"]["method"]) == (20000, "ISO 6336:2019")
    assert again["stages"][0]["gears"] == results["stages"][0]["gears"]
    assert again["stages"][0]["meshes"][0]["S_F"] == results["stages"][0]["meshes"][0]["S_F"]


@posix
@pytest.mark.parametrize(("number", "delay"), [(signal.SIGINT, 0), (signal.SIGINT, 0.1), (signal.SIGTERM, 0.2)])
def test_an_interrupted_build_leaves_the_last_one_whole(home, number, delay):
    before = snapshot(home)
    with subprocess.Popen(
        [sys.executable, "-m", "gearcad", "build", "pair.toml"],
        cwd=home,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stderr if "Modelling" in line)
        time.sleep(delay)  # into the import of the mesh libraries, which catch every exception
        os.killpg(process.pid, number)  # the whole job, as a terminal does
        said = process.stderr.read()  # ends once every worker has
    # `python -m` ends itself by the signal if the interrupt came inside an exec(). A shell shows 130 for that too.
    assert process.returncode in (130, -signal.SIGINT) and "interrupted" in said and "Traceback" not in said
    assert snapshot(home) == before


@posix
def test_a_full_disk_leaves_the_last_build_whole(home):
    import resource

    before = snapshot(home)
    run = subprocess.run(
        [sys.executable, "-m", "gearcad", "build", "pair.toml"],
        cwd=home,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert run.returncode == 2 and "cannot be written" in run.stderr and "Traceback" not in run.stderr
    assert snapshot(home) == before


def test_a_failing_design_is_still_written_and_leaves_no_stale_part(home, tmp_path, one_core, capsys):
    folder = tmp_path / "out"
    for name, content in snapshot(home / "output/pair").items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    (folder / "parts/mine.step").write_text("mine")
    (tmp_path / "b.toml").write_text(DESIGN.replace("power = 2", "power = 90").replace("first", "second"))
    assert main(["build", str(tmp_path / "b.toml"), "-o", str(folder), "--stl"]) == 1
    assert f"Files are in {folder}" in capsys.readouterr().out
    names = {f"second-{gear}.{end}" for gear in ("pinion", "wheel") for end in ("step", "stl")}
    assert {path.name for path in (folder / "parts").iterdir()} == names | {"mine.step"}


def test_a_sheet_that_fails_is_an_error_finding(home, tmp_path, one_core, monkeypatch):
    from gearcad.drawings import sheets

    write = sheets.write_sheet
    monkeypatch.delenv("GEARCAD_DEBUG", raising=False)
    monkeypatch.setattr(sheets, "write_sheet", lambda *given: 1 / 0 if given[1] == "first-wheel" else write(*given))
    built = gearcad.build(home / "pair.toml", tmp_path)
    assert [(f.code, f.subject) for f in built.findings if f.severity == "error"] == [("drawing", "first-wheel")]
    assert not built.passed and [part.drawing for part in built.parts] == ["drawings/first-pinion.dxf", None]


def test_the_users_design_is_not_replaced_by_the_written_one(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("design.toml").write_text(DESIGN)
    assert main(["build", "design.toml", "-o", "."]) == 2
    assert "not written by gearcad" in capsys.readouterr().err and snapshot(tmp_path) == {
        "design.toml": DESIGN.encode()
    }


def test_an_edited_design_is_built_into_its_own_folder_and_no_edit_is_lost(home, tmp_path, one_core, capsys):
    folder = shutil.copytree(home / "output/pair", tmp_path / "pair")
    design = (folder / "design.toml").read_bytes().replace(b"power = 2", b"# for the larger motor\npower = 3")
    parts = (folder / "bom.csv").read_bytes() + b"3,1,guard,,,\n"
    (folder / "design.toml").write_bytes(design)
    (folder / "bom.csv").write_bytes(parts)
    assert main(["build", str(folder / "design.toml"), "-o", str(folder), "--json"]) == 0
    files, told = snapshot(folder), capsys.readouterr().err
    assert (files["design.kept-1.toml"], files["bom.kept-1.csv"]) == (design, parts)
    assert gearcad.load(folder / "design.toml").duty.power == 3 and output.is_whole(folder)
    assert all(f"kept as {folder / name}" in told for name in ("design.kept-1.toml", "bom.kept-1.csv"))
