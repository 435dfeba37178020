"""Writes docs/validation.md: each published case beside gearcad's figures for it.

Usage: python docs/scripts/validation.py
"""

import inspect
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT))

from tests.benchmarks import calculix  # noqa: E402
from tests.gearcalc.analysis.elastic import published as elastic  # noqa: E402
from tests.gearcalc.elements.bearing_contact import published as bearings  # noqa: E402
from tests.gearcalc.rating import korta_mundo  # noqa: E402
from tests.gearcalc.rating.stages import CASES, compare  # noqa: E402

# Further subjects, each with cases that yield the `Figure`s of tests/gearcalc/figures.py.
SUBJECTS = {
    "Rolling bearings": bearings.CASES,
    "Transmission error": korta_mundo.CASES,
    "The elastic model": elastic.CASES,
}

INTRODUCTION = """\
# Validation

gearcad meets {met} of the {total} published figures below, from {cases} gear sets. Each miss is **bold**, with what
is known of its cause. `python docs/scripts/validation.py` writes this page. The tests hold the same figures, which are
kept with their designs in `tests/gearcalc/rating/published.toml`. [Rating](rating.md) says what no case covers.
After the gear sets come {subjects}.

A figure counts as met within its printed rounding and the usual spread between programs:

| Figure | Within |
|---|---|
| Diameters, spans, sizes over balls | 0.004 mm; 0.012 mm where the source prints two decimals |
| Backlash; shift; working pressure angle; contact ratios | 0.003 mm; 0.0003; 0.002°; 0.006 |
| Tangential force | 0.1 % |
| Stresses | 0.7 %, or 0.6 MPa |
| Factors and the safeties S_H and S_F | 1 %, or 0.011 |
| Safeties against scuffing and micropitting | 3 % |
| Temperatures | 1 K |
| Other intermediate values | 1 %, or 0.001 |
"""

UNCONFIRMED = """\
## What no published case confirms

The cases above confirm the elastic model's elements one by one. **None confirms a whole gearbox**: no published figure
for K_Hβ or K_γ was found with the shafts, bearings and errors that gave it, and the two examples of ISO 6336-1 annex E
were not at hand. Tests show that every body is in balance, that rigid bearings give the beam's reactions and
deflection, that three floating planets share equally, and that halving the slices moves K_Hβ by under 2 %. These rest
on mechanics alone:

- The stiffness of the housing at a seat, and of the wall round a ring. Both are estimates.
- The inner geometry and the clearance of the built-in bearings, and the stiffness of plain ones.
- The choice of crowning, helix correction and tip relief, and the transmission error of helical teeth.
- The modes of a gearbox in space, and its torsional stiffness.

One measurement bounds K_γ. Three planets with a floating member gave 1.08 in the NREL gearbox of 750 kW, and 1.16 under
extreme rotor moments (Guo, Keller and others, AGMA Fall Technical Meeting 2020, from its abstract).
gearcad's floor is 1.1.
"""


def cells(figure):
    """The published and the computed values, the latter with one more decimal."""
    decimals = max(len(f"{value:.10g}".partition(".")[2]) for value in figure.published)
    computed = ", ".join(f"{value:.{min(decimals + 1, 5)}f}" for value in figure.computed)
    published = ", ".join(f"{value:.{decimals}f}" for value in figure.published)
    return f"{published} | {computed if figure.met else f'**{computed}**'}"


def section(case, stage, figures):
    teeth, first = "/".join(str(gear.z) for gear in stage.gears), stage.gears[0]
    lines = [f"## {case['title']}", "", case["source"], ""]
    lines += [f"Teeth {teeth}, module {first.m_n:g}, helix {first.beta:g}°, rated to {stage.method}."]
    lines += [case["note"]] if "note" in case else []
    lines += [f"gearcad raises `{code}`, as it should." for code in case.get("findings", ())]
    lines += ["", "| Of | Figure | Published | gearcad |", "|---|---|---|---|"]
    lines += [f"| {figure.member} | `{figure.key}` | {cells(figure)} |" for figure in figures]
    for key, reason in case.get("differs", {}).items():
        lines += ["", f"**`{key}` differs.** {reason}"]
    return "\n".join(lines) + "\n"


def subject(title, cases):
    lines = [f"## {title}"]
    for case in cases:
        lines += [
            "",
            f"### {inspect.getdoc(case)}",
            "",
            "| Figure | Source | gearcad | Must be within |",
            "|---|---|---|---|",
        ]
        for figure in case():
            computed = f"{figure.computed:.4g}" if abs(figure.computed) < 1000 else f"{figure.computed:.0f}"
            computed = computed if figure.met else f"**{computed}**"
            lines += [f"| {figure.name} | {figure.published:.10g} | {computed} | {100 * figure.within:g} % |"]
    return "\n".join(lines) + "\n"


def page():
    results = [(case, *compare(case)) for case in CASES]
    met = [figure.met for _, _, figures in results for figure in figures]
    links = ", ".join(f"[{title.lower()}](#{title.lower().replace(' ', '-')})" for title in (*SUBJECTS, "Solid models"))
    head = INTRODUCTION.format(met=sum(met), total=len(met), cases=len(CASES), subjects=links)
    summary = ["| Case | Figures met |", "|---|---|"]
    summary += [
        f"| {case['title']} | {sum(f.met for f in figures)} of {len(figures)} |" for case, _, figures in results
    ]
    sections = [*(section(*result) for result in results), *(subject(*each) for each in SUBJECTS.items())]
    sections.append(calculix.section())
    return "\n".join([head, "\n".join(summary) + "\n", *sections, UNCONFIRMED])


if __name__ == "__main__":
    (ROOT / "docs" / "validation.md").write_text(page(), encoding="utf-8")
