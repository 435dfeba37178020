import pytest

from gearcad.batch.variants import read_variants
from gearcalc.design.source import Source
from gearcalc.design.tables import PassedOver
from gearcalc.findings import DesignError
from gearcalc.sizing import size

BASE = """\
[duty]
power = 10
speed = 1000
ratio = 9
[material.mine]
treatment = "case hardened"
[[stage]]
name = "fast"
center_distance = 100
[[stage]]
"""


def variants(tmp_path, table, base=BASE):
    (tmp_path / "t.csv").write_text(table, encoding="utf-8")
    return read_variants(Source(base, "base.toml"), tmp_path / "t.csv")


def test_headings_name_keys_in_every_way(tmp_path):
    table = (
        "Name;Power [hp];rating.min_root;fast.centre_distance;Stage 2 teeth;stage2.module;module;stage1.factors.K_v;"
        'material.mine.hardness;stage1.shift;note\nBig one;100;1,6;2 in;21/auto;3;2;1,1;58 HRC;[0.2, "auto"];anything'
    )
    (variant,) = variants(tmp_path, table)
    design = variant.design
    first, second = design.stage
    assert (variant.name, design.name, design.rating.min_root) == ("big-one", "Big one", 1.6)
    assert design.duty.power == pytest.approx(74.57, abs=0.001) and design.material["mine"].hardness.value == 58
    assert (first.centre_distance, first.module, first.factors.K_v, first.shift) == ((50.8,), 2, (1.1,), (0.2, None))
    assert (second.teeth, second.module) == ((21, None), 3)


def test_a_row_replaces_the_rival_key_and_an_empty_cell_keeps_the_design(tmp_path):
    first, second = variants(tmp_path, "torque,output_speed,fast.centre_distance\n50,,\n,100,auto\n")
    assert (first.name, second.name) == ("row-1", "row-2")
    assert (first.design.duty.power, first.design.duty.torque, first.design.duty.ratio) == (None, 50, 9)
    assert (second.design.duty.power, second.design.duty.ratio, second.design.duty.output_speed) == (10, None, 100)
    assert (first.design.stage[0].centre_distance, second.design.stage[0].centre_distance) == ((100,), (None,))


def test_bad_rows_carry_their_problems_and_no_name_leaves_the_folder(tmp_path):
    found = variants(tmp_path, 'name,power\n../../up,1\nb,0\nc,"1,250"\nUp,2\nd,1,5\naux,3\nTotal,9\n')
    assert [variant.name for variant in found] == ["up", "b", "c", "up", "d", "row-6", "total"]
    causes = ["", "more than 0", "ambiguous", "also that of line 2", "under no heading", "", "row of sums"]
    for variant, cause in zip(found, causes, strict=True):
        assert cause in "".join(variant.problems) and (variant.design is None) == bool(cause)


@pytest.mark.parametrize(
    ("table", "base", "cause"),
    [
        ("name,min_speed\na,1", BASE, '"min_speed" is no key of this design; name it like'),
        ("name,powr [kW]\na,1", BASE, 'line 1: the column "powr .kW." is no key of this design; did you mean "power"'),
        ("name,stage3.module\na,1", BASE, "stage3.module"),
        ("name,power\n", BASE, "has 0 rows"),
        ("power\n" + "1\n" * 10_001, BASE, "give 1 to 10000"),
        ("power\n0\n", BASE, "t.csv, line 2: duty power"),
        ("power\n1\n", BASE + "modul = 2", "base.toml, line 11: stage 2 modul"),
        ("power\n1\n", "duty = 1\nmaterial = 2\nstage = 3", "must be a table"),
    ],
    ids=range(8),
)
def test_a_table_that_gives_no_design_is_refused(tmp_path, table, base, cause):
    with pytest.raises(DesignError, match=cause):
        variants(tmp_path, table, base)


def test_the_table_may_supply_what_the_design_lacks(tmp_path):
    (variant,) = variants(tmp_path, "power,speed,ratio\n1,900,5", 'name = "Family"')
    assert variant.design.duty.speed == 900


@pytest.mark.parametrize("remarks", ["note,note", "Notes,Comment", "remark 1,Remark (sales)", "description,shop_note"])
def test_a_table_may_have_several_columns_of_remarks(tmp_path, remarks):
    (variant,) = variants(tmp_path, f"power,{remarks},speed\n3,one,two,900\n")
    assert (variant.design.duty.power, variant.design.duty.speed) == (3, 900)


@pytest.mark.parametrize("head", ["name,power,note\na,3,\n", "power,name,note\n3,a,\n"])
@pytest.mark.parametrize(
    "footer",
    [
        "Prepared by J. Smith",
        "-----",
        "\nChecked by,J. Smith",
        "Page 1 of 1,,",
        "\nConfidential",
        ",,\nEnd,,",
        ",,see over",
    ],
)
def test_a_footer_is_no_variant_and_the_user_is_told(tmp_path, head, footer):
    with pytest.warns(PassedOver, match=r"line [34]: .* is taken for a remark"):
        assert [variant.name for variant in variants(tmp_path, head + footer)] == ["a"]


@pytest.mark.filterwarnings("error")
def test_a_row_of_one_cell_is_still_a_variant(tmp_path):
    assert len(variants(tmp_path, "name,power\nas designed,\na,3\nbase,\n")) == 3
    assert len(variants(tmp_path, "power,speed\n3,900\n\n25 hp\n")) == 2
    assert len(variants(tmp_path, "lubricant.grade,power\nISO VG 320,3\nISO VG 220,\n")) == 2


def test_a_row_turns_a_stage(tmp_path):
    base = 'scope = "gears"\n[duty]\npower = 2\nspeed = 1000\n'
    base += "[[stage]]\nteeth = [20, 60]\nmodule = 2\nface_width = 20\nshift = [0, 0]"
    rows = variants(tmp_path, "name,stage1.direction\nlevel,0\nupright,90", base)
    centres = [size(row.design).gearbox.bodies["output"].centre for row in rows]
    assert centres == [pytest.approx((80, 0)), pytest.approx((0, 80))]
