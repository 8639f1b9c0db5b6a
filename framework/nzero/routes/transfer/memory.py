"""The memory that the columns M^j v take, when their entries hold symbols.

A column may be thousands of times as large as its term, so the limit on terms does not cover it.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import log2

from nzero.algebra import Scalar, parameters_of
from nzero.algebra.rational_function import RationalFunction
from nzero.errors import TooLarge
from nzero.routes.transfer.factors import Factored

MAX_BYTES = 2 * 10**9
_SAMPLED = 200  # the estimate itself stops near MAX_BYTES over this
_ADVICE = "numbers in place of symbols keep them shorter"


def columns_within_limit(form: Factored) -> Iterator[list[Scalar]]:
    """The columns of a form, as long as a step fits in memory."""
    if not any(isinstance(weight, RationalFunction) for weight in form.weights()):
        yield from form.columns()
        return
    held = form.held()
    for column in form.columns():
        yield column
        if held * _mean_bytes(column) > MAX_BYTES:
            raise TooLarge(f"further terms take over {MAX_BYTES / 10**9:g} GB to make; {_ADVICE}")


def afford_columns(form: Factored, count: int) -> None:
    """Refuse a proof that needs `count` columns, if the first ones show that they will not fit."""
    if not (names := parameters_of(w for w in form.weights() if isinstance(w, RationalFunction))):
        return
    held, sizes = form.held(), []
    # An entry of the j-th column has at most about j^s monomials, each with about j digits.
    steepest = min(len(names) + 1, 40)
    for j, column in enumerate(islice(form.columns(), count // 2 + 1)):
        sizes.append(size := held * _mean_bytes(column))
        if j >= 4 and size > MAX_BYTES / _SAMPLED:
            break
        if j >= 8 and 0 < size * (count / j) ** steepest < MAX_BYTES:
            return
    if (j := len(sizes) - 1) < 4 or sizes[j] <= MAX_BYTES / _SAMPLED:
        return  # too little to judge by
    earlier = j - max(j // 4, 2)
    exponent = min(log2(sizes[j] / (sizes[earlier] or sizes[j])) / log2(j / earlier), steepest)
    if (size := sizes[j] * ((count - 1) / j) ** exponent) > MAX_BYTES:
        raise TooLarge(
            f"a proof would take {count:,} terms, and making them needs about {size / 10**9:,.1f}"
            f" GB; the limit is {MAX_BYTES / 10**9:g} GB, and {_ADVICE}"
        )


def _mean_bytes(column: list[Scalar]) -> float:
    return sum(_bytes(x) for x in column if isinstance(x, RationalFunction)) / (len(column) or 1)


def _bytes(value: RationalFunction) -> int:
    """Judging by one coefficient. FLINT packs exponents in bytes, and a short integer in a word."""
    total = 0
    for p in (value.numerator, value.denominator):
        bits = int(p.coefficient(len(p) // 2).height_bits())
        exponents = 8 * (p.context().nvars() // 8 + 1)
        total += len(p) * (exponents + (8 if bits < 63 else 48 + bits // 8))
    return total
