"""The screws of a housing's covers, the dowels of its flange, and the choice of a class for its bolts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gearcalc.data.bolts import CLASSES, DOWEL_DIAMETERS, dowel_length
from gearcalc.model.bearings import Bearing
from gearcalc.model.bodies import Closure
from gearcalc.model.couplings import BoltedJoint, Carried, Coupling, Dowels, Thrust
from gearcalc.synthesis.housings.bosses import Boss, cover_pattern
from gearcalc.synthesis.housings.gear_case import AnyCase
from gearcalc.synthesis.housings.protocol import Site

_STOUTEST_DOWEL = 1.25  # of the flange's bolts


def weakest_class(site: Site, joints: Sequence[BoltedJoint]) -> list[BoltedJoint]:
    """Return these joints in the first property class in which all pass, or else in the strongest."""
    options = [[replace(joint, grade=grade) for joint in joints] for grade in CLASSES]
    return next(filter(site.passes, options), options[-1])


def cover_screws(
    site: Site, name: str, castings: tuple[str, ...], covers: Iterable[tuple[Bearing, Closure]]
) -> list[BoltedJoint]:
    """Return the screws that hold each of these bearings in the castings. All are of one class."""
    joints = []
    for bearing, end in covers:
        size, thrust = cover_pattern(bearing, end).size, Thrust(bearing.name, end.side)
        label, parts = f"{name} cover screws", (*castings, bearing.part)
        joints.append(BoltedJoint(name=label, parts=parts, d=size.bolt, count=size.bolts, carries=thrust))
    return weakest_class(site, joints)


def with_joints(
    site: Site, case: AnyCase, bosses: Iterable[Boss], bolts: Sequence[BoltedJoint], load: Carried
) -> tuple[AnyCase, tuple[Coupling, ...]]:
    """Size the dowels and the covers' screws of a case whose castings these `bolts` join. Return it, and all joints.

    Dowels that would not fit the flange only locate the castings, and friction alone carries their `load`.
    """
    sizes, castings = case.proportions, bolts[0].parts
    covers = cover_screws(site, case.name, castings, ((boss.support, boss.end) for boss in bosses))
    fitting = [float(d) for d in DOWEL_DIAMETERS if d >= min(sizes.dowel, DOWEL_DIAMETERS[-1])]
    least = Dowels(name=f"{case.name} dowels", parts=castings, d=fitting[0], depth=dowel_length(2 * sizes.flange) / 2)
    options = (replace(least, d=d, carries=load) for d in fitting if d <= _STOUTEST_DOWEL * sizes.split_bolt)
    dowels = next((dowels for dowels in options if site.passes([dowels])), least)
    sized = case.with_sizes(bolt_class=bolts[0].grade, cover_class=covers[0].grade, dowel=dowels.d)
    return sized, (*bolts, dowels, *covers)
