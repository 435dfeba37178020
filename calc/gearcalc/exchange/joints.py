"""Keys, splines and interference fits between a shaft and a hub."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from gearcalc.data.fits import deviations
from gearcalc.data.keys import key_for
from gearcalc.exchange.contours import Contour
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import CUSTOM, JOINTS, Kind, Relation
from gearcalc.exchange.placing import Places
from gearcalc.model.bodies import Shaft
from gearcalc.model.couplings import ShaftJoint, ShrinkFit
from gearcalc.parts.segments import Keyway, Segment, SplineKind, Surface
from gearcalc.rating.results import GearResult

INNER_U = "u_coordinate_on_shaft_inner_side"
_LISTED_FITS = ("p6", "r6")  # the interference fits that REXS has a word for
_SHAFT_FIT = ("shaft_tolerance_class", CUSTOM + "shaft_tolerance_class")
_FIT_LENGTH, _FIT_HUB = "length_of_joint_section_din_7190_2017", "outer_diameter_hub_din_7190_2017"
_USUAL_FIT = "s6"
_USUAL_HUB = 1.6  # diameters of its seat


class Held(NamedTuple):
    """What a joint may hold on a shaft: a stage's member, or for no stage the coupling on its end."""

    stage: int | None
    station: float
    gear: GearResult | None = None


def _keyed(graph: Graph, joint: Component, segment: Segment) -> Segment:
    usual, count = key_for(segment.diameter), joint.size("number_of_keys", 1)
    if not usual:
        joint.refuse(f"DIN 6885 has no key for its shaft of {segment.diameter:g} mm; check its place on the shaft")
    sizes = joint.size("width_of_feather_key", usual.b), joint.size("depth_of_shaft_keyway", usual.t1)
    if (*sizes, joint.size("height_of_feather_key", usual.h)) != (usual.b, usual.t1, usual.h):
        graph.assumed.add(f"the section of DIN 6885 for its shaft, {usual.b:g}×{usual.h:g}", joint.label)
    angles = (90.0, 210.0)[: max(int(count), 1)]
    return replace(segment, keyway=Keyway(*sizes, joint.size("length_of_feather_key", segment.length), angles))


def _shrunk(joint: Component, segment: Segment) -> Segment:
    fit = joint.text(*_SHAFT_FIT) or _USUAL_FIT
    return replace(segment, role=Surface.HUB_SEAT, fit=fit)


def _engaged(hub: Component, segment: Segment) -> Segment:
    """A spline, with the tips of the hub that is on it."""
    if not (spline := segment.spline):
        hub.refuse("meets no spline on its shaft; check the u_coordinate_on_shaft of the shaft's spline")
    given = hub.number("number_of_teeth") or spline.teeth, hub.number("normal_module") or spline.module
    tip = abs(hub.number("tip_diameter") or spline.hub_minor)
    if (abs(given[0]), given[1]) != (spline.teeth, spline.module) or tip >= spline.major:
        hub.refuse("does not fit the spline of its shaft; correct its teeth, module or tip_diameter")
    hub.read |= {"u_coordinate_on_shaft", "face_width"}  # the shaft's spline is the shorter
    return replace(segment, spline=replace(spline, hub_minor=tip))


def read_seats(graph: Graph, places: Places, shaft: Component, contour: Contour) -> None:
    """Cut the keyways into a shaft's contour, and mark its shrink seats."""
    for joint in graph.joints_at(shaft):
        if graph.sides(joint)[0] is shaft and joint.kind in (Kind.KEY, Kind.FIT, Kind.TAPER_FIT):
            station = places.station(shaft, joint.needed(INNER_U))
            length = 0.0 if contour.at(station)[0].role else joint.size("length_of_feather_key", 0.0)
            change = partial(_keyed, graph, joint) if joint.kind == Kind.KEY else partial(_shrunk, joint)
            contour.change(station, length, change)
        for teeth, hub in graph.related(joint, Relation.STAGE) if graph.sides(joint)[0] is shaft else ():
            contour.change(places.middle(teeth), 0, partial(_engaged, hub))


def _shrink_fit(graph: Graph, joint: Component, seat: Segment, usual: ShrinkFit) -> tuple[Segment, ShrinkFit | None]:
    """None if the file does not give both tolerances."""
    section = graph.part(joint, Kind.FIT_SECTION) or joint.blank()
    seat = replace(seat, length=section.size(_FIT_LENGTH, seat.length))
    hole, outer = joint.text("casing_bore_tolerance_class") or "", section.size(_FIT_HUB, usual.hub_diameter)
    try:
        for fit in (hole, joint.text(*_SHAFT_FIT) or ""):
            deviations(seat.diameter, fit)
    except ValueError:
        graph.ignored.add("its grip, which needs ISO 286 classes for the shaft and the bore", joint.label)
        return seat, None
    if outer <= seat.diameter:
        joint.refuse(f"its hub of {outer:g} mm is no larger than its seat; correct {_FIT_HUB}")
    return seat, ShrinkFit(hole, outer, joint.size(CUSTOM + "hub_yield", usual.hub_yield))


def read_joints(
    graph: Graph, places: Places, component: Component, shaft: Shaft, holders: Sequence[Held]
) -> Iterator[ShaftJoint]:
    """Each joint on a shaft holds the member or the shaft end that is nearest to it."""
    contour = Contour(shaft.start, list(shaft.segments), [])
    for joint in graph.joints_at(component):
        station = joint_station(graph, places, joint, component) if joint.kind in JOINTS else None
        if station is None or graph.sides(joint)[0] is not component or not holders:
            continue
        held, shrunk = min(holders, key=lambda each: abs(each.station - station)), None
        seat = contour.at(station)[0]
        if joint.kind == Kind.FIT:
            usual = ShrinkFit("", _USUAL_HUB * seat.diameter, shaft.steel.sigma_S)
            if gear := held.gear:
                usual = ShrinkFit("", gear.d_f, gear.material.yield_strength)
            seat, shrunk = _shrink_fit(graph, joint, replace(seat, length=gear.total_width) if gear else seat, usual)
        if shrunk or (seat.keyway if joint.kind == Kind.KEY else seat.spline):
            yield ShaftJoint(
                name=joint.label,
                parts=(shaft.part,),
                shaft=shaft.name,
                stage=held.stage,
                seat=seat,
                station=station,
                shrunk=shrunk,
            )


def write_joint(graph: Graph, own: ShaftJoint, shaft: Component, u: float, hub: Component, hub_u: float) -> Component:
    """A joint whose middle lies at `u` on its shaft and at `hub_u` in the hub."""
    name, seat = own.name, own.seat
    if (keyway := seat.keyway) and (key := key_for(seat.diameter)):
        joint = graph.add(Kind.KEY, name).set(number_of_keys=len(keyway.angles), length_of_feather_key=keyway.length)
        joint.set(width_of_feather_key=key.b, height_of_feather_key=key.h, depth_of_shaft_keyway=key.t1)
    elif (spline := seat.spline) and spline.kind == SplineKind.INVOLUTE:
        joint, inside = graph.add(Kind.SPLINE, name), graph.add(Kind.SPLINE_HUB, spline.designation, hub)
        inside.set(u_coordinate_on_shaft=hub_u, face_width=seat.length, number_of_teeth=spline.teeth)
        inside.set(normal_module=spline.module, tip_diameter=spline.hub_minor)
        splines = graph.parts(shaft, Kind.SPLINE_SHAFT)
        outside = min(splines, key=lambda teeth: abs(teeth.needed("u_coordinate_on_shaft") - u))
        graph.link(Relation.STAGE, joint, outside, inside)
    elif fit := own.shrunk:
        joint = graph.add(Kind.FIT, name).set(casing_bore_tolerance_class=fit.bore_fit)
        joint.set(**{_SHAFT_FIT[seat.fit not in _LISTED_FITS]: seat.fit})
        joint.set_custom("MPa", hub_yield=None if own.name in own.parts else fit.hub_yield)  # a gear has its material
        section = graph.add(Kind.FIT_SECTION).set(**{_FIT_LENGTH: seat.length, _FIT_HUB: fit.hub_diameter})
        graph.link(Relation.ORDERED_ASSEMBLY, joint, section)
    else:
        joint = graph.add(Kind.COUPLING, name)
    graph.link(Relation.SIDE, joint, shaft, hub)
    return joint if joint.kind == Kind.SPLINE else joint.set(**{INNER_U: u}, u_coordinate_on_shaft_outer_side=hub_u)


def joint_station(graph: Graph, places: Places, joint: Component, shaft: Component) -> float | None:
    """Where a joint lies, by what it says of its place on one of its two shafts."""
    for gears in graph.related(joint, Relation.STAGE):
        return places.middle(gears[0])
    u = joint.number(INNER_U if graph.sides(joint)[0] is shaft else "u_coordinate_on_shaft_outer_side")
    return None if u is None else places.station(shaft, u)
