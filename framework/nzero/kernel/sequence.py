"""What a problem defines: usually a sequence, with its exact terms and its bounds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from time import process_time
from types import MappingProxyType
from typing import Any

from attrs import Factory, define

from nzero import progress, record
from nzero.algebra import Scalar, scalar
from nzero.algebra.scalars import size_in_bits
from nzero.errors import NoBound, OutOfTerms, TooLarge, Undefined
from nzero.kernel.route import Definition, joined, routes_with
from nzero.kernel.space import Bound
from nzero.language import Expr, Text, compile_expression, free_names
from nzero.language.functions import integer
from nzero.language.linear import UNKNOWN

MAX_TERMS = 2_100_000
MAX_TOTAL_BITS = 2**32
_FEWEST_TERMS = 4  # a limit met before this many terms is bad input, not a lack of data

# A doubted bound is tested on as many terms as this time gives, within these counts.
TESTING_SECONDS, TESTED_TERMS = 0.25, (10, 1000)


class Subject:
    """Anything that a theorem can be about."""

    def definition(self) -> Text:
        """The definition, in words and symbols. For a sequence it starts "Let a(n) be"."""
        return "Let a(n) be the sequence that the problem defines."

    def corollaries(self, result: Any) -> Iterable[Any]:
        """Each `Corollary` of a `Result` that is proved, conditional or conjectured."""
        return ()


@define
class _Memo:
    terms: list[Scalar] = Factory(list)
    bits: int = 0
    source: Iterator[object] | None = None
    shortage: str | None = None
    error: Exception | None = None
    bounds: list[Bound | NoBound] = Factory(list)
    relied_on: record.Record = Factory(record.Record)
    tested: bool = False


class Sequence(Subject):
    """A sequence a(offset), a(offset + 1), ... Write `generate` or `compute` for its terms.

    For a proof, write `bound`; or set `defined_by`, and the routes will look for one.
    """

    offset: int = 0
    # How many terms are worth computing when no bound says how many are needed.
    effort: int = 200
    # Whether only a list of terms is known; all of them are then used.
    finite: bool = False
    # The ansätze to try by default, in order; empty for all, simplest first.
    ansatzes: tuple[str, ...] = ()
    # Other sequences that a formula may name, as E1 stands for E1(n).
    auxiliaries: Mapping[str, Sequence] = MappingProxyType({})
    # What the definition divides by; a theorem excludes the parameter values where one is 0.
    divisors: tuple[Expr, ...] = ()
    # The parameters that stand for positive numbers; any other is generic.
    positive: frozenset[str] = frozenset()
    # The n-th term as an expression, if that is the definition.
    formula: Expr | None = None
    # The definition as a statement, for the routes to read.
    defined_by: Definition | None = None
    # Whether its bound may come from code that is not nzero's own, and so is tested harder.
    doubted: bool = False

    def generate(self) -> Iterator[object]:
        """Yield the terms one by one, as ints, Fractions or python-flint values."""
        raise NotImplementedError("a sequence needs `generate` or `compute`")

    def compute(self, count: int) -> Iterable[object] | None:
        """The first `count` terms or more, for sequences that are faster to make in one batch."""
        return None

    def bound(self) -> Bound:
        """The space that the sequence lies in, from its definition and never from a fit."""
        if self.defined_by is None:
            raise NoBound("the problem gives no bound")
        reasons = []
        for route in routes_with("bound"):
            try:
                return route.bound_of(self)
            except NoBound as refusal:
                reasons.append(refusal)
        raise NoBound(joined(reasons))

    def routes(self) -> Iterable[Callable[[], Bound]]:
        """The ways to a bound, cheapest first. A later one runs only if the earlier ones fail."""
        if self.defined_by is None:
            return (self.bound,)
        own = [self.bound] if type(self).bound is not Sequence.bound else []
        return (*own, *(partial(route.bound_of, self) for route in routes_with("bound")))

    def spare_cases(self, stop: int) -> int:
        """How many cases to check from n = `stop` on, past N0, to expose a wrong bound."""
        return 4

    def tested_until(self) -> int:
        """The n before which a doubted bound is tested. It computes the terms up to there."""
        (fewest, most), memo = TESTED_TERMS, self._memo
        if not memo.tested:
            memo.tested, deadline = True, process_time() + TESTING_SECONDS
            self.reach(min(fewest, self.effort))
            while self.known < most and not self.shortage and process_time() < deadline:
                self.reach(self.known + 1)
        return self.offset + self.known

    @cached_property
    def _memo(self) -> _Memo:
        return _Memo()

    @property
    def known(self) -> int:
        """How many terms have been computed."""
        return len(self._memo.terms)

    @property
    def shortage(self) -> str | None:
        """Why there are no more terms, once they have run out."""
        return self._memo.shortage

    @property
    def error(self) -> Exception | None:
        """The error that making the next term raised, if any."""
        return self._memo.error

    @property
    def relied_on(self) -> record.Record:
        """What making the terms has divided by, and the conventions that it has met."""
        return self._memo.relied_on

    def end_here(self, reason: str) -> None:
        """Make no further terms."""
        self._memo.shortage = self._memo.shortage or reason

    def bounds(self) -> Iterator[Bound | NoBound]:
        """Yield the outcome of each route, working it out at most once."""
        outcomes = self._memo.bounds
        for i, route in enumerate(self.routes()):
            if i == len(outcomes):
                try:
                    outcomes.append(route())
                except NoBound as refusal:
                    outcomes.append(refusal)
            yield outcomes[i]

    def terms(self, count: int) -> list[Scalar]:
        """The first `count` terms, or as many as there are."""
        available = self.reach(count)
        return self._memo.terms[:available]

    def reach(self, count: int) -> int:
        """Compute the first `count` terms, and return how many of them there are."""
        memo = self._memo
        if count > len(memo.terms) and memo.shortage is None:
            if memo.error:  # a generator that has raised would look merely finished
                raise memo.error
            try:
                with record.keeping(memo.relied_on):
                    self._extend(count)
            except Exception as error:
                if not isinstance(error, TooLarge) or len(memo.terms) < _FEWEST_TERMS:
                    memo.error = error
                    raise
                memo.shortage = error.cause
        return max(min(count, len(memo.terms)), 0)

    def _extend(self, count: int) -> None:
        memo = self._memo
        if memo.source is None:
            progress.report("Generating terms")
            if (batch := self.compute(min(count, MAX_TERMS))) is not None:
                memo.terms = list(map(scalar, batch))
                if len(memo.terms) < count:
                    memo.shortage = f"only {len(memo.terms)} terms are known"
                return
            memo.source = iter(self.generate())
        for term in map(scalar, memo.source):
            memo.terms.append(term)
            memo.bits += size_in_bits(term)
            progress.report("Generating terms", len(memo.terms), count)
            if len(memo.terms) >= MAX_TERMS or memo.bits > MAX_TOTAL_BITS:
                raise TooLarge(f"the limit on data was reached after {len(memo.terms):,} terms")
            if len(memo.terms) == count:
                return
        memo.shortage = f"only {len(memo.terms)} terms are known"

    def term(self, n: int) -> Scalar:
        """The term a(n)."""
        i, terms = n - self.offset, self._memo.terms
        if i < 0:
            raise Undefined(f"a({n}) comes before the first term, a({self.offset})")
        if i < len(terms):
            return terms[i]
        if i >= MAX_TERMS:
            raise OutOfTerms(f"the limit is {MAX_TERMS:,} terms")
        # Doubling keeps a batch computation from starting over at every term.
        if self.reach(i + 1 if self._memo.source else max(i + 1, 2 * len(terms))) <= i:
            raise OutOfTerms(self.shortage)
        return self._memo.terms[i]

    def evaluator(self, expr: Expr) -> Callable[[int], Scalar]:
        """An expression as a function of n, in which a(...) and the auxiliaries have values."""

        def own_term(index: Scalar) -> Scalar:
            return self.term(integer(index, "an index"))

        names = sorted(free_names(expr) & self.auxiliaries.keys())
        function = compile_expression(expr, ["n", *names], {UNKNOWN: own_term})
        return lambda n: function(n, *(self.auxiliaries[name].term(n) for name in names))
