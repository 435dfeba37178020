"""Round housings as laid out: every planet meshes, the housing is closed, and nothing collides."""

import numpy as np
import pytest
import shapely

from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.design import parse
from gearcalc.evaluation import evaluate
from gearcalc.parts.metal import contains
from gearcalc.parts.segments import spans
from tests.gearcalc.geometry.outlines import gear_points, phase_along
from tests.gearcalc.synthesis.drafts import casings, drafted


def stage(teeth, planets=None, more="", module=2.5, width=30):
    kind = f'type = "planetary"\nplanets = {planets}' if planets else 'type = "internal-pair"'
    return f"[[stage]]\n{kind}\nteeth = {list(teeth)}\nmodule = {module}\nface_width = {width}\nshift = 0\n{more}\n"


DUTY = "[duty]\npower = 6\nspeed = 1450\n"
DOUBLE = "helix_angle = 25\ndouble_helical = true\n"
RIGID = 'floating = "none"\n'
PAIR = "[[stage]]\nteeth = [25, 61]\nmodule = 3\nface_width = 30\n"
TRAINS = {
    "18/12/42": stage((18, 12, 42), 4, module=6),
    "odd planet": stage((21, 19, 59), 5),
    "seven helical": stage((50, 20, 90), 7, "helix_angle = 12"),
    "carrier in": stage((23, 26, 75), 2, 'input = "carrier"'),
    "fixed carrier": stage((24, 21, 66), 3, f'fixed = "carrier"\n{DOUBLE}planet_bearing = "plain"', width=15),
    "ring in": stage((24, 21, 66), 3, 'fixed = "carrier"\ninput = "ring"'),
    "fixed sun": stage((44, 22, 88), 6, 'fixed = "sun"\ninput = "ring"'),
    "internal": stage((21, 71), more="helix_angle = 15"),
    "wide": stage((27, 19, 65), 4, module=3, width=110),
    "series": stage((21, 24, 69), 3) + stage((24, 21, 66), 3, module=3.5),
    "on a box": PAIR + stage((21, 24, 69), 3, module=3),
}


def built(name):
    results, _ = drafted(DUTY + TRAINS[name])
    return results, results.gearbox


def rows(gearbox, name):
    """Each toothed row of an instance, with its range of Z in the assembly."""
    instance = next(i for i in gearbox.instances if i.name == name)
    body = gearbox.parts[instance.part].features[0]
    for contour in (body.outer, body.inner):
        for start, end, segment in spans(contour, body.start + instance.placement.origin[2]):
            if segment.teeth:
                yield start, end, segment.teeth, instance.placement


def outline(row, z):
    start, _, teeth, placement = row
    phase = phase_along(teeth.form, teeth.phase, z - start - teeth.plane) + placement.turn
    polygon = shapely.Polygon(gear_points(teeth.form, 0.005, phase) + placement.origin[:2])
    return polygon.envelope.buffer(20).difference(polygon) if teeth.form.internal else polygon


@pytest.mark.parametrize("name", list(TRAINS)[:-1])
def test_every_planet_stands_in_the_middle_of_both_its_meshes(name):
    results, gearbox = built(name)
    halves = {True: 3, False: 2}
    assert len(list(gearbox.in_mesh())) == sum(
        s.planets * halves[s.gears[0].hand == "double"] if s.planets else 1 for s in results.stages
    )
    for pair, instances in gearbox.in_mesh():
        mesh, gaps = results.stages[pair.stage].meshes[pair.index], []
        for a in rows(gearbox, instances[0]):
            for b in rows(gearbox, instances[1]):
                low, high = max(a[0], b[0]), min(a[1], b[1])
                if high - low > 5:
                    first, second = outline(a, low + 2), outline(b, low + 2)
                    gaps.append(
                        shapely.distance(first, shapely.clip_by_rect(second, *first.buffer(5, 1).envelope.bounds))
                    )
        # Half the backlash is left on each flank.
        assert gaps
        assert all(0.45 * mesh.j_bn_min < gap < 0.55 * mesh.j_wt_max for gap in gaps), (pair, gaps)


@pytest.mark.parametrize("name", ["18/12/42", "fixed carrier", "fixed sun"])
def test_planets_roll_on_the_ring(name):
    results, gearbox = built(name)
    _, planet, ring = results.stages[0].gears
    turns = {None: 0.0} | {rotor.name: rotor.turns[""] for rotor in gearbox.rotors.values()}
    ring_turns = turns[next(i.rotor for i in gearbox.instances if i.part.startswith(ring.name))]
    rotors = [gearbox.rotors[i.rotor] for i in gearbox.instances if i.part == planet.name]
    assert len({rotor.name for rotor in rotors}) == planet.quantity
    for rotor in rotors:
        carrier = turns[rotor.carrier]
        assert (rotor.turns[""] - carrier) * planet.z == pytest.approx((ring_turns - carrier) * ring.z)


def test_a_double_helical_ring_is_assembled_from_two_halves_of_opposite_hand():
    _, gearbox = built("fixed carrier")
    placed = [i for i in gearbox.instances if i.part.startswith("stage1-ring")]
    assert [i.part for i in placed] == ["stage1-ring-a", "stage1-ring-b"]
    hands = [teeth.form.beta for i in placed for _, _, teeth, _ in rows(gearbox, i.name)]
    assert sorted(hands) == [-25, 25]
    assert [s.teeth.form.beta for s in gearbox.parts["stage1-ring"].features[0].inner if s.teeth] == hands


@pytest.mark.parametrize("name", TRAINS)
def test_every_screw_can_be_reached(name):
    assert check_reach(built(name)[1]) == ()


def escaping(gearbox, origin, without=""):
    """How many straight ways from a point lead to the outside past all that stands still, or is a shaft."""
    directions = np.random.default_rng(0).normal(size=(150, 1, 3))
    directions /= np.linalg.norm(directions, axis=-1, keepdims=True)
    points = origin + directions * np.arange(1.0, 400, 1.5)[:, None]
    for instance in gearbox.instances:
        part = gearbox.parts[instance.part]
        if (
            (instance.rotor is None or instance.part.endswith(("shaft", "sun")))
            and part.name != without
            and len(points)
        ):
            inverse = np.linalg.inv(instance.placement.matrix)
            inside = contains(part, points.reshape(-1, 3) @ inverse[:3, :3].T + inverse[:3, 3])
            points = points[~inside.reshape(len(points), -1).any(axis=1)]
    return len(points)


@pytest.mark.parametrize("name", ["odd planet", "fixed carrier", "fixed sun", "internal"])
def test_the_housing_is_closed(name):
    _, gearbox = built(name)
    (place,) = casings(DUTY + TRAINS[name])
    origin = np.array([place.x, place.casing.shell.radius - 12, place.plane + place.direction * 22])
    assert escaping(gearbox, origin) == 0
    assert escaping(gearbox, origin, without="output-housing") > 20


def test_the_solids_keep_clear_and_weigh_no_more_than_the_eye_bolts_were_sized_for():
    from gearcad.clearance import check_gearbox
    from gearcad.solids.tessellation import part_mesh

    results, gearbox = built("fixed carrier")
    meshes = {key: part_mesh(part) for key, part in gearbox.placed.items()}
    assert check_gearbox(results, meshes).findings == ()
    parts = [gearbox.parts[instance.part] for instance in gearbox.instances]
    mass = sum(part.mass or meshes[part.name].volume * part.density * 1e-9 for part in parts)
    assert mass <= casings(DUTY + TRAINS["fixed carrier"])[0].casing.mass < 1.6 * mass


def test_a_small_casing_beside_a_huge_one_stands_on_a_step():
    stages = stage((21, 24, 69), 3, RIGID) + stage((24, 21, 66), 3, module=32, width=260)
    gearbox = evaluate(parse(DUTY + stages)).gearbox
    small, huge = sorted(-size.start[1] for size in gearbox.sizes if size.label == "centre height")
    assert small < 200 and huge > 66 * 32 / 2
    assert {-size.start[1] for size in gearbox.sizes if size.label == "foot holes"} == {small, huge}
