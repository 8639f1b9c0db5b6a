"""The verify stage: take a claim or a fit to the kernel."""

import warnings
from collections.abc import Collection

from attrs import evolve

from nzero import active, record
from nzero.algebra.scalars import is_rational, size_in_bits
from nzero.errors import BadInput, PluginError
from nzero.kernel import (
    Bound,
    Conjecture,
    Refutation,
    Sequence,
    SequenceStatement,
    Theorem,
    Verdict,
    read_off,
    restate,
    settle,
)
from nzero.kernel.route import routes_with
from nzero.kernel.sequence import MAX_TERMS, MAX_TOTAL_BITS
from nzero.language import evaluate
from nzero.language.linear import UNKNOWN
from nzero.language.rows import redone_depth
from nzero.language.tree import calls
from nzero.pipeline.further import search_spaces, search_to_constants
from nzero.plugin import Answer, Fit, Form
from nzero.spec.claims import located, ranged_statements, require_cases
from nzero.spec.model import Claim

NEAR = 20_000
_FAR, _MANY_SUMS = 5000, 2000
_REAL_REMAINDER = "The remainder of a fraction is a fraction; no inverse is taken modulo a number."


def verify_claim(
    sequence: Sequence, claim: Claim, start: int | None, assumed: Bound | None
) -> Answer:
    """Prove or refute a user's claim. Of several statements, the least certain one leads."""
    sequence.reach(1)
    try:
        with record.keeping(sequence.relied_on):
            statements = ranged_statements(claim, sequence, start)
        require_cases(claim, sequence, start)
        verdicts = [located(decide(sequence, x, first, assumed), x) for x, first in statements]
    except BadInput as error:
        if error is not sequence.error:
            error.key = error.key or "claim"
        raise
    _note_remainders(sequence, claim)
    verdict, *others = sorted(verdicts, key=_certainty)
    if isinstance(verdict, Conjecture) and verdict.checked <= 0:
        return Answer(None, reason=f"the terms ran out before the first case ({sequence.shortage})")
    if isinstance(verdict, Refutation) and not all(_is_repaired(x, verdict) for x in others):
        verdict = evolve(verdict, repair=None)
    forms = () if isinstance(verdict, Refutation) else map(Form.of, others)
    return Answer(verdict, forms=(*forms, *read_off_recurrence(verdict, sequence.auxiliaries)))


def _note_remainders(sequence: Sequence, claim: Claim) -> None:
    """A number theorist reads 1/2 as 3 modulo 5, so say that a congruence was not read so."""
    remainders = (x for part in claim.parts for x in calls(part.expr, "Mod"))
    if any(calls(x, UNKNOWN) for x in remainders):
        terms = sequence.terms(sequence.known)
        if is_rational(terms) and any(term.q != 1 for term in terms):
            sequence.relied_on.conventions.add(_REAL_REMAINDER)
            warnings.warn(f"a(n) takes fractional values. {_REAL_REMAINDER}", stacklevel=1)


def _is_repaired(other: Verdict, refuted: Refutation) -> bool:
    """Whether another part of a claim is also proved where the refuted part starts to hold."""
    if not isinstance(other, Refutation):
        return isinstance(other, Theorem)
    first, own = (x.repair.start if x.repair else None for x in (other, refuted))
    return first is not None and own is not None and first <= own


def _certainty(verdict: Verdict) -> tuple[int, int]:
    if isinstance(verdict, Refutation):
        return 0, int(evaluate(verdict.counterexample.at["n"]))
    return (1, verdict.checked) if isinstance(verdict, Conjecture) else (2, not verdict.hypothesis)


def decide(
    sequence: Sequence, statement: SequenceStatement, start: int | None, assumed: Bound | None
) -> Verdict:
    """The kernel's verdict, or a counterexample that lies beyond its reach."""
    first = statement.first(sequence) if start is None else start
    out_of_reach = _is_out_of_reach(sequence, top := first + statement.span()[1])
    slow = out_of_reach or _is_slow_to_reach(sequence, top)
    if slow and (theorem := _from_earlier(sequence, statement, first, assumed)):
        return theorem
    if out_of_reach:
        sequence.end_here(f"the terms up to a({top}) would be too large")
        return Conjecture(statement, first, 0, str(sequence.shortage))
    readable = first + statement.span()[0] >= sequence.offset
    found = _distant(sequence, statement, first) if readable else None
    if found and evaluate(found.counterexample.at["n"]) - sequence.offset > NEAR:
        return found
    # The kernel also finds where a claim starts to hold, so it takes what it can reach.
    verdict = settle(sequence, statement, first, assumed)
    if isinstance(verdict, Conjecture):
        verdict = search_spaces(sequence, verdict)
    if isinstance(verdict, Conjecture) and not found:
        return search_to_constants(sequence, verdict)
    return found if found and not isinstance(verdict, Refutation) else verdict


def _is_out_of_reach(sequence: Sequence, n: int) -> bool:
    """Whether the first terms grow so fast that those up to a(n) would pass the limit on data."""
    if not _FAR < (count := n - sequence.offset) < MAX_TERMS or sequence.finite:
        return False
    sizes = list(map(size_in_bits, sequence.terms(sequence.effort)))
    early, late = max(sizes[: len(sizes) // 2 + 1]), max(sizes)
    return 10 * late > 17 * early and late * count**2 > 2 * len(sizes) * MAX_TOTAL_BITS


def _is_slow_to_reach(sequence: Sequence, n: int) -> bool:
    """Whether each of very many terms up to a(n) is a sum of its own."""
    formula = sequence.formula
    return bool(formula and n - sequence.offset > _MANY_SUMS and redone_depth(formula))


def _from_earlier(
    sequence: Sequence, statement: SequenceStatement, start: int, assumed: Bound | None
) -> Theorem | None:
    """A claim about terms that cannot be reached may follow from one about all the terms."""
    earliest = statement.first(sequence)
    if earliest < start and not _is_out_of_reach(sequence, earliest + statement.span()[1]):
        verdict = settle(sequence, statement, earliest, assumed)
        theorem = verdict.repair if isinstance(verdict, Refutation) else verdict
        if isinstance(theorem, Theorem) and theorem.start is not None and theorem.start <= start:
            return theorem
    return None


def _distant(sequence: Sequence, statement: SequenceStatement, start: int) -> Refutation | None:
    """A route's counterexample. Bare terms have none, as all of them are compared."""
    searches = (route.refute for route in routes_with("refute") if not sequence.finite)
    return next(filter(None, (f(statement, sequence, start) for f in searches if f)), None)


def verify_fit(sequence: Sequence, fit: Fit, ansatz: str, assumed: Bound | None) -> Answer:
    """Prove or refute a fit, and keep those of its other forms that are as certain."""
    if not all(is_trusted(type(x.statement)) for x in (fit, *fit.forms)):  # type: ignore[attr-defined]
        raise PluginError(f"the ansatz {ansatz} must fit one of the kernel's statements")
    for form in fit.forms:
        assert isinstance(form.statement, SequenceStatement) and form.start is not None
        if refutation := _distant(sequence, form.statement, form.start):
            return Answer(refutation, ansatz)
    verdict = settle(sequence, fit.statement, fit.start, assumed, repair=False)
    if isinstance(verdict, Refutation):
        return Answer(verdict, ansatz)
    forms = []
    for form in fit.forms:
        assert isinstance(form.statement, SequenceStatement) and form.start is not None
        check = restate(sequence, verdict, form.statement, form.start)
        if isinstance(check, Theorem | type(verdict)):
            forms.append(Form.of(check))
    forms += read_off_recurrence(verdict, sequence.auxiliaries)
    extra = {"spare": fit.spare} if isinstance(verdict, Conjecture) else {}
    return Answer(verdict, ansatz, forms=tuple(forms), extra=extra)


def is_trusted(kind: type) -> bool:
    """Whether a kind of statement is the kernel's or a route's. A statement evaluates itself."""
    routes = active.registry().routes.values()
    return kind.__module__.startswith(("nzero.kernel.", "nzero.routes.")) or any(
        kind in r.statements() for r in routes
    )


def read_off_recurrence(verdict: Verdict, auxiliaries: Collection[str] = ()) -> tuple[Form, ...]:
    """The recurrence that can be read off a generating function or a linear equation."""
    holding = verdict.repair if isinstance(verdict, Refutation) else verdict
    found = read_off(holding, auxiliaries) if holding else None
    return (Form.of(found),) if found else ()
