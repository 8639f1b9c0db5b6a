"""nzero: from a definition to a theorem.

>>> import nzero
>>> nzero.prove(term="Sum(fibonacci(k), (k, 0, n))", claim="fibonacci(n + 2) - 1").status
'proved'
"""

from importlib import import_module
from typing import Any

from nzero import moved

moved.install()

# Loaded on first use, so that a plugin can import one layer without the ones above it.
_HOMES = {
    "BadInput": "nzero.errors",
    "Registry": "nzero.registry",
    "Result": "nzero.result",
    "check_certificate": "nzero.certificate",
    "guess": "nzero.pipeline.guess",
    "hookimpl": "nzero.marker",
    "load": "nzero.api",
    "problem": "nzero.plugin",
    "prove": "nzero.api",
    "prove_all": "nzero.api",
    "terms": "nzero.api",
    "write_certificate": "nzero.certificate",
    "write_report": "nzero.api",
}
__all__ = list(_HOMES)
__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'nzero' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
