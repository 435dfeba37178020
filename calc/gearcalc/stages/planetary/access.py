"""What a double-helical planetary stage needs so that it can be put together. Sides are those of `carrier`.

Its planets go in sideways, round a sun that is already there, and its ring's halves then come on from either side.
So the housing must stand back meanwhile. A *late* half of it does: it is slid over its shaft once the gears are in.
"""

from gearcalc.findings import Code, Finding, error
from gearcalc.stages.kind import PlanetaryMember
from gearcalc.stages.planetary.carrier import Carrier
from gearcalc.synthesis.internals.protocol import Access, Setting
from gearcalc.train import connect


def _slides_on(setting: Setting, side: int) -> bool:
    """Whether a half can be slid over its shaft, and the bearings be slid on from the shaft's other end.

    They cannot in a box. Between two round housings they go on towards a gear or a carrier that is one piece with the
    shaft, away from a hub. A half whose shaft has a socket slides over the sun's spline with its bearings in place.
    """
    if setting.end(side).floats or setting.end(side).integral:
        return True
    if setting.end(side).standoff is not None:
        return False
    links = connect(setting.design).stages
    shaft = links[setting.index].shafts[side > 0]
    others = [
        gear
        for number, (link, table) in enumerate(zip(links, setting.design.stage, strict=True))
        for gear, its_shaft in zip(table.kind.on_shafts(table), link.shafts, strict=True)
        if number != setting.index and its_shaft == shaft
    ]
    return not others or (setting.side(0) == side and others[0] != 0)


def plan_access(setting: Setting, carrier: Carrier) -> Access:
    sides = dict(zip((setting.table.input, setting.table.output), (-1, 1), strict=True))
    late = tuple(side for side in (-1, 1) if _slides_on(setting, side))
    behind = carrier.room_beside_hub >= carrier.pin / 2
    if PlanetaryMember.RING in sides:  # the ring carrier's screws are tightened from its own side
        ring_carrier, fixed_sun = sides[PlanetaryMember.RING], PlanetaryMember.CARRIER in sides
        return (
            Access((ring_carrier,), fixed_sun, -ring_carrier)
            if ring_carrier in late and (behind or not fixed_sun)
            else Access()
        )
    if len(late) == 2:
        return Access(late)
    if late == (sides[PlanetaryMember.SUN],) or (late and behind):
        return Access(late, late != (sides[PlanetaryMember.SUN],), -late[0])
    return Access()


def no_order(stage: str) -> Finding:
    message = (
        "This double-helical stage cannot be put together as drawn: its housing cannot stand back while the planets, "
        "their pins and the ring's halves go in. Use single helical or spur teeth here, or give the stage a free shaft."
    )
    return error(Code.ASSEMBLY_ORDER, stage, message)
