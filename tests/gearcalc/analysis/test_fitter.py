"""What a fitter needs, checked on the model: each check passes on what is made, and fails when that is taken away."""

from dataclasses import replace

import numpy as np
import pytest

from gearcalc.analysis.assembly.fitter import check_fitting
from gearcalc.elements.carriers import pin_stress
from gearcalc.parts.mass import part_mass
from gearcalc.parts.metal import bounds, contains
from tests.blind_holes import thread_faults
from tests.gearboxes import laid_out, rated

MODELS = ["wind-turbine", "marine-reducer-published", "twin-output-reducer-published"]
DIN_580 = {8: 100, 10: 170, 12: 240, 16: 500, 20: 860, 24: 1290, 30: 2300, 36: 3300, 42: 4500}  # kg at 45°


def changed(gearbox, name, **keys):
    return replace(gearbox, parts=gearbox.parts | {name: replace(gearbox.parts[name], **keys)})


def found(gearbox):
    return [(finding.code, finding.subject) for finding in check_fitting(gearbox)]


@pytest.mark.parametrize("model", MODELS)
def test_what_is_made_can_be_fitted(model):
    assert not found(laid_out(model)) and not thread_faults(laid_out(model))


@pytest.mark.parametrize(
    ("model", "name"),
    [*(("wind-turbine", f"stage1-{name}") for name in ("ring", "carrier", "pin")), (MODELS[2], "stage4-wheel")],
)
def test_a_heavy_part_has_threads_that_carry_it(model, name):
    part = laid_out(model).parts[name]
    (holes,) = (holes for holes in part.holes if holes.purpose == "lifting")
    assert holes.thread and len(holes.centres) * DIN_580[holes.diameter] > part_mass(part) > 25


def test_a_heavy_pin_without_its_thread_or_with_a_small_one_is_reported():
    gearbox = laid_out("wind-turbine")
    features = gearbox.parts["stage1-pin"].features
    bare = tuple(feature for feature in features if feature.purpose != "lifting")
    small = tuple(replace(each, diameter=6) if each.purpose == "lifting" else each for each in features)
    for each in (bare, small):
        assert found(changed(gearbox, "stage1-pin", features=each)) == [("lifting", "stage1-pin")]


def test_a_lock_nut_has_its_torque_or_is_reported():
    """Tr220x4 with a face of Ø250, clamping 66 kN at µ = 0.12, by VDI 2230."""
    gearbox = laid_out(MODELS[2])
    assert gearbox.parts["nut-hm-44-t"].torque == pytest.approx(66 * (0.64 + 0.12 * (0.58 * 218 + 117.5)), rel=0.03)
    assert found(changed(gearbox, "nut-hm-44-t", torque=None)) == [("tightening", "nut-hm-44-t")]


RING_OUTPUT = """[duty]\npower = 40\nspeed = 600
[[stage]]\ntype = "internal-pair"\nteeth = [23, 91]\nmodule = 4\nface_width = 50"""


def test_the_recess_of_a_ring_carrier_admits_the_spanner_for_its_nut_or_is_reported():
    gearbox = laid_out(RING_OUTPUT)
    drum = next(part for part in gearbox.parts.values() if part.kind == "carrier")
    nut = next(ring.nut for ring in gearbox.shafts["output"].retainers if ring.nut and ring.nut.washer)
    (recess,) = (segment for segment in drum.body.inner if segment.role == "recess")
    assert recess.diameter >= nut.outer_diameter + 8 and not found(gearbox)
    tight = replace(recess, diameter=nut.outer_diameter + 4)
    body = replace(drum.body, inner=tuple(tight if each is recess else each for each in drum.body.inner))
    assert [code for code, _ in found(changed(gearbox, drum.name, features=(body, *drum.features[1:])))] == [
        "spanner-room"
    ]


def test_a_hubs_nut_is_locked_by_a_washer_whose_tab_lies_in_the_shaft_or_is_reported():
    gearbox = laid_out(RING_OUTPUT)
    shaft = gearbox.shafts["output"]
    (washer,) = (one for one in gearbox.instances if one.part.startswith("washer-mb") and one.body == "output")
    (low, high), bore = bounds(gearbox.parts[washer.part])[:, 2], gearbox.parts[washer.part].body.inner[0].diameter
    tab, z = np.array([[0, bore / 2 - 2.2, (low + high) / 2]]), washer.placement.origin[2] - shaft.start
    assert contains(gearbox.parts[washer.part], tab)
    assert not contains(gearbox.parts[shaft.part], tab + np.array((0, 0, z)))
    assert contains(gearbox.parts[shaft.part], tab * (1, -1, 1) + (0, 0, z))
    rings = tuple(replace(ring, nut=ring.nut and replace(ring.nut, washer=None)) for ring in shaft.retainers)
    bare = replace(gearbox, bodies={**gearbox.bodies, "output": replace(shaft, retainers=rings)})
    assert found(bare) == [("lock-washer", "output")]


def test_a_large_pin_is_hollow_and_rated_so():
    results = rated("wind-turbine")
    pin, row = results.gearbox.parts["stage1-pin"], next(j for j in results.joints if j.name == "stage1-carrier-pins")
    d, bore = pin.body.outer[0].diameter, max(segment.diameter for segment in pin.body.inner)
    assert 0.3 * d < bore < 0.6 * d and f"Ø{d:g}/{bore:g}" in row.designation
    # The solid pin of test_casing.py has 122.2 MPa of bending, and √3 times its shear is 44.1.
    assert pin_stress(1e5, 50, 2, 30, 5, 25) == pytest.approx(np.hypot(122.2 / (1 - 0.5**4), 44.1 / 0.75), rel=1e-3)
