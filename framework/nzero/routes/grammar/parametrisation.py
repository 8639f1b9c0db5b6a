"""A solution of a system as rational functions on a curve, and the check that makes it a proof."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

from attrs import frozen
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from nzero.algebra import ONE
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

    def _gives_power_series(self) -> bool:
        """Whether the curve has a root that starts as stated, at which no unknown has a pole.

        If P = O(t^N) and dP/dy has order v < N/2, a root has the first N - v of these terms.
        """
        root, length = flint_polynomial(self.root), len(self.root)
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


def _order(polynomial: fmpq_mpoly, y: fmpq_poly, length: int) -> int:
    """The order at t = 0 of a polynomial at a series y, or `length` if it is at least that."""
    value = fmpq_poly()
    for p in reversed(by_powers_of_y(polynomial)):
        value = value.mul_low(y, length) + p
    return next((i for i in range(length) if value[i]), length)
