"""The P-recursive route: sequences with a linear recurrence with polynomial coefficients.

Take the sum of binomial(n, k)^2. For large n, away from the lines where a binomial changes its
nature, the summand is a product of Gamma values. Such a stretch of n is a *ray*, a stretch of the
points (n, k) is a *wedge*, the Gamma values are *atoms*, and a polynomial in atoms is an *element*.
Telescoping gives n a(n) = (4n - 2) a(n - 1). A claim is read as an element too, and elimination
finds a recurrence for the difference, whose order and leading coefficient give the cases.

Read `space.py` first, then `element.py`. The summation is Gosper's and Zeilberger's algorithms;
docs/proofs/p-recursive.md has the proofs.
"""

import nzero.routes.precursive.products
import nzero.routes.precursive.sums  # noqa: F401 (these two enter their rules)
from nzero.routes.precursive.history import history_bound
from nzero.routes.precursive.space import PRecursive, formula_bound, recurrence_bound

__all__ = ["PRecursive", "formula_bound", "history_bound", "recurrence_bound"]
