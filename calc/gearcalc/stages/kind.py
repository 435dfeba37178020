"""What the design file, the train and the rating ask of a kind of stage. Numbers may be arrays of candidates."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, ClassVar, TypeVar

from gearcalc.arrays import Array
from gearcalc.findings import Finding
from gearcalc.geometry.gearset import GearSet

if TYPE_CHECKING:
    from gearcalc.design.schema import Stage

T = TypeVar("T")


class PlanetaryMember(StrEnum):
    """The coaxial members of a planetary stage."""

    SUN = "sun"
    CARRIER = "carrier"
    RING = "ring"


class StageKind:
    """Each gear meshes with the next. Unless a kind says otherwise, each has its own shaft, which stays in place."""

    name: ClassVar[str]  # the design file's `type`
    synonyms: ClassVar[tuple[str, ...]] = ()
    gears: ClassVar[tuple[str, ...]]  # as messages call them. One between two others is also named so as a part.
    keys: ClassVar[tuple[str, ...]] = ()  # of the design file, that not every kind has. Stating one implies the kind.
    needs: ClassVar[tuple[str, ...]] = ()  # those of them without which the teeth cannot be rated
    has_ring: ClassVar[bool] = False  # whether the last gear is internal
    coaxial: ClassVar[bool] = False  # whether `from` and `to` share an axis, and so the meshes a centre distance
    overhung: ClassVar[bool] = False  # whether its members overhang their shafts' bearings, in a round housing
    pinned: ClassVar[tuple[int, ...]] = ()  # the gears that run on the pins of a carrier, and have no shaft

    def conflicts(self, stage: "Stage") -> Iterator[tuple[str, str]]:
        """The keys that do not go together in this kind, each with its mend."""
        return iter(())

    def floating(self, stage: "Stage") -> str | None:
        """The member that centres itself among the planets, or "none". None if the kind has no planets."""
        return None

    def title(self, planets: int | None) -> str:
        return self.name

    def roles(self, teeth: Sequence[Array]) -> tuple[str, ...]:
        """What ends each gear's name. Of the first and the last gear, the smaller is the pinion."""
        ends = ("pinion", "ring" if self.has_ring else "wheel") if teeth[0] <= teeth[-1] else ("wheel", "pinion")
        return ends[0], *self.gears[1:-1], ends[1]

    def on_shafts(self, stage: "Stage") -> tuple[int | None, ...]:
        """The gear that turns with each of its shafts, from `from` to `to`. None stands for a carrier of pins."""
        return tuple(range(len(self.gears)))

    def sense(self, gear: int) -> int:
        """1 if a gear turns the way of the first, seen from their carrier, and -1 if not."""
        return -1 if (gear - (self.has_ring and gear == len(self.gears) - 1)) % 2 else 1

    def ratio(self, stage: "Stage", tooth_ratio: Array) -> Array:
        """Signed speed of `from` ÷ speed of `to`, for the last gear's teeth ÷ the first's."""
        return self.sense(len(self.gears) - 1) * tooth_ratio

    def tooth_ratio(self, stage: "Stage", ratio: Array) -> Array:
        """The inverse of `ratio`, whose sign is ignored."""
        return abs(ratio)

    def first_gear(self, stage: "Stage", ratio: Array, speed: Array, torque: Array) -> tuple[Array, Array, Array]:
        """For those of the `from` shaft: the carrier's speed, the first gear's speed relative to it, and its torque."""
        return 0.0, speed, torque

    def findings(self, name: str, gears: GearSet) -> list[Finding]:
        """What keeps one set of gears from being put together, beyond the faults of its single meshes."""
        return []

    def extension(self, module: str, base: type[T]) -> type[T]:
        """What a higher layer needs of this kind: the subclass of `base` in a module of its folder, or else `base`.

        A kind that derives from another has the modules of that one, where it has none of its own.
        """
        return _extensions(type(self), module, base)  # type: ignore[arg-type]


def defined_in(module: ModuleType, base: type[T]) -> type[T]:
    """The one subclass of `base` that a module defines."""
    classes = (item for item in vars(module).values() if isinstance(item, type) and issubclass(item, base))
    (found,) = (item for item in classes if item.__module__ == module.__name__)
    return found


@cache
def _extensions(kind: type[StageKind], module: str, base: type[T]) -> type[T]:
    names = (f"{parent.__module__}.{module}" for parent in kind.__mro__[: kind.__mro__.index(StageKind)])
    return next((defined_in(import_module(name), base) for name in names if find_spec(name)), base)
