"""The search avoids resonance and what a stated oil cannot serve, and reports what it cannot avoid."""

from pathlib import Path

from gearcalc.design import parse, read
from gearcalc.sizing import size
from tests.gearboxes import rated


def states(results):
    return [state for stage in results.stages for mesh in stage.meshes for state in mesh.states]


def test_a_bath_that_no_gears_suit_gives_only_its_own_errors():
    results = size(read(Path(__file__).parents[2] / "faults" / "hot-and-resonant.toml"))
    assert {finding.code for finding in results.findings if finding.severity == "error"} == {"oil-supply"}
    assert (results.passed, results.losses.cooling) == (False, "cooler")
    assert not any(0.85 < state.N <= 1.15 for state in states(results))


def test_a_stated_bath_gets_teeth_that_are_slow_enough():
    duty = "duty = { power = 30, speed = 18000, ratio = 6 }\nstage = [{}, {}]\n"
    assert max(state.v for state in states(size(parse(duty)))) > 25
    assert max(state.v for state in states(size(parse(duty + 'lubricant.supply = "bath"')))) <= 25


def test_gears_stay_out_of_resonance_with_their_true_bores():
    assert not any(0.85 < state.N <= 1.15 for state in states(rated("marine-reducer")))
