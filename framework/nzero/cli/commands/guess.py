"""`nzero guess`."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from nzero.cli.console import EXIT_BAD_INPUT, EXIT_UNPROVED, progress_bar, show_error, show_results
from nzero.cli.options import has_broken_file, plugin_option
from nzero.errors import BadInput, Location
from nzero.pipeline.guess import guess, named, unreadable
from nzero.registry import Registry
from nzero.report import printed
from nzero.result import Result
from nzero.spec.files import MAX_FILE_BYTES, decode, read_text
from nzero.spec.termfile import MAX_OFFSET, TermList, parse_terms

# Numbers alone, or pasted text that no file's name is like: several lines, or a list.
_NUMBERS = re.compile(r"(?=.*\d)(?:[\W\d]*|.*(?:\n|\d, -?\d+, ).*)", re.DOTALL)
_ARGUMENTS, _STDIN = "<command line>", "<stdin>"


# A negative term looks like an option, so unknown options are let through and sorted out here.
@click.command("guess", context_settings={"ignore_unknown_options": True})
@click.argument("words", nargs=-1, metavar="TERM... | FILE... | -")
@click.option(
    "--offset",
    type=click.IntRange(-MAX_OFFSET, MAX_OFFSET),
    metavar="K",
    help="The index of the first term. Default: a b-file's own, or 0.",
)
@click.option(
    "--ansatz",
    "names",
    metavar="NAME",
    multiple=True,
    is_eager=True,
    help="Try only this; may be repeated.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON array, an object an input.")
@plugin_option
def command(
    words: tuple[str, ...],
    offset: int | None,
    names: tuple[str, ...],
    as_json: bool,
    registry: Registry,
) -> None:
    """Guess a sequence from its first terms, and predict the next five.

    The terms are integers or fractions. A file is a b-file, a CSV file, an OEIS entry, or the
    output of another system; - reads stdin.
    """
    named(names, registry)
    inputs, codes = _inputs(words), {EXIT_BAD_INPUT if has_broken_file(registry) else 0}

    def results() -> Iterator[Result]:
        for source in inputs:
            name = source if isinstance(source, str) else None
            title = None if name == "-" else name
            try:
                listed = _read(source)
                first = listed.offset if offset is None else offset
                with progress_bar(name or "guess"):
                    result = guess(listed.terms, first, names, title=title, registry=registry)
            except BadInput as error:
                show_error(error.at(Location(name or _ARGUMENTS)))
                codes.add(EXIT_BAD_INPUT)
                if as_json:
                    yield unreadable(name or _ARGUMENTS, error)
                continue
            codes.add(0 if result.as_expected else EXIT_UNPROVED)
            yield result

    show_results(((result.status, printed(result, as_json)) for result in results()), as_json)
    raise SystemExit(max(codes))


def _inputs(words: tuple[str, ...]) -> list[str | tuple[str, ...]]:
    """The names of files, or one tuple of terms."""
    for word in words:
        if re.match(r"--?[A-Za-z]", word) and not os.path.exists(word):
            from difflib import get_close_matches

            options = [option for param in command.params for option in param.opts]
            raise click.NoSuchOption(word, possibilities=get_close_matches(word, options, 1))
    if sys.stdin is None and (not words or "-" in words):
        raise click.UsageError("stdin is closed; give some terms or files")
    if not words and sys.stdin.isatty():
        raise click.UsageError("give some terms, files, or - for stdin")
    numbers = [word for word in words if _NUMBERS.fullmatch(word)]
    files = [word for word in words if word == "-" or os.path.exists(word)]
    # Files named 1 and 2 must not turn a list of terms into a list of files.
    if numbers and (len(numbers) == len(words) > 1 or not files):
        return [words]
    return list(words or "-")


def _read(source: str | tuple[str, ...]) -> TermList:
    if isinstance(source, tuple):
        name, text = _ARGUMENTS, " ".join(source)
    elif source == "-":
        name, text = _STDIN, decode(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), _STDIN)
    else:
        name, text = source, read_text(Path(source))
    return parse_terms(text, name)
