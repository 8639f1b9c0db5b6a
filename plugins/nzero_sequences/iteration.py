"""The power series that solve any equation, term by term.

Let A = head + O(t^m). Series arithmetic knows how many terms of a result are right whatever the
rest of A is. So if the equation reads A = f(A), and f(A) is known past t^m, those terms are
forced. Otherwise put A = head + c t^m + O(t^(m + 1)): the first term of the difference of the two
sides must be 0, which is an equation for c. Either way, no solution is missed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

from attrs import frozen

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
from nzero.algebra.operators import degree_in, irreducible_factors, numerator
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


@frozen
class _Start:
    """First terms that a solution may have. The last is `sound` unless it was only tried because
    a divisor or a part with no expansion might be 0 there. It is `regular` if it came from an
    equation of degree 1, and no divisor depended on it."""

    head: Coefficients
    sound: bool = True
    regular: bool = False


class Iteration:
    """The one solution `name`(t) of `left` = `right` that has the `given` coefficients.

    Both sides must have expansions there. Where other starts were given up without being shown
    false, `telling` has the indices that rule them out: the definition must state those terms.
    """

    def __init__(
        self, left: Expr, right: Expr, name: str, t: str, given: Mapping[int, Scalar]
    ) -> None:
        self.name, self.t, self.given = name, t, given
        self.difference, itself = left - right, call(name, Sym(t))
        self.image = right if left == itself else left if right == itself else None
        self.work = 0
        self.obstacle: BadInput | None = None
        self.telling: set[int] = set()
        self.found = self._settled()

    def terms(self, count: int) -> Coefficients:
        """The first coefficients."""
        while (m := len(self.found.head)) < count:
            match self._longer(self.found.head):
                case [start] if start.sound:
                    self.found = start
                case []:
                    raise BadInput(f"no power series solves the equation: it fails near a({m})")
                case _:
                    raise _undetermined(m)
        return self.found.head[:count]

    def _settled(self) -> _Start:
        """Follow all the possible first terms, until the false starts have died out."""
        goal = max(self.given, default=0) + _LOOKAHEAD
        pending = [(_Start(()), frozenset[int]())]  # each with the indices of its unsound terms
        found, given_up = [], []
        while pending:
            start, tried = pending.pop()
            if len(pending) > MAX_BRANCHES:
                raise _undetermined(len(start.head) - 1)
            if len(start.head) > goal and start.sound:
                found.append((start, tried))
            elif len(start.head) > goal:
                given_up.append(start.head)
            else:
                try:
                    for x in self._longer(start.head):
                        pending.append((x, tried if x.sound else tried | {len(start.head)}))
                except _Undetermined as error:
                    if start.sound:
                        raise
                    self.obstacle = error
                    given_up.append(start.head)
        if not found:
            which = " with these initial terms" if self.given else ""
            why = f" ({self.obstacle.cause})" if self.obstacle else ""
            key = "initial" if self.given else None
            solves = "is shown to solve" if given_up else "solves"
            raise BadInput(f"no power series{which} {solves} the equation{why}", key=key)
        (start, tried), *others = found
        for other, _ in others:
            i = _first_difference(start.head, other.head)
            cause = f"several power series solve the equation: a({i}) may be"
            raise BadInput(f"{cause} {start.head[i]} or {other.head[i]}; give it in `initial`")
        self.telling = {*tried, *(_first_difference(start.head, head) for head in given_up)}
        return start

    def _expand(self, expr: Expr, head: Coefficients) -> Laurent:
        if self.work > MAX_WORK:
            raise TooLarge(f"the equation was solved as far as {len(head)} terms")
        known = Laurent.of(0, head, len(head))
        expansion = _WithUnknownTerm(self.t, len(head) + _SPARE, self.name, known)
        try:
            return expansion.of(expr)
        finally:
            self.work += expansion.work

    def _longer(self, head: Coefficients) -> list[_Start]:
        """The ways in which a solution that starts with `head` can go on."""
        if (forced := self._forced(head)) is None:
            options = self._next_terms(head)
        else:
            options = [_Start(forced, regular=True)] if forced[: len(head)] == head else []
        given = self.given.items()
        return [x for x in options if all(x.head[i] == c for i, c in given if i < len(x.head))]

    def _forced(self, head: Coefficients) -> Coefficients | None:
        if self.image is not None:
            with suppress(Imprecise, NoSeries):
                image = self._expand(self.image, head)
                if image.low >= 0 and image.stop > len(head):
                    return image.terms(0, min(image.stop, 2 * len(head) + _SPARE))
        return None

    def _next_terms(self, head: Coefficients) -> list[_Start]:
        """The roots of the equation for c, and the c at which that equation is not valid."""
        m, first, obstacles = len(head), ONE, []
        with record.keeping(record.Record()) as met:
            try:
                first = self._expand(self.difference, (*head, symbol(_NEXT))).lead
            except NoSeries as error:
                self.obstacle, obstacles = self.obstacle or error, [error.obstacle]
            except Imprecise:
                first = ZERO
        special = [x for x in (*obstacles, *met.divisors) if _unknowns(x)]
        for divisor in met.divisors.difference(special):
            record.divisor(divisor)
        regular = not special and degree_in(numerator(first), _NEXT) == 1
        if m in self.given and not regular:
            possible = special or first == 0 or _unknowns(first)
            return [_Start((*head, self.given[m]))] if possible else []
        if first == 0:
            raise _undetermined(m)
        roots = list(_roots(first, m))
        others = {
            c: None for x in special for y in (x, 1 / x) for c in _roots(y, m) if c not in roots
        }
        return [_Start((*head, c), c in roots, regular) for c in (*roots, *others)]


def _first_difference(p: Coefficients, q: Coefficients) -> int:
    return next(i for i, (x, y) in enumerate(zip(p, q, strict=False)) if x != y)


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
            raise _Undetermined(cause, key="initial")
        elif _unknowns(factor):
            constant, slope = fraction_in(factor, _NEXT)[0]
            if parameters_of([slope]):
                record.divisor(slope)
            yield -ONE * constant / slope


def _undetermined(index: int) -> BadInput:
    return _Undetermined(f"the equation is not shown to determine a({index}); give it in `initial`")
