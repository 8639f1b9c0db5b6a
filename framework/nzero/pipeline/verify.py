"""The verify stage: take a claim or a fit to the kernel."""

from nzero.errors import BadInput, PluginError
from nzero.kernel import (
    Bound,
    Conjecture,
    Equation,
    LinearRecurrence,
    RationalGF,
    Refutation,
    Sequence,
    SequenceStatement,
    Theorem,
    Verdict,
    settle,
)
from nzero.language import evaluate
from nzero.pipeline.distant import distant_refutation
from nzero.pipeline.further import search_to_constants
from nzero.plugin import Answer, Fit, Form
from nzero.spec.claims import statement_of
from nzero.spec.model import Claim

NEAR = 20_000


def verify_claim(
    sequence: Sequence, claim: Claim, start: int | None, assumed: Bound | None
) -> Answer:
    """Prove or refute a user's claim."""
    sequence.reach(1)
    try:
        statement = statement_of(claim, sequence)
        verdict = decide(sequence, statement, start, assumed)
    except BadInput as error:
        if error is not sequence.error:
            error.key = error.key or "claim"
        raise
    if isinstance(verdict, Conjecture) and verdict.checked <= 0:
        return Answer(None, reason=f"the terms ran out before the first case ({sequence.shortage})")
    return Answer(verdict, forms=read_off_recurrence(verdict))


def decide(
    sequence: Sequence, statement: SequenceStatement, start: int | None, assumed: Bound | None
) -> Verdict:
    """The kernel's verdict, or a counterexample that lies beyond its reach."""
    first = statement.first(sequence) if start is None else start
    readable = first + statement.span()[0] >= sequence.offset
    found = distant_refutation(sequence, statement, first) if readable else None
    if found and evaluate(found.counterexample.at["n"]) - sequence.offset > NEAR:
        return found
    # The kernel also finds where a claim starts to hold, so it takes what it can reach.
    verdict = settle(sequence, statement, first, assumed)
    if isinstance(verdict, Conjecture) and sequence.auxiliaries:
        from nzero.kernel.auxiliary import refute_by_formula

        verdict = refute_by_formula(sequence, verdict)
    if isinstance(verdict, Conjecture) and not found:
        return search_to_constants(sequence, verdict)
    return found if found and not isinstance(verdict, Refutation) else verdict


def verify_fit(sequence: Sequence, fit: Fit, ansatz: str, assumed: Bound | None) -> Answer:
    """Prove or refute a fit, and keep those of its other forms that are as certain."""
    if not type(fit.statement).__module__.startswith("nzero.kernel."):
        raise PluginError(f"the ansatz {ansatz} must fit one of the kernel's statements")
    for form in fit.forms:
        assert isinstance(form.statement, SequenceStatement) and form.start is not None
        if refutation := distant_refutation(sequence, form.statement, form.start):
            return Answer(refutation, ansatz)
    verdict = settle(sequence, fit.statement, fit.start, assumed)
    if isinstance(verdict, Refutation):
        return Answer(verdict, ansatz)
    # The fit's own solution equals the sequence if the fit is true, and has a sharper bound.
    solution = fit.statement.solution(sequence, fit.start)
    forms = []
    for form in fit.forms:
        assert isinstance(form.statement, SequenceStatement)
        check = settle(solution or sequence, form.statement, form.start)
        if isinstance(check, Conjecture) and solution and isinstance(verdict, Theorem):
            check = settle(sequence, form.statement, form.start)
        if isinstance(check, Theorem | type(verdict)):
            forms.append(form)
    extra = {"spare": fit.spare} if isinstance(verdict, Conjecture) else {}
    return Answer(verdict, ansatz, forms=(*forms, *read_off_recurrence(verdict)), extra=extra)


def read_off_recurrence(verdict: Verdict) -> tuple[Form, ...]:
    """The recurrence that can be read off a generating function or a linear equation."""
    holding = verdict.repair if isinstance(verdict, Refutation) else verdict
    if holding is None or holding.start is None:
        return ()
    found = None
    if isinstance(holding.statement, RationalGF):
        recurrence, first = LinearRecurrence.of_gf(holding.statement)
        found = recurrence, max(first, holding.start + recurrence.order)
    elif isinstance(holding.statement, Equation):
        found = LinearRecurrence.of_equation(holding.statement, holding.start)
    return (Form(*found),) if found else ()
