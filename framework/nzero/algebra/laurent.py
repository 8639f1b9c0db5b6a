"""Truncated Laurent series over any scalars. Each knows how many of its terms are right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from attrs import frozen
from flint import fmpq

from nzero import record
from nzero.algebra.polynomials import Coefficients, product
from nzero.algebra.scalars import ONE, ZERO, Scalar


class Imprecise(Exception):
    """An operation needs the first nonzero term of a series, and none is known."""


def padded(p: Sequence[Scalar], length: int) -> Coefficients:
    """The first `length` coefficients of a polynomial."""
    return (*p[:length], *(ZERO,) * (length - len(p)))


def difference(p: Sequence[Scalar], q: Sequence[Scalar]) -> Coefficients:
    """The polynomial p - q."""
    return tuple(x - y for x, y in zip_longest(p, q, fillvalue=ZERO))


def doubling(length: int) -> Iterator[int]:
    """The precisions that Newton's iteration passes through, after 1."""
    if length > 1:
        yield from doubling((length + 1) // 2)
        yield length


def reciprocal(u: Sequence[Scalar], length: int) -> Coefficients:
    """1/u modulo t^length, where u(0) is not 0."""
    if not isinstance(u[0], fmpq):
        record.divisor(u[0])
    v: Coefficients = (1 / u[0],)
    for m in doubling(length):
        v = product(v, difference([2 * ONE], product(u[:m], v, m)), m)
    return v


def _log(u: Sequence[Scalar], length: int) -> Coefficients:
    rate = product([i * c for i, c in enumerate(u[:length])], reciprocal(u, length), length)
    return tuple(c / i if i else ZERO for i, c in enumerate(rate))


def _exp(u: Sequence[Scalar], length: int) -> Coefficients:
    v: Coefficients = (ONE,)
    for m in doubling(length):
        v = product(v, difference((ONE, *u[1:m]), _log(v, m)), m)
    return v


@frozen
class Laurent:
    """t^`low` times the series of `coefficients`, whose first is not 0, plus O(t^`stop`)."""

    low: int
    coefficients: Coefficients

    @classmethod
    def of(cls, low: int, coefficients: Sequence[Scalar], length: int) -> Laurent:
        """The series whose first `length` terms from t^low on are those of a polynomial."""
        terms = padded(coefficients, length)
        zeros = next((i for i, c in enumerate(terms) if c != 0), length)
        return cls(low + zeros, terms[zeros:])

    @property
    def stop(self) -> int:
        return self.low + len(self.coefficients)

    @property
    def lead(self) -> Scalar:
        if not self.coefficients:
            raise Imprecise
        return self.coefficients[0]

    def terms(self, start: int, stop: int) -> Coefficients:
        """The coefficients of t^start, ..., t^(stop - 1)."""
        if stop > self.stop:
            raise Imprecise
        low = self.low
        return tuple(self.coefficients[i - low] if i >= low else ZERO for i in range(start, stop))

    def __add__(self, other: Laurent) -> Laurent:
        low, stop = min(self.low, other.low), min(self.stop, other.stop)
        pairs = zip(self.terms(low, stop), other.terms(low, stop), strict=True)
        return Laurent.of(low, [x + y for x, y in pairs], stop - low)

    def __mul__(self, other: Laurent) -> Laurent:
        p, q = self.coefficients, other.coefficients
        length = min(len(p), len(q))
        return Laurent.of(self.low + other.low, product(p[:length], q[:length], length), length)

    def __pow__(self, exponent: int) -> Laurent:
        """A power with a nonzero exponent.

        >>> (Laurent.of(1, [ONE, -ONE], 4) ** -2).terms(-2, 2)
        (1, 2, 3, 4)
        """
        if exponent < 0:
            if not (length := len(self.coefficients)):
                raise Imprecise
            return Laurent.of(-self.low, reciprocal(self.coefficients, length), length) ** -exponent
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def unit_power(self, exponent: Scalar) -> Laurent:
        """Any power of the series divided by its first term."""
        lead, length = self.lead, len(self.coefficients)
        if not isinstance(lead, fmpq):
            record.divisor(lead)
        logarithm = _log([c / lead for c in self.coefficients], length)
        return Laurent.of(0, _exp([exponent * c for c in logarithm], length), length)

    def exp(self, length: int) -> Laurent:
        """At most `length` terms of the exponential of a series that is 0 at 0."""
        length = min(self.stop, length)
        return Laurent.of(0, _exp(self.terms(0, length), length), length)

    def log(self) -> Laurent:
        """The logarithm of a series that is 1 at 0."""
        return Laurent.of(0, _log(self.coefficients, self.stop), self.stop)
