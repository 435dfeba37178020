"""Shafts, joints, losses and oil."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gearcad.report.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Plot,
    Plots,
    Row,
    number,
    safety,
    table,
)
from gearcad.report.columns import Column, column_cells, column_headings
from gearcad.report.plots.svg import PlotAxis, Series, chart, widths
from gearcalc.analysis.oil.losses import oil_service
from gearcalc.analysis.results import ShaftLine, ShaftResult
from gearcalc.design.schema.lubricant import Cooling
from gearcalc.elements.results import JointResult, StructureResult
from gearcalc.results import Results

_SHAFT_SIZES: Sequence[Column] = (
    ("At bearings, mm", "diameter", None),
    ("Bore, mm", "bore", None),
    ("Length, mm", "length", 1),
    ("Span, mm", "span", 1),
    ("Mass, kg", "mass", None),
    ("Speed, rpm", "speed", None),
    ("Torque, N·m", "torque", None),
)
_SHAFT_RESPONSE: Sequence[Column] = (
    ("Thrust, N", "thrust", 0),
    ("Deflection, mm", "deflection", 4),
    ("Slope at gears, mrad", "slope_at_gears", 3),
    ("At bearings, mrad", "slope_at_bearings", 3),
    ("Twist, °", "twist", 3),
    ("Critical speed, rpm", "critical_speed", 0),
)
_SECTION: Sequence[Column] = (
    ("Z, mm", "z", 1),
    ("d, mm", "d", 1),
    ("M_b, N·m", "M_b", 1),
    ("T, N·m", "T", 1),
    ("β_σ", "beta_sigma", 2),
    ("β_τ", "beta_tau", 2),
)
_LOSSES: Sequence[Column] = tuple(
    (f"{key.capitalize()}, kW", key, 3) for key in ("power", "teeth", "churning", "bearings", "seals", "total")
)
_HEAT = (
    ("Oil temperature for which the teeth are rated", "oil_temperature", "°C"),
    ("Surface of the housing", "surface", "m²"),
    ("Heat that it sheds at that temperature", "heat_shed", "kW"),
    ("Oil temperature without a cooler", "sump_temperature", "°C"),
    ("Cooler that holds the rated temperature", "cooler_power", "kW"),
    ("Oil in the bath or tank", "oil_volume", "l"),
    ("Oil flow", "oil_flow", "l/min"),
)


def _axis(line: ShaftLine, seats: Sequence[float]) -> list[Series]:
    """Its two planes, with a dot at each bearing."""
    series = []
    for colour, (name, moved) in enumerate((("X", line.x), ("Y", line.y))):
        microns = 1000 * np.array(moved)
        series.append(Series(line.z, microns.tolist(), name, colour=colour))
        series.append(Series(seats, np.interp(seats, line.z, microns).tolist(), draw="dots", colour=colour))
    return series


def _shaft_figures(shaft: ShaftResult, seats: Sequence[float]) -> Plots:
    curves, along = (
        shaft.curves,
        PlotAxis("Z, mm", zero=False, tight=True, including=shaft.curves.z[:: len(shaft.curves.z) - 1]),
    )
    torque = Series(curves.z, [abs(value) for value in curves.T], "torque", "area", 1)
    plots = {
        "Diameter, mm": [Series(curves.z, curves.d, draw="area", colour=5)],
        "Moment, N·m": [torque, Series(curves.z, curves.M_b, "bending", "area", 0)],
    }
    if shaft.line:
        plots["Displaced axis, µm"] = _axis(shaft.line, seats)
    else:
        plots["Deflection, µm"] = [Series(curves.z, [1000 * value for value in curves.deflection], draw="area")]
    return Plots([Plot("", chart(along, PlotAxis(name), series, 200, widths(3))) for name, series in plots.items()], 3)


def shafts(results: Results) -> Iterator[Block]:
    if not results.shafts:
        return
    text = (
        "Each shaft is a beam on rigid supports, checked after DIN 743:2012. Moments and deflections include the "
        "application factor, and the plots show the heaviest load case. Yield is checked at twice the nominal load, "
        "or with the application factor if that is more."
    )
    if any(shaft.line for shaft in results.shafts):
        text += " The displaced axis is that of the elastic model, whose bearings, at the dots, give way."
    yield Paragraph(text)
    sizes = ([shaft.name, shaft.material, *column_cells(shaft, _SHAFT_SIZES)] for shaft in results.shafts)
    yield table("", ["Shaft", "Steel", *column_headings(_SHAFT_SIZES)], sizes)
    response = (
        [s.name, " / ".join(number(r, 0) for r in s.reactions), *column_cells(s, _SHAFT_RESPONSE)]
        for s in results.shafts
    )
    yield table("", ["Shaft", ">Reactions, N", *column_headings(_SHAFT_RESPONSE)], response)
    for shaft in results.shafts:
        yield Heading(shaft.name)
        yield _shaft_figures(shaft, [each.load_centre for each in results.gearbox.shafts[shaft.name].bearings])
        limit = shaft.required_safety
        rows: Iterable[Row] = (
            [item.notch, *column_cells(item, _SECTION), safety(item.S_fatigue, limit), safety(item.S_yield, limit)]
            for item in sorted(shaft.sections, key=lambda item: item.z)
        )
        yield table("", ["Notch", *column_headings(_SECTION), f">Fatigue ≥ {limit:g}", f">Yield ≥ {limit:g}"], rows)


def _joint(joint: JointResult) -> Row:
    size = joint.designation + f", {joint.kind}" * (joint.kind not in joint.designation.lower())
    size += f"\ntightened to {number(joint.tightening_torque, digits=3)} N·m" if joint.tightening_torque else ""
    size += f"\njoined at {number(joint.joining_temperature, 0)} °C" if joint.joining_temperature else ""
    figures = number(joint.value), number(joint.limit), joint.unit
    return joint.name, size, joint.criterion, *figures, safety(joint.safety, joint.required), number(joint.required, 2)


def _structure(part: StructureResult) -> Row:
    strength = number(part.stress), safety(part.safety, part.required), number(part.required, 2)
    stiffness = number(part.deflection, 3), number(part.twist, 2), number(part.twist_limit, 2)
    return part.name, *strength, *stiffness, part.method


def joints(results: Results) -> Iterator[Block]:
    headings = ["Joint", "Size and kind", "Governed by", ">Value", ">Limit", "Unit", ">Safety", ">Least"]
    note = (
        "Keys after DIN 6892 method C, shrink fits after DIN 7190, and bolts after a simplified VDI 2230. "
        "Splines are held to a mean flank pressure from practice. Loads include the application factor."
    )
    yield table("", headings, map(_joint, results.joints), note)
    headings = ["Part", ">Stress, MPa", ">Safety", ">Least", ">Deflection, mm", ">Twist, mrad", ">Most", "Method"]
    yield table("Structures", headings, map(_structure, results.structures))


def losses(results: Results) -> Iterator[Block]:
    oil, lost = results.stages[0].oil, results.losses
    yield Paragraph(
        f"The oil is {oil.grade} ({oil.base}), supplied by {oil.supply}. It must reach FZG load stage "
        f"{oil.scuffing_stage} in scuffing and {oil.micropitting_stage} in micropitting."
    )
    if not lost:
        in_teeth = ([stage.name, number(stage.loss)] for stage in results.stages)
        yield table("", ["Stage", ">Greatest loss in the teeth, kW"], in_teeth)
        return
    yield Paragraph(f"Supply and cooling: {oil_service(lost)}.")
    rows = ([state.name, *column_cells(state, _LOSSES), number(100 * state.efficiency, 2)] for state in lost.states)
    note = "The losses outside the teeth, and the heat balance, are rough estimates."
    yield table("Losses", ["State", *column_headings(_LOSSES), ">Efficiency, %"], rows, note)
    heat: Iterable[Row] = (
        [name, Cell(number(value, digits=3), origin=None if key == "oil_temperature" else "estimated"), unit]
        for name, key, unit in _HEAT
        if (value := getattr(lost, key)) is not None
        and (key != "cooler_power" or (value and lost.cooling == Cooling.COOLER))
    )
    yield table("Heat and oil", ["Quantity", ">Value", "Unit"], heat)
