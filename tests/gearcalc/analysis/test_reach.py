import pytest

from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.parts.features import Part, Prism, Turned
from gearcalc.parts.outlines import rectangle
from gearcalc.parts.segments import Segment
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face, screw_in
from tests.gearcalc.synthesis.drafts import EMPTY


def block(x, y, cut=False):
    return Prism(rectangle(x, (-30, 30)), "y", *y, cut=cut)


def joint(*on_base, head="hex", nuts=False):
    """A 10 mm plate held on a base by one M10 at the origin. Its head's seat is at Y = 10."""
    builder, keys = Builder(), {"touches": (), "label": "", "head": head}
    if nuts:
        clear, thread = screw_in(builder, Face("y", 10), [(0, 0)], 10, 10, far=30, **keys)
    else:
        clear, thread = screw_in(builder, Face("y", 10), [(0, 0)], 10, 10, **keys)
    builder.place(Part("base", "housing", (block((-90, 90), (-30, 0)), *on_base, thread), "iron"))
    builder.place(Part("plate", "cover", (block((-10, 10), (0, 10)), clear), "iron"))
    return builder


def codes(builder):
    return [finding.code for finding in check_reach(builder.finish(EMPTY))]


def test_a_wall_too_near_for_a_socket_fails_a_hexagon_head_but_not_a_socket_head():
    wall = block((11, 20), (0, 80))
    (finding,) = check_reach(joint(wall).finish(EMPTY))
    assert (finding.code, finding.severity) == ("bolt-reach", "error")
    assert "base is in the way" in finding.message
    assert codes(joint(wall, head="socket")) == []
    assert codes(joint(block((15, 20), (0, 80)))) == []


@pytest.mark.parametrize(("headroom", "expected"), [(28, ["bolt-reach"]), (34, [])])
def test_a_bolt_needs_its_own_length_to_come_out(headroom, expected):
    # An M10x25 with its 6.4 mm head needs 31.4.
    assert codes(joint(block((40, 50), (0, 80)), block((-20, 50), (10 + headroom, 80)))) == expected


def test_a_nut_needs_room_too():
    assert codes(joint(nuts=True)) == []
    assert codes(joint(block((11, 20), (-60, -30)), nuts=True)) == ["bolt-reach"]


@pytest.mark.parametrize(("own_bolt_hidden", "failures"), [(False, 0), (True, 2)])
def test_a_bolt_under_a_lid_is_reached_only_if_the_lid_comes_off(own_bolt_hidden, failures):
    builder = joint()
    clear, _ = screw_in(builder, Face("y", 30), [(60, 0)], 10, 30, touches=(), label="")
    lid = [block((45, 90), (0, 30)), block((-20, 50), (20, 30))]
    if own_bolt_hidden:
        lid += [block((80, 90), (30, 50)), block((45, 90), (40, 50))]
    builder.place(Part("lid", "cover", (*lid, clear), "iron"))
    assert len(codes(builder)) == failures


def test_a_wheel_over_a_cap_bolt_is_already_there():
    builder = joint()
    builder.place(Part("wheel", "gear", (Turned((Segment(20, 60),), start=-10, centre=(0, 55)),), "steel"), rotor="a")
    assert codes(builder) == ["bolt-reach"]
