"""`nzero new`."""

import re
from importlib.resources import files
from pathlib import Path
from string import Template

import click

from nzero.cli.console import EXIT_BAD_INPUT, show
from nzero.cli.options import has_broken_file, plugin_option
from nzero.errors import BadInput, Location, unknown_name
from nzero.pipeline.emit import write_atomically
from nzero.progress import printable
from nzero.registry import Registry, default_registry
from nzero.spec.describe import template
from nzero.spec.loader import SUFFIXES

_PLUGIN_FILES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "plugin.py": "$module/__init__.py",
    "test.py": "tests/test_$module.py",
    "example.yaml": "example.yaml",
}


@click.group("new")
def command() -> None:
    """Start a spec or a plugin."""


@command.command("spec")
@click.argument("name", default="formula", metavar="[PROBLEM]")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("-o", "--output", type=click.Path(path_type=Path), help="The same as FILE.")
@plugin_option
def spec(name: str, file: Path | None, output: Path | None, registry: Registry) -> None:
    """Write a commented spec for a problem, to FILE or else to stdout."""
    path = file or output
    if path is None and name.endswith(SUFFIXES):
        name, path = "formula", Path(name)
    if name not in registry.problems:
        raise BadInput(unknown_name("problem", name, registry.problems))
    text = template(registry.problems[name])
    if path is None:
        show(text, nl=False)
    elif path.exists():
        raise BadInput("it exists already, and is left as it is", Location(str(path)))
    else:
        write_atomically(path, text)
        show(printable(f"Wrote {path}. Run: nzero prove {path}"))
    raise SystemExit(EXIT_BAD_INPUT * has_broken_file(registry))


@command.command("plugin")
@click.argument("folder", default="my-plugin", type=click.Path(path_type=Path), metavar="[NAME]")
def plugin(folder: Path) -> None:
    """Write an installable plugin package, with tests, into the new folder NAME."""
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise BadInput("it exists already, and is left as it is", Location(str(folder)))
    name = re.sub(r"^nzero-", "", re.sub(r"[_. ]", "-", folder.resolve().name.lower()))
    if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", name):
        raise BadInput("name it with letters, digits and hyphens", Location(str(folder)))
    module, registry = "nzero_" + name.replace("-", "_"), default_registry()
    if name in registry.problems or registry.manager.has_plugin(module):
        raise BadInput(f"an installed plugin has the name '{name}'", Location(str(folder)))
    for source, target in _PLUGIN_FILES.items():
        text = files("nzero.cli").joinpath("templates", f"{source}.in").read_text("utf-8")
        path, content = (Template(x).substitute(name=name, module=module) for x in (target, text))
        write_atomically(folder / path, content)
    show(f"Wrote {printable(folder)}. In it, run: pip install -e . pytest && pytest")
