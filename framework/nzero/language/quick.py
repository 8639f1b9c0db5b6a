"""Quick ways to evaluate two kinds of expression. Each leaves other values to the plain way."""

from flint import fmpq

from nzero.algebra import ZERO, Scalar
from nzero.algebra.polynomials import flint_polynomial
from nzero.language.functions import MAX_BITS, floor
from nzero.language.rows import Closure, Point
from nzero.language.tree import Expr, Mul, Num, Pow, Sym

_FEWEST_TERMS = 12


def by_horner(terms: tuple[Expr, ...], variables: frozenset[str], plain: Closure) -> Closure:
    """A long polynomial in a variable is left to FLINT."""
    if len(terms) < _FEWEST_TERMS or len(variables) != 1:
        return plain
    (name,), coefficients = variables, [ZERO] * (2 * len(terms))
    for term in terms:
        match term.factors if isinstance(term, Mul) else (Num(1), term):
            case (Num(c), Num(d)):
                coefficients[0] += c * d
            case (Num(c), Sym(x)) if x == name:
                coefficients[1] += c
            case (Num(c), Pow(Sym(x), Num(e))) if x == name and e.q == 1 and 0 < e < 2 * len(terms):
                coefficients[int(e)] += c
            case _:
                return plain
    polynomial = flint_polynomial(coefficients)

    def closure(point: Point) -> Scalar:
        x = point[name]
        is_small = isinstance(x, fmpq) and x.height_bits() * len(coefficients) < MAX_BITS
        return polynomial(x.p if x.q == 1 else x) if is_small else plain(point)

    return closure


def whole_root(radicand: Closure, root: Closure) -> Closure:
    """The floor of a square root, without the factoring that a surd takes."""

    def closure(point: Point) -> Scalar:
        if isinstance(x := radicand(point), fmpq) and (whole := x.floor()) >= 0:
            return fmpq(whole.isqrt())
        return floor(root(point))

    return closure
