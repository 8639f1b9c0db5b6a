"""Sequences that are polynomials in n and in an auxiliary sequence, such as a mean.

`spaces.py` holds the two proof routes, and `beyond.py` finds far counterexamples. The other modules
bring a claim to a normal form, so that its spelling does not matter.
docs/proofs/parking.md proves the rules.
"""

from nzero.routes.auxiliary.beyond import refute_by_formula
from nzero.routes.auxiliary.display import formula_of
from nzero.routes.auxiliary.spaces import KnownFormula, LinearInAuxiliary

__all__ = ["KnownFormula", "LinearInAuxiliary", "formula_of", "refute_by_formula"]
