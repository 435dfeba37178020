"""The outer size of an assembly, from its parts' features and without the CAD kernel."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from gearcalc.findings import Code, Finding, error
from gearcalc.model.bodies import Instance
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Holes, Part, Prism, Vector
from gearcalc.parts.metal import Points, corners_of, own_box
from gearcalc.parts.outlines import flatten

SIDES = ("length", "height", "width")  # along X, Y and Z, as in layout.max_size


@lru_cache(maxsize=1024)
def _discs(part: Part, upright: bool) -> Points:
    """Return (x, y, z, radius) rows: discs about Z that bound a part. They are points unless its Z stays upright."""
    rows = []
    for body in (feature for feature in part.features if not isinstance(feature, Holes) and not feature.cut):
        if body.axis != "z" or not upright:
            rows += [(*corner, 0.0) for corner in corners_of(body).tolist()]
        elif isinstance(body, Prism):
            rows += [(x, y, z, 0.0) for x, y in flatten(body.outline, 1.0).tolist() for z in (body.start, body.end)]
        else:
            low, high = own_box(body).tolist()
            rows += [(*body.centre, z, (high[0] - low[0]) / 2) for z in (low[2], high[2])]
    return np.array(rows)


def _box(gearbox: Gearbox, part: Part, instances: Sequence[Instance], name: str | None, upright: bool) -> Points:
    """Return the box of a part's instances on the body `name`, over all their turning and sliding."""
    discs, places = _discs(part, upright), np.array([instance.placement.matrix[:3] for instance in instances])
    points = discs[:, :3] @ places[:, :, :3].swapaxes(1, 2) + places[:, None, :, 3]
    shifts = np.array([(min(each), max(each)) for each in ([0.0, *i.travel.values()] for i in instances)])
    low, high = (points[..., 2] + shifts[:, :1]).min(), (points[..., 2] + shifts[:, 1:]).max()
    centres, radii = points[..., :2], discs[:, 3:]
    while name:
        rotor = gearbox.rotors[name]
        radii = (np.linalg.norm(centres - rotor.centre, axis=-1, keepdims=True) + radii).max()
        centres, name = np.array([[rotor.centre]]), rotor.carrier
    return np.array([[*(centres - radii).min(axis=(0, 1)), low], [*(centres + radii).max(axis=(0, 1)), high]])


def outer_size(gearbox: Gearbox) -> Vector:
    """Return the size along X, Y and Z, over shaft ends, feet and fittings."""
    alike: dict[tuple[str, str | None, bool], list[Instance]] = defaultdict(list)
    for instance in gearbox.instances:
        alike[instance.part, instance.rotor, abs(instance.placement.matrix[2, 2]) > 1 - 1e-9].append(instance)
    boxes = [_box(gearbox, gearbox.parts[part], each, body, upright) for (part, body, upright), each in alike.items()]
    x, y, z = np.ptp(np.concatenate(boxes), axis=0).round(3).tolist()
    return x, y, z


def size_findings(size: Sequence[float], max_size: Sequence[float]) -> Iterator[Finding]:
    for side, axis, value, limit in zip(SIDES, "XYZ", size, max_size, strict=True):
        if value > limit:
            message = f"its {side} (along {axis}) is {value:.1f} mm, above the {limit:g} of max_size"
            mend = "use narrower faces" if axis == "Z" else "use smaller gears with wider faces, or a planetary stage"
            yield error(Code.ENVELOPE, "gearbox", f"{message}; {mend}, or raise the limit")
