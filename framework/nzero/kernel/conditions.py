"""Statements that are no plain equation: a condition, and a claim on some of the n only."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from attrs import frozen

from nzero.errors import Undefined
from nzero.kernel.sequence import Sequence
from nzero.kernel.statements import Counterexample, Equation, Failure, SequenceStatement, failure
from nzero.language import Expr, N, Num, Text, call, expression, substitute
from nzero.language.functions import holds
from nzero.language.linear import UNKNOWN
from nzero.language.printer import sympy_relation


@frozen
class Condition(SequenceStatement):
    """`expr` is true. It is a condition on n and the a(...), such as a(n) < 2^n."""

    expr: Expr

    def residual_expression(self) -> Expr:
        return self.expr - 1

    def equivalents(self) -> tuple[SequenceStatement, ...]:
        return (Equation(self.expr, Num(1)),)

    def span(self) -> tuple[int, int]:
        return self.equivalents()[0].span()

    def first(self, sequence: Sequence) -> int:
        return self.equivalents()[0].first(sequence)

    def failures(self, sequence: Sequence, start: int, stop: int) -> Iterator[Failure]:
        truth, top = sequence.evaluator(self.expr), self.span()[1]
        for n in range(start, stop):
            actual = sequence.term(n + top)
            try:
                if not holds(truth(n)):
                    yield n, partial(self._counterexample, n, top, expression(actual))
            except Undefined:
                yield failure(n, n + top, actual, None)

    def _counterexample(self, n: int, top: int, actual: Expr) -> Counterexample:
        claimed = substitute(self.expr, {"n": Num(n)})
        return Counterexample({"n": Num(n)}, call(UNKNOWN, n + top), actual, claimed)

    def display(self) -> tuple[Expr, ...]:
        return (self.expr,)

    def fields(self, start: int | None) -> dict[str, Any]:
        return {"condition": sympy_relation(self.expr, start)}


@frozen
class OnClass(SequenceStatement):
    """`statement` holds at the n that are `residue` modulo `modulus`."""

    statement: SequenceStatement
    modulus: int
    residue: int

    def membership(self) -> Expr:
        """The condition that n is in the class."""
        return call("Eq", call("Mod", N, self.modulus), self.residue)

    def residual_expression(self) -> Expr:
        inside = call("Tuple", self.statement.residual_expression(), self.membership())
        return call("Piecewise", inside, call("Tuple", 0, 1))

    def equivalents(self) -> tuple[SequenceStatement, ...]:
        # The product keeps a linear claim linear, but must be defined off the class too.
        product = self.membership() * self.statement.residual_expression()
        return Equation(product, Num(0)), Equation(self.residual_expression(), Num(0))

    def span(self) -> tuple[int, int]:
        return self.statement.span()

    def first(self, sequence: Sequence) -> int:
        return self.statement.first(sequence)

    def failures(self, sequence: Sequence, start: int, stop: int) -> Iterator[Failure]:
        found = self.statement.failures(sequence, start, stop)
        return (case for case in found if case[0] % self.modulus == self.residue)

    def display(self) -> tuple[Expr | Text, ...]:
        return *self.statement.display(), ("if ", self.membership(), ",")

    def fields(self, start: int | None) -> dict[str, Any]:
        claim = sympy_relation(call("Eq", self.statement.residual_expression(), 0), start)
        return {"on_class": {"modulus": self.modulus, "residue": self.residue, "claim": claim}}
