"""Sizes the joint of a hub, or of a coupling on a shaft's free end. mm and N·m, with the application factor."""

import math
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.analysis.seats import SeatLoad, check_seat
from gearcalc.data.gears.rims import LEAST_RIM
from gearcalc.data.keys import key_for
from gearcalc.data.shaft_ends import SHAFT_ENDS
from gearcalc.elements.joints import splined
from gearcalc.elements.joints.keyed import size_key
from gearcalc.elements.joints.shrunk import ShrinkSeat, size_shrink_fit
from gearcalc.elements.results import JointResult
from gearcalc.findings import DesignError
from gearcalc.model.couplings import HubJoint, ShrinkFit
from gearcalc.parts.segments import Segment, Spline, SplineKind, Surface
from gearcalc.rating.results import GearResult

OVERHANG = 1.0  # by which a hub is longer than its seat, so that it is the hub that gets clamped
_HUB_DIAMETER = {
    HubJoint.KEY: 1.55,
    HubJoint.SPLINE: 1.35,
    HubJoint.STRAIGHT_SPLINE: 1.4,
    HubJoint.SHRINK_FIT: 1.6,
}  # in bores, for steel
_HUB_LENGTHS = (0.7, 0.85, 1.0, 1.2)  # in bores, tried in turn
# Finer, as a hub that is longer than it must be overhangs further, and lets its member tilt more.
_SPLINED_LENGTHS = (0.5, *(share / 20 for share in range(14, 25)))
_RADII = (0.4, 0.6, 0.8, 1.2, 1.6, 2.5, 4.0, 6.0, 10.0, 16.0)
_SEAT_FINISH = 0.8
_TUBE_SPLINED_FROM = 200.0  # mm; a hollow end this large gets a spline, which is half as long and cuts less deep
_STEADY = 200.0  # mm
_SPLINED_FROM = 250.0  # mm; from here a free end gets a spline rather than a larger diameter for its keys


@dataclass(frozen=True)
class JointDemand:
    """What a joint must carry, and the room that it has."""

    name: str
    load: SeatLoad  # its stations count from the mesh's plane towards the hub's shoulder
    shaft_yield: float
    shaft_bore: float
    gear: GearResult | None
    fixed_length: bool  # whether the hub may be no longer than the gear's face
    key: str  # the path of the shaft's table
    hub_at: float | None = None  # the station of the hub's face at its nut; None if the hub is centred on the plane
    spigoted: bool = False  # whether a splined hub is centred by a fitted land, as that of a loaded carrier is


@dataclass(frozen=True)
class Seat:
    joint: HubJoint
    diameter: float
    length: float  # of the hub
    outer_diameter: float  # the least for the hub
    shaft: tuple[Segment, ...]  # from the shoulder outwards, OVERHANG shorter than the hub
    bore: Segment
    margin: float  # its safety over the least that it needs
    shrunk: ShrinkFit | None = None
    spigot: tuple[Segment, ...] = ()  # between the shoulder and `shaft`: the land and the bore that centre the hub

    def bores(self, outwards: int) -> tuple[Segment, ...]:
        """The hub's bore from low Z, if it goes on from this side."""
        if not self.spigot:
            return (self.bore,)
        return (self.spigot[1], replace(self.bore, length=self.length - self.spigot[1].length))[::outwards]

    @property
    def passage(self) -> float:
        """The greatest diameter that the hub passes over."""
        return self.bore.diameter

    @property
    def shoulder(self) -> float:
        """The least diameter of what abuts the hub."""
        mouth = self.spigot[1] if self.spigot else self.bore
        return float(math.ceil(max(self.diameter, mouth.diameter + 2 * mouth.chamfer) + max(2.0, 0.05 * self.diameter)))


def step(diameter: float) -> float:
    """The usual difference between a shaft's neighbouring seats."""
    return next(
        size for limit, size in ((19, 2.0), (34, 3.0), (140, 5.0), (320, 10.0), (1e9, 20.0)) if diameter <= limit
    )


def radius_within(limit: float) -> float:
    """The largest of the usual fillet radii that is within a limit, or the smallest."""
    return max((radius for radius in _RADII if radius <= limit), default=_RADII[0])


def run_out(spline: Spline) -> Segment:
    """The groove before a shoulder into which a spline's cutter runs."""
    depth = (spline.major - spline.minor) / 2
    return Segment(
        math.ceil(2.5 * depth + 1),
        math.floor(2 * spline.minor - 0.5) / 2,
        Surface.RUN_OUT,
        fillet=radius_within(0.9 * depth),
    )


def spline_over(passage: float, joint: HubJoint) -> float:
    """The seat diameter of the smallest spline whose hub passes over a diameter."""
    if joint == HubJoint.STRAIGHT_SPLINE:
        return min((s.major for s in splined.STRAIGHT_SPLINES if s.minor >= passage + 1), default=2 * passage)
    diameter = passage + step(passage)
    while splined.involute_spline(diameter).minor < passage + 0.5:
        diameter += step(passage)
    return diameter


def _seat(
    joint: HubJoint, d: float, length: float, shaft: tuple[Segment, ...], bore: Segment, rated: JointResult
) -> Seat:
    return Seat(joint, d, length, float(math.ceil(_HUB_DIAMETER[joint] * d + 4)), shaft, bore, rated.margin)


def _plain(d: float, length: float, fits: tuple[str, str]) -> tuple[Segment, Segment]:
    fillet = radius_within(0.025 * d)
    shaft = Segment(
        length - OVERHANG, d, Surface.HUB_SEAT, fit=fits[1], roughness=_SEAT_FINISH, chamfer=0.5, fillet=fillet
    )
    return shaft, Segment(length, d, Surface.BORE, fit=fits[0], roughness=1.6, chamfer=math.ceil(2 * fillet + 0.5) / 2)


def _keyed(demand: JointDemand, d: float, length: float) -> Seat | None:
    shaft, bore = _plain(d, length, ("H7", "k6" if d <= 50 else "m6"))
    joint = size_key(demand.name, demand.load.torque, d, shaft.length - 2 * shaft.fillet - 2, None, demand.shaft_yield)
    if joint is None:
        return None
    shaft, bore = replace(shaft, keyway=joint.keyway), replace(bore, keyway=joint.hub_keyway)
    return _seat(HubJoint.KEY, d, length, (shaft,), bore, joint.result)


def _land(demand: JointDemand, d: float) -> float:
    """The length of a splined hub's spigot."""
    return 2.0 * math.ceil(0.05 * d + 1) * demand.spigoted


def _splined(demand: JointDemand, d: float, length: float, kind: HubJoint) -> Seat | None:
    sized = splined.size_spline(
        demand.name, demand.load.torque, d, kind=SplineKind.INVOLUTE if kind == HubJoint.SPLINE else SplineKind.STRAIGHT
    )
    land = _land(demand, d)
    if sized is None or length <= land + run_out(sized.spline).length + 3 * OVERHANG:
        return None
    spline, groove = sized.spline, run_out(sized.spline)
    carrying = length - OVERHANG - groove.length - land
    shaft = Segment(carrying, spline.major, Surface.HUB_SEAT, chamfer=0.5, spline=spline)
    chamfer = math.ceil(10 * (groove.fillet - (spline.hub_minor - groove.diameter) / 2) + 0.5) / 10  # clears the fillet
    fit = "H11" if kind == HubJoint.SPLINE else "H7"
    bore = Segment(length, spline.hub_minor, Surface.BORE, fit=fit, chamfer=max(chamfer, 0.2), spline=spline)
    station = (-length / 2 if demand.hub_at is None else demand.hub_at) + OVERHANG + carrying / 2
    result = check_seat(demand.name, shaft, station, demand.load, demand.shaft_yield)
    seat = _seat(kind, d, length, (groove, shaft), bore, result)
    if not land:
        return seat
    fitted, spigot = _plain(d + 1, land + OVERHANG, ("H7", "k6"))
    return replace(seat, spigot=(replace(fitted, role=Surface.SPIGOT), spigot))


def _shrunk(demand: JointDemand, d: float, length: float) -> Seat:
    outer = min(_HUB_DIAMETER[HubJoint.SHRINK_FIT] * d, demand.gear.d_f if demand.gear else math.inf)
    hub_yield = demand.gear.material.yield_strength if demand.gear else demand.shaft_yield
    hub, load = max(outer, 1.01 * d), demand.load
    hollow = min(demand.shaft_bore, 0.9 * d)  # a seat with less wall is enlarged or refused for that
    seat = ShrinkSeat(d, length - OVERHANG, hub, hub_yield, demand.shaft_yield, hollow, load.speed)
    joint = size_shrink_fit(demand.name, load.torque, seat, load.thrust)
    shaft, bore = _plain(d, length, (joint.hole_fit, joint.shaft_fit))
    sized = _seat(HubJoint.SHRINK_FIT, d, length, (shaft,), bore, joint.result)
    return replace(sized, shrunk=ShrinkFit(joint.hole_fit, hub, hub_yield))


def rim_holds(gear: GearResult, d: float, joint: HubJoint) -> bool:
    """Whether a gear keeps enough metal under its teeth with this bore."""
    key = key_for(d) if joint == HubJoint.KEY else None
    rim = (gear.d_f - d) / 2 - (key.t2 if key else 0.0)
    return rim >= LEAST_RIM * gear.m_n and gear.d_f >= _HUB_DIAMETER[joint] * d


def size_seat(demand: JointDemand, d: float, joint: HubJoint, shortest: float = 0.0) -> Seat | None:
    """The shortest hub that carries the load, or else the longest. None if there is no such joint of this diameter."""
    face = demand.gear.total_width if demand.gear else 0.0
    shares = _SPLINED_LENGTHS if joint.endswith("spline") else _HUB_LENGTHS
    # A hub stands out from the face by whole millimetres on each side.
    lengths = [face + 2 * max(0, math.ceil((share * d - face) / 2)) for share in shares]
    lengths = [length + _land(demand, d) * (shares is _SPLINED_LENGTHS) for length in lengths]
    seat = None
    for length in [face] if demand.fixed_length else dict.fromkeys(max(length, shortest) for length in lengths):
        if joint == HubJoint.KEY:
            seat = _keyed(demand, d, length)
        else:
            seat = _shrunk(demand, d, length) if joint == HubJoint.SHRINK_FIT else _splined(demand, d, length, joint)
        if seat and seat.margin >= 1:
            break
    return seat


def end_within(seal: float) -> float:
    """The greatest diameter of the free end before a seal seat."""
    return seal - max(2.0, 0.03 * seal)


def free_end(demand: JointDemand, largest: float, kind: str | None) -> tuple[Segment, ...]:
    """The largest standard end within a diameter, from its shoulder outwards. It is splined where keys would not do."""
    ends = [end for end in SHAFT_ENDS if end.d <= largest]
    if not ends:
        raise DesignError(
            f"{demand.key}.diameter: {demand.name} would be under {SHAFT_ENDS[0].d:g} mm, the smallest standard end; "
            "state bearings with a bore of 15 or more, or leave them open"
        )
    end = ends[-1]
    joint = size_key(demand.name, demand.load.torque, end.d, end.length - 2 * end.fillet - 4, None, demand.shaft_yield)
    if kind == "key" and not joint:
        raise DesignError(
            f'{demand.key}.end: "key" cannot be had for {demand.name}, as DIN 6885 ends at 500 mm; use "spline"'
        )
    tube = demand.shaft_bore > 0.5 * end.d >= 0.5 * _TUBE_SPLINED_FROM
    if joint and (kind == "key" if kind else not tube and (joint.result.passed or end.d < _SPLINED_FROM)):
        chamfer = radius_within(0.03 * end.d)
        segment = Segment(end.length, end.d, Surface.SHAFT_END, None, end.fit, _SEAT_FINISH, None, chamfer, end.fillet)
        return (replace(segment, keyway=joint.keyway),)
    diameter = end.d if largest <= SHAFT_ENDS[-1].d else 10.0 * (largest // 10)
    spline, force = splined.involute_spline(diameter), float(np.abs(demand.load.force).max())
    needed = min(splined.needed_length(demand.load.torque, spline, force=force), splined.LONGEST * spline.major)
    steady = max(min(0.9 * diameter, _STEADY), 0.6 * diameter)  # enough to steady a coupling's hub
    length = float(max(math.ceil(needed), round(steady)))
    return run_out(spline), Segment(length, spline.major, Surface.SHAFT_END, chamfer=0.5, spline=spline)
