"""Counterexamples too far out to reach term by term, as in floor(n/10^12) = 0.

Between its breaks such a formula equals a simpler one, for which a few cases decide the claim.
So the search hops from break to break. It only ever refutes.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import count, islice, tee
from math import ceil, floor, inf

from attrs import evolve

from nzero.algebra import Scalar
from nzero.algebra.scalars import is_rational
from nzero.errors import BadInput, NoBound
from nzero.kernel import (
    Bound,
    Conjecture,
    Equation,
    Formula,
    Refutation,
    Sequence,
    SequenceStatement,
    settle,
)
from nzero.language import (
    Call,
    Expr,
    Iterated,
    N,
    Num,
    Pow,
    add,
    call,
    compile_expression,
    evaluate,
    free_names,
    substitute,
    walk,
)
from nzero.language.functions import holds
from nzero.language.printer import RELATIONS
from nzero.language.tree import children, mapped
from nzero.routes.cfinite import expression_bound
from nzero.routes.cfinite.closure.index import Index
from nzero.routes.cfinite.closure.scope import Scope

FAR = 5000  # a nearer break is quicker to walk to
MAX_PIECES = 200


class _Expression(Sequence):
    def __init__(self, expr: Expr, offset: int) -> None:
        self.expr, self.offset = expr, offset

    def generate(self) -> Iterator[Scalar]:
        return map(compile_expression(self.expr), count(self.offset))

    def bound(self) -> Bound:
        return expression_bound(self.expr, self.offset)


def distant_refutation(
    sequence: Sequence, statement: SequenceStatement, start: int
) -> Refutation | None:
    """The first counterexample, if the claim has distant breaks and hopping finds one."""
    term = sequence.formula
    if term is None or sequence.auxiliaries or (residual := _residual(term, statement)) is None:
        return None
    if not any(map(_may_break_far, walk(residual))):
        return None
    pieces, preview = tee(islice(_pieces(residual, start), MAX_PIECES))
    try:
        if not any(piece.reaches_far for piece, _ in preview):
            return None
        for piece, difference in pieces:
            verdict = settle(_Expression(difference, piece.start), Formula(Num(0)), piece.start)
            if isinstance(verdict, Refutation):
                n = int(evaluate(verdict.counterexample.at["n"]))
                if n < piece.stop:
                    nearby = _Expression(term, n + statement.span()[0])
                    _, found = next(statement.failures(nearby, n, n + 1))
                    return Refutation(statement, start, found())
            if isinstance(verdict, Conjecture):
                return None
    except (BadInput, NoBound):
        pass
    return None


def _may_break_far(node: Expr) -> bool:
    """A quick test, which spares most formulas the search."""
    match node:
        case Call(name):
            return name not in ("fibonacci", "lucas", "factorial", "harmonic", "catalan")
        case Pow(base, _):
            return not free_names(base) and not (isinstance(base, Num) and base.value != 0)
        case Iterated(low=low, high=high):
            return not all(
                x == N or (isinstance(x, Num) and abs(x.value) < 100) for x in (low, high)
            )
    return False


def _residual(term: Expr, statement: SequenceStatement) -> Expr | None:
    if isinstance(statement, Formula):
        return term - statement.expr
    if isinstance(statement, Equation) and (form := statement.linear()):
        shifted = (c * substitute(term, {"n": N + i}) for i, c in form.coefficients.items())
        return add(*shifted, form.rest)
    return None


class _Piece:
    """Rewrites expressions as what they equal for `start` <= n < `stop`, lowering `stop`."""

    def __init__(self, start: int) -> None:
        self.start, self.scope = start, Scope({"n": start}, frozenset(), None)
        self.stop: int | float = inf
        self.reaches_far = False

    def simplified(self, expr: Expr) -> Expr:
        if self.scope.is_constant(expr):
            value = self.scope.value(expr)
            return Num(value) if is_rational([value]) else expr
        match expr:
            case Iterated():
                return self.iterated(expr)
            case Call("Piecewise", cases):
                return self.chosen(cases) or expr
            case Call("Max" | "Min" as extreme, args) if len(args) > 2:
                expr = reduce(lambda x, y: call(extreme, x, y), args)
            case Call("In", (x, *among)):
                expr = call("Or", *(call("Eq", x, y) for y in among))
        match expr := mapped(expr, self.simplified):
            case Call("floor", (x,)) if (q := self.floor(x)) is not None:
                return Num(q)
            case Call("ceiling", (x,)) if (q := self.floor(-x)) is not None:
                return Num(-q)
            case Call("Mod", (x, Num(m))) if m and (q := self.floor(x / m)) is not None:
                return x - m * q
            case Call("Abs", (x,)) if (sign := self.sign(x)) is not None:
                return x * sign
            case Call("Max" | "Min" as name, (x, y)) if (sign := self.sign(x - y)) is not None:
                return x if (sign > 0) == (name == "Max") else y
            case Call(name, (x, y)) if name in RELATIONS and (sign := self.sign(x - y)) is not None:
                return Num(evaluate(Call(name, (Num(sign), Num(0)))))
            case Call("binomial", (x, Num(k))) if k > FAR and self.line(x, integral=True):
                return (
                    Num(0)
                    if k.q == 1 and self.sign(x - k) == -1 and self.sign(x + 1) == 1
                    else expr
                )
            case Call("binomial", (Num(m), k)) if m.q == 1 and self.line(k, integral=True):
                return Num(0) if self.sign(k) == -1 or (m >= 0 and self.sign(k - m) == 1) else expr
            case Pow(Num(base), x) if base == 0 and (sign := self.sign(x)) is not None:
                return Pow(Num(0), Num(sign))
        return expr

    def iterated(self, expr: Iterated) -> Expr:
        """Only the limits are rewritten: a summand's breaks depend on its own variable."""
        low, high = self.simplified(expr.low), self.simplified(expr.high)
        if (
            all(self.line(end, integral=True) for end in (low, high))
            and self.sign(high - low) == -1
        ):
            return Num(int(expr.kind == "Product"))
        return evolve(expr, low=low, high=high)

    def chosen(self, cases: tuple[Expr, ...]) -> Expr | None:
        """The branch of a Piecewise that applies throughout, if one does."""
        for value, condition in map(children, cases):
            if not self.scope.is_constant(condition := self.simplified(condition)):
                break
            if holds(self.scope.value(condition)):
                return self.simplified(value)
        return None

    def line(self, expr: Expr, integral: bool = False) -> tuple[Fraction, Fraction] | None:
        """The slope and the value at `start`, if the expression is affine in n."""
        index = Index.of(expr, self.scope)
        if index is None or not (index.is_integral if integral else index.is_affine):
            return None
        slope = index.slopes.get("n", Fraction(0))
        return slope, slope * self.start + index.low

    def lasts(self, length: int) -> None:
        self.stop = min(self.stop, self.start + length)
        self.reaches_far |= length >= FAR

    def sign(self, expr: Expr) -> int | None:
        if (line := self.line(expr)) is None:
            return None
        slope, value = line
        if slope and slope * value <= 0:
            self.lasts(max(ceil(-value / slope), 1))
        return (value > 0) - (value < 0)

    def floor(self, expr: Expr) -> int | None:
        if (line := self.line(expr)) is None or abs(line[0]) * FAR > 1:
            return None
        slope, value = line
        if slope:
            room = value - floor(value)
            self.lasts(ceil((1 - room) / slope) if slope > 0 else floor(room / -slope) + 1)
        return floor(value)


def _pieces(expr: Expr, start: int) -> Iterator[tuple[_Piece, Expr]]:
    """The stretches between breaks, in order, each with what the expression equals on it."""
    while True:
        piece = _Piece(start)
        yield piece, piece.simplified(expr)
        if piece.stop == inf:
            return
        start = int(piece.stop)


def refute(statement: SequenceStatement, sequence: Sequence, start: int) -> Refutation | None:
    """The route's search for a counterexample."""
    return distant_refutation(sequence, statement, start)
