"""The Airy distribution: that of the area under a Brownian excursion, with mean sqrt(pi/8).

The recurrence for its moments and the series for its density are due to Takács.
"""

from functools import cache
from math import factorial, prod
from typing import Any

from flint import arb, ctx, fmpq

from nzero.algebra import Scalar, symbol
from nzero.algebra.polynomials import fraction_in
from nzero.errors import BadInput
from nzero.language import Expr, add, call, expression

# Odd moments are rational multiples of the mean, which is kept as a variable: pi is transcendental.
MEAN = "mu"

# The density falls like exp(-6 x^2), and its series cancels down to that.
_FAR_TAIL, _LAST_EXPONENT, _BITS = 4, 140, 400


def raw_moments(order: int) -> list[Scalar]:
    """The moments of orders 0..`order`, as polynomials in the variable `MEAN`.

    M_r = 4 sqrt(pi) r! K_r / (2^(r/2) Gamma((3r - 1)/2)), where K_0 = -1/2 and
    K_r = (3r - 4)/4 K_(r-1) + the sum of K_j K_(r-j) over 0 < j < r.
    """
    k, moments = [fmpq(-1, 2)], [fmpq(1)]
    for r in range(1, order + 1):
        k.append(fmpq(3 * r - 4, 4) * k[-1] + sum(k[j] * k[r - j] for j in range(1, r)))
        # Gamma((3r - 1)/2), without the factor sqrt(pi) that it has for even r.
        gamma = prod(fmpq(i, 2) for i in range(3 * r - 3, 0, -2))
        rational = 4 * factorial(r) * k[r] / (2 ** (r // 2) * gamma)
        moments.append(2 * rational * symbol(MEAN) if r % 2 else rational)
    return moments


def with_pi(polynomial: Scalar) -> Expr:
    """A polynomial in the variable `MEAN`, with sqrt(2 pi)/4 put in."""
    pi, terms = call("pi"), []
    for i, c in enumerate(fraction_in(polynomial, MEAN)[0]):
        if c != 0:
            term = expression(c / (8 ** (i // 2) * 4 ** (i % 2)))
            term *= pi ** (i // 2) if i > 1 else 1
            terms.append(term * (2 * pi) ** fmpq(1, 2) if i % 2 else term)
    return add(*terms)


def airy_moment(order: int) -> Any:
    """The raw moment of this order, as a SymPy number.

    >>> airy_moment(2)
    5/12
    """
    from nzero.language.to_sympy import to_sympy

    if not isinstance(order, int) or order < 0:
        raise BadInput(f"the order must be an integer of at least 0, not {order!r}")
    return to_sympy(with_pi(raw_moments(order)[order]))


def airy_density(x: float) -> float:
    """The density at x. From x = 4 on, where it is below 1e-37, this gives 0.

    It is 2 sqrt(6) x^(-10/3) times the sum of exp(-v) b^(2/3) U(-5/6, 4/3, v), where
    v = b/x^2 and b = 2 |zero|^3/27 runs over the zeros of Ai.
    """
    if not 0 < x < _FAR_TAIL:
        return 0.0
    with ctx.workprec(_BITS):
        total, point, v, j = arb(0), arb(x), arb(0), 0
        while v < _LAST_EXPONENT:
            j += 1
            b = -2 * _zero_of_ai(j) ** 3 / 27
            v = b / point**2
            total += (-v).exp() * b ** (arb(2) / 3) * v.hypgeom_u(arb(-5) / 6, arb(4) / 3)
        return float(2 * arb(6).sqrt() * total / point ** (arb(10) / 3))


@cache
def _zero_of_ai(j: int) -> arb:
    with ctx.workprec(_BITS):
        return arb.airy_ai_zero(j)
