"""Screw threads and their basic sizes in mm: metric to ISO 68-1, trapezoidal to ISO 2904, and pipe to ISO 228."""

import math
from dataclasses import dataclass
from enum import StrEnum


class ThreadForm(StrEnum):
    METRIC = "M"
    TRAPEZOIDAL = "Tr"
    PIPE = "G"


@dataclass(frozen=True)
class Thread:
    form: ThreadForm
    size: float | str  # the nominal diameter, or a pipe's size such as "1/2"
    pitch: float
    fine: bool = False  # whether its designation states the pitch

    def __str__(self) -> str:
        size = self.size if isinstance(self.size, str) else f"{self.size:g}"
        return f"{self.form}{size}" + f"x{self.pitch:g}" * self.fine

    def tolerance_class(self, outer: bool) -> str:
        """The medium one of ISO 2903 or ISO 965."""
        return (("7H", "7e") if self.form == ThreadForm.TRAPEZOIDAL else ("6H", "6g"))[outer]

    def basic_sizes(self, outer: bool) -> tuple[float, float, float, float]:
        """Return the flank angle, and the crest, pitch and root diameters, of any but a pipe thread."""
        d, pitch = float(self.size), self.pitch
        if self.form == ThreadForm.TRAPEZOIDAL:
            clearance = 0.15 if pitch < 2 else 0.25 if pitch < 6 else 0.5 if pitch < 14 else 1.0
            crest, root = (d, d - pitch - 2 * clearance) if outer else (d - pitch, d + 2 * clearance)
            return 30.0, crest, d - pitch / 2, root
        height = pitch * math.sqrt(3) / 2
        crest, root = (d, d - 17 / 12 * height) if outer else (d - 5 / 4 * height, d)
        return 60.0, crest, d - 3 / 4 * height, root
