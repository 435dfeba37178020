"""A housing that is split in the sloping plane of its shafts."""

import math

import numpy as np
import pytest

from gearcad.drawings.geometry.cuts import SECTION, section
from gearcad.drawings.paper.regions import Regions
from gearcad.solids.tessellation import part_mesh
from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.model.interfaces import PortKind
from gearcalc.parts.metal import contains
from tests.blind_holes import thread_faults
from tests.gearboxes import laid_out, rated
from tests.read_back import among, dimensions, read, words
from tests.sheets import faults

STAGE = "[[stage]]\nteeth = {}\nmodule = {}\nface_width = {}\nhelix_angle = 15\ndirection = {}\n"


def single(direction):
    return "[duty]\npower = 15\nspeed = 1470\n" + STAGE.format([24, 97], 2, 40, direction)


def coaxial(direction):
    stages = STAGE.format([28, 113], 2, 30, direction) + STAGE.format([28, 113], 2, 60, direction - 180)
    return "[duty]\npower = 6\nspeed = 1470\n[layout]\ncoaxial = [['input', 'output']]\n" + stages


SLOPING = {"30": single(30), "-45": single(-45), "150": single(150), "2": single(2), "pedestals": coaxial(30)}
every_slope = pytest.mark.parametrize("design", SLOPING.values(), ids=SLOPING)


def placement(gearbox, part):
    return next(instance.placement for instance in gearbox.instances if instance.part == part)


def in_metal(gearbox, part, points):
    matrix = placement(gearbox, part).matrix
    return contains(gearbox.parts[part], (np.array(points) - matrix[:3, 3]) @ matrix[:3, :3])


@pytest.mark.parametrize(("direction", "split"), [(45, True), (-135, True), (46, False), (90, False)])
def test_it_is_split_along_the_shafts_up_to_45_degrees(direction, split):
    assert ("housing-upper" in laid_out(single(direction)).parts) == split


@every_slope
def test_it_passes_and_can_be_bolted_together(design):
    assert rated(design).passed
    assert thread_faults(laid_out(design)) == []
    assert not list(check_reach(laid_out(design)))


@every_slope
def test_fittings_keep_to_gravity(design):
    gearbox = laid_out(design)
    ports = {port.kind: port for port in gearbox.ports}
    assert placement(gearbox, ports[PortKind.BREATHER].part).direction == (0, 1, 0)
    assert abs(placement(gearbox, ports[PortKind.DRAIN_PLUG].part).direction[0]) == 1
    assert ports[PortKind.DRAIN_PLUG].place[1] < ports[PortKind.LEVEL_GLASS].place[1]
    if rated(design).stages[0].oil.supply == "bath":
        assert ports[PortKind.LEVEL_GLASS].place[1] == pytest.approx(gearbox.sumps[0].level, abs=0.5)
    assert max(disc.depth for disc in gearbox.sumps[0].discs) >= 10 - 1e-6


@every_slope
def test_the_foot_holes_that_are_rated_are_drilled(design):
    gearbox = laid_out(design)
    (feet,) = gearbox.feet
    holes = np.array([(x, feet.base + 1, z) for x, z in feet.holes])
    assert not in_metal(gearbox, "housing-lower", holes).any()
    assert in_metal(gearbox, "housing-lower", holes + np.array((0.7 * feet.bolt, 0, 0))).all()


def test_the_joint_carries_what_a_level_one_does():
    """The tooth forces turn with the shafts. Only their weight, of a few per cent, does not."""
    level, sloping = ({row.name: row.value for row in rated(single(way)).joints} for way in (0, 30))
    for name in ("housing bearing bolts", "housing split face"):
        assert sloping[name] == pytest.approx(level[name], rel=0.03)


def test_the_solid_stands_on_the_foot_plane_and_ends_at_the_shafts_plane():
    gearbox = laid_out(single(30))
    matrix = placement(gearbox, "housing-lower").matrix
    x, y, _ = (part_mesh(gearbox.parts["housing-lower"]).vertices @ matrix[:3, :3].T + matrix[:3, 3]).T
    assert y.min() == pytest.approx(gearbox.feet[0].base, abs=1e-3)
    assert np.ptp(x[y < y.min() + 1e-3]) > np.ptp([hole[0] for hole in gearbox.feet[0].holes])
    assert (y - x * math.tan(math.radians(30))).max() == pytest.approx(0, abs=1e-3)


def test_a_section_cuts_the_tilted_foot():
    """Square to the joint through the input, the foot plane lies 1 / cos 30° times as far off as it does plumb."""
    gearbox = laid_out(single(30))
    area = section(Regions(), gearbox.parts["housing-lower"], SECTION, 0.0)
    assert area.bounds[1] == pytest.approx(gearbox.feet[0].base / math.cos(math.radians(30)), abs=1e-3)


def test_the_sheet_gives_the_feet_as_they_stand():
    gearbox, (sheet, document) = laid_out(single(30)), read(single(30), "housing-lower")
    (feet,), sizes = gearbox.feet, [size for size, _ in dimensions(document)]
    rise = rated(single(30)).stages[0].meshes[0].a / 2
    assert all(among(size, sizes) for size in (-feet.base, rise - feet.base, feet.holes[-1][0] - feet.holes[0][0]))
    text = " ".join(words(document)).replace("\u00a0", " ")
    assert "X and Y turned 30° clockwise" in text
    assert f"Y' {feet.base + feet.thickness:g} to {feet.base:g}" in text
    assert faults(sheet) == []


def test_the_assembly_sheet_gives_the_centre_distance_only_where_it_shows_at_its_length():
    a, (_, document) = rated(single(30)).stages[0].meshes[0].a, read(single(30), None)
    sizes = [size for size, _ in dimensions(document)]
    assert sum(abs(size - a) < 2e-3 for size in sizes) == 1
    assert among(round(a * math.cos(math.radians(30)), 1), sizes)
