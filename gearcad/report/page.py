"""The calculation report: one HTML file that needs nothing else."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2
from markupsafe import Markup

from gearcad import __version__
from gearcad.output import replacing
from gearcad.report.sections import (
    bearings,
    contact,
    duty,
    gears,
    inputs,
    limits,
    machine,
    overview,
    parts,
    root_check,
    vibration,
)
from gearcad.report.summary import verdict
from gearcalc.results import Results

if TYPE_CHECKING:
    from gearcad.report.scene import ViewerScene

_ASSETS = Path(__file__).with_name("assets")
_SECTIONS = (
    ("Findings", overview.findings),
    ("Imported file", overview.imported),
    ("Main sizes", overview.main_sizes),
    ("Safety factors", overview.safety_factors),
    ("Inputs", inputs.inputs),
    ("Load states", duty.load_states),
    ("Sizing", duty.sizing),
    ("Geometry", gears.geometry),
    ("Inspection sizes", gears.inspection),
    ("Load capacity", gears.rating),
    ("Tooth contact", contact.contact),
    ("Finite element check", root_check.finite_elements),
    ("Shafts", machine.shafts),
    ("Bearings", bearings.bearings),
    ("Stiffness and vibration", vibration.vibration),
    ("Joints", machine.joints),
    ("Losses and oil", machine.losses),
    ("Clearances", parts.clearances),
    ("Parts list", parts.parts_list),
    ("Sheets and files", parts.files),
    ("Limits of the methods", limits.limits),
)


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.globals["asset"] = lambda name: Markup((_ASSETS / name).read_text(encoding="utf-8"))
    return environment.get_template("report.html")


def report_html(results: Results, scene: "ViewerScene | None" = None) -> str:
    """Return the report. With a scene, it has the 3D view."""
    return _template().render(
        results=results,
        verdict=verdict(results.findings).plain,
        headlines=overview.headlines(results),
        sections={title: blocks for title, write in _SECTIONS if (blocks := list(filter(None, write(results))))},
        scene=scene,
        version=__version__,
    )


def write_report(results: Results, path: Path, scene: "ViewerScene | None" = None) -> None:
    with replacing(path) as new:
        new.write_text(report_html(results, scene), encoding="utf-8")
