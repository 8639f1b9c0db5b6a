"""Subjects that are not one sequence, such as an optimum."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from nzero.kernel import Subject
from nzero.result import Answer
from nzero.spec.model import Spec


class Question(Subject, ABC):
    """A subject that fits its own candidate, and takes it to the kernel for a verdict."""

    @abstractmethod
    def answer(self, spec: Spec) -> Answer:
        """Settle the spec's claim, or find the answer if it has none."""

    def confirms(self, key: str, stored: Mapping[str, Any], spec: Spec) -> bool:
        """Whether a field of a stored answer is right too, though `answer` now gives another.

        A tied optimum has several points, for example. `stored` is JSON that cannot be trusted.
        """
        return False
