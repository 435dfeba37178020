"""The contact pattern of a mesh: the pressure over its flank, in bands of colour."""

from collections import defaultdict
from itertools import groupby

import numpy as np
from markupsafe import Markup

from gearcad.report.blocks import number
from gearcad.report.plots.svg import BANDS, Grid, PlotAxis, label, tag
from gearcalc.arrays import Numbers
from gearcalc.rating.contact.transmission import PressureMap

_CELLS = (72, 48)  # along the face and up the flank
_KEY = 46


def _resampled(values: Numbers, old: Numbers, new: Numbers) -> Numbers:
    """Along the first axis, which then comes last."""
    return np.array([np.interp(new, old, column) for column in values.T])


def pressure_picture(pattern: PressureMap, role: str, height: float, width: float) -> Markup:
    """The flank of the first gear, with its root below. What never touches, or lies in a groove, is left white."""
    half, peak = pattern.face[0], float(pattern.pressure.max())
    face, path = np.linspace(0, pattern.face[-1] + half, _CELLS[0] + 1), np.linspace(0, pattern.path[-1], _CELLS[1] + 1)
    across, up = (face[1:] + face[:-1]) / 2, (path[1:] + path[:-1]) / 2
    pressure = _resampled(_resampled(pattern.pressure, pattern.face, across), pattern.path, up)
    pressure[np.abs(across[:, None] - pattern.face).min(axis=1) > 1.01 * half] = 0
    bands = np.ceil(len(BANDS) * (pressure / (peak or 1)) ** 2 - 1e-9).astype(int) - 1  # equal steps of load
    axes = PlotAxis("Face, mm", tight=True), PlotAxis(f"Path from the {role}'s root, mm", tight=True)
    grid, outlines = Grid(*axes, face.tolist(), path.tolist(), height, width, _KEY), defaultdict[int, str](str)
    for column, cells in enumerate(bands.tolist()):
        row = 0
        for band, run in groupby(cells):
            first, row = row, row + len(list(run))
            start, end = np.round([grid.place(face[column], path[first]), grid.place(face[column + 1], path[row])], 1)
            size = end - start
            outlines[band] += f"M{start.real:.1f},{start.imag:.1f}h{size.real:.1f}v{size.imag:.1f}h{-size.real:.1f}z"
    content = [tag("path", d=outlines[n], fill=fill, shape_rendering="crispEdges") for n, fill in enumerate(BANDS)]
    foot = grid.place(face[-1], 0) + 10
    step = (foot.imag - grid.place(0, path[-1]).imag) / len(BANDS)
    for n, fill in enumerate(BANDS):
        content.append(tag("rect", x=foot.real, y=foot.imag - step * (n + 1), width=9, height=step, fill=fill))
    for n in range(0, len(BANDS) + 1, 2):
        content.append(label(number(peak * (n / len(BANDS)) ** 0.5, 0), foot + 13 + 1j * (4 - step * n), "start"))
    return grid.picture([*content, label("MPa", complex(foot.real + 13, 13), "start", "axis")])
