"""A solution of a system as rational functions on a curve, and the check that makes it a proof."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

from attrs import frozen
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from nzero.algebra import ONE
from nzero.algebra.laurent import doubling
from nzero.algebra.polynomials import flint_polynomial
from nzero.kernel import Lemma
from nzero.routes.grammar.system import Pointed, Side, System

PLANE = fmpq_mpoly_ctx.get(("y", "t"), "lex")
Y, T = PLANE.gens()

SUBSTITUTION = Lemma(
    "Solving a proper system by substitution",
    "Let y be a power series with P(t, y) = 0. Let rational functions of t and y be power series,"
    " and let P divide the numerator of what is left when they are put into each equation of a"
    " proper system. Then they are its solution.",
    "They solve the system, as P(t, y) = 0. A proper system gives each coefficient from those"
    " before it, so it has only one solution in power series.",
)


@frozen
class Parametrisation:
    """Each unknown is its numerator over `denominator`, at a root y of `curve`.

    All are polynomials in y and t. `root` holds the first coefficients of y.
    """

    curve: fmpq_mpoly
    root: tuple[fmpq, ...]
    numerators: Mapping[str, fmpq_mpoly]
    denominator: fmpq_mpoly

    def solves(self, system: System) -> bool:
        """Whether it is the system's solution. Nothing about the search is trusted."""
        sides = system.equations.items()
        return self._gives_power_series() and all(
            self.vanishes(self._remainder(name, side)) for name, side in sides
        )

    def vanishes(self, polynomial: fmpq_mpoly) -> bool:
        """Whether the curve divides a polynomial, which is then 0 at y."""
        return bool((polynomial % self.curve).is_zero())

    def is_root(self, polynomial: fmpq_mpoly, above: fmpq_mpoly, below: fmpq_mpoly) -> bool:
        """Whether above/below, put for y, makes a polynomial 0. `below` must not be 0 at y."""
        total, power = 0 * T, T**0
        for p in reversed(by_powers_of_y(polynomial)):
            total, power = total * above + from_powers_of_y([p.coeffs()]) * power, power * below
        return self.vanishes(total)

    def expansion(self, above: fmpq_mpoly, below: fmpq_mpoly, length: int) -> list[fmpq]:
        """The first terms of a power series above/below. `below` is t^i times the denominator."""
        most = len(self.root) + int(below.degrees()[1])
        head = self.root[: len(self.root) - _order(self.curve.derivative("y"), *self._start)]
        y = continued_root(self.curve, head, length + most)
        series = _divided(above, below, y, _order(below, y, most), length)
        return [series[n] for n in range(length)]

    @property
    def _start(self) -> tuple[fmpq_poly, int]:
        return flint_polynomial(self.root), len(self.root)

    def _gives_power_series(self) -> bool:
        """Whether the curve has a root that starts as stated, at which no unknown has a pole.

        If P = O(t^N) and dP/dy has order v < N/2, a root has the first N - v of these terms.
        """
        root, length = self._start
        v = _order(self.curve.derivative("y"), root, length)
        w = _order(self.denominator, root, length)
        if 2 * v >= length or w >= length - v or _order(self.curve, root, length) < length:
            return False
        return all(_order(above, root, w) == w for above in self.numerators.values())

    def _remainder(self, name: str, side: Side) -> fmpq_mpoly:
        """The numerator of the difference of an equation's two sides."""
        above, below = self.numerators, self.denominator
        if isinstance(side, Pointed):
            # By the quotient rule, with dy/dt = -P_t/P_y. `along` is P_y d/dt.
            p_y, p_t, inner = self.curve.derivative("y"), self.curve.derivative("t"), side.unknown

            def along(f: fmpq_mpoly) -> fmpq_mpoly:
                return f.derivative("t") * p_y - f.derivative("y") * p_t

            right = along(above[inner]) * below - above[inner] * along(below)
            return above[name] * below * p_y - T * right
        # By Horner's rule in the denominator, from the terms with the fewest unknowns on.
        total = 0 * T
        for degree in range(max([1, *(len(term.factors) for term in side)]) + 1):
            total = total * below - (above[name] if degree == 1 else 0)
            for term in side:
                if len(term.factors) == degree:
                    scale = T**term.run * (ONE * term.weight)
                    total += prod((above[x] for x in term.factors), start=scale)
        return total


def by_powers_of_y(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """The coefficients of y^0, y^1, ..., as polynomials in t."""
    in_y, in_t = map(int, polynomial.degrees())
    rows: list[list[Any]] = [[fmpq(0)] * (in_t + 1) for _ in range(in_y + 1)]
    for (j, i), c in polynomial.terms():
        rows[j][i] = c
    return list(map(flint_polynomial, rows))


def from_powers_of_y(rows: Sequence[Sequence[fmpq]]) -> fmpq_mpoly:
    """The polynomial in which rows[j][i] multiplies y^j t^i."""
    return PLANE.from_dict({(j, i): c for j, p in enumerate(rows) for i, c in enumerate(p) if c})


def _value(polynomial: fmpq_mpoly, y: fmpq_poly, length: int) -> fmpq_poly:
    """A polynomial at a series y, modulo t^length."""
    value = fmpq_poly()
    for p in reversed(by_powers_of_y(polynomial)):
        value = value.mul_low(y, length) + p
    return value.truncate(length)


def _order(polynomial: fmpq_mpoly, y: fmpq_poly, length: int) -> int:
    """The order at t = 0 of a polynomial at a series y, or `length` if it is at least that."""
    value = _value(polynomial, y, length)
    return next((i for i in range(length) if value[i]), length)


def _divided(above: fmpq_mpoly, below: fmpq_mpoly, y: fmpq_poly, v: int, length: int) -> fmpq_poly:
    """above/below at y, modulo t^length, where both are multiples of t^v, and below of no more."""
    p, q = (_value(x, y, length + v).right_shift(v) for x in (above, below))
    zeros = next((i for i in range(length) if p[i]), length)
    inverse = fmpq_poly([1 / q[0]])
    for m in doubling(length - zeros):
        inverse = inverse.mul_low(2 - q.mul_low(inverse, m), m)
    return p.mul_low(inverse, length)


def continued_root(curve: fmpq_mpoly, head: Sequence[fmpq], length: int) -> fmpq_poly | None:
    """`length` terms of the root that starts with `head`; None if that does not single it out.

    Where dP/dy has order v, Newton's step takes m correct terms to 2m - v.

    >>> continued_root(T * Y**2 - Y + 1, [ONE, ONE], 6).coeffs()
    [1, 1, 2, 5, 14, 42]
    """
    y, m, slope = flint_polynomial(head), len(head), curve.derivative("y")
    if (v := _order(slope, y, m)) == m:
        return None
    while m < length:
        m = min(2 * m - v, length)
        y -= _divided(curve, slope, y, v, m)
    return y.truncate(length)
