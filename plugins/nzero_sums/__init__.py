"""The route `sums`: multiple sums, and sums with factors such as harmonic numbers.

Take the sum of binomial(n, j) over 0 <= j <= k <= n. It is read as a *piece*: a *summand*, here
n!/(j! (n - j)!), over a *cell*, the integer points between some *walls*. The summand at n + 1 is
a multiple of the one at n, plus a difference in j and one in k. That identity is a *reduction*.
Summed over the cell, the differences leave only sums along the walls. Those are pieces with one
variable less, and are reduced in their turn. The few pieces that do not reduce are the *master
sums*. Every shift of the sum is a combination of them, so the shifts obey a linear relation, which
is a recurrence.

Read `pieces.py` first, then `masters.py`. Only `search.py` is not trusted. The method is creative
telescoping in several variables; docs/proofs/sums.md has the proofs.
"""

from nzero.kernel import Bound, Equation, Formula, Horizon, Sequence, SequenceStatement
from nzero.language import Expr, Iterated, tree, walk
from nzero.plugin import NoBound, Route, deferred, hookimpl


def _has_sum(expr: Expr) -> bool:
    sums = (node for node in walk(expr) if isinstance(node, Iterated) and node.kind == "Sum")
    return any(sums) or bool(tree.calls(expr, "hyper"))


def _bound(sequence: Sequence) -> Bound:
    assert sequence.defined_by
    statement = sequence.defined_by.statement
    if not (isinstance(statement, Formula) and _has_sum(statement.expr)):
        raise NoBound
    return deferred(f"{__name__}.route", "bound_of")(sequence)


def _horizon(statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
    if not (
        isinstance(statement, Formula | Equation) and _has_sum(statement.residual_expression())
    ):
        raise NoBound
    return deferred(f"{__name__}.route", "horizon")(statement, sequence, start)


@hookimpl
def nzero_routes() -> list[Route]:
    summary = "multiple sums and harmonic factors, by reduction to master sums"
    return [Route("sums", summary, bound=_bound, horizon=_horizon, rank=50)]
