"""The `nzero` command."""

import atexit
import gc
import importlib
import io
import pkgutil
import sys
import warnings
from contextlib import redirect_stdout
from typing import Any

import click

import nzero
from nzero.cli import commands
from nzero.cli.console import (
    EXIT_BAD_INPUT,
    EXIT_INTERRUPTED,
    open_closed_streams,
    show_error,
    show_warning,
    terminal_columns,
)
from nzero.errors import BadInput, PluginWarning, crash, unknown_name
from nzero.progress import printable

_OWN = [module.name for module in pkgutil.iter_modules(commands.__path__)]


def _offered(ctx: click.Context) -> dict[str, Any]:
    from nzero.cli.options import load_plugins

    with redirect_stdout(sys.stderr):  # a plugin may print as it loads
        return load_plugins(ctx, ()).commands


class _Commands(click.Group):
    """The modules of `commands`, and then the plugins' commands. Each is loaded when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted({*_OWN, *_offered(ctx)})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _OWN:
            return importlib.import_module(f"{commands.__name__}.{cmd_name}").command
        return offer.load() if (offer := _offered(ctx).get(cmd_name)) else None

    def invoke(self, ctx: click.Context) -> Any:
        gc.set_threshold(50_000)  # start-up makes many objects, and next to no garbage
        from nzero.report.terminal import wrapping_at

        open_closed_streams()
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a title may not fit the terminal's encoding
                stream.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings(), wrapping_at(terminal_columns()):
                warnings.simplefilter("default", PluginWarning)
                warnings.showwarning = lambda message, *_, **__: show_warning(str(message))
                return super().invoke(ctx)
        except BadInput as error:
            show_error(error)
        except KeyboardInterrupt:
            ctx.exit(EXIT_INTERRUPTED)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            show_error(BadInput(crash("nzero", error)))
        ctx.exit(EXIT_BAD_INPUT)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if not (args[0].startswith("-") or args[0] in _OWN or args[0] in _offered(ctx)):
            ctx.fail(unknown_name("command", printable(args[0]), self.list_commands(ctx)))
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(nzero.__version__)
@click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE.py",
    help="Also load this one-file plugin, which may add a command. It is Python code, and is run.",
)
def main(plugins: tuple[str, ...]) -> None:
    """From a definition to a theorem: generate, fit, prove on N0 cases, write up."""
    atexit.register(gc.freeze)  # the collections at exit would only walk the imported modules
