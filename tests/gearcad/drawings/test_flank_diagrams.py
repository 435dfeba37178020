"""The profile and helix diagrams, measured on the written sheet."""

import math
import re

import numpy as np
import pytest

from gearcad.drawings.sheets.assembly.notes import assembly_notes
from tests.gearboxes import rated
from tests.read_back import read, words

approx = pytest.approx
DUTY = "[duty]\npower = 20\nspeed = 1450\n[[stage]]\nmodule = 3\nface_width = 40\nteeth = [24, 71]\n"
HELICES = f"""scope = "gears"\n{DUTY}helix_angle = 25\ndouble_helical = true
tip_relief = [20, 0]\ntip_relief_start = [82, "auto"]\ncrowning = [6, 0]\nhelix_correction = [-10, 0]
"""
RING = f'scope = "gears"\n{DUTY}type = "internal-pair"\ntip_relief = 20\ntip_relief_start = ["auto", 211]\n'


def traces(design, part):
    """Each flank from left to right, as shares of its length and µm of relief, with its band's width in µm."""
    document = read(design, part)[1]
    lines = {layer: [] for layer in ("OUTLINE", "HIDDEN")}
    for entity in document.modelspace().query("LINE LWPOLYLINE"):
        if entity.dxf.layer in lines:
            ends = [entity.dxf.start, entity.dxf.end] if entity.dxftype() == "LINE" else entity.get_points("xy")
            lines[entity.dxf.layer].append(np.array([tuple(point)[:2] for point in ends]))
    found = []
    for flank in sorted(lines["OUTLINE"], key=lambda points: points[0, 0]):
        offsets = [(other - flank) for other in lines["HIDDEN"] if other.shape == flank.shape]
        offsets = [each[0, 1] for each in offsets if np.ptp(each[:, 1]) < 1e-3 > np.abs(each[:, 0]).max()]
        if len(offsets) == 2 and abs(sum(offsets)) < 1e-3:
            x, y = flank.T
            found.append(((x - x[0]) / np.ptp(x), (y.max() - y) / np.ptp(offsets)))
    return found, " ".join(words(document))


@pytest.mark.parametrize(("design", "index", "start"), [(HELICES, 0, 82), (RING, 1, 211)])
def test_the_profile_is_drawn_to_scale_by_roll_length(design, index, start):
    stage = rated(design).stages[0]
    gear = stage.gears[index]
    ((along, relief), *_), text = traces(design, gear.name)
    root, begin, tip = (math.sqrt(d**2 - gear.d_b**2) / 2 for d in (stage.meshes[0].d_Nf[index], start, gear.d_a))
    assert along == approx([0, (begin - root) / (tip - root), 1], abs=1e-3)
    assert relief * gear.F_alphaT == approx([0, 0, 20], abs=0.05)
    assert f"Ø{start}.00, L {begin:.2f}" in text and re.search(r"Tip relief Ca 20 ±[\d.]+ µm", text)


def test_each_helix_has_its_crowning_and_loses_more_at_the_end_that_is_named():
    gear = rated(HELICES).stages[0].gears[0]
    (_, *helices), text = traces(HELICES, gear.name)
    assert len(helices) == 2
    for along, relief in helices:
        expected = 6 * (2 * along - 1) ** 2 - 10 * along
        assert relief * gear.F_betaT == approx(expected - expected.min(), abs=0.05)
    assert "CHβ 10 µm, off the left end" in text and "Mark the left face with a V" in text


def test_a_gear_without_modifications_has_no_diagram():
    found, text = traces(HELICES, "stage1-wheel")
    assert not found and "Mark the left face" not in text


def test_the_fitter_is_told_which_way_a_marked_face_points():
    results = rated(f"{DUTY}helix_correction = [0, 8]\n")
    shaft, (end, *_) = results.gearbox.shafts["input"], results.gearbox.shaft_ends
    way = "the same way as" if end.station - shaft.start < shaft.end - end.station else "the opposite way to"
    wheel, item = results.gearbox.items["stage1-wheel"], results.gearbox.items[shaft.part]
    assert f"On {wheel}, the face that is marked V points {way} the free end of item {item}." in assembly_notes(results)


def test_a_planets_table_asks_for_what_the_elastic_model_assumes():
    sun, planet, _ = rated("wind-turbine").stages[0].gears
    texts = words(read("wind-turbine", planet.name)[1])

    def beside(label):
        at = next(place for place, text in enumerate(texts) if label in text)
        return float(next(text for text in texts[at:] if text.endswith("µm")).split()[0])

    assert beside("Skew of the axes") == approx(max(sun.F_betaT, planet.F_betaT) / 2, abs=0.06)
    assert beside("A matched set of 4") == approx(planet.f_pT, abs=0.06)
