"""Finding the plugins, and what they offer."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

import pluggy

from nzero import hookspecs
from nzero.plugin import Ansatz, Figure, Problem, Reporter, Result
from nzero.spec.loader import Loader


def _built_in(package: str) -> Iterator[Any]:
    """Each public module of a package is an ordinary plugin."""
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        if not module.name.startswith("_"):
            yield importlib.import_module(f"{package}.{module.name}")


class Registry:
    """The built-in plugins and those of the `nzero` entry-point group."""

    def __init__(self) -> None:
        self.manager = pluggy.PluginManager("nzero")
        self.manager.add_hookspecs(hookspecs)
        for module in (*_built_in("nzero.ansatz"), importlib.import_module("nzero.report")):
            self.manager.register(module)
        self.manager.load_setuptools_entrypoints("nzero")

    def _offered(self, hook: str) -> dict[str, Any]:
        offers = (item for items in getattr(self.manager.hook, hook)() for item in items)
        return {item.name: item for item in sorted(offers, key=lambda item: item.name)}

    @cached_property
    def problems(self) -> dict[str, Problem]:
        return self._offered("nzero_problems")

    @cached_property
    def ansatzes(self) -> dict[str, Ansatz]:
        """By name, simplest first."""
        offered = self._offered("nzero_ansatzes")
        return dict(sorted(offered.items(), key=lambda pair: pair[1].rank))

    @cached_property
    def reporters(self) -> dict[str, Reporter]:
        return self._offered("nzero_reporters")

    @property
    def loader(self) -> Loader:
        return Loader(self.problems, self.ansatzes)

    def figures(self, result: Result) -> list[Figure]:
        return [f for figures in self.manager.hook.nzero_figures(result=result) for f in figures]


@cache
def default_registry() -> Registry:
    """The registry of the installed plugins, built on first use."""
    return Registry()
