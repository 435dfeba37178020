"""SVG elements, and a chart with two axes. Colours and fonts are in the style sheet."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from markupsafe import Markup, escape

from gearcad.report.blocks import number

WIDTH = 480
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 16, 24, 38
_COLOURS = 6  # classes c0, c1 and so on
_LETTER = 6.2  # about the width of one
# The colours of a stress, from none to the greatest.
BANDS = ("#eef2f6", "#d3e4f0", "#b0d4e3", "#b9dfc4", "#e6eda4", "#fbdf82", "#f9b65f", "#f08445", "#d84a33", "#a3172b")


def widths(columns: int) -> float:
    """The width of a picture that shares the page with others, at which all have letters of one size."""
    return {1: 1000, 2: WIDTH, 3: 330, 4: 245}[columns]


def tag(name: str, *content: str, **attributes: object) -> Markup:
    """An element. Attribute names take hyphens for underscores, and `style` gives the class."""
    text = ""
    for key, value in attributes.items():
        written = f"{value:.1f}" if isinstance(value, float) else escape(value)
        text += f' {"class" if key == "style" else key.replace("_", "-")}="{written}"'
    return Markup(f"<{name}{text}>{Markup().join(content)}</{name}>")


def picture(title: str, height: float, content: Iterable[Markup], width: float = WIDTH) -> Markup:
    return tag("svg", *content, viewBox=f"0 0 {width:g} {height:g}", role="img", aria_label=title)


def trace(points: Iterable[complex], closed: bool = False) -> str:
    """A path's data."""
    return "M" + " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points) + "z" * closed


def stroke(style: str, *points: complex) -> Markup:
    return tag("path", d=trace(points), style=style)


def label(text: str, at: complex, anchor: str = "middle", style: str = "") -> Markup:
    return tag("text", text, x=at.real, y=at.imag, text_anchor=anchor, style=style)


def dot(at: complex, style: str, radius: float = 3.0) -> Markup:
    return tag("circle", cx=at.real, cy=at.imag, r=radius, style=style)


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-most // 2 :]}"


@dataclass(frozen=True)
class Series:
    x: Sequence[float]
    y: Sequence[float]
    name: str = ""  # in the legend
    draw: Literal["line", "area", "dashed", "dots", "line and dots", "bars"] = "line"
    colour: int = 0
    labels: Sequence[str] = ()  # at its points


@dataclass(frozen=True)
class PlotAxis:
    title: str
    log: bool = False
    zero: bool = True  # whether it must show 0
    tight: bool = False  # whether it ends with its values, and not at a round number
    whole: bool = False  # whether it counts things
    including: Sequence[float] = ()  # other values that it must show


def _ticks(axis: PlotAxis, values: Sequence[float]) -> tuple[tuple[float, float], list[float]]:
    """The ends of an axis, and the round numbers along it."""
    values = [*values, *axis.including]
    low, high = min(values), max(values)
    if axis.log:
        low, high = (low, high) if axis.tight else (low / 1.3, high * 1.3)
        steps = (1, 2, 5) if high < 1000 * low else (1,)
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        return (low, high), [tick for power in powers for step in steps if low <= (tick := step * 10.0**power) <= high]
    spare = 0 if axis.tight else 0.1 * (high - low) or 0.05 * abs(high)
    low, high = (low - spare if low else low), (high + spare if high else high)
    if min(values) >= 0:
        low = 0 if axis.zero else max(low, 0)
    high = high if high > low else low + 1
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 6.5)
    step = 1 if axis.whole else step
    if not axis.tight:
        low, high = math.floor(low / step) * step, math.ceil(high / step) * step
    return (low, high), [step * n for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _share(axis: PlotAxis, value: float, low: float, high: float) -> float:
    return math.log(value / low) / math.log(high / low) if axis.log else (value - low) / (high - low)


def _drawn(series: Series, points: Sequence[complex], floor: float) -> Iterable[Markup]:
    colour = f"c{series.colour % _COLOURS}"
    if series.draw == "area":
        yield stroke(f"area {colour}", complex(points[0].real, floor), *points, complex(points[-1].real, floor))
    if series.draw == "bars":
        for top in points:
            foot = complex(top.real, floor)
            yield stroke(f"column {colour}", foot - 15, top - 15, top + 15, foot + 15)
    elif series.draw != "dots":
        yield stroke(f"curve {colour}" + " dashed" * (series.draw == "dashed"), *points)
    if series.draw.endswith("dots"):
        yield from (dot(point, f"dot {colour}", 4.0 if series.draw == "dots" else 3.0) for point in points)
    last = complex(math.inf)
    for text, point in zip(series.labels, points, strict=False):
        if abs(point - last) > 16:
            yield label(text, complex(point.real, floor) - 8j if series.draw == "bars" else point - 8j, style="halo")
            last = point


def _legend(series: Sequence[Series], right: float) -> Iterable[Markup]:
    for item in reversed([item for item in series if item.name]):
        name, colour = clipped(item.name, 18), f"c{item.colour % _COLOURS}"
        start = complex(right - _LETTER * len(name), 13)
        yield label(name, start, "start")
        if item.draw == "dots":
            yield dot(start - 8 - 4j, f"dot {colour}")
        else:
            yield stroke(f"curve {colour}" + " dashed" * (item.draw == "dashed"), start - 20 - 4j, start - 4 - 4j)
        right = start.real - 30


@dataclass(frozen=True)
class Grid:
    """Two axes that span some values, in a picture of some size."""

    across: PlotAxis
    up: PlotAxis
    x: Sequence[float]
    y: Sequence[float]
    height: float
    width: float
    beside: float = 0.0  # more room to its right

    @cached_property
    def _scales(self) -> tuple[tuple[tuple[float, float], list[float]], ...]:
        return _ticks(self.across, self.x), _ticks(self.up, self.y)

    @property
    def ends(self) -> tuple[tuple[float, float], tuple[float, float]]:
        return self._scales[0][0], self._scales[1][0]

    @property
    def right(self) -> float:
        return self.width - _RIGHT - self.beside

    @property
    def floor(self) -> float:
        """How far down its zero lies, or else its foot."""
        (left, _), (low, high) = self.ends
        return self.place(left, 0 if low < 0 < high else low).imag

    def place(self, x: float, y: float) -> complex:
        share_x, share_y = _share(self.across, x, *self.ends[0]), _share(self.up, y, *self.ends[1])
        bottom = self.height - _BOTTOM
        return complex(_LEFT + (self.right - _LEFT) * share_x, bottom - (bottom - _TOP) * share_y)

    def picture(self, content: Iterable[Markup]) -> Markup:
        (left, right), (low, high) = self.ends
        under = complex((_LEFT + self.right) / 2, self.height - 5)
        lines = [label(self.up.title, 13j, "start", "axis"), label(self.across.title, under, style="axis")]
        for x in self._scales[0][1]:
            at = self.place(x, low)
            lines += [stroke("grid", at, self.place(x, high)), label(number(x, digits=6), at + 15j)]
        for y in self._scales[1][1]:
            at = self.place(left, y)
            lines += [stroke("grid", at, self.place(right, y)), label(number(y, digits=6), at - 6 + 4j, "end")]
        lines.append(stroke("rule", complex(_LEFT, self.floor), complex(self.right, self.floor)))
        return picture(f"{self.up.title} against {self.across.title}", self.height, [*lines, *content], self.width)


def chart(
    across: PlotAxis, up: PlotAxis, series: Sequence[Series], height: float = 220, width: float = WIDTH
) -> Markup:
    values = [x for item in series for x in item.x], [y for item in series for y in item.y]
    grid = Grid(across, up, *values, height, width)
    curves = (part for item in series for part in _drawn(item, list(map(grid.place, item.x, item.y)), grid.floor))
    return grid.picture([*curves, *_legend(series, grid.right)])
