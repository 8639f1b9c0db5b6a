"""Transfer matrices: find the states, drop the useless ones, merge the rest, and count them.

Take the binary words without 11. All that matters of a word is its last letter, its *state*. A
word is a walk among the two states, so the words of length j number u M^j v, where M counts the
steps between states, the row u marks the start and the column v the ends. By the Cayley-Hamilton
theorem, they obey a recurrence of order 2.

`discover` finds that `Automaton` by following the steps. In a `Tally` each step also adds to a
statistic, such as the number of ones, and `support` says at which lengths there are walks. The
method is that of Yao's thesis (Rutgers, 2020); docs/proofs/transfer-matrices.md proves each step.
"""

from nzero.routes.transfer.automaton import MAX_STATES, Automaton, discover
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
    "discover",
    "support",
]
