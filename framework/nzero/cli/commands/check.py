"""`nzero check`."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from nzero.certificate import InvalidCertificate, check_certificate
from nzero.cli.console import EXIT_BAD_INPUT, EXIT_UNPROVED, progress_bar, show, show_error
from nzero.cli.options import has_broken_file, plugin_option
from nzero.errors import BadInput, Location
from nzero.progress import printable
from nzero.registry import Registry
from nzero.report import terminal
from nzero.result import Result

_EXIT_CODES = {"valid": 0, "invalid": EXIT_UNPROVED, "unreadable": EXIT_BAD_INPUT}


def _files(path: Path) -> Iterator[Path | BadInput]:
    if not path.is_dir():
        yield path
    elif found := sorted(path.rglob("*.json")):
        yield from found
    else:
        yield BadInput("this folder holds no .json certificate", Location(str(path)))


def _show_valid(file: Path, result: Result, in_full: bool) -> None:
    line = printable(f"{file}: {terminal.heading(result)}")
    show(f"{click.style('valid', fg='green', bold=True)} {line}")
    if in_full:
        show(terminal.body(result) + "\n")


@click.command("check")
@click.argument(
    "paths",
    nargs=-1,
    required=True,
    type=click.Path(path_type=Path),
    metavar="CERTIFICATE|FOLDER...",
)
@click.option(
    "--show", "in_full", is_flag=True, help="Print each statement: a title is not checked."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON array.")
@plugin_option
def command(paths: tuple[Path, ...], in_full: bool, as_json: bool, registry: Registry) -> None:
    """Check certificates again from their definitions, with no fitting."""
    tally: Counter[str] = Counter()
    records: list[dict[str, Any]] = []
    for file in (file for path in paths for file in _files(path)):
        try:
            if isinstance(file, BadInput):
                raise file
            with progress_bar(file.name):
                result = check_certificate(file, registry)
        except InvalidCertificate as error:
            tally["invalid"] += 1
            records.append({"file": str(file), "valid": False, "reason": error.cause})
            if not as_json:
                show(f"{click.style('REJECTED', fg='red', bold=True)} {printable(error)}")
        except BadInput as error:
            tally["unreadable"] += 1
            name = error.where.file if error.where else str(file)
            records.append({"file": name, "valid": False, "reason": error.cause})
            show_error(error)
        else:
            tally["valid"] += 1
            if as_json:
                records.append({"file": str(file), "valid": True, "result": result.to_json()})
            else:
                _show_valid(file, result, in_full)
    if as_json:
        show(json.dumps(records, indent=2))
    elif tally.total() > 1:
        show(", ".join(f"{count} {outcome}" for outcome, count in tally.most_common()))
    codes = (_EXIT_CODES[outcome] for outcome in tally)
    raise SystemExit(max(EXIT_BAD_INPUT * has_broken_file(registry), *codes))
