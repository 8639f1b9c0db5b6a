"""Sums at the edges of the route: where it meets the single-sum rules, and where values fail."""

import pytest

from nzero.algebra import ONE
from nzero.algebra.operators import composed
from nzero.errors import NoBound
from nzero.language import compile_expression
from nzero.notation import parse
from nzero_sums.route import bound


def test_a_master_sum_is_a_constant_factor_in_a_telescoped_sum():
    cubes, other = "Sum(binomial(n, j)^3, (j, 0, n))", "Sum(binomial(n, k)*lucas(k), (k, 0, n))"
    # The square root leaves the outer sum to the single-sum rules.
    term = f"Sum(binomial(n, k)*sqrt(2)^(2k)*{cubes}, (k, 0, n)) + {other}"
    space, value = bound(parse(term), 0).space, compile_expression(parse(term))
    for n in range(space.start, space.start + 3):
        weights = (composed(p, {"n": ONE * n}) for p in space.coefficients)
        assert sum(w * value(n - i) for i, w in enumerate(weights)) == 0


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ("Max(k, Piecewise((0, k < n + 1000)))", "n"),
        ("Max(k, k + Max(k - n - 1000, 0)/2)", "n"),
        ("k", "Min(n, Max(n, Piecewise((0, k < n + 1000))))"),
    ],
)
def test_a_limit_must_be_an_integer_where_the_range_is_empty(low, high):
    # Each is the sum from k to n, until n = 1000.
    term = f"Sum(Sum(binomial(n, j), (j, {low}, {high})), (k, 0, 2n))"
    with pytest.raises(NoBound, match=r"undefined|integer"):
        bound(parse(term), 0)


@pytest.mark.parametrize(
    ("summand", "high", "reason"),
    [
        ("1", "floor(n/10^9)", "period"),
        ("binomial(n, k)/(10^9*k + n + 1)", "n", "moves by more than 50"),
        ("binomial(n, k)/(k + 500)", "n", "150 poles"),
        ("1/((n + k + 1)^250 + 1)", "n", "20,000 terms"),
        ("hyper([], [], k)", "n", "does not terminate"),
    ],
)
def test_what_is_out_of_reach_is_refused(summand, high, reason):
    with pytest.raises(NoBound, match=reason):
        bound(parse(f"Sum(harmonic(k)*{summand}, (k, 0, {high}))"), 0)
