"""The kernel: the part that every proof passes through, and the only code that makes a theorem.

Every proof has one shape. A route shows that finitely many cases decide a statement, and the
kernel compares those cases in exact arithmetic. Read `theorem.py` first, then `route.py`.
"""

from nzero import moved
from nzero.kernel.conditions import Condition, OnClass
from nzero.kernel.recurrence import LinearRecurrence
from nzero.kernel.route import Definition, Route, deferred, extended_horizon
from nzero.kernel.sequence import Sequence, Subject
from nzero.kernel.series import SeriesGF
from nzero.kernel.space import Bound, Horizon, Lemma, Space, Step
from nzero.kernel.statements import (
    Counterexample,
    Equation,
    Formula,
    RationalGF,
    RationalSeries,
    SequenceStatement,
    Statement,
)
from nzero.kernel.theorem import (
    Conjecture,
    Refutation,
    Theorem,
    Verdict,
    conclude,
    read_off,
    restate,
    settle,
)

__getattr__ = moved.names_of(__name__)
__all__ = [
    "Bound",
    "CFinite",
    "Condition",
    "Conjecture",
    "Counterexample",
    "Definition",
    "Equation",
    "Formula",
    "Horizon",
    "Lemma",
    "LinearRecurrence",
    "OnClass",
    "RationalGF",
    "RationalSeries",
    "Refutation",
    "Route",
    "Sequence",
    "SequenceStatement",
    "SeriesGF",
    "Space",
    "Statement",
    "Step",
    "Subject",
    "Theorem",
    "Verdict",
    "conclude",
    "deferred",
    "expression_bound",
    "extended_horizon",
    "read_off",
    "restate",
    "settle",
]
