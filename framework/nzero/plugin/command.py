"""A command that a plugin adds."""

from collections.abc import Callable
from typing import Any

from attrs import frozen


@frozen
class Command:
    """`nzero NAME` runs the `click.Command` that `load()` gives. It is called only when needed."""

    name: str
    load: Callable[[], Any]
