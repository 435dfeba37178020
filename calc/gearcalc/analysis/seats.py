"""Rates the keys, splines and shrink fits on a shaft. N, mm and N·m, with the application factor."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.analysis.shafts import LoadedShaft
from gearcalc.arrays import Numbers
from gearcalc.elements.beam import GRAVITY, bore_diameter
from gearcalc.elements.joints import splined
from gearcalc.elements.joints.keyed import check_key
from gearcalc.elements.joints.shrunk import ShrinkSeat, check_shrink_fit
from gearcalc.elements.results import JointResult
from gearcalc.elements.shafts.din743 import strengths
from gearcalc.model.couplings import ShaftJoint
from gearcalc.parts.segments import Segment, spans


@dataclass(frozen=True)
class SeatLoad:
    """What a joint between a shaft and a hub carries. The arrays are over the load cases."""

    torque: float
    force: Numbers  # x + iy, at the station `plane`
    tilt: Numbers | float = 0.0  # the moment of a thrust that acts off the axis
    thrust: float = 0.0
    speed: float = 0.0
    weight: complex = 0j  # across the axis, at the station `centre`
    plane: float = 0.0
    centre: float = 0.0

    def bending(self, station: float) -> tuple[float, float]:
        """The greatest force, and the greatest moment about a station."""
        couple = ((station - self.plane) * self.force + (station - self.centre) * self.weight) / 1000
        moment = np.abs([couple + self.tilt, couple - self.tilt])
        return float(np.abs(self.force + self.weight).max()), float(moment.max())


def check_seat(name: str, seat: Segment, station: float, load: SeatLoad, shaft_yield: float) -> JointResult:
    """Check the keys or the spline of a seat whose middle is at `station`."""
    if keyway := seat.keyway:
        return check_key(name, load.torque, seat.diameter, keyway.length, len(keyway.angles), shaft_yield).result
    assert seat.spline
    return splined.check_spline(
        name, load.torque, seat.spline, seat.length, splined.FIXED, *load.bending(station)
    ).result


def _load(joint: ShaftJoint, loaded: LoadedShaft) -> SeatLoad:
    K_A = loaded.service.K_A
    if joint.stage is None:
        end = next(end for end in loaded.gearbox.shaft_ends if end.shaft == joint.shaft)
        torque = K_A * float(np.abs(loaded.cases.outside_torque(joint.shaft)).max())
        return SeatLoad(torque, np.array(end.radial_load), plane=joint.station)
    member, load = loaded.members[joint.stage]
    torque, thrust = (K_A * float(np.abs(values).max()) for values in (load.torque, load.thrust))
    weight = GRAVITY * member.mass * loaded.gravity[0]
    return SeatLoad(
        torque, K_A * load.force, K_A * load.tilt, thrust, loaded.speed, weight, member.plane, member.centre
    )


def _rate(joint: ShaftJoint, loaded: LoadedShaft) -> JointResult:
    shaft, seat, load = loaded.gearbox.shafts[joint.shaft], joint.seat, _load(joint, loaded)
    shaft_yield = strengths(shaft.steel, shaft.bearings[0].catalogue.d if shaft.bearings else seat.diameter)[1]
    if not (fit := joint.shrunk):
        return check_seat(joint.name, seat, joint.station, load, shaft_yield)
    # A seat with less wall than this is refused for that.
    under = (
        step
        for low, high, step in spans(shaft.bore, shaft.start)
        if abs(low + high - 2 * joint.station) < high - low + seat.length
    )
    bore = min(max(map(bore_diameter, under), default=0.0), 0.9 * seat.diameter)
    shrunk = ShrinkSeat(seat.diameter, seat.length, fit.hub_diameter, fit.hub_yield, shaft_yield, bore, load.speed)
    return check_shrink_fit(joint.name, load.torque, shrunk, f"{fit.bore_fit}/{seat.fit}", load.thrust).result


def rate_seats(loaded: LoadedShaft) -> Iterator[tuple[ShaftJoint, JointResult]]:
    for joint in loaded.gearbox.couplings:
        if isinstance(joint, ShaftJoint) and joint.shaft == loaded.shaft.name:
            result = _rate(joint, loaded)
            yield joint, replace(result, mend=joint.mend or result.mend)
