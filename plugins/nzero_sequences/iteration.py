"""The power series that solve any equation, term by term.

Let A = head + O(t^m). Series arithmetic knows how many terms of a result are right whatever the
rest of A is. So if the equation reads A = f(A), and f(A) is known past t^m, those terms are
forced. Otherwise put A = head + c t^m + O(t^(m + 1)): the first term of the difference of the two
sides must be 0, which is an equation for c. Either way, no solution is missed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

from nzero import record
from nzero.algebra import (
    ONE,
    ZERO,
    RationalFunction,
    Scalar,
    Surd,
    as_integer,
    parameters_of,
    symbol,
)
from nzero.algebra.laurent import Imprecise, Laurent
from nzero.algebra.operators import degree_in, denominator, irreducible_factors, numerator
from nzero.algebra.polynomials import Coefficients, fraction_in
from nzero.language import Expr, Sym, call
from nzero.language.expansion import Expansion, NoSeries
from nzero.plugin import BadInput, TooLarge

MAX_WORK = 2 * 10**6  # in the units of an expansion
MAX_BRANCHES = 16
_LOOKAHEAD = 16  # terms in which a false start has to show itself
_SPARE = 8
_NEXT, _ROOT = "_c", "_root"


class _Undetermined(BadInput):
    """The next term is not shown to have finitely many values."""


class _WithUnknownTerm(Expansion):
    """A root of a first coefficient that holds c is some number other than 0: a new symbol."""

    roots = 0

    def root(self, lead: Scalar, exponent: Scalar) -> Scalar:
        if not _unknowns(lead) or as_integer(exponent) is not None:
            return super().root(lead, exponent)
        self.roots += 1
        return symbol(f"{_ROOT}{self.roots}")


def _unknowns(value: Scalar) -> set[str]:
    return {name for name in parameters_of([value]) if name.startswith((_NEXT, _ROOT))}


class Iteration:
    """The one solution `name`(t) of `left` = `right` that has the `given` coefficients.

    Both sides must have expansions there. With `regular`, the last term came from an equation of
    degree 1, and no divisor depended on it. With `branched`, other first terms were tried too.
    """

    def __init__(
        self, left: Expr, right: Expr, name: str, t: str, given: Mapping[int, Scalar]
    ) -> None:
        self.name, self.t, self.given = name, t, given
        self.difference, itself = left - right, call(name, Sym(t))
        self.image = right if left == itself else left if right == itself else None
        self.work, self.regular, self.branched = 0, False, False
        self.obstacle: BadInput | None = None
        self.head: Coefficients = ()
        self._start()

    def terms(self, count: int) -> Coefficients:
        """The first coefficients."""
        while (m := len(self.head)) < count:
            match list(self._longer(self.head)):
                case [head]:
                    self.head = head
                case []:
                    raise BadInput(f"no power series solves the equation: it fails near a({m})")
                case _:
                    raise _undetermined(m)
        return self.head[:count]

    def _start(self) -> None:
        """Follow all the possible first terms, until the false starts have died out."""
        goal = max(self.given, default=0) + _LOOKAHEAD
        found: list[Coefficients] = []
        pending: list[Coefficients] = [()]
        while pending:
            if len(pending) + len(found) > MAX_BRANCHES:
                raise _undetermined(len(pending[0]) - 1)
            try:
                longer = list(self._longer(head := pending.pop()))
            except _Undetermined as error:
                if not self.branched or any(c != 0 for c in head) or self.given:
                    raise
                # A start with 0, tried only for a radicand's sake. The definition will exclude it.
                self.obstacle, longer = error, []
            self.branched |= len(longer) > 1
            if len(head) < goal:
                pending += longer
            elif self.regular or any(c != 0 for c in head):
                found += longer
            # What is left is 0 so far only because a divisor or a radicand might be.
        if not found:
            which = " with these initial terms" if self.given else ""
            key = "initial" if self.given else None
            why = f" ({self.obstacle.cause})" if self.obstacle else ""
            raise BadInput(f"no power series{which} solves the equation{why}", key=key)
        for other in found[1:]:
            i, x, y = next(
                (i, *pair)
                for i, pair in enumerate(zip(found[0], other, strict=False))
                if pair[0] != pair[1]
            )
            cause = f"several power series solve the equation: a({i}) may be {x} or {y}"
            raise BadInput(f"{cause}; give it in `initial`")
        self.head = found[0]
        self.terms(len(self.head) + 1)

    def _expand(self, expr: Expr, head: Coefficients) -> Laurent:
        known = Laurent.of(0, head, len(head))
        expansion = _WithUnknownTerm(self.t, len(head) + _SPARE, self.name, known)
        try:
            return expansion.of(expr)
        finally:
            self.work += expansion.work
            if self.work > MAX_WORK:
                raise TooLarge(f"the equation was solved as far as {len(head)} terms")

    def _longer(self, head: Coefficients) -> Iterator[Coefficients]:
        """Yield the ways in which a solution that starts with `head` can go on."""
        m = len(head)
        if (forced := self._forced(head)) is not None:
            self.regular = True
            options = [forced] if forced[:m] == head else []
        else:
            options = [(*head, c) for c in self._next_terms(head)]
        for option in options:
            if all(option[i] == c for i, c in self.given.items() if i < len(option)):
                yield option

    def _forced(self, head: Coefficients) -> Coefficients | None:
        if self.image is not None:
            with suppress(Imprecise, NoSeries):
                image = self._expand(self.image, head)
                if image.low >= 0 and image.stop > len(head):
                    return image.terms(0, min(image.stop, 2 * len(head) + _SPARE))
        return None

    def _next_terms(self, head: Coefficients) -> list[Scalar]:
        """The roots of the equation for c, and the c at which that equation is not valid."""
        m = len(head)
        with record.keeping(record.Record()) as met:
            try:
                first = self._expand(self.difference, (*head, symbol(_NEXT))).lead
            except NoSeries as error:
                first, self.obstacle = error.obstacle, self.obstacle or error
            except Imprecise:
                first = ZERO
        special = [x for x in met.divisors if _unknowns(x)]
        for divisor in met.divisors.difference(special):
            record.divisor(divisor)
        self.regular = not special and degree_in(numerator(first), _NEXT) == 1
        if m in self.given and not self.regular:
            return [self.given[m]] if special or first == 0 or _unknowns(first) else []
        if first == 0:
            raise _undetermined(m)
        values = [c for x in (first, *special) for c in _roots(x, m)]
        values += [c for x in special for c in _roots(denominator(x), m)]
        return list(dict.fromkeys(values))


def _roots(value: Scalar, index: int) -> Iterator[Scalar]:
    if isinstance(value, Surd) and _unknowns(value):
        raise _undetermined(index)
    for factor, _ in irreducible_factors(numerator(value)):
        assert isinstance(factor, RationalFunction)
        if _unknowns(factor) - {_NEXT}:
            if len(factor.numerator) > 1:  # more than a root, which is not 0
                raise _undetermined(index)
        elif degree_in(factor, _NEXT) > 1:
            cause = f"the equation allows irrational values of a({index}); give a rational one"
            raise BadInput(cause, key="initial")
        elif _unknowns(factor):
            constant, slope = fraction_in(factor, _NEXT)[0]
            if parameters_of([slope]):
                record.divisor(slope)
            yield -ONE * constant / slope


def _undetermined(index: int) -> BadInput:
    return _Undetermined(f"the equation is not shown to determine a({index}); give it in `initial`")
