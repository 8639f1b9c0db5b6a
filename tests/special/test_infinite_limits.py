"""Sums to oo whose terms are 0 from some point on."""

import pytest

from nzero.errors import BadInput
from nzero.language import Iterated, Num, compile_expression
from nzero.language.tree import INFINITY
from nzero.notation import parse


@pytest.mark.parametrize(
    "text",
    [
        "k*binomial(n, k)",
        "binomial(n, 3*k + 1)*2^k",
        "binomial(k, n - k)*binomial(n, k)",
        "binomial(n + k, 2*k)*(-1)^k",
        "binomial(n, k)^2*binomial(3*n + k, 2*n)",
        "binomial(2*n, n + k)*binomial(n, k)/(k + x)",
        "binomial(n, k) - binomial(n + 2, 2*k)",
        "stirling2(n, k)*k^2",
    ],
)
@pytest.mark.parametrize("low", [Num(0), Num(3), -INFINITY])
def test_against_wide_limits(text, low):
    infinite = Iterated("Sum", parse(text), "k", low, INFINITY)
    wide = Iterated("Sum", parse(text), "k", low if isinstance(low, Num) else Num(-20), Num(20))
    assert [*map(compile_expression(infinite), range(6))] == [
        *map(compile_expression(wide), range(6))
    ]


def test_a_rising_factorial_ends_a_sum():
    term = parse("rf(-n, k)*rf(1/2, k)/(rf(3, k)*k!)")
    infinite, finite = (Iterated("Sum", term, "k", Num(0), x) for x in (INFINITY, parse("n")))
    assert compile_expression(infinite)(5) == compile_expression(finite)(5)


@pytest.mark.parametrize(
    "text",
    [
        "1/2^k",
        "binomial(n - 3, k)",  # infinitely many terms while n < 3
        "binomial(n + 1/2, k)",
        "binomial(x, k)",
        "binomial(n - k, k)",
        "binomial(n, k)/(n - k + 1)",  # 0/0 just past the last term
        "binomial(n, k)/(k - 900)",
        "binomial(n, k)*(n - k)!",
        "binomial(n, k)/binomial(2*n, k)",
    ],
)
def test_refusals(text):
    with pytest.raises(BadInput):
        compile_expression(Iterated("Sum", parse(text), "k", Num(0), INFINITY))(2)
