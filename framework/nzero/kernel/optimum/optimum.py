"""The theorem that gives the maximum of the smaller of a family's two functions."""

from __future__ import annotations

from typing import Any

from attrs import frozen
from flint import fmpq_mpoly

from nzero.algebra.real_algebraic import RealAlgebraic
from nzero.kernel.optimum.critical import CANDIDATES
from nzero.kernel.optimum.family import Family
from nzero.kernel.optimum.maximin import VERTEX_BOUND, Peak, maximin
from nzero.kernel.optimum.numbers import decimal, number_expression, number_of
from nzero.kernel.space import Step
from nzero.kernel.statements import Counterexample, Statement
from nzero.kernel.theorem import _SEAL, Refutation, Theorem
from nzero.language import Expr, Num, Sym, Text, call, sympy_string

OPTIMUM = Sym("optimum")


@frozen
class Optimum(Statement):
    """The maximum of the smaller function is `value`, at the point `at` if that is given.

    Unless it is `attained`, that point lies on an edge that the domain leaves out, and the value
    is a least upper bound.
    """

    value: Expr
    at: tuple[tuple[str, RealAlgebraic], ...] | None = None
    attained: bool = True

    def display(self) -> tuple[Expr | Text, ...]:
        lines: list[Expr | Text] = [call("Eq", OPTIMUM, self.value)]
        if self.at is None:
            return tuple(lines)
        words = (
            [] if isinstance(self.value, Num) else [f"that is, {decimal(number_of(self.value))}"]
        )
        if self.at:
            words.append(
                "attained at" if self.attained else "as a least upper bound, approached at"
            )
        if words:
            lines.append(", ".join(words))
        return *lines, *(call("Eq", Sym(name), number_expression(x)) for name, x in self.at)

    def fields(self, start: int | None) -> dict[str, Any]:
        at = {name: sympy_string(number_expression(x)) for name, x in self.at or ()}
        return {"optimum": sympy_string(self.value), "at": at, "attained": self.attained}


def settle_optimum(family: Family, claim: Expr | None = None) -> Theorem | Refutation:
    """Find the maximum of min(f, g) over the domain. A `claim` for it is proved or refuted."""
    claimed = None if claim is None else number_of(claim)
    peak, domain = maximin(family.cells), family.domain
    at = tuple((name, _value(p, peak)) for name, p in domain.parameters.items())
    attained = all(_value(domain.linear(wall), peak).sign() > 0 for wall in domain.strict)
    statement = Optimum(number_expression(peak.value), at, attained)
    theorem = Theorem(statement, None, family.n0, None, _derivation(family, peak), seal=_SEAL)
    if claim is None or claimed == peak.value:
        return theorem
    found = Counterexample({}, OPTIMUM, statement.value, claim)
    return Refutation(Optimum(claim), None, found, theorem)


def _value(affine: fmpq_mpoly, peak: Peak) -> RealAlgebraic:
    total = RealAlgebraic.of(0)
    for exponents, c in affine.terms():
        term = peak.point[exponents.index(1)] if any(exponents) else RealAlgebraic.of(1)
        total += RealAlgebraic.of(c) * term
    return total


def _derivation(family: Family, peak: Peak) -> Step:
    bound = Step(
        "vertex bound",
        "A face is discarded when its vertices show that it cannot beat a value already attained.",
        lemma=VERTEX_BOUND,
    )
    faces = "1 face" if peak.solved == 1 else f"{peak.solved:,} faces"
    text = (
        "The best point is a vertex of a cell, or a critical point of a weighted mean of the two "
        f"functions on a face. A bound from the vertices left {faces}, whose critical points "
        "were compared as exact algebraic numbers."
    )
    return Step("optimum", text, (family.cell_step(), bound), CANDIDATES)
