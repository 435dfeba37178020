"""What a round housing asks of the stage inside its ring. Units and sides are those of `plates`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

from gearcalc.analysis.couplings import side_force, stage_torque
from gearcalc.data.bolts import screw
from gearcalc.design import Design, Stage
from gearcalc.elements.results import BearingResult
from gearcalc.findings import Finding
from gearcalc.model.bodies import Body
from gearcalc.model.couplings import Coupling, Torque
from gearcalc.rating.results import StageResult
from gearcalc.synthesis.housings.round.ports import End
from gearcalc.synthesis.housings.round.shell import Room
from gearcalc.synthesis.internals.plates import Reach
from gearcalc.train import LoadState
from gearcalc.train.graph import connect


@dataclass(frozen=True)
class Setting:
    """A stage between the ends of its two shafts."""

    design: Design
    index: int
    stage: StageResult
    states: Sequence[LoadState]
    ends: tuple[End, End]
    gap: float

    @property
    def table(self) -> Stage:
        return self.design.stage[self.index]

    @property
    def ring_side(self) -> int:
        return self.side(len(self.stage.gears) - 1)

    def side(self, gear: int | None) -> int:
        """Return the side of a gear's shaft, or for None the carrier's. It is 0 if the housing holds that member."""
        return dict(zip(self.table.kind.on_shafts(self.table), (-1, 1), strict=True)).get(gear, 0)

    def end(self, side: int) -> End:
        return self.ends[side > 0]

    def torque(self, side: int, peak: bool = False) -> float:
        """Return the greatest torque, with K_A, on a shaft; or for side 0, on the housing."""
        return stage_torque(self.stage, self.index, self.states, Torque(side), peak)

    def casting(self, side: int) -> str:
        shaft = connect(self.design).stages[self.index].shafts[side > 0]
        return f"{shaft}-housing" if self.end(side).standoff is None else f"{self.stage.name}-{shaft}-housing"

    @property
    def side_force(self) -> float:
        return side_force(self.stage, self.index, self.states)

    @property
    def first_reach(self) -> Reach:
        """How far a turning first gear stands out on the side away from its shaft."""
        width, end = self.stage.gears[0].total_width, self.end(self.side(0))
        hub = end.hub_diameter if end.hub_length > width else 0.0
        return Reach(width / 2, max(width, end.hub_length) / 2 + end.tip_length, max(end.tip_diameter, hub))


@dataclass(frozen=True)
class Hung:
    """The member that overhangs a shaft."""

    name: str
    hub_at: float | None = None  # None for a gear
    masses: Sequence[tuple[float, float]] = ()  # kg, each with its distance; a first gear's does not count


@dataclass(frozen=True)
class Access:
    late: tuple[int, ...] = ()  # sides; none if the stage needs no late half, or has no order of assembly
    pins_behind: bool = False  # whether the pins go in from the closed cheek
    parked: int = 0  # the side on which a half of the ring waits in a housing that is already there; 0 if none


@dataclass(frozen=True, kw_only=True)
class Internals:
    """A pinion on its shaft. A kind of stage that has more inside its ring says so in its module `internals`."""

    setting: Setting = field(compare=False, repr=False)
    access: Access = Access()
    couplings: tuple[Coupling, ...] = ()
    findings: tuple[Finding, ...] = field(default=(), compare=False)  # the casing has them too
    bearings: tuple[BearingResult, ...] = field(default=(), compare=False)
    bores: tuple[float | None, ...]  # of each gear but the ring; None where a shaft decides
    mate_width: float  # of the body of the first gear's mate
    mass: float = 0.0  # kg, without the first gear
    turning_radius: float = 0.0  # of a carrier
    standing_radius: float = 0.0  # of what is screwed to an end wall,
    wall_side: int = 0  # and the side of that wall

    @classmethod
    def sized(cls, setting: Setting) -> Self:
        """What cannot be carried or assembled gives findings. Only stated sizes that cannot be built are refused."""
        width = setting.stage.gears[1].total_width
        return cls(setting=setting, bores=(None,), mate_width=width)

    def hung(self, side: int) -> Hung:
        """The member on a shaft that does not carry the ring."""
        return Hung(self.setting.stage.gears[0].name)

    def reach(self, side: int) -> Reach:
        """What a ring carrier on this side must clear."""
        tip = self.setting.first_reach.tip
        return Reach(tip, tip, 0)

    def joint_faces(self) -> dict[int, float]:
        """Where each half of the housing ends."""
        return {-1: 0.0, 1: 0.0}

    def wide(self, side: int) -> float:
        """How far all that fills the ring stands out."""
        return max(gear.total_width for gear in self.setting.stage.gears) / 2

    def room(self, side: int, joint: float) -> Room:
        """What a half without a ring carrier must enclose."""
        end, first = self.setting.end(side), self.setting.stage.gears[0]
        reach, cover = end.hub_length / 2, end.cover
        if not (end.hub_length or end.floats) and first.d_a > cover.bolt_circle - screw(cover.bolt).socket_head - 1:
            # The screws of the bearing's flange must go in behind a gear that cannot be taken off.
            behind = 3 * cover.bolt if end.standoff is None else end.standoff + 4 * cover.bolt + 10
            reach = first.total_width / 2 + behind
        return Room(end, joint, self.wide(side), reach, max(end.hub_diameter, end.shaft_diameter))

    def on_pins(self, bodies: Sequence[Body], plane: float) -> tuple[Body, ...]:
        """The bodies that have no shaft, on their bearings and with their middles at the station `plane`."""
        return tuple(bodies)

    def churning(self, bodies: Sequence[Body]) -> Iterator[tuple[str, float, float, int]]:
        """What stirs the oil between the first gear and the ring, out of the bodies of the stage's gears.

        Each is a body, a diameter, how far below the axis its centre lies, and how many there are.
        """
        return iter(())
