"""The table of a gear stage, and those of its racks, cutter and allowances."""

import re
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import (
    BeforeValidator,
    Discriminator,
    ModelWrapValidatorHandler,
    Tag,
    model_validator,
)

from gearcalc.data.gears.racks import RACKS
from gearcalc.design import spelling
from gearcalc.design.schema.factors import Deviations, Factors, Mounting
from gearcalc.design.schema.fields import (
    MEMBERS,
    Choice,
    Conflict,
    Flag,
    Length,
    LengthOrZero,
    Microns,
    Name,
    Number,
    PerGear,
    PerMesh,
    Ratio,
    SignedMicrons,
    Table,
    Text,
    Words,
    as_list,
    key,
    word_or_table,
)
from gearcalc.geometry.form import Hand
from gearcalc.limits import MAX_PLANETS, MAX_TEETH
from gearcalc.stages import KINDS, SYNONYMS
from gearcalc.stages.kind import PlanetaryMember, StageKind
from gearcalc.standards.conditions import ContactPattern, LeadModification

Teeth = Annotated[int, Number(least=3, most=MAX_TEETH, whole=True)]
Shift = Annotated[float, Number(least=-5, most=5)]
Modules = Annotated[float, Number(least=0, most=3)]
Roughness = Annotated[float, Number("µm", least=0.1, most=200)]


class Floating(StrEnum):
    """The member of a planetary stage that is free to centre itself among the planets."""

    SUN = "sun"
    CARRIER = "carrier"
    RING = "ring"
    NONE = "none"


class Rack(Table):
    """A basic rack, in modules."""

    addendum: Modules = key("Addendum, in modules.", 1.0)
    dedendum: Modules = key("Dedendum, in modules.", 1.25)
    root_radius: Modules = key("Root fillet radius, in modules.", 0.38)


class Cutter(Table):
    """The shaper cutter of a ring."""

    teeth: Teeth | None = key("Its number of teeth.")
    shift: Shift | None = key("Its profile shift coefficient.")
    tip_radius: Modules | None = key("Its tip radius, in modules.")


class Allowance(Table):
    """Allowances on the normal tooth thickness. Negative is thinner."""

    upper: Annotated[float, Number("mm", least=-20, most=20)] = key("The allowance of the thickest tooth.", ...)
    lower: Annotated[float, Number("mm", least=-20, most=20)] = key("The allowance of the thinnest tooth.", ...)

    def conflicts(self) -> Iterator[Conflict]:
        if self.lower > self.upper:
            yield "lower", f"is above upper = {self.upper:g}; swap them, and write a thinner tooth negative"


def _series(value: object) -> str:
    found = re.fullmatch(r"(?:din3967)?(ab|bc|cd|[a-h])(2[1-9]|30)", spelling.fold(str(value)))
    if not found:
        raise ValueError('is no DIN 3967 series; write it like "cd25" (a to h, 21 to 30), or as { upper, lower }')
    return found[1] + found[2]


def _distance_tolerance(value: object) -> str:
    if not re.fullmatch(r"js([5-9]|1[01])", spelling.fold(str(value))):
        raise ValueError('must be one of "js5" to "js11"')
    return spelling.fold(str(value))


RackName = Annotated[str, Words(among=RACKS)]
AnyRack = Annotated[Annotated[RackName, Tag("<word>")] | Annotated[Rack, Tag("<table>")], Discriminator(word_or_table)]
AnyAllowance = Annotated[
    Annotated[str, BeforeValidator(_series), Tag("<word>")] | Annotated[Allowance, Tag("<table>")],
    Discriminator(word_or_table),
]


_TYPES = Words(SYNONYMS, among=KINDS)


def _without_sign(value: object) -> object:
    if isinstance(value, str):
        return value.strip().lstrip("-−")
    return abs(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


class Stage(Table):
    """One gear stage. Stages follow one another unless `from` and `to` name their shafts."""

    type: Annotated[str, _TYPES] = key("The kind of stage.", next(iter(KINDS)))
    name: Name | None = key("Its name, which starts its gears' names. By default stage1, stage2 and so on.")
    from_: Name | None = key("The shaft that drives it. By default the last stage's `to`.", alias="from")
    to: Name | None = key("The shaft that it drives.")
    direction: Annotated[float, Number("°", least=-360, most=360)] | None = key(
        "Where the `to` shaft lies, seen from the `from` shaft: about +Z, from +X (level) towards +Y (up)."
    )
    ratio: Ratio | None = key("Speed of `from` ÷ speed of `to`, without sign.")
    efficiency: Annotated[float, Number(least=0.1, most=1)] | None = key(
        "Share of the power that it passes on. Unless stated, teeth are rated without losses."
    )
    module: Annotated[float, Number("mm", least=0.1, most=100)] | None = key("Normal module.")
    pressure_angle: Annotated[float, Number("°", least=10, most=35)] = key("Normal pressure angle.", 20)
    helix_angle: Annotated[float, Number("°", least=0, most=50)] | None = key("Helix angle; 0 is spur.")
    hand: Annotated[Literal[Hand.RIGHT, Hand.LEFT], Words({"RH": Hand.RIGHT, "LH": Hand.LEFT})] | None = key(
        "Hand of the first gear's helix."
    )
    double_helical: Flag = key("Whether each gear has two opposite helices.", False)
    gap: LengthOrZero | None = key("Width of the groove between the two helices.")
    tip_shortening: Flag = key("Whether tips are shortened to keep the rack's tip clearance.", True)
    lead_modification: Choice[LeadModification] | None = key(
        "Modification along the face. Left open, it follows from `crowning` and `helix_correction`."
    )
    contact_pattern: Choice[ContactPattern] | None = key("What is known of the contact pattern under load.")
    relief_matches_load: Flag = key("Whether the tip relief is designed for the rated load.", False)
    centre_distance_tolerance: Annotated[str, BeforeValidator(_distance_tolerance)] | None = key(
        'ISO 286 tolerance of the centre distance, "js5" to "js11".'
    )

    teeth: PerGear[Teeth] = key("Number of teeth.")
    shift: PerGear[Shift] = key("Profile shift coefficient. Positive makes the tooth thicker, on a ring too.")
    face_width: PerGear[Length] = key("Face width, of one helix.")
    tip_diameter: PerGear[Length] = key("Tip diameter.")
    max_tip_diameter: PerGear[Length] = key("Largest tip diameter that there is room for.")
    rack: PerGear[AnyRack] = key("Basic rack: a name, or { addendum, dedendum, root_radius }.")
    material: PerGear[Text] = key("A built-in material, or the NAME of a [material.NAME] table.")
    accuracy: PerGear[Annotated[int, Number(least=1, most=12, whole=True)]] = key("Flank tolerance class.")
    allowance: PerGear[AnyAllowance] = key(
        'Tooth thickness allowance: a DIN 3967 series such as "cd25", or { upper, lower }.'
    )
    span_teeth: PerGear[Annotated[int, Number(least=1, most=MAX_TEETH, whole=True)]] = key(
        "Teeth in the span measurement."
    )
    ball_diameter: PerGear[Length] = key("Diameter of the measuring balls.")
    roughness_flank: PerGear[Roughness] = key("Roughness Rz of the flank.")
    roughness_Ra: PerGear[Annotated[float, Number("µm", least=0.02, most=30)]] = key(
        "Roughness Ra of the flank, for friction, scuffing and micropitting. By default a sixth of Rz."
    )
    roughness_root: PerGear[Roughness] = key("Roughness Rz of the root.")
    tip_relief: PerGear[Microns] = key("Tip relief.")
    tip_relief_start: PerGear[Length] = key("Diameter from which the tip relief grows, linearly with the roll length.")
    crowning: PerGear[Microns] = key("Crowning: a parabola over each helix, with this relief at both ends.")
    helix_correction: PerGear[SignedMicrons] = key(
        "Helix correction: the relief of both flanks grows by this from the low-Z to the high-Z end of each helix."
    )
    bore: PerGear[LengthOrZero] = key("Bore; 0 is solid.")
    centre_distance: PerMesh[Length] = key("Centre distance.")

    cutter: Cutter | None = key("The ring's shaper cutter: { teeth, shift, tip_radius }.")
    outer_diameter: Length | None = key("The ring's outer diameter.")
    planets: Annotated[int, Number(least=1, most=MAX_PLANETS, whole=True)] | None = key("Number of planets.")
    input: Choice[PlanetaryMember] = key("The planetary member on the `from` shaft.", PlanetaryMember.SUN)
    fixed: Choice[PlanetaryMember] = key("The planetary member that the housing holds.", PlanetaryMember.RING)
    planet_bearing: Text | None = key(
        'The planets\' bearings: "rolling", "needle", "loose rollers", "plain" or a designation.'
    )
    pin_diameter: Length | None = key("Diameter of the planet pins.")
    pin_errors: Annotated[tuple[SignedMicrons, ...], BeforeValidator(as_list)] | None = key(
        "Tangential position error of each planet's pin, in place of the tolerance's worst case."
    )
    floating: Choice[Floating] | None = key("The planetary member that is free to centre itself among the planets.")

    factors: Factors = key("Factors in place of the computed ones.", {})
    deviations: Deviations = key("Deviations in place of the accuracy class's.", {})
    mounting: Mounting | None = key('The pinion\'s shaft, for `scope = "gears"`.')

    @model_validator(mode="wrap")
    @classmethod
    def _read_by_type(cls, data: object, handler: ModelWrapValidatorHandler["Stage"]) -> "Stage":
        """Tell the per-gear and per-mesh keys how many values they take, and drop the sign of a ring's sizes."""
        if not isinstance(data, Mapping):
            return handler(data)
        data = cls.respelt(data)
        if implied := [kind.name for kind in KINDS.values() if data.keys() & kind.keys]:
            data.setdefault("type", implied[0])
        try:
            kind = KINDS[_TYPES.read(data.get("type", cls.model_fields["type"].default))]
        except ValueError:
            return handler(data)
        for name in ("teeth", "tip_diameter") if kind.has_ring else ():
            if isinstance(values := data.get(name), list | tuple) and values:
                data[name] = (*values[:-1], _without_sign(values[-1]))
        token = MEMBERS.set({"gear": kind.gears, "mesh": tuple(f"mesh {n}" for n in range(1, len(kind.gears)))})
        try:
            return handler(data)
        finally:
            MEMBERS.reset(token)

    @property
    def kind(self) -> StageKind:
        return KINDS[self.type]

    @property
    def has_ring(self) -> bool:
        """Whether its last gear is internal."""
        return self.kind.has_ring

    @property
    def foreign_keys(self) -> list[str]:
        """The keys that only other kinds of stage have."""
        others = dict.fromkeys(name for kind in KINDS.values() for name in kind.keys if name not in self.kind.keys)
        return [*others, *(() if self.has_ring else ("cutter", "outer_diameter"))]

    @property
    def output(self) -> PlanetaryMember:
        """The planetary member on the `to` shaft."""
        return next(member for member in PlanetaryMember if member not in (self.input, self.fixed))

    def lead(self, gears: slice = slice(None)) -> LeadModification:
        """The lead modification that the stage, or some of its gears, carry. By default they are crowned."""
        named = self.lead_modification or ("helix correction and " * any(self.helix_correction) + "crowning")
        lacking = [word for word, amounts in self._lead_amounts.items() if set(amounts[gears]) == {0}]
        return LeadModification(" and ".join(word for word in named.split(" and ") if word not in lacking) or "none")

    @property
    def _lead_amounts(self) -> dict[str, tuple[float | None, ...]]:
        return {"crowning": self.crowning, "helix correction": self.helix_correction}

    def _modification_conflicts(self) -> Iterator[Conflict]:
        if self.relief_matches_load and 0 in self.tip_relief:
            yield "relief_matches_load", "needs a tip relief; remove it, or leave tip_relief open"
        if any(start and relief == 0 for start, relief in zip(self.tip_relief_start, self.tip_relief, strict=True)):
            yield "tip_relief_start", 'is given for a gear with tip_relief = 0; write "auto" for that gear'
        if any(self.tip_relief_start) and None in (self.module, *self.teeth):
            yield "tip_relief_start", "is a diameter of gears that are still open; state teeth and module, or remove it"
        if not (named := self.lead_modification):
            return
        for word, amounts in self._lead_amounts.items():
            if set(amounts) == {0} if word in named else any(amounts):
                which = "asks for it" if word in named else "has none"
                mend = "remove lead_modification, which then follows from the amounts"
                yield word.replace(" ", "_"), f'contradicts lead_modification = "{named}", which {which}; {mend}'

    def conflicts(self) -> Iterator[Conflict]:
        for name in filter(self.stated, self.foreign_keys):
            yield name, f'does not apply to a stage of type "{self.type}"; remove it, or change the type'
        yield from self.kind.conflicts(self)
        if self.double_helical and self.helix_angle == 0:
            yield "helix_angle", "must be more than 0 on a double helical stage"
        if self.gap and not self.double_helical:
            yield "gap", "applies to double helical gears only; remove it, or set double_helical = true"
        if self.hand and self.helix_angle == 0:
            yield "hand", "does not apply to spur gears; remove it, or state a helix angle"
        yield from self._modification_conflicts()
        if self.has_ring and self.bore[-1]:
            yield "bore", 'gives the ring a bore; list the bores with "auto" for the ring, and state outer_diameter'
        *_, mate, last = self.teeth
        if self.has_ring and mate and last and last <= mate:
            yield "teeth", f"gives the ring no more teeth than its mate; the order is {', '.join(self.kind.gears)}"
