"""The shortcuts that large transfer matrices take in a fit."""

from itertools import islice

import pytest

import nzero
from nzero.algebra import ONE
from nzero.algebra.modular import primes
from nzero.algebra.polynomials import series
from nzero.ansatz._least_denominator import least_denominator


@pytest.mark.parametrize(
    "guess", [[1, -1, -1], [1, -2], [1, -2, 0, 1], [1, next(primes()) - 1, -1], [2, -2, -2]]
)
def test_a_guess_never_changes_the_denominator(guess):
    fibonacci = list(islice(series([ONE], [ONE, -ONE, -ONE]), 12))
    assert least_denominator(fibonacci, 6, guess) == (1, -1, -1)


def test_a_long_period_beside_a_power_keeps_its_closed_form():
    result = nzero.prove(problem="formula", params={"term": "3^n + Mod(n, 60)"})
    assert result.status == "proved" and result.formula is not None
