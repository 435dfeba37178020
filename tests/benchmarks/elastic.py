"""Times the elastic analysis: one state of two models, and 1000 load states against ten, there and in a whole rating.

Exits 1 if a target is missed. Usage: python tests/benchmarks/elastic.py
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from gearcalc.analysis.elastic.factors import ElasticFactors
from gearcalc.analysis.elastic.loading import ElasticLoading
from gearcalc.design import read
from gearcalc.design.schema.duty import Load
from gearcalc.evaluation import service_of
from gearcalc.sizing import size

MODELS = Path(__file__).parents[2] / "models"
MOST_SECONDS = {"wind-turbine": 0.1, "boring-mill": 0.2}
MOST_RATIO = 5.0


def seconds(results, service, choosing=False):
    """The least of 15 runs: building the system, and solving it in both senses, as drawn and with the errors."""
    stages = range(len(results.stages) * choosing)
    times = []
    for _ in range(15):
        start = time.process_time()
        loading = ElasticLoading(results.gearbox, service, results.stages, stages)
        assert ElasticFactors(loading, service, range(len(results.stages))).loads and not loading.unsolved
        times.append(time.process_time() - start)
    return min(times)


def spectrum(results, count):
    design, state = results.posed, results.states[0]
    speed, torque = state.speeds[results.train.input], state.torques[results.train.input]
    shares = np.random.default_rng(1).uniform(0.05, 1, (count, 2)).tolist()
    loads = tuple(Load(speed=a * speed, torque=b * torque, hours=10, range=state.range) for a, b in shares)
    return design.model_copy(update={"load": (*design.load, *loads)})


def whole(design):
    start = time.process_time()
    size(design)
    return time.process_time() - start


def main():
    met = True
    for name, most in MOST_SECONDS.items():
        results = size(read(MODELS / f"{name}.toml"))
        service = service_of(results.posed)
        one = seconds(results, replace(service, states=service.states[:1]))
        designs = [spectrum(results, count) for count in (10, 1000)]
        ten, thousand = (seconds(results, service_of(design), True) for design in designs)
        few, many = map(whole, designs)
        print(
            f"{name}: one state {one:.3f} s (at most {most}); choosing modifications for all {len(service.states)}",
            end=" ",
        )
        print(f"{seconds(results, service, True):.3f} s; 10 more {ten:.3f} s; 1000 more {thousand:.3f} s")
        print(f"  the whole rating: 10 more {few:.2f} s; 1000 more {many:.2f} s")
        met &= one <= most and thousand <= MOST_RATIO * ten and many <= MOST_RATIO * few
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
