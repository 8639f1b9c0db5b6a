"""The fit of a denominator, over numbers and over parameters."""

import random
from itertools import islice

import pytest
from flint import fmpq

from nzero.algebra import ONE, parameters_of, symbol
from nzero.algebra.modular import primes
from nzero.algebra.polynomials import series
from nzero.ansatz._least_denominator import least_denominator
from nzero.ansatz._sparse_denominator import sparse_denominator

x, y, z = map(symbol, "xyz")
PRIME = fmpq(next(primes()))


def terms_of(denominator, count):
    return list(islice(series([ONE], denominator), count))


@pytest.mark.parametrize(
    "denominator",
    [
        (ONE, fmpq(-(10**90) - 1, 7**50), fmpq(3)),
        (ONE, fmpq(10) ** 100_000 + 1, fmpq(1, 3)),
        (ONE, -ONE, PRIME),  # of lower order modulo the first prime
        (ONE, x**20 - 10**40, (x - 1) * (x - 2)),
        (ONE, 1 / x, x),
        (ONE, x * y - z**9 / 7, 0 * ONE, x + 5),
        (ONE, 10**30 * x + y, z),  # too large for sparse interpolation's one prime
    ],
)
def test_the_denominator_is_recovered(denominator):
    assert least_denominator(terms_of(denominator, 9), 4) == denominator


@pytest.mark.parametrize("weight", [ONE, x, x * y])
def test_a_wrong_last_term_is_noticed(weight):
    terms = terms_of((ONE, -weight, -ONE), 12)
    assert least_denominator([*terms[:-1], terms[-1] + PRIME], 4) is None


@pytest.mark.parametrize("seed", range(5))
def test_sparse_interpolation_needs_no_fallback(seed):
    chance = random.Random(seed)

    def monomial():
        return chance.randint(1, 999) * x ** chance.randrange(3) * (-y) ** chance.randrange(3) * z

    denominator = (ONE, *(sum(monomial() for _ in range(4)) for _ in range(3)))
    terms = terms_of(denominator, 6)
    assert sparse_denominator(terms, parameters_of(terms), 3) == denominator
