"""Counterexamples that lie past the terms, for a sequence whose formula is proved.

Where the normal form of the difference is 0 the claim holds, so the search skips those n, and
works out the formula at the next one alone. It only ever refutes.
"""

from itertools import count, islice
from typing import Any

from nzero.algebra import Scalar, parameters_of
from nzero.errors import NoBound, TooLarge
from nzero.kernel.sequence import Sequence
from nzero.kernel.space import Bound
from nzero.kernel.statements import SequenceStatement
from nzero.kernel.theorem import Conjecture, Refutation
from nzero.language import Expr
from nzero.routes.auxiliary.atoms import at

_MOST_CASES_TRIED = 8


class _ByFormula(Sequence):
    """A sequence whose terms come from its formula, each without the earlier ones."""

    def __init__(self, sequence: Sequence, formula: Expr) -> None:
        self.offset = sequence.offset
        self.auxiliaries = {
            name: other if other.formula is None else _ByFormula(other, other.formula)
            for name, other in sequence.auxiliaries.items()
        }
        self.function = self.evaluator(formula)
        self.values: dict[int, Scalar] = {}

    def term(self, n: int) -> Scalar:
        if n not in self.values:
            self.values[n] = self.function(n)
        return self.values[n]


def search_beyond(
    known: Any, sequence: Sequence, conjecture: Conjecture
) -> Conjecture | Refutation:
    """Go on from the cases checked, with a `KnownFormula`.

    A claim shown false too far out to print raises `TooLarge`.
    """
    statement, start = conjecture.statement, conjecture.start
    if start is None or not isinstance(statement, SequenceStatement):
        return conjecture
    try:
        difference = known.difference(statement, sequence, start)
    except NoBound:
        return conjecture
    reached = start + conjecture.checked
    if difference.value == 0 or difference.threshold > reached:
        return conjecture
    direct = _ByFormula(sequence, known.formula)
    suspects = (n for n in count(reached) if at(difference.value, "n", n) != 0)
    for n in islice(suspects, _MOST_CASES_TRIED):
        if n + statement.span()[1] > known.farthest:
            if difference.has_atoms or parameters_of([difference.value]) & {*direct.auxiliaries}:
                break
            raise TooLarge(
                f"the claim is false, first at n = {n:,}, but the limit for a counterexample"
                f" here is n = {known.farthest:,}"
            )
        if found := next(statement.failures(direct, n, n + 1), None):
            return Refutation(statement, start, found[1]())
    return conjecture


def refute_by_formula(sequence: Sequence, conjecture: Conjecture) -> Conjecture | Refutation:
    """The same search, with the first proved formula among the sequence's bounds."""
    spaces = (bound.space for bound in sequence.bounds() if isinstance(bound, Bound))
    known = next((space for space in spaces if hasattr(space, "farthest")), None)
    return known.refute(sequence, conjecture) if known else conjecture
