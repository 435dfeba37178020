"""A box's mass, and the eye bolts that lift it. Lengths are mm and masses kg."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from gearcalc.data.bolts import EyeBolt
from gearcalc.data.shaft_steels import DENSITY
from gearcalc.design.schema.lubricant import Supply
from gearcalc.elements.joints.bolted import LIFTED_BY_HAND, size_eye_bolts
from gearcalc.model.couplings import EyeBolts
from gearcalc.synthesis.housings.castings import ON_WALLS
from gearcalc.synthesis.housings.split.plan import SplitBox
from gearcalc.synthesis.housings.split.roof import eye_places, plan_nozzles, plan_shell, roof_top
from gearcalc.synthesis.internals.plates import disc_mass

_EYE_SHARE = 0.25  # of the roof's length, that one eye may take


class LiftedBy(StrEnum):
    HAND = "hand"
    EYE_BOLTS = "eye bolts"
    SLINGS = "slings"  # any eye bolts lift the upper half only


@dataclass(frozen=True)
class Lifting:
    by: LiftedBy = LiftedBy.HAND
    eye_bolt: EyeBolt | None = None
    places: tuple[float, ...] = ()  # standing X of the two eye bolts on the roof


def _casting_mass(box: SplitBox, height: float) -> float:
    """Estimate the mass of a half that reaches `height` from the split face."""
    length, width = box.ends[1] - box.ends[0], box.faces[1] - box.faces[0]
    return ON_WALLS * box.proportions.wall * (2 * height * (length + width) + length * width) * DENSITY * 1e-9


def middle_height(box: SplitBox) -> float:
    """Return the height of the middle of the joint, in the assembly."""
    return box.height + box.standing(sum(box.ends) / 2)[1]


def _balanced(box: SplitBox, places: Sequence[float]) -> bool:
    """Whether the weight hangs well between two eyes. It lies between the box's middle and its largest gear."""
    return all(min(places) < box.standing(x)[0] < max(places) for x in (sum(box.ends) / 2, box.wheel.x))


def lifted_mass(box: SplitBox, base: float) -> float:
    """Estimate, on the high side, the mass of a box with all it holds, on feet at the height `base`."""
    shafts = box.shafts
    discs = [(segment.diameter, segment.length) for shaft in shafts for segment in shaft.segments]
    discs += [(gear.tip_diameter, gear.width) for gear in box.enclosed if gear.hub]
    discs += [(support.catalogue.D, support.catalogue.B) for shaft in shafts for support in shaft.bearings]
    turning = sum(disc_mass(diameter, 0, width) for diameter, width in discs)
    halves = sum(_casting_mass(box, height) for height in (middle_height(box) - base, box.radius))
    return turning + halves


def size_eyes(box: SplitBox, mass: float, supply: Supply) -> tuple[Lifting, list[EyeBolts]]:
    """Return how a box of this `mass` is lifted, and its eye bolts if it has any."""
    if mass <= LIFTED_BY_HAND:
        return Lifting(), []
    eye_bolt, result = size_eye_bolts(f"{box.name} eye bolts", 2, mass)
    roof, _ = plan_shell(box)
    top, nozzles = roof_top(box, roof), plan_nozzles(box, roof, supply)
    whole = result.passed and eye_bolt.eye_outer <= _EYE_SHARE * (box.ends[1] - box.ends[0])
    if whole and box.slope:
        whole = bool(places := eye_places(top, box, nozzles, eye_bolt)) and _balanced(box, places)
    if not whole:
        mass = _casting_mass(box, box.radius)
        eye_bolt, result = size_eye_bolts(f"{box.name} eye bolts, for the upper half only", 2, mass)
    if not (places := eye_places(top, box, nozzles, eye_bolt)):
        return Lifting(LiftedBy.SLINGS), []
    eyes = EyeBolts(name=result.name, parts=box.castings[1:], eye=eye_bolt, mass=mass)
    return Lifting(LiftedBy.EYE_BOLTS if whole else LiftedBy.SLINGS, eye_bolt, places), [eyes]
