"""Small gearboxes for the clearance checks, and ways to plant faults in them."""

from dataclasses import replace

import numpy as np

from gearcad.clearance import check_gearbox
from gearcad.solids.tessellation import part_mesh
from gearcalc.model.bearings import HOUSING
from gearcalc.model.bodies import Body, Instance
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import Part, Prism, Turned
from gearcalc.parts.outlines import rectangle
from gearcalc.parts.segments import Segment
from tests.gearboxes import laid_out, rated
from tests.sharing import shared

DUTY = "[duty]\npower = 2\nspeed = 1000\n"
SPUR = "[[stage]]\nmodule = 2\nhelix_angle = 0\nface_width = 20\n"
PAIR = DUTY + SPUR + "teeth = [24, 61]\nshift = 0\n"
PLANETARY = DUTY + SPUR + 'type = "planetary"\nteeth = [24, 27, 78]\nplanets = 3\nshift = 0\n'
GEARS = 'scope = "gears"\n'

mesh_of = shared(part_mesh)


def checked(design, gearbox=None, keep_out=(), **layout):
    results, gearbox = rated(design), gearbox or laid_out(design)
    stated = results.design.model_copy(update={"layout": results.design.layout.model_copy(update=layout)})
    meshes = {one.part: mesh_of(gearbox.parts[one.part]) for one in gearbox.instances}
    return check_gearbox(replace(results, gearbox=gearbox, design=stated), meshes, keep_out)


def codes(result):
    return {finding.code for finding in result.findings}


def gap_of(result, kind, *names):
    return min((c for c in result.clearances if c.kind == kind and {*names} <= {*c.between}), key=lambda c: c.gap)


def moved(gearbox, name, by=(0, 0, 0), turn=0.0):
    def move(one):
        origin = tuple(np.add(one.placement.origin, by).tolist())
        return replace(one, placement=replace(one.placement, origin=origin, turn=one.placement.turn + turn))

    instances = tuple(move(one) if one.name == name else one for one in gearbox.instances)
    rotor = gearbox.rotors.get(next(one.rotor for one in instances if one.name == name))
    rotors = {rotor.name: replace(rotor, frame=Frame(rotor.frame.point((*by[:2], 0.0))))} if rotor else {}
    return replace(gearbox, instances=instances, bodies={**gearbox.bodies, **rotors})


def added(gearbox, name, *features, rotor=HOUSING, **keys):
    instance = Instance(f"{name}.1", name, Frame(), rotor, **keys)
    parts = {**gearbox.parts, name: Part(name, "spacer", features, "steel")}
    return replace(gearbox, parts=parts, instances=(*gearbox.instances, instance))


def empty(**turns):
    """A gearbox without parts, with a body on the Z axis for each name."""
    bodies = {name: Body(name=name, turns=ranges) for name, ranges in {HOUSING: {}, **turns}.items()}
    return Gearbox(name="", bodies=bodies, stages=(), gears={}, meshes=())


def only(gearbox, *names):
    return replace(gearbox, instances=tuple(one for one in gearbox.instances if one.name in names), meshes=())


def block(x, y, z):
    return Prism(rectangle(x, y), "z", *z)


def disc(diameter, start, end, centre=(0.0, 0.0), bore=0.0):
    inner = (Segment(end - start, bore),) if bore else ()
    return Turned((Segment(end - start, diameter),), inner, start, centre)
