"""An automaton that reads an array cell by cell, and remembers only what the rule still asks."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cache, partial

from nzero.algebra import ONE, ZERO, Scalar
from nzero_arrays.diagrams import Diagram, Diagrams
from nzero_arrays.parameters import ArrayParams
from nzero_arrays.rules import compile_rule

# The next column, the values allowed there, how many more cells must break the rule, and the
# open rules: those that are undecided, as functions of the cells to come, in rows 0, 1, ...
State = tuple[int, range, int, tuple[Diagram, ...]]


class Scanner:
    """Each array that is counted is one walk from `start` to a state that `accepts`."""

    def __init__(self, given: ArrayParams) -> None:
        self.given, self.weights = given, given.weights or [1] * given.alphabet
        self.diagrams = diagrams = Diagrams()
        self.false, self.true = diagrams.constant(ZERO), diagrams.constant(ONE)  # the least two
        row = given.width + 1
        self.move_up = diagrams.shifter(-row)
        self.if_row_exists = cache(partial(diagrams.branches, variable=0, count=2))
        self.by_value = [
            cache(partial(diagrams.branches, variable=place, count=given.alphabet))
            for place in range(1, row)
        ]
        # Each row opens one rule for each column: the one that reads no higher than that row.
        self.opened: list[Diagram] = []
        self.memory = above = 0  # how many rows below its first, and above its own, a rule reads
        for column in range(given.width):
            rule = compile_rule(given, column, diagrams)
            if rows := {variable // row for variable in diagrams.variables(rule)}:
                self.opened.append(diagrams.shifter(-min(rows) * row)(rule))
                self.memory, above = max(self.memory, max(rows) - min(rows)), max(above, -min(rows))

        rules: list[Diagram] = []
        for _ in range(above):  # the missing rows over the array
            rules = [self.move_up(self.if_row_exists(rule)[0]) for rule in rules + self.opened]
        values = range(1 if given.new_values_in_order else given.alphabet)
        first = values if given.corner is None else range(given.corner, given.corner + 1)
        self.start: State = (0, first, given.exceptions, _undecided(rules, self.true))

    def step(self, state: State) -> Iterator[tuple[State, Scalar]]:
        """Yield the state that each value of the next cell leads to, with the value's weight."""
        column, values, exceptions, rules = state
        if column == 0:
            rules = tuple(self.if_row_exists(rule)[1] for rule in (*rules, *self.opened))
        outcomes = list(zip(*map(self.by_value[column], (self.true, *rules)), strict=True))
        column, allowed = (column + 1) % self.given.width, range(self.given.alphabet)
        in_order = self.given.new_values_in_order
        for value in values:
            if (left := exceptions - outcomes[value].count(self.false)) >= 0:
                rest = outcomes[value] if column else map(self.move_up, outcomes[value])
                # Two equal rules fail together, which matters only while failures are counted.
                undecided = _undecided(rest if left else set(rest), self.true)
                following = allowed[: max(values.stop, value + 2)] if in_order else allowed
                yield (column, following, left, undecided), self.weights[value]

    def accepts(self, state: State) -> bool:
        """Whether the array may end after a full row, so that no further row exists."""
        _, _, exceptions, rules = state
        return list(map(self.diagrams.at_zero, rules)).count(ZERO) == exceptions


def _undecided(rules: Iterable[Diagram], true: Diagram) -> tuple[Diagram, ...]:
    ordered = sorted(rules)
    return tuple(ordered[bisect_right(ordered, true) :])
