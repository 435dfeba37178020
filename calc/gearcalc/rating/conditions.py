"""Reads what a stage is rated under from its design, and fills in what is open by our own defaults."""

from collections.abc import Sequence
from dataclasses import dataclass

from gearcalc.arrays import Array
from gearcalc.data.gears.materials import SURFACE_HARDENED, GearMaterial
from gearcalc.design.schema import Design, Stage
from gearcalc.design.schema.design import Scope
from gearcalc.geometry.gearset import GearSet
from gearcalc.rating.materials import DEFAULT_MATERIAL, DEFAULT_RING_MATERIAL, find_material
from gearcalc.rating.results import Oil
from gearcalc.standards.conditions import Conditions, ContactPattern, GearLoad, PinionShaft

RZ_PER_RA = 6.0
_GROUND, _CUT, _ROOT = 4.8, 9.6, 20.0  # Rz in µm of a hard and a soft flank, and of a root


def stage_materials(design: Design, stage: Stage) -> tuple[GearMaterial, ...]:
    last = DEFAULT_RING_MATERIAL if stage.has_ring else DEFAULT_MATERIAL
    defaults = (*[DEFAULT_MATERIAL] * (len(stage.material) - 1), last)
    return tuple(
        find_material(name or default, design.material, "material")
        for name, default in zip(stage.material, defaults, strict=True)
    )


def is_rigid(design: Design, stage: Stage) -> bool:
    """Whether no member of a planetary stage floats. Of gears alone that is taken only where the design says so."""
    return (stage.floating if design.scope == Scope.GEARS else stage.kind.floating(stage)) == "none"


@dataclass(frozen=True, eq=False, kw_only=True)
class StageConditions(Conditions):
    """With the keys that they were read from, and what scuffing and micropitting need."""

    design: Design
    stage: Stage
    oil: Oil
    flank_Ra: Sequence[float]  # µm, for each gear


def stage_conditions(
    design: Design, stage: Stage, gears: GearSet, loads: Sequence[GearLoad], oil: Oil, f_sh: Sequence[Array] | None
) -> StageConditions:
    standard, materials, factors = design.rating.standard, stage_materials(design, stage), dict(stage.factors)
    K_A, K_gamma = factors.pop("K_A"), factors.pop("K_gamma")
    Rz = [
        Rz or (RZ_PER_RA * Ra if Ra else _GROUND if material.group in SURFACE_HARDENED else _CUT)
        for Rz, Ra, material in zip(stage.roughness_flank, stage.roughness_Ra, materials, strict=True)
    ]
    return StageConditions(
        design=design,
        stage=stage,
        gears=gears,
        loads=loads,
        materials=materials,
        oil=oil,
        viscosity_40=oil.viscosity_40,
        K_A=K_A or design.duty.application_factor,
        K_gamma_stated=K_gamma,
        K_gamma_standard=standard.K_gamma(gears.planets, rigid=is_rigid(design, stage)),
        accuracy_standard=standard.accuracy_standard,
        accuracy=stage.accuracy,
        flank_Rz=Rz,
        flank_Ra=[Ra or flank / RZ_PER_RA for Ra, flank in zip(stage.roughness_Ra, Rz, strict=True)],
        root_Rz=[root or _ROOT for root in stage.roughness_root],
        lead_modifications=[stage.lead(slice(mesh, mesh + 2)) for mesh in range(len(gears.meshes))],
        contact_pattern=stage.contact_pattern or ContactPattern.UNVERIFIED,
        relief_matches_load=stage.relief_matches_load,
        limited_pitting=design.rating.limited_pitting,
        generated_root=design.rating.generated_root,
        ring_held=stage.has_ring and len(gears.meshes) not in stage.kind.on_shafts(stage),
        mounting=PinionShaft(**dict(stage.mounting)) if stage.mounting else None,
        stated=factors | dict(stage.deviations),
        f_sh=f_sh,
    )
