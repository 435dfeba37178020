"""STEP AP242 files in millimetres, with names, colours and shared instances.

The kernel writes each solid's entities once. The products around them are written here, so an assembly costs only
a renumbering of text, and the same design always gives the same bytes.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

from gearcad.solids.colours import colour
from gearcad.solids.plain import Model, StepBody
from gearcalc.model.bodies import Instance
from gearcalc.model.gearbox import Gearbox

_SCHEMA = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }"
_REFERENCE = re.compile(r"#(\d+)")


def write_part(model: Model, path: Path) -> None:
    with _file(path, model.part.name, model.step) as file:
        file.part(model, f"#{model.step.first}")


def write_assembly(gearbox: Gearbox, models: Mapping[str, Model], path: Path) -> None:
    """Write each part once, and each instance as a named and placed use of it."""
    with _file(path, gearbox.name) as file:
        parts = {name: file.part(models[name], file.body(models[name].step)) for name in gearbox.placed}
        frames = [file.frame(instance.placement.matrix) for instance in gearbox.instances]
        whole = file.product(gearbox.name, "", "SHAPE_REPRESENTATION", frames)
        for number, (instance, frame) in enumerate(zip(gearbox.instances, frames, strict=True), 1):
            file.use(number, instance, parts[instance.part], whole, frame)


@dataclass(frozen=True)
class _Product:
    definition: str
    shape: str
    origin: str
    context: str


class _File:
    """Writes entities, and returns the reference to each."""

    def __init__(self, stream: TextIO, last: int) -> None:
        self._stream, self._last = stream, last
        application = self.add("APPLICATION_CONTEXT('managed model based 3d engineering')")
        self.add(
            "APPLICATION_PROTOCOL_DEFINITION('international standard',"
            f"'ap242_managed_model_based_3d_engineering',2013,{application})"
        )
        self._product_context = self.add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        self._definition_context = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
        length = self.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
        angle = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        solid_angle = self.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")
        self._units = f"{length},{angle},{solid_angle}"
        self._uncertainty = self.add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-05),{length},'distance_accuracy_value','')"
        )

    def add(self, entity: str) -> str:
        self._last += 1
        self._stream.write(f"#{self._last} = {entity};\n")
        return f"#{self._last}"

    def body(self, body: StepBody) -> str:
        shift, solid = self._last + 1 - body.first, f"#{self._last + 1}"
        pieces = _REFERENCE.split(body.text)
        pieces[1::2] = [f"#{int(number) + shift}" for number in pieces[1::2]]
        self._stream.write("".join(pieces))
        self._last = body.last + shift
        return solid

    def frame(self, place: NDArray[np.float64]) -> str:
        origin = self.add(f"CARTESIAN_POINT('',({_reals(place[:3, 3])}))")
        z, x = (self.add(f"DIRECTION('',({_reals(place[:3, column])}))") for column in (2, 0))
        return self.add(f"AXIS2_PLACEMENT_3D('',{origin},{z},{x})")

    def product(self, name: str, description: str, representation: str, items: list[str]) -> _Product:
        product = self.add(f"PRODUCT({_text(name)},{_text(name)},{_text(description)},({self._product_context}))")
        self.add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        version = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = self.add(f"PRODUCT_DEFINITION('design','',{version},{self._definition_context})")
        context = self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({self._uncertainty}))\n"
            f"  GLOBAL_UNIT_ASSIGNED_CONTEXT(({self._units})) REPRESENTATION_CONTEXT('','3D'))"
        )
        origin = self.frame(np.eye(4))
        listed = ",\n  ".join([origin, *items])
        shape = self.add(f"{representation}({_text(name)},({listed}),{context})")
        defined = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({defined},{shape})")
        return _Product(definition, shape, origin, context)

    def part(self, model: Model, solid: str) -> _Product:
        part, representation = model.part, "ADVANCED_BREP_SHAPE_REPRESENTATION"
        product = self.product(part.name, part.designation or part.material, representation, [solid])
        style = self.add(f"COLOUR_RGB('',{_reals(colour(part))})")
        for wrapper in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
        ):
            style = self.add(wrapper.format(style))
        styled = self.add(f"STYLED_ITEM('color',({style}),{solid})")
        self.add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({styled}),{product.context})")
        return product

    def use(self, number: int, instance: Instance, part: _Product, whole: _Product, frame: str) -> None:
        usage = self.add(
            f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{_text(instance.name)},'',{whole.definition},{part.definition},$)"
        )
        move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{part.origin},{frame})")
        relation = self.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{part.shape},{whole.shape})\n"
            f"  REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        placed = self.add(f"PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',{usage})")
        self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{placed})")


@contextmanager
def _file(path: Path, name: str, body: StepBody | None = None) -> Iterator[_File]:
    """Open a file. A body given here keeps its own numbers."""
    with open(path, "w", encoding="ascii", newline="\n") as stream:
        stream.write(
            f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({_text(name)}),'2;1');\n"
            f"FILE_NAME({_text(name)},'',(''),(''),'gearcad','gearcad','');\n"
            f"FILE_SCHEMA(('{_SCHEMA}'));\nENDSEC;\nDATA;\n{body.text if body else ''}"
        )
        yield _File(stream, body.last if body else 0)
        stream.write("ENDSEC;\nEND-ISO-10303-21;\n")


def _reals(values: Iterable[float]) -> str:
    return ",".join(np.format_float_positional(round(float(value), 13) + 0.0) for value in values)


def _text(value: str) -> str:
    """Quote a string as ISO 10303-21 asks: printable ASCII, with any other character as its code."""

    def coded(match: re.Match[str]) -> str:
        code = ord(match[0])
        return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

    return "'" + re.sub(r"[^ -~]", coded, value.replace("\\", "\\\\").replace("'", "''")) + "'"
