import math
import subprocess
import sys

import pytest

from gearcalc.design import parse
from gearcalc.design.writing import dumps
from gearcalc.findings import DesignError
from gearcalc.records import plain
from gearcalc.sizing import alternatives, size
from tests.benchmarks.duties import duty
from tests.gearboxes import MODELS, rated

GEARS = 'scope = "gears"\n[duty]\npower = 40\nspeed = 1450\n'


def gears(text):
    return size(parse(GEARS + text))


def refusal(text):
    with pytest.raises(DesignError) as caught:
        gears(text)
    return str(caught.value)


def test_the_turbine_is_lighter_than_the_published_one():
    ours, theirs = rated("wind-turbine-from-duty"), rated("wind-turbine")
    assert ours.passed and ours.gear_mass <= 0.85 * theirs.gear_mass
    assert 25 / ours.stages[0].ratio == pytest.approx(112.5, rel=0.031)


def test_a_bare_duty_gives_a_usual_two_stage_reducer_of_shop_sizes():
    results = rated("conveyor")
    assert results.passed and [stage.type for stage in results.stages] == ["pair", "pair"]
    assert math.prod(stage.ratio for stage in results.stages) == pytest.approx(20, rel=0.03)
    for stage in results.stages:
        (pinion, wheel), (mesh,) = stage.gears, stage.meshes
        assert math.gcd(pinion.z, wheel.z) == 1 and wheel.b <= 1.1 * pinion.d and pinion.b > wheel.b
        assert (mesh.a % 0.5, wheel.b % 1, pinion.beta % 1, pinion.m_n % 0.25) == (0, 0, 0, 0)
        assert mesh.zeta_root[0] == pytest.approx(mesh.zeta_root[1], abs=0.1)


def test_the_complete_design_gives_the_same_gearbox():
    first, second = plain(rated("conveyor")), plain(size(parse(dumps(rated("conveyor").design))))
    for stage in first["stages"]:
        stage["oil"]["assumed"] = []  # the complete design states the oil
    assert second == first


def test_the_choice_is_the_same_in_another_process_and_stated_gears_load_no_search():
    text = GEARS + "ratio = 11"
    program = (
        "import sys; from gearcalc.design import parse; from gearcalc.sizing import size\n"
        f"size(parse({dumps(gears('ratio = 3').design)!r})); print('gearcalc.sizing.trains.search' in sys.modules)\n"
        f"print(size(parse({text!r})).gear_mass)"
    )
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["False", str(size(parse(text)).gear_mass)]


@pytest.mark.parametrize(
    "keys",
    [
        {"module": 3.3},
        {"centre_distance": [163.7]},
        {"centre_distance": [160], "module": 2},
        {"teeth": [20, None], "shift": [0.25, None]},
        {"teeth": [20, 80], "module": 3},
        {"face_width": [27, None], "helix_angle": 7.5},
        {"shift": [0, 0]},
        {"bore": [48, None]},
        {"hand": "left", "max_tip_diameter": [None, 215]},
        {"type": "planetary", "planets": 4, "centre_distance": [70, 70]},
        {"type": "planetary", "teeth": [21, 21, 63], "fixed": "ring"},
        {"type": "planetary", "fixed": "carrier", "double_helical": True},
        {"type": "internal-pair", "outer_diameter": 330},
        {"type": "idler", "teeth": [None, 31, None]},
    ],
    ids=lambda keys: "-".join(keys),
)
def test_what_is_stated_stays(keys):
    lines = [f"{key} = {value!r}".replace("None", "'auto'").replace("True", "true") for key, value in keys.items()]
    results = gears("\n".join(["ratio = 4", "[[stage]]", *lines]))
    assert results.passed and results.stages[0].ratio == pytest.approx(4, rel=0.03)
    for key, value in keys.items():
        built = getattr(results.design.stage[0], key)
        assert (
            all(a in (None, b) for a, b in zip(value, built, strict=True))
            if isinstance(value, list)
            else value == built
        )
    assert results.stages[0].gears[1].d_a <= (keys.get("max_tip_diameter") or [0, math.inf])[1]


def test_an_open_width_beside_stated_gears_is_its_mate_s():
    results = gears('[[stage]]\nteeth = [20, 81]\nmodule = 4\nface_width = [50, "auto"]')
    assert [gear.b for gear in results.stages[0].gears] == [50, 50]


@pytest.mark.parametrize("ratio", [4, 17.5, 0.2])
def test_an_exact_ratio_is_met(ratio):
    results = gears(f"ratio = {ratio}\nratio_tolerance = 0")
    assert math.prod(stage.ratio for stage in results.stages) == pytest.approx(ratio, rel=1e-9)


def test_outputs_without_stages_get_a_branch_each():
    outputs = "".join(f'[[output]]\nshaft = "{name}"\npower = 20\nratio = {i}\n' for name, i in (("a", 9), ("b", 14)))
    results = gears(outputs)
    speeds = results.states[0].speeds
    assert results.passed and [1450 / abs(speeds[name]) for name in "ab"] == pytest.approx([9, 14], rel=0.03)


def test_a_stated_micropitting_limit_is_met():
    free = gears("ratio = 3\n[[stage]]").stages[0].meshes[0].S_lambda
    results = gears(f"ratio = 3\n[rating]\nmin_micropitting = {1.3 * free:.2f}\n[[stage]]")
    assert results.passed and results.stages[0].meshes[0].S_lambda >= round(1.3 * free, 2)


def test_a_long_spectrum_is_condensed_for_the_search_and_rated_in_full():
    loads = "".join(
        f"[[load]]\nspeed = {600 + 9 * i}\ntorque = {400 - 7 * i}\nhours = {5 + i * i}\n" for i in range(40)
    )
    results = size(parse(f'scope = "gears"\n[duty]\nspeed = 900\nratio = 3\n{loads}'))
    mesh = results.stages[0].meshes[0]
    assert results.passed and len(mesh.states) >= 40
    assert min(min(mesh.S_H) ** 2 / 1.0, min(mesh.S_F) / 1.4) < 1.1


def test_alternatives_beat_each_other_in_something_and_each_can_be_built():
    pair = "ratio = 4\n[[stage]]\n"
    rows = alternatives(parse(GEARS + pair))
    figures = [(row.gear_mass, row.size, row.loss) for row in rows]
    assert len(rows) > 1 and figures == sorted(figures) and all(row.passed and row.limited_by for row in rows)
    assert not any(all(map(float.__le__, a, b)) for a in figures for b in figures if a is not b)
    assert gears(pair).gear_mass == pytest.approx(figures[0][0])
    last = gears(f"{pair}[sizing]\nalternative = {len(rows)}")
    assert [gear.z for gear in last.stages[0].gears] == [*rows[-1].stages[0].teeth]
    assert (last.mass, last.size, last.design.sizing.alternative) == (rows[-1].mass, rows[-1].outer_size, 1)
    assert gears(f'{pair}[sizing]\nobjective = "loss"').stages[0].loss == pytest.approx(min(f[2] for f in figures))


def test_the_best_of_each_layout_is_offered():
    rows = alternatives(parse(GEARS + "ratio = 4"))
    assert {stage.type for row in rows for stage in row.stages} == {"pair", "planetary"}


def test_the_quietest_gears_have_less_transmission_error_than_the_lightest():
    light, quiet = (gears(f'ratio = 3\n[[stage]]\n[sizing]\nobjective = "{aim}"') for aim in ("mass", "noise"))
    errors = [results.stages[0].meshes[0].transmission_error for results in (light, quiet)]
    assert quiet.passed and errors[1] < 0.7 * errors[0] and quiet.gear_mass <= 2 * light.gear_mass


def test_progress_names_each_step():
    steps = []
    size(parse(GEARS + "ratio = 3"), steps.append)
    assert [step.split(":")[0] for step in steps[:3]] == [
        "splitting the ratio",
        "choosing the gears",
        "checking proposal 1",
    ]


def test_the_outer_size_is_kept_to():
    text = GEARS.replace('scope = "gears"\n', "") + "ratio = 3\n"
    height = round(size(parse(text)).size[1] - 5)
    tight = size(parse(f"{text}[layout]\nmax_size = [900, {height}, 900]"))
    assert tight.passed and tight.size[1] <= height


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ratio = 4\n[[stage]]\nmax_tip_diameter = 100", ["stage.0", "nearest miss", "teeth", "max_tip_diameter"]),
        ("ratio = 4\n[[stage]]\ncentre_distance = 40", ["-strength", "nearest miss", "centre_distance"]),
        ("ratio = 4\n[[stage]]\nmodule = 0.3\nface_width = 3", ["-strength at", "stage.0.module"]),
        ("ratio = 40\n[[stage]]", ["duty.ratio", "0.08 to 12.5", "add a stage"]),
        ('ratio = 0.25\n[[stage]]\ntype = "planetary"', ["duty.ratio", "2.25 to 12.5"]),
        ("[[stage]]\nmodule = 3", ["stage.0.teeth", "state `ratio`"]),
        ("ratio = 3.14159\nratio_tolerance = 0\n[[stage]]", ["binds is ratio", "remove duty.ratio_tolerance"]),
        (
            'ratio = 9\n[layout]\ncoaxial = ["input", "output"]\n[[stage]]\ncentre_distance = 160\n'
            "[[stage]]\ncentre_distance = 200",
            ["layout.coaxial", "stage1 and stage2"],
        ),
        ("ratio = 3\n[sizing]\nalternative = 90", ["sizing.alternative", "lists"]),
        ("[sizing]\nalternative = 2\n[[stage]]\nteeth = [20, 41]\nmodule = 4\nface_width = 50", ["only one"]),
    ],
)
def test_refusals_name_the_limit_and_the_mend(text, words):
    message = refusal(text)
    assert all(word in message for word in words), message


@pytest.mark.parametrize("number", [0, 17, 24])
def test_some_duties_of_the_sweep(number):
    design = parse(duty(number))
    results = size(design)
    assert results.passed and results.gearbox
    assert math.prod(stage.ratio for stage in results.stages) == pytest.approx(design.duty.ratio, rel=0.03)


def test_the_boring_mill_s_gears_share_an_axis_and_fit_the_headstock():
    results = size(parse((MODELS / "boring-mill.toml").read_text().replace("format = 1", 'scope = "gears"')))
    constant, back, final = results.stages
    assert results.passed and constant.meshes[0].a == back.meshes[0].a
    assert final.gears[1].d_a <= 270 and final.gears[2].d_a <= 375
    assert (final.ratio, constant.ratio * back.ratio * final.ratio) == pytest.approx((1.8, 9.9), rel=0.03)


def test_the_smallest_gearbox_is_folded_where_that_pays():
    stages = "".join(f"[[stage]]\nteeth = [{a}, {b}]\nmodule = 3\n" for a, b in ((41, 44), (43, 42), (41, 45)))
    text = f'[duty]\npower = 2\nspeed = 1450\n[sizing]\nobjective = "size"\n{stages}'
    small, flat = size(parse(text)), size(parse(text.replace("module", "direction = 0\nmodule")))
    assert small.passed and any(stage.direction % 180 for stage in small.design.stage)
    assert math.prod(small.size) <= 0.95 * math.prod(flat.size)
