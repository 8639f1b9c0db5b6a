"""Polynomials in one variable over any scalars, as coefficient tuples from the constant up.

Rational coefficients, the hot case, go through `fmpq_poly`.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, count, islice, zip_longest
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly, nmod_poly
from flint.utils.flint_exceptions import DomainError

from nzero.algebra.rational_function import RationalFunction, quotient, symbol
from nzero.algebra.scalars import ONE, ZERO, Scalar, is_rational, parameters_of

Coefficients = tuple[Scalar, ...]

_MOST_TAPS = 64  # of a recurrence that is run term by term
_FEW, _MOST_PACKED = 32, 2**22  # coefficients, before and after a substitution
_MOST_PACKED_BITS = 2**29  # FLINT takes several times this to multiply
_PRIME = 2**61 - 1


def trimmed(coefficients: Sequence[Scalar]) -> Coefficients:
    """Drop the zeros above the degree."""
    end = len(coefficients)
    while end and coefficients[end - 1] == 0:
        end -= 1
    return tuple(coefficients[:end])


def flint_polynomial(coefficients: Sequence[fmpq]) -> fmpq_poly:
    """Build an `fmpq_poly` in linear time; its own constructor rescales at every entry."""
    denominator = ONE.q
    for c in coefficients:
        if c.q != 1:
            denominator = denominator.lcm(c.q)
    if denominator == 1:
        return fmpq_poly(fmpz_poly([c.p for c in coefficients]))
    return fmpq_poly(fmpz_poly([c.p * (denominator // c.q) for c in coefficients]), denominator)


def product(p: Sequence[Scalar], q: Sequence[Scalar], length: int | None = None) -> Coefficients:
    """The product p q, cut to its first `length` coefficients."""
    length = max(len(p) + len(q) - 1 if length is None else length, 0)
    if is_rational(p) and is_rational(q):
        return tuple(flint_polynomial(p).mul_low(flint_polynomial(q), length).coeffs())
    if min(_nonzero(p[:length]), _nonzero(q[:length])) > _FEW and (name := _sole_name([*p, *q])):
        rows, others = ([fraction_in(c, name)[0] for c in r[:length]] for r in (p, q))
        if (max(map(len, rows)) + max(map(len, others))) * length <= _MOST_PACKED:
            left, right = (list(map(flint_polynomial, r)) for r in (rows, others))
            pieces = _by_substitution(left, right, length)
            return trimmed([polynomial_in(piece.coeffs(), name) for piece in pieces])
    result = [ZERO] * length
    for i, b in enumerate(p[:length]):
        if b != 0:
            for j, c in enumerate(q[: length - i]):
                result[i + j] += b * c
    return trimmed(result)


def _nonzero(p: Sequence[Scalar]) -> int:
    return sum(c != 0 for c in p)


def _sole_name(values: Sequence[Scalar]) -> str | None:
    """The parameter, if the values are polynomials in just one."""
    others = [c for c in values if not isinstance(c, fmpq)]
    if not all(isinstance(c, RationalFunction) and c.denominator.is_one() for c in others):
        return None
    return min(names) if len(names := parameters_of(others)) == 1 else None


def _by_substitution(p: list[fmpq_poly], q: list[fmpq_poly], length: int) -> list[fmpq_poly]:
    """`product` for coefficients that are polynomials in x, by Kronecker's x^stride for t."""
    if length <= 0:
        return []
    q, p = sorted((p[:length], q[:length]), key=len)
    if len(q) == 1:
        return [c * q[0] for c in p]
    stride = max(max(map(len, p)) + max(map(len, q)), 1)
    bits = sum(max(c.numer().height_bits() for c in r) for r in (p, q))
    if stride * (len(p) + len(q)) * bits <= _MOST_PACKED_BITS:
        flat = _packed(p, stride).mul_low(_packed(q, stride), stride * length).coeffs()
        return [flint_polynomial(flat[i : i + stride]) for i in range(0, len(flat), stride)]
    half, zero = len(p) // 2, fmpq_poly()
    low = _by_substitution(p[:half], q, length)
    high = [zero] * half + _by_substitution(p[half:], q, length - half)
    return [x + y for x, y in zip_longest(low, high, fillvalue=zero)]


def _packed(p: list[fmpq_poly], stride: int) -> fmpq_poly:
    return flint_polynomial([c for x in p for c in x.coeffs() + [ZERO] * (stride - len(x))])


def series(numerator: Sequence[Scalar], denominator: Sequence[Scalar]) -> Iterator[Scalar]:
    """Yield the Taylor coefficients of a quotient whose denominator starts with 1.

    >>> from itertools import islice
    >>> list(islice(series([ZERO, ONE], [ONE, -ONE, -ONE]), 7))
    [0, 1, 1, 2, 3, 5, 8]
    """
    taps = [(i, -c) for i, c in enumerate(denominator) if i and c != 0]
    if len(taps) > _MOST_TAPS and is_rational([*numerator, *denominator]):
        yield from _in_blocks(flint_polynomial(numerator), flint_polynomial(denominator))
    if len(taps) > _MOST_TAPS and _sole_name([*numerator, *denominator]):
        yield from _in_symbolic_blocks(numerator, denominator)
    recent = deque([ZERO] * len(denominator), maxlen=len(denominator))
    for n in count():
        term = numerator[n] if n < len(numerator) else ZERO
        for i, c in taps:
            term += c * recent[-i]
        recent.append(term)
        yield term


def _in_blocks(numerator: fmpq_poly, denominator: fmpq_poly) -> Iterator[Scalar]:
    """The same for ever, by Newton's iteration for the reciprocal."""
    inverse, done, length = fmpq_poly([1]), 0, 1
    while True:
        quotient = numerator.mul_low(inverse, length)
        yield from (quotient[i] for i in range(done, length))
        done, length = length, 2 * length
        inverse = inverse.mul_low(2 - denominator.mul_low(inverse, length), length)


def _in_symbolic_blocks(
    numerator: Sequence[Scalar], denominator: Sequence[Scalar]
) -> Iterator[Scalar]:
    """The same for ever, a block at a time. What a block leaves over is the next numerator."""
    size, negated = _MOST_TAPS, [-c for c in denominator]
    inverse = list(islice(series([ONE], denominator[:size]), size))
    while True:
        block = product(numerator, inverse, size)
        yield from block + (ZERO,) * (size - len(block))
        pairs = zip_longest(numerator, product(block, negated), fillvalue=ZERO)
        numerator = [x + y for x, y in pairs][size:]


def without_root_one(p: Sequence[Scalar]) -> tuple[Coefficients, int]:
    """Write a nonzero p as q (1 - t)^m with q(1) != 0, and return q and m."""
    multiplicity = 0
    if is_rational(p) and (whole := flint_polynomial(p))(1) == 0:
        # Modulo a prime the multiplicity can only be greater. The exact division shows if it is.
        image = nmod_poly(whole.numer(), _PRIME)
        likely = image.gcd(nmod_poly([1, -1], _PRIME) ** whole.degree()).degree()
        with suppress(DomainError):
            rest = whole.numer() / fmpz_poly([1, -1]) ** likely
            p, multiplicity = fmpq_poly(rest, whole.denom()).coeffs(), likely
    while (sums := list(accumulate(p)))[-1] == 0:
        p, multiplicity = sums[:-1], multiplicity + 1
    return tuple(p), multiplicity


def value_at(p: Sequence[Scalar], x: Scalar) -> Scalar:
    """Evaluate p at x."""
    value = ZERO
    for c in reversed(p):
        value = value * x + c
    return value


def interpolate(points: Sequence[Any], values: Sequence[Scalar]) -> Coefficients:
    """The polynomial of least degree through the values at distinct rational points."""
    if isinstance(points, range) and points and is_rational(values):
        return tuple(_through_equal_steps(points, values).coeffs())
    newton = list(values)
    for level in range(1, len(newton)):
        for i in range(len(newton) - 1, level - 1, -1):
            newton[i] = (newton[i] - newton[i - 1]) / (points[i] - points[i - level])
    result: list[Scalar] = []
    for x, c in zip(reversed(points), reversed(newton), strict=True):
        result = [low - x * high for low, high in zip([c, *result], [*result, ZERO], strict=True)]
    return trimmed(result)


def _through_equal_steps(points: range, values: Sequence[fmpq]) -> fmpq_poly:
    """Lagrange's formula. With d + 1 points h apart, the weights are ±binomial(d, i)/(d! h^d)."""
    d, whole = len(points) - 1, flint_polynomial(values)
    signed, numerators = fmpz_poly([-1, 1]) ** d, whole.numer()

    def fraction(low: int, high: int) -> tuple[fmpz_poly, fmpz_poly]:
        """The sum of weight * value / (x - point), over these points."""
        if high - low == 1:
            return fmpz_poly([signed[low] * numerators[low]]), fmpz_poly([-points[low], 1])
        middle = (low + high) // 2
        (p, q), (r, s) = fraction(low, middle), fraction(middle, high)
        return p * s + r * q, q * s

    return fmpq_poly(fraction(0, d + 1)[0]) / (whole.denom() * fmpz.fac_ui(d) * points.step**d)


def coefficients_in(polynomial: fmpq_mpoly, name: str) -> Coefficients:
    """Collect a polynomial by the powers of one variable."""
    context = polynomial.context()
    if name not in context.names():
        return trimmed([quotient(polynomial)])
    i = context.names().index(name)
    if not any(polynomial.degrees()[:i] + polynomial.degrees()[i + 1 :]):
        numbers = {int(exponents[i]): c for exponents, c in polynomial.terms()}
        return tuple(numbers.get(j, ZERO) for j in range(polynomial.degrees()[i] + 1))
    parts: list[dict[Any, fmpq]] = [{} for _ in range(polynomial.degrees()[i] + 1)]
    for exponents, c in polynomial.terms():
        parts[exponents[i]][(*exponents[:i], 0, *exponents[i + 1 :])] = c
    return tuple(quotient(context.from_dict(part)) if part else ZERO for part in parts)


def fraction_in(value: Scalar, name: str) -> tuple[Coefficients, Coefficients]:
    """The numerator and denominator of a value, as polynomials in one variable."""
    if isinstance(value, RationalFunction):
        return coefficients_in(value.numerator, name), coefficients_in(value.denominator, name)
    return trimmed([value]), (ONE,)


def polynomial_in(coefficients: Sequence[Scalar], name: str) -> Scalar:
    """The polynomial in the variable `name` with these coefficients."""
    x = symbol(name)
    if is_rational(coefficients):
        terms = {(i,): c for i, c in enumerate(coefficients) if c}
        return quotient(x.numerator.context().from_dict(terms))
    return value_at(coefficients, x)
