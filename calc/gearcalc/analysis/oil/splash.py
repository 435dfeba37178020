"""How high a bath's oil gets, and which shafts and seals stand too far above or below its level. mm and m/s.

The rule is one of practice, from no standard. A gear that dips carries oil as high as its own top. From a pitch-line
speed of 2.5 m/s it also throws it, above its axis, to half the height of a free flight at that speed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearcalc.data.seals import Seal
from gearcalc.elements.beam import GRAVITY
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.oil import Sump
from gearcalc.rating.results import StageResult

THROWING_SPEED = 2.5
_OF_FREE_FLIGHT = 0.5


@dataclass(frozen=True)
class Bath:
    """Heights count from its level at rest."""

    sump: Sump
    gearbox: Gearbox
    stages: Sequence[StageResult]

    @property
    def axes(self) -> dict[str, float]:
        """The height of each shaft that turns in it."""
        discs = (disc for disc in self.sump.discs if disc.body in self.gearbox.shafts)
        return {disc.body: disc.diameter / 2 - disc.depth for disc in discs}

    @property
    def reach(self) -> float:
        """How high the oil gets in the slowest state. The lowest shaft is taken to be served."""
        axes = self.axes
        heights = [min(axes.values(), default=0.0)]
        heights += [disc.diameter - disc.depth for disc in self.sump.discs if disc.depth > 0]
        for mesh in self.gearbox.meshes:
            v = min((state.v for state in self.stages[mesh.stage].meshes[mesh.index].states if state.v), default=0.0)
            thrown = _OF_FREE_FLIGHT * 1000 * v**2 / (2 * GRAVITY) * (v >= THROWING_SPEED)
            gears = (self.gearbox.gears[name] for name in mesh.gears)
            own = (gear for gear in gears if gear.body in axes and not self.stages[gear.stage].kind.pinned)
            heights += [axes[gear.body] + thrown for gear in own if axes[gear.body] < gear.tip_diameter / 2]
        return max(heights)

    @property
    def dry(self) -> dict[str, float]:
        """The shafts whose bearings get no oil, with their heights. A mesh lies no higher than its upper shaft."""
        reach = self.reach
        return {shaft: height for shaft, height in self.axes.items() if height > reach + 1e-6}

    def seals(self) -> Iterator[tuple[str, Seal, float]]:
        """Yield each seal with its shaft, and the depth of its axis below the level."""
        for shaft, height in self.axes.items():
            yield from ((shaft, end.seal, -height) for end in self.gearbox.shafts[shaft].closures if end.seal)
