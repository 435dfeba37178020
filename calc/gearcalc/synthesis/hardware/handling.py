"""What parts get for the fitter: threads for eye bolts in the heavy ones, and a torque for each lock nut. mm and kg."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from gearcalc.analysis.assembly.fitter import SLUNG, has_lifting_points, is_lock_nut, lifted_masses
from gearcalc.data.bolts import EyeBolt
from gearcalc.data.gears.rims import LEAST_RIM, RING_RIM
from gearcalc.elements.joints.bolted import lock_nut_torque, size_eye_bolts
from gearcalc.model.bodies import Planet
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.contours import sound_radius
from gearcalc.parts.features import Holes, Part, PartKind, Point, Purpose, Turned
from gearcalc.parts.metal import bounds, contains
from gearcalc.parts.outlines import on_circle
from gearcalc.synthesis.housings.proportions import blind_depth

_ROUND = np.append(np.exp(2j * np.pi * np.arange(8) / 8), 0)
_SKIN = 0.2  # by which probes keep off a face
_IN_A_SHAFT = 0.3  # the largest thread, as a share of the diameter round it


def lifting_thread(eye: EyeBolt, centres: tuple[Point, ...], face: float, outward: int, through: float = 0.0) -> Holes:
    """Threads in a face that looks `outward` along Z: blind, or else `through` this thickness."""
    end = face - outward * (through or blind_depth(eye.d, eye.shank))
    label, purpose = "lifting thread", Purpose.LIFTING
    return Holes(centres, "z", face, end, eye.d, bool(through), eye.thread, label=label, purpose=purpose)


def _metal(part: Part, centres: tuple[Point, ...], radius: float, start: float, end: float) -> np.ndarray:
    """Whether each of some points that fill rods about these centres lies in metal."""
    flat = (np.array(centres) @ (1, 1j))[:, None] + radius * _ROUND
    along = np.linspace(start, end, 2 + math.ceil(abs(end - start) / 4))
    across, along = (grid.ravel() for grid in np.meshgrid(flat, along))
    return contains(part, np.column_stack([across.real, across.imag, along]))


def _circles(part: Part, body: Turned, d: float) -> list[float]:
    """The radii on which threads may lie: those of its screw holes, and then midway between its steps, outer first."""
    low, high = 0.0, math.inf
    for segment, outer in part.segments:
        if teeth := segment.teeth:  # they keep out of the rim that was rated
            rim = (LEAST_RIM if outer else RING_RIM) * teeth.form.m_n + d / 2
            low, high = (low, sound_radius(segment, 0) - rim) if outer else (sound_radius(segment, 0) + rim, high)
    steps = sorted({sound_radius(segment, 0) for segment, _ in part.segments}, reverse=True)
    drilled = (h for h in part.holes if h.axis == "z" and len(h.centres) > 2 and h.through and h.diameter >= d)
    radii = [round(math.dist(holes.centres[0], body.centre), 6) for holes in drilled]
    between = (round((min(a, high + d) + b) / 2) for a, b in pairwise(steps) if a - b > 2 * d)
    # Only on its screws' circle does a hole through a cover let out no oil.
    return radii + [radius for radius in between if max(low, 2 * d) <= radius <= high and part.kind != PartKind.COVER]


def _places(part: Part, body: Turned, mass: float) -> Iterator[tuple[EyeBolt, tuple[Point, ...], float]]:
    """Yield eye bolts and their places, with the radius of metal that each needs."""
    if part.kind in (PartKind.SHAFT, PartKind.CARRIER):
        eye, check = size_eye_bolts("", 1, mass)
        yield from [(eye, (body.centre,), eye.d / 2 / _IN_A_SHAFT)] * check.passed
    eye, check = size_eye_bolts("", 2, mass)
    if check.passed and part.kind != PartKind.SHAFT:
        for radius in _circles(part, body, eye.d):
            counts = {len(holes.centres) for holes in part.holes if len(holes.centres) > 2}
            for angle in dict.fromkeys((0.0, *(180 / count for count in sorted(counts)), 45.0, 15.0)):
                yield eye, on_circle(body.centre, 2 * radius, (angle, angle + 180)), 0.9 * eye.d


@lru_cache(maxsize=256)
def _threads(part: Part, mass: float) -> Holes | None:
    """The first place with metal round the threads, and room for the eye bolts' collars."""
    if not (body := part.body) or body.axis != "z":
        return None
    turned = (feature for feature in part.features if isinstance(feature, Turned) and feature.axis == "z")
    faces, ends = sorted({z for each in turned for *span, _, _ in each.steps() for z in span}), bounds(part)[:, 2]
    for eye, centres, wall in _places(part, body, mass):
        probes = [(*centres[0], (a + b) / 2) for a, b in pairwise(faces)]
        solid = contains(part, np.array(probes))
        walls = np.array(faces)[np.flatnonzero(np.diff(solid, prepend=False, append=False))].tolist()
        sides = ((walls[-1], walls[-2], 1, ends[1]), (walls[0], walls[1], -1, ends[0])) if walls else ()
        # The face that lies nearest to an end is tried first.
        for face, back, way, end in sorted(sides, key=lambda side: abs(side[0] - side[3])):
            depth = blind_depth(eye.d, eye.shank) + 3
            through = abs(face - back) if eye.d <= abs(face - back) < depth and len(centres) > 1 else 0.0
            held = _metal(part, centres, wall, face - way * _SKIN, face - way * ((through or depth) - _SKIN)).all()
            if held and not _metal(part, centres, eye.collar / 2, face + way * _SKIN, end + way).any():
                return lifting_thread(eye, centres, face, way, through)
    return None


def _liftable(part: Part, mass: float, on_pin: bool) -> Part:
    """A planet's rim is too thin and too highly stressed for threads."""
    if has_lifting_points(part, mass):
        return part
    step = 10 ** (math.floor(math.log10(mass)) - 1)
    mass = step * math.ceil(mass / step)
    if holes := None if on_pin else _threads(part, mass):
        note = f"The threads {holes.thread} take eye bolts that lift up to {mass:g} kg."
        return replace(part, features=(*part.features, holes), notes=(*part.notes, note))
    note = "It has no room for lifting threads: lift it with a soft sling."
    return replace(part, notes=(*part.notes, note)) if part.kind in SLUNG else part


def with_handling(gearbox: Gearbox) -> Gearbox:
    planets = {one.part for one in gearbox.instances if isinstance(gearbox.rotors.get(one.body), Planet)}
    parts = dict(gearbox.parts)
    for name, mass in lifted_masses(gearbox).items():
        parts[name] = _liftable(parts[name], mass, name in planets)
    for name, part in parts.items():
        if is_lock_nut(part) and (body := part.body) and (thread := body.inner[0].thread):
            parts[name] = replace(part, torque=lock_nut_torque(thread, body.outer[0].diameter))
    return replace(gearbox, parts=parts)
