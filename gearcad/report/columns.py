"""Columns of figures, each of which shows one attribute of a result."""

from collections.abc import Iterable

from gearcad.report.blocks import figure_heading, number

Column = tuple[str, str, int | None]  # a heading, the attribute that it shows, and its decimals


def column_headings(columns: Iterable[Column]) -> list[str]:
    return [figure_heading(heading) for heading, _, _ in columns]


def column_cells(record: object, columns: Iterable[Column]) -> list[str]:
    values = ((getattr(record, key), decimals) for _, key, decimals in columns)
    return [number(value and round(value, 6), decimals) for value, decimals in values]
