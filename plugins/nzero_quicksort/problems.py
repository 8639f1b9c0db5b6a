"""The two problems. The mathematics is imported only when one is built."""

from typing import TYPE_CHECKING

from nzero.plugin import Problem, Sequence
from nzero_quicksort.parameters import DivideAndConquerParams, QuicksortParams

if TYPE_CHECKING:
    from nzero_quicksort.model import Model


def model_of(given: QuicksortParams | DivideAndConquerParams) -> "Model":
    """The model that a spec's parameters define."""
    if isinstance(given, QuicksortParams):
        from nzero_quicksort.variants import variant_model

        return variant_model(given.variant, given.pivots, given.search, given.reading)
    from nzero_quicksort.custom import Custom

    return Custom.checked(given.toll, given.split, given.initial)


def _build(given: QuicksortParams | DivideAndConquerParams) -> Sequence:
    from nzero_quicksort.corollaries import MomentWithCorollaries
    from nzero_quicksort.sequences import sequence_of

    if isinstance(given, DivideAndConquerParams) and given.names:
        from nzero_quicksort.parametric import ParametricMoment

        return ParametricMoment(given)
    return sequence_of(model_of(given), given, MomentWithCorollaries)


QUICKSORT = Problem(
    "quicksort",
    "moments of the comparisons or swaps in a variant of Quicksort",
    QuicksortParams,
    _build,
    example="variant: comparisons\nmoment: 2",
)
DIVIDE_AND_CONQUER = Problem(
    "divide-and-conquer",
    "moments of a cost X(n) = X(k-1) + X'(n-k) + toll, for a random rank k",
    DivideAndConquerParams,
    _build,
    example="toll: n - 1\nsplit: (k-1)*(n-k)/binomial(n, 3)\ninitial: {0: 0, 1: 0, 2: 1}",
)
