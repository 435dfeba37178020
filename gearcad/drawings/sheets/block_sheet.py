"""The sheet of a part with no single axis: half a housing, a bearing cap, a fork or a flat cover."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

import numpy as np

from gearcad.drawings.annotations.direct_sizes import add_direct_sizes, caption, is_simple
from gearcad.drawings.annotations.feature_tables import ZeroPoint, feature_tables
from gearcad.drawings.annotations.limits import diameter_template, standard_tolerance
from gearcad.drawings.annotations.part_notes import origin_note, part_notes, part_tables
from gearcad.drawings.annotations.stated_sizes import add_sizes, extents
from gearcad.drawings.geometry.cuts import BOTTOM, FRONT, LEFT, REAR, SECTION, TOP, Sight
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.dimensions import Side
from gearcad.drawings.paper.items import Sheet, number
from gearcad.drawings.paper.packing import Block, arrangements, compose, legible_scale, projected, single
from gearcad.drawings.paper.view import View
from gearcad.drawings.register import DrawingRegister, letters
from gearcad.drawings.views.tags import PartView, add_captions, add_origin, assign_tags, kernel_aspect, layered_aspect
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import point_on, tilted, tilted_part
from gearcalc.parts.features import Feature, Holes, Part, PartKind, Prism, Size, Turned, Vector
from gearcalc.parts.metal import bounds
from gearcalc.parts.outlines import swung
from gearcalc.parts.segments import FITTED_FINISH, Segment, Surface, spans

_SPLIT_FLATNESS = 0.05  # mm; liquid sealant closes no wider gap
_SPLIT_FINISH = 1.6


def _from_the_split_face(bore: Turned) -> tuple[float, float, float]:
    return abs(bore.centre[1]), bore.centre[0], bore.start


def _fitted_sizes(parts: Iterable[Part]) -> list[float]:
    """Return the diameters of the bearing bores, or if there are none those of all fitted bores."""
    fitted = [segment for part in parts for segment, outer in part.segments if segment.fit and not outer]
    return sorted({s.diameter for s in [s for s in fitted if s.role == Surface.BEARING_BORE] or fitted})


def _bored_with(register: DrawingRegister, part: Part) -> list[Part]:
    """Return the part with the split castings that touch it."""
    parts = register.gearbox.parts
    pairs = ({instance.part, other} for instance in register.gearbox.instances for other in instance.touches)
    mates = (parts[name] for pair in pairs if part.name in pair for name in pair if name in parts)
    return [part, *(mate for mate in mates if mate.kind == part.kind and isinstance(mate.features[0], Prism))]


class _Standing:
    """The views that show a part's tilted features square on. Those keep to gravity, and so it stands as in service."""

    def __init__(self, part: Part, tagged: Mapping[str, Feature], tilt: float, plan: Sight) -> None:
        self.tilt, self.part, placement = tilt, tilted_part(part, -tilt), Frame(turn=-tilt)
        drilled = [f for f in self.part.features if isinstance(f, Holes) and f.centres and not f.tilt]
        self.aspects = [kernel_aspect(part, sight, drilled, placement) for sight in (FRONT, plan)]
        assign_tags(self.part, {tag: tilted(f, -tilt) for tag, f in tagged.items() if f.tilt == tilt}, self.aspects)

    @property
    def note(self) -> str:
        sense = "anticlockwise" if self.tilt > 0 else "clockwise"
        return (
            f"X' and Y' are X and Y turned {number(abs(self.tilt))}° {sense} about the small circle, as seen from "
            "the front. In service X' is level and Y' points up."
        )

    def block(self, scale: float, origin: Vector) -> Block:
        views = {aspect.sight: aspect.draw(scale) for aspect in self.aspects}
        overall = extents({aspect.sight: aspect.picture.edges for aspect in self.aspects})
        add_sizes([size for size in (*self.part.sizes, *overall) if not size.tilt and size.axis != "z"], views)
        front, plan = views.values()
        for aspect, view in zip(self.aspects, (front, plan), strict=True):
            aspect.add_tags(view)
            view.finish("Standing as in service" * (view is front))
            add_origin(view, aspect.sight, (*swung(origin[:2], -self.tilt), origin[2]), primed=True)
        return projected(front, (), [plan]) if TOP in views else projected(front, (), (), [plan])


class _BlockSheet:
    """Holds all that does not depend on the scale."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.low, self.high = bounds(part).tolist()
        features = [f for f in part.features if not isinstance(f, Holes) or f.centres]
        self.tagged = {f"#{n}": feature for n, feature in enumerate(features, 1)}
        cuts = [f for f in features if isinstance(f, Turned) and f.cut and f.axis == "z"]
        self.bores = sorted((f for f in cuts if any(s.fit for s in f.outer)), key=_from_the_split_face)
        self.axes = {centre: list(bores) for centre, bores in groupby(self.bores, key=lambda bore: bore.centre)}
        # A part that is split on its bores' plane has that face as its first datum.
        faces = {1: self.high[1], -1: self.low[1]}
        on_axis = (way for way, y in faces.items() if self.bores and abs(y - self.bores[0].centre[1]) < 1e-6)
        self.split = next(on_axis, 0)
        self.datum = "A" * bool(self.split)

        drilled = [f for f in features if isinstance(f, Holes) and not f.tilt]
        self._choose_views(features, drilled)
        self._choose_sections(drilled)
        self._annotate(features)
        self.origin, self.origin_place = self._zero_point()

    def _choose_views(self, features: list[Feature], drilled: list[Holes]) -> None:
        part = self.part
        self.plan = BOTTOM if self.split < 0 else TOP
        self.flat = all(feature.axis == "z" for feature in features) and not self.bores
        sights = [FRONT] if self.flat else [FRONT, self.plan, LEFT]
        if self.plan is BOTTOM and any(h.axis == "y" and not h.through and h.end < h.start for h in drilled):
            sights.append(TOP)
        cast = part.kind == PartKind.HOUSING
        self.aspects = [(layered_aspect if self.flat else kernel_aspect)(part, sight, drilled) for sight in sights]
        # It only helps the reader, and so is drawn only where there is room.
        self.rear = kernel_aspect(part, REAR, drilled) if cast and not is_simple(features) else None

    def _choose_sections(self, drilled: list[Holes]) -> None:
        part = self.part
        widest = max(self.bores, key=lambda bore: max(s.diameter for s in bore.outer), default=None)
        self.cut_at = widest.centre[0] if widest else (self.low[0] + self.high[0]) / 2
        self.section = kernel_aspect(part, SECTION, drilled, cut=self.cut_at)
        # The bores that a view shows lengthwise; the tables have the others.
        self.drawn_bores = [bore for bore in self.bores if self._bore_sight(bore)]
        # One axis of each other kind of bore gets a section of its own.
        unseen = ((x, bores) for (x, _), bores in self.axes.items() if not self._bore_sight(bores[0]))
        others = {tuple(bore.outer for bore in bores): x for x, bores in unseen}
        self.more_sections = [kernel_aspect(part, SECTION, drilled, cut=x) for x in others.values()]

    def _annotate(self, features: list[Feature]) -> None:
        part, aspects = self.part, [*self.aspects, self.section]
        self.overall = list(extents({aspect.sight: aspect.picture.edges for aspect in aspects}))
        self.simple = is_simple(features) and not any(f.tilt for f in features)
        if self.simple:
            self.tagged = {}
            add_captions({f: text for f in features if (text := caption(f, features, self.datum))}, aspects)
        else:
            assign_tags(part, {tag: f for tag, f in self.tagged.items() if not f.tilt}, aspects + self.more_sections)
        # The tilted features of a split part lie on the side away from its split face.
        tilts, outside = sorted({f.tilt for f in features} - {0.0}), TOP if self.plan is BOTTOM else BOTTOM
        self.standing = [_Standing(part, self.tagged, tilt, outside) for tilt in tilts]

    def _bore_sight(self, bore: Turned) -> Sight | None:
        if self.split and bore.centre[1] == self.bores[0].centre[1]:
            return self.plan
        return SECTION if bore.centre[0] == self.cut_at else None

    def _zero_point(self) -> tuple[Vector, str]:
        """Return the origin of the tables' coordinates, and where that is in words."""
        if not self.bores:
            return (self.low[0], self.low[1], self.low[2]), "at the corner of the overall sizes"
        place = "on the axis of the leftmost bore in face A, level with the rearmost face of those bores"
        return (*self.bores[0].centre, min(bore.start for bore in self.drawn_bores)), place

    def _add_diameter(self, views: dict[Sight, View], bore: Turned, segment: Segment, start: float, end: float) -> None:
        """Dimension a bore beside the view if it lies near an outer face, and else where it is."""
        (x, y), radius, template = bore.centre, segment.diameter / 2, diameter_template(segment, False)
        z = start if start + end < self.low[2] + self.high[2] else end
        if self._bore_sight(bore) is SECTION:
            views[SECTION].dimension((z, y - radius), (z, y + radius), "left" if z == start else "right", template)
            return
        view, level = views[self.plan], -self.plan.flat((0.0, 0.0, -1.0))[1]
        if min(z - self.low[2], self.high[2] - z) < 0.15 * (self.high[2] - self.low[2]):
            side: Side = "above" if (z == end) == (level > 0) else "below"
            view.dimension((x - radius, level * z), (x + radius, level * z), side, template)
        else:
            low, high = sorted((level * start, level * end))
            view.across(x - radius, x + radius, (low, high), template, upright=False)

    def _add_axes(self, view: View, sight: Sight) -> None:
        for centre, bores in self.axes.items():
            x, y = sight.flat(point_on("z", centre, 0.0))
            reach = 0.55 * max(segment.diameter for bore in bores for segment in bore.outer)
            view.centre_line((x, max(y - reach, self.low[1])), (x, min(y + reach, self.high[1])))
            view.centre_line((x - reach, y), (x + reach, y))

    def _add_bores(self, views: dict[Sight, View]) -> None:
        front, plan = views[FRONT], views[self.plan]
        self._add_axes(front, FRONT)
        for (x, y), bores in self.axes.items():
            ends = (min(bore.start for bore in bores), max(bore.end for bore in bores))
            if self._bore_sight(bores[0]) is self.plan:
                plan.centre_line(*(self.plan.flat((x, y, z)) for z in ends))
            if x == self.cut_at:
                views[SECTION].centre_line(*(LEFT.flat((x, y, z)) for z in ends))
        for bore in self.drawn_bores:
            for start, end, segment in spans(bore.outer, bore.start):
                if segment.fit or self.simple:
                    self._add_diameter(views, bore, segment, start, end)
        if self.split:
            xs = np.linspace(self.low[0], self.high[0], 25)[[1, -2]].tolist()
            flatness = symbols.frame("flatness", number(_SPLIT_FLATNESS), names="A")
            mark = symbols.pile(symbols.finish(_SPLIT_FINISH), flatness)
            front.callout(mark, [((x, self.bores[0].centre[1]), 90.0 * self.split) for x in xs])

    def _main_sizes(self) -> Iterator[Size]:
        """Yield sizes that help to read the views, though the tables give them too: between the faces, and inside."""
        if self.bores and self.part.kind == PartKind.HOUSING:
            x, y, first = self.origin
            yield Size("", "z", (x, y, first), (x, y, max(bore.end for bore in self.drawn_bores)), auxiliary=True)
            for plate in (f for f in self.tagged.values() if not f.tilt):
                if isinstance(plate, Prism) and plate.machined and plate.axis == "y":  # a flange or a foot
                    u, v, _ = max(plate.outline)
                    yield Size("", "y", (u, plate.start, v), (u, plate.end, v), auxiliary=True)
            for hollow in self.tagged.values():
                if not isinstance(hollow, Prism) or not hollow.cut or hollow.axis != "z":
                    continue
                if xs := [u for u, v, _ in hollow.outline if abs(v - y) < 1e-6]:
                    yield Size("", "z", (max(xs), y, hollow.start), (max(xs), y, hollow.end), auxiliary=True)

    def _add_round_axes(self, sight: Sight, view: View) -> None:
        for body in (f for f in self.part.features if not f.tilt):
            if isinstance(body, Turned) and body.axis == sight.axis and body.cut and body not in self.bores:
                view.cross(sight.flat(point_on(body.axis, body.centre, 0.0)), body.outer[0].diameter)

    def _further_section(self, aspect: PartView, name: str, scale: float) -> View:
        """Draw a section through bores that no other view shows lengthwise. The tables have their sizes."""
        view = aspect.draw(scale)
        for bore in (bore for bore in self.bores if bore.centre[0] == aspect.cut):
            view.centre_line((bore.start, bore.centre[1]), (bore.end, bore.centre[1]))
        aspect.add_tags(view)
        add_origin(view.finish(f"{name}-{name}"), SECTION, self.origin)
        return view

    def views(self, scale: float) -> Iterator[list[Block]]:
        names = letters()
        name = next(names)
        views = {aspect.sight: aspect.draw(scale) for aspect in self.aspects} | {SECTION: self.section.draw(scale)}
        if self.bores:
            self._add_bores(views)
        if self.simple:
            add_direct_sizes(self.part, self.origin, self.overall, views)
        else:
            add_sizes([*(size for size in self.part.sizes if not size.tilt), *self.overall, *self._main_sizes()], views)
        views[FRONT].cutting_plane(name, True, self.cut_at, 1)
        further = [standing.block(scale, self.origin) for standing in self.standing]
        for aspect, letter in zip(self.more_sections, names, strict=False):
            views[FRONT].cutting_plane(letter, True, aspect.cut or 0.0, 1)
            further.append(single(self._further_section(aspect, letter, scale)))
        for aspect, (sight, view) in zip([*self.aspects, self.section], views.items(), strict=True):
            self._add_round_axes(aspect.sight, view)
            aspect.add_tags(view)
            both_plans = sight is TOP and BOTTOM in views
            view.finish(f"{name}-{name}" if sight is SECTION else "From above" * both_plans)
            if self.tagged:
                add_origin(view, aspect.sight, self.origin)
        below, above = ([views[sight]] if sight in views else [] for sight in (TOP, BOTTOM))
        right = [views[sight] for sight in (LEFT, REAR, SECTION) if sight in views]
        whole = projected(views[FRONT], right, below, above)
        if self.rear:
            rear = self.rear.draw(scale)
            self._add_axes(rear, REAR)
            add_origin(rear.finish("From behind"), REAR, self.origin)
            yield from arrangements(whole, [views[SECTION]], [single(rear), *further])
        yield from arrangements(whole, [views[SECTION]], further)
        if below and above:
            yield [projected(views[FRONT], right[:-1], (), above), single(below[0]), single(views[SECTION]), *further]

    def bore_note(self, together: Iterable[Part]) -> str:
        """Form and squareness go by each bore's size, and the rest by the largest that is bored together with it."""
        zones = []
        for grade, alike in groupby(_fitted_sizes([self.part]), lambda size: standard_tolerance(size, 6)):
            sizes = [f"Ø{number(size)}" for size in alike]
            zones.append((number(grade / 2), " to ".join(dict.fromkeys((sizes[0], sizes[-1])))))
        form = ", ".join(f"{zone} ({sizes})" if len(zones) > 1 else zone for zone, sizes in zones)
        coaxial, parallel = (number(standard_tolerance(_fitted_sizes(together)[-1], grade)) for grade in (5, 6))
        seats = [bore.centre for bore in self.bores if any(s.role == Surface.BEARING_BORE for s in bore.outer)]
        finish = f"Ra {number(min(s.roughness or FITTED_FINISH for bore in self.bores for s in bore.outer))}; "
        demands = [
            f"{'Bearing' if seats else 'Fitted'} bores: {finish * self.simple}cylindrical within {form}",
            "their faces and shoulders machined square within twice that",
            f"those on one axis coaxial within Ø{coaxial}" * (len(seats) > len(set(seats))),
            f"axes parallel within {parallel} over their length" * (len(set(seats)) > 1),
            "axes in face A within 0.1" * bool(self.split),
        ]
        return "; ".join(filter(None, demands)) + "."


def block_sheet(register: DrawingRegister, part: Part, mass: float) -> Sheet:
    sheet = _BlockSheet(part)
    remarks = part_notes(register, part, None, [sheet.bore_note(_bored_with(register, part))] if sheet.bores else [])
    if sheet.tagged:
        remarks.append(origin_note(sheet.origin, sheet.origin_place))
    remarks += [standing.note for standing in sheet.standing]
    listed = feature_tables(sheet.tagged, ZeroPoint(sheet.origin), sheet.datum, sheet.drawn_bores)
    width, height, depth = (high - low for low, high in zip(sheet.low, sheet.high, strict=True))
    legible = legible_scale(max(width, height, depth), 50.0 if sheet.flat else 70.0 if sheet.simple else 100.0)
    extent = (width + depth, height) if sheet.flat else (width, height + depth)
    return compose(register.title(part, mass), sheet.views, part_tables(part, remarks, listed), legible, extent)
