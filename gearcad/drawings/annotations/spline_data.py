"""The designation and the data table of a spline."""

from collections.abc import Iterator

from gearcad.drawings.annotations.limits import ROOT_FITS, STRAIGHT_FITS
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import table
from gearcalc.elements.joints.spline_gauging import HUB_CLASS, SHAFT_CLASS, gauging
from gearcalc.parts.segments import Spline, SplineKind

Row = tuple[str, str]
_FLANK_FINISH = "Ra 1.6"
_ROOT_RADIUS = 0.16  # modules, for cut teeth


def spline_name(spline: Spline, hub: bool) -> str:
    """Return the designation of a spline's shaft or hub, with the fit of an involute one's flanks."""
    standard, _, size = spline.designation.rpartition(" - ")
    if spline.kind == SplineKind.INVOLUTE:
        size = f"{'N' if hub else 'W'} {size}x{HUB_CLASS if hub else SHAFT_CLASS}"
    return f"{standard} - {size.replace('x', '×')}"


def _involute(spline: Spline, hub: bool) -> Iterator[Row]:
    m, limits, bound = spline.module, gauging(spline, hub=hub), "min" if hub else "max"
    tip, root = (spline.hub_minor, spline.hub_major) if hub else (spline.major, spline.minor)
    yield "Module; pressure angle", f"{number(m)}; 30°"
    yield "Tip diameter", f"({number(tip)})"
    yield "Root diameter; root radius", f"{number(root)} {ROOT_FITS[hub]}; R{number(_ROOT_RADIUS * m, 2)}"
    yield "Root form diameter", f"{number(limits.form)} {bound}"
    width = "Space width" if hub else "Tooth thickness"
    yield f"{width} on Ø{number(m * spline.teeth)}", "{:.3f} to {:.3f}".format(*limits.actual)
    yield "    Effective, for the go gauge", f"{limits.effective:.3f} {bound}"
    pins = f"Size {'between' if hub else 'over'} pins Ø{number(limits.pin)}"
    yield pins, "{:.3f} to {:.3f}".format(*limits.over_pins)
    yield "Centring; finish of the flanks", f"on the flanks; {_FLANK_FINISH}"


def _straight(spline: Spline, hub: bool) -> Iterator[Row]:
    major, minor, width = STRAIGHT_FITS[hub]
    yield "Major diameter", f"{number(spline.hub_major if hub else spline.major)} {major}"
    yield "Minor diameter", f"{number(spline.minor)} {minor}"
    yield "Space width" if hub else "Tooth thickness", f"{number(spline.thickness)} {width}"
    yield "Centring; finish of the flanks", f"on the minor diameter; {_FLANK_FINISH}"


def spline_table(spline: Spline, hub: bool) -> list[Figure]:
    sizes = (_involute if spline.kind == SplineKind.INVOLUTE else _straight)(spline, hub)
    return table(spline_name(spline, hub), (), [("Number of teeth", str(spline.teeth)), *sizes])
