"""What a fitter needs, checked on the model: each check passes on what is made, and fails when that is taken away."""

from dataclasses import replace

import pytest

from gearcalc.analysis.assembly.fitter import check_fitting
from gearcalc.parts.mass import part_mass
from tests.blind_holes import thread_faults
from tests.gearboxes import laid_out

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
