"""The words of REXS 2.0.0 that gearcad uses, their units, and what older versions called them."""

import math
from enum import StrEnum

VERSION = "2.0.0"
CUSTOM = "custom_gearcad_"  # starts the attributes for which REXS has no word


class Kind(StrEnum):
    """The types of component that are read."""

    UNIT = "gear_unit"
    CASING = "gear_casing"
    SHAFT = "shaft"
    SECTION = "shaft_section"
    SHOULDER = "shaft_shoulder"
    UNDERCUT = "shaft_shoulder_with_undercut"
    GROOVE = "rectangular_groove"
    MASS = "additional_mass"
    LOAD = "external_load"
    MESH = "cylindrical_stage"
    MESH_GEAR = "cylindrical_stage_gear_data"
    GEAR = "cylindrical_gear"
    RING = "ring_gear"
    FLANK = "cylindrical_gear_flank"
    HOB = "rack_shaped_tool"
    CUTTER = "cutter_wheel_tool"
    SETTINGS = "cylindrical_gear_manufacturing_settings"
    TIP_RELIEF = "tip_relief"
    CROWNING = "helix_crowning"
    HELIX_SLOPE = "helix_slope"
    END_RELIEF = "end_relief_datum_face"
    FAR_END_RELIEF = "end_relief_non_datum_face"
    PLANETARY = "planetary_stage"
    CARRIER = "planet_carrier"
    CHEEK = "side_plate"
    MATERIAL = "material"
    LUBRICANT = "lubricant"
    ROLLING = "rolling_bearing_with_catalog_geometry"
    DETAILED = "rolling_bearing_with_detailed_geometry"
    PLAIN = "hydrodynamic_radial_plain_bearing"
    CONCEPT = "concept_bearing"
    COUPLING = "coupling"
    CLUTCH = "switchable_coupling"
    KEY = "feather_key_connection"
    FIT = "cylindrical_interference_fit"
    FIT_SECTION = "joint_section"
    TAPER_FIT = "tapered_interference_fit"
    SPLINE = "involute_spline_connection"
    SPLINE_SHAFT = "involute_spline_gear_shaft"
    SPLINE_HUB = "involute_spline_gear_hub"


class Relation(StrEnum):
    ASSEMBLY = "assembly"
    ORDERED_ASSEMBLY = "ordered_assembly"
    STAGE = "stage"
    STAGE_GEAR_DATA = "stage_gear_data"
    SIDE = "side"
    COUPLING = "coupling"
    CONTACT = "contact"
    FLANK = "flank"
    REFERENCE = "reference"
    ORDERED_REFERENCE = "ordered_reference"
    MANUFACTURING_STEP = "manufacturing_step"
    CENTRAL_SHAFT = "central_shaft"
    CARRIER_SHAFT = "planet_carrier_shaft"
    PLANET_SHAFT = "planet_shaft"
    PLANET_PIN = "planet_pin"

    @property
    def roles(self) -> tuple[str, ...]:
        """Its first role is that of the component which the relation describes."""
        return tuple(_ROLES.get(self, "planetary_stage shaft").split())

    @property
    def ordered(self) -> bool:
        return self in (Relation.ORDERED_ASSEMBLY, Relation.ORDERED_REFERENCE, Relation.MANUFACTURING_STEP)


_ROLES = {
    Relation.ASSEMBLY: "assembly part",
    Relation.ORDERED_ASSEMBLY: "assembly part",
    Relation.STAGE: "stage gear_1 gear_2",
    Relation.STAGE_GEAR_DATA: "stage gear stage_gear_data",
    Relation.SIDE: "assembly inner_part outer_part",
    Relation.COUPLING: "assembly side_1 side_2",
    Relation.CONTACT: "assembly side_1 side_2",
    Relation.FLANK: "gear left right",
    Relation.REFERENCE: "origin referenced",
    Relation.ORDERED_REFERENCE: "origin referenced",
    Relation.MANUFACTURING_STEP: "workpiece tool manufacturing_settings",
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


GEARS = (Kind.GEAR, Kind.RING)
BEARINGS = (Kind.ROLLING, Kind.DETAILED, Kind.PLAIN, Kind.CONCEPT)
JOINTS = (Kind.COUPLING, Kind.KEY, Kind.FIT, Kind.TAPER_FIT, Kind.SPLINE)

# Gears that gearcad does not rate. A file that has one is refused, as the rest would be rated under the wrong loads.
UNRATED_GEARS = _words("bevel_stage bevel_gear worm_stage worm_gear worm_wheel general_stage general_gear")
# The other types of any version. They are listed as ignored.
PASSED_OVER = _words("""
    assembly_group bearing_ring bevel_gear_flank bevel_gear_manufacturing_settings bevel_gear_tool
    bevel_stage_gear_data element_list fem_data_set fkm_evaluation_point gear_body gear_flank_data_set
    gear_root_data_set helix_deviation involute_spline_gear_flank involute_spline_stage_gear_data
    meshing_contact_gear_data_set meshing_contact_stage_data_set notch_effect_generic notch_effect_shaft_hub_connection
    point_list profile_crowning profile_deviation profile_slope profile_tool profile_twist radial_plain_bearing_groove
    radial_plain_bearing_hole radial_plain_bearing_profile radial_plain_bearing_profile_data_set
    radial_plain_bearing_shell radial_plain_bearing_slot reduction_point rolling_bearing_row rolling_element
    rolling_element_contact root root_relief round_groove sleeve sn_curve surface_contact topographical_modification
    transverse_bore triangular_root_relief triangular_tip_relief v_notch worm_gear_flank
    worm_gear_manufacturing_settings worm_grinding_disc_tool worm_stage_gear_data worm_wheel_hob_tool
    zero_degree_grinding_disk_tool
""")

# Attributes that only name a component, or repeat what others say. They are not listed as ignored.
REDUNDANT = _words("""
    customer description_datum_face display_color flag_designation_addendum_modification manufacturer
    modification_date name part_number reference_component_for_position revision_number rotating_angle_around_neg_u_axis
    sequence_number support_vector u_axis_vector u_coordinate_on_shaft_inner_side u_coordinate_on_shaft_outer_side
    version w_axis_vector
""") | {CUSTOM + "attached", CUSTOM + "shifts"}

OLD_KINDS = {
    "flank_geometry": Kind.FLANK,
    "stage_gear_data": Kind.MESH_GEAR,
    "fixed_coupling": Kind.COUPLING,
    "slide_bearing": Kind.PLAIN,
}
OLD_ATTRIBUTES = {
    "EIGENGEWICHT": "account_for_gravity",
    "load_duration_fraction": "operating_time_fraction",
    "din_3967_deviation_tolerance_series": "tooth_thickness_deviation_tolerance_series_din_3967_1978",
    "din_3964_center_distance_tolerance_field": "center_distance_tolerance_field_din_3964_1980",
    "tip_radius_factor": "tip_corner_radius_factor_reference_profile",
    "dynamic_capacity": "radial_dynamic_load_rating",
    "static_capacity": "radial_static_load_rating",
}

# The unit of each attribute that has one. Values are read and written in it.
_UNITS = {
    "mm": """
        addendum_reference_profile center_distance depth_of_insert_radial depth_of_shaft_keyway
        end_relief_depth_datum_face end_relief_depth_non_datum_face face_width
        height_of_feather_key helix_crowning_amount_datum_face helix_crowning_amount_non_datum_face helix_slope
        inner_diameter inner_diameter_begin inner_diameter_end length length_of_feather_key normal_module notch_depth
        notch_diameter notch_radius notch_width outer_diameter outer_diameter_begin outer_diameter_end root_diameter
        support_vector tip_corner_radius_reference_profile tip_diameter tip_relief_depth u_axis_vector
        u_coordinate_on_shaft u_coordinate_on_shaft_inner_side u_coordinate_on_shaft_outer_side w_axis_vector width
        length_of_joint_section_din_7190_2017 outer_diameter_hub_din_7190_2017 width_of_feather_key
        tip_relief_datum_diameter tip_relief_datum_length end_relief_length_datum_face end_relief_length_non_datum_face
    """,
    "mum": """
        arithmetic_mean_roughness_flank_iso_4287_1997 base_pitch_deviation_din_3962_1978
        helix_slope_deviation_iso_1328_2013
        lower_backlash_allowance_referenced_to_span mean_peak_to_valley_roughness_flank_iso_4287_1997
        mean_peak_to_valley_roughness_iso_4287_1997 mean_peak_to_valley_roughness_root_iso_4287_1997
        profile_form_deviation_iso_1328_2013 upper_backlash_allowance_referenced_to_span
    """,
    "deg": "helix_angle_reference_diameter normal_pressure_angle rotating_angle_around_neg_u_axis",
    "N": "force_u_direction force_v_direction force_w_direction",
    "kN": "radial_dynamic_load_rating radial_static_load_rating",
    "N m": "torque_around_u_axis torque_around_v_axis torque_around_w_axis",
    "kW": "power",
    "1 / min": "limiting_speed rotational_speed",
    "h": "operating_time",
    "%": "operating_time_fraction",
    "C": "mean_operating_temperature reference_temperature temperature_lubricant",
    "kg": "mass_of_component",
    "kg / dm^3": "density density_at_15_degree_celsius",
    "mm^2 / s": "viscosity_at_100_degree_celsius viscosity_at_40_degree_celsius",
    "MPa": """
        allowable_stress_number_contact_iso_6336_2003 allowable_stress_number_contact_iso_6336_2016 elastic_modulus
        nominal_stress_number_tooth_root_iso_6336_2003 nominal_stress_number_tooth_root_iso_6336_2016
        tensile_strength yield_strength
    """,
    "HV": "surface_hardness_vickers",
    "HB": "surface_hardness_brinell",
    "HRC": "surface_hardness_rockwell",
    "N mm / rad": "rotational_stiffness",
    "(N / mm^2)^0.5": "elasticity_factor_pitting_iso_6336_2019",
    "N / (mm mum)": """
        mean_mesh_stiffness_for_face_load_iso_6336_2019 mean_mesh_stiffness_for_transverse_load_iso_6336_2019
        single_stiffness_iso_6336_2019
    """,
}
UNITS = {name: unit for unit, names in _UNITS.items() for name in names.split()}
UNITS |= {CUSTOM + "load_centre": "mm", CUSTOM + "bearing_life": "h", CUSTOM + "ambient": "C"}
UNITS |= {CUSTOM + "z": "none", CUSTOM + "pin_errors": "mum"} | {CUSTOM + key: "mm" for key in ("d_w", "d_pw", "l_we")}

# Units of one kind, without their spaces, each with its size.
_SCALES = (
    {"mm": 1.0, "m": 1e3, "mum": 1e-3, "µm": 1e-3},
    {"deg": 1.0, "°": 1.0, "rad": 180 / math.pi},
    {"N": 1.0, "kN": 1e3},
    {"Nm": 1.0, "kNm": 1e3, "Nmm": 1e-3},
    {"kW": 1.0, "W": 1e-3},
    {"1/min": 1.0, "rad/s": 30 / math.pi},
    {"h": 1.0, "s": 1 / 3600},
    {"C": 1.0, "°C": 1.0},
    {"kg/dm^3": 1.0, "kg/m^3": 1e-3},
    {"MPa": 1.0, "N/mm^2": 1.0, "Pa": 1e-6},
    {"Nmm/rad": 1.0, "Nm/rad": 1e3},
)


def scale(written: str, wanted: str) -> float | None:
    """What turns a value in one unit into the other; None if they measure different things."""
    written, wanted = written.replace(" ", ""), wanted.replace(" ", "")
    if written in ("", "none", wanted):
        return 1.0
    return next((sizes[written] / sizes[wanted] for sizes in _SCALES if written in sizes and wanted in sizes), None)
