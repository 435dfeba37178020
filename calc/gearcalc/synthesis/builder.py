"""Collects parts and instances while a gearbox is laid out."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from gearcalc.data.housing_materials import GREY_IRON, HousingMaterial
from gearcalc.design.schema.machine import LEAST_GAP
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Instance
from gearcalc.model.couplings import Coupling
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.interfaces import OilPort
from gearcalc.parts.axes import from_origin
from gearcalc.parts.features import Part, PartKind, Size, Vector
from gearcalc.parts.outlines import swung
from gearcalc.synthesis.housings.bosses import Flange


class Builder:
    def __init__(self, casting: HousingMaterial = GREY_IRON, running_gap: float = LEAST_GAP) -> None:
        self.casting = casting  # what housings and covers are made of
        self.running_gap = running_gap
        self.parts: dict[str, Part] = {}
        self.instances: list[Instance] = []
        self.couplings: list[Coupling] = []  # beside those that are rated
        self.flanges: dict[tuple[str, int], Flange] = {}  # by the shaft that comes through, and its end
        self.ports: list[OilPort] = []
        self.sizes: list[Size] = []
        self._counts: Counter[str] = Counter()
        self._joined: dict[str, tuple[Part, Frame, tuple[str, ...]]] = {}

    def place(
        self,
        part: Part,
        placement: Frame | None = None,
        *,
        rotor: str | None = None,
        touches: Iterable[str] = (),
        travel: Mapping[str, float] | None = None,
    ) -> None:
        """Add one instance of a part."""
        if part.name in self._joined:
            first, at, touching = self._joined.pop(part.name)
            first = from_origin(first, (0.0, 0.0, (placement or Frame()).origin[2] - at.origin[2]))
            notes = tuple(dict.fromkeys((*first.notes, *part.notes)))
            features, sizes = (*first.features, *part.features), (*first.sizes, *part.sizes)
            part = replace(first, kind=part.kind, features=features, sizes=sizes, notes=notes)
            touches = (*touching, *(name for name in touches if name != part.name))
        if self.parts.setdefault(part.name, part) != part:
            raise AssertionError(f"two different parts are named {part.name}")
        self._counts[part.name] += 1
        name = f"{part.name}.{self._counts[part.name]}"
        self.instances.append(
            Instance(name, part.name, placement or Frame(), rotor or HOUSING, tuple(touches), travel or {})
        )

    def join(self, part: Part, placement: Frame, *, rotor: str, touches: Iterable[str]) -> None:
        """Keep a shaft, to make it one piece with the part of its name that is placed later on the same axis."""
        self._joined[part.name] = part, placement, tuple(touches)

    @contextmanager
    def about(self, origin: Vector, turn: float = 0.0) -> Iterator[None]:
        """Take all that is added meanwhile as measured from `origin`, in axes that are turned about Z."""
        frame, placed, sized, ported = Frame(origin, turn=turn), len(self.instances), len(self.sizes), len(self.ports)
        offered = set(self.flanges)

        def place(own: Frame) -> Frame:
            return frame.holding(own) if turn else replace(own, origin=frame.point(own.origin))

        def size(own: Size) -> Size:
            shift = Frame((*swung(origin[:2], -own.tilt - turn), origin[2]))
            return replace(own, start=shift.point(own.start), end=shift.point(own.end), tilt=own.tilt + turn)

        yield
        self.ports[ported:] = (replace(port, place=frame.point(port.place)) for port in self.ports[ported:])
        self.instances[placed:] = (replace(one, placement=place(one.placement)) for one in self.instances[placed:])
        self.sizes[sized:] = map(size, self.sizes[sized:])
        for key in self.flanges.keys() - offered:
            self.flanges[key] = replace(self.flanges[key], boss=self.flanges[key].boss.placed(frame))

    def finish(self, gearbox: Gearbox) -> Gearbox:
        """Return the gearbox with these parts: made parts ahead of bought ones and large kinds ahead of small.

        Parts with no instance come last, so that the parts list has no gap in its numbers.
        """

        def rank(part: Part) -> tuple[int, int, str]:
            by_size = "" if part.made else re.sub(r"\d+", lambda digits: digits[0].zfill(6), part.name)
            group = 2 if part.name not in self._counts else int(not part.made)
            return group, tuple(PartKind).index(part.kind), by_size

        parts = {part.name: part for part in sorted(self.parts.values(), key=rank)}
        return replace(
            gearbox,
            parts=parts,
            instances=tuple(self.instances),
            sizes=tuple(self.sizes),
            couplings=(*gearbox.couplings, *self.couplings),
            interfaces=(*gearbox.interfaces, *self.ports),
        )
