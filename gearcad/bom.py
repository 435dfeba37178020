"""The parts list: the `parts` records of the results, and bom.csv."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gearcalc.model.gearbox import Gearbox

_FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class PartRecord:
    item: int
    name: str
    kind: str
    quantity: int  # 0 for a matched set whose members are listed themselves
    material: str
    mass: float  # kg each
    designation: str | None  # of a bought part
    step: str | None  # of a made part, as a path relative to the build
    drawing: str | None


def part_records(
    gearbox: Gearbox, masses: Mapping[str, float], steps: Mapping[str, str], drawings: Mapping[str, str]
) -> tuple[PartRecord, ...]:
    """Return one record for each part, in item order. The mappings go by part name."""
    records = []
    for name, part in gearbox.parts.items():
        listed = gearbox.items[name], name, part.kind, gearbox.quantities[name], part.material
        mass = masses[name] if part.mass is None else part.mass
        records.append(PartRecord(*listed, mass, part.designation or None, steps.get(name), drawings.get(name)))
    return tuple(records)


def as_text(value: str) -> str:
    """Return a cell that a spreadsheet will not run as a formula."""
    return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value


def bom_csv(records: Iterable[PartRecord]) -> str:
    """Return the text of bom.csv. It lists only what is to be made or bought."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("item", "quantity", "name", "designation or drawing", "material", "mass each (kg)"))
    for part in (record for record in records if record.quantity):
        words = (part.name, part.designation or part.drawing or "", part.material)
        writer.writerow((part.item, part.quantity, *map(as_text, words), f"{part.mass:.3f}"))
    return text.getvalue()
