"""What the sheets of one gearbox share: item and drawing numbers, and the entries of their title blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from gearcad.drawings.paper.frame import Title
from gearcad.drawings.paper.items import number
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part
from gearcalc.rating.results import GearResult, StageResult
from gearcalc.results import Results

DEFAULT_PREFIX = "GB"


def kilograms(mass: float) -> str:
    return f"{number(mass, 0 if mass >= 100 else 1 if mass >= 10 else 2 if mass >= 1 else 3 if mass >= 0.01 else 4)} kg"


def letters() -> Iterator[str]:
    """Yield names for sections and details. A and B are kept for datums, and X, Y and Z for the axes."""
    for lap in count():
        yield from (letter + str(lap or "") for letter in "CDEFGHJKLMNPRSTUVW")


@dataclass(frozen=True)
class DrawingRegister:
    results: Results

    @property
    def gearbox(self) -> Gearbox:
        return self.results.gearbox

    @cached_property
    def sheets(self) -> list[str | None]:
        """The made parts in the order of their sheets, after None for the assembly."""
        return [None, *(part.name for part in self.gearbox.parts.values() if part.made)]

    @cached_property
    def gears(self) -> dict[str, tuple[GearResult, StageResult]]:
        return {gear.name: (gear, stage) for stage in self.results.stages for gear in stage.gears}

    def drawing_number(self, name: str | None) -> str:
        prefix = self.results.design.drawing.prefix or DEFAULT_PREFIX
        return f"{prefix}{'-' * prefix[-1].isalnum()}{self.gearbox.items[name] if name else 0:03}"

    def drawing_of_gear(self, gear: str) -> str:
        """Name the sheets on which a gear's teeth are cut: its own, its shaft's, or those of its two halves."""
        return ", ".join(self.drawing_number(name) for name, part in self.gearbox.placed.items() if gear in part.gears)

    def title(self, part: Part | None, mass: float) -> Title:
        name = part.name if part else None
        subject = "General assembly", "Assembly drawing", self.drawing_number(name), "", "1", "See parts list"
        if part:
            item, quantity = self.gearbox.items[part.name], self.gearbox.quantities[part.name]
            kind = "Part drawing" if quantity else "Reference only"
            subject = part.name, kind, self.drawing_number(name), str(item), str(quantity or "None"), part.material
        sheet = self.sheets.index(name) + 1, len(self.sheets)
        return Title(self.gearbox.name, *subject, kilograms(mass), sheet, self.results.design.drawing)
