"""What a rating returns. Keys are the standards' symbols, in the design file's units; forces are N.

Diameters, spans and tooth counts are positive, also for a ring. A pair of values holds one for each of a mesh's
two gears, in stage order.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from gearcalc.data.gears.materials import GearMaterial
from gearcalc.design.schema.lubricant import Cooling, Supply
from gearcalc.design.schema.rating import FaceLoad
from gearcalc.findings import Finding
from gearcalc.geometry.form import Hand, ShaperCutter, ToothForm
from gearcalc.rating.contact.transmission import LoadedMesh
from gearcalc.records import INTERNAL, NULLABLE
from gearcalc.stages import KINDS
from gearcalc.stages.kind import StageKind
from gearcalc.standards.conditions import DeflectionSource

Both = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Oil:
    grade: str
    base: str
    viscosity_40: float
    viscosity_100: float
    density: float  # at 15 °C
    temperature: float
    supply: Supply
    scuffing_stage: int
    micropitting_stage: int
    permissible_film: float | None = None  # only when stated
    assumed: tuple[str, ...] = ()  # the keys above that the design left open
    cooling: Cooling | None = field(default=None, metadata=INTERNAL)  # as stated; the losses tell what is chosen

    @property
    def pumped(self) -> bool:
        """Whether oil passes through the housing to an outside circuit."""
        return self.supply == Supply.INJECTION or self.cooling == Cooling.COOLER


@dataclass(frozen=True, kw_only=True)
class GearResult:
    name: str
    role: str  # sun, planet, ring, pinion, wheel or idler
    quantity: int
    z: int
    internal: bool
    m_n: float
    alpha_n: float
    beta: float  # never negative; see `hand`
    hand: Hand | None = field(metadata=NULLABLE)
    b: float  # of one helix
    gap: float  # between the helices; 0 unless double helical
    total_width: float
    x: float
    x_E_max: float  # generating shift at the upper allowance
    x_E_min: float
    rack: str
    addendum: float  # of the basic rack, in modules
    dedendum: float
    root_radius: float
    cutter: ShaperCutter | None
    d: float
    d_b: float
    d_a: float
    d_f: float  # as cut at the upper allowance
    d_Ff: float
    s_n: float  # normal tooth thickness on the reference circle, without allowance
    s_an: float  # on the tip circle, at the lower allowance
    s_an_nominal: float  # there, without allowance
    undercut: bool
    bore: float | None  # 0 is solid; None for a ring
    outer_diameter: float | None  # of a ring
    mass: float  # kg each, as a plain disc or rim to the middle of the teeth
    speed: float  # rpm about its own axis at the fastest load state; a planet's is relative to its carrier

    allowance: str | None  # the DIN 3967 series, or None when stated in mm
    A_sne: float  # upper and lower allowance of the normal tooth thickness
    A_sni: float
    k: int
    W_k: float  # without allowance
    W_k_max: float
    W_k_min: float
    span_obstacle: str | None  # why a shop cannot take the span; None when it can
    D_M: float
    M_dK: float
    M_dK_max: float
    M_dK_min: float
    M_dR: float | None  # over rollers; absent for a helical ring, which takes none

    accuracy: int
    accuracy_standard: str
    f_pT: float  # µm: single pitch, total pitch, profile form, slope and total, helix form, slope and total, run-out
    F_pT: float
    f_falphaT: float
    f_HalphaT: float
    F_alphaT: float
    f_fbetaT: float
    f_HbetaT: float
    F_betaT: float
    F_rT: float
    roughness_flank: float  # Rz, µm
    roughness_root: float
    roughness_Ra: float  # of the flank

    material: GearMaterial
    case_depth: Both | None  # least and greatest depth of a hardened layer after finishing
    tip_relief: float  # µm; the solid carries neither the relief nor the lead modification
    tip_relief_start: float | None  # the diameter from which it grows with the roll length
    lead_modification: str
    lead_amount: float  # µm of crowning or end relief on this gear; 0 when it has none
    crowning: float  # µm at both ends of each helix
    helix_correction: float  # µm by which the relief grows from the low-Z to the high-Z end of each helix
    proposed_tip_relief: float
    proposed_crowning: float

    form: ToothForm = field(metadata=INTERNAL)  # at the middle of the tolerance

    def tooth_form(self, thickness: Literal["middle", "thickest", "thinnest"] = "middle") -> ToothForm:
        """The teeth at one thickness. For a double helix, `beta` has the hand of the half at low Z."""
        shifts = {"middle": self.form.x_E, "thickest": self.x_E_max, "thinnest": self.x_E_min}
        return replace(self.form, x_E=shifts[thickness])


@dataclass(frozen=True, kw_only=True)
class PathOfContact:
    """Values from where the pinion's root meets its mate's tip (A) to the pinion's tip (E)."""

    points: tuple[str, ...]  # A, AB, B, C, D, DE and E, in order along the path
    g: tuple[float, ...]  # distance from A
    X_Y: tuple[float, ...]  # share of the load
    p_dyn: tuple[float, ...]
    v_g: tuple[float, ...]  # sliding speed, m/s
    theta_flash: tuple[float, ...]
    h: tuple[float, ...]  # film thickness, µm
    lambda_GF: tuple[float, ...]  # specific film thickness


@dataclass(frozen=True, kw_only=True)
class StateResult:
    """One mesh in one load state, rated as if that state alone lasted for its hours."""

    name: str
    hours: float
    reversed: bool  # the other flanks carry the load
    F_t: float
    v: float
    N: float
    K_gamma: float
    K_v: float
    K_Hbeta: float
    sigma_H: Both
    sigma_F: Both
    N_L: Both
    damage_H: Both  # share of the life used, at a safety of 1
    damage_F: Both
    S_H: Both  # in this state alone; without cycles, against the static limit
    S_F: Both
    S_lambda: float | None
    S_B: float | None
    S_intS: float | None
    loss: float  # kW in one mesh


@dataclass(frozen=True, kw_only=True)
class MeshResult:
    """Factors and stresses are those of the state that comes nearest to pitting; safeties cover all states."""

    name: str
    gears: tuple[str, str]
    u: float
    a: float
    a_tolerance: float  # plus and minus
    a_tolerance_class: str | None
    alpha_wt: float
    d_w: Both
    d_Nf: Both
    tip_clearance: Both  # at each gear's tip
    eps_alpha: float
    eps_beta: float  # of one helix
    eps_gamma: float
    zeta_root: Both  # specific sliding
    j_wt_min: float
    j_wt_max: float
    j_bn_min: float  # normal to the flanks, as a feeler gauge reads it
    j_bn_max: float

    stated: tuple[str, ...]  # factors and deviations that the design gives in place of computed ones
    f_sh_source: DeflectionSource
    contact_pattern: str
    state: str  # the load state that the factors and stresses belong to
    F_t: float  # one mesh, before K_gamma
    F_r: float  # on the working circle
    F_a: float  # 0 for a double helix
    v: float  # m/s on the reference circle
    K_A: float
    K_gamma: float
    K_v: float
    K_Hbeta: float
    K_Fbeta: float
    K_Halpha: float
    K_Falpha: float
    face_load: FaceLoad = FaceLoad.STANDARD  # where K_Hβ comes from, unless it is stated
    K_Hbeta_standard: float  # by the standard's own rules, whatever is used
    K_gamma_standard: float
    line_load: tuple[float, ...] | None = None  # N/mm along the line of action, in equal slices from low Z
    f_Sigmabeta: float | None = None  # µm by which the axes may be askew over the face
    N: float  # resonance ratio
    n_E1: float  # pinion speed at resonance
    m_red: float  # kg/mm
    C_R: float
    c_prime: float  # N/(mm·µm)
    c_gamma_alpha: float
    c_gamma_beta: float
    f_pb: float
    f_falpha: float
    y_alpha: float
    f_sh: float
    f_ma: float
    F_betax: float
    F_betay: float
    N_L: Both

    Z_H: float
    Z_E: float
    Z_eps: float
    Z_beta: float
    f_ZCa: float | None
    Z_BD: Both
    Z_NT: Both
    Z_L: Both
    Z_v: Both
    Z_R: Both
    Z_W: Both
    Z_X: Both
    sigma_H0: float
    sigma_H: Both
    sigma_HG: Both
    S_H: Both

    s_Fn: Both
    h_Fe: Both
    rho_F: Both
    alpha_Fen: Both
    b_F: Both  # the width that carries the root stress, over all helices
    f_eps: float | None
    Y_F: Both
    Y_S: Both
    Y_beta: float
    Y_B: Both
    Y_DT: float
    Y_M: Both
    Y_NT: Both
    Y_deltarelT: Both
    Y_RrelT: Both
    Y_X: Both
    sigma_F0: Both
    sigma_F: Both
    sigma_FG: Both
    S_F: Both

    mu_m: float  # mean coefficient of friction
    H_v: float
    loss: float  # kW in one mesh
    theta_M: float | None = None
    lambda_GF_min: float | None = None
    lambda_GFP: float | None = None
    S_lambda: float | None = None
    theta_B: float | None = None
    theta_S: float | None = None
    S_B: float | None = None
    theta_int: float | None = None
    theta_intS: float | None = None
    S_intS: float | None = None
    # In µm along the line of action, under the nominal load of `state`. `with_transmission_error` fills them in.
    transmission_error: float | None = None  # peak to peak
    transmission_error_max: float | None = None  # with the slope deviations that the class allows
    transmission_harmonics: tuple[float, ...] | None = None  # amplitudes, from the mesh frequency up
    transmission_curve: tuple[float, ...] | None = None  # at equal steps over one base pitch
    loaded: LoadedMesh = field(metadata=INTERNAL, compare=False, repr=False)  # also gives the `pressure_map`
    notes: tuple[str, ...] = ()  # estimates, and methods used outside their range
    path: PathOfContact | None = None
    states: tuple[StateResult, ...] = ()

    def with_transmission_error(self) -> "MeshResult":
        return replace(
            self,
            transmission_error=self.loaded.peak_to_peak,
            transmission_error_max=self.loaded.with_deviations,
            transmission_harmonics=tuple(self.loaded.harmonics.tolist()),
            transmission_curve=tuple(self.loaded.curve.tolist()),
        )


@dataclass(frozen=True, kw_only=True)
class StageResult:
    name: str
    type: str
    ratio: float  # input over output speed, always positive
    planets: int | None
    floating: str | None  # the planetary member that centres itself, or "none"; None where that is not known
    gears: tuple[GearResult, ...]
    meshes: tuple[MeshResult, ...]
    planet_loads: tuple[float, ...] | None = None  # each one's over the mean, in the first mesh's `state`
    method: str
    limits: Mapping[str, float]  # the least safeties in force, by their keys in [rating]
    oil: Oil
    mass: float  # all gears, every planet counted
    loss: float  # kW in all meshes, in the state that loses most
    findings: tuple[Finding, ...] = field(default=(), metadata=INTERNAL)

    @property
    def kind(self) -> StageKind:
        return KINDS[self.type]

    @property
    def paths(self) -> int:
        """How often each of its meshes is there, side by side."""
        return max(gear.quantity for gear in self.gears)
