"""The data table of a gear."""

import math
from collections.abc import Iterator

from gearcad.drawings.annotations.flank_diagrams import is_modified
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import table
from gearcad.drawings.register import DrawingRegister
from gearcalc.geometry.form import Hand
from gearcalc.parts.features import Part
from gearcalc.rating.results import GearResult, MeshResult

Row = tuple[str, str, str]  # what it is, its symbol, its value
_WIDTH = 150.0


def _size(value: float) -> str:
    return f"{value:.3f}"


def _range(first: float, second: float) -> str:
    return f"{_size(first)} to {_size(second)}"


def _hand(gear: GearResult, part: Part) -> str:
    """Name the hands of the teeth that this part has, as its side view shows them."""
    forms = [s.teeth.form for s, _ in part.segments if s.teeth and s.teeth.gear == gear.name]
    first, *second = ("right hand" if form.beta > 0 else "left hand" if form.beta else "spur" for form in forms)
    if second:
        return f"double helical: {first} on the left of the view, {second[0]} on its right"
    return first + ", one half of a double helix" * (gear.hand == Hand.DOUBLE)


def _geometry(gear: GearResult, part: Part) -> Iterator[Row]:
    yield "Number of teeth", "z", f"{gear.z}{', internal' * gear.internal}"
    yield "Normal module", "mn", number(gear.m_n, 4)
    rack = f"{number(gear.addendum)} / {number(gear.dedendum)} / {number(gear.root_radius)}"
    yield "Basic rack; ha / hf / ρ in modules", "", rack if gear.rack == "special" else f"{gear.rack}; {rack}"
    yield "Normal pressure angle", "αn", f"{number(gear.alpha_n, 4)}°"
    yield "Helix angle and hand", "β", f"{number(gear.beta, 4)}°, {_hand(gear, part)}"
    if gear.beta:
        yield "Lead", "pz", _size(math.pi * gear.d / math.tan(math.radians(gear.beta)))
    yield "Reference diameter", "d", _size(gear.d)
    yield "Base diameter", "db", _size(gear.d_b)
    yield "Tip diameter", "da", _size(gear.d_a)
    yield "Root diameter, thickest tooth", "df", _size(gear.d_f)
    yield "Root form diameter", "dFf", _size(gear.d_Ff)
    shift = f"{gear.x + 0.0:.4f}; {_size(gear.x * gear.m_n)}"
    yield "Profile shift" + ", ISO 21771 sign" * gear.internal, "x; x·m", shift
    if cutter := gear.cutter:
        shape = f"{cutter.teeth}; {number(cutter.shift)}; {number(cutter.tip_radius * gear.m_n)}"
        yield "Shaper cutter: teeth; shift; tip radius", "", shape


def _inspection(gear: GearResult) -> Iterator[Row]:
    def microns(*values: float) -> str:
        return " / ".join(number(value, 1) for value in values) + " µm"

    yield "Accuracy class", "", f"{gear.accuracy}, {gear.accuracy_standard}"
    yield "Pitch: single / total", "fp, Fp", microns(gear.f_pT, gear.F_pT)
    yield "Profile: total / form / slope", "Fα", microns(gear.F_alphaT, gear.f_falphaT, gear.f_HalphaT)
    yield "Helix: total / form / slope", "Fβ", microns(gear.F_betaT, gear.f_fbetaT, gear.f_HbetaT)
    yield "Run-out of the teeth", "Fr", microns(gear.F_rT)
    series = f"DIN 3967 {gear.allowance}: " if gear.allowance else ""
    yield "Tooth thickness allowance", "Asn", series + _range(gear.A_sne, gear.A_sni)
    if gear.span_obstacle:
        yield "Span", "Wk", f"cannot be taken: {gear.span_obstacle}. Use the balls"
    else:
        yield "Gaps spanned" if gear.internal else "Teeth spanned", "k", str(gear.k)
        yield "Span, without allowance", "Wk", _size(gear.W_k)
        yield "Span limits", "Wk", _range(gear.W_k_max, gear.W_k_min)
    if gear.quantity > 1:
        yield f"A matched set of {gear.quantity}: thickness alike within", "", microns(gear.f_pT)
    yield "Ball diameter", "DM", f"Ø{number(gear.D_M)}"
    yield f"Size {'between' if gear.internal else 'over'} balls, limits", "MdK", _range(gear.M_dK_max, gear.M_dK_min)
    yield "Flank modifications", "", "see the diagrams" if is_modified(gear) else "none"
    relative = ", relative to the carrier" * (gear.role == "planet")
    yield f"Highest speed{relative}", "n", f"{number(abs(gear.speed), 1)} rpm"


def _mesh(register: DrawingRegister, gear: GearResult, mesh: MeshResult) -> Iterator[Row]:
    own = mesh.gears.index(gear.name)
    mate = register.gears[mesh.gears[1 - own]][0]
    yield "Mating gear; its teeth; its drawing", "", f"{mate.name}; {mate.z}; {register.drawing_of_gear(mate.name)}"
    yield "    Centre distance", "a", f"{number(mesh.a)} ±{number(mesh.a_tolerance)}"
    if mesh.f_Sigmabeta:
        yield "    Skew of the axes over the face, at most", "fΣβ", f"{number(mesh.f_Sigmabeta, 1)} µm"
    yield "    Working pressure angle", "αwt", f"{mesh.alpha_wt:.4f}°"
    yield "    Working diameter", "dw", _size(mesh.d_w[own])
    yield "    Backlash, circumferential", "jwt", _range(mesh.j_wt_min, mesh.j_wt_max)


def gear_table(register: DrawingRegister, part: Part, name: str) -> list[Figure]:
    gear, stage = register.gears[name]
    meshes = [mesh for mesh in stage.meshes if name in mesh.gears]
    mates = [row for mesh in meshes for row in _mesh(register, gear, mesh)]
    rows = [*_geometry(gear, part), *_inspection(gear), *mates]
    return table(f"Gear data: {name}", (), rows, most=_WIDTH, split=False)
