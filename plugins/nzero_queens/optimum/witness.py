"""Maxima over finite sets: a witness that is checked here, and an upper bound that is given."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from attrs import frozen
from flint import fmpq

from nzero.errors import PluginError
from nzero.kernel.space import Step
from nzero.kernel.statements import Statement
from nzero.kernel.theorem import Theorem, conclude
from nzero.language import Expr, Num, Text, call, plain


class Witness(ABC):
    """A member of a finite set, as plain data that can check itself against the definition."""

    @abstractmethod
    def score(self) -> int | None:
        """Its value, or None if it breaks a rule."""

    @abstractmethod
    def cases(self) -> int:
        """How many conditions `score` checks."""

    @abstractmethod
    def check(self) -> Text:
        """What `score` checks, in words."""

    @abstractmethod
    def display(self) -> tuple[Expr | Text, ...]:
        """The witness for a reader."""

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """Its fields in a JSON result."""


@frozen
class Ceiling:
    """No member scores more than `value`. `derivation` names what that rests on."""

    value: int
    derivation: Step


@frozen
class Extremum(Statement):
    """The maximum called `symbol` equals `value` if `exact`, and else is at least `value`."""

    symbol: Expr
    value: fmpq
    exact: bool
    witness: Witness | None = None

    def display(self) -> tuple[Expr | Text, ...]:
        relation = call("Eq" if self.exact else "Ge", self.symbol, Num(self.value))
        return relation, *(self.witness.display() if self.witness else ())

    def fields(self, start: int | None) -> dict[str, Any]:
        value = plain(Num(self.value))
        proved = self.witness is not None
        found = {"optimum": value if self.exact else None, "lower_bound": value if proved else None}
        return found | (self.witness.fields() if self.witness else {})


def certify(symbol: Expr, witness: Witness, ceiling: Ceiling | None = None) -> Theorem:
    """The lower bound that a witness gives, or the maximum if it reaches the ceiling."""
    score = witness.score()
    if score is None or (ceiling and score > ceiling.value):
        raise PluginError("the witness breaks a rule, or beats the upper bound")
    why = Step("witness", witness.check())
    exact = ceiling is not None and score == ceiling.value
    if ceiling and exact:
        why = Step("witness", witness.check(), (ceiling.derivation,))
    statement = Extremum(symbol, fmpq(score), exact, witness)
    return conclude("optimum", statement, witness.cases(), why)
