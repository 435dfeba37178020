"""Every key of the gear tables changes the result, and what is open is chosen as documented."""

from functools import cache

import pytest

from gearcalc.design import schema
from gearcalc.design.schema.factors import Deviations, Factors
from gearcalc.rating.materials import find_material
from gearcalc.records import plain
from tests.gearcalc.rating.stages import DUTY, HELICAL, PAIR, PLANETARY, design_of, mesh_of, rate_design, rated

approx = pytest.approx
BASE = {**PLANETARY, "helix_angle": 10, "double_helical": True, "shift": [0.2, 0.3, "auto"], "accuracy": 8}
STAGE_KEYS = {
    "module": 5,
    "pressure_angle": 22,
    "helix_angle": 12,
    "double_helical": False,
    "gap": 30,
    "tip_shortening": False,
    "lead_modification": "none",
    "contact_pattern": "optimal",
    "relief_matches_load": True,
    "centre_distance_tolerance": "js9",
    "teeth": [27, 30, 87],
    "shift": [0.25, 0.3, "auto"],
    "face_width": 50,
    "tip_diameter": [106, "auto", "auto"],
    "rack": "ISO 53 B",
    "material": "42CrMo4",
    "accuracy": 6,
    "allowance": "b26",
    "span_teeth": [3, 3, 10],
    "ball_diameter": 8,
    "roughness_flank": 3,
    "roughness_Ra": 0.4,
    "roughness_root": 8,
    "tip_relief": 2,
    "bore": [30, 40, "auto"],
    "centre_distance": 111.6,
    "cutter": {"teeth": 30},
    "outer_diameter": 420,
    "planets": 4,
    "input": "carrier",
    "fixed": "carrier",
}
MATERIAL_KEYS = {
    "treatment": "nodular iron",
    "quality": "ME",
    "hardness": "260 HV",
    "sigma_Hlim": 700,
    "sigma_Flim": 280,
    "yield_strength": 500,
    "tensile_strength": 800,
    "youngs_modulus": 200_000,
    "poisson": 0.28,
    "density": 7700,
}
OIL_KEYS = {
    "grade": "VG32",
    "base": "PAO",
    "viscosity_40": 40,
    "viscosity_100": 30,
    "density": 950,
    "temperature": 50,
    "supply": "injection",
    "scuffing_stage": 9,
    "micropitting_stage": 7,
    "permissible_film": 0.3,
}


def figures(stage=BASE, **tables):
    """What is computed, without the echo of the input."""
    result = plain(rated(stage, **tables))
    gears = [(gear["mass"], gear["W_k"], gear["M_dK"]) for gear in result["gears"]]
    return gears, [{**mesh, "stated": None} for mesh in result["meshes"]]


base = cache(figures)


@pytest.mark.parametrize("key", STAGE_KEYS)
def test_stage_key(key):
    assert figures({**BASE, key: STAGE_KEYS[key]}) != base()


@pytest.mark.parametrize("key", schema.Material.model_fields)
def test_material_key(key):
    stage, own = {**PAIR, "material": "own"}, {"treatment": "through hardened"}
    assert figures(stage, material={"own": {**own, key: MATERIAL_KEYS[key]}}) != figures(stage, material={"own": own})


@pytest.mark.parametrize("key", sorted(schema.Lubricant.model_fields.keys() - {"cooling"}))  # which needs a housing
def test_lubricant_key(key):
    assert figures(lubricant={key: OIL_KEYS[key]}) != base()


@pytest.mark.parametrize(
    "keys", [{"method": "ISO 6336:2006"}, {"limited_pitting": True}, {"root_thickness": "nominal"}]
)
def test_rating_key(keys):
    assert figures(rating=keys) != base()


@pytest.mark.parametrize(
    ("table", "symbol"),
    [("factors", symbol) for symbol in Factors.model_fields]
    + [("deviations", symbol) for symbol in Deviations.model_fields],
)
def test_a_stated_factor_is_used_and_marked(table, symbol):
    value = 33.0 if symbol == "F_betax" else 1.234
    mesh, open_ = mesh_of({**HELICAL, table: {symbol: value}}), mesh_of(HELICAL)
    assert (mesh.stated, open_.stated) == ((symbol,), ())
    assert (mesh.S_H, mesh.S_F) != (open_.S_H, open_.S_F)
    shown = getattr(mesh, symbol, value)
    assert shown == approx((value, value) if isinstance(shown, tuple) else value)


def test_a_factor_stated_for_one_mesh_leaves_the_other_computed():
    inner, outer = rated({**PLANETARY, "factors": {"K_Hbeta": ["auto", 1.5], "Y_M": [0.9, "auto", "auto"]}}).meshes
    assert (inner.stated, outer.stated, outer.K_Hbeta) == (("Y_M",), ("K_Hbeta",), 1.5)


def test_shaft_deflection_is_scaled_to_the_load_and_gives_way_to_the_design():
    given = {"f_sh": {"stage1": [10.0]}, "bores": {"stage1": [40.0, None]}}
    stage = rate_design(design_of(), **given)[0]
    mesh = stage.meshes[0]
    assert (mesh.f_sh, mesh.f_sh_source) == (approx(10 * 1.25 * mesh.K_v), "shaft deflection")
    assert [gear.bore for gear in stage.gears] == [40, 0]
    stated = rate_design(design_of({**PAIR, "bore": 30, "factors": {"f_sh": 3}}), **given)[0]
    assert (stated.meshes[0].f_sh, stated.gears[0].bore) == (3, 30)


@pytest.mark.parametrize(
    ("name", "canonical", "sigma_Hlim", "sigma_Flim"),
    [
        ("18crnimo7-6", "18CrNiMo7-6", 1500, 461),
        ("1.6587", "18CrNiMo7-6", 1500, 461),
        ("20MnCr5 carburized", "20MnCr5", 1500, 425),
        ("42CrMo4+QT", "42CrMo4", 1.313 * 280 + 373, 0.425 * 280 + 187),
        ("1.7225 Nitrided", "42CrMo4 nitrided", 998, 363),
        ("42CrMo4 induction hardened", "42CrMo4 induction hardened", 0.541 * 578.6 + 882, 369),
        ("C45E", "C45E", 0.925 * 200 + 360, 0.24 * 200 + 163),
        ("GG-25", "EN-GJL-250", 1.033 * 200 + 132, 0.256 * 200 + 8),
    ],
)
def test_materials_are_found_by_name_or_number(name, canonical, sigma_Hlim, sigma_Flim):
    material = find_material(name, {}, "material")
    assert (material.name, material.sigma_Hlim, material.sigma_Flim) == (
        canonical,
        approx(sigma_Hlim, abs=0.5),
        approx(sigma_Flim, abs=0.5),
    )


def test_own_materials_take_the_strengths_of_the_iso_examples():
    own = {"a": {"treatment": "through hardened", "hardness": "310 HV"}, "18CrNiMo7-6": {"quality": "ME"}}
    first, second = (gear.material for gear in rated({**PAIR, "material": ["a", "auto"]}, material=own).gears)
    assert (first.sigma_Hlim, first.sigma_Flim) == approx((780, 319), abs=0.5)
    assert (second.sigma_Hlim, second.sigma_Flim) == (1650, 525)


@pytest.mark.parametrize(
    ("speed", "grade", "supply", "accuracy"),
    [(100, 680, "bath", 6), (1450, 220, "bath", 6), (5000, 150, "injection", 5)],
)
def test_open_oil_and_accuracy_follow_the_speed(speed, grade, supply, accuracy):
    # k_s = 7.26 MPa, so the three speeds need 635, 208 and 124 mm²/s.
    stage = rated(duty={**DUTY, "speed": speed})
    assert (stage.oil.grade, stage.oil.supply, stage.gears[0].accuracy) == (f"ISO VG {grade}", supply, accuracy)


def test_an_oil_without_film_constants_leaves_micropitting_absent():
    mesh = mesh_of(lubricant={"base": "phosphate ester"})
    assert not {"S_lambda", "theta_M", "path"} & set(plain(mesh)) and any("not rated" in note for note in mesh.notes)
