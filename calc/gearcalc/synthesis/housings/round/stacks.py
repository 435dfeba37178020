"""Two round housings of a stack, whose facing halves are one flange from ring to ring. Lengths are mm.

The wider of the two keeps its end wall. The shell of the narrower runs on through that wall.
"""

import math
from dataclasses import replace

from gearcalc.data.bolts import screw
from gearcalc.synthesis.housings.round.casing import Casing
from gearcalc.synthesis.housings.round.shell import ShellEnd

Half = tuple[Casing, int]  # a housing, and its side towards the other


def _behind(own: Half, other: Half) -> float:
    """The least distance between two stages' planes that lets one's screws and feet pass the other."""
    side, shell, facing = own[1], own[0].shell, other[0].shell
    end, within = facing.end(other[1]), (shell.bolts.circle - screw(shell.bolts.d).socket_head) / 2 - 2
    if facing.outer_radius < within:
        return 0.0
    room = shell.screw_room if side != shell.service else 2 * shell.bolts.dowel + 1  # or for a reamer to run out
    needed = max(shell.pad_end(side), shell.end(side).joint + shell.flange + room)
    return needed + (end.inside + end.wall if facing.radius + facing.wall > within else end.joint + facing.flange)


def _with_end(casing: Casing, side: int, end: ShellEnd) -> Casing:
    ends = (end, casing.shell.ends[1]) if side < 0 else (casing.shell.ends[0], end)
    return replace(casing, shell=replace(casing.shell, ends=ends))


def stacked(first: Half, second: Half) -> tuple[float, Casing, Casing]:
    """Return the distance between their planes, and the two housings as they meet."""
    (narrow, side), (wide, facing) = halves = sorted((first, second), key=lambda half: half[0].shell.radius)
    own, other = narrow.shell.end(side), wide.shell.end(facing)
    wall, pads = other.inside + other.wall, wide.shell.pad_end(facing)
    needs = [own.wall_at + other.wall_at, own.least + wall, _behind(first, second), _behind(second, first)]
    if narrow.shell.hangs and narrow.outer_radius < wide.shell.radius:  # the feet may run on under it
        distance = float(math.ceil(max(needs)))
        other = replace(other, seat=distance - wide.shell.wall)
    else:
        distance = float(math.ceil(max(*needs, narrow.shell.pad_end(side) + max(wall, pads) + 1)))
        other = replace(other, seat=wall - wide.shell.wall)
    seat = distance - max(wall, pads) - narrow.shell.wall - 1
    own = replace(own, inside=distance - wall, wall=other.wall, seat=seat, open=True)
    met = _with_end(narrow, side, own), _with_end(wide, facing, other)
    return (distance, *met) if halves[0] is first else (distance, met[1], met[0])
