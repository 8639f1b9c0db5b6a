"""The route for identities in several integers, as a spec's `for: {m: 0..oo}` asks.

Take the sum of binomial(k, m) for k = 0..n, which is claimed to be binomial(n + 1, m + 1). The
points (n, m) are cut into *cones*: sets that a substitution maps onto all the points with
coordinates >= 0. Here they are n < m, where both sides are 0, and n = m + j. On the second, the
sum runs over k = m + i for i = 0..j, so for each j the claim compares two polynomials in m. Then j
is the *main* integer and m is *generic*: with m a symbol, the routes for one integer decide.
Where the difference is C-finite in each coordinate, a finite *grid* of cases decides instead.

`cones` cuts, `reading` finds where to, `generic`, `grid` and `differences` decide a cone, and
`question` joins them. Cutting by x >= y is the step of Elliott's reduction. docs/proofs/integers.md
has the proofs.
"""

from importlib import import_module

from nzero.plugin import Route, deferred, hookimpl


@hookimpl
def nzero_routes() -> list[Route]:
    return [
        Route(
            "integers",
            "identities in several integers, cone by cone",
            statements=lambda: [import_module(f"{__name__}.statement").ForAll],
            family=deferred(f"{__name__}.question", "Identity"),
        )
    ]
