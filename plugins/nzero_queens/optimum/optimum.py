"""The theorem that gives the maximum of the smaller of a family's two functions."""

from __future__ import annotations

from contextlib import suppress
from functools import cache, reduce
from operator import mul
from typing import Any, TypeAlias

from attrs import frozen
from flint import fmpq, fmpq_mpoly

from nzero.algebra.polytope import Form, dot, integral, mean
from nzero.algebra.real_algebraic import RealAlgebraic
from nzero.errors import TooLarge
from nzero.kernel.space import Step
from nzero.kernel.statements import Counterexample, Statement
from nzero.kernel.theorem import Refutation, Theorem, conclude
from nzero.language import Expr, Num, Sym, Text, call, sympy_string
from nzero_queens.optimum.critical import CANDIDATES
from nzero_queens.optimum.domain import Domain
from nzero_queens.optimum.family import Family
from nzero_queens.optimum.maximin import VERTEX_BOUND, Cell, Peak, maximin
from nzero_queens.optimum.numbers import decimal, number_expression, number_of

OPTIMUM = Sym("optimum")

# Shares of the way to the centre by which strict walls move. Large ones give simpler points.
_MARGINS = fmpq(1, 2), fmpq(1, 100), fmpq(1, 10**80)

_Point: TypeAlias = tuple[RealAlgebraic, ...]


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
    point = peak.point if _is_inside(domain, peak.point) else _tie_inside(family, peak)
    at = tuple((name, _value(p, point)) for name, p in domain.parameters.items())
    statement = Optimum(number_expression(peak.value), at, _is_inside(domain, point))
    theorem = conclude("optimum", statement, family.n0, _derivation(family, peak))
    if claim is None or claimed == peak.value:
        return theorem
    found = Counterexample({}, OPTIMUM, statement.value, claim)
    return Refutation(Optimum(claim), None, found, theorem)


def gives_its_value(family: Family, statement: Optimum) -> bool:
    """Whether the statement's point is one of the family's, and gives the statement's value."""
    domain, at = family.domain, dict(statement.at or ())
    if at.keys() != set(domain.names):
        return False
    point = tuple(at[name] for name in domain.free)
    if any(_value(p, point) != at[name] for name, p in domain.parameters.items()):
        return False

    @cache
    def allows(wall: Form) -> bool:
        return _value(domain.linear(wall), point).sign() >= 0

    cell = next((cell for cell in family.cells if all(map(allows, cell.polytope.walls))), None)
    return (
        cell is not None
        and min(_value(q, point) for q in cell.quadratics) == number_of(statement.value)
        and statement.attained == _is_inside(domain, point)
    )


def _is_inside(domain: Domain, point: _Point) -> bool:
    """Whether a point of the domain's closure meets its strict inequalities."""
    return all(_value(domain.linear(wall), point).sign() > 0 for wall in domain.strict)


def _tie_inside(family: Family, peak: Peak) -> _Point:
    """A point as good as the peak that keeps off the strict walls, or else the peak's own."""
    centre = mean(family.domain.polytope.vertices)
    for margin in _MARGINS:
        moved = [
            integral([wall[0] - margin * dot(wall, centre) / centre[0], *wall[1:]])
            for wall in family.domain.strict
        ]
        parts = ((cell.polytope.cut(*moved), cell.quadratics) for cell in family.cells)
        with suppress(TooLarge):
            inner = maximin([Cell(part, quadratics) for part, quadratics in parts if part])
            if inner.value == peak.value:
                return inner.point
    return peak.point


def _value(polynomial: fmpq_mpoly, point: _Point) -> RealAlgebraic:
    total = RealAlgebraic.of(0)
    for exponents, c in polynomial.terms():
        powers = (x ** int(e) for x, e in zip(point, exponents, strict=True) if e)
        total += reduce(mul, powers, RealAlgebraic.of(c))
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
