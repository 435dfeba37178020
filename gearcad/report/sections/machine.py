"""Shafts, bearings, joints, losses and oil."""

from collections.abc import Iterable, Iterator, Sequence

from gearcad.report.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Plot,
    Plots,
    Row,
    figure_heading,
    life_text,
    number,
    safety,
    table,
)
from gearcad.report.plots.svg import PlotAxis, Series, chart, widths
from gearcalc.analysis.oil.losses import oil_service
from gearcalc.analysis.results import ShaftResult
from gearcalc.elements.results import BearingResult, JointResult
from gearcalc.results import Results

Column = tuple[str, str, int | None]  # a heading, the attribute that it shows, and its decimals


def _headings(columns: Iterable[Column]) -> list[str]:
    return [figure_heading(heading) for heading, _, _ in columns]


def _cells(record: object, columns: Iterable[Column]) -> list[str]:
    values = ((getattr(record, key), decimals) for _, key, decimals in columns)
    return [number(value and round(value, 6), decimals) for value, decimals in values]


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
_BEARING_LOADS: Sequence[Column] = (("F_r, N", "F_r", 0), ("F_a, N", "F_a", 0), ("n, rpm", "speed", None))
_FILM: Sequence[Column] = (
    ("p, MPa", "pressure", 2),
    ("Clearance, mm", "clearance", 3),
    ("So", "So", 3),
    ("ε", "eccentricity", 2),
    ("Friction, kW", "friction_power", 2),
    ("Oil, l/min", "oil_flow", 1),
    ("Outlet, °C", "temperature", 0),
    ("h_lim, µm", "h_lim", 1),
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


def _shaft_figures(shaft: ShaftResult) -> Plots:
    curves, along = shaft.curves, PlotAxis("Z, mm", zero=False, tight=True)
    torque = Series(curves.z, [abs(value) for value in curves.T], "torque", "area", 1)
    plots = {
        "Diameter, mm": [Series(curves.z, curves.d, draw="area", colour=5)],
        "Moment, N·m": [torque, Series(curves.z, curves.M_b, "bending", "area", 0)],
        "Deflection, µm": [Series(curves.z, [1000 * value for value in curves.deflection], draw="area")],
    }
    return Plots([Plot("", chart(along, PlotAxis(name), series, 200, widths(3))) for name, series in plots.items()], 3)


def shafts(results: Results) -> Iterator[Block]:
    if not results.shafts:
        return
    yield Paragraph(
        "Each shaft is a beam on rigid supports, checked after DIN 743:2012. Moments and deflections include the "
        "application factor, and the plots show the heaviest load case. Yield is checked at twice the nominal load, "
        "or with the application factor if that is more."
    )
    sizes = ([shaft.name, shaft.material, *_cells(shaft, _SHAFT_SIZES)] for shaft in results.shafts)
    yield table("", ["Shaft", "Steel", *_headings(_SHAFT_SIZES)], sizes)
    response = (
        [s.name, " / ".join(number(r, 0) for r in s.reactions), *_cells(s, _SHAFT_RESPONSE)] for s in results.shafts
    )
    yield table("", ["Shaft", ">Reactions, N", *_headings(_SHAFT_RESPONSE)], response)
    for shaft in results.shafts:
        yield Heading(shaft.name)
        yield _shaft_figures(shaft)
        limit = shaft.required_safety
        rows: Iterable[Row] = (
            [item.notch, *_cells(item, _SECTION), safety(item.S_fatigue, limit), safety(item.S_yield, limit)]
            for item in sorted(shaft.sections, key=lambda item: item.z)
        )
        yield table("", ["Notch", *_headings(_SECTION), f">Fatigue ≥ {limit:g}", f">Yield ≥ {limit:g}"], rows)


def _bearing(bearing: BearingResult) -> list[str | Cell]:
    name = bearing.name + f" ({bearing.quantity}×)" * (bearing.quantity > 1)
    return [name, f"{bearing.d:g}×{bearing.D:g}×{bearing.B:g}", *_cells(bearing, _BEARING_LOADS)]


def _rolling(bearing: BearingResult) -> Row:
    ratings = [number(newtons and newtons / 1000) for newtons in (bearing.C, bearing.C0)]
    ratings.append(number(bearing.speed_limit, 0))
    life = bearing.L_10h or 0
    name, *rest = _bearing(bearing)
    return [
        name,
        f"{bearing.designation}\n{bearing.type}",
        *rest,
        *(Cell(text, origin="estimated" if bearing.estimated else None) for text in ratings),
        number(bearing.P, 0),
        safety(bearing.S_0, None).text,
        Cell(life_text(life), style="fail" if life < (bearing.required_life or 0) else "strong"),
    ]


def bearings(results: Results) -> Iterator[Block]:
    first = ["d×D×B, mm", *_headings(_BEARING_LOADS)]
    if rolling := [bearing for bearing in results.bearings if bearing.L_10h is not None]:
        headings = ("C, kN", "C_0, kN", "Limit, rpm", "P, N", "S_0", "L_10h, h")
        note = (
            f"Life after ISO 281, over the whole spectrum, must reach {number(rolling[0].required_life, 0)} h. Static "
            "safety is after ISO 76. Loads and speeds are the greatest of all states."
        )
        columns = ["Bearing", "Type", *first, *map(figure_heading, headings)]
        yield table("Rolling bearings", columns, map(_rolling, rolling), note)
    plain = (bearing for bearing in results.bearings if bearing.L_10h is None)
    rows = ([*_bearing(item), *_cells(item, _FILM), safety(item.h_min, item.h_lim)] for item in plain)
    note = "From the Reynolds equation for a full, aligned bush under a steady load."
    yield table("Plain bearings", ["Bearing", *first, *_headings(_FILM), figure_heading("h_min, µm")], rows, note)


def _joint(joint: JointResult) -> Row:
    size = joint.designation + f", {joint.kind}" * (joint.kind not in joint.designation.lower())
    size += f"\ntightened to {number(joint.tightening_torque, digits=3)} N·m" if joint.tightening_torque else ""
    size += f"\njoined at {number(joint.joining_temperature, 0)} °C" if joint.joining_temperature else ""
    figures = number(joint.value), number(joint.limit), joint.unit
    return joint.name, size, joint.criterion, *figures, safety(joint.safety, joint.required), number(joint.required, 2)


def joints(results: Results) -> Iterator[Block]:
    headings = ["Joint", "Size and kind", "Governed by", ">Value", ">Limit", "Unit", ">Safety", ">Least"]
    note = (
        "Keys after DIN 6892 method C, shrink fits after DIN 7190, and bolts after a simplified VDI 2230. "
        "Splines are held to a mean flank pressure from practice. Loads include the application factor."
    )
    yield table("", headings, map(_joint, results.joints), note)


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
    rows = ([state.name, *_cells(state, _LOSSES), number(100 * state.efficiency, 2)] for state in lost.states)
    note = "The losses outside the teeth, and the heat balance, are rough estimates."
    yield table("Losses", ["State", *_headings(_LOSSES), ">Efficiency, %"], rows, note)
    heat: Iterable[Row] = (
        [name, Cell(number(value, digits=3), origin=None if key == "oil_temperature" else "estimated"), unit]
        for name, key, unit in _HEAT
        if (value := getattr(lost, key)) is not None and (key != "cooler_power" or (value and lost.cooling == "cooler"))
    )
    yield table("Heat and oil", ["Quantity", ">Value", "Unit"], heat)
