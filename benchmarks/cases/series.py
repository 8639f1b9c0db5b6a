"""Algebraic series of high degree, and a reversion."""

from harness import Case, proving


def _series(params: str) -> str:
    return f"{{problem: series, params: {{{params}}}}}"


CASES = [
    Case("30-ary trees", proving(_series("equation: F = 1 + t*F^30")), "under 10 s"),
    Case(
        "A349303, of degree 8",
        proving(_series("equation: F = 1/((1 + t)*(1 - t*F^7))")),
        "under 5 s",
    ),
    Case("A330045", proving(_series("egf: exp(x)/(1 - x^4)")), "under 2 s"),
    Case(
        "A reversion of degree 7",
        proving(_series("gf: Series_Reversion(x*(1 - x/(1 - x)^3)^2)/x")),
        "under 5 s",
    ),
]
