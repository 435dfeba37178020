"""What the elastic model tells beyond the teeth's loads. A search does not ask for it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcalc.analysis.elastic.loading import ElasticLoading
from gearcalc.analysis.elastic.modes import Mode, modes, torsional_stiffness
from gearcalc.analysis.results import ShaftLine, ShaftResult
from gearcalc.elements.bearing_contact import ReferenceLife, reference_life
from gearcalc.elements.results import BearingResult
from gearcalc.elements.rolling import MISALIGNMENT
from gearcalc.findings import Code, Finding, Severity, error, warning
from gearcalc.train.loads import heaviest_running

HARMONICS = 3  # of the fastest mesh, up to which modes are listed


def _findings(rated: BearingResult, life: ReferenceLife) -> tuple[Finding, ...]:
    """A bearing's findings, once its reference life is known."""
    if life.L_10rh >= (rated.required_life or 0):
        # A beam's slope leaves out the bearing's own moment. If the true tilt is within bounds, it is no matter.
        settled = (Code.BEARING_TILT, Severity.WARNING) if life.tilt <= 1000 * MISALIGNMENT[rated.bearing.type] else ()
        return tuple(finding for finding in rated.findings if (finding.code, finding.severity) != settled)
    message = (
        f"With its tilt of {life.tilt:.2f} mrad and its clearance, {rated.designation} has a reference life of "
        f"{life.L_10rh:.0f} h, short of {rated.required_life:.0f} h. Have its maker confirm it."
    )
    if math.isnan(life.L_10rh):
        message = f"The elements of {rated.designation} find no balance with its load, so it has no reference life."
        return *rated.findings, error(Code.NOT_CONVERGED, rated.name, message)
    return (*rated.findings, warning(Code.BEARING_LIFE, rated.name, message)) if rated.passed else rated.findings


def with_reference_life(rated: BearingResult, life: ReferenceLife) -> BearingResult:
    findings = _findings(rated, life)
    return replace(
        rated, contact=life, L_10rh=life.L_10rh, stiffness=life.stiffness, p_max=life.p_max, findings=findings
    )


@dataclass(frozen=True)
class Details:
    loading: ElasticLoading

    @cached_property
    def _case(self) -> int:
        service = self.loading.system.service
        return heaviest_running(service.train, service.states)

    @property
    def torsional_stiffness(self) -> float:
        system = self.loading.system
        return torsional_stiffness(system, self.loading.drawn.state, self._case, system.service.train.outputs[0])

    @property
    def modes(self) -> tuple[Mode, ...]:
        fastest = max(gear.speed * gear.z / 60 for stage in self.loading.stages for gear in stage.gears[1:2])
        return modes(self.loading.system, self.loading.drawn.state, self._case, HARMONICS * fastest)

    def shafts(self, shafts: Sequence[ShaftResult]) -> Iterator[ShaftResult]:
        system = self.loading.system
        lumps = [lump for lump in system.lumps if lump.of_shaft]
        columns = np.concatenate([lump.columns[:2] for lump in lumps])
        moved = system.movement(self.loading.drawn.state, self._case, columns).reshape(-1, 2).tolist()
        for shaft in shafts:
            own = [
                (float(lump.station), *at)
                for lump, at in zip(lumps, moved, strict=True)
                if lump.body.name == shaft.name
            ]
            yield replace(shaft, line=ShaftLine(*zip(*own, strict=True)))

    def bearing(self, rated: BearingResult) -> BearingResult:
        """In the setting that wears it most. Of the bearings of one name, as a stage's planets have, the worst."""
        loading, system, count = self.loading, self.loading.system, len(self.loading.sample.solved)
        places = [place for place, support in enumerate(system.supports) if support.bearing.name == rated.name]
        states = [solution.state for solution in loading.solutions]
        # (solutions and settings, solved states, bearings, 5)
        y, forces = (
            np.array([getattr(state, key)[:, places] for state in states]).reshape(-1, count, len(places), 5)
            for key in ("movement", "forces")
        )
        speeds = system.bearing_speeds[places[0], :count] * loading.pace
        wear = np.einsum("s,csb->cb", loading.hours * speeds + 1e-9, np.linalg.norm(forces[..., :3], axis=3) ** 4)
        setting, row = np.unravel_index((wear / (wear.max() + 1e-30)).round(6).argmax(), wear.shape)
        y, forces, place = y[setting, :, row], forces[setting, :, row], places[row]
        if life := reference_life(system.supports[place].mounted, y, speeds, loading.hours, forces):
            return with_reference_life(rated, life)
        tangent, force = loading.drawn.state.tangent[self._case, place], loading.drawn.state.forces[self._case, place]
        along = np.array([np.cos(angle := np.arctan2(force[1], force[0])), np.sin(angle)])
        return replace(rated, stiffness=float(along @ tangent[:2, :2] @ along) / 1000)
