"""Checks that every bolt can be reached with a tool and drawn out, by taking the gearbox apart on its data.

Bolts tie parts into groups. A bolt comes out once nothing that is still there lies in the way of its tool or its
head, and its group may then fall apart and uncover others. Assembly is the same in reverse.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gearcalc.data.bolts import screw, tool_radius
from gearcalc.findings import Code, Finding, error
from gearcalc.model.bodies import Instance
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import BoltSize, Part, PartKind
from gearcalc.parts.metal import bounds, contains

Points = NDArray[np.float64]

_SKIN = 0.3  # mm by which the probes keep inside the room that they test
_TOOL_HEIGHT = 1.5  # of a ratchet above a hexagon, in bolt diameters
_KEY_HEIGHT = 3.0  # of a hexagon key above a socket head
_NEARLY = 1e-6


@dataclass(frozen=True)
class _Bolt:
    instance: Instance
    own: frozenset[str]  # itself, and its nut
    way: Points  # must be free
    grip: Points  # round its shank, in the parts that it ties


def probes(radii: Sequence[float], low: float, high: float, around: int = 16) -> Points:
    """Points on tubes of these radii about Z."""
    heights = np.linspace(low + _SKIN, high - _SKIN, min(40, 2 + math.ceil((high - low) / 3)))
    rings = np.outer(radii, np.exp(2j * np.pi * np.arange(around) / around)).ravel()
    across, along = np.meshgrid(rings, heights)
    return np.column_stack([across.real.ravel(), across.imag.ravel(), along.ravel()])


def moved(points: Points, transform: Points) -> Points:
    return points @ transform[:3, :3].T + transform[:3, 3]


def _socket_spanner(d: float, height: float) -> Points:
    return probes((0.7 * d, tool_radius(d) - _SKIN), 0.0, height + _TOOL_HEIGHT * d)


def _bolt(instance: Instance, size: BoltSize, nuts: Sequence[tuple[Instance, Part, Points]]) -> _Bolt:
    d, length, heads = size.d, size.length, screw(size.d)
    if size.socket:
        way = probes((0.3 * d, heads.socket_head / 2 - _SKIN), 0.0, d + max(length, _KEY_HEIGHT * d))
    else:
        corners, height = heads.across_flats / math.sqrt(3), heads.hex_height
        way = np.vstack([_socket_spanner(d, height), probes((0.3 * d, corners), 0.0, height + length)])
    transform, own = instance.placement.matrix, {instance.name}
    way = moved(way, transform)
    for nut, nut_part, nut_transform in nuts:
        x, y, z = (nut_transform[:3, 3] - transform[:3, 3]) @ transform[:3, :3]
        if math.hypot(x, y) < _NEARLY and -length < z < 0:
            way = np.vstack([way, moved(_socket_spanner(d, bounds(nut_part)[1, 2]), nut_transform)])
            own.add(nut.name)
    return _Bolt(instance, frozenset(own), way, moved(probes((0.65 * d,), -length, 0.0, 4), transform))


def _bolts(gearbox: Gearbox) -> list[_Bolt]:
    placed = [(instance, gearbox.parts[instance.part]) for instance in gearbox.instances]
    nuts = [(instance, part, instance.placement.matrix) for instance, part in placed if part.kind == PartKind.NUT]
    return [_bolt(instance, part.bolt, nuts) for instance, part in placed if part.bolt]


def instances_met(gearbox: Gearbox, clouds: Sequence[Points]) -> list[set[str]]:
    """Return, for each cloud of points, the instances whose metal holds any of them."""
    boxes = np.array([(cloud.min(axis=0), cloud.max(axis=0)) for cloud in clouds])
    extents = {name: bounds(part) for name, part in gearbox.parts.items()}
    met: list[set[str]] = [set() for _ in clouds]
    for instance in gearbox.instances:
        transform = instance.placement.matrix
        corners = moved(np.stack(np.meshgrid(*extents[instance.part].T), axis=-1).reshape(-1, 3), transform)
        near = np.flatnonzero(((boxes[:, 0] <= corners.max(axis=0)) & (boxes[:, 1] >= corners.min(axis=0))).all(axis=1))
        if nearby := [clouds[i] for i in near.tolist()]:
            points = (np.vstack(nearby) - transform[:3, 3]) @ transform[:3, :3]
            owners = np.repeat(near, [len(cloud) for cloud in nearby])
            for i in np.unique(owners[contains(gearbox.parts[instance.part], points)]):
                met[i].add(instance.name)
    return met


def _groups(ties: Sequence[set[str]]) -> dict[str, set[str]]:
    """Return, for each tied instance, all that are tied to it through any number of bolts."""
    groups: dict[str, set[str]] = {}
    for tie in ties:
        known = {id(group): group for name in tie if (group := groups.get(name))}
        joined = max(known.values(), key=len, default=set())
        for name in tie.union(*known.values()) - joined:
            joined.add(name)
            groups[name] = joined
    return groups


def _in_place(gearbox: Gearbox, bolt: Instance, other: Instance, group_parts: set[str]) -> bool:
    """Return whether a part that no bolt holds is already there when this bolt goes in."""
    kind = gearbox.parts[other.part].kind
    if bolt.rotor:
        rotor = gearbox.rotors.get(other.rotor or "")
        return kind != PartKind.SHAFT and rotor is not None and bolt.rotor in (rotor.name, rotor.carrier)
    if other.rotor is None:
        return not group_parts.isdisjoint(other.touches)
    # A joint across the shafts closes on them with all they carry. Along them, hubs can be slid on afterwards.
    return kind == PartKind.SHAFT or abs(bolt.placement.direction[2]) < _NEARLY


def _stuck(gearbox: Gearbox) -> Iterator[tuple[Instance, list[str]]]:
    """Yield each bolt that never comes out, with the parts that are in its way."""
    bolts = _bolts(gearbox)
    if not bolts:
        return
    instances = {instance.name: instance for instance in gearbox.instances}
    met = instances_met(gearbox, [bolt.way for bolt in bolts] + [bolt.grip for bolt in bolts])
    left = [(bolt, met[i] - bolt.own, met[len(bolts) + i] | bolt.own) for i, bolt in enumerate(bolts)]
    bolted = set().union(*(tie for _, _, tie in left))
    while left:
        groups, blocked = _groups([tie for _, _, tie in left]), []
        for bolt, in_way, tie in left:
            group = groups[bolt.instance.name]
            parts = {instances[name].part for name in group} if in_way else set()
            loose = {name for name in in_way - bolted if _in_place(gearbox, bolt.instance, instances[name], parts)}
            if obstacles := loose | in_way & group:
                blocked.append(((bolt, in_way, tie), sorted({instances[name].part for name in obstacles})))
        if len(blocked) == len(left):
            yield from ((bolt.instance, obstacles) for (bolt, _, _), obstacles in blocked)
            return
        left = [entry for entry, _ in blocked]


def check_reach(gearbox: Gearbox) -> tuple[Finding, ...]:
    """Return a finding for each set of equal bolts that no order of assembly lets a tool reach."""
    alike: dict[tuple[str, str], list[Instance]] = {}
    for bolt, obstacles in _stuck(gearbox):
        alike.setdefault((bolt.part, ", ".join(obstacles)), []).append(bolt)
    findings = []
    for (part, in_way), bolts in alike.items():
        place = ", ".join(f"{value:.0f}" for value in bolts[0].placement.origin)
        message = (
            f"{len(bolts)} of {gearbox.parts[part].designation}, the first at ({place}), cannot be turned with a tool "
            f"and drawn out: {in_way} is in the way at every step of assembly. Give the joint more room, with a "
            "larger centre distance or a smaller bearing."
        )
        findings.append(error(Code.BOLT_REACH, bolts[0].name, message))
    return tuple(findings)
