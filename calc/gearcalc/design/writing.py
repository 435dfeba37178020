"""Writes a design as TOML that reads back as the same design."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import tomlkit

from gearcalc.design.keys import keys_of
from gearcalc.design.schema import Design
from gearcalc.design.schema.fields import Table

# Their defaults are written too, as they are choices that a reader of the file should see. A value that another
# key sets is not, so that it follows that key.
_WRITTEN_IN_FULL = ((), ("duty",), ("rating",))
_SET_BY_METHOD = ("min_root", "min_flank")
_INLINE = ("cutter", "rack", "allowance")


def _value(value: object, directory: Path) -> object:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if value is None:
        return "auto"
    if isinstance(value, Table):
        table = tomlkit.inline_table()
        for name, attribute in value.file_keys().items():
            if value.stated(attribute):
                table[name] = _value(getattr(value, attribute), directory)
        return table
    if isinstance(value, tuple | list):
        array = tomlkit.array()
        array.extend(_value(item, directory) for item in value)
        return array
    if isinstance(value, Path):
        try:
            return Path(os.path.relpath(value, directory)).as_posix()
        except ValueError:  # on another drive
            return value.as_posix()
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    return value if isinstance(value, int) else str(value)


def _lines(table: Table, path: tuple[str, ...], directory: Path) -> Iterator[str]:
    keys = keys_of(path)
    values = {name: getattr(table, attribute) for name, attribute in table.file_keys().items()}
    for key in (key for key in keys if not key.holds or key.name in _INLINE):
        value = values[key.name]
        shown = path in _WRITTEN_IN_FULL and key.name not in _SET_BY_METHOD and value is not None
        if table.stated(table.file_keys()[key.name]) or (shown and value == key.default):
            if key.per and key.name not in ("teeth", "shift") and all(item == value[0] for item in value):
                value = value[0]
            line = f"{key.name} = {tomlkit.item(_value(value, directory)).as_string()}"
            yield f"{line:<32} # {key.unit}" if key.unit else line
    for key in (key for key in keys if key.holds and key.name not in _INLINE):
        value, dotted = values[key.name], ".".join((*path, key.name))
        if isinstance(value, dict):
            for name, item in value.items():
                yield from ("", f"[{dotted}.{tomlkit.key(name).as_string()}]", *_lines(item, (key.name,), directory))
        elif key.listed:
            for item in value:
                yield from ("", f"[[{dotted}]]", *_lines(item, (key.name,), directory))
        elif value is not None and (lines := list(_lines(value, (*path, key.name), directory))):
            yield from ("", f"[{dotted}]", *lines)


def dumps(design: Design, directory: Path = Path()) -> str:
    """Return the design as TOML, for a file in `directory`."""
    return "\n".join(_lines(design, (), directory.resolve())) + "\n"


def write(design: Design, path: Path) -> None:
    path.write_text(dumps(design, path.parent), encoding="utf-8")
