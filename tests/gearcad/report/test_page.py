"""The written report, read back as a reader sees it."""

import json
import math
import re
import subprocess
import sys
from dataclasses import fields, replace

import numpy as np
import pytest
import shapely

import gearcad
from gearcad.cli import main
from gearcad.report.blocks import number, safety_text
from gearcad.report.page import report_html
from gearcad.report.plots.teeth import teeth_in_mesh
from gearcad.report.quantities import GEOMETRY, RATING
from gearcad.report.sections.duty import torque_curve
from gearcad.report.sections.overview import rated_states
from gearcad.report.summary import print_summary
from gearcalc.design import parse
from gearcalc.rating.results import MeshResult
from tests.gearboxes import MODELS, rated
from tests.gearcad.report.reader import Report
from tests.gearcalc.rating import stages

PAIR = """\
scope = "gears"
[duty]
power = 75
speed = 1450
[[stage]]
teeth = [24, 71]
module = 4
face_width = 60
shift = [0.25, "auto"]
factors = { K_Hbeta = 1.234, Y_X = ["auto", 0.9] }
"""
HOSTILE = "</title></script><img src=x> & <b>a_b"


def read(design, **options):
    return Report(report_html(gearcad.rate(parse(design), **options)))


def test_the_verdict_and_findings_come_first_and_every_part_of_a_gearbox_follows():
    results = rated("boring-mill-published")
    report = Report(report_html(results))
    assert list(report.sections) == [
        *("findings", "main-sizes", "safety-factors", "inputs", "load-states", "geometry", "inspection-sizes"),
        *("load-capacity", "tooth-contact", "shafts", "bearings", "stiffness-and-vibration", "joints"),
        *("losses-and-oil", "limits-of-the-methods"),
    ]
    assert report.text.index("Fails, with") < report.text.index(results.findings[0].message)
    assert sorted(row[3] for row in report.sections["findings"] if row) == sorted(f.message for f in results.findings)
    for section, items in (("shafts", results.shafts), ("bearings", results.bearings), ("joints", results.joints)):
        assert {item.name for item in items} <= {row[0] for row in report.sections[section] if row}
    assert not re.search(r"\b(nan|inf|None)\b", report.text + str(report.tags))


def test_every_figure_of_a_mesh_has_a_row():
    listed = {quantity.key for _, quantities in (*GEOMETRY, *RATING) for quantity in quantities}
    shown_otherwise = {"name", "gears", "a_tolerance_class", "stated", "notes", "path", "states", "loaded"}
    shown_otherwise |= {f"transmission_{key}" for key in ("error", "error_max", "harmonics", "curve")}
    shown_otherwise |= {"face_load", "K_Hbeta_standard", "K_gamma_standard", "line_load"}
    assert {field.name for field in fields(MeshResult)} - listed == shown_otherwise


def test_the_transmission_error_has_its_figures_and_its_curve():
    results = gearcad.rate(parse(PAIR))
    mesh, report = results.stages[0].meshes[0], Report(report_html(results))
    shown = [float(cell) for cell in report.sections["tooth-contact"][-1][2:]]
    figures = [mesh.transmission_error, mesh.transmission_error_max, *mesh.transmission_harmonics]
    assert shown == pytest.approx(figures, abs=0.005)
    assert any(found.get("aria-label", "").startswith("Transmission error") for _, found in report.tags)


def test_a_factor_has_its_symbol_value_unit_and_standard():
    report = read(PAIR)
    force = 75e3 / (1450 * math.pi / 30) / 0.048
    assert report.row("load-capacity", "Ft")[2:] == [number(force, 0), "N", "ISO 6336-1:2019"]
    assert report.row("load-capacity", "ZE")[2:] == ["189.8", "√MPa", "ISO 6336-2:2019"]
    assert report.row("geometry", "d")[2:] == ["96.000", "284.000", "mm", "ISO 21771"]
    assert read(PAIR + '[rating]\nmethod = "DIN 3990"').row("load-capacity", "YF")[-1] == "DIN 3990-3"


@pytest.mark.parametrize(
    ("method", "symbol", "source"),
    [
        ("ISO 6336:2019", "YM", "gearcad's rule"),
        ("ISO 6336:2019", "KHβ", "design file"),
        ("ISO 6336:2019", "KA", "gearcad's default"),
        ("ISO 6336:2019", "fpb", "ISO 1328-1:2013"),
        ("ISO 6336:2019", "fsh", "gearcad's rule, after method C"),
        ("ISO 6336:2006", "ZW", "ISO 6336-2:2019"),
        ("DIN 3990", "YM", "gearcad's rule"),
        ("DIN 3990", "ZW", "DIN 3990-2"),
        ("DIN 3990", "YB", "ISO 6336-3:2006"),
        ("IACS UR M56", "YM", "IACS UR M56, as Yd"),
        ("IACS UR M56", "KHα", "ISO 6336-1:2019"),
        ("IACS UR M56", "KA", "ABS rules"),
    ],
)
def test_a_factor_is_credited_to_its_true_source(method, symbol, source):
    text = f'{PAIR}[rating]\nmethod = "{method}"\n' + 'drive = "turbine"' * ("IACS" in method)
    assert read(text).row("load-capacity", symbol)[-1] == source


def test_the_mesh_load_factor_is_marked_as_gearcads_choice():
    text = (MODELS / "wind-turbine.toml").read_text(encoding="utf-8")
    text = text.replace("[[stage]]", '[[stage]]\nfloating = "none"')
    results = rated(text.replace("[rating]", '[rating]\nface_load = "standard"'))
    row = Report(report_html(results)).row("load-capacity", "Kγ")
    assert (row[2], row[-1]) == ("1.320", "gearcad's rule, after AGMA 6123-C16 level 1")


def test_the_elastic_model_is_credited_with_its_factors_and_the_summary_gives_its_figures(capsys):
    results = rated("wind-turbine")
    report = Report(report_html(results))
    assert all(report.row("load-capacity", key)[-1].startswith("gearcad's elastic model") for key in ("Kγ", "KHβ"))
    print_summary(results)
    line = re.search(r"Backlash: (.+) to (.+) arcmin; torsional stiffness (.+) N·m/arcmin", capsys.readouterr().out)
    assert list(map(float, line.groups())) == pytest.approx([*results.backlash, results.torsional_stiffness], rel=0.005)


def test_a_peak_is_shown_as_it_is_stated():
    report = read(PAIR.replace("speed = 1450", "speed = 1450\npeak_torque = 1500"))
    assert number(1500, digits=5) in report.row("load-states", "peak")
    assert report.row("load-capacity", "peak")[1] == number(1500 / 0.048, 0)
    assert not re.search(r"\b(nan|inf|None)\b", report.text)


def test_values_are_marked_by_their_origin():
    report = read(PAIR)
    assert report.row("inputs", "power")[1] == "75 [stated]"
    assert report.row("inputs", "application_factor")[1] == "1.25 [default]"
    assert report.row("inputs", "temperature")[1].endswith("[estimated]")
    assert [cell.split()[-1] for cell in report.row("inputs", "shift")[1:3]] == ["[stated]", "[chosen]"]
    assert report.row("load-capacity", "KHβ")[2] == "1.234 [stated]"
    assert report.row("load-capacity", "YX")[2:4] == ["1.000", "0.900 [stated]"]
    assert "[" not in report.row("load-capacity", "Kv")[2]


def test_a_bar_stops_short_of_the_limit_line_just_where_the_check_fails():
    results = gearcad.rate(parse(PAIR + "[rating]\nmin_root = 50"))
    paths = [attributes for tag, attributes in Report(report_html(results)).tags if tag == "path"]
    line = float(next(path["d"] for path in paths if path.get("class") == "limit")[1:].split(",")[0])
    bars = [path for path in paths if path.get("class", "").startswith("bar")]
    short = [float(bar["d"].split()[1].split(",")[0]) < line for bar in bars]
    assert short[:4] == [True, True, False, False]
    assert [bar["class"] for bar in bars[:4]] == ["bar fail"] * 2 + ["bar pass"] * 2


def test_a_safety_just_below_its_limit_does_not_look_equal_to_it():
    assert [safety_text(value, 1.4) for value in (1.3996, 1.4004, 1.2)] == ["1.3996", "1.40", "1.20"]


def test_a_users_text_stays_text():
    text = json.dumps(HOSTILE)
    own = f'material = {text}\n[material.{text}]\ntreatment = "case hardened"\n'
    own += f"[drawing]\nauthor = {text}\ncompany = {text}"
    report = read(f"name = {text}\n{PAIR}{own}")
    assert not {"img", "b", "script"} & {tag for tag, _ in report.tags}
    assert report.row("load-capacity", "Material")[2] == HOSTILE
    assert report.text.count(HOSTILE) > 5


@pytest.mark.parametrize("keys", [stages.HELICAL, stages.INTERNAL, stages.PAIR | {"teeth": [40, 9]}])
def test_the_pictured_teeth_touch_at_the_pitch_point_and_the_path_is_as_long_as_the_contact_ratio_says(keys):
    stage = stages.rated(keys)
    tags = Report(teeth_in_mesh(stage.gears, stage.meshes[0], 480)).tags
    shapes = {item["class"]: re.findall(r"(-?[\d.]+),(-?[\d.]+)", item["d"]) for tag, item in tags if tag == "path"}
    pinion, wheel = (shapely.Polygon(np.array(shapes[name], float)) for name in ("pinion", "wheel"))
    A, B, C, D, E = (shapely.Point(float(item["cx"]), float(item["cy"])) for tag, item in tags if tag == "circle")
    assert (pinion & wheel).area < 1
    assert max(pinion.exterior.distance(C), wheel.exterior.distance(C)) < 2  # pixels; half the backlash each
    assert A.distance(E) / A.distance(D) == pytest.approx(stage.meshes[0].eps_alpha, abs=0.005)
    assert A.distance(B) == pytest.approx(D.distance(E), abs=0.3)


def test_each_ranges_torque_curve_holds_the_rated_torque_and_then_the_power():
    results = rated("boring-mill-published")
    for state, ratio in zip(rated_states(results), (9.912, 1.8), strict=True):
        speeds, torques = np.array(torque_curve(results, state, "spindle"))
        assert speeds[[0, 1, -1]] == pytest.approx([0, 1000 / ratio, 4500 / ratio], rel=1e-3)
        assert torques[0] == pytest.approx(torques[1])
        assert speeds[1:] * torques[1:] * math.pi / 30e3 == pytest.approx(115)


def test_the_alternatives_are_listed_and_plotted_on_request(tmp_path):
    design = parse('scope = "gears"\n[duty]\npower = 5\nspeed = 1000\nratio = 3\n[[stage]]\nhelix_angle = 0')
    results = gearcad.rate(design, report=tmp_path / "report.html", alternatives=True)
    report = Report((tmp_path / "report.html").read_text(encoding="utf-8"))
    rows = [row for row in report.sections["sizing"] if row]
    assert len(rows) > 1
    assert rows[0][0] == "1, this one"
    assert "/".join(str(gear.z) for gear in results.stages[0].gears) in rows[0][-2]
    assert "Loss against mass" in report.text
    assert "Add --alternatives" in Report(report_html(replace(results, alternatives=()))).text


def test_rate_writes_a_report_with_finite_elements_and_no_kernel_and_rates_the_same(tmp_path):
    (tmp_path / "pair.toml").write_text(PAIR)
    script = (
        "import sys; from gearcad.cli import main; main('rate pair.toml --json --fem --report new/r.html'.split());"
        "assert not {'cadquery', 'OCP', 'trimesh', 'ezdxf'} & set(sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    results, report = json.loads(run.stdout), Report((tmp_path / "new/r.html").read_text(encoding="utf-8"))
    assert results["stages"][0]["meshes"][0]["S_F"] == pytest.approx(rated(PAIR).stages[0].meshes[0].S_F)
    assert [check["gear"] for check in results["finite_elements"]] == ["stage1-pinion", "stage1-wheel"]
    for check in results["finite_elements"]:
        assert report.row("finite-element-check", check["gear"])[-3] == f"{check['sigma_FE']:.1f}"
    assert report.text.count("Convergence") == 2
    assert not {"script", "canvas"} & {tag for tag, _ in report.tags}
    assert all(item["href"].startswith(("#", "data:")) for _, item in report.tags if "href" in item)


@pytest.mark.parametrize(
    ("options", "mend"),
    [(["--report", "pair.toml"], ".html"), (["--alternatives"], "report"), (["--report", "folder.html"], "folder")],
)
def test_a_report_that_cannot_be_written_is_refused(options, mend, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pair.toml").write_text(PAIR)
    (tmp_path / "folder.html").mkdir()
    assert main(["rate", "pair.toml", *options]) == 2
    assert mend in capsys.readouterr().err
    assert (tmp_path / "pair.toml").read_text() == PAIR
