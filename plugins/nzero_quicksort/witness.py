"""The witness of the moments: their recurrence, differential equations and solutions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import frozen
from flint import fmpq_poly

from nzero.language import Expr, Num, Sym, add, call, expression, mul, substitute
from nzero.plugin import LazyWitness
from nzero.routes.harmonic.forms import Form
from nzero.routes.harmonic.ratio import Ratio
from nzero.routes.harmonic.series import Series, Z

_Z, _W = Sym("z"), Sym("w")

CHECK = (
    "Let P_n be the mean of (1 + w)^X for the size n. From the first size on, P_n is the sum over"
    " the branches of the factor times the convolution of the sequences part(j) P_j, with sizes"
    " that add up to n less the number of pivots. The solutions generate the coefficients of w,"
    " of w^2, and so on."
    " The product of D - e over the exponents e, with D = (1 - z) d/dz, takes it to its right"
    " side. L(s, ..., u) is the multiple polylogarithm: the sum of z^i/(i^s ... k^u) over"
    " i > ... > k > 0."
)


@frozen
class EulerEquations(LazyWitness):
    """`equations` are the right side and the solution for each order, from 1."""

    first: int
    branches: Sequence[Any]
    exponents: list[int]
    equations: Sequence[tuple[Series, Series]]

    kind = "euler"

    def fields(self) -> dict[str, Any]:
        return {
            "check": CHECK,
            "first size": self.first,
            "branches": [
                {
                    "factor": _polynomial(branch.scale, _W) * _factor(branch.outer, "n"),
                    "parts": [_factor(part, "j") for part in branch.parts],
                }
                for branch in self.branches
            ],
            "exponents": sorted(self.exponents, reverse=True),
            "right sides": [_series(right) for right, _ in self.equations],
            "solutions": [_series(solution) for _, solution in self.equations],
        }


def _polynomial(p: fmpq_poly, x: Sym) -> Expr:
    return add(*(mul(c, x**i) if i else Num(c) for i, c in enumerate(p.coeffs()) if c))


def _series(series: Series) -> Expr:
    terms = (
        mul(_polynomial(series.parts[word](Z), _Z), *[call("L", *word)] * bool(word))
        for word in sorted(series.parts, key=lambda word: (-sum(word), word))
    )
    below = (base**-e for base, e in ((_Z, series.a), (1 - _Z, series.b)) if e)
    return mul(add(*terms), *below)


def _factor(factor: Any, name: str) -> Expr:
    """A `Factor` as a formula in the size called `name`."""
    size, weight = Sym(name), expression(factor.weight.scalar(name), factored=True)
    if factor.head:
        early = (call("Tuple", c, call("Eq", size, j)) for j, c in enumerate(factor.head))
        weight = call("Piecewise", *early, call("Tuple", weight, 1))
    if factor.sums:
        weight *= substitute(Form({factor.sums: Ratio(1)}).expression(), {"n": size})
    if factor.exponent:
        weight *= (1 + _W) ** expression(factor.exponent.scalar(name))
    return weight
