import pytest

from gearcalc.design.tables import PassedOver
from gearcalc.elements.bearing_catalogue import read_catalogue
from gearcalc.elements.bearing_contact.geometry import InnerGeometry, inner_geometry
from gearcalc.findings import DesignError

TABLE = "designation,type,d,D,B,C [kN],C0 [kN],E\nNU 208,cylindrical,40,80,18,60,50,\n"


def read(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    return [bearing.designation for bearing in read_catalogue(tmp_path / "a.csv")]


@pytest.mark.parametrize("text", [TABLE + "Source: our own stock", TABLE.replace("\nNU", "\nRoller bearings\nNU")])
def test_a_footer_or_a_subheading_is_passed_over_with_a_warning(tmp_path, text):
    with pytest.warns(PassedOver):
        assert read(tmp_path, text) == ["NU 208"]


def test_a_designation_that_is_wrapped_in_its_cell_is_one_line(tmp_path):
    assert read(tmp_path, TABLE.replace("NU 208", '"NU\n208"')) == ["NU 208"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("50,", "50,71.5", "e = 71.5 is no thrust factor"),
        ("d,D", "D,d", "a small d heads the bore"),
        ("NU", "\x1b[32mNU", "cannot be printed"),
    ],
)
def test_a_row_that_would_be_misread_is_refused(tmp_path, old, new, cause):
    with pytest.raises(DesignError, match=f"line 2: .*{cause}"):
        read(tmp_path, TABLE.replace(old, new))


INNER = "designation,type,d,D,B,C [kN],C0 [kN],Z,Dw,Dpw,Lwe\nNU 210,cylindrical,50,90,20,60,65,16,11,70.5,12\n"


def test_a_stated_inner_geometry_takes_the_place_of_the_estimate(tmp_path):
    (tmp_path / "a.csv").write_text(INNER + "6210,deep groove,50,90,20,35,23,10,,,\n", encoding="utf-8")
    ball, roller = map(inner_geometry, read_catalogue(tmp_path / "a.csv"))
    assert roller == InnerGeometry(16, 11, 70.5, 12, estimated=False)
    assert (ball.Z, ball.D_w, ball.estimated) == (10, pytest.approx(12.7, rel=0.03), True)  # a 6210 has ½ inch balls


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",16,", ",15.5,", "Z = 15.5 must be the whole number"),
        (",16,", ",32,", "count one row only"),
        (",11,", ",21,", "D_w = 21 must lie between 2 and 20"),
        ("70.5", "35", "D_pw = 35 must lie between d and D"),
        (",12\n", ",22\n", "L_we = 22 must lie between 2 and 20"),
        ("cylindrical", "deep groove", "leave it empty for a ball bearing"),
    ],
)
def test_an_inner_geometry_that_does_not_fit_is_refused(tmp_path, old, new, cause):
    with pytest.raises(DesignError, match=f"line 2: .*{cause}"):
        read(tmp_path, INNER.replace(old, new))
