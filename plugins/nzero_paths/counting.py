"""Counting the paths step by step. It shares nothing with the grammar, and so checks it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from math import factorial
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from nzero.plugin import TooLarge
from nzero_paths.model import Model

MAX_WORK = 20_000_000  # steps that are taken, each for many paths at once

Position = tuple[int, int]  # a state and a height


class Edge(NamedTuple):
    run: int
    target: Position
    mark: Any
    name: str


def edges_of(model: Model) -> Callable[[Position], list[Edge]]:
    """The steps that may be taken from each position. Where no height matters, it stays 0."""

    @cache
    def edges(position: Position) -> list[Edge]:
        state, height = position
        found = []
        for move in model.allowed(state, height):
            if model.within(reached := 0 if model.is_flat else height + move.step.rise):
                mark = model.mark(move, height)
                found.append(Edge(move.step.run, (move.target, reached), mark, move.name))
        return found

    return edges


def layers(model: Model, order: int) -> Iterator[dict[Position, Any]]:
    """For each length 0, 1, ..., the paths' weight at each position that they reach.

    A path with the statistic X weighs exp(X z), modulo z^(order + 1); for order 0, just 1.
    """

    @cache
    def weight(mark: Any) -> fmpq_poly:
        return fmpq_poly([fmpq(mark) ** j / factorial(j) for j in range(order + 1)])

    edges, work = edges_of(model), 0
    ahead: dict[int, dict[Position, Any]] = defaultdict(lambda: defaultdict(int))
    ahead[0][0, 0] = weight(0) if order else 1
    for length in count():
        yield (layer := ahead.pop(length, {}))
        work += len(layer) * len(model.steps) * (8 + order if order else 1)
        if work > MAX_WORK:
            raise TooLarge(f"these paths are counted up to the length {length:,}")
        for position, paths in layer.items():
            for run, target, mark, _ in edges(position):
                longer = paths.mul_low(weight(mark), order + 1) if order and mark else paths
                ahead[length + run][target] += longer


class Totals:
    """The totals of the powers 0 to `order` of the statistic, over the paths of each length."""

    def __init__(self, model: Model, order: int) -> None:
        self.model, self._layers = model, layers(model, order)
        self._sums: list[fmpq_poly] = []
        self._limit: TooLarge | None = None

    def at(self, length: int, power: int) -> fmpq:
        while len(self._sums) <= length:
            if self._limit:  # a generator that has raised would look merely finished
                raise self._limit
            try:
                layer = next(self._layers)
            except TooLarge as limit:
                self._limit = limit
                raise
            states, end = range(len(self.model.moves)), self.model.end
            ending = layer.values() if end is None else (layer.get((s, end), 0) for s in states)
            self._sums.append(fmpq_poly(sum(ending)))
        return self._sums[length][power] * factorial(power) if length >= 0 else fmpq(0)
