"""The harmonic bound of a formula, or of a recurrence of order 1."""

from contextlib import suppress

from nzero.errors import NoBound
from nzero.kernel import Bound, Equation, Formula, Sequence
from nzero.routes.harmonic.space import first_order_bound, harmonic_bound


def bound(sequence: Sequence) -> Bound:
    """The route's bound. The P-recursive route covers more, so it is left to give the reason."""
    assert sequence.defined_by
    with suppress(NoBound):
        match sequence.defined_by.statement:
            case Formula(expr):
                return harmonic_bound(expr, sequence.defined_by.start)
            case Equation() as equation if form := equation.linear():
                return first_order_bound(form, sequence, sequence.defined_by.start)
    raise NoBound
