"""Whether a gearbox's oil serves it, and what to try where the design leaves that open. °C, kW and m/s.

The limits are rules of practice.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gearcalc.analysis.oil.losses import HOTTEST, TOLERATED, Losses, amount
from gearcalc.analysis.oil.splash import THROWING_SPEED, Bath
from gearcalc.design.schema import Lubricant
from gearcalc.design.schema.lubricant import Cooling, Supply
from gearcalc.elements.results import BearingResult
from gearcalc.findings import Code, Finding, error, passes, warning
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.oil import BAFFLED_BATH_LIMIT, BATH_LIMIT
from gearcalc.rating.results import StageResult

SUBJECT = "lubricant"  # of every finding here
_FAR_ABOVE = 15.0  # K over the rated temperature, at which a gear oil has lost about 40 % of its viscosity
_WARMEST = 90.0  # to which an open temperature is raised to spare a cooler
_NITRILE = 100.0  # the most for an NBR lip, and for an open temperature where there may be no cooler
_STEP = 5.0  # K, of a chosen temperature


@dataclass(frozen=True)
class Lubrication:
    """A rated gearbox, and what its design states of the oil."""

    stated: Lubricant
    stages: Sequence[StageResult]
    gearbox: Gearbox
    bearings: Sequence[BearingResult]
    losses: Losses

    @property
    def _starved(self) -> list[BearingResult]:
        """The bearings that need oil under pressure, and get none."""
        return [result for result in self.bearings if result.oil_flow and self.losses.supply != Supply.INJECTION]

    @property
    def _reached(self) -> float:
        """The oil's temperature in the state that loses most."""
        if self.losses.cooling == Cooling.COOLER:
            return self.losses.oil_temperature
        return math.inf if self.losses.sump_temperature is None else self.losses.sump_temperature

    def remedies(self) -> Iterator[dict[str, object]]:
        """Values for open keys of [lubricant] that may serve better, the simplest first."""
        stated, excess = self.stated, self._reached - self.losses.oil_temperature
        may_inject = stated.supply is None and self.losses.supply != Supply.INJECTION
        if may_inject and (self._starved or not passes(self._levels())):
            yield {"supply": Supply.INJECTION}
            return
        if stated.temperature is None and excess > 0 and self._reached <= (_NITRILE if stated.cooling else _WARMEST):
            yield {"temperature": _STEP * math.ceil(self._reached / _STEP)}
        if excess > TOLERATED:
            if may_inject:
                yield {"supply": Supply.INJECTION}
            if stated.cooling is None:
                yield {"cooling": Cooling.COOLER}

    def findings(self) -> Iterator[Finding]:
        """The growth of a heat error is that of a housing which sheds enough."""
        yield from self._heat()
        yield from self._bath()
        yield from self._levels()
        if starved := self._starved:
            flow = sum(result.quantity * (result.oil_flow or 0.0) for result in starved)
            message = (
                f"The plain bearings ({', '.join(result.name for result in starved)}) need {amount(flow, 'l/min')} "
                f'of oil under pressure, which supply = "{self.losses.supply}" does not give. Set lubricant.supply = '
                '"injection", or leave it open.'
            )
            yield error(Code.OIL_SUPPLY, SUBJECT, message)

    def without_unfed_films(self, findings: Iterable[Finding]) -> list[Finding]:
        """A shaft's bearing that gets no oil has no film to judge, and `findings` reports that one cause."""
        supports = {support.name for shaft in self.gearbox.shafts.values() for support in shaft.bearings}
        unfed = supports & {result.name for result in self._starved}
        return [item for item in findings if not (item.code == Code.BEARING_FILM and item.subject in unfed)]

    def _heat(self) -> Iterator[Finding]:
        losses, reached, rated = self.losses, self._reached, self.losses.oil_temperature
        ends = (end for shaft in self.gearbox.shafts.values() for end in shaft.closures)
        most = _NITRILE if any(end.seal and end.seal.lip == "NBR" for end in ends) else math.inf
        if rated > most:
            message = f"The oil is at {rated:g} °C, and the seals' NBR lips last up to {most:g} °C."
            mend = f"Lower lubricant.temperature to {most:g}, or leave it open."
            yield error(Code.OIL_TEMPERATURE, SUBJECT, f"{message} {mend}")
        elif reached > rated + TOLERATED:
            heat = f"about {reached:.0f} °C" if reached < HOTTEST else f"over {HOTTEST:g} °C"
            cooler = amount(losses.cooler_power, "kW")
            seals = f" and the seals for {most:g} °C" * (reached > most)
            warmer = f", or raise lubricant.temperature to {math.ceil(reached)}" if reached <= _NITRILE else ""
            message = (
                f"Running without pause in still air, the oil reaches {heat}, and the teeth are rated for {rated:g} °C"
                f'{seals}. Set lubricant.cooling = "cooler", for one of {cooler}{warmer}.'
            )
            if reached <= min(rated + _FAR_ABOVE, most):
                yield warning(Code.OIL_TEMPERATURE, SUBJECT, message)
            else:
                growth = math.sqrt(1 + losses.cooler_power / losses.heat_shed) if losses.heat_shed > 0 else 1.0
                yield error(Code.OIL_TEMPERATURE, SUBJECT, message, growth)

    def _levels(self) -> Iterator[Finding]:
        """What lies too far above a bath to get oil, or so far below it that it may leak."""
        inject = 'Set lubricant.supply = "injection", or leave it open'
        for sump in self.gearbox.sumps if self.losses.supply == Supply.BATH else ():
            bath = Bath(sump, self.gearbox, self.stages)
            if dry := bath.dry:
                shafts = " and ".join(f"{shaft} lies {height:.0f} mm" for shaft, height in dry.items())
                message = (
                    f"Shaft {shafts} above the bath, whose oil gets {bath.reach:.0f} mm high: only a gear that dips, "
                    f"at {THROWING_SPEED:g} m/s or more, throws it. {inject}, or lay the shafts lower with `direction`."
                )
                yield error(Code.OIL_SUPPLY, SUBJECT, message)
            for shaft, seal, depth in bath.seals():
                if not seal.lip and depth > -seal.d / 2:
                    message = f"The labyrinth of shaft {shaft} lies in the bath, and holds no standing oil. {inject}."
                    yield error(Code.OIL_SUPPLY, SUBJECT, message)
                elif depth > 0:
                    message = (
                        f"The axis of shaft {shaft} lies {depth:.0f} mm below the oil's level, so the bath drains "
                        'through its seal if that fails. Watch the level, or set lubricant.supply = "injection".'
                    )
                    yield warning(Code.OIL_SUPPLY, SUBJECT, message)

    def _bath(self) -> Iterator[Finding]:
        meshes = (mesh for stage in self.stages for mesh in stage.meshes)
        v, name = max((state.v, mesh.name) for mesh in meshes for state in mesh.states)
        if self.losses.supply == Supply.BATH and v > BATH_LIMIT:
            message = (
                f"{name} runs at {v:.1f} m/s. A bath serves up to {BATH_LIMIT:g} m/s, and with baffles, which are not "
                f'drawn, up to {BAFFLED_BATH_LIMIT:g} m/s. Set lubricant.supply = "injection", or leave it open.'
            )
            yield (error if v > BAFFLED_BATH_LIMIT else warning)(Code.OIL_SUPPLY, SUBJECT, message)
