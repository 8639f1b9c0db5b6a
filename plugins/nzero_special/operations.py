"""Operations on series. `nzero.language.expansion` carries them out."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from math import inf

from nzero.algebra import ZERO, Scalar
from nzero.algebra.laurent import Imprecise
from nzero.language import Expr, Sym, call, evaluate, free_names, plain
from nzero.language.expansion import MAX_TERMS, Expansion, expand
from nzero.language.functions import integer
from nzero.language.orders import Orders
from nzero.plugin import BadInput, Function, TooLarge

_expanded = lru_cache(maxsize=8)(expand)


def _coefficient(series: Expr, x: Expr, index: Expr) -> Scalar:
    if not isinstance(x, Sym):
        raise BadInput("write Coefficient(f, x, n), with a name for x")
    if (n := integer(evaluate(index), "the exponent of a coefficient")) >= MAX_TERMS:
        raise TooLarge(f"a series is expanded to at most {MAX_TERMS:,} terms")
    stop = min(-(-(n + 1) // 16) * 16, MAX_TERMS)  # so that the next few n can share it
    # With parameters it is expanded each time, for the record of what is divided by.
    found = (_expanded if free_names(series) <= {x.name} else expand)(series, x.name, stop)
    return found.terms(n, n + 1)[0] if n >= found.low else ZERO


def _coefficient_as_derivative(series: Expr, x: Expr, index: Expr) -> Expr | None:
    """Taylor's formula, where the series is shown to have no pole. SymPy has no [x^n]."""
    ranges = dict.fromkeys({"n"} - {plain(x)}, (0, inf))
    with suppress(BadInput, Imprecise):
        expansion = Expansion(plain(x), 8)
        if Orders(expansion.of, expansion.varies, expansion.t, None, ranges).of(series).lowest >= 0:
            derivative = call("Derivative", series, call("Tuple", x, call("Max", index, 0)))
            return call("Limit", derivative, x, 0) / call("factorial", index)
    return None


def _integral_from_zero(f: Expr, x: Expr) -> Expr | None:
    return call("Integral", f, call("Tuple", x, 0, x)) if isinstance(x, Sym) else None


def _in_series(name: str) -> Callable[..., Scalar]:
    def compute(*args: Scalar) -> Scalar:
        raise BadInput(f"{name} belongs in a generating function, in its variable")

    return compute


FUNCTIONS = [
    Function(
        _coefficient,
        3,
        3,
        "Coefficient",
        "Coefficient(f, x, n), or [x^n] f",
        ("coeff",),
        exported=_coefficient_as_derivative,
        takes_trees=True,
    ),
    Function(
        _in_series("Series_Reversion"),
        1,
        1,
        "Series_Reversion",
        "the inverse of a series under composition",
    ),
    Function(
        _in_series("Derivative"),
        2,
        2,
        "Derivative",
        "Derivative(f, x), in a series",
        ("diff",),
        sympy="Derivative",
    ),
    Function(
        _in_series("Integral"),
        2,
        2,
        "Integral",
        "Integral(f, x), from 0, in a series",
        ("integrate", "Integrate", "intformal"),
        sympy="Integral",
        exported=_integral_from_zero,
    ),
]
