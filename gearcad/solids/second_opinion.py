"""A part's volume by booleans on triangles, which share no code with the kernel's.

Where faces almost touch, the kernel can drop a whole feature and still call its result valid.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from manifold3d import CrossSection, Manifold, OpType

from gearcalc.parts.axes import bodies, own_axes
from gearcalc.parts.contours import half_section
from gearcalc.parts.features import Feature, Prism, Turned
from gearcalc.parts.outlines import flatten

_STEP = 1.0  # degrees of arc to a chord
_HOLE = 24  # chords round a small hole
AGREEMENT = 1e-3  # of the volume; ten times what the chords account for


def _body(feature: Turned | Prism, size: float) -> Manifold:
    if isinstance(feature, Prism):
        section = CrossSection.even_odd([flatten(feature.outline, _STEP)])
        body = section.extrude(abs(feature.end - feature.start)).translate((0, 0, min(feature.start, feature.end)))
    else:
        outline = flatten(half_section(feature), 15.0)[:, ::-1]
        chords = int(np.clip(360 / _STEP * outline[:, 0].max() / size, _HOLE, 360 / _STEP))
        # This much wider, a polygon has the area of its circle.
        outline[:, 0] *= np.sqrt(2 * np.pi / chords / np.sin(2 * np.pi / chords))
        body = CrossSection.even_odd([outline]).revolve(chords).translate((*feature.centre, 0))
    return body.transform(np.pad(own_axes(feature).T, ((0, 0), (0, 1))))


def faceted_volume(features: Sequence[Feature], size: float) -> float | None:
    """Return the volume in mm³ of a part that is `size` across, or None if it has a keyway or a spline."""
    tools = [tool for feature in features for tool in bodies(feature)]
    turned = (step[2] for tool in tools if isinstance(tool, Turned) for step in tool.steps())
    if any(segment.keyway or segment.spline for segment in turned):
        return None
    body = Manifold()
    for cut, run in groupby(tools, key=lambda tool: tool.cut):
        solids = [body, *(_body(tool, size) for tool in run)]
        body = Manifold.batch_boolean(solids, OpType.Subtract if cut else OpType.Add)
    return float(body.volume())
