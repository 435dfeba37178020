"""Natural modes and torsional stiffness, from the tangent stiffness under load. Each mesh has its mean stiffness."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from gearcalc.analysis.elastic.masses import Lump
from gearcalc.analysis.elastic.solver import Equilibrium
from gearcalc.analysis.elastic.system import System, block_diagonal
from gearcalc.arrays import Numbers

MOST_MODES = 60
_SHIFT = (math.tau * 20) ** 2 / 1000  # ω² of a spring on every mass, which lets bodies that are free have modes too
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


def natural_frequencies(flexibility: Callable[[Numbers], Numbers], masses: Numbers) -> tuple[Numbers, Numbers]:
    """Hz, rising, and the shapes as columns, with unit modal mass. Masses are kg or kg·mm², and lengths mm.

    `flexibility` gives the matrix among the masses when each hangs on a further spring of the given stiffness.
    """
    root, flexible = np.sqrt(masses), flexibility(_SHIFT * masses)
    values, vectors = np.linalg.eigh(root[:, None] * (flexible + flexible.T) / 2 * root)
    squares = 1000 * (1 / np.maximum(values[::-1], 1e-30) - _SHIFT)
    return np.sqrt(np.maximum(squares, 0)) / math.tau, vectors[:, ::-1] / root[:, None]


def modes(system: System, state: Equilibrium, case: int, highest: float) -> tuple[Mode, ...]:
    """With both ends free, up to the first beyond `highest` Hz."""
    lumps: Sequence[Lump] = system.lumps
    columns, masses = (np.concatenate([getattr(lump, key) for lump in lumps]) for key in ("columns", "inertias"))
    owners = [(lump.body.name, motion) for lump in lumps for motion in _MOTIONS]
    heavy = np.flatnonzero(masses > 0)
    columns, masses, freedoms = columns[heavy], masses[heavy], system.freedoms(case)
    tangent, teeth, moved = state.tangent[case].copy(), system.of_helices, []
    tangent[teeth] += (system.flanks[:, case] == 0)[:, None, None] * system.reference[teeth, :, None] * np.eye(5)

    def flexibility(springs: Numbers) -> Numbers:
        stiffness = np.diag(np.append(np.zeros(len(freedoms)), springs))
        stiffness[: len(freedoms), : len(freedoms)] = block_diagonal(tangent)
        both = np.concatenate([freedoms, columns])
        moved.extend(
            np.split(system.flexibility(case, both, stiffness, both, system.assembly.unit(columns)), [len(freedoms)])
        )
        return np.asarray(moved[1])

    frequencies, shapes = natural_frequencies(flexibility, masses)
    first = int(np.searchsorted(frequencies, _LOWEST))
    found = []
    for index in range(first, min(int(np.searchsorted(frequencies, highest)) + 1, first + MOST_MODES, len(masses))):
        shape, square, energies = (
            shapes[:, index],
            (math.tau * frequencies[index]) ** 2 / 1000,
            Counter[tuple[str, Motion]](),
        )
        for place, energy in zip(heavy.tolist(), (masses * shape**2).tolist(), strict=True):
            energies[owners[place]] += energy
        y = ((square + _SHIFT) * moved[0] @ (masses * shape)).reshape(-1, 5)[teeth]
        share = float(np.einsum("ei,eij,ej", y, tangent[teeth], y)) / square
        found.append(Mode(float(frequencies[index]), *energies.most_common(1)[0][0], round(share, 3)))
    return tuple(found)


def torsional_stiffness(system: System, state: Equilibrium, case: int, output: str) -> float:
    """N·m/arcmin at an output's end, with the input's end held."""
    end, tangent = np.array([system.ends[output]]), state.tangent[case]
    return _ARCMIN / 1000 / float(system.held(case, tangent, end, system.assembly.unit(end))[0, 0])
