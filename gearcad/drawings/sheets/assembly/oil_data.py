"""What the assembly sheet says of the oil: what to fill, what to supply and return, and through which ports."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gearcad.drawings.annotations.feature_tables import NBSP
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import table
from gearcad.drawings.register import DrawingRegister
from gearcalc.analysis.oil.losses import OIL_RISE, Losses, amount
from gearcalc.data.pipe_ports import SUCTION_SPEED, suction_flow
from gearcalc.design.schema.lubricant import Cooling, Supply
from gearcalc.model.interfaces import OilPort, PortKind

_Row = tuple[str, str]


def _fittings(register: DrawingRegister, *kinds: PortKind) -> list[OilPort]:
    return [port for port in register.gearbox.ports if port.kind in kinds]


def _ports(register: DrawingRegister, ports: Sequence[OilPort]) -> str:
    counts = Counter((register.gearbox.items[port.part], port.size.thread) for port in ports)
    return ", ".join(f"item {item} ({n}× {thread})".replace(" ", NBSP) for (item, thread), n in sorted(counts.items()))


def _mark(register: DrawingRegister, glass: OilPort) -> str:
    """Say where the oil stands in a level glass. Under a small box's flange the glass lies lower than the level."""
    sump = next(sump for sump in register.gearbox.sumps if glass.host in sump.castings)
    if (above := round(sump.level) - glass.place[1]) > 0:
        return f"{number(above)} above the middle of the glass,"
    return "the middle of the glass,"


def _bath(register: DrawingRegister, losses: Losses) -> Iterator[_Row]:
    quantity = f"About {amount(losses.oil_volume or 0.0, 'l')} in the housing"
    levels = [
        f"{_mark(register, glass)} {_ports(register, [glass])}" for glass in _fittings(register, PortKind.LEVEL_GLASS)
    ]
    yield "Fill", quantity + f": at rest, to {' and '.join(dict.fromkeys(levels))}" * bool(levels)
    yield "Fill through", f"The hole of the breather: {_ports(register, _fittings(register, PortKind.BREATHER))}"
    yield "Drain", f"At {_drain(register)}"


def _return(register: DrawingRegister, flow: float) -> Iterator[_Row]:
    """The way from the housing to the pump."""
    outlets = _fittings(register, PortKind.OIL_OUTLET)
    served = {outlet.host for outlet in outlets}
    drains = [drain for drain in _fittings(register, PortKind.DRAIN_PLUG) if drain.host not in served]
    ways = [_ports(register, outlets)] * bool(outlets) + [f"the hole of {_ports(register, drains)}"] * bool(drains)
    yield "Return", f"All of that flow, drawn off by a pump. From {' and '.join(ways)}"
    passed = sum(suction_flow(port.size.diameter) for port in (*outlets, *drains))
    if passed < flow:
        limit = f"{amount(passed, 'l/min')} at {SUCTION_SPEED:g} m/s"
        yield "RETURN TOO SMALL", f"These ports pass {limit}. Agree on larger ones before the housing is cast"


def _flow(losses: Losses) -> str:
    cooled = f", at {number(losses.oil_temperature - OIL_RISE)} °C at most" * (losses.cooling == Cooling.COOLER)
    return f"{amount(losses.oil_flow or 0.0, 'l/min')} in all{cooled}"


def _injection(register: DrawingRegister, losses: Losses) -> Iterator[_Row]:
    yield "Fill", f"Nothing in the housing. {amount(losses.oil_volume or 0.0, 'l')} in an outside tank"
    inlets = _ports(register, _fittings(register, PortKind.SPRAY_NOZZLE, PortKind.OIL_INLET))
    yield "Supply", f"{_flow(losses)}, before the shafts turn. To {inlets}"
    yield from _return(register, losses.oil_flow or 0.0)


def _cooling_circuit(register: DrawingRegister, losses: Losses) -> Iterator[_Row]:
    """The oil that passes through a cooler, beside a bath or mist."""
    inlets = _fittings(register, PortKind.OIL_INLET)
    way = (
        _ports(register, inlets)
        if inlets
        else f"the hole of {_ports(register, _fittings(register, PortKind.BREATHER))}"
    )
    tank = f", from a tank of {amount(losses.oil_volume or 0.0, 'l')}" * (losses.supply == Supply.MIST)
    yield "Cooling oil", f"{_flow(losses)}{tank}. To {way}"
    yield from _return(register, losses.oil_flow or 0.0)


def _drain(register: DrawingRegister) -> str:
    return _ports(register, _fittings(register, PortKind.DRAIN_PLUG) or _fittings(register, PortKind.OIL_OUTLET))


def _mist(register: DrawingRegister, losses: Losses) -> Iterator[_Row]:
    yield "Fill", "Nothing in the housing. Fill the mist generator, which is not in the parts list"
    inlets = _ports(register, _fittings(register, PortKind.MIST_INLET, PortKind.MIST_NOZZLE))
    yield "Supply", f"Mist, before the shafts turn, at the rate that the generator's maker sets. To {inlets}"
    yield "Drain", f"What settles, at {_drain(register)}"


def oil_table(register: DrawingRegister) -> list[Figure]:
    oil, losses = register.results.stages[0].oil, register.results.losses
    rows = [("Oil", f"{oil.grade}, {oil.base}; {oil.supply}; {number(oil.temperature)} °C in service")]
    if losses:
        rows += {Supply.BATH: _bath, Supply.INJECTION: _injection, Supply.MIST: _mist}[oil.supply](register, losses)
        if losses.oil_flow and oil.supply != Supply.INJECTION:
            rows += _cooling_circuit(register, losses)
        cooled = losses.cooling == Cooling.COOLER
        if cooled:
            power = losses.cooler_power
            duty = f"{amount(power, 'kW')}, at the worst load without pause" if power else "The housing sheds all heat"
            rows.append(("Oil cooler", duty))
        if oil.pumped:
            outside = ["tank"] * (oil.supply != Supply.BATH) + ["pumps", "filter"] + ["cooler"] * cooled
            rows.append(("Not in the parts list", f"{', '.join(outside)} and pipes".capitalize()))
    return table("Lubrication", (), rows, most=130.0)


def trial_run_note(register: DrawingRegister) -> str:
    start = {Supply.BATH: "Fill with oil", Supply.INJECTION: "Start the oil supply", Supply.MIST: "Start the mist"}
    return (
        f"{start[register.results.stages[0].oil.supply]} as under Lubrication, and run for an hour without load: "
        "no leak and no knock. Deliver drained, and say so on it."
    )
