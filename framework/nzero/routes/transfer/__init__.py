"""Transfer matrices: find the states, drop the useless ones, merge the rest, and count them."""

from nzero.routes.transfer.automaton import MAX_STATES, Automaton, discover
from nzero.routes.transfer.factors import MAX_TRANSITIONS

__all__ = ["MAX_STATES", "MAX_TRANSITIONS", "Automaton", "discover"]
