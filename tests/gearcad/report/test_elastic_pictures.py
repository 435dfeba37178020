"""What the report shows of the elastic model, read back from its tables and measured in its pictures."""

import re
from dataclasses import replace

import numpy as np
import pytest

from gearcad.report.blocks import number
from gearcad.report.page import report_html
from gearcad.report.plots.campbell import Order, campbell
from gearcad.report.plots.pressure import pressure_picture
from gearcad.report.plots.svg import BANDS
from gearcad.report.plots.zones import load_zone
from gearcad.report.sections.vibration import orders
from gearcalc.analysis.elastic.modes import Mode, Motion
from gearcalc.rating.contact.transmission import PressureMap
from tests.gearboxes import rated
from tests.gearcad.report.reader import Report


def points(path):
    return [complex(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", path["d"])]


def of_class(svg, word):
    return [found for _, found in Report(svg).tags if word in found.get("class", "").split()]


def test_the_standards_factors_and_life_stand_beside_the_elastic_ones():
    results = rated("wind-turbine")
    report, mesh, bearing = Report(report_html(results)), results.stages[0].meshes[0], results.bearings[-1]
    factors = (mesh.K_Hbeta, mesh.K_Hbeta_standard, mesh.K_gamma, mesh.K_gamma_standard)
    assert report.row("tooth-contact", "stage1 sun/planet")[1:5] == [f"{factor:.3f}" for factor in factors]
    row = next(row for row in report.sections["bearings"] if row[:1] == [bearing.name])
    assert row[-2:] == [number(bearing.L_10h, 0), number(bearing.L_10rh, 0)]
    assert row[1].endswith("[estimated]")
    backlash, stiffness = (row[1] for row in report.sections["stiffness-and-vibration"][1:3])
    assert [float(value) for value in backlash.split(" to ")] == pytest.approx(results.backlash, abs=0.05)
    assert stiffness.startswith(number(results.torsional_stiffness, digits=3))
    pictures = [found["aria-label"] for tag, found in report.tags if tag == "svg"]
    starts = ("Line load", "Path from", "Load zone", "Displaced axis", "Load ÷", "Frequency")
    counts = [sum(name.startswith(start) for name in pictures) for start in starts]
    assert counts == [2, 2, len(results.bearings), len(results.shafts), 1, 1]


def test_a_planetary_stage_meshes_once_for_each_tooth_of_the_ring_that_the_carrier_passes():
    results = rated("wind-turbine")
    found = {order.name: order.per_turn for order in orders(results, results.states[0])}
    # The carrier is the input, and the ring stands still.
    assert (found["stage1 mesh"], found["stage1 mesh × 2"], found["input speed"]) == pytest.approx((78, 156, 1))


def test_a_mode_that_a_mesh_meets_at_the_running_speed_is_named_only_if_the_teeth_can_excite_it():
    modes = (Mode(32.5, "output", Motion.AXIAL, 0.0), Mode(33.8, "output", Motion.TORSIONAL, 0.5))
    rows = Report(report_html(replace(rated("wind-turbine"), modes=modes))).sections["stiffness-and-vibration"]
    assert [row[-1] for row in rows[-2:]] == ["", "stage1 mesh at 26 rpm"]  # 78 teeth


def test_a_crossing_is_drawn_where_the_order_reaches_the_mode():
    lines = [Order("mesh", 30, 0), Order("shaft", 1, 5, of_mesh=False)]
    svg = campbell((1200, 1200), lines, [(300, False), (600, True)], 400, 1000)  # 30 × 1200 / 60 = 600
    (crossing,), (mode,), running = of_class(svg, "dot"), of_class(svg, "excited"), of_class(svg, "limit")[0]
    assert (float(crossing["cx"]), float(crossing["cy"])) == (points(running)[0].real, points(mode)[0].imag)


def test_the_longest_spoke_points_the_way_of_the_load():
    contact = rated("wind-turbine").bearings[-1].contact
    contact = replace(contact, angles=(0, 90, 180, 270), loads=((500, 1000, 0, 0),))
    spokes = [end - start for start, end in map(points, of_class(load_zone("", contact, 245), "spoke"))]
    assert spokes[1] / spokes[0] == pytest.approx(-2j)  # Y is up the page


def test_the_darkest_band_lies_where_the_pressure_is_greatest_and_a_groove_is_blank():
    face, path = np.array([5, 15, 45, 55.0]), np.linspace(0, 10, 3)
    svg = pressure_picture(PressureMap(face, path, np.outer([1, 1, 1, 2], [200, 300, 500])), "pinion", 200, 480)
    cells = {found["fill"]: points(found) for tag, found in Report(svg).tags if tag == "path" and "fill" in found}
    corners, darkest = np.concatenate(list(cells.values())), np.array(cells[BANDS[-1]])
    across = (corners.real - corners.real.min()) / np.ptp(corners.real)
    assert not ((across > 0.36) & (across < 0.64)).any()
    assert darkest.real.min() > corners.real.min() + 0.85 * np.ptp(corners.real)
    assert darkest.imag.max() < corners.imag.min() + 0.2 * np.ptp(corners.imag)
