"""Identities that follow from the laws of exponents, such as 2^(2^(n + 1)) = (2^(2^n))^2.

Write a constant base as a product of primes g, and an exponent as a combination of monomials m in
atoms. Then each g^m is a new atom. Fibonacci and Lucas numbers enter by Binet's formulas.
"""

from math import lcm, prod

from flint import fmpq

from nzero.algebra import ONE, RationalFunction, Scalar, Surd, as_integer, parameters_of
from nzero.algebra.operators import denominator, irreducible_factors, numerator
from nzero.algebra.rational_function import quotient
from nzero.errors import NoBound
from nzero.kernel import Lemma
from nzero.language import Call, Expr, N, Num, Pow, call, evaluate
from nzero_induction.atoms import MAX_EXPONENT, Atoms, reduced
from nzero_induction.eventually import Eventually
from nzero_induction.indices import varies
from nzero_induction.signs import Signs

MAX_REFINEMENTS = 12

EXPONENTS = Lemma(
    "Laws of exponents",
    "Fix a logarithm for each nonzero g, and let g^x = exp(x log g). Then g^(x + y) = g^x g^y, and"
    " (g h)^x = g^x h^x for each integer x. With p the golden ratio and q = -1/p, the Fibonacci"
    " number F(x) is (p^x - q^x)/sqrt(5), and the Lucas number L(x) is p^x + q^x.",
    "The exponential turns sums into products. Both sides of Binet's formulas obey the Fibonacci"
    " recurrence, and agree at 0 and 1.",
)


class _Finer(Exception):
    """An atom g^m must give way to a root of it."""


class _Powers(Atoms):
    def __init__(self, signs: Signs, start: int, roots: dict[tuple[str, str], int]) -> None:
        super().__init__(start)
        self.signs, self.roots = signs, roots
        self.surd = self.symbol("sqrt(5)", Num(5) ** fmpq(1, 2))
        self.alternating = self.symbol("(-1)^n", Num(-1) ** N)

    def simplest(self, polynomial: Scalar) -> Scalar:
        """A polynomial with the squares of sqrt(5) and (-1)^n worked out."""
        for x, square in (self.surd, 5 * ONE), (self.alternating, ONE):
            p, q = reduced(polynomial, min(parameters_of([x])), square)
            polynomial = p + q * x
        return polynomial

    def atom(self, expr: Expr) -> Scalar:
        match expr:
            case Pow(base, exponent) if varies(exponent) and not varies(base):
                if (value := evaluate(base)) != 0 and not isinstance(value, Surd):
                    return self.power(value, exponent)
            case Call("fibonacci" | "lucas" as name, (index,)):
                golden, inverse = (self.surd + 1) / 2, (self.surd - 1) / 2
                whole, rising = self.of_generator("golden ratio", index)
                up = rising * (golden if whole > 0 else inverse) ** abs(whole)
                down = self.sign(index) / rising * (inverse if whole > 0 else golden) ** abs(whole)
                return up + down if name == "lucas" else (up - down) * self.surd / 5
        return super().atom(expr)

    def power(self, base: Scalar, exponent: Expr) -> Scalar:
        total = ONE
        generators = [(g, e) for g, e in irreducible_factors(numerator(base))]
        generators += [(g, -e) for g, e in irreducible_factors(denominator(base))]
        number = base / prod((g**e for g, e in generators), start=ONE)
        if number.height_bits() > 64:
            raise NoBound
        generators += [(fmpq(p), int(e)) for p, e in abs(number.p).factor()]
        generators += [(fmpq(p), -int(e)) for p, e in number.q.factor()]
        for g, e in generators:
            whole, rest = self.of_generator(str(g), exponent)
            total *= (g**whole * rest) ** e
        return total * self.sign(exponent) if number < 0 else total

    def of_generator(self, name: str, exponent: Expr) -> tuple[int, Scalar]:
        """The constant term c of an exponent x, and g^(x - c)."""
        value = self.value(exponent)
        below, whole, total = denominator(value), 0, ONE
        if isinstance(below, RationalFunction) and len(below.numerator) > 1:
            raise NoBound
        for c, monomial in _terms(self.simplest(numerator(value))):
            if (monomial := monomial / below) == 1 and c.q == 1:
                whole = int(c.p)
                continue
            key = name, str(monomial)
            if (e := as_integer(c * self.roots.setdefault(key, 1))) is None:
                self.roots[key] = lcm(self.roots[key], int(c.q))
                raise _Finer
            if abs(e) > 10 * MAX_EXPONENT:
                raise NoBound
            total *= self.symbol(key, Num(0)) ** e  # it is never turned back into an expression
        if abs(whole) > 10 * MAX_EXPONENT:
            raise NoBound
        return whole, total

    def sign(self, exponent: Expr) -> Scalar:
        """(-1)^exponent, if that ends up constant or alternating."""
        found = self.signs.by_closure(call("Mod", exponent, 2), self.start)
        self.start = found.start
        indices = range(found.start, found.start + 2 * found.period)
        values = self.signs.values(Num(-1) ** exponent, indices)
        if values[2:] != values[:-2]:
            raise NoBound
        even, odd = values[found.start % 2], values[1 - found.start % 2]
        return (even + odd) / 2 + (even - odd) / 2 * self.alternating


def _terms(polynomial: Scalar) -> list[tuple[fmpq, Scalar]]:
    if not isinstance(polynomial, RationalFunction):
        return [(polynomial, ONE)]
    ring = polynomial.numerator.context()
    return [(c, quotient(ring.from_dict({e: 1}))) for e, c in polynomial.numerator.terms()]


def zero_by_exponents(expr: Expr, signs: Signs, start: int) -> Eventually:
    """An expression is 0. The caller shows that it is defined, so its exponents are integers."""
    roots: dict[tuple[str, str], int] = {}
    for _ in range(MAX_REFINEMENTS):
        powers = _Powers(signs, start, roots)
        try:
            value = powers.value(expr)
        except _Finer:
            continue
        if powers.simplest(numerator(value)) != 0:
            break
        found = Eventually(powers.start)
        text = ("By the laws of exponents, ", expr, " is 0 for ", found.where, ".")
        return found.so("exponents", text, EXPONENTS)
    raise NoBound
