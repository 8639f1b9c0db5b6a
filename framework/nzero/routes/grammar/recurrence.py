"""From an algebraic equation to a recurrence for the coefficients of its roots.

A member of the field of a root y is a vector of coordinates on 1, y, ..., y^(d - 1). The images
of y under the powers of t d/dt are such vectors, and a relation among them is a differential
equation. The P-recursive route does the same for any series; this is its fast case.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from attrs import evolve, field, frozen
from flint import fmpz, fmpz_poly

from nzero.algebra import ONE, Scalar, parameters_of
from nzero.algebra.operators import shifted, with_integer_coefficients
from nzero.algebra.polynomial_kernel import (
    MAX_WORK,
    Vector,
    combined,
    common_denominator,
    relation,
    seem_dependent,
)
from nzero.algebra.polynomials import Coefficients, flint_polynomial, fraction_in, polynomial_in
from nzero.algebra.scalars import is_rational
from nzero.errors import NoBound, OutOfTerms, TooLarge
from nzero.kernel import (
    Bound,
    Horizon,
    LinearRecurrence,
    Sequence,
    SequenceStatement,
    Space,
    Step,
)
from nzero.language import Expr, Sym, polynomial_expression
from nzero.language.expansion import MAX_TERMS
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.precursive.coefficients import D_FINITE, within_limits
from nzero.routes.precursive.dfinite import series_bound
from nzero.routes.precursive.differential import root_of
from nzero.routes.precursive.space import PRecursive, claimed_recurrence

MAX_SIZE = 300_000_000  # of a member, in bits, times its number of coordinates
# Past so many coefficients, the general route is slow to decide a claim about a recurrence,
# and a search for a shorter one is slow too.
_LONG, _VERY_LONG = 64, 512
_ZERO, _ONE, _X = fmpz_poly(), fmpz_poly([1]), fmpz_poly([0, 1])


def recurrence_bound(equation: AlgebraicEquation) -> Bound:
    """The P-recursive bound of the series roots of an irreducible equation of degree 2 or more."""
    rows, t = equation.coefficients, equation.variables()[0].name
    with within_limits():
        if parameters_of(c for p in rows for c in p):
            found = series_bound(root_of(rows), t, False)
        elif equation.degree == 2:  # the general route shows the differential equation too
            found = series_bound(root_of(rows), t, False)
            general = found.space
            assert isinstance(general, PRecursive)
            space = RootRecurrence(
                general.coefficients, general.start, MAX_TERMS, root=_field(rows), general=general
            )
            found = evolve(found, space=space)
        else:
            found = _bound(_field(rows), t)
    return evolve(found, derivation=evolve(found.derivation, route="p-recursive"))


def long_recurrence_bound(equation: AlgebraicEquation) -> Bound:
    """The same, only where the recurrence is too long for the general route to decide claims."""
    if equation.degree > 2 and is_rational([c for p in equation.coefficients for c in p]):
        with suppress(NoBound):
            found = recurrence_bound(equation)
            if _size(found.space) > _LONG:
                return found
    raise NoBound


def is_very_long(space: Space) -> bool:
    """Whether a derived recurrence is too long for the least one to be searched for.

    That has a higher degree, and still about half as many coefficients.
    """
    return _size(space) > _VERY_LONG


def _size(space: Space) -> int:
    return (space.order + 1) * (space.degree + 1) if isinstance(space, PRecursive) else 0


def _field(rows: tuple[Coefficients, ...]) -> _Field:
    scale = flint_polynomial([c for p in rows for c in p]).denom()
    return _Field([(flint_polynomial(p) * scale).numer() for p in rows])


def _bound(root: _Field, t: str) -> Bound:
    weights, right = root.differential_equation()
    length = len(right)
    # The coefficient of t^n in t^i (t d/dt)^j y is (n - i)^j a(n - i).
    rows = [fmpz_poly([q[i] for q in weights])(_X - i) for i in range(max(map(len, weights)))]
    while rows[0].is_zero():  # the equation is divided by t
        rows, length = [p(_X + 1) for p in rows[1:]], length - 1
    scalars = [polynomial_in([ONE * c for c in p.coeffs()], "n") for p in rows]
    operator = with_integer_coefficients(scalars)
    space = RootRecurrence(operator, max(length, len(operator) - 1), MAX_TERMS, root=root)
    order = len(weights) - 1
    text = f"The generating function obeys a linear differential equation of order {order}."
    how = "The algebraic equation gives a differential equation, whose coefficients give "
    spelt = (how, *space.spelt(), ".")
    derivatives = Step("derivatives", text, (), D_FINITE, witness=_witness(weights, right, t))
    return Bound(space, Step("recurrence", spelt, (derivatives,)))


def _witness(weights: list[fmpz_poly], right: fmpz_poly, t: str) -> dict[str, Any]:
    """The differential equation, by (t d/dt)^j = the sum of S(j, i) t^i (d/dt)^i."""

    def shown(p: fmpz_poly) -> Expr:
        return polynomial_expression([ONE * c for c in p.coeffs()], Sym(t))

    coefficients = [
        shown(sum(q * fmpz.stirling_s2(j, i) for j, q in enumerate(weights)) * _X**i)
        for i in range(len(weights))
    ]
    fields = {"variable": Sym(t), "coefficients": coefficients, "right": shown(right)}
    return {"kind": "differential-equation", **fields}


@frozen
class RootRecurrence(PRecursive):
    """The coefficients of a root y. A claimed recurrence is decided in the field of y."""

    root: _Field = field(kw_only=True, eq=False)
    general: PRecursive | None = field(default=None, kw_only=True, eq=False)  # for other claims

    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        if isinstance(statement, LinearRecurrence) and statement.coefficients == self.coefficients:
            step = Step("same", "The claim is that recurrence.")
            return Horizon(max(start, self.start), step)
        with suppress(NoBound, OutOfTerms, TooLarge):
            claimed, high, first = claimed_recurrence(statement, sequence, start)
            if found := self._by_differentiating(claimed, high, first):
                return evolve(found, stop=max(found.stop, start))
            # The claim fails again and again, so no later range is lost by ending at a failure.
            first = max(first, start)
            for n, _ in statement.failures(sequence, first, first + sequence.effort):
                return Horizon(n + 1, Step("derivatives", "The two sides differ."))
        if self.general:
            return self.general.horizon(statement, sequence, start)
        return super().horizon(statement, sequence, start)

    def _by_differentiating(self, claimed: list[Scalar], high: int, first: int) -> Horizon | None:
        """p(m) a(m - i), for m = n + high, is a coefficient of t^i p(t d/dt + i) y.

        None if the sum of those is no polynomial.
        """
        if parameters_of(claimed) - {"n"} or not any(p != 0 for p in claimed):
            raise NoBound
        moved = [shifted(p, i) for i, p in enumerate(claimed)]
        rows = [flint_polynomial(fraction_in(p, "n")[0]) for p in with_integer_coefficients(moved)]
        columns = [fmpz_poly([p[j].p for p in rows]) for j in range(max(map(len, rows)))]
        (constant, *others), below = Vector.reduced(*self.root.applied(columns))
        if below.degree() > 0 or not all(p.is_zero() for p in others):
            return None
        text = "The series of the differences between the two sides reduces to a polynomial."
        return Horizon(max(first, len(constant) - high), Step("derivatives", text))


class _Field:
    """The rational functions of t and y, where the sum of polynomial[j] y^j is 0."""

    def __init__(self, polynomial: list[fmpz_poly]) -> None:
        self.polynomial, self.degree = polynomial, len(polynomial) - 1
        p_y = Vector([j * p for j, p in enumerate(polynomial)][1:], _ONE)
        p_t = self._lowered([p.derivative() for p in polynomial], _ONE)
        *above, below = relation([*self._multiples(p_y, self.degree), p_t])
        self.slope = Vector(above, below)  # dy/dt, as P_y dy/dt + P_t = 0
        # The derivatives of y, y^2, ..., y^(d - 1), over one denominator.
        multiples = self._multiples(self.slope, self.degree - 1)
        self.poles = common_denominator(multiples)
        self.rates = [
            [p * (j * self.poles // v.denominator) for p in v.entries]
            for j, v in enumerate(multiples, 1)
        ]
        self._images = [Vector([_ONE * (j == 1) for j in range(self.degree)], _ONE)]

    def _lowered(self, entries: list[fmpz_poly], denominator: fmpz_poly) -> Vector:
        """A polynomial of degree d in y, less a multiple of the equation."""
        top, lead = entries[-1], self.polynomial[-1]
        lowered = [x * lead - top * p for x, p in zip(entries, self.polynomial, strict=True)]
        return Vector.reduced(lowered[:-1], denominator * lead)

    def _multiples(self, first: Vector, count: int) -> list[Vector]:
        """The products of a member with 1, y, y^2, ..."""
        found = [first]
        while len(found) < count:
            found.append(self._lowered([_ZERO, *found[-1].entries], found[-1].denominator))
        return found

    def _pointed(self, member: Vector) -> Vector:
        """t d/dt of a member."""
        entries, below = member
        common = below.gcd(below.derivative())
        rest, rate = below // common, below.derivative() // common
        by_t = Vector([p.derivative() * rest - p * rate for p in entries], below * rest)
        by_y = combined(entries[1:], [Vector(row, _ONE) for row in self.rates])
        total = combined([_X, _X], [by_t, Vector(by_y.entries, below * self.poles)])
        return Vector.reduced(*total)

    def images(self, count: int) -> list[Vector]:
        """y, t dy/dt, (t d/dt)^2 y, ..."""
        while len(self._images) < count:
            size = sum(len(p) * p.height_bits() for p in self._images[-1].entries)
            if size * self.degree > MAX_SIZE:
                raise TooLarge("the derivatives would pass their limit")
            self._images.append(self._pointed(self._images[-1]))
        return self._images[:count]

    def applied(self, weights: list[fmpz_poly]) -> Vector:
        """The sum of weights[j] (t d/dt)^j y."""
        return combined(weights, self.images(len(weights)))

    def differential_equation(self) -> tuple[list[fmpz_poly], fmpz_poly]:
        """Polynomials q with sum of q[j] (t d/dt)^j y a polynomial, and that polynomial."""
        parts: list[Vector] = []  # without the coordinate on 1, which may be any polynomial
        while not (parts and seem_dependent(parts)):
            entries, below = self.images(len(parts) + 1)[-1]
            parts.append(Vector(entries[1:], below))
            if len(parts) ** 3 * (2 * len(below)) ** 2 > MAX_WORK:
                raise TooLarge("the linear algebra would pass its limit")
        weights = relation(parts)
        constants = [Vector(v.entries[:1], v.denominator) for v in self.images(len(weights))]
        (above,), below = Vector.reduced(*combined(weights, constants))
        return [q * below for q in weights], above
