"""The assembly sheet: a section through the shafts, outside views, the plan of the feet, balloons and tables."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import cycle

from gearcad.bom import part_records
from gearcad.drawings.annotations.stated_sizes import add_sizes, extents
from gearcad.drawings.geometry.cuts import FRONT, TOP
from gearcad.drawings.paper.balloons import add_balloons
from gearcad.drawings.paper.items import Layer, Sheet
from gearcad.drawings.paper.packing import Block, arrangements, compose, largest_scale, legible_scale, projected, single
from gearcad.drawings.paper.regions import Regions
from gearcad.drawings.paper.tables import notes
from gearcad.drawings.paper.view import View, scale_name
from gearcad.drawings.register import DrawingRegister
from gearcad.drawings.sheets.assembly.cutting_lines import DevelopedLine, cutting_lines
from gearcad.drawings.sheets.assembly.foundation import Foundation
from gearcad.drawings.sheets.assembly.notes import assembly_notes, backlash_table, end_play_table, tightening_table
from gearcad.drawings.sheets.assembly.oil_data import oil_table
from gearcad.drawings.sheets.assembly.outside import Look, Targets, further_looks, outside_look
from gearcad.drawings.sheets.assembly.section_view import HATCHES, ShaftSection, hatch_styles
from gearcad.drawings.sheets.assembly.shift_data import shift_notes, shift_table
from gearcad.drawings.sheets.assembly.sizes import connection_sizes, developed_sizes, rounded_up
from gearcad.drawings.sheets.assembly.tables import data_table, fits_table, parts_list
from gearcalc.analysis.assembly.envelope import outer_size
from gearcalc.parts.features import Point

_SMALLEST_FRONT = 100.0  # mm on paper, down to which the outside view may be drawn smaller than the section
_LESSER = (280.0, 150.0)  # mm on paper that a further view may take: if there is room, and if not
_PLAINER = 4.0  # a balloon leaves the front view for one that shows this many times as much of its part


class _AssemblySheet:
    """Holds all that does not depend on the scale."""

    def __init__(self, register: DrawingRegister) -> None:
        self.register, self.regions = register, Regions(0.04)
        self.gearbox = gearbox = register.gearbox
        self.sections = [ShaftSection(register.results, self.regions, line) for line in cutting_lines(gearbox)]
        self.styles, main = hatch_styles(self.sections), self.sections[0]
        outside = outside_look(gearbox, self.regions, FRONT)
        self.outside = outside.edges
        self.overall = list(map(rounded_up, extents({FRONT: self.outside, main.plane.sight: main.edges})))
        self.sizes = [*connection_sizes(register.results, main.line), *(s for s in self.overall if s.axis != "z")]

        self.in_sections: list[Targets] = []
        named: set[str] = set()
        for each in self.sections:
            self.in_sections.append(each.targets(but=named))
            named |= set(self.in_sections[-1])
        self.in_front = outside.targets(name for name in gearbox.placed if name not in named)
        missing = [name for name in gearbox.placed if name not in named and name not in self.in_front]
        self.further = list(further_looks(gearbox, self.regions, missing))
        for look, shown in (each for each in self.further if each[0].depth is None):
            plainer = [name for name in self.in_front if look.area_of(name) > _PLAINER * outside.area_of(name)]
            shown |= look.targets(plainer)
            self.in_front = {name: points for name, points in self.in_front.items() if name not in plainer}
        self.from_above = self._from_above(main)
        self.feet = Foundation(gearbox)
        self.further_view, self.feet_view = cache(self._further_view), cache(self.feet.view)

    def _from_above(self, main: ShaftSection) -> Look | None:
        """Return the outside view that carries the overall width, if a developed section misses the widest place."""
        if not isinstance(main.line, DevelopedLine) or main.extent[1] > outer_size(self.gearbox)[2] - 0.5:
            return None
        look = outside_look(self.gearbox, self.regions, TOP)
        if look not in (each for each, _ in self.further):
            self.further.append((look, {}))
        return look

    def _section_view(self, n: int, scale: float) -> View:
        each, results = self.sections[n], self.register.results
        view, line, sight = each.view(scale, self.styles), each.line, each.plane.sight
        sizes = [size for size in self.sizes if size.diameter or size.axis == "z"]
        if isinstance(line, DevelopedLine):
            sizes = list(developed_sizes(results, sizes, [other.line for other in self.sections[:n]], line))
        if n == 0 and not self.from_above:
            sizes += [size for size in self.overall if size.axis == "z"]
        add_sizes(sizes, {sight: view})
        developed = isinstance(line, DevelopedLine) and line.bends
        title = f"{line.letter}-{line.letter}{', developed' * developed}"
        self._with_balloons(view, self.in_sections[n]).entitle(title)
        return view

    def _front_view(self, scale: float) -> View:
        view = View(scale)
        view.chains(self.outside)
        for centre in sorted({rotor.centre for rotor in self.gearbox.rotors.values() if not rotor.carrier}):
            view.cross(centre, 16 / scale)
        for instance in () if self.gearbox.shafts else self.gearbox.instances:
            for gear in self.gearbox.parts[instance.part].gears:
                view.circle(instance.placement.origin[:2], self.register.gears[gear][0].d, Layer.CENTRE)
        for line in (each.line for each in self.sections):
            if isinstance(line, DevelopedLine):
                view.cutting_line(line.letter, [(axis.real, axis.imag) for axis in line.axes])
            elif line.upright:
                view.cutting_plane(line.letter, True, line.axes[0].real, 1)
            else:
                view.cutting_plane(line.letter, False, line.axes[0].imag, -1)
        add_sizes([size for size in self.sizes if not size.diameter and size.axis != "z"], {FRONT: view})
        return self._with_balloons(view, self.in_front)

    def _with_balloons(self, view: View, targets: Mapping[str, list[Point]]) -> View:
        points = {str(self.gearbox.items[name]): list(map(view.at, places)) for name, places in targets.items()}
        add_balloons(view.finish(), points)
        return view

    def _further_view(self, n: int, scale: float) -> View:
        (look, targets), view = self.further[n], View(scale)
        view.chains(look.edges)
        for loops, (angle, spacing) in zip(look.hatched, cycle(HATCHES), strict=False):
            view.hatch(loops, angle, 2 * spacing)
        if look == self.from_above:
            add_sizes([rounded_up(size) for size in extents({TOP: look.edges}) if size.axis == "z"], {TOP: view})
        self._with_balloons(view, targets).entitle(f"{look.title} ({scale_name(scale)})")
        return view

    def _lesser_views(self, scale: float, room: float) -> Iterator[View]:
        """Yield the further views and the plan of the feet, each within `room` and no larger than the section."""
        for n, (look, _) in enumerate(self.further):
            yield self.further_view(n, min(scale, largest_scale(look.size, room)))
        if self.feet.centres:
            yield self.feet_view(min(scale, largest_scale(self.feet.size, _LESSER[-1])))

    def views(self, scale: float) -> Iterator[list[Block]]:
        front, line = self._front_view(scale), self.sections[0].line
        cut, *branches = (self._section_view(n, scale) for n in range(len(self.sections)))
        smaller, small_front = largest_scale(1.0, 0.9 * scale), None
        for room in _LESSER if self.further else _LESSER[:1]:
            lesser = [single(view) for view in (*branches, *self._lesser_views(scale, room))]
            if isinstance(line, DevelopedLine):
                yield [single(cut), single(front), *lesser]
            else:
                yield from arrangements(projected(front, [cut] * line.upright, [cut] * line.level), [cut], lesser)
            if max(front.outline.width, front.outline.height) * smaller / scale > _SMALLEST_FRONT:
                if small_front is None:
                    small_front = self._front_view(smaller)
                    small_front.entitle(f"Front view ({scale_name(smaller)})")
                yield [single(cut), single(small_front), *lesser]


def assembly_sheet(register: DrawingRegister, masses: Mapping[str, float]) -> Sheet:
    sheet, results, gearbox = _AssemblySheet(register), register.results, register.gearbox
    records = [record for record in part_records(gearbox, masses, {}, {}) if record.quantity]
    mass = sum(record.quantity * record.mass for record in records)
    tables = [single(figure, "bottom right") for figure in reversed(parts_list(register, records))]
    data = data_table(results, mass) + oil_table(results) + shift_table(gearbox)
    fitting = fits_table(gearbox) + backlash_table(results) + end_play_table(gearbox) + tightening_table(gearbox)
    tables += [single(figure, "top right") for figure in data + fitting]
    tables.append(single(notes([*assembly_notes(results), *shift_notes(gearbox)]), "bottom right"))
    extent = sheet.sections[0].extent
    legible = legible_scale(max(extent), 150.0 if register.gearbox.shafts else 80.0)
    return compose(register.title(None, mass), sheet.views, tables, legible, extent)
