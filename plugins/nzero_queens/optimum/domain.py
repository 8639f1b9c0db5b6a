"""The domain of some real parameters: a polytope, given by linear inequalities."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from nzero.algebra import RationalFunction, as_integer
from nzero.algebra.polytope import Form, Point, Polytope, coordinates, dot, integral, mean, opposite
from nzero.algebra.rational_function import quotient, ring
from nzero.errors import BadInput, NoBound, TooLarge
from nzero.language import (
    Add,
    Call,
    Expr,
    Mul,
    Num,
    Pow,
    Sym,
    add,
    call,
    evaluate,
    expression,
    free_names,
    mul,
    plain,
)
from nzero_queens.optimum.chambers import form_of

MAX_PARAMETERS = 8  # that are free
MAX_NAMES = 16
MAX_COEFFICIENT_BITS = 128

# left R right means that left - right, times each of these signs, is >= 0.
_SIDES = {"Ge": (1,), "Gt": (1,), "Le": (-1,), "Lt": (-1,), "Eq": (1, -1)}


def degree_bound(expr: Expr) -> int:
    """A bound on the degree, read from the way that a polynomial is written."""
    match expr:
        case _ if not free_names(expr):
            return 0
        case Sym():
            return 1
        case Add(terms):
            return max(map(degree_bound, terms))
        case Mul(factors):
            return sum(map(degree_bound, factors))
        case Pow(base, exponent) if not free_names(exponent):
            if (e := as_integer(evaluate(exponent))) is not None and e >= 0:
                return degree_bound(base) * e
    raise NoBound(f"{plain(expr)} is not a polynomial in the parameters")


def polynomial_in(expr: Expr, context: fmpq_mpoly_ctx) -> fmpq_mpoly | None:
    """An expression as a polynomial with rational coefficients, or None if it is not one."""
    value = evaluate(expr)
    if isinstance(value, fmpq):
        return context.constant(value)
    if isinstance(value, RationalFunction) and value.denominator.is_one():
        return value.over(context)[0]
    return None


def affine_in(expr: Expr, context: fmpq_mpoly_ctx) -> fmpq_mpoly | None:
    """An expression as a rational polynomial of degree at most 1, or None."""
    try:
        degree_bound(expr)  # a quotient that cancels is still undefined somewhere
        polynomial = polynomial_in(expr, context)
    except TooLarge:
        raise
    except (BadInput, NoBound):  # such as Max(a, b), or 1/0
        return None
    if polynomial is None or polynomial.total_degree() > 1:
        return None
    if any(c.height_bits() > MAX_COEFFICIENT_BITS for c in polynomial.coeffs()):
        raise TooLarge(f"a coefficient has more than {MAX_COEFFICIENT_BITS} bits")
    return polynomial


def _relations(conditions: Iterable[Expr]) -> Iterator[Call]:
    for condition in conditions:
        if isinstance(condition, Call) and condition.name == "And":
            yield from _relations(condition.args)
        elif isinstance(condition, Call) and condition.name in _SIDES:
            yield condition
        else:
            raise BadInput(f"'{plain(condition)}' is not an inequality, such as 0 <= a <= 1/2")


class Domain:
    """The values of `names` that meet some linear conditions.

    Equalities, stated or implied, are solved, so `polytope` is the closure of the domain in the
    `free` names alone, and is not flat. The domain is its part where the `strict` forms are > 0.
    """

    def __init__(self, names: Iterable[str], conditions: Sequence[Expr]) -> None:
        self._all = ring(names)
        self.names: tuple[str, ...] = self._all.names()
        if len(self.names) > MAX_NAMES:
            raise TooLarge(f"there are more than {MAX_NAMES} parameters")
        walls, strict = [], []
        self.relations = list(_relations(conditions))
        for relation in self.relations:
            difference = affine_in(relation.args[0] - relation.args[1], self._all)
            if difference is None:
                raise BadInput(f"'{plain(relation)}' is not linear with rational coefficients")
            walls += [side * difference for side in _SIDES[relation.name]]
            strict += walls[-1:] if relation.name in ("Gt", "Lt") else []

        whole = self._bounded([form_of(wall) for wall in walls], self.names)
        origin, *directions = whole.span(whole.everything)
        if len(directions) > MAX_PARAMETERS:
            raise TooLarge(f"there are more than {MAX_PARAMETERS} free parameters")
        pivots = [next(j for j, c in enumerate(row) if c) for row in directions]
        self.free = tuple(self.names[j - 1] for j in pivots)
        self.ring = ring(self.free)
        steps = list(zip(self.ring.gens(), directions, pivots, strict=True))
        # Each parameter, as a polynomial in the free ones.
        self.parameters = {
            name: self.ring.constant(fmpq(origin[j], origin[0]))
            + sum(x * fmpq(row[j], row[pivot]) for x, row, pivot in steps)
            for j, name in enumerate(self.names, 1)
        }
        self.polytope = self._bounded([form_of(self._solved(w)) for w in walls], self.free)
        self.strict = tuple(form_of(self._solved(wall)) for wall in strict)
        if not self.contains(mean(self.polytope.vertices)):
            raise BadInput("the domain is empty: no values meet all its conditions")

    @staticmethod
    def _bounded(walls: list[Form], names: Sequence[str]) -> Polytope:
        # By Cramer's rule, every least face of the polyhedron has a point well within this reach.
        reach = 2 * max((sum(map(abs, wall)) + 1 for wall in walls), default=1) ** len(names)
        # An equality goes first, since it leaves fewer vertices.
        walls = sorted(walls, key=lambda wall: opposite(wall) not in walls)
        polytope = Polytope.within(walls, len(names), reach)
        if polytope is None:
            raise BadInput("the domain is empty: no values meet all its conditions")
        for vertex in polytope.vertices:
            for name, x in zip(names, coordinates(vertex), strict=True):
                if abs(x) >= reach:
                    side = "upper" if x > 0 else "lower"
                    raise BadInput(f"the domain is unbounded: {name} has no {side} limit")
        return polytope

    def _solved(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return polynomial.compose(*self.parameters.values(), ctx=self.ring)

    def polynomial(self, expr: Expr) -> fmpq_mpoly | None:
        """An expression as a rational polynomial in the free parameters, or None."""
        polynomial = polynomial_in(expr, self._all)
        return None if polynomial is None else self._solved(polynomial)

    def affine(self, expr: Expr) -> fmpq_mpoly | None:
        """The same, for an expression of degree at most 1."""
        polynomial = affine_in(expr, self._all)
        return None if polynomial is None else self._solved(polynomial)

    @cached_property
    def _basis(self) -> list[fmpq_mpoly]:
        return [self.ring.constant(1), *self.ring.gens()]

    def linear(self, form: Sequence[Any]) -> fmpq_mpoly:
        """The first entry, plus each other times its free parameter."""
        return sum(c * x for c, x in zip(form, self._basis, strict=True))

    def contains(self, point: Point) -> bool:
        return self.polytope.contains(point) and all(dot(wall, point) > 0 for wall in self.strict)

    def values(self, point: Point) -> dict[str, fmpq]:
        """Every parameter's value at a point."""
        return {name: p(*coordinates(point)) for name, p in self.parameters.items()}

    def near(self, point: Point) -> Iterator[Point]:
        """Points inside the domain ever closer to one, with the simplest fractions first."""
        for d in (*range(2, 25), 32, 48, 64, 100, 1000):
            rounded = integral([d, *((x * d).round() for x in coordinates(point))])
            if all(dot(wall, rounded) > 0 for wall in self.polytope.walls):
                yield rounded
        yield point

    def inequalities(self, part: Polytope) -> list[Expr]:
        """The conditions that pick a part out of the domain."""
        walls = (wall for wall in part.walls if wall not in self.polytope.walls)
        return [inequality(wall, self.free) for wall in walls]


def inequality(wall: Form, names: Sequence[str]) -> Expr:
    """The side of a wall on which its form is at least 0."""
    terms = [(c, Sym(name)) for c, name in zip(wall[1:], names, strict=True) if c]
    if len(terms) == 1:
        ((c, x),) = terms
        return call("Ge" if c > 0 else "Le", x, fmpq(-wall[0], c))
    signed = [*terms, (wall[0], Num(1))]
    left, right = (add(*(mul(s * c, x) for c, x in signed if s * c > 0)) for s in (-1, 1))
    return call("Ge", right, left) if isinstance(left, Num) else call("Le", left, right)


def shown(polynomial: fmpq_mpoly) -> Expr:
    """A polynomial as an expression: factored, if it factors."""
    factors = polynomial.factor()[1]
    return expression(quotient(polynomial), factored=sum(e for _, e in factors) > 1)
