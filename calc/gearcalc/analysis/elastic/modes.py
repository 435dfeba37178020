"""Natural modes and torsional stiffness, from the tangent stiffness under load. Each mesh has its mean stiffness."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from gearcalc.analysis.elastic.masses import Lump
from gearcalc.analysis.elastic.solver import FREEDOMS, Equilibrium
from gearcalc.analysis.elastic.system import System, block_diagonal
from gearcalc.arrays import Numbers

LEAST_MODES, MOST_MODES = 10, 60
SHIFT = (math.tau * 20) ** 2 / 1000  # ω² of a spring on every mass, which lets bodies that are free have modes too
_LOWEST = 1.0  # Hz; a mode below this is a free movement, such as the turning of the whole train
_ARCMIN = math.pi / 10_800


class Motion(StrEnum):
    LATERAL = "lateral"
    AXIAL = "axial"
    TILTING = "tilting"
    TORSIONAL = "torsional"


_MOTIONS = (Motion.LATERAL, Motion.LATERAL, Motion.AXIAL, Motion.TILTING, Motion.TILTING, Motion.TORSIONAL)


@dataclass(frozen=True)
class Mode:
    frequency: float  # Hz
    body: str  # the body and the motion that have most of its kinetic energy
    motion: Motion
    in_meshes: float  # the share of its strain energy that lies in the teeth, through which they can excite it


def natural_frequencies(flexibility: Numbers, masses: Numbers) -> tuple[Numbers, Numbers]:
    """Hz, rising, and the shapes as columns, with unit modal mass. Masses are kg or kg·mm², and lengths mm.

    `flexibility` is the matrix among the masses when each hangs on a further spring of `SHIFT` times itself.
    """
    root = np.sqrt(masses)
    values, vectors = np.linalg.eigh(root[:, None] * (flexibility + flexibility.T) / 2 * root)
    squares = 1000 * (1 / np.maximum(values[::-1], 1e-30) - SHIFT)
    return np.sqrt(np.maximum(squares, 0)) / math.tau, vectors[:, ::-1] / root[:, None]


def _owner(lumps: Sequence[Lump], energies: Numbers) -> tuple[str, Motion]:
    """Of kinetic energies (lumps, 6)."""
    shares = Counter[tuple[str, Motion]]()
    for lump, own in zip(lumps, energies.tolist(), strict=True):
        for motion, energy in zip(_MOTIONS, own, strict=True):
            shares[lump.body.name, motion] += energy
    return shares.most_common(1)[0][0]


def modes(system: System, state: Equilibrium, case: int, highest: float) -> tuple[Mode, ...]:
    """With both ends free, up to the first beyond `highest` Hz. Gears that idle count as if they were in touch."""
    inertias = np.array([lump.inertias for lump in system.lumps])
    heavy, freedoms, teeth = inertias > 0, system.freedoms(case), system.of_helices
    columns, masses = np.array([lump.columns for lump in system.lumps])[heavy], inertias[heavy]
    tangent, idle = state.tangent[case].copy(), system.flanks[:, case] == 0
    tangent[teeth][idle] = system.reference[teeth][idle, :, None] * np.eye(FREEDOMS)
    stiffness, both = np.diag(np.append(0.0 * freedoms, SHIFT * masses)), np.concatenate([freedoms, columns])
    stiffness[: len(freedoms), : len(freedoms)] = block_diagonal(tangent)
    moved = system.flexibility(case, both, stiffness, both, system.assembly.unit(columns))
    frequencies, shapes = natural_frequencies(moved[len(freedoms) :], masses)
    first, last = np.searchsorted(frequencies, [_LOWEST, highest])
    listed, found = slice(first, first + np.clip(last + 1 - first, LEAST_MODES, MOST_MODES)), []
    for frequency, shape in zip(frequencies[listed].tolist(), shapes.T[listed], strict=True):
        square, energies = (math.tau * frequency) ** 2 / 1000, np.zeros_like(inertias)
        energies[heavy] = masses * shape**2
        y = ((square + SHIFT) * moved[: len(freedoms)] @ (masses * shape)).reshape(-1, FREEDOMS)[teeth]
        in_meshes = float(np.einsum("ei,eij,ej", y, tangent[teeth], y)) / square
        found.append(Mode(frequency, *_owner(system.lumps, energies), round(in_meshes, 3)))
    return tuple(found)


def torsional_stiffness(system: System, state: Equilibrium, case: int, output: str) -> float:
    """N·m/arcmin at an output's end, with the input's end held."""
    end, tangent = np.array([system.ends[output]]), state.tangent[case]
    return _ARCMIN / 1000 / float(system.held(case, tangent, end, system.assembly.unit(end))[0, 0])
