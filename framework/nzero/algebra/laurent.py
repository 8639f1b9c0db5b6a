"""Truncated Laurent series over any scalars. Each knows how many of its terms are right."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from attrs import frozen
from flint import ctx, fmpq, fmpq_series

from nzero import record
from nzero.algebra.polynomials import Coefficients, flint_polynomial, product
from nzero.algebra.scalars import ONE, ZERO, Scalar, is_rational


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


def _by_flint(
    operation: Callable[..., fmpq_series], length: int, *series: Sequence[fmpq]
) -> Coefficients:
    """An operation on rational series, modulo t^length."""
    cap, ctx.cap = ctx.cap, length
    try:
        arguments = (fmpq_series(flint_polynomial(u[:length]), prec=length) for u in series)
        return tuple(operation(*arguments).coeffs())
    finally:
        ctx.cap = cap


def _times(p: Sequence[Scalar], q: Sequence[Scalar], length: int) -> Coefficients:
    """p q modulo t^length. It is quick also when only the last few terms hold a symbol."""
    i, j = (next((i for i, c in enumerate(u) if not isinstance(c, fmpq)), len(u)) for u in (p, q))
    if (i, j) == (len(p), len(q)) or min(i, j) < 4:
        return product(p, q, length)
    total = list(padded(product(p[:i], q[:j], length), length))
    for shift, u, v in ((i, p[i:], q), (j, q[j:], p[:i])):
        for m, c in enumerate(product(u, v, length - shift), shift):
            total[m] += c
    return tuple(total)


def reciprocal(u: Sequence[Scalar], length: int) -> Coefficients:
    """1/u modulo t^length, where u(0) is not 0."""
    if not isinstance(u[0], fmpq):
        record.divisor(u[0])
    if is_rational(u):
        return _by_flint(fmpq_series.inv, length, u)
    v: Coefficients = (1 / u[0],)
    for m in doubling(length):
        v = _times(v, difference([2 * ONE], _times(u[:m], v, m)), m)
    return v


def _log(u: Sequence[Scalar], length: int) -> Coefficients:
    if is_rational(u):
        return _by_flint(fmpq_series.log, length, u)
    rate = _times([i * c for i, c in enumerate(u[:length])], reciprocal(u, length), length)
    return tuple(c / i if i else ZERO for i, c in enumerate(rate))


def _exp(u: Sequence[Scalar], length: int) -> Coefficients:
    if is_rational(u):
        return _by_flint(fmpq_series.exp, length, u)
    v: Coefficients = (ONE,)
    for m in doubling(length):
        v = _times(v, difference((ONE, *u[1:m]), _log(v, m)), m)
    return v


def _composed(f: Sequence[Scalar], u: Laurent, length: int) -> Coefficients:
    """f(u) modulo t^length, where u stands for the polynomial of its known terms."""
    f = f[: (length - 1) // u.low + 1]
    if len(f) == 1 or not u.coefficients:
        return (f[0],)
    if all(c == 0 for c in u.coefficients[1:]):
        terms = [ZERO] * length
        terms[: len(f) * u.low : u.low] = [c * u.lead**i for i, c in enumerate(f)]
        return tuple(terms)
    inner = (ZERO,) * u.low + u.coefficients
    if is_rational(f) and is_rational(inner):
        return _by_flint(fmpq_series.__call__, length, f, inner)
    total: Coefficients = ()
    for i in reversed(range(len(f))):  # Horner's rule; what is known here is raised by u^i
        total = (f[i], *_times(total, inner, length - i * u.low)[1:])
    return total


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

    @property
    def order(self) -> int:
        """The exponent of the first term, which must be known."""
        if not self.coefficients:
            raise Imprecise
        return self.low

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
        return Laurent.of(self.low + other.low, _times(p[:length], q[:length], length), length)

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

    def scaled(self, factor: Scalar) -> Laurent:
        """The product with a constant."""
        return Laurent.of(self.low, [factor * c for c in self.coefficients], len(self.coefficients))

    def derivative(self) -> Laurent:
        terms = [i * c for i, c in enumerate(self.coefficients, self.low)]
        if self.low == self.stop == 0:  # whatever the constant term is, it goes
            return self
        return Laurent.of(self.low - 1, terms, len(terms))

    def integral(self) -> Laurent:
        """The integral from 0 of a power series."""
        terms = [c / i for i, c in enumerate(self.coefficients, self.low + 1)]
        return Laurent(self.low + 1, tuple(terms))

    def at(self, u: Laurent, length: int) -> Laurent:
        """At most `length` terms of this power series at a series u that is 0 at 0.

        >>> Laurent.of(0, [ONE] * 3, 3).at(Laurent.of(2, [ONE, ONE], 9), 9).terms(0, 6)
        (1, 0, 1, 1, 1, 2)
        """
        if not self.coefficients:
            return Laurent(self.low * u.low, ())
        length = min(length, len(self.coefficients) * u.low, u.stop)
        unit = Laurent.of(0, _composed(self.coefficients, u, length), length)
        return unit * u**self.low if self.low else unit

    def reversion(self) -> Laurent:
        """The inverse under composition of a series c t + ..., by Lagrange's formula."""
        length = len(self.coefficients)
        if is_rational(self.coefficients):
            terms = _by_flint(fmpq_series.reversion, length + 1, (ZERO, *self.coefficients))
            return Laurent.of(0, terms, length + 1)
        power = ratio = Laurent(0, self.coefficients) ** -1
        found = []
        for n in range(1, length + 1):
            found.append(power.coefficients[n - 1] / n)
            power *= ratio
        return Laurent.of(1, found, length)
