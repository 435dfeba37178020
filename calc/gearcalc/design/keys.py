"""The list of every key of the design file, read from the schema."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from enum import EnumType
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from gearcalc.design.schema import Design
from gearcalc.design.schema.fields import Number, Per, Table, Words, words_of


@dataclass(frozen=True)
class Key:
    table: tuple[str, ...]  # ("stage", "factors"), or () at the top
    place: str  # how the file names that table: "[stage.factors]"
    name: str
    description: str
    default: object  # None if it is left open
    required: bool
    number: Number | None  # its unit and limits
    words: Collection[str] = field(compare=False)  # that it takes; a registry may yet gain some
    flag: bool
    text: bool  # whether it takes free text
    per: str | None  # "gear" or "mesh"
    listed: bool  # whether it takes a list
    holds: type[Table] | None  # the table that it takes
    kind: Any = field(compare=False)  # the annotation that reads its value

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(self.words)

    @property
    def unit(self) -> str:
        return self.number.unit if self.number else ""

    @property
    def help(self) -> str:
        """Its description, after its unit."""
        return f"{self.unit}. {self.description}" if self.unit else self.description


def _parts(annotation: object) -> Iterator[object]:
    """An annotation, and every type and marker inside it."""
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _key(table: tuple[str, ...], place: str, name: str, info: FieldInfo) -> Key:
    parts = [*info.metadata, *_parts(info.annotation)]
    kinds = next((part.among for part in parts if isinstance(part, Words)), ())
    return Key(
        table,
        place,
        name,
        info.description or "",
        None if info.is_required() else info.default,
        info.is_required(),
        next((part for part in parts if isinstance(part, Number)), None),
        next((words_of(part) for part in parts if get_origin(part) is Literal or isinstance(part, EnumType)), kinds),
        bool in parts,
        any(part in (str, Path) for part in parts) and not kinds,
        next((part.member for part in parts if isinstance(part, Per)), None),
        any(get_origin(part) is tuple for part in parts),
        next((part for part in parts if isinstance(part, type) and issubclass(part, Table)), None),
        info.rebuild_annotation(),
    )


def _keys(model: type[Table], table: tuple[str, ...], place: str) -> Iterator[Key]:
    keys = [_key(table, place, name, model.model_fields[attribute]) for name, attribute in model.file_keys().items()]
    yield from keys
    for key in keys:
        if key.holds:
            dotted = ".".join((*table, key.name)) + ".NAME" * (key.name == "material")
            yield from _keys(
                key.holds, (*table, key.name), f"[[{dotted}]]" if key.listed and not table else f"[{dotted}]"
            )


@cache
def all_keys() -> tuple[Key, ...]:
    """Every key, table by table."""
    return tuple(_keys(Design, (), "the top of the file"))


def keys_of(table: Sequence[str | int]) -> tuple[Key, ...]:
    """The keys of the table at a path, such as ("stage", 0, "factors") or ("material", "my steel")."""
    names = tuple(part for part in table if isinstance(part, str))
    return tuple(key for key in all_keys() if key.table == (names[:1] if names[:1] == ("material",) else names))
