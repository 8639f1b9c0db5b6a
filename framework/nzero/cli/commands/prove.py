"""`nzero prove`."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import click

from nzero import pipeline
from nzero.cli.console import EXIT_BAD_INPUT, EXIT_UNPROVED, progress_bar, show_error, show_results
from nzero.errors import BadInput, Location
from nzero.pipeline.emit import reporter_for
from nzero.registry import default_registry
from nzero.result import Result
from nzero.spec.node import Node


@click.command("prove")
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path), metavar="SPEC|FOLDER...")
@click.option("--term", metavar="EXPR", help="Take the sequence from this formula in n.")
@click.option("--claim", metavar="EXPR", help="With --term: settle this, instead of guessing.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON array.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(path_type=Path, dir_okay=False),
    help="Also write a report, in the format of its suffix.",
)
def command(
    paths: tuple[Path, ...],
    term: str | None,
    claim: str | None,
    as_json: bool,
    outputs: tuple[Path, ...],
) -> None:
    """Find and prove a formula for each spec, or settle its claim."""
    if not paths and term is None:
        raise click.UsageError("give a spec file, a folder, or --term")
    if claim is not None and term is None:
        raise click.UsageError("--claim needs --term; in a file, use the key `claim`")
    registry = default_registry()
    for output in outputs:
        reporter_for(output, registry)
    jobs = registry.loader.paths(paths)
    if term is not None:
        data = {"title": term, "problem": "formula", "params": {"term": term}, "claim": claim}
        jobs = chain(registry.loader.node(Node.of(data, Location("<command line>"))), jobs)

    kept: list[Result] = []
    tally: Counter[str] = Counter()
    codes = {0}

    def results() -> Iterator[Result]:
        for job in jobs:
            try:
                if isinstance(job, BadInput):
                    raise job
                with progress_bar(job.title):
                    result = pipeline.run(job, registry)
            except BadInput as error:
                show_error(error)
                tally["with bad input"] += 1
                codes.add(EXIT_BAD_INPUT)
                continue
            tally[result.status] += 1
            codes.add(0 if result.as_expected else EXIT_UNPROVED)
            if outputs:
                kept.append(result)
            yield result

    show_results(results(), as_json)
    if tally.total() > 1 and not as_json:
        click.echo(", ".join(f"{count} {status}" for status, count in tally.most_common()))
    for output in outputs if kept else ():
        pipeline.emit(kept, output, registry)
    raise SystemExit(max(codes))
