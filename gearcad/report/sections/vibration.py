"""Backlash, torsional stiffness, and the natural frequencies against what excites them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcad.report.blocks import Block, Cell, Heading, Paragraph, Plot, Plots, Row, number, table
from gearcad.report.plots.campbell import Order, campbell
from gearcad.report.plots.svg import widths
from gearcalc.analysis.elastic.modes import Mode
from gearcalc.results import Results
from gearcalc.train.loads import LoadState, heaviest_running

_EXCITED = 0.1  # the share of a mode's strain energy in the teeth from which they are taken to excite it
_NEAR = 0.1  # how far beyond the running speeds a crossing is still listed


def orders(results: Results, state: LoadState) -> list[Order]:
    """Each turning stage's mesh frequency and its double, and the speeds of the shafts."""
    found, speed = [], abs(state.speeds[results.train.input])
    for place, (stage, load) in enumerate(zip(results.stages, state.stages, strict=True)):
        if per_turn := abs(load.mesh_speed) * stage.gears[0].z / speed:
            found.append(Order(f"{stage.name} mesh", per_turn, place % 5))
            found.append(Order(f"{stage.name} mesh × 2", 2 * per_turn, place % 5, doubled=True))
    shafts = {round(abs(own) / speed, 9): name for name, own in reversed(list(state.speeds.items())) if own}
    return found + [Order(f"{name} speed", per_turn, 5, of_mesh=False) for per_turn, name in shafts.items()]


def _mode_row(place: int, mode: Mode, excited_by: Sequence[Order], speeds: tuple[float, float]) -> Row:
    able = (order for order in excited_by if mode.in_meshes >= _EXCITED or not order.of_mesh)
    crossings = sorted((60 * mode.frequency / order.per_turn, order.name) for order in able)
    low, high = (1 - _NEAR) * speeds[0], (1 + _NEAR) * speeds[1]
    met = "\n".join(f"{name} at {number(speed, digits=3)} rpm" for speed, name in crossings if low <= speed <= high)
    return [str(place), number(mode.frequency, 0), mode.body, mode.motion, number(100 * mode.in_meshes, 0), met]


def _modes(results: Results, modes: Sequence[Mode]) -> Iterator[Block]:
    state = results.states[heaviest_running(results.train, results.states)]
    alike = (each for each in results.states if each.range == state.range and not each.at_rest)
    running = [abs(each.speeds[results.train.input]) for each in alike]
    speeds, excited_by = (min(running), max(running)), orders(results, state)
    yield Heading("Natural frequencies")
    yield Paragraph(
        f'They are those of the gearbox alone, with both ends free, under the load of the state "{state.name}". '
        "The motor, the driven machine and the mounting shift the lowest. Damping, and so the height of a resonance, "
        f"is not computed, and nor are modes above {number(modes[-1].frequency, 0)} Hz."
    )
    lines = [(mode.frequency, mode.in_meshes >= _EXCITED) for mode in modes]
    note = (
        f"Each level line is a mode. It is dark if the teeth hold {100 * _EXCITED:g} % of its strain energy or more, "
        "so that they can excite it, and a dot marks where a mesh meets it. Upright lines mark the running speeds."
    )
    title = "Campbell diagram" + f', range "{state.range}"' * bool(state.range)
    yield Plots([Plot(title, campbell(speeds, excited_by, lines, 460, widths(1)), note)], 1)
    headings = [">Mode", ">Frequency, Hz", "Mostly of", "Motion", ">In the teeth, %"]
    headings.append(f"Met within {100 * _NEAR:g} % of the running speeds by")
    rows = [_mode_row(place, mode, excited_by, speeds) for place, mode in enumerate(modes, 1)]
    shown = [row for row, (_, excited) in zip(rows, lines, strict=True) if row is rows[0] or excited or row[-1]]
    yield table("The lowest mode, and those that can be excited", headings, shown)
    if len(shown) < len(rows):
        yield replace(table(f"All {len(rows)} modes", headings, rows), folded=True)


def vibration(results: Results) -> Iterator[Block]:
    rows: list[Row] = []
    output = results.train.outputs[0]
    if results.backlash:
        rows.append(
            [
                f"Backlash at {output}, from the teeth, cold",
                " to ".join(number(v, 1) for v in results.backlash),
                "arcmin",
            ]
        )
    if results.torsional_stiffness:
        stiffness = Cell(number(results.torsional_stiffness, digits=3), origin="estimated")
        rows.append([f"Torsional stiffness at {output}, under load", stiffness, "N·m/arcmin"])
    yield table("", ["With the input held", ">Value", "Unit"], rows)
    if results.modes:
        yield from _modes(results, results.modes)
