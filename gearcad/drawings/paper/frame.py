"""The ISO 5457 frame and the ISO 7200 title block."""

from dataclasses import dataclass
from itertools import accumulate, pairwise

from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import LARGE, MEDIUM, SMALL, Box, Circle, Item, Layer, Text, line, rectangle
from gearcad.drawings.paper.lettering import printable, text_width, wrap
from gearcad.drawings.paper.tables import PAD, WIDTH
from gearcalc.design.schema.drawing import Drawing

FORMATS = {
    "A4": (210.0, 297.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
}
GENERAL_TOLERANCE = "ISO 2768-mK"
FIELD = 50.0  # length of a field of the reference grid
LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O are left out, as they read as digits


@dataclass(frozen=True)
class Title:
    gearbox: str
    name: str
    kind: str  # of document
    number: str
    item: str
    quantity: str
    material: str
    mass: str
    sheet: tuple[int, int]  # its own number, and how many there are
    stated: Drawing  # the entries of the design file


def drawing_space(form: str) -> Box:
    width, height = FORMATS[form]
    return Box(20.0, 10.0, width - 10.0, height - 10.0)


def _divisions(low: float, high: float, middle: float) -> list[float]:
    """Return the limits of the grid's fields, which are counted out from the centring marks."""
    inner = (middle + FIELD * n for n in range(-12, 13))
    return [low, *(at for at in inner if low + 15 < at < high - 15), high]


def frame(form: str) -> list[Item]:
    (width, height), space = FORMATS[form], drawing_space(form)
    band = space.grown(5.0)
    items: list[Item] = [rectangle(space, Layer.FRAME), rectangle(band, Layer.TABLES)]
    columns, rows = _divisions(space.left, space.right, width / 2), _divisions(space.bottom, space.top, height / 2)
    for inner, outer in [(space.top, band.top), (space.bottom, band.bottom)][: 1 if form == "A4" else 2]:
        items += [line((x, inner), (x, outer), layer=Layer.TABLES) for x in columns[1:-1]]
        for count, (a, b) in enumerate(pairwise(columns), 1):
            items.append(Text(str(count), ((a + b) / 2, (inner + outer) / 2), SMALL, "centre", layer=Layer.FRAME))
    for inner, outer in [(space.right, band.right), (space.left, band.left)][: 1 if form == "A4" else 2]:
        items += [line((inner, y), (outer, y), layer=Layer.TABLES) for y in rows[1:-1]]
        for letter, (a, b) in zip(LETTERS, pairwise(reversed(rows)), strict=False):
            items.append(Text(letter, ((inner + outer) / 2, (a + b) / 2), SMALL, "centre", layer=Layer.FRAME))
    for side in (0, 2):  # centring marks
        items.append(line((band[side], height / 2), (space[side], height / 2), layer=Layer.FRAME))
        items.append(line((width / 2, band[side + 1]), (width / 2, space[side + 1]), layer=Layer.FRAME))
    return items


def _first_angle_symbol(x: float, y: float) -> list[Item]:
    """Return the ISO 5456-2 cone, whose end view lies beyond its large end."""
    cone = line((x - 8, y - 1.5), (x - 8, y + 1.5), (x - 2, y + 3), (x - 2, y - 3), layer=Layer.OUTLINE, closed=True)
    circles = [Circle((x + 4, y), radius, Layer.OUTLINE) for radius in (1.5, 3.0)]
    axes = ((x - 9.5, y), (x + 8.5, y)), ((x + 4, y - 4), (x + 4, y + 4))
    return [cone, *circles, *(line(*ends, layer=Layer.CENTRE) for ends in axes)]


def title_block(title: Title, scale: str, form: str) -> Figure:
    """Return the block, hanging from the origin. A row grows to hold long names; none is cut short."""
    rows = [
        [
            (70, "Material", title.material, MEDIUM),
            (42, "General tolerances", GENERAL_TOLERANCE, MEDIUM),
            (28, "Mass", title.mass, MEDIUM),
            (18, "Scale", scale, MEDIUM),
            (22, "", "", MEDIUM),
        ],
        [
            (50, "Created by", title.stated.author or "", MEDIUM),
            (90, "Assembly", title.gearbox, MEDIUM),
            (18, "Item", title.item, MEDIUM),
            (22, "Quantity", title.quantity, MEDIUM),
        ],
        [
            (50, "Approved by", title.stated.approver or "", MEDIUM),
            (90, "Title", title.name, LARGE),
            (40, "Document type", title.kind, SMALL),
        ],
        [
            (50, "Legal owner", title.stated.company or "", MEDIUM),
            (52, "Drawing number", title.number, MEDIUM),
            (12, "Rev.", title.stated.revision or "", MEDIUM),
            (30, "Date of issue", title.stated.date or "", MEDIUM),
            (17, "Format", form, MEDIUM),
            (19, "Sheet", "{}/{}".format(*title.sheet), MEDIUM),
        ],
    ]
    items = _first_angle_symbol(WIDTH - 10.5, -5.0)
    top = 0.0
    for row in rows:
        lefts, bottom = list(accumulate((cell[0] for cell in row[:-1]), initial=0.0)), top - 10.0
        for left, (width, caption, value, tallest) in zip(lefts, row, strict=True):
            room = width - 2 * PAD
            fitting = (h for h in (LARGE, MEDIUM) if h <= tallest and text_width(printable(value), h) <= room)
            height = next(fitting, SMALL)
            texts = [Text(caption, (left + PAD, top - 2.2), layer=Layer.TABLES)]
            for i, text in enumerate(wrap(value, height, room)):
                texts.append(Text(text, (left + PAD, top - 5.0 - height / 2 - 4.0 * i), height, layer=Layer.TABLES))
            items += [text for text in texts if text.text.strip()]
            bottom = min(bottom, texts[-1].box.bottom - 0.4)
        items += [line((left, top), (left, bottom), layer=Layer.TABLES) for left in lefts[1:]]
        items.append(line((0.0, bottom), (WIDTH, bottom), layer=Layer.TABLES))
        top = bottom
    return Figure([*items, rectangle(Box(0.0, top, WIDTH, 0.0), Layer.FRAME)])
