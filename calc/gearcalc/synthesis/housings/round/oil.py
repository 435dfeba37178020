"""How much pumped oil goes through a housing, and the ports that pass it. Flows are l/min."""

import math
from collections.abc import Iterable, Iterator, Sequence

from gearcalc.analysis.oil.losses import JET_FLOW
from gearcalc.data.pipe_ports import Port, feed_flow, port_for, suction_flow
from gearcalc.findings import Code, Finding, warning
from gearcalc.model.bodies import Shaft
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.oil import Disc, Sump
from gearcalc.results import Results
from gearcalc.synthesis.housings.round.place import PlacedCasing
from gearcalc.synthesis.housings.round.unit import RoundUnit
from gearcalc.synthesis.housings.sump import RIBS

_SOLID = 0.4  # the share of the bath that the gears and the carrier displace
# ISO 228 threads beyond those of plugs. The other sizes are estimates of a pipe fitting's.
_LARGE_PORTS = (
    Port("G2", 59.614, 68, 55, 20),
    Port("G2 1/2", 75.184, 86, 70, 26),
    Port("G3", 87.884, 100, 85, 26),
    Port("G4", 113.030, 127, 105, 30),
)


def pin_flow(unit: RoundUnit) -> float:
    """Return what the planets' plain bearings take."""
    return sum(result.quantity * (result.oil_flow or 0.0) for result in unit.casing.internals.bearings)


def shaft_flow(results: Results, *shafts: str) -> float:
    """Return what the plain bearings of these shafts take."""
    names = {support.name for shaft in shafts for support in results.gearbox.shafts[shaft].bearings}
    return sum(result.oil_flow or 0.0 for result in results.bearings if result.name in names)


def casing_flow(results: Results, unit: RoundUnit) -> float:
    """Return what enters a housing's shell: its pins' oil, and of the rest a share by the width of its meshes."""
    assert results.losses
    jets = [
        JET_FLOW * min(gear.total_width - gear.gap for gear in stage.gears) * len(stage.meshes) * stage.paths
        for stage in results.stages
    ]
    bearings = sum(result.quantity * (result.oil_flow or 0.0) for result in results.bearings)
    rest = max((results.losses.oil_flow or 0.0) - bearings, 0.0)
    return pin_flow(unit) + rest * jets[unit.place.stage] / sum(jets)


def port_distance(unit: RoundUnit, port: Port) -> float:
    """Return the distance of a port on the shell: next to the end wall, over which a large one's boss may reach."""
    shell = unit.casing.shell
    end = shell.end(shell.service)
    if end.open:  # the boss runs into the wall of the next housing
        return end.inside - port.boss / 2 + 1
    if port == port_for(shell.wall):
        return end.inside - port.boss / 2 - 1
    return end.inside - math.ceil(max(port.diameter / 2 + 2, port.boss / 2 - end.wall + 1))


def _ports(unit: RoundUnit) -> Iterator[Port]:
    """Yield the shell's usual port, and the larger ones that have room between its flange and its end wall."""
    shell = unit.casing.shell
    yield (usual := port_for(shell.wall))
    for port in (*dict.fromkeys(map(port_for, range(round(shell.wall), 30))), *_LARGE_PORTS):
        room = port_distance(unit, port) - shell.end(shell.service).joint - shell.flange
        if port.diameter > usual.diameter and room > port.boss / 2:
            yield port


def inlet_port(unit: RoundUnit, flow: float) -> Port:
    """Return the smallest inlet that passes the flow, or else the largest that has room."""
    ports = list(_ports(unit))
    return next((p for p in ports if feed_flow(p.diameter) >= flow), ports[-1])


def outlet_ports(unit: RoundUnit, flow: float, height: float) -> tuple[Port, list[float]]:
    """Return the size and the offsets along X of the fewest outlets that pass the flow, or of those that pass most.

    They lie under the shell, between the gussets and above the feet, which are `height` below the axis. None lies so
    far up the shell's side that the carrier or the ring carrier would dip into the oil below it.
    """
    shell, ring_carrier = unit.casing.shell, unit.casing.ring_carrier
    turning = ring_carrier.flange_radius if ring_carrier else unit.casing.internals.turning_radius
    options = [(port_for(shell.wall), [0.0])]
    for port in _ports(unit):
        step, hanging = port.boss + 4, max(shell.wall + 2, port.length + 1) + 1.1 * port.diameter + 5
        for row in ([0.0], [0.0, step], [0.0, step, -step]):
            inside = max(row) + port.boss / 2 < shell.gusset_offset - shell.rib
            low = max(row) - port.diameter / 2 < math.sqrt(shell.radius**2 - turning**2)
            if inside and low and shell.radius + hanging <= height:
                options.append((port, row))
    return max(options, key=lambda each: (min(flow, len(each[1]) * suction_flow(each[0].diameter)), -len(each[1])))


def _roller_depth(shaft: Shaft) -> float:
    """How far a bath may lie below Y = 0, and reach the lowest rollers of all the shaft's bearings."""
    return min(support.catalogue.d_m / 2 for support in shaft.bearings) - shaft.y


def dry_bearings(shafts: Iterable[Shaft], level: float) -> Iterator[Finding]:
    for shaft in shafts:
        if (above := -_roller_depth(shaft) - level) > 1:
            message = (
                f"Its bearings lie {above:.0f} mm above the bath, in a housing of their own that little splash "
                'reaches. Use supply = "injection", or a direction that sets the pinion level with its ring or below.'
            )
            yield warning(Code.OIL_SUPPLY, shaft.name, message)


def bath_level(gearbox: Gearbox, places: Sequence[PlacedCasing]) -> float:
    """Return the height of the housings' common bath above their main axes, which is not positive.

    It reaches the lowest roller of every bearing housing's bearings, which too slow a stage would not splash. It is
    raised to the next gap between the largest housing's screws, where the level glass stands, but never above the axis.
    """
    own = [shaft for place in places for shaft, housed in zip(place.shafts, place.houses, strict=True) if housed]
    own = [shaft for shaft in own if shaft.bearings]
    smallest = min(support.catalogue.d_m / 2 for shaft in gearbox.shafts.values() for support in shaft.bearings)
    rollers = max(min(map(_roller_depth, own), default=smallest), 0.0)
    bolts = max((place.casing for place in places), key=lambda casing: casing.outer_radius).shell.bolts
    gaps = (bolts.circle / 2 * math.sin(math.tau * i / bolts.places) for i in range(bolts.places // 12 + 1))
    return -float(round(max(depth for depth in gaps if depth <= rollers)))


def casing_sump(unit: RoundUnit, gearbox: Gearbox, level: float) -> Sump:
    """`level` is the bath's height above the axis."""
    stage, radius = unit.stage, unit.casing.outer_radius
    first, ring, length = stage.gears[0], stage.gears[-1], sum(port.wall_at for port in unit.casing.ports)
    bodies = [gearbox.bodies[gear.body] for gear in gearbox.gears.values() if gear.stage == unit.place.stage]

    def disc(body: str, diameter: float, below: float = 0.0, quantity: int = 1) -> Disc:
        return Disc(body, diameter, first.total_width, diameter / 2 + below + level, quantity)

    rim, discs = ring.outer_diameter or ring.d_f, [disc(bodies[0].name, first.d_a, -unit.shaft(-1).y)]
    discs += [disc(*each) for each in unit.casing.internals.churning(bodies)]
    inner = (ring.d_f if stage.kind.pinned else rim) / 2
    angle = math.acos(min(-level / inner, 1.0))
    return Sump(
        castings=(unit.housing(-1), unit.housing(1)),
        surface=RIBS * 2 * math.pi * radius * (length + radius) / 1e6,
        height=2 * radius,
        level=level,
        litres=(1 - _SOLID) * inner**2 * (angle - math.sin(2 * angle) / 2) * length / 1e6,
        discs=(*discs, disc(bodies[-1].name, rim)),
    )
