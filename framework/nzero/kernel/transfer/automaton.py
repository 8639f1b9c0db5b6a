"""Weighted automata, found by following the transitions from the initial states."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from attrs import frozen

from nzero import progress
from nzero.algebra import Scalar, as_integer, scalar
from nzero.errors import TooLarge
from nzero.kernel.cfinite import CFinite
from nzero.kernel.space import Bound, Lemma, Step
from nzero.kernel.transfer.reduction import System, Vector, collected, reduced

MAX_STATES = 200_000
MAX_TRANSITIONS = 6_000_000

State = TypeVar("State", bound=Hashable)

TRANSFER = Lemma(
    "Transfer matrix",
    "If M is a d by d matrix, u a row and v a column, then the numbers u M^j v, for j = 0, 1, ...,"
    " obey a linear recurrence of order d with constant coefficients.",
    "By the Cayley-Hamilton theorem, M^d is a combination of the lower powers of M. Multiply that"
    " identity by u M^j on the left and by v on the right.",
)

MERGING = Lemma(
    "Trimming and merging",
    "The numbers u M^j v do not change when a state on no path from u to v is dropped, or when the"
    " states are merged into blocks such that those of one block have the same entry in v and the"
    " same total weight into each block. The same holds for the transposed matrix.",
    "The number u M^j v is a sum over the paths of j steps from u to v, so the other states add"
    " nothing. Let P be the 0-1 matrix that takes each state to its block. The condition says that"
    " M P = P M' and v = P v', where M' and v' belong to the blocks. So u M^j v = (u P) M'^j v'."
    " Transposing leaves a number as it is.",
)


@frozen
class Automaton:
    """The numbers u M^j v of a trimmed and merged matrix, which began with `found` states."""

    _system: System
    found: int

    @property
    def size(self) -> int:
        """The number of states that are left."""
        return len(self._system.rows)

    def terms(self) -> Iterator[Scalar]:
        """Yield u M^j v for j = 0, 1, ..."""
        initial, rows, final = self._system
        first, sums = _by_weight(initial), [_by_weight(row) for row in rows]
        column = [final.get(state, 0) for state in range(self.size)]
        while True:
            yield scalar(_dot(first, column))
            column = [_dot(row, column) for row in sums]

    def bound(self, start: int, *premises: Step) -> Bound:
        """The bound for a(start + j) = u M^j v. The `premises` say why that equation holds."""
        text = f"Of the {self.found:,} states found, trimming and merging leave {self.size:,}."
        merging = Step("merge", text, premises, MERGING)
        space = CFinite(start, self.size)
        conclusion = ("So a(n) ", *space.describe(), ".")
        return Bound(space, Step("transfer matrix", conclusion, (merging,), TRANSFER))


def discover(
    initial: Mapping[State, Scalar],
    step: Callable[[State], Iterable[tuple[State, Scalar]]],
    final: Callable[[State], Scalar],
    limit: int = MAX_STATES,
) -> Automaton:
    """The automaton whose j-th term is the total weight of the walks of j steps.

    The weight of a walk is the product of the `initial` weight of its first state, the weights
    that `step` gives with each next state, and the `final` weight of its last state. A next
    state may be given twice; its weights then add up. More than `limit` states raise `TooLarge`.

    >>> from itertools import islice
    >>> def step(last):  # binary words without 11
    ...     return [(bit, 1) for bit in (0, 1) if last + bit < 2]
    >>> words = discover({0: 1}, step, lambda last: 1)
    >>> words.size, list(islice(words.terms(), 6))
    (2, [1, 2, 3, 5, 8, 13])
    """
    states: list[State] = []
    numbers: dict[State, int] = {}

    def numbered(entries: Iterable[tuple[State, Scalar]]) -> Iterator[tuple[int, Scalar]]:
        for state, weight in entries:
            if weight := weight if type(weight) is int else _exact(weight):
                if (number := numbers.setdefault(state, len(states))) == len(states):
                    if number == limit:
                        raise TooLarge(f"the transfer matrix has more than {limit:,} states")
                    states.append(state)
                yield number, weight

    first, transitions = collected(numbered(initial.items())), 0
    rows: list[Vector] = []
    for state in states:  # which grows meanwhile
        progress.report("Finding states", len(rows), len(states))
        rows.append(collected(numbered(step(state))))
        if (transitions := transitions + len(rows[-1])) > MAX_TRANSITIONS:
            raise TooLarge(f"the transfer matrix has more than {MAX_TRANSITIONS:,} nonzero entries")
    last = collected((i, _exact(final(state))) for i, state in enumerate(states))
    progress.report("Merging states")
    return Automaton(reduced(System(first, rows, last)), len(states))


def _exact(weight: object) -> Scalar:
    value = scalar(weight)
    return value if (whole := as_integer(value)) is None else whole


def _by_weight(vector: Vector) -> list[tuple[Scalar, list[int]]]:
    states = defaultdict(list)
    for state, weight in vector.items():
        states[weight].append(state)
    return list(states.items())


def _dot(row: list[tuple[Scalar, list[int]]], column: list[Scalar]) -> Scalar:
    return sum(weight * sum(map(column.__getitem__, states)) for weight, states in row)
