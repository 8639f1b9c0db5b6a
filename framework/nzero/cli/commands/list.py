"""`nzero list`."""

import textwrap

import click

from nzero.cli.console import EXIT_BAD_INPUT, show
from nzero.cli.options import has_broken_file, plugin_option
from nzero.errors import BadInput, unknown_name
from nzero.plugin import Problem
from nzero.progress import printable
from nzero.registry import Registry
from nzero.spec.describe import example_block, parameter_lines


def _row(name: str, text: str, indent: int) -> None:
    head = f"{' ' * indent}{name} ".ljust(24)
    show(textwrap.fill(text, 100, initial_indent=head, subsequent_indent=" " * 24))


def _show(problem: Problem) -> None:
    show(f"  {click.style(problem.name, bold=True)}: {printable(problem.summary)}")
    for key, line in parameter_lines(problem).items():
        _row(key, line, 4)
    show("    Example:\n" + textwrap.indent(example_block(problem), "      "))


@click.command("list")
@click.argument("name", required=False, metavar="[PROBLEM | functions | routes]")
@plugin_option
def command(name: str | None, registry: Registry) -> None:
    """List the problems with their parameters, and all else that the plugins offer."""
    if name is None:
        show(click.style("Problems", bold=True))
        for problem in registry.problems.values():
            _show(problem)
        show(click.style("Ansätze", bold=True))
        for ansatz in registry.ansatzes.values():
            _row(ansatz.name, getattr(ansatz, "summary", "") or "-", 2)
        show(click.style("\nReports", bold=True))
        for reporter in registry.reporters.values():
            _row(reporter.name, ", ".join(reporter.suffixes), 2)
        show("\nSee also `nzero list functions` and `nzero list routes`.")
    elif name == "functions":
        for function in registry.functions.values():
            also = f" (also {', '.join(function.spellings)})" if function.spellings else ""
            _row(function.name, (function.summary or "-") + also, 2)
    elif name == "routes":
        for route in registry.routes.values():
            _row(route.name, route.summary or "-", 2)
    elif name in registry.problems:
        _show(registry.problems[name])
    else:
        raise BadInput(unknown_name("problem", name, registry.problems))
    raise SystemExit(EXIT_BAD_INPUT * has_broken_file(registry))
