"""Sets a wide pinion's load along the face, and a carrier's twist, beside solid finite element models.

    python -m tests.benchmarks.calculix

It needs CalculiX's `ccx` on the path, and keeps that program's figures in calculix.json, from which
docs/scripts/validation.py and the tests read them. It takes about a minute.
"""

import json
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from gearcalc.analysis.elastic.meshes import SLICES, face_columns, flank_force, slices
from gearcalc.analysis.elastic.structure import RIGID, Mount, Structure
from gearcalc.elements.beam import ANNEX_E, sections
from gearcalc.geometry.form import ToothForm
from gearcalc.model.frame import Frame
from gearcalc.parts.segments import Segment, Teeth
from gearcalc.stages.planetary.carrier import PRESSED_IN, Carrier
from tests.benchmarks.solid_models import carrier_shift, pinion_line_load
from tests.gearcalc.analysis.elastic.published import AXES, GROUND, Z, settled

KEPT = Path(__file__).with_suffix(".json")


@dataclass(frozen=True)
class Pinion:
    """20 spur teeth of module 4 on a shaft, against a rigid wheel. The torque enters at low Z."""

    width: float
    bearings: tuple[float, float]  # from the middle of the face
    misalignment: float = 0.0  # µm by which the gap opens towards high Z
    crowning: float = 0.0
    shaft: float = 60.0
    form = ToothForm(20, 4.0, 20.0, 0.0, 0.0, 88.0)
    stiffness = 1 / (0.04723 + 0.15551 / 20 + 0.25791 / 60)  # N/(mm·µm): c′_th of ISO 6336-1, against 60 teeth

    @property
    def force(self):
        return 400.0 * self.width

    def gaps(self, along):
        return (self.misalignment * along / 2 + self.crowning * along**2) / 1000

    def line_load(self, shares=ANNEX_E):
        """As the elastic system has it, in N/mm on each slice."""
        (low, high), half, r_b = self.bearings, self.width / 2, 40 * np.cos(np.radians(20))
        teeth = Segment(self.width, self.form.d_a, teeth=Teeth("pinion", self.form, half))
        contour = [Segment(-half - low, self.shaft), teeth, Segment(high - half, self.shaft)]
        structure, shaft, point = Structure(), Mount("shaft"), np.array([r_b, 0, 0])
        structure.add("shaft", Frame(), partial(sections, contour, (), low, teeth=shares))
        for z in self.bearings:
            structure.link(structure.on(shaft, (0, 0, z), AXES[:, :3]), RIGID)
        ends, force = [(shaft, point), (GROUND, point)], flank_force(Frame(), 1, 0, 0, 1)
        face, torque = (
            face_columns(structure, ends, self.width * Z, force),
            structure.on(shaft, (0, 0, low), AXES[:, 5:]),
        )
        springs, gaps = [1000 * self.stiffness * self.width / SLICES], [self.gaps(slices(SLICES)[0])]
        return settled(structure, [face], springs, gaps, [(torque, self.force * r_b)])[0] * SLICES / self.width


PINIONS = {
    "b/d = 1.25, midway in 200 mm": Pinion(100, (-100, 100)),
    "The same, 20 µm askew": Pinion(100, (-100, 100), 20),
    "The same, corrected by 12 µm and crowned by 8": Pinion(100, (-100, 100), -12, 8),
    "b/d = 1.75, midway in 240 mm": Pinion(140, (-120, 120)),
    "b/d = 1, 70 mm from a bearing in 250 mm": Pinion(80, (-180, 70)),
    "The same, on Ø68 and so almost without shoulders": Pinion(80, (-180, 70), shaft=68),
}


def _carrier(*sizes):
    return Carrier("", *sizes, 1, PRESSED_IN)


# Planets, centre distance, pin, half the room between the cheeks, cheek, radius, opening, half the window, and the
# radius at which the posts begin; then the radius of the hub.
CARRIERS = {
    "4 planets at 355 mm, 265 wide": (_carrier(4, 355, 150, 138.5, 55, 533, 500, 218, 505), 217),
    "4 planets at 273 mm, 185 wide": (_carrier(4, 273, 145, 97.5, 36, 379, 334, 125, 357.5), 120),
    "4 small planets at 362 mm, 265 wide": (_carrier(4, 362, 90, 138.5, 53, 441.5, 565, 109, 412.5), 200),
    "3 large planets at 420 mm, 185 wide": (_carrier(3, 420, 340, 99.5, 55, 658, 364, 305, 624.5), 182),
    "7 planets at 315 mm, 177 wide": (_carrier(7, 315, 110, 93.5, 48, 398, 432, 108, 373), 160),
    "3 planets at 67.5 mm, milled": (_carrier(3, 67.5, 30, 22, 9, 91, 89, 42, 68), 30),
}


def kept():
    return json.loads(KEPT.read_text(encoding="utf-8"))


def pinion_rows():
    """Each case's name; K_Hβ of the solid and of gearcad; their loads' greatest difference, as a share of the mean;
    and gearcad's K_Hβ if the teeth did not stiffen the pinion in bending.
    """
    for name, (stations, solid) in kept()["pinions"].items():
        own = PINIONS[name].line_load()
        beside = np.interp(stations, slices(SLICES)[0] * PINIONS[name].width / 2, own)
        bare = PINIONS[name].line_load(ANNEX_E._replace(bending=0.0))
        yield name, max(solid) / 400, own.max() / 400, np.abs(beside - solid).max() / 400, bare.max() / 400


def carrier_rows():
    """Each case's name, and the µm of shift for 100 kN on each pin: of the solid, and of gearcad."""
    for name, solid in kept()["carriers"].items():
        yield name, 1e8 * solid, 1e8 * CARRIERS[name][0].posts.compliance


SECTION = """\
## Solid models

No published case confirms a load along the face or a carrier's twist, so both are set beside solid models in CalculiX
2.20, of eight-node bricks with incompatible modes. `python -m tests.benchmarks.calculix` solves them again. The models
are this project's own: they confirm the mechanics of these two elements, and are no measurement.

### A wide pinion

Twenty spur teeth of module 4 are cut on a shaft of Ø60, and carry 400 N/mm against a rigid wheel, on rigid bearings.
The solid has every tooth, in about 6000 bricks. One tooth's pitch line rests on springs that stand for the wheel's
tooth. gearcad has its beam and its slices, with the pair's stiffness from ISO 6336-1.

| Case | K_Hβ, solid | gearcad | Difference | Loads differ by at most | gearcad, bending on the root diameter |
|---|---|---|---|---|---|
{pinions}

In mid-span the pinion agrees within 4.1 %. Off centre, **gearcad is 7 to 9 % low**. The shoulders are not
the cause, as the last case shows. The bending diameter of annex E, (d_a + d_f)/2, is: on the root diameter those two
cases agree within 2 %, but the others are then up to 12 % high. gearcad keeps the standard's diameter. The comparison
does not cover helical teeth, teeth that lift off, the wheel's body, bearings or housings, and its mesh was not refined.

### A carrier

One sector is modelled, with the driven cheek clamped at its hub, and half of each pin's force spread over each bore.
The figure is the shift of the open cheek against the driven one, in µm for 100 kN on each pin. A mesh of 1.5 times the
fineness changes the first by 1 %.

| Case | Solid | gearcad | Difference |
|---|---|---|---|
{carriers}

With four or more planets the frame of beams agrees within 14 %. **With three it is too soft**, so that such a carrier
is heavier than it need be and its helix correction too large. The first of the two has bores of Ø340 that the frame
takes from the cheek's bending width, although they lie mostly inward of it. In the second, the deep posts hold more of
the cheek than the frame lets them. The frame's terms were chosen with nine other such models in view, and have no
fitted constant. Solid and frame both leave out the pins: a pin that is tight in both cheeks stiffens a real carrier. No
stress is compared.
"""


def section():
    """The part of docs/validation.md."""
    pinions = (
        f"| {name} | {solid:.3f} | {own:.3f} | {100 * (own / solid - 1):+.1f} % | {100 * apart:.0f} % | {bare:.3f} |"
        for name, solid, own, apart, bare in pinion_rows()
    )
    carriers = (
        f"| {name} | {solid:.1f} | {own:.1f} | {100 * (own / solid - 1):+.0f} % |"
        for name, solid, own in carrier_rows()
    )
    return SECTION.format(pinions="\n".join(pinions), carriers="\n".join(carriers))


def main():
    pinions = {name: np.round(pinion_line_load(pinion), 2).tolist() for name, pinion in PINIONS.items()}
    carriers = {name: float(f"{carrier_shift(*case):.4g}") for name, case in CARRIERS.items()}
    KEPT.write_text(json.dumps({"pinions": pinions, "carriers": carriers}, ensure_ascii=False) + "\n", encoding="utf-8")
    for name, solid, own, apart, _ in pinion_rows():
        print(f"{name:48} K_Hβ {solid:.3f} solid, {own:.3f} gearcad; loads differ by {apart:.0%} at most")
    for name, solid, own in carrier_rows():
        print(f"{name:48} {solid:.1f} µm solid, {own:.1f} gearcad: {own / solid - 1:+.0%}")
    print(f"The first carrier on a finer mesh: {1e8 * carrier_shift(*next(iter(CARRIERS.values())), 1.5):.1f} µm")


if __name__ == "__main__":
    main()
