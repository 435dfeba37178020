"""Safety factors as bars, each scaled so that all limits stand on one line."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from gearcad.report.blocks import life_text, number, safety_text
from gearcad.report.plots.svg import WIDTH, clipped, label, picture, stroke, tag

_ROW, _START, _LIMIT, _LONGEST = 18, 196, 62, 2.5  # the last in limits


@dataclass(frozen=True)
class Margin:
    name: str
    value: float
    limit: float
    binding: bool = True  # False if falling short is only a warning
    hours: bool = False


def _texts(margin: Margin) -> tuple[str, str]:
    if margin.hours:
        return life_text(margin.value), number(margin.limit, 0)
    return safety_text(margin.value, margin.limit), number(margin.limit, 2)


def margin_bars(title: str, margins: Sequence[Margin]) -> Markup:
    bottom, line = _ROW * (len(margins) + 1), _START + _LIMIT
    content = [label("limit", line + 10j), label("value", WIDTH - 58 + 10j, "end"), label("limit", WIDTH + 10j, "end")]
    for row, margin in enumerate(margins, 1):
        share, y = margin.value / margin.limit, _ROW * row
        state = "pass" if share >= 1 else "fail" if margin.binding else "warn"
        end, (value, limit) = _START + _LIMIT * min(share, _LONGEST), _texts(margin)
        point = end + 6 * (share > _LONGEST)  # a bar that is cut short ends in an arrow
        corners = (complex(_START, y + 2), complex(end, y + 2), complex(point, y + 8), complex(end, y + 14))
        content += [
            tag("g", tag("title", margin.name), label(clipped(margin.name, 32), (y + 12) * 1j, "start", "name")),
            stroke(f"bar {state}", *corners, complex(_START, y + 14)),
            label(value, complex(WIDTH - 58, y + 12), "end", f"value {state}"),
            label(limit, complex(WIDTH, y + 12), "end"),
        ]
    return picture(title, bottom + 4, [*content, stroke("limit", line + 15j, complex(line, bottom + 2))])
