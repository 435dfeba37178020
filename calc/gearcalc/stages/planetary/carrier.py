"""The planet carrier: its proportions, and the stresses in its posts and cheeks.

Lengths are mm and forces N. Sides and distances are those of `internals.plates`.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from gearcalc.data.bolts import screw, screw_length
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.elements.carriers import Posts
from gearcalc.synthesis.housings.proportions import ENGAGEMENT, bolt_at_least
from gearcalc.synthesis.internals.plates import Plate, disc_mass

_PIN_PRESSURE = 100.0  # MPa, on the projected area of a pin in a cheek
_POST_SLICES = 12
_WELD = 0.8  # of the steel's strength, for a full-penetration weld that is hardened and tempered with it
BUILT_UP_FROM = 75.0  # centre distance; a smaller carrier is milled from the solid


@dataclass(frozen=True)
class Keeper:
    """A flat bar that is screwed to a cheek and lies in a slot across a pin, after DIN 15058.

    Its coordinates are from the pin's axis: X outward from the carrier's axis, and Y anticlockwise.
    """

    thickness: float
    screw: float
    x: tuple[float, float]
    y: tuple[float, float]
    screws: tuple[tuple[float, float], ...]

    @property
    def height(self) -> float:
        """How far its screws, and the pin's end, stand out from the cheek."""
        return self.thickness + self.screw

    @property
    def depth(self) -> float:
        """The cheek that its screws need."""
        return screw_length(self.thickness + ENGAGEMENT * self.screw) - self.thickness if self.screws else 0.0


PRESSED_IN = Keeper(0.0, 0.0, (0.0, 0.0), (0.0, 0.0), ())  # a small pin needs none


def keeper_for(pin: float, centre_distance: float, room: float) -> Keeper:
    """Return a pin's keeper. `room` is the cheek's width on each side of the circle through the pins."""
    d = 4.0 if pin < 20 else bolt_at_least(pin / 12 + 2)
    row = pin / 2 + math.ceil(screw(d).socket_head / 2 + 0.5)
    middle = round(math.sqrt(max(centre_distance**2 - row**2, 0.0)) - centre_distance)
    reach = math.floor(min(0.3 * pin + d, room - 1.5 * d))
    screws = ((middle - reach, row), (middle + reach, row)) if reach >= d else ((middle, row),)
    x = min(screws[0][0] - d, -round(0.3 * pin)), max(screws[-1][0] + d, round(0.3 * pin))
    return Keeper(float(math.ceil(0.7 * d)), d, x, (pin / 2 - max(1, round(0.1 * pin)), row + d), screws)


@dataclass(frozen=True)
class Catcher:
    """A trough that is screwed to a cheek, open towards the axis. Oil that is thrown into it runs along the pins."""

    wall: float
    mouth: float  # diameter
    floor: float  # diameter
    screw: float

    @property
    def length(self) -> float:
        return 3 * self.wall

    @property
    def circle(self) -> float:
        return math.ceil(self.floor + 2 * self.wall + screw(self.screw).socket_head + 2)

    @property
    def outside(self) -> float:
        return self.circle + 2 * self.screw


@dataclass(frozen=True)
class Carrier:
    """Two cheeks, and the posts that join their rims."""

    name: str
    planets: int
    centre_distance: float
    pin: float
    inside: float  # distance to each cheek's inner face
    cheek: float  # thickness
    radius: float
    opening: float  # bore of the open cheek, through which the sun goes in
    window: float  # half the width of the opening through which a planet goes in
    post_start: float  # the radius at which the posts begin
    closed: int  # the side of the cheek that takes the torque
    keeper: Keeper
    plate: Plate | None = None  # the closed cheek, if the carrier turns
    catcher: Catcher | None = None  # on the cheek that has no keepers
    pins_behind: bool = False  # whether the pins go in from the closed cheek
    pin_bore: float = 0.0

    @property
    def ruling_section(self) -> float:
        """The diameter of a bar that cools as slowly as a cheek when it is quenched."""
        return 2 * self.cheek

    @property
    def built_up(self) -> bool:
        """Whether it is welded together from two plates and its posts."""
        return self.centre_distance >= BUILT_UP_FROM

    @property
    def back(self) -> float:
        return self.inside + self.cheek

    @property
    def entry(self) -> int:
        """The side from which the pins go in, which has their keepers."""
        return self.closed if self.pins_behind else -self.closed

    def reach(self, side: int) -> float:
        """Return the distance to which a cheek stands out, with its keepers or its oil catcher."""
        return self.back + (self.keeper.height if side == self.entry else self.catcher.length if self.catcher else 0.0)

    @property
    def room_beside_hub(self) -> float:
        """How far the closed cheek's back is flat, inward from the circle through the pins."""
        return self.centre_distance - (self.plate.boss_diameter / 2 + self.plate.fillet if self.plate else 0.0)

    def post_angle(self, radius: float) -> float:
        """Return half the angle that a post takes up at a radius, in radians."""
        return math.pi / self.planets - math.asin(min(1.0, self.window / radius))

    @property
    def oil_hole(self) -> float:
        """Diameter of the drilling along a pin that feeds a plain bearing."""
        return float(max(2, round(0.1 * self.pin)))

    def post_section(self) -> tuple[float, float, float]:
        """Return a post's area, its second moment about its radial axis, and the radius of its centroid."""
        step = (self.radius - self.post_start) / _POST_SLICES
        radii = [self.post_start + (i + 0.5) * step for i in range(_POST_SLICES)]
        arcs = [(r, max(self.post_angle(r), 1e-6)) for r in radii]
        area = sum(2 * r * angle for r, angle in arcs) * step
        inertia = sum(r**3 * (angle - math.sin(2 * angle) / 2) for r, angle in arcs) * step
        centroid = sum(2 * r**2 * math.sin(angle) for r, angle in arcs) * step / area
        return area, inertia, centroid

    @cached_property
    def posts(self) -> Posts:
        area, inertia, centroid = self.post_section()
        angle = max(self.post_angle(self.radius), 1e-6)
        return Posts(
            count=self.planets,
            area=area,
            inertia=inertia,
            modulus=inertia / (self.radius * math.sin(angle)),
            angle=angle,
            depth=self.radius - self.post_start,
            length=2 * self.inside,
            radius=centroid,
            rim=self.radius,
            cheek=self.cheek,
            cheek_width=self.radius - self.opening / 2,
            centre_distance=self.centre_distance,
            pin=self.pin,
            weld=_WELD if self.built_up else 1.0,
        )

    def masses(self) -> list[tuple[float, float]]:
        """Return the masses of cheeks, posts and pins, each with its distance towards the closed side."""
        ring, middle = disc_mass(2 * self.radius, self.opening, self.cheek), self.inside + self.cheek / 2
        between = self.posts.area * 2 * self.inside * DENSITY * 1e-9
        between += disc_mass(self.pin, self.pin_bore, 2 * self.inside)
        closed = self.plate.masses() if self.plate else [(ring, middle)]
        return [*closed, (ring, -middle), (self.planets * between, 0.0)]


def least_cheek(pin: float, centre_distance: float, pin_force: float, keeper: Keeper) -> float:
    """Return the thinnest cheek that seats a pin and holds its keeper's screws, or that grips a pin which has none."""
    seat = max(pin_force / 2 / pin / _PIN_PRESSURE, 0.15 * pin if keeper.screws else 0.6 * pin)
    return float(math.ceil(max(seat, 0.06 * centre_distance, keeper.depth + 1, 3)))
