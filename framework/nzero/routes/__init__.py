"""The built-in routes, in the order in which they are asked. Each loads when first used."""

from importlib import import_module

from nzero.kernel import Route, deferred
from nzero.marker import hookimpl


@hookimpl
def nzero_routes() -> list[Route]:
    return [
        Route(
            "c-finite",
            "recurrences with constant coefficients, by closure rules",
            bound=deferred(f"{__name__}.cfinite.definitions", "bound"),
            refute=deferred(f"{__name__}.cfinite.distant", "refute"),
            rank=10,
        ),
        Route("transfer", "a C-finite bound from the states that a problem finds", rank=11),
        Route(
            "ratio",
            "ratios of C-finite sequences, by cross-multiplying",
            statements=lambda: [import_module(f"{__name__}.ratio").Ratio],
            rank=12,
        ),
        Route(
            "harmonic",
            "polynomials in harmonic numbers, by their normal form",
            bound=deferred(f"{__name__}.harmonic.definitions", "bound"),
            rank=20,
        ),
        Route(
            "p-recursive",
            "recurrences with polynomial coefficients, by closure and creative telescoping",
            bound=deferred(f"{__name__}.precursive.definitions", "bound"),
            extend=deferred(f"{__name__}.precursive.definitions", "extend"),
            statements=lambda: [import_module(f"{__name__}.algebraic").AlgebraicEquation],
            rank=30,
        ),
        Route("auxiliary", "polynomials in a sequence that the problem supplies", rank=40),
    ]
