"""The bolt circles of a housing: through its ring and housing, on a ring carrier, and on a fixed sun. N, N·m and mm."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from gearcalc.data.bolts import DOWEL_DIAMETERS, SCREWS, Screw
from gearcalc.data.housing_materials import GREY_IRON
from gearcalc.elements.joints.bolted import check_bolts, check_dowels, size_dowels
from gearcalc.findings import DesignError
from gearcalc.model.couplings import BoltedJoint, Dowels, StageReaction, Torque
from gearcalc.parts.features import Point
from gearcalc.parts.outlines import bolt_circle

_GRADE = "10.9"
_STOUTEST_DOWEL = 1.4  # screw diameters
_DOWEL_DEPTH = 1.25  # screw diameters that bear in each part
_FEWEST = 8
_MANY = 24  # places, from which two may be left free for gussets
_USUAL_COUNT = 16  # on a small circle; where more are needed, larger screws are taken
_LEAST_PITCH = 3.0  # diameters: two heads with a dowel between them
_OIL_TIGHT_PITCH = 12.0  # diameters


@dataclass(frozen=True)
class BoltRing:
    """Socket screws on a circle. The number of their places is a multiple of four, and these straddle both axes."""

    name: str  # of what they hold
    d: float
    places: int
    circle: float  # diameter
    dowel: float  # diameter of the dowels across each face
    faces: int = 1  # that share the load
    dowels_carry: bool = True  # the side force; if not, they only locate
    shear_pins: int = 0  # dowels that hold the peak torque where spigots centre the joint; else two centre it
    spared: frozenset[int] = frozenset()  # places, counted from +X, that are left free for an eye bolt or a gusset

    @property
    def count(self) -> int:
        return self.places - len(self.spared)

    @property
    def gusset_offset(self) -> float:
        """How far from the axis an upright rib passes between the lower screws, as near to 45° as it can."""
        on_place = self.spared.issuperset(_gusset_places(self.places))
        return round(self.circle / 2 * math.sin(math.tau / self.places * (self.places // 8 - 0.5 * on_place)))

    def centres(self, axis: Point) -> tuple[Point, ...]:
        return tuple(at for i, at in enumerate(bolt_circle(axis, self.circle, self.places)) if i not in self.spared)

    def couplings(self, parts: tuple[str, ...], stage: int, torque: Torque) -> tuple[BoltedJoint, Dowels]:
        load, name = StageReaction(stage, torque, self.circle, self.faces), self.name
        across = replace(load, torque=None) if self.dowels_carry else None
        across, count = (replace(load, peak=True), self.shear_pins) if self.shear_pins else (across, 2)
        return (
            BoltedJoint(name=f"{name}-screws", parts=parts, d=self.d, count=self.count, grade=_GRADE, carries=load),
            Dowels(
                name=f"{name}-dowels",
                parts=parts,
                d=self.dowel,
                depth=_DOWEL_DEPTH * self.d,
                count=count,
                carries=across,
            ),
        )

    @property
    def keys(self) -> dict[str, Any]:
        """How `fasteners.screw_in` is to draw them."""
        return {"head": "socket", "grade": _GRADE}

    @property
    def outside(self) -> float:
        """The least diameter of a flange that holds them."""
        return self.circle + 2 * edge_distance(self.d)


def edge_distance(d: float) -> float:
    return float(math.ceil(d + 1))


def least_circle(screw: Screw, between: float = 0.0) -> float:
    """Return the diameter of the smallest circle that holds the fewest screws, with `between` for a rib."""
    return float(math.ceil(_FEWEST * _pitch(screw, between) / math.pi))


def _pitch(screw: Screw, between: float) -> float:
    """An upright rib, which takes `between`, crosses the circle at up to 45°."""
    return max(_LEAST_PITCH * screw.d, math.sqrt(2) * (screw.socket_head + between))


def _gusset_places(places: int) -> tuple[int, int]:
    return 3 * places // 4 - places // 8, 3 * places // 4 + places // 8 - 1


def _spared(screw: Screw, circle: float, places: int, rib: float, top: float) -> frozenset[int]:
    """The fewest places without which the heads leave `top` free at the top, and let the gussets pass."""
    gaps = (circle * math.sin(math.pi * (2 * i + 1) / places) - screw.socket_head for i in range(places // 4))
    each_side = next((i for i, gap in enumerate(gaps) if gap >= top), places // 4 - 1)
    crowded = places > _FEWEST and math.pi * circle / places < _pitch(screw, rib) and rib > 0
    return frozenset((*range(places // 4 - each_side, places // 4 + each_side), *_gusset_places(places) * crowded))


def size_bolt_ring(
    name: str,
    circle: Callable[[Screw], float | None],
    torque: float,
    side_force: float,
    *,
    faces: int = 1,
    between: tuple[float, float] = (0.0, 0.0),
    smallest: float = 4.0,
) -> BoltRing | None:
    """Return the smallest screws whose friction holds a torque and a side force, or else the strongest that fit.

    `circle` gives the diameter for a screw, or None if it has no room; None is returned if none has. `faces` share
    the load. `between` is the room between two heads, anywhere and at the top.
    The dowels keep the joint centred against the side force.
    """
    best = None
    for screw in SCREWS:
        diameter = circle(screw)
        if diameter is None:
            continue
        pitch = _pitch(screw, between[0])
        if math.pi * diameter >= _MANY * (close := max(_LEAST_PITCH * screw.d, pitch / 2)):
            pitch = close
        most = 4 * math.floor(math.pi * diameter / pitch / 4)
        if best and most < _FEWEST:
            break
        fewest = 4 * math.ceil(math.pi * diameter / (_OIL_TIGHT_PITCH * screw.d) / 4)
        shear = (2000 * torque / diameter + side_force) / faces
        for count in range(max(_FEWEST, min(fewest, most)), max(_FEWEST, most) + 1, 4):
            spared = _spared(screw, diameter, count, *between)
            joint = check_bolts(f"{name}-screws", screw, count - len(spared), shear=shear, grade=_GRADE)
            if joint.passed:
                break
        if joint.passed or not (best and best[0].passed):
            best = joint, screw.d, count, diameter, spared
        if joint.passed and screw.d >= smallest and count <= _USUAL_COUNT + diameter / 25:
            break
    if best is None:
        return None
    _, d, places, diameter, spared = best
    dowel, _ = size_dowels(
        f"{name}-dowels", 2, side_force / faces, _DOWEL_DEPTH * d, GREY_IRON.proof_stress, smallest=0.6 * d
    )
    if dowel > _STOUTEST_DOWEL * d:  # it would break out of the flange; the screws' friction holds the side force too
        fitting = max(size for size in DOWEL_DIAMETERS if size <= _STOUTEST_DOWEL * d)
        return BoltRing(name, d, places, diameter, float(fitting), faces, dowels_carry=False, spared=spared)
    return BoltRing(name, d, places, diameter, dowel, faces, spared=spared)


def pin_gaps(places: int) -> list[int]:
    """The gaps between these many screws that may take a dowel, counted from +X. Each has its mirror image about +Y.

    They lie up to 60° above the axis, where no gusset, rib or fitting stands in a drill's way.
    """
    return list(range(1, places // 6 + 1))


def with_shear_pins(bolts: BoltRing, peak: float, side_force: float) -> tuple[BoltRing, bool]:
    """Return the screws with the dowels that hold a peak torque, or else the strongest; and whether they do."""
    shear, most = (2000 * peak / bolts.circle + side_force) / bolts.faces, 2 * len(pin_gaps(bolts.places))
    fitting = [float(d) for d in DOWEL_DIAMETERS if d <= _STOUTEST_DOWEL * bolts.d]
    usual = max(d for d in fitting if d <= bolts.d)
    options = [(usual, count) for count in range(2, most, 2)] + [(d, most) for d in fitting if d >= usual]
    for d, count in options:
        if holds := check_dowels("", d, count, shear, _DOWEL_DEPTH * bolts.d, GREY_IRON.proof_stress).passed:
            break
    return replace(bolts, dowel=d, shear_pins=count), holds


def bolts_outside(
    name: str,
    body: float,
    torque: float,
    side_force: float,
    *,
    faces: int = 1,
    between: tuple[float, float] = (0.0, 0.0),
    smallest: float = 4.0,
) -> BoltRing:
    """Return screws whose heads stand just outside a body of this diameter."""

    def circle(screw: Screw) -> float:
        return max(math.ceil(body + screw.socket_head + 2), least_circle(screw, between[0]))

    bolts = size_bolt_ring(name, circle, torque, side_force, faces=faces, between=between, smallest=smallest)
    assert bolts
    return bolts


def bolts_within(
    name: str,
    key: str,
    body: float,
    outside: float,
    torque: float,
    side_force: float,
    *,
    faces: int = 1,
    between: tuple[float, float] = (0.0, 0.0),
) -> BoltRing:
    """Return screws between a body and the ring's stated outer diameter, whose key in the design is `key`."""

    def circle(screw: Screw) -> float | None:
        diameter = outside - 2 * edge_distance(screw.d)
        return diameter if diameter >= body + screw.socket_head + 2 else None

    bolts = size_bolt_ring(name, circle, torque, side_force, faces=faces, between=between, smallest=outside / 80)
    if bolts is None:
        least = bolts_outside(name, body, torque, side_force, faces=faces, between=between).outside
        raise DesignError(f"{key}: {outside:g} leaves no room for the ring's screws; state {least:g}, or leave it open")
    return bolts
