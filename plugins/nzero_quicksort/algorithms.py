"""The sorting algorithms themselves, counting what their models count.

A partition takes a list of at least two entries. It returns its cost, and the list cut into
pieces that are in order: the pivots, each alone, and the gaps between them.
"""

from collections.abc import Callable, Iterable
from functools import partial
from random import Random
from typing import Any, NamedTuple, TypeAlias

from nzero.plugin import BadInput
from nzero_quicksort.parameters import check_options

__all__ = ["Run", "sort"]

Pieces: TypeAlias = tuple[int, list[list[Any]]]
Partition: TypeAlias = Callable[[list[Any]], Pieces]


class Run(NamedTuple):
    entries: list[Any]
    cost: int


def by_comparisons(entries: list[Any], pivots: int = 1, search: str = "binary") -> Pieces:
    """The first entries are the pivots; each other entry finds its gap by a search among them."""
    if len(entries) < pivots:
        chosen, cost = _sorted_by(by_comparisons, entries)
        return cost, [[entry] for entry in chosen]
    chosen, cost = _sorted_by(by_comparisons, entries[:pivots])
    gaps: list[list[Any]] = [[] for _ in range(pivots + 1)]
    for entry in entries[pivots:]:
        low, high = 0, pivots
        while low < high:
            probe, cost = (low if search == "linear" else (low + high) // 2), cost + 1
            low, high = (low, probe) if entry < chosen[probe] else (probe + 1, high)
        gaps[low].append(entry)
    pieces = [gaps[0]]
    for pivot, gap in zip(chosen, gaps[1:], strict=True):
        pieces += [[pivot], gap]
    return cost, pieces


def by_moving(entries: list[Any], position: int = 0) -> Pieces:
    """Variants I and II: a larger entry before the pivot moves to the end of the list, and a
    smaller one after it moves to just before it.
    """
    pivot, moves = entries[position], 0
    before: list[Any] = []
    after: list[Any] = []
    at_the_end: list[Any] = []
    for i, entry in enumerate(entries):
        if i != position:
            smaller = entry < pivot
            moves += smaller != (i < position)
            (before if smaller else at_the_end if i < position else after).append(entry)
    return moves, [before, [pivot], after + at_the_end]


def lomuto(entries: list[Any], idle_swaps: bool) -> Pieces:
    """Variants III and IV: the last entry is the pivot. An idle swap is of a place with itself."""
    entries, last, i, swaps = list(entries), len(entries) - 1, 0, 0
    for j in range(last + 1):
        if j == last or entries[j] < entries[last]:
            if i != j or idle_swaps:
                entries[i], entries[j], swaps = entries[j], entries[i], swaps + 1
            i += 1
    return swaps, [entries[: i - 1], [entries[i - 1]], entries[i:]]


def by_moving_past_the_ends(entries: list[Any]) -> Pieces:
    """Dual pivots: the two end entries are put in order, and what is outside them moves out."""
    low, *inside, high = entries
    if swaps := int(high < low):
        low, high = high, low
    gaps: list[list[Any]] = [[], [], []]
    for entry in inside:
        gap = 0 if entry < low else 2 if high < entry else 1
        gaps[gap].append(entry)
        swaps += gap != 1
    return swaps, [gaps[0], [low], gaps[1], [high], gaps[2]]


def _sorted_by(partition: Partition, entries: list[Any]) -> Run:
    done, pending, total = [], [entries], 0
    while pending:
        piece = pending.pop()
        if len(piece) < 2:
            done += piece
        else:
            cost, pieces = partition(piece)
            total += cost
            pending += reversed(pieces)
    return Run(done, total)


def sort(
    entries: Iterable[Any],
    variant: str = "comparisons",
    *,
    pivots: int | None = None,
    search: str | None = None,
    random: Random | None = None,
) -> Run:
    """The entries in order, and the comparisons or swaps that it took. Variant II uses `random`.

    >>> sort([3, 1, 4, 5, 2], "swaps-4")
    Run(entries=[1, 2, 3, 4, 5], cost=4)
    """
    check_options(variant, pivots, search)
    if variant == "swaps-5":
        raise BadInput("Variant V is only a model: no sorting algorithm stands behind it")
    position = (random or Random(0)).randrange if variant == "swaps-2" else None
    partitions: dict[str, Partition] = {
        "comparisons": by_comparisons,
        "swaps-3": partial(lomuto, idle_swaps=True),
        "swaps-4": partial(lomuto, idle_swaps=False),
        "dual-comparisons": partial(by_comparisons, pivots=2, search="linear"),
        "dual-swaps": by_moving_past_the_ends,
        "three-pivot": partial(by_comparisons, pivots=3),
        "k-pivot": partial(by_comparisons, pivots=pivots or 1, search=search or "binary"),
    }

    def moving(piece: list[Any]) -> Pieces:
        return by_moving(piece, position(len(piece)) if position else 0)

    return _sorted_by(partitions.get(variant, moving), list(entries))
