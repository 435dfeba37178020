"""Chooses a sheet's format and scale, and places its views and tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product, tee
from typing import Literal

from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.frame import FORMATS, Title, drawing_space, frame, title_block
from gearcad.drawings.paper.items import Box, Item, Sheet, enclosing
from gearcad.drawings.paper.view import View, scale_name
from gearcalc.parts.features import Point

SCALES = tuple(step * 10.0**power for power in range(-3, 3) for step in (1, 2, 5))  # ISO 5455
_LEAST_FILL = 0.33  # with less, a neighbouring scale on another format is the better sheet
_NEARLY = 0.75  # of the legible scale
MARGIN = 2.5  # kept clear round every figure; twice this lies between two of them

Corner = Literal["top left", "top right", "bottom right"]


@dataclass(frozen=True)
class Block:
    """Figures that move as one, each with its offset, and the corner of the sheet that they seek."""

    members: tuple[tuple[Figure, Point], ...]
    corner: Corner = "top left"  # views seek the top left, and are then spread over the room that is left

    @property
    def boxes(self) -> list[Box]:
        return [figure.box.moved(*offset).grown(MARGIN) for figure, offset in self.members]


def largest_scale(size: float, room: float) -> float:
    """Return the largest standard scale at which a size takes no more than `room`."""
    return max((scale for scale in SCALES if size * scale <= room), default=SCALES[0])


def legible_scale(size: float, wanted: float) -> float:
    """Return the least scale for a view. A size of 100 mm should be `wanted` long on paper, and a larger one longer."""
    return wanted * (size / 100) ** 0.28 / size


def single(figure: Figure, corner: Corner = "top left") -> Block:
    return Block(((figure, (0.0, 0.0)),), corner)


def projected(main: View, right: Sequence[View] = (), below: Sequence[View] = (), above: Sequence[View] = ()) -> Block:
    """Return views in line: those to the right share the main view's heights, the others its widths."""
    members: list[tuple[Figure, Point]] = [(main, (0.0, 0.0))]
    edge = main.box.right
    for view in right:
        members.append((view, (edge + 4 * MARGIN - view.box.left, 0.0)))
        edge += 4 * MARGIN + view.box.width
    for view in (*below, *above):
        boxes = [figure.box.moved(*offset) for figure, offset in members]
        in_line = (box for box in boxes if box is boxes[0] or box.left < view.box.right + 2 * MARGIN)
        column = enclosing(in_line).grown(3 * MARGIN)
        members.append((view, (0.0, column.bottom - view.box.top if view in below else column.top - view.box.bottom)))
    return Block(tuple(members))


def arrangements(main: Block, spare: Sequence[Figure], others: Sequence[Block] = ()) -> Iterator[list[Block]]:
    """Yield the views in line, and then with the spare ones free to go where there is room."""
    yield [main, *others]
    if spare:
        rest = Block(tuple(member for member in main.members if member[0] not in spare))
        yield [*sorted((rest, *map(single, spare)), key=lambda block: -enclosing(block.boxes).width), *others]


def _position(boxes: Sequence[Box], corner: Corner, space: Box, taken: Sequence[Box]) -> Point | None:
    """Return the shift that brings a block nearest to its corner, or None if it fits nowhere."""
    whole = enclosing(boxes)
    x_range = space.left - whole.left, space.right - whole.right
    y_range = space.bottom - whole.bottom, space.top - whole.top
    if x_range[0] > x_range[1] + 1e-6 or y_range[0] > y_range[1] + 1e-6:
        return None
    # The shifts at which a member would overlap something form a box as well.
    barred = [Box(t.left - b.right, t.bottom - b.top, t.right - b.left, t.top - b.bottom) for t in taken for b in boxes]
    xs = {x for box in barred for x in (box.left, box.right) if x_range[0] < x < x_range[1]} | set(x_range)
    ys = {y for box in barred for y in (box.bottom, box.top) if y_range[0] < y < y_range[1]} | set(y_range)
    for x in sorted(xs, reverse="right" in corner):
        column = [box for box in barred if box.left + 1e-6 < x < box.right - 1e-6]
        for y in sorted(ys, reverse="top" in corner):
            if not any(box.bottom + 1e-6 < y < box.top - 1e-6 for box in column):
                return x, y
    return None


def _play(box: Box, others: Sequence[Box], space: Box, axis: int) -> tuple[float, float]:
    """Return how far a box can move along X or Y, back and forth."""
    corridor = [o for o in others if min(o[3 - axis], box[3 - axis]) - max(o[1 - axis], box[1 - axis]) > 1e-6]
    behind = [o[axis + 2] for o in corridor if o[axis + 2] <= box[axis] + 1e-4]
    ahead = [o[axis] for o in corridor if o[axis] >= box[axis + 2] - 1e-4]
    return box[axis] - max([space[axis], *behind]), min([space[axis + 2], *ahead]) - box[axis + 2]


def _spread(placed: list[list[Box]], movable: Sequence[int], space: Box) -> None:
    """Move each view to the middle of the room round it, a few times over."""
    for _, index, axis in product(range(4), reversed(movable), (0, 1)):
        others = [box for n, boxes in enumerate(placed) if n != index for box in boxes]
        back, forth = zip(*(_play(box, others, space, axis) for box in placed[index]), strict=True)
        shift = (min(forth) - min(back)) / 2
        placed[index] = [box.moved(shift * (axis == 0), shift * (axis == 1)) for box in placed[index]]


def _pack(sizes: Sequence[list[Box]], corners: Sequence[Corner], form: str) -> list[list[Box]] | None:
    """Return the places of the blocks' boxes. The first block is the title block, and the second the main views."""
    space = drawing_space(form).grown(-MARGIN)
    tables = [n for n in range(2, len(sizes)) if corners[n] != "top left"]
    views = [n for n in range(2, len(sizes)) if corners[n] == "top left"]
    largest_first = sorted(tables + views, key=lambda n: -enclosing(sizes[n]).width * enclosing(sizes[n]).height)
    for order in ([1, *tables, *views], [1, *largest_first]):
        title = sizes[0][0]
        placed = {0: [title.moved(space.right + 2 * MARGIN - title.right, space.bottom - 2 * MARGIN - title.bottom)]}
        for index in order:
            # A table as wide as the title block stands against the frame, as that does.
            room = space if corners[index] == "top left" else space.grown(2 * MARGIN)
            shift = _position(sizes[index], corners[index], room, [box for boxes in placed.values() for box in boxes])
            if shift is None:
                break
            placed[index] = [box.moved(*shift) for box in sizes[index]]
        else:
            result = [placed[index] for index in range(len(sizes))]
            _spread(result, [1, *views], space)
            return result
    return None


@dataclass(frozen=True)
class _Packed:
    step: int  # of SCALES
    form: str
    blocks: list[Block]
    places: list[list[Box]]  # of their boxes on the sheet, after the title block's

    @property
    def fill(self) -> float:
        """The share that the views take of the room beside the title block and the tables."""
        areas, space = [sum(box.width * box.height for box in boxes) for boxes in self.places], drawing_space(self.form)
        views = sum(area for block, area in zip(self.blocks, areas[1:], strict=True) if block.corner == "top left")
        return views / (space.width * space.height - sum(areas) + views)


def _best_sheet(attempt: Callable[[int, str], _Packed | None], legible: float) -> _Packed | None:
    """Return the smallest format that holds the views at a legible scale, with the largest scale that fits on it."""

    def smallest_sheet(steps: Iterable[int]) -> _Packed | None:
        return next(filter(None, (attempt(step, form) for step in steps for form in FORMATS)), None)

    last = len(SCALES) - 1
    start = next((n for n, scale in enumerate(SCALES) if scale >= legible * (1 - 1e-9)), last)
    found = smallest_sheet(range(start, -1, -1))
    while found and start <= found.step < last and (larger := attempt(found.step + 1, found.form)):
        found = larger
    if not found or found.fill >= _LEAST_FILL or found.step in (0, last):
        return found
    step, following = found.step, dict(pairwise(FORMATS)).get(found.form, found.form)
    smaller = smallest_sheet([step - 1]) if SCALES[step - 1] > _NEARLY * legible else None
    larger = attempt(step + 1, following) if SCALES[step] < 2 * legible else None
    return max(filter(None, (found, smaller, larger)), key=lambda option: option.fill)


def compose(
    title: Title,
    views: Callable[[float], Iterable[Sequence[Block]]],
    tables: Sequence[Block],
    legible: float,
    extent: tuple[float, float],
) -> Sheet:
    """Lay out a sheet, and choose its format and scale.

    `views` draws the views at a scale, and yields the ways to arrange them: best first, each with the main views
    first. `legible` is the least scale wanted; a smaller one is taken only if A0 is too small. `extent` is the width
    and height of the main views at 1:1, without their dimensions.
    """
    drawn = cache(lambda scale: tee(views(scale), 1)[0])  # a copy of a tee replays what has been drawn
    title_size, table_sizes = single(title_block(title, "", "")).boxes, [block.boxes for block in tables]

    def packed(main: list[Box], others: Sequence[Block], form: str) -> list[list[Box]] | None:
        corners: list[Corner] = ["bottom right", "top left", *(block.corner for block in (*tables, *others))]
        return _pack([title_size, main, *table_sizes, *(block.boxes for block in others)], corners, form)

    def attempt(step: int, form: str) -> _Packed | None:
        scale = SCALES[step]
        if packed([Box(0.0, 0.0, extent[0] * scale + 30, extent[1] * scale + 30)], (), form):  # costs no drawing
            for first, *others in copy(drawn(scale)):
                if boxes := packed(first.boxes, others, form):
                    return _Packed(step, form, [first, *tables, *others], boxes)
        return None

    if not (best := _best_sheet(attempt, legible)):
        raise OverflowError(f"the sheet of {title.name} holds more than fits on A0")
    blocks = [single(title_block(title, scale_name(SCALES[best.step]), best.form)), *best.blocks]
    items: list[Item] = frame(best.form)
    for block, boxes in zip(blocks, best.places, strict=True):
        for (figure, _), box in zip(block.members, boxes, strict=True):
            own = figure.box
            items += figure.moved(box.left + MARGIN - own.left, box.bottom + MARGIN - own.bottom)
    return Sheet(title.sheet[0], f"{title.number} {title.name}", FORMATS[best.form], tuple(items))
