"""ISO 286-1 limits and fits, up to 3150 mm. The tables are in µm."""

import re
from functools import cache

from gearcalc.data.tables import figures

LARGEST_SIZE = 3150.0


def _cell(table: str, size: float, column: str) -> float:
    row = next((row for row in figures(__file__, table) if 0 < size <= row["to"]), {})
    if column not in row:
        raise ValueError(f"ISO 286 has no {column} at {size:g} mm")
    return row[column]


def tolerance(size: float, grade: int) -> float:
    """Return the standard tolerance IT `grade` in mm."""
    return _cell("grades", size, f"IT{grade}") / 1000


def _hole_upper(size: float, letter: str, grade: int) -> float:
    """The upper deviation of a J to ZC hole in µm: the shaft's mirrored, plus Δ in the finer grades."""
    if letter == "j":
        return _cell("j_holes", size, f"J{grade}")
    mirrored = -_cell("interference", size, letter)
    if not 3 < size <= 500:
        return mirrored
    if grade > (8 if letter in ("k", "m", "n") else 7):
        return 0.0 if letter in ("k", "n") else mirrored
    if (letter, grade) == ("m", 6) and 250 < size <= 315:  # the standard's one exception
        return -9.0
    return mirrored + _cell("grades", size, f"IT{grade}") - _cell("grades", size, f"IT{grade - 1}")


@cache
def deviations(size: float, fit: str) -> tuple[float, float]:
    """Return the (upper, lower) deviation in **mm** of a shaft ("k6") or hole ("H7"). ValueError if undefined."""
    match = re.fullmatch(r"([a-z]{1,2}|[A-Z]{1,2})(\d{1,2})", fit)
    if not match:
        raise ValueError(f"{fit!r} is not an ISO 286 tolerance class, such as 'k6' or 'H7'")
    letter, grade, hole = match[1].lower(), int(match[2]), match[1].isupper()
    width = _cell("grades", size, f"IT{grade}")
    if letter == "js":
        upper = width / 2
    elif letter <= "h":
        nearest = _cell("clearance", size, letter)
        upper = width - nearest if hole else nearest
    elif hole:
        upper = _hole_upper(size, letter, grade)
    elif letter == "k" and not 4 <= grade <= 7:
        upper = width
    else:
        column = f"j{6 if grade == 5 else grade}" if letter == "j" else letter
        upper = _cell("interference", size, column) + width
    return upper / 1000 + 0.0, (upper - width) / 1000 + 0.0
