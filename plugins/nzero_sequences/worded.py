"""Definitions that are worded as a whole line: with cases, a range, first values or a chain."""

from collections.abc import Callable, Collection, Iterator
from itertools import combinations
from math import lcm

from attrs import evolve, frozen

from nzero.algebra import Scalar, as_integer
from nzero.language import Call, Expr, N, Num, call, compile_expression, evaluate, substitute
from nzero.language.functions import holds, integer
from nzero.language.linear import UNKNOWN, shift_of, shifts
from nzero.language.printer import brief, is_condition
from nzero.language.tree import calls
from nzero.notation.lines import Clause, Line, sides
from nzero.plugin import BadInput, TooLarge

COMPARED = 40  # at how many first terms the parts of a line must agree
MAX_PERIOD = 10_000
_OWN_TERM = call(UNKNOWN, N)


def equations(line: Line) -> list[Clause]:
    """The clauses of a definition. Each is an equation or a chain, with a(2n + 1) put as a(n)."""
    if any(clause.kind != "terms" for clause in line.clauses):
        raise BadInput("a generating function is a definition for `problem: series`")
    if not line.clauses:
        raise BadInput("the line gives first values only; say what a(n) is")
    found = []
    for clause in line.clauses:
        expr = clause.expr if is_condition(clause.expr) else call("Eq", _OWN_TERM, clause.expr)
        if not (parts := sides(expr)) or not calls(expr, UNKNOWN):
            raise BadInput(f"a definition is an equation for a(n), which {brief(expr)} is not")
        found.append(_on_own_index(evolve(clause, expr=expr), parts[0]))
    return found


def _on_own_index(clause: Clause, left: Expr) -> Clause:
    """What is said of a(m n + r), as said of a(n) on a class."""
    if not (isinstance(left, Call) and left.name == UNKNOWN) or shift_of(left) is not None:
        return clause
    r = as_integer(evaluate(left.args[0], {"n": 0}))
    m = None if r is None else as_integer(evaluate((left.args[0] - r) / N))
    if r is None or m is None or not 1 < m <= MAX_PERIOD or clause.on_class:
        return clause
    right = [substitute(x, {"n": (N - r) / m}) for x in (sides(clause.expr) or [])[1:]]
    first, last = (None if n is None else m * n + r for n in (clause.first, clause.last))
    links = [call("Eq", *pair) for pair in zip([_OWN_TERM, *right], right, strict=False)]
    expr = call("And", *links) if len(links) > 1 else links[0]
    return Clause(
        expr, first=r if first is None and r >= m else first, last=last, on_class=(m, r % m)
    )


def first_case(clause: Clause) -> int:
    """The least n of a clause that has a first n."""
    first, (modulus, residue) = clause.first or 0, clause.on_class or (1, 0)
    return first + (residue - first) % modulus


def covers(clause: Clause, n: int) -> bool:
    modulus, residue = clause.on_class or (1, 0)
    after = clause.first is None or n >= clause.first
    return after and (clause.last is None or n <= clause.last) and n % modulus == residue


def require_cover(clauses: list[Clause], start: int, given: Collection[int], top: int = 0) -> None:
    """Refuse a gap: from `start` on, each term is given, or is the a(n + top) of a clause."""
    if (period := lcm(*(x.on_class[0] for x in clauses if x.on_class))) > MAX_PERIOD:
        raise TooLarge(f"the cases must repeat within {MAX_PERIOD:,} terms")
    # A first gap lies within one period of the start, of a given term, or of a clause's end.
    ends = {start - 1, *given, *(x.last + top for x in clauses if x.last is not None)}
    for index in sorted({end + 1 + i for end in ends for i in range(period)}):
        covered = index < start or index in given or any(covers(x, index - top) for x in clauses)
        if not covered:
            raise BadInput(f"nothing determines a({index}): no range holds it, nor is it given")


def by_cases(clauses: list[Clause], values: dict[int, Expr] | None = None) -> Expr:
    """What a(n) is: its value if that is given, or else the first side of the first case."""
    pieces: list[tuple[Expr, Expr]] = [(x, call("Eq", N, i)) for i, x in (values or {}).items()]
    for clause in clauses:
        left, right, *_ = sides(clause.expr) or []
        if left != _OWN_TERM:
            raise BadInput(f"write this definition as a(n) = ..., not {brief(left)} = ...")
        tests = [] if clause.first is None else [call("Ge", N, clause.first)]
        if clause.last is not None:
            tests.append(call("Le", N, clause.last))
        if clause.on_class:
            tests.append(call("Eq", call("Mod", N, clause.on_class[0]), clause.on_class[1]))
        pieces.append((right, call("And", *tests) if len(tests) > 1 else (*tests, Num(1))[0]))
        if not tests:
            break
    *earlier, (last, _) = pieces  # `require_cover` shows that the last case needs no test
    cases = (call("Tuple", *piece) for piece in [*earlier, (last, Num(1))])
    return call("Piecewise", *cases) if earlier else last


@frozen
class Parts:
    """The `clauses` of a definition and its `given` terms, which must agree unless `exempt`.

    A clause with no first n starts after the given terms that the sequence starts with.
    """

    clauses: list[Clause]
    given: Collection[int]
    exempt: Collection[int] = ()

    def agreeing(self, terms: Iterator[Scalar], offset: int, key: str) -> Iterator[Scalar]:
        """The terms, with each clause tested at the first of them and at those that are given."""
        for pair in combinations(self.clauses, 2):
            if (index := _late_exception(pair, offset + COMPARED)) is not None:
                cause = f"two cases give a({index}); give each a range that leaves out the other"
                raise BadInput(cause, key=key)
        known: list[Scalar] = []

        def term(argument: Scalar) -> Scalar:
            if not 0 <= (i := integer(argument, "an index") - offset) < len(known):
                raise LookupError
            return known[i]

        tests = [
            (x, max(shifts(x.expr), default=0), compile_expression(x.expr, ["n"], {UNKNOWN: term}))
            for x in self.clauses
        ]
        leading = True
        for index, value in enumerate(terms, offset):
            known.append(value)
            leading = leading and index in self.given
            tested = (len(known) <= COMPARED or index in self.given) and index not in self.exempt
            for clause, top, test in tests if tested else ():
                said = covers(clause, index - top) and not (leading and clause.first is None)
                if said and (fault := _fault(test, index - top)):
                    chain = " = ".join(map(brief, sides(clause.expr) or ()))
                    cause = f"the definition contradicts itself: {chain} {fault}"
                    raise BadInput(f"{cause} at n = {index - top}", key=key)
            yield value


def _late_exception(pair: tuple[Clause, ...], start: int) -> int | None:
    """An index from `start` on that both clauses give, if their ranges differ from there on."""
    tops = [(x, max(shifts(x.expr), default=0)) for x in pair]
    period = lcm(*(x.on_class[0] for x in pair if x.on_class))
    ends = {max(n + top, start) for x, top in tops for n in (x.first, x.last) if n is not None}
    indices = sorted({end + i for end in ends | {start} for i in range(period + 1)})
    counts = {index: sum(covers(x, index - top) for x, top in tops) for index in indices}
    shared = (index for index in indices if counts[index] == 2)
    return next(shared, None) if 1 in counts.values() else None


def _fault(test: Callable[..., Scalar], n: int) -> str | None:
    try:
        return None if holds(test(n)) else "is false"
    except (LookupError, TooLarge):  # it needs a term before the first, or is out of reach
        return None
    except BadInput:
        return "does not hold"
