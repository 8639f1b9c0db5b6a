"""The witnesses of a recurrence: of a formula, of the difference of two sides, and of a sum."""

from __future__ import annotations

from attrs import frozen
from flint import fmpq

from nzero.algebra.polynomials import Coefficients
from nzero.language import Expr, Iterated, N, Num, Sym, add, call, evaluate, expression, substitute
from nzero.language.tree import calls
from nzero.routes.witness import Fields, LazyWitness

Recurrence = tuple[Coefficients, int]  # with its first n


def _spelt(recurrence: Recurrence, prefix: str = "") -> Fields:
    coefficients, start = recurrence
    return {f"{prefix}coefficients": list(map(expression, coefficients)), f"{prefix}from": start}


@frozen
class OfFormula(LazyWitness):
    term: Expr
    found: Recurrence

    kind = "recurrence"

    def fields(self) -> Fields:
        return {"term": self.term, **_spelt(self.found)}


@frozen
class OfDifference(LazyWitness):
    """The difference obeys `found`, because a(n) obeys `given`."""

    difference: Expr
    found: Recurrence
    given: Recurrence
    term: Fields

    kind = "p-recursive"

    def fields(self) -> Fields:
        premise = self.term | _spelt(self.given, "given ")
        return {"difference": self.difference, **_spelt(self.found), **premise}


def boundary_terms(p: list[Expr], low: tuple[Expr, fmpq], high: tuple[Expr, fmpq], k: Sym) -> Expr:
    """The sum of the p[j] S(n + j), where S(n) sums F(n, k) between two limits, with their slopes.

    The sum of the p[j] F(n + j, k) is G(n, k + 1) - G(n, k).
    """

    def passed(edge: Expr, slope: fmpq, j: int) -> Expr:
        """The summands at n + j from `edge` up to its place at n + j; negated if it falls."""
        first, stop = edge, substitute(edge, {"n": N + j})
        if slope < 0:
            first, stop = stop, first
        total = Iterated("Sum", call("F", N + j, k), k.name, _tidy(first), _tidy(stop - 1))
        return -total if slope < 0 else total

    terms = [call("G", N, _tidy(high[0] + 1)), -call("G", N, low[0])]
    for j, c in enumerate(p):
        if j and c != Num(0):
            terms += [c * passed(high[0] + 1, high[1], j)] if high[1] else []
            terms += [-c * passed(*low, j)] if low[1] else []
    return add(*terms)


def _tidy(limit: Expr) -> Expr:
    return limit if calls(limit, "floor") else expression(evaluate(limit))
