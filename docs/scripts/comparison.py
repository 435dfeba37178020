"""Writes docs/comparison.md: published and bought gearboxes beside those that gearcad sizes for the same duties."""

import math
from pathlib import Path

from gearcalc.design import read
from gearcalc.sizing import size
from gearcalc.sizing.summary import summarise

ROOT = Path(__file__).parents[2]
# Title, the model with the published gears, and the model that leaves them open.
CASES = (
    ("Wind turbine multiplier", "wind-turbine", "wind-turbine-from-duty"),
    ("Reducer with two outputs", "twin-output-reducer-published", "twin-output-reducer"),
    ("Marine reducer", "marine-reducer-published", "marine-reducer"),
    ("Boring mill drive", "boring-mill-published", "boring-mill"),
)
# The duty in tests/benchmarks/bought, the unit, its mass in kg, and where that figure comes from.
BOUGHT = (
    ("neugart-ple080", "Neugart PLE080-5", 2.1, "Neugart's PLE catalogue, at second hand. It has grease and a flange"),
    ("sew-r97", "SEW R97", 105, "SEW catalogue 26878585/EN, page 220: 105 to 130 with its motor adapter"),
    ("flender-h2sh-7", "Flender H2SH 7", 505, "Flender MD 20.1 (2018), pages 4/6 and 4/7"),
    ("flender-planurex-480", "Flender Planurex 3", 2250, "FLE 20.3, page 2/2, at second hand. Ratio and speed assumed"),
    ("nrel-5mw", "NREL 5 MW", 53_700, "Nejad et al., Wind Energy 19 (2016), from memory; 40 400 by NREL's scaling law"),
)
INTRODUCTION = """# Published and sized gearboxes

Whole gearboxes, beside what the [sizing](sizing.md) chooses for the same duty. `python docs/scripts/comparison.py`
writes this page. Masses are kg, of all parts without oil. S_F, S_H and the bearings' life L_10h are the least in the
gearbox, with what the design asks for in brackets.
"""
ON_BOUGHT = """
## Gearboxes that are built

The duties are in `tests/benchmarks/bought`. The comparison is rough: a catalogue does not state its safeties, so a
saving may be a reserve that the maker keeps. Except for the NREL gearbox, the duties have an application factor of 1
and last 10 000 h.

| Unit | Slow shaft, N·m | Ratio | Real | gearcad | Change | Size, mm | S_F | S_H | L_10h | Source of the real mass |
|---|---|---|---|---|---|---|---|---|---|---|"""
ON_THESES = """
## Gearboxes from theses

Both sides are made, rated and weighed by gearcad, with the same method and safety limits: only the gears are the
thesis's own. The wind turbine's thesis gives 3980 kg for its own construction. Part of a saving is safety that the
published gears have beyond their limits. Where a published design states a material or accuracy class that its open
model leaves open, gearcad uses its own default, and the tables below show that. The gears count as plain discs or rims,
from the bore to the middle of the teeth.

| Gearbox | Gears | Mass | Change | Of that, gears | Size, mm | S_F | S_H | L_10h | Errors |
|---|---|---|---|---|---|---|---|---|---|"""


def materials(stage):
    return ", ".join(dict.fromkeys(f"{gear.material.name}, class {gear.accuracy}" for gear in stage.gears))


def rows(side, results):
    for stage, row in zip(results.stages, summarise(1, results).stages, strict=True):
        teeth = "/".join(map(str, row.teeth)) + (f" × {stage.planets}" if stage.planets else "")
        distances = "/".join(dict.fromkeys(f"{a:g}" for a in row.centre_distance))
        width = "2 × " * (stage.gears[0].hand == "double") + f"{min(row.face_width):g}"
        sizes = f"{teeth} | {row.module:g} | {row.helix_angle:g}° | {width} | {distances}"
        figures = f"{row.S_F:.2f} | {row.S_H:.2f} | {stage.mass:.0f}"
        yield f"| {side} | {stage.name} | {sizes} | {materials(stage)} | {figures} |"


def errors(results):
    codes = sorted({finding.code for finding in results.findings if finding.severity == "error"})
    return ", ".join(f"`{code}`" for code in codes) or "none"


def size_and_safeties(results):
    row, limits = summarise(1, results), results.stages[0].limits
    rolling = min((each for each in results.bearings if each.L_10h), key=lambda each: each.L_10h / each.required_life)
    return (
        f"{' × '.join(f'{side:.0f}' for side in results.size)} | {row.S_F:.2f} ({limits['min_root']:g}) | "
        f"{row.S_H:.2f} ({limits['min_flank']:g}) | {rolling.L_10h:.0f} ({rolling.required_life:.0f})"
    )


def change(ours, theirs):
    return f"{100 * (ours / theirs - 1):+.0f} %"


def bought():
    for name, unit, mass, source in BOUGHT:
        results = size(read(ROOT / "tests" / "benchmarks" / "bought" / f"{name}.toml"))
        state, ratio = results.states[0], abs(math.prod(stage.ratio for stage in results.stages))
        duty = f"{float(f'{max(map(abs, state.torques.values())):.3g}'):.0f} | {max(ratio, 1 / ratio):.3g}"
        masses = f"{mass:g} | {results.mass:.{int(results.mass < 100)}f} | {change(results.mass, mass)}"
        yield f"| {unit} | {duty} | {masses} | {size_and_safeties(results)} | {source} |"


def page():
    summary, sections = [], []
    for title, *models in CASES:
        theirs, ours = (size(read(ROOT / "models" / f"{model}.toml")) for model in models)
        for side, results, saved in (("Published", theirs, ""), ("Sized", ours, change(ours.mass, theirs.mass))):
            masses = f"{results.mass:.0f} | {saved} | {results.gear_mass:.0f}"
            summary.append(f"| {title} | {side} | {masses} | {size_and_safeties(results)} | {errors(results)} |")
        sections += ["", f"### {title}", "", f"`{models[0]}` and `{models[1]}`.", ""]
        sections += ["| | Stage | Teeth | Module | Helix | Width | Centre distance | Material | S_F | S_H | kg |"]
        sections += ["|---" * 11 + "|", *rows("Published", theirs), *rows("Sized", ours)]
    return "\n".join([INTRODUCTION + ON_BOUGHT, *bought(), ON_THESES, *summary, *sections]) + "\n"


if __name__ == "__main__":
    (ROOT / "docs" / "comparison.md").write_text(page(), encoding="utf-8")
