"""Published transmission errors beside gearcad's."""

import math

from tests.gearcalc.figures import Figure
from tests.gearcalc.rating.stages import mesh_of

TORQUES = (350, 500, 650)
# By the tip relief in µm and the radius at which it starts: the transmission error in µm, peak to peak.
PUBLISHED = {
    (0, None): (6.078, 8.276, 10.527),
    (16.3, 74.134): (3.542, 5.689, 7.96),
    (15.4, 74.402): (2.434, 4.462, 6.67),
    (13.4, 74.19): (3.775, 5.93, 8.162),
}

_SHIFT = (3.78 / 2.6 - math.pi / 2) / (2 * math.tan(math.radians(20)))  # for teeth 3.78 mm thick
_STAGE = {
    "teeth": [57, 57],
    "module": 2.6,
    "face_width": 23,
    "centre_distance": 150,
    "shift": [_SHIFT, _SHIFT],
    "allowance": {"upper": 0, "lower": 0},
    "tip_diameter": 154.5,
    "rack": {"dedendum": (57 * 2.6 - 141.7) / 5.2 + _SHIFT, "root_radius": 0.555},
    "material": "steel",
    "crowning": 0,
}


def computed(relief, torque):
    amount, radius = relief
    stage = _STAGE | {"tip_relief": amount} | ({"tip_relief_start": 2 * radius} if radius else {})
    steel = {"treatment": "case hardened", "youngs_modulus": 210_000, "poisson": 0.3}  # assumed
    return mesh_of(stage, duty={"torque": torque, "speed": 100}, material={"steel": steel}).loaded.peak_to_peak


def spur_pair():
    """A spur pair of 57 teeth by finite elements: Korta and Mundo, Mech. Mach. Theory 109 (2017), at second hand"""
    for relief, errors in PUBLISHED.items():
        flank = f"{relief[0]} µm of relief from R{relief[1]}" if relief[0] else "No relief"
        for torque, published in zip(TORQUES, errors, strict=True):
            yield Figure(f"{flank}, {torque} N·m: µm peak to peak", published, computed(relief, torque), 0.05)


CASES = (spur_pair,)
