"""Writes and reads the modifications of a gear's flanks, as components of the standard."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean

from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import Kind, Relation
from gearcalc.exchange.materials import Table
from gearcalc.exchange.placing import Places
from gearcalc.rating.contact.modifications import LeadRelief
from gearcalc.rating.results import GearResult
from gearcalc.standards.conditions import LeadModification

DATUM_FACE = "datum_face_orientation"  # "negative" is the face at low u
_END_RELIEFS = {"datum_face": Kind.END_RELIEF, "non_datum_face": Kind.FAR_END_RELIEF}
_DIFFER = "its flanks' modifications differ, and both get the mean of those that have any"


def write_modifications(graph: Graph, gear: GearResult) -> Iterator[Component]:
    """Those of one flank of a gear whose datum face is at low u."""
    if gear.tip_relief:
        relief = graph.add(Kind.TIP_RELIEF).set(tip_relief_depth=gear.tip_relief / 1000, shape_of_relief="linear")
        yield relief.set(tip_relief_datum_diameter=gear.tip_relief_start)
    if gear.crowning:
        amounts = {f"helix_crowning_amount_{face}": gear.crowning / 1000 for face in _END_RELIEFS}
        yield graph.add(Kind.CROWNING).set(shape_of_helix_crowning="parabolic", **amounts)
    if gear.helix_correction:
        yield graph.add(Kind.HELIX_SLOPE).set(helix_slope=gear.helix_correction / 1000)
    if depth := gear.lead_amount - gear.crowning:
        length = LeadRelief(gear.b, gear.m_n).end_length
        for face, kind in _END_RELIEFS.items():
            sizes = {f"end_relief_depth_{face}": depth / 1000, f"end_relief_length_{face}": length}
            yield graph.add(kind).set(**sizes, shape_of_relief="linear")


def _microns(part: Component | None, name: str) -> float:
    return 1000 * (part.number(name) or 0.0) if part else 0.0


def _relief_start(graph: Graph, gear: Component, flank: Component, relief: Component) -> float:
    """0 if the file does not say."""
    if (shape := relief.text("shape_of_relief") or "linear") != "linear":
        graph.assumed.add(f"a linear tip relief, in place of the {shape:.20} one", gear.label)
    start, length = relief.number("tip_relief_datum_diameter"), relief.number("tip_relief_datum_length")
    if start or not (length and (tip := gear.number("tip_diameter"))):
        return abs(start or 0.0)
    beta = math.radians(gear.number("helix_angle_reference_diameter") or 0.0)
    tan_alpha = math.tan(math.radians(flank.needed("normal_pressure_angle")))
    base = gear.needed("number_of_teeth") * gear.size("normal_module") / math.hypot(math.cos(beta), tan_alpha)
    at_tip = math.sqrt(max(tip**2 - base**2, 0))
    return math.hypot(base, at_tip + 2 * length * (1 if gear.kind == Kind.RING else -1))


def _of_flank(graph: Graph, places: Places, gear: Component, flank: Component) -> dict[str, float]:
    """A crowning that differs between the ends is an even one with a slope. A circle is as good as a parabola."""
    relief, crowning, slope = (graph.part(flank, kind) for kind in (Kind.TIP_RELIEF, Kind.CROWNING, Kind.HELIX_SLOPE))
    near, far = (_microns(crowning, f"helix_crowning_amount_{face}") for face in _END_RELIEFS)
    if crowning:
        crowning.text("shape_of_helix_crowning")
    shaft = places.shaft_of(gear)
    along_Z = (places.sense(shaft) if shaft else 1) * (-1 if gear.text(DATUM_FACE) == "positive" else 1)
    amount = abs(_microns(relief, "tip_relief_depth"))
    return {
        "tip_relief": amount,
        "tip_relief_start": _relief_start(graph, gear, flank, relief) if relief and amount else 0.0,
        "crowning": abs(near + far) / 2,
        "helix_correction": along_Z * (_microns(slope, "helix_slope") + abs(far) - abs(near)),
    }


def _flanks(graph: Graph, copies: Sequence[Component]) -> list[tuple[Component, Component]]:
    return [(gear, flank) for gear in copies for pair in graph.related(gear, Relation.FLANK) for flank in pair]


def _of_gear(graph: Graph, places: Places, copies: Sequence[Component]) -> dict[str, float]:
    """gearcad has one set for both flanks, both helices and all planets. A flank with none is taken not to work."""
    flanks = [_of_flank(graph, places, *pair) for pair in _flanks(graph, copies)]
    if any(flank != flanks[0] for flank in flanks):
        graph.assumed.add(_DIFFER, copies[0].label)
    flanks = [flank for flank in flanks if any(flank.values())] or flanks
    values = {key: [flank[key] for flank in flanks] for key in flanks[0]}
    values["tip_relief_start"] = list(filter(None, values["tip_relief_start"])) or [0.0]
    return {key: round(fmean(each), 9) + 0.0 for key, each in values.items()}


def _has_end_relief(graph: Graph, copies: Sequence[Component]) -> bool:
    depths = []
    for _, flank in _flanks(graph, copies):
        for face, kind in _END_RELIEFS.items():
            for part in graph.parts(flank, kind):
                part.texts("shape_of_relief"), part.texts(f"end_relief_length_{face}")
                depths.append(part.number(f"end_relief_depth_{face}"))
    return any(depths)


def read_modifications(
    graph: Graph, places: Places, name: str, gears: Sequence[Sequence[Component]], own: bool
) -> Table:
    """The keys of a stage, from the copies of each of its gears. `own` says that gearcad wrote the file."""
    found = [_of_gear(graph, places, copies) for copies in gears]
    table: Table = {key: [gear[key] for gear in found] for key in found[0]}
    table["tip_relief_start"] = [gear["tip_relief_start"] or None for gear in found]
    for gear, copies in zip(found, gears, strict=True):
        if gear["tip_relief"] and not gear["tip_relief_start"]:
            graph.assumed.add("its tip relief starts where gearcad would start it, as none is given", copies[0].label)
    if any(gear["crowning"] or gear["helix_correction"] for gear in found):
        return table
    if sum(_has_end_relief(graph, copies) for copies in gears):
        if not own:
            graph.assumed.add("the end relief suits the load, whatever its size and shape", name)
        return table | {"lead_modification": LeadModification.END_RELIEF}
    if not any(gear["tip_relief"] for gear in found):
        graph.assumed.add("no tip relief, crowning or other modification, as none is given", name)
    return table
