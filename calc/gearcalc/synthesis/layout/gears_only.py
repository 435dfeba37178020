"""Lays out the gears alone, in mesh, for a design whose scope leaves out shafts and housing."""

from collections.abc import Sequence

from gearcalc.analysis.loads import Service
from gearcalc.model.bodies import Body
from gearcalc.model.frame import Frame
from gearcalc.model.gearbox import Gearbox
from gearcalc.model.gears import GearStage
from gearcalc.model.meshing import geared, in_mesh, shaft_turns
from gearcalc.parts.features import Part, Turned
from gearcalc.parts.segments import Segment, Surface
from gearcalc.rating.results import GearResult, StageResult
from gearcalc.synthesis.builder import Builder
from gearcalc.synthesis.hardware.making import with_making
from gearcalc.synthesis.layout.topology import axis_positions
from gearcalc.synthesis.shafts.toothing import toothed_segments
from gearcalc.synthesis.shafts.wheels import gear_part


def _plain_gear(gear: GearResult) -> Part:
    teeth, width = toothed_segments(gear), gear.total_width
    if gear.outer_diameter:
        return gear_part(
            gear, Turned((Segment(width, gear.outer_diameter, Surface.RIM),), teeth, -width / 2, label="body")
        )
    bore = (Segment(width, gear.bore, Surface.BORE, fit="H7"),) if gear.bore else ()
    return gear_part(gear, Turned(teeth, bore, -width / 2, label="body"))


def lay_out_gears(service: Service, stages: Sequence[StageResult]) -> Gearbox:
    """The stages follow each other along Z."""
    design, train, builder = service.design, service.train, Builder()
    frames = axis_positions(service, stages)
    axes = {
        name: Body(name=name, frame=frames[name], turns=shaft_turns(train, service.states, name))
        for name in train.shafts
    }
    meshed, z = [], 0.0
    for number, (link, stage) in enumerate(zip(train.stages, stages, strict=True)):
        width = max(gear.total_width for gear in stage.gears)
        meshed.append(in_mesh(number, design.stage[number], stage, [axes[name] for name in link.shafts], z + width / 2))
        z += 1.25 * width + 10
    tables = [GearStage(link.name, table, ()) for link, table in zip(train.stages, design.stage, strict=True)]
    gearbox = geared(design.name, axes.values(), tables, meshed)
    for gear in gearbox.gears.values():
        placement = Frame(gearbox.bodies[gear.body].frame.point((*gear.centre, gear.plane)), turn=gear.phase)
        builder.place(_plain_gear(stages[gear.stage].gears[gear.index]), placement, rotor=gear.body)
    return with_making(builder.finish(gearbox), service.states)
