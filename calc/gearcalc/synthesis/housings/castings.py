"""What the two castings round a gear case have in common, wherever they are parted. Lengths are mm."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gearcalc.parts.features import Axis, Feature, Part, PartKind, Prism, Purpose, Size
from gearcalc.parts.outlines import Outline
from gearcalc.results import Results
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.fittings import FittingSeat
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK, LEAK_TEST
from gearcalc.synthesis.housings.gear_case import CaseGear, GearCase

# Of each face and shoulder along the shafts. The stock on a cover's spigot takes up two of these and the shaft's own.
AXIAL_TOLERANCE = round(FITTING_STOCK / 5, 2)
# The mass of a housing with its flanges, bosses, feet, covers and oil, over that of its walls; on the high side.
ON_WALLS = 1.5


@dataclass
class Half:
    """Collects the features of one half in the order in which they must be applied."""

    name: str
    body: list[Feature] = field(default_factory=list)
    hollow: list[Feature] = field(default_factory=list)
    inside: list[Feature] = field(default_factory=list)  # what stands in the hollow
    cuts: list[Feature] = field(default_factory=list)

    def mount(self, mount: FittingSeat) -> None:
        self.body.append(mount.boss)
        self.cuts.extend(mount.cuts)

    @property
    def features(self) -> tuple[Feature, ...]:
        return (*self.body, *self.hollow, *self.inside, *self.cuts)


def cast_part(
    builder: Builder,
    name: str,
    kind: PartKind,
    features: Iterable[Feature],
    sizes: Iterable[Size],
    notes: Iterable[str],
) -> Part:
    """A part of the housing's material."""
    metal = builder.casting
    return Part(name, kind, tuple(features), metal.name, metal.density, sizes=tuple(sizes), notes=tuple(notes))


def rib(outline: Outline, axis: Axis, at: float, thickness: float) -> Prism:
    """A rib whose middle lies at this place along an axis."""
    return Prism(outline, axis, at - thickness / 2, at + thickness / 2, label="rib", purpose=Purpose.RIB)


def common_notes(case: GearCase) -> tuple[str, ...]:
    return (
        f"The shoulders and faces of all bores lie within ±{AXIAL_TOLERANCE:g} of their Z, unless a size says "
        "otherwise.",
        "Assemble with liquid sealant, and no gasket.",
        f"Walls {case.proportions.wall:g} thick. {LEAK_TEST}",
    )


def toleranced_axes(results: Results, case: GearCase) -> Iterator[tuple[CaseGear, CaseGear, float]]:
    """Yield a pair of gears for each two axes that mesh, with the closest tolerance that any mesh there has."""
    meshes = [(a, b, results.stages[a.stage].meshes[a.index].a_tolerance) for a, b in case.meshes]
    by_axes = {frozenset((g.x, g.y) for g in mesh[:2]): mesh for mesh in sorted(meshes, key=lambda mesh: -mesh[2])}
    yield from sorted(by_axes.values(), key=lambda mesh: sorted((g.x, g.y) for g in mesh[:2]))
