"""The graph of one layer, and the vertices of the product that a spec can name."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations, pairwise

from attrs import frozen
from flint import fmpz_mat

from nzero.algebra import as_integer
from nzero.errors import unknown_name
from nzero.language import Call, evaluate
from nzero.plugin import BadInput, Node, Reader, TooLarge

MAX_VERTICES = 100
MAX_EDGES = 5000

Edge = tuple[int, int]

_NAMED: dict[str, tuple[str, Callable[[int], Iterable[Edge]]]] = {
    "path": ("the path", lambda k: pairwise(range(k))),
    "cycle": ("the cycle", lambda k: pairwise([*range(k), 0])),
    "complete": ("the complete graph", lambda k: combinations(range(k), 2)),
    "star": ("the star with centre 1", lambda k: ((0, i) for i in range(1, k))),
}
_LAYERS = {"1": False, "first": False, "n": True, "last": True}


@frozen
class Graph:
    """A connected graph on the vertices 0, 1, ... Edges may be parallel; loops are left out."""

    labels: tuple[str, ...]
    edges: tuple[Edge, ...]
    description: str
    had_loops: bool = False

    def __attrs_post_init__(self) -> None:
        reached = self.distances(0)
        if lost := [label for i, label in enumerate(self.labels) if i not in reached]:
            cause = f"the graph is not connected: no path joins {self.labels[0]} and {lost[0]}"
            raise BadInput(cause, key="graph")

    @classmethod
    def named(cls, name: str, size: int) -> Graph:
        """path, cycle, complete or star, on the vertices labelled 1 to `size`."""
        words, edges = _NAMED[name]
        labels = tuple(str(i + 1) for i in range(size))
        vertices = f"the vertices 1 to {size}" if size > 1 else "the one vertex 1"
        listed = list(edges(size))
        kept = _without_loops(listed)
        return cls(labels, kept, f"{words} on {vertices}", len(kept) < len(listed))

    @classmethod
    def of_edges(cls, pairs: list[tuple[str, str]]) -> Graph:
        """The graph with these edges. Its vertices are numbered in order of appearance."""
        labels = tuple(dict.fromkeys(label for pair in pairs for label in pair))
        _check_size(len(labels))
        edges = _without_loops((labels.index(a), labels.index(b)) for a, b in pairs)
        listed = ", ".join(f"{{{a}, {b}}}" for a, b in pairs)
        return cls(labels, edges, f"the graph with the edges {listed}", len(edges) < len(pairs))

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def is_path(self) -> bool:
        """Whether the edges join the vertices in order."""
        return self.edges == tuple(pairwise(range(self.size)))

    def laplacian(self) -> fmpz_mat:
        matrix = fmpz_mat(self.size, self.size)
        for edge in self.edges:
            for a, b in (edge, edge[::-1]):
                matrix[a, a] += 1
                matrix[a, b] -= 1
        return matrix

    def distances(self, source: int) -> dict[int, int]:
        """The distance to each vertex that can be reached."""
        neighbours: list[set[int]] = [set() for _ in self.labels]
        for a, b in self.edges:
            neighbours[a].add(b)
            neighbours[b].add(a)
        found, queue = {source: 0}, [source]
        for a in queue:
            for b in neighbours[a] - found.keys():
                found[b] = found[a] + 1
                queue.append(b)
        return found

    def opposite_vertices(self) -> Edge:
        """Two vertices as far apart as any: the first such vertex, and its last partner."""
        pairs = ((d, -a, b) for a in range(self.size) for b, d in self.distances(a).items())
        _, a, b = max(pairs)
        return -a, b


@frozen
class Terminal:
    """A vertex of the first layer, or of the `last`."""

    vertex: int
    last: bool


def _without_loops(edges: Iterable[Edge]) -> tuple[Edge, ...]:
    return tuple((a, b) for a, b in edges if a != b)


def _check_size(vertices: int) -> None:
    if vertices > MAX_VERTICES:
        raise TooLarge(f"the limit is {MAX_VERTICES} vertices in a layer", key="graph")


def _label(node: Node) -> str:
    if node.is_list:  # such as the coordinates of a vertex
        return f"({', '.join(map(_label, node.items()))})"
    return node.text().strip()


def _pair(node: Node, what: str) -> list[Node]:
    if not node.is_list or len(node.items()) != 2:
        raise node.error(f"expected {what}")
    return node.items()


def _read_graph(node: Node) -> Graph:
    if node.is_list:
        if not 0 < len(node.items()) <= MAX_EDGES:
            raise node.error(f"a graph needs from 1 to {MAX_EDGES:,} edges; one vertex is path(1)")
        ends = (_pair(edge, "an edge as two vertices, such as [1, 2]") for edge in node.items())
        return Graph.of_edges([(_label(a), _label(b)) for a, b in ends])
    if not node.is_mapping:
        match node.expression(_NAMED):
            case Call(name, (argument,)) if name in _NAMED:
                size = as_integer(evaluate(argument))
                if size is None or size < 1:
                    raise node.error(f"in {name}(k), k is the number of vertices: 1 or more")
                _check_size(size)
                return Graph.named(name, size)
    raise node.error("a graph is path(k), cycle(k), complete(k), star(k) or a list of edges")


# A terminal as it is written: its text, and its vertex and layer if it can be read as those.
Written = tuple[str, tuple[str, bool] | None]


def _read_terminals(node: Node) -> tuple[Written, ...]:
    def written(item: Node) -> Written:
        parts = list(map(_label, item.items())) if item.is_list else []
        placed = len(parts) == 2 and parts[1] in _LAYERS
        return _label(item), (parts[0], _LAYERS[parts[1]]) if placed else None

    return tuple(map(written, _pair(node, "two terminals, such as [1, 3] or [[1, 1], [3, n]]")))


def terminals_of(graph: Graph, given: tuple[Written, ...] | None) -> tuple[Terminal, Terminal]:
    """The two terminals. Unless a layer is named, one is in the first and one in the last."""

    def terminal(written: Written, last: bool) -> Terminal:
        label, placed = written
        if label not in graph.labels and placed:
            label, last = placed
        if label not in graph.labels:
            hint = " (a terminal's layer is 1 or n)" if label.startswith("(") else ""
            raise BadInput(unknown_name("vertex", label, graph.labels) + hint, key="terminals")
        return Terminal(graph.labels.index(label), last)

    if given is None:
        a, b = graph.opposite_vertices()
        return Terminal(a, last=False), Terminal(b, last=True)
    first, second = terminal(given[0], last=False), terminal(given[1], last=True)
    if first == second:
        raise BadInput("the two terminals are the same vertex", key="terminals")
    return first, second


GRAPH = Reader(_read_graph, {"type": ["string", "array"], "items": {"type": ["array", "string"]}})
TERMINALS = Reader(_read_terminals, {"type": ["array", "string"], "minItems": 2, "maxItems": 2})
