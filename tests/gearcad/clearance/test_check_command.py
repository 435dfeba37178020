"""What `check` and `build` report of a design's clearances."""

import json

import pytest

from gearcad import pipeline
from gearcad.cli import main
from tests.planted import (
    GEARS,
    PAIR,
    PLANETARY,
    codes,
)


@pytest.fixture
def command(tmp_path, capsys, one_core):
    def run(text):
        (tmp_path / "design.toml").write_text(text)
        status = main(["check", str(tmp_path / "design.toml"), "--json", "-o", str(tmp_path / "out")])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else err

    return run


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (PLANETARY.replace("planets = 3", "planets = 4"), "planet-spacing"),
        (PLANETARY.replace("planets = 3", "planets = 6"), "planet-adjacency"),
        (PAIR.replace("[24, 61]\nshift = 0", "[12, 61]\nshift = [1.1, 0]\ntip_shortening = false"), "pointed-tip"),
        (PAIR + "allowance = { upper = 0, lower = -0.02 }", "backlash"),
        (PAIR + "tip_diameter = [53, 126]", "tip-clearance"),
        (PAIR + "max_tip_diameter = 125.9", "envelope"),
        (PAIR.replace("[24, 61]", '[55, 61]\ntype = "internal-pair"'), "tip-interference"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_gears_that_cannot_be_assembled_give_their_finding_once(command, text, code):
    status, results = command(GEARS + text)
    subjects = [finding["subject"] for finding in results["findings"] if finding["code"] == code]
    assert (status, results["passed"]) == (1, False)
    assert len(set(subjects)) == len(subjects) > 0


def test_the_command_reads_the_keep_out_file(command, tmp_path):
    import cadquery as cq

    cq.Assembly(cq.Workplane().box(30, 30, 30), name="pipe").export(str(tmp_path / "room.step"))
    status, results = command(GEARS + PAIR + '[layout]\nkeep_out = "room.step"')
    assert (status, results["findings"][-1]["code"]) == (1, "envelope")
    assert results["clearances"][0]["between"] == ["stage1-pinion.1", "pipe"]
    assert (tmp_path / "out/collisions.stl").exists()
    (tmp_path / "out/collisions.glb").write_text("mine")
    assert command(GEARS + PAIR)[0] == 0
    assert [(path.name, path.read_text()) for path in (tmp_path / "out").iterdir()] == [("collisions.glb", "mine")]
    (tmp_path / "room.step").write_text("")
    status, message = command(GEARS + PAIR + '[layout]\nkeep_out = "room.step"')
    assert (status, "keep_out" in message, "is empty" in message) == (2, True, True)


def test_a_build_reports_its_clearances(tmp_path, one_core):
    (tmp_path / "design.toml").write_text(GEARS + PLANETARY.replace("planets = 3", "planets = 4"))
    built = pipeline.build(tmp_path / "design.toml", tmp_path / "out")
    results = json.loads((tmp_path / "out/results.json").read_text())
    assert "collision" in codes(built) and (tmp_path / "out/collisions.glb").exists()
    assert {"overlap", "backlash", "backlash hot", "tip to root"} <= {gap["kind"] for gap in results["clearances"]}
