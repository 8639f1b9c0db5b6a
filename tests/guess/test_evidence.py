"""What `guess` refuses to find."""

import random
from math import comb, isqrt

import pytest
from flint import fmpq, fmpz

import nzero
from nzero.ansatz._evidence import longest_false_run

PRIMES = [n for n in range(300) if fmpz(n).is_prime()]


def pisot(first, second, count):
    terms = [first, second]
    while len(terms) < count:
        terms.append(terms[-1] ** 2 // terms[-2] + 1)
    return terms


@pytest.mark.parametrize(
    "terms",
    [
        [5],
        [1, 1, 1],
        [1, 2, 4, 8],
        [1, 3, 9, 27, 81, 243, 730],
        [0, 0, 0, 0, 1, 0, 0, 1],
        PRIMES[:8],
        [0] * 40 + [1, 2, 4],
        [1, 2, 3] + [0] * 40,
        [int(n & (n - 1) == 0) for n in range(60)],
    ],
)
def test_too_few_terms(terms):
    result = nzero.guess(terms)
    assert result.status == "unknown" and "too few terms" in result.reason


@pytest.mark.parametrize(
    "terms",
    [
        PRIMES,
        [fmpz(n).partitions_p() for n in range(300)],
        [fmpz.bell_number(n) for n in range(40)],
        [n.bit_count() % 2 for n in range(70)],
        [n.bit_length() for n in range(1, 128)],
        [isqrt(n) for n in range(99)],
        [int(isqrt(n) ** 2 == n) for n in range(140)],
        # One wrong term, late or last.
        [fmpz.fib_ui(n) + (n == 25) for n in range(30)],
        [comb(2 * n, n) + (n == 29) for n in range(30)],
        # Arithmetic progressions, which zeros of a leading coefficient could join up.
        [n for n in range(60) if n & (n + 1)],
        [isqrt(10 * n * n) for n in range(1, 78)],
        # A short recurrence holds for 20 terms; a long one fits 38 with 4 to spare, and fails too.
        pisot(4, 12, 38),
    ],
)
def test_nothing_within_these_sizes(terms):
    result = nzero.guess(terms)
    assert result.status == "unknown"
    assert "within these sizes" in result.reason and "c-finite (order up to" in result.reason


def test_no_prefix_of_the_partition_numbers_fits():
    terms = [fmpz(n).partitions_p() for n in range(40)]
    assert {nzero.guess(terms[:count]).status for count in range(1, 41)} == {"unknown"}


@pytest.mark.parametrize("seed", range(20))
def test_sparse_noise_does_not_fit(seed):
    rng = random.Random(seed)
    density = rng.choice([0.1, 0.3, 0.6])
    terms = [rng.randint(1, 3) * (rng.random() < density) for _ in range(45)]
    assert nzero.guess([1, *terms]).status == "unknown"


def test_spare_counts_no_equation_between_zeros():
    powers = [2**n for n in range(8)]
    spaced = [term for power in powers for term in (power, 0)]
    assert nzero.guess(powers).to_json()["spare"] == 6
    assert nzero.guess([0] * 30 + powers).to_json()["spare"] == 6
    assert nzero.guess(spaced).to_json()["spare"] == 5


def test_a_weak_fit_may_not_continue_integers_with_fractions():
    """A false recurrence fits 40 of these terms with 4 to spare; the true one has order 27."""
    params = {"gf": "1/((1 - t)*(1 - t^3)*(1 - t^11)*(1 - t^12))"}
    terms = nzero.terms(problem="series", params=params, count=60)
    assert (nzero.guess(terms[:40]).ansatz, nzero.guess(terms).ansatz) == (None, "c-finite")


def test_integers_may_continue_as_fractions_on_good_evidence():
    assert nzero.guess([64, 32, 16, 8, 4]).to_json()["next"] == ["2", "1", "1/2", "1/4", "1/8"]


@pytest.mark.parametrize("run", [0, 1, 7])
def test_the_longest_false_run(run):
    terms = [3**n for n in range(2 + run)] + [1, 17, 5, 1000, 3]
    assert longest_false_run([fmpq(term) for term in terms]) == run
