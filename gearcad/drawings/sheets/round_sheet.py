"""The sheet of a part that is turned about one axis: a shaft, gear, pin, cover, carrier or round housing."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from gearcad.drawings.annotations import holes
from gearcad.drawings.annotations.axial_sizes import add_diameters, add_lengths
from gearcad.drawings.annotations.controls import controls, datum_name, datums
from gearcad.drawings.annotations.feature_tables import ZeroPoint, feature_tables
from gearcad.drawings.annotations.flank_diagrams import flank_diagrams
from gearcad.drawings.annotations.gear_data import gear_table
from gearcad.drawings.annotations.limits import with_tip_fits
from gearcad.drawings.annotations.part_notes import origin_note, part_notes, part_tables
from gearcad.drawings.annotations.spline_data import spline_name, spline_table
from gearcad.drawings.annotations.stated_sizes import add_sizes, extents, size_of
from gearcad.drawings.geometry.cuts import FRONT, LEFT, REAR, TOP, Sight
from gearcad.drawings.geometry.surfaces import Cylinder, is_coaxial, survey
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import MEDIUM, Layer, Sheet
from gearcad.drawings.paper.packing import Block, arrangements, compose, largest_scale, legible_scale, projected, single
from gearcad.drawings.paper.regions import polar
from gearcad.drawings.paper.view import View, scale_name
from gearcad.drawings.register import DrawingRegister, letters
from gearcad.drawings.views import axial_view, end_view
from gearcad.drawings.views.details import DetailSpot, detail, spots, tooth_gap
from gearcad.drawings.views.slots import add_slot_sizes, as_slot
from gearcad.drawings.views.tags import PartView, add_origin, assign_tags, kernel_aspect, layered_aspect
from gearcad.drawings.views.threads import thread_detail
from gearcalc.data.threads import ThreadForm
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import from_origin
from gearcalc.parts.features import Holes, Part, PartKind, Size
from gearcalc.parts.metal import bounds

_STEP_ROOM = 19.0  # mm on paper that each step of a shaft should have on average
_RIM_ROOM = 16.0  # and the section of a ring or a cover, from its bore outwards
_LEDGE = 1.0  # and its shortest step along the axis, unless the section would then be higher than _HIGHEST
_HIGHEST = 370.0
_LONGEST = 720.0  # mm on paper, of a shaft on A1
_SMALLEST_END = 70.0  # mm on paper, down to which an end view may be drawn smaller than the others
_CROSS_SECTION = 60.0  # the largest diameter on paper to which a removed section is enlarged


def _is_radial(pattern: Holes) -> bool:
    return pattern.axis != "z" and not any(u for u, _ in pattern.centres)


class _RoundSheet:
    """Holds all that does not depend on the scale."""

    def __init__(self, register: DrawingRegister, original: Part) -> None:
        assert original.body
        self.register, self.centre = register, original.body.centre
        self.part = part = with_tip_fits(from_origin(original, (*self.centre, 0.0)))
        self.surfaces = surfaces = survey(part)
        self.solid = axial_view.is_solid(part, surfaces)
        self.gears = [register.gears[name][0] for name in part.gears]
        ordered = register.gearbox.quantities[part.name] > 0  # a sheet for reference only has no datum
        self.controls = list(controls(part, surfaces, self.gears)) if ordered else []
        self.datum = datum_name(datums(part, surfaces)) if ordered else ""

        drilled = [pattern for pattern in part.holes if pattern.centres]
        intricate, names = self._sort_features(drilled), letters()
        self.axial_name = next(names) if intricate and not self.gears else ""  # of a section by the kernel
        self._choose_sections(names)
        self._choose_details(names)
        self._choose_aspects(original, drilled)
        self.sizes = self._stated_sizes()

    def _sort_features(self, drilled: list[Holes]) -> bool:
        """Tell the features that are sized on the views from those that get a tag. Return whether it is intricate."""
        part = self.part
        self.rings = [h for h in drilled if h.axis == "z" and holes.ring_of(h.centres)]
        self.slots = [slot for feature in part.features if (slot := as_slot(feature, self.surfaces))]
        sized = [*self.rings, *(slot.prism for slot in self.slots)]
        others = [f for f in part.features if not is_coaxial(f, part) and f not in sized]
        intricate = part.kind == PartKind.HOUSING or any(not isinstance(feature, Holes) for feature in others)
        self.radial = [] if intricate else list(filter(_is_radial, drilled))
        listed = (f for f in others if f not in self.radial and (not isinstance(f, Holes) or f.centres))
        self.tagged = {f"#{n}": f for n, f in enumerate(listed, 1)}
        return intricate

    def _choose_sections(self, names: Iterator[str]) -> None:
        """Give each kind of keyway and spline a section across the axis, but for a hub's that the end view shows."""
        surfaces = self.surfaces
        shaped = [c for c in surfaces.cylinders if c.segment.keyway or c.segment.spline]
        upright = [c for c in shaped if not c.outer and not (c.segment.keyway and c.segment.keyway.angles[0] != 90)]
        self.hub = upright[0] if upright and not surfaces.slender else None  # shown in the end view
        others = (c for c in reversed(shaped) if c is not self.hub)
        kinds = {(c.outer, c.radius, c.segment.keyway, c.segment.spline): c for c in others}
        self.cuts = {next(names): c for c in sorted(kinds.values(), key=lambda c: c.start)}

    def _choose_details(self, names: Iterator[str]) -> None:
        surfaces = self.surfaces
        alike: dict[tuple[object, ...], list[DetailSpot]] = defaultdict(list)
        for spot in spots(surfaces):
            alike[spot.kind].append(spot)
        self.spots = {next(names): group for group in alike.values()}
        self.details = [detail(group[0], surfaces, name, len(group)) for name, group in self.spots.items()]
        threads = {c.segment.thread: c.outer for c in surfaces.cylinders if c.segment.thread}
        self.details += [thread_detail(*each) for each in threads.items() if each[0].form != ThreadForm.PIPE]
        self.details += [tooth_gap(gear, len(self.gears) > 1) for gear in self.gears]

    def _choose_aspects(self, original: Part, drilled: list[Holes]) -> None:
        part, surfaces = self.part, self.surfaces
        placement = Frame((-self.centre[0], -self.centre[1], 0.0))  # so that the solid need not be built again
        sights = self._end_sights(drilled)
        if self.axial_name:
            self.ends = [kernel_aspect(original, sight, drilled, placement) for sight in sights]
            self.side = kernel_aspect(original, LEFT, drilled, placement, cut=0.0)
            for end in self.ends:
                end.picture = end_view.with_splines(end.picture, surfaces, end.sight)
        else:
            self.ends = [layered_aspect(axial_view.with_cores(part), sight, drilled) for sight in sights]
            self.side = PartView(LEFT, axial_view.own_picture(part, surfaces))
        self.plans = [kernel_aspect(original, TOP, drilled, placement)] if part.kind == PartKind.HOUSING else []
        self.shown_in: dict[Sight, list[Holes]] = defaultdict(list)
        for pattern in self.rings:
            self._assign_ring(pattern)
        assign_tags(part, self.tagged, [self.side, *self.ends, *self.plans])

    def _stated_sizes(self) -> list[Size]:
        outlines = {end.sight: end.picture.edges for end in self.ends[:1] if self.plans}
        overall = [replace(size, auxiliary=True) for size in extents(outlines)]
        # A position tolerance holds holes to their circle more closely than their stated distance from the axis does.
        held = [math.hypot(*ring.centres[0]) for ring in self.rings if ring.position_tolerance]

        def marked(size: Size) -> Size:
            repeats = size.axis != "z" and any(abs(size_of(size) - radius) < 1e-3 for radius in held)
            return replace(size, auxiliary=repeats)

        return [*map(marked, self.part.sizes), *overall, *end_view.window_widths(self.part)]

    def _end_sights(self, drilled: list[Holes]) -> list[Sight]:
        axial = [h for h in drilled if h.axis == "z" and h.centres != ((0.0, 0.0),)]
        blind = {h.end > h.start for h in axial if not h.through}
        if not (axial or self.slots or self.hub or self.axial_name or (self.gears and not self.surfaces.slender)):
            return []
        if self.part.kind == PartKind.HOUSING:
            return [FRONT, REAR]
        return [FRONT, REAR] if len(blind) > 1 and self.axial_name else [REAR] if blind == {True} else [FRONT]

    def _assign_ring(self, pattern: Holes) -> None:
        """Have a pattern sized in the end view that shows its holes, by choice from the side where they are drilled."""
        if not self.ends:
            return

        def merit(end: PartView) -> tuple[bool, bool]:
            seen = pattern.through and any(other is pattern and shown for other, _, shown in end.holes)
            return seen, (pattern.end > pattern.start) == (end.sight is REAR)

        aspect = max(self.ends, key=merit)
        aspect.add_unseen(pattern)
        self.shown_in[aspect.sight].append(pattern)

    def _side_view(self, scale: float) -> View:
        view, surfaces = self.side.draw(scale), self.surfaces
        axial_view.add_conventions(view, surfaces, self.solid, bool(self.axial_name))
        add_diameters(view, surfaces)
        grooves = [spot.cylinder for group in self.spots.values() for spot in group if not spot.way]
        add_lengths(view, self.part, surfaces, grooves)
        axial_view.add_keyway_sizes(view, surfaces, self.solid)
        for name, cylinder in self.cuts.items():
            view.cutting_plane(name, True, cylinder.middle, 1, cylinder.radius if cylinder.outer else surfaces.radius)
        axial_view.add_controls(view, self.controls, self.solid, self.rings)
        axial_view.add_edge_breaks(view, surfaces, self.spots.values())
        for name, group in self.spots.items():
            for spot in group:
                radius = max(spot.radius, 2.0 / scale)
                view.circle(spot.centre, 2 * radius, Layer.THIN)
                rim = [(polar(radius, angle, spot.centre), angle) for angle in (90.0, 45.0, 135.0, 270.0)]
                view.callout(symbols.note(name, MEDIUM), rim, "plain")
        for cylinder in surfaces.cylinders:
            if spline := cylinder.segment.spline:
                name = spline_name(spline, not cylinder.outer)
                view.callout(symbols.note(name), axial_view.targets(cylinder, self.solid))
        for pattern in self.rings if not self.ends else ():
            mouth = (pattern.start, pattern.diameter / 2), 180.0 * (pattern.end > pattern.start)
            view.callout(symbols.note(holes.describe(pattern)), [mouth])
        for pattern in self.radial:
            axial_view.add_radial_sizes(view, surfaces, pattern)
        self.side.add_tags(view)
        return view

    def _end_view(self, aspect: PartView, scale: float) -> View:
        view, rings = aspect.draw(scale), self.shown_in[aspect.sight]
        end_view.add_axes(view, self.surfaces)
        if aspect is self.ends[0]:
            if self.hub and self.hub.segment.keyway:
                end_view.add_keyway_sizes(view, self.hub, 90.0, self.datum)
            if self.axial_name:
                view.cutting_plane(self.axial_name, True, 0.0, 1 if aspect.sight is FRONT else -1)
        for pattern in () if self.axial_name else (*self.radial, *self.tagged.values()):
            if isinstance(pattern, Holes) and pattern.axis != "z":
                end_view.add_radial_holes(view, pattern, aspect.sight)
        far = [h for h in rings if (h.end > h.start) != (aspect.sight is REAR)]
        end_view.add_hole_rings(view, rings, aspect.sight, self.datum, far)
        aspect.add_tags(view)
        return view

    def _removed_section(self, name: str, cylinder: Cylinder, scale: float) -> View:
        outside = max(c.radius for c in self.surfaces.at(cylinder.middle))
        own = max(scale, largest_scale(2 * outside, _CROSS_SECTION))
        view = end_view.removed_section(cylinder, self.surfaces, own, 0.0 if self.solid else 90.0, self.datum)
        return view.finish(f"{name}-{name}" + f" ({scale_name(own)})" * (own != scale))

    def views(self, scale: float) -> Iterator[list[Block]]:
        views = self._main_views(scale, scale)
        main, *others = (views[sight] for sight in (FRONT, LEFT, REAR) if sight in views)
        below = [views[TOP]] if TOP in views else []
        removed = [self._removed_section(name, cylinder, scale) for name, cylinder in self.cuts.items()]
        loose = [single(view) for view in removed + self.details]
        yield from arrangements(projected(main, others, below), others[1:], loose)
        smaller = largest_scale(1.0, 0.9 * scale)
        if not self.ends or 2 * self.surfaces.radius * smaller < _SMALLEST_END:
            return
        if len(self.ends) > 1:
            rear = self._finish(self._end_view(self.ends[1], smaller), REAR, scale)
            yield [projected(main, others[:1], below), single(rear), *loose]
        elif not below:
            end, section = self._main_views(scale, smaller).values()
            yield [single(section), single(end), *loose]

    def _main_views(self, scale: float, end_scale: float) -> dict[Sight, View]:
        views = {end.sight: self._end_view(end, end_scale) for end in self.ends} | {LEFT: self._side_view(scale)}
        if self.slots:
            add_slot_sizes(views[self.ends[0].sight], self.ends[0].sight, views[LEFT], self.slots, self.surfaces)
        for plan in self.plans:
            view = views[plan.sight] = plan.draw(scale)
            view.centre_line(*(plan.sight.flat((0.0, 0.0, z)) for z in (self.surfaces.start, self.surfaces.end)))
            plan.add_tags(view)
        add_sizes(self.sizes, views)
        return {sight: self._finish(view, sight, scale) for sight, view in views.items()}

    def _finish(self, view: View, sight: Sight, scale: float) -> View:
        title = f"{self.axial_name}-{self.axial_name}" * bool(self.axial_name)
        if view.scale != scale or (sight is REAR and len(self.ends) > 1):
            seen = f"Seen from the {'left' if sight is REAR else 'right'}"
            seen += "" if self.solid else f" of {title or 'the section'}"
            view.finish(seen + f" ({scale_name(view.scale)})" * (view.scale != scale))
        else:
            view.finish(title * (sight is LEFT))
        if self.tagged:
            add_origin(view, sight, (0.0, 0.0, self.surfaces.start))
        return view

    def tables(self) -> list[Block]:
        makers = gear_table, flank_diagrams
        data = [
            figure for gear in self.gears for make in makers for figure in make(self.register, self.part, gear.name)
        ]
        splines = {(c.segment.spline, not c.outer): None for c in self.surfaces.cylinders if c.segment.spline}
        data += [figure for spline, hub in splines for figure in spline_table(spline, hub)]
        data += feature_tables(self.tagged, ZeroPoint((0.0, 0.0, self.surfaces.start)), self.datum)
        remarks = part_notes(self.register, self.part, self.surfaces)
        if any(pattern.axis == "x" for pattern in self.radial):
            remarks.append("Holes across the axis are drawn turned into the section.")
        if any(pattern.centres != ((0.0, 0.0),) for pattern in self.rings):
            turned_in = "" if self.axial_name else " Holes are drawn turned into the section."
            remarks.append(f"Angles count anticlockwise from the right of the view in which they are given.{turned_in}")
        if self.tagged:
            remarks.append(origin_note((*self.centre, self.surfaces.start), "on the axis, level with the left end"))
        return part_tables(self.part, remarks, data)


def round_sheet(register: DrawingRegister, part: Part, mass: float) -> Sheet:
    sheet = _RoundSheet(register, part)
    width, height, length = (bounds(part)[1] - bounds(part)[0]).tolist()
    steps = sum(cylinder.outer for cylinder in sheet.surfaces.cylinders)
    intricate = part.kind in (PartKind.HOUSING, PartKind.CARRIER)
    legible = legible_scale(max(length, height), 90.0 if intricate else 60.0 if sheet.ends else 45.0)
    if sheet.surfaces.slender:
        legible = max(legible, _STEP_ROOM * steps / length, 9.0 / height)
        if steps > 3:  # below half size, chamfers and neighbouring diameters merge
            legible = max(legible, min(0.5, largest_scale(length, _LONGEST)))
    elif sheet.ends and not intricate:
        cylinders = sheet.surfaces.cylinders
        rim = sheet.surfaces.radius - min((c.radius for c in cylinders if not c.outer), default=0.0)
        wanted = max(_RIM_ROOM / rim, _LEDGE / min(c.end - c.start for c in cylinders))
        legible = max(legible, min(wanted, largest_scale(height, _HIGHEST)))
    extent = (length + width * (part.kind == PartKind.HOUSING), height)
    return compose(register.title(part, mass), sheet.views, sheet.tables(), legible, extent)
