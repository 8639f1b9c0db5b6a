"""Decimals for show. They are kept as fractions, as an extreme weight would overflow a float."""

from collections.abc import Callable

from flint import arb, ctx, fmpq, fmpq_poly

_FLOAT_BITS = 1000
_ACCURATE_BITS = 80  # well beyond the digits that are shown


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def accurate(balls: Callable[[], list[arb]], zero_bits: int | None = None) -> list[fmpq]:
    """Some numbers, each right in all its leading digits. `balls` encloses them.

    Terms can cancel, so the precision doubles until each ball is small beside its midpoint. That
    never happens to an inexact 0, so a ball that still holds 0 at `zero_bits` bits is shown as 0.

    >>> accurate(lambda: [arb(2).sqrt() ** 2 - 2], 1000)
    [0]
    """
    bits = 2 * _ACCURATE_BITS
    while True:
        with ctx.workprec(bits):
            found = balls()
        if zero_bits is not None and bits >= zero_bits:
            found = [arb(0) if x.is_finite() and x.contains(0) else x for x in found]
        if all(x.rel_accuracy_bits() >= _ACCURATE_BITS for x in found):
            return list(map(midpoint, found))
        bits *= 2


def decimal(value: fmpq, digits: int) -> str:
    """A number, to so many significant digits.

    >>> decimal(fmpq(2, 3), 3), decimal(fmpq(2, 3) * 10**400, 3)
    ('0.667', '6.67e+399')
    """
    if abs(value.p.bit_length() - value.q.bit_length()) > _FLOAT_BITS:
        return str(arb(value).str(digits, radius=False))
    return f"{float(arb(value)):.{digits}g}"


def decimal_polynomial(polynomial: fmpq_poly) -> str:
    """A polynomial in n, to six digits."""
    powers = ["", " n", *(f" n^{j}" for j in range(2, polynomial.length()))]
    terms = [decimal(c, 6) + powers[j] for j, c in enumerate(polynomial.coeffs()) if c]
    terms = [term.removeprefix("1 ") for term in reversed(terms)]
    return " + ".join(terms).replace("+ -", "- ") or "0"
