"""The attributes in which REXS holds the keys of a stage, for reading and for writing."""

from collections.abc import Sequence

from gearcalc.design.keys import keys_of
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import CUSTOM, Relation
from gearcalc.standards import REXS_SUFFIXES

SERIES = "tooth_thickness_deviation_tolerance_series_din_3967_1978"
SPAN_ALLOWANCES = ("upper_backlash_allowance_referenced_to_span", "lower_backlash_allowance_referenced_to_span")
DISTANCE_CLASS = "center_distance_tolerance_field_din_3964_1980"
TOOL_ADDENDUM = "addendum_coefficient_reference_profile"  # which is the gear's dedendum
TOOL_RADIUS = "tip_corner_radius_factor_reference_profile"
CLASSES = (
    "global_tolerance_class_iso_1328_2013",
    "single_pitch_tolerance_class_iso_1328_2013",
    "single_pitch_tolerance_class_din_3962_1978",  # the only one that goes up to 12
)
GEAR_KEYS = {
    "roughness_flank": "mean_peak_to_valley_roughness_flank_iso_4287_1997",
    "roughness_root": "mean_peak_to_valley_roughness_root_iso_4287_1997",
    "roughness_Ra": "arithmetic_mean_roughness_flank_iso_4287_1997",
}
DEVIATIONS = {
    "f_pb": "base_pitch_deviation_din_3962_1978",
    "f_falpha": "profile_form_deviation_iso_1328_2013",
    "f_Hbeta": "helix_slope_deviation_iso_1328_2013",
}
STAGE_EXTRAS = ("efficiency", "contact_pattern", "relief_matches_load", "pin_errors")

# By the method whose rating they belong to. A file that names no method is rated by that of the first that it has.
APPLICATION_FACTORS = {method: f"application_factor_{suffix}" for method, suffix in REXS_SUFFIXES.items()}
LOAD_SHARING = ("mesh_load_factor_iso_6336_2019", "mesh_load_factor_iso_6336_2006")
STATED = CUSTOM + "stated_factors"
_OF_GEAR = {
    "Y_B": "rim_thickness_factor_tooth_root",
    "Y_RrelT": "relative_surface_factor_tooth_root",
    "Y_X": "size_factor_tooth_root",
}
_OF_GEAR_IN_MESH = {
    "Z_NT": "life_factor_pitting",
    "Z_X": "size_factor_pitting",
    "Y_F": "form_factor_tooth_root",
    "Y_S": "stress_correction_factor_tooth_root",
    "Y_NT": "life_factor_tooth_root",
    "Y_deltarelT": "relative_notch_sensitivity_factor_tooth_root",
}
_OF_MESH = {
    "K_v": "dynamic_factor",
    "K_Hbeta": "face_load_factor_contact_stress",
    "K_Fbeta": "face_load_factor_root_stress",
    "K_Halpha": "transverse_load_factor_contact_stress",
    "K_Falpha": "transverse_load_factor_root_stress",
    "c_prime": "single_stiffness",
    "c_gamma_alpha": "mean_mesh_stiffness_for_transverse_load",
    "c_gamma_beta": "mean_mesh_stiffness_for_face_load",
    "Z_H": "zone_factor_pitting",
    "Z_E": "elasticity_factor_pitting",
    "Z_eps": "contact_ratio_factor_pitting",
    "Z_beta": "helix_angle_factor_pitting",
    "Z_L": "lubricant_factor_pitting",
    "Z_v": "velocity_factor_pitting",
    "Z_R": "roughness_factor_pitting",
    "f_eps": "load_distribution_influence_factor_tooth_root",
    "Y_beta": "helix_angle_factor_tooth_root",
    "Y_DT": "deep_tooth_factor",
}


def factor_name(symbol: str) -> str:
    name = (_OF_GEAR | _OF_GEAR_IN_MESH | _OF_MESH).get(symbol)
    return f"{name}_iso_6336_2019" if name else CUSTOM + symbol.lower()


def factor_holders(
    graph: Graph, symbol: str, meshes: Sequence[Component], gears: Sequence[Component]
) -> Sequence[Component | None]:
    """The component that holds each value of a stated factor. A gear's is in the first mesh that it has."""
    if symbol in _OF_GEAR_IN_MESH:
        data = {gear: own for mesh in meshes[::-1] for gear, own in graph.related(mesh, Relation.STAGE_GEAR_DATA)}
        return [data.get(gear) for gear in gears]
    return gears if any(key.name == symbol and key.per == "gear" for key in keys_of(("stage", "factors"))) else meshes
