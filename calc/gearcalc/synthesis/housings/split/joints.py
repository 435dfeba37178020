"""Sizes the joints of a split housing: its split face, covers and pedestals' caps."""

from gearcalc.model.couplings import BoltedJoint, BoltGrid, Coupling, SplitLoad
from gearcalc.synthesis.housings.bolts import weakest_class, with_joints
from gearcalc.synthesis.housings.protocol import Site
from gearcalc.synthesis.housings.split.plan import Pedestal, SplitBox


def _cap_screws(box: SplitBox, index: int, pedestal: Pedestal) -> BoltedJoint:
    """A cap that slips bears on its bearing, which the saddle holds, so only its lift counts. Its rows share that."""
    sides = pedestal.bolts[0][0], pedestal.bolts[-1][0]
    grid = BoltGrid(tuple(bearing.name for _, bearing in pedestal.seats), sides, (sum(pedestal.z) / 2,))
    parts, count = (box.castings[0], box.cap_name(index)), len(pedestal.bolts)
    load = SplitLoad((grid,), frame=box.frame)
    return BoltedJoint(name=f"{box.name} cap {index + 1}", parts=parts, d=pedestal.bolt, count=count, carries=load)


def size_joints(site: Site, box: SplitBox) -> tuple[SplitBox, tuple[Coupling, ...]]:
    """Return the box with its bolts' class and its dowels sized, and its joints. No wall or bearing moves."""
    walls = [wall for wall in box.walls if wall.bosses]
    grids = tuple(BoltGrid(tuple(boss.support.name for boss in wall.bosses), wall.bolts, wall.rows) for wall in walls)
    d, count = box.proportions.bearing_bolt, sum(len(grid.x) * len(grid.z) for grid in grids)
    face = SplitLoad(grids, whole=True, frame=box.frame)
    bolts = [
        BoltedJoint(name=f"{box.name} {what}", parts=box.castings, d=d, count=count, carries=load)
        for what, load in (("bearing bolts", SplitLoad(grids, frame=box.frame)), ("split face", face))
    ]
    bolts = weakest_class(site, bolts + [_cap_screws(box, *each) for each in enumerate(box.pedestals)])
    return with_joints(site, box, box.bosses, bolts, face)
