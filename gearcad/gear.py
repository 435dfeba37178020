"""One gear on its own, as a solid or a file."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from pydantic import ValidationError

from gearcad.output import replacing
from gearcalc.design.schema.fields import Number
from gearcalc.design.schema.stage import Stage
from gearcalc.design.units import quantity
from gearcalc.findings import Code, DesignError, Finding, error, warning
from gearcalc.geometry import gear as geometry
from gearcalc.geometry.checks import LEAST_TIP
from gearcalc.geometry.form import ShaperCutter, ToothForm
from gearcalc.geometry.outline import tooth_outline
from gearcalc.geometry.shifts import least_shift
from gearcalc.parts.contours import tip_chamfer
from gearcalc.parts.features import Part, PartKind, Turned
from gearcalc.parts.segments import Segment, Surface, Teeth, total_length
from gearcalc.rating.checks.validation import cutter_problems
from gearcalc.rating.choices import full_radius, gear_set
from gearcalc.stages import kind_with

if TYPE_CHECKING:
    import cadquery

_SUFFIXES = (".step", ".stp", ".stl", ".dxf")
_GROOVE_DEPTH = 0.25  # modules below the root, between two helices
_LEAST_WALL = 0.05  # modules between the root or the groove, and the bore or a ring's outside
_STL_DEFLECTION = 0.002  # modules
_MOST_TURNS = 10  # of a helix over its face


@dataclass(frozen=True, kw_only=True)
class Gear:
    """An involute gear with the root that its hob or shaper cutter generates. Lengths are mm, angles degrees.

    It lies along +Z from Z = 0, with a tooth centred on +X in its middle plane. Bad values raise DesignError.

    Attributes:
        teeth: Number of teeth, positive for a ring too.
        module: Normal module.
        face_width: Of one helix.
        shift: Profile shift, in normal modules. Positive makes the tooth thicker, on a ring too.
        helix_angle: 0 for a spur gear.
        hand: "right" if left out. Of a double helical gear, the hand of the half at Z = 0.
        double_helical: Whether it has two opposite helices.
        gap: Width of the groove between them; with 0 they meet.
        internal: Whether it is a ring.
        outer_diameter: Of a ring; four modules beyond the root if left out.
        bore: Of an external gear; 0 is solid.
        pressure_angle: Normal pressure angle.
        tip_diameter: In place of the one that the rack and the shift give.
        rack: "ISO 53 A" to "ISO 53 D", or `addendum`, `dedendum` and `root_radius` in modules.
        cutter: A ring's shaper cutter: `teeth`, `shift` and `tip_radius`.
        allowance: On the tooth thickness, negative for thinner. A DIN 3967 series such as "cd25", or `upper` and
            `lower`, gives the middle of the tolerance.
        chamfer: 45°, at both ends of the tips.
    """

    teeth: int
    module: float
    face_width: float
    shift: float = 0.0
    helix_angle: float = 0.0
    hand: Literal["right", "left"] | None = None
    double_helical: bool = False
    gap: float = 0.0
    internal: bool = False
    outer_diameter: float | None = None
    bore: float = 0.0
    pressure_angle: float = 20.0
    tip_diameter: float | None = None
    rack: str | Mapping[str, float] | None = None
    cutter: Mapping[str, float] | None = None
    allowance: float | str | Mapping[str, float] = 0.0
    chamfer: float = 0.0

    def __post_init__(self) -> None:
        self._refuse(self._misfits())

    @property
    def findings(self) -> tuple[Finding, ...]:
        """An `undercut` warning and a `pointed-tip` error, where they apply. The solid shows either as it is cut."""
        gear, found = self._geometry, []
        if gear.undercut:
            found.append(
                warning(Code.UNDERCUT, "gear", f"the hob undercuts the teeth below shift {least_shift(gear):.2f}")
            )
        if gear.s_an < (least := LEAST_TIP * gear.m_n):
            message = f"the tip is {max(gear.s_an, 0):.2f} mm thick, not {least:.2f} mm; lower shift or tip_diameter"
            found.append(error(Code.POINTED_TIP, "gear", message))
        return tuple(found)

    def solid(self) -> "cadquery.Solid":
        """Return a new solid of the gear."""
        from gearcad.solids.interop import cadquery_solid

        return cadquery_solid(self._part)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the solid as `.step`, `.stp` or `.stl`, or the teeth's transverse outline as `.dxf`."""
        path = Path(path)
        if path.suffix.lower() not in _SUFFIXES:
            raise DesignError(f"{path}: is not a kind of file that a gear is saved as; use {', '.join(_SUFFIXES)}")
        with replacing(path) as new:
            self._write(new)

    def _write(self, path: Path) -> None:
        if path.suffix.lower() == ".dxf":
            from gearcad.drawings.writers.profile import write_outline

            return write_outline(self._form, path)
        from gearcad.solids.models import model

        part = replace(self._part, name=path.stem)
        if path.suffix.lower() == ".stl":
            from gearcad.solids.files.meshes import write_stl

            return write_stl(model(part, _STL_DEFLECTION * self._form.m_n), path)
        from gearcad.solids.files.step import write_part

        return write_part(model(part), path)

    def _refuse(self, problems: Iterator[tuple[str, str]]) -> None:
        if messages := [f"{key} = {getattr(self, key)!r} {text}" for key, text in problems]:
            raise DesignError(*dict.fromkeys(messages))

    @cached_property
    def _stage(self) -> Stage:
        """The gear as the second of a stage, so that its keys are read and defaulted as a design file's are."""
        keys: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(self)}
        own = [("internal", "must be True or False")] if self.internal not in (True, False) else []
        own += [(key, "must be stated") for key in ("teeth", "module", "face_width") if keys[key] in (None, "auto")]
        own += [(key, "takes one value") for key, value in keys.items() if isinstance(value, list | tuple)]
        try:
            Number("mm", least=0).read(keys.pop("chamfer"))
        except ValueError as problem:
            own.append(("chamfer", str(problem)))
        if (allowance := _as_length(self.allowance or 0.0)) is not None:
            keys["allowance"] = {"upper": allowance, "lower": allowance}
        keys |= {"type": kind_with(2, ring=bool(keys.pop("internal"))).name, "tip_shortening": False}
        keys |= {key: (None, keys[key]) for key in ("teeth", "tip_diameter")}
        try:
            stage = Stage.model_validate(keys)
        except ValidationError as invalid:
            for item in invalid.errors():
                key, *inner = (step for step in item["loc"] if isinstance(step, str) and step.isidentifier())
                cause = str(item.get("ctx", {}).get("error", f"is not valid: {item['msg'].lower()}"))
                own.append((key, cause if key == "allowance" or not inner else f"({inner[0]}) {cause}"))
        self._refuse(iter(own))
        return stage

    @cached_property
    def _geometry(self) -> geometry.GearGeometry:
        stage = self._stage
        z, x = stage.teeth[1] or 0, stage.shift[1] or 0.0
        # The mate only fills the stage's other place, and need not mesh.
        with np.errstate(all="ignore"):
            gears = gear_set(stage, teeth=(z - 1, z), shift=(-x, x)).gears
        return replace(gears[1], gap=stage.gap or 0.0)

    @cached_property
    def _form(self) -> ToothForm:
        gear = self._geometry
        return ToothForm(
            z=int(gear.z),
            m_n=float(gear.m_n),
            alpha_n=self._stage.pressure_angle,
            beta=(self._stage.helix_angle or 0.0) * (-1 if self._stage.hand == "left" else 1),
            x_E=float(gear.x_E_max + gear.x_E_min) / 2,
            d_a=float(gear.d_a),
            dedendum=gear.dedendum,
            root_radius=gear.root_radius,
            internal=gear.internal,
            cutter=ShaperCutter(int(gear.z_0), float(gear.x_0), float(gear.rho_0)) if gear.internal else None,
        )

    @cached_property
    def _row(self) -> tuple[Segment, ...]:
        """The toothed contour: the teeth, or two helices with their groove."""
        gear, form = self._geometry, self._form

        def helix(form: ToothForm, plane: float) -> Segment:
            chamfer = quantity(self.chamfer, "mm")
            return Segment(gear.b, form.d_a, Surface.TEETH, chamfer=chamfer, teeth=Teeth("gear", form, plane))

        if gear.helices == 1:
            return (helix(form, gear.b / 2),)
        groove = 2 * (tooth_outline(form).root_radius - gear.sign * _GROOVE_DEPTH * form.m_n)
        between = (Segment(gear.gap, groove, Surface.GROOVE),) if gear.gap else ()
        return helix(form, gear.b + gear.gap / 2), *between, helix(replace(form, beta=-form.beta), -gear.gap / 2)

    @property
    def _part(self) -> Part:
        plain = (Segment(total_length(self._row), float(self._geometry.d_i)),)
        body = Turned(plain, self._row) if self.internal else Turned(self._row, plain)
        return Part("gear", PartKind.GEAR, (body,), "steel")

    def _misfits(self) -> Iterator[tuple[str, str]]:
        """Yield each key that is valid alone but not with the others, and its mend."""
        stage, gear = self._stage, self._geometry
        conflicts = [
            *(conflict for conflict in stage.conflicts() if conflict[0] in ("helix_angle", "gap", "hand")),
            *(("allowance", f"({key}) {text}") for key, text in getattr(stage.allowance[1], "conflicts", tuple)()),
            *[("bore", "does not apply to a ring; state outer_diameter")] * bool(gear.internal and stage.bore[1]),
            *(
                (key, "applies to a ring only; remove it, or set internal")
                for key in ("outer_diameter", "cutter")
                if stage.stated(key) and not gear.internal
            ),
        ]
        if not gear.internal and 0 < (most := full_radius(gear.dedendum, gear.alpha_n)) < gear.root_radius:
            conflicts.append(("rack", f"has room for a root radius of {most:.3f} at this pressure angle; state less"))
        if gear.b * math.tan(gear.beta) > _MOST_TURNS * math.pi * gear.d:
            conflicts.append(("face_width", f"winds each tooth round more than {_MOST_TURNS} times; shorten it"))
        if conflicts:
            yield from conflicts
            return
        if problems := [f"{key}: {text}" for key, text in cutter_problems(stage, gear)]:
            raise DesignError(*problems)
        depth = _LEAST_WALL + (_GROOVE_DEPTH if gear.gap else 0)
        limit = 2 * (tooth_outline(self._form).root_radius - gear.sign * depth * gear.m_n)
        if limit <= 0:
            yield "teeth", "leaves no metal below the roots; use more teeth or more shift"
        elif gear.internal and gear.d_i < limit:
            yield "outer_diameter", f"leaves no rim behind the teeth; make it at least {limit:.2f} mm"
        elif not gear.internal and gear.d_i > limit:
            yield "bore", f"leaves no rim below the teeth; make it at most {limit:.2f} mm"
        if (fitting := tip_chamfer(self._row[0])) < self._row[0].chamfer:
            yield "chamfer", f"does not fit on the tips; make it at most {math.floor(100 * fitting) / 100:g} mm"


def _as_length(value: object) -> float | None:
    try:
        return quantity(value, "mm")
    except ValueError:
        return None
