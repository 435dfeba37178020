"""Candidate gear sets for one stage: tooth sets crossed with helix angles, modules and centre distances."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcalc.arrays import Array
from gearcalc.design import Stage
from gearcalc.geometry.gear import GearGeometry
from gearcalc.geometry.gearset import GearSet
from gearcalc.geometry.mesh import centre_distance, reference_distance
from gearcalc.rating import gear_set
from gearcalc.sizing.arrays import Rows, crossed
from gearcalc.sizing.stage.loads import Loads
from gearcalc.sizing.stage.practice import MODULES, Practice, face_widths, round_distance
from gearcalc.sizing.stage.protocol import search_of
from gearcalc.sizing.stage.surroundings import Ends
from gearcalc.sizing.stage.teeth import ToothSets

SHIFT_SUMS = (-0.15, 0.1, 0.35, 0.6, 0.85, 1.1)  # aimed at, before the centre distance is rounded
_SHIFT_REACH = 1.6  # modules by which shifts can move a centre distance


@dataclass(frozen=True, eq=False)
class Candidates(Rows):
    sets: ToothSets
    level: Array  # logarithm of the torque that drives the stage, over the nominal one
    helix: Array
    module: Array
    distance: Array  # for each mesh; NaN until it is known
    shift: Array  # for each gear; likewise

    @classmethod
    def of(cls, sets: ToothSets, level: Array, angles: Sequence[float]) -> "Candidates":
        index, helix = crossed(len(sets), np.array(angles, dtype=float))
        unknown = np.full((len(sets.teeth), len(index)), np.nan)
        level = np.broadcast_to(level, len(sets))[index]
        return cls(sets.take(index), level, helix, np.ones(len(index)), unknown[1:], unknown)

    def gear_set(self, stage: Stage, width: Array, bores: Array = None) -> GearSet:
        """With whatever is not known yet as the stage states it, or as the rating chooses it."""

        def known(rows: Array, stated: Sequence[float | None]) -> list[Array]:
            return [value if np.isnan(row).all() else row for row, value in zip(rows, stated, strict=True)]

        return gear_set(
            stage,
            teeth=tuple(self.sets.teeth),
            module=self.module,
            helix_angle=self.helix,
            face_width=face_widths(stage, self.sets.teeth, self.module, width),
            shift=known(self.shift, stage.shift),
            centre_distance=known(self.distance, stage.centre_distance),
            planets=self.sets.planets,
            bore=None if bores is None else tuple(bores),
        )

    def blanks(self, stage: Stage, mesh: int) -> tuple[GearGeometry, GearGeometry]:
        """A mesh's gears, as far as its centre distance needs them."""
        alpha_n, beta, ring = math.radians(stage.pressure_angle), np.radians(self.helix), len(stage.teeth) - 1
        first, second = (
            GearGeometry(
                z=z, m_n=self.module, alpha_n=alpha_n, beta=beta, x=0, d_a=0, b=0, internal=stage.has_ring and i == ring
            )
            for i, z in enumerate(self.sets.teeth[mesh : mesh + 2], mesh)
        )
        return first, second

    def reference_distance(self, stage: Stage, mesh: int = 0) -> Array:
        return reference_distance(*self.blanks(stage, mesh))


@dataclass(frozen=True, eq=False)
class Formed(Rows):
    """Candidates whose form is known."""

    gears: Candidates
    loads: Loads
    widths: Array  # the least and the greatest allowed
    bores: Array  # for each gear
    ends: Ends
    fault: Array  # 0 unless the search is lenient


def free_meshes(stage: Stage) -> tuple[int, ...]:
    """The meshes whose centre distance the search chooses: it is not stated, and no stated shifts fix it."""
    shifts, distances = [x is not None for x in stage.shift], [a is not None for a in stage.centre_distance]
    if stage.kind.coaxial:
        return () if any(distances) or sum(shifts) > 1 else (0,)
    free = []
    for mesh in sorted(range(len(distances)), key=lambda mesh: not distances[mesh]):
        if not (distances[mesh] or (shifts[mesh] and shifts[mesh + 1])):
            free.append(mesh)
        if not distances[mesh] or shifts[mesh] or shifts[mesh + 1]:
            shifts[mesh] = shifts[mesh + 1] = True
    return tuple(free)


def with_modules(stage: Stage, practice: Practice, rows: Candidates, least: Array, most: Array) -> Candidates:
    """Cross rows of module 1 with the modules that bring the first centre distance between two bounds for each row.

    A stated module is kept within any bounds, and a stated centre distance takes their place.
    """
    modules = np.array([stage.module] if stage.module else MODULES)
    distance = rows.reference_distance(stage)[:, None] * modules
    fits = bool(stage.module) | (modules >= practice.finest(distance))
    stated = [(mesh, a) for mesh, a in enumerate(stage.centre_distance) if a]
    if stated:
        for mesh, a in stated:
            fits &= np.abs(a / modules - rows.reference_distance(stage, mesh)[:, None]) <= _SHIFT_REACH
    else:
        fits &= (distance >= np.reshape(least, (-1, 1))) & (distance <= np.reshape(most, (-1, 1)))
    index, choice = np.nonzero(fits)
    return replace(rows.take(index), module=modules[choice].astype(float))


def with_distances(stage: Stage, rows: Candidates, sums: Sequence[float], shared: Sequence[float] = ()) -> Candidates:
    """Cross rows with the round centre distances near these sums of shifts, and the nearest of the `shared` ones."""
    free = free_meshes(stage)
    if not free or not len(rows):
        return rows
    offset = search_of(stage.kind).shift_offset
    blanks = [rows.blanks(stage, mesh) for mesh in free]
    options = np.array([[round_distance(centre_distance(*pair, x + offset)) for pair in blanks] for x in sums])
    fresh = np.ones((len(sums), len(rows)), dtype=bool)
    fresh[1:] = (options[1:] != options[:-1]).any(axis=1)
    if len(shared) and len(stage.teeth) == 2:
        values = np.unique(shared)
        nearest = values[np.searchsorted((values[1:] + values[:-1]) / 2, options[len(sums) // 2, 0])]
        near = np.abs(nearest - rows.reference_distance(stage)) <= _SHIFT_REACH * rows.module
        fresh = np.vstack([fresh, near & (nearest != options[:, 0]).all(axis=0)])
        options = np.concatenate([options, nearest[None, None]])
    index, option = np.nonzero(fresh.T)
    rows = rows.take(index)
    distance = rows.distance.copy()
    distance[list(free)] = options[option, :, index].T
    return replace(rows, distance=distance)
