"""Hands the elastic model's loads to the rating of teeth and shafts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from gearcalc.analysis.elastic.errors import axis_skew
from gearcalc.analysis.elastic.loading import ElasticLoading
from gearcalc.analysis.elastic.system import radial_bearings
from gearcalc.analysis.loads import Service
from gearcalc.arrays import Numbers
from gearcalc.design import Stage
from gearcalc.design.schema.rating import FaceLoad
from gearcalc.findings import Code, Finding, error, warning
from gearcalc.model.bodies import Shaft
from gearcalc.model.gearbox import Gearbox
from gearcalc.rating.results import MeshResult, StageResult
from gearcalc.standards.conditions import ElasticLoad, LeadModification
from gearcalc.standards.load_sharing import LEAST_FLOATING

_ESTIMATES = "in the elastic model, the housing's stiffness at the bearing seats is an estimate"


@dataclass(frozen=True)
class ElasticFactors:
    loading: ElasticLoading
    service: Service
    along_face: Sequence[int]  # the stages that take their K_Hβ and their open modifications from it

    @cached_property
    def tables(self) -> tuple[Stage, ...]:
        """The stages, with the modifications that were chosen, or with the sense of the standard's corrections."""
        tables = []
        for number, (stage, leads) in enumerate(
            zip(self.loading.system.gearbox.stages, self.loading.leads, strict=True)
        ):
            if number in self.along_face:
                chosen = {key: tuple(getattr(lead, key) for lead in leads) for key in ("crowning", "helix_correction")}
            else:
                pairs = zip(leads, stage.table.helix_correction, strict=True)
                chosen = {"helix_correction": tuple(lead.helix_correction or stated for lead, stated in pairs)}
            tables.append(stage.table.model_copy(update=chosen))
        return tuple(tables)

    def _loads(self, number: int) -> Iterator[ElasticLoad]:
        loading, stage = self.loading, self.loading.stages[number]
        meshes = range(len(stage.meshes)) if number in self.along_face else ()
        rows = [loading.planet_loads(number), *(loading.face_loads(number, mesh) for mesh in meshes)]
        shared = stage.paths > 1 and self.service.design.rating.face_load != FaceLoad.STANDARD
        factors = np.transpose([loading.sample.spread_factor(row.max(axis=1)) for row in rows]).tolist()
        for state, (K_gamma, *K_Hbeta) in enumerate(factors):
            gap = partial(loading.face_gap, number, state=state) if meshes else None
            yield ElasticLoad(max(K_gamma, LEAST_FLOATING) if shared else None, tuple(K_Hbeta), gap)

    @cached_property
    def loads(self) -> list[list[ElasticLoad]]:
        """For each stage, and each state."""
        return [list(self._loads(number)) for number in range(len(self.tables))]

    def on_shaft(self, shaft: Shaft) -> list[Numbers]:
        """What each of its bearings puts on it in every case, as drawn."""
        loading = self.loading
        own = ((place, support) for place, support in enumerate(loading.system.supports) if support.body is shaft)
        return [loading.sample.spread(support.on_body(loading.drawn.state.forces[:, place])) for place, support in own]

    def _mesh(self, number: int, index: int, stage: StageResult) -> MeshResult:
        mesh, (first, second) = stage.meshes[index], stage.gears[index : index + 2]
        if number not in self.along_face:
            return mesh
        state = self._place(mesh.state)
        shape = self.loading.sample.spread_factor(self.loading.face_loads(number, index), state)
        width = min(first.b, second.b) * len(shape) / self.loading.faces.count
        mean = mesh.F_t * first.d / first.d_b * mesh.K_A * mesh.K_gamma / width
        return replace(
            mesh,
            face_load=mesh.face_load if "K_Hbeta" in mesh.stated else FaceLoad.ELASTIC,
            line_load=tuple((mean * shape).tolist()),
            f_Sigmabeta=axis_skew(stage, index),
            notes=(*mesh.notes, _ESTIMATES),
        )

    def _place(self, state: str) -> int:
        return next(place for place, each in enumerate(self.service.states) if each.name == state)

    def entered(self, stages: Sequence[StageResult]) -> tuple[StageResult, ...]:
        """The stages that were rated with these factors, with how their faces and planets are loaded."""
        entered = []
        for number, stage in enumerate(stages):
            meshes = tuple(self._mesh(number, index, stage) for index in range(len(stage.meshes)))
            shares = self.loading.sample.spread_factor(self.loading.planet_loads(number), self._place(meshes[0].state))
            entered.append(
                replace(stage, meshes=meshes, planet_loads=tuple(shares.tolist()) if stage.paths > 1 else None)
            )
        return tuple(entered)


def _takes_face_load(table: Stage, service: Service) -> bool:
    """A stated misalignment is one for the standard's formula."""
    stated = any(value is not None for value in (*table.factors.f_sh, *table.factors.F_betax))
    return not stated and service.design.rating.face_load != FaceLoad.STANDARD


def _loose(gearbox: Gearbox) -> list[str]:
    """The bodies that neither two bearings nor the planets and hinges of a coaxial stage can hold."""
    coaxial = [number for number, stage in enumerate(gearbox.stages) if stage.table.kind.pinned]
    centred = {gear.body for gear in gearbox.gears.values() if gear.stage in coaxial}
    centred |= {body.carrier for body in gearbox.rotors.values() if body.carrier}
    centred |= {hinge.bodies[0] for hinge in gearbox.hinges}
    return [name for name, body in gearbox.rotors.items() if radial_bearings(body) < 2 and name not in centred]


def elastic_factors(
    gearbox: Gearbox, service: Service, rigid: Sequence[StageResult], by_rule: Callable[[], Sequence[StageResult]]
) -> tuple[ElasticFactors | None, list[Finding]]:
    """Or else None, and why. `by_rule` rates the stages with the modifications that the standard proposes."""
    instead = "The teeth are rated by the standard's own K_Hβ and K_γ"
    if loose := _loose(gearbox):
        message = f"It has no two radial bearings, so the gearbox has no elastic model. {instead}."
        return None, [warning(Code.NOT_RATED, loose[0], message)]
    tables = [stage.table for stage in gearbox.stages]
    along_face = [number for number, table in enumerate(tables) if _takes_face_load(table, service)]
    ruled = len(along_face) < len(tables) or any(t.lead_modification == LeadModification.END_RELIEF for t in tables)
    loading = ElasticLoading(gearbox, service, by_rule() if ruled else rigid, along_face)
    if unsolved := loading.unsolved:
        message = (
            f'The elastic model finds no equilibrium in the state "{unsolved[0]}", so it gives no figure. {instead}. '
            "See that every shaft is held in each direction in which it is loaded."
        )
        return None, [error(Code.NOT_CONVERGED, gearbox.name, message)]
    return ElasticFactors(loading, service, along_face), []
