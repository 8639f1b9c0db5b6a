"""Real algebraic numbers as expressions, and back."""

from functools import reduce
from operator import add, mul

from flint import fmpq, fmpq_poly

from nzero.algebra import Surd, sqrt
from nzero.algebra.rational_function import ring
from nzero.algebra.real_algebraic import RealAlgebraic, afford_degree, real_roots
from nzero.algebra.surd import MAX_RADICAND_BITS
from nzero.errors import BadInput
from nzero.language import (
    Add,
    Call,
    Expr,
    Mul,
    Num,
    Pow,
    Sym,
    call,
    evaluate,
    expression,
    free_names,
    plain,
    power,
    tree,
)
from nzero_queens.optimum.domain import polynomial_in

_DIGITS = 10


def number_expression(number: RealAlgebraic) -> Expr:
    """A fraction, a square root, or else SymPy's CRootOf.

    >>> plain(number_expression(RealAlgebraic.of(2).root(3)))
    'CRootOf(x^3 - 2, 0)'
    """
    if (rational := number.rational) is not None:
        return Num(rational)
    if number.degree == 2:
        c, b, a = map(fmpq, number.minimal)
        if (b * b - 4 * a * c).height_bits() <= MAX_RADICAND_BITS:
            return expression((-b + (2 * number.rank - 1) * sqrt(b * b - 4 * a * c)) / (2 * a))
    terms = [
        tree.mul(fmpq(c), power(Sym("x"), k) if k else 1) for k, c in enumerate(number.minimal) if c
    ]
    return call("CRootOf", tree.add(*reversed(terms)), number.rank)


def decimal(number: RealAlgebraic) -> str:
    """The first decimals of a number, cut off and not rounded."""
    if number.sign() < 0:
        return "-" + decimal(number * RealAlgebraic.of(-1))
    whole, rest = divmod(int(number.rounded_down(10**_DIGITS) * 10**_DIGITS), 10**_DIGITS)
    return f"{whole}.{rest:0{_DIGITS}}..."


def number_of(expr: Expr) -> RealAlgebraic:
    """The value of an expression in rational numbers, radicals and CRootOf."""
    match expr:
        case Add(parts) | Mul(parts):
            return reduce(add if isinstance(expr, Add) else mul, map(number_of, parts))
        case Pow(base, exponent):
            if (e := number_of(exponent).rational) is None:
                raise BadInput("an exponent must be rational")
            return number_of(base).root(int(e.q)) ** int(e.p)
        case Call("Max" | "Min" as name, args):
            return (max if name == "Max" else min)(map(number_of, args))
        case Call("Abs", (inner,)):
            value = number_of(inner)
            return value * RealAlgebraic.of(value.sign())
        case Call("CRootOf", args):
            return _indexed_root(args)
    if names := free_names(expr):
        raise BadInput(f"expected an algebraic number, but it holds the name {min(names)}")
    exact = evaluate(expr)
    return number_of(expression(exact)) if isinstance(exact, Surd) else RealAlgebraic.of(exact)


def _indexed_root(args: tuple[Expr, ...]) -> RealAlgebraic:
    """SymPy counts the roots from 0, with multiplicity, and the real ones first."""
    names = free_names(args[0])
    given = polynomial_in(args[0], ring(names)) if len(args) == 2 and len(names) == 1 else None
    if given is None or given.is_constant():
        raise BadInput("write CRootOf(polynomial, index), with rational coefficients in one name")
    degree = int(given.total_degree())
    afford_degree(degree)
    factors = fmpq_poly([given[(k,)] for k in range(degree + 1)]).numer().factor()[1]
    roots = sorted(root for factor, e in factors for root in real_roots(factor) * e)
    index = number_of(args[1]).rational
    if index is None or index.q != 1 or not -degree <= index < degree:
        raise BadInput(f"{plain(args[1])} is not the index of a root")
    if int(index) % degree >= len(roots):
        raise BadInput(f"root number {index} is not real; the real roots come first, from 0")
    return roots[int(index) % degree]
