"""The plan of a gearbox's feet, from which a foundation is drilled."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import Box, Layer, box_corners, number
from gearcad.drawings.paper.regions import Regions, polar, transformed, union
from gearcad.drawings.paper.view import View, scale_name
from gearcalc.data.bolts import screw
from gearcalc.elements.joints.bolted import tightening_torque
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Point


def _shaft_ends(gearbox: Gearbox) -> Iterator[Box]:
    for end in gearbox.shaft_ends:
        x, _, z, _ = (gearbox.in_housing(end.shaft) @ (0.0, 0.0, end.station, 1.0)).tolist()
        yield Box(x - end.diameter / 2, -z - end.length / 2, x + end.diameter / 2, -z + end.length / 2)


def _rows(centres: Iterable[Point]) -> list[list[Point]]:
    """Return the holes in rows across the shafts, from the bottom of the view and from its left."""
    rows: dict[float, list[Point]] = {}
    for centre in sorted(centres):
        rows.setdefault(round(centre[1], 3), []).append(centre)
    return [rows[y] for y in sorted(rows)]


class Foundation:
    """Seen from above, the housing's X runs to the right and its Z down."""

    def __init__(self, gearbox: Gearbox) -> None:
        regions = Regions()
        self.ends = list(_shaft_ends(gearbox))
        # By their bolt and its class, the foot's thickness, and how far Y = 0 lies above its underside.
        self.holes: dict[tuple[float, str, float, float], list[Point]] = {}
        for feet in gearbox.feet:
            kind = feet.bolt, feet.grade, feet.thickness, -feet.base
            self.holes.setdefault(kind, []).extend((x, -z) for x, z in feet.holes)
        pads = [regions.area(transformed(pad, 1, -1)) for feet in gearbox.feet for pad in feet.pads]
        self.pads = regions.loops(union(pads))
        self.centres = [centre for centres in self.holes.values() for centre in centres]

    @property
    def size(self) -> float:
        """The longer side of the plan."""
        points = self.centres + [corner[:2] for box in self.ends for corner in box_corners(box)]
        return max(max(values) - min(values) for values in zip(*points, strict=True))

    def _add_sizes(self, view: View) -> None:
        """Give the pitches of the holes, and tie the shafts' axes and shoulders to the nearest hole."""
        rows = _rows(self.centres)
        for before, after in pairwise(rows):
            view.dimension(before[0], after[0], "left")
        for box in self.ends:
            pairs = product(((box.left, box.bottom), (box.left, box.top)), (row[0] for row in rows))
            view.dimension(*min(pairs, key=lambda pair: abs(pair[0][1] - pair[1][1])), "left")
        axes = [(box.middle[0], box.bottom) for box in self.ends]
        for row in {tuple(round(x, 3) for x, _ in row): row for row in reversed(rows)}.values():
            for before_hole, after_hole in pairwise(row):
                view.dimension(before_hole, after_hole, "below")
            centred = len(row) == 2 and any(abs(row[0][0] + row[1][0] - 2 * x) < 1e-3 for x, _ in axes)
            if axes and not centred:
                view.dimension(*min(product(axes, row), key=lambda pair: abs(pair[0][0] - pair[1][0])), "below")

    def view(self, scale: float) -> View:
        view = View(scale)
        view.chains(self.pads, closed=True)
        for (bolt, grade, thickness, height), centres in self.holes.items():
            diameter, torque = screw(bolt).hole, float(f"{tightening_torque(screw(bolt), grade):.3g}")
            for centre in centres:
                view.circle(centre, diameter)
                view.cross(centre, diameter)
            lines = [
                f"{len(centres)}× Ø{number(diameter)}, foot {number(thickness)} thick",
                f"{screw(bolt).thread} - {grade}, {torque:g} N·m",
            ]
            lines += [f"Underside {number(height)} below the axis"] * (len({kind[-1] for kind in self.holes}) > 1)
            rims = [(polar(diameter / 2, a, at), a) for at in centres for a in (45.0, 135.0, 225.0, 315.0)]
            view.callout(symbols.pile(*map(symbols.note, lines)), rims)
        levels = [y for _, y in self.centres]
        for x in sorted({box.middle[0] for box in self.ends}):
            reach = levels + [y for box in self.ends if box.middle[0] == x for y in (box.bottom, box.top)]
            view.centre_line((x, min(reach)), (x, max(reach)))
        view.chains(map(box_corners, self.ends), Layer.THIN, closed=True)
        self._add_sizes(view)
        return view.finish(f"Feet and shaft ends from above ({scale_name(scale)})")
