"""The table that steers the choice of what a design leaves open."""

from typing import Annotated, Literal

from gearcalc.design.schema.fields import Number, Table, Words, key


class Sizing(Table):
    """How gearcad chooses what the file leaves open."""

    objective: Annotated[Literal["mass", "size", "loss", "noise"], Words({"weight": "mass", "efficiency": "loss"})] = (
        key('What to make least. "noise" is the transmission error.', "mass")
    )
    alternative: Annotated[int, Number(least=1, most=100, whole=True)] = key(
        "Which of the alternatives that `gearcad size` lists to build.", 1
    )
