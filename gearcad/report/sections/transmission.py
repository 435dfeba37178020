"""The transmission error of a stage's meshes."""

from collections.abc import Iterator, Sequence

from gearcad.report.blocks import Block, Plot, Plots, figure_heading, number, table
from gearcad.report.plots.svg import PlotAxis, Series, chart, widths
from gearcalc.rating.results import MeshResult

_HEADINGS = ("Mean", "Peak to peak", "With deviations", "1st harmonic", "2nd", "3rd")
_NOTE = (
    "By slices, with the flank modifications and the nominal load of the state named above. The deviations are the "
    "slopes of helix and profile that the class allows, at their worst signs. Harmonics are amplitudes."
)


def transmission_errors(meshes: Sequence[MeshResult], titles: Sequence[str]) -> Iterator[Block]:
    rows, plots = [], []
    for mesh, title in zip(meshes, titles, strict=True):
        if not (curve := mesh.transmission_curve):
            continue
        mean = sum(curve) / len(curve)
        figures = (mean, mesh.transmission_error, mesh.transmission_error_max, *(mesh.transmission_harmonics or ()))
        rows.append([title, *(number(value, 2) for value in figures)])
        swing = [value - mean for value in (*curve, *curve, curve[0])]
        series = [Series([step / len(curve) for step in range(len(swing))], swing)]
        axes = PlotAxis("Base pitches rolled", tight=True), PlotAxis("Transmission error about its mean, µm")
        plots.append(Plot(title, chart(*axes, series, 180, widths(2))))
    if rows:
        yield table("Transmission error, µm", ["Mesh", *map(figure_heading, _HEADINGS)], rows, _NOTE)
        yield Plots(plots)
