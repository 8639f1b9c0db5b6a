"""`nzero schema`."""

import json

import click

from nzero.cli.console import EXIT_BAD_INPUT, show
from nzero.cli.options import has_broken_file, plugin_option
from nzero.registry import Registry
from nzero.spec.describe import json_schema


@click.command("schema")
@plugin_option
def command(registry: Registry) -> None:
    """Print a JSON Schema of specs, for editors."""
    show(json.dumps(json_schema(registry.problems, registry.ansatzes), indent=2))
    raise SystemExit(EXIT_BAD_INPUT * has_broken_file(registry))
