"""Writes docs/comparison.md: the four published gear sets beside those that gearcad sizes for the same duties."""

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
INTRODUCTION = """# Published and sized gearboxes

Four gearboxes from university theses, beside what the [sizing](sizing.md) chooses for the same duty, method and safety
limits. `python docs/scripts/comparison.py` writes this page.

Both sides are rated and weighed by gearcad, on shafts that it sizes. The gear mass counts each gear as a plain disc or
rim, from its bore to the middle of its teeth.
Where a published design states a material or accuracy class that its open model leaves open, gearcad uses its own
default, and the tables show that: such a saving is not the search's alone.
"""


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


def page():
    summary = [
        "| Gearbox | Published gears, kg | Sized gears, kg | Change | Errors, published | Errors, sized |",
        "|---|---|---|---|---|---|",
    ]
    sections = []
    for title, *models in CASES:
        theirs, ours = (size(read(ROOT / "models" / f"{model}.toml")) for model in models)
        masses = (
            f"{theirs.gear_mass:.0f} | {ours.gear_mass:.0f} | {100 * (ours.gear_mass / theirs.gear_mass - 1):+.0f} %"
        )
        summary.append(f"| {title} | {masses} | {errors(theirs)} | {errors(ours)} |")
        sections += ["", f"## {title}", "", f"`{models[0]}` and `{models[1]}`.", ""]
        sections += ["| | Stage | Teeth | Module | Helix | Width | Centre distance | Material | S_F | S_H | kg |"]
        sections += ["|---" * 11 + "|", *rows("Published", theirs), *rows("Sized", ours)]
    return "\n".join([INTRODUCTION, *summary, *sections]) + "\n"


if __name__ == "__main__":
    (ROOT / "docs" / "comparison.md").write_text(page(), encoding="utf-8")
