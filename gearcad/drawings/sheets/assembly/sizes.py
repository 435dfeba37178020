"""The overall and connection sizes of the assembly sheet."""

import math
import operator
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from gearcad.drawings.annotations.stated_sizes import AXES, size_of
from gearcad.drawings.sheets.assembly.cutting_lines import CuttingLine, DevelopedLine, axis_of, main_axes
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Axis, Purpose, Size, Vector
from gearcalc.parts.metal import bounds
from gearcalc.results import Results


def _stated_as(size: Size, length: float) -> Size:
    n = AXES.index(size.axis)
    more = math.copysign(length, size.end[n] - size.start[n])
    x, y, z = (size.start[n] + more if i == n else value for i, value in enumerate(size.end))
    return replace(size, end=(x, y, z))


def rounded_up(size: Size) -> Size:
    """Return an overall size in whole millimetres."""
    return _stated_as(size, math.ceil(size_of(size) - 1e-3))


def _meshes(results: Results) -> dict[frozenset[complex], float]:
    """Return the two axes of each mesh, with the closest tolerance that their centre distance has."""
    gearbox, found = results.gearbox, dict[frozenset[complex], float]()
    for mesh in gearbox.meshes:
        gears = [gearbox.gears[name] for name in mesh.gears]
        axes = frozenset(axis_of(gearbox.bodies[gear.body]) + complex(*gear.centre) for gear in gears)
        tolerance = results.stages[mesh.stage].meshes[mesh.index].a_tolerance
        found[axes] = min(tolerance, found.get(axes, tolerance))
    return found


def _between(label: str, axis: Axis, start: complex, end: complex, tolerance: float | None = None) -> Size:
    limits = None if tolerance is None else (tolerance, -tolerance)
    return Size(label, axis, (start.real, start.imag, 0.0), (end.real, end.imag, 0.0), limits)


def _centre_distances(results: Results, developed: bool) -> Iterator[Size]:
    """Yield each stage's centre distances that lie along X or Y, but for those that a developed section shows."""
    gearbox, given = results.gearbox, set()
    origins = {instance.name: complex(*instance.placement.origin[:2]) for instance in gearbox.instances}
    for pair, instances in gearbox.in_mesh():
        stage, (start, end) = results.stages[pair.stage], map(origins.__getitem__, instances)
        mesh = stage.meshes[pair.index]
        for axis, length in zip(AXES, ((end - start).real, (end - start).imag), strict=False):
            key = pair.stage, round(mesh.a, 4)
            if abs(abs(length) - mesh.a) < 1e-4 and key not in given and (stage.kind.coaxial or not developed):
                given.add(key)
                yield _between("centre distance", axis, start, end, mesh.a_tolerance)


def _middle(size: Size) -> complex:
    return (complex(*size.start[:2]) + complex(*size.end[:2])) / 2


def _joins_axes(size: Size, axes: Collection[complex]) -> bool:
    ends = (complex(*point[:2]) for point in (size.start, size.end))
    return size.axis != "z" and all(any(abs(end - axis) < 1e-4 for axis in axes) for end in ends)


def _positions(gearbox: Gearbox, stated: Sequence[Size]) -> Iterator[Size]:
    """Yield where each shaft end lies beside the first, and above it unless both heights are stated.

    Of gears alone, each axis counts. The centre distances fix them all, so these sizes are auxiliary.
    """
    axes = main_axes(gearbox)
    first, *others = dict.fromkeys([axes[end.shaft] for end in gearbox.shaft_ends] or axes.values())
    heights = {round(size.end[1], 3) for size in stated if size.axis == "y"}
    for axis in others:
        yield replace(_between("position", "x", first, axis), auxiliary=not gearbox.shafts)
        if not {round(first.imag, 3), round(axis.imag, 3)} <= heights:
            yield replace(_between("position", "y", first, axis), auxiliary=not gearbox.shafts)


def connection_sizes(results: Results, line: CuttingLine) -> list[Size]:
    """Return all but the sizes of the foot holes, which have a plan of their own, and those along a sloping joint."""
    developed, gearbox = isinstance(line, DevelopedLine), results.gearbox
    sizes = [size for size in gearbox.sizes if size.purpose != Purpose.FOOT and not size.tilt]
    if developed:
        sizes = [size for size in sizes if not _joins_axes(size, main_axes(gearbox).values())]
        sizes += list(_positions(gearbox, sizes))
        # Where the shafts lie follows from the centre distances, and no fitter sets it out closer than a tenth.
        sizes = [s if s.diameter or s.axis == "z" else _stated_as(s, round(size_of(s), 1)) for s in sizes]
    return sizes if gearbox.sizes else [*_centre_distances(results, developed), *sizes]


def _top_of(gearbox: Gearbox, axis: complex) -> Vector:
    """Return the least Z of what turns about an axis, on that axis."""
    bodies = {name for name, own in main_axes(gearbox).items() if own == axis}
    turning = (instance for instance in gearbox.instances if instance.body in bodies)
    ends = (one.placement.point(corner)[2] for one in turning for corner in bounds(gearbox.parts[one.part]))
    return axis.real, axis.imag, min(ends)


def developed_sizes(
    results: Results, sizes: Sequence[Size], earlier: Sequence[CuttingLine], line: DevelopedLine
) -> Iterator[Size]:
    """Yield the centre distances along a line, and the sizes on those of its axes that no earlier line reaches."""
    gearbox = results.gearbox
    for axes, tolerance in _meshes(results).items():
        if len(axes) == 2 and axes <= set(line.axes):
            start, end = (line.laid_out(_top_of(gearbox, axis), axis) for axis in sorted(axes, key=line.axes.index))
            if abs(end[0] - start[0] - abs(operator.sub(*axes))) < 1e-4:  # the line runs straight between them
                yield Size("centre distance", "x", start, end, (tolerance, -tolerance))
    own = set(line.axes).difference(*(other.axes for other in earlier))
    for size in sizes:
        if (axis := min(main_axes(gearbox).values(), key=lambda axis: abs(axis - _middle(size)))) in own:
            yield replace(size, start=line.laid_out(size.start, axis), end=line.laid_out(size.end, axis))
