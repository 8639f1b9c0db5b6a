"""An automaton that reads an array cell by cell, and remembers only what the rule still asks."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from nzero import progress
from nzero.algebra import ONE, ZERO, Scalar
from nzero.language import evaluate
from nzero.plugin import TooLarge
from nzero_arrays.demands import Demands, demands, find_values, treats_values_alike
from nzero_arrays.diagrams import Diagram, Diagrams
from nzero_arrays.layout import Layout
from nzero_arrays.parameters import ArrayParams

MAX_WORK = 40_000_000  # open demands that are written into states

Open = tuple[Diagram, ...]


class State(NamedTuple):
    """The open demands are those that are undecided, as functions of the cells to come."""

    place: int  # of the next cell
    values: range  # that it may have
    rules: Open
    spent: int = 0  # the sum of the costs that are decided
    costs: Open = ()
    gains: Open = ()


class Move(NamedTuple):
    value: int  # of the cell
    last: int  # the number of the value of its last running value
    state: State
    gain: Scalar


class Scanner:
    """Each array that is counted is one walk from `start` to a state that `accepts`."""

    def __init__(self, given: ArrayParams) -> None:
        self.given, self.weights = given, given.weights or [1] * given.alphabet
        self.work = 0
        self.diagrams = diagrams = Diagrams()
        self.false, self.true = diagrams.constant(ZERO), diagrams.constant(ONE)  # the least two
        self.splitter, self.splitters = cache(diagrams.splitter), cache(self._splitters)
        asked = self._laid_out(Layout(given))
        # Whether the state itself keeps new values in order, in the order of the scan.
        self.in_order = given.new_values_in_order
        if self.in_order and self.layout.turned and not self.is_symmetric():
            asked, self.in_order = self._laid_out(Layout(given, track_order=True)), False
        self.breadth, line = self.layout.breadth, self.layout.line
        self.move_up = diagrams.shifter(-line)
        totals = [evaluate(total) for total in given.tally_in or ()]
        self.totals = {given.exceptions} if given.tally is None else set(totals)
        self.most = max(self.totals, default=0)

        # Each line opens the demands that read no earlier line.
        self.opened = Demands([], [], [])
        self.memory = above = 0  # how many lines past its first, and before its own, one reads
        for kind, opened in zip(asked, self.opened, strict=True):
            for demand in kind:
                if lines := {variable // line for variable in diagrams.variables(demand)}:
                    opened.append(diagrams.shifter(-min(lines) * line)(demand))
                    self.memory = max(self.memory, max(lines) - min(lines))
                    above = max(above, -min(lines))

        values = range(1 if self.in_order else given.alphabet)
        first = values if given.corner is None else range(given.corner, given.corner + 1)
        state = State(0, first, ())
        for _ in range(above):  # the missing lines before the array
            state = self._moved_up(self._with_line(state, 0, exists=False))
        self.start = state

    def _laid_out(self, layout: Layout) -> Demands:
        self.layout = layout
        find_values(layout)
        self.asked = demands(layout, self.diagrams)
        return self.asked

    def is_symmetric(self) -> bool:
        """Whether the order in which the cells are read makes no difference to the new values."""
        return treats_values_alike(self.layout, self.diagrams, self.asked)

    def affordable(self, states: int) -> int:
        """How many states the limit on work allows, if the work so far went into so many."""
        return MAX_WORK * states // max(self.work, 1)

    def moves(self, state: State) -> Iterator[Move]:
        """The ways to fill the next cell."""
        if state.place == 0:
            state = self._with_line(state, 0, exists=True)
        return self._filled(state, 0, state.place, (state.place + 1) % self.breadth)

    def accepts(self, state: State) -> bool:
        """Whether the array may end after a full line, so that no further line exists."""
        at_zero = self.diagrams.at_zero
        spent = state.spent + sum(map(at_zero, state.costs))
        return spent in self.totals and all(map(at_zero, state.rules))

    def final(self, state: State) -> list[tuple[Scalar, Scalar]]:
        """The weight and the gain of ending here, if the array may."""
        return [(1, sum(map(self.diagrams.at_zero, state.gains)))] * self.accepts(state)

    def after(self, lines: int, limit: int) -> list[tuple[State, Scalar, Scalar]]:
        """The states after some lines, with the weight and gain of the ways to them.

        These lines are filled side by side. A rule about whole blocks then prunes from the first
        block on, and not only once the lines before its last have been filled in every way.
        """
        state = self.start
        for line in range(lines):
            state = self._with_line(state, line, exists=True)
        reached: dict[tuple[State, Scalar], Scalar] = {(state, 0): 1}
        for place in range(self.breadth):
            for line in range(lines):
                earlier, reached = reached, defaultdict(int)
                for (state, gained), weight in earlier.items():
                    progress.report("Finding states")
                    for value, _, target, gain in self._filled(state, line, place, None):
                        reached[target, gained + gain] += weight * self.weights[value]
                    if len(reached) > limit:
                        raise TooLarge(f"the transfer matrix has more than {limit:,} states")
        for _ in range(lines):
            reached = {(self._moved_up(s), gain): w for (s, gain), w in reached.items()}
        return [(state, weight, gain) for (state, gain), weight in reached.items()]

    def _with_line(self, state: State, line: int, exists: bool) -> State:
        """The state once it is known whether a line exists. That opens the line's demands."""
        split = self.splitter(line * self.layout.line, 2)
        opened: Iterable[Iterable[Diagram]] = self.opened
        if line:
            opened = (map(self.diagrams.shifter(line * self.layout.line), k) for k in self.opened)
        rules, costs, gains = (
            tuple([split(demand)[exists] for demand in (*old, *new)])
            for old, new in zip((state.rules, state.costs, state.gains), opened, strict=True)
        )
        return State(state.place, state.values, rules, state.spent, costs, gains)

    def _moved_up(self, state: State) -> State:
        place, values, rules, spent, costs, gains = state
        move = self.move_up
        rules = tuple(sorted(set(map(move, rules)) - {self.true}))
        costs, gains = (tuple(sorted(map(move, kind))) for kind in (costs, gains))
        return State(place, values, rules, spent, costs, gains)

    def _splitters(self, line: int, place: int) -> list[Callable[[Diagram], Open]]:
        """For a cell and then each of its running values, what their values leave of a diagram."""
        layout = self.layout
        return [
            self.splitter(layout.variable(line, place, name), layout.count(place, name))
            for name in layout.layers
        ]

    def _filled(self, state: State, line: int, place: int, then: int | None) -> Iterator[Move]:
        """Give a cell and its running values their values. The cell at `then` is next."""
        true, false = self.true, self.false
        cell, *running = self.splitters(line, place)
        # One tuple holds the rules, costs and gains, so that one zip splits them all.
        rules = 1 + len(state.rules)
        costs = rules + len(state.costs)
        undecided = (true, *state.rules, *state.costs, *state.gains)
        outcomes = list(zip(*map(cell, undecided), strict=True))
        ways = [(v, 0, outcomes[v]) for v in state.values if false not in outcomes[v][:rules]]
        for split in running:
            ways = [
                (value, last, outcome)
                for value, _, rest in ways
                for last, outcome in enumerate(zip(*map(split, rest), strict=True))
                if false not in outcome[:rules]
            ]
        self.work += len(ways) * len(undecided)
        if self.work > MAX_WORK:  # a wide array has long states, which fill the memory sooner
            raise TooLarge("the states of the transfer matrix are too many for their length")
        alphabet = range(self.given.alphabet)
        for value, last, outcome in ways:
            if then == 0:
                outcome = tuple(map(self.move_up, outcome))
            values = alphabet[: max(state.values.stop, value + 2)] if self.in_order else alphabet
            ordered = sorted(set(outcome[:rules]))
            open_rules = tuple(ordered[bisect_right(ordered, true) :])
            if len(outcome) == rules:
                yield Move(value, last, State(then or 0, values, open_rules, state.spent), 0)
                continue
            spent, open_costs = self._decided(outcome[rules:costs])
            if (spent := state.spent + int(spent)) > self.most:
                continue
            if spent == self.most:  # equal costs differ from one only while some may be paid
                open_costs = tuple(dict.fromkeys(open_costs))
            gain, open_gains = self._decided(outcome[costs:])
            target = State(then or 0, values, open_rules, spent, open_costs, open_gains)
            yield Move(value, last, target, gain)

    def _decided(self, summands: Open) -> tuple[Scalar, Open]:
        """The sum of the constants among some diagrams, and the others."""
        total, others = 0, []
        for summand in summands:
            if not self.diagrams.is_constant(summand):
                others.append(summand)
            elif summand != self.false:
                total += self.diagrams.at_zero(summand)
        return total, tuple(sorted(others))
