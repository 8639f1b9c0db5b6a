"""The files that a spec reads."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs


def paths_in(value: Any) -> Iterator[Path]:
    """The paths in a problem's parameters, however deep."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, tuple | list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from paths_in(item)
    elif attrs.has(type(value)):
        yield from paths_in(attrs.astuple(value, recurse=False))
