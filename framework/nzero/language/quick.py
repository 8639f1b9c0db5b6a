"""Quick ways to evaluate two kinds of expression. Each leaves other values to the plain way."""

from flint import fmpq

from nzero.algebra import ZERO, Scalar
from nzero.algebra.polynomials import flint_polynomial
from nzero.language.functions import MAX_BITS, floor
from nzero.language.rows import Closure, Point
from nzero.language.tree import Expr, Mul, Num, Pow, Sym

_FEWEST_TERMS = 12


def by_horner(
    terms: tuple[Expr, ...], variables: frozenset[str], closures: list[Closure]
) -> list[Closure]:
    """Closures with the same sum, in which a long polynomial in the variable is left to FLINT."""
    if len(terms) < _FEWEST_TERMS or len(variables) != 1:
        return closures
    (name,), coefficients = variables, [ZERO] * (2 * len(terms))
    monomials, others = [], []
    for term, closure in zip(terms, closures, strict=True):
        match term.factors if isinstance(term, Mul) else (Num(1), term):
            case (Num(c), Pow(Sym(x), Num(e))) if x == name and e.q == 1 and 0 < e < 2 * len(terms):
                coefficients[int(e)] += c
                monomials.append(closure)
            case _:
                others.append(closure)
    if not monomials:
        return closures
    polynomial = flint_polynomial(coefficients)

    def total(point: Point) -> Scalar:
        x = point[name]
        if isinstance(x, fmpq) and x.height_bits() * len(coefficients) < MAX_BITS:
            return polynomial(x.p if x.q == 1 else x)
        return sum((monomial(point) for monomial in monomials), ZERO)

    return [total, *others]


def whole_root(radicand: Closure, root: Closure) -> Closure:
    """The floor of a square root, without the factoring that a surd takes."""

    def closure(point: Point) -> Scalar:
        if isinstance(x := radicand(point), fmpq) and (whole := x.floor()) >= 0:
            return fmpq(whole.isqrt())
        return floor(root(point))

    return closure
