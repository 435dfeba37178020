"""Checks on seeded duties that an easier one gives no gearbox over 5 % heavier, and that 1 % more ratio adds no stage.

    python tests/benchmarks/easier_duties.py [COUNT [FIRST]]

Exits 1 if any duty breaks either.
"""

import random
import sys

from gearcalc.design import parse
from gearcalc.sizing import size

HEAVIEST = 1.05
RATIOS = (2.5, 3.15, 4, 5, 6.3, 7.1, 10, 16, 25, 31.5, 40, 45, 50, 80, 125)  # of the R20 series
# How much easier each key of [duty] is made.
EASED = {"torque": (0.85, 0.99), "life": (0.3, 0.9), "application_factor": (0.85, 0.97)}


def duties(seed, ratios=RATIOS, most_torque=3e5):
    """A duty, an easier one, and the first with 1 % more ratio. `most_torque` is at the output, in N·m."""
    pick = random.Random(seed)
    ratio = pick.choice(ratios)
    duty = {
        "torque": 100 * (most_torque / 100) ** pick.random() / ratio,
        "speed": pick.choice((750, 1000, 1450)),
        "ratio": ratio,
        "life": pick.choice((10_000, 20_000, 50_000)),
        "application_factor": pick.choice((1.25, 1.5)),
    }
    key = pick.choice(list(EASED))
    return duty, duty | {key: duty[key] * pick.uniform(*EASED[key])}, duty | {"ratio": 1.01 * ratio}


def sized(duty):
    return size(parse("[duty]\n" + "".join(f"{key} = {value:.5g}\n" for key, value in duty.items())))


def main(count=20, first=0):
    broken = 0
    for seed in range(first, first + count):
        base, easier, slower = map(sized, duties(seed))
        share, added = easier.mass / base.mass, len(slower.stages) - len(base.stages)
        broken += share > HEAVIEST or added > 0
        layout = " + ".join(stage.type for stage in base.stages)
        print(f"{seed:3} {base.mass:8.1f} kg, easier {share - 1:+6.1%}, stages {added:+}  {layout}", flush=True)
    print(f"{broken} of {count} duties break the rule")
    return int(broken > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
