"""Turns a design file into a Design, or into the list of all its mistakes."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from gearcalc.design import hints, spelling
from gearcalc.design.schema import Design
from gearcalc.design.schema.fields import Table
from gearcalc.design.source import KeyPath, Source, split_path
from gearcalc.findings import DesignError
from gearcalc.limits import FORMAT, MAX_PROBLEMS, MAX_VALUES

Check = Callable[[Design], object]  # a further check of a design, which raises DesignError
_Problem = tuple[KeyPath, str]

# Further checks follow names from table to table, so they are skipped when one of these was misread.
_NAMING_KEYS = {"stage", "type", "name", "from", "to", "range", "couple", "shaft", "output", "material"}


def read(path: str | Path) -> Design:
    """Return the design in a file. Raises DesignError with every mistake in it."""
    source = Source.of(Path(path))
    return validate(source.data(), source)


def parse(text: str, directory: Path = Path()) -> Design:
    """Return the design in TOML text. Files that it names are sought from `directory`."""
    source = Source(text, directory=directory)
    return validate(source.data(), source)


def validate(data: Mapping[str, object], source: Source, checks: Sequence[Check] = ()) -> Design:
    """Return the design in plain tables and values, which come from `source`."""
    _refuse_other_formats(data, source)
    if sum(1 for _ in islice(_entries(data), MAX_VALUES + 1)) > MAX_VALUES:
        raise DesignError(source.point_at((), f"the design has more than the limit of {MAX_VALUES} tables and values"))
    design, problems, misread = _salvage(data, source)
    for path, text in _conflicts(design, ()) if design else ():
        if not misread & {*path[-1:], *re.findall(r"\w+", text)}:
            problems.append(_problem(data, path, text))
    messages = [source.point_at(path, text) for path, text in problems]
    for check in checks if design and not misread & _NAMING_KEYS else ():
        try:
            check(design)  # type: ignore[arg-type]
        except DesignError as refusal:
            messages += map(source.locate, refusal.problems)
    if messages or design is None:
        raise DesignError(*_in_order(messages))
    return design


def _entries(data: object) -> Iterator[object]:
    waiting = [data]
    while waiting:
        yield (entry := waiting.pop())
        waiting += entry.values() if isinstance(entry, Mapping) else entry if isinstance(entry, list) else ()


def _in_order(messages: Sequence[str]) -> list[str]:
    def line(message: str) -> int:
        found = re.search(r"\bline (\d+): ", message)
        return int(found[1]) if found else 0

    ordered = sorted(dict.fromkeys(messages), key=line)
    return ordered[:MAX_PROBLEMS] + ["... and more"] * (len(ordered) > MAX_PROBLEMS)


def _refuse_other_formats(data: Mapping[str, object], source: Source) -> None:
    """A newer file may have keys that this version does not know, and listing those would mislead."""
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        text = f" = {version} is newer than this gearcad, which reads format {FORMAT}; upgrade gearcad"
        raise DesignError(source.point_at(("format",), text))


def _salvage(data: Mapping[str, object], source: Source) -> tuple[Design | None, list[_Problem], set[str | int]]:
    """Return the design without its bad keys, so that the rest can be checked too; their problems; their names."""
    problems: list[_Problem] = []
    misread: set[str | int] = set()
    for attempt in range(4):
        try:
            return Design.model_validate(data, context={"directory": source.directory}), problems, misread
        except ValidationError as invalid:
            errors = [(_path(error), error) for error in invalid.errors()]
        if attempt == 0:
            problems = _problems(data, errors[: 3 * MAX_PROBLEMS], source)  # one value for 3 gears fails 3 times
        if len(errors) > MAX_PROBLEMS:
            break
        data = {name: _copied(value) for name, value in data.items()}
        for path, error in errors:
            keys = [index for index, part in enumerate(path) if isinstance(part, str)]
            if not keys:
                return None, problems, misread
            *table, name = path[: keys[-1] + 1]
            misread |= {name, _meant(data, path, error, source) or name}
            if isinstance(holder := _value(data, table), dict):
                holder.pop(spelling.match(str(name), holder), None)
                if error["type"] == "missing":
                    holder[name] = {} if name == "duty" else 1
    return None, problems, misread


def _copied(data: object, depth: int = 4) -> object:
    """A copy of the tables, as deep as keys can lie."""
    if depth and isinstance(data, Mapping):
        return {name: _copied(value, depth - 1) for name, value in data.items()}
    return [_copied(item, depth - 1) for item in data] if depth and isinstance(data, list) else data


def _path(error: ErrorDetails) -> KeyPath:
    """The error's place, without the tags by which pydantic tells a union's members apart."""
    parts = (part for part in error["loc"] if not (isinstance(part, str) and part[:1] in ("<", "[")))
    return tuple("from" if part == "from_" else part for part in parts)


def _value(data: object, path: Sequence[str | int]) -> object:
    """What is written at a path, under any spelling; None if nothing is."""
    for part in path:
        if isinstance(part, str):
            data = data.get(spelling.match(part, map(str, data))) if isinstance(data, Mapping) else None
        elif isinstance(data, list | tuple):
            data = data[part] if part < len(data) else None
    return data


def _shown(data: Mapping[str, object], path: KeyPath) -> str:
    """The value at a path, as " = 12". A table is not shown."""
    value = _value(data, path)
    if value is None or isinstance(value, Mapping) or (len(path) == 1 and isinstance(value, list)):
        return ""
    text = json.dumps(value, ensure_ascii=False, default=str).replace('":', '" =')
    return f" = {text if len(text) <= 60 else text[:57] + '...'}"


def _meant(data: Mapping[str, object], path: KeyPath, error: ErrorDetails, source: Source) -> str | None:
    """The key that an unknown one stands for."""
    return hints.meant(path, _table(data, path), source.directory) if error["type"] == "extra_forbidden" else None


def _table(data: Mapping[str, object], path: KeyPath) -> Mapping[str, object]:
    """The table in which a key is written."""
    table = _value(data, path[:-1])
    return table if isinstance(table, Mapping) else {}


def _cause(data: Mapping[str, object], path: KeyPath, error: ErrorDetails, source: Source) -> str:
    context = error.get("ctx", {})
    match error["type"]:
        case "value_error":
            return str(context["error"])
        case "extra_forbidden":
            return hints.unknown_key(path, _table(data, path), source.directory)
        case "missing":
            return "is missing; add " + ("a [duty] table with power, speed and ratio" if path == ("duty",) else "it")
        case "too_long":
            return f"has {context['actual_length'] or 'too many'} entries; the limit is {context['max_length']}"
        case "too_short":
            return f"has too few entries; give at least {context['min_length']}"
        case "model_type" | "dict_type":
            return "must be a table of keys and values"
        case "tuple_type":
            return "must be a list, in [ ]"
    return f"is not valid: {error['msg'].lower()}"


def _problem(data: Mapping[str, object], path: KeyPath, text: str) -> _Problem:
    # One inline table that stands for all of a stage's gears has no position.
    if len(path) > 3 and isinstance(path[3], int) and isinstance(_value(data, path[:3]), Mapping):
        path = path[:3] + path[4:]
    return path, f"{_shown(data, path)} {text}"


def _problems(
    data: Mapping[str, object], errors: Sequence[tuple[KeyPath, ErrorDetails]], source: Source
) -> list[_Problem]:
    problems = []
    slips = {(*path[:-1], _meant(data, path, error, source)) for path, error in errors}
    for path, error in errors:
        inner = any(len(other) > len(path) and other[: len(path)] == path for other, _ in errors)
        if (error["type"] == "missing" and path in slips) or (error["type"] == "too_short" and inner):
            continue
        text = _cause(data, path, error, source)
        # A position in a list of values is told in words, and not at all when one value stood for the whole list.
        while len(path) > 2 and isinstance(position := path[-1], int):
            path = path[:-1]
            text = f"(value {position + 1}) {text}" if isinstance(_value(data, path), list) else text
        problems.append(_problem(data, path, text))
    return problems


def _conflicts(value: object, path: KeyPath) -> Iterator[_Problem]:
    if isinstance(value, Table):
        yield from ((path + split_path(key), text) for key, text in value.conflicts())
        for key, attribute in value.file_keys().items():
            yield from _conflicts(getattr(value, attribute), (*path, key))
    elif isinstance(value, tuple | dict):
        for place, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _conflicts(item, (*path, place))
