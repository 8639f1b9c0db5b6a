"""Where the two functions of a family with two parameters are equal, cell by cell.

On a cell, f - g = 0 is a conic. Each irreducible factor is solved for one parameter y in terms
of the other, x. A branch enters or leaves the cell only at finitely many x, so one exact test at
each of those, and one between each two, gives its arcs. A cell is closed, so the same tests
also leave out the points that break a strict inequality of the domain.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, groupby, pairwise
from typing import NamedTuple

from attrs import frozen
from flint import fmpq, fmpq_mpoly, fmpq_poly

from nzero.algebra import ONE, ZERO
from nzero.algebra.polytope import Form, Polytope, coordinates, opposite
from nzero.algebra.real_algebraic import RealAlgebraic, real_roots, sign
from nzero.language import Expr, Num, Sym, mul, polynomial_expression, power
from nzero_queens.optimum.critical import Candidate
from nzero_queens.optimum.family import Family
from nzero_queens.optimum.numbers import number_expression

_X = fmpq_poly([0, 1])


@frozen
class Arc:
    """Where `solved` = `formula`, for `low` <= `over` <= `high`, but for `excluded` ends."""

    solved: str
    formula: Expr
    over: str
    low: Expr
    high: Expr
    excluded: tuple[bool, bool] = (False, False)


@frozen
class Balance:
    """The part of one cell on which the functions are equal: `everywhere`, or arcs and points."""

    conditions: tuple[Expr, ...]
    everywhere: bool
    arcs: tuple[Arc, ...]
    points: tuple[dict[str, Expr], ...]


def balances(family: Family) -> Iterator[Balance]:
    """Yield the balance of each cell. The family must have two free parameters."""
    names = family.domain.free
    for cell in family.cells:
        difference = cell.quadratics[0] - cell.quadratics[1]
        arcs, ends, touches = [], set(), []
        for factor, _ in difference.factor()[1]:
            # A factor without the second parameter is solved for the first.
            order = 1 if factor.degrees()[1] else -1
            over, solved = names[::order]
            conic = _Conic(factor, cell.polytope, family.domain.strict, order)
            for formula, first, last, excluded in conic.runs(Sym(over)):
                if first == last:
                    touches.append(first[::order])
                else:
                    ends |= {first[::order], last[::order]}
                    low, high = number_expression(first[0]), number_expression(last[0])
                    arcs.append(Arc(solved, formula, over, low, high, excluded))
        points = tuple(
            dict(zip(names, map(number_expression, point), strict=True))
            for point in dict.fromkeys(touches)
            if point not in ends
        )
        conditions = tuple(family.domain.inequalities(cell.polytope))
        yield Balance(conditions, difference.is_zero(), tuple(arcs), points)


class _Run(NamedTuple):
    """A stretch of one branch: its formula, its two ends, and whether each is left out."""

    formula: Expr
    first: tuple[RealAlgebraic, ...]
    last: tuple[RealAlgebraic, ...]
    excluded: tuple[bool, bool]


class _Conic:
    """The irreducible a y^2 + b(x) y + c(x) = 0, in a polygon. `order` -1 swaps the names."""

    def __init__(
        self, factor: fmpq_mpoly, polygon: Polytope, strict: tuple[Form, ...], order: int
    ) -> None:
        self.c, self.b, self.a = (
            fmpq_poly([factor[(i, j)[::order]] for i in range(3)]) for j in range(3)
        )
        self.discriminant = self.b**2 - 4 * self.a * self.c
        self.walls: list[Form] = [(wall[0], *wall[1:][::order]) for wall in polygon.walls]
        self.strict: list[Form] = [(wall[0], *wall[1:][::order]) for wall in strict]
        self.corners = [coordinates(vertex)[::order][0] for vertex in polygon.vertices]

    def runs(self, x: Expr) -> Iterator[_Run]:
        """The stretches of each branch that lie in the polygon and keep off the strict walls."""
        stops = self._stops()
        tests = [stops[0], *(t for s in pairwise(stops) for t in (_between(*s), s[1]))]
        for branch in (1, -1) if self.a != 0 else (0,):
            points = {i: p for i, t in enumerate(tests) if (p := self._point(t, branch))}
            allowed = {i for i, point in points.items() if self._is_off_strict_walls(point)}
            for inside, run in groupby(range(len(tests)), key=allowed.__contains__):
                if inside:
                    places = list(run)
                    # An odd place lies between two stops: the stretch then ends at a stop left out.
                    before, after = places[0] % 2, places[-1] % 2
                    first, last = points[places[0] - before], points[places[-1] + after]
                    ends = first.coordinates(), last.coordinates()
                    yield _Run(self._formula(x, branch), *ends, (bool(before), bool(after)))

    def _is_off_strict_walls(self, point: Candidate) -> bool:
        return not any(point.satisfies(opposite(wall)) for wall in self.strict)

    def _stops(self) -> list[RealAlgebraic]:
        """The x at which a branch can begin, end or meet a wall."""
        polynomials = [self.discriminant]
        for constant, of_x, of_y in self.walls:
            if of_y:
                y = -(constant + of_x * _X) / of_y
                polynomials.append(self.a * y**2 + self.b * y + self.c)
        corners = {RealAlgebraic.of(x) for x in self.corners}
        roots = {root for p in polynomials if p != 0 for root in real_roots(p.numer())}
        return sorted(corners | {x for x in roots if min(corners) < x < max(corners)})

    def _point(self, x: RealAlgebraic, branch: int) -> Candidate | None:
        """The point of a branch over x, if there is one in the polygon."""
        a, b, c, radicand = map(x.image, (self.a, self.b, self.c, self.discriminant))
        if branch and sign(radicand) >= 0:
            base, offset = -b / (2 * a), branch / abs(2 * a)
            point = Candidate([ONE, x.image(_X), base], [ZERO, ZERO, offset], radicand)
        elif not branch and b != 0:
            point = Candidate([ONE, x.image(_X), -c / b], [ZERO] * 3)
        else:
            return None
        return point if all(map(point.satisfies, self.walls)) else None

    def _formula(self, x: Expr, branch: int) -> Expr:
        def shown(polynomial: fmpq_poly) -> Expr:
            return polynomial_expression(polynomial.coeffs(), x)

        if not branch:
            constant = self.b.degree() == 0
            return shown(-self.c / self.b[0]) if constant else shown(-self.c) / shown(self.b)
        radicand = self.discriminant / (2 * self.a[0]) ** 2
        outside = _square_part(fmpq(radicand.numer().content(), radicand.denom()))
        root = power(shown(radicand / outside**2), fmpq(1, 2))
        return shown(-self.b / (2 * self.a[0])) + mul(Num(branch * outside), root)


def _square_part(value: fmpq) -> fmpq:
    """An r such that value / r^2 is an integer without small square factors."""
    root = ONE
    for prime, exponent in (value.p * value.q).factor_smooth(16):
        root *= prime ** (exponent // 2)
    return root / value.q


def _between(low: RealAlgebraic, high: RealAlgebraic) -> RealAlgebraic:
    """A rational number strictly between two."""
    steps = (2**k for k in count())
    above = (RealAlgebraic.of(low.rounded_down(d) + fmpq(1, d)) for d in steps)
    return next(x for x in above if x < high)
