"""Sizes seeded random duties, and counts those that give a gearbox, a refusal, an unsound gearbox or a crash.

    python tests/benchmarks/sweep.py                       all 200 duties
    python tests/benchmarks/sweep.py 0:200:10 --check      every tenth, also laid out and checked for collisions
    python tests/benchmarks/sweep.py 7 31 --build out      two of them, built in full under out/
    python tests/benchmarks/sweep.py --write duties        only writes the design files

Exits 1 unless nine in ten give a gearbox, and none crashes or is unsound.
"""

import argparse
import statistics
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

import gearcad
from gearcalc.design import parse
from gearcalc.findings import DesignError, error
from gearcalc.sizing import size
from tests.benchmarks.duties import COUNT, SEED, duty


def numbers(text):
    parts = [int(part) if part else None for part in text.split(":")]
    return range(COUNT)[slice(*parts)] if ":" in text else parts


def later_findings(results, number, options):
    if options.build:
        return gearcad.build(results.design, options.build / f"duty-{number:03}").findings
    if options.check:
        from gearcad.clearance import check_gearbox
        from gearcad.solids.tessellation import part_mesh
        from tests.blind_holes import thread_faults

        gearbox = results.gearbox
        meshes = {name: part_mesh(part) for name, part in gearbox.parts.items()}
        threads = [error("thread", "a blind hole", fault) for fault in thread_faults(gearbox)]
        return [*check_gearbox(results, meshes).findings, *threads]
    return ()


def run(options, number):
    """Return the outcome, the seconds of processor time that the sizing took, and a line about it."""
    start = time.process_time()
    try:
        try:
            results = size(parse(duty(number, options.seed)))
        except DesignError as refusal:
            return "refused", time.process_time() - start, str(refusal).splitlines()[0]
        seconds = time.process_time() - start
        errors = [item for item in later_findings(results, number, options) if item.severity == "error"]
    except Exception:
        return "crashed", time.process_time() - start, traceback.format_exc(limit=-3)
    if errors:
        return "unsound", seconds, "; ".join(f"{item.code}, {item.subject}: {item.message}" for item in errors[:3])
    return "gearbox", seconds, f"{results.mass:.4g} kg, {' + '.join(s.type for s in results.stages)}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("duties", nargs="*", type=numbers, default=[range(COUNT)], help="numbers, or slices as 0:50")
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--check", action="store_true", help="also lay out each gearbox and check its clearances")
    parser.add_argument("--build", type=Path, metavar="DIR", help="also build each gearbox, with its sheets")
    parser.add_argument("--write", type=Path, metavar="DIR", help="write the duties as design files, and stop")
    options = parser.parse_args()
    chosen = [number for group in options.duties for number in group]
    if options.write:
        options.write.mkdir(parents=True, exist_ok=True)
        for number in chosen:
            (options.write / f"duty-{number:03}.toml").write_text(duty(number, options.seed), encoding="utf-8")
        return 0
    outcomes, times = Counter(), []
    with ProcessPoolExecutor(options.jobs) as pool:
        for number, (outcome, seconds, line) in zip(chosen, pool.map(partial(run, options), chosen), strict=True):
            print(f"{number:3} {outcome} {seconds:5.1f} s  {line}", flush=True)
            outcomes[outcome] += 1
            times.append(seconds)
    print(", ".join(f"{outcomes[name]} {name}" for name in ("gearbox", "refused", "unsound", "crashed")))
    print(f"sizing took {statistics.median(times):.1f} s at the median, and {max(times):.1f} s at most")
    return int(outcomes["gearbox"] < 0.9 * len(chosen) or bool(outcomes["unsound"] or outcomes["crashed"]))


if __name__ == "__main__":
    sys.exit(main())
