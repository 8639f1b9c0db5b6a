"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from nzero import active
from nzero.cli.console import reserved_stdout
from nzero.registry import Registry, default_registry

MAX_WORKERS = 256


def load_plugins(
    context: click.Context, files: tuple[Path, ...], guessing: bool = False
) -> Registry:
    """Put a registry with these files in force, for the rest of the command."""
    root = context.find_root()
    # The files named before the command count too, and may have been loaded to find it.
    if files or ("registry" not in root.meta and root.params.get("plugins")):
        root.meta["registry"] = Registry([*root.params.get("plugins", ()), *files])
    elif guessing:
        root.meta["registry"] = Registry(guessing=True)
    registry: Registry = root.meta.get("registry") or default_registry()
    root.with_resource(active.using(registry))
    return registry


def _registry(context: click.Context, option: object, files: tuple[Path, ...]) -> Registry:
    context.find_root().with_resource(reserved_stdout())
    # A guess starts sooner without the problems, unless it names an ansatz, which may be theirs.
    return load_plugins(
        context, files, context.info_name == "guess" and not context.params.get("names")
    )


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


_BATCH_OPTIONS: list[Callable[..., Any]] = [
    click.option("--json", "as_json", is_flag=True, help="Print one JSON array."),
    click.option(
        "-o",
        "--output",
        "outputs",
        multiple=True,
        type=click.Path(path_type=Path, dir_okay=False),
        help="Also write a report: .md, .tex, .html, .json or .v.",
    ),
    click.option("--title", metavar="TEXT", help="The title of the reports."),
    click.option("--author", metavar="TEXT", help="The author of the reports."),
    click.option(
        "--certificates",
        type=click.Path(path_type=Path, file_okay=False),
        metavar="DIR",
        help="Write a certificate for each proved or refuted result.",
    ),
    plugin_option,
    click.option(
        "--timeout",
        type=click.FloatRange(0, min_open=True),
        metavar="SECONDS",
        help="Stop a spec after this long, and report it as unknown.",
    ),
    click.option(
        "-j",
        "--jobs",
        "workers",
        type=click.IntRange(1, MAX_WORKERS),
        default=1,
        metavar="N",
        help="Run this many specs at once.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run the specs on this Dask cluster."),
    click.option(
        "--journal",
        type=click.Path(path_type=Path, dir_okay=False),
        metavar="FILE",
        help="Record each result here, and skip those that are here already.",
    ),
    click.option(
        "--brief/--full",
        default=None,
        help="Print a line for each result, or all of it. Default: brief for many, in a terminal.",
    ),
]


def batch_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options of `nzero prove`. The command passes them on to `Run`."""
    for option in reversed(_BATCH_OPTIONS):
        command = option(command)
    return command
