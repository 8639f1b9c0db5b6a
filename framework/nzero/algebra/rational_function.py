"""Rational functions over Q in named variables, which python-flint lacks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from nzero.algebra.field import FieldElement

_LONG = 100  # terms


def ring(names: Iterable[str]) -> fmpq_mpoly_ctx:
    """The polynomial ring in `names`. Sorting them makes "monic" mean the same in every ring."""
    return fmpq_mpoly_ctx.get(tuple(sorted(set(names))), "lex")


def symbol(name: str) -> RationalFunction:
    """The variable `name`.

    >>> x = symbol("x")
    >>> (x**2 - 1) / (x - 1) - x
    1
    """
    context = ring([name])
    return RationalFunction(context.gen(0), context.constant(1))


def quotient(numerator: fmpq_mpoly, denominator: fmpq_mpoly | None = None) -> Any:
    """The quotient of two polynomials of one ring, in lowest terms; an `fmpq` if constant."""
    context = numerator.context()
    if denominator is None:
        denominator = context.constant(1)
    if (ordered := ring(context.names())) is not context:
        numerator = numerator.project_to_context(ordered)
        denominator = denominator.project_to_context(ordered)
    if not denominator.is_one():
        if denominator.is_zero():
            raise ZeroDivisionError
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        numerator, denominator = numerator / common, denominator / common
    if denominator.is_one() and numerator.is_constant():
        return fmpq(0) if numerator.is_zero() else numerator.leading_coefficient()
    return RationalFunction(numerator, denominator)


class RationalFunction(FieldElement):
    """A non-constant quotient in lowest terms, with a monic denominator. See `quotient`."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.numerator, self.denominator = numerator, denominator

    @property
    def names(self) -> frozenset[str]:
        """The variables that occur."""
        unused = set(self.numerator.unused_gens()) & set(self.denominator.unused_gens())
        return frozenset(self.numerator.context().names()) - unused

    def over(self, context: fmpq_mpoly_ctx) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """The numerator and denominator, in a ring that holds every variable that occurs."""
        if self.numerator.context() is context:
            return self.numerator, self.denominator
        return (
            self.numerator.project_to_context(context),
            self.denominator.project_to_context(context),
        )

    def _beside(self, other: RationalFunction) -> tuple[fmpq_mpoly, ...]:
        context, theirs = self.numerator.context(), other.numerator.context()
        if context is not theirs:
            context = ring(context.names() + theirs.names())
        return *self.over(context), *other.over(context)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, int | fmpz | fmpq):
            return RationalFunction(self.numerator + self.denominator * other, self.denominator)
        if not isinstance(other, RationalFunction):
            return NotImplemented
        p, q, r, s = self._beside(other)
        if q == s:
            total = p + r
            is_reduced = q.is_one() and not total.is_constant()
            return RationalFunction(total, q) if is_reduced else quotient(total, q)
        # Only a common factor of the denominators can cancel (Henrici), so the gcds stay small.
        common = q.gcd(s)
        numerator = p * (s / common) + r * (q / common)
        cancelled = numerator.gcd(common)
        return RationalFunction(numerator / cancelled, q / cancelled * (s / common))

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int | fmpz | fmpq):
            return RationalFunction(self.numerator * other, self.denominator) if other else fmpq(0)
        if not isinstance(other, RationalFunction):
            return NotImplemented
        p, q, r, s = self._beside(other)
        # Each is in lowest terms, so only crosswise factors cancel, and the gcds stay small.
        if not s.is_one():
            p, s = p / (common := p.gcd(s)), s / common
        if not q.is_one():
            r, q = r / (common := r.gcd(q)), q / common
        above, below = p * r, q * s
        return quotient(above) if below.is_one() else RationalFunction(above, below)

    def inverse(self) -> Any:
        lead = self.numerator.leading_coefficient()
        return RationalFunction(self.denominator / lead, self.numerator / lead)

    def __pow__(self, exponent: int) -> Any:
        if exponent <= 0:
            return self.inverse() ** -exponent if exponent else fmpq(1)
        return RationalFunction(self.numerator**exponent, self.denominator**exponent)

    def subs(self, values: Mapping[str, Any]) -> Any:
        """Put rational numbers for some variables. A pole raises ZeroDivisionError."""
        names = self.numerator.context().names()
        point = {name: fmpq(value) for name, value in values.items() if name in names}
        return quotient(_substituted(self.numerator, point), _substituted(self.denominator, point))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return False
        p, q, r, s = self._beside(other)
        return bool(p == r and q == s)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        if self.denominator.is_one():
            return str(self.numerator)
        return f"({self.numerator})/({self.denominator})"

    def __reduce__(self) -> tuple[Any, ...]:
        names = self.numerator.context().names()
        return _restore, (names, self.numerator.to_dict(), self.denominator.to_dict())


def _substituted(polynomial: fmpq_mpoly, point: dict[str, fmpq]) -> fmpq_mpoly:
    """FLINT works out each power by itself, which is slow for a dense polynomial in one name."""
    context, length = polynomial.context(), len(polynomial)
    if context.nvars() == len(point) == 1 and _LONG < length > polynomial.total_degree() // 16:
        dense = [0] * (polynomial.total_degree() + 1)
        for (exponent,), c in polynomial.terms():
            dense[exponent] = c
        return context.constant(fmpq_poly(dense)(*point.values()))
    return polynomial.subs(point)


def _restore(names: tuple[str, ...], numerator: Any, denominator: Any) -> RationalFunction:
    context = ring(names)
    return RationalFunction(context.from_dict(numerator), context.from_dict(denominator))
