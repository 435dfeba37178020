"""tests/benchmarks/easier_duties.py tries the same on more and larger duties."""

import pytest

from gearcalc.design import parse
from gearcalc.sizing import size
from tests.benchmarks.easier_duties import HEAVIEST, duties, sized


@pytest.mark.parametrize("seed", range(2))
def test_an_easier_duty_gives_no_heavier_gearbox(seed):
    duty, easier, _ = duties(seed, ratios=(3.15, 4, 5), most_torque=2000)
    assert sized(easier).mass <= HEAVIEST * sized(duty).mass


@pytest.mark.parametrize("ratio", [6.3, 39.6])
def test_a_little_more_ratio_adds_no_stage(ratio):
    text = 'scope = "gears"\n[duty]\npower = 5\nspeed = 1450\nratio = {}'
    first, second = (size(parse(text.format(share * ratio))) for share in (1, 1.01))
    assert len(second.stages) <= len(first.stages)
