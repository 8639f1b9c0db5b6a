"""Each model against its algorithm, on all permutations."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial
from random import Random

import pytest
from flint import fmpq_poly

from nzero.errors import BadInput
from nzero_quicksort.algorithms import by_moving, sort
from nzero_quicksort.analysis import distribution, simulate
from nzero_quicksort.parameters import VARIANTS

DETERMINISTIC = [(v, {}) for v in VARIANTS if v not in ("swaps-2", "swaps-5", "k-pivot")] + [
    ("k-pivot", {"pivots": k, "search": search})
    for k in (1, 2, 3, 4, 5)
    for search in ("binary", "linear")
]


@pytest.mark.parametrize(("variant", "options"), DETERMINISTIC, ids=str)
def test_the_model_is_the_distribution_over_all_permutations(variant, options):
    for n in range(8):
        runs = [sort(p, variant, **options) for p in permutations(range(n))]
        assert all(run.entries == list(range(n)) for run in runs)
        counts = Counter(run.cost for run in runs)
        expected = {cost: Fraction(times, factorial(n)) for cost, times in counts.items()}
        assert distribution(variant, n, **options) == expected


@cache
def over_all_positions(entries):
    """The generating function of Variant II's swaps on one list."""
    total = fmpq_poly([] if entries else [1])
    for position in range(len(entries)):
        cost, (left, _, right) = by_moving(list(entries), position)
        sides = over_all_positions(tuple(left)) * over_all_positions(tuple(right))
        total += sides.left_shift(cost) / len(entries)
    return total


@pytest.mark.parametrize("n", range(8))
def test_variant_2_over_all_permutations_and_all_pivot_positions(n):
    total = sum(map(over_all_positions, permutations(range(n)))) / factorial(n)
    expected = {cost: Fraction(str(p)) for cost, p in enumerate(total.coeffs()) if p}
    assert distribution("swaps-2", n) == expected


@pytest.mark.parametrize("variant", [v for v in VARIANTS if v not in ("swaps-5", "k-pivot")])
def test_lists_with_ties_and_sorted_lists_are_sorted(variant):
    random = Random(0)
    for entries in ([random.randint(0, 9) for _ in range(60)], list(range(1100))):
        assert sort(entries, variant).entries == sorted(entries)


def test_variant_5_has_no_algorithm():
    with pytest.raises(BadInput, match="only a model"):
        simulate("swaps-5", 10, reading="top-level")


def test_monte_carlo_is_seeded_and_brackets_the_exact_mean():
    estimate = simulate("k-pivot", 10, trials=400, seed=1, pivots=4)
    assert estimate == simulate("k-pivot", 10, trials=400, seed=1, pivots=4)
    assert estimate != simulate("k-pivot", 10, trials=400, seed=2, pivots=4)
    assert estimate.exact == Fraction(29501, 1260)
    assert estimate.low < estimate.exact < estimate.high < estimate.low + 0.6


def test_the_intervals_cover_at_about_their_confidence():
    estimates = [simulate("swaps-2", 8, 40, seed, confidence=0.8) for seed in range(100)]
    assert 68 <= sum(e.low < e.exact < e.high for e in estimates) <= 90
