"""Searching on for a counterexample to a claim that no bound decides.

A formula that changes late shows it in a constant, as floor(n/1000) and binomial(n, 500) do.
"""

from collections.abc import Iterator
from contextlib import suppress

from attrs import evolve

from nzero.algebra.scalars import is_rational
from nzero.errors import BadInput, OutOfTerms, TooLarge
from nzero.kernel import Bound, Conjecture, Equation, Formula, Refutation, Sequence
from nzero.language import Call, Expr, Iterated, Num, Pow, evaluate, free_names, walk

FURTHEST = 5000
BLOCK = 250
PAST = 10


def search_to_constants(sequence: Sequence, conjecture: Conjecture) -> Conjecture | Refutation:
    """Compare further cases, up to just past the largest constant that could mark a change."""
    statement, start = conjecture.statement, conjecture.start
    if not isinstance(statement, Formula | Equation) or start is None:
        return conjecture
    exprs = [*statement.display(), *([sequence.formula] if sequence.formula else [])]
    stop = min(max((c for expr in exprs for c in _constants(expr)), default=0), FURTHEST) + PAST
    reached = start + conjecture.checked
    try:
        while reached < stop:
            end = min(reached + max(BLOCK, reached // 2), stop)
            if found := next(statement.failures(sequence, reached, end), None):
                return Refutation(statement, start, found[1]())
            reached = end
    except (OutOfTerms, TooLarge):
        pass
    return evolve(conjecture, checked=reached - start)


def _constants(expr: Expr) -> Iterator[int]:
    """The heights of the constants in arguments, limits, exponents and denominators."""
    for node in walk(expr):
        match node:
            case Call(_, args) if node is not expr or node.name != "Eq":
                parts = args
            case Iterated(low=low, high=high):
                parts = (low, high)
            case Pow(base, Num(value)):
                parts = (base,) if value < 0 else ()
            case Pow(_, exponent):
                parts = (exponent,)
            case _:
                continue
        for constant in (x for part in parts for x in walk(part) if not free_names(x)):
            with suppress(BadInput):
                if is_rational([value := evaluate(constant)]):
                    yield int(max(abs(value.p), value.q))


def search_spaces(sequence: Sequence, conjecture: Conjecture) -> Conjecture | Refutation:
    """What the spaces that hold a sequence make of a conjecture about it."""
    for bound in sequence.bounds():
        if isinstance(bound, Bound):
            verdict = bound.space.refute(sequence, conjecture)
            if isinstance(verdict, Refutation):
                return verdict
    return conjecture
