"""The reference life as a whole gearbox gives it."""

from dataclasses import replace

import pytest

from gearcalc.analysis.elastic.details import with_reference_life
from gearcalc.design import read
from gearcalc.elements.bearing_contact.geometry import InnerGeometry
from gearcalc.exchange.format import files
from gearcalc.exchange.reading import rate_graph
from gearcalc.exchange.writing import rexs_text
from gearcalc.findings import Code, warning
from gearcalc.sizing import size
from tests.gearboxes import rated

DESIGN = """\
[duty]
power = 4
speed = 1450
[layout]
bearing_catalogue = "own.csv"
[[stage]]
teeth = [31, 62]
module = 3
face_width = 30
helix_angle = 0
"""


def test_a_catalogues_inner_geometry_is_rated_ordered_and_carried_through_a_rexs_file(tmp_path):
    (tmp_path / "own.csv").write_text(
        "designation,type,d,D,B,C,C0,Z,D_w,D_pw\n6208,deep groove,40,80,18,30700,19000,9,12,60"
    )
    (tmp_path / "box.toml").write_text(DESIGN)
    results = size(read(tmp_path / "box.toml"))
    again = rate_graph(files.parse(rexs_text(results, "1.0").encode()), "box")
    for bearing in (*results.bearings, *again.bearings):
        assert bearing.contact.geometry == InnerGeometry(9, 12, 60, estimated=False)
        assert bearing.contact.clearance_group == "C3"
    assert results.gearbox.parts["bearing-6208"].designation == "6208 C3"


@pytest.mark.parametrize(
    ("tilt", "lives", "expected"),
    [
        (0.5, 2, []),
        (1.5, 2, [("bearing-tilt", "warning")]),
        (0.5, 0.5, [("bearing-tilt", "warning"), ("bearing-life", "warning")]),
        (0.5, float("nan"), [("bearing-tilt", "warning"), ("not-converged", "error")]),
    ],
)
def test_the_reference_life_settles_a_beams_warning_of_tilt_or_adds_a_finding(tilt, lives, expected):
    bearing = rated("wind-turbine").bearings[-1]  # rollers, which are made for about 1 mrad
    bearing = replace(bearing, findings=(warning(Code.BEARING_TILT, bearing.name, "It tilts."),))
    life = replace(bearing.contact, tilt=tilt, L_10rh=lives * bearing.required_life)
    assert [(found.code, found.severity) for found in with_reference_life(bearing, life).findings] == expected
