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
from gearcalc.synthesis.housings.split.joints import housing_names
from gearcalc.synthesis.housings.split.plan import BoxPlan, plan_box
from gearcalc.synthesis.housings.split.roof import eye_places, plan_nozzles, plan_shell, roof_top
from gearcalc.synthesis.housings.split.slope import SplitCase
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


def _casting_mass(plan: BoxPlan, box: SplitCase, height: float) -> float:
    """Estimate the mass of a half that reaches `height` from the split face."""
    length, width = plan.ends[1] - plan.ends[0], box.faces[1] - box.faces[0]
    return ON_WALLS * box.proportions.wall * (2 * height * (length + width) + length * width) * DENSITY * 1e-9


def middle_height(plan: BoxPlan, box: SplitCase) -> float:
    """Return the height of the middle of the joint, in the assembly."""
    return box.height + box.standing(sum(plan.ends) / 2)[1]


def _balanced(plan: BoxPlan, box: SplitCase, places: Sequence[float]) -> bool:
    """Whether the weight hangs well between two eyes. It lies between the box's middle and its largest gear."""
    largest = max(plan.gears, key=lambda gear: gear.tip_diameter)
    return all(min(places) < box.standing(x)[0] < max(places) for x in (sum(plan.ends) / 2, largest.x))


def lifted_mass(box: SplitCase, base: float) -> float:
    """Estimate, on the high side, the mass of a box with all it holds, on feet at the height `base`."""
    plan, shafts = plan_box(box), box.shafts
    discs = [(segment.diameter, segment.length) for shaft in shafts for segment in shaft.segments]
    discs += [(gear.tip_diameter, gear.width) for gear in plan.gears if gear.hub]
    discs += [(support.catalogue.D, support.catalogue.B) for shaft in shafts for support in shaft.bearings]
    turning = sum(disc_mass(diameter, 0, width) for diameter, width in discs)
    halves = sum(_casting_mass(plan, box, height) for height in (middle_height(plan, box) - base, plan.radius))
    return turning + halves


def size_eyes(box: SplitCase, mass: float, supply: Supply) -> tuple[Lifting, list[EyeBolts]]:
    """Return how a box of this `mass` is lifted, and its eye bolts if it has any."""
    plan = plan_box(box)
    if mass <= LIFTED_BY_HAND:
        return Lifting(), []
    eye_bolt, result = size_eye_bolts(f"{box.name} eye bolts", 2, mass)
    roof, _ = plan_shell(plan, box)
    top, nozzles = roof_top(plan, box, roof), plan_nozzles(plan, box, roof, supply)
    whole = result.passed and eye_bolt.eye_outer <= _EYE_SHARE * (plan.ends[1] - plan.ends[0])
    if whole and box.slope:
        whole = bool(places := eye_places(top, box, nozzles, eye_bolt)) and _balanced(plan, box, places)
    if not whole:
        mass = _casting_mass(plan, box, plan.radius)
        eye_bolt, result = size_eye_bolts(f"{box.name} eye bolts, for the upper half only", 2, mass)
    if not (places := eye_places(top, box, nozzles, eye_bolt)):
        return Lifting(LiftedBy.SLINGS), []
    eyes = EyeBolts(name=result.name, parts=housing_names(box)[1:], eye=eye_bolt, mass=mass)
    return Lifting(LiftedBy.EYE_BOLTS if whole else LiftedBy.SLINGS, eye_bolt, places), [eyes]
