"""Enlarged views of grooves, threads, undercuts and one tooth gap."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from gearcad.drawings.annotations.limits import GROOVE_WIDTH_FIT, core_diameter, is_ring_groove, thread_name
from gearcad.drawings.geometry.surfaces import CLOSE, Cylinder, Surfaces
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import Layer, circle_corners, number
from gearcad.drawings.paper.packing import largest_scale
from gearcad.drawings.paper.regions import Regions, polar
from gearcad.drawings.paper.view import View, scale_name
from gearcad.drawings.writers.profile import pitch_chain
from gearcalc.geometry.outline import tooth_outline
from gearcalc.parts.contours import relief_width
from gearcalc.parts.features import Point
from gearcalc.parts.outlines import swung, swung_outline
from gearcalc.parts.segments import Surface
from gearcalc.rating.results import GearResult

_WINDOW = 50.0  # mm on paper: the largest diameter of a detail
_GAP = 110.0  # and the largest width of a tooth gap's view


@dataclass(frozen=True)
class DetailSpot:
    """A place on a cylinder that is too small to size on the main view."""

    cylinder: Cylinder
    centre: Point
    radius: float
    way: int = 0  # for an undercut: the direction from its shoulder along the cylinder

    def holds(self, point: Point) -> bool:
        return math.dist(point, self.centre) < self.radius

    @property
    def kind(self) -> tuple[object, ...]:
        """Spots of one kind share a detail."""
        c = self.cylinder
        if self.way:
            return "undercut", c.outer, c.segment.fillet, c.segment.relief
        return "groove", c.outer, c.radius, round(c.end - c.start, 4), c.segment.fit, c.segment.fillet


def spots(surfaces: Surfaces) -> Iterator[DetailSpot]:
    for c in surfaces.cylinders:
        segment, outward = c.segment, 1 if c.outer else -1
        teeth = (other for other in surfaces.cylinders if other.segment.teeth)
        between_helices = any(c.start < other.end + CLOSE and other.start < c.end + CLOSE for other in teeth)
        if segment.role in (Surface.GROOVE, Surface.THREAD_RELIEF) and not between_helices:
            depth = min((abs(face.high - face.low) for face in surfaces.shoulders(c)), default=0.0) + segment.fillet
            yield DetailSpot(c, (c.middle, c.radius + outward * depth / 2), 1.1 * max(segment.length, 1.2 * depth))
        elif segment.relief:
            width = relief_width(segment.fillet, segment.relief)
            for z, way in ((c.start, 1), (c.end, -1)):
                if abs(c.flat[way < 0] - z) > CLOSE and any(face.way == way for face in surfaces.faces_at(z)):
                    yield DetailSpot(c, (z + way * width / 2.5, c.radius), width, way)


def _window(view: View, regions: Regions, metal: shapely.Geometry, window: shapely.Geometry) -> None:
    """Draw the metal inside a window: thick where its surface is, thin where it is broken off."""
    view.hatch(regions.loops(metal & window))
    view.chains(regions.chains(metal.boundary & window))
    view.chains(regions.chains(window.boundary & metal), Layer.THIN)


def detail(spot: DetailSpot, surfaces: Surfaces, letter: str, count: int) -> View:
    view, regions = View(largest_scale(2 * spot.radius, _WINDOW)), Regions(0.001)
    window = regions.area(circle_corners(spot.centre, spot.radius))
    _window(view, regions, regions.area(*surfaces.loops), window)
    c, segment = spot.cylinder, spot.cylinder.segment
    outward = 1 if c.outer else -1
    if spot.way:
        z, far = (c.start, c.flat[0]) if spot.way > 0 else (c.end, c.flat[1])
        floor = c.radius - outward * segment.relief
        view.dimension((z, c.radius), (far, c.radius), "above" if c.outer else "below")
        name = f"DIN 509 - E {number(segment.fillet)}×{number(segment.relief)}"
        view.callout(symbols.note(name), [(((z + far) / 2, floor), 90 * outward)])
    else:
        template = f"<> {GROOVE_WIDTH_FIT}" if is_ring_groove(segment) else "<>"
        view.dimension((c.start, c.radius), (c.end, c.radius), "above" if c.outer else "below", template)
        for other in filter(c.adjoins, surfaces.cylinders):
            if other.segment.thread and other.outer == c.outer:
                core = core_diameter(other.segment) / 2
                root = shapely.LineString([(other.start, core), (other.end, core)]) & window
                if not root.is_empty:
                    view.chains(regions.chains(root), Layer.THIN)
                    name = thread_name(other.segment.thread, other.outer)
                    view.callout(symbols.note(name), [((root.centroid.x, other.radius), 90 * outward)])
        if not segment.fillet:
            corners = [((c.start, c.radius), 65 * outward), ((c.end, c.radius), 115 * outward)]
            view.callout(symbols.note(f"R{number(segment.length / 10, 1)} max"), corners)
    for edge in {edge.name: edge for edge in surfaces.unusual_edges if spot.holds(edge.at)}.values():
        view.callout(symbols.note(edge.name), [(edge.at, edge.normal)])
    return view.finish(f"{letter} ({scale_name(view.scale)})" + f", {count} places" * (count > 1))


def tooth_gap(gear: GearResult, named: bool) -> View:
    """Return one gap of the true outline, between the middles of its two teeth."""
    outline, pitch = tooth_outline(gear.form), 360 / gear.z
    tip, root = outline.tip_radius, outline.root_radius
    depth = abs(tip - root)
    view, regions = View(largest_scale(1.15 * math.pi * gear.d / gear.z, _GAP)), Regions(depth / 2000)
    back = root + (0.35 if gear.internal else -0.35) * min(depth, root)
    # Three teeth, closed behind their roots, with the gap between the first two at the top.
    teeth = [corner for n in range(3) for corner in swung_outline(pitch_chain(gear.form), 90 + (n - 0.5) * pitch)]
    first, last = (math.degrees(math.atan2(y, x)) for x, y, _ in (teeth[0], teeth[-1]))
    beyond = back + (back - root)
    closing = [(*polar(beyond, last), -math.tan(math.radians((last - first) % 360) / 4)), (*polar(beyond, first), 0.0)]
    metal = regions.area((*teeth[:-1], (*teeth[-1][:2], 0.0), *closing))
    low, high, bulge, clear = 90 - pitch / 2, 90 + pitch / 2, math.tan(math.radians(pitch) / 4), tip + (tip - root) / 4
    corners = (back, low, bulge), (back, high, 0.0), (clear, high, -bulge), (clear, low, 0.0)
    sector = tuple((*polar(radius, angle), bend) for radius, angle, bend in corners)
    _window(view, regions, metal, regions.area(sector))

    view.centre_line((0.0, back), (0.0, tip))
    for name, diameter, layer in (("Reference", gear.d, Layer.CENTRE), ("Form", gear.d_Ff, Layer.THIN)):
        if min(tip, root) < diameter / 2 < max(tip, root):
            ends = polar(diameter / 2, low), polar(diameter / 2, high)
            view.chains([((*ends[0], bulge), (*ends[1], 0.0))], layer)
            view.callout(symbols.note(f"{name} circle"), [(ends[1], 180.0)])
    view.dimension((0.0, root), (0.0, tip), "right", "(<>)")
    flank, fillet = outline.curves[1], outline.curves[0]
    for curve, share, roughness in ((flank, 0.6, gear.roughness_flank), (fillet, 0.5, gear.roughness_root)):
        points = curve.polyline(depth / 500)
        point = points[int(share * len(points))]
        x, y = swung((point.real, point.imag), high)
        view.callout(symbols.finish(roughness, "Rz"), [((x, y), None), ((-x, y), None)])
    name = f" of {gear.name}" * named + ", transverse" * bool(gear.beta)
    return view.finish(f"Tooth gap{name} ({scale_name(view.scale)})")
