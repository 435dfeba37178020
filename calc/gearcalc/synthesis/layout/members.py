"""What the stages hang on each shaft, and at which end of it."""

from collections.abc import Sequence
from dataclasses import dataclass

from gearcalc.analysis.forces import MemberLoad, member_loads
from gearcalc.analysis.loads import Service
from gearcalc.model.gearbox import DOWN
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.layout.topology import Side, Topology
from gearcalc.synthesis.shafts.sockets import Socket


@dataclass(frozen=True)
class ShaftMember(MemberLoad):
    side: Side | None  # the end that it overhangs; None between the bearings
    socket: Socket | None = None  # for a floating sun, which is then no gear of this shaft
    integral: bool = False  # a planet carrier that is one piece with the shaft
    pocket: float = 0.0  # the diameter within which that may be hollow: inside its pins, unless a thrust pad runs there


def shaft_members(service: Service, stages: Sequence[StageResult], plan: Topology) -> dict[str, list[ShaftMember]]:
    members: dict[str, list[ShaftMember]] = {shaft: [] for shaft in service.train.shafts}
    for load in member_loads(service, stages, plan.frames, DOWN):
        side = next((side for side, way in plan.exits[load.shaft].items() if way.stage == load.stage), None)
        members[load.shaft].append(ShaftMember(**vars(load), side=side))
    return members
