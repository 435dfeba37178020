"""No part of a STEP file is dropped in silence, by `check` or by `keep_out`. In each file a pin is 2 mm into a base."""

import json
import re
import shutil
from pathlib import Path

import pytest

from gearcad.cli import main
from gearcad.solids import kernel
from tests.planted import GEARS, PAIR


@pytest.fixture(params=["check", "keep_out"])
def check(request, tmp_path, capsys, monkeypatch, one_core):
    """Check a file by its relative path. As a keep-out body, the base or the pin is in the pinion's way."""
    shutil.copytree(Path(__file__).parents[2] / "faults/step", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(name):
        Path("design.toml").write_text(f'{GEARS}{PAIR}[layout]\nkeep_out = "{name}"')
        status = main(["check", name if request.param == "check" else "design.toml", "--json", "-o", "out"])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else err

    return run


def edit(name, pattern, replacement):
    text, count = re.subn(pattern, replacement, Path(name).read_text(), count=1)
    assert count == 1
    Path(name).write_text(text)


@pytest.mark.parametrize("name", ["in-parts/top.step", "tessonly.step"])
def test_part_files_and_bare_triangles_are_checked(check, name):
    status, results = check(name)
    gaps = {tuple(gap["between"]): gap["gap"] for gap in results["clearances"] if "pin" in gap["between"]}
    assert (status, min(gaps.values()) < 0) == (1, True)
    assert ("stage1-pinion.1", "pin") in gaps or gaps["base", "pin"] == pytest.approx(-2, abs=0.01)


def test_a_missing_part_file_is_named(check):
    Path("in-parts/pin.stp").unlink()
    status, message = check("in-parts/top.step")
    assert (status, "pin.stp of the part pin is missing" in message) == (2, True)


@pytest.mark.parametrize("name", ["badshell.step", "csg.step"])
def test_a_part_that_the_kernel_skips_is_named(check, name):
    status, message = check(name)
    assert (status, "cannot read the part pin " in message) == (2, True)


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"CLOSED_SHELL\('',\([^)]*\)", "CLOSED_SHELL('',$"),
        (r"CLOSED_SHELL\('',\(#\d+,", "CLOSED_SHELL('',("),
        ("CYLINDRICAL_SURFACE", "UNHEARD_OF_SURFACE"),
        ("MANIFOLD_SOLID_BREP", "UNHEARD_OF_SOLID"),
        ("END-ISO-10303-21;", ""),
    ],
    ids=["no faces", "a face lost", "an unknown surface", "an unknown solid", "cut off"],
)
def test_damage_in_a_part_file_is_named(check, pattern, replacement):
    edit("in-parts/pin.stp", pattern, replacement)
    status, message = check("in-parts/top.step")
    assert (status, "pin.stp: " in message) == (2, True)


@pytest.mark.parametrize("name", ["badshell.step", "in-parts/top.step"])
def test_a_shell_with_no_faces_never_reaches_the_transfer(check, monkeypatch, name):
    edit("in-parts/pin.stp", r"CLOSED_SHELL\('',\([^)]*\)", "CLOSED_SHELL('',$")
    monkeypatch.setattr(kernel.STEPCAFControl_Reader, "Transfer", lambda *_: pytest.fail("it was transferred"))
    status, message = check(name)
    assert (status, "cannot read the part pin " in message) == (2, True)


def test_a_fault_that_no_solid_suffers_from_is_passed_over(check):
    edit("in-parts/pin.stp", r"ADVANCED_FACE\(''", "ADVANCED_FACE($")
    assert check("in-parts/top.step")[0] == 1


@pytest.mark.parametrize(
    ("x", "scale", "trusted"), [("-1.", "1.", False), ("1.", "2.", False), ("1.", "1.", True)], ids=str
)
def test_a_mirrored_or_scaled_placement_is_not_trusted(check, x, scale, trusted):
    edit("mirror.step", r"(#9001 = DIRECTION\('',\()-1\.", rf"\g<1>{x}")
    edit("mirror.step", r"#9004,1\.,", f"#9004,{scale},")
    findings = [(f["severity"], f["subject"]) for f in check("mirror.step")[1]["findings"] if f["code"] == "placement"]
    assert findings == ([] if trusted else [("error", "pin")])
