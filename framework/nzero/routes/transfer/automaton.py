"""Weighted automata, found by following the transitions from the initial states."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import accumulate, repeat
from operator import mul, truediv
from typing import TypeVar

from attrs import field, frozen

from nzero import progress
from nzero.algebra import ONE, Scalar, as_integer, scalar
from nzero.errors import TooLarge
from nzero.kernel.space import Bound, Lemma, Step
from nzero.language import Sym, call
from nzero.routes.cfinite.space import CFinite
from nzero.routes.transfer import factors
from nzero.routes.transfer.effort import afford_proof, likely_order
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.memory import afford_columns, columns_within_limit
from nzero.routes.transfer.reduction import (
    Matrix,
    System,
    Vector,
    advanced,
    collected,
    merged,
    nonzero,
    reduced_with_members,
    renamed,
    representatives,
    restricted,
    stable_partition,
    useful_states,
)
from nzero.routes.transfer.witness import witness

# How many states `discover` finds at most, unless it is given another limit.
MAX_STATES = 200_000
_FEWEST_FOR_LIMBS = 1000  # additions a term

State = TypeVar("State", bound=Hashable)

_U, _M, _V, _J, _D, _P, _Q, _W = map(Sym, "uMvjdPQw")
_NUMBERS = _U * _M**_J * _V

TRANSFER = Lemma(
    "Transfer matrix",
    (
        "If M is a d by d matrix, u a row and v a column, then the numbers ",
        _NUMBERS,
        " for j = 0, 1, ... obey a linear recurrence of order d with constant coefficients.",
    ),
    (
        "By the Cayley-Hamilton theorem, ",
        _M**_D,
        " is a combination of the lower powers of M. Multiply that identity by ",
        _U * _M**_J,
        " on the left and by v on the right.",
    ),
)

MERGING = Lemma(
    "Trimming and merging",
    (
        "The numbers ",
        _NUMBERS,
        " do not change when a state on no path from u to v is dropped, or when the states are"
        " merged into blocks such that those of one block have the same entry in v and the same"
        " total weight into each block. The same holds for the transposed matrix.",
    ),
    (
        "Each number is a sum over the paths of j steps from u to v, so the other states add"
        " nothing. Let P be the 0-1 matrix that takes each state to its block, and let Q and w be"
        " the matrix and column of the blocks. The condition says that ",
        call("Eq", _M * _P, _P * _Q),
        " and ",
        call("Eq", _V, _P * _W),
        ". So ",
        call("Eq", _NUMBERS, _U * _P * _Q**_J * _W),
        ". Transposing leaves a number as it is.",
    ),
)


@frozen
class Automaton:
    """The numbers u M^j v. `system` is what trimming and merging leave of `found` states."""

    system: System
    found: int
    _quickest: Factored  # the same numbers, in the form that takes the fewest additions
    # For each state that is left, the meaning of one that was merged into it; or nothing.
    meanings: tuple[str, ...] = ()
    # A likely denominator, if making the terms has guessed one. It saves a fit from guessing again.
    guess: list[int] = field(factory=list, init=False, eq=False, repr=False)

    @property
    def size(self) -> int:
        """The number of states that are left."""
        return len(self.system.rows)

    @property
    def cost(self) -> int:
        """About how many additions one term takes."""
        return self._quickest.cost()

    def terms(self) -> Iterator[Scalar]:
        """Yield u M^j v for j = 0, 1, ..."""
        form, c, d = self._quickest.cleared()  # adding fractions would take a gcd each time
        if self.cost >= _FEWEST_FOR_LIMBS and (growth := form.growth()):
            import nzero.routes.transfer.large as large  # NumPy takes a tenth of a second to load

            entries, guess = sum(map(len, self.system.rows)), self.guess if d == 1 else None
            terms = map(scalar, large.terms(form, growth, self.size, guess, entries))
        else:
            terms = map(scalar, form.terms_of(columns_within_limit(form)))
        if c == d == 1:
            return terms
        return map(truediv, terms, accumulate(repeat(d), mul, initial=scalar(c)))

    def every(self, slope: int, residue: int) -> Automaton:
        """The automaton whose j-th term is u M^(slope j + residue) v."""
        if (slope, residue) == (1, 0) or not self.size:
            return self
        u, rows, v = self.system
        try:
            matrix = factors.product([rows] * slope)
        except TooLarge as error:
            raise TooLarge(f"as the length grows by {slope} at a time, {error.cause}") from None
        power = System(advanced(u, [rows] * residue), matrix, v)
        least, members = reduced_with_members(power)
        u, steps, v = self._quickest
        forms = Factored.of(least), Factored(advanced(u, steps * residue), steps * slope, v)
        meanings = tuple(self.meanings[i] for i in members) if self.meanings else ()
        return Automaton(least, self.found, min(forms, key=Factored.cost), meanings)

    def bound(self, start: int, *premises: Step, skipped: int = 0, scale: Scalar = ONE) -> Bound:
        """The bound for a(start + j) = `scale` u M^(`skipped` + j) v, with the matrix as witness.

        The `premises` say why that equation holds. A proof that is out of reach is `TooLarge`.
        """
        if self._quickest.growth() is None:  # or else the limits on the matrix are enough
            self._afford(skipped)
        text = f"Of the {self.found:,} states found, trimming and merging leave {self.size:,}."
        merging = Step("merge", text, premises, MERGING)
        space = CFinite(start, self.size)
        states = f"{self.size:,} state" + "s" * (self.size != 1)
        conclusion = (f"By a transfer matrix of {states}, a(n) ", *space.describe(), ".")
        shown = witness(self.system, self.meanings, start, skipped, scale)
        why = Step("transfer matrix", conclusion, (merging,), TRANSFER, "transfer", shown)
        return Bound(space, why)

    def _afford(self, skipped: int) -> None:
        size = self.size
        try:
            self.afford(2 * size, skipped)
        except TooLarge:
            # The true order may be far below the bound, and the proof then stops sooner.
            order = max(likely_order(self._quickest, size), 1)
            self.afford(min(max(size + order, 4 * order), 2 * size), skipped, order)

    def afford(self, count: int, skipped: int = 0, order: int = 0) -> None:
        """Raise `TooLarge` if `count` terms, after the `skipped` ones, are too much for a proof.

        They are to be compared with a recurrence of about this `order`; by default, half as many.
        """
        afford_proof(self.terms(), skipped + count, self.cost, skipped=skipped, order=order)
        afford_columns(self._quickest, skipped + count)


def discover(
    initial: Mapping[State, Scalar],
    step: Callable[[State], Iterable[tuple[State, Scalar]]],
    final: Callable[[State], Scalar],
    limit: int = MAX_STATES,
    stride: int = 1,
    meaning: Callable[[State], str] | None = None,
) -> Automaton:
    """The automaton whose j-th term is the total weight of the walks of j * `stride` steps.

    The weight of a walk is the product of the `initial` weight of its first state, the weights
    that `step` gives with each next state, and the `final` weight of its last state. A next
    state may be given twice; its weights then add up. More than `limit` states raise `TooLarge`.

    A row of an array is best added in `stride` small steps, one for each cell. The states within
    a stride count toward the limit but not toward the bound, and they make the terms cheaper.
    `meaning` puts a state into words, for the witness of a proof.

    >>> from itertools import islice
    >>> def step(last):  # binary words without 11
    ...     return [(bit, 1) for bit in (0, 1) if last + bit < 2]
    >>> words = discover({0: 1}, step, lambda last: 1)
    >>> words.size, list(islice(words.terms(), 6))
    (2, [1, 2, 3, 5, 8, 13])
    """
    fine, states, phases = _explored(initial, step, final, limit, stride)
    progress.report("Merging states")
    useful = useful_states(fine)
    fine = restricted(fine, useful)

    # The states between two strides are those of M.
    heads = [i for i, state in enumerate(useful) if phases[state] == 0]
    name = {state: i for i, state in enumerate(heads)}
    matrix = factors.product(factors.of_walks(fine.rows, heads, name, stride))
    whole = System(renamed(fine.initial, name), matrix, renamed(fine.final, name))
    block = stable_partition(whole)
    forward = merged(whole, block)
    least, members = reduced_with_members(forward)

    sources = [heads[i] for i in representatives(block)]
    steps = factors.of_walks(fine.rows, sources, dict(zip(heads, block, strict=True)), stride)
    forms = Factored.of(least), Factored(forward.initial, steps, forward.final)
    meanings = tuple(meaning(states[useful[sources[i]]]) for i in members) if meaning else ()
    return Automaton(least, phases.count(0), min(forms, key=Factored.cost), meanings)


def _explored(
    initial: Mapping[State, Scalar],
    step: Callable[[State], Iterable[tuple[State, Scalar]]],
    final: Callable[[State], Scalar],
    limit: int,
    stride: int,
) -> tuple[System, list[State], list[int]]:
    """The system of single steps, its states, and the steps to each state modulo `stride`."""
    states: list[State] = []
    phases: list[int] = []
    numbers: list[dict[State, int]] = [{} for _ in range(stride)]

    def numbered(entries: Iterable[tuple[State, Scalar]], phase: int) -> Vector:
        vector: Vector = {}
        known = numbers[phase]
        for state, weight in entries:
            if weight := weight if type(weight) is int else _exact(weight):
                if (i := known.setdefault(state, fresh := len(states))) == fresh:
                    if i == limit:
                        raise TooLarge(f"the transfer matrix has more than {limit:,} states")
                    states.append(state)
                    phases.append(phase)
                vector[i] = vector[i] + weight if i in vector else weight
        return nonzero(vector)

    first, entries = numbered(initial.items(), 0), 0
    rows: Matrix = []
    for state, phase in zip(states, phases, strict=True):  # which grow meanwhile
        progress.report("Finding states", len(rows), len(states))
        rows.append(row := numbered(step(state), (phase + 1) % stride))
        factors.afford(entries := entries + len(row))
    last = collected((i, _exact(final(state))) for state, i in numbers[0].items())
    return System(first, rows, last), states, phases


def _exact(weight: object) -> Scalar:
    value = scalar(weight)
    return value if (whole := as_integer(value)) is None else whole
