"""Whether two statements of a name speak of one term, so that either may be the exception."""

from itertools import combinations
from math import gcd, inf

from attrs import frozen

from nzero.algebra import as_integer
from nzero.language import Call, N, evaluate, walk
from nzero.notation import Clause


@frozen
class _Indices:
    """The indices from `first` to `last` that are `residue` modulo `modulus`."""

    first: float = -inf
    last: float = inf
    modulus: int = 1
    residue: int = 0


def overlap(clauses: tuple[Clause, ...], start: int) -> bool:
    """Whether two clauses may give the same term, at an index from `start` on."""
    return any(
        max(one.first, other.first, start) <= min(one.last, other.last)
        and (one.residue - other.residue) % gcd(one.modulus, other.modulus) == 0
        for one, other in combinations(map(_indices, clauses), 2)
    )


def _indices(clause: Clause) -> _Indices:
    """Those of the clause's first a(m*n + r); or all of them, if it has another form."""
    term = next((x for x in walk(clause.expr) if isinstance(x, Call) and x.name == "a"), None)
    m: int | None = 1
    r: int | None = 0
    if term:
        r = as_integer(evaluate(term.args[0], {"n": 0}))
        m = None if r is None else as_integer(evaluate((term.args[0] - r) / N))
    if r is None or m is None or m < 1:
        return _Indices()
    modulus, residue = clause.on_class or (1, 0)
    first = -inf if clause.first is None else m * clause.first + r
    last = inf if clause.last is None else m * clause.last + r
    return _Indices(first, last, m * modulus, m * residue + r)
