"""An automaton of d states, for numbers that combine the entries of a d by d matrix's powers."""

from collections.abc import Iterable
from itertools import islice

from nzero.algebra import ONE, ZERO, Scalar
from nzero.routes.transfer.automaton import Automaton, discover
from nzero.routes.transfer.reduction import Matrix, advanced


def companion(rows: Matrix, terms: Iterable[Scalar]) -> Automaton:
    """The automaton of `terms`, which must be a fixed combination of the entries of M^j.

    They obey the recurrence that M does, so its state i can stand for the term j + i.

    >>> lucas = companion([{0: 1, 1: 1}, {0: 1}], [2, 1])
    >>> list(islice(lucas.terms(), 6))
    [2, 1, 3, 4, 7, 11]
    """
    d, power = len(rows), rows
    first = list(islice(terms, d))
    traces: list[Scalar] = []
    q = [ONE]  # the coefficients of det(I - t M), by Newton's identities
    for m in range(1, d + 1):
        traces.append(sum((row.get(i, ZERO) for i, row in enumerate(power)), ZERO))
        q.append(-sum(p * c for p, c in zip(traces, reversed(q), strict=True)) / m)
        power = [advanced(row, [rows]) for row in power if m < d]

    def step(i: int) -> list[tuple[int, Scalar]]:
        return [(i + 1, ONE)] if i < d - 1 else [(d - m, -q[m]) for m in range(1, d + 1)]

    return discover({0: ONE}, step, first.__getitem__)
