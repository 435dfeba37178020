"""Changing any key of the design file changes the result."""

import tomllib
from functools import cache

import pytest

from gearcalc.design.keys import all_keys
from gearcalc.design.reading import validate
from gearcalc.design.source import Source
from gearcalc.records import plain
from gearcalc.sizing import size

DUTY = "duty = { power = 30, speed = 1000 }\n"
GEARS = 'scope = "gears"\n' + DUTY
TEETH = "module = 3, face_width = 50, teeth = "
BASES = {
    "pair": GEARS + f"stage = [{{ {TEETH}[23, 58], helix_angle = 10, centre_distance = 125 }}]",
    "double": GEARS + f"stage = [{{ {TEETH}[23, 58], helix_angle = 25, double_helical = true }}]",
    "mounted": GEARS
    + f"stage = [{{ {TEETH}[23, 58], mounting = {{ bearing_span = 200, shaft_diameter = 40, offset = 20 }} }}]",
    "own": GEARS + f'material.own.treatment = "through hardened"\nstage = [{{ {TEETH}[23, 58], material = "own" }}]',
    "marine": GEARS + f'rating = {{ method = "IACS UR M56", drive = "turbine" }}\nstage = [{{ {TEETH}[23, 58] }}]',
    "planets": GEARS + f"stage = [{{ {TEETH}[24, 24, 72], planets = 3 }}]",
    "open": 'scope = "gears"\nduty = { power = 3, speed = 1000, ratio = 3 }\nstage = [{ helix_angle = 0 }]',
    "ratio": GEARS + f"stage = [{{ {TEETH}[23, 58], ratio = 2.5 }}]",
    "fast": GEARS.replace(" }", ", max_speed = 4000, max_output_speed = 1500, output_torque = 700 }")
    + f"stage = [{{ {TEETH}[23, 58] }}]",
    "outputs": 'scope = "gears"\nduty.speed = 1000\noutput = [{ shaft = "output", power = 5 }]\n'
    + f"stage = [{{ {TEETH}[23, 58] }}]",
    "ranges": GEARS
    + f'stage = [{{ {TEETH}[23, 58], to = "b" }}, {{ {TEETH}[23, 58], to = "c" }}]\n'
    + 'range = [{ name = "low", couple = ["c", "out"] }, { name = "high", couple = ["input", "out"] }]\n'
    + 'load = [{ range = "low", speed = 900, torque = 300, hours = 50 }]',
    "box": DUTY + f'stage = [{{ {TEETH}[23, 58] }}]\nshaft = [{{ name = "output" }}]',
    "cool": f"duty = {{ power = 3, speed = 1000 }}\nstage = [{{ {TEETH}[23, 58] }}]",
    "two": DUTY + f"stage = [{{ {TEETH}[23, 58] }}, {{ {TEETH}[23, 58] }}]",
    "round": DUTY + f"stage = [{{ {TEETH}[24, 36, 96], planets = 3 }}]",
}

# A base design and a table, and on each following line keys of that table with other values.
CHANGES = """
pair
    name = "Other", scope = "gearbox"
pair duty
    power = 31, speed = 900, max_speed = 9000, ratio = 9, output_speed = 9, life = 100, application_factor = 2
    reversing = true, peak_torque = 3000
ratio duty
    ratio_tolerance = 0.1
fast duty
    output_torque = 500, max_output_speed = 600
outputs duty
    torque = 100
cool lubricant
    cooling = "cooler"
box duty
    bearing_life = 400000, ambient = 50
pair rating
    method = "DIN 3990", min_root = 9, min_flank = 9, min_micropitting = 9, min_scuffing = 99
    root_thickness = "nominal", limited_pitting = true
marine rating
    service = "auxiliary", drive = "diesel"
box rating
    min_shaft = 9, face_load = "standard"
pair lubricant
    grade = "VG 32", base = "PAO", viscosity_40 = 55, viscosity_100 = 30, density = 990, temperature = 45
    supply = "mist", scuffing_stage = 6, micropitting_stage = 6, permissible_film = 0.5
open sizing
    objective = "loss", alternative = 2
two layout
    coaxial = ["input", "output"]
box layout
    hollow_shafts = true, housing_material = "aluminium", bearing_catalogue = "bearings.csv"
own material.own
    treatment = "nitrided", quality = "ME", hardness = "350 HV", sigma_Hlim = 999, sigma_Flim = 222
    yield_strength = 555, tensile_strength = 1234, youngs_modulus = 150000, poisson = 0.25, density = 7000
pair stage
    name = "other", direction = 30, ratio = 9, module = 3.01, pressure_angle = 22, helix_angle = 11, hand = "left"
    double_helical = true, tip_shortening = false, lead_modification = "end relief", contact_pattern = "optimal"
    relief_matches_load = true, centre_distance_tolerance = "js9", teeth = [22, 59], shift = [0.1, "auto"]
    face_width = 44, tip_diameter = [77, "auto"], max_tip_diameter = 80, rack = "ISO 53 D", material = "42CrMo4"
    accuracy = 8, allowance = "b26", span_teeth = 5, ball_diameter = 5.9, roughness_flank = 9, roughness_Ra = 0.2
    roughness_root = 5, tip_relief = 55, crowning = 9, helix_correction = -7, bore = 50, centre_distance = 124
ratio stage
    tip_relief_start = [72, "auto"]
    type = "internal-pair"
ranges stage
    efficiency = 0.9
two stage
    from = "motor", to = "lay"
double stage
    gap = 33
planets stage
    outer_diameter = 235, planets = 4, input = "carrier", fixed = "carrier"
round stage
    planet_bearing = "plain", pin_diameter = 45, pin_errors = [9, 0, 0], floating = "none"
pair stage.rack
    addendum = 0.9, dedendum = 1.3, root_radius = 0.2
pair stage.allowance
    upper = -0.01, lower = -0.3
planets stage.cutter
    teeth = 31, shift = 0.2, tip_radius = 0.1
planets stage.factors
    K_gamma = 1.7
pair stage.deviations
    f_pb = 33, f_falpha = 33, f_Hbeta = 33
mounted stage.mounting
    arrangement = "c", bearing_span = 300, offset = 40, shaft_diameter = 50
box shaft
    material = "C45E", diameter = 80, body_diameter = 95, bore = 15, bearings = "6316", bearing_type = "spherical"
    locating = "b", joint = "spline", end = "spline", radial_load = 9000, axial_load = 3000
outputs output
    power = 6, ratio = 9
ranges range
    ratio = 9
ranges load
    range = "high", shaft = "out", speed = 500, torque = 400, hours = 5000
"""
# These name a thing, have one valid value or a rival, need another key, or act on the sheets and the clearance check.
# Each has a test of its own.
ELSEWHERE = {
    "": "format",
    "shaft": "name end_play",
    "output": "shaft torque",
    "range": "name couple",
    "layout": "running_gap max_size keep_out housing_temperature",
    "drawing": "company author approver date revision prefix",
}


def changes():
    found = {("stage.factors", key.name): ("pair", 1.37) for key in all_keys() if key.table == ("stage", "factors")}
    for line in CHANGES.strip().splitlines():
        if line[0] != " ":
            base, _, table = line.partition(" ")
        else:
            found |= {(table, name): (base, value) for name, value in tomllib.loads(f"a = {{{line}}}")["a"].items()}
    return found


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    rows = (f"X{d},deep groove,{d},{2 * d},20,90000,60000" for d in range(20, 105, 5))
    (folder / "bearings.csv").write_text("\n".join(["designation,type,d,D,B,C [N],C0 [N]", *rows]))

    @cache
    def outcome(base, table=None, name=None):
        holder = data = tomllib.loads(BASES[base])
        if name:
            for part in filter(None, table.split(".")):
                holder = holder.setdefault(part, {"upper": -0.1, "lower": -0.2} if part == "allowance" else {})
                holder = holder[0] if isinstance(holder, list) else holder
            holder[name] = changes()[table, name][1]
        results = size(validate(data, Source("", directory=folder)))
        record = plain(results)
        for mesh in (mesh for stage in record["stages"] for mesh in stage["meshes"]):
            del mesh["stated"]  # that a factor is listed as stated does not show that it is used
        return record, results.gearbox

    return outcome


@pytest.mark.parametrize(("table", "name"), changes())
def test_changing_a_key_changes_the_result(outcome, table, name):
    base = changes()[table, name][0]
    assert outcome(base, table, name) != outcome(base)


@pytest.mark.parametrize("base", ["pair", "box", "round", "open"])
def test_the_same_design_gives_the_same_result(outcome, base):
    assert outcome.__wrapped__(base) == outcome(base)


def test_every_key_is_tried():
    tried = {(table.removesuffix(".own"), name) for table, name in changes()}
    tried |= {(table, name) for table, names in ELSEWHERE.items() for name in names.split()}
    assert {(".".join(key.table), key.name) for key in all_keys() if key.per or not key.holds} == tried
