"""`nzero list`."""

import click

from nzero.registry import default_registry


@click.command("list")
def command() -> None:
    """List the problems, ansätze and report formats."""
    registry = default_registry()
    sections = {
        "Problems": {name: problem.summary for name, problem in registry.problems.items()},
        "Ansätze": {name: ansatz.summary for name, ansatz in registry.ansatzes.items()},
        "Reports": {name: ", ".join(r.suffixes) for name, r in registry.reporters.items()},
    }
    for heading, rows in sections.items():
        click.secho(heading, bold=True)
        for name, summary in rows.items():
            click.echo(f"  {name:22}{summary}")
