"""Subjects that are not one sequence, such as an optimum."""

from abc import ABC, abstractmethod

from nzero.kernel import Subject
from nzero.result import Answer
from nzero.spec.model import Spec


class Question(Subject, ABC):
    """A subject that fits its own candidate, and takes it to the kernel for a verdict."""

    @abstractmethod
    def answer(self, spec: Spec) -> Answer:
        """Settle the spec's claim, or find the answer if it has none."""
