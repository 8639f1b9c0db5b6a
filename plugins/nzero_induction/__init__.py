"""Two routes: proofs by induction, and proofs of inequalities and congruences.

Take a(0) = 1 and a(n) = 1 + 1/a(n - 1), with the claim F(n + 2)/F(n + 1). The claim describes a
sequence of its own, the *candidate*. The recurrence reads only earlier terms, so a is the candidate
if that starts alike and obeys the recurrence. Put in, it leaves an identity. In that the Fibonacci
numbers are *atoms*, and it is a fraction in them. Its numerator is 0, as another route shows. Its
divisors are not 0, as their signs are *eventually periodic*: they repeat from some n on.

A condition such as n! > 3^n is decided in the same way: its truth is eventually periodic, so the
cases up to the end of the first period are enough.

Read `induction.py` and `conditions.py` first. docs/proofs/induction.md and
docs/proofs/conditions.md have the proofs.
"""

from nzero.plugin import Route, deferred, hookimpl


@hookimpl
def nzero_routes() -> list[Route]:
    return [
        Route(
            "conditions",
            "inequalities and congruences, by ratios, dominant roots and periods",
            horizon=deferred(f"{__name__}.conditions", "horizon"),
            rank=80,
        ),
        Route(
            "induction",
            "any recurrence, sum or product, by putting the claim into it",
            horizon=deferred(f"{__name__}.induction", "horizon"),
            rank=81,
        ),
    ]
