"""Bearings as springs of five freedoms, and rolling bearings element by element to ISO/TS 16281. N, mm and radians.

A displacement is (x, y, z, θx, θy) of the inner ring against the outer, at mid-width, from the centred position.
"""

from gearcalc.elements.bearing_contact.laws import Law, bearing_laws, nominal_stiffness
from gearcalc.elements.bearing_contact.life import ReferenceLife, reference_life
from gearcalc.elements.bearing_contact.mounting import MountedBearing

__all__ = ["Law", "MountedBearing", "ReferenceLife", "bearing_laws", "nominal_stiffness", "reference_life"]
