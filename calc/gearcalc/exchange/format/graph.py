"""A REXS model as it is in the file: components with attributes, the relations between them, and load cases.

It remembers what was read of it, so that the rest can be listed as ignored.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from gearcalc.exchange.format.vocabulary import CUSTOM, REDUNDANT, UNITS, VERSION, Kind, Relation, scale
from gearcalc.findings import DesignError

Scalar = bool | float | str
Value = Scalar | Sequence[Scalar]
_NAMED = 4  # components that one note names
_LARGEST = 1e40  # above any stiffness that stands for "rigid"


class Attribute(NamedTuple):
    value: Value
    unit: str


class Notes:
    """Remarks, each with the components that it is about."""

    def __init__(self) -> None:
        self._subjects: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, remark: str, subject: str = "") -> None:
        self._subjects[remark][subject] = None

    def clear(self) -> None:
        self._subjects.clear()

    def __iter__(self) -> Iterator[str]:
        for remark, subjects in self._subjects.items():
            names = list(filter(None, subjects))
            more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
            yield f"{', '.join(names[:_NAMED])}{more}: {remark}" if names else remark


@dataclass(eq=False)
class Component:
    """Its getters return None for an attribute that it lacks, and refuse one that holds nonsense."""

    id: int
    kind: str
    name: str = ""
    attributes: dict[str, Attribute] = field(default_factory=dict)
    read: set[str] = field(default_factory=set)
    mistyped: set[str] = field(default_factory=set)  # attributes with true or false in place of their value
    reached: bool = False

    def __str__(self) -> str:
        return f'{self.kind} {self.id} "{self.name}"' if self.name else f"{self.kind} {self.id}"

    @property
    def label(self) -> str:
        return self.name or str(self)

    def refuse(self, problem: str) -> NoReturn:
        raise DesignError(f"{self}: {problem}")

    def set(self, **values: Value | None) -> "Component":
        """Set attributes of the vocabulary, in its units. None is left out."""
        given = {name: value for name, value in values.items() if value is not None}
        self.attributes |= {name: Attribute(value, UNITS.get(name, "none")) for name, value in given.items()}
        return self

    def set_custom(self, unit: str = "none", /, **values: Value | None) -> "Component":
        given = {CUSTOM + key: value for key, value in values.items() if value is not None}
        self.attributes |= {name: Attribute(value, UNITS.get(name, unit)) for name, value in given.items()}
        return self

    def blank(self) -> "Component":
        """This component without attributes, for a load case to restate some."""
        return Component(self.id, self.kind, self.name)

    def restated(self, attributes: Mapping[str, Attribute]) -> "Component":
        """This component as a load case has it."""
        return Component(self.id, self.kind, self.name, {**self.attributes, **attributes}, self.read, self.mistyped)

    def _items(self, name: str, *, flag: bool = False) -> Sequence[Scalar] | None:
        if name not in self.attributes:
            return None
        self.read.add(name)
        value = self.attributes[name].value
        if isinstance(value, bool) and not flag:
            self.mistyped.add(name)
            return None
        return [value] if isinstance(value, str | float | int) else value

    def _one(self, name: str, items: Sequence[object] | None) -> bool:
        if items and len(items) > 1:
            self.refuse(f"{name} holds {len(items)} values; give it one")
        return bool(items)

    def numbers(self, name: str) -> tuple[float, ...] | None:
        """In the vocabulary's unit."""
        if (items := self._items(name)) is None:
            return None
        unit, wanted = self.attributes[name].unit, UNITS.get(name)
        if (factor := scale(unit, wanted) if wanted else 1.0) is None:
            self.refuse(f'{name} is in "{unit:.20}", which is no unit for it; give it in "{wanted}"')
        for item in items:
            with suppress(ValueError, OverflowError):
                if abs(float(item)) < _LARGEST:
                    continue
            self.refuse(f'{name} = "{item!s:.40}" is not a number; correct it')
        return tuple(float(f"{float(item) * factor:.14g}") for item in items)

    def number(self, *names: str) -> float | None:
        """The first of these attributes that it has."""
        for name in names:
            if self._one(name, values := self.numbers(name)) and values:
                return values[0]
        return None

    def needed(self, name: str) -> float:
        if (value := self.number(name)) is None:
            self.refuse(f"has no {name}, which the rating needs; add it")
        return value

    def size(self, name: str, default: float | None = None) -> float:
        """A number that must be more than 0."""
        value = self.needed(name) if default is None else self.number(name)
        if value is not None and value <= 0:
            self.refuse(f"{name} = {value:g} must be more than 0; correct it")
        return value or default or 0.0

    def texts(self, name: str) -> tuple[str, ...] | None:
        items = self._items(name)
        return None if items is None else tuple(f"{i:.15g}" if isinstance(i, float) else str(i) for i in items)

    def text(self, *names: str) -> str | None:
        for name in names:
            if self._one(name, values := self.texts(name)) and values:
                return values[0]
        return None

    def _truth(self, name: str, item: Scalar) -> bool:
        if (word := str(item).lower()) not in ("true", "false", "1", "0"):
            self.refuse(f'{name} = "{word:.40}" must be true or false')
        return word in ("true", "1")

    def flags(self, name: str) -> tuple[bool, ...] | None:
        items = self._items(name)
        return None if items is None else tuple(self._truth(name, item) for item in items)

    def flag(self, name: str) -> bool | None:
        items = self._items(name, flag=True)
        return self._truth(name, items[0]) if self._one(name, items) and items else None

    def custom(self, key: str) -> Value | None:
        """One of gearcad's own attributes as it is written, for a key of the design, which checks it."""
        self.read.add(CUSTOM + key)
        return self.attributes[CUSTOM + key].value if CUSTOM + key in self.attributes else None


class Related(NamedTuple):
    relation: Relation
    members: tuple[Component, ...]  # in the order of the relation's roles
    order: int = 0


LoadCase = dict[Component, Component]  # what it restates of each component


@dataclass(eq=False)
class Graph:
    version: str = VERSION
    application: str = ""
    application_version: str = ""
    date: str = ""
    components: dict[int, Component] = field(default_factory=dict)
    links: list[Related] = field(default_factory=list)
    cases: list[LoadCase] = field(default_factory=list)
    assumed: Notes = field(default_factory=Notes)
    ignored: Notes = field(default_factory=Notes)
    _links_of: dict[Component, list[Related]] = field(default_factory=lambda: defaultdict(list))

    def add(self, kind: Kind, name: str = "", within: Component | None = None) -> Component:
        """A new component, assembled into another."""
        component = self.components[len(self.components) + 1] = Component(len(self.components) + 1, kind, name)
        if within:
            self.link(Relation.ASSEMBLY, within, component)
        return component

    def link(self, relation: Relation, *members: Component, order: int = 1) -> None:
        self.links.append(link := Related(relation, members, order * relation.ordered))
        for member in dict.fromkeys(members):
            self._links_of[member].append(link)

    def of_kind(self, *kinds: Kind) -> list[Component]:
        return _reached(component for component in self.components.values() if component.kind in kinds)

    @property
    def unit(self) -> Component:
        if len(units := self.of_kind(Kind.UNIT)) != 1:
            raise DesignError(f"has {len(units)} components of type gear_unit; export one gearbox to a file")
        return units[0]

    def related(self, subject: Component, *relations: Relation) -> list[tuple[Component, ...]]:
        """The other members of each of these relations that describe `subject`, in their order."""
        links = (link for link in self._links_of[subject] if link.relation in relations and link.members[0] is subject)
        return [link.members[1:] for link in sorted(links, key=lambda link: link.order)]

    def parts(self, whole: Component, *kinds: Kind) -> list[Component]:
        """The components of these types that are assembled into `whole`, or that it refers to."""
        relations = (Relation.ASSEMBLY, Relation.ORDERED_ASSEMBLY, Relation.REFERENCE, Relation.ORDERED_REFERENCE)
        return _reached(part for (part,) in self.related(whole, *relations) if part.kind in kinds)

    def part(self, whole: Component, *kinds: Kind) -> Component | None:
        return next(iter(self.parts(whole, *kinds)), None)

    def owner(self, part: Component, *kinds: Kind) -> Component | None:
        """The component of one of these types into which `part` is assembled."""
        links = (link.members for link in self._links_of[part] if link.relation is Relation.ASSEMBLY)
        return next((whole for whole, member in links if member is part and whole.kind in kinds), None)

    def sides(self, joint: Component) -> tuple[Component, Component]:
        """The inner and the outer part of a bearing or a coupling."""
        for inner, outer in self.related(joint, Relation.SIDE, Relation.COUPLING):
            return inner, outer
        joint.refuse("joins nothing; add its `side` relation, or remove it")

    def joints_at(self, part: Component) -> list[Component]:
        """The bearings and couplings that have `part` on one side."""
        joining = (Relation.SIDE, Relation.COUPLING)
        return [one.members[0] for one in self._links_of[part] if one.relation in joining and part in one.members[1:]]

    def unread(self) -> Iterator[str]:
        """What nothing has asked for, by type of component."""
        passed = Counter(c.kind for c in self.components.values() if not (c.reached or c.read) and c.attributes)
        left: dict[str, set[str]] = defaultdict(set)
        mistyped: set[str] = set()
        restated = [pair for case in self.cases for pair in case.items()]
        for component, written in [(c, c) for c in self.components.values()] + restated:
            if component.reached or component.read:
                left[component.kind] |= written.attributes.keys() - component.read - REDUNDANT
                mistyped |= component.mistyped
        if mistyped:
            yield f"{', '.join(sorted(mistyped))}: the file has true or false in place of their values"
        yield from (f"{kind}: {count} component{'s' * (count > 1)}, whole" for kind, count in passed.items())
        yield from (f"{kind}: {', '.join(sorted(names))}" for kind, names in left.items() if names)


def _reached(components: Iterable[Component]) -> list[Component]:
    found = list(components)
    for component in found:
        component.reached = True
    return found
