"""The N0 check. A `Theorem` is made here and nowhere else."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from attrs import field, frozen

from nzero import progress
from nzero.errors import BadInput, NoBound, OutOfTerms, PluginError, TooLarge
from nzero.kernel.sequence import MAX_TERMS, Sequence
from nzero.kernel.space import Bound, Horizon, Step
from nzero.kernel.statements import Counterexample, Failure, SequenceStatement, Statement
from nzero.language import Text, plain

_SEAL = object()


def _sealed(seal: object) -> None:
    if seal is not _SEAL:
        raise TypeError("only the kernel makes theorems; call nzero.kernel.settle")


@frozen
class Theorem:
    """`statement` holds for all n >= `start`, if `hypothesis` does. `n0` terms were compared.

    `derivation` says why the cases in `cases` suffice. A statement with no n has neither a
    `start` nor `cases`.
    """

    statement: Statement
    start: int | None
    n0: int
    cases: range | None
    derivation: Step
    hypothesis: Text | None = None
    _seal: None = field(default=None, converter=_sealed, kw_only=True, repr=False, eq=False)


@frozen
class Refutation:
    """`statement` fails, first at `counterexample`. `repair` is what can be proved instead."""

    statement: Statement
    start: int | None
    counterexample: Counterexample
    repair: Theorem | None = None


@frozen
class Conjecture:
    """`statement` holds in the `checked` cases from `start`; `reason` says why that is no proof."""

    statement: Statement
    start: int | None
    checked: int
    reason: str


Verdict: TypeAlias = Theorem | Refutation | Conjecture


def settle(
    sequence: Sequence,
    statement: SequenceStatement,
    start: int | None = None,
    assumed: Bound | None = None,
) -> Verdict:
    """Prove or refute that `statement` holds for all n >= `start`, or say why neither can be done.

    >>> from nzero.kernel import Formula, RationalSeries, RationalGF
    >>> from nzero.algebra import ONE
    >>> from nzero.language import parse
    >>> powers = RationalSeries(RationalGF.of((ONE,), (ONE, -2 * ONE), 0, 0))
    >>> settle(powers, Formula(parse("2^n"))).n0
    2
    """
    start = statement.first(sequence) if start is None else start
    if start + statement.span()[0] < sequence.offset:
        raise BadInput(
            f"the claim reads a term before a({sequence.offset}) at n = {start}", key="from"
        )
    if start + statement.span()[1] - sequence.offset >= MAX_TERMS:
        raise TooLarge(f"the claim starts past the limit of {MAX_TERMS:,} terms", key="from")
    verdict, last = _attempt(sequence, statement, start, assumed)
    if isinstance(verdict, Refutation) and last is not None:
        repair = _repair(sequence, statement, start, last)
        return Refutation(statement, start, verdict.counterexample, repair)
    return verdict


def _attempt(
    sequence: Sequence, statement: SequenceStatement, start: int, assumed: Bound | None
) -> tuple[Verdict, int | None]:
    """The verdict, and the end of the cases that decide it, if a bound gave one."""
    try:
        bound, horizon = _horizon(sequence, statement, start, assumed)
    except NoBound as refusal:
        cases = max(sequence.effort, sequence.known - (start - sequence.offset))
        found, reached, _ = _scan(sequence, statement, start, start + cases)
        if found:
            return Refutation(statement, start, found[1]()), None
        return Conjecture(statement, start, reached - start, str(refusal)), None

    stop = max(horizon.stop, start)
    spare = sequence.effort if bound.hypothesis else sequence.spare_cases(stop)
    found, reached, shortage = _scan(sequence, statement, start, stop + spare)
    if found and (found[0] < stop or bound.hypothesis):
        return Refutation(statement, start, found[1]()), stop
    if found or bound.space.excludes(sequence):
        raise contradiction(bound)
    low, high = statement.span()
    n0 = stop - start + high - low if horizon.n0 is None else horizon.n0
    if reached < stop:
        reason = f"a proof needs {n0:,} terms, but {shortage}"
        return Conjecture(statement, start, reached - start, reason), None
    why = Step(
        "N0", horizon.step.text, (bound.derivation, *horizon.step.premises), horizon.step.lemma
    )
    cases_compared = range(start, stop)
    return Theorem(statement, start, n0, cases_compared, why, bound.hypothesis, seal=_SEAL), stop


def contradiction(bound: Bound) -> BadInput:
    """The error for a bound that the data contradict."""
    if bound.hypothesis:
        return BadInput(
            f"the terms contradict the assumption that {plain(bound.hypothesis)}", key="assume"
        )
    return PluginError(f"the terms contradict the problem's bound: {plain(bound.derivation.text)}")


def _horizon(
    sequence: Sequence, statement: SequenceStatement, start: int, assumed: Bound | None
) -> tuple[Bound, Horizon]:
    """The first bound under which finitely many cases decide; best, one within the limits."""

    def outcomes() -> Iterator[Bound | NoBound]:
        yield from sequence.bounds()
        if assumed:
            yield assumed

    reasons: list[str] = []
    distant = []
    for outcome in outcomes():
        if isinstance(outcome, NoBound):
            reasons.append(str(outcome))
            continue
        try:
            horizon = outcome.space.horizon(statement, sequence, start)
        except NoBound as refusal:
            reasons.append(str(refusal))
            continue
        if horizon.stop - sequence.offset < MAX_TERMS:
            return outcome, horizon
        distant.append((outcome, horizon))
    if distant:
        return distant[0]
    raise NoBound("; ".join(dict.fromkeys(filter(None, reasons))) or "the problem gives no bound")


def _scan(
    sequence: Sequence, statement: SequenceStatement, start: int, stop: int
) -> tuple[Failure | None, int, str | None]:
    """The first failure before `stop`, the n up to which all cases hold, and why not further."""
    ahead = statement.span()[1] - sequence.offset
    if sequence.finite:
        stop = max(stop, sequence.reach(MAX_TERMS) - ahead)
    reached, pace = start, MAX_TERMS
    while reached < stop:
        # Growing blocks: an early counterexample should not wait for all N0 terms.
        end = max(2 * reached - start + 32, sequence.known - ahead)
        end = min(stop if stop - end < (end - start) // 2 else end, reached + pace, stop)
        end = min(end, sequence.reach(end + ahead) - ahead)
        if end <= reached:
            return None, reached, sequence.shortage
        progress.report("Comparing terms", reached - start, stop - start)
        try:
            if found := next(statement.failures(sequence, reached, end), None):
                return found, found[0], None
        except (OutOfTerms, TooLarge) as shortage:
            if end == reached + 1 or (isinstance(shortage, TooLarge) and pace < MAX_TERMS):
                if reached == start and isinstance(shortage, TooLarge):
                    raise
                return None, reached, str(shortage)
            pace = (end - reached) // 2 or 1
            continue
        reached = end
    return None, reached, None


def _repair(
    sequence: Sequence, statement: SequenceStatement, start: int, stop: int
) -> Theorem | None:
    """The theorem from just after the last failure, if the failures end by `stop`."""
    if stop - sequence.offset > MAX_TERMS // 2:
        return None
    late, _ = _attempt(sequence, statement, stop, None)
    if not isinstance(late, Theorem):
        return None
    try:
        last = max(n for n, _ in statement.failures(sequence, start, stop))
    except (OutOfTerms, TooLarge):
        return None
    theorem, _ = _attempt(sequence, statement, max(last + 1, start), None)
    return theorem if isinstance(theorem, Theorem) else None
