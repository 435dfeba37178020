"""Parts and assemblies as cadquery objects, which are the caller's to change."""

from typing import TYPE_CHECKING

from gearcad.solids.colours import colour
from gearcad.solids.shapes import part_solid
from gearcad.solids.topology import location
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part

if TYPE_CHECKING:
    import cadquery


def cadquery_solid(part: Part) -> "cadquery.Solid":
    import cadquery

    return cadquery.Solid(part_solid(part))


def cadquery_assembly(gearbox: Gearbox) -> "cadquery.Assembly":
    """Return one child for each instance. The instances of a part share its solid."""
    import cadquery

    solids = {name: cadquery_solid(part) for name, part in gearbox.placed.items()}
    # cadquery reads a slash in a name as a step down the tree.
    result = cadquery.Assembly(name=gearbox.name.replace("/", "-"))
    for instance in gearbox.instances:
        place = cadquery.Location(location(instance.placement.matrix))
        paint = cadquery.Color(*colour(gearbox.parts[instance.part]))
        result.add(solids[instance.part], name=instance.name, loc=place, color=paint)
    return result
