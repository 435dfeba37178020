"""Judges arrays of one stage's candidates with the rating core: their form, the room they leave, and their width."""

from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.gears.rims import LEAST_RIM
from gearcalc.design import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.findings import Code
from gearcalc.geometry.checks import checks
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating import rate_gear_set
from gearcalc.rating.results import Oil
from gearcalc.rating.stage import StageRating
from gearcalc.sizing.effort import Effort, Work
from gearcalc.sizing.objectives import Criterion, extent
from gearcalc.sizing.stage.candidates import Candidates, Formed, free_meshes
from gearcalc.sizing.stage.load_factors import is_elastic, with_factors
from gearcalc.sizing.stage.loads import Loads, StageLoads
from gearcalc.sizing.stage.practice import Practice, width_limits
from gearcalc.sizing.stage.protocol import search_of
from gearcalc.sizing.stage.rows import StageTable
from gearcalc.sizing.stage.surroundings import Constraints, Surroundings
from gearcalc.sizing.stated_gears import is_open
from gearcalc.sizing.verdict import SAFETIES
from gearcalc.sizing.whole import Pricing
from gearcalc.standards.conditions import pitch_speed
from gearcalc.standards.dynamics import RESONANCE_END

# What a lenient search charges for a broken rule of practice and for a failed check. An overload costs its logarithm.
BROKEN_RULE, FAILED_CHECK = 0.01, 0.2
_CHUNK = 12_000  # candidates times load states in one call of the rating core, whose arrays then stay in the cache
_WIDTH_STEPS = 9
_WIDTH_PRECISION = {Scope.GEARS: 0.004, Scope.GEARBOX: 0.015}


@dataclass(frozen=True, eq=False)
class Trial:
    design: Design
    index: int
    practice: Practice
    loads: StageLoads
    oil: Oil
    constraints: Constraints
    effort: Effort
    pricing: Pricing

    @cached_property
    def stage(self) -> Stage:
        return self.design.stage[self.index].model_copy(update={"material": self.constraints.material})

    @property
    def around(self) -> Surroundings:
        return Surroundings(self.design, self.stage, self.constraints)

    def rating(self, gears: GearSet, loads: Loads) -> StageRating:
        self.effort.add(Work.RATED, len(loads) * (len(loads.torque) + 2))
        rated = partial(
            rate_gear_set, self.design, self.stage, gears, oil=self.oil, f_sh=self.around.f_sh(gears, loads)
        )
        rating = rated(states := loads.for_rating())
        if is_elastic(self.design):
            return rated(with_factors(rating.conditions, states, self.constraints.planet_stiffness))
        return rating

    def usage(self, rating: StageRating, safeties: tuple[str, ...] = tuple(SAFETIES)) -> Array:
        limits = self.design.rating.limits
        shares = (
            (limits[key] / np.maximum(getattr(rating, name), 1e-9)) ** power
            for name, (key, power, _) in SAFETIES.items()
            if name in safeties and key in limits
        )
        return np.nan_to_num(reduce(np.maximum, shares), nan=np.inf, posinf=np.inf)

    def _resonant(self, rating: StageRating) -> Array:
        """Once a condensed spectrum has hidden a resonance, any speed below the fastest may be one of its states."""
        margin = self.constraints.resonance_margin
        end = np.inf if margin > 1 and self.loads.condensed else RESONANCE_END * margin
        near = ((mesh.N * margin > mesh.N_S) & (end >= mesh.N) for mesh in rating.dynamics)
        return reduce(np.logical_or, near).any(axis=0)

    def _failed_checks(self, gears: GearSet) -> Array:
        fault = np.zeros(np.shape(gears.gears[0].d))
        for check in checks(gears):
            excess = -check.margin / check.value if check.code == Code.ENVELOPE else 0.0
            fault += np.where(check.margin >= 0, 0, FAILED_CHECK + excess)
        fault += FAILED_CHECK * ~search_of(self.stage.kind).fits(self.design, gears)
        for mesh in gears.meshes:
            fault += FAILED_CHECK * ~(mesh.j_wt[0] > 0)
        return fault

    def _keeps_rules(self, rows: Candidates, gears: GearSet, loads: Loads, widths: Array) -> Array:
        stage, practice = self.stage, self.practice
        kept = [widths[0] <= widths[1]]
        if is_open(stage):
            kept.append(self.around.room_needed(gears, loads) <= 1)
            kept += [size <= most for size, most in zip(extent(gears), self.constraints.ceilings[:2], strict=False)]
        for index, gear in enumerate(gears.gears):
            if stage.shift[index] is None:
                kept.append(np.abs(gear.x) <= practice.shift)
            if stage.outer_diameter if gear.internal else stage.bore[index]:
                kept.append(gear.s_R >= LEAST_RIM * gear.m_n)
        for index, mesh in enumerate(gears.meshes):
            if None in stage.shift[index : index + 2]:
                kept += [np.abs(zeta) <= practice.sliding for zeta in mesh.zeta_root]
                total = mesh.first.x + mesh.second.x
                low, high = (-practice.shift_sum[1], 0.6) if mesh.second.internal else practice.shift_sum
                kept.append((low <= total) & (total <= high))
        fastest = pitch_speed(gears, np.abs(loads.speed).max(axis=0))
        kept.append(~(fastest > self.constraints.pitch_speed))
        if stage.helix_angle is None and not (all(stage.teeth) and stage.module):
            quiet = fastest <= practice.spur_speed
            kept.append(rows.helix == 0 if self.constraints.spur else (rows.helix > 0) | quiet)
        return reduce(np.logical_and, kept)

    def _formed(self, rows: Candidates) -> Formed:
        gears, loads = rows.gear_set(self.stage, rows.module), self.loads.scaled(rows.sets.ratio, rows.level)
        widths = width_limits(self.stage, self.practice, gears, self.around.greatest_width(gears, loads))
        fault = self._failed_checks(gears) + BROKEN_RULE * ~self._keeps_rules(rows, gears, loads, widths)
        widths[0] = widths.min(axis=0)
        zeros = np.zeros(len(rows))
        shift, distance = [gear.x + zeros for gear in gears.gears], [mesh.a + zeros for mesh in gears.meshes]
        rows = replace(rows, shift=np.array(shift), distance=np.array(distance))
        formed = Formed(rows, loads, widths, self.around.bores(gears, loads), self.around.ends(gears, loads), fault)
        tips = sum(gear.d_a for gear in gears.gears)
        possible = np.isfinite(rows.shift + tips).all(axis=0) & (widths[0] > 0)
        return formed.take(possible & ((fault == 0) | self.practice.lenient))

    def form(self, rows: Candidates) -> Formed:
        """Find the shifts, and keep the candidates that pass every check that needs no rating."""
        self.effort.add(Work.FORMED, len(rows))
        return Formed.joined([self._formed(part) for part in rows.chunks(_CHUNK)])

    def rate(self, rows: Formed, width: Array, *, fully: bool = True, bearings: bool = True) -> StageTable:
        """Rate at these widths: for root, flank and resonance, and `fully` for scuffing and micropitting too."""
        parts, length = [], max(_CHUNK // len(rows.loads.torque), 1)
        for start, part in zip(range(0, len(rows), length), rows.chunks(length), strict=True):
            b = width[start : start + length]
            gears = part.gears.gear_set(self.stage, b, part.bores)
            rating = self.rating(gears, part.loads)
            usage = self.usage(rating) if fully else self.usage(rating, ("S_F", "S_H"))
            resonant = np.maximum(usage, np.exp(FAILED_CHECK)) if self.practice.lenient else np.inf
            loss = rating.loss if self.pricing.weights[Criterion.LOSS] else 0.0
            noise = rating.transmission_error if self.pricing.weights[Criterion.NOISE] else 0.0
            bulk = self.pricing.whole.bulk(self.index, rating, part, b, (loss, noise))
            strength = np.where(self._resonant(rating), resonant, usage)
            sharing = np.atleast_2d(rating.conditions.K_gamma).min(axis=0) + np.zeros(len(b))
            bearing = self.around.planet_usage(rating.conditions, part.loads) if bearings else np.zeros(len(b))
            parts.append(StageTable(part, b, strength, bearing, sharing, bulk))
        return StageTable.joined(parts)

    def narrowest(self, rows: Formed, guess: Array) -> StageTable:
        """Rate each candidate at the least whole width that passes, or else at the greatest that was tried."""
        (least, most), derating = rows.widths, self.constraints.derating
        failing, passing = least - 1, np.full(len(rows), np.inf)
        best = now = self.rate(rows, np.clip(np.ceil(guess), least, most))
        active, slope = np.arange(len(rows)), np.ones(len(rows))
        for _ in range(_WIDTH_STEPS):
            usage = now.usage(derating)
            passes = usage <= 1
            passing[active[passes]], failing[active[~passes]] = now.width[passes], now.width[~passes]
            better = passes | np.isinf(passing[active])
            for name in ("width", "strength", "bearing", "sharing", "bulk"):
                getattr(best, name)[..., active[better]] = getattr(now, name)[..., better]
            top = np.minimum(np.floor(passing * (1 - _WIDTH_PRECISION[self.design.scope])), most)[active]
            go_on = (failing[active] < top) & np.isfinite(usage)
            if not go_on.any():
                break
            width = np.clip(np.ceil(now.width * usage ** (1 / slope)), failing[active] + 1, top)
            before, active = now.take(np.flatnonzero(go_on)), active[go_on]
            now = self.rate(rows.take(active), width[go_on])
            gain = np.log(before.usage(derating) / now.usage(derating)) / np.log(now.width / before.width)
            slope = np.clip(np.nan_to_num(gain), 0.3, 2)
        return best

    def stated(self, row: Candidates, width: float) -> Stage:
        """The stage with one candidate's keys filled in. Open shifts are left to the rating, which chose them here."""
        stage, gears = self.stage, row.gear_set(self.stage, np.array([width]))
        distances = list(stage.centre_distance)
        for mesh in free_meshes(stage):
            distances[mesh] = float(row.distance[mesh, 0])
        keys = {
            "teeth": tuple(row.sets.teeth[:, 0].tolist()),
            "module": float(row.module[0]),
            "helix_angle": float(row.helix[0]),
            "face_width": tuple(float(np.ravel(gear.b)[0]) for gear in gears.gears),
            "centre_distance": tuple(distances),
        }
        return stage.model_copy(update=keys | ({"planets": int(row.sets.planets[0])} if gears.pinned else {}))
