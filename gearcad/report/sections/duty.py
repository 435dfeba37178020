"""The load states, what the outputs can give, and how the gears were chosen."""

from collections.abc import Iterator

import numpy as np

from gearcad.report.blocks import Block, Cell, Paragraph, Plot, Plots, figure_heading, number, table
from gearcad.report.plots.svg import PlotAxis, Series, chart, widths
from gearcad.report.sections.overview import rated_states
from gearcad.report.summary import gear_set_text
from gearcalc.alternatives import Alternative
from gearcalc.results import Results
from gearcalc.sizing import needs_search
from gearcalc.sizing.summary import summarise
from gearcalc.train import LoadState
from gearcalc.train.loads import StateKind, power_at


def torque_curve(results: Results, rated: LoadState, shaft: str) -> tuple[list[float], list[float]]:
    """An output's speeds and torques in one range: the rated torque, and then the rated power up to the top speed."""
    speed, torque = abs(rated.speeds[shaft]), abs(rated.torques[shaft])
    top = next((s for s in results.states if s.range == rated.range and s.kind == StateKind.MAX_SPEED), rated)
    top_speed, top_torque = abs(top.speeds[shaft]), abs(top.torques[shaft])
    corner = max(top_speed * top_torque / torque, speed) if torque else speed
    speeds = np.geomspace(corner, top_speed, 24).tolist()
    return [0.0, *speeds], [torque, *(torque * corner / value for value in speeds)]


def _torque_figure(results: Results, shaft: str) -> Plot:
    series = []
    for colour, rated in enumerate(rated_states(results)):
        series.append(Series(*torque_curve(results, rated, shaft), rated.range or "", "area", colour))
        states = [state for state in results.states if state.range == rated.range]
        has_spectrum = any(state.kind == StateKind.SPECTRUM for state in states)
        shown = [state for state in states if state.kind in (StateKind.SPECTRUM, StateKind.PEAK) or not has_spectrum]
        x, y = [abs(s.speeds[shaft]) for s in shown], [abs(s.torques[shaft] * s.shocks) for s in shown]
        labels = [state.name.split(",")[0].removeprefix("load ") for state in shown]
        series.append(Series(x, y, "", "dots", colour, labels))
    height, width = 360 if len(results.train.ranges) > 1 else 240, widths(min(len(results.train.outputs), 2))
    svg = chart(PlotAxis("Speed, rpm"), PlotAxis("Torque, N·m"), series, height, width)
    note = "The rated torque holds up to the rated power. Only the load states are rated, not the curve between them."
    return Plot(f"Torque against speed: {shaft}", svg, note)


def load_states(results: Results) -> Iterator[Block]:
    train = results.train
    ends = (train.input, *train.outputs)
    headings = ["State", "Range", ">Hours", ">Power, kW", *(f">{s}, {unit}" for s in ends for unit in ("rpm", "N·m"))]
    rows = (
        [state.name, state.range or "", number(state.hours, digits=6), number(power_at(state, train.input))]
        + [number(value, digits=5) for s in ends for value in (state.speeds[s], state.torques[s] * state.shocks)]
        for state in results.states
    )
    note = (
        "Speeds, and the torques that act from outside, are signed about +Z and lack the application factor. "
        "A state without hours adds no fatigue, but must pass every other check."
    )
    if any(state.at_rest for state in results.states):
        note += " One at rest is a static load, and counts in the static checks alone."
    if results.design.duty.peak_torque:
        note += " The peak includes its shocks, so it gets no application factor."
    yield table("", headings, rows, note)
    yield Plots([_torque_figure(results, shaft) for shaft in train.outputs], min(len(train.outputs), 2))


def _alternative_row(row: Alternative, chosen: bool) -> list[str | Cell]:
    return [
        Cell(f"{row.alternative}" + ", this one" * chosen, style="strong" if chosen else ""),
        *(number(value, digits=3) for value in (row.mass, row.gear_mass, row.size, row.loss)),
        *(number(value, 2) for value in (row.S_F, row.S_H)),
        "\n".join(map(gear_set_text, row.stages)),
        "\n".join(stage.limited_by for stage in row.stages),
    ]


def _alternatives_figure(rows: tuple[Alternative, ...], chosen: int, key: str, title: str) -> Plot:
    series = []
    for colour, (name, own) in enumerate((("others", False), ("this one", True))):
        if group := [row for row in rows if (row.alternative == chosen) == own]:
            x, y, labels = ([getattr(row, column) for row in group] for column in ("mass", key, "alternative"))
            series.append(Series(x, y, name, "dots", colour, list(map(str, labels))))

    def axis(name: str, column: str) -> PlotAxis:
        values = [getattr(row, column) for row in rows]
        return PlotAxis(name, log=max(values) > 5 * min(values) > 0, zero=False)

    svg = chart(axis("Mass, kg", "mass"), axis(title, key), series, 260)
    return Plot(f"{title.split(',')[0]} against mass", svg)


def sizing(results: Results) -> Iterator[Block]:
    given = results.given
    if not given or not needs_search(given):
        if results.alternatives:
            yield Paragraph("The design states every gear, so there are no alternatives.")
        return
    chosen = given.sizing.alternative
    rows = results.alternatives or (summarise(chosen, results),)
    if results.alternatives:
        others = "Each alternative passes, and is the best of its layout or is beaten by no other in every figure."
    else:
        others = "Add --alternatives to the command to search for others, and plot them here."
    yield Paragraph(f"The gears were searched for the least {given.sizing.objective}. {others}")
    headings = ["No.", ">Mass, kg", ">Gears, kg", ">Size, l", ">Loss, kW", *map(figure_heading, ("S_F", "S_H"))]
    note = "Stages: teeth, ×planets, module m, face width b and helix angle β."
    body = (_alternative_row(row, row.alternative == chosen) for row in rows)
    yield table("", [*headings, "Stages", "Limited by"], body, note)
    if results.alternatives:
        plots = (("size", "Size, litres"), ("loss", "Loss, kW"))
        yield Plots([_alternatives_figure(rows, chosen, *plot) for plot in plots])
