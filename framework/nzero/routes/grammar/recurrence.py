"""From an algebraic equation to a recurrence for the coefficients of its roots."""

from attrs import evolve

from nzero.kernel import Bound
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.precursive.coefficients import within_limits
from nzero.routes.precursive.dfinite import series_bound
from nzero.routes.precursive.differential import root_of


def recurrence_bound(equation: AlgebraicEquation) -> Bound:
    """The P-recursive bound of the power series roots of an irreducible equation."""
    with within_limits():
        found = series_bound(root_of(equation.coefficients), equation.variables()[0].name, False)
    return evolve(found, derivation=evolve(found.derivation, route="p-recursive"))
