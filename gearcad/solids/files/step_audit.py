"""Compares what a STEP file holds with what the kernel made of it, as the kernel skips what it cannot read."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from gearcad.solids import kernel as occ

Entity = Any  # of the file's model
_OPERATOR = occ.StepGeom_CartesianTransformationOperator3d
_WANTED = (
    occ.StepShape_SolidModel,
    occ.StepBasic_ProductDefinition,
    occ.StepShape_ShapeDefinitionRepresentation,
    occ.StepShape_ContextDependentShapeRepresentation,
    occ.StepRepr_RepresentationRelationship,
)


def _product_name(definition: Entity | None) -> str:
    formation = definition and definition.Formation()
    if not (product := formation and formation.OfProduct()):
        return "solid"
    names = (text.ToCString().strip() for text in (product.Name(), product.Id()) if text is not None)
    return next(filter(None, names), "solid")


def _is_rigid(operator: Entity) -> bool:
    """Return whether a transformation only moves and turns. Of any other, the kernel keeps just that much."""
    axes = np.eye(3)
    for row, axis in enumerate((operator.Axis1(), operator.Axis2(), operator.Axis3())):
        if axis is not None and axis.NbDirectionRatios() == 3:
            axes[row] = [axis.DirectionRatiosValue(i) for i in (1, 2, 3)]
    return bool(np.linalg.det(axes) > 0) and (not operator.HasScale() or abs(operator.Scale() - 1) < 1e-9)


class Audit:
    """One file. Only `faceless_parts` and `linked_files` may be asked before its transfer."""

    def __init__(self, reader: occ.STEPCAFControl_Reader) -> None:
        self._reader, model = reader.Reader(), reader.Reader().WS().Model()
        # The bindings do not know an entity that is handed back to them, so it is asked for by its number.
        entities = ((model.Value(number), number) for number in range(1, model.NbEntities() + 1))
        self._numbers = {entity: number for entity, number in entities if isinstance(entity, _WANTED)}
        self._joined: dict[Entity, list[Entity]] = defaultdict(list)  # the representations that make one shape
        for link in self._all(occ.StepRepr_RepresentationRelationship):
            if not isinstance(link, occ.StepRepr_RepresentationRelationshipWithTransformation):
                self._joined[link.Rep1()].append(link.Rep2())
                self._joined[link.Rep2()].append(link.Rep1())

    def _all(self, kind: type) -> Iterator[Entity]:
        return (entity for entity in self._numbers if isinstance(entity, kind))

    def _holds(self, entity: Entity, *kinds: type) -> bool:
        """Return whether the kernel's shape for an entity has sub-shapes of all these kinds."""
        before = self._reader.NbShapes()
        self._reader.TransferOne(self._numbers[entity])
        if self._reader.NbShapes() == before:
            return False
        return all(occ.TopExp_Explorer(self._reader.Shape(before + 1), kind).More() for kind in kinds)

    def _items(self) -> Iterator[tuple[str, Entity | None]]:
        """Yield each item of each part's shape, with the part's name. One of an unknown kind is None."""
        for shape in self._all(occ.StepShape_ShapeDefinitionRepresentation):
            owner = shape.Definition().PropertyDefinition()
            if owner is None or (part := owner.Definition().ProductDefinition()) is None:
                continue
            reached, seen = [shape.UsedRepresentation()], set[Entity]()
            for each in reached:
                if each is None or each in seen or each.Items() is None:
                    continue
                seen.add(each)
                reached += self._joined.get(each, [])
                for item in map(each.ItemsValue, range(1, each.NbItems() + 1)):
                    if isinstance(item, occ.StepRepr_MappedItem) and item.MappingSource() is not None:
                        reached.append(item.MappingSource().MappedRepresentation())
                    yield _product_name(part), item

    def faceless_parts(self) -> list[str]:
        """Return the parts with a solid whose shell has no faces."""
        solids = ((part, item) for part, item in self._items() if isinstance(item, occ.StepShape_ManifoldSolidBrep))
        bare = (part for part, solid in solids if solid.Outer() is None or not solid.Outer().NbCfsFaces())
        return list(dict.fromkeys(bare))

    def unread_parts(self) -> list[str]:
        """Return the parts with a solid that did not come out as one. Other faults do not count."""
        solids = (pair for pair in self._items() if pair[1] is None or isinstance(pair[1], occ.StepShape_SolidModel))
        lost = (
            part for part, item in solids if item is None or not self._holds(item, occ.TopAbs_SOLID, occ.TopAbs_FACE)
        )
        return list(dict.fromkeys(lost))

    def misplaced_parts(self) -> list[str]:
        """Return the parts that are placed mirrored or scaled."""
        moves = [(part, i.MappingTarget()) for part, i in self._items() if isinstance(i, occ.StepRepr_MappedItem)]
        for use in self._all(occ.StepShape_ContextDependentShapeRepresentation):
            link, usage = use.RepresentationRelation(), use.RepresentedProductRelation()
            if usage is not None and isinstance(link, occ.StepRepr_RepresentationRelationshipWithTransformation):
                relation = usage.Definition().ProductDefinitionRelationship()
                part = _product_name(relation.RelatedProductDefinition() if relation is not None else None)
                moves.append((part, link.TransformationOperator().Value()))
        return [part for part, move in moves if isinstance(move, _OPERATOR) and not _is_rigid(move)]

    def linked_files(self) -> list[tuple[str, Entity]]:
        """Return the name of each file that this one refers to, with the part that it belongs to."""
        links = occ.STEPConstruct_ExternRefs(self._reader.WS())
        links.LoadExternRefs()
        named = ((links.FileName(i), links.ProdDef(i)) for i in range(1, links.NbExternRefs() + 1))
        return [(name, part) for name, part in named if name and part is not None]

    def part_files(self) -> dict[str, str]:
        """Return the names of the files that hold parts which this one leaves empty, each with its part's name."""
        empty = ((name, part) for name, part in self.linked_files() if not self._holds(part, occ.TopAbs_FACE))
        return {name: _product_name(part) for name, part in empty}
