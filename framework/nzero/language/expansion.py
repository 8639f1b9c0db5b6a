"""The Laurent expansion at 0 of an expression in t."""

from __future__ import annotations

from functools import reduce
from operator import add, mul

from flint import fmpq

from nzero.algebra import ONE, Scalar, Surd, as_integer
from nzero.algebra.laurent import Imprecise, Laurent
from nzero.algebra.polynomials import fraction_in
from nzero.errors import BadInput, TooLarge, Undefined
from nzero.language.evaluate import evaluate
from nzero.language.functions import raised
from nzero.language.printer import brief
from nzero.language.tree import (
    Add,
    Call,
    Expr,
    Mul,
    Pow,
    call,
    free_names,
    walk,
)

MAX_TERMS = 5000
MAX_CANCELLED = 512  # leading terms that a difference may lose
MAX_EXPONENT = 10**4


def as_scalar(expr: Expr) -> Scalar | None:
    """The value of an expression without radicals, exp or log of its names; else None."""
    try:
        return evaluate(expr)
    except (Undefined, TooLarge):
        raise
    except BadInput:
        return None


def expand(expr: Expr, t: str, stop: int) -> Laurent:
    """The expansion up to t^stop at least. A root is the one that is positive for small t > 0.

    >>> from nzero.notation import parse
    >>> expand(parse("(1 - sqrt(1 - 4t))/(2t)"), "t", 5).terms(0, 5)
    (1, 1, 2, 5, 14)
    """
    spare = 4
    while spare <= MAX_CANCELLED:
        try:
            series = _expansion(expr, t, max(stop, 0) + spare)
            if series.stop >= stop:
                return series
        except Imprecise:
            pass
        spare *= 2
    raise BadInput(
        f"more than {MAX_CANCELLED} leading terms cancel in the generating function;"
        " does it divide by zero?"
    )


def _expansion(expr: Expr, t: str, length: int) -> Laurent:
    if (value := as_scalar(expr)) is not None:
        return _of_scalar(value, t, length)
    match expr:
        case Add(parts) | Mul(parts):
            series = (_expansion(part, t, length) for part in parts)
            return reduce(add if isinstance(expr, Add) else mul, series)
        case Pow(base, exponent) if t in free_names(exponent):
            return _expansion(call("exp", exponent * call("log", base)), t, length)
        case Pow(base, exponent) if t in free_names(base):
            u, e = _expansion(base, t, length), evaluate(exponent)
            if as_integer(e) is None and _on_the_cut(base, u.lead):
                raise BadInput(f"in {brief(expr)}, a base that starts negative must hold no root")
            return _power(expr, u, e, length)
        case Call("exp", (argument,)):
            if (u := _expansion(argument, t, length)).low <= 0 and u.lead != 0:
                raise BadInput(f"in {brief(expr)}, the argument must be 0 at {t} = 0")
            return u.exp(length)
        case Call("log", (argument,)):
            if (u := _expansion(argument, t, length)).lead != 1 or u.low != 0:
                raise BadInput(f"in {brief(expr)}, the argument must be 1 at {t} = 0")
            return u.log()
    raise BadInput(
        f"{brief(expr)} cannot be expanded; a generating function is made of rational functions,"
        " powers, exp and log"
    )


def _on_the_cut(base: Expr, lead: Scalar) -> bool:
    """Whether a root may depend on the side from which its base nears the negative axis."""
    exponents = (as_scalar(x.exponent) for x in walk(base) if isinstance(x, Pow))
    return isinstance(lead, fmpq) and lead < 0 and None in map(as_integer, exponents)


def _of_scalar(value: Scalar, t: str, length: int) -> Laurent:
    if isinstance(value, Surd):
        roots = ((Surd({d: ONE}) if d != 1 else ONE, c) for d, c in value.parts.items())
        return reduce(
            add, (Laurent.of(0, [r], length) * _of_scalar(c, t, length) for r, c in roots)
        )
    above, below = (Laurent.of(0, p, len(p) + length) for p in fraction_in(value, t))
    return Laurent.of(above.low, above.coefficients, length) * below**-1


def _power(expr: Expr, base: Laurent, exponent: Scalar, length: int) -> Laurent:
    if isinstance(exponent, fmpq) and abs(exponent) > MAX_EXPONENT:
        raise TooLarge(f"an exponent in a generating function is above {MAX_EXPONENT:,}")
    if (e := as_integer(exponent)) is not None:
        return base**e if e else Laurent.of(0, [ONE], length)
    lead = ONE if base.lead == 1 else raised(base.lead, exponent)
    if (low := as_integer(exponent * base.low)) is None:
        raise BadInput(f"{brief(expr)} has a branch point at 0, and so no power series")
    return Laurent.of(low, [lead], length) * base.unit_power(exponent)
