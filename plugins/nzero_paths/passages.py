"""The grammar of the paths, by first passage.

Each step is cut into unit rises, so that a path meets every height on its way. A *place* is a
state of the automaton with the rise that its step has yet to make. The *zone* is the heights
from `low` to `high`. Beyond it, on either side, only the height modulo the period matters.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from nzero.plugin import Lemma
from nzero.routes.grammar import Grammar, Rule
from nzero_paths.model import Model

FIRST_PASSAGE = Lemma(
    "First passage",
    "Let paths have finitely many steps, and let an automaton that reads the steps decide which"
    " are allowed. Outside a finite zone of heights, let it know only the height modulo p. Then"
    " the paths have an unambiguous, proper grammar.",
    "Cut each step into unit rises. A path that leaves the zone either never comes back, or is"
    " cut where it first does. Likewise a path outside that moves one unit further out either"
    " never comes back to its height, or is cut where it first does. Each piece is described by"
    " its height modulo p and the states at its ends, so finitely many symbols suffice.",
)


class Place(NamedTuple):
    state: int
    pending: int  # the rise that is left of the step


class Finish(NamedTuple):
    """The ways to finish a path from a height in the zone."""

    height: int
    place: Place


class Passage(NamedTuple):
    """The paths from a height outside the zone, up to where they first come one unit nearer.

    They arrive at `arrival`. If that is None, they never come nearer, and end anywhere.
    """

    side: int  # 1 above the zone, -1 below it
    height: int
    place: Place
    arrival: Place | None


def grammar_of(model: Model) -> Grammar:
    """The grammar of a model's paths, marked by its statistic."""
    return Grammar(Finish(0, Place(0, 0)), _Decomposition(model).rules_of)


class _Decomposition:
    def __init__(self, model: Model) -> None:
        self.model, self.low, self.high = model, model.low, model.high
        moves = [move for own in model.moves for move in own]
        is_open = model.floor is None and model.ceiling is None
        if is_open:  # no step may cross the whole zone, or a symbol would need itself at once
            widest = max((abs(move.step.rise) for move in moves), default=0)
            self.high = max(self.high, self.low + widest - 1)
        self.arrivals: dict[int, list[Place | None]] = {}
        for side in (1, -1):
            inward = [move for move in moves if side * move.step.rise < 0]
            places = {Place(m.target, -side * i) for m in inward for i in range(abs(m.step.rise))}
            self.arrivals[side] = [*sorted(places), *[None] * (model.end is None)]

    def rules_of(self, symbol: Finish | Passage) -> Iterator[Rule]:
        return self._finishes(*symbol) if isinstance(symbol, Finish) else self._passages(*symbol)

    def _units(self, height: int, place: Place, base: int) -> Iterator[tuple[int, Any, int, Place]]:
        """The next unit moves: run, mark, rise and place. A step's first has its run and mark."""
        if place.pending:
            steps = [(0, 0, place.pending, place.state)]
        else:
            steps = [
                (move.step.run, self.model.mark(move, height, base), move.step.rise, move.target)
                for move in self.model.allowed(place.state, height)
            ]
        for run, mark, rise, state in steps:
            unit = (rise > 0) - (rise < 0)
            yield run, mark, unit, Place(state, rise - unit)

    def _beyond(self, side: int, height: int, place: Place, arrival: Place | None) -> Passage:
        """The symbol of a passage, at the like height that is nearest to the zone."""
        first = self.high + 1 if side > 0 else self.low - 1
        like = first + side * (side * (height - first) % self.model.period)
        return Passage(side, like, place, arrival)

    def _finishes(self, height: int, place: Place) -> Iterator[Rule]:
        if not place.pending and self.model.is_end(height):
            yield Rule(0)
        for run, mark, unit, after in self._units(height, place, 0):
            if self.low <= (reached := height + unit) <= self.high:
                yield Rule(run, mark, ((Finish(reached, after), 0),))
                continue
            for arrival in self.arrivals[unit] if self.model.within(reached) else ():
                away = (self._beyond(unit, reached, after, arrival), reached * self.model.area)
                rest = [(Finish(height, arrival), 0)] if arrival else []
                yield Rule(run, mark, (away, *rest))

    def _passages(
        self, side: int, height: int, place: Place, arrival: Place | None
    ) -> Iterator[Rule]:
        """A passage's area is measured from the height at which it starts."""
        if arrival is None and not place.pending:
            yield Rule(0)
        for run, mark, unit, after in self._units(height, place, height):
            if unit == 0:
                yield Rule(run, mark, ((Passage(side, height, after, arrival), 0),))
            elif unit != side and after == arrival:
                yield Rule(run, mark)
            elif unit == side:
                for back in self.arrivals[side]:
                    away = (self._beyond(side, height + side, after, back), side * self.model.area)
                    if back:
                        yield Rule(run, mark, (away, (Passage(side, height, back, arrival), 0)))
                    elif arrival is None:
                        yield Rule(run, mark, (away,))
