"""Bearings, which join two bodies. Stations are mm along the Z of the body that is carried."""

from dataclasses import dataclass
from enum import Flag, StrEnum, auto

from gearcalc.data.bearings import BearingType, CatalogueBearing

HOUSING = "housing"  # the name of the body that stands still


class Freedom(Flag):
    """The ways in which a bearing can keep a body from moving."""

    RADIAL = auto()
    MINUS_Z = auto()
    PLUS_Z = auto()
    AXIAL = MINUS_Z | PLUS_Z


class Role(StrEnum):
    """What a bearing does for its shaft's place along the axis."""

    LOCATING = "locating"
    FLOATING = "floating"
    OPPOSED = "opposed"  # it holds one way, and its partner the other

    def holds(self, side: int) -> Freedom:
        """The freedoms of a radial bearing in this role, which holds towards `side` if it is opposed."""
        one_way = Freedom.PLUS_Z if side > 0 else Freedom.MINUS_Z
        return Freedom.RADIAL | {Role.LOCATING: Freedom.AXIAL, Role.OPPOSED: one_way}.get(self, Freedom(0))


@dataclass(frozen=True, kw_only=True)
class Bearing:
    name: str
    catalogue: CatalogueBearing  # its sizes and ratings
    start: float
    end: float
    holds: Freedom
    base: str = HOUSING  # the body on which it stands; it carries the one that lists it
    # Whether the housing, or a cover, abuts the outer ring's low-Z and high-Z face. Elsewhere it keeps clear.
    held: tuple[bool, bool] = (False, False)
    pedestal: bool = False  # it lies inside the housing, where no cover reaches it
    fit: str = "H7"  # of the bore

    @property
    def part(self) -> str:
        return self.catalogue.part_name

    @property
    def thrust_side(self) -> int:
        """1 or -1 if it holds that way along Z alone, and otherwise 0."""
        return (Freedom.PLUS_Z in self.holds) - (Freedom.MINUS_Z in self.holds)

    @property
    def role(self) -> Role:
        return Role.OPPOSED if self.thrust_side else Role.LOCATING if Freedom.AXIAL in self.holds else Role.FLOATING

    @property
    def load_centre(self) -> float:
        """A tapered bearing's load acts inboard of its cup's back; any other's in its middle."""
        if self.catalogue.type == BearingType.TAPERED and (side := self.thrust_side):
            return (self.end if side > 0 else self.start) - side * self.catalogue.a
        return (self.start + self.end) / 2
