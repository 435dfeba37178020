"""Whom the report credits with each figure of a gear or a mesh: a standard, the design file or gearcad itself."""

from gearcad.report.quantities import ACCURACY, Quantity
from gearcalc.design.schema.rating import FaceLoad
from gearcalc.results import Results
from gearcalc.standards.conditions import DeflectionSource
from gearcalc.standards.load_sharing import LEAST_FLOATING

STATED = "design file"
OURS = "gearcad's rule"
ELASTIC = "gearcad's elastic model"
_ALWAYS = {
    "C_R": f"{OURS}: solid discs",
    "lead_amount": OURS,
    "helix_correction": OURS,
    "material.hardness": "",
}


def _application_factor(results: Results) -> str:
    design = results.given or results.design
    if design.duty.stated("application_factor"):
        return STATED
    return implied[1] if (implied := design.rating.implied_K_A) else "gearcad's default"


def _of_design(key: str, results: Results, place: int) -> str | None:
    """The source of a figure that depends on what the design is and states."""
    design, stage = results.design, results.stages[place]
    if key == "K_A":
        return _application_factor(results)
    if key == "K_Hbeta" and stage.meshes[0].face_load == FaceLoad.ELASTIC:
        return f"{ELASTIC}, after ISO 6336-1:2019 annex E"
    if key == "K_gamma" and stage.meshes[0].K_gamma != stage.meshes[0].K_gamma_standard:
        return f"{ELASTIC}, and at least {LEAST_FLOATING:g}"
    if key == "K_gamma" and stage.paths > 1:
        return design.rating.standard.K_gamma_source(stage.paths, rigid=stage.floating == "none")
    if key in ("f_pb", "f_falpha"):
        return stage.gears[0].accuracy_standard
    if key == "f_sh" and (origin := stage.meshes[0].f_sh_source) != DeflectionSource.METHOD_C:
        return "gearcad's shaft model" if origin == DeflectionSource.SHAFT_DEFLECTION else f"{OURS}, after method C"
    if key in ("addendum", "dedendum", "root_radius") and all(gear.rack == "special" for gear in stage.gears):
        return ""
    own_allowance = key in ("A_sne", "A_sni") and not any(gear.allowance for gear in stage.gears)
    return STATED if own_allowance or (key == "lambda_GFP" and stage.oil.permissible_film) else None


def source_of(quantity: Quantity, results: Results, place: int) -> str:
    """The source of a figure that the design does not state, in the stage at `place`."""
    key, source, stage = quantity.key, quantity.source, results.stages[place]
    if (own := _ALWAYS.get(key, _of_design(key, results, place))) is not None:
        return own
    if not source.isdigit():
        return stage.gears[0].accuracy_standard if source == ACCURACY else source
    source = results.design.rating.standard.source(key, source, ring=stage.gears[-1].internal) or OURS
    if key == "K_v" and stage.kind.pinned:
        return f"{source}; the greater of both meshes, by {OURS}"
    if key in ("S_H", "S_F") and sum(state.hours > 0 for state in stage.meshes[0].states) > 1:
        return f"{source} and ISO 6336-6"
    return source
