"""The kernel: the only code that declares a statement proved.

Every proof has one shape. Both sides lie in a space whose members are fixed by their first N0
terms, and those terms agree. Read `theorem.py` first.
"""

from nzero.kernel.cfinite import CFinite, RationalSeries, expression_bound
from nzero.kernel.recurrence import LinearRecurrence
from nzero.kernel.sequence import Sequence, Subject
from nzero.kernel.space import Bound, Horizon, Lemma, Space, Step
from nzero.kernel.statements import (
    Counterexample,
    Equation,
    Formula,
    RationalGF,
    SequenceStatement,
    Statement,
)
from nzero.kernel.theorem import Conjecture, Refutation, Theorem, Verdict, settle

__all__ = [
    "Bound",
    "CFinite",
    "Conjecture",
    "Counterexample",
    "Equation",
    "Formula",
    "Horizon",
    "Lemma",
    "LinearRecurrence",
    "RationalGF",
    "RationalSeries",
    "Refutation",
    "Sequence",
    "SequenceStatement",
    "Space",
    "Statement",
    "Step",
    "Subject",
    "Theorem",
    "Verdict",
    "expression_bound",
    "settle",
]
