"""Reads a REXS file, as XML, JSON or a zip archive of either, and writes one as XML."""

import base64
import binascii
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, SubElement, indent, tostring

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from gearcalc.design import spelling
from gearcalc.design.text import read_bytes
from gearcalc.exchange import SUFFIXES
from gearcalc.exchange.format.graph import Attribute, Component, Graph, Scalar, Value
from gearcalc.exchange.format.vocabulary import OLD_ATTRIBUTES, OLD_KINDS, PASSED_OVER, UNRATED_GEARS, Kind, Relation
from gearcalc.findings import DesignError
from gearcalc.limits import MAX_PROBLEMS

MAX_BYTES = 20_000_000  # of a file, and of the model that an archive unpacks to
MAX_TAGS = 400_000  # XML tags or JSON objects
MAX_COMPONENTS = 10_000
_CODES = {"float32": "<f4", "float64": "<f8", "int32": "<i4"}
_EXPORT_AGAIN = "export it again"
_KNOWN = frozenset(Kind) | PASSED_OVER


def _too_large(what: str) -> DesignError:
    return DesignError(f"{what} the limit of {MAX_BYTES / 1e6:g} MB; export it without meshes and results")


def _unzipped(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            files = [item for item in archive.infolist() if not item.filename.startswith("__MACOSX/")]
            models = [item for item in files if item.filename.lower().endswith(SUFFIXES[:2])]
            if len(models) != 1:
                raise DesignError(f"the archive holds {len(models)} .rexs or .rexsj files; it must hold one")
            if (size := models[0].file_size) > MAX_BYTES:
                raise _too_large(f'"{models[0].filename:.80}" in the archive unpacks to {size / 1e6:.0f} MB, over')
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack unbounded
                raise DesignError("the archive is not packed by the usual method, deflate; unpack it first")
            with archive.open(models[0]) as file:
                return file.read(MAX_BYTES)
    except DesignError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OSError) as problem:
        cause = "it is encrypted" if "encrypted" in str(problem) else f"{problem!s:.100}"
        raise DesignError(f"the archive is damaged or cannot be opened ({cause}); {_EXPORT_AGAIN}") from None


def _xml(data: bytes) -> Element:
    try:
        model: Element = ElementTree.fromstring(data)
    except DefusedXmlException as problem:
        name = getattr(problem, "name", "")
        raise DesignError(f'declares the XML entity "{name:.40}"; REXS needs none, so remove its DOCTYPE') from None
    except (ParseError, ValueError, LookupError) as problem:
        raise DesignError(f"is damaged, or is not XML or JSON ({problem!s:.100}); {_EXPORT_AGAIN}") from None
    for element in model.iter():
        element.tag = element.tag.rpartition("}")[2]
    return model


def _decoded(code: str, text: str) -> list[Scalar]:
    try:
        return list(np.frombuffer(base64.b64decode(text), _CODES[code]).tolist())
    except (KeyError, ValueError, binascii.Error):
        return [f"{code} {text}"]  # refused by name, if it is ever needed


def _xml_value(attribute: Element) -> Value | None:
    if (array := attribute.find("array")) is None:
        return () if len(attribute) else (attribute.text or "").strip() or None
    if code := array.get("code"):
        return _decoded(code, array.text or "")
    return [(item.text or "").strip() for item in array]


def _json_value(entry: Mapping[str, object]) -> Value | None:
    value = next((value for key, value in entry.items() if key not in ("id", "unit")), None)
    if isinstance(value, dict):
        return _decoded(str(value.get("code")), str(value.get("value")))
    if isinstance(value, list):
        return [item for item in value if isinstance(item, str | int | float)]
    return value if isinstance(value, str | int | float) and value != "" else None


class _Node:
    """An XML element or a JSON object, read in one way."""

    def __init__(self, content: object) -> None:
        if not isinstance(content, Element | dict):
            raise DesignError(f"is damaged: {content!s:.40} stands where an object belongs; {_EXPORT_AGAIN}")
        self.content: Element | Mapping[str, object] = content

    def text(self, key: str) -> str:
        value = self.content.get(key)
        return "" if value is None else "".join(filter(str.isprintable, f"{value!s:.200}")).strip()

    def whole(self, key: str, what: str) -> int:
        if not re.fullmatch(r"-?[0-9]{1,12}", text := self.text(key)):
            raise DesignError(f'is damaged: {what} has {key} = "{text:.40}", not a whole number; {_EXPORT_AGAIN}')
        return int(text)

    def children(self, xml_path: str, json_key: str) -> list["_Node"]:
        if isinstance(self.content, Element):
            return list(map(_Node, self.content.findall(xml_path)))
        found = self.content.get(json_key) or []
        return list(map(_Node, found if isinstance(found, list) else [found]))

    def attributes(self) -> dict[str, Attribute]:
        found = {}
        for node in self.children("attribute", "attributes"):
            value = _xml_value(node.content) if isinstance(node.content, Element) else _json_value(node.content)
            if value is not None:
                found[OLD_ATTRIBUTES.get(node.text("id"), node.text("id"))] = Attribute(value, node.text("unit"))
        return found


def _model(data: bytes) -> _Node:
    is_json = data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] in (b"{", b"[")
    if data.count(b"{" if is_json else b"<") > MAX_TAGS:
        raise DesignError(f"has more than the limit of {MAX_TAGS} tags; export it without meshes and results")
    if not is_json:
        model: object = root if (root := _xml(data)).tag == "model" else None
    else:
        try:
            content = json.loads(data)
        except (ValueError, RecursionError) as problem:
            raise DesignError(f"is damaged: it is not valid JSON ({problem!s:.100}); {_EXPORT_AGAIN}") from None
        model = content.get("model") if isinstance(content, dict) else None
    if model is None:
        raise DesignError("is no REXS file, as it does not start with a `model`; check that it is the right file")
    return _Node(model)


def _kind_problems(components: Sequence[Component]) -> Iterator[str]:
    unrated = [component for component in components if component.kind in UNRATED_GEARS]
    for component in [c for c in unrated if c.kind.endswith("stage")] or unrated:
        family = component.kind.partition("_")[0]
        yield f"{component}: {family} gears cannot be rated; export the cylindrical and planetary stages alone"
    for component in [c for c in components if c.kind not in _KNOWN and c.kind not in UNRATED_GEARS][:MAX_PROBLEMS]:
        if not component.kind.startswith("custom_"):
            near = spelling.nearest(component.kind, sorted(_KNOWN))
            mend = f'did you mean "{near}"?' if near else "remove it"
            yield f'{component}: "{component.kind}" is an unknown type of component in REXS 1.0 to 2.0; {mend}'


def _add_components(graph: Graph, nodes: Sequence[_Node]) -> None:
    if len(nodes) > MAX_COMPONENTS:
        raise DesignError(f"has {len(nodes)} components; the limit is {MAX_COMPONENTS}")
    for node in nodes:
        kind = OLD_KINDS.get(node.text("type"), node.text("type"))
        component = Component(node.whole("id", "a component"), kind, node.text("name"), node.attributes())
        if graph.components.setdefault(component.id, component) is not component:
            component.refuse(f"has the id of {graph.components[component.id]}; {_EXPORT_AGAIN}")
    if problems := list(_kind_problems(list(graph.components.values()))):
        raise DesignError(*problems[:MAX_PROBLEMS])


def _component(graph: Graph, node: _Node, user: str) -> Component:
    if (number := node.whole("id", user)) not in graph.components:
        raise DesignError(f"is damaged: {user} names component {number}, which is not in the file; {_EXPORT_AGAIN}")
    return graph.components[number]


def _add_link(graph: Graph, node: _Node) -> None:
    user, kind = f"relation {node.text('id')}", node.text("type")
    members = {ref.text("role"): _component(graph, ref, user) for ref in node.children("ref", "refs")}
    if kind.startswith("custom_"):
        return graph.ignored.add(f"relations of type {kind}")
    if kind not in tuple(Relation):
        raise DesignError(f'{user}: "{kind}" is an unknown type of relation; {spelling.advice(kind, Relation)}')
    roles = Relation(kind).roles
    if missing := [role for role in roles if role not in members]:
        raise DesignError(f"is damaged: {user} ({kind}) has no {' and no '.join(missing)}; {_EXPORT_AGAIN}")
    order = node.whole("order", user) if node.text("order") else 1
    return graph.link(Relation(kind), *(members[role] for role in roles), order=order)


def parse(data: bytes) -> Graph:
    """The model in a file's content, whose form is told from that content."""
    model = _model(_unzipped(data) if data.startswith(b"PK") else data)
    graph = Graph(model.text("version"), model.text("applicationId"), model.text("applicationVersion"))
    if not re.fullmatch(r"(1\.\d+|2\.0)(\.\d+)?", graph.version):
        raise DesignError(f'has the REXS version "{graph.version:.40}"; export it as one of 1.0 to 2.0')
    _add_components(graph, model.children("components/component", "components"))
    for node in model.children("relations/relation", "relations"):
        _add_link(graph, node)
    spectra = model.children("load_spectrum", "load_spectrum")
    if len(spectra) > 1:
        graph.ignored.add(f"all but the first of its {len(spectra)} load spectra")
    for case in spectra[0].children("load_case", "load_cases") if spectra else ():
        nodes = case.children("component", "components")
        restated = ((_component(graph, node, f"load case {case.text('id')}"), node.attributes()) for node in nodes)
        graph.cases.append({component: component.restated(attributes) for component, attributes in restated})
    return graph


def read(path: Path) -> Graph:
    if len(data := read_bytes(path, MAX_BYTES)) > MAX_BYTES:
        raise _too_large("is larger than")
    return parse(data)


def _written(value: Scalar) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value + 0:.15g}"


def _write_component(parent: Element, component: Component) -> None:
    element = SubElement(parent, "component", id=str(component.id), type=str(component.kind))
    if component.name:
        element.set("name", component.name)
    for name, (value, unit) in component.attributes.items():
        attribute = SubElement(element, "attribute", id=name, unit=unit)
        if isinstance(value, list | tuple):
            array = SubElement(attribute, "array")
            for item in value:
                SubElement(array, "c").text = _written(item)
        elif not isinstance(value, Sequence) or isinstance(value, str):
            attribute.text = _written(value)


def dumps(graph: Graph) -> str:
    header = {"applicationId": graph.application, "applicationVersion": graph.application_version, "date": graph.date}
    model = Element("model", {"version": graph.version, **header})
    relations, components = SubElement(model, "relations"), SubElement(model, "components")
    for number, link in enumerate(graph.links, 1):
        relation = SubElement(relations, "relation", id=str(number), type=str(link.relation))
        if link.order:
            relation.set("order", str(link.order))
        for role, member in zip(link.relation.roles, link.members, strict=True):
            SubElement(relation, "ref", id=str(member.id), role=role, hint=str(member.kind))
    for component in graph.components.values():
        _write_component(components, component)
    if graph.cases:
        spectrum = SubElement(model, "load_spectrum", id="1")
        for number, case in enumerate(graph.cases, 1):
            element = SubElement(spectrum, "load_case", id=str(number))
            for restated in case.values():
                _write_component(element, restated)
    indent(model, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(model, "unicode")}\n'
