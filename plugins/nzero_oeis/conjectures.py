"""A conjectured line as a claim, and what an entry's own terms say of it."""

import re

from attrs import evolve, frozen

from nzero.api import Registry, load, prove_about
from nzero.kernel import Conjecture, Refutation
from nzero.language import Call, Sym, evaluate, expression, plain, polynomial_expression, walk
from nzero.language.expansion import expand
from nzero.language.printer import is_condition
from nzero.language.variable import series_variable
from nzero.notation import Clause, Line, read_line
from nzero.plugin import BadInput, KnownTerms, Result, Spec, claims
from nzero_oeis.entry import Terms
from nzero_oeis.names import Data

_MOST_EARLY = 100  # terms of a series before the offset
FEWEST_CASES = 5  # among the entry's terms, from a start that the line does not state
_FOR_ALL = re.compile(r"(?i)\bfor (?:all|every|each|any)\b")
_PRIME_INDEX = re.compile(r"\ba ?\([^()]*(?<![A-Za-z])([pq])\b")


@frozen
class Tried:
    """The `keys` of a spec that claim a line, and the `result` on the entry's terms."""

    keys: Data
    result: Result


def terms_spec(terms: Terms) -> Data:
    values = "\n".join(plain(expression(term)) for term in terms.values)
    return {"problem": "terms", "params": {"values": values, "offset": terms.offset}}


def tried(claim: str, terms: Terms, labels: Data, registry: Registry) -> Tried:
    """Try a line on the terms, and find its first n. It raises `BadInput` if it is not read."""
    line = _read(claim)
    series = [clause.kind != "terms" for clause in line.clauses]
    known = KnownTerms(terms.values, terms.offset)
    keys: Data = {"claim": claim}

    def job(keys: Data) -> Spec:
        return next(load(labels | terms_spec(terms) | keys, registry))

    spec = job(keys)
    assert spec.claim
    # A stated range may begin where the line still reads a term before the first.
    readable = max(terms.offset - x.span()[0] for x in claims.statements_of(spec.claim, known))
    if spec.start is not None and spec.start < readable:
        spec = job(keys := keys | {"from": readable})
    if len(series) == 1 and (rest := _without_early_terms(line.clauses[0], terms.offset)):
        spec = job(keys := {"claim": rest})
    result = prove_about(known, spec, registry)
    ranged = any(x.first is not None or x.last is not None for x in line.clauses)
    if result.status == "refuted" and not (ranged or _FOR_ALL.search(claim) or any(series)):
        start = _late_start(result, known, registry)
        # A line that lists its first values claims all the others.
        if start is not None and start <= max(line.values, default=start) + 1:
            result = prove_about(known, job(keys := keys | {"from": start}), registry)
    return Tried(keys, result)


def _read(claim: str) -> Line:
    line = read_line(claim, oeis=True)
    if line != read_line(claim):
        raise BadInput("it has another meaning outside the OEIS")
    series = [clause.kind != "terms" for clause in line.clauses]
    if any(series) and not all(series):
        raise BadInput("it gives a generating function and a formula in one sentence")
    for clause in line.clauses:
        about = (isinstance(x, Call) and x.name == "a" for x in walk(clause.expr))
        if clause.kind == "terms" and not any(about):
            raise BadInput("it does not speak of a(n)")
    if prime := _PRIME_INDEX.search(claim):
        raise BadInput(f"its {prime[1]} may stand for a prime")
    limited = [(x.first, x.last, x.on_class) != (None, None, None) for x in line.clauses]
    if limited and limited[-1] and not all(limited) and not re.search(r"[.;] ", claim):
        raise BadInput("its last range may belong to the statements before it too")
    return line


def _without_early_terms(clause: Clause, offset: int) -> str | None:
    """A series may have terms before the offset, such as a(0) = 1. They are left out."""
    if clause.kind == "terms" or is_condition(clause.expr) or not 0 < offset <= _MOST_EARLY:
        return None
    x = series_variable(clause.expr)
    early = expand(clause.expr, x, offset).terms(0, offset)
    if all(coefficient == 0 for coefficient in early):
        return None
    return f"{clause.kind}: {plain(clause.expr - polynomial_expression(early, Sym(x)))}"


def _late_start(result: Result, known: KnownTerms, registry: Registry) -> int | None:
    """The n after a line's last failure, if its failures are mere exceptions at the start.

    They are if the terms bear it out from there in as many cases as it skips, and five at least.
    """
    assert result.verdict and result.verdict.start is not None
    first, spec = result.verdict.start, result.spec
    start = first
    while isinstance(verdict := result.verdict, Refutation):
        # A false first value fails at the same n from every start.
        start = max(start, int(evaluate(verdict.counterexample.at["n"]))) + 1
        if 2 * (start - first) > len(known.values):
            return None
        result = prove_about(known, evolve(spec, start=start), registry)
    if isinstance(verdict, Conjecture):
        modulus, _ = (spec.claim and spec.claim.on_class) or (1, 0)
        if verdict.checked >= max(FEWEST_CASES * modulus, start - first):
            return start
    return None
