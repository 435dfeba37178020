"""How much room a cutter or a grinding wheel has to run out of a gear's teeth."""

import math
from collections.abc import Iterator, Sequence

from gearcad.drawings.geometry.surfaces import CLOSE, Cylinder, Surfaces
from gearcalc.geometry.tools import largest_tool, overrun, usual_hob
from gearcalc.parts.contours import sound_radius
from gearcalc.rating.results import GearResult


def _room(teeth: Cylinder, gear: GearResult, others: Sequence[Cylinder]) -> float:
    """Return the largest tool that clears these cylinders. On a helix one flank ends later than the gap's middle."""
    root, later = sound_radius(teeth.segment, 0.0), overrun(gear.m_n, math.radians(gear.beta))
    proud = (c for c in others if c is not teeth and c.outer and c.radius > root + CLOSE)
    tools = (largest_tool(max(c.start - teeth.end, teeth.start - c.end) - later, c.radius - root) for c in proud)
    return min(tools, default=math.inf)


def tool_notes(surfaces: Surfaces, gears: Sequence[GearResult]) -> Iterator[str]:
    """Yield a note for each outside gear that a tool of the usual size cannot leave freely."""
    spared = [c for c in surfaces.cylinders if c.segment.fit or c.segment.thread or c.segment.spline]
    plain = [c for c in surfaces.cylinders if c not in spared]
    gears_by_note: dict[str, list[str]] = {}
    for gear in (gear for gear in gears if not gear.internal):
        own = [c for c in surfaces.cylinders if c.segment.teeth and c.segment.teeth.gear == gear.name]
        strict, marked = (min(_room(teeth, gear, others) for teeth in own) for others in (spared, plain))
        sentences = []
        if marked < min(strict, 3 * usual_hob(gear.m_n)):
            sentences.append("Tools may run out into the diameters that have no fit, as deep as the roots; deburr.")
        if strict < 3 * usual_hob(gear.m_n):
            obstacle = "other helix" if len(own) > 1 else "nearest seat or gear"
            sentences.append(f"A disc tool of up to about Ø{math.floor(strict)} clears the {obstacle}.")
        if strict < usual_hob(gear.m_n):
            sentences.append(
                "That is no room for a hob: shape or end-mill the teeth, and finish them with small tools."
            )
        if sentences:
            gears_by_note.setdefault(" ".join(sentences), []).append(gear.name)
    for note, names in gears_by_note.items():
        yield f"{', '.join(names)}: " * (len(names) < len(gears)) + note
