"""Rates the bearings of a shaft under its reactions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcalc.analysis.plain_bearings import rate_plain_unit
from gearcalc.analysis.shafts import LoadedShaft
from gearcalc.arrays import Numbers
from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.elements.beam import BeamLoad
from gearcalc.elements.results import BearingResult
from gearcalc.elements.rolling import MISALIGNMENT, BearingDuty, opposed_thrust, rate_bearing
from gearcalc.findings import Code, error, warning
from gearcalc.model.bearings import HOUSING, Freedom
from gearcalc.model.bodies import Shaft
from gearcalc.rating.results import Oil
from gearcalc.train.loads import bearing_life

_EDGE_LOADING = 2.0  # times the tilt that a bearing is made for, beyond which its rated life means nothing


def tapered_Y(bearing: CatalogueBearing) -> float:
    return bearing.Y if bearing.type == BearingType.TAPERED else 0.0


@dataclass(frozen=True)
class BearingLoads:
    loaded: LoadedShaft
    oil: Oil

    @property
    def life(self) -> float:
        return bearing_life(self.loaded.service.design)

    def thrusts(self, holds: Sequence[Freedom], Y: Sequence[Numbers | float]) -> tuple[Numbers, Numbers]:
        """Each bearing's axial load, if they held these freedoms. `Y` is a tapered bearing's, and 0 for any other."""
        beam, (first, second) = self.loaded.beam, (each & Freedom.AXIAL for each in holds)
        if first and second:
            towards = 1 if Freedom.PLUS_Z in second else -1
            return opposed_thrust((beam.reactions[0], beam.reactions[1]), (Y[0], Y[1]), towards * beam.thrust)
        return beam.thrust * bool(first), beam.thrust * bool(second)

    def duty(self, side: int, F_a: Numbers, cases: slice = slice(None)) -> BearingDuty:
        F_r, loaded = np.abs(self.loaded.reactions[side]), self.loaded
        base = loaded.shaft.bearings[side].base
        speeds = loaded.speeds if base == HOUSING else loaded.speeds - loaded.cases.speed(base)
        return BearingDuty(F_r[cases], F_a[..., cases], speeds[cases], loaded.cases.hours[cases])

    def duties(self, side: int, F_a: Numbers) -> Iterator[BearingDuty]:
        """One for each setting."""
        return (self.duty(side, F_a, setting) for setting in self.loaded.cases.settings)

    @cached_property
    def axial_loads(self) -> Sequence[Numbers]:
        bearings = self.loaded.shaft.bearings
        if self.loaded.elastic or not bearings:
            return [
                -force[:, 2] * (each.thrust_side or 1)
                for each, force in zip(bearings, self.loaded.elastic, strict=True)
            ]
        return self.thrusts([each.holds for each in bearings], [tapered_Y(each.catalogue) for each in bearings])

    def on_housing(self) -> Iterator[tuple[str, Numbers]]:
        """Each bearing's force on the housing, as (cases, 3) in the shaft's frame."""
        for support, radial, F_a in zip(
            self.loaded.shaft.bearings, self.loaded.reactions, self.axial_loads, strict=True
        ):
            yield support.name, np.column_stack([-radial.real, -radial.imag, F_a * (support.thrust_side or 1)])

    def on_shaft(self, base: Shaft) -> Iterator[BeamLoad]:
        """The loads of the bearings that stand on another shaft, in that one's frame."""
        frame = self.loaded.shaft.frame
        for support, (_, force) in zip(self.loaded.shaft.bearings, self.on_housing(), strict=True):
            if support.base == base.name:
                at = np.subtract(frame.point((0.0, 0.0, support.load_centre)), base.frame.origin)
                yield BeamLoad(base.frame.along(at), *base.frame.matrix[:3, :3].T @ frame.matrix[:3, :3] @ force.T)

    def results(self) -> Iterator[BearingResult]:
        """Rate the shaft's own bearings, each in the setting that is worst for it."""
        for side, (support, F_a) in enumerate(zip(self.loaded.shaft.bearings, self.axial_loads, strict=True)):
            if not (bearing := support.catalogue).rated:
                continue
            if bearing.type == BearingType.PLAIN:
                yield rate_plain_unit(support.name, bearing, self.duty(side, F_a), self.oil)
                continue
            rated = [rate_bearing(support.name, bearing, duty, self.life) for duty in self.duties(side, F_a)]
            worst = min(rated, key=lambda result: (result.passed, result.L_10h))
            findings = list(worst.findings)
            if (slope := self.loaded.bearing_slope) > MISALIGNMENT[bearing.type]:
                message = (
                    f"The shaft tilts by {1000 * slope:.2f} mrad in {bearing.designation}, whose life falls beyond "
                    f"{1000 * MISALIGNMENT[bearing.type]:g} mrad. Use a larger diameter or spherical roller bearings."
                )
                report = error if slope > _EDGE_LOADING * MISALIGNMENT[bearing.type] else warning
                findings.append(report(Code.BEARING_TILT, support.name, message))
            greatest = {key: max(getattr(result, key) for result in rated) for key in ("F_r", "F_a")}
            yield replace(worst, findings=tuple(findings), S_0=min(result.S_0 or 0.0 for result in rated), **greatest)
