"""The subgraphs of a product as walks, with one step for each vertex.

A vertex is remembered from its own step until its last edge. There are three banks of slots,
each with a slot for every vertex of G: the layer being built, the one before it, and, along a
cycle, the first layer, which waits for the edges from the last.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from nzero.plugin import Lemma, TooLarge
from nzero.routes.transfer import MAX_STATES, Tally
from nzero_spanning_trees.graphs import Graph
from nzero_subgraphs.kinds import ABSENT, Kind, relabelled

MAX_WORK = 100_000_000  # the choices at edges in all states, times about what one costs

NEW, OLD, FIRST = range(3)  # the banks

FRONTIERS = Lemma(
    "Subgraphs by frontiers",
    "Let a kind of subgraph be such that the ways to complete a partial one depend only on finitely"
    " many facts about the vertices that still await an edge, the frontier. Then the subgraphs of"
    " a product with m layers are the walks of m steps in a finite graph that does not depend"
    " on m.",
    "Add the layers one by one, each with its edges and those to the layer before, and decide which"
    " of them to take. The frontier is the last layer, and along a cycle also the first. Let the"
    " state be the facts about it, and drop a choice that wrongs a vertex as it leaves the"
    " frontier. Along a cycle, the end of a walk also decides the edges from the last layer to the"
    " first. Each subgraph is then exactly one sequence of choices.",
)


class Part(NamedTuple):
    """An edge from the vertex `a`, `back` layers earlier, to the vertex `b`; or the vertex `b`."""

    a: int | None
    b: int
    back: int = 0


class State(NamedTuple):
    layers: int  # how many are finished: 0, 1, or 2 for more
    vertex: int  # the next one of the new layer
    labels: bytes


# The weight of each outcome of the choices so far: the labels, and the sum of the increments.
Outcomes = dict[tuple[bytes, Any], int]


class Sweep:
    """The subgraphs of one kind. `increment(part)` is what taking a vertex or an edge adds to X.

    Increments only have to add up, starting from `zero`.
    """

    def __init__(
        self,
        graph: Graph,
        product: str,
        kind: Kind,
        increment: Callable[[Part], Any],
        zero: Any = 0,
    ) -> None:
        self.graph, self.kind, self.increment, self.zero = graph, kind, increment, zero
        self.k, self.cyclic, self.work = graph.size, product == "cycle", 0
        self.inside = [Part(*sorted(edge)) for edge in graph.edges]
        self.between = [Part(v, v, 1) for v in range(self.k)]
        if product == "strong":
            self.between += [Part(*e, 1) for edge in graph.edges for e in (edge, edge[::-1])]
        self._plan = cache(self._planned)

    def tally(self, limit: int = MAX_STATES) -> Tally[State]:
        """A stride is a layer. The walk with no layer counts for nothing."""
        empty = State(0, 0, bytes(self.k * (3 if self.cyclic else 2)))
        return Tally([(empty, 1, self.zero)], self.step, self.final, limit, self.k, self.meaning)

    def _slot(self, bank: int, vertex: int) -> int:
        return bank * self.k + vertex

    def _last_bank(self, layers: int) -> int:
        """The bank of the last finished layer."""
        return FIRST if self.cyclic and layers == 1 else OLD

    def _planned(self, layers: int, v: int) -> tuple[list[tuple[int, int, Part]], dict[int, int]]:
        """The edges of a step, with their slots, and how many more each slot has after it."""
        last = self._last_bank(layers)
        edges = [
            (self._slot(last if part.back else NEW, part.a or 0), self._slot(NEW, part.b), part)
            for part in self.between * bool(layers) + self.inside
        ]
        later = Counter(slot for a, b, part in edges if part.b > v for slot in (a, b))
        later.update(self._slot(NEW, part.a or 0) for part in self.between)
        if self.cyclic:  # the first layer also awaits the last
            later.update(self._slot(FIRST if layers else NEW, w) for w in range(self.k))
        now = [edge for edge in edges if edge[2].b == v]
        touched = {self._slot(NEW, v), *(a for a, _, _ in now)}
        return now, {slot: later[slot] for slot in touched}

    def step(self, state: State) -> Iterator[tuple[State, int, Any]]:
        """Add a vertex with its edges to earlier ones, and forget those that have all theirs."""
        (layers, v, labels), kind = state, self.kind
        edges, later = self._plan(layers, v)
        outcomes: Outcomes = {
            (relabelled(labels, {self._slot(NEW, v): label}), self._gain(Part(None, v), taken)): 1
            for label, taken in kind.vertex(labels)
        }
        forgotten = {slot: ABSENT for slot, count in later.items() if not count}
        for (found, x), weight in self._with_edges(outcomes, edges).items():
            if all(kind.needs.get(found[slot], 0) <= count for slot, count in later.items()):
                yield self._next(layers, v, relabelled(found, forgotten)), weight, x

    def _next(self, layers: int, v: int, labels: bytes) -> State:
        if v + 1 < self.k:
            return State(layers, v + 1, labels)
        new, nothing, first = labels[: self.k], bytes(self.k), labels[2 * self.k :]
        if not self.cyclic:
            return State(1, 0, self.kind.canonical(nothing + new))
        banks = nothing + new + first if layers else nothing + nothing + new
        return State(min(layers + 1, 2), 0, self.kind.canonical(banks))

    def final(self, state: State) -> Iterator[tuple[int, Any]]:
        """Close the cycle, if there is one. For one layer its edges are loops."""
        if not state.layers:
            return
        last = self._last_bank(state.layers)
        closing = [(self._slot(last, p.b), self._slot(FIRST, p.b), p) for p in self.between]
        outcomes: Outcomes = {(state.labels, self.zero): 1}
        for (labels, x), weight in self._with_edges(outcomes, closing * self.cyclic).items():
            if self.kind.is_complete(labels):
                yield weight, x

    def _with_edges(self, outcomes: Outcomes, edges: Iterable[tuple[int, int, Part]]) -> Outcomes:
        for a, b, part in edges:
            self.work += len(outcomes) * (self.k + 25)
            if self.work > MAX_WORK:
                raise TooLarge("the transfer matrix has too many states and steps to be found")
            before, outcomes, gain = outcomes, defaultdict(int), self.increment(part)
            for (labels, x), weight in before.items():
                for after, taken in self.kind.edge(labels, a, b):
                    outcomes[after, x + gain if taken else x] += weight
        return outcomes

    def _gain(self, part: Part, taken: bool) -> Any:
        return self.increment(part) if taken else self.zero

    def meaning(self, state: State) -> str:
        """A state between two layers, in words."""

        def layer(bank: int) -> str:
            labels = state.labels[self._slot(bank, 0) : self._slot(bank + 1, 0)]
            return ", ".join(map(self.kind.word, labels))

        if not state.layers:
            return "no layer yet"
        if self._last_bank(state.layers) == FIRST:
            return f"the only layer: {layer(FIRST)}"
        return f"last layer: {layer(OLD)}" + (f"; first layer: {layer(FIRST)}" * self.cyclic)
