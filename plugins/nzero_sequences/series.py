"""The `series` problem: a(n) is a coefficient of a generating function."""

from attrs import frozen

from nzero.algebra import Scalar
from nzero.kernel import RationalSeries
from nzero.language import Expr
from nzero.language.variable import checked_variable
from nzero.plugin import BadInput, Problem, Sequence, claims, param, params


@frozen
class SeriesParams:
    gf: Expr | None = param(params.formula(), "the generating function, in t (or x)", None)
    egf: Expr | None = param(params.formula(), "or the exponential generating function", None)
    equation: Expr | None = param(
        params.formula(), "or a polynomial equation in t and the generating function F", None
    )
    initial: dict[int, Scalar] | None = param(
        params.indexed(params.value()), "first terms that single out a root of `equation`", None
    )


def build(given: SeriesParams) -> Sequence:
    keys = [key for key in ("gf", "egf", "equation") if getattr(given, key) is not None]
    if len(keys) != 1:
        raise BadInput("give one of `gf`, `egf` and `equation`", key=keys[-1] if keys else None)
    (key,) = keys
    if given.initial is not None and key != "equation":
        raise BadInput("`initial` goes with `equation` only", key="initial")
    try:
        return _sequence(key, getattr(given, key), given.initial or {})
    except BadInput as error:
        error.key = error.key or key
        raise


def _sequence(key: str, expr: Expr, initial: dict[int, Scalar]) -> Sequence:
    t = checked_variable(expr)
    if key == "gf" and (gf := claims.rational_gf(expr, 0, t)):
        if gf.lowest < 0:
            raise BadInput("the generating function has a pole at 0")
        return RationalSeries(gf)
    from nzero_sequences.generating import AlgebraicSeries, ClosedSeries

    return AlgebraicSeries(expr, t, initial) if key == "equation" else ClosedSeries(expr, t, key)


PROBLEM = Problem(
    "series",
    "the coefficients of a generating function",
    SeriesParams,
    build,
    example="gf: t/(1 - t - t^2)",
)
