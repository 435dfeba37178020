"""What checks report, and the error for input that cannot be computed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from gearcalc.records import INTERNAL


class Severity(StrEnum):
    """An error fails the gearbox."""

    ERROR = "error"
    WARNING = "warning"


class Code(StrEnum):
    """What a finding is about. docs/findings.md tells each one's cause and mend."""

    ASSEMBLY = "assembly"
    ASSEMBLY_ORDER = "assembly-order"
    AXIAL_HOLD = "axial-hold"
    AXIAL_LOCATION = "axial-location"
    BACKLASH = "backlash"
    BEARING_FILM = "bearing-film"
    BEARING_LIFE = "bearing-life"
    BEARING_SPEED = "bearing-speed"
    BEARING_STATIC = "bearing-static"
    BEARING_THRUST = "bearing-thrust"
    BEARING_TILT = "bearing-tilt"
    BOLT_REACH = "bolt-reach"
    CARRIER_TWIST = "carrier-twist"
    CLEARANCE = "clearance"
    COLLISION = "collision"
    CONTACT = "contact"
    CONTACT_RATIO = "contact-ratio"
    CRITICAL_SPEED = "critical-speed"
    DRAWING = "drawing"
    END_FLOAT = "end-float"
    ENVELOPE = "envelope"
    FINITE_ELEMENTS = "finite-elements"
    FLANK_STRENGTH = "flank-strength"
    INSPECTION = "inspection"
    JOINT = "joint"
    LIFTING = "lifting"
    LOAD_STATE = "load-state"
    LOCK_WASHER = "lock-washer"
    LOOSE_PART = "loose-part"
    MARINE_RULE = "marine-rule"
    METHOD_RANGE = "method-range"
    MICROPITTING = "micropitting"
    NO_MESH = "no-mesh"
    NOT_CONVERGED = "not-converged"
    NOT_RATED = "not-rated"
    OIL_DATA = "oil-data"
    OIL_SUPPLY = "oil-supply"
    OIL_TEMPERATURE = "oil-temperature"
    OPEN_SURFACE = "open-surface"
    PLACEMENT = "placement"
    PLANET_ADJACENCY = "planet-adjacency"
    PLANET_RIM = "planet-rim"
    PLANET_SPACING = "planet-spacing"
    POINTED_TIP = "pointed-tip"
    POWER = "power"
    RADIAL_ASSEMBLY = "radial-assembly"
    RATIO = "ratio"
    RESONANCE = "resonance"
    RIM_THICKNESS = "rim-thickness"
    ROOT_INTERFERENCE = "root-interference"
    ROOT_STRENGTH = "root-strength"
    SCUFFING = "scuffing"
    SHAFT_STRENGTH = "shaft-strength"
    SPANNER_ROOM = "spanner-room"
    THERMAL_BACKLASH = "thermal-backlash"
    TIGHTENING = "tightening"
    TIP_CLEARANCE = "tip-clearance"
    TIP_INTERFERENCE = "tip-interference"
    TOOL_ROOM = "tool-room"
    UNDERCUT = "undercut"
    UNUSED_MATERIAL = "unused-material"


@dataclass(frozen=True)
class Finding:
    """A failed check or a caution. The message gives the value, the limit and what to change."""

    code: Code
    severity: Severity
    subject: str
    message: str
    # The facts that sizing steers by. The message is for people only.
    # By what factor the subject must grow to pass, where that is known.
    growth: float = field(default=1.0, metadata=INTERNAL, compare=False)
    # The gears that take part, by name, where the subject is not the gear itself.
    gears: tuple[str, ...] = field(default=(), metadata=INTERNAL, compare=False)


def error(code: Code, subject: str, message: str, growth: float = 1.0, gears: Iterable[str] = ()) -> Finding:
    return Finding(code, Severity.ERROR, subject, message, growth, tuple(gears))


def warning(code: Code, subject: str, message: str) -> Finding:
    return Finding(code, Severity.WARNING, subject, message)


def passes(findings: Iterable[Finding]) -> bool:
    """Whether no finding is an error."""
    return all(finding.severity != Severity.ERROR for finding in findings)


class DesignError(ValueError):
    """Bad input, or a duty that no design can meet. Each problem names the key, the value and the mend."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
