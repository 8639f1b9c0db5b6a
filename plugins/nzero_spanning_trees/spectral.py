"""The product with a path or a cycle H, from the eigenvalues of one layer.

With u(0) = 0, u(1) = 1 and u(n + 1) = (x + 2) u(n) - u(n - 1), the matrix L(H) + x I has

                 determinant f(n)           cofactor (1, 1)     cofactor (1, n)
    path         x u(n)                     u(n) - u(n - 1)     1
    cycle        u(n + 1) - u(n - 1) - 2    u(n)                u(n - 1) + 1

The count is a product of the f(n) at x = weight * eigenvalue, so no large determinant is needed.
docs/proofs/spanning-trees.md has the proofs.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import count
from math import factorial, prod
from operator import mul
from typing import Any, TypeAlias

from attrs import frozen
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from nzero.algebra import Scalar, Surd, parameters_of, symbol
from nzero.algebra.polynomials import polynomial_in, value_at
from nzero.language import Sym, Text, expression
from nzero.plugin import Bound, CFinite, LazyWitness, Lemma, Step
from nzero.routes.cfinite.closure import Spectrum
from nzero_spanning_trees.eigenvalues import Eigenvalues, X, eigenvalues, terminal_shares
from nzero_spanning_trees.family import Family

# x is an eigenvalue, and v the variable in the weight.
_RING = fmpq_mpoly_ctx.get(("x", "v"), "lex")
_X, _V = _RING.gens()
Polynomial: TypeAlias = fmpq_mpoly | fmpq_poly  # without v, the second is several times faster

TREES = Lemma(
    "Trees of a Cartesian product",
    "Let G be connected, with k vertices and edges of weight w, and let H be the path or the cycle"
    " on n vertices. The total weight of the spanning trees of their product is c/k times the"
    " product of f(n, w x) over the k - 1 nonzero Laplacian eigenvalues x of G, where c is 1 for"
    " the path and n for the cycle. With b + 1/b = y + 2, f(n, y) is y (b^n - b^-n)/(b - 1/b) for"
    " the path, and b^n + b^-n - 2 for the cycle.",
    "By the matrix-tree theorem the weight is 1/(k n) times the product of the nonzero Laplacian"
    " eigenvalues, which are the sums w x + z of one of G and one of H. Those with x = 0 give n c,"
    " as H has c spanning trees. Those with a given x > 0 give the determinant of L(H) + w x I,"
    " and expanding it along a row gives f(n, w x).",
)
FORESTS = Lemma(
    "Two-forests of a Cartesian product",
    "For two terminals in the end layers, the total weight of the two-forests that separate them"
    " is a polynomial in n of degree at most 1 times the product of all the f(n, w x), plus c"
    " times a sum with one term for each eigenvalue x. In that term one factor f(n, w x) is"
    " replaced by a combination of b^n, b^-n and 1.",
    "By the matrix-tree theorem the weight is that of the trees times the resistance e^T L^+ e,"
    " where e is the difference of the terminals' unit vectors. Split e by the eigenspaces of G."
    " The eigenvalue 0 gives 1/k times a resistance of H, which is (n - 1)/c or 0. An eigenvalue"
    " x > 0 gives a fixed combination of corner entries of the inverse of L(H) + w x I. Each is a"
    " cofactor over f(n, w x), and the cofactors are combinations of b^n, b^-n and 1.",
)
POWER_SUMS = Lemma(
    "Power sums",
    "Let the total weight, with w^X for a forest with X vertical edges, be a sum of terms"
    " p(n) r^n, in which r and the coefficients of p are analytic in w > 0. Then the sum of"
    " X^j w^X has the same r, and each degree rises by at most j.",
    "That sum is (w d/dw)^j of the total weight, and d/dw takes r^n to n (r'/r) r^n.",
)


class _Factor:
    """What one set of conjugate eigenvalues gives, as polynomials in v, modulo `cut`."""

    def __init__(
        self, family: Family, roots: Eigenvalues, weight: Polynomial, cut: Polynomial | None
    ) -> None:
        self.family, self.roots, self.weight, self.cut = family, roots, weight, cut
        self.x = X if isinstance(weight, fmpq_poly) else _X
        self.modulus = self.in_ring(roots.polynomial)
        self.derivative = self.in_ring(roots.polynomial.derivative())
        self.top = self.x ** (roots.count - 1)

    def in_ring(self, f: fmpq_poly) -> Polynomial:
        return sum((c * self.x**i for i, c in enumerate(f.coeffs())), 0 * self.x)

    def reduced(self, f: Polynomial) -> Polynomial:
        return (f if self.cut is None else f % self.cut) % self.modulus

    def trace(self, f: Polynomial) -> Polynomial:
        return self.reduced(f * self.derivative) // self.top

    def norm_and_adjugate(self, f: Polynomial) -> tuple[Polynomial, Polynomial]:
        """The product of f over the roots, and that over f, by Faddeev and LeVerrier."""
        adjugate, multiple = f**0, f
        for j in range(1, self.roots.count):
            adjugate = self.trace(multiple) / j - multiple
            multiple = self.reduced(f * adjugate)
        return multiple, adjugate

    def __iter__(self) -> Iterator[tuple[Polynomial, Polynomial]]:
        """For n = 1, 2, ...: the product of the f(n), and that times their share of resistance."""
        family, m = self.family, self.roots.multiplicity
        if family.terminals:
            within, across = map(
                self.in_ring, terminal_shares(family.graph, self.roots, family.terminals)
            )
        x, previous, u = self.weight * self.x, 0 * self.x, self.x**0
        while True:
            following = self.reduced((x + 2) * u - previous)
            if family.product == "path":
                f, corner, opposite = following - 2 * u + previous, u - previous, 1
            else:
                f, corner, opposite = following - previous - 2, u, previous + 1
            norm, adjugate = self.norm_and_adjugate(f)
            others = self.reduced(norm ** (m - 1))
            share = 0 * norm
            if family.terminals:
                share = self.trace(self.reduced(within * corner + across * opposite) * adjugate)
            yield others * norm, others * share
            previous, u = u, following


def _polynomials(
    family: Family, weight: Polynomial, cut: Polynomial | None
) -> Iterator[Polynomial]:
    """The total weight for n = 1, 2, ..., as a polynomial in v. It is right modulo `cut`."""
    k, terminals = family.graph.size, family.terminals
    factors = [iter(_Factor(family, roots, weight, cut)) for roots in eigenvalues(family.graph)]
    for n in count(1):
        whole, shares = weight**0, 0 * weight
        for norm, share in map(next, factors):
            whole, shares = whole * norm, shares * norm + whole * share
            if cut is not None:
                whole, shares = whole % cut, shares % cut
        trees_of_h = n if family.product == "cycle" else 1
        if not terminals:
            yield whole * trees_of_h / k
        else:
            forests_of_h = n - 1 if terminals[0].last != terminals[1].last else 0
            yield (whole * forests_of_h / k + shares * trees_of_h) / k


def terms(family: Family, power: int = 0) -> Iterator[Scalar]:
    """The sum of X^power weight^X over the forests, for n = 1, 2, ...

    >>> from itertools import islice
    >>> from nzero_spanning_trees.graphs import Graph
    >>> list(islice(terms(Family(Graph.named("path", 3))), 5))
    [1, 15, 192, 2415, 30305]
    """
    weight = family.weight
    if isinstance(weight, fmpq) and not power:
        yield from (total[0] for total in _polynomials(family, fmpq_poly([weight]), None))
    elif isinstance(weight, fmpq):
        # With the weight w e^v, the coefficient of v^j/j! is the j-th power sum.
        series = weight * sum(_V**j / factorial(j) for j in range(power + 1))
        for total in _polynomials(family, series, _V ** (power + 1)):
            yield total[0, power] * factorial(power)
    else:
        name = min(parameters_of([weight]), default="v")
        for total in _polynomials(family, _V, None):
            coefficients = [total[0, j] * j**power for j in range(total.degrees()[1] + 1)]
            bare = weight == symbol(name)
            yield polynomial_in(coefficients, name) if bare else value_at(coefficients, weight)


def _multiplicities(family: Family) -> list[int]:
    """Those of the distinct nonzero eigenvalues."""
    return [e.multiplicity for e in eigenvalues(family.graph) for _ in range(e.count)]


def order(family: Family, power: int = 0) -> int:
    """The order of `bound`, found without listing its roots."""
    multiplicities = _multiplicities(family)
    if family.product == "cycle":
        return (power + 2) * prod(2 * m + 1 for m in multiplicities)
    roots = prod(m + 1 for m in multiplicities)
    if not family.terminals:
        return (power + 1) * roots
    return (power + 2) * roots + (power + 1) * sum(roots // (m + 1) * m for m in multiplicities)


def _spectrum(family: Family, power: int) -> Spectrum:
    """The roots, as products of one b^e for each distinct eigenvalue."""
    constant, linear = Spectrum.polynomial(0), Spectrum.polynomial(1)
    whole, shares = constant, Spectrum.EMPTY
    for i, m in enumerate(_multiplicities(family)):
        b = Spectrum.unnamed(f"eigenvalue {i}", 1, 1)
        cofactor = b + b.along(Fraction(-1)) + constant
        f = cofactor if family.product == "cycle" else b + b.along(Fraction(-1))
        others = reduce(mul, [f] * (m - 1), constant)
        if family.terminals:
            shares = shares * (others * f) + whole * (others * cofactor)
        whole *= others * f
    trees_of_h = linear if family.product == "cycle" else constant
    total = whole * linear + shares * trees_of_h if family.terminals else whole * trees_of_h
    return total * Spectrum.polynomial(power)


@frozen
class _Eigenvalues(LazyWitness):
    family: Family
    power: int

    kind = "eigenvalues"

    def fields(self) -> dict[str, Any]:
        family, power = self.family, self.power
        graph, x = family.graph, Sym("y" if "x" in parameters_of([family.weight]) else "x")
        factors = [
            {
                "polynomial": expression(polynomial_in(roots.polynomial.coeffs(), x.name)),
                "multiplicity": roots.multiplicity,
            }
            for roots in eigenvalues(graph)
        ]
        laplacian, terminals = enumerate(graph.laplacian().tolist()), family.terminals or ()
        return {
            "check": "The entries are those of a layer's Laplacian. Its characteristic polynomial"
            " is the variable times the product of the factors. Their degrees give the order.",
            "entries": [[i, j, int(c)] for i, row in laplacian for j, c in enumerate(row) if c],
            "variable": x,
            "factors": factors,
            "product": family.product,
            "weight": family.weight,
            "terminals": [{"vertex": t.vertex, "last layer": t.last} for t in terminals],
            "power": power,
            "order": order(family, power),
        }


def bound(family: Family, power: int = 0) -> Bound:
    """The space that `terms` lies in."""
    spectrum = _spectrum(family, power)
    # At a weight where some b is 1 or -1 the roots run together, and only the order remains.
    plain = isinstance(family.weight, fmpq | Surd) and not family.has_positive_weight
    space = CFinite(1, spectrum.order) if plain else CFinite(1, 0, spectrum)
    listed = ", ".join(map(str, sorted(_multiplicities(family), reverse=True))) or "none"
    found = (
        "The total weight of the trees is a product over the nonzero Laplacian eigenvalues of a"
        f" layer (multiplicities: {listed})."
    )
    witness: Any = _Eigenvalues(family, power)
    step = Step("eigenvalues", found, (), TREES, witness=witness)
    if family.terminals:
        found = "That of the two-forests is a sum of such products, with one factor changed."
        step = Step("resistance", found, (step,), FORESTS)
    if power:
        found = f"The factor X^{power} keeps the roots, and adds {power} to each multiplicity."
        step = Step("derivative", found, (step,), POWER_SUMS)
    text: Text = ("By the matrix-tree theorem, factor by factor, a(n) ", *space.describe(), ".")
    return Bound(space, Step("product", text, (step,)))
