"""What a design states is never accepted and then passed over."""

import pytest

from gearcalc.design import parse
from gearcalc.findings import DesignError
from gearcalc.sizing import alternatives
from tests.gearboxes import rated

STAGE = "[[stage]]\nteeth = [20, 61]\nmodule = 2.5\nface_width = 40\n"
DUTY = "[duty]\npower = 5\nspeed = 1500\n"


@pytest.mark.parametrize(
    ("torque", "speed", "severities"),
    [(95, 980, []), (100, 980, ["warning"]), (5000, 980, ["error"]), (95, 9000, ["error"])],
)
def test_stated_gears_must_reach_the_outputs_torque_and_speed(torque, speed, severities):
    """5 kW at 1500 rpm is 31.83 N·m, so the output gives 97.1 N·m, and 984 rpm at 3000."""
    text = f'scope = "gears"\n{DUTY}max_speed = 3000\noutput_torque = {torque}\nmax_output_speed = {speed}\n{STAGE}'
    assert [finding.severity for finding in rated(text).findings if finding.code == "ratio"] == severities


@pytest.mark.parametrize("first", ["power = 5", "torque = 500"])
def test_an_output_that_is_left_no_power_is_refused(first):
    stages = "".join(f'{STAGE}from = "input"\nto = "{shaft}"\n' for shaft in "ab")
    with pytest.raises(DesignError, match="no power"):
        rated(f'{DUTY}{stages}[[output]]\nshaft = "a"\n{first}\n[[output]]\nshaft = "b"')


@pytest.mark.parametrize("table", ["[rating]\nmin_shaft = 2", "[layout]\nhollow_shafts = true"])
def test_gears_alone_refuse_the_keys_of_shafts(table):
    with pytest.raises(DesignError, match="does not apply"):
        parse(f'scope = "gears"\n{DUTY}{STAGE}{table}')


@pytest.mark.parametrize(("spare", "passed"), [(1, True), (-1, False)])
def test_the_only_alternative_keeps_to_the_largest_size(spare, passed):
    design = parse(f"{DUTY}{STAGE}[layout]\nmax_size = [900, 900, {rated(DUTY + STAGE).size[2] + spare}]")
    assert alternatives(design)[0].passed is passed


def test_two_materials_on_one_pinion_shaft_are_an_error():
    stages = "".join(f'{STAGE}material = "{steel}"\n' for steel in ("20MnCr5", "18CrNiMo7-6"))
    results = rated(f'{DUTY}{stages}[[shaft]]\nname = "shaft2"\njoint = "integral"')
    assert ("joint", "shaft2") in {(finding.code, finding.subject) for finding in results.findings}


def test_an_axial_end_load_counts_whatever_its_sign():
    pushed, pulled = (rated(f'{DUTY}{STAGE}[[shaft]]\nname = "output"\naxial_load = {load}') for load in (9000, -9000))
    assert pushed.gearbox.shafts == pulled.gearbox.shafts
