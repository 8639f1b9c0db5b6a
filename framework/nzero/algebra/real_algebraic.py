"""Real algebraic numbers, and the number fields that they generate.

A number is its minimal polynomial and its rank among that polynomial's real roots, so equality
is structural. Order comes from Arb's certified enclosures, which are refined until they decide;
they are only asked about numbers already known to differ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache, total_ordering
from itertools import count
from typing import Any

from attrs import frozen
from flint import arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mpoly_ctx, fmpz_poly

from nzero.algebra.field import FieldElement
from nzero.errors import BadInput, TooLarge, Undefined

MAX_DEGREE = 256  # of a polynomial whose roots are sought in arithmetic
MAX_HEIGHT_BITS = 2**15


def _precisions() -> Iterator[int]:
    return (64 << i for i in count())


@lru_cache(maxsize=4096)
def _enclosures(minimal: tuple[fmpz, ...], precision: int) -> list[arb]:
    """Disjoint balls around the real roots, in rising order."""
    with ctx.workprec(precision):
        roots = fmpz_poly(list(minimal)).complex_roots()
        return sorted((z.real for z, _ in roots if z.imag.is_zero()), key=arb.mid)


def _at(polynomial: fmpq_poly, x: arb) -> arb:
    return polynomial.numer()(x) / polynomial.denom()


def real_roots(polynomial: fmpz_poly) -> list[RealAlgebraic]:
    """The distinct real roots of a nonzero polynomial, grouped by irreducible factor."""
    roots = []
    for factor, _ in polynomial.factor()[1]:
        minimal = tuple(factor.coeffs())
        number = 1 if len(minimal) == 2 else len(_enclosures(minimal, 64))
        roots += [RealAlgebraic(minimal, rank) for rank in range(number)]
    return roots


def _identified(polynomial: fmpz_poly, enclose: Callable[[], arb]) -> RealAlgebraic:
    """The root that `enclose` encloses, at whatever precision is in force."""
    if polynomial.height_bits() > MAX_HEIGHT_BITS:
        raise TooLarge("an algebraic number would have too many digits")
    roots = real_roots(polynomial)
    precisions = _precisions()
    while len(roots) > 1:
        with ctx.workprec(next(precisions)):
            ball = enclose()
            roots = [root for root in roots if root.ball().overlaps(ball)]
    return roots[0]


def afford_degree(degree: int) -> None:
    """Refuse a polynomial whose roots would take too long to find."""
    if degree > MAX_DEGREE:
        raise TooLarge(f"an algebraic number would need a polynomial of degree over {MAX_DEGREE}")


@total_ordering
@frozen
class RealAlgebraic:
    """The real root number `rank`, counted from 0 upwards, of the irreducible `minimal`.

    >>> two, three = RealAlgebraic.of(2).root(2), RealAlgebraic.of(3).root(2)
    >>> two + three
    RealAlgebraic(minimal=(1, 0, -10, 0, 1), rank=3)
    >>> two * three == RealAlgebraic.of(6).root(2) and two < three
    True
    """

    minimal: tuple[fmpz, ...]  # in rising powers; primitive, and the last is positive
    rank: int = 0

    @classmethod
    def of(cls, value: int | fmpq | NumberFieldElement) -> RealAlgebraic:
        """A rational number, or an element of a number field."""
        if not isinstance(value, NumberFieldElement):
            return cls((-fmpq(value).p, fmpq(value).q))
        theta, polynomial = value.theta, value.polynomial
        modulus, basis = theta.polynomial, range(theta.degree)
        products = [polynomial.left_shift(i) % modulus for i in basis]
        multiplication = fmpq_mat([[p[j] for j in basis] for p in products])
        return _identified(multiplication.charpoly().numer(), lambda: _at(polynomial, theta.ball()))

    @property
    def degree(self) -> int:
        return len(self.minimal) - 1

    @property
    def polynomial(self) -> fmpq_poly:
        return fmpq_poly(list(self.minimal))

    @property
    def rational(self) -> fmpq | None:
        """The number as a fraction, if it is one."""
        return fmpq(-self.minimal[0], self.minimal[1]) if self.degree == 1 else None

    def ball(self) -> arb:
        """An enclosure, at the precision in force."""
        if self.degree == 1:
            return arb(self.rational)
        return _enclosures(self.minimal, ctx.prec)[self.rank]

    def image(self, polynomial: fmpz_poly | fmpq_poly) -> Any:
        """The value of a polynomial at this number: an `fmpq` or a `NumberFieldElement`."""
        rest = fmpq_poly(polynomial) % self.polynomial
        return NumberFieldElement(self, rest) if rest.degree() > 0 else rest[0]

    def sign(self) -> int:
        return sign(self.image(fmpq_poly([0, 1])))

    def rounded_down(self, denominator: int) -> fmpq:
        """The largest multiple of 1/denominator that is at most this number."""
        if (rational := self.rational) is not None:
            return fmpq((rational * denominator).floor(), denominator)
        precisions, floor = _precisions(), None
        while floor is None:
            with ctx.workprec(next(precisions)):
                floor = (self.ball() * denominator).floor().unique_fmpz()
        return fmpq(floor, denominator)

    def __lt__(self, other: RealAlgebraic) -> bool:
        if self.minimal == other.minimal:
            return self.rank < other.rank
        return _sign_of_nonzero(lambda: self.ball() - other.ball()) < 0

    def __add__(self, other: RealAlgebraic) -> RealAlgebraic:
        return self._combined(other, lambda x, y: x + y)

    def __mul__(self, other: RealAlgebraic) -> RealAlgebraic:
        return self._combined(other, lambda x, y: x * y)

    def _combined(self, other: RealAlgebraic, operation: Callable[..., Any]) -> RealAlgebraic:
        """Eliminate x and y from z = operation(x, y) and their minimal polynomials."""
        afford_degree(self.degree * other.degree)
        x, y, z = fmpz_mpoly_ctx.get(("x", "y", "z"), "lex").gens()
        eliminated = z - operation(x, y)
        for number, variable, name in ((self, x, "x"), (other, y, "y")):
            minimal: Any = sum(c * variable**i for i, c in enumerate(number.minimal))
            eliminated = minimal.resultant(eliminated, name)
        coefficients = [eliminated[0, 0, k] for k in range(self.degree * other.degree + 1)]
        return _identified(fmpz_poly(coefficients), lambda: operation(self.ball(), other.ball()))

    def __pow__(self, exponent: int) -> RealAlgebraic:
        if abs(exponent) * self.polynomial.numer().height_bits() > MAX_HEIGHT_BITS:
            raise TooLarge("an algebraic number would have too many digits")
        value = self.image(fmpq_poly([0, 1]) ** abs(exponent))
        if exponent < 0 and value == 0:
            raise Undefined("division by zero")
        return RealAlgebraic.of(1 / value if exponent < 0 else value)

    def root(self, index: int) -> RealAlgebraic:
        """The power 1/index. Unless the index is 1, the number must not be negative."""
        if index == 1 or self.sign() == 0:
            return self
        if self.sign() < 0:
            raise BadInput("a fractional power of a negative number is not real")
        afford_degree(self.degree * index)
        inflated = fmpz_poly(list(self.minimal)).inflate(index)
        return _identified(inflated, lambda: self.ball().root(index))


class NumberFieldElement(FieldElement):
    """The irrational value of `polynomial` at `theta`. See `RealAlgebraic.image`."""

    __slots__ = ("polynomial", "theta")

    def __init__(self, theta: RealAlgebraic, polynomial: fmpq_poly) -> None:
        self.theta, self.polynomial = theta, polynomial

    def _lifted(self, other: Any) -> Any:
        if not isinstance(other, NumberFieldElement):
            return other
        assert other.theta == self.theta, "elements of different fields do not mix"
        return other.polynomial

    def __add__(self, other: Any) -> Any:
        return self.theta.image(self.polynomial + self._lifted(other))

    def __mul__(self, other: Any) -> Any:
        return self.theta.image(self.polynomial * self._lifted(other))

    def inverse(self) -> Any:
        return self.theta.image(self.polynomial.xgcd(self.theta.polynomial)[1])


def sign(value: int | fmpq | NumberFieldElement) -> int:
    """-1, 0 or 1."""
    if isinstance(value, NumberFieldElement):
        return _sign_of_nonzero(lambda: _at(value.polynomial, value.theta.ball()))
    return (value > 0) - (value < 0)


def _sign_of_nonzero(enclose: Callable[[], arb]) -> int:
    precisions, found = _precisions(), 0
    while not found:
        with ctx.workprec(next(precisions)):
            ball = enclose()
            found = (ball > 0) - (ball < 0)  # a comparison of balls holds only if it is certain
    return found
