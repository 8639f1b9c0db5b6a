"""P-recursive bounds, from a recurrence, a formula or a generating function.

Read `space.py` first, then `element.py`. docs/proofs/p-recursive.md has the proofs.
"""

from nzero.kernel.precursive.history import history_bound
from nzero.kernel.precursive.space import PRecursive, formula_bound, recurrence_bound

__all__ = ["PRecursive", "formula_bound", "history_bound", "recurrence_bound"]
