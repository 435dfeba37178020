from dataclasses import replace

import pytest

from gearcalc.parts.features import Part, Turned
from gearcalc.parts.metal import bounds
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, dowel_in, screw_in
from tests.blind_holes import blind_threads, thread_faults
from tests.gearboxes import laid_out
from tests.gearcalc.synthesis.drafts import EMPTY


@pytest.mark.parametrize("axis", ["x", "y", "z"])
@pytest.mark.parametrize("outward", [-1, 1])
def test_a_screw_enters_its_thread_far_enough_and_does_not_bottom(axis, outward):
    builder = Builder()
    clear, tapped = screw_in(builder, Face(axis, 100, outward), [(3, 4), (5, 6)], 12, 18, touches=(), label="")
    (part,) = builder.parts.values()
    tip = (builder.instances[0].placement.matrix @ (0, 0, bounds(part)[0, 2], 1))["xyz".index(axis)]
    assert part.designation == "ISO 4017 - M12x35 - 8.8"
    assert (clear.diameter, str(tapped.thread), tapped.start) == (13.5, "M12", 100 - outward * 18)
    assert outward * (tapped.start - tip) >= 1.25 * 12
    assert outward * (tip - tapped.end) >= 4 * 1.75 + 1.9  # a spare pitch, the tap's lead and the drill's point


def test_a_through_bolt_stands_out_of_its_nut():
    builder = Builder()
    screw_in(builder, Face("y", 35), [(0, 0)], 16, 35, touches=(), label="", far=35, grade="10.9")
    assert [part.designation for part in builder.parts.values()] == ["ISO 4014 - M16x90 - 10.9", "ISO 4032 - M16 - 10"]
    assert builder.instances[1].placement.origin == (0, -35, 0)


def test_a_dowel_lies_across_the_joint():
    builder = Builder()
    holes = dowel_in(builder, Face("y", 21), [(0, 0)], 9, 42, touches=())
    assert [part.designation for part in builder.parts.values()] == ["ISO 8734 - 10x40"]
    assert (holes.diameter, holes.fit, builder.instances[0].placement.origin) == (10, "H7", (0, 0, 0))


@pytest.mark.parametrize("design", ["conveyor", "wind-turbine"])
def test_no_blind_thread_breaks_out_and_no_screw_runs_out_of_thread(design):
    assert any(blind_threads(part) for part in laid_out(design).parts.values())
    assert thread_faults(laid_out(design)) == []


@pytest.mark.parametrize(
    ("thickness", "short", "found"), [(40, 0, []), (25, 0, ["plate: seat"]), (40, 4, ["bolt-m12x35 in seat"])]
)
def test_a_thin_floor_and_a_short_thread_are_found(thickness, short, found):
    builder = Builder()
    _, holes = screw_in(builder, Face("z", 18), [(0, 0)], 12, 18, touches=(), label="seat")
    plate = Turned((Segment(thickness, 60),), start=-thickness)
    builder.place(Part("plate", "housing", (plate, replace(holes, end=holes.end + short)), "S235JR"))
    assert thread_faults(builder.finish(EMPTY)) == found
