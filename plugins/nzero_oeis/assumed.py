"""An entry's sequence, on the hypothesis that one of its lines is true."""

from collections.abc import Callable, Iterable
from functools import partial

from attrs import evolve

from nzero.algebra import Scalar
from nzero.language import Text
from nzero.plugin import Bound, NoBound, Sequence, Step
from nzero_oeis.reading import Reading

_EFFORT = 40  # the kernel compares this many spare cases under a hypothesis


class Assumed(Sequence):
    """It has the terms and bounds of the `reading` of that `line`.

    Each bound carries the hypothesis. There is no `defined_by`, so no route can go round them.
    """

    def __init__(self, reading: Reading, number: str, line: str) -> None:
        self.stated, self.number = reading.sequence, number
        self.offset, self.effort = self.stated.offset, min(self.stated.effort, _EFFORT)
        moved = ", once its series is moved to the entry's offset" * reading.displaced
        self.hypothesis = f'the entry\'s line "{line}" is true{moved}'

    def definition(self) -> Text:
        return f"Let a(n) be the sequence {self.number} of the OEIS."

    def compute(self, count: int) -> list[Scalar]:
        terms = self.stated.terms(count)
        self.relied_on.update(self.stated.relied_on)
        return terms

    def routes(self) -> Iterable[Callable[[], Bound]]:
        return (partial(self._assumed, outcome) for outcome in self.stated.bounds())

    def _assumed(self, outcome: Bound | NoBound) -> Bound:
        if isinstance(outcome, NoBound):
            raise outcome
        read = self.stated.definition()
        pieces = (read,) if isinstance(read, str) else read
        text = ("The hypothesis is read as follows. ", *pieces)
        why = outcome.derivation
        step = evolve(why, premises=(Step("assumption", text), *why.premises))
        return Bound(outcome.space, step, (self.hypothesis,))
