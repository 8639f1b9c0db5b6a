"""The answer for a sequence from a grammar: its equation, its recurrence, and any closed form.

The equation comes from the bound. The rest is guessed by the P-recursive ansatz, and proved.
"""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from nzero import active
from nzero.algebra.operators import past_roots
from nzero.kernel import Formula, LinearRecurrence, RationalGF, Theorem, settle
from nzero.language import Expr, substitute
from nzero.plugin import Ansatz, Bound, CFinite, Fit, Form, NoBound, Sample, Sequence
from nzero.routes.grammar import Part, Quotient, Quotients, Roots, SystemSequence, is_very_long
from nzero.routes.precursive import PRecursive

# Of the samples in which a short recurrence is looked for.
SIZES: tuple[int, ...] = (32, 64, 128, 256)


def fit(sample: Sample) -> Fit | None:
    """The `grammar` ansatz."""
    sequence, space = sample.sequence, sample.space
    if isinstance(space, Quotients):
        return _of_moment(sequence, space, sample.start)
    if not isinstance(space, Roots):
        return _recurrence(sequence, sample.start) if isinstance(space, PRecursive) else None
    found = _recurrence(sequence, sample.start)
    if found and _is_symbolic(sequence):  # many terms of the equation's root would be too costly
        return evolve(found, forms=(*found.forms, Form(space.equation, sequence.offset)))
    # The kernel first tries each form on the equation's root, which is slow past the known terms.
    sequence.reach(Sequence.effort + found.start + 1 if found else 0)
    forms = (Form(found.statement, found.start), *found.forms) if found else ()
    return Fit(space.equation, sequence.offset, 0, forms)


def _is_symbolic(sequence: Sequence) -> bool:
    return isinstance(sequence, SystemSequence) and bool(sequence.solver.system.parameters)


def _guesser() -> Ansatz:
    return active.registry().ansatzes["p-recursive"]


def _guesses(sequence: Sequence, start: int, sizes: tuple[int, ...]) -> Iterator[Fit]:
    for size in sizes:
        terms = sequence.terms(start - sequence.offset + size)
        if found := _guesser().fit(Sample(sequence, terms, start)):
            yield found


def _is_proved(sequence: Sequence, form: Fit | Form) -> Theorem | None:
    verdict = settle(sequence, form.statement, form.start)  # type: ignore[arg-type]
    return verdict if isinstance(verdict, Theorem) else None


def _recurrence(sequence: Sequence, start: int) -> Fit | None:
    """A short recurrence that can be proved; failing that, the one that was derived."""
    spaces = [b.space for b in sequence.bounds() if isinstance(b, Bound)]
    if all(isinstance(space, Roots) for space in spaces):
        return None
    if isinstance(spaces[0], CFinite):
        return _of_rational(sequence, spaces[0])
    derived = next((space for space in spaces if isinstance(space, PRecursive)), None)
    sizes = SIZES[:2] if derived and is_very_long(derived) else SIZES
    if _is_symbolic(sequence):
        sizes = (min(sequence.effort, SIZES[0]),)
    source = sequence
    if derived and not _is_symbolic(sequence):  # its terms come faster, and serve only to guess
        source = LinearRecurrence(derived.coefficients).solution(sequence, derived.start)
    for found in _guesses(source, start, sizes):
        if _is_proved(sequence, found):
            return found
    if derived is None:
        return None
    first = max(derived.start, start + derived.order)
    return Fit(LinearRecurrence(derived.coefficients), first, 0)


def _of_rational(sequence: Sequence, space: CFinite) -> Fit | None:
    """The recurrence of a rational series, with any closed form."""
    ansatz = active.registry().ansatzes["c-finite"]
    terms = sequence.terms(ansatz.terms_needed(sequence, space) or 0)
    if not (found := ansatz.fit(Sample(sequence, terms, sequence.offset, True, space))):
        return None
    assert isinstance(found.statement, RationalGF)
    closed = tuple(form for form in found.forms if isinstance(form.statement, Formula))
    return Fit(*LinearRecurrence.of_gf(found.statement), 0, closed)


def best_theorem(sequence: Sequence) -> Theorem | NoBound:
    """A proved formula; or else a proved recurrence; or else why there is neither."""
    if found := _recurrence(sequence, sequence.offset):
        for form in (*found.forms, Form(found.statement, found.start)):
            if theorem := _is_proved(sequence, form):
                return theorem
    reasons = (str(outcome) for outcome in sequence.bounds() if isinstance(outcome, NoBound))
    return NoBound(next(filter(None, reasons), "no recurrence was found"))


def _of_moment(sequence: Sequence, space: Quotients, start: int) -> Fit | None:
    """A formula where there is one, and otherwise the recurrences of the totals."""
    try:
        theorems = {name: space.known(name) for name in sequence.auxiliaries}
    except NoBound:
        return None
    for form in _formulas(sequence, space.expr, theorems, start):
        if _is_proved(sequence, form):
            return Fit(form.statement, form.start, 0)  # type: ignore[arg-type]
    parts = [_part(name, sequence.auxiliaries[name], known) for name, known in theorems.items()]
    return Fit(Quotient(space.expr, tuple(parts)), start, 0)


def _formulas(
    sequence: Sequence, expr: Expr, theorems: dict[str, Theorem], start: int
) -> Iterator[Form]:
    """A formula fitted to the moment itself is shorter than one made from those of the totals."""
    for found in _guesses(sequence, start, SIZES[:2]):
        yield from found.forms
    formulas = {
        x: t.statement.expr for x, t in theorems.items() if isinstance(t.statement, Formula)
    }
    if len(formulas) == len(theorems):
        first = max(start, *(theorem.start or 0 for theorem in theorems.values()))
        yield Form(Formula(substitute(expr, formulas)), first)


def _part(name: str, total: Sequence, known: Theorem) -> Part:
    """A total's recurrence, with the terms that it needs to go on from."""
    found = known if isinstance(known.statement, LinearRecurrence) else _recurrence(total, 0)
    assert found and isinstance(found.statement, LinearRecurrence) and found.start is not None
    needed = past_roots(found.statement.coefficients[0], found.start)
    return Part(name, found.statement, found.start, tuple(total.terms(needed)))
