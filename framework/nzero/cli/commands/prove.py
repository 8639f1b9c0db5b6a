"""`nzero prove`."""

import math
from collections.abc import Callable
from itertools import chain
from pathlib import Path

import click

from nzero.batch import Batch, Settings
from nzero.cli.console import EXIT_BAD_INPUT, progress_bar, show, show_results
from nzero.cli.options import has_broken_file, plugin_option
from nzero.cli.tally import Tally
from nzero.errors import BadInput, Location
from nzero.pipeline.emit import Emitter, reporter_for
from nzero.registry import Registry
from nzero.result import Result
from nzero.spec.node import Node

MAX_WORKERS = 256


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
    help="Also write a report: .md, .tex, .html or .json.",
)
@click.option(
    "--certificates",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="DIR",
    help="Write a certificate for each proved or refuted result.",
)
@plugin_option
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    metavar="SECONDS",
    help="Stop a spec after this long, and report it as unknown.",
)
@click.option(
    "-j",
    "--jobs",
    "workers",
    type=click.IntRange(1, MAX_WORKERS),
    default=1,
    metavar="N",
    help="Run this many specs at once.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run the specs on this Dask cluster.")
def command(
    paths: tuple[Path, ...],
    term: str | None,
    claim: str | None,
    as_json: bool,
    outputs: tuple[Path, ...],
    certificates: Path | None,
    registry: Registry,
    timeout: float | None,
    workers: int,
    scheduler: str | None,
) -> None:
    """Find and prove a formula for each spec, or settle its claim."""
    if not paths and term is None:
        raise click.UsageError("give a spec file, a folder, or --term")
    if claim is not None and term is None:
        raise click.UsageError("--claim needs --term; in a file, use the key `claim`")
    if timeout is not None and math.isnan(timeout):
        raise click.UsageError("--timeout needs a number of seconds")
    for output in outputs:
        reporter_for(output, registry)
        if output.resolve() in map(Path.resolve, paths):
            raise BadInput("the report would overwrite this spec", Location(str(output)))
    jobs = registry.loader.paths(paths)
    if term is not None:
        data = {"title": term, "problem": "formula", "params": {"term": term}, "claim": claim}
        jobs = chain(registry.loader.node(Node.of(data, Location("<command line>"))), jobs)

    kept: list[Result] = []
    keepers: list[Callable[[Result], object]] = [kept.append] if outputs else []
    if certificates:
        from nzero.certificate import write_certificate

        keepers.append(lambda result: write_certificate(result, certificates))
    tally = Tally(keepers)
    settings = Settings(tuple(registry.files), timeout, as_json, keep=bool(keepers))
    with Batch(registry, settings, workers, scheduler) as batch, progress_bar():
        show_results(tally.results(batch, jobs), as_json)
    if tally.counts.total() > 1 and not as_json:
        show(tally.summary())
    emitter = Emitter(kept, registry)
    for output in outputs if kept else ():  # with no result, an earlier report is worth more
        try:
            emitter.write(output)
        except BadInput as error:
            tally.fail(error)
    raise SystemExit(max(tally.exit_code, EXIT_BAD_INPUT * has_broken_file(registry)))
