"""The room that a hob or a grinding wheel needs to run out of a gear's teeth. Lengths are mm and angles radians.

The tools' sizes are usual ones, from memory.
"""

import numpy as np

from gearcalc.arrays import Array
from gearcalc.geometry.gear import GearGeometry

_SMALLEST_WHEEL = 80.0  # for profile grinding
_SPARE = 1.0  # between a tool and the other helix


def usual_hob(m_n: Array) -> Array:
    """About the diameter of a standard hob."""
    return 50 + 11 * m_n


def usual_wheel(m_n: Array) -> Array:
    """About the smallest wheel with which a gear grinder forms these teeth."""
    return np.maximum(usual_hob(m_n), _SMALLEST_WHEEL)


def overrun(m_n: Array, beta: Array) -> Array:
    """How much later than the middle of a helical tooth gap one of its flanks ends."""
    return np.pi / 4 * m_n * np.sin(np.abs(beta))


def largest_tool(distance: float, height: float) -> float:
    """Return the diameter of a disc that stands on the root at the teeth's end, and just touches an edge beyond it."""
    return (distance**2 + height**2) / height if distance > height else 2 * max(distance, 0.0)


def least_groove(gear: GearGeometry) -> Array:
    """The groove of a double helix, in whole mm, out of which the usual hob and wheel stay clear of the other helix.

    Either reaches beyond its axis by half the chord that the tip cylinder cuts from it. A hob lies aslant, and cuts
    as far as a dedendum ÷ tan α and half a pitch from its middle. It is set with no more teeth than that towards the
    other helix.
    """
    m_n, depth = gear.m_n, (1 + gear.dedendum) * gear.m_n
    hob, wheel = (np.sqrt(depth * np.maximum(tool(m_n) - depth, depth)) for tool in (usual_hob, usual_wheel))
    aslant = hob * gear.cos_beta + (gear.dedendum / np.tan(gear.alpha_n) + np.pi / 2) * m_n * np.sin(gear.beta)
    return np.ceil(np.maximum(aslant, wheel + overrun(m_n, gear.beta)) + _SPARE)
