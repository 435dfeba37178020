"""Reads the CSV files in which the standards' figures are kept. Each names its source in a comment at its head."""

import csv
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import TypeVar, get_type_hints

Row = TypeVar("Row")
_fields: Callable[[type], dict[str, Callable[[str], object]]] = cache(get_type_hints)


def cells(beside: str, name: str) -> Iterator[dict[str, str]]:
    """The rows of the table `name` in the folder of the module file `beside`. Empty cells are left out."""
    lines = Path(beside).with_name(f"{name}.csv").read_text(encoding="utf-8").splitlines()
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        yield {column: cell for column, cell in row.items() if cell}


@cache
def figures(beside: str, name: str) -> list[dict[str, float]]:
    """The rows of a table of numbers."""
    return [{column: float(cell) for column, cell in row.items()} for row in cells(beside, name)]


def record(kind: type[Row], row: dict[str, str]) -> Row:
    """A row as a class, which takes the columns that it has a field for, each in the type of that field.

    Any word in the cell of a flag sets it.
    """
    return kind(**{name: cast(row[name]) for name, cast in _fields(kind).items() if name in row})


def records(kind: type[Row], beside: str, name: str) -> tuple[Row, ...]:
    return tuple(record(kind, row) for row in cells(beside, name))
