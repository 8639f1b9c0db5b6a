"""From an equation with radicals to a polynomial one, by resultants."""

from math import lcm

from flint import fmpq

from nzero.algebra import RationalFunction, Scalar, Surd, symbol
from nzero.algebra.operators import degree_in, numerator
from nzero.algebra.rational_function import quotient, ring
from nzero.language.expansion import as_scalar
from nzero.language.tree import Expr, Pow, Sym, free_names, mapped, walk

MAX_CONJUGATES = 36
MAX_DEGREE = 100


def without_radicals(expr: Expr) -> Scalar | None:
    """A nonzero polynomial that is 0 wherever an expression in radicals is, if one is found.

    >>> from nzero.notation import parse
    >>> without_radicals(parse("F - t - t*sqrt(F)")) ** 2 == as_scalar(parse("((F-t)^2 - t^2*F)^2"))
    True
    """
    indices: dict[Expr, int] = {}  # the root of each base of which all its powers are powers
    for node in walk(expr):
        if (e := _fractional_exponent(node)) is not None and isinstance(node, Pow):
            indices[node.base] = lcm(indices.get(node.base, 1), int(e.q))
    bases = sorted(indices, key=lambda base: -sum(1 for _ in walk(base)))  # outer ones first
    names = {base: f"_root{i}" for i, base in enumerate(bases)}

    def rational(part: Expr) -> Expr:
        if (e := _fractional_exponent(part)) is not None and isinstance(part, Pow):
            return Sym(names[part.base]) ** (e * indices[part.base])
        return mapped(part, rational)

    value, conjugates = as_scalar(rational(expr)), 1
    for base in bases:
        radicand, conjugates = as_scalar(rational(base)), conjugates * indices[base]
        if radicand is None or isinstance(radicand, Surd) or conjugates > MAX_CONJUGATES:
            return None
        if not isinstance(value, RationalFunction) or value.numerator.total_degree() > MAX_DEGREE:
            return None
        root = names[base]
        value = _resultant(
            numerator(value), numerator(symbol(root) ** indices[base] - radicand), root
        )
    return numerator(value) if isinstance(value, RationalFunction) else None


def _fractional_exponent(expr: Expr) -> fmpq | None:
    exponent = as_scalar(expr.exponent) if isinstance(expr, Pow) and free_names(expr.base) else None
    return exponent if isinstance(exponent, fmpq) and exponent.q != 1 else None


def _resultant(p: Scalar, q: RationalFunction, name: str) -> Scalar:
    if degree_in(p, name) < 1:
        return p
    context = ring(p.names | q.names)
    return quotient(p.over(context)[0].resultant(q.over(context)[0], name))
