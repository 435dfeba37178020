"""Reads a user's own table of rolling bearings, which then takes the place of the built-in estimates."""

from functools import lru_cache
from pathlib import Path

from gearcalc.data import bearings
from gearcalc.data.bearings import ROLLING_TYPES, BearingType, CatalogueBearing
from gearcalc.design.spelling import advice, fold, match
from gearcalc.design.tables import CsvTable, TableRow, read_table
from gearcalc.elements.bearing_contact.geometry import check_stated
from gearcalc.findings import DesignError

_EXAMPLE = "designation,type,d,D,B,C [kN],C0 [kN]"
_REQUIRED = ("designation", "type", "d", "D", "B", "C", "C0")
_UNITS = {
    **dict.fromkeys(("d", "D", "B", "r", "d_a", "D_a", "a", "cone_width", "cup_width", "D_w", "D_pw", "L_we"), "mm"),
    **{"C": "N", "C0": "N", "speed_limit": "rpm", "mass": "kg", "e": "", "Y": "", "f0": "", "Z": ""},
}
_SYNONYMS = {"bore": "d", "outside diameter": "D", "width": "B", "T": "B", "Cr": "C", "C0r": "C0", "da": "d_a"}
_SYNONYMS |= {"Da": "D_a", "r_min": "r", "limiting speed": "speed_limit", "name": "designation"}
_SYNONYMS |= {"D_we": "D_w", "L_w": "L_we"}
# Words that mark each type, in the order in which they are tried.
_TYPE_WORDS = {"fullcomplement": BearingType.FULL_COMPLEMENT, "cylindrical": BearingType.CYLINDRICAL}
_TYPE_WORDS |= {"taper": BearingType.TAPERED, "spherical": BearingType.SPHERICAL, "deepgroove": BearingType.DEEP_GROOVE}
_MOST_PROBLEMS = 10
_MOST_E = 1.5  # 1.5 tan α at 45°, beyond which a bearing is a thrust bearing
_USUAL_F0 = 13.0
_RATING_RANGE = (5.0, 2000.0)  # N/mm² on the section (D - d) / 2 × B; a rating outside it has the wrong unit


def _column(heading: str) -> str | None:
    known = match(heading, (*_REQUIRED[:2], *_UNITS, *_SYNONYMS))
    return _SYNONYMS.get(known, known) if known else None


def _type(text: str) -> BearingType:
    kind = next((kind for word, kind in _TYPE_WORDS.items() if word in fold(text)), None)
    if kind is None or "thrust" in fold(text):
        raise ValueError(f'type "{text}" is not known; {advice(text, ROLLING_TYPES)}')
    return kind


def _figures(table: CsvTable, row: TableRow) -> dict[str, float]:
    figures = {}
    for column in (column for column in _UNITS if row.cells.get(column, "-") not in ("-", "–")):
        text = row.cells[column]
        try:
            figures[column] = table.number(text, column, _UNITS[column])
        except ValueError as problem:
            raise ValueError(f'{column} = "{text}" {problem}') from None
        if figures[column] < 0 or (figures[column] == 0 and column in _REQUIRED):
            raise ValueError(f"{column} = {text} must be above 0")
    return {column: value for column, value in figures.items() if value}


def _usual_e(name: str, kind: BearingType, twin: CatalogueBearing | None, Y: float | None) -> float:
    if kind not in (BearingType.TAPERED, BearingType.SPHERICAL):
        return 0.2 if name.upper().startswith("NUP") else 0.0
    if kind == BearingType.TAPERED and Y:
        return bearings.axial_factor(kind, 1.0) / Y
    if twin is None:
        raise ValueError(f"e must be given for a {kind} bearing of this size")
    return twin.e


def _bearing(table: CsvTable, row: TableRow) -> CatalogueBearing:
    """Raises ValueError."""
    given = _figures(table, row)
    if row.surplus:
        raise ValueError(f'"{row.surplus[0]}" stands under no heading; quote cells that hold the separator')
    if missing := [column for column in _REQUIRED if column not in (given if column in _UNITS else row.cells)]:
        raise ValueError(f"{', '.join(missing)} must be given")
    name = " ".join(row.cells["designation"].split())
    if not name.isprintable():
        raise ValueError(f"designation = {name!a} has characters that cannot be printed; remove them")
    if given.get("e", 0) > _MOST_E:
        raise ValueError(f"e = {given['e']:g} is no thrust factor; if the column is a diameter E, rename it")
    kind, d, D, B = _type(row.cells["type"]), given["d"], given["D"], given["B"]
    if d >= D:
        raise ValueError(f"D = {D:g} must be above d = {d:g}; a small d heads the bore, and a capital D the outside")
    for rating in ("C", "C0"):
        if not _RATING_RANGE[0] < given[rating] / ((D - d) / 2 * B) < _RATING_RANGE[1]:
            raise ValueError(f'{rating} = {given[rating]:g} N does not suit its size; for kN, head it "{rating} [kN]"')
    return completed(name, kind, given)


def completed(name: str, kind: BearingType, given: dict[str, float]) -> CatalogueBearing:
    """Raises ValueError. Figures that are not `given` are those of the built-in bearing like it, or else estimates."""
    d, D, B = given["d"], given["D"], given["B"]
    twins = [b for b in bearings.catalogue(kind, bore=d) if (b.D, b.B) == (D, B)]
    twin = bearings.find(name, twins) or next(iter(twins), None)
    e = given.get("e") or _usual_e(name, kind, twin, given.get("Y"))
    r = given.get("r", twin.r if twin else round(0.02 * (D - d) + 0.3, 1))
    d_a, D_a = (twin.d_a, twin.D_a) if twin else bearings.abutments(d, D, r, kind == BearingType.TAPERED)
    usual = {"r": r, "d_a": d_a, "D_a": D_a, "e": e, "Y": bearings.axial_factor(kind, e)}
    usual |= {"mass": bearings.estimated_mass(kind, d, D, B), "speed_limit": bearings.estimated_speed(kind, d, D)}
    if twin:
        usual["speed_limit"] = twin.speed_limit
    if kind == BearingType.DEEP_GROOVE:
        usual["f0"] = twin.f0 if twin else _USUAL_F0
    if kind == BearingType.TAPERED:
        cone, cup = (twin.cone_width, twin.cup_width) if twin else (B, round(0.78 * B, 1))
        usual |= {"a": bearings.load_centre(d, D, B, e), "cone_width": cone, "cup_width": cup}
    if kind == BearingType.SPHERICAL:  # makers list two factors, and a column Y may hold either; both follow from e
        given.pop("Y", None)
    bearing = CatalogueBearing(name, kind, **(usual | given))  # type: ignore[arg-type]
    if not d < bearing.d_a < bearing.D_a < D:
        raise ValueError(f"d_a = {bearing.d_a:g} and D_a = {bearing.D_a:g} must lie in that order between d and D")
    check_stated(bearing)
    return bearing


def read_catalogue(path: Path) -> tuple[CatalogueBearing, ...]:
    """Return the table's bearings, by bore and then by mass. Columns that are not known are passed over."""
    table = read_table(path, _column, _EXAMPLE)
    if missing := [column for column in _REQUIRED if column not in table.units]:
        raise DesignError(f"{path}, line {table.line}: has no column {', '.join(missing)}; head it like: {_EXAMPLE}")
    found: dict[str, CatalogueBearing] = {}
    problems = []
    for row in table.rows:
        if row.caption:
            table.pass_over(row, "give its type, sizes and load ratings")
            continue
        try:
            bearing = _bearing(table, row)
            if found.setdefault(bearing.designation, bearing) != bearing:
                raise ValueError(f"{bearing.designation} stands twice, with different figures; keep one")
        except ValueError as problem:
            problems.append(f"{path}, line {row.line}: {problem}")
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"{path}: {len(problems) - _MOST_PROBLEMS} more rows have mistakes"]
    if problems or not found:
        raise DesignError(*problems or [f"{path}: has no bearings; add a row for each below the header"])
    return tuple(sorted(found.values(), key=lambda bearing: (bearing.d, bearing.mass)))


def available_bearings(path: Path | None) -> tuple[CatalogueBearing, ...]:
    """The bearings to choose from: those of `layout.bearing_catalogue`, or the built-in ones."""
    if path is None:
        return bearings.built_in()
    return _cached(path, path.stat().st_mtime_ns if path.is_file() else 0)


@lru_cache(maxsize=4)
def _cached(path: Path, _modified: int) -> tuple[CatalogueBearing, ...]:
    return read_catalogue(path)
