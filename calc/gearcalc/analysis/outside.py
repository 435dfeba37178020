"""What the world outside puts on a body, as arrays over the load cases. N, mm and N·m, in the body's own frame."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearcalc.analysis.forces import MemberLoad, downwards
from gearcalc.analysis.loads import Service
from gearcalc.elements.beam import BeamLoad
from gearcalc.model.bodies import Body
from gearcalc.model.gearbox import Gearbox


def _line_of_centres(gearbox: Gearbox, body: Body, loads: Sequence[MemberLoad]) -> complex:
    """That of its heaviest mesh, or else the level. End loads act along and across it, near to the mesh's force."""
    meshes = [each for load in loads if load.shaft == body.name for each in load.mesh_forces if each.arm]
    if heaviest := max(meshes, key=lambda each: np.abs(each.force).max().round(3), default=None):
        return heaviest.arm / abs(heaviest.arm)
    return 1j * downwards(body.frame, gearbox.gravity)


def outside_loads(gearbox: Gearbox, service: Service, body: Body, loads: Sequence[MemberLoad]) -> Iterator[BeamLoad]:
    """`loads` are those of the stages on their members."""
    cases = service.cases
    for end in (end for end in gearbox.shaft_ends if end.shaft == body.name):
        radial = end.radial_load * cases.radial * _line_of_centres(gearbox, body, loads)
        torque = service.K_A * cases.outside_torque(body.name)
        yield BeamLoad(end.station, radial.real, radial.imag, end.axial_load * cases.axial, M_z=torque)
    for outside in (outside for outside in service.outside if outside.shaft == body.name):
        by_case = np.resize(np.hstack([outside.forces, outside.moments]), (len(cases.sense), 6))
        yield BeamLoad(outside.station, *by_case.T)
