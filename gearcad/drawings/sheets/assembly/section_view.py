"""A section through the shafts as it is drawn: outlines, hatching, centre lines and what shows behind it."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from gearcad.drawings.geometry.cuts import edges_behind, is_toothed
from gearcad.drawings.geometry.facing import Scene
from gearcad.drawings.paper.items import Layer, Loop, straight
from gearcad.drawings.paper.regions import Regions, opened, polygons, union
from gearcad.drawings.paper.view import View
from gearcad.drawings.sheets.assembly import bearing_symbols
from gearcad.drawings.sheets.assembly.cutting_lines import CuttingLine, DevelopedLine
from gearcad.drawings.sheets.assembly.outside import Look, Targets, inner_point
from gearcad.drawings.sheets.assembly.section import Cut, cut_assembly, plane_of
from gearcalc.geometry.outline import transverse
from gearcalc.parts.contours import sound_radius
from gearcalc.parts.features import PartKind, Point
from gearcalc.parts.metal import bounds
from gearcalc.results import Results

_THINNEST = 0.5  # mm on paper: a thinner section is filled, not hatched
_WITH_AXES = (PartKind.SHAFT, PartKind.PIN, PartKind.BOLT, PartKind.DOWEL)
HATCHES = [(angle, spacing) for spacing in (1.0, 1.45, 0.7) for angle in (45.0, 135.0)]

Styles = dict[str, tuple[float, float]]  # the angle and the spacing of each part's hatching


def hatch_styles(sections: Sequence["ShaftSection"]) -> Styles:
    """Give each part a hatching that differs from those of the parts that it touches."""
    neighbours: dict[str, set[str]] = {}
    for each in sections:
        cut = [c for c in reversed(each.cuts) if c.hatched is not None]
        areas = [c.area for c in cut]
        for i, j in shapely.STRtree(areas).query(areas, "dwithin", 0.5).T.tolist() if areas else ():
            neighbours.setdefault(cut[i].part.name, set()).add(cut[j].part.name)
    styles: Styles = {}
    for name, near in neighbours.items():
        used = [styles[other] for other in near if other in styles]
        styles[name] = min(HATCHES, key=lambda style: (used.count(style), sum(style[0] == u[0] for u in used)))
    return styles


class ShaftSection:
    """Holds all that does not depend on the scale. Its `gearbox` is laid out with the line's axes in one plane."""

    def __init__(self, results: Results, regions: Regions, line: CuttingLine) -> None:
        self.line, self.plane, self.regions = line, plane_of(line), regions
        self.gearbox = line.unfolded(results.gearbox) if isinstance(line, DevelopedLine) else results.gearbox
        self.results = replace(results, gearbox=self.gearbox)
        self.cuts = cut_assembly(regions, line, results.gearbox, self.gearbox)
        metal = union(cut.area for cut in self.cuts)
        self.behind = edges_behind(metal, [spoke for cut in self.cuts for spoke in cut.spokes()])
        self.behind += () if isinstance(line, DevelopedLine) else self._beyond(metal)
        self.outlines = [regions.loops(cut.area) for cut in self.cuts]
        self.hatched = [() if cut.hatched is None else regions.loops(cut.hatched) for cut in self.cuts]

    @property
    def edges(self) -> list[Loop]:
        return [chain for loops in self.outlines for chain in opened(loops)] + self.behind

    @property
    def extent(self) -> Point:
        """Its width and height at 1:1."""
        width, height = np.ptp([corner[:2] for chain in self.edges for corner in chain], axis=0).tolist()
        return width, height

    def targets(self, but: Container[str]) -> Targets:
        """Return points on each part that it shows."""
        found: Targets = {}
        for cut in (cut for cut in self.cuts if cut.part.name not in but):
            pieces = sorted(polygons(cut.area if cut.hatched is None else cut.hatched), key=lambda p: -p.area)[:3]
            found.setdefault(cut.part.name, []).extend(inner_point(piece) for piece in pieces)
        return {name: points[:: 1 + len(points) // 9] for name, points in found.items() if points}

    def _beyond(self, metal: shapely.Geometry) -> tuple[Loop, ...]:
        """Return what shows of the housings behind the section, such as their feet."""
        gearbox = self.gearbox
        housings = tuple(i for i in gearbox.instances if gearbox.parts[i.part].kind == PartKind.HOUSING)
        scene = Look("", self.plane.sight, housings, gearbox, self.regions).scene
        faces = [face for face in scene.faces if face.near > self.plane.depth]
        covered = union(shapely.Polygon(piece.exterior) for piece in polygons(metal.buffer(5.0, 1))).buffer(-4.99, 1)
        bores = (cut.area.envelope for cut in self.cuts if cut.part.kind == PartKind.SHAFT)
        return Scene(faces).edges(self.regions, union([covered, *bores]))

    def _axes(self, cut: Cut) -> Iterator[tuple[Point, Point]]:
        """Yield the centre line of a shaft, pin or screw, and the reference lines of teeth."""
        if not (body := cut.lengthwise):
            return
        teeth = ((start, end, transverse(s.teeth.form)[0]) for start, end, s, _ in body.steps() if s.teeth)
        yield from ((cut.at(start, way * r), cut.at(end, way * r)) for start, end, r in teeth for way in (1, -1))
        if cut.part.kind in _WITH_AXES or cut.hatched is None or not self.gearbox.shafts:
            low, high = bounds(cut.part)[:, 2].tolist()
            yield cut.at(low, 0.0), cut.at(high, 0.0)

    def _roots(self, cut: Cut) -> Iterator[Loop]:
        """Yield the root lines of the teeth and splines of an uncut shaft."""
        for start, end, segment, _ in cut.part.body.steps() if cut.part.body and cut.hatched is None else ():
            for way in (1, -1) if is_toothed(segment) else ():
                yield straight(*(cut.at(z, way * sound_radius(segment, 0.0)) for z in (start, end)))

    def view(self, scale: float, styles: Styles) -> View:
        view = View(scale)
        for cut, outline, hatched in zip(self.cuts, self.outlines, self.hatched, strict=True):
            view.chains(outline, closed=True)
            view.chains(cut.lines)
            if not bearing_symbols.draw(view, cut, self.results) and hatched:
                angle, spacing = styles[cut.part.name]
                thickness = 2 * cut.area.area / cut.area.length * scale
                spacing = round(spacing * min(3.0, max(1.0, thickness / 2)), 1)
                view.hatch(hatched, angle, 0.0 if thickness < _THINNEST else spacing)
                if cut.hatched is not cut.area:
                    view.chains(hatched, closed=True)
            view.chains(self._roots(cut), Layer.THIN)
            for start, end in self._axes(cut):
                view.centre_line(start, end, run_on=1.5)
        view.chains(self.behind)
        return view
