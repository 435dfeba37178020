"""How the teeth bear: the load along each face, the contact pattern, the transmission error and the planets' shares."""

from collections.abc import Iterator
from itertools import starmap

import numpy as np

from gearcad.report.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Plot,
    Plots,
    Row,
    figure_heading,
    number,
    symbols,
    table,
)
from gearcad.report.plots.pressure import pressure_picture
from gearcad.report.plots.svg import PlotAxis, Series, chart, widths
from gearcalc.geometry.form import Hand
from gearcalc.rating.results import MeshResult, StageResult
from gearcalc.results import Results
from gearcalc.standards.load_sharing import LEAST_FLOATING

_HEIGHT = 210
_ELASTIC = (
    "Shafts, bearings, carriers and teeth are solved as one elastic system. Its load along each face gives K_Hβ after "
    "ISO 6336-1 annex E, and its planets' loads give K_γ. Beside each stands what the standard's own rule would give. "
)
_ERRORS = (
    "By slices, along the line of action, with the flank modifications and the nominal load. The deviations are the "
    "slopes of helix and profile that the class allows, at their worst signs. Harmonics are amplitudes."
)
_SHARES = f"With the pins' errors. The model's K_γ is the greatest share, and never less than {LEAST_FLOATING:g}."
_LINE_LOAD = "The line load is the worst that the tolerances allow, with the application factor and K_γ. "
_PATTERNS = (
    "The pressure and the transmission error are those of the flanks as drawn, under the nominal load. "
    "The face runs from low Z to high Z."
)


def _factor(mesh: MeshResult, key: str) -> tuple[Cell, str]:
    """As rated, and by the standard's own rule where that is not what is rated."""
    value, standard = getattr(mesh, key), getattr(mesh, f"{key}_standard")
    rated = Cell(number(value, 3), origin="stated" if key in mesh.stated else None, style="strong")
    return rated, number(standard, 3) if mesh.line_load or value != standard else ""


def _name(stage: StageResult, index: int) -> str:
    return f"{stage.name} {stage.gears[index].role}/{stage.gears[index + 1].role}"


def _row(stage: StageResult, index: int) -> Row:
    mesh, gears = stage.meshes[index], stage.gears[index : index + 2]
    amounts = ([getattr(gear, key) for gear in gears] for key in ("crowning", "helix_correction", "tip_relief"))
    return [
        _name(stage, index),
        *_factor(mesh, "K_Hbeta"),
        *(_factor(mesh, "K_gamma") if stage.paths > 1 else ("", "")),
        *(" / ".join(number(value, 0) for value in both) if any(both) else "" for both in amounts),
    ]


def _error_row(stage: StageResult, index: int) -> Row:
    mesh = stage.meshes[index]
    curve, harmonics = mesh.transmission_curve or (), mesh.transmission_harmonics or ()
    figures = (float(np.mean(curve)), mesh.transmission_error, mesh.transmission_error_max, *harmonics)
    return [_name(stage, index), *(number(value, 2) for value in figures)]


def _along_face(stage: StageResult, index: int) -> Plot:
    mesh, first = stage.meshes[index], stage.gears[index]
    helices = np.reshape(mesh.line_load or (), (1 + (first.hand == Hand.DOUBLE), -1))
    width = min(gear.b for gear in stage.gears[index : index + 2])
    places, groove = (np.arange(helices.shape[1]) + 0.5) / helices.shape[1] * width, mesh.loaded.pair.mesh.first.gap
    series = [
        Series((places + side * (width + groove)).tolist(), loads.tolist(), draw="area")
        for side, loads in enumerate(helices)
    ]
    ends = (0.0, len(helices) * (width + groove) - groove)
    series.append(Series(ends, [float(helices.mean())] * 2, "mean", "dashed", 1))
    return Plot("", chart(PlotAxis("Face, mm", tight=True), PlotAxis("Line load, N/mm"), series, _HEIGHT, widths(3)))


def _figures(stage: StageResult, index: int) -> Plots:
    mesh = stage.meshes[index]
    figures, width = ([_along_face(stage, index)], widths(3)) if mesh.line_load else ([], widths(2))
    figures.append(Plot("", pressure_picture(mesh.loaded.pressure_map, stage.gears[index].role, _HEIGHT, width)))
    curve = mesh.transmission_curve or ()
    swing = np.array([*curve, *curve, curve[0]]) - np.mean(curve)
    axes = PlotAxis("Base pitches rolled", tight=True), PlotAxis("Transmission error about its mean, µm")
    series = [Series(np.linspace(0, 2, len(swing)).tolist(), swing.tolist())]
    figures.append(Plot("", chart(*axes, series, _HEIGHT, width)))
    return Plots(figures, len(figures), _name(stage, index) + f", {mesh.state}" * (len(mesh.states) > 1))


def _shares(stage: StageResult) -> Plot:
    shares, mesh = stage.planet_loads or (), stage.meshes[0]
    places, ends = range(1, len(shares) + 1), (0.4, len(shares) + 0.6)
    series = [
        Series(places, shares, draw="bars", labels=[number(share, 2) for share in shares]),
        Series(ends, [mesh.K_gamma] * 2, "rated", "dashed", 1),
        Series(ends, [mesh.K_gamma_standard] * 2, "standard", "dashed", 5),
    ]
    across = PlotAxis("Planet", zero=False, tight=True, whole=True)
    return Plot(stage.name, chart(across, PlotAxis("Load ÷ the mean"), series, _HEIGHT, widths(3)))


def contact(results: Results) -> Iterator[Block]:
    meshes = [(stage, index) for stage in results.stages for index in range(len(stage.meshes))]
    elastic = any(stage.meshes[index].line_load for stage, index in meshes)
    yield Paragraph(symbols(_ELASTIC * elastic + "Each mesh is shown in its load state nearest to pitting."))
    headings = ("K_Hβ", "Standard", "K_γ", "Standard", "Crowning, µm", "Helix correction, µm", "Tip relief, µm")
    yield table("", ["Mesh", *map(figure_heading, headings)], starmap(_row, meshes))
    errors = ("Mean", "Peak to peak", "With deviations", "1st harmonic", "2nd", "3rd")
    yield table("Transmission error, µm", ["Mesh", *map(figure_heading, errors)], starmap(_error_row, meshes), _ERRORS)
    if shared := [_shares(stage) for stage in results.stages if stage.planet_loads]:
        yield from (Heading("Load on each planet"), Paragraph(symbols(_SHARES)), Plots(shared, 3))
    yield from (Heading("Contact patterns"), Paragraph(symbols(_LINE_LOAD * elastic + _PATTERNS)))
    yield from starmap(_figures, meshes)
