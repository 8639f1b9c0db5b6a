"""A job that is no single spec, for a plugin's command to run as `nzero prove` runs specs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from nzero.result import Result


class Task(ABC):
    """Work that gives some results. It may run in another process, so it must pickle."""

    title: str

    @abstractmethod
    def identity(self) -> str:
        """Text that differs whenever the results may. A journal knows the task by it."""

    @abstractmethod
    def results(self, registry: Any) -> Iterable[Result]:
        """Do the work. If time runs out, the results that were yielded are kept."""

    @abstractmethod
    def stopped(self, reason: str, done: int) -> Iterable[Result]:
        """What stands for the rest, if it could not finish after yielding `done` results."""
