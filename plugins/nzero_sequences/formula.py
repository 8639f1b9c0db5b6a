"""The `formula` problem: a(n) is an expression in n."""

from collections.abc import Collection, Iterator
from itertools import count

from attrs import frozen

from nzero.algebra import Scalar
from nzero.kernel import Definition, Formula
from nzero.language import Expr, N, Text, call, compile_expression, free_names
from nzero.plugin import BadInput, Problem, Sequence, param, params


def effort_with(parameters: Collection[str]) -> int:
    """How many terms are worth computing: each parameter makes them far larger polynomials."""
    return (Sequence.effort, 40, 24, 14, 9)[min(len(parameters), 4)]


@frozen
class FormulaParams:
    term: Expr = param(params.formula(), "the n-th term, as an expression in n")
    offset: int = param(params.integer(-(10**9), 10**9), "the first n", 0)


class FormulaSequence(Sequence):
    formula: Expr

    def __init__(self, given: FormulaParams) -> None:
        self.formula, self.offset = given.term, given.offset
        self.defined_by = Definition(Formula(given.term), given.offset)
        self.effort = effort_with(free_names(given.term) - {"n"})

    def definition(self) -> Text:
        return "Let a(n) be ", self.formula, ", for ", call("Ge", N, self.offset), "."

    def generate(self) -> Iterator[Scalar]:
        function = compile_expression(self.formula)
        for n in count(self.offset):
            try:
                value = function(n)
            except BadInput as error:
                raise type(error)(f"the term at n = {n}: {error.cause}", key="term") from None
            yield value


PROBLEM = Problem(
    "formula",
    "a sum, product or other expression in n",
    FormulaParams,
    FormulaSequence,
    example="term: Sum(k^3, (k, 1, n))",
)
