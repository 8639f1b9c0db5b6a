"""`nzero terms`."""

from pathlib import Path

import click

from nzero.api import sequence_of
from nzero.cli.console import EXIT_BAD_INPUT, progress_bar, show, show_error
from nzero.cli.options import has_broken_file, plugin_option
from nzero.errors import BadInput
from nzero.kernel.sequence import MAX_TERMS
from nzero.language import expression, sympy_string
from nzero.progress import printable
from nzero.registry import Registry


@click.command("terms")
@click.argument("path", type=click.Path(path_type=Path), metavar="SPEC")
@click.option("-n", "--count", type=click.IntRange(1, MAX_TERMS), default=20, show_default=True)
@plugin_option
def command(path: Path, count: int, registry: Registry) -> None:
    """Print the first terms of a spec's sequence, as an OEIS b-file."""
    jobs = list(registry.loader.paths([path]))
    code = EXIT_BAD_INPUT if has_broken_file(registry) else 0
    for job in jobs:
        try:
            if isinstance(job, BadInput):
                raise job
            with progress_bar(job.title):
                sequence = sequence_of(job, count, registry)
        except BadInput as error:
            show_error(error)
            code = EXIT_BAD_INPUT
            continue
        if len(jobs) > 1:
            show("# " + printable(" ".join(job.title.split())))
        numbered = enumerate(sequence.terms(count), sequence.offset)
        show("\n".join(f"{n} {sympy_string(expression(term))}" for n, term in numbered))
        if sequence.known < count:
            click.echo(f"note: {printable(sequence.shortage)}", err=True)
    raise SystemExit(code)
