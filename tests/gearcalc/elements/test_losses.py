import math
from dataclasses import replace

import pytest

from gearcalc.analysis.oil.losses import power_loss
from gearcalc.data.bearings import find
from gearcalc.data.seals import seal_for
from gearcalc.data.shaft_steels import shaft_steel
from gearcalc.design import parse
from gearcalc.elements import losses
from gearcalc.elements.rolling import BearingDuty, rate_bearing
from gearcalc.evaluation import evaluate, service_of
from gearcalc.model.bodies import Beyond, Closure, Shaft
from gearcalc.model.oil import Disc, Sump
from gearcalc.parts.segments import Segment

DESIGN = """
scope = "gears"
[duty]
power = {power}
speed = {speed}
[lubricant]
grade = "ISO VG 220"
supply = "{supply}"
temperature = 70
[[stage]]
type = "pair"
from = "in"
to = "out"
module = 4
teeth = [25, 75]
face_width = 80
shift = [0, 0]
"""


def single_stage(power=100, speed=1500, supply="bath"):
    """The gears in a housing of 500 x 400 x 200 mm, on four tapered bearings, with a seal on each shaft."""
    design, bearing = parse(DESIGN.format(power=power, speed=speed, supply=supply)), find("32212")
    results, steel = evaluate(design), shaft_steel("42CrMo4")
    ends = (Closure(-1, Beyond.OPEN, -100, -115, 0, 0, 55, seal_for(55)), Closure(1, Beyond.CLOSED, 100, 110, 0, 0, 0))
    shafts, discs, rated = {}, [], []
    for name, gear, depth in zip(("in", "out"), results.stages[0].gears, (-85, 15), strict=True):
        turns, segments = results.gearbox.bodies[name].turns, (Segment(240, 60),)
        shafts[name] = Shaft(
            name=name, part=name, turns=turns, start=-150, segments=segments, steel=steel, closures=ends
        )
        discs.append(Disc(name, gear.d_a, gear.b, depth))
        duty = BearingDuty(7000, 2000, [state.speeds[name] for state in results.states])
        rated.append(rate_bearing(name, bearing, duty, 1, quantity=2))
    sump = Sump(castings=(), surface=0.76, height=400, level=-139, litres=6, discs=tuple(discs))
    gearbox = replace(results.gearbox, bodies={**results.gearbox.bodies, **shafts}, sumps=(sump,))
    return results, power_loss(gearbox, service_of(design), results.stages, rated)


def test_the_parts_add_up():
    results, loss = single_stage()
    assert loss.teeth == pytest.approx(results.stages[0].loss)
    assert loss.seals == pytest.approx(7.69e-9 * 55**2 * (1500 + 500))
    assert loss.efficiency == pytest.approx(1 - (loss.teeth + loss.churning + loss.bearings + loss.seals) / 100)
    assert 0.975 < loss.efficiency < 0.993  # makers quote about 98.5 % for one stage
    assert loss.cooler_power == pytest.approx(loss.total - loss.heat_shed)


def test_a_bath_runs_hot_or_cool_by_its_load():
    hot, cool = single_stage()[1], single_stage(power=10, speed=500)[1]
    assert 20 < cool.sump_temperature < 70 < hot.sump_temperature
    assert (cool.cooling, cool.cooler_power, cool.oil_flow) == ("none", 0, None)


def test_injection_carries_the_heat_off_in_ten_kelvin():
    loss = single_stage(power=600, speed=4000, supply="injection")[1]
    assert loss.oil_flow / 60_000 * 1.8e6 * 10 == pytest.approx(1000 * loss.cooler_power)
    assert (loss.oil_volume, loss.cooling) == (4 * loss.oil_flow, "cooler")


def test_a_loaded_roller_bearing_has_the_usual_friction_coefficient():
    """Makers quote about 0.0018 on the bore's radius for a tapered bearing at a tenth of its rating."""
    bearing = find("32216")
    torque = 1e6 * losses.bearing_loss(bearing, bearing.C / 10, 0, 300, 20) / (10 * math.pi)
    assert torque / (bearing.C / 10 * 40) == pytest.approx(0.0018, rel=0.25)


def test_churning_needs_oil_and_grows_with_depth():
    dry, shallow, deep = (losses.churning_loss(300, 80, depth, 500, 50, 880, 8) for depth in (-1, 15, 100))
    assert 0 == dry < shallow < deep < 1


def test_still_air_takes_the_usual_heat():
    """Handbooks give 15 to 25 W/(m²·K) for a gearbox in still air."""
    assert 15 < 1000 * losses.heat_shed(1, 500, 80, 20) / 60 < 25
    assert losses.heat_shed(1, 500, 10, 20) < 0
