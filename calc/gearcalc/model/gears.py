"""Gears on their bodies, the meshes between them, and the stages that they make up. mm, degrees and kg."""

from dataclasses import dataclass

from gearcalc.design.schema import Stage
from gearcalc.parts.features import Point


@dataclass(frozen=True, kw_only=True)
class MountedGear:
    """Teeth at a station of a body."""

    name: str
    rated_as: str  # its name in the results and on its teeth; the planets of a stage share one
    stage: int
    index: int  # its place in the stage's lists of values
    body: str
    plane: float  # the station of the middle of its face
    centre: Point = (0.0, 0.0)  # off the body's axis, as a gear that the housing holds may be
    width: float  # over both helices and their gap
    tip_diameter: float
    bore: float | None = None  # or a ring's outer diameter; None leaves it to the rating's rule
    phase: float = 0.0  # see `Teeth`


@dataclass(frozen=True)
class Mesh:
    """Two gears that run together. They are rated as mesh number `index` of stage number `stage`."""

    stage: int
    index: int
    gears: tuple[str, str]  # in the stage's order


@dataclass(frozen=True, kw_only=True)
class Member:
    """What a stage hangs on one of its shafts: a gear, a planet carrier, or a ring on its carrier."""

    shaft: str
    station: float  # of the middle of its grip on the shaft
    grip: float  # the length of that
    plane: float  # the station at which the meshes act
    mass: float = 0.0  # that is not the shaft's own
    centre: float = 0.0  # the station of that mass
    integral: bool = False  # its teeth are cut on the shaft, and bend with it


@dataclass(frozen=True)
class GearStage:
    name: str
    table: Stage  # its teeth, in the design file's terms; the rating fills in by rule what is still open
    members: tuple[Member, ...]  # from its `from` shaft to its `to` shaft
