"""`nzero prove`."""

from itertools import chain
from pathlib import Path
from typing import Any

import click

from nzero.cli.options import batch_options
from nzero.cli.running import Run
from nzero.errors import Location
from nzero.spec.node import Node


@click.command("prove")
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path), metavar="SPEC|FOLDER...")
@click.option("--term", metavar="EXPR", help="Take the sequence from this formula in n.")
@click.option("--claim", metavar="EXPR", help="With --term: settle this, instead of guessing.")
@batch_options
def command(paths: tuple[Path, ...], term: str | None, claim: str | None, **options: Any) -> None:
    """Find and prove a formula for each spec, or settle its claim."""
    if not paths and term is None:
        raise click.UsageError("give a spec file, a folder, or --term")
    if claim is not None and term is None:
        raise click.UsageError("--claim needs --term; in a file, use the key `claim`")
    run = Run(inputs=paths, **options)
    jobs = run.registry.loader.paths(paths)
    if term is not None:
        data = {"title": term, "problem": "formula", "params": {"term": term}, "claim": claim}
        jobs = chain(run.registry.loader.node(Node.of(data, Location("<command line>"))), jobs)
    raise SystemExit(run.through(jobs))
