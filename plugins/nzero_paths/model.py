"""The paths that a spec allows, as an automaton that reads steps and knows the height."""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm
from typing import Any

from attrs import frozen
from flint import fmpq

from nzero.language import Expr
from nzero.plugin import BadInput, TooLarge
from nzero_paths.heights import Heights
from nzero_paths.parameters import PathParams, Step
from nzero_paths.words import Word, spelling

AREA = "area"
MAX_STATES = 400


@frozen
class Move:
    """A step from a state to `target`. It may not complete any of the words in `risks`."""

    name: str
    step: Step
    target: int
    risks: tuple[Pattern, ...]
    counted: bool  # it completes the word that is the statistic

    def is_safe(self, height: int) -> bool:
        """Whether it completes no avoided word, if it starts at this height."""
        return not any(pattern.ends_from(height) for pattern in self.risks)


@frozen
class Pattern:
    """A word that starts at one of some heights. `climb` is its rise before its last step."""

    word: Word
    heights: Heights
    climb: int

    def ends_from(self, height: int) -> bool:
        """Whether the word counts, if its last step starts at this height."""
        return (height - self.climb) in self.heights


class Model:
    """A state is the longest end of the path that begins a word of interest; 0 is the empty one.

    Above `high` and below `low`, what may happen depends only on the height modulo `period`.
    """

    def __init__(self, given: PathParams) -> None:
        self.given, self.steps = given, dict(given.steps)
        self.floor, self.ceiling, self.end = given.floor, given.ceiling, given.end
        self.avoided = [self._pattern(x.word, x.condition, "avoid") for x in given.avoid]
        self.counted: Pattern | None = None
        self.area = False
        if (statistic := given.statistic) and statistic.word != AREA:
            self.counted = self._pattern(statistic.word, statistic.condition, "statistic")
        elif statistic:
            self.area = True
            if statistic.condition or AREA in self.steps or set(AREA) <= self.steps.keys():
                cause = "`area` takes no condition, and the names of the steps may not spell it"
                raise BadInput(cause, key="statistic")
        patterns = [*self.avoided, *filter(None, [self.counted])]
        self.moves = self._automaton(patterns)
        conditional = [p for p in patterns if not p.heights.is_everything]
        limits = (self.floor, self.ceiling, self.end)
        self.is_flat = limits == (None,) * 3 and not (conditional or self.area)  # no height matters
        self.period = lcm(*(p.heights.period for p in conditional))
        special = [h + p.climb for p in conditional for h in p.heights.irregular]
        self.low = min([0, self.end or 0, *special]) if self.floor is None else self.floor
        self.high = max([0, self.end or 0, *special]) if self.ceiling is None else self.ceiling

    def _pattern(self, text: str, condition: Expr | None, key: str) -> Pattern:
        try:
            word = spelling(text, self.steps)
            heights = Heights(condition, self.floor, self.ceiling)
        except BadInput as error:
            error.key = key
            raise
        return Pattern(word, heights, sum(self.steps[name].rise for name in word[:-1]))

    def _automaton(self, patterns: list[Pattern]) -> list[list[Move]]:
        beginnings = {p.word[:i] for p in patterns for i in range(len(p.word))} | {()}
        states: list[Word] = [()]
        moves = []
        for state in states:
            own = []
            for name, step in self.steps.items():
                endings = [(*state, name)[i:] for i in range(len(state) + 2)]
                risks = tuple(p for p in self.avoided if p.word in endings)
                if any(p.heights.is_everything for p in risks):
                    continue
                if (target := next(x for x in endings if x in beginnings)) not in states:
                    states.append(target)
                counted = self.counted is not None and self.counted.word in endings
                own.append(Move(name, step, states.index(target), risks, counted))
            moves.append(own)
            if len(states) > MAX_STATES:
                raise TooLarge(f"too many states: the words need over {MAX_STATES}", key="avoid")
        return moves

    def within(self, height: int) -> bool:
        """Whether a height is between the floor and the ceiling."""
        above_floor = self.floor is None or height >= self.floor
        return above_floor and (self.ceiling is None or height <= self.ceiling)

    def allowed(self, state: int, height: int) -> Iterator[Move]:
        """The moves from a state at a height that complete no avoided word."""
        return (move for move in self.moves[state] if move.is_safe(height))

    def is_end(self, height: int) -> bool:
        """Whether a path may end at a height."""
        return self.end in (None, height)

    def mark(self, move: Move, height: int, base: int = 0) -> Any:
        """What a move from a height adds to the statistic. The area is that above `base`."""
        if not self.area:
            return int(move.counted and self.counted is not None and self.counted.ends_from(height))
        # The heights at x = 1, ..., run of the step are height + x rise/run.
        run, rise = move.step.run, move.step.rise
        twice = 2 * run * (height - base) + rise * (run + 1)
        return fmpq(twice, 2) if twice % 2 else twice // 2
