"""What each command does. Each returns its exit status."""

import tomllib
from argparse import Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from gearcad import designs, pipeline
from gearcad.cli.arguments import GEAR_FLAGS, GEAR_VALUES
from gearcad.cli.progress import showing
from gearcalc.design.source import Source
from gearcalc.exchange import is_rexs
from gearcalc.findings import DesignError, Severity
from gearcalc.records import to_json
from gearcalc.results import FORMAT, Results


def _report(
    results: Results, options: Namespace, closing: Sequence[str] = (), tables: Callable[[], None] | None = None
) -> int:
    if options.json:
        print(to_json(results), end="")
    else:
        from gearcad.report.summary import print_summary

        print_summary(results, closing, tables)
    return 0 if results.passed else 1


def _folder(options: Namespace, named_after: Path) -> Path:
    return options.output or Path("output", named_after.stem.strip(". ") or "design")


def build(options: Namespace) -> int:
    directory = _folder(options, designs.find(options.design))
    extras = {"stl": options.stl, "fem": options.fem, "alternatives": options.alternatives}
    with showing() as progress:
        results = pipeline.build(options.design, directory, progress=progress, **extras)
    from gearcad.report.gaps import print_gaps
    from gearcad.report.summary import files_lines

    return _report(results, options, files_lines(results), lambda: print_gaps(results.clearances, full=False))


def _check_design_file(options: Namespace) -> None:
    path = options.output
    if not is_rexs(options.design):
        raise DesignError(f"-o {path}: writes a REXS file as a design file, and {options.design} is none; leave it out")
    if path.suffix.lower() != ".toml":
        raise DesignError(f"-o {path}: a design file is TOML; end its name with .toml")
    if path.expanduser().exists():
        raise DesignError(f"-o {path}: exists already, and is never replaced; name another file, or remove it")


def rate(options: Namespace) -> int:
    if options.output:
        _check_design_file(options)
    extras = {"report": options.report, "fem": options.fem, "alternatives": options.alternatives}
    with showing() as progress:
        results = pipeline.rate(options.design, progress=progress, **extras)
        if options.output:
            from gearcad.output import replacing
            from gearcalc.exchange.stating import design_file

            with replacing(options.output.expanduser()) as new:
                new.write_text(design_file(results), encoding="utf-8")
    return _report(results, options, [f"Wrote {path}" for path in (options.report, options.output) if path])


def size(options: Namespace) -> int:
    from gearcalc.sizing import alternatives

    design, source = designs.open_design(options.design)
    with showing() as progress, source.locating():
        found = alternatives(design, pipeline.within("Sizing", progress))
    if options.json:
        print(to_json({"format": FORMAT, "alternatives": found}), end="")
    else:
        from gearcad.report.summary import print_alternatives

        print_alternatives(found)
    return 0 if found[0].passed else 1


def check(options: Namespace) -> int:
    from gearcad.cli.check import run

    return run(options)


def _gear_value(key: str, text: str | bool) -> Any:
    """An option's value: an inline table as in a design file, and anything else as it is written."""
    if not isinstance(text, str) or not text.lstrip().startswith("{"):
        return text
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except ValueError:
        raise DesignError(f'{key} = {text} is not a table; write it like "{{ name = 1, other = 2 }}"') from None


def gear(options: Namespace) -> int:
    from gearcad.gear import Gear
    from gearcad.report.summary import print_findings

    stated = {key: getattr(options, key) for key in (*GEAR_VALUES, *GEAR_FLAGS)}
    made = Gear(**{key: _gear_value(key, text) for key, text in stated.items() if text is not None})
    made.save(options.output)
    print_findings(made.findings)
    print(f"Wrote {options.output}")
    return int(any(finding.severity == Severity.ERROR for finding in made.findings))


def new(options: Namespace) -> int:
    from gearcad.starter import write_starter

    write_starter(options.file, options.model)
    print(f"Wrote {options.file}. Put your duty into it, and then run: gearcad build {options.file}")
    return 0


def batch(options: Namespace) -> int:
    from gearcad import output
    from gearcad.batch import summary
    from gearcad.batch.running import build_all
    from gearcad.batch.variants import read_variants

    variants = read_variants(Source.of(designs.find(options.design)), options.table)
    directory = _folder(options, options.table)
    output.check_free(directory, [summary.FILE])
    with showing() as progress:
        outcomes = build_all(variants, directory, progress, options.jobs, options.dask)
    rows = [summary.summary_row(outcome) for outcome in outcomes]
    summary.write_summary(rows, directory)
    summary.print_batch(outcomes, rows, options.table, directory)
    return int(any(row[1] != summary.PASSED for row in rows))
