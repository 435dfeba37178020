"""The parts list, the technical data, the fits and the notes of the assembly sheet."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import product

from gearcad.bom import PartRecord, part_records
from gearcad.drawings.annotations.limits import deviations
from gearcad.drawings.annotations.spline_data import spline_name
from gearcad.drawings.geometry.surfaces import segments
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import WIDTH, table
from gearcad.drawings.register import DrawingRegister, kilograms
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.axes import drilled
from gearcalc.parts.features import Holes, PartKind, Purpose, Turned
from gearcalc.parts.segments import Surface, spans
from gearcalc.train.loads import StateKind, life, power_at


def listed_parts(register: DrawingRegister, masses: Mapping[str, float]) -> list[PartRecord]:
    known = {
        name: masses.get(name, 0.0) if part.mass is not None else masses[name]
        for name, part in register.gearbox.parts.items()
    }
    return [record for record in part_records(register.gearbox, known, {}, {}) if record.quantity]


def parts_list(register: DrawingRegister, records: list[PartRecord]) -> list[Figure]:
    rows = [
        (
            str(r.item),
            str(r.quantity),
            r.name,
            r.designation or register.drawing_number(r.name),
            r.material,
            kilograms(r.mass)[:-3],
        )
        for r in records
    ]
    return table("Parts list", ("Item", "Qty", "Name", "Drawing or designation", "Material", "kg each"), rows, WIDTH)


def _figure(value: float) -> str:
    return number(abs(value), 0 if abs(value) >= 1000 else 1 if abs(value) >= 100 else 2)


def _connections(register: DrawingRegister) -> Iterator[tuple[str, str]]:
    """Yield what the views' dimensions do not say of the shaft ends and the feet."""
    feet: Counter[float] = Counter()
    for part in register.gearbox.parts.values():
        for segment, _ in segments(part):
            if segment.role == Surface.SHAFT_END and (spline := segment.spline):
                yield f"End of {part.name}", spline_name(spline, hub=False)
            elif segment.role == Surface.SHAFT_END and (keyway := segment.keyway):
                key = f"{len(keyway.angles)}× key DIN 6885, {number(keyway.width)} wide, {number(keyway.length)} long"
                yield f"End of {part.name}", key
        for holes in part.features:
            if isinstance(holes, Holes) and holes.purpose == Purpose.FOOT:
                feet[holes.diameter] += len(holes.centres) * register.gearbox.quantities[part.name]
    if feet:
        yield "Foot holes", ", ".join(f"{count}× Ø{number(diameter)}" for diameter, count in feet.items())


def data_table(register: DrawingRegister, mass: float) -> list[Figure]:
    results, train = register.results, register.results.train
    rows = []
    for state in (state for state in results.states if state.kind == StateKind.RATED and state.speeds[train.input] > 0):
        suffix, driving = f", range {state.range}" if state.range else "", state.speeds[train.input]
        for shaft in (train.input, *train.outputs):
            speed, torque = state.speeds[shaft], state.torques.get(shaft, 0.0)
            role = "Input" if shaft == train.input else "Output"
            name = role if shaft == role.lower() else f"{role} {shaft}"
            rows.append(
                (
                    name + suffix,
                    f"{_figure(power_at(state, shaft))} kW, {_figure(speed)} rpm, {_figure(torque)} N·m",
                )
            )
            if role == "Output" and speed:
                sense = "the same way as" if speed > 0 else "against"
                ratio = abs(driving / speed)
                written = f"{ratio:.5g} : 1" if ratio >= 1 else f"1 : {1 / ratio:.5g}"
                rows.append(("    Ratio", f"{written}; turns {sense} the input"))
    rows += _connections(register)
    rows += [
        ("Highest input speed", f"{_figure(max(abs(state.speeds[train.input]) for state in results.states))} rpm"),
        ("Life; application factor", f"{life(results.design):.0f} h; {number(results.stages[0].meshes[0].K_A)}"),
    ]
    rows.append(("Mass without oil", kilograms(mass)))
    return table("Technical data", (), rows)


def _cylinders(gearbox: Gearbox) -> Iterator[tuple[tuple[float, ...], bool, float, float, str, str]]:
    """Yield each cylinder along Z: its axis and diameter, whether it is outer, its ends, its fit and its part."""
    for instance in gearbox.instances:
        part = gearbox.parts[instance.part]
        if abs(way := instance.placement.direction[2]) != 1 or part.kind in (
            PartKind.BOLT,
            PartKind.NUT,
            PartKind.FITTING,
        ):
            continue
        frame = instance.placement.matrix
        fitted = (body for f in part.features if isinstance(f, Holes) and f.fit for body in drilled(f))
        turned = (f for f in part.features if isinstance(f, Turned))
        for body in (f for f in (*turned, *(fitted if part.kind == PartKind.CARRIER else ())) if f.axis == "z"):
            x, y, z, _ = (frame @ (*body.centre, 0, 1)).tolist()
            for contour, outer in ((body.outer, not body.cut), (body.inner, body.cut)):
                for start, end, segment in spans(contour, body.start):
                    if segment.role != Surface.GROOVE and (segment.fit or not part.made):
                        low, high = sorted((z + way * start, z + way * end))
                        yield (
                            (round(x, 3), round(y, 3), round(segment.diameter, 3)),
                            outer,
                            low,
                            high,
                            segment.fit,
                            part.name,
                        )


def fits_table(register: DrawingRegister) -> list[Figure]:
    """Return the fits between parts. A bought part has its maker's tolerance."""
    meeting: dict[tuple[float, ...], tuple[list[tuple[float, float, str, str]], ...]] = {}
    for place, outer, *rest in _cylinders(register.gearbox):
        meeting.setdefault(place, ([], []))[outer].append(tuple(rest))  # type: ignore[arg-type]
    found: dict[tuple[float, str, str], dict[str, None]] = {}
    for (_, _, diameter), (bores, shafts) in meeting.items():
        for (a, b, hole, around), (c, d, shaft, within) in product(bores, shafts):
            if min(b, d) - max(a, c) > 0.3 * min(b - a, d - c) and (hole or shaft) and around != within:
                found.setdefault((diameter, hole, shaft), {})[
                    f"{register.gearbox.items[around]}/{register.gearbox.items[within]}"
                ] = None
    rows = [
        (
            f"Ø{number(diameter)} {'/'.join(filter(None, (hole, shaft)))}",
            ", ".join(pairs),
            *(", ".join(deviations(diameter, fit)) if fit else "" for fit in (hole, shaft)),
        )
        for (diameter, hole, shaft), pairs in sorted(found.items())
    ]
    return table("Fits, ISO 286", ("Size", "Items, outer/inner", "Bore", "Shaft"), rows)
