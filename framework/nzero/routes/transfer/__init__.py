"""The transfer route: find the states, drop the useless ones, merge the rest, and count them.

Take the binary words without 11. All that matters of a word is whether it ends in 1, its *state*.
A word is a walk among the two states, so the words of length j number u M^j v = 1, 2, 3, 5, 8, ...
The matrix M = [[1, 1], [1, 0]] counts the steps between states. The row u = [1, 0] marks the start,
and the column v = [1, 1] the ends. By the Cayley-Hamilton theorem, these numbers obey a recurrence
of order 2. That is a bound for the C-finite route.

Fewer states give a better bound. Suppose that a problem also offers "has held 11" and "is empty".
*Trimming* drops the first, as it is on no walk from u to v. *Merging* joins the second to "ends in
0", as they have the same future.

`automaton` has `discover`, which finds the `Automaton` by following the steps. `reduction` trims
and merges it, and `companion` shortens that of closed walks. In a `Tally` each step also adds to a
statistic, such as the number of ones, and `reaching` finds the `Support`, the lengths that have
walks. `factors`, `circuit`, `limbs`, `large` and `powers` only make terms quickly. `effort` and
`memory` refuse a proof that is out of reach. docs/proofs/transfer-matrices.md proves each
step.

Source: Yukun Yao, An Experimental Mathematics Approach to Several Combinatorial Problems, PhD
thesis, Rutgers, 2020, chapter 3.
"""

from nzero.routes.transfer.automaton import MAX_STATES, Automaton, discover
from nzero.routes.transfer.companion import companion
from nzero.routes.transfer.effort import afford_proof
from nzero.routes.transfer.factors import MAX_TRANSITIONS
from nzero.routes.transfer.reaching import REACHING, Support, support
from nzero.routes.transfer.tally import MARKING, Tally

__all__ = [
    "MARKING",
    "MAX_STATES",
    "MAX_TRANSITIONS",
    "REACHING",
    "Automaton",
    "Support",
    "Tally",
    "afford_proof",
    "companion",
    "discover",
    "support",
]
