"""What a reviewer reads first: the findings, the main sizes, and each safety factor against its limit."""

from collections.abc import Iterator
from typing import Literal

from gearcad.report.blocks import Block, Bullets, Cell, Heading, Paragraph, Plot, Plots, Row, number, symbols, table
from gearcad.report.plots.margins import Margin, margin_bars
from gearcad.report.quantities import LIMITS
from gearcad.report.summary import ratio_text, size_text, stage_row
from gearcalc.findings import Severity
from gearcalc.rating.checks.review import MIN_MICROPITTING_WARNING
from gearcalc.results import Results
from gearcalc.train import LoadState
from gearcalc.train.loads import life, power_at

_STYLES: dict[Severity, Literal["fail", "warn"]] = {Severity.ERROR: "fail", Severity.WARNING: "warn"}


def rated_states(results: Results) -> list[LoadState]:
    """One for each speed range."""
    first: dict[str | None, LoadState] = {}
    for state in results.states:
        first.setdefault(state.range, state)
    return list(first.values())


def headlines(results: Results) -> Iterator[tuple[str, str, str]]:
    """The few figures under the title, each with its name and unit."""
    train, states = results.train, rated_states(results)
    speed = states[0].speeds[train.input]
    ratios = [abs(speed / state.speeds[shaft]) for state in states for shaft in train.outputs]
    yield "Power", number(max(power_at(state, train.input) for state in states)), "kW"
    yield "Input speed", number(speed), "rpm"
    yield "Ratios" if len(ratios) > 1 else "Ratio", " · ".join(map(ratio_text, ratios)), ""
    yield "Life", number(life(results.design), 0), "h"
    if results.losses:
        yield "Efficiency, estimated", number(100 * results.losses.efficiency, 1), "%"
    if results.mass:
        yield "Mass", number(results.mass), "kg"
    else:
        yield "Mass of the gears", number(results.gear_mass), "kg"
    if results.size:
        yield "Length × height × width", size_text(results.size), "mm"


def findings(results: Results) -> Iterator[Block]:
    rows: list[Row] = []
    for severity, style in _STYLES.items():
        own = (item for item in results.findings if item.severity == severity)
        rows += ([Cell(severity, style=style), item.code, item.subject, item.message] for item in own)
    yield table("", ["Severity", "Check", "Subject", "Finding"], rows) or Paragraph("There are none.")


def imported(results: Results) -> Iterator[Block]:
    if not (record := results.imported):
        return
    yield Paragraph(f"The gearbox was read from a file of {record.format}, written by {record.application}.")
    for title, remarks in (("Assumed", record.assumed), ("Ignored", record.ignored)):
        if remarks:
            yield from (Heading(title), Bullets(remarks))
    yield table("Names", ["In this report", "In the file"], (pair for pair in record.names.items() if len({*pair}) > 1))


def main_sizes(results: Results) -> Iterator[Block]:
    headings = ["Stage", "Type", ">Ratio", ">Teeth", ">Module, mm", ">Helix", ">Width, mm", ">Centres, mm", ">Mass, kg"]
    yield table("", headings, ([*stage_row(stage), number(stage.mass)] for stage in results.stages))
    train, rows = results.train, []
    for state in rated_states(results):
        for shaft in (train.input, *train.outputs):
            sense = "as the input" if state.speeds[shaft] * state.speeds[train.input] > 0 else "against the input"
            figures = (state.speeds[shaft], state.torques[shaft], power_at(state, shaft))
            role = ["input", ""] if shaft == train.input else ["output", sense]
            rows.append([shaft, state.range or "", *role, *(number(abs(value), digits=5) for value in figures)])
    yield table("", ["Shaft", "Range", "Role", "Turns", ">Speed, rpm", ">Torque, N·m", ">Power, kW"], rows)


def _of_teeth(results: Results, *keys: tuple[str, str]) -> Iterator[Margin]:
    for stage in results.stages:
        for index, mesh in enumerate(stage.meshes):
            gears = stage.gears[index : index + 2]
            for key, suffix in keys:
                value, limit = getattr(mesh, key), stage.limits.get(LIMITS[key])
                if isinstance(value, tuple):
                    for gear, mate, own in zip(gears, gears[::-1], value, strict=True):
                        between = gear is not stage.gears[0] and gear is not stage.gears[-1]
                        yield Margin(f"{stage.name} {gear.role}" + f", at {mate.role}" * between, own, limit or 1)
                elif value is not None:
                    name = f"{stage.name} {gears[0].role}/{gears[1].role}{suffix}"
                    yield Margin(name, value, limit or MIN_MICROPITTING_WARNING, binding=bool(limit))


def _of_shafts(results: Results) -> Iterator[Margin]:
    for shaft in results.shafts:
        yield Margin(f"{shaft.name}, fatigue", shaft.S_fatigue, shaft.required_safety)
        yield Margin(f"{shaft.name}, yield", shaft.S_yield, shaft.required_safety)


def safety_factors(results: Results) -> Iterator[Block]:
    rolling = ((b.name, b.L_10h, b.required_life) for b in results.bearings if b.L_10h is not None and b.required_life)
    plain = ((b.name, b.h_min, b.h_lim) for b in results.bearings if b.h_min is not None and b.h_lim)
    groups = {
        "Root strength, S_F": _of_teeth(results, ("S_F", "")),
        "Flank strength, S_H": _of_teeth(results, ("S_H", "")),
        "Scuffing, S_B and S_intS": _of_teeth(results, ("S_B", ", flash"), ("S_intS", ", integral")),
        "Micropitting, S_λ": _of_teeth(results, ("S_lambda", "")),
        "Shafts": _of_shafts(results),
        "Bearing life L_10h, h": (Margin(*life, hours=True) for life in rolling),
        "Oil film h_min of plain bearings, µm": (Margin(*film) for film in plain),
        "Joints": (Margin(joint.name, joint.safety, joint.required) for joint in results.joints),
    }
    filled = {title: margins for title, group in groups.items() if (margins := list(group))}
    yield Paragraph(
        "Each bar is a value over its own limit, in the worst case or over the whole spectrum. It must reach the line."
    )
    yield Plots([Plot(symbols(title), margin_bars(title, margins)) for title, margins in filled.items()])
