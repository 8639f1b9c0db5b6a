"""The space of one harmonic form: a claim is settled by comparing coefficients with it."""

from __future__ import annotations

from typing import Any

from attrs import frozen

from nzero.algebra import ZERO
from nzero.errors import NoBound, OutOfTerms
from nzero.kernel.recurrence import LinearRecurrence
from nzero.kernel.sequence import Sequence
from nzero.kernel.space import Bound, Horizon, Lemma, Space, Step
from nzero.kernel.statements import Equation, Formula, SequenceStatement
from nzero.language import Expr, N, Text, call, substitute
from nzero.language.linear import UNKNOWN, Linear
from nzero.routes.harmonic.forms import MAX_SHIFT, Form, total
from nzero.routes.harmonic.ratio import VARIABLE, Ratio, integer_roots
from nzero.routes.harmonic.reading import Reader
from nzero.routes.harmonic.series import GEOMETRIC, Series
from nzero.routes.witness import LazyWitness, defining_formula

_LAST_EXCEPTION = 20_000  # the terms up to there take about a second
_MOST_ZEROS = 5000  # of a nonzero form, before the search for a counterexample ends
_CHECKED_TERMS = 12
_MOST_SHOWN_TERMS = 12

CLOSURE = Lemma(
    "Closure of harmonic sums",
    "Call a sequence harmonic if, from some n on, it is a polynomial in nested harmonic sums whose"
    " coefficients are rational in n. Sums, products and shifts of harmonic sequences are harmonic."
    " So are partial sums and convolutions, if all poles are integers. The polynomial and the n"
    " from which it holds can be computed.",
    "A nested sum at n and at n - 1 differ by a shorter one over a power of n, which gives shifts."
    " With integer poles, the generating function is a combination of multiple polylogarithms"
    " whose coefficients have poles only at z = 0 and z = 1, and conversely. By the product rule"
    " and integration by parts, such series are closed under products, derivatives and integrals.",
)


@frozen(eq=False)
class Harmonic(Space):
    """The sequences that equal `form` from its start on; only the terms before that are free."""

    form: Form

    route = "harmonic"

    def describe(self) -> Text:
        """What membership means, to follow a subject."""
        since = call("Ge", N, self.form.start)
        if len(self.form.terms) > _MOST_SHOWN_TERMS:
            return f"equals a normal form of {len(self.form.terms)} harmonic monomials for ", since
        return "equals ", self.form.expression(), " for ", since

    def formula(self, sequence: Sequence, least: int) -> tuple[Expr, int]:
        """The form as an expression, and the first n >= `least` from which it gives the terms."""
        return self.form.expression(), self.form.agrees_from(sequence.term, least)

    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        difference = Reader(self.form, sequence.evaluator).form(residual(statement))
        return horizon_of([difference], statement, sequence, start, self.form)

    def excludes(self, sequence: Sequence) -> bool:
        first = max(self.form.start, sequence.offset)
        stop = min(sequence.offset + sequence.known, first + _CHECKED_TERMS)
        return any(sequence.term(n) != self.form(n) for n in range(first, stop))


def horizon_of(
    differences: list[Form],
    statement: SequenceStatement,
    sequence: Sequence,
    start: int,
    own: Any = None,
) -> Horizon:
    """The horizon of a statement that holds just where all of some forms are 0.

    `own` is the sequence's own form, or its family, for the witness.
    """
    regular = max(start, *(difference.start for difference in differences))
    _refuse_late(regular, start, "claim")
    for difference in differences:
        if difference.terms:
            n = _counterexample(difference, statement, sequence, regular)
            return Horizon(n + 1, Step("normal form", ("The sides differ at ", call("Eq", N, n))))
    text = (
        "For ",
        call("Ge", N, regular),
        " the two sides are the same polynomial in harmonic sums, coefficient by coefficient.",
    )
    found: Any = _SameForm(own, statement, regular, defining_formula(sequence)) if own else {}
    return Horizon(regular + 1, Step("normal form", text, (), CLOSURE, witness=found))


@frozen
class _SameForm(LazyWitness):
    own: Any
    statement: SequenceStatement
    start: int
    term: dict[str, Expr]

    kind = "harmonic"

    def fields(self) -> dict[str, Any]:
        form, statement = self.own.expression(), self.statement
        if isinstance(statement, Formula) and statement.expr == form:
            return {**self.term, "form": form, "from": self.start}
        return {**self.term, "form": form, "difference": residual(statement), "from": self.start}


def _refuse_late(regular: int, start: int, what: str) -> None:
    if regular > max(start, _LAST_EXCEPTION):
        raise NoBound(f"the {what} may be undefined as late as n = {regular - 1}")


def residual(statement: SequenceStatement) -> Expr:
    """An expression that is 0 just where the statement holds."""
    if not isinstance(statement, Formula | Equation | LinearRecurrence):
        raise NoBound("a harmonic form does not decide this kind of claim")
    return statement.residual_expression()


def _counterexample(
    difference: Form, statement: SequenceStatement, sequence: Sequence, first: int
) -> int:
    """An n >= first at which the statement is seen to fail on the terms themselves."""
    reason = "the two sides have different harmonic forms, so the claim is false"
    if first > _LAST_EXCEPTION:
        raise NoBound(reason)
    n = next((n for n in range(first, first + _MOST_ZEROS) if difference(n) != 0), None)
    try:
        if n is not None and next(statement.failures(sequence, n, n + 1), None):
            return n
    except OutOfTerms:
        reason += f" at n = {n}"
    raise NoBound(f"{reason}, but no counterexample is within reach")


def harmonic_bound(expr: Expr, offset: int) -> Bound:
    """The bound for a sequence that an expression gives for n >= `offset`.

    >>> from nzero.language import plain
    >>> from nzero.notation import parse
    >>> plain(harmonic_bound(parse("Sum(harmonic(k)/k, (k, 1, n))"), 0).space.describe())
    'equals harmonic(n, 2)/2 + harmonic(n)^2/2 for n >= 1'
    """
    space = Harmonic(total([Reader().form(expr)], max(offset, 0)))
    _refuse_late(space.form.start, offset, "term")
    return Bound(space, Step("closure", (expr, " ", *space.describe(), "."), (), CLOSURE))


def first_order_bound(equation: Linear, sequence: Sequence, start: int) -> Bound:
    """The bound for a sequence with p(n) a(n + i) + q(n) a(n + i - 1) + rest = 0 for n >= `start`.

    The homogeneous equation must have a rational solution h; then a/h is a harmonic sum.
    """
    top = max(equation.coefficients)
    if set(equation.coefficients) != {top, top - 1}:
        raise NoBound("only recurrences of order 1 are solved in harmonic sums")

    def read(expr: Expr) -> Form:
        return Reader().form(substitute(expr, {"n": N - top}))

    inverse = read(equation.coefficients[top] ** -1) * -1
    step, forcing = read(equation.coefficients[top - 1]) * inverse, read(equation.rest) * inverse
    h = _rational_product(step.ratio)
    summand = forcing * Form.rational(h**-1)
    # From here on a(n)/h(n) - a(n - 1)/h(n - 1) is the summand.
    regular = max(step.start, summand.start, (h**-1).defined_from + 1, h.defined_from + 1)
    regular = max(regular, start + top, sequence.offset + 1)
    if regular > MAX_SHIFT:
        raise NoBound(f"the recurrence is irregular past n = {MAX_SHIFT}")
    last = Reader(evaluator=sequence.evaluator).number(call(UNKNOWN, N), regular - 1)
    head = [ZERO] * (regular - 1) + [last / h(regular - 1)]
    sums = (Series.of(summand, head) * GEOMETRIC).form()
    space = Harmonic(total([sums * Form.rational(h)], regular))
    text = ("Summing its recurrence shows that a(n) ", *space.describe(), ".")
    return Bound(space, Step("summation", text, (), CLOSURE))


def _rational_product(step: Ratio | None) -> Ratio:
    """The rational h with h(n)/h(n - 1) = step(n)."""
    if step and step.above.leading_coefficient() == 1:
        zeros, poles = sorted(integer_roots(step.above)), sorted(integer_roots(step.below))
        near = all(abs(root) <= MAX_SHIFT for root in zeros + poles)
        if near and len(zeros) == len(poles) == step.above.degree() == step.below.degree():
            h = Ratio(1)
            for zero, pole in zip(zeros, poles, strict=True):
                for root in range(min(zero, pole), max(zero, pole)):
                    h = h * (VARIABLE - root) ** (1 if zero < pole else -1)
            return h
    raise NoBound("the homogeneous recurrence has no rational solution with integer zeros")
