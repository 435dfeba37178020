"""Solid models of structured hexahedra, solved by CalculiX's `ccx` as a program. N and mm."""

import itertools
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from gearcalc.geometry.outline import pitch_points

E, NU = 206_000.0, 0.3
_CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


def bricks(numbers):
    """The corners of each cell of a right-handed grid of node numbers, as (cells, 8)."""
    n, m, k = (size - 1 for size in numbers.shape)
    return np.stack([numbers[a : a + n, b : b + m, c : c + k].ravel() for a, b, c in _CORNERS], axis=1)


def solve(points, cells, held, steps, read, cards=()):
    """Return the displacements of the nodes `read`, as (steps, nodes, 3).

    `held` lists (node, freedom), and each step (node, freedom, force). Nodes count from 0 and freedoms from 1.
    """
    lines = [
        "*NODE,NSET=ALL",
        *(f"{n + 1},{x:.9g},{y:.9g},{z:.9g}" for n in np.unique(cells) for x, y, z in [points[n]]),
    ]
    lines += ["*ELEMENT,TYPE=C3D8I,ELSET=SOLID"]
    lines += [",".join(map(str, (number, *(cell + 1)))) for number, cell in enumerate(cells, 1)]
    lines += ["*NSET,NSET=READ", *(str(node + 1) for node in read), *cards]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", f"{E},{NU}", "*SOLID SECTION,ELSET=SOLID,MATERIAL=STEEL"]
    lines += ["*BOUNDARY", *(f"{node + 1},{freedom},{freedom}" for node, freedom in held)]
    for loads in steps:
        lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW", *(f"{n + 1},{k},{force:.9g}" for n, k, force in loads)]
        lines += ["*NODE PRINT,NSET=READ", "U", "*END STEP"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text("\n".join(lines) + "\n")
        run = subprocess.run(
            ["ccx", "job"], cwd=folder, capture_output=True, text=True, env=os.environ | {"OMP_NUM_THREADS": "1"}
        )
        if run.returncode or "*ERROR" in run.stdout:
            raise RuntimeError(run.stdout[-2000:])
        rows = [line.split() for line in Path(folder, "job.dat").read_text().splitlines()]
    table = np.array([row[:4] for row in rows if row and row[0].isdigit()], float).reshape(len(steps), -1, 4)
    order = {int(node) - 1: index for index, node in enumerate(table[0, :, 0])}
    return table[:, [order[node] for node in read], 1:]


def _divided(stops, size):
    pieces = [np.linspace(a, b, max(2, round((b - a) / size)) + 1)[1:] for a, b in itertools.pairwise(stops) if b > a]
    return np.concatenate([stops[:1], *pieces])


def carrier_shift(carrier, hub, fineness=1.0):
    """The mm by which the open cheek's pin bores shift against the driven cheek's, for 1 N on each pin.

    One sector is modelled, from pin to pin. The driven cheek is clamped at the radius `hub`. The bores are stepped to
    the grid, and each takes half of a pin's force, spread evenly over its wall.
    """
    a, pitch, inside, back = carrier.centre_distance, np.pi / carrier.planets, carrier.inside, carrier.back
    size = carrier.pin / 8 / fineness
    radii = _divided(sorted({hub, carrier.opening / 2, carrier.post_start, carrier.radius}), size)
    edge = np.array([carrier.post_angle(max(r, carrier.post_start)) for r in radii])
    beside, across = (max(3, round(a * angle / size)) for angle in (pitch - edge[-1], edge[-1]))
    steps = np.arange(-beside - across, beside + across + 1)
    stops = -beside - across, -across, across, beside + across
    angles = np.array([np.interp(steps, stops, (-pitch, -own, own, pitch)) for own in edge])
    layers = round(3 * fineness)
    cheek = np.linspace(inside, back, layers + 1)
    levels = np.concatenate([-cheek[::-1], inside * -np.cos(np.linspace(0, np.pi, 3 * layers + 1))[1:-1], cheek])
    flat = (radii[:, None] * np.exp(1j * angles))[..., None] + 0 * levels
    points = np.stack([flat.real, flat.imag, levels + 0 * flat.real], axis=-1).reshape(-1, 3)
    numbers = np.arange(len(points)).reshape(flat.shape)
    cells = bricks(numbers)
    x, y, z = points[cells].mean(axis=1).T
    r, in_post = np.hypot(x, y), np.abs(steps[:-1] + 0.5) < across
    in_post = np.broadcast_to(in_post[None, :, None], np.subtract(numbers.shape, 1)).ravel()
    metal = np.where(
        np.abs(z) < inside, in_post & (r > carrier.post_start), r > np.where(z < 0, hub, carrier.opening / 2)
    )
    bore = (np.abs(x + 1j * np.abs(y) - a * np.exp(1j * pitch)) < carrier.pin / 2) & (np.abs(z) > inside)
    wall, cells = np.intersect1d(cells[bore & metal], cells[metal & ~bore]), cells[metal & ~bore]
    used = np.isin(numbers, cells)
    clamped = numbers[(np.abs(radii - hub) < 1e-9)[:, None, None] & used & (levels < 0)]
    twins = [
        (i, j) for i, j in zip(numbers[:, -1][used[:, -1]], numbers[:, 0][used[:, -1]], strict=True) if i not in clamped
    ]
    cards = ["*TRANSFORM,NSET=ALL,TYPE=C", "0,0,0,0,0,1", "*EQUATION"]
    cards += [f"2\n{i + 1},{k},1,{j + 1},{k},-1" for i, j in twins for k in (1, 2, 3)]
    # In the cylindrical axes of each node, a force along the pin's tangent has these two parts.
    turn = np.angle(points[wall, 0] + 1j * points[wall, 1])
    turn -= np.sign(turn) * pitch
    along, is_open = np.stack([np.sin(turn), np.cos(turn)], axis=1), points[wall, 2] > 0
    share = np.where(np.isin(np.abs(points[wall, 2]), (inside, back)), 0.5, 1.0)
    share /= np.where(is_open, share[is_open].sum(), share[~is_open].sum())
    loads = [
        (node, k + 1, 5e4 * part * way[k]) for node, part, way in zip(wall, share, along, strict=True) for k in (0, 1)
    ]
    (moved,) = solve(points, cells, [(node, k) for node in clamped for k in (1, 2, 3)], [loads], wall, cards)
    return float((share * np.where(is_open, 1, -1) * (moved[:, :2] * along).sum(axis=1)).sum()) / 1e5


def _tooth(form, levels):
    """The half angles of a tooth at these radii, from its true outline."""
    points = pitch_points(form)
    side = points[(np.angle(points) > 0) & (np.abs(points) > np.abs(points).min() + 0.05 * form.m_n)]
    side = side[np.argsort(np.abs(side))]
    return np.interp(levels, np.abs(side), np.angle(side))


def _section(form, shaft):
    """A pinion's section: its points, its cells, how many are the shaft's, the shaft's rim, and the contact.

    The first tooth's leading flank has its pitch point where the line of action runs along +Y.
    """
    pitch, r = 2 * np.pi / form.z, form.z * form.m_n / 2
    root = r - form.dedendum * form.m_n
    levels = np.concatenate([np.linspace(root, r, 3), [form.d_a / 2]])
    halves, middles = _tooth(form, levels), np.radians(form.alpha_n) - pitch / 4 + pitch * np.arange(form.z)
    across = np.linspace(-1, 1, 3)
    round_ = (middles[:, None] + halves[0] * across).ravel()
    radii = np.concatenate([np.linspace(0.1, 1, 3) * shaft / 2, [root]])
    core = radii[:, None] * np.exp(1j * round_)
    teeth = levels[1:, None] * np.exp(1j * (middles[:, None, None] + halves[1:, None] * across))
    inner, outer = np.arange(core.size).reshape(core.shape), core.size + np.arange(teeth.size).reshape(teeth.shape)
    grids = [np.hstack([inner, inner[:, :1]])]
    grids += [np.vstack([foot, tooth]) for foot, tooth in zip(inner[-1].reshape(form.z, -1), outer, strict=True)]
    cells = np.vstack([bricks(np.stack([grid, grid], axis=-1))[:, :4] for grid in grids])
    return np.append(core, teeth), cells, 2 * len(round_), inner[-2], outer[0, -2, -1]


def pinion_line_load(pinion):
    """Stations along the face from its middle, and the line load there in N/mm.

    The pinion has all its teeth, and is one piece with its shaft, whose axis is held at two points. One tooth's pitch
    line rests on springs that stand for the wheel's tooth, which is taken to have half of the pair's compliance.
    """
    flat, quads, in_shaft, rim, contact = _section(pinion.form, pinion.shaft)
    half, (low, high), size = pinion.width / 2, pinion.bearings, pinion.shaft / 4
    face = -half * np.cos(np.linspace(0, np.pi, 15))
    face = (face + np.linspace(-half, half, len(face))) / 2
    before, after = _divided([low - 2 * size, low, -half], size)[:-1], _divided([half, high], size)[1:]
    levels = np.concatenate([before, face, after])
    points = np.array([(point.real, point.imag, z) for z in levels for point in flat])
    toothed, first = range(len(before), len(before) + len(face) - 1), len(flat) * np.arange(len(levels))
    layers = (first[k] + (quads if k in toothed else quads[:in_shaft]) for k in range(len(levels) - 1))
    cells = np.vstack([np.hstack([layer, layer + len(flat)]) for layer in layers])
    turn = np.angle(flat[rim] / np.roll(flat[rim], 1))
    shares = (turn + np.roll(turn, -1)) / (4 * np.pi)  # of the shaft's rim, for each node
    cards = ["*EQUATION"]
    for station, freedoms in ((low, (1, 2, 3)), (high, (1, 2))):
        nodes = first[np.argmin(np.abs(levels - station))] + rim
        for k in freedoms:
            cards += [str(len(rim)), *(f"{n + 1},{k},{share:.9g}" for n, share in zip(nodes, shares, strict=True))]
    line, lengths = first[toothed.start : toothed.stop + 1] + contact, np.gradient(face)
    lengths[[0, -1]] /= 2
    springs, gaps = 2000 * pinion.stiffness * lengths, pinion.gaps(face / half)
    for number, (node, spring) in enumerate(zip(line, springs, strict=True), len(cells) + 1):
        cards += [f"*ELEMENT,TYPE=SPRING1,ELSET=S{number}", f"{number},{node + 1}"]
        cards += [f"*SPRING,ELSET=S{number}", "2", f"{spring:.6e}"]
    drive = 1j * flat[rim] * shares * pinion.force * flat[contact].real / (pinion.shaft / 2) ** 2
    loads = [(node, k, part) for node, f in zip(rim, drive, strict=True) for k, part in ((1, f.real), (2, f.imag))]
    loads += zip(line, [2] * len(line), springs * gaps, strict=True)
    (moved,) = solve(points, cells, [], [loads], line, cards)
    return face, springs * (moved[:, 1] - gaps) / lengths
