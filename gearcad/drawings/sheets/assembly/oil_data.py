"""What the assembly sheet says of the oil: what to fill, what to supply and return, and through which ports."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gearcad.drawings.annotations.feature_tables import NBSP
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import table
from gearcalc.analysis.oil.losses import OIL_RISE, Losses, amount
from gearcalc.data.pipe_ports import SUCTION_SPEED, suction_flow
from gearcalc.design.schema.lubricant import Cooling, Supply
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.interfaces import OilPort, PortKind
from gearcalc.results import Results

_Row = tuple[str, str]


def _fittings(gearbox: Gearbox, *kinds: PortKind) -> list[OilPort]:
    return [port for port in gearbox.ports if port.kind in kinds]


def _ports(gearbox: Gearbox, ports: Sequence[OilPort]) -> str:
    counts = Counter((gearbox.items[port.part], str(port.size.thread)) for port in ports)
    return ", ".join(f"item {item} ({n}× {thread})".replace(" ", NBSP) for (item, thread), n in sorted(counts.items()))


def _mark(gearbox: Gearbox, glass: OilPort) -> str:
    """Say where the oil stands in a level glass. Under a small box's flange the glass lies lower than the level."""
    sump = next(sump for sump in gearbox.sumps if glass.host in sump.castings)
    if (above := round(sump.level) - glass.place[1]) > 0:
        return f"{number(above)} above the middle of the glass,"
    return "the middle of the glass,"


def _bath(gearbox: Gearbox, losses: Losses) -> Iterator[_Row]:
    quantity = f"About {amount(losses.oil_volume or 0.0, 'l')} in the housing"
    glasses = _fittings(gearbox, PortKind.LEVEL_GLASS)
    levels = [f"{_mark(gearbox, glass)} {_ports(gearbox, [glass])}" for glass in glasses]
    yield "Fill", quantity + f": at rest, to {' and '.join(dict.fromkeys(levels))}" * bool(levels)
    yield "Fill through", f"The hole of the breather: {_ports(gearbox, _fittings(gearbox, PortKind.BREATHER))}"
    yield "Drain", f"At {_drain(gearbox)}"


def _return(gearbox: Gearbox, flow: float) -> Iterator[_Row]:
    """The way from the housing to the pump."""
    outlets = _fittings(gearbox, PortKind.OIL_OUTLET)
    served = {outlet.host for outlet in outlets}
    drains = [drain for drain in _fittings(gearbox, PortKind.DRAIN_PLUG) if drain.host not in served]
    ways = [_ports(gearbox, outlets)] * bool(outlets) + [f"the hole of {_ports(gearbox, drains)}"] * bool(drains)
    yield "Return", f"All of that flow, drawn off by a pump. From {' and '.join(ways)}"
    passed = sum(suction_flow(port.size.diameter) for port in (*outlets, *drains))
    if passed < flow:
        limit = f"{amount(passed, 'l/min')} at {SUCTION_SPEED:g} m/s"
        yield "RETURN TOO SMALL", f"These ports pass {limit}. Agree on larger ones before the housing is cast"


def _flow(losses: Losses) -> str:
    cooled = f", at {number(losses.oil_temperature - OIL_RISE)} °C at most" * (losses.cooling == Cooling.COOLER)
    return f"{amount(losses.oil_flow or 0.0, 'l/min')} in all{cooled}"


def _injection(gearbox: Gearbox, losses: Losses) -> Iterator[_Row]:
    yield "Fill", f"Nothing in the housing. {amount(losses.oil_volume or 0.0, 'l')} in an outside tank"
    inlets = _ports(gearbox, _fittings(gearbox, PortKind.SPRAY_NOZZLE, PortKind.OIL_INLET))
    yield "Supply", f"{_flow(losses)}, before the shafts turn. To {inlets}"
    yield from _return(gearbox, losses.oil_flow or 0.0)


def _cooling_circuit(gearbox: Gearbox, losses: Losses) -> Iterator[_Row]:
    """The oil that passes through a cooler, beside a bath or mist."""
    inlets = _fittings(gearbox, PortKind.OIL_INLET)
    way = "the hole of " * (not inlets) + _ports(gearbox, inlets or _fittings(gearbox, PortKind.BREATHER))
    tank = f", from a tank of {amount(losses.oil_volume or 0.0, 'l')}" * (losses.supply == Supply.MIST)
    yield "Cooling oil", f"{_flow(losses)}{tank}. To {way}"
    yield from _return(gearbox, losses.oil_flow or 0.0)


def _drain(gearbox: Gearbox) -> str:
    return _ports(gearbox, _fittings(gearbox, PortKind.DRAIN_PLUG) or _fittings(gearbox, PortKind.OIL_OUTLET))


def _mist(gearbox: Gearbox, losses: Losses) -> Iterator[_Row]:
    yield "Fill", "Nothing in the housing. Fill the mist generator, which is not in the parts list"
    inlets = _ports(gearbox, _fittings(gearbox, PortKind.MIST_INLET, PortKind.MIST_NOZZLE))
    yield "Supply", f"Mist, before the shafts turn, at the rate that the generator's maker sets. To {inlets}"
    yield "Drain", f"What settles, at {_drain(gearbox)}"


def oil_table(results: Results) -> list[Figure]:
    oil, losses, gearbox = results.stages[0].oil, results.losses, results.gearbox
    rows = [("Oil", f"{oil.grade}, {oil.base}; {oil.supply}; {number(oil.temperature)} °C in service")]
    if losses:
        rows += {Supply.BATH: _bath, Supply.INJECTION: _injection, Supply.MIST: _mist}[oil.supply](gearbox, losses)
        if losses.oil_flow and oil.supply != Supply.INJECTION:
            rows += _cooling_circuit(gearbox, losses)
        cooled = losses.cooling == Cooling.COOLER
        if cooled:
            power = losses.cooler_power
            duty = f"{amount(power, 'kW')}, at the worst load without pause" if power else "The housing sheds all heat"
            rows.append(("Oil cooler", duty))
        if oil.pumped:
            outside = ["tank"] * (oil.supply != Supply.BATH) + ["pumps", "filter"] + ["cooler"] * cooled
            rows.append(("Not in the parts list", f"{', '.join(outside)} and pipes".capitalize()))
    return table("Lubrication", (), rows, most=130.0)


def trial_run_note(supply: Supply) -> str:
    start = {Supply.BATH: "Fill with oil", Supply.INJECTION: "Start the oil supply", Supply.MIST: "Start the mist"}
    return (
        f"{start[supply]} as under Lubrication, and run for an hour without load: "
        "no leak and no knock. Deliver drained, and say so on it."
    )
