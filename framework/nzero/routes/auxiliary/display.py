"""Writing a polynomial in n and the auxiliaries as a formula."""

from collections.abc import Mapping

from flint import fmpq

from nzero.algebra import Scalar, parameters_of
from nzero.algebra.polynomials import fraction_in
from nzero.kernel.sequence import Sequence
from nzero.language import Add, Expr, Mul, Num, Pow, Sym, add, evaluate, expression, walk


def formula_of(polynomial: Scalar, auxiliaries: Mapping[str, Sequence]) -> Expr:
    """A polynomial, collected by rising powers of the auxiliaries.

    In A + c E, for a number c, the formula of E is put in: "a(n) = E" would say nothing.

    >>> from nzero.language import plain
    >>> from nzero.notation import parse
    >>> plain(formula_of(evaluate(parse("n*E1 + n^2 + E1")), {"E1": Sequence()}))
    'n^2 + (n + 1)*E1'
    """
    names = sorted(parameters_of([polynomial]) & auxiliaries.keys())
    if len(names) == 1 and (formula := auxiliaries[names[0]].formula):
        match _coefficients(polynomial, names[0]):
            case [constant, fmpq() as slope]:
                return _spelt_out(constant, slope, formula)
    return _collected(polynomial, names)


def _coefficients(polynomial: Scalar, name: str) -> list[Scalar]:
    above, (below,) = fraction_in(polynomial, name)
    return [c / below for c in above]


def _collected(polynomial: Scalar, names: list[str]) -> Expr:
    if not names:
        return expression(polynomial, factored=True)
    coefficients = enumerate(_coefficients(polynomial, names[0]))
    parts = ((i, _collected(c, names[1:])) for i, c in coefficients if c != 0)
    return add(*(part * Sym(names[0]) ** i if i else part for i, part in parts))


def _spelt_out(constant: Scalar, slope: fmpq, formula: Expr) -> Expr:
    """constant + slope * formula, with its rational terms gathered."""
    rest = []
    for term in formula.terms if isinstance(formula, Add) else (formula,):
        if all(map(_is_arithmetic, walk(term))):
            constant += slope * evaluate(term)
        else:
            rest.append(term * slope)
    return add(expression(constant, factored=True), *rest)


def _is_arithmetic(node: Expr) -> bool:
    if isinstance(node, Pow):
        return isinstance(node.exponent, Num)
    return isinstance(node, Add | Mul | Num | Sym)
