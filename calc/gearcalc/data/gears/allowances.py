"""Tooth thickness allowances and tolerances of DIN 3967:1978, tables 1 and 2, in µm by reference diameter."""

import numpy as np

from gearcalc.arrays import Array
from gearcalc.data.tables import figures


def allowances(series: str, d: Array) -> tuple[Array, Array]:
    """Upper and lower allowance in mm for a series such as "cd25". The last row also serves above 10 m."""
    rows = figures(__file__, "allowances")
    place = np.searchsorted([row["to"] for row in rows[:-1]], d)
    upper, tolerance = (np.array([row[column] for row in rows])[place] for column in (series[:-2], f"T{series[-2:]}"))
    return upper / 1000, (upper - tolerance) / 1000
