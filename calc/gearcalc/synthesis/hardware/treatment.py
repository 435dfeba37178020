"""Notes on treatment and on finishing at assembly that the sheets of several kinds of part share."""

import math

from gearcalc.data.shaft_steels import SteelGroup, shaft_steel
from gearcalc.elements.shafts.din743 import strengths

FITTING_STOCK = 1.0  # mm left on a face that is finished at assembly
REAMED_LATER = "Deliver the dowel holes 0.3 undersize: they are reamed at assembly"
LEAK_TEST = "Stress-relieve. Hold thin oil for 2 h without a leak, then paint the inside oil-proof."
_MPA_PER_BRINELL = 3.35  # ISO 18265


def core_treatment(material: str, *thicknesses: float) -> tuple[str, ...]:
    """The note for the strengths that DIN 743 gives a steel at the least and the greatest of these thicknesses.

    A structural steel needs none.
    """
    steel = shaft_steel(material)
    if steel is None or steel.group == SteelGroup.STRUCTURAL:
        return ()
    demands: dict[tuple[int, ...], float] = {}
    for thickness in (min(thicknesses), max(thicknesses)):
        demands.setdefault(tuple(10 * math.ceil(value / 10) for value in strengths(steel, thickness)), thickness)
    listed = (
        f"{tensile} / {yielding} MPa" + f" at Ø{thickness:g}" * (len(demands) > 1)
        for (tensile, yielding), thickness in demands.items()
    )
    case_hardening = steel.group in (SteelGroup.CASE_HARDENING, SteelGroup.CR_NI_MO)
    treatment = "Blank harden" if case_hardening else "Quench and temper"
    where = "12.5 under the surface" if max(thicknesses) > 25 else "in the middle"
    hardest = 10 * math.ceil(1.1 * steel.sigma_B / _MPA_PER_BRINELL / 10)  # which can still be machined
    return (
        f"{treatment} after roughing, to Rm / Rp0.2 of at least {' and '.join(listed)}; {hardest} HB at most. "
        f"Test lengthwise, {where}. The rating needs this, even if the steel's standard asks less.",
    )
