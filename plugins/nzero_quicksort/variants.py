"""The Quicksort variants of Yao's thesis, chapter 4, as models.

In a partition, i = k - 1 entries are smaller than the pivot and j = n - k are larger.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from math import comb, factorial, perm

from attrs import frozen
from flint import fmpq, fmpq_poly

from nzero.algebra import symbol
from nzero.language import Iterated, N, Num, Sym, Text, call, expression
from nzero.plugin import Lemma, NoBound, Step
from nzero.routes.harmonic import VARIABLE, Ratio, choose
from nzero_quicksort.model import Marker, Model, OnePivot
from nzero_quicksort.parameters import check_options
from nzero_quicksort.splitting import Branch, Factor

_W, _T = fmpq_poly([0, 1]), fmpq_poly([1, 1])  # as polynomials in w
_UNIFORM = Factor(VARIABLE**-1)

RANDOM_POSITION = Lemma(
    "Swaps around a pivot at a random position",
    "Arrange a pivot, i smaller and j larger entries at random, and let S count the entries on the"
    " wrong side of the pivot. The mean of binomial(S, q) is the sum over p + s = q of"
    " binomial(i, p) binomial(j, s) p! s!/(q + 1)!.",
    "binomial(S, q) counts the sets of q misplaced entries. Given p smaller and s larger entries,"
    " all are misplaced in p! s! of the (q + 1)! orders of them and the pivot.",
)
LOMUTO = Lemma(
    "Swaps in Lomuto's partition",
    "With i smaller and j >= 1 larger entries in random order, let S count the swaps of two"
    " different places. The mean of binomial(S - 1, q) is binomial(i, q) j/(j + q).",
    "The pivot is swapped, and so is each smaller entry that comes after some larger one. Given q"
    " smaller entries, all of them do so just if a larger one comes first among those j + q.",
)


@frozen
class LinearToll(OnePivot):
    """A uniform pivot, and a toll of `left` i + `right` j + `fixed`."""

    what: str
    left: int
    right: int
    fixed: int = 0
    finite = True

    @property
    def first(self) -> int:  # type: ignore[override]
        return 2 if self.fixed else 1  # a toll of 0 leaves P_1 = 1

    def describe(self) -> Text:
        return self.what

    def toll(self, n: int, k: int, marker: Marker) -> fmpq_poly:
        return marker.power(self.left * (k - 1) + self.right * (n - k) + self.fixed)

    def branches(self, order: int) -> Iterable[Branch]:
        if order == 0:
            parts = Factor(exponent=VARIABLE * self.left), Factor(exponent=VARIABLE * self.right)
            yield Branch(_UNIFORM, parts, _T**self.fixed)

    def justification(self) -> tuple[Step, ...]:
        k = Sym("k")
        i, j = symbol("k") - 1, symbol("n") - symbol("k")
        toll = expression(self.left * i + self.right * j + self.fixed)
        summand = Sym("t") ** toll * call("P", k - 1) * call("P", N - k)
        equation = call("Eq", call("P", N), Iterated("Sum", summand, "k", Num(1), N) / N)
        text = (
            "The pivot's rank k is uniform, and both sublists are again random. So the probability"
            " generating function obeys ",
            equation,
            " for ",
            call("Ge", N, self.first),
            ".",
        )
        return (Step("partition", text),)


@frozen
class RandomPosition(OnePivot):
    """Variant II."""

    first = 2

    def describe(self) -> Text:
        return (
            "the number of swaps in Variant II of Quicksort, which takes its pivot from a random"
            " position and moves each entry that is on the wrong side of it"
        )

    def toll(self, n: int, k: int, marker: Marker) -> fmpq_poly:
        left, right = (fmpq_poly([perm(m, p) for p in marker.orders(m)]) for m in (k - 1, n - k))
        sums = marker.times(left, right).coeffs()
        return marker.of_moments(fmpq_poly([c / factorial(q + 1) for q, c in enumerate(sums)]))

    def branches(self, order: int) -> Iterable[Branch]:
        for p in range(order + 1):
            parts = Factor(choose(VARIABLE, p)), Factor(choose(VARIABLE, order - p))
            yield Branch(_UNIFORM, parts, _W**order / ((order + 1) * comb(order, p)))

    def justification(self) -> tuple[Step, ...]:
        text = "The moments of one partition's swaps are polynomials in the sizes of the sublists."
        return (Step("partition", text, (), RANDOM_POSITION),)


@frozen
class Lomuto(OnePivot):
    """Variant IV."""

    first = 2

    def describe(self) -> Text:
        return (
            "the number of swaps in Variant IV of Quicksort, which is Lomuto's partition without"
            " the swaps of an entry with itself"
        )

    def toll(self, n: int, k: int, marker: Marker) -> fmpq_poly:
        i, j = k - 1, n - k
        if j == 0:
            return marker.power(0)
        others = fmpq_poly([fmpq(comb(i, q) * j, j + q) for q in marker.orders(i)])
        return marker.of_moments(others * _T)

    def branches(self, order: int) -> Iterable[Branch]:
        parts = Factor(choose(VARIABLE, order)), Factor(VARIABLE / (VARIABLE + order))
        yield Branch(_UNIFORM, parts, _W**order * _T)
        if order == 1:  # at j = 0 those add up to t, but the largest pivot costs no swap
            yield Branch(_UNIFORM, (Factor(), Factor(Ratio(0), head=(fmpq(1),))), -_W)

    def justification(self) -> tuple[Step, ...]:
        text = "The moments of one partition's swaps are rational in the sizes of the sublists."
        return (Step("partition", text, (), LOMUTO),)


@frozen
class NearerTheMedian(Lomuto):
    """Variant V: Variant IV's toll, with the law of the better of two random pivots.

    It is a model, and no algorithm: the rejected entry would bias the toll and the sublists.
    """

    top_level: bool

    def describe(self) -> Text:
        return (
            "the number of swaps in the model of Variant V: Variant IV of Quicksort, with the"
            " pivot's rank drawn as the nearer to the median of two random ranks ",
            "in the first partition only (the reading that gives the thesis's printed means)"
            if self.top_level
            else "in every partition (the thesis's printed recurrence, not its printed means)",
        )

    def split(self, n: int) -> list[fmpq]:
        depths = (min(k, n + 1 - k) for k in range(1, n + 1))
        return [fmpq(2, n) if 2 * d == n + 1 else fmpq(4 * d - 3, n * (n - 1)) for d in depths]

    def generating_functions(self, marker: Marker) -> Iterator[fmpq_poly]:
        if not self.top_level:
            yield from super().generating_functions(marker)
            return
        lower: list[fmpq_poly] = []
        for p in Lomuto().generating_functions(marker):
            yield self.partitioned(lower, marker)
            lower.append(p)

    def branches(self, order: int) -> Iterable[Branch]:
        raise NoBound(
            "the pivot's law in Variant V has a corner at the median, so no route applies"
        )


@frozen
class ManyPivots(Model):
    """Random pivots cut the list into gaps, and an entry of gap g costs `costs`[g].

    Comparisons also sort the pivots, and any shorter list, by one-pivot Quicksort. Swaps put two
    pivots in order.
    """

    what: str
    costs: tuple[int, ...]
    swaps: bool = False
    finite = True

    @property
    def first(self) -> int:  # type: ignore[override]
        return len(self.costs) - 1

    def describe(self) -> Text:
        return self.what

    def _short(self, marker: Marker) -> list[fmpq_poly]:
        """P_n for each n below the number of pivots, then the cost of sorting the pivots."""
        if self.swaps:
            return [marker.power(0), marker.power(0), (marker.power(0) + marker.power(1)) / 2]
        return list(islice(COMPARISONS.generating_functions(marker), self.first + 1))

    def generating_functions(self, marker: Marker) -> Iterator[fmpq_poly]:
        *short, ordering = self._short(marker)
        gaps: list[list[fmpq_poly]] = [[] for _ in self.costs]  # one gap, by its size
        joined: list[list[fmpq_poly]] = [gaps[0]] + [[] for _ in gaps[1:]]  # the gaps up to it
        for n in marker.sizes():
            if n < self.first:
                p = short[n]
            else:
                m = n - self.first
                for before, gap, after in zip(joined, gaps[1:], joined[1:], strict=False):
                    terms = (marker.times(before[m - size], gap[size]) for size in range(m + 1))
                    after.append(sum(terms, fmpq_poly()))
                p = marker.times(joined[-1][m], ordering) / comb(n, self.first)
            for gap, cost in zip(gaps, self.costs, strict=True):
                gap.append(marker.times(p, marker.power(cost * n)))
            yield p

    def branches(self, order: int) -> Iterable[Branch]:
        if order == 0:
            parts = tuple(Factor(exponent=VARIABLE * cost) for cost in self.costs)
            ordering = self._short(Marker())[-1](_T)
            yield Branch(Factor(choose(VARIABLE, self.first) ** -1), parts, ordering)

    def justification(self) -> tuple[Step, ...]:
        text = (
            "The pivots' ranks are uniform, and the gaps between them are again random lists. A"
            " partition costs the ordering of the pivots, and for each entry of a gap, from left"
            f" to right, {', '.join(map(str, self.costs))}."
        )
        return (Step("partition", text),)


def search_depths(pivots: int, search: str) -> tuple[int, ...]:
    """How many comparisons with the pivots put an entry into each gap.

    >>> search_depths(3, "linear"), search_depths(4, "binary")
    ((1, 2, 3, 3), (3, 3, 2, 2, 2))
    """
    if pivots == 0:
        return (0,)
    below = 0 if search == "linear" else pivots // 2
    sides = search_depths(below, search) + search_depths(pivots - 1 - below, search)
    return tuple(depth + 1 for depth in sides)


def _pivots(count: int, search: str) -> ManyPivots:
    what = (
        f"the number of comparisons in Quicksort with {count} pivot{'s' * (count > 1)}, which"
        f" places each entry by {search} search, and sorts the pivots and any shorter list with one"
        " pivot"
    )
    return ManyPivots(what, search_depths(count, search))


COMPARISONS = LinearToll("the number of comparisons in Quicksort", 1, 1)

_FIXED: dict[str, Model] = {
    "comparisons": COMPARISONS,
    "swaps-1": LinearToll(
        "the number of swaps in Variant I of Quicksort, which takes the first entry as its pivot"
        " and moves each smaller one in front of it",
        1,
        0,
    ),
    "swaps-2": RandomPosition(),
    "swaps-3": LinearToll(
        "the number of swaps in Variant III of Quicksort, which is Lomuto's partition", 1, 0, 1
    ),
    "swaps-4": Lomuto(),
    "dual-comparisons": ManyPivots(
        "the number of comparisons in dual-pivot Quicksort, which tries the smaller pivot first",
        (1, 2, 2),
    ),
    "dual-swaps": ManyPivots(
        "the number of swaps in dual-pivot Quicksort, which puts its two end entries in order and"
        " moves each entry that is not between them",
        (1, 0, 1),
        swaps=True,
    ),
    "three-pivot": _pivots(3, "binary"),
}


def variant_model(
    variant: str, pivots: int | None = None, search: str | None = None, reading: str | None = None
) -> Model:
    """The model that the parameters of a `quicksort` spec name."""
    check_options(variant, pivots, search, reading)
    if pivots is not None:
        return _pivots(pivots, search or "binary")
    return NearerTheMedian(reading == "top-level") if variant == "swaps-5" else _FIXED[variant]
