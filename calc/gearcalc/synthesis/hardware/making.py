"""What the shop is asked beyond a part's shape: its blank, its balancing, and the seats of bolts on a casting."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcalc.data.bolts import SCREWS, screw
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Blank, Part, PartKind, Purpose, SpotFace
from gearcalc.parts.metal import bounds
from gearcalc.train import LoadState

# The standard of delivery, by the form of a material's designation: a design may bring materials of its own.
_STANDARDS = (
    (r"EN-GJL-", "EN 1561"),
    (r"EN-GJS-", "EN 1563"),
    (r"EN-GJM", "EN 1562"),
    (r"G[E\d]\d", "EN 10293"),
    (r"Cu.*-C$", "EN 1982"),
    (r"[SE]\d{3}", "EN 10025-2"),
    (r"(C1\d|1\d|20)[A-Z]", "ISO 683-3"),
    (r"3\d(CrMoV|CrMo12|CrAl)", "ISO 683-5"),
    (r"C[2-6]\d", "ISO 683-1"),
    (r"(25|[345]\d)Cr", "ISO 683-2"),
)
_CAST = re.compile(r"EN-G|G[E\d]\d|Cu.*-C$")
_TURNING = (PartKind.GEAR, PartKind.SHAFT, PartKind.CARRIER)
_LOADED = (*_TURNING, PartKind.PIN)
_LARGEST_BAR = 250.0  # mm; a thicker loaded part needs the closer grain of a forging
_BALANCED_FROM = 1800.0  # rpm


def blank_of(part: Part) -> Blank:
    if _CAST.match(part.material):
        form = "casting" if part.kind == PartKind.HOUSING else "casting or cast bar, machined all over"
    elif part.kind in _LOADED:
        low, high = bounds(part)
        thickness = max((high - low)[: 2 if part.body and part.body.axis == "z" else 3])
        form = "forging" if thickness > _LARGEST_BAR else "forging or rolled bar"
    else:
        form = "plate" if part.material.startswith("S2") else "bar, tube or forged ring"
    standard = next((name for pattern, name in _STANDARDS if re.match(pattern, part.material)), "")
    return Blank(form, standard, certified=part.kind in (*_LOADED, PartKind.HOUSING))


def _balance_speed(part: Part, gearbox: Gearbox, states: Sequence[LoadState]) -> float | None:
    if part.kind not in _TURNING or any(feature.purpose == Purpose.POST for feature in part.features):
        return None  # a carrier is balanced with its planets, at assembly
    rotors = {instance.body for instance in gearbox.instances if instance.part == part.name}
    speed = max((abs(state.speeds.get(rotor, 0.0)) for state in states for rotor in rotors), default=0.0)
    return speed if speed >= _BALANCED_FROM else None


def _spot_faces(casting: Part, gearbox: Gearbox) -> Iterator[SpotFace]:
    """Yield a seat for each size of head or nut that bears on a casting, and then those of its foot bolts."""
    plain = {holes.diameter for holes in casting.holes if not holes.thread and not holes.fit}
    seats: dict[float, float] = {}
    for bolt in map(gearbox.parts.__getitem__, {one.part for one in gearbox.instances if casting.name in one.touches}):
        if bolt.bolt and (hole := screw(bolt.bolt.d).hole) in plain:
            seats[hole] = max(math.ceil(2 * abs(bounds(bolt)[:, :2]).max() + 2), seats.get(hole, 0.0))
    yield from (SpotFace(*seat) for seat in sorted(seats.items()))
    in_feet = {holes.diameter for holes in casting.holes if holes.purpose == Purpose.FOOT}
    yield from (SpotFace(size.hole, 2 * size.d + 3, foot=True) for size in SCREWS if size.hole in in_feet)


def with_making(gearbox: Gearbox, states: Sequence[LoadState]) -> Gearbox:
    def specified(part: Part) -> Part:
        seats = tuple(_spot_faces(part, gearbox)) if part.kind == PartKind.HOUSING else ()
        speed = _balance_speed(part, gearbox, states)
        return replace(part, blank=blank_of(part), balance_speed=speed, spot_faces=seats)

    return replace(gearbox, parts={name: specified(p) if p.made else p for name, p in gearbox.parts.items()})
