"""Whether a shop can bore a box, and put back what it has bored."""

import math
from dataclasses import replace
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest

from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.data.bearings import built_in
from gearcalc.data.bolts import screw
from gearcalc.parts.features import Turned
from gearcalc.parts.metal import bounds, contains
from gearcalc.synthesis.gearbox import with_parts
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK
from gearcalc.synthesis.housings.proportions import proportions
from gearcalc.synthesis.housings.split import openings as box_openings
from gearcalc.synthesis.housings.split.pedestals import plan_dowels
from gearcalc.synthesis.housings.split.plan import _pedestal
from tests.gearboxes import laid_out
from tests.gearcalc.synthesis.drafts import box_of, drafted

MILL = "boring-mill-published"
FOUR_RODS = (Path(__file__).parents[2] / "faults/four-shift-rods.toml").read_text(encoding="utf-8")


def parts(prefix):
    return [part for name, part in laid_out(MILL).parts.items() if name.startswith(prefix)]


def in_pedestals():
    return [(s.x, each) for s in laid_out(MILL).shafts.values() for each in s.bearings if each.pedestal]


def with_oil_flow(design, flow, supply):
    results, draft = drafted(design)
    stages = tuple(replace(stage, oil=replace(stage.oil, supply=supply)) for stage in results.stages)
    return with_parts(draft, replace(results, stages=stages, losses=replace(results.losses, oil_flow=flow)))


def test_every_cap_has_two_dowels_and_does_not_fit_turned_round():
    caps, (lower,) = parts("housing-cap"), parts("housing-lower")
    assert len(caps) > 1
    for cap in caps:
        pins = [i.placement.origin for i in laid_out(MILL).instances if "dowel" in i.part and cap.name in i.touches]
        holes = np.array([(x, 1.0, z) for x, _, z in pins])
        assert len(holes) == 2
        assert not contains(cap, holes).any()
        assert not contains(lower, holes * (1, -1, 1)).any()
        assert contains(cap, (bounds(cap).sum(axis=0) - holes) * (1, 0, 1) + (0, 1, 0)).all()


@pytest.mark.parametrize("torque", [1.0, 1e3, 1e5])
def test_dowels_leave_metal_in_the_cap_of_every_bearing(torque):
    _, support = in_pedestals()[0]
    for bearing in built_in():
        seat = replace(support, catalogue=bearing, start=0.0, end=bearing.B)
        pin, dowels, pedestal = plan_dowels(_pedestal([(0.0, seat)], proportions(torque, 100.0)))
        (z0, z1), hole = pedestal.z, screw(pedestal.bolt).hole
        walls = [math.dist(a, b) - (pin + hole) / 2 for a, b in product(dowels, pedestal.bolts)]
        for x, z in dowels:
            walls += [gap - pin / 2 for gap in (z - z0, z1 - z, pedestal.x[1] - abs(x), abs(x) - bearing.D / 2)]
        walls += [pedestal.x[1] - abs(x) - hole / 2 for x, _ in pedestal.bolts]
        assert min(walls) > 1.49, bearing.designation


def reached_by_a_bar(gearbox, x, support):
    """Whether a bar of a third of the bore's diameter gets to it from outside, in the lower half."""
    lower, rim = gearbox.parts["housing-lower"], support.catalogue.D / 6
    runs = ([(x, -rim, z) for z in np.linspace(end, support.start, 400)] for end in bounds(lower)[:, 2])
    return any(not contains(lower, np.array(run)).any() for run in runs)


def test_a_boring_bar_reaches_every_pedestal():
    assert all(reached_by_a_bar(laid_out(MILL), *seat) for seat in in_pedestals())
    assert not any("angle head" in note for note in parts("housing-lower")[0].notes)
    (cap,) = parts("sealing-cap")
    openings = [f for f in parts("housing-upper")[0].features if f.label.startswith("opening")]
    assert [f.outer[0].diameter for f in openings] == [
        np.ptp(bounds(cap)[:, 0]) for i in laid_out(MILL).instances if i.part == cap.name
    ]


def test_walls_with_no_room_for_an_opening_ask_for_an_angle_head(monkeypatch):
    results, draft = drafted(MILL)
    monkeypatch.setattr(box_openings, "_BAR", (5.0, 5.0))
    gearbox = with_parts(draft, results)
    assert not all(reached_by_a_bar(gearbox, *seat) for seat in in_pedestals())
    assert any("angle head" in note for note in gearbox.parts["housing-lower"].notes)


def test_a_groove_is_never_narrower_than_its_bearing():
    widths = sorted(support.catalogue.B for _, support in in_pedestals() if all(support.held))
    assert widths
    for group in (parts("housing-lower"), parts("housing-cap")):
        grooves = [size for part in group for size in part.sizes if size.label == "bearing groove"]
        assert sorted(size.end[2] - size.start[2] for size in grooves) == pytest.approx(widths)
        assert all(0 < size.tolerance[1] < size.tolerance[0] <= 0.2 for size in grooves)


def test_the_covers_stock_takes_up_the_width_of_the_box():
    for half in (*parts("housing-lower"), *parts("housing-upper")):
        (size,) = (size for size in half.sizes if size.label == "over the cover faces")
        assert (size.start[2], size.end[2]) == box_of(MILL).faces
        assert size.tolerance[0] - size.tolerance[1] < FITTING_STOCK / 2


def test_a_rod_runs_through_open_bores_and_never_leaves_its_seals():
    gearbox, (upper,) = laid_out(MILL), parts("housing-upper")
    rods = [instance for instance in gearbox.instances if instance.part.endswith("-rod")]
    assert rods
    for rod in rods:
        x, y, _ = rod.placement.origin
        assert not contains(upper, np.array([(x, y, z) for z in np.linspace(*bounds(upper)[:, 2], 500)])).any()
        first, last = sorted(
            i.placement.origin[2] for i in gearbox.instances if "seal" in i.part and rod.part in i.touches
        )
        body = gearbox.parts[rod.part].features[0]
        assert isinstance(body, Turned)
        start = body.start + body.outer[0].length * bool(body.outer[0].thread)
        end = start + max(segment.length for segment in body.outer)
        assert all(start + shift + 2 < first and last < end + shift - 2 for shift in (0, *rod.travel.values()))


@pytest.mark.parametrize("flow", [20.0, 150.0, 400.0])
def test_the_outlets_pass_the_oil_flow(flow):
    """At 1.2 m/s, in bores no larger than those of ISO 65 medium tubes."""
    gearbox, bores = with_oil_flow("twin-output-reducer-published", flow, "injection"), {"1": 27.3, "1-1-2": 41.9}
    outlets = [i.part.removeprefix("oil-outlet-g") for i in gearbox.instances if i.part.startswith("oil-outlet")]
    passed = [1.2 * math.pi / 4 * (bores[size] / 1000) ** 2 * 60_000 for size in outlets]
    assert flow <= sum(passed) < 1.25 * flow + passed[0]


def test_a_full_row_of_outlets_keeps_clear_of_the_ribs():
    features = with_oil_flow(MILL, 5000.0, "injection").parts["housing-lower"].features
    ribs = [f for f in features if f.label == "rib" and f.axis == "z"]
    bosses = [(f.centre[1], f.outer[0].diameter / 2) for f in features if f.label == "oil outlet boss"]
    assert ribs
    assert len(bosses) > 3
    assert all(z + r < rib.start or rib.end < z - r for (z, r), rib in product(bosses, ribs))


def test_a_fork_clears_the_rods_beside_its_own():
    gearbox = drafted(FOUR_RODS)[0].gearbox
    rods = {i.part.removesuffix("-rod"): i for i in gearbox.instances if i.part.endswith("-rod")}
    assert len(rods) == 4
    for own, other in permutations(rods, 2):
        fork, (x, y, _) = gearbox.parts[f"{own}-fork"], rods[other].placement.origin
        radius = bounds(gearbox.parts[f"{other}-rod"])[1, 0] + 0.5
        rim = [
            (x + radius * np.cos(a), y + radius * np.sin(a), bounds(fork)[:, 2].mean()) for a in np.arange(0, 7, 0.05)
        ]
        assert not contains(fork, np.array(rim)).any()


def test_the_bolts_beside_a_small_bearing_clear_the_shift_rods_above_it():
    assert not check_reach(drafted(FOUR_RODS)[0].gearbox)
