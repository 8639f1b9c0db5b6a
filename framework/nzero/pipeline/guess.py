"""Guessing from bare terms: the simplest fit of any ansatz, and the terms that it predicts."""

import textwrap
from collections.abc import Iterable
from contextlib import suppress

from attrs import evolve

from nzero import active, progress
from nzero.algebra import Scalar, parameters_of, scalar
from nzero.algebra.scalars import is_rational, size_in_bits
from nzero.errors import BadInput, Location, unknown_name
from nzero.kernel import Conjecture, Formula, RationalGF, SequenceStatement
from nzero.language import evaluate, expression, sympy_string
from nzero.notation import parse
from nzero.pipeline.discover import try_fit
from nzero.pipeline.summary import summarise
from nzero.pipeline.verify import verify_fit
from nzero.plugin import Ansatz, Answer, Form, KnownTerms, Result, Sample, Spec
from nzero.registry import Registry, default_registry
from nzero.spec.node import Node
from nzero.spec.termfile import MAX_OFFSET, parse_terms

PREDICTED = 5
FEW_TERMS = 10  # fewer cannot confirm even a recurrence of order 2 with linear coefficients
# A short list is continued, to see what more terms would show: furthest for the quick ansätze.
_CONTINUED = {"polynomial": 150, "c-finite": 150, "p-recursive": 150, "algebraic": 70}
_CONTINUED_FOR_OTHERS = 50
_MOST_CONTINUED_BITS = 20_000
_MUCH_SHORTER = 4  # an ansatz of higher rank is preferred only if its answer is this much shorter
_TITLE_WIDTH = 60


def guess(
    terms: str | Iterable[object],
    offset: int | None = None,
    ansatz: str | Iterable[str] | None = None,
    *,
    title: str | None = None,
    registry: Registry | None = None,
) -> Result:
    """Guess a sequence from its first terms: exact numbers, or the text of a list or b-file.

    >>> result = guess([1, 1, 2, 5, 14, 42, 132, 429])
    >>> result.formula
    binomial(2*n, n)/(n + 1)
    >>> result.to_json()["next"]
    ['1430', '4862', '16796', '58786', '208012']
    """
    if isinstance(terms, str):
        listed = parse_terms(terms, "<terms>")
        terms, offset = listed.terms, listed.offset if offset is None else offset
    sequence = KnownTerms([_exact(term) for term in terms], offset or 0)
    if not sequence.values:
        raise BadInput("there are no terms")
    if "n" in parameters_of(sequence.values):
        raise BadInput("a term cannot hold n; for a formula, use `nzero prove --term`")
    if abs(sequence.offset) > MAX_OFFSET:
        raise BadInput(f"the offset must lie between -{MAX_OFFSET:,} and {MAX_OFFSET:,}")
    registry = registry or default_registry()
    names = (ansatz,) if isinstance(ansatz, str) else tuple(ansatz or ())
    ansatzes = named(names, registry) or [
        ansatz for ansatz in registry.ansatzes.values() if ansatz.applies(sequence)
    ]
    spec = _spec(title or _title(sequence.values), names)
    with active.using(registry):
        return summarise(spec, sequence, best_guess(sequence, ansatzes))


def named(names: Iterable[str], registry: Registry) -> list[Ansatz]:
    """The ansätze of these names."""
    for name in names:
        if name not in registry.ansatzes:
            raise BadInput(unknown_name("ansatz", name, registry.ansatzes))
    return [registry.ansatzes[name] for name in names]


def unreadable(title: str, error: BadInput) -> Result:
    """What stands for a bad input among the results of several."""
    reason = f"bad input: {error}"
    return Result(_spec(title, ()), "", Answer(None, reason=reason, extra={"error": str(error)}))


def best_guess(sequence: KnownTerms, ansatzes: list[Ansatz]) -> Answer:
    """The simplest conjecture, with the next terms; or the reason why there is none."""
    for rank, ansatz in enumerate(ansatzes):
        if answer := _conjecture(ansatz, sequence, sequence):
            following = _following(sequence, answer)
            extra = answer.extra | {"next": [sympy_string(expression(a)) for a in following]}
            return evolve(_simplest(sequence, answer, following, ansatzes, rank), extra=extra)
    return Answer(None, reason=_nothing_found(sequence, ansatzes))


def _conjecture(ansatz: Ansatz, data: KnownTerms, sequence: KnownTerms) -> Answer | None:
    """What an ansatz makes of `data`, if the kernel finds that it holds on `sequence`."""
    progress.report(f"Fitting {ansatz.name}")
    if not (fit := try_fit(ansatz, Sample(data, data.terms(len(data.values)), data.offset))):
        return None
    answer = verify_fit(sequence, fit, ansatz.name, None)
    return answer if isinstance(answer.verdict, Conjecture) and answer.verdict.checked else None


def _simplest(
    sequence: KnownTerms, answer: Answer, expected: list[Scalar], ansatzes: list[Ansatz], rank: int
) -> Answer:
    """Restate the answer of ansatzes[rank] as more terms would, by fitting its continuation."""
    given = sequence.values
    if not is_rational(given) or size_in_bits(given[-1]) > _MOST_CONTINUED_BITS:
        return answer
    values = given + _following(sequence, answer, max(_CONTINUED.values()) - len(given))

    def restated(candidates: list[Ansatz], tried: int) -> Answer | None:
        """The first conjecture with the same next terms, from more than `tried` values."""
        for ansatz in candidates:
            data = values[: _CONTINUED.get(ansatz.name, _CONTINUED_FOR_OTHERS)]
            if len(data) > tried:
                other = _conjecture(ansatz, KnownTerms(data, sequence.offset), sequence)
                if other and _following(sequence, other) == expected:
                    return other
        return None

    before, other = ansatzes[:rank], None
    if _is_explicit(answer):  # a closed form gives way only to a rational generating function
        before = [ansatz for ansatz in before if ansatz.name in ("polynomial", "c-finite")]
    # A sequence that comes to an end has such a function too, which says less.
    if any(values[len(values) // 2 :]) and (simpler := restated(before, len(given))):
        answer, other = simpler, answer
    if _is_explicit(answer) or not (other := other or restated(ansatzes[rank + 1 :], 0)):
        return answer
    if _MUCH_SHORTER * _length(other) < _length(answer):
        answer, other = other, answer
    return evolve(answer, forms=(*answer.forms, *_forms(other)))


def _forms(answer: Answer) -> tuple[Form, ...]:
    assert isinstance(answer.verdict, Conjecture)
    return Form(answer.verdict.statement, answer.verdict.start), *answer.forms


def _is_explicit(answer: Answer) -> bool:
    return any(isinstance(form.statement, Formula | RationalGF) for form in _forms(answer))


def _length(answer: Answer) -> int:
    return len(str(_forms(answer)[0].statement.fields(None)))


def _following(sequence: KnownTerms, answer: Answer, count: int = PREDICTED) -> list[Scalar]:
    """The next terms, or as many of them as some form of the answer determines."""
    known, best = len(sequence.values), list[Scalar]()
    # A statement about each n can take over where the given terms end, without remaking them.
    for form in sorted(_forms(answer), key=lambda form: not form.statement.ranges_over_n):
        statement, start = form.statement, form.start
        assert isinstance(statement, SequenceStatement) and start is not None
        start = max(start, sequence.offset + known) if statement.ranges_over_n else start
        if len(best) < count and (solution := statement.solution(sequence, start)):
            with suppress(BadInput):  # a pole ahead, or terms past the size limit
                solution.reach(known + count)
            best = max(best, solution.terms(min(solution.known, known + count))[known:], key=len)
    return best


def _nothing_found(sequence: KnownTerms, ansatzes: list[Ansatz]) -> str:
    count, nonzero = len(sequence.values), sum(term != 0 for term in sequence.values)
    if nonzero < FEW_TERMS:
        given = f"{count}" if nonzero == count else f"{count}, of which {count - nonzero} are 0"
        names = ", ".join(ansatz.name for ansatz in ansatzes)
        return f"nothing found: too few terms ({given}) to confirm any fit; tried {names}"
    count -= next(i for i, term in enumerate(sequence.values) if term != 0)
    sizes = [(ansatz.name, ansatz.sizes(count)) for ansatz in ansatzes]
    tried = "; ".join(f"{name} ({size})" if size else name for name, size in sizes)
    return f"nothing found within these sizes, on {len(sequence.values)} terms: {tried}"


def _exact(term: object) -> Scalar:
    if isinstance(term, str):
        return evaluate(parse(term))
    try:
        return scalar(term.__index__() if hasattr(term, "__index__") else term)  # NumPy's, say
    except TypeError as error:
        raise BadInput(str(error)) from None


def _title(values: list[Scalar]) -> str:
    shown = ", ".join(sympy_string(expression(term)) for term in values[: _TITLE_WIDTH // 3])
    return textwrap.shorten(f"{shown}, ...", _TITLE_WIDTH, placeholder=" ...")


def _spec(title: str, ansatzes: tuple[str, ...]) -> Spec:
    node = Node.of({"problem": "terms"}, Location("<terms>"))
    return Spec("terms", None, title, None, ansatzes, None, None, None, "conjectured", node)
