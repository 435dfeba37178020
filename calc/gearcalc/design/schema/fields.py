"""The kinds of value that keys take, and the base of every table."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from enum import EnumType
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from gearcalc.design import spelling
from gearcalc.design.units import quantity
from gearcalc.limits import MAX_NAME

T = TypeVar("T")

# A key that does not go with the rest of its table (a dotted path, or "" for the table itself), and the mend.
Conflict = tuple[str, str]


def is_open(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() == "auto")


def key(description: str, default: object = None, alias: str | None = None) -> Any:
    """Declare a key. A default of None leaves it open, and `...` makes it required."""
    return Field(default, description=description, alias=alias)


class Table(BaseModel):
    """A table of the design file. A key given as "auto" counts as left out."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True, defer_build=True)

    @classmethod
    def file_keys(cls) -> dict[str, str]:
        """The attribute of each key."""
        return {info.alias or name: name for name, info in cls.model_fields.items()}

    @classmethod
    def respelt(cls, data: Mapping[str, object]) -> dict[str, object]:
        """Return the entries under their keys' own spelling. A second spelling of a key stays, and is refused."""
        keys = cls.file_keys()
        entries: dict[str, object] = {}
        for written, value in data.items():
            known = written if written in keys else spelling.match(str(written), keys)
            if known is None or (known != written and (known in data or known in entries)):
                entries[written] = value
            elif not is_open(value):
                entries[known] = value
        return entries

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, data: object) -> object:
        return cls.respelt(data) if isinstance(data, Mapping) else data

    def stated(self, name: str) -> bool:
        """Whether an attribute was given a value, in the file or by `model_copy`, rather than left to its default."""
        value = getattr(self, name)
        if isinstance(value, tuple) and all(item is None for item in value):
            return False
        return name in self.model_fields_set and value is not None

    def implying(self, **values: object) -> Self:
        """A copy with values that follow from other keys, and so do not count as stated."""
        copy = self.model_copy(update=values)
        copy.model_fields_set.difference_update(values)
        return copy

    def conflicts(self) -> Iterator[Conflict]:
        """Keys that are valid alone but not together. The reader reports them with their lines."""
        return iter(())


@dataclass(frozen=True)
class Number:
    """A bare number in `unit`, or a string with any unit of that kind."""

    unit: str = ""
    least: float = -math.inf
    most: float = math.inf
    above: float = -math.inf
    whole: bool = False

    def read(self, value: object) -> float:
        number = quantity(value, self.unit)
        unit = f" {self.unit}".rstrip()
        if self.whole and not number.is_integer():
            raise ValueError("must be a whole number")
        if number <= self.above:
            raise ValueError(f"must be more than {self.above:.12g}{unit}")
        if number < self.least:
            raise ValueError(f"must be at least {self.least:.12g}{unit}")
        if number > self.most:
            raise ValueError(f"must be at most {self.most:.12g}{unit}")
        return int(number) if self.whole else number

    def __get_pydantic_core_schema__(self, source: object, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


def words_of(kind: object) -> tuple[str, ...]:
    """The values of a Literal or a StrEnum."""
    return tuple(map(str, kind)) if isinstance(kind, EnumType) else get_args(kind)


@dataclass(frozen=True, eq=False)
class Words:
    """Marks a Literal or StrEnum whose values may be spelt in any way, or a string that is one `among` some names."""

    synonyms: Mapping[str, str] = field(default_factory=dict)  # other words for them
    among: Collection[str] = ()  # as they are when a design is read

    def read(self, value: object, choices: Collection[str] = ()) -> str:
        choices = choices or self.among
        word = spelling.match(str(value), (*choices, *self.synonyms))
        if word is None:
            raise ValueError("is not known; use one of " + ", ".join(f'"{choice}"' for choice in choices))
        return self.synonyms.get(word, word)

    def __get_pydantic_core_schema__(self, source: object, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(
            partial(self.read, choices=words_of(source)), handler(source)
        )


def _flag(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise ValueError("must be true or false")
    return word in ("true", "yes", "on", "1")


def _text(value: object) -> str:
    if isinstance(value, bool | list | tuple | Mapping):
        raise ValueError("must be one piece of text, in quotes")
    text = unicodedata.normalize("NFC", " ".join(str(value).split()))
    if not 0 < len(text) <= 200 or any(unicodedata.category(letter) == "Cc" for letter in text):
        raise ValueError("must have 1 to 200 printable characters")
    return text


def _name(value: object) -> str:
    text = _text(value)
    name = spelling.slug(text)
    if re.search(r"[/\\]", text) or not 0 < len(name) <= MAX_NAME:
        raise ValueError(f"becomes part of a file name; use 1 to {MAX_NAME} Latin letters, digits and hyphens")
    return name


def _file(value: object, info: ValidationInfo) -> Path:
    directory = (info.context or {}).get("directory", Path())
    path = (directory / Path(str(value).strip().replace("\\", "/")).expanduser()).resolve()
    if not path.is_file():
        raise ValueError(f"is no file (looked for {path}); give its path from the design file's folder")
    return path


def as_list(value: object) -> object:
    """Let one value stand for a list of one."""
    return value if isinstance(value, list | tuple) else (value,)


Choice = Annotated[T, Words()]
Flag = Annotated[bool, BeforeValidator(_flag)]
Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[str, BeforeValidator(_name)]  # of a shaft, stage or range: a lower-case, file-safe slug
File = Annotated[Path, BeforeValidator(_file)]  # absolute once read
Tables = Annotated[tuple[T, ...], BeforeValidator(as_list)]

Length = Annotated[float, Number("mm", above=0, least=0.01, most=50_000)]
LengthOrZero = Annotated[float, Number("mm", least=0, most=50_000)]
Microns = Annotated[float, Number("µm", least=0, most=5000)]
SignedMicrons = Annotated[float, Number("µm", least=-5000, most=5000)]
Power = Annotated[float, Number("kW", above=0, least=1e-6, most=1e6)]
Torque = Annotated[float, Number("N·m", above=0, least=1e-4, most=1e9)]
Force = Annotated[float, Number("N", least=-1e9, most=1e9)]
Speed = Annotated[float, Number("rpm", above=0, least=1e-3, most=200_000)]
Hours = Annotated[float, Number("h", above=0, most=1e7)]
Temperature = Annotated[float, Number("°C", least=-60, most=200)]
Stress = Annotated[float, Number("MPa", least=10, most=5000)]
Ratio = Annotated[float, Number(above=0, least=1e-6, most=1e6)]
Factor = Annotated[float, Number(above=0, least=0.01, most=100)]

# The gears and meshes of the stage that is being read, for its own keys and those of its sub-tables.
MEMBERS: ContextVar[Mapping[str, tuple[str, ...]] | None] = ContextVar("members", default=None)


@dataclass(frozen=True)
class Per:
    """Marks a key that takes one value for all of a stage's gears, or meshes, or a list in order."""

    member: str

    def spread(self, value: object) -> tuple[object, ...]:
        members = (MEMBERS.get() or {}).get(self.member)
        if not isinstance(value, list | tuple):
            value = (value,) * len(members or "1")
        elif members and len(value) != len(members):
            mend = f"give one for all, or {len(members)} in order: {', '.join(members)}"
            count = f"{len(value)} value{'s' * (len(value) != 1)}"
            raise ValueError(f"has {count}; {mend if len(members) > 1 else 'give one, as the stage has one mesh'}")
        return tuple(None if is_open(item) else item for item in value)

    def __get_pydantic_core_schema__(self, source: object, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.spread, handler(source))


PerGear = Annotated[tuple[T | None, ...], Per("gear")]
PerMesh = Annotated[tuple[T | None, ...], Per("mesh")]


def word_or_table(value: object) -> str:
    """The discriminator of a key that takes a name or a table. Tag its two types "<word>" and "<table>"."""
    return "<table>" if isinstance(value, Mapping | Table) else "<word>"
