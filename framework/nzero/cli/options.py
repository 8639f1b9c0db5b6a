"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from nzero.registry import Registry, default_registry


def _registry(_: click.Context, __: click.Parameter, files: tuple[Path, ...]) -> Registry:
    return Registry(files) if files else default_registry()


def plugin_option(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add `--plugin FILE.py`. The command gets the argument `registry`."""
    return click.option(
        "--plugin",
        "registry",
        multiple=True,
        type=click.Path(path_type=Path),
        callback=_registry,
        metavar="FILE.py",
        help="Also load this one-file plugin. It is Python code, and is run.",
    )(command)


def has_broken_file(registry: Registry) -> bool:
    """Whether a plugin named on the command line is at fault, which counts as bad input."""
    paths = {file.path for file in registry.files}
    return any(plugin in paths for plugin, _ in registry.faults)
