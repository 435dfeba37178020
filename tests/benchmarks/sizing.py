"""Times the sizing of every open model, each in a process of its own. Exits 1 if a target is missed.

    python tests/benchmarks/sizing.py [MODEL ...]
    python tests/benchmarks/sizing.py --profile MODEL

Seconds are processor time after the imports; the search uses one core. `rating.py` times the ratings alone.
"""

import cProfile
import pstats
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from gearcalc.design import read
from gearcalc.sizing import needs_search, proof, size
from gearcalc.sizing.stage.trial import Trial

MODELS = Path(__file__).parents[2] / "models"
ONE_STAGE, ANY_MODEL, MEMORY = 2.0, 10.0, 1.0  # s, s, GB
_RSS_UNIT = 1e9 if sys.platform == "darwin" else 1e6


def measure(path):
    """Seconds in all and in `evaluate`, candidates rated, proposals evaluated, peak memory and number of stages."""
    rated, evaluations = [], []
    rating, evaluate = Trial.rating, proof.evaluate

    def counted(trial, gears, loads):
        rated.append(len(loads))
        return rating(trial, gears, loads)

    def timed(design):
        start = time.process_time()
        results = evaluate(design)
        evaluations.append(time.process_time() - start)
        return results

    Trial.rating, proof.evaluate = counted, timed
    start = time.process_time()
    results = size(read(path))
    seconds, memory = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _RSS_UNIT
    return seconds, sum(evaluations), sum(rated), len(evaluations), memory, len(results.stages)


def profile(model):
    profiler = cProfile.Profile(time.process_time)
    profiler.runcall(size, read(MODELS / f"{model}.toml"))
    pstats.Stats(profiler).strip_dirs().sort_stats("cumulative").print_stats(40)


def main(models):
    paths = [MODELS / f"{model}.toml" for model in models] or sorted(MODELS.glob("*.toml"))
    print(f"{'model':<28}{'s':>6}{'limit':>7}{'arranging':>11}{'ratings':>9}{'proposals':>11}{'GB':>6}")
    met = True
    for path in (path for path in paths if needs_search(read(path))):
        with ProcessPoolExecutor(1) as pool:
            seconds, arranging, ratings, proposals, memory, stages = pool.submit(measure, path).result()
        limit = ONE_STAGE if stages == 1 else ANY_MODEL
        met &= seconds <= limit and memory <= MEMORY
        print(
            f"{path.stem:<28}{seconds:6.1f}{limit:7g}{arranging:11.1f}{ratings:9}{proposals:11}{memory:6.2f}",
            flush=True,
        )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(profile(sys.argv[2]) if sys.argv[1:2] == ["--profile"] else main(sys.argv[1:]))
