"""Finds places on a round housing for its eye bolts, oil fittings and inspection cover.

The fittings are on the half in which the flange's screws end, and so leave their way free.
"""

import math
from dataclasses import replace

from gearcalc.data.pipe_ports import Port, port_for
from gearcalc.design.schema.lubricant import Supply
from gearcalc.model.interfaces import PortKind
from gearcalc.parts.features import Point, Prism
from gearcalc.parts.outlines import hull
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fasteners import Face
from gearcalc.synthesis.hardware.fittings import (
    Hatch,
    add_eye_bolt,
    add_fitting,
    add_inspection_cover,
    eye_bolt_boss,
    eye_bolt_depth,
)
from gearcalc.synthesis.housings.round.halves import Casting
from gearcalc.synthesis.housings.round.oil import inlet_port, outlet_ports, port_distance
from gearcalc.synthesis.housings.round.unit import RoundUnit

_SMALLEST_HATCH, _LARGEST_HATCH = 50.0, 400.0


def add_eye(
    builder: Builder,
    unit: RoundUnit,
    centre: Point,
    radii: tuple[float, float],
    casting: Casting,
    joined: float | None = None,
    axis: float = 0.0,
) -> None:
    """Place an eye bolt, if the housing needs any, on top of a round wall with these inner and outer radii.

    Its boss runs on to the place `joined` along Z, so that it leaves no slot beside a neighbour there. The wall's axis
    is at the height `axis`.
    """
    if eye := unit.casing.shell.eye:
        top = math.ceil(axis + max(radii[1] + 2, radii[0] + eye_bolt_depth(eye)))
        # The boss reaches down to where its edge meets the wall.
        foot = math.floor(axis + math.sqrt(max(radii[0] ** 2 - (eye_bolt_boss(eye) / 2) ** 2, 0.0)))
        mount = add_eye_bolt(builder, eye, Face("y", top), centre, top - foot, casting.name)
        if joined is not None:
            radius = eye_bolt_boss(eye) / 2
            outline = hull([(*centre, radius), *((centre[0] + way * radius, joined, 0.0) for way in (-1, 1))])
            mount = replace(mount, boss=Prism(outline, "y", foot, top, label=mount.boss.label))
        casting.mount(mount)


def add_flange_eye(builder: Builder, unit: RoundUnit, side: int, casting: Casting) -> None:
    shell = unit.casing.shell
    centre = unit.place.x, unit.z(side, shell.end(side).joint + shell.eye_room / 2 + 1)
    add_eye(builder, unit, centre, (shell.radius, shell.outer_radius), casting)


def _add_port(
    builder: Builder, unit: RoundUnit, casting: Casting, kind: PortKind, port: Port, side: Face, across: float = 0.0
) -> None:
    """Place a fitting on the shell, on the side to which the face `side` looks, and `across` from its middle."""
    shell, x = unit.casing.shell, unit.place.x

    def height(radius: float, across: float) -> float:
        return math.sqrt(radius**2 - max(across, 0.0) ** 2)

    proud = height(shell.radius + shell.wall, abs(across) - port.boss / 2) + 2
    top = math.ceil(max(proud, height(shell.radius, abs(across) - port.diameter / 2) + port.length + 1))
    depth = top - math.floor(height(shell.radius, abs(across) + port.boss / 2))
    centre = across if side.axis == "x" else x + across, unit.z(shell.service, port_distance(unit, port))
    casting.mount(add_fitting(builder, kind, port, side.raised(top), centre, depth, casting.name))


def add_oil_fittings(builder: Builder, unit: RoundUnit, casting: Casting, level: float | None) -> None:
    """Place the breather, the drain unless oil is pumped, and a mist inlet or a level glass at `level`."""
    x, supply, port = unit.place.x, unit.stage.oil.supply, port_for(unit.casing.shell.wall)
    _add_port(builder, unit, casting, PortKind.BREATHER, port, Face("y", 0.0), unit.casing.shell.breather_offset)
    if not unit.stage.oil.pumped:
        _add_port(builder, unit, casting, PortKind.DRAIN_PLUG, port, Face("y", 0.0, -1))
    if supply == Supply.MIST:
        face = Face("x", x, 1 if unit.stage.oil.pumped else -1)  # opposite the inlet of cooling oil
        _add_port(builder, unit, casting, PortKind.MIST_INLET, port, face)
    elif supply == Supply.BATH and level is not None:
        _add_port(builder, unit, casting, PortKind.LEVEL_GLASS, port, Face("x", x), level)
        mark = f"{-level:g} below the axis" if level else "the height of the axis"
        casting.notes.append(f"Fill through the breather's hole, to {mark}.")


def add_pump_ports(
    builder: Builder, unit: RoundUnit, casting: Casting, flows: tuple[float, float], base: float
) -> None:
    """Place the inlet and the outlets for their `flows`."""
    _add_port(builder, unit, casting, PortKind.OIL_INLET, inlet_port(unit, flows[0]), Face("x", unit.place.x, -1))
    port, row = outlet_ports(unit, flows[1], -base)
    for across in row:
        _add_port(builder, unit, casting, PortKind.OIL_OUTLET, port, Face("y", 0.0, -1), across)


def hatch_room(unit: RoundUnit, side: int, tube: float) -> tuple[float, float]:
    """Return the side of the largest square cover that fits on an end wall, and its offset along X and Y."""
    shell = unit.casing.shell
    offset, raised = abs(unit.shaft(side).x - unit.place.x), unit.shaft(side).y
    clear_of_tube = (math.sqrt(max(2 * (tube / 2 + 3) ** 2 - (offset + raised) ** 2, 0.0)) - offset + raised) / 2
    near = max(clear_of_tube, max(raised, 0.0) + shell.rib / 2 + 3)
    size = min(10.0 * math.floor((shell.radius / math.sqrt(2) - near) / 10), _LARGEST_HATCH)
    return (size if size >= _SMALLEST_HATCH else 0.0), math.floor(shell.radius / math.sqrt(2) - size / 2)


def add_hatch(builder: Builder, unit: RoundUnit, side: int, tube: float, casting: Casting) -> None:
    """Place an inspection cover above the oil on an end wall, between two ribs and away from an offset shaft."""
    size, at = hatch_room(unit, side, tube)
    if size:
        hatch, end = Hatch(size, size), unit.casing.shell.end(side)
        depth = max(end.wall + 2, hatch.least_depth)
        centre = unit.place.x + (-at if unit.shaft(side).x > unit.place.x else at), at
        casting.mount(
            add_inspection_cover(builder, hatch, unit.face(side, end.inside + depth), centre, depth, casting.name)
        )
