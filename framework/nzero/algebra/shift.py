"""Moving the variable of a polynomial that is given by its coefficients."""

from flint import fmpq, fmpq_poly

from nzero.algebra.polynomials import Coefficients, flint_polynomial
from nzero.algebra.scalars import is_rational


def shifted_by(p: Coefficients, k: int | fmpq) -> Coefficients:
    """The polynomial p(x + k)."""
    if is_rational(p):
        return tuple(flint_polynomial(p)(fmpq_poly([k, 1])).coeffs())
    shifted = list(p)
    for i in range(len(p)):
        for j in range(len(p) - 2, i - 1, -1):
            shifted[j] += k * shifted[j + 1]
    return tuple(shifted)
