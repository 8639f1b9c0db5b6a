"""Rewriting an expression so that SymPy, with its own conventions, gives it the same values."""

from nzero.language.functions import function_named
from nzero.language.signs import never_negative
from nzero.language.tree import Call, Expr, Iterated, Num, call, free_names, mapped


def portable(expr: Expr, start: int | None = None, loops: tuple[Iterated, ...] = ()) -> Expr:
    """The expression for SymPy, for n >= `start` (by default 0). Most need no change.

    >>> from nzero.language import plain
    >>> from nzero.notation import parse
    >>> plain(portable(parse("Sum(k, (k, 5, n)) + binomial(-2, n)")))
    'Sum(k, (k, 5, Max(n, 4))) + (-1)^n*binomial(n + 1, n)'
    """
    start = start or 0
    if isinstance(expr, Iterated):
        low, high = (portable(limit, start, loops) for limit in (expr.low, expr.high))
        # With its limits reversed, SymPy's sum is minus the sum between them; ours is empty.
        infinite = Call("oo") in (expr.high, -expr.low)
        if not (infinite or never_negative(expr.high - expr.low + 1, start, loops)):
            high = call("Max", high, Num(low.value - 1) if isinstance(low, Num) else low - 1)
        body = portable(expr.body, start, (*loops, expr))
        return Iterated(expr.kind, body, expr.variable, low, high)
    if isinstance(expr, Call) and (function := function_named(expr.name)) and not function.sympy:
        law = function.law() if function.law else None
        if law and not law.initial:
            return portable(law.at(expr.args), start, loops)
    match expr := mapped(expr, lambda part: portable(part, start, loops)):
        case Call("binomial", (top, bottom)) if _may_be_infinite(top, bottom, start, loops):
            upper = bottom + Num(-top.value - 1) if isinstance(top, Num) else bottom - top - 1
            negated = (-Num(1)) ** bottom * call("binomial", upper, bottom)
            cases = call("Tuple", expr, call("Ge", top, 0)), call("Tuple", negated, 1)
            return call("Piecewise", *cases) if free_names(top) else negated
    return expr


def _may_be_infinite(top: Expr, bottom: Expr, start: int, loops: tuple[Iterated, ...]) -> bool:
    """SymPy takes binomial(-2, k) to be infinite for as long as k is a symbol."""
    order = ["n", *(loop.variable for loop in loops)]  # in which the names get their values
    if not free_names(top) <= set(order) or (isinstance(top, Num) and top.value.q != 1):
        return False

    def last(expr: Expr) -> int:
        return max((i for i, name in enumerate(order) if name in free_names(expr)), default=-1)

    return last(top) < last(bottom) and not never_negative(top, start, loops)
