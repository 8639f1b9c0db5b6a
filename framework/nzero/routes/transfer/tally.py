"""Walks that add up a statistic, and the automaton for the total of any power of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from functools import cache, cached_property
from math import comb
from typing import Any, Generic, TypeVar

from attrs import frozen

from nzero.algebra import Scalar
from nzero.errors import TooLarge
from nzero.kernel.space import Lemma
from nzero.language import Sym
from nzero.routes.transfer.automaton import MAX_STATES, Automaton, discover

State = TypeVar("State", bound=Hashable)
Option = TypeVar("Option")

# The lemma that `Tally.total` rests on.
MARKING = Lemma(
    "Marking",
    (
        "Let a statistic X be a sum of increments along the walks of a transfer matrix with d"
        " states. Then the total of ",
        Sym("X") ** Sym("r"),
        " over the walks is given by a transfer matrix with (r + 1) d states.",
    ),
    (
        "Expand the r-th power of the sum: each of r numbered marks goes on one step, and"
        " multiplies the weight by that step's increment. Add to the state the number m of marks"
        " that are still to be placed. A step of weight w and increment x places i of them with"
        " the weight binomial(m, i) w x^i, and the end of a walk takes those that are left."
    ),
)


@frozen
class Tally(Generic[State]):
    """Weighted walks as for `discover`, in which the start, each step and the end add to X.

    `initial` lists triples (state, weight, increment), and so does `step(state)`. `final(state)`
    lists a pair (weight, increment) for each way to end there; often there is one or none.
    Increments are exact numbers. `limit`, `stride` and `meaning` are those of `discover`.

    >>> from itertools import islice
    >>> def step(last):  # binary words without 11, where X counts the ones
    ...     return [(bit, 1, bit) for bit in (0, 1) if last + bit < 2]
    >>> words = Tally([(0, 1, 0)], step, lambda last: [(1, 0)])
    >>> [list(islice(words.total(power).terms(), 6)) for power in (0, 1, 2)]
    [[1, 2, 3, 5, 8, 13], [0, 1, 2, 5, 10, 20], [0, 1, 2, 7, 16, 38]]
    """

    initial: Collection[tuple[State, Scalar, Scalar]]
    step: Callable[[State], Iterable[tuple[State, Scalar, Scalar]]]
    final: Callable[[State], Iterable[tuple[Scalar, Scalar]]]
    limit: int = MAX_STATES
    stride: int = 1
    meaning: Callable[[State], str] | None = None

    @cached_property
    def moves(self) -> Callable[[State], Iterable[tuple[State, Scalar, Scalar]]]:
        """`step`, remembered: a state is visited for each power and each number of marks."""
        return cache(lambda state: tuple(self.step(state)))

    def total(self, power: int) -> Automaton:
        """The automaton whose j-th term is the sum of weight * X^`power` over j strides."""
        moves = self.moves if power else self.step

        def step(marked: tuple[State, int]) -> Iterator[tuple[tuple[State, int], Scalar]]:
            return _placing(moves(marked[0]), marked[1])

        def final(marked: tuple[State, int]) -> Scalar:
            state, left = marked
            return sum(w * x**left if left else w for w, x in self.final(state))

        def meaning(marked: tuple[State, int]) -> str:
            assert self.meaning
            return self.meaning(marked[0]) + f"; marks to place: {marked[1]}" * bool(power)

        initial: dict[tuple[State, int], Scalar] = defaultdict(int)
        for marked, weight in _placing(self.initial, power):
            initial[marked] += weight
        return discover(initial, step, final, self.limit, self.stride, self.meaning and meaning)

    def sample(self, lengths: Iterable[int], below: Callable[[int], int]) -> list[Any] | None:
        """The increments of a random walk: of its start, of each step and of its end.

        Its number of strides is the first of `lengths` that has a walk; None if none has. The
        weights are positive integers, and `below(m)` picks from range(m). The increments are only
        passed on, so they may be anything, such as what a picture should show for each step.
        """

        @cache
        def moves(state: State) -> tuple[tuple[State, Scalar, Any], ...]:
            if moves.cache_info().currsize >= self.limit:
                raise TooLarge(f"the transfer matrix has more than {self.limit:,} states")
            return tuple(self.step(state))

        # arrivals[i][state] is the weight of the walks of i steps that end in the state.
        arrivals = [_spread([(1, self.initial)])]
        for length in lengths:
            while len(arrivals) <= length * self.stride:
                arrivals.append(_spread((w, moves(state)) for state, w in arrivals[-1].items()))
            *earlier, last = arrivals[: length * self.stride + 1]
            if ends := [((s, x), w * v) for s, w in last.items() for v, x in self.final(s)]:
                break
        else:
            return None
        state, increment = _picked(ends, below)
        backwards = [increment]
        for level in reversed(earlier):
            ways = [((s, x), w * v) for s, w in level.items() for t, v, x in moves(s) if t == state]
            state, increment = _picked(ways, below)
            backwards.append(increment)
        backwards.append(_picked([(x, w) for s, w, x in self.initial if s == state], below))
        return backwards[::-1]


def _placing(
    moves: Iterable[tuple[State, Scalar, Scalar]], marks: int
) -> Iterator[tuple[tuple[State, int], Scalar]]:
    """Each move, with each number of the marks placed on it."""
    for state, weight, increment in moves:
        yield (state, marks), weight
        if marks and increment != 0:
            for i in range(1, marks + 1):
                yield (state, marks - i), weight * comb(marks, i) * increment**i


def _spread(sources: Iterable[tuple[int, Iterable[tuple[State, int, Any]]]]) -> dict[State, int]:
    reached: dict[State, int] = defaultdict(int)
    for weight, moves in sources:
        for state, factor, _ in moves:
            reached[state] += weight * factor
    return reached


def _picked(options: list[tuple[Option, int]], below: Callable[[int], int]) -> Option:
    """One option, with probability proportional to its weight."""
    place = below(sum(weight for _, weight in options))
    for option, weight in options:
        if (place := place - weight) < 0:
            return option
    raise ValueError("`below` gave a number that is too large")
