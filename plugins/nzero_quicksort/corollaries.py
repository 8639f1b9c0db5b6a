"""What follows from a moment: its expansion, the limit of its scaled form, and values at one n."""

from collections.abc import Iterator

from attrs import evolve
from flint import arb, ctx, fmpq

from nzero.kernel import Formula
from nzero.language import Call, Expr, N, Num, Text, add, call, evaluate, walk
from nzero.plugin import Corollary, NoBound, Result
from nzero.routes.harmonic import Form, Reader
from nzero_quicksort.analysis import central_moments_of, scaled
from nzero_quicksort.asymptotics import MAX_WEIGHT, Term, expansion
from nzero_quicksort.sequences import MomentSequence

SCALED_ORDERS = 10
_MOST_SHOWN_ORDER = 4  # the expansion of a higher moment fills pages
_NAMES = {3: "skewness", 4: "kurtosis"}


class MomentWithCorollaries(MomentSequence):
    def corollaries(self, result: Result) -> Iterator[Corollary]:
        return corollaries_of(self, result)


def corollaries_of(sequence: MomentSequence, result: Result) -> Iterator[Corollary]:
    order, kind = sequence.given.moment, sequence.given.kind
    form = _form(sequence, result) if order <= MAX_WEIGHT else None
    terms = expansion(form) if form else None
    if form and terms is not None and order <= _MOST_SHOWN_ORDER and form.ratio is None:
        value = add(*(term.expression() for term in terms))
        text = ("As n grows, ", call("Eq", call("a", N), value + call("o", 1)), ".")
        yield Corollary("asymptotic", text, value)
    if terms is not None and kind == "central" and order > 2:
        yield from _limit(sequence, terms)
    if sequence.given.at is not None:
        yield from _values(sequence, sequence.given.at)


def _form(sequence: MomentSequence, result: Result) -> Form | None:
    """The derived form, or else that of the result's own formula."""
    try:
        return sequence.form
    except NoBound:
        found = result.form(Formula)
    try:
        if found and isinstance(found.statement, Formula):
            return Reader().form(found.statement.expr)
    except NoBound:
        pass
    return None


def _limit(sequence: MomentSequence, terms: list[Term]) -> Iterator[Corollary]:
    """The limit of the central moment over the same power of the standard deviation."""
    order = sequence.given.moment
    try:
        variance = expansion(MomentSequence(sequence.model, evolve(sequence.given, moment=2)).form)
    except NoBound:
        return
    if not variance or not (spread := variance[0]).value() > 0:
        return
    size = (2 * terms[0].degree, 2 * terms[0].logs) if terms else (-1, 0)
    scale = order * spread.degree, order * spread.logs
    if size > scale:
        return
    name = _NAMES.get(order, f"scaled moment {order}")
    value: Expr = Num(0)
    text: Text = f"The {name} tends to 0."
    if size == scale:
        value = terms[0].coefficient() / spread.coefficient() ** fmpq(order, 2)
        with ctx.workprec(128):
            digits = _digits(terms[0].value() / spread.value().sqrt() ** order, 17)
        exact = (value, ", which is ") if order <= _MOST_SHOWN_ORDER else ()
        text = (f"The {name} tends to ", *exact, f"about {digits}.")
        if order % 2 == 0 and not any(isinstance(node, Call) for node in walk(value)):
            value = Num(evaluate(value))
            text = (f"The {name} tends to ", value, ".")
    yield Corollary(_NAMES.get(order, "scaled-limit"), text, value)


def _values(sequence: MomentSequence, n: int) -> Iterator[Corollary]:
    mean, *central = central_moments_of(sequence.model, n, SCALED_ORDERS)
    at, variance = ("At ", call("Eq", N, n)), central[0]
    for name, value in (("mean", mean), ("variance", variance)):
        yield Corollary(f"{name}-at", (*at, f" the {name} is about {_digits(value)}."), Num(value))
    for order, moment in enumerate(central[1:] if variance else [], 3):
        text = (*at, f" scaled moment {order} is about {_digits(scaled(moment, variance, order))}.")
        exact = Num(moment) * Num(variance) ** fmpq(-order, 2)
        yield Corollary(f"scaled-moment-{order}-at", text, exact)


def _digits(value: arb | fmpq, count: int = 10) -> str:
    return str(arb(value).str(count, radius=False))
