"""Fits and threads: how they are written, and the table of their deviations."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from gearcad.drawings.annotations.stated_sizes import size_of
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import deviation, number
from gearcad.drawings.paper.tables import table
from gearcalc.data import fits
from gearcalc.data.threads import Thread, ThreadForm
from gearcalc.parts.features import Holes, Part
from gearcalc.parts.segments import Segment, SplineKind, Surface

GROOVE_WIDTH_FIT = "H13"  # DIN 471 and DIN 472
# ISO 14, sliding and centred on the minor diameter: major diameter, minor diameter and width, of a shaft and of a hub.
STRAIGHT_FITS = (("a11", "f7", "d10"), ("H10", "H7", "H11"))
ROOT_FITS = ("h14", "H14")  # of an involute spline, on a shaft and in a hub
_TIP_SHARE = 0.05  # of the module: the most by which a tip diameter may be off

Fit = tuple[str, float, str]  # "Ø" or "", the size and its tolerance class


def standard_tolerance(size: float, grade: int) -> float:
    """Return IT `grade` in mm. Beyond the standard's largest size, that size's tolerance holds."""
    return fits.tolerance(min(size, fits.LARGEST_SIZE), grade)


def with_tip_fits(part: Part) -> Part:
    """Give each toothed segment without a fit the coarsest one that leaves the contact ratio all but unchanged."""

    def fitted(segment: Segment, letter: str) -> Segment:
        if segment.fit or segment.diameter > fits.LARGEST_SIZE:
            return segment
        if segment.spline and segment.spline.kind == SplineKind.STRAIGHT:
            return replace(segment, fit=STRAIGHT_FITS[1][1] if letter == "H" else STRAIGHT_FITS[0][0])
        if not segment.teeth:
            return replace(segment, fit=f"{letter}11") if segment.spline else segment  # as in DIN 5480
        most = _TIP_SHARE * segment.teeth.form.m_n
        grade = next((n for n in (11, 10, 9, 8) if standard_tolerance(segment.diameter, n) <= most), 7)
        return replace(segment, fit=f"{letter}{grade}")

    if not (first := part.body):
        return part
    outer, inner = tuple(fitted(s, "h") for s in first.outer), tuple(fitted(s, "H") for s in first.inner)
    return replace(part, features=(replace(first, outer=outer, inner=inner), *part.features[1:]))


def core_diameter(feature: Segment | Holes) -> float:
    """Return the diameter at which a thread's second line is drawn, and that of anything else as it is."""
    return feature.diameter - 1.2 * feature.thread.pitch if feature.thread else feature.diameter


def thread_name(thread: Thread, outer: bool) -> str:
    limits = " ISO 228" if thread.form == ThreadForm.PIPE else f"-{thread.tolerance_class(outer)}"
    return str(thread).replace("x", "×") + limits


def diameter_template(segment: Segment, outer: bool) -> str:
    if segment.thread and segment.thread.form != ThreadForm.PIPE:
        return thread_name(replace(segment.thread, size="<>"), outer)
    return f"Ø<> {segment.fit or segment.thread or ''}".rstrip()


def diameter_text(segment: Segment, outer: bool) -> str:
    return diameter_template(segment, outer).replace("<>", number(segment.diameter))


def is_ring_groove(segment: Segment) -> bool:
    """Whether a groove holds a circlip, as against one that only lets a tool run out."""
    return segment.role == Surface.GROOVE and bool(segment.fit)


def fits_of(part: Part) -> Iterator[Fit]:
    for segment, outer in part.segments:
        yield "Ø", segment.diameter, segment.fit
        if (spline := segment.spline) and spline.kind == SplineKind.STRAIGHT:
            sizes = (spline.major if outer else spline.hub_major, spline.minor, spline.thickness)
            yield from zip(("Ø", "Ø", ""), sizes, STRAIGHT_FITS[not outer], strict=True)
        elif spline:
            yield "Ø", spline.minor if outer else spline.hub_major, ROOT_FITS[not outer]
        if segment.keyway:
            yield "", segment.keyway.width, segment.keyway.fit
        if is_ring_groove(segment):
            yield "", segment.length, GROOVE_WIDTH_FIT
    yield from (("Ø", holes.diameter, holes.fit) for holes in part.holes)
    yield from (("Ø" * size.diameter, size_of(size), size.fit) for size in part.sizes)


def deviations(size: float, fit: str) -> tuple[str, str]:
    with suppress(ValueError):
        upper, lower = fits.deviations(size, fit)
        return _three_places(upper), _three_places(lower)
    return "not in", "ISO 286"


def _three_places(value: float) -> str:
    written = deviation(value)
    return written if written == "0" or len(written.partition(".")[2]) > 3 else f"{value:+.3f}"


def fit_table(used: Iterable[Fit]) -> list[Figure]:
    distinct = sorted({(not sign, round(size, 3), fit) for sign, size, fit in used if fit})
    rows = [(f"{'' if plain else 'Ø'}{number(size)} {fit}", *deviations(size, fit)) for plain, size, fit in distinct]
    return table("Fits, ISO 286", ("Size", "Upper", "Lower"), rows)
