"""The thrust pads that keep a floating carrier and its sun in place along the axis. Spur teeth put no load on them."""

import math

from gearcalc.model.bodies import Shaft
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Part, PartKind, Turned
from gearcalc.parts.segments import Segment, Surface
from gearcalc.stages.planetary.planet_parts import BRONZE, BRONZE_DENSITY
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.treatment import FITTING_STOCK

_PLAY = 0.5


def pad_name(stage: str) -> str:
    return f"{stage}-thrust-pad"


def add_pad(builder: Builder, stage: str, host: Shaft, other: Shaft) -> None:
    """Place a pad in the seat at the end of one shaft, to run on the facing end of another."""
    way = 1 if other.start > host.start else -1
    own, facing = (-1, 0) if way > 0 else (0, -1)
    tip, face = (host.end, other.start) if way > 0 else (host.start, other.end)
    seat, length = host.bore[own], round(abs(face - tip) - _PLAY, 6)
    nose = float(math.floor(0.8 * min(host.segments[own].diameter, other.segments[facing].diameter)))
    outer = Segment(seat.length, seat.diameter, Surface.HUB_SEAT, fit="s6"), Segment(length, nose, roughness=0.8)
    hole = Segment(seat.length + length, float(max(1, math.floor(0.7 * min(nose, seat.diameter)))))
    notes = (
        f"Deliver the running face {FITTING_STOCK:g} longer: it is faced at assembly, for a gap of 0.3 to 0.7.",
        "Then file two rounded oil grooves across it.",
    )
    body = Turned(outer, (hole,), -seat.length, label="body")
    part = Part(pad_name(stage), PartKind.SPACER, (body,), BRONZE, BRONZE_DENSITY, notes=notes, stock=True)
    builder.place(part, Frame((*host.centre, tip), (0.0, 0.0, way)), rotor=host.name, touches=(host.part, other.part))
