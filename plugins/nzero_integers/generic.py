"""From an expression on a cone to sequences in one integer, with the others as symbols.

Write each argument as L + j, where L is linear in the generic integers and j in the main one and
the variables of the sums. Then (L + j)! is L! times a rational function of L, and c^(L + j) is c^L
times c^j. So the expression is a sum of *weights*, such as m! 2^m, times sequences that are
rational in the generic integers. If each of those is 0, so is the expression.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import reduce

from attrs import evolve, frozen
from flint import fmpq

from nzero.algebra import Scalar
from nzero.language import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    add,
    call,
    evaluate,
    expression,
    free_names,
    substitute,
)
from nzero.language.signs import never_negative
from nzero.plugin import NoBound
from nzero_integers.cones import Line
from nzero_integers.reading import SHIFTED, is_polynomial, linear_part, refusal

MAX_WEIGHTS = 60

# A product of powers of atoms: ("!", L) is L!, and (c, m) is c^m.
Weight = frozenset[tuple[tuple[object, object], int]]
Parts = dict[Weight, Expr]
_UNIT: Weight = frozenset()


@frozen
class Separator:
    """Takes apart what `Reader` gives, for n >= `start` and inside some `loops`."""

    generic: frozenset[str]
    start: int
    loops: tuple[Iterated, ...] = ()

    def parts(self, expr: Expr) -> Parts:
        """The sequence that goes with each weight."""
        match expr:
            case _ if is_polynomial(expr):
                return {_UNIT: expr}
            case Add(terms):
                return _total([pair for term in terms for pair in self.parts(term).items()])
            case Mul(factors):
                return reduce(_product, map(self.parts, factors))
            case Pow():
                return self.power(expr)
            case Iterated():
                return self.sum(expr)
            case Call(name, (x,)) if name in ("factorial", SHIFTED):
                return self.factorial(x)
            case Call() if not free_names(expr) & self.generic:
                return {_UNIT: expr}
        raise refusal(expr)

    def split(self, expr: Expr) -> tuple[Scalar, Line]:
        """A linear argument as L and j."""
        found = linear_part(evaluate(expr), frozenset(["n", *(x.variable for x in self.loops)]))
        if found is None:
            raise refusal(expr)
        j, rest = found
        whole = Line(j.slopes, fmpq(j.constant.floor()))
        return rest + (j - whole).constant, whole

    def factorial(self, argument: Expr) -> Parts:
        base, line = self.split(argument)
        x, j = expression(base), line.expression()
        if base == 0:
            return {_UNIT: call("factorial", j)}
        rising = call("factorial", j) * call("binomial", x + j, j)
        if not never_negative(j, self.start, self.loops):
            falling = call("factorial", -j) * call("binomial", x, -j)
            cases = call("Tuple", rising, call("Ge", j, 0)), call("Tuple", 1 / falling, 1)
            rising = call("Piecewise", *cases)
        return {frozenset([(("!", base), 1)]): rising}

    def power(self, expr: Pow) -> Parts:
        base, j = self.split(expr.exponent)
        if base == 0 and not j.slopes:
            e, inner = int(j.constant), self.parts(expr.base)
            if len(inner) == 1:
                ((weight, term),) = inner.items()
                return {_collected((atom, c * e) for atom, c in weight): term**e}
            if 0 < e <= 8:
                return reduce(_product, [inner] * e)
        elif base == 0 and is_polynomial(expr.base):
            return {_UNIT: expr}
        elif not free_names(expr.base) & {"n", *self.generic, *(x.variable for x in self.loops)}:
            found = linear_part(base, self.generic)
            assert found  # the exponent is an index
            atoms = (
                ((factor, name), e * int(slope))
                for factor, e in _factors(evaluate(expr.base))
                for name, slope in found[0].slopes.items()
            )
            return {_collected(atoms): expr.base ** j.expression()}
        raise refusal(expr)

    def sum(self, expr: Iterated) -> Parts:
        """The variable is counted from the lower limit, and the length must be free of symbols."""
        k, (rest, length) = expr.variable, self.split(expr.high - expr.low)
        if rest != 0:
            raise refusal(expr, "its sums have lengths in different integers")
        loop = Iterated("Sum", Num(0), k, Num(0), length.expression())
        body = substitute(expr.body, {k: Sym(k) + expr.low})
        inner = evolve(self, loops=(*self.loops, loop)).parts(body)
        return {weight: evolve(loop, body=term) for weight, term in inner.items()}


def _factors(base: Scalar) -> list[tuple[Scalar, int]]:
    """So that 4^m and 2^m share an atom."""
    if not isinstance(base, fmpq) or base.height_bits() > 64:
        return [(base, 1)]
    parts = ((abs(base.p), 1), (base.q, -1))
    primes = [(fmpq(p), sign * int(e)) for part, sign in parts for p, e in part.factor()]
    return primes + [(fmpq(-1), 1)] * (base < 0)


def _collected(atoms: Iterable[tuple[tuple[object, object], int]]) -> Weight:
    total: Counter[tuple[object, object]] = Counter()
    for atom, e in atoms:
        total[atom] += e
    powers = ((atom, e % 2 if atom[0] == -1 else e) for atom, e in total.items())
    return frozenset(pair for pair in powers if pair[1])


def _total(pairs: list[tuple[Weight, Expr]]) -> Parts:
    weights = dict.fromkeys(weight for weight, _ in pairs)
    if len(weights) > MAX_WEIGHTS:
        raise NoBound("the expression has too many kinds of term")
    return {w: add(*(term for weight, term in pairs if weight == w)) for w in weights}


def _product(x: Parts, y: Parts) -> Parts:
    return _total([(_collected([*v, *w]), p * q) for v, p in x.items() for w, q in y.items()])
