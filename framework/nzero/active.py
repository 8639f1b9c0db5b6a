"""The plugins in force. Layers below the registry reach routes and functions only through here."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import Any

_registry: ContextVar[Any] = ContextVar("registry", default=None)


def registry() -> Any:
    """The registry of the current job; outside a job, that of the installed plugins."""
    # Looked up by name, as a plugin is: the registry itself loads every layer.
    return _registry.get() or import_module("nzero.registry").default_registry()


@contextmanager
def using(registry: Any) -> Iterator[None]:
    """Run the enclosed work with this registry's plugins. None changes nothing."""
    token = _registry.set(registry or _registry.get())
    try:
        yield
    finally:
        _registry.reset(token)
