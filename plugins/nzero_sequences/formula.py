"""The `formula` problem: a(n) is an expression in n."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection, Iterator
from itertools import count
from typing import TYPE_CHECKING

from attrs import frozen

from nzero.algebra import Scalar
from nzero.errors import NoBound
from nzero.kernel import Bound, Definition, Formula, Space
from nzero.language import Call, Expr, N, Num, Text, call, compile_expression, free_names
from nzero.language.evaluate import MAX_SUMMANDS, Budget, early_values
from nzero.language.linear import UNKNOWN
from nzero.language.rows import redone_depth
from nzero.language.tree import Iterated, calls, sides, walk
from nzero.plugin import BadInput, Node, Problem, Reader, Sequence, TooLarge, param, params

if TYPE_CHECKING:
    from nzero.notation import Line
    from nzero_sequences.worded import Parts

_HEAD = r"\W*[A-Za-z](?:\([a-z]\)|_[a-z]) *=(?!=)"  # t(n) = and x_n = could be read as conditions
_SUMMANDS_OF_A_PROOF = 10 * MAX_SUMMANDS
_BITS_OF_A_GUESS = 2**31  # of all the summands; a few seconds
_FEW_TERMS = 5  # are made whatever they take


def effort_with(parameters: Collection[str]) -> int:
    """How many terms are worth computing: each parameter makes them far larger polynomials."""
    return (Sequence.effort, 40, 24, 14, 9)[min(len(parameters), 4)]


def _read_term(node: Node) -> Expr | Line:
    """An expression, or a line that says more than one can."""
    text = node.formula_text()
    try:
        expr = None if re.match(_HEAD, text) else node.expression()
    except TooLarge:
        raise
    except BadInput:
        expr = None
    if expr is None:
        # The OEIS's | means "divides", but in an expression alone it may be a program's.
        return node.line(oeis="|" not in text or "=" in text)
    if not (chain := sides(expr)) or "=" not in text or not _is_definition(chain, expr, node):
        return expr
    from nzero.notation import Clause, Line  # start-up is faster without it

    links = map(call, ["Eq"] * len(chain), [call(UNKNOWN, N), *chain], chain)
    return Line((Clause(call("And", *links)),), {})


def _is_definition(chain: list[Expr], equation: Expr, node: Node) -> bool:
    """Whether A = B says twice what the term is. Mod(n, 2) = 0 is a condition, worth 0 or 1."""
    from nzero.notation.source import Source, System

    text, is_summed = node.formula_text(), any(map(_is_summed, chain))
    has_number = any(isinstance(side, Num) for side in chain)
    if Source.of(text, (), None, oeis=False).system is not System.OWN:
        return is_summed or not ("==" in text or has_number)
    if "==" in text or (has_number and not is_summed):
        return False
    defines = not has_number and (is_summed or 0 not in early_values(equation))
    reading = "two formulas for a(n)" if defines else "a condition, worth 1 or 0"
    remedy = "write == for a condition, or start with a(n) ="
    warnings.warn(f"{node.where}: the = is read as {reading}; {remedy}", stacklevel=1)
    return defines


def _is_summed(side: Expr) -> bool:
    """Whether it holds a sum or product, and is not the remainder that a congruence compares."""
    is_remainder = isinstance(side, Call) and side.name == "Mod"
    return not is_remainder and any(isinstance(part, Iterated) for part in walk(side))


@frozen
class FormulaParams:
    term: Expr | Line = param(
        Reader(_read_term, params.formula().schema), "the n-th term, as an expression in n"
    )
    offset: int = param(params.integer(-(10**9), 10**9), "the first n", 0)


class FormulaSequence(Sequence):
    formula: Expr
    line: Parts | None = None

    def __init__(self, given: FormulaParams) -> None:
        self.offset = given.offset
        self.formula = given.term if isinstance(given.term, Expr) else self._of_line(given.term)
        self.defined_by = Definition(Formula(self.formula), self.offset)
        self.effort = effort_with(free_names(self.formula) - {"n"})
        self._budget, self._is_unbounded = Budget(), False
        if self.line:
            self.line.require_agreement(self, key="term")

    def _of_line(self, line: Line) -> Expr:
        from nzero_sequences import worded  # start-up is faster without it

        clauses = worded.equations(line)
        firsts = [worded.first_case(clause) for clause in clauses if clause.first is not None]
        says_start = len(firsts) == len(clauses) or min(line.values, default=2) < 2
        if self.offset == 0 and says_start:
            self.offset = min([*line.values, *firsts])
        values = {i: value for i, value in line.values.items() if i >= self.offset}
        worded.require_cover(clauses, self.offset, values)
        formula = worded.by_cases(clauses, values)
        if calls(formula, UNKNOWN):
            raise BadInput("the term holds other terms; use `problem: recurrence`", key="term")
        if len(clauses) > 1 or values or len(worded.sides(clauses[0].expr) or ()) > 2:
            self.line = worded.Parts(clauses, values)
        return formula

    def definition(self) -> Text:
        return "Let a(n) be ", self.formula, ", for ", call("Ge", N, self.offset), "."

    def bounds(self) -> Iterator[Bound | NoBound]:
        """The work that the sums may take depends on whether it can end in a proof."""
        is_bounded = False
        for outcome in super().bounds():
            if isinstance(outcome, Bound):
                is_bounded = True
                if _is_within_reach(self.formula, outcome.space):
                    self._budget.limit = _SUMMANDS_OF_A_PROOF
            yield outcome
        self._is_unbounded = not is_bounded

    def generate(self) -> Iterator[Scalar]:
        terms = self._terms()
        return self.line.agreeing(terms, self.offset, key="term") if self.line else terms

    def _terms(self) -> Iterator[Scalar]:
        function = compile_expression(self.formula, budget=self._budget)
        for n in count(self.offset):
            if self._is_unbounded and self.known >= _FEW_TERMS:
                self._budget.most_bits = _BITS_OF_A_GUESS
            try:
                value = function(n)
            except BadInput as error:
                raise type(error)(f"the term at n = {n}: {error.cause}", key="term") from None
            yield value


def _is_within_reach(formula: Expr, space: Space) -> bool:
    """Whether a C-finite bound needs unusually many summands, but no more than a proof may."""
    from nzero.routes.cfinite import CFinite  # start-up is faster without it

    if not isinstance(space, CFinite) or free_names(formula) - {"n"}:
        return False
    power = redone_depth(formula) + 1
    # The roots of a fit are not known to be the bound's, so the two orders add.
    summands = abs(space.start + 2 * space.order) ** power // power
    return MAX_SUMMANDS // 8 < summands <= _SUMMANDS_OF_A_PROOF


PROBLEM = Problem(
    "formula",
    "a sum, product or other expression in n",
    FormulaParams,
    FormulaSequence,
    example="term: Sum(k^3, (k, 1, n))",
)
