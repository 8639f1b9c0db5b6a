"""Counterexamples too far out to reach term by term, as in floor(n/10^12) = 0.

Between its breaks such a formula equals a simpler one, for which a few cases decide the claim.
So the search hops from break to break. It only ever refutes.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import ceil, floor, inf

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
    expression_bound,
    settle,
)
from nzero.kernel.closure.index import Index
from nzero.kernel.closure.scope import Scope
from nzero.language import (
    Call,
    Expr,
    Iterated,
    N,
    Num,
    Pow,
    add,
    compile_expression,
    evaluate,
    substitute,
)
from nzero.language.printer import RELATIONS
from nzero.language.tree import mapped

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
    if term is None or (residual := _residual(term, statement)) is None:
        return None
    low = start
    try:
        for _ in range(MAX_PIECES):
            piece = _Piece(low)
            difference = _Expression(piece.simplified(residual), low)
            if low == start and not piece.reaches_far:
                return None
            verdict = settle(difference, Formula(Num(0)), low)
            if isinstance(verdict, Refutation):
                n = int(evaluate(verdict.counterexample.at["n"]))
                if n < piece.stop:
                    nearby = _Expression(term, n + statement.span()[0])
                    _, found = next(statement.failures(nearby, n, n + 1))
                    return Refutation(statement, start, found())
            if isinstance(verdict, Conjecture) or piece.stop == inf:
                return None
            low = int(piece.stop)
    except (BadInput, NoBound):
        pass
    return None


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
        if isinstance(expr, Iterated):  # a summand's breaks depend on its own variable
            empty = (self.sign(expr.high - expr.low) or 0) < 0
            return Num(int(expr.kind == "Product")) if empty else expr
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
            case Call("binomial", (x, Num(k))) if k > FAR and self.sign(x - k) == -1:
                return Num(0) if (self.sign(x + 1) or 0) > 0 else expr
            case Call("binomial", (Num(m), k)) if m.q == 1 and self.line(k, integral=True):
                return Num(0) if self.sign(k) == -1 or (m >= 0 and self.sign(k - m) == 1) else expr
            case Pow(Num(base), x) if base == 0 and (sign := self.sign(x)) is not None:
                return Pow(Num(0), Num(sign))
        return expr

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
