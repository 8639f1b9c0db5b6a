"""The C-finite route: sequences with a linear recurrence with constant coefficients.

Take the sum of fibonacci(k) for k = 0..n. The Fibonacci numbers are a combination of r^n for two
roots r, and summing adds the root 1. These roots are the sum's *spectrum*, and their number, 3,
is its *order*. The claim fibonacci(n + 2) - 1 has the same spectrum, so the difference obeys a
recurrence of order 3, and three cases decide.

`closure` derives the spectrum of a formula, `definitions` of a whole definition, and `space` turns
it into a number of cases. `distant` finds counterexamples that lie far out. The method is that of
Yao's thesis (Rutgers, 2020); docs/proofs/c-finite.md proves each rule.
"""

from nzero.routes.cfinite.space import CFinite, expression_bound

__all__ = ["CFinite", "expression_bound"]
