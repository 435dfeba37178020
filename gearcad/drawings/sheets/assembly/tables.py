"""The parts list, the technical data, the fits and the notes of the assembly sheet."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from gearcad.bom import PartRecord
from gearcad.drawings.annotations.limits import deviations
from gearcad.drawings.annotations.spline_data import spline_name
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import WIDTH, table
from gearcad.drawings.register import DrawingRegister, kilograms
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.axes import drilled
from gearcalc.parts.features import PartKind, Purpose, Turned
from gearcalc.parts.segments import Surface
from gearcalc.results import Results
from gearcalc.train.loads import StateKind, life, power_at

_SCREWED = (PartKind.BOLT, PartKind.NUT, PartKind.FITTING)


class _Surface(NamedTuple):
    """A fitted cylinder of one instance."""

    low: float
    high: float
    fit: str
    item: int


def parts_list(register: DrawingRegister, records: Sequence[PartRecord]) -> list[Figure]:
    rows = []
    for part in records:
        source, mass = part.designation or register.drawing_number(part.name), kilograms(part.mass).removesuffix(" kg")
        rows.append((str(part.item), str(part.quantity), part.name, source, part.material, mass))
    return table("Parts list", ("Item", "Qty", "Name", "Drawing or designation", "Material", "kg each"), rows, WIDTH)


def _figure(value: float) -> str:
    return number(abs(value), 0 if abs(value) >= 1000 else 1 if abs(value) >= 100 else 2)


def _connections(gearbox: Gearbox) -> Iterator[tuple[str, str]]:
    """Yield what the views' dimensions do not say of the shaft ends and the feet."""
    feet: Counter[float] = Counter()
    for part in gearbox.parts.values():
        for segment, _ in part.segments:
            if segment.role == Surface.SHAFT_END and (spline := segment.spline):
                yield f"End of {part.name}", spline_name(spline, hub=False)
            elif segment.role == Surface.SHAFT_END and (keyway := segment.keyway):
                key = f"{len(keyway.angles)}× key DIN 6885, {number(keyway.width)} wide, {number(keyway.length)} long"
                yield f"End of {part.name}", key
        for holes in (holes for holes in part.holes if holes.purpose == Purpose.FOOT):
            feet[holes.diameter] += len(holes.centres) * gearbox.quantities[part.name]
    if feet:
        yield "Foot holes", ", ".join(f"{count}× Ø{number(diameter)}" for diameter, count in feet.items())


def data_table(results: Results, mass: float) -> list[Figure]:
    rows, train = [], results.train
    for state in (state for state in results.states if state.kind == StateKind.RATED and state.speeds[train.input] > 0):
        suffix, driving = f", range {state.range}" if state.range else "", state.speeds[train.input]
        for shaft in (train.input, *train.outputs):
            speed, torque = state.speeds[shaft], state.torques.get(shaft, 0.0)
            role = "Input" if shaft == train.input else "Output"
            name = role if shaft == role.lower() else f"{role} {shaft}"
            load = f"{_figure(power_at(state, shaft))} kW, {_figure(speed)} rpm, {_figure(torque)} N·m"
            rows.append((name + suffix, load))
            if shaft != train.input and speed:
                sense = "the same way as" if speed > 0 else "against"
                ratio = abs(driving / speed)
                written = f"{ratio:.5g} : 1" if ratio >= 1 else f"1 : {1 / ratio:.5g}"
                rows.append(("    Ratio", f"{written}; turns {sense} the input"))
    rows += _connections(results.gearbox)
    rows += [
        ("Highest input speed", f"{_figure(max(abs(state.speeds[train.input]) for state in results.states))} rpm"),
        ("Life; application factor", f"{life(results.design):.0f} h; {number(results.stages[0].meshes[0].K_A)}"),
    ]
    rows.append(("Mass without oil", kilograms(mass)))
    return table("Technical data", (), rows)


def _cylinders(gearbox: Gearbox) -> Iterator[tuple[tuple[float, ...], bool, _Surface]]:
    """Yield each cylinder along Z, after its axis and diameter, and whether it is outer."""
    for instance in gearbox.instances:
        part, way = gearbox.parts[instance.part], instance.placement.direction[2]
        if abs(way) != 1 or part.kind in _SCREWED:
            continue
        bodies = [feature for feature in part.features if isinstance(feature, Turned)]
        bodies += (b for holes in part.holes if holes.fit and part.kind == PartKind.CARRIER for b in drilled(holes))
        for body in (body for body in bodies if body.axis == "z"):
            x, y, z = instance.placement.point((*body.centre, 0.0))
            for start, end, segment, outer in body.steps():
                if segment.role != Surface.GROOVE and (segment.fit or not part.made):
                    low, high = sorted((z + way * start, z + way * end))
                    place = round(x, 3), round(y, 3), round(segment.diameter, 3)
                    yield place, outer, _Surface(low, high, segment.fit, gearbox.items[part.name])


def fits_table(gearbox: Gearbox) -> list[Figure]:
    """Return the fits between parts. A bought part has its maker's tolerance."""
    meeting: dict[tuple[float, ...], tuple[list[_Surface], list[_Surface]]] = {}
    for place, outer, surface in _cylinders(gearbox):
        meeting.setdefault(place, ([], []))[outer].append(surface)
    found: dict[tuple[float, str, str], list[str]] = {}
    for (_, _, diameter), (bores, shafts) in meeting.items():
        for (a, b, hole, around), (c, d, shaft, within) in product(bores, shafts):
            if min(b, d) - max(a, c) > 0.3 * min(b - a, d - c) and (hole or shaft) and around != within:
                found.setdefault((diameter, hole, shaft), []).append(f"{around}/{within}")
    rows = []
    for (diameter, *fits), pairs in sorted(found.items()):
        limits = (", ".join(deviations(diameter, fit)) if fit else "" for fit in fits)
        rows.append((f"Ø{number(diameter)} {'/'.join(filter(None, fits))}", ", ".join(dict.fromkeys(pairs)), *limits))
    return table("Fits, ISO 286", ("Size", "Items, outer/inner", "Bore", "Shaft"), rows)
