"""Round housings as a shop and a fitter meet them: room for tools, an order of assembly, end play, the oil's way."""

import math
import re

import numpy as np
import pytest

from gearcad.drawings.sheets.assembly.notes import assembly_notes
from gearcalc.analysis.assembly.reach import check_reach
from gearcalc.data.bolts import screw
from gearcalc.parts.features import Holes, Turned
from gearcalc.parts.metal import bounds, contains
from gearcalc.parts.segments import spans
from tests.blind_holes import thread_faults
from tests.gearcalc.synthesis.drafts import casings, drafted
from tests.gearcalc.synthesis.test_round_housings import DOUBLE, DUTY, PAIR, RIGID, TRAINS, stage

PLAIN = 'planet_bearing = "plain"\n'
SMALL, LARGE = (30, 27, 84), (45, 24, 93)
DOUBLES = {
    "double": stage(SMALL, 3, DOUBLE + PLAIN),
    "double behind a box": PAIR + stage(SMALL, 3, DOUBLE + PLAIN, module=3),
    "double before a box": stage(SMALL, 3, DOUBLE) + PAIR,
    "double, fixed sun": stage(LARGE, 3, f'{DOUBLE}{PLAIN}fixed = "sun"\ninput = "ring"', module=3),
    "fixed carrier": TRAINS["fixed carrier"],
}
DOUBLES["two doubles, one with a fixed sun"] = DOUBLES["double, fixed sun"] + stage(SMALL, 3, DOUBLE, module=3.5)
DOUBLES["two rigid doubles"] = stage(SMALL, 3, DOUBLE + RIGID) + stage(SMALL, 3, DOUBLE + RIGID, module=3.5)
BETWEEN_BOXES = PAIR + stage(SMALL, 3, DOUBLE + RIGID, module=3) + PAIR
MARINE = "marine-reducer-published"
MODELS = ["wind-turbine", MARINE]
ALL = [*dict.fromkeys([*TRAINS, *DOUBLES]), *MODELS]


def design_of(name):
    return name if name in MODELS else DUTY + (TRAINS | DOUBLES).get(name, name)


def built(name):
    results, _ = drafted(design_of(name))
    return results, results.gearbox


def places(name):
    return casings(design_of(name))


def notes(name):
    results, _ = built(name)
    return list(assembly_notes(results))


def rod(x, y, radii, start, end):
    """Points that fill a cylinder or a tube along Z."""
    rings = np.outer(radii, np.exp(2j * np.pi * np.arange(24) / 24)).ravel() + complex(x, y)
    across, along = np.meshgrid(rings, np.linspace(start, end, 62)[1:-1])
    return np.column_stack([across.real.ravel(), across.imag.ravel(), along.ravel()])


def met(gearbox, points, among):
    found = set()
    for instance in (instance for instance in gearbox.instances if among(instance)):
        inverse = np.linalg.inv(instance.placement.matrix)
        if contains(gearbox.parts[instance.part], points @ inverse[:3, :3].T + inverse[:3, 3]).any():
            found.add(instance.part)
    return found


def standing(gearbox, *but):
    kinds = ("housing", "fitting", "cover", "bolt")
    return lambda i: i.rotor is None and gearbox.parts[i.part].kind in kinds and i.part not in but


def flange_holes(gearbox, label):
    """Each housing's holes of this label: the holes, their centres, and Z of their mouth and their end."""
    for instance in gearbox.instances:
        part, (x, _, z) = gearbox.parts[instance.part], instance.placement.origin
        if any(feature.label == "shell" for feature in part.features):
            for holes in (f for f in part.features if isinstance(f, Holes) and f.label == label):
                yield holes, [(x + u, v) for u, v in holes.centres], z + holes.start, z + holes.end


@pytest.mark.parametrize("name", ALL)
def test_a_reamer_goes_right_through_each_round_joint(name):
    """From one side it has room for twice the joint's thickness, and on the other it can run out."""
    _, gearbox = built(name)
    for place in places(name):
        shell = place.casing.shell
        thickness = 2 * shell.flange + sum(end.joint for end in shell.ends)
        ends = [
            (holes.diameter, centres, mouth, math.copysign(1, mouth - end))
            for holes, centres, mouth, end in flange_holes(gearbox, "dowel")
            if abs(mouth - place.plane) < thickness + 60
            and math.dist(centres[0], (place.x, 0)) == pytest.approx(shell.bolts.circle / 2)
        ]

        def free(d, centres, mouth, way, length):
            points = np.vstack([rod(x, y, (0.1, 0.6 * d), mouth, mouth + way * length) for x, y in centres])
            return not met(gearbox, points, standing(gearbox))

        assert len(ends) == 2 and np.allclose(ends[0][1], ends[1][1])
        assert all(free(*end, 2 * end[0]) for end in ends)
        assert any(free(*end, 2 * thickness) for end in ends)


def beside_spot_faces(gearbox):
    """The castings that come within 1.5 of a spot face, which is 2 larger than its screw's head."""
    found = set()
    for holes, centres, mouth, end in flange_holes(gearbox, "flange screws"):
        if not holes.thread:
            head = next(screw(d).socket_head for d in range(4, 65) if screw(d).hole == holes.diameter)
            beyond = mouth + math.copysign(10, mouth - end)
            points = np.vstack([rod(x, y, [head / 2 + 2.5], mouth, beyond)[::5] for x, y in centres])
            found |= met(gearbox, points, lambda i: gearbox.parts[i.part].kind == "housing")
    return found


@pytest.mark.parametrize("name", ALL)
def test_spot_faces_keep_clear_of_the_cast_walls(name):
    assert not beside_spot_faces(built(name)[1])


def late_housings(name):
    """For each stage, the housings that the sheet has pressed on after its planets are in, and its other steps."""
    results, gearbox = built(name)
    items = list(gearbox.parts)
    for place in places(name):
        own = results.stages[place.stage]
        (text,) = (note for note in notes(name) if re.match(rf"(Assemble|Then) {own.name}:", note))
        late = [items[int(n) - 1] for n in re.findall(r"housing \((\d+)\)(?:, press| on, so that)", text)]
        # A half that is screwed onto a box comes with that box.
        late += [
            name for one in gearbox.instances if one.part in late for name in one.touches if name.startswith("housing")
        ]
        yield place, own, late, text


@pytest.mark.parametrize("name", [*DOUBLES, MARINE, pytest.param(BETWEEN_BOXES.replace(RIGID, ""), id="between boxes")])
def test_double_helical_planets_and_their_pins_have_a_way_in(name):
    results, gearbox = built(name)
    for place, own, late, text in late_housings(name):
        # A half that is screwed to a box is slid on together with that box.
        halves = [one for one in gearbox.instances if one.part in late and one.part.startswith(own.name)]
        boxes = [part for one in halves for part in one.touches if part.startswith("housing")]
        carrier, there = place.casing.internals.carrier, standing(gearbox, *late, *boxes)

        def housed(instance, there=there):
            return there(instance) and gearbox.parts[instance.part].kind == "housing"

        # Sideways, past the housing.
        half, radii = (
            place.casing.internals.seat.width / 2,
            np.linspace(carrier.radius, place.casing.outer_radius + 20, 30),
        )
        assert not met(gearbox, rod(place.x, 0, radii, place.plane - half, place.plane + half), housed)
        # The pins come from the side of their keepers, and a whole pin's length is free there, of the hub too.
        keeper = next(i for i in gearbox.instances if i.part == f"{own.name}-keeper")
        x, y, z = keeper.placement.origin
        way, length = math.copysign(1, z - place.plane), np.ptp(bounds(gearbox.parts[f"{own.name}-pin"])[:, 2])
        face = place.plane + way * carrier.back
        points = rod(x, y, (0.1, carrier.pin / 2 - 0.1), face, face + way * length)
        later = tuple(n[5:].split(":")[0] for n in notes(name)[notes(name).index(text) + 1 :] if n.startswith("Then"))
        found = met(gearbox, points, lambda i: housed(i) or i.part.endswith(("carrier", "catcher")))
        assert all(part.startswith(later) and not part.endswith("housing") for part in found)
        # Meanwhile a half of the ring waits beside the planets, on a side whose housing is there.
        ring = own.gears[-1]
        for side in (-1, 1):
            start = place.plane + side * half
            radii = np.linspace(ring.d_a / 2, place.casing.ring_diameter / 2 - 0.1, 8)
            points = rod(place.x, 0, radii, start, start + side * ring.total_width / 2)
            assert not met(gearbox, points, lambda i: housed(i) or i.part.endswith("carrier"))
        assert late and text.index("pins") < text.index("Twist") < re.search("press|on, so that", text).start()
    assert not any(finding.code == "assembly-order" for finding in results.findings)
    assert check_reach(gearbox) == ()


@pytest.mark.parametrize("name", [*DOUBLES, MARINE])
def test_a_housing_that_is_slid_on_passes_over_its_shaft(name):
    """From the bearing next to the stage to its far end, the shaft is nowhere thicker than that bearing's bore."""
    results, _ = built(name)
    items = list(results.gearbox.parts)
    for place, _, _, text in late_housings(name):
        pressed = [items[int(n) - 1] for n in re.findall(r"housing \((\d+)\), press", text)]
        for shaft in (results.gearbox.shafts[housing.removesuffix("-housing")] for housing in pressed):
            near = min(shaft.bearings, key=lambda support: abs(support.start - place.plane))
            way = math.copysign(1, near.start - place.plane)
            beyond = [
                s for a, b, s in spans(shaft.segments, shaft.start) if way * ((a + b - near.start - near.end) / 2) > 0
            ]
            assert max(segment.diameter for segment in beyond) <= near.catalogue.d


def test_the_stage_whose_housing_slides_over_the_shared_shaft_comes_first():
    def steps(name):
        return [note.split(":")[0] for note in notes(name) if note.startswith(("Assemble", "Then"))]

    # The bearings go on towards a rigid sun, or else towards the carrier that is one piece with the shaft.
    assert steps("two rigid doubles") == ["Assemble stage2", "Then stage1"]
    assert steps(MARINE) == ["Assemble stage1", "Then stage2"]


def test_a_double_helical_stage_between_two_boxes_is_reported():
    found = [(f.subject, f.severity) for f in built(BETWEEN_BOXES)[0].findings if f.code == "assembly-order"]
    assert found == [("stage2", "error")]
    assert any("stage2 CANNOT BE PUT TOGETHER" in note for note in notes(BETWEEN_BOXES))


@pytest.mark.parametrize("name", ["double behind a box", "two doubles, one with a fixed sun"])
def test_the_solids_of_double_helical_stages_keep_clear(name):
    from gearcad.clearance import check_gearbox
    from gearcad.solids.tessellation import part_mesh

    results, gearbox = built(name)
    assert check_gearbox(results, {key: part_mesh(p) for key, p in gearbox.placed.items()}).findings == ()


@pytest.mark.parametrize("name", ["double", MARINE])
def test_a_boring_bar_runs_out_beyond_both_cheeks(name):
    _, gearbox = built(name)
    carrier = gearbox.parts["stage1-carrier"]
    bores = next(feature for feature in carrier.features if feature.label == "pin bore")
    low, high = sorted((bores.start, bores.end))
    assert "stage1-oil-catcher" in gearbox.parts
    assert not contains(carrier, rod(*bores.centres[0], (0.1, bores.diameter / 2 - 0.1), low - 30, high + 30)).any()


def general(length):
    """ISO 2768-1, class m."""
    return next(tolerance for limit, tolerance in ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5)) if length <= limit)


@pytest.mark.parametrize("name", ["odd planet", *MODELS])
def test_a_keeper_enters_its_slot_at_the_limits_of_both(name):
    _, gearbox = built(name)
    slot = next(f for f in gearbox.parts["stage1-pin"].features if f.label == "keeper slot")
    width, plate = slot.end - slot.start, gearbox.parts["stage1-keeper"].features[0].end
    assert width - general(width) > plate + general(plate)


def test_a_planet_on_bushes_has_end_play_at_the_limits_of_its_sizes():
    _, gearbox = built(MARINE)
    cheeks = next(size for size in gearbox.parts["stage2-carrier"].sizes if size.label == "between the cheeks")
    width, upper = re.search(r"width (\S+) to (\S+)/", " ".join(gearbox.parts["stage2-planet"].notes)).groups()
    washer = np.ptp(bounds(gearbox.parts["stage2-thrust-washer"])[:, 2]) + 0.05
    assert cheeks.end[2] - cheeks.start[2] + cheeks.tolerance[1] - float(width) - float(upper) - 2 * washer > 0.25


def test_the_spacer_between_a_planets_bearings_never_preloads_them():
    _, gearbox = built("wind-turbine")
    (land,) = gearbox.parts["stage1-planet"].sizes
    spacer = np.ptp(bounds(gearbox.parts["stage1-bearing-spacer"])[:, 2])
    assert 0 <= round(land.end[2] - land.start[2] + land.tolerance[1] - (spacer + 0.05), 6) < 0.1


def test_no_oil_inlet_opens_on_a_step_of_a_bearing_housings_bore():
    _, gearbox = built(MARINE)
    for part in (part for part in gearbox.parts.values() if part.kind == "housing"):
        (inlet,) = (f for f in part.features if isinstance(f, Holes) and f.label == "oil inlet" and f.axis == "y")
        bores = [f for f in part.features if isinstance(f, Turned) and f.label.startswith("bearing bore")]
        steps = [z for bore in bores for *ends, _ in spans(bore.outer, bore.start) for z in ends]
        assert min(abs(z - inlet.centres[0][1]) for z in steps) >= inlet.diameter / 2 + 2


def test_an_eye_bolts_boss_leaves_no_slot_beside_a_covers():
    part = built(stage((27, 36, 99), 3, module=8, width=90) + '[[shaft]]\nname = "output"\nradial_load = 90000\n')[1]
    part = part.parts["output-housing"]
    (eye,) = (f for f in part.features if f.label == "eye bolt")
    tube = next(f for f in part.features if f.label == "bearing housing")
    assert tube.outer[-1].diameter > tube.outer[-2].diameter
    y, face = tube.outer[-2].diameter / 2 + 3, bounds(part)[1, 2]
    along = np.arange(eye.centres[0][1], face - 1, 0.5)
    assert contains(
        part, np.column_stack([np.full_like(along, eye.diameter / 2 + 2), np.full_like(along, y), along])
    ).all()


def test_a_casting_of_two_stages_states_both_walls():
    _, gearbox = built(MARINE)
    text = " ".join(gearbox.parts["shaft2-housing"].notes)
    assert all(f"{p.casing.shell.wall:g} thick round stage{p.stage + 1}" in text for p in places(MARINE))


def test_a_fast_carrier_is_balanced_and_a_slow_one_is_not():
    results, _ = built(MARINE)
    casing, speed = places(MARINE)[0].casing, abs(results.states[0].speeds["shaft2"])
    (grams,) = (re.search(r"within (\S+) g", n)[1] for n in notes(MARINE) if f"for {speed:.0f} rpm" in n)
    # ISO 21940-11: U = 9549 G m / n, in g·mm. At worst each planet is off by half the range, and all pull one way.
    allowed = 9549 * 6.3 * casing.ports[1].mass / speed
    assert (
        0.45 * allowed
        < casing.internals.carrier.planets * float(grams) / 2 * casing.internals.carrier.centre_distance
        <= allowed / 2
    )
    assert not any("Balance" in note for note in notes("wind-turbine"))


def test_pumped_oil_is_led_to_every_mesh_and_bearing_and_has_a_way_back():
    results, gearbox = built(MARINE)
    piped = sum(float(q) for note in notes(MARINE) if "pipe" in note for q in re.findall(r"(\S+) l/min", note))
    shafts = sum(result.oil_flow or 0 for result in results.bearings if "planet" not in result.name)
    assert piped + shafts == pytest.approx(results.losses.oil_flow, abs=2)
    bores = {"G1 1/2": 40, "G2": 50, "G2 1/2": 65, "G3": 80, "G4": 100}  # DN of the pipes
    housings = (part for part in gearbox.placed.values() if part.kind == "housing")
    outlets = [f for part in housings for f in part.features if f.label == "oil outlet"]
    area = sum(math.pi / 4 * bores[str(outlet.thread)] ** 2 for outlet in outlets)
    assert results.losses.oil_flow / 60_000 / (area * 1e-6) < 1.2
    feet = min(size.start[1] for size in gearbox.sizes if size.label == "foot holes")
    for outlet in (i for i in gearbox.instances if i.part.startswith("oil-outlet")):
        assert outlet.placement.origin[1] - bounds(gearbox.parts[outlet.part])[1, 2] > feet


def test_the_sheet_says_what_to_order_for_a_plain_bearing():
    results, _ = built(MARINE)
    bearing = next(result for result in results.bearings if result.name == "input-bearing-b")
    (note,) = (note for note in notes(MARINE) if "made to order" in note and bearing.name in note)
    assert f"{bearing.clearance:.3f}" in note and "3840 rpm" in note


def test_spot_faces_in_a_tight_stated_ring_may_cut_into_the_shell():
    def said(name):
        return any("spot faces may cut" in note for part in built(name)[1].parts.values() for note in part.notes)

    usual = places("odd planet")[0].casing.ring_diameter
    tighter = [TRAINS["odd planet"] + f"outer_diameter = {usual - less}\n" for less in (2, 4, 8)]
    touching = [name for name in tighter if beside_spot_faces(built(name)[1])]
    assert touching and all(map(said, touching)) and not said("odd planet")


@pytest.mark.parametrize("name", ALL)
def test_blind_threads_stay_blind_and_are_deep_enough(name):
    assert thread_faults(built(name)[1]) == []


@pytest.mark.parametrize("name", ["fixed sun", "internal", "fixed carrier"])
def test_a_blind_dowel_hole_goes_half_a_diameter_beyond_its_dowel(name):
    _, gearbox = built(name)
    for dowel in (i for i in gearbox.instances if gearbox.parts[i.part].kind == "dowel"):
        (_, _, low), (radius, _, high) = bounds(gearbox.parts[dowel.part])
        x, y, z = dowel.placement.origin
        points = rod(x, y, [radius / 2], z + low - radius, z + high + radius)
        assert not met(gearbox, points, lambda i: gearbox.parts[i.part].kind in ("housing", "gear", "carrier"))


def test_a_small_ring_carriers_oil_passages_keep_off_its_fillet():
    body, *cuts = built(stage((21, 71), module=1.5, width=20))[1].parts["stage1-drum"].features
    cup = max(body.inner, key=lambda segment: segment.diameter)
    (holes,) = (cut for cut in cuts if cut.label == "oil passage")
    assert cup.fillet > 0
    assert math.hypot(*holes.centres[0]) + holes.diameter / 2 < cup.diameter / 2 - cup.fillet - 0.4
