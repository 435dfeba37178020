"""The complete design, with the origin of each value."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from gearcad.report.blocks import Block, Cell, Origin, Paragraph, Row, number, symbols, table
from gearcalc.design import Design
from gearcalc.design import Stage as StageKeys
from gearcalc.design.keys import Key, keys_of
from gearcalc.design.schema.fields import Table as Keys
from gearcalc.design.schema.stage import Stage
from gearcalc.rating.results import StageResult
from gearcalc.results import Results
from gearcalc.train.loads import bearing_life, life

# What the oil that is bought, or the running gearbox, may turn out to differ in.
_ESTIMATED = ("viscosity_100", "density", "temperature", "scuffing_stage", "micropitting_stage")
_EXPLANATION = (
    "These are the keys of the design file. A stated value was kept and checked. A chosen one was left open, and "
    "found by the sizing or by rule. A default holds unless it is stated. An estimate stands in for a figure that "
    "you should confirm."
)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return number(value, digits=7)
    if isinstance(value, Keys):
        return ", ".join(f"{name.replace('_', ' ')} {_text(item)}" for name, item in value if item is not None)
    if isinstance(value, tuple):
        return ("; " if value and isinstance(value[0], tuple) else ", ").join(_text(i) for i in value if i is not None)
    return value.name if isinstance(value, Path) else "" if value is None else str(value)


def _cell(
    key: Key, attribute: str, complete: Keys, given: Keys | None, index: int | None = None, span: int = 1
) -> Cell:
    """One value, or one entry of a per-gear or per-mesh key."""
    value = getattr(complete, attribute)
    asked = getattr(given, attribute) if given and given.stated(attribute) else None
    if index is not None:
        value, asked = value[index], asked and asked[index]
    origin: Origin | None = "chosen"
    if key.name == "name":
        origin = None
    elif asked is not None and not (isinstance(asked, tuple) and None in asked):
        origin = "stated"
    elif key.table == ("lubricant",) and key.name in _ESTIMATED:
        origin = "estimated"
    elif not complete.stated(attribute):
        origin = "default"
    return Cell(_text(value), span, origin) if _text(value) else Cell("", span)


def _keys(path: tuple[str, ...], complete: Keys) -> Iterator[tuple[Key, str]]:
    return ((key, complete.file_keys()[key.name]) for key in keys_of(path))


def _general(path: tuple[str, ...], complete: Keys, given: Keys | None, unset: dict[str, float]) -> Iterator[Row]:
    for key, attribute in _keys(path, complete):
        cell = _cell(key, attribute, complete, given)
        if not cell.text and key.name in unset:
            cell = Cell(_text(unset[key.name]), origin="default")
        if cell.text:
            yield [key.name, cell, key.unit, symbols(key.description.split(". ")[0].rstrip("."))]


def _stage_rows(path: tuple[str, ...], complete: Keys, given: Keys | None, gears: int) -> Iterator[Row]:
    for key, attribute in _keys(path, complete):
        value = getattr(complete, attribute)
        if key.holds and key.name not in ("cutter", "rack", "allowance"):
            if value is not None:
                yield from _stage_rows((*path, key.name), value, given and getattr(given, attribute), gears)
            continue
        if isinstance(complete, Stage) and key.name in complete.foreign_keys:
            continue
        if key.per == "gear" or (key.per and len(value) > 1):
            cells = [_cell(key, attribute, complete, given, index) for index in range(len(value))]
            cells += [Cell("")] * (gears - len(cells))
        else:
            cells = [_cell(key, attribute, complete, given, 0 if key.per else None, gears)]
        if any(cell.text for cell in cells):
            name = ".".join((*path[1:], key.name)) + ", first and second mesh" * (key.per == "mesh" and gears > 2)
            yield [name, *cells, key.unit]


def _listed(title: str, name: str, complete: Sequence[Keys], given: Sequence[Keys | None]) -> Iterator[Block]:
    """A list of tables, one to a row."""
    headings, columns = [], []
    for key, attribute in _keys((name,), complete[0]) if complete else ():
        cells = [_cell(key, attribute, *pair) for pair in zip(complete, given, strict=True)]
        if any(cell.text and cell.origin != "default" for cell in cells):
            headings.append(">" * bool(key.number) + key.name + f", {key.unit}" * bool(key.unit))
            columns.append(cells)
    yield table(title, headings, zip(*columns, strict=True))


def _by_place(given: Sequence[Keys], count: int) -> list[Keys | None]:
    return [*given, *[None] * count][:count]


def _stage(result: StageResult, complete: StageKeys, given: Keys | None) -> Block:
    headings = ["Key", *(f"^{gear.role.capitalize()}" for gear in result.gears), "Unit"]
    return table(f"Stage {result.name}", headings, _stage_rows(("stage",), complete, given, len(result.gears)))


def inputs(results: Results) -> Iterator[Block]:
    design = results.design
    given: Design = results.given or design
    unset = {"life": life(design)} | ({"bearing_life": bearing_life(design)} if results.gearbox.shafts else {})
    rows: list[Row] = []
    for name in ["duty", "rating", "lubricant"] + ["layout"] * bool(results.gearbox.shafts):
        rows += [name.capitalize(), *_general((name,), getattr(design, name), getattr(given, name), unset)]
    for name, material in design.material.items():
        rows += [f"Material {name}", *_general(("material",), material, given.material.get(name), {})]
    yield Paragraph(_EXPLANATION)
    yield table("", ["Key", ">Value", "Unit", "Meaning"], rows)
    for title, name in (("Outputs", "output"), ("Speed ranges", "range"), ("Load spectrum", "load")):
        items = getattr(design, name)
        yield from _listed(title, name, items, _by_place(getattr(given, name), len(items)))
    yield from map(_stage, results.stages, design.stage, _by_place(given.stage, len(design.stage)))
    shafts = {shaft.name: shaft for shaft in given.shaft}
    yield from _listed("Shafts", "shaft", design.shaft, [shafts.get(shaft.name) for shaft in design.shaft])
