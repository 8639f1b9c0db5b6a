"""`nzero schema`."""

import json

import click

from nzero.cli.options import plugin_option
from nzero.registry import Registry
from nzero.spec.describe import json_schema


@click.command("schema")
@plugin_option
def command(registry: Registry) -> None:
    """Print a JSON Schema of specs, for editors."""
    click.echo(json.dumps(json_schema(registry.problems, registry.ansatzes), indent=2))
