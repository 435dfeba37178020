"""What the report is made of. A plain string is always shown as text; only `Markup` is taken for HTML."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from markupsafe import Markup, escape

Origin = Literal["stated", "chosen", "default", "estimated"]
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"


@dataclass(frozen=True)
class Cell:
    text: str
    span: int = 1
    origin: Origin | None = None
    style: Literal["", "fail", "warn", "strong"] = ""
    link: str | None = None


@dataclass(frozen=True)
class ReportTable:
    """A heading after ">" is set right, and after "^" in the middle. A row that is a string heads a group."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell] | str]
    note: str = ""
    folded: bool = False  # closed on screen until it is asked for

    def __bool__(self) -> bool:
        """One without rows is left out of the report."""
        return bool(self.rows)

    @property
    def origins(self) -> list[Origin]:
        """The marks that it uses."""
        used = {cell.origin for row in self.rows if not isinstance(row, str) for cell in row if cell.text}
        return [origin for origin in get_args(Origin) if origin in used]


@dataclass(frozen=True)
class Plot:
    title: str
    svg: Markup
    note: str = ""


@dataclass(frozen=True)
class Plots:
    figures: Sequence[Plot]
    columns: int = 2
    title: str = ""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


Block = ReportTable | Plots | Heading | Paragraph | Bullets
Row = Sequence[str | Cell] | str


def table(title: str, headings: Sequence[str], rows: Iterable[Row], note: str = "") -> ReportTable:
    """A table without the columns that are empty."""
    cells = [row if isinstance(row, str) else [c if isinstance(c, Cell) else Cell(c) for c in row] for row in rows]
    body = [row for row in cells if not isinstance(row, str)]
    if all(len(row) == len(headings) for row in body):
        used = [index for index in range(len(headings)) if any(row[index].text for row in body)]
        headings = [headings[index] for index in used]
        cells = [row if isinstance(row, str) else [row[index] for index in used] for row in cells]
    return ReportTable(title, headings, cells, note)


def number(value: float | None, decimals: int | None = None, digits: int = 4) -> str:
    """A number to some decimals, or else to significant digits. Long ones are grouped, and huge ones have a power."""
    if value is None or math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞"
    if abs(value) >= 1e9 or (decimals is None and (abs(value) >= 1e7 or 0 < abs(value) < 1e-4)):
        mantissa, power = f"{value:.2e}".replace("e+", "e").split("e")
        return f"{mantissa}·10{str(int(power)).translate(_RAISED)}".replace("-", "−")
    places = max(digits - 1 - math.floor(math.log10(abs(value) or 1)), 0) if decimals is None else decimals
    text = f"{round(value, places) + 0.0:{',' if abs(value) >= 1e4 else ''}.{places}f}"
    if decimals is None and "." in text:
        text = text.rstrip("0").rstrip(".")
    return text.replace(",", _THIN_SPACE).replace("-", "−")


def safety_text(value: float, limit: float | None) -> str:
    """A safety factor, with enough decimals that one below its limit does not look equal to it."""
    if value > 999:
        return "> 999"
    short = limit is not None and value < limit
    return number(value, next((n for n in (2, 3, 4) if not short or round(value, n) < (limit or 0)), 5))


def life_text(hours: float) -> str:
    return "> 10⁶" if hours > 1e6 else number(hours, 0)


def safety(value: float | None, limit: float | None, span: int = 1) -> Cell:
    if value is None:
        return Cell("", span)
    return Cell(safety_text(value, limit), span, style="fail" if value < (limit or 0) else "strong")


def symbols(text: str) -> Markup:
    """The report's own wording, with "σ_H0" set as a symbol and its index."""
    return Markup(re.sub(r"(\w)_(\w+(?:,\w+)?)", r"\1<sub>\2</sub>", str(escape(text))))


def figure_heading(text: str) -> Markup:
    """The heading of a column of numbers, with its symbols."""
    return Markup(">") + symbols(text)
