"""What a rated gearbox has wrong, and how much of its teeth's strength it uses."""

import numpy as np

from gearcalc.alternatives import Limit
from gearcalc.analysis.oil.lubrication import SUBJECT as OIL
from gearcalc.arrays import Array
from gearcalc.findings import Code, Finding, Severity
from gearcalc.rating.results import StageResult
from gearcalc.results import Results

STRENGTH_CODES = (Code.ROOT_STRENGTH, Code.FLANK_STRENGTH, Code.SCUFFING, Code.MICROPITTING)
BINDING = 0.9  # a stage that needs less of its width than this is as large as it is for another reason
# For each safety: the key of its limit, the power of it that the face width has to make up for, and its name.
SAFETIES = {
    "S_F": ("min_root", 1.0, Limit.ROOT),
    "S_H": ("min_flank", 2.0, Limit.FLANK),
    "S_B": ("min_scuffing", 1.5, Limit.SCUFFING),
    "S_intS": ("min_scuffing", 2.5, Limit.SCUFFING),
    "S_lambda": ("min_micropitting", 2.5, Limit.MICROPITTING),
}


def errors(results: Results) -> list[Finding]:
    """What is easily mended comes last: resonance by other teeth, and their strength by a little more width.

    The oil's errors are not among them, as only what the design states of the oil can cause one. They are `flaws`.
    The outer size counts only once nothing else fails, as the mends change it.
    """
    found = [finding for finding in results.findings if finding.severity == Severity.ERROR and finding.subject != OIL]
    found = [finding for finding in found if not _oversize(finding)] or found
    return sorted(found, key=lambda finding: (finding.code in STRENGTH_CODES, finding.code == Code.RESONANCE))


def cause(finding: Finding) -> tuple[str, str]:
    """What stays the same when another proposal fails in the same way."""
    return finding.code, finding.subject


def _oversize(finding: Finding) -> bool:
    return cause(finding) == (Code.ENVELOPE, "gearbox")


def only_oversize(results: Results) -> bool:
    """Whether it fails by its outer size alone."""
    return any(map(_oversize, errors(results)))


def excess(results: Results) -> Array:
    """Each side over that of `layout.max_size`, and at least 1. It is 1 while anything else fails."""
    limits = results.design.layout.max_size
    return np.maximum(np.array(results.size) / limits, 1) if limits and only_oversize(results) else np.ones(3)


def flaws(results: Results) -> list[Finding]:
    """What the search tries to avoid, but does not refuse a design for: the oil's errors, and any resonant state."""
    return [
        finding
        for finding in results.findings
        if (finding.subject == OIL and finding.severity == Severity.ERROR) or resonates(finding)
    ]


def resonates(finding: Finding) -> bool:
    return finding.code == Code.RESONANCE and finding.growth > 1


def least_safety(name: str, *stages: StageResult) -> float | None:
    values = [getattr(mesh, name) for stage in stages for mesh in stage.meshes]
    return min((min(v) if isinstance(v, tuple) else v for v in values if v is not None), default=None)


def usage(stage: StageResult) -> tuple[float, Limit]:
    """The share of its width that a rated stage needs, and the limit that calls for it."""
    return max(
        ((stage.limits[key] / max(value, 1e-9)) ** power, limit)
        for name, (key, power, limit) in SAFETIES.items()
        if key in stage.limits and (value := least_safety(name, stage)) is not None
    )


def shortfall(results: Results) -> tuple[int, float, float]:
    """The nearest miss has the fewest errors other than its outer size, then the least excess, and the least mass."""
    most = max(*excess(results), *(usage(stage)[0] for stage in results.stages))
    return 0 if only_oversize(results) else len(errors(results)), most, results.gear_mass
