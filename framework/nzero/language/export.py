"""Rewriting an expression so that SymPy, with its own conventions, gives it the same values."""

from contextlib import suppress

from flint import fmpq

from nzero.algebra import Scalar, parameters_of
from nzero.errors import BadInput
from nzero.language.evaluate import evaluate, root_of_pi
from nzero.language.functions import function_named
from nzero.language.signs import never_negative
from nzero.language.support import with_finite_limits
from nzero.language.tree import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    call,
    free_names,
    is_infinite,
    mapped,
    walk,
)


def portable(expr: Expr, start: int | None = None, loops: tuple[Iterated, ...] = ()) -> Expr:
    """The expression for SymPy, for n >= `start` (by default 0). Most need no change.

    >>> from nzero.language import plain
    >>> from nzero.notation import parse
    >>> plain(portable(parse("Sum(k, (k, 5, n)) + binomial(-2, n)")))
    'Sum(k, (k, 5, Max(n, 4))) + (-1)^n*binomial(n + 1, n)'
    """
    if _is_monomial(expr):  # most of a long witness
        return expr
    start, expr = start or 0, root_of_pi(expr) or expr
    if isinstance(expr, Iterated):
        if is_infinite(expr):
            with suppress(BadInput):  # in a series it stays infinite
                expr = with_finite_limits(expr, frozenset(["n", *(x.variable for x in loops)]))
        low, high = (portable(limit, start, loops) for limit in (expr.low, expr.high))
        # With its limits reversed, SymPy's sum is minus the sum between them; ours is empty.
        if not (is_infinite(expr) or never_negative(expr.high - expr.low + 1, start, loops)):
            high = call("Max", high, Num(low.value - 1) if isinstance(low, Num) else low - 1)
        body = portable(expr.body, start, (*loops, expr))
        return Iterated(expr.kind, body, expr.variable, low, high)
    if isinstance(expr, Call) and (function := function_named(expr.name)):
        if function.exported and (other := function.exported(*expr.args)):
            return portable(other, start, loops)
        law = function.law() if function.law and not function.sympy else None
        if law and not law.initial:
            return portable(law.at(expr.args), start, loops)
    match expr := mapped(expr, lambda part: portable(part, start, loops)):
        case Call("binomial", (top, bottom)) if _may_be_infinite(top, bottom, start, loops):
            sign = (-Num(1)) ** bottom
            if isinstance(value := _linear(top), fmpq):
                return sign * call("binomial", bottom + Num(-value - 1), bottom)
            negated = sign * call("binomial", call("Max", bottom - top - 1, 0), bottom)
            cases = call("Tuple", expr, call("Ge", top, 0)), call("Tuple", negated, 1)
            return call("Piecewise", *cases)
    return expr


def _is_monomial(expr: Expr) -> bool:
    if isinstance(expr, Mul):
        return all(map(_is_monomial, expr.factors))
    if isinstance(expr, Pow) and isinstance(expr.exponent, Num):
        return isinstance(expr.base, Sym) and bool(expr.exponent.value.q == 1)
    return isinstance(expr, Num | Sym)


def _may_be_infinite(top: Expr, bottom: Expr, start: int, loops: tuple[Iterated, ...]) -> bool:
    """SymPy takes binomial(-2, k) to be infinite for as long as k is a symbol."""
    order = ["n", *(loop.variable for loop in loops)]  # in which the names get their values
    value = _linear(top)
    if isinstance(value, fmpq):
        return bool(value.q == 1 and value < 0 and free_names(bottom))
    names = free_names(top) if value is None else parameters_of([value])
    if not names <= set(order) or never_negative(top, start, loops):
        return False

    def last(names: frozenset[str]) -> int:
        return max((i for i, name in enumerate(order) if name in names), default=-1)

    # Only a linear top is sure to stay symbolic until its last name has a value.
    return (0 if value is None else last(names)) < last(free_names(bottom))


def _linear(expr: Expr) -> Scalar | None:
    """The value of an expression that is written as a polynomial, if it has degree 0 or 1."""
    if not all(isinstance(node, Add | Mul | Num | Sym) for node in walk(expr)):
        return None
    value = evaluate(expr)
    return value if isinstance(value, fmpq) or value.numerator.total_degree() == 1 else None
