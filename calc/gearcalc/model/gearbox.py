"""The whole gearbox. Synthesis or an exchange file makes it; analysis, solids, sheets and the report only read it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body, Instance, Shaft
from gearcalc.model.couplings import BoltedJoint, Clutch, Coupling, Hinge, Hub, SplitLoad
from gearcalc.model.frame import Frame
from gearcalc.model.gears import GearStage, Mesh, MountedGear
from gearcalc.model.interfaces import Feet, Interface, OilPort, ShaftEnd
from gearcalc.model.oil import Sump
from gearcalc.parts.features import Part, Size, Vector

DOWN: Vector = (0.0, -1.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Gearbox:
    """Frozen, plain data. One of gears alone has bodies that are no `Shaft`s, and an imported one may have no parts."""

    name: str
    bodies: Mapping[str, Body]
    stages: tuple[GearStage, ...]
    gears: Mapping[str, MountedGear]
    meshes: tuple[Mesh, ...]
    couplings: tuple[Coupling, ...] = ()
    interfaces: tuple[Interface, ...] = ()
    sumps: tuple[Sump, ...] = ()
    gravity: Vector = DOWN  # its direction
    parts: Mapping[str, Part] = field(default_factory=dict)  # in the order of the parts list
    instances: tuple[Instance, ...] = ()
    sizes: tuple[Size, ...] = ()  # connection sizes: shaft ends, centre height, foot holes
    notes: tuple[str, ...] = ()  # for the fitter: the order of assembly, where it is not plain

    @cached_property
    def shafts(self) -> Mapping[str, Shaft]:
        return {name: body for name, body in self.bodies.items() if isinstance(body, Shaft)}

    @cached_property
    def rotors(self) -> Mapping[str, Body]:
        """The bodies that turn."""
        return {name: body for name, body in self.bodies.items() if name != HOUSING}

    @cached_property
    def clutches(self) -> tuple[Clutch, ...]:
        return tuple(each for each in self.couplings if isinstance(each, Clutch))

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        return tuple(each for each in self.couplings if isinstance(each, Hinge))

    @cached_property
    def shaft_ends(self) -> tuple[ShaftEnd, ...]:
        return tuple(each for each in self.interfaces if isinstance(each, ShaftEnd))

    @cached_property
    def feet(self) -> tuple[Feet, ...]:
        return tuple(each for each in self.interfaces if isinstance(each, Feet))

    @cached_property
    def ports(self) -> tuple[OilPort, ...]:
        return tuple(each for each in self.interfaces if isinstance(each, OilPort))

    @property
    def split_faces(self) -> list[BoltedJoint]:
        """The joints that part a housing through its bearings. Each has the lower casting first, and then the upper."""
        bolted = (each for each in self.couplings if isinstance(each, BoltedJoint))
        return [each for each in bolted if isinstance(each.carries, SplitLoad) and each.carries.whole]

    @cached_property
    def items(self) -> Mapping[str, int]:
        """Each part's number in the parts list."""
        return {name: item for item, name in enumerate(self.parts, 1)}

    @cached_property
    def quantities(self) -> Counter[str]:
        return Counter(instance.part for instance in self.instances)

    @property
    def placed(self) -> dict[str, Part]:
        """The parts that have instances. A gear that is no part of its own has none: it is there for its sheet."""
        return {name: part for name, part in self.parts.items() if self.quantities[name]}

    def in_housing(self, body: str) -> NDArray[np.float64]:
        """The 4 × 4 matrix that takes a body's own points into the housing's frame."""
        return np.linalg.inv(self.bodies[HOUSING].frame.matrix) @ self.bodies[body].frame.matrix

    def bores(self, stage: int) -> list[float | None]:
        """Those of a stage's gears, in the order of its lists."""
        return list({gear.index: gear.bore for gear in self.gears.values() if gear.stage == stage}.values())

    def hub_of(self, gear: MountedGear) -> Hub | None:
        """None for a gear that is cut on its shaft, or that is on none."""
        hubs = self.shafts[gear.body].hubs if gear.body in self.shafts else ()
        return next((hub for hub in hubs if hub.carries == gear.name), None)

    def instances_of(self, gear: str) -> list[str]:
        """The instances that have a gear's teeth: the gear itself, its shaft, or its two halves."""
        body, teeth = self.gears[gear].body, self.gears[gear].rated_as
        return [one.name for one in self.instances if one.body == body and teeth in self.parts[one.part].gears]

    def in_mesh(self) -> Iterator[tuple[Mesh, tuple[str, str]]]:
        """Yield each two instances that run together, with their mesh."""
        for mesh in self.meshes:
            first, second = map(self.instances_of, mesh.gears)
            yield from ((mesh, pair) for pair in product(first, second))

    def moved(self, frame: Frame) -> "Gearbox":
        """The same gearbox, set up in another frame. Gravity turns with it."""
        return replace(
            self,
            bodies={name: replace(body, frame=frame.holding(body.frame)) for name, body in self.bodies.items()},
            instances=tuple(replace(one, placement=frame.holding(one.placement)) for one in self.instances),
            gravity=frame.vector(self.gravity),
        )
