"""What is rated is what is built: the model's couplings against its parts, and against its results."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from gearcalc.analysis.gearbox import analyse
from gearcalc.data.bolts import EYE_BOLTS, screw
from gearcalc.data.keys import key_for
from gearcalc.evaluation import service_of
from gearcalc.model.couplings import BoltedJoint, Cage, Clutch, Dowels, EyeBolts, Hinge, RingDisc, ShaftJoint, SunTube
from gearcalc.model.frame import Frame
from gearcalc.model.interfaces import Feet
from gearcalc.parts.features import Holes, Turned
from tests.gearboxes import laid_out, rated

PLANETARY = """
[duty]
power = 5
speed = 1000
[[stage]]
type = "planetary"
teeth = [48, 24, 96]
planets = 3
module = 2.5
face_width = 40
fixed = "sun"
input = "ring"
"""
SHRUNK = """
[duty]
power = 15
speed = 1450
[[stage]]
teeth = [20, 81]
module = 3
face_width = 50
helix_angle = 12
[[shaft]]
name = "output"
joint = "shrink fit"
"""
MILL, TWIN, WIND = "boring-mill-published", "twin-output-reducer-published", "wind-turbine"
DESIGNS = {"fixed sun": PLANETARY, "shrunk": SHRUNK} | {
    n: n for n in (MILL, TWIN, WIND, "marine-reducer-published", "folded-reducer")
}
every_design = pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)


def of_kind(gearbox, kind):
    return [each for each in (*gearbox.couplings, *gearbox.interfaces) if isinstance(each, kind)]


def placed(gearbox, kind):
    return [(one, part) for one in gearbox.instances if (part := gearbox.parts[one.part]).kind == kind]


def segments(part, side):
    return [segment for body in part.features if isinstance(body, Turned) for segment in getattr(body, side)]


def holes(gearbox, names):
    """Each hole of these parts, as its feature and its mouth in the assembly."""
    for one in (one for one in gearbox.instances if one.part in names):
        for feature in (f for f in gearbox.parts[one.part].features if isinstance(f, Holes)):
            for centre in feature.centres:
                yield feature, one.placement.point(np.insert(centre, "xyz".index(feature.axis), feature.start))


@every_design
def test_the_bolts_that_are_built_are_those_of_the_couplings(design):
    gearbox, coupled = laid_out(design), Counter()
    bolts = [
        (one, segments(part, "outer")[0].diameter, part.material.split()[1]) for one, part in placed(gearbox, "bolt")
    ]
    for joint in of_kind(gearbox, BoltedJoint):
        assert set(joint.parts) <= gearbox.parts.keys()
        alike = [one for one, *size in bolts if size == [joint.d, joint.grade] and joint.parts[0] in one.touches]
        assert len(alike) >= joint.count, joint.name
        if joint not in gearbox.split_faces:  # which is a second check of the bearing bolts
            coupled[joint.d, joint.grade] += joint.count
    assert Counter((d, grade) for _, d, grade in bolts) == coupled


@every_design
def test_every_dowel_and_eye_bolt_of_a_coupling_is_built(design):
    gearbox = laid_out(design)
    for dowels in of_kind(gearbox, Dowels):
        pins = [segments(part, "outer")[0] for one, part in placed(gearbox, "dowel") if dowels.parts[0] in one.touches]
        long_enough = [
            pin for pin in pins if pin.diameter == dowels.d and pin.length / 2 >= min(dowels.depth, 1.5 * pin.diameter)
        ]
        assert len(long_enough) >= dowels.count, dowels.name
    eyes = Counter(part.designation for _, part in placed(gearbox, "fitting") if part.designation.startswith("DIN 580"))
    assert eyes == Counter(each.eye.designation for each in of_kind(gearbox, EyeBolts) for _ in range(each.count))


@every_design
def test_every_rated_key_spline_and_fit_is_on_its_shaft_and_in_its_hub(design):
    gearbox, rows, keys = laid_out(design), {row.name: row for row in rated(design).joints}, Counter()
    for joint in of_kind(gearbox, ShaftJoint):
        (shaft, *hubs), seat, row = (gearbox.parts[name] for name in joint.parts), joint.seat, rows[joint.name]
        assert seat in segments(shaft, "outer")
        bores = [bore for hub in hubs for bore in segments(hub, "inner")]
        if seat.keyway:
            keys[joint.shaft, row.designation] += row.quantity
            assert any(b.keyway and b.keyway.width == key_for(seat.diameter).b for b in bores) == bool(hubs)
        elif seat.spline:
            assert (row.designation, row.length) == (seat.spline.designation, seat.length)
            assert any(bore.spline == seat.spline and bore.length >= seat.length for bore in bores) == bool(hubs)
        else:
            assert row.designation in [f"Ø{bore.diameter:g} {bore.fit}/{seat.fit}" for bore in bores]
    assert keys == Counter((one.body, part.designation) for one, part in placed(gearbox, "key"))
    for clutch in gearbox.clutches:
        for name, side in zip(clutch.parts, ("inner", "outer", "outer"), strict=True):
            splined = [s for s in segments(gearbox.parts[name], side) if s.spline == clutch.spline]
            assert max(segment.length for segment in splined) >= rows[clutch.name].length


@every_design
def test_the_foot_holes_and_the_oil_ports_are_drilled_where_the_model_has_them(design):
    gearbox = laid_out(design)
    for feet in gearbox.feet:
        drilled = [at for f, at in holes(gearbox, feet.parts) if (f.axis, f.diameter) == ("y", screw(feet.bolt).hole)]
        for x, z in feet.holes:
            assert pytest.approx((x, feet.base + feet.thickness, z)) in drilled
    assert gearbox.feet and gearbox.ports
    for port in gearbox.ports:
        assert pytest.approx(port.place) in [
            at for f, at in holes(gearbox, [port.host]) if f.thread == port.size.thread
        ]
        assert pytest.approx(port.place) in [one.placement.origin for one in gearbox.instances if one.part == port.part]


def joints_of(design, gearbox):
    return {row.name: row for row in analyse(gearbox, service_of(rated(design).design)).joints}


def halved(coupling, key):
    return replace(coupling, **{key: getattr(coupling, key) / 2})


def one_bolt(joint):
    return replace(joint, d=4, count=1)


def short_key(joint):
    keyway = joint.seat.keyway
    return replace(joint, seat=replace(joint.seat, keyway=replace(keyway, length=keyway.width + 1)))


@pytest.mark.parametrize(
    ("design", "kind", "name", "row", "weakened"),
    [
        (SHRUNK, BoltedJoint, "housing bearing bolts", "", one_bolt),
        (SHRUNK, BoltedJoint, "housing split face", "", one_bolt),
        (TWIN, BoltedJoint, "housing cover screws", "", one_bolt),
        (SHRUNK, Dowels, "housing dowels", "", lambda dowels: replace(dowels, d=1)),
        (SHRUNK, EyeBolts, "housing eye bolts", "", lambda eyes: replace(eyes, eye=EYE_BOLTS[0], mass=201)),
        (SHRUNK, Feet, "housing foot bolts", "", lambda feet: replace(feet, holes=np.divide(feet.holes, 1000))),
        (SHRUNK, ShaftJoint, "input-end", "", short_key),
        (SHRUNK, ShaftJoint, "stage1-wheel", "", lambda joint: replace(joint, seat=replace(joint.seat, fit="k6"))),
        (PLANETARY, BoltedJoint, "stage1-sun-screws", "", one_bolt),
        (PLANETARY, SunTube, "stage1-sun-neck", "", lambda tube: replace(tube, bore=tube.diameter - 0.02)),
        (PLANETARY, RingDisc, "stage1-drum-disc", "", lambda disc: replace(disc, thickness=0.01)),
        (PLANETARY, Cage, "stage1-carrier", "-posts", lambda cage: replace(cage, posts=replace(cage.posts, area=1))),
        (PLANETARY, Cage, "stage1-carrier", "-cheek", lambda cage: replace(cage, posts=replace(cage.posts, cheek=1))),
        (PLANETARY, Cage, "stage1-carrier", "-pins", lambda cage: replace(cage, posts=replace(cage.posts, length=5e3))),
        (WIND, ShaftJoint, "input-end", "", lambda joint: replace(joint, seat=halved(joint.seat, "length"))),
        (WIND, Hinge, "stage1-sun-hinge", "", lambda hinge: halved(hinge, "engaged")),
        (MILL, Clutch, None, "", lambda clutch: halved(clutch, "engaged")),
    ],
    ids=lambda value: value if isinstance(value, str) and "=" not in value else "",
)
def test_a_coupling_that_is_weakened_in_the_model_fails_and_no_other_changes(design, kind, name, row, weakened):
    gearbox, before = laid_out(design), {row.name: row for row in rated(design).joints}
    name = name or of_kind(gearbox, kind)[0].name

    def changed(items):
        return tuple(weakened(each) if isinstance(each, kind) and each.name == name else each for each in items)

    after = joints_of(
        design, replace(gearbox, couplings=changed(gearbox.couplings), interfaces=changed(gearbox.interfaces))
    )
    assert before[name + row].passed
    assert [finding.severity for finding in after[name + row].findings] == ["error"]
    others = [other for other in before if not other.startswith(name)]
    assert [after[other].safety for other in others] == pytest.approx([before[other].safety for other in others])


@pytest.mark.parametrize("design", [SHRUNK, TWIN, WIND], ids=["shrunk", TWIN, WIND])
def test_turning_the_gearbox_with_gravity_changes_no_joint(design):
    turned = joints_of(design, laid_out(design).moved(Frame((10.0, -20.0, 30.0), (1.0, 2.0, 2.0), 40.0)))
    safeties = {row.name: row.safety for row in rated(design).joints}
    assert {name: row.safety for name, row in turned.items()} == pytest.approx(safeties)
