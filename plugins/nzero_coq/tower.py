"""An algebraic series as a tower: unknown series, each a root of an equation in those before it.

The series (1 - sqrt(1 - 4t))/(2t) has two floors: r1^2 = 1 - 4t, and then 2t a = 1 - r1.
"""

from attrs import frozen
from flint import fmpq, fmpq_poly

from nzero.algebra import ONE, RationalFunction, Scalar
from nzero.algebra.operators import derivative
from nzero.language import Add, Call, Expr, Mul, Num, Pow, Sym, add, evaluate, mul, plain
from nzero_coq.syntax import Refused

MAX_VALUATION = 24
MAX_ROOTS = 4
MAX_POWER = 60

Fraction = tuple[Expr, Expr]


@frozen
class Floor:
    """The equation left = right for the series `name`. A quotient has a `divisor`, and its left
    side is that times the series. Any other series is singled out by its first coefficients.
    """

    name: str
    left: Expr
    right: Expr
    divisor: Expr | None = None

    @property
    def polynomial(self) -> Scalar:
        return evaluate(self.left - self.right)

    @property
    def slope(self) -> Scalar:
        return derivative(self.polynomial, self.name)


class Tower:
    """`names` maps the spec's variable to t, and its F to a."""

    def __init__(self, names: dict[str, str]) -> None:
        self.names = names
        self.floors: list[Floor] = []
        self.radicals: dict[tuple[Fraction, int], Expr] = {}

    def fraction(self, expr: Expr) -> Fraction:
        """The expression as a quotient of polynomials in t and the roots, which gain floors."""
        match expr:
            case Num(value):
                return Num(value.p), Num(value.q)
            case Sym(name) if name in self.names:
                return Sym(self.names[name]), Num(1)
            case Mul(factors):
                above, below = zip(*map(self.fraction, factors), strict=True)
                return mul(*above), mul(*below)
            case Add(terms):
                parts = list(map(self.fraction, terms))
                divisors = list(dict.fromkeys(below for _, below in parts))
                widened = (mul(p, *(d for d in divisors if d != q)) for p, q in parts)
                return add(*widened), mul(*divisors)
            case Pow(base, Num(exponent)) if exponent != 0 and abs(exponent.p) <= MAX_POWER:
                parts = [self.fraction(base)]
                if exponent.q > 1:
                    parts = [(self.root(parts[0], int(exponent.q)), Num(1))]
                p, q = (x if x == Num(1) else x ** abs(exponent.p) for x in parts[0])
                return (p, q) if exponent > 0 else (q, p)
        what = f"the function {expr.name}" if isinstance(expr, Call) else plain(expr)[:60]
        raise Refused(f"{what} is not covered in a series")

    def root(self, radicand: Fraction, index: int) -> Expr:
        if (radicand, index) not in self.radicals:
            if len(self.floors) == MAX_ROOTS or index > MAX_POWER:
                raise Refused(f"the series has more than {MAX_ROOTS} roots, or a very high one")
            self.radicals[radicand, index] = root = Sym(f"r{len(self.floors) + 1}")
            self.floors.append(Floor(root.name, radicand[1] * root**index, radicand[0]))
        return self.radicals[radicand, index]

    def expansions(self, terms: list[Scalar], size: int) -> dict[str, fmpq_poly]:
        """The first `size` coefficients of each series. `terms` are those of the last."""
        known = {"t": fmpq_poly([0, 1])}
        for floor, (radicand, index) in zip(self.floors, self.radicals, strict=False):
            above, below = (expanded(evaluate(part), known, 1)[0] for part in radicand)
            if above * below <= 0:
                raise Refused("a root is not taken of a series that starts with a positive number")
            first = fmpq((above / below).p.root(index), (above / below).q.root(index))
            if first**index != above / below:
                raise Refused("a root starts with an irrational number")
            known[floor.name], equation = fmpq_poly([first]), floor.polynomial
            slope = expanded(floor.slope, known, 1)[0]
            for i in range(1, size):
                error = expanded(equation, known, i + 1)[i]
                known[floor.name] -= fmpq_poly([error / slope]).left_shift(i)
        return known | {"a": fmpq_poly(terms)}


def expanded(polynomial: Scalar, series: dict[str, fmpq_poly], size: int) -> fmpq_poly:
    """The first coefficients of a polynomial in the series."""
    if not isinstance(polynomial, RationalFunction):
        return fmpq_poly([polynomial])
    total, names = fmpq_poly(), polynomial.numerator.context().names()
    for exponents, c in polynomial.numerator.terms():
        term = fmpq_poly([c * ONE])
        for name, exponent in zip(names, exponents, strict=True):
            if exponent:
                term = term.mul_low(series[name].pow_trunc(int(exponent), size), size)
        total += term
    return total


def valuation(polynomial: Scalar, series: dict[str, fmpq_poly]) -> int:
    """How many zeros a polynomial in the series starts with."""
    for i, c in enumerate(expanded(polynomial, series, MAX_VALUATION + 1).coeffs()):
        if c != 0:
            return i
    raise Refused(f"the series is a multiple root, or a divisor starts with {MAX_VALUATION} zeros")
