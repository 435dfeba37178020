"""Sizes the joints of a case: its end cover's screws and dowels, and the screws of its bearing covers."""

from collections.abc import Sequence

from gearcalc.data.bolts import SCREWS
from gearcalc.model.couplings import BoltedJoint, Coupling, WallLoad
from gearcalc.parts.features import Point
from gearcalc.synthesis.housings.bolts import weakest_class, with_joints
from gearcalc.synthesis.housings.end_cover.plan import CasePlan
from gearcalc.synthesis.housings.protocol import Site

_SIZES_TRIED = 3  # of the end cover's screws; with larger ones the flange would outgrow the walls


def _load(plan: CasePlan, places: Sequence[Point]) -> WallLoad:
    bearings = tuple(boss.support.name for boss in plan.bosses[plan.open_side])
    return WallLoad(bearings, tuple(places), plan.deep(0.0), plan.open_side)


def size_case_joints(site: Site, case: CasePlan) -> tuple[CasePlan, tuple[Coupling, ...]]:
    """Return the case with its screws and dowels sized, and its joints. No wall or bearing moves."""
    for size in [size.d for size in SCREWS if size.d >= case.proportions.split_bolt][:_SIZES_TRIED]:
        plan = case.with_sizes(split_bolt=size)
        name, load = f"{case.name} end cover screws", _load(plan, plan.screws)
        joint = BoltedJoint(name=name, parts=plan.castings, d=size, count=len(load.places), carries=load)
        if site.passes(screws := weakest_class(site, [joint])):
            break
    return with_joints(site, plan, (*plan.bosses[-1], *plan.bosses[1]), screws, _load(plan, plan.dowels))
