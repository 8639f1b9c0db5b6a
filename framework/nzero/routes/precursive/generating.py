"""Claims about a generating function: the sequence must obey the recurrence of the claim's side."""

from __future__ import annotations

from typing import Any

from attrs import evolve

from nzero.algebra import symbol
from nzero.algebra.operators import shifted
from nzero.algebra.polynomials import Coefficients
from nzero.errors import NoBound
from nzero.kernel import SeriesGF
from nzero.kernel.recurrence import LinearRecurrence
from nzero.kernel.sequence import Sequence
from nzero.kernel.space import Horizon, Lemma, Step
from nzero.kernel.statements import RationalGF, SequenceStatement
from nzero.language import N, call
from nzero.language.expansion import MAX_TERMS, expand
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.precursive.coefficients import coefficient_law, within_limits
from nzero.routes.precursive.differential import falling, function_of, root_of

_LONG, _LOOKAHEAD = 30, 16  # the order of a costly recurrence; the terms that test it first

ZERO_TEST = Lemma(
    "P-recursive zero test",
    "Let a sequence obey a linear recurrence of order d with polynomial coefficients for n >= s,"
    " and let its leading coefficient have no integer zero n >= s. If the d terms before s are"
    " 0, then so are all later terms.",
    "For n >= s the recurrence gives the n-th term as a combination of the d terms before it.",
)

HENSEL = Lemma(
    "Hensel's lemma",
    "Let P(t, G) be 0 modulo t^N for a power series G, and let dP/dG at G have order v < N/2."
    " Then P has a power series root that is G modulo t^(N - v).",
    "Newton's step G - P/(dP/dG) changes G by a multiple of t^(N - v), keeps v, and raises N to"
    " at least 2(N - v) > N. So the steps converge.",
)


def horizon_by_recurrence(
    space: Any, statement: SequenceStatement, sequence: Sequence, start: int
) -> Horizon:
    """The horizon of a claim that names the generating function of a member of a `PRecursive`."""
    if isinstance(statement, RationalGF):
        recurrence, first = LinearRecurrence.of_gf(statement)
        operator = recurrence.coefficients
        if statement.order > _LONG and (n := _near_failure(statement, sequence, start)) is not None:
            return Horizon(n + 1, Step("case", "One of these cases fails."))
        step = Step("denominator", "The denominator gives a recurrence for the coefficients.")
    elif isinstance(statement, SeriesGF):
        expand(statement.expr, statement.variable, 1)
        with within_limits():
            function = function_of(statement.expr, statement.variable)
            operator, first, step = coefficient_law(
                function, "The right side", "G", statement.variable, series=statement.expr
            )
        if statement.exponential:
            operator = tuple(p * falling(symbol("n"), i) for i, p in enumerate(operator))
    elif isinstance(statement, AlgebraicEquation) and start == statement.offset:
        return _algebraic(space, statement, sequence)
    else:
        raise NoBound("a P-recursive bound does not decide this kind of claim")
    return _sharing(space, operator, first, step, sequence, start)


def _near_failure(statement: RationalGF, sequence: Sequence, start: int) -> int | None:
    """A failure just past the known terms. It is far cheaper to find than a long closure."""
    stop = sequence.offset + sequence.reach(sequence.known + _LOOKAHEAD)
    return next((max(n, start) for n, _ in statement.failures(sequence, start, stop)), None)


def _sharing(
    space: Any, operator: Coefficients, first: int, why: Step, sequence: Sequence, start: int
) -> Horizon:
    """How far a member of `space` must agree with a sequence that obeys `operator` from `first` on.

    Where they agree, the first obeys the other's recurrence. Enough such cases prove that it
    always does, and then so does their difference.
    """
    theirs = space.of(operator, max(first, start + len(operator) - 1), MAX_TERMS)
    obeys = space.horizon(LinearRecurrence(theirs.coefficients), sequence, theirs.start)
    stop = max(obeys.stop, theirs.zero_test(start, ()).stop, start + 1)
    text = (
        *("The claimed sequence ", *theirs.describe()),
        ". Agreement on these cases shows that a(n) obeys it too, and that the two are equal.",
    )
    shared = Step("recurrence", "Put a(n) into the recurrence of the claimed sequence.", (why,))
    obeyed = evolve(obeys.step, premises=(shared, *obeys.step.premises))
    return Horizon(stop, Step("closure", text, (obeyed,), ZERO_TEST))


def _algebraic(space: Any, equation: AlgebraicEquation, sequence: Sequence) -> Horizon:
    offset = equation.offset
    slope = equation.slope(sequence.terms(16)) or equation.slope(sequence.terms(sequence.effort))
    if slope is None:
        raise NoBound("the generating function seems to be a multiple root of the equation")
    with within_limits():
        root = root_of(equation.coefficients)
        operator, first, step = coefficient_law(root, "A simple root", "G", "t")
    operator = tuple(shifted(p, -offset) for p in operator)
    shared = _sharing(space, operator, first + offset, step, sequence, offset)
    v, below = slope[0], call("Lt", N, shared.stop)
    text = ("The cases give a root of the equation that has the terms with ", below, ".")
    stop = max(shared.stop + v, offset + 2 * v + 1)
    return Horizon(stop, Step("root", text, (shared.step,), HENSEL))
