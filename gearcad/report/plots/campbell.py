"""The Campbell diagram. Both axes are logarithmic, so that slow shafts and fast meshes show at once."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from gearcad.report.blocks import number
from gearcad.report.plots.svg import Grid, PlotAxis, clipped, dot, label, stroke

_NAMES, _LINE = 150, 13


@dataclass(frozen=True)
class Order:
    name: str
    per_turn: float  # of the input
    colour: int
    of_mesh: bool = True
    doubled: bool = False


def campbell(
    speeds: tuple[float, float],
    orders: Sequence[Order],
    modes: Sequence[tuple[float, bool]],
    height: float,
    width: float,
) -> Markup:
    """`speeds` are the least and the greatest at which it runs, and `modes` say whether the teeth can excite them.

    A dot marks where a mesh meets such a mode. An order that stays far below all modes is left out.
    """
    slow, fast = min(0.1 * speeds[1], 0.8 * speeds[0]), 1.25 * speeds[1]
    floor = min(modes[0][0], max(order.per_turn for order in orders if not order.of_mesh) * speeds[1] / 60) / 2
    shown = [order for order in orders if order.per_turn * speeds[1] / 60 > floor]
    ceiling = max(modes[-1][0], *(order.per_turn * fast / 60 for order in shown))
    axes = PlotAxis("Input speed, rpm", log=True, tight=True), PlotAxis("Frequency, Hz", log=True)
    grid = Grid(*axes, (slow, fast), (floor, ceiling), height, width, _NAMES)
    floor, ceiling = grid.ends[1]
    feet, tops = ([grid.place(speed, frequency) for speed in speeds] for frequency in (floor, ceiling))
    content = [stroke("area c2", *feet, *tops[::-1]), *map(stroke, ("limit", "limit"), feet, tops)]
    running = " to ".join(dict.fromkeys(map(number, speeds)))
    content.append(label(f"{running} rpm", (tops[0] + tops[1]) / 2 - 6j, style="name"))
    content += [
        stroke("mode excited" if excited else "mode", grid.place(slow, frequency), grid.place(fast, frequency))
        for frequency, excited in sorted(modes, key=lambda mode: mode[1])
    ]
    free = 0.0
    for order in sorted(shown, key=lambda order: -order.per_turn):
        slope, colour = order.per_turn / 60, f"c{order.colour}"
        start, end = max(slow, floor / slope), grid.place(fast, slope * fast)
        content.append(stroke(f"curve {colour}" + " dashed" * order.doubled, grid.place(start, slope * start), end))
        met = (frequency for frequency, excited in modes if excited and order.of_mesh and not order.doubled)
        content += [dot(grid.place(f / slope, f), f"dot {colour}", 3.5) for f in met if start <= f / slope <= fast]
        free = max(free + _LINE, end.imag)
        at = complex(end.real + 14, free)
        content += [stroke(f"leader {colour}", end, at - 3), label(clipped(order.name, 24), at + 4j, "start", colour)]
    return grid.picture(content)
