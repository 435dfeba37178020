from itertools import pairwise

import pytest

from gearcalc.design import parse, read
from gearcalc.findings import DesignError
from gearcalc.sizing.trains.ranges import range_count, with_ranges
from gearcalc.train import connect
from tests.gearboxes import MODELS

# The boring mill of Karas (Pilsen, 2022), whose thesis finds two ranges, of ratios 9.9 and 1.8.
MILL = "[duty]\npower = 115\nspeed = 1000\nmax_speed = 4500\noutput_torque = {}\nmax_output_speed = {}\n"


def test_the_published_mill_needs_two_ranges():
    assert range_count(4.5, 2500 / 101) == 2
    design = with_ranges(parse(MILL.format(10_000, 2500) + "ratio_tolerance = 0"))
    assert [item.ratio for item in design.range] == pytest.approx([9.9, 1.8], rel=0.025)
    assert connect(design).coaxial == (("input", "sleeve", "main"),)


@pytest.mark.parametrize(("torque", "speed", "count"), [(10_000, 3500, 3), (80_000, 2500, 4)])
def test_ranges_cover_torque_and_speed_without_a_gap_of_more_than_one_step(torque, speed, count):
    design = with_ranges(parse(MILL.format(torque, speed)))
    ratios = [item.ratio for item in design.range]
    assert len(ratios) == len(connect(design).ranges) == count
    assert 0.97 * ratios[0] * 1098.2 >= torque and 4500 / (1.03 * ratios[-1]) >= 0.999 * speed
    assert all(1 < low / high <= 1.26 * 4.5 * 1.07 for low, high in pairwise(ratios))


def test_a_motor_that_covers_the_output_needs_one_ratio():
    design = with_ranges(parse(MILL.format(5000, 800)))
    assert not design.range and 5000 / 1098.2 < design.duty.ratio < 4500 / 800


def test_stated_ranges_get_their_open_ratios():
    mill = read(MODELS / "boring-mill.toml")
    duty = mill.duty.model_copy(update={"output_torque": 10_000, "max_output_speed": 2500, "ratio_tolerance": 0})
    ranges = tuple(item.model_copy(update={"ratio": None}) for item in mill.range)
    design = with_ranges(mill.model_copy(update={"duty": duty, "range": ranges}))
    assert {item.name: item.ratio for item in design.range} == pytest.approx({"low": 9.9, "high": 1.8}, rel=0.005)


@pytest.mark.parametrize("text", [MILL.format(900_000, 4000), MILL.format(10_000, 2500) + "[[stage]]"])
def test_too_few_ranges_are_refused(text):
    with pytest.raises(DesignError, match=r"duty.output_torque: .* need \d speed ranges"):
        with_ranges(parse(text))
