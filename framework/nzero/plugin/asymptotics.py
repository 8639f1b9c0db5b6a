"""Corollaries on how a ratio of C-finite sequences behaves for large n, from its dominant pole."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from attrs import frozen
from flint import fmpq_poly

from nzero.algebra import ZERO, Scalar, parameters_of
from nzero.algebra.decimals import decimal, decimal_polynomial
from nzero.algebra.polynomials import fraction_in
from nzero.kernel import RationalGF
from nzero.language import (
    Expr,
    N,
    Sym,
    call,
    expression,
    free_names,
    polynomial_expression,
    substitute,
)
from nzero.plugin.statistics import Moment, total_name
from nzero.result import Corollary, Result
from nzero.routes.ratio import Ratio
from nzero.routes.ratio.poles import Pole, dominant_pole, limit

NEARLY = "Up to exponentially small terms, "
MAX_SHOWN_DEGREE = 16  # of the pole; beyond it the exact constants fill pages

_Pieces = tuple[str | Expr, ...]


@frozen
class Asymptotics:
    """`expr` in the parts with these `gfs`, of which the `divisor` has the dominant `pole` r."""

    expr: Expr
    gfs: Mapping[str, RationalGF]
    divisor: str
    pole: Pole

    def form(self, expr: Expr | None = None) -> Scalar:
        """The function of n and r that is exponentially close to `expr`, by default its own."""
        return limit(self.gfs, self.divisor, self.pole, expr or self.expr)

    def corollary(self) -> Corollary:
        """The asymptotic form of a(n)."""
        value, rounded = self.form(), self.pole.rounded
        above, below = (fmpq_poly(list(map(rounded, p))) for p in fraction_in(value, "n"))
        above, below = above / below.leading_coefficient(), below / below.leading_coefficient()
        about = decimal_polynomial(above)
        about = about if below == 1 else f"({about})/({decimal_polynomial(below)})"
        shown, exact, note = _written(value, self.pole)
        text = (NEARLY, call("Eq", call("a", N), shown), f", which is about {about}.", *note)
        return Corollary("asymptotic", text, exact)


def of_result(result: Result, divisor: str) -> Asymptotics | None:
    """Those of a result that is a ratio, if it has a dominant pole of small degree."""
    form = result.form(Ratio)
    if not (form and isinstance(ratio := form.statement, Ratio)):
        return None
    gfs = dict(zip(ratio.names, ratio.gfs, strict=True))
    pole = dominant_pole(gfs, divisor)
    if pole is None or pole.polynomial.degree() > MAX_SHOWN_DEGREE:
        return None
    return Asymptotics(ratio.expr, gfs, divisor, pole)


def limits_per_step(gfs: Mapping[str, RationalGF]) -> Iterator[Corollary]:
    """The limits of the mean and the variance over n, from the totals S0, S1 and S2 of X.

    A limit is given only if there is a dominant pole, and it is finite.
    """
    for moment in (Moment(1, "raw"), Moment(2, "central")):
        parts = {name: gfs[name] for name in map(total_name, moment.powers) if name in gfs}
        if len(parts) < len(moment.powers) or not (pole := dominant_pole(parts, total_name(0))):
            return
        above, below = fraction_in(limit(parts, total_name(0), pole, moment.expression()), "n")
        if len(above) > len(below) + 1:
            return
        slope = above[-1] / below[-1] if len(above) > len(below) else ZERO
        name, about = f"limiting-{moment.name}", f"about {decimal(pole.rounded(slope), 10)}."
        opening = f"As n grows, the {moment.name} of X divided by n tends to "
        if not parameters_of([slope]):
            yield Corollary(name, (opening, expression(slope), "."), expression(slope))
        elif pole.polynomial.degree() > MAX_SHOWN_DEGREE:
            yield Corollary(name, f"{opening}an algebraic number, which is {about}")
        else:
            shown, exact, note = _written(slope, pole)
            yield Corollary(name, (opening, shown, f", which is {about}", *note), exact)


def _written(value: Scalar, pole: Pole) -> tuple[Expr, Expr, _Pieces]:
    """A function of r for a reader and for a script, and the sentence that says what r is."""
    shown = pole.shown(value)
    if "r" not in free_names(shown):
        return shown, shown, ()
    equation = call("Eq", polynomial_expression(pole.polynomial.coeffs(), Sym("r")), 0)
    note = (" Here r is the root nearest to 0 of ", equation, ".")
    return shown, substitute(shown, {"r": pole.expr}), note
