"""Each bearing's loads and life or film, and the load zones of the rolling ones."""

from collections.abc import Iterator, Sequence

from gearcad.report.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Plot,
    Plots,
    Row,
    figure_heading,
    life_text,
    number,
    safety,
    table,
)
from gearcad.report.columns import Column, column_cells, column_headings
from gearcad.report.plots.svg import widths
from gearcad.report.plots.zones import load_zone
from gearcalc.elements.bearing_contact import ReferenceLife
from gearcalc.elements.results import BearingResult
from gearcalc.results import Results

_BEARING_LOADS: Sequence[Column] = (("F_r, N", "F_r", 0), ("F_a, N", "F_a", 0), ("n, rpm", "speed", None))


_CONTACT: Sequence[Column] = (
    ("Clearance, µm", "operating_clearance", 0),
    ("F_r, N", "F_r", 0),
    ("F_a, N", "F_a", 0),
    ("Tilt, mrad", "tilt", 2),
    ("p_max, MPa", "p_max", 0),
    ("k_r, N/\N{WORD JOINER}µm", "stiffness", 0),
    ("k_a, N/\N{WORD JOINER}µm", "axial_stiffness", 0),
    ("k_ψ, N·m/\N{WORD JOINER}mrad", "tilting_stiffness", 0),
)
_FILM: Sequence[Column] = (
    ("p, MPa", "pressure", 2),
    ("Clearance, mm", "clearance", 3),
    ("So", "So", 3),
    ("ε", "eccentricity", 2),
    ("Friction, kW", "friction_power", 2),
    ("Oil, l/min", "oil_flow", 1),
    ("Outlet, °C", "temperature", 0),
    ("h_lim, µm", "h_lim", 1),
)


def _bearing(bearing: BearingResult) -> list[str | Cell]:
    name = bearing.name + f" ({bearing.quantity}×)" * (bearing.quantity > 1)
    return [name, f"{bearing.d:g}×{bearing.D:g}×{bearing.B:g}", *column_cells(bearing, _BEARING_LOADS)]


def _rolling(bearing: BearingResult) -> Row:
    ratings = [number(newtons and newtons / 1000) for newtons in (bearing.C, bearing.C0)]
    ratings.append(number(bearing.speed_limit, 0))
    life = bearing.L_10h or 0
    name, *rest = _bearing(bearing)
    return [
        name,
        f"{bearing.designation}\n{bearing.type}",
        *rest,
        *(Cell(text, origin="estimated" if bearing.estimated else None) for text in ratings),
        number(bearing.P, 0),
        safety(bearing.S_0, None).text,
        Cell(life_text(life), style="fail" if life < (bearing.required_life or 0) else "strong"),
    ]


def _by_element(bearing: BearingResult, contact: ReferenceLife) -> Row:
    inner = contact.geometry
    size = f"{inner.rows}×" * (inner.rows > 1) + f"{inner.Z} of Ø{number(inner.D_w, digits=3)}"
    size += f"×{number(inner.L_we, digits=3)}" if inner.L_we else ""
    short = contact.L_10rh < (bearing.required_life or 0)
    return [
        bearing.name,
        Cell(size, origin="estimated" if inner.estimated else None),
        contact.clearance_group or "",
        *column_cells(contact, _CONTACT),
        life_text(bearing.L_10h or 0),
        Cell(life_text(contact.L_10rh), style="warn" if short else "strong"),
    ]


def _contacts(rated: Sequence[tuple[BearingResult, ReferenceLife]]) -> Iterator[Block]:
    headings = [
        "Bearing",
        ">Balls or rollers",
        "Group",
        *column_headings(_CONTACT),
        *map(figure_heading, ("L_10h, h", "L_10rh, h")),
    ]
    note = (
        "After ISO/TS 16281, with the loads and tilts of the elastic model. These differ from those of statics above, "
        "most of all beside planets, whose whole unequal share the first table takes as a side load. Loads, tilt and "
        "pressure are the greatest of all states, in the sense of rotation that wears the bearing most. The radial, "
        "axial and tilting stiffness are of the heaviest state. Neither life has a factor for oil or cleanliness."
    )
    yield table("Element by element", headings, (_by_element(*each) for each in rated), note)
    yield Heading("Load zones")
    yield Paragraph(
        "In each one's heaviest state, seen from high Z. Of two rows, that which holds towards +Z is orange."
    )
    zones = [Plot(own.name, load_zone(own.name, contact, widths(4))) for own, contact in rated]
    yield Plots(zones, 4)


def bearings(results: Results) -> Iterator[Block]:
    first = ["d×D×B, mm", *column_headings(_BEARING_LOADS)]
    if rolling := [bearing for bearing in results.bearings if bearing.L_10h is not None]:
        headings = ("C, kN", "C_0, kN", "Limit, rpm", "P, N", "S_0", "L_10h, h")
        note = (
            f"Life after ISO 281, over the whole spectrum, must reach {number(rolling[0].required_life, 0)} h. Static "
            "safety is after ISO 76. Loads and speeds are the greatest of all states."
        )
        columns = ["Bearing", "Type", *first, *map(figure_heading, headings)]
        yield table("Rolling bearings", columns, map(_rolling, rolling), note)
    if contacts := [(bearing, bearing.contact) for bearing in rolling if bearing.contact]:
        yield from _contacts(contacts)
    plain = [bearing for bearing in results.bearings if bearing.L_10h is None]
    rows = ([*_bearing(item), *column_cells(item, _FILM), safety(item.h_min, item.h_lim)] for item in plain)
    note = "From the Reynolds equation for a full, aligned bush under a steady load."
    yield table("Plain bearings", ["Bearing", *first, *column_headings(_FILM), figure_heading("h_min, µm")], rows, note)
    springs: Iterator[Row] = (
        [item.name, Cell(number(item.stiffness, 0), origin="estimated")] for item in plain if item.stiffness
    )
    note = "Of film and bush together, along the load that the elastic model finds under the greatest torque."
    yield table("Stiffness of the plain bearings", ["Bearing", figure_heading("k_r, N/µm")], springs, note)
