"""Joins the lines and arcs of a view that lie on one another, so that each is drawn once."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from gearcalc.parts.features import Corner
from gearcalc.parts.outlines import arc

Path = tuple[Corner, ...]
Stretch = tuple[float, float]
_SHORTEST = 0.02  # mm; a shorter piece is a glimpse of an edge that lies behind another


def _joined(stretches: Iterable[Stretch], gap: float) -> list[Stretch]:
    kept: list[Stretch] = []
    for low, high in sorted(stretches):
        if kept and low < kept[-1][1] + gap:
            kept[-1] = kept[-1][0], max(high, kept[-1][1])
        else:
            kept.append((low, high))
    return [(low, high) for low, high in kept if high - low > gap]


def _corner(point: complex, bulge: float = 0.0) -> Corner:
    return point.real, point.imag, bulge


def _arcs(centre: complex, radius: float, stretches: list[Stretch]) -> Iterator[Path]:
    gap = _SHORTEST / radius
    within_a_turn = [piece for low, high in stretches for piece in ((low, min(high, math.tau)), (0, high - math.tau))]
    joined = _joined((piece for piece in within_a_turn if piece[1] > piece[0]), gap)
    if len(joined) > 1 and joined[0][0] + math.tau - joined[-1][1] < gap:
        joined = [(joined[-1][0] - math.tau, joined[0][1]), *joined[1:-1]]
    for low, high in joined:
        pieces = 2 if high - low > math.pi + gap else 1
        sweep = (high - low) / pieces
        bulges = [math.tan(sweep / 4)] * pieces + [0.0]
        yield tuple(_corner(centre + cmath.rect(radius, low + n * sweep), bulge) for n, bulge in enumerate(bulges))


def drawn_once(paths: Iterable[Path]) -> tuple[Path, ...]:
    """Return the same picture without overlaps. A path is one line, one circle's arcs, or a polyline."""
    lines: dict[tuple[float, ...], list[tuple[complex, complex]]] = defaultdict(list)
    circles: dict[tuple[float, ...], list[tuple[complex, float, Stretch]]] = defaultdict(list)
    others: dict[frozenset[tuple[float, float]], Path] = {}
    for path in paths:
        a, b, bulge = complex(*path[0][:2]), complex(*path[1][:2]), path[0][2]
        if bulge and abs(b - a) > 1e-4:
            centre, spoke, piece = arc(path[0], path[1])
            sweep, radius = piece * (len(path) - 1), abs(spoke)
            low = (cmath.phase(spoke) + min(sweep, 0)) % math.tau
            circles[_key(centre.real, centre.imag, radius)].append((centre, radius, (low, low + abs(sweep))))
        elif len(path) > 2:
            others[frozenset((round(x, 2), round(y, 2)) for x, y, _ in path)] = path
        elif abs(b - a) > 1e-4:
            way = cmath.rect(1, (cmath.phase(b - a) + 0.1) % math.pi - 0.1)
            lines[_key(100 * cmath.phase(way), (a / way).imag)].append((a, b))
    kept = [path for points, path in others.items() if len(points) > 1]
    for pieces in lines.values():
        a, b = max(pieces, key=lambda piece: abs(piece[1] - piece[0]))
        way = (b - a) / abs(b - a)
        along = [[((end - a) / way).real for end in piece] for piece in pieces]
        stretches = _joined(((min(ends), max(ends)) for ends in along), _SHORTEST)
        kept += [(_corner(a + low * way), _corner(a + high * way)) for low, high in stretches]
    for arcs in circles.values():
        centre, radius, _ = max(arcs, key=lambda each: each[2][1] - each[2][0])
        kept += _arcs(centre, radius, [stretch for *_, stretch in arcs])
    return tuple(kept)


def _key(*values: float) -> tuple[float, ...]:
    return tuple(round(value + 1e-4, 3) + 0.0 for value in values)  # off the halves, on which sizes often lie
