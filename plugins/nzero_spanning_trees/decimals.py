"""Decimals for show. They are kept as fractions, as an extreme weight would overflow a float."""

from flint import arb, fmpq, fmpq_poly

_FLOAT_BITS = 1000


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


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
