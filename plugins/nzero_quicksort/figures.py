"""Pictures: a cost's distribution beside its variance, and the variants beside a difference."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from math import exp, pi, sqrt
from typing import Any

from nzero.plugin import BadInput, Figure, Result
from nzero_quicksort.analysis import generating_function
from nzero_quicksort.model import Marker, Model
from nzero_quicksort.problems import QuicksortParams, model_of
from nzero_quicksort.variants import variant_model

_SIZE = 30  # of the lists whose distribution is drawn
_LONGEST = 60

_SWAPS = {
    "Variant III": variant_model("swaps-3"),
    "Variants I and II": variant_model("swaps-1"),
    "Variant IV": variant_model("swaps-4"),
    "Variant V (recurrence)": variant_model("swaps-5"),
    "dual pivots": variant_model("dual-swaps"),
}
_COMPARISONS = {
    "1 or 2 pivots": variant_model("comparisons"),
    **{f"{k} pivots": variant_model("k-pivot", k) for k in (3, 4, 7)},
}


def figures_of(result: Result) -> Iterator[Figure]:
    given = result.spec.params
    if result.status == "refuted":
        return
    if given.versus and isinstance(given, QuicksortParams):
        swaps = "swaps" in given.variant
        what = "swaps" if swaps else "comparisons"
        caption = f"The exact mean number of {what} per entry, less that of " + (
            "Variant I." if swaps else "one pivot. Several pivots are searched by bisection."
        )
        base = variant_model("swaps-1" if swaps else "comparisons")
        yield Figure(caption, partial(_draw_means, _SWAPS if swaps else _COMPARISONS, base, what))
    elif (given.moment, given.kind, given.versus) == (2, "central", None):
        try:
            chances = generating_function(model_of(given), _SIZE, Marker()).coeffs()
        except BadInput:  # the costs are not all natural numbers
            return
        if sum(chance != 0 for chance in chances) > 1:
            caption = (
                f"The exact distribution of the cost at n = {_SIZE}, and the normal density with"
                " the same mean and variance."
            )
            yield Figure(caption, partial(_draw_distribution, list(map(float, chances))))


def _draw_distribution(chances: list[float], figure: Any) -> None:
    mean = sum(cost * p for cost, p in enumerate(chances))
    deviation = sqrt(sum((cost - mean) ** 2 * p for cost, p in enumerate(chances)))
    low, high = max(mean - 4 * deviation, -0.5), mean + 5 * deviation
    costs = [cost for cost in range(len(chances)) if low <= cost <= high]
    xs = [low + (high - low) * i / 300 for i in range(301)]
    normal = [exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * sqrt(2 * pi)) for x in xs]
    axes = figure.subplots()
    edges = [cost - 0.5 for cost in (*costs, costs[-1] + 1)]
    axes.stairs([chances[cost] for cost in costs], edges, fill=True, label="exact")
    axes.plot(xs, normal, color="C1", label="normal")
    axes.set(xlabel="cost", ylabel="probability", xlim=(low, high))
    axes.legend(frameon=False)


def _means(model: Model) -> list[Any]:
    return [p[1] for p in islice(model.generating_functions(Marker(2)), 1, _LONGEST + 1)]


def _draw_means(models: dict[str, Model], base: Model, what: str, figure: Any) -> None:
    axes, reference, sizes = figure.subplots(), _means(base), range(1, _LONGEST + 1)
    for label, model in models.items():
        triples = zip(_means(model), reference, sizes, strict=True)
        axes.plot(sizes, [float((mean - other) / n) for mean, other, n in triples], label=label)
    axes.set(xlabel="n", ylabel=f"extra {what} per entry")
    figure.legend(loc="outside right center", frameon=False)
