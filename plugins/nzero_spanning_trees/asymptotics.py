"""Exact asymptotics for the product with a path or a cycle, up to exponentially small terms.

For an eigenvalue times the weight, x > 0, put y = sqrt(x/(x + 4)). Every constant is a sum over
the eigenvalues of A + B y, with A and B rational in the eigenvalue.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import comb
from typing import NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from nzero.algebra import ZERO, Scalar, sqrt
from nzero.algebra.decimals import accurate
from nzero.algebra.moments import moment_from_raw
from nzero.algebra.polynomials import value_at
from nzero.errors import TooLarge
from nzero.language import Expr, Sym, add, call, expression, polynomial_expression
from nzero_spanning_trees.eigenvalues import Eigenvalues, X, eigenvalues, terminal_shares
from nzero_spanning_trees.family import Family

_HALF = fmpq(1, 2)


class Constant(NamedTuple):
    """A real algebraic number: `surd` plus the `nested` radicals.

    `ball` encloses it at the precision in force. `zero_bits` is well beyond what its terms cancel.
    """

    surd: Scalar
    nested: tuple[Expr, ...]
    ball: Callable[[], arb]
    zero_bits: int

    @property
    def decimal(self) -> fmpq:
        """The number, rounded for show."""
        return accurate(lambda: [self.ball()], self.zero_bits)[0]

    @property
    def expr(self) -> Expr:
        return add(expression(self.surd), *self.nested)


def _total(
    weight: fmpq, parts: Iterable[tuple[Eigenvalues, fmpq_poly, fmpq_poly]], surd: Scalar = ZERO
) -> Constant:
    """`surd` plus the sum of A + B y over the roots, for each (roots, A, B)."""
    x, radicals = weight * X, []
    for roots, a, b in parts:
        surd += roots.trace(a)
        # y = sqrt(x (x + 4))/(x + 4)
        if outside := b * roots.inverse(x + 4) % roots.polynomial:
            radicals.append((roots, outside, x * (x + 4) % roots.polynomial))
    rational = surd

    def ball() -> arb:
        return arb(rational) + sum(
            arb_poly(outside)(root.real) * arb_poly(inside)(root.real).sqrt()
            for roots, outside, inside in radicals
            for root, _ in roots.polynomial.complex_roots()
        )

    zero_bits = 1000 + 16 * sum(f.numer().height_bits() + r.count for r, f, _ in radicals)
    nested: list[Expr] = []
    for radical in radicals:
        try:
            simple, others = _radicals(*radical)
        except TooLarge:  # a radicand is too large to factor
            simple, others = ZERO, [_root_sum(*radical)]
        surd, nested = surd + simple, nested + others
    return Constant(surd, tuple(nested), ball, zero_bits)


def _radicals(
    roots: Eigenvalues, outside: fmpq_poly, inside: fmpq_poly
) -> tuple[Scalar, list[Expr]]:
    """The sum of outside * sqrt(inside) over the roots, as a surd and other terms."""
    f = roots.polynomial
    if roots.count == 1:
        return outside[0] * sqrt(inside[0]), []
    if roots.count > 2:
        return ZERO, [_root_sum(roots, outside, inside)]
    both = [(sign * sqrt(f[1] ** 2 - 4 * f[0]) - f[1]) / 2 for sign in (1, -1)]
    values = ([expression(value_at(g.coeffs(), root)) for g in (outside, inside)] for root in both)
    return ZERO, [factor * radicand**_HALF for factor, radicand in values]


def _root_sum(roots: Eigenvalues, outside: fmpq_poly, inside: fmpq_poly) -> Expr:
    x = Sym("x")
    f, g, h = (polynomial_expression(p.coeffs(), x) for p in (roots.polynomial, outside, inside))
    return call("RootSum", f, call("Lambda", x, g * h**_HALF))


def resistance_line(family: Family) -> tuple[fmpq, Constant]:
    """The slope and the constant term. On a cycle the error also holds -1/(k n), if not 0."""
    assert family.terminals
    x, parts = family.weight * X, []
    for roots in eigenvalues(family.graph):
        within, across = terminal_shares(family.graph, roots, family.terminals)
        over_x = roots.inverse(x)
        if family.product == "path":  # the corner entries tend to (1/y - 1)/2 and 0
            parts.append((roots, -within / 2, within * (x + 4) * over_x / 2))
        else:  # to y/x and ((x + 2) y/x - 1)/2
            parts.append((roots, -across / 2, (within + across * (x + 2) / 2) * over_x))
    share = fmpq(family.terminals[0].last != family.terminals[1].last, family.graph.size)
    if family.product == "path":
        return share, _total(family.weight, parts, -share)
    return ZERO, _total(family.weight, parts, share)


def end_energy(family: Family) -> fmpq:
    """Doyle's constant: the least energy of spreading a unit current evenly in both end layers."""
    assert family.terminals
    energies = (
        roots.trace(terminal_shares(family.graph, roots, family.terminals)[0] * roots.inverse(X))
        for roots in eigenvalues(family.graph)
    )
    return sum(energies, ZERO) / family.weight


def cumulants(family: Family, order: int) -> list[tuple[Constant, Constant]]:
    """The slope and constant term of each cumulant of the number of vertical edges, from the 1st.

    The j-th cumulant is (x d/dx)^j of the logarithm of the count, and x dy/dx = y (1 - y^2)/2.
    """
    y, x = X, family.weight * X

    def summed(p: fmpq_poly) -> Constant:
        parts = []
        for roots in eigenvalues(family.graph):
            square = x * roots.inverse(x + 4) % roots.polynomial
            even, odd = (fmpq_poly(p.coeffs()[i::2])(square) * roots.multiplicity for i in (0, 1))
            parts.append((roots, even, odd))
        return _total(family.weight, parts)

    line, found = [y, (1 - y**2) / 2 if family.product == "path" else 0 * y], []
    for _ in range(order):
        found.append((summed(line[0]), summed(line[1])))
        line = [p.derivative() * y * (1 - y**2) / 2 for p in line]
    return found


def moment_from_cumulants(values: list[Scalar], kind: str) -> Scalar:
    """The moment of order r from the cumulants of orders 1 to r."""
    raw = [values[0] ** 0]
    for r in range(len(values)):
        raw.append(sum(comb(r, j) * values[j] * raw[r - j] for j in range(r + 1)))
    return moment_from_raw(raw, kind)


def rounded_moment(lines: list[tuple[Constant, Constant]], kind: str) -> fmpq_poly:
    """The moment as a polynomial in n, rounded for show, from the lines of the cumulants."""

    def coefficients() -> list[arb]:
        values = [arb_poly([constant.ball(), slope.ball()]) for slope, constant in lines]
        if kind == "central" and len(values) > 1:  # it does not depend on the mean
            return moment_from_cumulants([arb_poly(), *values[1:]], "raw").coeffs()
        return moment_from_cumulants(values, kind).coeffs()

    return fmpq_poly(accurate(coefficients, max(c.zero_bits for line in lines for c in line)))
