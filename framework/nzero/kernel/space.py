"""Bounds: the space that a sequence lies in, and why."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from nzero.language import Text

if TYPE_CHECKING:
    from nzero.kernel.sequence import Sequence
    from nzero.kernel.statements import SequenceStatement


@frozen
class Lemma:
    """A general fact that a proof rests on. Reports print it with its proof."""

    name: str
    statement: Text
    proof: Text


@frozen
class Step:
    """One step of a derivation: `text` follows from `premises` by `rule`, or by `lemma`."""

    rule: str
    text: Text
    premises: tuple[Step, ...] = ()
    lemma: Lemma | None = None

    def walk(self) -> Iterator[Step]:
        """Yield every step, each after its premises."""
        for premise in self.premises:
            yield from premise.walk()
        yield self


@frozen
class Horizon:
    """A statement that holds for start <= n < `stop` holds for all n >= start, because of `step`.

    `n0` is how many terms that takes, where it is not simply how many those cases read.
    """

    stop: int
    step: Step
    n0: int | None = None


class Space(ABC):
    """A set of sequences in which finitely many cases decide a statement."""

    @abstractmethod
    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        """How far to check `statement`, given that `sequence` lies in this space.

        It must show that the statement's side lies in a suitable space too, and that the
        statement is defined for all n >= start. If it cannot, it raises `NoBound`.
        """

    def excludes(self, sequence: Sequence) -> bool:
        """Whether the terms computed so far show that `sequence` is not in this space."""
        return False


@frozen
class Bound:
    """The sequence lies in `space`, by `derivation`, which starts from the definition.

    With a `hypothesis`, the bound is assumed, and theorems that use it are conditional.
    """

    space: Space
    derivation: Step
    hypothesis: Text | None = None
