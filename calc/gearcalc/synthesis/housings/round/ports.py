"""What a housing and its two shafts ask of each other. Lengths are mm."""

from dataclasses import dataclass

from gearcalc.synthesis.housings.proportions import CoverSize, cover_size

_BEARING_TO_SHAFT = 1.9  # outside diameter of a usual bearing ÷ the diameter of its shaft's shoulder


@dataclass(frozen=True)
class End:
    """What has been sized on a shaft for the member that overhangs it."""

    shaft_diameter: float  # the greatest, from the member to the bearing's housing, spacers included
    hub_length: float  # 0 for a gear cut on the shaft; a sun's or pinion's hub is centred on its face
    hub_diameter: float  # the least outside diameter that the joint needs
    tip_length: float  # how far the shaft's tip, with its nut, stands out beyond the hub or the gear's face
    tip_diameter: float
    standoff: float | None = None  # if the bearings are in a box: how far its covers stand proud of its face
    bearing_diameter: float = 0.0  # outside, of the bearing next to the housing; estimated if 0
    floats: bool = False  # the member is a floating sun, and the sizes of the shaft are those of its neck
    integral: bool = False  # the member is a carrier that is one piece with the shaft, whose root stands for the hub
    stacked: bool = False  # the shaft has no bearings, and the next round housing follows at once
    spanner: float = 0.0  # the diameter that the spanner for its nut takes

    @property
    def cover(self) -> CoverSize:
        """The flange that holds that bearing."""
        return cover_size(self.bearing_diameter or _BEARING_TO_SHAFT * self.shaft_diameter + 10)


@dataclass(frozen=True)
class Overhang:
    """What a housing asks of one of its shafts. Distances count from the gears' plane towards that shaft's side."""

    member: str  # a sun's or pinion's name, or the part name of a planet carrier or ring carrier
    hub_at: float | None  # a carrier's hub face nearest the shaft's tip; None for a gear
    wall_at: float  # least distance to a box's face, or to a bearing housing with the heads of its screws
    offset: float  # of the shaft's axis from the ring's, along X; either sign will do
    mass: float  # kg that overhang, apart from a turning sun or pinion
    centre: float  # of that mass
