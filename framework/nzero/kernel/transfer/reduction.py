"""Smaller matrices with the same numbers u M^j v. See docs/proofs/transfer-matrices.md."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeAlias

from nzero.algebra import Scalar

# The nonzero entries, by state. Integers are plain ints, which hash and add fastest.
Vector: TypeAlias = dict[int, Scalar]


class System(NamedTuple):
    """A row u, a square matrix M given by its rows, and a column v."""

    initial: Vector
    rows: list[Vector]
    final: Vector

    def transposed(self) -> System:
        columns: list[Vector] = [{} for _ in self.rows]
        for i, row in enumerate(self.rows):
            for j, weight in row.items():
                columns[j][i] = weight
        return System(self.final, columns, self.initial)


def collected(entries: Iterable[tuple[int, Scalar]]) -> Vector:
    """The vector with these entries, where those of one state add up."""
    vector: Vector = {}
    for state, weight in entries:
        vector[state] = vector[state] + weight if state in vector else weight
    return vector if all(vector.values()) else {i: w for i, w in vector.items() if w}


def reduced(system: System) -> System:
    """Trim and merge, forward and backward in turn, until neither way gains a state."""
    system = _trimmed(_lumped(_trimmed(system)))
    while True:
        size = len(system.rows)
        for _ in range(2):  # u M^j v is its own transpose
            system = _trimmed(_lumped(system.transposed()))
        if len(system.rows) == size:
            return system


def _reached(system: System) -> set[int]:
    seen = set(system.initial)
    waiting = list(seen)
    while waiting:
        new = system.rows[waiting.pop()].keys() - seen
        seen |= new
        waiting += new
    return seen


def _trimmed(system: System) -> System:
    """Keep the states that lie on a path from the support of u to that of v."""
    useful = _reached(system) & _reached(system.transposed())
    if len(useful) == len(system.rows):
        return system
    name = {state: i for i, state in enumerate(sorted(useful))}

    def restricted(vector: Vector) -> Vector:
        return {name[state]: weight for state, weight in vector.items() if state in name}

    rows = [restricted(system.rows[state]) for state in name]
    return System(restricted(system.initial), rows, restricted(system.final))


def _lumped(system: System) -> System:
    """Merge the states that have one final weight, and one total weight into each block."""
    block = _stable_partition(system)
    members = dict(sorted((b, state) for state, b in enumerate(block)))
    rows = [_by_block(system.rows[state], block) for state in members.values()]
    final = {block[state]: weight for state, weight in system.final.items()}
    return System(_by_block(system.initial, block), rows, final)


def _by_block(vector: Vector, block: list[int]) -> Vector:
    return collected(zip(map(block.__getitem__, vector), vector.values(), strict=True))


def _stable_partition(system: System) -> list[int]:
    """The block of each state, numbered from 0, in the coarsest partition that can be merged.

    Only a state with a successor that has just moved is looked at again, and the largest part
    of a block stays where it is (Hopcroft's idea), so no state moves more than log2(size) times.
    """
    sources = system.transposed().rows
    numbers: dict[Scalar, int] = {}
    block = [numbers.setdefault(system.final.get(i, 0), len(numbers)) for i in range(len(sources))]
    blocks: list[set[int]] = [set() for _ in numbers]
    for state, b in enumerate(block):
        blocks[b].add(state)
    # All states of block b that are not doubtful have the signature signatures[b].
    signatures: dict[int, Hashable] = {}
    doubtful = set(range(len(block)))
    while doubtful:
        changed: dict[int, dict[Hashable, set[int]]] = defaultdict(lambda: defaultdict(set))
        for state in doubtful:
            if len(blocks[b := block[state]]) > 1:
                signature = frozenset(_by_block(system.rows[state], block).items())
                if signature != signatures.get(b):
                    changed[b][signature].add(state)
        doubtful = set()
        for b, parts in changed.items():
            blocks[b].difference_update(*parts.values())
            if blocks[b]:
                parts[signatures[b]] = blocks[b]
            signatures[b] = max(parts, key=lambda s: len(parts[s]))
            blocks[b] = parts.pop(signatures[b])
            for leaving, part in parts.items():
                signatures[len(blocks)] = leaving
                for state in part:
                    block[state] = len(blocks)
                    doubtful.update(sources[state])
                blocks.append(part)
    return block
