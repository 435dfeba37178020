"""Reads a table of variants. Each column names a key of the design file, and each row states other values."""

import copy
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gearcad.designs import checked
from gearcad.output import is_safe
from gearcalc.design import Design, spelling
from gearcalc.design.hints import nearest_key
from gearcalc.design.keys import Key, keys_of
from gearcalc.design.schema.fields import is_open
from gearcalc.design.source import KeyPath, Source
from gearcalc.design.tables import REMARK, CsvTable, TableRow, read_table
from gearcalc.findings import DesignError
from gearcalc.limits import MAX_NAME, MAX_VARIANTS

_REMARKS = re.compile(r"((note|comment|remark)s?|description)(\b|[\d_]).*|.*[ _](note|comment|remark)s?", re.I)
_NAMING = f'name it like "power" or "stage1.module", or "{REMARK}" for remarks'
# A row that states one of these takes the place of the other in the design.
_RIVALS = {"power": "torque", "torque": "power", "ratio": "output_speed", "output_speed": "ratio"}


@dataclass(frozen=True)
class Variant:
    name: str  # of its folder
    line: int  # in the table
    design: Design | None
    problems: tuple[str, ...] = ()  # why there is no design


@dataclass(frozen=True)
class _Column:
    name: str
    key: Key
    tables: tuple[KeyPath, ...]  # in which it sets the key


def _entry(table: Mapping[str, Any], name: str) -> Any:
    return table.get(spelling.match(name, table) or name)


def _tables(data: Mapping[str, Any]) -> Iterator[tuple[list[str], tuple[KeyPath, ...]]]:
    """The ways in which a heading may start, and the tables that it then means."""
    for key in (key for key in keys_of(()) if key.holds):
        stated = _entry(data, key.name)
        if key.name == "material":
            for name in stated if isinstance(stated, dict) else ():
                yield [f"material.{name}."], (("material", name),)
        elif not key.listed:
            yield [f"{key.name}.", ""], ((key.name,),)
        elif stated:
            entries = stated if isinstance(stated, list) else [stated]
            every = tuple((key.name, index) for index in range(len(entries)))
            for index, entry in enumerate(entries):
                own = entry if isinstance(entry, dict) else {}
                name = _entry(own, "name") or (key.name == "output" and _entry(own, "shaft"))
                named = [f"{key.name}.{name}.", f"{name}."] if name else []
                yield [f"{key.name}{index + 1}.", *named], every[index : index + 1]
            yield [f"{key.name}.", *[""] * (key.name == "stage")], every


def _columns(data: Mapping[str, Any]) -> dict[str, _Column]:
    """The column of every heading that can be given. Of two keys with one name, the bare name means the first."""
    columns = {key.name: _Column(key.name, key, ((),)) for key in keys_of(()) if not key.holds}
    for starts, tables in _tables(data):
        nested = (key.name for key in keys_of(tables[0]) if key.holds and not key.per)
        for inner, paths in [("", tables), *((f"{name}.", tuple((*t, name) for t in tables)) for name in nested)]:
            for key in (key for key in keys_of(paths[0]) if not key.holds or key.per):
                column = _Column(starts[0] + inner + key.name, key, paths)
                for start in starts:
                    columns.setdefault(start + inner + key.name, column)
    return columns


def _value(text: str, column: _Column, table: CsvTable) -> Any:
    """A cell as a value of the design file. Raises ValueError."""
    key = column.key
    if text[0] in "[{" and (key.listed or key.holds):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            raise ValueError('is not a list as a design file has it; write it like [21, "auto"] or 21/auto') from None
    items = re.split(r"\s*[/;]\s*|, ", text) if key.listed else [text]
    values = [table.number(item, column.name, key.unit) if key.number and not is_open(item) else item for item in items]
    return values if len(values) > 1 else values[0]


def _state(data: dict[str, Any], path: KeyPath, name: str, value: Any, rival: str | None) -> None:
    """State a key in the table at `path`, in place of any spelling of it, and of its rival."""
    table: Any = data
    for part in path:
        if isinstance(part, int):
            table = table[part] if isinstance(table, list) else table
        elif isinstance(table, dict):
            table = table.setdefault(spelling.match(part, table) or part, {})
    if isinstance(table, dict):  # else the design is at fault, and its check says so
        for replaced in filter(None, (name, rival)):
            table.pop(spelling.match(replaced, table), None)
        table[name] = value


def _design(
    base: Mapping[str, Any], source: Source, table: CsvTable, row: TableRow, columns: Mapping[str, _Column]
) -> Design:
    data, problems = copy.deepcopy(dict(base)), []
    if row.surplus:
        problems.append(f'"{row.surplus[0]}" stands under no heading; quote a cell that holds the separator')
    cells = [(columns[name], text) for name, text in row.cells.items()]
    # A column for one stage overrides a column for all.
    for column, text in sorted(cells, key=lambda cell: -len(cell[0].tables)):
        rival = _RIVALS.get(column.key.name)
        if rival and (is_open(text) or column.name.removesuffix(column.key.name) + rival in row.cells):
            rival = None
        try:
            value = _value(text, column, table)
        except ValueError as problem:
            problems.append(f'{column.name} = "{text}" {problem}')
            continue
        for path in column.tables:
            _state(data, path, column.key.name, value, rival)
    if problems:
        raise DesignError(*problems)
    return checked(data, Source("", directory=source.directory))


def read_variants(source: Source, path: Path) -> list[Variant]:
    """Return a variant of the design in `source` for each row. Raises DesignError if no row gives a design."""
    base = source.data()
    headings = _columns(base)
    by_fold = {"variant": "name"}
    by_fold |= {spelling.fold(heading): column.name for heading, column in reversed(headings.items())}

    def column_of(heading: str) -> str | None:
        return by_fold.get(spelling.fold(heading)) or (REMARK if _REMARKS.fullmatch(heading) else None)

    table = read_table(path, column_of, "name,power,speed,ratio")
    _check_table(table, headings)
    variants: list[Variant] = []
    lines: dict[str, int] = {}
    for number, row in enumerate(table.rows, 1):
        if row.caption and set(row.cells) <= {"name"}:
            table.pass_over(row, "state a value in it")
            continue
        name = spelling.slug(row.cells.get("name", ""))[:MAX_NAME]
        name = name if is_safe(name) else f"row-{number}"
        try:
            if name in ("total", "sum"):
                raise DesignError(f'"{name}" looks like a row of sums; remove it, or give it another name')
            if lines.setdefault(name, row.line) != row.line:
                raise DesignError(f'its folder "{name}" is also that of line {lines[name]}; give it another name')
            variants.append(Variant(name, row.line, _design(base, source, table, row, headings)))
        except DesignError as refusal:
            if row.caption:
                table.pass_over(row, f"mend it: {refusal.problems[0]}")
            else:
                variants.append(Variant(name, row.line, None, refusal.problems))
    if not variants:
        raise DesignError(f"{path}: has only remarks under its header; give a row for each variant")
    if not any(variant.design for variant in variants):
        _refuse_all(base, source, path, variants)
    return variants


def _check_table(table: CsvTable, headings: Mapping[str, _Column]) -> None:
    problems = []
    for heading in table.unknown:
        near = nearest_key(re.sub(r"\s*[\[(].*", "", heading), headings)
        mend = f'did you mean "{near}"?' if near else _NAMING
        problems.append(f'{table.path}, line {table.line}: the column "{heading}" is no key of this design; {mend}')
    if not 0 < len(table.rows) <= MAX_VARIANTS:
        problems.append(f"{table.path}: has {len(table.rows)} rows under its header; give 1 to {MAX_VARIANTS}")
    if problems:
        raise DesignError(*problems)


def _refuse_all(base: Mapping[str, Any], source: Source, path: Path, variants: list[Variant]) -> None:
    """Blame the design file, with its lines, if it has the very mistakes of the rows, and otherwise the rows."""
    try:
        checked(base, Source("", directory=source.directory))
    except DesignError as refusal:
        if set(refusal.problems) <= set(variants[0].problems):
            checked(base, source)
    raise DesignError(*(f"{path}, line {v.line}: {problem}" for v in variants[:20] for problem in v.problems))
