"""The stress field of the finite element check, in bands of colour."""

import numpy as np
from markupsafe import Markup

from gearcad.report.blocks import number
from gearcad.report.plots.svg import BANDS, WIDTH, dot, label, picture, stroke, tag, trace
from gearcalc.fem.results import RootCheck
from gearcalc.geometry.outline import Points, Reals

_HEIGHT, _KEY = 300, 34
_MODULES_WIDE = 6.4


def _above(corners: Points, values: Reals, level: float) -> list[complex]:
    """The part of a triangle in which a linear field reaches a level."""
    part = []
    for start, end in ((0, 1), (1, 2), (2, 0)):
        if values[start] >= level:
            part.append(corners[start])
        if (values[start] >= level) != (values[end] >= level):
            share = (level - values[start]) / (values[end] - values[start])
            part.append(corners[start] + share * (corners[end] - corners[start]))
    return part


def _key(peak: float) -> list[Markup]:
    step, top = (WIDTH - 80) / len(BANDS), _HEIGHT + 6
    content = [
        tag("rect", x=0, y=_HEIGHT, width=WIDTH, height=_KEY, fill="#fff"),
        label("MPa", complex(WIDTH, top + 9), "end"),
    ]
    content += [tag("rect", x=20 + step * n, y=top, width=step, height=10, fill=fill) for n, fill in enumerate(BANDS)]
    marks = range(0, len(BANDS) + 1, 2)
    return content + [label(number(peak * n / len(BANDS), digits=3), complex(20 + step * n, top + 24)) for n in marks]


def stress_picture(check: RootCheck, module: float) -> Markup:
    """The loaded tooth, standing upright, with its mesh, its load and the place of the greatest tension."""
    field, scale = check.picture, WIDTH / (_MODULES_WIDE * module)
    upwards = np.sign(abs(field.load) - abs(field.peak))  # a ring's teeth point inwards

    def place(points: Points | complex) -> Points:
        offset = np.asarray(points) - field.peak.real
        return WIDTH / 2 + 0.66j * _HEIGHT + scale * (offset.imag - 1j * upwards * offset.real)

    points = place(field.points)
    seen = (abs(points.real - WIDTH / 2) < WIDTH / 2 + scale) & (points.imag < _HEIGHT + scale)
    triangles = field.triangles[seen[field.triangles].any(axis=1)]
    corners, values = points[triangles], field.stress[triangles]
    outline = trace(place(field.outline), True)
    content = [tag("path", d=outline, fill=BANDS[0])]
    for band, fill in enumerate(BANDS[1:] if check.sigma_FE else (), 1):
        level, next_level = (check.sigma_FE * n / len(BANDS) for n in (band, band + 1))
        inside = (values.max(axis=1) > level) & ((values.min(axis=1) < next_level) | (fill == BANDS[-1]))
        parts = (trace(_above(corners[n], values[n], level), True) for n in np.flatnonzero(inside))
        content.append(tag("path", d="".join(parts), fill=fill, stroke=fill, stroke_width=0.4))
    content.append(tag("path", d="".join(trace(triangle, True) for triangle in corners.tolist()), style="elements"))
    content.append(tag("path", d=outline, style="edge"))
    tip, peak = complex(place(field.load)), complex(place(field.peak))
    back = complex(place(field.load - field.direction / scale)) - tip
    content += [stroke("force", tip + 10 * back, tip + 62 * back)]
    content += [stroke("point", tip, tip + (13 + 4.5j) * back, tip + (13 - 4.5j) * back), dot(peak, "ring", 6.0)]
    content.append(label(number(check.sigma_FE, 1), peak - 12 - 14j, "end", "halo name"))
    return picture(f"Stress in {check.gear}", _HEIGHT + _KEY, [*content, *_key(check.sigma_FE)])
