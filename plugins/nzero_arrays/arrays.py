"""The `arrays` problem: n x width arrays in which a local rule holds at every cell."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from nzero.algebra import Scalar
from nzero.language import Call, Expr, N, Num, Sym, Text, call, expression, free_names, walk
from nzero.plugin import BadInput, Lemma, Problem, Step
from nzero_arrays.counting import AutomatonSequence
from nzero_arrays.neighbours import DIRECTIONS, MEANINGS, SHORTHANDS
from nzero_arrays.parameters import ArrayParams

if TYPE_CHECKING:
    from nzero.routes.transfer import Automaton

LOCAL_RULES = Lemma(
    "Local rules",
    (
        "The arrays with m rows of a fixed width, under a rule that reads a bounded neighbourhood"
        " of each cell, number ",
        Sym("u") * Sym("M") ** Sym("m") * Sym("v"),
        " for one finite matrix M, row u and column v, and every m from 0 on.",
    ),
    "Read an array row by row. As the state, keep what the rule at each cell still asks of the rows"
    " to come, including whether they exist, with any counter that the definition needs. Only the"
    " rules near the last row are undecided, so there are finitely many states, and the next row"
    " determines the next state. Let u mark the state before the first row, M count the rows that"
    " lead from one state to another, and v mark the states that are content with no further row."
    " Then the arrays are the walks from u to v, however few rows they have.",
)


class Arrays(AutomatonSequence):
    def __init__(self, given: ArrayParams) -> None:
        offset = max(1, 1 - given.shift) if given.offset is None else given.offset
        # The empty array has no corner.
        shortest = int(given.corner is not None)
        super().__init__(offset, given.shift, shortest, list(given.weights or ()))
        self.given = given

    def discover(self) -> Automaton:
        from nzero_arrays.states import automaton_of

        try:
            return automaton_of(self.given)
        except BadInput as error:
            error.key = "rule"
            raise

    def generate(self) -> Iterator[Scalar]:
        # Dividing u instead would cost the matrix its fast integer arithmetic.
        divisor = self.given.divided_by
        return (term / divisor if divisor > 1 else term for term in super().generate())

    def premise(self) -> Step:
        divisor, term = self.given.divided_by, call("a", N)
        equation = call("Eq", divisor * term if divisor > 1 else term, self.product)
        return Step("rows", ("With a step for each row, ", equation, "."), lemma=LOCAL_RULES)

    def definition(self) -> Text:
        return (*self._what_is_counted(), *self._notation())

    def _what_is_counted(self) -> Iterator[str | Expr]:
        given = self.given
        share = f"1/{given.divided_by} of " * (given.divided_by > 1)
        yield f"Let a(n) be {share}the {'total weight' if given.weights else 'number'} of "
        rows = ("(", self.length, ")") if self.shift else (self.length,)
        yield from ("the " * bool(given.weights), *rows, f" by {given.width} arrays")
        yield f" over 0..{given.alphabet - 1}"
        if given.wrap:
            yield ", with the last column next to the first"
        if given.corner is not None:
            yield f", with top left cell {given.corner}"
        if given.new_values_in_order:
            yield ", with new values introduced in the order 0, 1, ... row by row"
        if given.rule != Num(1) or given.exceptions:
            yield from (", in which ", given.rule)
            yield (
                f" fails at exactly {given.exceptions} of the cells"
                if given.exceptions
                else " holds at every cell"
            )
        if given.weights:
            weights = call("Tuple", *map(expression, given.weights))
            yield from (
                ". The values 0, 1, ... weigh ",
                weights,
                ", and an array weighs the product over its cells",
            )
        yield "."

    def _notation(self) -> Iterator[str]:
        rule = self.given.rule
        used = {part.name for part in walk(rule) if isinstance(part, Call)} | free_names(rule)
        notes = [meaning for name, meaning in MEANINGS.items() if name in used]
        tallies = used & (SHORTHANDS - {"avoid"})
        if tallies:
            notes.append("a place outside the array is no neighbour")
        if tallies and self.given.wrap:
            notes.append("a cell that several offsets reach counts once for each")
        opposite = " and the opposite" + " (except in avoid)" * ("avoid" in used) if tallies else ""
        for name in filter(used.__contains__, DIRECTIONS):
            offsets = ", ".join(map(str, DIRECTIONS[name]))
            notes.append(f"{name} is {offsets}{opposite}")
        if "x" not in used and used & MEANINGS.keys():
            notes.append("an offset (i, j) goes i rows down and j columns right")
        if "column" in used:
            notes.append("the cell's column is counted from 0")
        if "width" in used:
            notes.append(f"width is {self.given.width}")
        if notes:
            yield f" Here {'; '.join(notes)}."


PROBLEM = Problem(
    "arrays",
    "n x width arrays, or words, in which a local rule holds at every cell",
    ArrayParams,
    Arrays,
    "width: 3\nalphabet: 2\nrule: x(0,0) + x(0,1) < 2 and x(0,0) + x(1,0) < 2",
)
