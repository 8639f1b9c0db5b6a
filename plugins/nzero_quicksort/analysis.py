"""Distributions and moments of the Quicksort variants at one size, exact and simulated.

Every function takes a variant's name, and its `pivots`, `search` or `reading` as keywords.
"""

from fractions import Fraction
from itertools import islice
from math import sqrt
from random import Random
from statistics import NormalDist, fmean, stdev
from typing import Any

from attrs import frozen
from flint import arb, fmpq, fmpq_poly

from nzero.plugin import BadInput, TooLarge
from nzero_quicksort.algorithms import sort
from nzero_quicksort.model import MAX_DISTRIBUTION_SIZE, MAX_SIZE, Marker, Model
from nzero_quicksort.parameters import MAX_ORDER, QuicksortParams
from nzero_quicksort.sequences import MomentSequence, moment
from nzero_quicksort.variants import variant_model

__all__ = ["Estimate", "distribution", "moments", "scaled_moments", "simulate"]


def _check(name: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, int) or value < least:
        raise BadInput(f"{name} must be an integer of at least {least}, not {value!r}")
    if value > most:
        raise TooLarge(f"{name} is at most {most:,}, not {value:,}")


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def generating_function(model: Model, n: int, marker: Marker) -> fmpq_poly:
    _check("n", n, 0, MAX_SIZE if marker.length else MAX_DISTRIBUTION_SIZE)
    return next(islice(model.generating_functions(marker), n, None))


def central_moments_of(model: Model, n: int, order: int) -> list[fmpq]:
    """The mean, and the central moments of orders 2..order, from series cut after (t - 1)^order."""
    in_w = generating_function(model, n, Marker(order + 1))
    return [moment(in_w, r, "central") for r in range(1, order + 1)]


def scaled(central: fmpq, variance: fmpq, order: int) -> arb:
    return arb(central) / arb(variance).sqrt() ** order


def distribution(variant: str, n: int, **options: Any) -> dict[int, Fraction]:
    """The probability of each possible cost.

    >>> distribution("comparisons", 3)
    {2: Fraction(1, 3), 3: Fraction(2, 3)}
    """
    in_t = generating_function(variant_model(variant, **options), n, Marker())
    return {cost: _fraction(chance) for cost, chance in enumerate(in_t.coeffs()) if chance}


def moments(variant: str, n: int, order: int = 2, **options: Any) -> dict[int, Fraction]:
    """The mean, under 1, and the central moments of orders 2..order."""
    _check("order", order, 1, MAX_ORDER)
    values = central_moments_of(variant_model(variant, **options), n, order)
    return dict(enumerate(map(_fraction, values), 1))


def scaled_moments(variant: str, n: int, order: int = 10, **options: Any) -> dict[int, float]:
    """The moments of orders 3..order of the cost, less its mean, over its standard deviation."""
    _check("order", order, 3, MAX_ORDER)
    _, variance, *higher = central_moments_of(variant_model(variant, **options), n, order)
    if variance == 0:
        raise BadInput(f"the cost is constant at n = {n}, so it cannot be scaled")
    return {r: float(scaled(central, variance, r)) for r, central in enumerate(higher, 3)}


@frozen
class Estimate:
    """The mean cost of some runs, its confidence interval, and the exact mean if it is in reach."""

    mean: float
    low: float
    high: float
    trials: int
    exact: Fraction | None

    def __str__(self) -> str:
        exact = "" if self.exact is None else f", exact {float(self.exact):.2f}"
        return f"{self.mean:.2f} in [{self.low:.2f}, {self.high:.2f}]{exact}"


def simulate(
    variant: str, n: int, trials: int = 100, seed: int = 0, confidence: float = 0.95, **options: Any
) -> Estimate:
    """Sort random permutations with the real algorithm. The interval is the normal one."""
    _check("n", n, 0, 10**6)
    _check("trials", trials, 2, 10**7)
    if not 0 < confidence < 1:
        raise BadInput(f"a confidence lies between 0 and 1, not at {confidence}")
    model, random = variant_model(variant, **options), Random(seed)
    options.pop("reading", None)  # `sort` refuses Variant V in either reading
    lists = (random.sample(range(n), n) for _ in range(trials))
    costs = [sort(entries, variant, random=random, **options).cost for entries in lists]
    mean = fmean(costs)
    radius = NormalDist().inv_cdf((1 + confidence) / 2) * stdev(costs) / sqrt(trials)
    exact = MomentSequence(model, QuicksortParams()).term(n) if n <= MAX_SIZE else None
    return Estimate(
        mean, mean - radius, mean + radius, trials, None if exact is None else _fraction(exact)
    )
