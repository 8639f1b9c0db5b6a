"""The `walks` problem: weighted walks in a graph, or u M^n v for a matrix."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from nzero.algebra import ONE, Scalar, parameters_of
from nzero.errors import TooLarge, unknown_name
from nzero.language import Expr, N, Quoted, Text, call, expression
from nzero.plugin import (
    BadInput,
    Bound,
    Lemma,
    Node,
    Problem,
    Reader,
    Sequence,
    Step,
    param,
    params,
    statistics,
)
from nzero.plugin.length import Length
from nzero_arrays.counting import MAX_SHIFT, WEIGHT, AutomatonSequence

if TYPE_CHECKING:
    from nzero.routes.transfer import Automaton, Tally

MOST_LISTED = 40  # edges in a definition

Pair = tuple[str | None, str]
Weighted = tuple[tuple[str, Scalar], ...]

CLOSED_WALKS = Lemma(
    "Closed walks",
    "In a graph with d states, let a closed walk weigh the product of the weights of its edges,"
    " times a factor that depends on its first state. Then the total weights of the closed walks"
    " of j = 0, 1, ... steps obey the recurrence that the characteristic polynomial of the graph's"
    " matrix gives. So they are u M^j v, where M is its companion matrix, v holds the first d of"
    " them, and u picks the first.",
    "They are a fixed combination of the diagonal entries of the j-th power of the graph's matrix."
    " By the Cayley-Hamilton theorem, each entry obeys that recurrence.",
)


@frozen
class Graph:
    states: tuple[str, ...]
    edges: tuple[tuple[str, str, Scalar], ...]


def _labelled(node: Node) -> Iterator[tuple[str, Node]]:
    # A `for` name means the same as a key as it does elsewhere.
    return ((evolve(entry, value=key).text(), entry) for key, entry in node.entries().items())


def _weighted(node: Node) -> Weighted:
    """A state, a list of states, or {state: weight}."""
    if node.is_mapping:
        return tuple((state, WEIGHT.read(entry)) for state, entry in _labelled(node))
    return tuple((item.text(), ONE) for item in (node.items() if node.is_list else [node]))


def _edge(node: Node) -> tuple[str, str, Scalar]:
    if len(parts := node.items()) not in (2, 3):
        raise node.error("write an edge as [from, to] or [from, to, weight]")
    return parts[0].text(), parts[1].text(), WEIGHT.read(parts[2]) if parts[2:] else ONE


def _require_brackets(node: Node, sources: set[str], edges: list[tuple[str, str, Scalar]]) -> None:
    """YAML reads `a: b, c` as an edge to one state, named "b, c"."""
    for _, target, _ in edges:
        pieces = target.replace(",", " ").split()
        if target not in sources and len(pieces) > 1 and sources.issuperset(pieces):
            listed = _shown(", ".join(pieces))[:60]
            raise node.error(f"put a list of states in brackets, as in [{listed}]")


def _edges(node: Node) -> Graph:
    if node.is_mapping:
        rows = [(source, _weighted(entry)) for source, entry in _labelled(node)]
        edges = [(source, *target) for source, targets in rows for target in targets]
        _require_brackets(node, {source for source, _ in rows}, edges)
    else:
        rows, edges = [], list(map(_edge, node.items()))
    states = [source for source, _ in rows] + [state for edge in edges for state in edge[:2]]
    if not states:
        raise node.error("the graph has no states")
    return Graph(tuple(dict.fromkeys(states)), tuple(edges))


def _matrix(node: Node) -> Graph:
    if not (rows := node.items()):
        raise node.error("the matrix has no rows")
    states, edges = tuple(str(i) for i in range(1, len(rows) + 1)), []
    for source, row in zip(states, rows, strict=True):
        if len(entries := row.items()) != len(rows):
            raise row.error(f"the matrix must be square, so a row needs {len(rows)} entries")
        weights = zip(states, map(WEIGHT.read, entries), strict=True)
        edges += [(source, target, weight) for target, weight in weights if weight != 0]
    return Graph(states, tuple(edges))


_STATES = Reader(_weighted, {"type": ["string", "number", "array", "object"]})


@frozen
class WalkParams:
    matrix: Graph | None = param(
        Reader(_matrix, params.list_of(params.list_of(WEIGHT)).schema),
        "a square matrix, as a list of rows; its states are 1, 2, ...",
        None,
    )
    edges: Graph | None = param(
        Reader(_edges, {"type": ["array", "object", "string"]}),
        "a list of [from, to] or [from, to, weight], or {from: [to, ...]}, or {from: {to: weight}}",
        None,
    )
    start: Weighted | None = param(
        _STATES, "a state, a list, or {state: weight}; default all", None
    )
    end: Weighted | None = param(_STATES, "a state, a list, or {state: weight}; default all", None)
    closed: bool = param(params.boolean(), "count only walks that end where they start", False)
    shift: int = param(params.integer(-MAX_SHIFT, MAX_SHIFT), "a(n) has n + shift steps", 0)
    offset: int | None = param(params.integer(-MAX_SHIFT, MAX_SHIFT), "the first n", None)
    statistic: Weighted | None = param(
        _STATES,
        "states, or edges as `from -> to`, to count along a walk; or {each: value}",
        None,
    )
    moment: int | None = statistics.moment_param()
    kind: str | None = statistics.kind_param()


class Walks(AutomatonSequence):
    def __init__(self, given: WalkParams) -> None:
        if (graph := given.matrix or given.edges) is None or (given.matrix and given.edges):
            raise BadInput("give either `matrix` or `edges`")
        self.given, self.graph = given, graph
        self.start, self.end = self._vector(given.start, "start"), self._vector(given.end, "end")
        weights = [*self.start.values(), *self.end.values(), *(edge[2] for edge in graph.edges)]
        offset = max(0, -given.shift) if given.offset is None else given.offset
        self.weights, self.weighted = weights, any(weight != 1 for weight in weights)
        self.visits, self.crossings = self._marked(given.statistic or ())
        values = [value for _, value in given.statistic or ()]
        super().__init__(offset, Length(1, given.shift), 0, weights + values)
        if len(parameters_of(weights)) > max(len(graph.states), 2):  # too many to interpolate
            self.ansatzes = ("scheme",)

    def _marked(self, listed: Weighted) -> tuple[dict[str, Scalar], dict[tuple[str, str], Scalar]]:
        """What the statistic gains at each state, and along each edge."""
        states = set(self.graph.states)
        arrows = defaultdict(set)
        for source, target, _ in self.graph.edges:
            arrows[f"{source} -> {target}"].add((source, target))
        visits, crossings = {}, {}
        for name, value in listed:
            if (name in states) + len(arrows.get(name, ())) > 1:
                raise BadInput(f"'{_shown(name)[:40]}' names two things", key="statistic")
            if name in states:
                visits[name] = value
            elif name in arrows:
                crossings[arrows[name].copy().pop()] = value
            else:
                known = list(map(_shown, [*self.graph.states[:50], *list(arrows)[:50]]))
                raise BadInput(unknown_name("state or edge", _shown(name), known), key="statistic")
        if len(visits) + len(crossings) < len(listed):
            raise BadInput("a state or an edge is repeated", key="statistic")
        return visits, crossings

    def _vector(self, listed: Weighted | None, key: str) -> dict[str, Scalar]:
        if listed is None:
            return dict.fromkeys(self.graph.states, ONE)
        known, vector = set(self.graph.states), {}
        hint = "for a vector of weights, write {state: weight}"
        for state, weight in listed:
            if state not in known and self.given.matrix:
                cause = f"the states of the matrix are 1..{len(known)}, not '{_shown(state)[:40]}'"
                raise BadInput(f"{cause}; {hint}", key=key)
            if state not in known:
                names = list(map(_shown, self.graph.states[:100]))
                raise BadInput(unknown_name("state", _shown(state), names), key=key)
            if state in vector:
                raise BadInput(f"the state '{_shown(state)[:40]}' is repeated; {hint}", key=key)
            vector[state] = weight
        return vector

    def walks(self) -> tuple[Tally[Any], int]:
        from nzero.routes.transfer import Tally

        leaving = defaultdict(list)
        for source, target, weight in self.graph.edges:
            gain = self.visits.get(target, 0) + self.crossings.get((source, target), 0)
            leaving[source].append((target, weight, gain))
        closed = self.given.closed

        # A state is a pair: where a closed walk has to end, or None; and where the walk is.
        def step(pair: Pair) -> Iterator[tuple[Pair, Scalar, Scalar]]:
            return (((pair[0], target), weight, gain) for target, weight, gain in leaving[pair[1]])

        def final(pair: Pair) -> list[tuple[Scalar, Scalar]]:
            return [(self.end.get(pair[1], 0), 0)] * (pair[0] in (None, pair[1]))

        def meaning(pair: Pair) -> str:
            return f"at {_shown(pair[1])}" + (f", from {_shown(pair[0] or '')}" if closed else "")

        initial = [
            ((state if closed else None, state), weight, self.visits.get(state, 0))
            for state, weight in self.start.items()
        ]
        return Tally(initial, step, final, meaning=meaning), 0

    @cached_property
    def _shortened(self) -> Automaton | None:
        """For closed walks, an automaton with no more states than the graph, in place of pairs.

        It is made only with several symbols, where each further term costs far more than the last.
        """
        from nzero.routes.transfer import companion

        states, pairs = self.graph.states, self.objects.automaton(0)
        several = len(parameters_of(self.weights)) > 1
        if not (self.given.closed and several and len(states) < pairs.size):
            return None
        try:
            pairs.afford(2 * len(states), self.objects.place(self.offset))
        except TooLarge:  # the true order may be lower still, and the pairs look for that
            return None
        place = {state: i for i, state in enumerate(states)}
        rows: list[dict[int, Scalar]] = [{} for _ in states]
        for source, target, weight in self.graph.edges:
            row, j = rows[place[source]], place[target]
            row[j] = row.get(j, 0) + weight
        return companion(rows, pairs.terms())

    @property
    def automaton(self) -> Automaton:
        return self._shortened or super().automaton

    def generate(self) -> Iterator[object]:
        return self.objects.sequence(None).generate()  # by the pairs, which need no estimate

    def bound(self) -> Bound:
        if not self._shortened:
            return super().bound()
        text = "Take for M the companion matrix of the graph's characteristic polynomial."
        why = Step("closed walks", (text,), (), CLOSED_WALKS)
        return self._shortened.bound(self.offset, why, skipped=self.objects.place(self.offset))

    def premise(self) -> Step:
        closed = ", once for each state that a walk may start from" * self.given.closed
        matrix = ("With ", self.letter("M"), f" holding the weights of the edges{closed}, ")
        return Step("walks", (*matrix, call("Eq", call("a", N), self.product), "."))

    def definition(self) -> Text:
        what = "total weight of the" if self.weighted else "number of"
        return (f"Let a(n) be the {what} ", *self.name(), ".")

    def statistic(self) -> Text:
        listing = _listing(self.given.statistic or (), ", ", "nothing")
        return ("the number of times that the walk is at or takes one of: ", *listing)

    def name(self) -> tuple[str | Expr, ...]:
        given, graph = self.given, self.graph
        text: list[str | Expr] = [f"{'closed ' * given.closed}walks of length ", self.length]
        for word, listed in (("from", given.start), ("to", given.end)):
            if listed is not None:
                text += [f" {word} ", *_listing(listed, " or ", "no state")]
        arrows = tuple((f"{source} -> {target}", weight) for source, target, weight in graph.edges)
        edges = _listing(arrows, ", ", "none")
        return (
            *text,
            f" in the directed graph on {_states(len(graph.states))} with edges ",
            *edges,
        )


def _states(count: int) -> str:
    return f"{count:,} state" + "s" * (count != 1)


def _shown(name: str) -> str:
    """A name with its control characters spelt out."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in name)


def _listing(items: Weighted, separator: str, empty: str) -> Iterator[str | Expr]:
    for i, (name, weight) in enumerate(items[:MOST_LISTED]):
        yield Quoted(separator * (i > 0) + _shown(name))
        if weight != 1:
            yield from (" (weight ", expression(weight), ")")
    if len(items) > MOST_LISTED:
        yield f"{separator}... ({len(items):,} in all, as the spec lists them)"
    if not items:
        yield empty


def build(given: WalkParams) -> Sequence:
    walks = Walks(given)
    return walks.asked_for(statistics.requested(given), walks.weights)


PROBLEM = Problem(
    "walks",
    "weighted walks in a graph or automaton: u M^n v for a matrix of numbers or symbols",
    WalkParams,
    build,
    "matrix: [[1, v], [1, 0]]\nstart: 1",
)
