"""Bearings, between REXS and the model."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from gearcalc.data import bearings as built_in
from gearcalc.data.bearings import RINGLESS_TYPES, BearingType, CatalogueBearing
from gearcalc.elements.bearing_catalogue import completed
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import BEARINGS, CUSTOM, Kind
from gearcalc.exchange.materials import meaning, thousandfold
from gearcalc.exchange.train import FileTrain, Rigid
from gearcalc.model.bearings import Bearing, Freedom

_TYPES: dict[str, BearingType] = {
    "radial_grooved_ball_bearing": BearingType.DEEP_GROOVE,
    "radial_roller_bearing": BearingType.CYLINDRICAL,
    "radial_needle_roller_bearing": BearingType.CYLINDRICAL,
    "radial_tapered_roller_bearing": BearingType.TAPERED,
    "radial_self_aligning_roller_bearing": BearingType.SPHERICAL,
    "radial_spherical_roller_bearing": BearingType.SPHERICAL,
}
_SIZES = {"d": "inner_diameter", "D": "outer_diameter", "B": "width"}
_RATINGS = {"C": "radial_dynamic_load_rating", "C0": "radial_static_load_rating"}
_FIGURES = {"e": "catalogue_value_e", "Y": "axial_factor_y_2", "speed_limit": "limiting_speed"}
_FIGURES |= {"mass": "mass_of_component", "f0": CUSTOM + "f0", "a": CUSTOM + "load_centre"}
_FIGURES |= {key: CUSTOM + key.lower() for key in ("Z", "D_w", "D_pw", "L_we")}
# The ways along u in which a bearing keeps its inner part from moving.
_HOLDS = {Freedom(0): "no_direction", Freedom.MINUS_Z: "negative", Freedom.PLUS_Z: "positive"}
_HOLDS[Freedom.AXIAL] = "both_directions"


def _support(component: Component, name: str) -> CatalogueBearing:
    """A bearing without ratings."""
    d, D, B = (component.number(attribute) or 0.0 for attribute in _SIZES.values())
    return CatalogueBearing(name, BearingType.CYLINDRICAL, d, D, abs(B), 0.0, d, D)


def _plain(component: Component) -> CatalogueBearing:
    journal = component.size("inner_diameter")
    bush = built_in.plain_bearing(journal, component.size("width"))
    D = component.size("outer_diameter", bush.D)
    flange = component.size(CUSTOM + "flange_diameter", D)
    if min(D, flange) <= journal:
        component.refuse(f"its outer_diameter must be more than its inner_diameter of {journal:g} mm; correct it")
    name, seat = component.text("part_number") or bush.designation, component.size(CUSTOM + "seat_diameter", journal)
    return replace(bush, designation=name, d=seat, D=D, D_a=flange, journal=journal)


def _rolling(graph: Graph, component: Component) -> CatalogueBearing:
    name = component.text("catalogue_designation", "name") or component.label
    listed, word = built_in.find(name), component.text("bearing_type")
    kind = _TYPES.get(word) if word else listed.type if listed and listed.type != BearingType.PLAIN else None
    if kind == BearingType.CYLINDRICAL and component.flag(CUSTOM + "full_complement"):
        kind = BearingType.FULL_COMPLEMENT
    ringless = next((each for each in RINGLESS_TYPES if each == component.text(CUSTOM + "ringless")), None)
    figures = {key: component.number(attribute) for key, attribute in (_SIZES | _FIGURES).items()}
    figures |= {key: thousandfold(component.number(attribute)) for key, attribute in _RATINGS.items()}
    given = {
        key: value for key, value in figures.items() if value and not (kind == BearingType.DEEP_GROOVE and key in "eY")
    }
    if negative := [key for key, value in given.items() if value < 0]:
        component.refuse(f"{(_SIZES | _FIGURES | _RATINGS)[negative[0]]} must be more than 0; correct it")
    estimated = not given.keys() >= _RATINGS.keys()
    if listed and listed.type == kind and all(given.get(k) in (None, getattr(listed, k)) for k in _SIZES):
        given = {key: getattr(listed, key) for key in (*_SIZES, *_RATINGS)} | given
    if not kind or not given.keys() >= {*_SIZES, *_RATINGS}:
        return _support(component, name)
    if estimated:
        graph.assumed.add("gearcad's estimates of the load ratings, as none are given", component.label)
    if "speed_limit" not in given:
        graph.assumed.add("gearcad's estimate of the limiting speed", component.label)
    try:
        bearing = completed(name, kind, given)
    except ValueError as problem:
        component.refuse(f"{problem}; correct its sizes, or its catalogue_value_e")
    return replace(bearing, type=ringless or kind, estimated=estimated or bool(component.flag(CUSTOM + "estimated")))


def _catalogue(graph: Graph, component: Component) -> CatalogueBearing:
    if component.kind == Kind.CONCEPT:
        return _support(component, component.label)
    return _plain(component) if component.kind == Kind.PLAIN else _rolling(graph, component)


def _with_usual_holds(bearings: Sequence[Bearing], unknown: Collection[str]) -> list[Bearing]:
    """Tapered bearings stand in X. Of others, the first that can locates the shaft, if nothing else does."""
    held = list(bearings)
    for index, bearing in enumerate(bearings):
        able = bearing.catalogue.takes_thrust or not bearing.catalogue.C
        if bearing.name in unknown and bearing.catalogue.type == BearingType.TAPERED:
            held[index] = replace(bearing, holds=bearing.holds | (Freedom.PLUS_Z if index else Freedom.MINUS_Z))
        elif bearing.name in unknown and able and not any(each.holds & Freedom.AXIAL for each in held):
            held[index] = replace(bearing, holds=bearing.holds | Freedom.AXIAL)
    return held


def read_bearings(found: FileTrain, planets: Collection[Rigid]) -> dict[Rigid, list[Bearing]]:
    """Each body's bearings, from low Z to high. Of two shafts, the one with fewer bearings in the casing is carried."""
    graph, places = found.graph, found.places
    sides = {component: tuple(map(found.body, graph.sides(component))) for component in graph.of_kind(*BEARINGS)}
    grounded = Counter(body for bodies in sides.values() if any(each.fixed for each in bodies) for body in bodies)
    labels = Counter(component.label for component, bodies in sides.items() if set(bodies).isdisjoint(planets))
    bearings: dict[Rigid, list[Bearing]] = defaultdict(list)
    unknown = set()
    for component, (inner, outer) in sides.items():
        if inner is outer:
            graph.ignored.add("its two sides turn as one", component.label)
            continue
        outside = outer in planets or inner.fixed or (not outer.fixed and grounded[outer] < grounded[inner])
        shaft = graph.sides(component)[outside]
        middle = places.station(
            shaft, component.needed(f"u_coordinate_on_shaft_{'outer' if outside else 'inner'}_side")
        )
        name = f"{component.label} ({component.id})" if labels[component.label] > 1 else component.label
        if (holds := meaning(component, _HOLDS, "axial_force_absorption", CUSTOM + "holds")) is None:
            graph.assumed.add("the usual hold along the axis, as no axial_force_absorption is given", name)
            unknown.add(name)
        elif holds in (Freedom.MINUS_Z, Freedom.PLUS_Z) and outside != (places.facing(component, shaft) < 0):
            holds ^= Freedom.AXIAL
        radial = Freedom(0) if component.flag("radial_force_absorption") is False else Freedom.RADIAL
        catalogue = _catalogue(graph, component)
        start, end = middle - catalogue.B / 2, middle + catalogue.B / 2
        body, base = (outer, inner) if outside else (inner, outer)
        holds = radial | (holds or Freedom(0))
        bearings[body].append(
            Bearing(name=name, catalogue=catalogue, start=start, end=end, holds=holds, base=base.name)
        )
    return {body: _with_usual_holds(sorted(own, key=lambda b: b.start), unknown) for body, own in bearings.items()}


def write_bearing(graph: Graph, bearing: Bearing, on_seat: bool) -> Component:
    """`on_seat` tells a shaft's plain bearing, whose journal is a sleeve, from a planet's bush."""
    own, holds = bearing.catalogue, _HOLDS[bearing.holds & Freedom.AXIAL]
    component = graph.add(Kind.PLAIN if own.type == BearingType.PLAIN else Kind.ROLLING, bearing.name)
    component.set(**{attribute: getattr(own, key) for key, attribute in _SIZES.items()})
    if own.type == BearingType.PLAIN:
        if on_seat:
            component.set(inner_diameter=own.journal or own.d)
            component.set_custom("mm", seat_diameter=own.d, flange_diameter=own.D_a)
        return component.set(part_number=own.designation).set_custom(holds=holds)
    full = own.type == BearingType.FULL_COMPLEMENT
    kind = BearingType.CYLINDRICAL if full or own.ringless else own.type
    component.set(catalogue_designation=own.designation, axial_force_absorption=holds, radial_force_absorption=True)
    words = [word for word, value in _TYPES.items() if value == kind]
    component.set(bearing_type=words[own.type == BearingType.NEEDLE])
    component.set(**{attribute: getattr(own, key) / 1000 for key, attribute in _RATINGS.items()})
    component.set(**{attribute: getattr(own, key) or None for key, attribute in _FIGURES.items()})
    return component.set_custom(
        estimated=own.estimated or None, full_complement=full or None, ringless=own.type.value if own.ringless else None
    )
