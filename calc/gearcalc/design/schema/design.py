"""The whole design file."""

import math
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from gearcalc.design.schema.drawing import Drawing
from gearcalc.design.schema.duty import Duty, Load, Output, Range
from gearcalc.design.schema.fields import Choice, Conflict, Number, Table, Tables, Text, key
from gearcalc.design.schema.lubricant import Lubricant
from gearcalc.design.schema.machine import Layout, StatedShaft
from gearcalc.design.schema.material import Material
from gearcalc.design.schema.rating import FaceLoad, Rating
from gearcalc.design.schema.sizing import Sizing
from gearcalc.design.schema.stage import Stage
from gearcalc.limits import FORMAT, MAX_LOADS, MAX_RANGES, MAX_STAGES

_HOURS_TOLERANCE = 0.01  # between a stated life and the sum of a spectrum's rounded hours


class Scope(StrEnum):
    GEARBOX = "gearbox"
    GEARS = "gears"


class Design(Table):
    """A gearbox design. What it states is kept and checked; what it leaves open is chosen."""

    format: Annotated[int, Number(least=1, most=FORMAT, whole=True)] = key("Version of the file format.", 1)
    name: Text = key("Title of the report and the sheets.", "Gearbox")
    scope: Choice[Scope] = key('"gears" leaves out shafts, bearings and housing.', Scope.GEARBOX)
    duty: Duty = key("What the gearbox must do.", ...)
    rating: Rating = key("How it is rated.", {})
    lubricant: Lubricant = key("The oil.", {})
    sizing: Sizing = key("How open values are chosen.", {})
    layout: Layout = key("How it is arranged and housed.", {})
    drawing: Drawing = key("The title block.", {})
    material: dict[Text, Material] = key("Gear materials of your own.", {})
    stage: Annotated[Tables[Stage], Field(max_length=MAX_STAGES)] = key("The gear stages.", ())
    shaft: Annotated[Tables[StatedShaft], Field(max_length=3 * MAX_STAGES)] = key("What is fixed about the shafts.", ())
    output: Annotated[Tables[Output], Field(max_length=MAX_STAGES)] = key("The outputs, if there are several.", ())
    range: Annotated[Tables[Range], Field(max_length=MAX_RANGES)] = key("The speed ranges.", ())
    load: Annotated[Tables[Load], Field(max_length=MAX_LOADS)] = key("The load spectrum.", ())

    @model_validator(mode="wrap")
    @classmethod
    def _application_factor(cls, data: object, handler: ModelWrapValidatorHandler["Design"]) -> "Design":
        """Let the rating standard set an open application factor."""
        design = handler(data)
        if design.duty.stated("application_factor") or not (implied := design.rating.implied_K_A):
            return design
        return design.model_copy(update={"duty": design.duty.implying(application_factor=implied[0])})

    def conflicts(self) -> Iterator[Conflict]:
        example = self.rating.standard.K_A_example
        if example and not (self.duty.stated("application_factor") or self.rating.implied_K_A):
            yield "rating.method", f"needs an application factor; state duty.application_factor, or {example}"
        yield from self._power_conflicts()
        yield from self._ratio_conflicts()
        hours = sum(load.hours for load in self.load if not load.at_rest)
        lives = (hours, sum(load.hours for load in self.load))  # a stated life may count the hours at rest too
        if (
            hours
            and self.duty.life
            and not any(math.isclose(h, self.duty.life, rel_tol=_HOURS_TOLERANCE) for h in lives)
        ):
            yield "duty.life", f"differs from the {hours:g} h of the [[load]] tables, which make up the life; remove it"
        if hours and not any(load.torque for load in self.load):
            yield "load.0.torque", "is zero in every state; state a torque"
        if self.scope == Scope.GEARS:
            unused = [f"shaft.{index}" for index in range(len(self.shaft))]
            unused += ["duty.bearing_life"] * self.duty.stated("bearing_life")
            unused += ["rating.min_shaft"] * (self.rating.min_shaft is not None)
            unused += ["rating.face_load"] * (self.rating.face_load == FaceLoad.ELASTIC)
            unused += [f"stage.{index}.pin_errors" for index, stage in enumerate(self.stage) if stage.pin_errors]
            unused += ["lubricant.cooling"] * self.lubricant.stated("cooling")
            unused += ["layout.hollow_shafts"] * self.layout.hollow_shafts
            unused += ["layout.bearing_catalogue"] * bool(self.layout.bearing_catalogue)
            for path in unused:
                yield path, 'does not apply with scope = "gears", which has no shafts, bearings or housing; remove it'
        else:
            for index in (index for index, stage in enumerate(self.stage) if stage.mounting):
                yield f"stage.{index}.mounting", 'applies with scope = "gears" only, as a gearbox has its own shafts'

    def _power_conflicts(self) -> Iterator[Conflict]:
        unloaded = [index for index, output in enumerate(self.output) if not (output.power or output.torque)]
        if self.duty.power or self.duty.torque:
            taken = sum(output.power or 0 for output in self.output)
            if unloaded and self.duty.power and taken >= self.duty.power:
                yield f"output.{unloaded[0]}", f"has no power left, as the others take {taken:g} kW; raise `duty.power`"
            for index in unloaded[1:]:
                yield f"output.{index}", "needs `power` or `torque`; only one output can take the rest of the duty's"
        elif len(self.output) > 1:
            for index in unloaded:
                yield f"output.{index}", "needs `power` or `torque`"
        elif (unloaded or not self.output) and not any(load.torque and not load.at_rest for load in self.load):
            yield "duty", "needs `power` or `torque`; add for example power = 11"

    def _ratio_conflicts(self) -> Iterator[Conflict]:
        stated = next(filter(self.duty.stated, ("ratio", "output_speed")), None)
        if stated and self.range:
            yield f"duty.{stated}", "does not say which speed range it means; state `ratio` in each [[range]]"
        elif stated and (len(self.output) > 1 or any(output.ratio for output in self.output)):
            yield f"duty.{stated}", "is stated beside [[output]]; state `ratio` in each [[output]] only"
        elif not (stated or self.stage or self.duty.output_torque or any(output.ratio for output in self.output)):
            yield "duty", "needs `ratio` or `output_speed`, as there is no [[stage]]; add for example ratio = 20"
