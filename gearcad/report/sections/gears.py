"""Each stage's geometry, inspection sizes and rating."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from gearcad.report.blocks import (
    Block,
    Cell,
    Heading,
    Origin,
    Paragraph,
    Plot,
    Plots,
    Row,
    figure_heading,
    number,
    safety,
    symbols,
    table,
)
from gearcad.report.plots.svg import PlotAxis, Series, chart, widths
from gearcad.report.plots.teeth import contact_points, teeth_in_mesh
from gearcad.report.quantities import GEOMETRY, INSPECTION, LIMITS, RATING, Group, Quantity
from gearcad.report.sources import STATED, source_of
from gearcalc.design import Design
from gearcalc.rating.results import GearResult, MeshResult, StageResult
from gearcalc.results import Results
from gearcalc.standards.conditions import DeflectionSource

_PATH = (
    "along the path of contact after ISO/TS 6336-22, in the state with the thinnest film. Unloaded points are left "
    "out. The scuffing methods find their own temperatures."
)
# Estimates unless stated, as the library's figures are not certified.
_USUAL = ("material.hardness", "material.yield_strength", "material.tensile_strength")


def _cell(value: str | float | None, quantity: Quantity, span: int = 1, origin: Origin | None = None) -> Cell:
    return Cell(value if isinstance(value, str) else number(value, quantity.decimals), span, origin)


def _gear_cell(quantity: Quantity, gear: GearResult, design: Design) -> Cell:
    own = next((item for name, item in design.material.items() if name.lower() == gear.material.name.lower()), None)
    attribute = quantity.key.removeprefix("material.")
    stated = own and attribute != quantity.key and attribute in own.model_fields_set and own.stated(attribute)
    origin: Origin | None = "stated" if stated else "estimated" if quantity.key in _USUAL else None
    return _cell(attrgetter(quantity.key)(gear), quantity, origin=origin)


def _mesh_cells(quantity: Quantity, results: Results, place: int, index: int) -> list[Cell]:
    """One figure of a mesh: a cell for each of its gears, or one for both."""
    stage, key = results.stages[place], quantity.key
    mesh, stated = stage.meshes[index], getattr(results.design.stage[place].factors, key, None)
    per_gear = stated[index : index + 2] if isinstance(stated, tuple) and len(stated) == len(stage.gears) else None
    constant = results.design.rating.standard.constants.get(key)
    value = tuple(own or constant for own in per_gear or ()) if constant else getattr(mesh, key)
    values = value if isinstance(value, tuple) else (value,)
    if key in LIMITS:
        return [safety(own, stage.limits.get(LIMITS[key]), 2 // len(values)) for own in values]
    marks = [key in mesh.stated] * len(values) if per_gear is None else [own is not None for own in per_gear]
    if key == "Z_BD":
        first, second = stage.gears[index : index + 2]
        marks = [symbol in mesh.stated for symbol in (("Z_B", "Z_D") if first.z <= second.z else ("Z_D", "Z_B"))]
    otherwise: Origin | None = "estimated" if key == "f_sh" and mesh.f_sh_source == DeflectionSource.ESTIMATE else None
    cells = zip(values, marks, strict=True)
    return [_cell(own, quantity, 2 // len(values), "stated" if mark else otherwise) for own, mark in cells]


def _tabled(title: str, groups: Sequence[Group], results: Results, place: int, by_mesh: bool, note: str = "") -> Block:
    """Figures with a column for each gear; `by_mesh`, a planet or idler has one in each of its meshes."""
    stage = results.stages[place]
    meshes = range(len(stage.meshes))
    gears = [gear for index in meshes for gear in stage.gears[index : index + 2]] if by_mesh else list(stage.gears)
    rows: list[Row] = []
    for heading, quantities in groups:
        rows += [heading] * (len(groups) > 1)
        for quantity in quantities:
            if by_mesh and not quantity.key.startswith("material."):
                cells = [cell for index in meshes for cell in _mesh_cells(quantity, results, place, index)]
            else:
                cells = [_gear_cell(quantity, gear, results.design) for gear in gears]
            limit = stage.limits.get(LIMITS.get(quantity.key, ""))
            bound = f" (≥ {limit:g})" if limit else ""
            name = Cell(quantity.name + bound, style="strong" if quantity.key in LIMITS else "")
            if any(cell.text for cell in cells):
                stated = all(cell.origin == "stated" for cell in cells)
                source = STATED if stated else source_of(quantity, results, place)
                rows.append([name, symbols(quantity.symbol), *cells, quantity.unit, symbols(source)])
    headings = ["Quantity", "Symbol", *(f"^{gear.role.capitalize()}" for gear in gears), "Unit", "Source"]
    return table(title, headings, rows, note)


def _title(stage: StageResult) -> Heading:
    return Heading(f"{stage.name}: {stage.kind.title(stage.planets)}")


def _roles(stage: StageResult, index: int) -> str:
    return f"{stage.gears[index].role.capitalize()} and {stage.gears[index + 1].role}"


def geometry(results: Results) -> Iterator[Block]:
    yield Paragraph(
        "The pictures show the generated teeth in the transverse section. The path of contact runs from A to E "
        "through the pitch point C; where one pair of teeth carries alone, from B to D, it is drawn bold."
    )
    for place, stage in enumerate(results.stages):
        yield _title(stage)
        pairs, width = enumerate(zip(stage.gears, stage.gears[1:], strict=False)), widths(len(stage.meshes))
        figures = [Plot(_roles(stage, i), teeth_in_mesh(pair, stage.meshes[i], width)) for i, pair in pairs]
        yield Plots(figures, len(figures))
        notes = [f"The {gear.role} is undercut." for gear in stage.gears if gear.undercut]
        if cutter := stage.gears[-1].cutter:
            shape = f"a shift of {cutter.shift:g} and a tip radius of {cutter.tip_radius:g} modules"
            notes.append(f"The ring's cutter has {cutter.teeth} teeth, {shape}.")
        yield _tabled("Gears", GEOMETRY[:1], results, place, False, " ".join(notes))
        yield _tabled("Meshes" if len(stage.meshes) > 1 else "Mesh", GEOMETRY[1:], results, place, True)


def inspection(results: Results) -> Iterator[Block]:
    for place, stage in enumerate(results.stages):
        blocked = (gear for gear in stage.gears if gear.span_obstacle)
        notes = (f"The span of the {gear.role} cannot be taken: {gear.span_obstacle}." for gear in blocked)
        yield _title(stage)
        yield _tabled("", INSPECTION, results, place, False, " ".join(notes))


def _along_path(gear: GearResult, mesh: MeshResult, title: str) -> Iterator[Block]:
    if not (path := mesh.path) or mesh.theta_M is None:
        return
    points = contact_points(gear, mesh)
    ends = (0.0, points["E"] - points["A"])
    permissible = [Series(ends, [mesh.lambda_GFP or 0] * 2, "permissible", "dashed", 1)]
    bulk = [Series(ends, [mesh.theta_M] * 2, "bulk", "dashed", 1)]
    plots: tuple[tuple[PlotAxis, Sequence[float], list[Series]], ...] = (
        (PlotAxis("Sliding speed, m/s"), [abs(value) for value in path.v_g], []),
        (PlotAxis("Contact pressure, MPa"), path.p_dyn, []),
        (PlotAxis("Contact temperature, °C", zero=False), [mesh.theta_M + rise for rise in path.theta_flash], bulk),
        (PlotAxis("Specific film thickness"), path.lambda_GF, permissible),
    )
    yield Paragraph(f"{title}, {_PATH}")
    figures, along = [], PlotAxis("Distance from A, mm", tight=True, including=ends)
    for axis, values, limits in plots:
        series = [*limits, Series(path.g, values, draw="line and dots", labels=path.points)]
        figures.append(Plot("", chart(along, axis, series, 180)))
    yield Plots(figures)


def _by_state(mesh: MeshResult, title: str) -> Block:
    def both(values: Sequence[float], decimals: int | None) -> str:
        return " / ".join(number(value, decimals) if value else "0" for value in values)

    loads = ("F_t, N", "v, m/s", "N", "K_v", "K_Hβ")
    of_both_gears = ("σ_H, MPa", "σ_F, MPa", "Flank damage", "Root damage")
    headings = map(figure_heading, (*loads, *of_both_gears, "S_H", "S_F", "S_B", "S_λ"))
    rows = (
        [
            state.name + " (other flanks)" * state.reversed,
            *(number(state.F_t, 0), *(number(value, 2) for value in (state.v, state.N, state.K_v, state.K_Hbeta))),
            *(both(state.sigma_H, 0), both(state.sigma_F, 0), both(state.damage_H, 3), both(state.damage_F, 3)),
            *(safety(min(values), None).text for values in (state.S_H, state.S_F)),
            *(safety(value, None).text for value in (state.S_B, state.S_lambda)),
        ]
        for state in mesh.states
    )
    note = "Damage is the share of the life that a state uses at a safety of 1, after ISO 6336-6."
    note += " The root and flank safeties are the weaker gear's, in that state alone."
    if not all(state.v for state in mesh.states):
        note += " A state without speed is held against the static limits, and the safeties above include it."
    return table(f"{title} in each load state", ["State", *headings], rows, note)


def rating(results: Results) -> Iterator[Block]:
    yield Paragraph(
        "Factors and stresses are those of the load state named in each table. The safeties cover all states, and "
        "scuffing and micropitting take their own worst one. A factor that the design states is marked."
    )
    for place, stage in enumerate(results.stages):
        yield _title(stage)
        yield _tabled("", RATING, results, place, True)
        for index, mesh in enumerate(stage.meshes):
            if len(mesh.states) > 1:
                yield _by_state(mesh, _roles(stage, index))
            yield from _along_path(stage.gears[index], mesh, _roles(stage, index))
