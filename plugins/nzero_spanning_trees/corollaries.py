"""What follows from the theorems. docs/proofs/spanning-trees.md proves each kind."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpq_poly

import nzero
from nzero.algebra import symbol
from nzero.algebra.decimals import decimal, decimal_polynomial
from nzero.algebra.moments import moment_from_raw
from nzero.algebra.polynomials import flint_polynomial
from nzero.algebra.scalars import is_rational
from nzero.errors import PluginError
from nzero.kernel import RationalGF
from nzero.language import Expr, N, Sym, Text, call, expression, polynomial_expression, substitute
from nzero.plugin import Corollary, Result, Sequence
from nzero.plugin.asymptotics import NEARLY, of_result
from nzero.plugin.statistics import Moment
from nzero_spanning_trees.asymptotics import (
    cumulants,
    end_energy,
    moment_from_cumulants,
    resistance_line,
    rounded_moment,
)
from nzero_spanning_trees.family import Family
from nzero_spanning_trees.parameters import NAME

DOYLE_CHECKS = 40
_SHAPES = {3: "skewness", 4: "kurtosis"}
_OWN = call("a", N)


def of_forests(family: Family, result: Result) -> Iterator[Corollary]:
    """The factor C that the denominator has beside the square of that of the trees."""
    ours = _denominator(result)
    if ours is None or family.product != "path" or not isinstance(family.weight, fmpq):
        return
    given = {"graph": family.graph.edges or "path(1)", "weight": family.weight}
    theirs = _denominator(nzero.prove(problem=NAME, params=given))
    assert theirs is not None
    factor, remainder = divmod(ours, theirs**2)
    if remainder == 0:
        value = polynomial_expression(factor.coeffs(), Sym("t"))
        text = "The denominator is the square of that of the spanning trees, times "
        yield Corollary("denominator-factor", (text, call("Eq", Sym("C"), value), "."), value)


def _denominator(result: Result) -> fmpq_poly | None:
    form = result.form(RationalGF)
    if form and isinstance(gf := form.statement, RationalGF) and is_rational(gf.denominator):
        return flint_polynomial(gf.denominator)
    return None


def of_resistance(family: Family, resistance: Sequence, result: Result) -> Iterator[Corollary]:
    """The asymptotic line, and Doyle's bounds."""
    if not family.has_positive_weight:
        return
    if family.product == "strong":
        yield from _by_pole(result, "trees", None)
        return
    assert family.terminals
    slope, constant = resistance_line(family)
    line = expression(slope * symbol("n")) + constant.expr
    if family.product == "cycle" and family.terminals[0].last != family.terminals[1].last:
        line -= 1 / (family.graph.size * N)
    yield Corollary("asymptotic", (NEARLY, call("Eq", _OWN, line), "."), line)
    yield Corollary("slope", ("The slope is ", expression(slope), "."), expression(slope))
    about = f"The constant term is about {decimal(constant.decimal, 12)}."
    yield Corollary("constant", about, constant.expr)
    if slope:
        yield _doyle(resistance, slope, end_energy(family))


def _doyle(resistance: Sequence, slope: fmpq, energy: fmpq) -> Corollary:
    if not all(
        0 <= resistance.term(n) - (n - 1) * slope <= energy for n in range(2, DOYLE_CHECKS + 1)
    ):
        raise PluginError("the resistances contradict Doyle's bounds")
    lower = expression((symbol("n") - 1) * slope, factored=True)
    text = (
        "Doyle's bounds ",
        call("Ge", _OWN, lower),
        " and ",
        call("Le", _OWN, lower + energy),
        " hold for ",
        call("Ge", N, 2),
        f"; the exact values up to n = {DOYLE_CHECKS} confirm them.",
    )
    return Corollary("doyle", text, expression(energy))


def of_moment(family: Family, order: int, kind: str, result: Result) -> Iterator[Corollary]:
    """The asymptotic moment, and the skewness or kurtosis."""
    shape = _SHAPES.get(order) if kind == "central" else None
    shape = shape if family.graph.edges else None  # or else the variance is 0
    if shape:
        yield _exact_shape(shape, order)
    if family.product == "strong" or family.terminals:
        yield from _by_pole(result, "S0", order if shape else None)
        return
    lines, n = cumulants(family, order), symbol("n")
    names = [f"k{j + 1}" for j in range(order)]
    if any(constant.nested for line in lines for constant in line):
        values = [symbol(name) for name in names]
    else:
        values = [slope.surd * n + constant.surd for slope, constant in lines]
    exprs = {x: a.expr * N + b.expr for x, (a, b) in zip(names, lines, strict=True)}

    def moment(r: int, kind: str) -> Expr:
        return substitute(expression(moment_from_cumulants(values[:r], kind)), exprs)

    value = moment(order, kind)
    about = decimal_polynomial(rounded_moment(lines, kind))
    text: Text = (NEARLY, call("Eq", _OWN, value), f", which is about {about}.")
    yield Corollary("asymptotic", text, value)
    if shape:
        yield _asymptotic_shape(order, value, moment(2, "central"), {})


def _asymptotic_shape(
    order: int, moment: Expr, variance: Expr, names: dict[str, Expr]
) -> Corollary:
    shape, value = _SHAPES[order], moment / variance ** fmpq(order, 2)
    return Corollary(shape, (f"{NEARLY}the {shape} is ", value, "."), substitute(value, names))


def _by_pole(result: Result, divisor: str, shape_order: int | None) -> Iterator[Corollary]:
    """The asymptotic form of a ratio, and of its skewness or kurtosis, by the dominant pole r."""
    if not (found := of_result(result, divisor)):
        return
    yield found.corollary()
    if shape_order and (variance := found.form(Moment(2, "central").expression())) != 0:
        moment, spread = (found.pole.shown(value) for value in (found.form(), variance))
        yield _asymptotic_shape(shape_order, moment, spread, {"r": found.pole.expr})


def _exact_shape(shape: str, order: int) -> Corollary:
    total = symbol("S0")
    raw = [symbol(f"S{j}") / total for j in range(order + 1)]
    above, below = (
        expression(moment_from_raw(raw[: r + 1], "central") * total**r) for r in (order, 2)
    )
    value = above / below ** fmpq(order, 2)
    text = (f"Where the variance is not 0, the {shape} is exactly ", value, ".")
    return Corollary(f"exact-{shape}", text, value)
