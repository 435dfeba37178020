"""Points of surfaces, held against the kernel's own."""

import numpy as np
import pytest

from gearcad.solids import kernel as occ
from gearcad.solids.features import revolved
from gearcad.solids.topology import each, location, points_on
from gearcalc.model.frame import Frame
from gearcalc.parts.features import Turned
from gearcalc.parts.segments import Segment


def test_the_points_of_turned_faces_are_the_kernels():
    shaft = revolved(Turned((Segment(20, 30, fillet=2), Segment(20, 50), Segment(10, 50, end_diameter=40))))
    moved = shaft.Moved(location(Frame((5.0, -7.0, 11.0), (1.0, 2.0, 2.0), 40.0).matrix))
    surfaces = [occ.BRepAdaptor_Surface(face, False) for face in each(moved, occ.TopAbs_FACE)]
    assert {s.GetType() for s in surfaces} == {
        occ.GeomAbs_Plane,
        occ.GeomAbs_Cylinder,
        occ.GeomAbs_Cone,
        occ.GeomAbs_Torus,
    }
    parameters = np.array([[0.0, 0.0], [0.7, 1.3], [4.0, -2.5]])
    for surface in surfaces:
        expected = np.array([surface.Value(u, v).Coord() for u, v in parameters])
        assert points_on(surface, parameters) == pytest.approx(expected, abs=1e-9)
