"""The grammar route: a series that a proper system of equations defines is algebraic.

A Motzkin path is empty, or a level step and a path, or an arch and a path. So its series obeys
M = 1 + t M + t^2 M M. That is a *system* with one *unknown*, and three *terms*. The power of t
in a term is its *run*. The system is *proper*: each coefficient follows from earlier ones, so
it has one solution in power series.

The search guesses a *curve* P(t, y) = 0, and each unknown as a rational function of t and y.
That is a *parametrisation*. Putting it into the system is an exact check, and by uniqueness the
guess is then the solution. The algebraic equation and the recurrence follow from it.

A `Grammar` also gives each object a *mark*, the value of a statistic. The totals of the marks'
powers obey a proper system too.

Read `system.py` first, then `parametrisation.py`. The method of guessing and substituting is
standard for the grammars of paths (Duchon; Banderier and Flajolet). docs/proofs/paths.md has
the proofs.
"""

from nzero.routes.grammar.elimination import eliminated, is_nonzero_at
from nzero.routes.grammar.equations import ROUTE, Solver
from nzero.routes.grammar.marked import Grammar, Rule, unknown_for
from nzero.routes.grammar.quotients import Part, Quotient, Quotients
from nzero.routes.grammar.sections import section_bound
from nzero.routes.grammar.sequence import Roots, SystemSequence
from nzero.routes.grammar.support import SUPPORTS, support
from nzero.routes.grammar.system import System, Term

__all__ = [
    "ROUTE",
    "SUPPORTS",
    "Grammar",
    "Part",
    "Quotient",
    "Quotients",
    "Roots",
    "Rule",
    "Solver",
    "System",
    "SystemSequence",
    "Term",
    "eliminated",
    "is_nonzero_at",
    "section_bound",
    "support",
    "unknown_for",
]
