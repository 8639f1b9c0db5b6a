"""The kinds of subgraph. Each says what to remember of a vertex, its label, and how edges act.

The labels of the remembered vertices are bytes, one for each slot. An unused slot is ABSENT.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar

ABSENT = 0

# The labels after a choice, and whether the choice takes the vertex or edge into the subgraph.
Choice = tuple[bytes, bool]


def relabelled(labels: bytes, changes: Mapping[int, int]) -> bytes:
    """The labels, with new ones in some slots."""
    changed = bytearray(labels)
    for slot, label in changes.items():
        changed[slot] = label
    return bytes(changed)


class Kind:
    """A kind of subgraph, which is a set of edges or else of vertices."""

    name: ClassVar[str]  # in the plural
    of_edges: ClassVar[bool]
    memory: ClassVar[str]  # what the labels say of each vertex, for the proof
    words: ClassVar[dict[int, str]]  # each label, for the witness
    # How many more edges a vertex of each label must have, if any.
    needs: ClassVar[dict[int, int]] = {}

    def vertex(self, labels: bytes) -> Iterable[tuple[int, bool]]:
        """The labels that a new vertex may get, and whether each takes it."""
        raise NotImplementedError

    def edge(self, labels: bytes, a: int, b: int) -> Iterable[Choice]:
        """The choices at a new edge between two slots. For a loop they are the same slot."""
        raise NotImplementedError

    def is_complete(self, labels: bytes) -> bool:
        """Whether the subgraph is one of the kind, if the graph has nothing more."""
        return self.needs.keys().isdisjoint(labels)

    def canonical(self, labels: bytes) -> bytes:
        """One spelling for all the labels that mean the same."""
        return labels

    def word(self, label: int) -> str:
        return self.words[label]


class Matchings(Kind):
    FREE, MATCHED = 1, 2
    name, of_edges, memory = "matchings", True, "whether it is matched"
    words: ClassVar = {FREE: "free", MATCHED: "matched"}

    def vertex(self, labels: bytes) -> Iterable[tuple[int, bool]]:
        return [(self.FREE, False)]

    def edge(self, labels: bytes, a: int, b: int) -> Iterator[Choice]:
        yield labels, False
        if a != b and labels[a] == labels[b] == self.FREE:
            yield relabelled(labels, {a: self.MATCHED, b: self.MATCHED}), True


class PerfectMatchings(Matchings):
    name = "perfect matchings"
    needs: ClassVar = {Matchings.FREE: 1}


class IndependentSets(Kind):
    OUT, IN = 1, 2
    name, of_edges, memory = "independent sets", False, "whether it is in the set"
    words: ClassVar = {OUT: "out", IN: "in"}

    def vertex(self, labels: bytes) -> Iterable[tuple[int, bool]]:
        return [(self.OUT, False), (self.IN, True)]

    def edge(self, labels: bytes, a: int, b: int) -> Iterable[Choice]:
        return [] if labels[a] == labels[b] == self.IN else [(labels, False)]


class DominatingSets(Kind):
    WAITING, DOMINATED, IN = 1, 2, 3
    name, of_edges = "dominating sets", False
    memory = "whether it is in the set, or else has a neighbour that is"
    words: ClassVar = {WAITING: "undominated", DOMINATED: "dominated", IN: "in"}
    needs: ClassVar = {WAITING: 1}

    def vertex(self, labels: bytes) -> Iterable[tuple[int, bool]]:
        return [(self.WAITING, False), (self.IN, True)]

    def edge(self, labels: bytes, a: int, b: int) -> Iterable[Choice]:
        for chosen, other in ((a, b), (b, a)):
            if labels[chosen] == self.IN and labels[other] == self.WAITING:
                return [(relabelled(labels, {other: self.DOMINATED}), False)]
        return [(labels, False)]


class HamiltonianCycles(Kind):
    """The edges so far form paths, whose two ends share a label from FIRST_PATH on.

    Once they form a cycle, every vertex is CLOSED, and no other may follow.
    """

    BARE, INNER, CLOSED, FIRST_PATH, NEW_PATH = 1, 2, 3, 4, 255
    name, of_edges = "Hamiltonian cycles", True
    memory = "its degree, the other end of the path that it ends, and whether the cycle is closed"
    words: ClassVar = {BARE: "bare", INNER: "inner", CLOSED: "closed"}
    needs: ClassVar = {BARE: 2} | dict.fromkeys(range(FIRST_PATH, NEW_PATH + 1), 1)

    def vertex(self, labels: bytes) -> Iterable[tuple[int, bool]]:
        return [] if self.CLOSED in labels else [(self.BARE, False)]

    def edge(self, labels: bytes, a: int, b: int) -> Iterator[Choice]:
        yield labels, False
        x, y = labels[a], labels[b]
        if x not in self.needs or y not in self.needs:
            return
        if (a == b and x == self.BARE) or (a != b and x == y != self.BARE):
            rest = relabelled(labels, {a: self.INNER, b: self.INNER})
            if self.needs.keys().isdisjoint(rest):
                yield rest.replace(bytes([self.INNER]), bytes([self.CLOSED])), True
        elif a != b:
            ends = {self._far_end(labels, a), self._far_end(labels, b)}
            changes = {a: self.INNER, b: self.INNER} | dict.fromkeys(ends, self.NEW_PATH)
            yield self.canonical(relabelled(labels, changes)), True

    def _far_end(self, labels: bytes, slot: int) -> int:
        """The other end of the path at a slot. A bare vertex is both ends of its path."""
        if (label := labels[slot]) == self.BARE:
            return slot
        return labels.index(label) + labels.rindex(label) - slot

    def is_complete(self, labels: bytes) -> bool:
        return self.CLOSED in labels

    def canonical(self, labels: bytes) -> bytes:
        paths = bytes(label for label in dict.fromkeys(labels) if label >= self.FIRST_PATH)
        in_order = bytes(range(self.FIRST_PATH, self.FIRST_PATH + len(paths)))
        return labels.translate(bytes.maketrans(paths, in_order))

    def word(self, label: int) -> str:
        return self.words.get(label) or f"end of path {label - self.FIRST_PATH + 1}"


KINDS: dict[str, Kind] = {
    "matchings": Matchings(),
    "perfect-matchings": PerfectMatchings(),
    "independent-sets": IndependentSets(),
    "dominating-sets": DominatingSets(),
    "hamiltonian-cycles": HamiltonianCycles(),
}
