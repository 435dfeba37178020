"""Runs the examples in the README and the docs."""

import re
import shlex
from pathlib import Path

import pytest

import gearcad
from gearcad.batch.variants import read_variants
from gearcad.cli import main
from gearcalc.design.source import Source

ROOT = Path(__file__).parents[1]


def examples(language, holding="", pages="*.md"):
    block = re.compile(rf"```{language}\n(.*?)```", re.S)
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in sorted([*ROOT.glob(f"docs/{pages}"), *ROOT.glob(pages)])
        for number, code in enumerate(block.findall(page.read_text(encoding="utf-8")), 1)
        if holding in code
    ]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch, one_core):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("code", examples("toml", "[duty]"))
def test_designs_are_valid(tmp_path, code):
    (tmp_path / "a.toml").write_text(code, encoding="utf-8")
    assert gearcad.load("a.toml").duty.speed > 0


@pytest.mark.parametrize("code", examples("python", "import gearcad"))
def test_python_examples_run(tmp_path, capsys, code):
    names = {}
    exec(code, names)
    assert capsys.readouterr().out or any(tmp_path.iterdir())
    if "drilled" in names:
        removed = names["pin"].Volume() - names["drilled"].Volume()
        through_solid = 3.1416 * 6**2 * names["size"].xlen  # the pins are hollow
        assert len(names["pins"]) == 4 and 0.25 * through_solid < removed < through_solid
    if "keyed" in names:
        assert 4 * 1.8 * 20 < names["gear"].solid().Volume() - names["keyed"].val().Volume() < 4 * 2.2 * 20


@pytest.mark.parametrize("code", examples("sh", pages="commands.md"))
def test_commands_run(code):
    for line in code.splitlines():
        assert main(shlex.split(line)[1:]) == 0


@pytest.mark.parametrize("code", examples("csv", pages="commands.md"))
def test_the_table_of_variants_is_valid(tmp_path, code):
    (tmp_path / "a.csv").write_text(code, encoding="utf-8")
    variants = read_variants(Source("[duty]\nspeed = 1450\n[[stage]]"), tmp_path / "a.csv")
    assert [variant.design.stage[0].helix_angle for variant in variants] == [None, 12]


def test_the_tutorial_leads_to_a_passing_gearbox_with_sheets(tmp_path):
    blocks = re.findall(r"```(toml|sh)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.S)
    for language, code in blocks:
        if language == "toml":
            with (tmp_path / "mixer.toml").open("a", encoding="utf-8") as design:
                design.write(code)
        else:
            assert [main(shlex.split(line)[1:]) for line in code.splitlines()] == [0] * len(code.splitlines())
    assert all((tmp_path / "output/mixer" / name).exists() for name in ("report.html", "assembly.step", "drawings.pdf"))


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], (page, anchor)
