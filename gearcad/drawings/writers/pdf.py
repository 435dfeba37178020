"""Writes sheets as one PDF at true size. It carries the outlines of the letters that it uses, and can be searched."""

import cmath
import math
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path

import pydyf
import uharfbuzz as hb

from gearcad.drawings.paper import lettering
from gearcad.drawings.paper.items import (
    Circle,
    Dimension,
    Hatching,
    Item,
    Layer,
    Loop,
    Sheet,
    Stroke,
    Text,
    Triangle,
    circle_corners,
)
from gearcad.drawings.paper.lettering import CAP_HEIGHT, EM, Glyph
from gearcad.drawings.paper.regions import flatten
from gearcalc.parts.outlines import arc, edges

POINTS = 72 / 25.4  # in a millimetre


@dataclass(frozen=True)
class Page:
    """One sheet, ready to be bound."""

    number: int
    title: str
    size: tuple[float, float]
    content: bytes
    glyphs: Mapping[tuple[int, int], str]  # by font and index, the characters that each stands for


def _path(corners: Loop, closed: bool) -> str:
    steps = [f"{corners[0][0]:.3f} {corners[0][1]:.3f} m"]
    for start, end in edges(corners, closed):
        if not start[2]:
            steps.append(f"{end[0]:.3f} {end[1]:.3f} l")
            continue
        centre, spoke, sweep = arc(start, end)
        pieces = math.ceil(abs(sweep) / (math.pi / 4))
        turn, handle = cmath.rect(1, sweep / pieces), 4j / 3 * math.tan(sweep / pieces / 4)
        for _ in range(pieces):
            poles = (centre + spoke * factor for factor in (1 + handle, turn * (1 - handle), turn))
            steps.append(" ".join(f"{pole.real:.3f} {pole.imag:.3f}" for pole in poles) + " c")
            spoke *= turn
    return " ".join(steps) + " h" * closed


def _hatch(hatch: Hatching) -> str:
    boundary = " ".join(_path(loop, True) for loop in hatch.loops)
    if not hatch.spacing:
        return f"{boundary} f*"
    way = cmath.rect(1, math.radians(hatch.angle))
    points = [complex(*point) / way for loop in hatch.loops for point in flatten(loop, 0.2)]
    along, off = [point.real for point in points], [point.imag / hatch.spacing for point in points]
    start, end = min(along) - 1, max(along) + 1
    levels = (n * hatch.spacing for n in range(math.floor(min(off)), math.ceil(max(off)) + 1))
    lines = " ".join(f"{start:.2f} {level:.2f} m {end:.2f} {level:.2f} l" for level in levels)
    return f"q {boundary} W* n {way.real:.5f} {way.imag:.5f} {-way.imag:.5f} {way.real:.5f} 0 0 cm {lines} S Q"


def _unicode(text: str) -> str:
    return text.encode("utf-16-be").hex()


def _shown(glyphs: Sequence[Glyph], origin: complex, way: complex, unit: float) -> str:
    steps, pen = [], math.nan
    for (font, block), run in groupby(glyphs, key=lambda glyph: (glyph.font, glyph.index >> 8)):
        steps.append(f"/F{font}.{block} {EM * unit:.4f} Tf <")
        for glyph in run:
            if glyph.x != pen or glyph.y:
                at = origin + way * complex(glyph.x, glyph.y) * unit
                steps.append(f"> Tj {'1 0 0 1' if way == 1 else '0 1 -1 0'} {at.real:.3f} {at.imag:.3f} Tm <")
            steps.append(f"{glyph.index & 255:02x}")
            pen = math.nan if glyph.y or not glyph.advance else glyph.x + glyph.advance
        steps.append("> Tj ")
    return "".join(steps).replace("<> Tj", "")


def _text(text: Text, used: dict[tuple[int, int], str]) -> str:
    unit, way = text.height / CAP_HEIGHT, 1j if text.upright else 1
    origin = complex(*text.at) - way * complex(text.lead * lettering.advance(text.text) * unit, text.height / 2)
    glyphs = lettering.shape(text.text)
    used.update({(glyph.font, glyph.index): glyph.text for glyph in glyphs if not used.get((glyph.font, glyph.index))})
    if all(glyph.index and len(glyph.text) == 1 for glyph in glyphs):
        return f"BT {_shown(glyphs, origin, way, unit)}ET"
    # Where glyphs join, share a shape or change places, each cluster says which characters it stands for.
    starts = [n for n, glyph in enumerate(glyphs) if glyph.text]
    spans = []
    for a, b in pairwise([*starts, len(glyphs)]):
        letters = [glyph for glyph in glyphs[a:b] if glyph.advance] or glyphs[a:b]
        for run, meaning in ((letters, glyphs[a].text), ([g for g in glyphs[a:b] if g not in letters], "")):
            if run:
                spans.append(f"/Span <</ActualText <feff{_unicode(meaning)}>>> BDC {_shown(run, origin, way, unit)}EMC")
    return f"BT {' '.join(spans)} ET"


def _paint(item: Item, used: dict[tuple[int, int], str]) -> str:
    match item:
        case Stroke():
            return f"{_path(item.corners, item.closed)} S"
        case Circle():
            return f"{_path(circle_corners(item.centre, item.radius), True)} S"
        case Triangle():
            return f"{_path(item.corners, True)} f"
        case Hatching():
            return _hatch(item)
        case Text():
            return _text(item, used)
        case Dimension():
            return " ".join(_paint(part, used) for part in (*item.strokes, item.label))


def page(sheet: Sheet) -> Page:
    used: dict[tuple[int, int], str] = {}
    layers: dict[Layer, list[str]] = defaultdict(list)
    for item in sheet.items:
        layers[item.layer].append(_paint(item, used))
    steps = [f"{POINTS:.7f} 0 0 {POINTS:.7f} 0 0 cm 1 J 1 j"]
    for layer, painted in layers.items():
        steps += [f"{layer.weight} w [{' '.join(map(str, layer.dashes))}] 0 d", *painted]
    return Page(sheet.number, sheet.title, sheet.size, zlib.compress("\n".join(steps).encode()), used)


def _glyph_procedure(font: hb.Font, index: int) -> bytes:
    steps: list[str] = []
    pen = [0.0, 0.0]

    def step(operator: str, *numbers: float) -> None:
        steps.append(" ".join(f"{number:.0f}" for number in numbers) + f" {operator}")
        pen[:] = numbers[-2:]

    def quadratic(cx: float, cy: float, x: float, y: float, _: object) -> None:
        step("c", (pen[0] + 2 * cx) / 3, (pen[1] + 2 * cy) / 3, (x + 2 * cx) / 3, (y + 2 * cy) / 3, x, y)

    functions = hb.DrawFuncs()
    functions.set_move_to_func(lambda x, y, _: step("m", x, y))
    functions.set_line_to_func(lambda x, y, _: step("l", x, y))
    functions.set_cubic_to_func(lambda *arguments: step("c", *arguments[:6]))
    functions.set_quadratic_to_func(quadratic)
    functions.set_close_path_func(lambda _: steps.append("h"))
    font.draw_glyph(index, functions, None)
    x, y, width, height = font.get_glyph_extents(index) or (0, 0, 0, 0)
    head = f"{font.get_glyph_h_advance(index)} 0 {x} {y + height} {x + width} {y} d1"
    return zlib.compress(" ".join([head, *steps, "f" if steps else ""]).encode())


def _stream(file: pydyf.PDF, deflated: bytes) -> str:
    """Add a stream, and return the reference to it."""
    file.add_object(stream := pydyf.Stream([deflated], {"Filter": "/FlateDecode"}))
    return f"{stream.number} 0 R"


def _font(file: pydyf.PDF, number: int, block: int, meanings: Mapping[int, str]) -> str:
    """Return a Type 3 font for one block of 256 glyphs, with the table that leads back to their characters."""
    font, codes = lettering.font(number), sorted(meanings)
    shapes = " ".join(f"/g{code} {_stream(file, _glyph_procedure(font, block << 8 | code))}" for code in codes)
    widths = (font.get_glyph_h_advance(block << 8 | code) for code in range(codes[0], codes[-1] + 1))
    pairs = "".join(f"1 beginbfchar <{c:02x}> <{_unicode(meanings[c])}> endbfchar\n" for c in codes if meanings[c])
    to_unicode = (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        f"1 begincodespacerange <00> <ff> endcodespacerange\n{pairs}"
        "endcmap CMapName currentdict /CMap defineresource pop end end"
    )
    return (
        f"<</Type /Font /Subtype /Type3 /FontBBox [-600 -400 2000 1100] /FontMatrix [{1 / EM} 0 0 {1 / EM} 0 0] "
        f"/CharProcs <<{shapes}>> /Encoding <</Differences [{' '.join(f'{code} /g{code}' for code in codes)}]>> "
        f"/FirstChar {codes[0]} /LastChar {codes[-1]} /Widths [{' '.join(map(str, widths))}] "
        f"/ToUnicode {_stream(file, zlib.compress(to_unicode.encode()))}>>"
    )


def write_pdf(pages: Iterable[Page], path: Path, title: str) -> None:
    """Bind pages in the order of their sheet numbers, with a bookmark for each."""
    ordered = sorted(pages, key=lambda page: page.number)
    blocks: dict[tuple[int, int], dict[int, str]] = defaultdict(dict)
    for (font, index), meaning in (glyph for page in ordered for glyph in page.glyphs.items()):
        block = blocks[font, index >> 8]
        block[index & 255] = block.get(index & 255) or meaning
    file, marks = pydyf.PDF(), []
    fonts = pydyf.Dictionary({f"F{font}.{n}": _font(file, font, n, blocks[font, n]) for font, n in sorted(blocks)})
    file.add_object(resources := pydyf.Dictionary({"Font": fonts}))
    file.add_object(outline := pydyf.Dictionary({"Type": "/Outlines", "Count": len(ordered)}))
    for sheet in ordered:
        box = pydyf.Array([0, 0, *(round(side * POINTS, 3) for side in sheet.size)])
        entries = {"Type": "/Page", "Parent": file.pages.reference, "Resources": resources.reference, "MediaBox": box}
        file.add_page(leaf := pydyf.Dictionary(entries | {"Contents": _stream(file, sheet.content)}))
        name, view = pydyf.String(lettering.printable(sheet.title)), pydyf.Array([leaf.reference, "/Fit"])
        marks.append(pydyf.Dictionary({"Title": name, "Parent": outline.reference, "Dest": view}))
        file.add_object(marks[-1])
    for before, after in pairwise(marks):
        before["Next"], after["Prev"] = after.reference, before.reference
    outline.update(First=marks[0].reference, Last=marks[-1].reference)
    file.catalog.update(Outlines=outline.reference, ViewerPreferences="<</PrintScaling /None>>")
    file.info.update(Title=pydyf.String(lettering.printable(title)), Producer="(gearcad)")
    with path.open("wb") as output:
        file.write(output)
