"""The branches of the factors that no published case reaches, against values worked from the standards' formulas."""

import math

import numpy as np
import pytest

from gearcalc.rating.materials import find_material
from gearcalc.rating.tribology import contact, scuffing
from gearcalc.standards import STANDARDS
from gearcalc.standards.iso6336 import distribution, dynamic_factor, flank_factors, root_factors, root_form
from tests.gearcalc.rating.stages import DUTY, HELICAL, IDLER, INTERNAL, PAIR, PLANETARY, mesh_of, rated

ISO, DIN, MARINE = STANDARDS["ISO 6336:2019"], STANDARDS["DIN 3990"], STANDARDS["IACS UR M56"]
approx = pytest.approx


def material(name):
    return find_material(name, {}, "material")


@pytest.mark.parametrize(
    ("N", "eps_gamma", "expected"),
    [
        (0.5, 1.6, 1 + 0.5 * (0.32 * 0.5 + 0.34 * 0.4 + 0.23)),
        (1.0, 1.6, 1 + 0.32 * 0.5 + 0.34 * 0.4 + 0.9),
        (2.0, 1.5, 0.47 * 0.9 + 0.75),
        (1.325, 1.5, (2.196 + 1.173) / 2),
        (1.0, 3.0, 1 + 0.32 * 0.5 + 0.57 / 2.7 * 0.4 + 0.42 / 1.56),
        (2.0, 3.0, 0.47 * 0.5 + 0.12 / 1.26 * 0.4 + 1),
    ],
)
def test_dynamic_factor_below_in_and_above_resonance(N, eps_gamma, expected):
    assert dynamic_factor.K_v(N, 0.85, eps_gamma, 0.5, 0.4, 1.0) == approx(expected)


def test_dynamic_factor_never_relieves_the_teeth():
    assert dynamic_factor.K_v(3.0, 0.85, 1.4, 0.01, 0.01, 1.0) == 1


@pytest.mark.parametrize(
    ("function", "knee", "step"),
    [
        (lambda N: dynamic_factor.K_v(N, 0.85, 1.7, 0.5, 0.4, 1.0), 1.15, 1e-5),
        (lambda N: dynamic_factor.K_v(N, 0.85, 1.7, 0.5, 0.4, 1.0), 1.5, 1e-5),
        (lambda tilt: distribution.K_Hbeta(tilt, 2.0, 1.0), 1.0, 1e-5),
        (lambda eps: distribution.K_alpha(eps, 20, 8, 300), 2.0, 1e-5),
        (lambda eps: flank_factors.Z_eps(1.6, eps), 1.0, 1e-5),
        (lambda eps: root_form.f_eps(1.7, eps), 1.0, 1e-5),
        (lambda eps: root_form.f_eps(1.7, max(eps, 0)), 0.0, 1e-5),
        (lambda sigma: flank_factors.Z_L(220, sigma), 850, 1e-4),
        (lambda sigma: flank_factors.Z_L(220, sigma), 1200, 1e-4),
        (contact.K_Bgamma, 2.0, 1e-3),
        (contact.K_Bgamma, 3.5, 1e-5),
        (lambda e1: scuffing.X_eps(e1, 0.6), 1.0, 1e-5),
        (lambda e2: scuffing.X_eps(0.6, e2), 1.0, 1e-5),
        (lambda e1: scuffing.X_eps(e1, 0.5), 0.5, 1e-5),
        (lambda eps: root_factors.Y_DT(eps, True), 2.05, 1e-3),
    ],
)
def test_factors_are_continuous_where_their_formulas_change(function, knee, step):
    assert function(knee - 1e-7) == approx(function(knee + 1e-7), abs=step)


@pytest.mark.parametrize(
    ("letter", "stiff", "loose"),
    [("a", 0.48, 0.8), ("b", -0.48, -0.8), ("c", 1.33, 1.33), ("d", -0.36, -0.6), ("e", -0.6, -1.0)],
)
def test_shaft_arrangements(letter, stiff, loose):
    for diameter, K in ((60, stiff), (90, loose)):
        mounting = {"arrangement": letter, "bearing_span": 300, "offset": 50, "shaft_diameter": diameter}
        mesh = mesh_of({**PAIR, "mounting": mounting})
        bending = K * 300 * 50 / 96**2 * (96 / diameter) ** 4
        expected = mesh.F_t * 1.25 * mesh.K_v / 60 * 0.023 * (abs(0.7 + bending) + 0.3) * (60 / 96) ** 2
        assert (mesh.f_sh, mesh.f_sh_source) == (approx(expected), "method C")


@pytest.mark.parametrize(
    ("lead", "pattern", "expected"),
    [
        ("none", "unverified", 1.33 * 40 + 20),
        ("end relief", "unverified", 0.7 * (1.33 * 40 + 20)),
        ("crowning", "unverified", 0.5 * (1.33 * 40 + 20)),
        ("helix correction", "unverified", 0.133 * 40 + 20),
        ("helix correction and crowning", "unverified", 0.133 * 40 + 10),
        ("none", "favourable", 1.33 * 40 - 7.5),
        ("none", "optimal", 0.5 * 11),
    ],
)
def test_lead_modifications_and_contact_patterns(lead, pattern, expected):
    stage = {**PAIR, "lead_modification": lead, "contact_pattern": pattern, "factors": {"f_sh": 40, "f_ma": 20}}
    assert mesh_of(stage).F_betax == approx(expected)


def test_proposed_modifications_follow_load_and_misalignment():
    stage = rated({**PAIR, "factors": {"f_sh": 40, "f_ma": 20, "c_prime": 14}})
    deflection = 1.25 * 2000 * 500 / 96 / 60 / math.cos(math.radians(20)) / 14
    assert [gear.proposed_tip_relief for gear in stage.gears] == [math.ceil(deflection)] * 2
    assert sum(gear.lead_amount for gear in stage.gears) == 0.5 * (40 + 20)
    corrected = rated({**PAIR, "lead_modification": "helix correction", "factors": {"f_sh": 40}})
    assert [(g.helix_correction, g.lead_modification) for g in corrected.gears] == [
        (53, "helix correction"),
        (0, "none"),
    ]
    assert any("the end that needs it is not known" in finding.message for finding in corrected.findings)


@pytest.mark.parametrize(
    ("amounts", "F_betax", "crowning", "correction", "remarked"),
    [
        ({"crowning": [12, "auto"]}, 0.5 * (1.33 * 40 + 20), [12, 18], [0, 0], ""),
        (
            {"crowning": [3, 2]},
            0.5 * (1.33 * 40 + 20),
            [3, 2],
            [0, 0],
            "assumes about 30",
        ),
        ({"crowning": 0}, 1.33 * 40 + 20, [0, 0], [0, 0], ""),
        ({"helix_correction": [-50, "auto"]}, 0.133 * 40 + 10, [5, 5], [-50, 0], ""),
        ({"helix_correction": [0, 200], "crowning": 0}, 0.133 * 40 + 20, [0, 0], [0, 200], "assumes about 53"),
    ],
)
def test_stated_amounts_are_kept_and_select_the_formula(amounts, F_betax, crowning, correction, remarked):
    stage = rated({**PAIR, **amounts, "factors": {"f_sh": 40, "f_ma": 20}})
    assert stage.meshes[0].F_betax == approx(F_betax)
    assert [[g.crowning for g in stage.gears], [g.helix_correction for g in stage.gears]] == [crowning, correction]
    notes = [finding.message for finding in stage.findings if finding.code == "method-range"]
    assert [remarked in note for note in notes] == [True] * bool(remarked)


def test_running_in_of_soft_flanks_is_limited_by_speed():
    steel, iron = material("42CrMo4"), material("EN-GJL-250")
    speeds = np.array([3, 8, 15])
    assert distribution.y_alpha(steel, 100, speeds) * steel.sigma_Hlim == approx([16_000, 12_800, 6400])
    assert distribution.y_beta(steel, 100, speeds) * steel.sigma_Hlim == approx([32_000, 25_600, 12_800])
    assert distribution.y_alpha(iron, 100, speeds) == approx([27.5, 22, 11])
    assert distribution.y_beta(material("16MnCr5"), np.array([20, 100]), 3) == approx([3, 6])


def test_load_sharing_by_planets():
    planets = np.array([1, 3, 4, 5, 7])
    assert ISO.K_gamma(planets, rigid=False) == approx([1, 1.1, 1.25, 1.354, 1.5], abs=0.001)
    dnv = [1.25, 1.354, 1.433, 1.5, 1.559, 1.612]  # DNVGL-CG-0036, as the KISSsoft 2025 manual quotes it
    assert ISO.K_gamma(np.arange(4, 10), rigid=False) == approx(dnv, abs=0.001)
    assert MARINE.K_gamma(planets, rigid=False) == approx([1, 1, 1.2, 1.3, 1.4])


def test_a_stage_in_which_nothing_floats_takes_level_1_of_agma_6123():
    planets = np.arange(1, 10)
    level_1 = [1, 1.16, 1.23, 1.32, 1.35, 1.38, 1.47, 1.52, 1.612]  # the last is DNV's, beyond the table
    assert ISO.K_gamma(planets, rigid=True) == approx(level_1, abs=0.001)
    level_1[5] = 1.4  # the marine rule's own, which is higher
    assert MARINE.K_gamma(planets, rigid=True) == approx(level_1, abs=0.001)


def test_thin_rims_raise_the_root_stress():
    solid = rated(INTERNAL)
    pinion, ring = solid.gears
    thin = mesh_of({**INTERNAL, "bore": [pinion.d_f - 2 * 0.8 * 9, "auto"], "outer_diameter": ring.d_f + 2 * 2.5 * 4})
    expected = (1.6 * math.log(2.242 / 0.8), 1.15 * math.log(8.324 / 2.5))
    assert ((1, 1), approx(expected, rel=1e-3)) == (solid.meshes[0].Y_B, thin.Y_B)
    assert np.divide(thin.sigma_F0, solid.meshes[0].sigma_F0) == approx(expected, rel=1e-3)


def test_planets_and_idlers_bend_both_ways_and_a_sun_meets_every_planet():
    assert [mesh.Y_M for mesh in rated(IDLER).meshes] == [(1, 0.7), (0.7, 1)]
    inner, outer = rated(PLANETARY, duty={**DUTY, "life": 1000}).meshes
    relative = 1450 * (1 - 24 / 108) * 60 * 1000
    assert (*inner.N_L, outer.N_L[1]) == approx((3 * relative, relative * 24 / 30, 3 * relative * 24 / 84))
    assert inner.F_t == approx(2000 * 500 / 96 / 3)


def test_work_hardening():
    assert flank_factors.Z_W_hard_mate(130, 3) == approx((1.2, 1.05))
    assert flank_factors.Z_W_hard_mate(300, 4)[0] == approx(1.1 * 0.75**0.15)
    assert flank_factors.Z_W_hard_mate(470, 16) == (1, 1)
    assert flank_factors.Z_W_through_hardened(400, 200, 30) == approx(1 + 0.00698 * 19, abs=1e-3)
    mesh = mesh_of({**PAIR, "material": ["30CrNiMo8", "C45"]})
    assert approx((1, 1 + 0.00698 * (71 / 24 - 1)), abs=1e-4) == mesh.Z_W


def test_work_hardening_follows_formulas_58_to_68_of_iso_6336_2():
    by_hardness = {120: (1.2, 1.05), 240: (1.1353, 1.0338), 300: (1.1, 1.025), 470: (1, 1)}
    for HB, expected in by_hardness.items():
        assert flank_factors.Z_W_hard_mate(HB, 3) == approx(expected, abs=1e-4)
    assert flank_factors.Z_W_hard_mate(300, 8) == approx((1, 1.025))
    Rz_H = flank_factors.Rz_H(6, 9, rho_red=20, viscosity_40=220, v=3)
    assert (Rz_H, flank_factors.Z_W_hard_mate(250, Rz_H)[0]) == approx((4.7891, 1.0529), abs=1e-4)
    pairs = {(300, 280, 5): 1, (360, 300, 5): 1.0099, (360, 240, 5): 1.0207, (400, 200, 5): 1.0279}
    assert [flank_factors.Z_W_through_hardened(*pair) for pair in pairs] == approx(list(pairs.values()), abs=1e-4)


def test_work_hardening_of_nodular_iron():
    factors = [flank_factors.Z_W_nodular_iron(HB) for HB in (150, 250, 300, 344, 360)]
    assert factors == approx([1.2, 1.1036, 1.0486, 1.0002, 1], abs=1e-4)


@pytest.mark.parametrize(
    ("method", "pinion", "wheel", "expected"),
    [
        ("ISO 6336:2019", "16MnCr5", "iron", (1, 1.0486)),
        ("ISO 6336:2006", "16MnCr5", "iron", (1, 1.0486)),
        ("DIN 3990", "16MnCr5", "iron", (1, 1.1)),
        ("IACS UR M56", "16MnCr5", "iron", (1, 1)),
        ("ISO 6336:2019", "16MnCr5", "steel", (1, 1.1)),
        ("ISO 6336:2019", "steel", "16MnCr5", (1, 1)),
        ("ISO 6336:2019", "iron", "16MnCr5", (1, 1)),
        ("ISO 6336:2019", "steel", "iron", (1, 1)),
        ("ISO 6336:2019", "16MnCr5", "E335", (1, 1)),
        ("ISO 6336:2019", "16MnCr5", "EN-GJL-250", (1, 1)),
    ],
)
def test_only_the_standards_pairings_work_harden(method, pinion, wheel, expected):
    treatments = {"iron": "nodular iron", "steel": "through hardened"}
    own = {name: {"treatment": treatment, "hardness": "300 HB"} for name, treatment in treatments.items()}
    stage = {**PAIR, "material": [pinion, wheel], "roughness_flank": [2, 4]}
    mesh = mesh_of(stage, material=own, rating={"method": method}, duty={**DUTY, "application_factor": 1})
    assert approx(expected, abs=1e-4) == mesh.Z_W


def test_size_factors():
    modules = np.array([4, 15, 40])
    assert root_factors.Y_X(material("42CrMo4"), modules) == approx([1, 0.94, 0.85])
    assert root_factors.Y_X(material("16MnCr5"), modules) == approx([1, 0.9, 0.8])
    assert root_factors.Y_X(material("EN-GJL-250"), modules) == approx([1, 0.85, 0.7])
    assert DIN.Z_X(material("16MnCr5"), modules) == approx([1, 0.975, 0.9])
    assert DIN.Z_X(material("31CrMoV9"), modules) == approx([1, 0.915, 0.75])
    assert ISO.Z_X(material("16MnCr5"), 40) == 1


@pytest.mark.parametrize("name", ["16MnCr5", "31CrMoV9", "42CrMo4", "S355", "EN-GJL-250", "EN-GJMB-650-2"])
def test_relative_factors_are_1_for_the_test_gears(name):
    kind = material(name)
    assert root_factors.Y_deltarelT(kind, 2.5) == approx(1)
    assert root_factors.Y_deltarelT_static(kind, 2.0) == approx(1)
    assert root_factors.Y_RrelT(kind, 10) == approx(1, abs=0.007)
    assert root_factors.Y_RrelT(kind, 0.5) > root_factors.Y_RrelT(kind, 5) > root_factors.Y_RrelT(kind, 40)


def test_deep_teeth_of_fine_class_are_credited():
    deep = {**PAIR, "teeth": [50, 90], "rack": {"addendum": 1.3, "dedendum": 1.55, "root_radius": 0.25}}
    fine = mesh_of({**deep, "accuracy": 4})
    assert (fine.Y_DT, fine.f_eps) == (approx(2.366 - 0.666 * fine.eps_alpha), 0.7)
    assert mesh_of({**deep, "accuracy": 5}).Y_DT == 1


def test_a_sharper_cutter_weakens_the_ring_in_each_edition():
    for method in ("ISO 6336:2019", "ISO 6336:2006"):
        sharp, round_ = (
            mesh_of({**INTERNAL, "cutter": {"tip_radius": r}}, rating={"method": method}) for r in (0.05, 0.3)
        )
        assert sharp.rho_F[1] < round_.rho_F[1] and sharp.sigma_F0[1] > round_.sigma_F0[1]


def test_marine_rule_sets_its_factors_and_limits():
    duty = {"torque": 2000, "speed": 500}
    stage = rated(HELICAL, duty=duty, rating={"method": "IACS UR M56", "drive": "diesel with elastic coupling"})
    mesh, u = stage.meshes[0], 71 / 24
    speed = mesh.v * 0.24 * math.sqrt(u**2 / (1 + u**2))
    assert (mesh.K_A, stage.limits["min_root"], stage.limits["min_flank"]) == (1.3, 1.55, 1.2)
    assert mesh.K_v == approx(1 + (13.3 / (1.3 * mesh.F_t / 60) + 0.0087) * speed * (2.071 - 0.357 * speed))
    assert (mesh.K_Fbeta, mesh.Y_beta, mesh.Z_BD, mesh.f_eps) == (mesh.K_Hbeta, approx(1 - 15 / 120), (1, 1), None)
    auxiliary = rated(rating={"method": "IACS UR M56", "service": "auxiliary", "drive": "diesel"})
    assert (auxiliary.meshes[0].K_A, auxiliary.limits["min_root"], auxiliary.limits["min_flank"]) == (1.4, 1.4, 1.15)


def test_marine_rule_takes_method_b_for_fast_gears():
    stage, duty = {**HELICAL, "teeth": [60, 71]}, {"torque": 500, "speed": 3000, "application_factor": 1}
    assert mesh_of(stage, duty=duty, rating={"method": "IACS UR M56"}).K_v == mesh_of(stage, duty=duty).K_v


@pytest.mark.parametrize("helix", [0, 20])
def test_tip_relief_unloads_the_ends_and_cools_the_teeth(helix):
    stage = {**PAIR, "helix_angle": helix}
    plain, relieved = mesh_of({**stage, "tip_relief": 0}), mesh_of({**stage, "relief_matches_load": True})
    assert "A" in plain.path.points and not {"A", "E"} & set(relieved.path.points)
    assert relieved.S_B > plain.S_B and relieved.S_intS > plain.S_intS and relieved.theta_M < plain.theta_M
    # Over one pitch the teeth in contact carry the whole load: the area under X_Y, with ends of 0, is one base pitch.
    g, share = relieved.path.g, relieved.path.X_Y
    length = g[0] + g[-1]
    assert np.trapezoid([0, *share, 0], [0, *g, length]) == approx(length / relieved.eps_alpha)
