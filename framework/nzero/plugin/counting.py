"""From objects that are the walks of a transfer matrix to their count, totals and moments.

See docs/statistics.md. Import this module where the sequence is built, as it loads two routes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count, islice, tee
from typing import Any

from attrs import Factory, field, frozen
from flint import fmpq

from nzero import active
from nzero.algebra import ONE, Scalar
from nzero.errors import BadInput, TooLarge
from nzero.kernel import Bound, RationalGF, Sequence, Step, Theorem, settle
from nzero.language import N, Text, call, plain
from nzero.plugin import asymptotics
from nzero.plugin.fitting import Sample
from nzero.plugin.length import Length
from nzero.plugin.statistics import Moment, pieces, total_name
from nzero.result import Corollary, Result
from nzero.routes.ratio import RatioSequence
from nzero.routes.ratio.poles import dominant_pole
from nzero.routes.transfer import (
    MARKING,
    REACHING,
    Automaton,
    Support,
    Tally,
    support,
)
from nzero.routes.transfer.powers import all_totals, is_slow

MAX_ADDITIONS = 10**9  # for the terms that a proof may need
MAX_LIMIT_STATES = 150  # of the count, for the limiting mean and variance to be worked out
_FEW_SKIPPED = 16  # terms before the first, which are made without an estimate


@frozen(kw_only=True)
class Objects:
    """Objects of size n, for n >= `offset`, that are the walks of `length` strides of a `tally`.

    - `name` is plural, with no article: "binary words of length n".
    - `why` is the step that says why the objects are the walks.
    - `statistic` completes "X is".
    - `length` is `Length(a, b)` for a n + b strides, and n by default. `LENGTH` reads one.
    - `weighted` says that the objects have weights. A moment needs positive rational ones.
    - `divisor` divides every total, as when objects are counted up to a symmetry.
    - `key` is the parameter to blame for too many states.
    - `adjustable` says that the problem has the parameter `length`, which an error may advise.

    >>> def step(last):
    ...     return [(bit, 1, bit) for bit in (0, 1) if last + bit < 2]
    >>> words = Objects(
    ...     tally=Tally([(0, 1, 0)], step, lambda last: [(1, 0)]),
    ...     name="binary words of length n without 11",
    ...     statistic="the number of ones",
    ...     why=Step("letters", "The state is the last letter."),
    ... )
    >>> words.sequence(None).terms(5), words.sequence(Moment(1, "raw")).terms(5)
    ([1, 2, 3, 5, 8], [0, 1/2, 2/3, 1, 5/4])
    """

    tally: Tally[Any]
    name: Text
    why: Step
    statistic: Text = ""
    offset: int = 0
    length: Length = Factory(Length)
    weighted: bool = False
    divisor: int = 1
    key: str | None = None
    adjustable: bool = False
    _automata: dict[int, Automaton] = field(factory=dict, init=False, eq=False, repr=False)
    # By their highest power, the totals that are made together. Each reader takes a copy.
    _together: dict[int, Iterator[list[Scalar]] | None] = field(
        factory=dict, init=False, eq=False, repr=False
    )

    def sequence(self, moment: Moment | None) -> Sequence:
        """The count if `moment` is None, or else that total or moment."""
        if moment is None or moment.is_total:
            return Total(self, moment.order if moment else 0, self.offset)
        return MomentSequence(self, moment)

    def automaton(self, power: int) -> Automaton:
        """The automaton of the total of X^`power`. Its term number `place(n)` belongs to n."""
        if power not in self._automata:
            slope = self.length.slope
            try:
                found = self.tally.total(power).every(slope, self.length.shift % slope)
            except TooLarge as error:
                error.key = error.key or self.key
                raise
            self._automata[power] = found
        return self._automata[power]

    def terms(self, power: int) -> Iterator[Scalar]:
        """The terms of `automaton(power)`, made in the quickest way."""
        if power and not self._together and is_slow(self.automaton(power)):
            slope = self.length.slope
            self._together[power] = all_totals(self.tally, power, slope, self.length.shift % slope)
        for highest, totals in self._together.items():
            if totals and power <= highest:
                self._together[highest], copy = tee(totals)
                return (row[power] for row in copy)
        return self.automaton(power).terms()

    def place(self, n: int) -> int:
        return self.length.at(n) // self.length.slope

    def limits(self) -> list[Corollary]:
        """The limits of the mean and the variance of X over n, if they are within easy reach."""
        gfs = {}
        with suppress(TooLarge):
            if self.automaton(0).size > MAX_LIMIT_STATES or not support(self.automaton(0).system):
                return []
            for power in range(3):
                if not (gf := Total(self, power, self.offset).proved_gf()):
                    break
                gfs[total_name(power)] = gf
                if not dominant_pole(gfs, total_name(0)):
                    break
        return list(asymptotics.limits_per_step(gfs))


class Total(Sequence):
    """The sum of X^`power` over the objects, from n = `offset` on. It is C-finite."""

    def __init__(self, objects: Objects, power: int, offset: int) -> None:
        if objects.place(offset) < 0:
            raise BadInput(f"a({offset}) would be about objects of negative length", key="offset")
        self.objects, self.power, self.offset = objects, power, offset

    @property
    def automaton(self) -> Automaton:
        return self.objects.automaton(self.power)

    def definition(self) -> Text:
        objects = self.objects
        if self.power:
            total = Moment(self.power, "total")
            words = total.definition(objects.name, objects.statistic, weighted=objects.weighted)
        else:
            what = "total weight of the" if objects.weighted else "number of"
            words = (f"Let a(n) be the {what} ", *pieces(objects.name), ".")
        return (*words, f" The sum is divided by {objects.divisor}." * (objects.divisor != 1))

    def generate(self) -> Iterator[Scalar]:
        if (skipped := self.objects.place(self.offset)) > _FEW_SKIPPED and self.objects.weighted:
            self.automaton.afford(1, skipped)
        # Dividing u instead would cost the matrix its fast integer arithmetic.
        terms = islice(self.objects.terms(self.power), skipped, None)
        divisor = self.objects.divisor
        return terms if divisor == 1 else (term / divisor for term in terms)

    def bound(self) -> Bound:
        objects, size = self.objects, self.automaton.size
        if (additions := 2 * size * self.automaton.cost) > MAX_ADDITIONS:
            raise TooLarge(
                f"{size:,} states are left after merging, so a proof would take about"
                f" {additions:,} additions; the limit is {MAX_ADDITIONS:,}",
                key=objects.key,
            )
        why = objects.why
        if self.power:
            text = f"For the power {self.power} of X, a state also counts the marks to be placed."
            why = Step("marks", text, (why,), MARKING)
        if (slope := objects.length.slope) > 1:
            text = f"The length grows by {slope} with n, so M is replaced by its power {slope}."
            why = Step("length", text, (why,))
        skipped, scale = objects.place(self.offset), ONE / objects.divisor
        return self.automaton.bound(self.offset, why, skipped=skipped, scale=scale)

    def proved_gf(self) -> RationalGF | None:
        """The generating function, fitted and proved, if its coefficients are rational numbers."""
        u, rows, v = self.automaton.system
        if not all(isinstance(w, int | fmpq) for row in (u, *rows, v) for w in row.values()):
            return None
        space = self.bound().space
        sample = Sample(self, self.terms(2 * self.automaton.size + 1), self.offset, True, space)
        fit = active.registry().ansatzes["c-finite"].fit(sample)
        if fit and isinstance(gf := fit.statement, RationalGF):
            return gf if isinstance(settle(self, gf), Theorem) else None
        return None

    def corollaries(self, result: Result) -> Iterable[Corollary]:
        return self.objects.limits() if self.power else ()


class MomentSequence(RatioSequence):
    """A raw, factorial or central moment. It starts after the last n that has no objects."""

    ansatzes = ("polynomial", "c-finite-ratio")

    def __init__(self, objects: Objects, moment: Moment) -> None:
        self.objects, self.moment = objects, moment
        offset = _inhabited_from(objects, moment)
        parts = {total_name(j): Total(objects, j, offset) for j in moment.powers}
        text = ("There are objects for every ", call("Ge", N, offset), ", so S_0 is positive.")
        inhabited = Step("objects", text, (), REACHING, "transfer")
        why = Step("moments", "The j-th raw moment is S_j/S_0.", (inhabited,))
        super().__init__(moment.expression(), parts, [total_name(0)], why)

    def definition(self) -> Text:
        objects = self.objects
        words = self.moment.definition(objects.name, objects.statistic, weighted=objects.weighted)
        if self.offset == objects.offset:
            return words
        gap = f" There are none for n = {self.offset - 1}, so a(n) starts at n = {self.offset}."
        return (*words, gap)

    def corollaries(self, result: Result) -> Iterator[Corollary]:
        if found := asymptotics.of_result(result, total_name(0)):
            yield found.corollary()
        yield from self.objects.limits()


def _inhabited_from(objects: Objects, moment: Moment) -> int:
    """The first n from which there are always objects. Without one, the moment is refused."""
    found = support(objects.automaton(0).system)
    if found is None:
        cause = f"a {moment.name} needs positive rational weights; `kind: total` takes any"
        raise BadInput(cause, key="statistic")
    if not all(found.cycle):
        raise BadInput(_gaps(objects, moment, found), key="statistic")
    late = range(objects.offset, len(found.head) - objects.place(0))
    empty = [n for n in late if not found.holds(objects.place(n))]
    return empty[-1] + 1 if empty else objects.offset


def _gaps(objects: Objects, moment: Moment, found: Support) -> str:
    """Why there is no moment, when infinitely many n have no objects, and what to write instead."""
    empty = (n for n in count(objects.offset) if not found.holds(objects.place(n)))
    cause = (
        f"for n = {', '.join(map(str, islice(empty, 3)))}, ... there are no objects, and so no"
        f" {moment.name}; `kind: total` is defined for every n"
    )
    if not (objects.adjustable and any(found.cycle)):
        return cause
    late = max(objects.offset, len(found.head) - objects.place(0))
    n = next(n for n in count(late) if found.holds(objects.place(n)))
    slope = objects.length.slope * found.period
    advice = Length(slope, objects.length.at(n) % slope)
    return f"{cause}, or keep to sizes that have objects with `length: {plain(advice.expression)}`"
