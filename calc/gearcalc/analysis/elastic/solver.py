"""Finds where contacts that only push come to rest in a linear structure, for many load cases at once.

The solver knows no element's kind. Each has five freedoms, and gives its forces and its stiffness for any movement of
them, as the derivatives of a convex energy. The structure is condensed onto those freedoms, with a reference spring
on each, and Newton's method finds the forces by which the elements differ from their reference springs.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearcalc.arrays import Numbers
from gearcalc.elements.bearing_contact import Law

FREEDOMS = 5
MOST_STEPS = 120
_TOLERANCE = 1e-6  # of the forces that are out of balance, as a share of all forces
_STRIDE = 0.2  # mm by which a step may move an element that hangs in its clearance
_WEAKEST = 1e-8  # of its reference spring: what an element keeps in the tangent
_MOST_CUTS = 8  # of one step, in the search along it


@dataclass(frozen=True)
class Contacts:
    """Elements that are rows of linear springs which only push, as the slices of a mesh are."""

    shapes: Numbers  # (springs, 5): the approach of each spring for a movement of each freedom
    stiffness: Numbers  # (elements, cases, springs)
    gaps: Numbers  # likewise
    least: float = 0.0  # approach that counts; -inf lets them pull as well

    def loads(self, y: Numbers) -> Numbers:
        return np.asarray(self.stiffness * np.maximum(y @ self.shapes.T - self.gaps, self.least))

    def respond(self, y: Numbers) -> tuple[Numbers, Numbers]:
        loads, pairs = self.loads(y), self.shapes[:, :, None] * self.shapes[:, None, :]
        tangent = (self.stiffness * (loads > self.least)) @ pairs.reshape(len(pairs), -1)
        return loads @ self.shapes, tangent.reshape(*y.shape, FREEDOMS)


@dataclass(frozen=True)
class Condensed:
    """The structure on its reference springs, as the elements see it. Each element's first freedom is a length."""

    reference: Numbers  # (elements, 5); 0 for a freedom that is never resisted
    flexibility: Numbers  # (cases, freedoms, freedoms)
    loaded: Numbers  # (cases, freedoms): the movement under the outside loads


@dataclass(frozen=True)
class Equilibrium:
    """Each array begins with the axes (cases, elements)."""

    excess: Numbers  # what the structure puts on each element, over its reference spring's force
    movement: Numbers
    forces: Numbers
    tangent: Numbers
    converged: Numbers  # for each case


def _jacobian(tangent: Numbers, reference: Numbers, flexibility: Numbers) -> Numbers:
    change = tangent - reference[..., None] * np.eye(FREEDOMS)
    product = change @ flexibility.reshape(*tangent.shape[:3], -1)
    return np.asarray(product.reshape(flexibility.shape) + np.eye(flexibility.shape[1]))


def yielding(system: Condensed, state: Equilibrium, forces: Numbers) -> Numbers:
    """How far the freedoms move from an equilibrium under small further forces, both (cases, freedoms, any)."""
    jacobian = _jacobian(state.tangent, (1 - _WEAKEST) * system.reference, system.flexibility)
    return np.asarray(system.flexibility @ np.linalg.solve(jacobian, forces))


def solve(system: Condensed, laws: Sequence[tuple[Sequence[int], Law]], start: Numbers | None = None) -> Equilibrium:
    """`laws` each cover some of the elements. `start` is the `excess` of a like problem."""
    k, C = system.reference, system.flexibility
    cases, size = system.loaded.shape
    shape, softness = (cases, *k.shape), np.divide(1, k, out=np.zeros_like(k), where=k > 0)

    def moved(excess: Numbers) -> Numbers:
        return np.asarray(-C @ excess.reshape(cases, size, 1)).reshape(shape)

    def respond(y: Numbers) -> tuple[Numbers, Numbers]:
        forces, tangent = np.zeros(shape), np.zeros((*shape, FREEDOMS))
        for elements, law in laws:
            own = law.respond(y[:, elements].swapaxes(0, 1))
            forces[:, elements], tangent[:, elements] = (each.swapaxes(0, 1) for each in own)
        return forces, tangent

    excess = np.zeros(shape) if start is None else start
    y = system.loaded.reshape(shape) + moved(excess)
    forces, tangent = respond(y)
    for steps in range(MOST_STEPS + 1):
        unbalanced = forces - k * y - excess
        energies = (unbalanced**2 * softness).sum(axis=2)
        converged = energies.sum(axis=1) <= _TOLERANCE**2 * ((forces**2 * softness).sum(axis=(1, 2)) + 1e-6)
        if converged.all() or steps == MOST_STEPS:
            break
        # An open contact has no stiffness. A spring as weak as its imbalance allows stands in, in the tangent alone.
        weak = np.minimum(np.sqrt(energies * softness[:, 0]) / _STRIDE, 1)[..., None] + _WEAKEST
        step, open_ = np.zeros(shape), ~converged
        jacobian = _jacobian(tangent[open_], (1 - weak[open_]) * k, C[open_])
        step[open_] = np.linalg.solve(jacobian, unbalanced[open_].reshape(-1, size, 1)).reshape(-1, *k.shape)
        stride, share = moved(step), np.ones((cases, 1, 1))
        downhill = np.minimum((stride * unbalanced).sum(axis=(1, 2), keepdims=True), -1e-300)
        for cuts in range(_MOST_CUTS + 1):
            forces, tangent = respond(y + share * stride)
            left = forces - k * (y + share * stride) - excess - share * step
            overshoot = -(stride * left).sum(axis=(1, 2), keepdims=True) / downhill
            if cuts == _MOST_CUTS or not (far := overshoot > 1).any():
                break
            share = np.where(far, share * np.maximum(1 / np.sqrt(1 + np.abs(overshoot)), 0.2), share)
        y, excess = y + share * stride, excess + share * step
    return Equilibrium(excess, y, forces, tangent, converged)
