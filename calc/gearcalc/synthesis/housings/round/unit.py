"""A housing's place in the assembly, with helpers that build turned features outward from its gears."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from gearcalc.model.bodies import Shaft
from gearcalc.model.couplings import Hub
from gearcalc.model.frame import Frame
from gearcalc.parts.axes import from_origin
from gearcalc.parts.features import Holes, Part, Point, Turned, Vector
from gearcalc.parts.outlines import on_circle
from gearcalc.parts.segments import Segment, Surface
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.housings.covers import steps
from gearcalc.synthesis.housings.round.bolt_circles import BoltRing
from gearcalc.synthesis.housings.round.casing import Casing
from gearcalc.synthesis.housings.round.footing import Footing
from gearcalc.synthesis.housings.round.place import PlacedCasing

Steps = Sequence[tuple[float, Segment]]  # each with the distance at which it ends


def step(diameter: float, role: Surface = Surface.PLAIN, **keys: object) -> Segment:
    """Return a segment whose length is still to be given. Other keys are those of `Segment`."""
    return replace(Segment(0.0, diameter, role), **keys)  # type: ignore[arg-type]


def edge(size: float) -> float:
    """Return the chamfer for the edges of something this thick."""
    return 0.3 if size < 5 else 0.5 if size < 15 else 1.0 if size < 50 else 2.0


@dataclass(frozen=True)
class RoundUnit:
    """A side is -1 towards the stage's `from` shaft and 1 towards its `to` shaft, as in the housing itself."""

    place: PlacedCasing
    stage: StageResult
    footing: Footing

    @property
    def shafts(self) -> tuple[Shaft, Shaft]:
        return self.place.shafts

    @property
    def casing(self) -> Casing:
        return self.place.casing

    @property
    def centre(self) -> Point:
        return self.place.x, 0.0

    @property
    def origin(self) -> Vector:
        return self.place.x, 0.0, self.place.plane

    def housing(self, side: int) -> str:
        """Return the name of a half. The halves at the two ends of a bearing housing are one casting with it."""
        return self.casing.castings[side > 0]

    def houses_bearings(self, side: int) -> bool:
        return self.place.houses[side > 0]

    def spigoted(self, side: int) -> bool:
        """Whether a half centres the member that it clamps. Half rings that go in sideways leave it no spigot."""
        return bool(self.casing.shell.lip) and (
            bool(self.casing.ring_carrier) or self.casing.internals.access.parked != side
        )

    def shaft(self, side: int) -> Shaft:
        return self.shafts[side > 0]

    def shaft_of(self, member: str) -> Shaft | None:
        """Return the shaft that a member overhangs, or None if the housing holds it."""
        return next((s for s, port in zip(self.shafts, self.casing.ports, strict=True) if port.member == member), None)

    def hub(self, member: str) -> Hub:
        return next(hub for shaft in self.shafts for hub in shaft.hubs if hub.carries == member)

    def outward(self, side: int) -> Literal[-1, 1]:
        """Return a side's direction along Z."""
        return 1 if side * self.place.direction > 0 else -1

    def z(self, side: int, distance: float) -> float:
        return round(self.place.plane + self.outward(side) * distance, 9)

    def distance(self, side: int, z: float) -> float:
        return round(self.outward(side) * (z - self.place.plane), 9)

    def span(self, side: int, start: float, end: float) -> tuple[float, float]:
        low, high = sorted((self.z(side, start), self.z(side, end)))
        return low, high

    def face(self, side: int, distance: float, *, inward: bool = False) -> Face:
        """Return the plane at a distance. It looks away from the gears, unless `inward`."""
        return Face("z", self.z(side, distance), self.outward(-side if inward else side))

    def turned(self, side: int, start: float, outer: Steps, inner: Steps = (), **keys: object) -> Turned:
        """Return a body of revolution whose steps run outward from `start`. Other keys are those of `Turned`."""
        way = self.outward(side)
        low = self.span(side, start, max(end for end, _ in outer))[0]
        body = Turned(steps(start, outer)[::way], steps(start, inner)[::way], low, self.centre)
        return replace(body, **keys)  # type: ignore[arg-type]

    def bolts(self, ring: BoltRing) -> tuple[Point, ...]:
        return ring.centres(self.centre)

    def dowels(self, ring: BoltRing) -> tuple[Point, ...]:
        """Return two opposite places between the bolts, near a diagonal."""
        angle = 360 / ring.places * (ring.places // 8)
        return on_circle(self.centre, ring.circle, (angle, angle + 180))


def between(holes: Holes, start: float, end: float, **keys: object) -> Holes:
    """Return the same holes over another stretch of their axis."""
    return replace(holes, start=start, end=end, **keys)  # type: ignore[arg-type]


def place_about(
    builder: Builder, part: Part, origin: Vector, *, rotor: str | None = None, touches: Sequence[str] = ()
) -> None:
    """Place a part that was described in the assembly's coordinates, and give it its own origin."""
    builder.place(from_origin(part, origin), Frame(origin), rotor=rotor, touches=touches)
