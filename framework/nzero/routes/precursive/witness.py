"""The witnesses of a recurrence: that of a formula, and that of the difference of two sides."""

from __future__ import annotations

from attrs import frozen

from nzero.algebra.polynomials import Coefficients
from nzero.language import Expr, expression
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
