"""A rule for the transmission error of arrays of candidates, which are too many for the slices."""

from gearcalc.arrays import Array
from gearcalc.standards.dynamics import MeshDynamics

# Fitted to the slices on 150 crowned meshes whose reliefs were chosen for noise.
_LEFT = 0.08  # of one pair's deflection, on spur teeth whose relief suits the load
_OFF_DESIGN = 0.45  # of the deflection that the relief does not suit
_SMOOTHING = 3.0  # by the square of the overlap ratio


def estimated_error(dynamics: MeshDynamics) -> Array:
    """µm peak to peak under the heaviest nominal load, with a tip relief that suits the spectrum."""
    conditions, mesh = dynamics.conditions, dynamics.mesh
    deflection = conditions.F_t / (mesh.b * mesh.first.cos_alpha_t * dynamics.c_prime)
    hours = conditions.hours + 1e-9
    greatest, usual = deflection.max(axis=0), (deflection * hours).sum(axis=0) / hours.sum(axis=0)
    return (_LEFT * greatest + _OFF_DESIGN * (greatest - usual)) / (1 + _SMOOTHING * mesh.eps_beta**2)
