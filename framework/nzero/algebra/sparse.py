"""Square linear systems with polynomial entries, most of which are 0."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from attrs import define
from flint import fmpq_mpoly

from nzero.algebra.rational_function import quotient
from nzero.algebra.scalars import ZERO, Scalar
from nzero.errors import TooLarge

Row = dict[Any, fmpq_mpoly]


@define
class Work:
    """A budget that several computations share. A unit is about a microsecond."""

    left: int

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise TooLarge("the linear algebra would pass its limit")


def solve_sparse(
    rows: Iterable[Row], sides: Sequence[Hashable], work: Work
) -> list[dict[Any, Scalar]]:
    """For each of the `sides`, the weights that make its column from those of the other keys.

    The rows must be independent, and as many as the other keys.

    >>> from nzero.algebra.rational_function import ring
    >>> (x,) = ring(["x"]).gens()
    >>> solve_sparse([{0: x, 1: x, "b": x * x}, {1: x, "b": x}], ["b"], Work(1000))
    [{1: 1, 0: x - 1}]
    """
    left, done = list(rows), []
    while left:
        # Markowitz's choice: the pivot that makes the fewest new entries, and then the smallest.
        counts = Counter(key for row in left for key in row)
        work.spend(counts.total())
        *_, i, key = min(
            (((len(row) - 1) * (counts[key] - 1) + 1) * len(entry) ** 2, i, key)
            for i, row in enumerate(left)
            for key, entry in row.items()
            if key not in sides
        )
        pivot = left.pop(i)
        left = [_without(row, pivot, key, work) if key in row else row for row in left]
        done.append((key, pivot))
    return [_substituted(done[::-1], side, work) for side in sides]


def _cost(p: fmpq_mpoly, q: fmpq_mpoly) -> int:
    return 4 + len(p) * len(q) * (8 + int(p.total_degree() + q.total_degree())) // 200


def _without(row: Row, pivot: Row, key: Hashable, work: Work) -> Row:
    common = row[key].gcd(pivot[key])
    p, q = pivot[key] / common, row[key] / common
    work.spend(sum(_cost(p, x) for x in row.values()) + sum(_cost(q, y) for y in pivot.values()))
    if p.is_constant():
        result, q = dict(row), q / p
    else:
        result = {j: p * x for j, x in row.items()}
    for j, y in pivot.items():
        result[j] = result[j] - q * y if j in result else -q * y
    result = {j: x for j, x in result.items() if not x.is_zero()}
    if p.is_constant():
        return result
    content, *others = sorted(result.values(), key=len)
    for x in others:
        if not content.is_constant():
            work.spend(4 * _cost(content, x))
            content = content.gcd(x)
    content *= p.leading_coefficient() / content.leading_coefficient()
    return {j: x / content for j, x in result.items()}


def _substituted(rows: list[tuple[Any, Row]], side: Hashable, work: Work) -> dict[Any, Scalar]:
    """Solve a triangular system. The unknowns share one denominator, which grows when it must."""
    if not rows:
        return {}
    above: Row = {}
    below = rows[0][1][rows[0][0]].context().constant(1)
    for key, row in rows:
        known = [(x, above[j]) for j, x in row.items() if j in above]
        work.spend(sum(_cost(x, y) for x, y in known))
        total = below * row.get(side, 0) - sum(x * y for x, y in known)
        if total.is_zero():
            continue
        common = total.gcd(row[key]) * row[key].leading_coefficient()
        if not (factor := row[key] / common).is_one():
            work.spend(sum(_cost(factor, x) for x in above.values()))
            above, below = {j: x * factor for j, x in above.items()}, below * factor
        above[key] = total / common
    return {key: value for key, x in above.items() if (value := quotient(x, below)) != ZERO}
