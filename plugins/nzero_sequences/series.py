"""The `series` problem: a(n) is a coefficient of a generating function."""

from attrs import frozen

from nzero.kernel import RationalSeries
from nzero.language import Expr
from nzero.plugin import BadInput, Problem, Sequence, claims, param, params


@frozen
class SeriesParams:
    gf: Expr = param(params.formula(), "the generating function, in t (or x)")


def build(given: SeriesParams) -> Sequence:
    gf = claims.rational_gf(given.gf, 0)
    if gf.lowest < 0:
        raise BadInput("the generating function has a pole at 0", key="gf")
    return RationalSeries(gf)


PROBLEM = Problem(
    "series",
    "the coefficients of a generating function",
    SeriesParams,
    build,
    example="gf: t/(1 - t - t^2)",
)
