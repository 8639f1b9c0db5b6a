"""The grammar route: a series that a proper system of equations defines is algebraic.

A Motzkin path is empty, or a level step and a path, or an arch and a path. So its series
1 + t + 2t^2 + 4t^3 + 9t^4 + ... obeys M = 1 + t M + t^2 M M. That is a *system* with one *unknown*,
and three *terms*. The power of t in a term is its *run*. The system is *proper*: each coefficient
follows from earlier ones, so it has one solution in power series.

The search guesses a *curve*, here t^2 y^2 + (t - 1) y + 1 = 0, and each unknown as a rational
function of t and y. That is a *parametrisation*. Putting it into the system is an exact check, and
by uniqueness the guess is then the solution. From the curve follows the recurrence
(n + 2) a(n) = (2n + 1) a(n - 1) + 3 (n - 1) a(n - 2).

A `Grammar` also gives each object a *mark*, the value of a statistic such as the area. The totals
of the marks' powers obey a proper system too. A moment is a *quotient* of totals, and is defined on
the *support*: the sizes that have objects.

Read `system` first, then `parametrisation` and `recurrence`. `search` only guesses. `elimination`
serves systems with parameters, and `marked`, `quotients` and `support` serve statistics.
docs/proofs/paths.md has the proofs.

Sources for the grammars of paths: Duchon; Banderier and Flajolet.
"""

from nzero.routes.grammar.elimination import eliminated, is_nonzero_at
from nzero.routes.grammar.equations import ROUTE, Solver
from nzero.routes.grammar.marked import Grammar, Rule, unknown_for
from nzero.routes.grammar.quotients import Part, Quotient, Quotients
from nzero.routes.grammar.recurrence import is_very_long, long_recurrence_bound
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
    "is_very_long",
    "long_recurrence_bound",
    "section_bound",
    "support",
    "unknown_for",
]
