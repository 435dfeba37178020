"""What the checks of bearings and joints report. N, mm, MPa, rpm, h, °C and kW."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from gearcalc.data.bearings import CatalogueBearing
from gearcalc.findings import Code, Finding, Severity, error, warning
from gearcalc.records import INTERNAL

if TYPE_CHECKING:
    from gearcalc.elements.bearing_contact import ReferenceLife


class JointKind(StrEnum):
    KEY = "key"
    SPLINE = "spline"
    STRAIGHT_SPLINE = "straight spline"
    STOP_RING = "stop ring"
    SHRINK_FIT = "shrink fit"
    FRICTION_BOLTS = "friction bolts"
    TENSION_BOLTS = "tension bolts"
    DOWELS = "dowels"
    EYE_BOLTS = "eye bolts"
    PIN = "pin"
    POST = "post"
    CHEEK = "cheek"
    DRUM = "drum"
    STUB = "stub"


# Kinds of result that are no joints.
_STEEL_PARTS = (JointKind.PIN, JointKind.POST, JointKind.CHEEK, JointKind.DRUM, JointKind.STUB)


@dataclass(frozen=True)
class BearingCase:
    """What a bearing carries in one load case, from which its losses follow."""

    F_r: float
    F_a: float
    speed: float
    friction_power: float | None = None  # a plain bearing's


@dataclass(frozen=True)
class BearingResult:
    """A rolling or plain bearing. Loads and speed are the largest of all cases; the other figures, the worst."""

    name: str
    designation: str
    type: str
    d: float
    D: float
    B: float
    quantity: int
    F_r: float
    F_a: float
    speed: float
    bearing: CatalogueBearing = field(metadata=INTERNAL)
    cases: tuple[BearingCase, ...] = field(metadata=INTERNAL)
    findings: tuple[Finding, ...] = field(metadata=INTERNAL)
    # Rolling bearings.
    C: float | None = None
    C0: float | None = None
    estimated: bool | None = None  # whether C, C0 and the speed limit are estimates
    P: float | None = None  # the equivalent load over the spectrum
    L_10h: float | None = None
    required_life: float | None = None
    S_0: float | None = None
    speed_limit: float | None = None
    L_10rh: float | None = None  # to ISO/TS 16281, under the elastic model's loads
    p_max: float | None = None
    contact: "ReferenceLife | None" = None
    stiffness: float | None = None  # N/µm, along the radial load; of a plain bearing too
    # Plain bearings.
    pressure: float | None = None  # load over projected area
    clearance: float | None = None  # on the diameter
    So: float | None = None
    eccentricity: float | None = None
    h_min: float | None = None  # µm
    h_lim: float | None = None  # µm
    friction_power: float | None = None
    oil_flow: float | None = None  # l/min
    temperature: float | None = None  # of the oil that leaves it

    @property
    def passed(self) -> bool:
        return not any(finding.severity == Severity.ERROR for finding in self.findings)


@dataclass(frozen=True)
class JointResult:
    """A joint's governing check: `value` against `limit`, both in `unit`. Their ratio must reach `required`."""

    name: str
    kind: JointKind
    designation: str
    criterion: str  # such as "flank pressure"
    value: float
    limit: float
    unit: str
    required: float
    mend: str = field(default="", metadata=INTERNAL)  # what to change if it fails
    coupling: str = field(default="", metadata=INTERNAL)  # of the model, where it checks one under another name
    length: float | None = None
    quantity: int = 1
    tightening_torque: float | None = None  # N·m
    joining_temperature: float | None = None  # of a shrink fit's hub
    safety: float = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "safety", self.limit / self.value if self.value > 0 else float("inf"))

    @property
    def passed(self) -> bool:
        return self.safety >= self.required

    @property
    def margin(self) -> float:
        return self.safety / self.required

    @property
    def findings(self) -> tuple[Finding, ...]:
        if self.passed:
            return ()
        message = (
            f"{self.designation}: {self.criterion} is {self.value:.1f} {self.unit} against {self.limit:.1f} "
            f"{self.unit}, a safety of {self.safety:.2f} where {self.required:g} is needed. {self.mend}"
        )
        return (error(Code.SHAFT_STRENGTH if self.kind in _STEEL_PARTS else Code.JOINT, self.name, message.strip()),)


@dataclass(frozen=True, kw_only=True)
class StructureResult:
    """A part that carries as a frame. Where its stress is too high, a row of the joints has the finding."""

    name: str
    stress: float  # the equivalent one, where the safety is least
    safety: float
    required: float
    deflection: float
    twist: float  # mrad
    twist_limit: float
    method: str

    @property
    def findings(self) -> tuple[Finding, ...]:
        if self.twist <= self.twist_limit:
            return ()
        message = (
            f"Its pins lean by {self.twist:.2f} mrad, more than {self.twist_limit:g}, so no helix correction suits "
            "both part and full load. Use fewer or narrower planets."
        )
        return (warning(Code.CARRIER_TWIST, self.name, message),)
