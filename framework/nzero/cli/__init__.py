"""The `nzero` command."""

import importlib
import pkgutil
from typing import Any

import click

import nzero
from nzero.cli import commands
from nzero.cli.console import EXIT_BAD_INPUT, show_error
from nzero.errors import BadInput


class _Commands(click.Group):
    """Each module of `commands` holds one `command`, and is imported only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BadInput as error:
            show_error(error)
            ctx.exit(EXIT_BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(nzero.__version__)
def main() -> None:
    """From a definition to a theorem: generate, fit, prove on N0 cases, write up."""
