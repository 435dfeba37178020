"""The finite element check of the tooth roots."""

from collections.abc import Iterator

from gearcad.report.blocks import Block, Cell, Paragraph, Plot, Plots, Row, figure_heading, number, symbols, table
from gearcad.report.plots.stress import stress_picture
from gearcad.report.plots.svg import PlotAxis, Series, chart
from gearcalc.fem.results import CONVERGED, RootCheck
from gearcalc.results import Results

_METHOD = (
    "A few generated teeth and their rim are modelled in plane strain with quadratic triangles, and loaded at the "
    "outer point of single contact. A helical gear is taken as its virtual spur gear. σ_FE is the greatest tension in "
    "the fillet, times the standard's factor f_ε Y_β Y_DT Y_B for what such a model lacks. The mesh is refined until "
    f"it changes by under {CONVERGED:g} %. This is a cross-check on the nominal stress σ_F0, and does not change "
    "the rating."
)


def _convergence(check: RootCheck) -> Plot:
    unknowns, stresses = [step.unknowns for step in check.refinements], [step.sigma_FE for step in check.refinements]
    band = (0.95 * check.sigma_FE, 1.05 * check.sigma_FE)
    series = [
        Series((unknowns[0], unknowns[-1]), [check.sigma_F0] * 2, "standard", "dashed", 1),
        Series(unknowns, stresses, "finite elements", "line and dots", 0, [number(value) for value in stresses]),
    ]
    svg = chart(PlotAxis("Unknowns", log=True), PlotAxis("Root stress, MPa", zero=False, including=band), series, 334)
    return Plot("Convergence", svg)


def finite_elements(results: Results) -> Iterator[Block]:
    if not results.finite_elements:
        return
    yield Paragraph(symbols(_METHOD))
    headings = ("z_n", "Load, N/mm", "Factor", "Elements", "Last change, %", "σ_FE, MPa", "σ_F0, MPa", "Difference, %")
    rows: list[Row] = []
    figures = []
    gears = {gear.name: gear for stage in results.stages for gear in stage.gears}
    pairs = {mesh.name: mesh.gears for stage in results.stages for mesh in stage.meshes}
    for check in results.finite_elements:
        mate = next(gears[name].role for name in pairs[check.mesh] if name != check.gear)
        model = number(check.z_n, 1), number(check.load, 1), number(check.factor, 3)
        change = Cell(number(check.change, 2), style="" if check.converged else "warn")
        found = Cell(number(check.sigma_FE, 1), style="strong")
        nominal = number(check.sigma_F0, 1), number(check.difference, 1)
        rows.append([check.gear, mate, *model, str(check.refinements[-1].elements), change, found, *nominal])
        picture = stress_picture(check, gears[check.gear].m_n)
        figures += [Plot(f"{check.gear} against the {mate}: greatest principal stress", picture), _convergence(check)]
    yield table("", ["Gear", "Mate", *map(figure_heading, headings)], rows)
    yield Plots(figures)
