"""The name, symbol, unit and standard of each figure of a gear or a mesh, in the order of the report."""

from typing import NamedTuple


class Quantity(NamedTuple):
    key: str  # in the results; one that starts with "material." is of the gear's material
    name: str
    symbol: str = ""
    unit: str = ""
    decimals: int | None = 3
    source: str = ""  # a digit is that part of the rating standard in force


Group = tuple[str, tuple[Quantity, ...]]


def _group(title: str, source: str, *quantities: Quantity) -> Group:
    """`source` holds for the quantities that name none; "-" is for one that no standard defines."""
    return title, tuple(item._replace(source=(item.source or source).strip("-")) for item in quantities)


_Q = Quantity
ACCURACY = "accuracy"  # stands for the gear's own accuracy standard
_STIFFNESS = "N/(mm·µm)"

GEOMETRY = (
    _group(
        "Gears",
        "ISO 21771",
        _Q("z", "Number of teeth", "z", "", 0),
        _Q("m_n", "Normal module", "m_n", "mm", None),
        _Q("alpha_n", "Normal pressure angle", "α_n", "°", None),
        _Q("beta", "Helix angle", "β", "°", 4),
        _Q("hand", "Hand of helix"),
        _Q("b", "Face width, of one helix", "b", "mm", None),
        _Q("total_width", "Total width", "", "mm", None),
        _Q("x", "Profile shift coefficient", "x", "", 4),
        _Q("x_E_max", "Generating shift, upper allowance", "x_E,max", "", 4),
        _Q("x_E_min", "Generating shift, lower allowance", "x_E,min", "", 4),
        _Q("d", "Reference diameter", "d", "mm"),
        _Q("d_b", "Base diameter", "d_b", "mm"),
        _Q("d_a", "Tip diameter", "d_a", "mm"),
        _Q("d_f", "Root diameter, as cut", "d_f", "mm"),
        _Q("d_Ff", "Root form diameter", "d_Ff", "mm"),
        _Q("s_n", "Normal tooth thickness", "s_n", "mm"),
        _Q("s_an_nominal", "Tooth thickness at the tip, without allowance", "s_an", "mm"),
        _Q("s_an", "Least tooth thickness at the tip", "s_an", "mm"),
        _Q("addendum", "Addendum of the basic rack, in modules", "h_aP", "", None, "ISO 53"),
        _Q("dedendum", "Dedendum of the basic rack, in modules", "h_fP", "", None, "ISO 53"),
        _Q("root_radius", "Root radius of the basic rack, in modules", "ρ_fP", "", None, "ISO 53"),
        _Q("speed", "Greatest speed; a planet's on its carrier", "n", "rpm", 1, "-"),
    ),
    _group(
        "Mesh",
        "ISO 21771",
        _Q("u", "Gear ratio", "u", "", 4),
        _Q("a", "Centre distance", "a", "mm"),
        _Q("a_tolerance", "Its tolerance, plus and minus", "A_a", "mm", 4, "ISO 286"),
        _Q("alpha_wt", "Working transverse pressure angle", "α_wt", "°"),
        _Q("d_w", "Working pitch diameter", "d_w", "mm"),
        _Q("d_Nf", "Active root diameter", "d_Nf", "mm"),
        _Q("tip_clearance", "Tip clearance", "c", "mm"),
        _Q("zeta_root", "Specific sliding at the root", "ζ_f"),
        _Q("eps_alpha", "Transverse contact ratio", "ε_α"),
        _Q("eps_beta", "Overlap ratio, of one helix", "ε_β"),
        _Q("eps_gamma", "Total contact ratio", "ε_γ"),
        _Q("j_wt_min", "Least circumferential backlash", "j_wt,min", "mm"),
        _Q("j_wt_max", "Greatest circumferential backlash", "j_wt,max", "mm"),
        _Q("j_bn_min", "Least normal backlash", "j_bn,min", "mm"),
        _Q("j_bn_max", "Greatest normal backlash", "j_bn,max", "mm"),
    ),
)

INSPECTION = (
    _group(
        "Tooth thickness",
        "ISO 21771",
        _Q("allowance", "Allowance series", source="DIN 3967"),
        _Q("A_sne", "Upper allowance", "A_sne", "mm", 3, "DIN 3967"),
        _Q("A_sni", "Lower allowance", "A_sni", "mm", 3, "DIN 3967"),
        _Q("k", "Teeth in the span", "k", "", 0),
        _Q("W_k", "Span without allowance", "W_k", "mm"),
        _Q("W_k_max", "Greatest span", "W_k,max", "mm"),
        _Q("W_k_min", "Least span", "W_k,min", "mm"),
        _Q("D_M", "Ball diameter", "D_M", "mm"),
        _Q("M_dK", "Size over or between balls, without allowance", "M_dK", "mm"),
        _Q("M_dK_max", "Greatest size with balls", "M_dK,max", "mm"),
        _Q("M_dK_min", "Least size with balls", "M_dK,min", "mm"),
        _Q("M_dR", "Size with rollers, without allowance", "M_dR", "mm"),
    ),
    _group(
        "Flank tolerances",
        ACCURACY,
        _Q("accuracy", "Tolerance class", "A", "", 0),
        _Q("f_pT", "Single pitch", "f_pT", "µm", 1),
        _Q("F_pT", "Total cumulative pitch", "F_pT", "µm", 1),
        _Q("f_falphaT", "Profile form", "f_fαT", "µm", 1),
        _Q("f_HalphaT", "Profile slope", "f_HαT", "µm", 1),
        _Q("F_alphaT", "Total profile", "F_αT", "µm", 1),
        _Q("f_fbetaT", "Helix form", "f_fβT", "µm", 1),
        _Q("f_HbetaT", "Helix slope", "f_HβT", "µm", 1),
        _Q("F_betaT", "Total helix", "F_βT", "µm", 1),
        _Q("F_rT", "Run-out", "F_rT", "µm", 1),
    ),
    _group(
        "Finish and modifications",
        "",
        _Q("roughness_flank", "Roughness of the flank", "Rz", "µm", 1),
        _Q("roughness_Ra", "Mean roughness of the flank", "Ra", "µm", 2),
        _Q("roughness_root", "Roughness of the root", "Rz", "µm", 1),
        _Q("tip_relief", "Tip relief", "C_a", "µm", 0),
        _Q("tip_relief_start", "Start of the tip relief", "d_Ca", "mm", 2),
        _Q("lead_modification", "Lead modification"),
        _Q("lead_amount", "Crowning or end relief", "C_β", "µm", 0),
        _Q("helix_correction", "Helix correction", "C_Hβ", "µm", 0),
    ),
)

RATING = (
    _group(
        "Materials",
        "ISO 6336-5",
        _Q("material.name", "Material", source="-"),
        _Q("material.treatment", "Treatment"),
        _Q("material.quality", "Quality"),
        _Q("material.hardness", "Flank hardness"),
        _Q("material.sigma_Hlim", "Allowable stress number, contact", "σ_Hlim", "MPa", 0),
        _Q("material.sigma_Flim", "Nominal stress number, bending", "σ_Flim", "MPa", 0),
        _Q("material.yield_strength", "Yield strength of the core", "R_e", "MPa", 0, "-"),
        _Q("material.tensile_strength", "Tensile strength of the core", "R_m", "MPa", 0, "-"),
        _Q("material.youngs_modulus", "Young's modulus", "E", "MPa", 0, "-"),
        _Q("material.poisson", "Poisson's ratio", "ν", "", 2, "-"),
    ),
    _group(
        "Load",
        "1",
        _Q("state", "Load state nearest to pitting", source="-"),
        _Q("F_t", "Tangential force, of one mesh", "F_t", "N", 0),
        _Q("F_r", "Radial force", "F_r", "N", 0, "-"),
        _Q("F_a", "Axial force", "F_a", "N", 0, "-"),
        _Q("v", "Speed on the reference circle", "v", "m/s", 2),
        _Q("N_L", "Load cycles", "N_L", "", None),
        _Q("K_A", "Application factor", "K_A"),
        _Q("K_gamma", "Mesh load factor", "K_γ"),
        _Q("C_R", "Gear blank factor", "C_R"),
        _Q("c_prime", "Single stiffness", "c′", _STIFFNESS, 2),
        _Q("c_gamma_alpha", "Mesh stiffness, transverse", "c_γα", _STIFFNESS, 2),
        _Q("c_gamma_beta", "Mesh stiffness, along the face", "c_γβ", _STIFFNESS, 2),
        _Q("m_red", "Reduced mass", "m_red", "kg/mm", None),
        _Q("n_E1", "Pinion speed at resonance", "n_E1", "rpm", 0),
        _Q("N", "Resonance ratio", "N"),
        _Q("f_pb", "Base pitch deviation", "f_pb", "µm", 1),
        _Q("f_falpha", "Profile form deviation", "f_fα", "µm", 1),
        _Q("y_alpha", "Running-in allowance", "y_α", "µm", 1),
        _Q("K_v", "Dynamic factor", "K_v"),
        _Q("f_sh", "Misalignment from deflection", "f_sh", "µm", 1),
        _Q("f_sh_source", "Its source", source="-"),
        _Q("f_ma", "Misalignment from manufacture", "f_ma", "µm", 1),
        _Q("f_Sigmabeta", "Skew of the axes over the face", "f_Σβ", "µm", 1, "-"),
        _Q("contact_pattern", "Contact pattern"),
        _Q("F_betax", "Misalignment before running-in", "F_βx", "µm", 1),
        _Q("F_betay", "Misalignment after running-in", "F_βy", "µm", 1),
        _Q("K_Hbeta", "Face load factor, contact", "K_Hβ"),
        _Q("K_Fbeta", "Face load factor, root", "K_Fβ"),
        _Q("K_Halpha", "Transverse load factor, contact", "K_Hα"),
        _Q("K_Falpha", "Transverse load factor, root", "K_Fα"),
    ),
    _group(
        "Flank strength",
        "2",
        _Q("Z_H", "Zone factor", "Z_H"),
        _Q("Z_E", "Elasticity factor", "Z_E", "√MPa", 1),
        _Q("Z_eps", "Contact ratio factor", "Z_ε"),
        _Q("Z_beta", "Helix angle factor", "Z_β"),
        _Q("sigma_H0", "Nominal contact stress", "σ_H0", "MPa", 1),
        _Q("f_ZCa", "Auxiliary factor for modifications", "f_ZCa"),
        _Q("Z_BD", "Single pair contact factor", "Z_B, Z_D"),
        _Q("sigma_H", "Contact stress", "σ_H", "MPa", 1),
        _Q("Z_NT", "Life factor", "Z_NT"),
        _Q("Z_L", "Lubricant factor", "Z_L"),
        _Q("Z_v", "Speed factor", "Z_v"),
        _Q("Z_R", "Roughness factor", "Z_R"),
        _Q("Z_W", "Work hardening factor", "Z_W"),
        _Q("Z_X", "Size factor", "Z_X"),
        _Q("sigma_HG", "Pitting stress limit", "σ_HG", "MPa", 1),
        _Q("S_H", "Safety against pitting", "S_H"),
    ),
    _group(
        "Root strength",
        "3",
        _Q("s_Fn", "Root chord", "s_Fn", "mm"),
        _Q("h_Fe", "Bending arm", "h_Fe", "mm"),
        _Q("rho_F", "Fillet radius", "ρ_F", "mm"),
        _Q("alpha_Fen", "Angle of the load", "α_Fen", "°", 2),
        _Q("b_F", "Carrying width", "b", "mm", 1),
        _Q("f_eps", "Load distribution factor", "f_ε"),
        _Q("Y_F", "Form factor", "Y_F"),
        _Q("Y_S", "Stress correction factor", "Y_S"),
        _Q("Y_beta", "Helix angle factor", "Y_β"),
        _Q("Y_B", "Rim thickness factor", "Y_B"),
        _Q("Y_DT", "Deep tooth factor", "Y_DT"),
        _Q("sigma_F0", "Nominal root stress", "σ_F0", "MPa", 1),
        _Q("sigma_F", "Root stress", "σ_F", "MPa", 1),
        _Q("Y_ST", "Stress correction, test gears", "Y_ST"),
        _Q("Y_M", "Mean stress factor", "Y_M"),
        _Q("Y_NT", "Life factor", "Y_NT"),
        _Q("Y_deltarelT", "Relative notch sensitivity factor", "Y_δrelT"),
        _Q("Y_RrelT", "Relative surface factor", "Y_RrelT"),
        _Q("Y_X", "Size factor", "Y_X"),
        _Q("sigma_FG", "Root stress limit", "σ_FG", "MPa", 1),
        _Q("S_F", "Safety against breakage", "S_F"),
    ),
    _group(
        "Scuffing",
        "ISO/TS 6336-20",
        _Q("theta_B", "Greatest contact temperature", "θ_B", "°C", 1),
        _Q("theta_S", "Scuffing temperature", "θ_S", "°C", 1),
        _Q("S_B", "Safety, flash method", "S_B"),
        _Q("theta_int", "Integral temperature", "θ_int", "°C", 1, "ISO/TS 6336-21"),
        _Q("theta_intS", "Scuffing integral temperature", "θ_intS", "°C", 1, "ISO/TS 6336-21"),
        _Q("S_intS", "Safety, integral method", "S_intS", source="ISO/TS 6336-21"),
    ),
    _group(
        "Micropitting and friction",
        "ISO/TS 6336-22",
        _Q("mu_m", "Mean coefficient of friction", "μ_m", "", 4),
        _Q("H_v", "Load loss factor", "H_v", "", 4),
        _Q("loss", "Loss in one mesh", "P_v", "kW", None, "-"),
        _Q("theta_M", "Bulk temperature", "θ_M", "°C", 1),
        _Q("lambda_GF_min", "Least specific film thickness", "λ_GF,min"),
        _Q("lambda_GFP", "Permissible specific film thickness", "λ_GFP"),
        _Q("S_lambda", "Safety against micropitting", "S_λ"),
    ),
)

# Each safety factor's limit, by its key in [rating].
LIMITS = {
    "S_F": "min_root",
    "S_H": "min_flank",
    "S_B": "min_scuffing",
    "S_intS": "min_scuffing",
    "S_lambda": "min_micropitting",
}
