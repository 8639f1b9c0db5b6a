"""How high a power of t divides all the far terms of an infinite sum or product.

This is what justifies cutting it off. An *estimate* (c, v) says that an expression is c + O(t^v)
for all values of its indices in their ranges. The constant c holds no t, but may hold the indices.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from math import inf
from typing import NamedTuple

from attrs import evolve, frozen

from nzero.algebra.laurent import Laurent
from nzero.language.convert import expression
from nzero.language.evaluate import evaluate, unfolded
from nzero.language.functions import function_named
from nzero.language.ranges import Limit, Ranges, never_zero, range_of, times
from nzero.language.tree import (
    INFINITY,
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    call,
    free_names,
    opened,
    renamed,
)

_ZERO, _ONE = Num(0), Num(1)


class Estimate(NamedTuple):
    constant: Expr
    order: Limit

    @property
    def lowest(self) -> Limit:
        """No lower power of t occurs."""
        return self.order if self.constant == _ZERO else min(self.order, 0)

    @property
    def vanishes(self) -> bool:
        """Whether the series is 0 at t = 0."""
        return self.lowest > 0


_UNKNOWN = Estimate(_ZERO, -inf)


@frozen
class Orders:
    """`expand` gives the series of an expression without the indices, and `varies` tells whether
    one depends on t. `unknown` is the name of a power series that is being solved for."""

    expand: Callable[[Expr], Laurent]
    varies: Callable[[Expr], bool]
    t: str
    unknown: str | None
    ranges: Ranges

    def indexed(self, expr: Expr) -> bool:
        return bool(free_names(expr) & self.ranges.keys())

    def estimate(self, constant: Expr, order: Limit) -> Estimate:
        return Estimate(
            constant if self.indexed(constant) else expression(evaluate(constant)), order
        )

    def of(self, expr: Expr) -> Estimate:
        if not self.varies(expr):
            return self.estimate(expr, inf)
        if not self.indexed(expr):
            series = self.expand(expr)
            if series.low != 0 or not series.coefficients:
                return Estimate(_ZERO, series.low)
            rest = Laurent.of(1, series.coefficients[1:], series.stop - 1)
            return Estimate(expression(series.lead), rest.low)
        match expr:
            case Add(terms):
                constants, orders = zip(*map(self.of, terms), strict=True)
                return self.estimate(sum(constants, _ZERO), min(orders))
            case Mul(factors):
                return reduce(self.product, map(self.of, factors))
            case Pow(base, exponent) if self.varies(exponent):
                return self.of(call("exp", exponent * call("log", base)))
            case Pow(base, exponent):
                return self.power(base, exponent)
            case Iterated():
                return self.iterated(renamed(expr, frozenset(self.ranges)))
            case Call():
                return self.application(expr)
        return _UNKNOWN

    def product(self, x: Estimate, y: Estimate) -> Estimate:
        if -inf in (x.order, y.order):
            return _UNKNOWN
        constant = _ZERO if _ZERO in (x.constant, y.constant) else x.constant * y.constant
        return self.estimate(constant, min(x.order + y.lowest, y.order + x.lowest))

    def power(self, base: Expr, exponent: Expr) -> Estimate:
        u, (least, most) = self.of(base), range_of(exponent, self.ranges)
        if u.order > 0 and never_zero(u.constant, self.ranges):
            if u.constant == _ONE:
                return u
            return Estimate(Pow(u.constant, exponent), u.order)
        if least >= 0:
            return Estimate(_ZERO, min(times(u.lowest, least), times(u.lowest, most)))
        if not self.indexed(base) and (series := self.expand(base)).coefficients:
            return Estimate(_ZERO, min(times(series.low, least), times(series.low, most)))
        if (factors := opened(Pow(base, exponent))) != [Pow(base, exponent)]:
            return reduce(self.product, map(self.of, factors))
        return _UNKNOWN

    def iterated(self, expr: Iterated) -> Estimate:
        low = -inf if expr.low == -INFINITY else range_of(expr.low, self.ranges)[0]
        high = inf if expr.high == INFINITY else range_of(expr.high, self.ranges)[1]
        term = evolve(self, ranges={**self.ranges, expr.variable: (low, high)}).of(expr.body)
        if expr.kind == "Sum":
            return Estimate(_ZERO, term.lowest)
        if term.constant == _ONE and term.order > 0:
            return term
        if term.lowest < 0:
            return _UNKNOWN
        length = range_of(expr.high - expr.low + 1, self.ranges)[0]
        return Estimate(_ZERO, times(term.lowest, max(length, 0)))

    def application(self, expr: Call) -> Estimate:
        function, u = function_named(expr.name), self.of(expr.args[-1])
        match expr.name:
            case "exp" if u.vanishes:
                return Estimate(_ONE, u.order)
            case "log" if u.constant == _ONE and u.order > 0:
                return Estimate(_ZERO, u.order)
            case self.unknown if u.vanishes:
                at = self.of(call(expr.name, Sym(self.t)))
                return Estimate(at.constant, times(at.order, u.order))
        if function and function.taylor and u.vanishes:
            if expr.args[:-1]:  # its order or parameters may hold an index
                return Estimate(_ZERO, 0)
            series = function.taylor()
            if series.first:
                return Estimate(_ZERO, series.first * u.order)
            return Estimate(expression(series.lead), series.step * u.order)
        body = unfolded(expr, function.law()) if function and function.law else None
        return _UNKNOWN if body is None else self.of(body)
