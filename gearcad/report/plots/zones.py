"""The load zone of a rolling bearing: its balls or rollers to scale, each with its load as a spoke."""

import numpy as np
from markupsafe import Markup

from gearcad.report.blocks import number
from gearcad.report.plots.svg import dot, label, picture, stroke
from gearcalc.elements.bearing_contact import ReferenceLife

_HEIGHT, _PITCH, _SPOKE = 236, 50.0, 42.0


def load_zone(name: str, contact: ReferenceLife, width: float) -> Markup:
    """Seen from its shaft's +Z, with X to the right. A second row has its own colour."""
    inner, loads = contact.geometry, np.array(contact.loads)
    centre, radius, peak = complex(width / 2, 108), _PITCH * inner.D_w / inner.D_pw, loads.max()
    ways = np.exp(-1j * np.radians(contact.angles))
    content = [dot(centre, "raceway", _PITCH + side * radius) for side in (-1, 1)]
    content += [stroke("centre", centre - 12 * way, centre + 12 * way) for way in (1, 1j)]
    content += [label("X", centre + 19 + 4j), label("Y", centre - 16j)]
    for way, load in zip(ways, loads.max(axis=0), strict=True):
        content.append(dot(centre + _PITCH * way, "pinion" if load > 0 else "raceway", radius))
    for row, own in enumerate(loads):
        aside = 1j * (2 * row + 1 - len(loads)) * min(2.0, radius / 2)
        for way, load in zip(ways[own > 0], own[own > 0], strict=True):
            foot = _PITCH + radius + aside
            content.append(
                stroke(f"curve spoke c{row}", centre + way * foot, centre + way * (foot + _SPOKE * load / peak))
            )
    elements = "balls" if inner.L_we is None else "rollers"
    text = f"{np.count_nonzero(loads > 0)} of {loads.size} {elements} carry, up to {number(peak, 0)} N"
    content.append(label(text if peak else "No load", complex(width / 2, _HEIGHT - 6)))
    return picture(f"Load zone of {name}", _HEIGHT, content, width)
