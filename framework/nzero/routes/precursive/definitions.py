"""The P-recursive bound of a formula, a recurrence or a generating function."""

import nzero.routes.precursive.power_sums  # noqa: F401 (it enters its rule)
from nzero.errors import NoBound, Undefined
from nzero.kernel import (
    Bound,
    Equation,
    Formula,
    Horizon,
    LinearRecurrence,
    Sequence,
    SequenceStatement,
    SeriesGF,
    Space,
)
from nzero.language import N, Num, substitute
from nzero.language.linear import linear_in
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.cfinite import CFinite
from nzero.routes.precursive.coefficients import within_limits
from nzero.routes.precursive.dfinite import series_bound
from nzero.routes.precursive.differential import function_of, root_of
from nzero.routes.precursive.history import history_bound
from nzero.routes.precursive.space import c_finite_horizon, formula_bound, recurrence_bound


def bound(sequence: Sequence) -> Bound:
    """The route's bound."""
    assert sequence.defined_by
    start = sequence.defined_by.start
    match sequence.defined_by.statement:
        case Formula(expr):
            return formula_bound(expr, start, frozenset(sequence.auxiliaries))
        case LinearRecurrence(coefficients):
            return recurrence_bound(coefficients, start)
        case Equation() as equation if not sequence.auxiliaries:
            try:
                return _of_recurrence(equation, sequence, start)
            except Undefined as error:
                raise Undefined(error.cause, key="equation") from None
        case SeriesGF(expr, t, offset, exponential):
            with within_limits():
                return series_bound(function_of(expr, t), t, exponential, offset)
        case AlgebraicEquation(polynomial, 0) as equation:
            with within_limits():
                return series_bound(root_of(polynomial), equation.variables()[0].name, False)
    raise NoBound


def _of_recurrence(equation: Equation, sequence: Sequence, start: int) -> Bound:
    residual, (low, top) = equation.residual_expression(), equation.span()
    if (form := equation.linear()) is None:
        if (solved := linear_in(residual, top)) is None:
            raise NoBound
        return history_bound(residual, solved.coefficients[top], top, sequence, start)
    # With n - top for n, the equation gives a(n).
    lowered = {"n": N - top}
    shifts = range(top, low - 1, -1)
    weights = [substitute(form.coefficients.get(i, Num(0)), lowered) for i in shifts]
    forcing = Num(0) if form.rest == Num(0) else substitute(-form.rest, lowered)
    return recurrence_bound(weights, start + top, forcing)


def extend(space: Space, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
    """A claim about a C-finite sequence may be P-recursive without being C-finite."""
    if not isinstance(space, CFinite):
        raise NoBound
    return c_finite_horizon(space.start, space.order, statement, sequence, start)
