"""The denominator for terms that are polynomials in several parameters, by sparse interpolation.

The method is Ben-Or and Tiwari's (STOC 1988). At the points of a geometric progression, a
polynomial with m monomials is itself a C-finite sequence of order m, whose roots name them. So the
cost follows the size of the answer, not that of the Hankel determinants in an exact fit.
"""

from itertools import accumulate
from operator import mul

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, nmod_mpoly, nmod_mpoly_ctx, nmod_poly

from nzero import progress
from nzero.algebra import ONE, Scalar
from nzero.algebra.modular import Lift, generic_point, minimal_polynomial
from nzero.algebra.polynomials import Coefficients, trimmed
from nzero.algebra.rational_function import quotient, ring

# Logarithms are easy in the subgroup of order 2^57, which _ROOT generates.
_BITS = 57
_PRIME = 29 * 2**_BITS + 1
_ROOT = pow(3, 29, _PRIME)
MAX_POINTS = 4096


def sparse_denominator(
    terms: list[Scalar], names: frozenset[str], length: int
) -> Coefficients | None:
    """A likely denominator for 2 * `length` terms; None if it is too large for one prime."""
    context = ring(names)
    polynomials = [
        context.constant(t) if isinstance(t, fmpq) else t.over(context)[0] for t in terms
    ]
    # Kronecker's substitution numbers the monomials, with one digit for each parameter.
    bases = [max(*d, 0) + 2 for d in zip(*(p.degrees() for p in polynomials), strict=True)]
    *places, span = accumulate(map(int, bases), mul, initial=1)
    if span > 2**_BITS:
        return None
    origin = [int(value.p) for value in generic_point(names).values()]
    images = [_image(p) for p in polynomials]
    rows, attempt = [], 4
    for j in range(MAX_POINTS):
        progress.report("Interpolating a recurrence", j)
        point = [
            s * pow(_ROOT, j * r, _PRIME) % _PRIME for s, r in zip(origin, places, strict=True)
        ]
        rows.append(minimal_polynomial([int(image(*point)) for image in images], _PRIME)[-2::-1])
        if len(rows[-1]) != length:
            return None
        if len(rows) < attempt:
            continue
        attempt += 2 + attempt // 4
        columns = list(zip(*rows, strict=True))
        if all(2 * len(minimal_polynomial(column, _PRIME)) <= len(rows) for column in columns):
            found = [_rebuilt(column, context, origin, bases) for column in columns]
            return None if None in found else trimmed([ONE, *found])
    return None


def _image(polynomial: fmpq_mpoly) -> nmod_mpoly:
    context = nmod_mpoly_ctx.get(polynomial.context().names(), ordering="lex", modulus=_PRIME)
    residues = (int(c.p) * pow(int(c.q), -1, _PRIME) % _PRIME for c in polynomial.coeffs())
    return context.from_dict(dict(zip(polynomial.monoms(), residues, strict=True)))


def _logarithm(x: int) -> int:
    """The e with _ROOT^e = x, bit by bit (Pohlig and Hellman)."""
    exponent, inverse = 0, pow(_ROOT, -1, _PRIME)
    for bit in range(_BITS):
        if pow(x, 1 << (_BITS - 1 - bit), _PRIME) != 1:
            exponent, x = exponent | 1 << bit, x * inverse % _PRIME
        inverse = inverse * inverse % _PRIME
    return exponent


def _rebuilt(
    values: tuple[int, ...], context: fmpq_mpoly_ctx, origin: list[int], bases: list[int]
) -> Scalar | None:
    """The polynomial that has these values on the progression, by partial fractions."""
    below = nmod_poly(minimal_polynomial(values, _PRIME), _PRIME)
    above = (below * nmod_poly(list(values[::-1]), _PRIME)).right_shift(len(values))
    monomials, residues, slope = [], [], below.derivative()
    for root, _ in below.roots():
        if slope(root) == 0:
            return None
        number, residue, exponents = _logarithm(int(root)), above(root) / slope(root), []
        for start, base in zip(origin, bases, strict=True):
            number, exponent = divmod(number, int(base))
            exponents.append(exponent)
            residue /= pow(start, exponent, _PRIME)
        monomials.append(tuple(exponents))
        residues.append(int(residue))
    coefficients = []
    for residue in residues:
        (lift := Lift(1)).add([residue], _PRIME)
        if (lifted := lift.rationals()) is None:
            return None
        coefficients += lifted
    return quotient(context.from_dict(dict(zip(monomials, coefficients, strict=True))))
