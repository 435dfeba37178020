"""A round housing: two halves, screwed together through the fixed member, on four feet.

Lengths are mm and torques N·m. Sides and distances are those of `carrier`. Proportions are rules of thumb.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearcalc.data.bolts import SCREWS, EyeBolt, screw, screw_length, tool_radius
from gearcalc.elements.joints.bolted import LIFTED_BY_HAND, check_eye_bolts, size_bolts, size_eye_bolts
from gearcalc.findings import Code, Finding, warning
from gearcalc.synthesis.housings.proportions import ENGAGEMENT, LEAST_WALL, proportions
from gearcalc.synthesis.housings.round.bolt_circles import BoltRing, bolts_outside, bolts_within, with_shear_pins
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.internals.plates import disc_mass

MOST_FOOT_ROWS = 4
_FOOT_BOLT_RANGE = 2.5  # times the least foot bolt; beyond it, a pad gets another row
_OVERHUNG_SHEAR = 3.5  # what a force on a shaft's end asks of the feet, with its twist and tilt; to leave room only
_ROUND_WALL = 0.7  # a round shell is stiffer than a box's flat wall
_MASS_RESERVE = 1.2  # for what the estimate leaves out, such as screws and a bearing housing's foot
_EYE_BOSS = 1.25  # collars
_THINNEST_WALL = 0.6  # of the usual one, inside a stated outer diameter
_OUTLET_ROOM = 0.45, 150.0, 25.0  # along the shell, for the outlets of pumped oil: at most radii, mm, and mm per √kW


@dataclass(frozen=True)
class Room:
    """What one half of the housing must enclose."""

    end: End
    joint: float  # distance to the face that it clamps; negative if that lies beyond the gears' plane
    wide: float  # distance to which the wide parts reach: cheeks, keepers or a ring carrier's disc
    hub: float  # distance to which a hub reaches
    hub_diameter: float
    sun_screws: float = 0.0  # depth of the holes for the screws that hold a fixed sun to this end wall

    @property
    def length(self) -> float:
        return max(self.wide, self.hub) - self.joint


@dataclass(frozen=True)
class ShellEnd:
    joint: float
    inside: float  # distance to the end wall
    wall: float  # its thickness
    tube: float  # least bore around a hub, from the end wall to the bearing's housing
    seat: float  # distance to the floor of that bore: where a bearing housing may begin, or the screws into a box bear
    wall_at: float  # in a stack: to the farthest part that turns, with half a gap
    least: float = 0.0  # distance that the flange and the fittings on the shell take
    open: bool = False  # in a stack: it has no end wall, and runs on through that of the next housing


@dataclass(frozen=True)
class FootRows:
    """Each half has a pad on either side, with a row of bolts along the shafts."""

    bolt: float
    rows: tuple[int, int]  # bolts in each pad of the half on side -1, and of that on side 1
    x: float  # from the axis to the bolts
    grade: str = "8.8"

    @property
    def pitch(self) -> float:
        return 2 * tool_radius(self.bolt) + 1

    @property
    def thickness(self) -> float:
        return float(round(1.5 * self.bolt))

    def length(self, flange: float, rows: int) -> float:
        return flange + rows * self.pitch + 1


@dataclass(frozen=True)
class Shell:
    name: str
    radius: float  # inside
    wall: float
    flange: float  # thickness
    flange_radius: float  # and that of the member that it clamps
    bolts: BoltRing
    feet: FootRows  # for the torque alone, until `foot_bolts` has sized them for all loads
    eye: EyeBolt | None  # one on each half
    service: int  # the side of the half that has the oil fittings; the flange's screws go in from the other
    outlet: float  # the room for the outlets of pumped oil, along and under the shell
    ends: tuple[ShellEnd, ShellEnd]
    mass: float  # kg, with bearing housings and shafts; an estimate on the high side
    lip: float  # the wall of the spigots that centre a clamped member; 0 if there is none
    findings: tuple[Finding, ...] = ()  # a warning, if it is too heavy for its eye bolts

    def end(self, side: int) -> ShellEnd:
        return self.ends[side > 0]

    @property
    def hangs(self) -> bool:
        """Whether it has no feet, as the next housing of a stack carries it."""
        return not any(self.feet.rows)

    @property
    def outer_radius(self) -> float:
        return self.flange_radius + self.lip

    @property
    def screw_room(self) -> float:
        """What the flange's screws need behind it, to go in."""
        return 2 * self.flange + sum(end.joint for end in self.ends) + self.bolts.d + 2

    def pad_end(self, side: int) -> float:
        """Return the distance at which a half's feet end."""
        return self.end(side).joint + self.feet.length(self.flange, self.feet.rows[side > 0])

    @property
    def rib(self) -> float:
        return float(round(0.9 * self.wall))

    @property
    def gusset_offset(self) -> float:
        return self.bolts.gusset_offset

    @property
    def breather_offset(self) -> float:
        return _breather_offset(self.radius, self.wall, self.eye)

    @property
    def eye_room(self) -> float:
        return _eye_room(self.eye)


@dataclass(frozen=True)
class ShellDuty:
    name: str
    radius: float  # least inside
    torque: float  # that the feet and the joint take, with K_A
    peak_torque: float
    end_torques: tuple[float, float]  # nominal, by which each end wall is proportioned
    side_force: float
    gap: float
    contents: float  # kg
    rooms: tuple[Room, Room]
    stated: tuple[str, float] | None = None  # key and value of a clamped ring's stated outer diameter
    least_outside: float = 0.0  # of a clamped ring
    cooled: float | None = None  # kW that its teeth lose, if oil is pumped through it
    neighbour_loads: tuple[float, float] = (0.0, 0.0)  # N from outside, for which a half beside a neighbour needs room
    freedom: tuple[int, int] = (0, 0)  # the half with more of it is the more free outside
    hangs: bool = False  # on the next housing of a stack

    @property
    def clamps(self) -> bool:
        """Whether a fixed ring or carrier lies between the halves."""
        return bool(sum(room.joint for room in self.rooms))


def _eye_room(eye: EyeBolt | None) -> float:
    return float(math.ceil(_EYE_BOSS * eye.collar)) if eye else 0.0


def _port_room(wall: float) -> float:
    """The room for the boss of an oil fitting."""
    return 3 * wall + 8


def _breather_offset(radius: float, wall: float, eye: EyeBolt | None) -> float:
    """How far the breather stands beside the eye bolt, clear of the dowels. 0 if it must stand behind it."""
    offset = math.ceil((_eye_room(eye) + _port_room(wall)) / 2 + 2)
    return float(offset) if eye and offset + _port_room(wall) / 2 < 0.45 * radius else 0.0


def _cast_margin(wall: float) -> float:
    """The room between a spot face and the wall, which is not cast exactly where it is drawn."""
    return float(max(2, round(0.25 * wall)))


def _screws(duty: ShellDuty, wall: float, eye: EyeBolt | None, reserve: float) -> tuple[BoltRing, float, float]:
    """Return the screws through the flanges, the flanges' diameter, and the wall that they leave room for."""
    # Where both halves stand on feet, the faces on either side of the clamped member share its torque.
    faces = 2 if duty.clamps and not duty.hangs else 1
    loads, between = (reserve * duty.torque, duty.side_force), (wall + 6, _eye_room(eye) + 2)
    body = 2 * (duty.radius + wall + _cast_margin(wall))
    bolts = bolts_outside(duty.name, body, *loads, faces=faces, between=between, smallest=0.8 * wall)
    outside = max(bolts.outside, duty.least_outside)
    if duty.stated is None or duty.stated[1] == outside:
        return bolts, outside, wall
    key, outside = duty.stated
    body = 2 * (duty.radius + math.ceil(_THINNEST_WALL * wall))
    bolts = bolts_within(duty.name, key, body, outside, *loads, faces=faces, between=between)
    return bolts, outside, min(wall, math.floor((bolts.circle - screw(bolts.d).socket_head) / 2 - 1 - duty.radius))


def _bolts(duty: ShellDuty, wall: float, eye: EyeBolt | None) -> tuple[BoltRing, float, float]:
    """Friction holds the running torque, and dowels between the screws the peak. More of those need more screws."""
    for reserve in (1.0, 1.3, 1.7, 2.2):
        bolts, outside, left = _screws(duty, wall, eye, reserve)
        bolts, holds = with_shear_pins(bolts, duty.peak_torque, duty.side_force) if duty.clamps else (bolts, True)
        if holds:
            break
    return bolts, outside, left


def _flange(bolts: BoltRing, clamped: float, wall: float) -> float:
    """Return the thinnest flanges from which a screw of standard length does not stand out."""
    flange = math.ceil(max(1.5 * bolts.d, 1.3 * wall))
    while screw_length(flange + clamped + ENGAGEMENT * bolts.d) > 2 * flange + clamped:
        flange += 1
    return float(flange)


def _least_foot_bolt(bolts: BoltRing, radius: float) -> float:
    return max(6.0, 1.2 * bolts.d, radius / 20)


def _foot_reach(radius: float, bolt: float) -> float:
    return 5.0 * math.ceil((radius + 0.5 * tool_radius(bolt)) / 5)


def _least_feet(duty: ShellDuty, radius: float, smallest: float) -> FootRows:
    """Return feet for the torque alone. The housing leaves room for these beside a box."""
    x = _foot_reach(radius, smallest)
    lifting = 1000 * duty.torque / (2 * x)  # on one side
    for rows in range(1, MOST_FOOT_ROWS + 1):
        largest = math.inf if rows == MOST_FOOT_ROWS else _FOOT_BOLT_RANGE * smallest
        bolt, joint = size_bolts(duty.name, 2 * rows, tension=lifting, smallest=smallest, largest=largest)
        if joint.passed:
            break
    return FootRows(bolt.d, (rows, rows), x)


def _row_for(force: float, least: FootRows) -> FootRows:
    """Estimate the bolts for an outside force, if one half has a single row of them and the other has all it can."""
    bolt, _ = size_bolts("", 2 + 2 * MOST_FOOT_ROWS, shear=_OVERHUNG_SHEAR * force, smallest=least.bolt)
    return replace(least, bolt=bolt.d)


def foot_options(shell: Shell) -> Iterator[FootRows]:
    """Yield the shell's own feet, then larger bolts, more rows of them, and at last a stronger class."""
    yield (least := shell.feet)
    smallest = _least_foot_bolt(shell.bolts, shell.flange_radius)
    sizes = [size.d for size in SCREWS if size.d >= min(smallest, least.bolt)]
    usual = [bolt for bolt in sizes if bolt <= max(_FOOT_BOLT_RANGE * smallest, least.bolt)]
    options = [(rows, bolt, "8.8") for rows in range(least.rows[0], MOST_FOOT_ROWS + 1) for bolt in usual]
    for rows, bolt, grade in [*options, *((MOST_FOOT_ROWS, bolt, "10.9") for bolt in sizes)]:
        x = max(least.x, _foot_reach(shell.flange_radius, bolt), _foot_reach(shell.radius + shell.wall, 2 * bolt))
        yield FootRows(bolt, (rows, rows), x, grade)


def _end(room: Room, gap: float, walls: tuple[float, float], least: float, feet_end: float) -> ShellEnd:
    """Return one end, whose wall lies no nearer than `least`. `walls` are the shell's, and that end's own."""
    cover, in_box = room.end.cover, room.end.standoff is not None
    wall, thickness = walls[0], max(walls[1], room.sun_screws + 4)
    heads = cover.bolt if in_box else 0.0
    if room.end.stacked:
        inside: float = math.ceil(max(room.wide + gap, least))
        return ShellEnd(room.joint, inside, thickness, 0.0, inside, max(room.wide, room.hub) + gap / 2, least)
    inside = math.ceil(max(room.wide if room.sun_screws else room.wide + gap, least))
    seat: float = math.ceil(max(inside + 2 if room.sun_screws else room.wide + gap, room.hub + gap) + heads)
    if in_box:
        seat = max(seat, math.ceil(feet_end - wall), inside + thickness - wall)
    if not room.sun_screws:
        inside = max(inside, seat) if seat - inside < 2 * wall else inside
    seat = max(seat, inside)
    wall_at = seat + wall + room.end.standoff + gap if room.end.standoff is not None else seat
    return ShellEnd(room.joint, inside, thickness, math.ceil(room.hub_diameter + 2 * gap), seat, wall_at)


def _mass(duty: ShellDuty, wall: float, flange: float, outside: float, ends: tuple[ShellEnd, ShellEnd]) -> float:
    """Estimate the whole mass. A bearing housing with its bearings and shaft counts as half of a solid cylinder."""
    mass, bore = duty.contents, 2 * duty.radius
    for room, end in zip(duty.rooms, ends, strict=True):
        shaft, flange_diameter = room.end.shaft_diameter, room.end.cover.diameter
        length = end.wall_at - end.inside + (0 if room.end.standoff is not None else 1.5 * flange_diameter)
        length = 0.0 if room.end.stacked else length
        mass += disc_mass(bore + 2 * wall, bore, end.inside - end.joint) + disc_mass(1.2 * outside, bore, flange)
        mass += 1.3 * disc_mass(bore + 2 * wall, 0, end.wall) + disc_mass(flange_diameter, 0, length) / 2
        mass += disc_mass(shaft, 0, end.wall_at)
    return _MASS_RESERVE * mass


def _wall(torque: float, radius: float) -> float:
    """The wall of a round casting. It is no thinner than a box of its size could be cast."""
    return float(round(max(LEAST_WALL, _ROUND_WALL * proportions(torque, 2 * radius).wall, 0.008 * radius + 5)))


def _shell(duty: ShellDuty, eye: EyeBolt | None) -> Shell:
    wall = _wall(max(duty.end_torques), duty.radius)
    bolts, outside, wall = _bolts(duty, wall, eye)
    flange = _flange(bolts, sum(room.joint for room in duty.rooms), wall)
    feet = _least_feet(duty, outside / 2, _least_foot_bolt(bolts, outside / 2))
    feet = replace(feet, rows=(0, 0)) if duty.hangs else feet
    service = min((-1, 1), key=lambda side: (duty.freedom[side > 0], -duty.rooms[side > 0].length))
    outlet = min(_OUTLET_ROOM[0] * duty.radius, _OUTLET_ROOM[1], _OUTLET_ROOM[2] * math.sqrt(duty.cooled or 0.0))
    aside = _breather_offset(duty.radius, wall, eye)

    def end(side: int) -> ShellEnd:
        room, taken = duty.rooms[side > 0], max(flange, _eye_room(eye))
        least = max(flange, taken + 2 if room.end.stacked else taken - wall)
        if side == service:
            least = max(least, (flange if aside else taken) + _port_room(wall) + 2, flange + outlet)
        feet_end = room.joint + feet.length(flange, feet.rows[side > 0])
        own = min(wall, _wall(duty.end_torques[side > 0], duty.radius))
        sized = _end(room, duty.gap, (wall, own), room.joint + least, feet_end)
        if force := duty.neighbour_loads[side > 0]:
            lacking = math.ceil(room.joint + _row_for(force, feet).length(flange, 1) - sized.seat - wall)
            if lacking > 0:
                return replace(sized, seat=sized.seat + lacking, wall_at=sized.wall_at + lacking)
        return sized

    ends = end(-1), end(1)
    mass = _mass(duty, wall, flange, outside, ends)
    lip = float(max(3, round(0.3 * wall))) * duty.clamps
    return Shell(duty.name, duty.radius, wall, flange, outside / 2, bolts, feet, eye, service, outlet, ends, mass, lip)


def design_shell(duty: ShellDuty) -> Shell:
    """Return the housing. The eye bolts' bosses add to the mass that they lift, so it is sized until they agree."""
    shell = _shell(duty, None)
    while shell.mass > LIFTED_BY_HAND:
        eye, result = size_eye_bolts(f"{duty.name}-eye-bolts", 2, shell.mass)
        if shell.eye and shell.eye.d >= eye.d:
            result = check_eye_bolts(result.name, shell.eye, 2, shell.mass)
            if result.passed:
                return shell
            message = (
                f"The housing weighs up to {shell.mass:.0f} kg, and the largest eye bolts lift {result.limit:.0f} kg. "
                "Use them for the housing's halves only, and lift the whole by slings under its bearing housings."
            )
            return replace(shell, findings=(warning(Code.JOINT, result.name, message),))
        shell = _shell(duty, eye)
    return shell
