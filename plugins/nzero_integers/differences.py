"""Induction on one coordinate, which removes a sum whose summand is free of it."""

from nzero.language import (
    Add,
    Expr,
    Iterated,
    Mul,
    Num,
    Sym,
    add,
    evaluate,
    free_names,
    mul,
    substitute,
)
from nzero.plugin import Lemma

INDUCTION = Lemma(
    "Differences",
    "A function f of several integers >= 0 is 0 if, for one of them x, it is 0 at x = 0 and"
    " f(x + 1) - f(x) is 0 everywhere.",
    "Use induction on x.",
)
MAX_SLOPE = 12  # of a limit, for the terms that a step brings in to be written out


def difference(expr: Expr, x: str) -> Expr:
    """f(x + 1) - f(x), for what `Reader` gives: limits are linear, and never reversed."""
    if x not in free_names(expr):
        return Num(0)
    match expr:
        case Add(terms):
            return add(*(difference(term, x) for term in terms))
        case Mul(factors):
            varying = [factor for factor in factors if x in free_names(factor)]
            if len(varying) == 1:
                fixed = (factor for factor in factors if x not in free_names(factor))
                return mul(*fixed, difference(varying[0], x))
        case Iterated("Sum", body, k, low, high) if x not in free_names(body):
            ends = high + 1, low
            slopes = [int(evaluate(_next(end, x) - end)) for end in ends]
            if max(map(abs, slopes)) <= MAX_SLOPE:
                gained, lost = (
                    _passed(body, k, end, slope) for end, slope in zip(ends, slopes, strict=True)
                )
                return gained - lost
    return _next(expr, x) - expr


def _next(expr: Expr, x: str) -> Expr:
    return substitute(expr, {x: Sym(x) + 1})


def _passed(body: Expr, k: str, end: Expr, steps: int) -> Expr:
    """What the sum over k < `end` gains when that limit moves by some steps."""
    terms = add(*(substitute(body, {k: end + i}) for i in range(min(steps, 0), max(steps, 0))))
    return terms if steps >= 0 else -terms
