"""The sequences of a model: a moment, the distribution, or the difference from another model's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import count, islice
from math import factorial
from typing import Any

from attrs import evolve
from flint import fmpq, fmpq_poly

from nzero.algebra import Scalar
from nzero.algebra.moments import central_moment, moment_from_raw
from nzero.algebra.polynomials import polynomial_in
from nzero.language import N, Sym, Text, add, call, compile_expression, expression
from nzero.plugin import BadInput, Bound, NoBound, Sequence, Step
from nzero.routes.harmonic import Form, Harmonic, Ratio
from nzero_quicksort.model import MAX_SIZE, Marker, Model, derived
from nzero_quicksort.moments import DIFFERENCES, surjections
from nzero_quicksort.parameters import MomentParams
from nzero_quicksort.variants import Lomuto, ManyPivots, NearerTheMedian, variant_model

# Later terms come from the derived form, where there is one: the recurrence takes cubic time.
_FROM_THE_RECURRENCE = 150
_SPARE = 5


def moment(in_w: fmpq_poly, order: int, kind: str) -> fmpq:
    """A moment, from the expansion of the generating function in w = t - 1."""
    if kind == "factorial" or order == 1:
        return in_w[order] * factorial(order)
    raw = [sum(in_w[q] * surjections(r, q) for q in range(r + 1)) for r in range(order + 1)]
    return moment_from_raw(raw, kind)


def _words(text: Text) -> tuple[Any, ...]:
    return (text,) if isinstance(text, str) else text


class OfModel(Sequence):
    """A moment or the distribution of one model."""

    def __init__(self, model: Model, given: MomentParams) -> None:
        self.model, self.given = model, given

    def quantity(self) -> Text:
        raise NotImplementedError

    def generate(self) -> Iterator[Scalar]:
        raise NotImplementedError

    def definition(self) -> Text:
        return (
            "Let a(n) be ",
            *_words(self.quantity()),
            " of X(n), where X(n), for a random list of n entries, is ",
            *_words(self.model.describe()),
            ".",
        )


class MomentSequence(OfModel):
    ansatzes = ("harmonic-polynomial", "polynomial", "c-finite", "p-recursive")

    def __init__(self, model: Model, given: MomentParams) -> None:
        super().__init__(model, given)
        # With k pivots, the mean's recurrence has order and degree about k + 1.
        pivots = model.first if isinstance(model, ManyPivots) and given.moment == 1 else 1
        # A high moment's terms are costly, and its formula too long to be fitted.
        self.effort = max(min(150, 600 // given.moment + 2 * model.cutoff), (pivots + 4) ** 2)

    def quantity(self) -> Text:
        order, kind = self.given.moment, self.given.kind
        if order == 1:
            return "the mean"
        return "the variance" if (order, kind) == (2, "central") else f"{kind} moment {order}"

    def generate(self) -> Iterator[Scalar]:
        order, kind = self.given.moment, self.given.kind
        functions = self.model.generating_functions(Marker(order + 1))
        terms = (moment(p, order, kind) for p in functions)
        head = []
        for term in islice(terms, _FROM_THE_RECURRENCE):
            head.append(term)
            yield term
        try:
            form = self.form
        except NoBound:
            yield from self._later_means(head, terms) if order == 1 else terms
            return
        for n in count(_FROM_THE_RECURRENCE):
            yield next(terms) if n < self._computed else form(n)

    def _later_means(self, means: list[fmpq], defined: Iterator[fmpq]) -> Iterator[fmpq]:
        """The means after these. Their own recurrence, if one is derived, takes linear time."""
        try:
            coefficients, forcing, start = derived(self.model).mean_recurrence()
        except NoBound:
            yield from defined
            return
        (lead, *others), rest = map(Ratio.of, coefficients), compile_expression(forcing)
        start = max(start, (lead**-1).defined_from)
        for n in count(len(means)):
            if n < start:
                means.append(next(defined))
            else:
                earlier = sum(p(n) * means[n - i] for i, p in enumerate(others, 1))
                means.append((rest(n) - earlier) / lead(n))
            yield means[n]

    @property
    def _computed(self) -> int:
        """How many terms come from the recurrence: all that a proof of the form compares."""
        return max(_FROM_THE_RECURRENCE, min(self.form.start + _SPARE, MAX_SIZE))

    @cached_property
    def form(self) -> Form:
        """The moment's normal form, derived from the recurrence."""
        order, kind, moments = self.given.moment, self.given.kind, derived(self.model)
        moments.binomial(order)  # first, so that too high an order is refused at once
        if kind == "factorial":
            return moments.binomial(order).form() * factorial(order)
        if kind == "raw" or order == 1:
            return moments.raw(order)
        return central_moment([moments.raw(r) for r in range(order + 1)])

    def bound(self) -> Bound:
        space = Harmonic(self.form)
        step = derived(self.model).derivation(self.given.moment)
        step = evolve(step, premises=self.model.justification())
        text = (
            "The recurrence is solved for the generating functions of the moments, and their"
            " coefficients give a(n) as a polynomial in harmonic sums for ",
            call("Ge", N, self.form.start),
            ". Any term that is needed for ",
            call("Ge", N, self._computed),
            " is computed from it.",
        )
        return Bound(space, Step("coefficients", text, (step,)))

    def _recurrence_bound(self) -> Bound:
        from nzero.routes.precursive import recurrence_bound

        coefficients, forcing, start = derived(self.model).mean_recurrence()
        factors = (expression(p, factored=True) for p in coefficients)
        left = add(*(p * call("a", N - i) for i, p in enumerate(factors)))
        text = (
            "The mean is a weighted sum of all earlier means, plus the mean toll. So ",
            call("Eq", left, forcing),
            " for ",
            call("Ge", N, start),
            ".",
        )
        step = Step("differences", text, self.model.justification(), DIFFERENCES)
        return recurrence_bound(coefficients, start, forcing, (step,))

    def _top_level_bound(self) -> Bound:
        from nzero_quicksort.median import top_level_bound

        lower = MomentSequence(Lomuto(), self.given)
        head = [expression(mean) for mean in lower.terms(lower.form.start)]
        why = lower.bound().derivation
        text = ("The mean of Variant IV is ", lower.form.expression(), " for ")
        why = evolve(why, text=(*text, call("Ge", N, lower.form.start), "."))
        return top_level_bound(lower.form, head, why)

    def routes(self) -> Iterable[Callable[[], Bound]]:
        if self.given.moment == 1 and self.model == NearerTheMedian(top_level=True):
            return (self._top_level_bound,)
        return (self.bound, self._recurrence_bound) if self.given.moment == 1 else (self.bound,)


class DistributionSequence(OfModel):
    ansatzes = ("polynomial",)

    def __init__(self, model: Model, given: MomentParams) -> None:
        super().__init__(model, given)
        self.effort = 24 + model.cutoff

    def quantity(self) -> Text:
        return "the probability generating function, in ", Sym("t"), ","

    def generate(self) -> Iterator[Scalar]:
        return (polynomial_in(p.coeffs(), "t") for p in self.model.generating_functions(Marker()))

    def bound(self) -> Bound:
        raise NoBound("only moments, and the difference of two distributions, have a proof route")


class Difference(Sequence):
    """One model's moment or distribution, less another's."""

    def __init__(self, first: OfModel, second: OfModel) -> None:
        self.first, self.second = first, second
        self.effort, self.ansatzes = first.effort, first.ansatzes

    def definition(self) -> Text:
        return (
            "Let a(n) be ",
            *_words(self.first.quantity()),
            " of X(n) less that of Z(n). For a random list of n entries, X(n) is ",
            *_words(self.first.model.describe()),
            "; and Z(n) is ",
            *_words(self.second.model.describe()),
            ".",
        )

    def generate(self) -> Iterator[Scalar]:
        return (p - q for p, q in zip(self.first.generate(), self.second.generate(), strict=False))

    def bound(self) -> Bound:
        first, second = self.first, self.second
        if not (isinstance(first, MomentSequence) and isinstance(second, MomentSequence)):
            from nzero_quicksort.coincidence import coincidence_bound

            return coincidence_bound(first.model, second.model, self)
        space = Harmonic(first.form - second.form)
        text = (
            "Both moments are derived from their recurrences, and a(n) ",
            *space.describe(),
            ".",
        )
        premises = first.bound().derivation, second.bound().derivation
        return Bound(space, Step("difference", text, premises))


def sequence_of(
    model: Model, given: MomentParams, moments: type[MomentSequence] = MomentSequence
) -> Sequence:
    """The sequence that a spec asks for."""
    whole = given.kind == "distribution"
    if whole and given.moment != 1:
        raise BadInput("a distribution has no order; leave out 'moment'", key="moment")
    if given.at is not None and (whole or given.versus):
        raise BadInput("'at' goes with the moments of a single model", key="at")
    kind = DistributionSequence if whole else moments
    if given.versus is None:
        return kind(model, given)
    return Difference(kind(model, given), kind(variant_model(given.versus), given))
