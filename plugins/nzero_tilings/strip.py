"""The tilings of a strip as walks, with one step for each cell."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from nzero.plugin import Lemma
from nzero.routes.transfer import MAX_STATES, Tally
from nzero_tilings.tiles import Tile

MAX_TRIALS = 30_000_000  # of a tile at a cell

PROFILES = Lemma(
    "Tilings by profiles",
    "The tilings of a strip of fixed width and length m by finitely many polyominoes are the walks"
    " of m steps from the empty set to itself, in a finite graph that does not depend on m.",
    "Visit the cells column by column, each from the top. A cell that is not yet covered must be"
    " the first cell of its tile, so a tiling is one sequence of choices of a tile there. Which"
    " tiles fit depends only on the covered cells ahead, the profile, and these lie within the"
    " length of a tile. Let a step be one column. The tiles stay within m columns just if the"
    " profile is empty after m steps.",
)

# The row of the next cell, and the profile: bit i says that the i-th cell from there is covered.
State = tuple[int, int]


def tally(width: int, increments: Mapping[Tile, Any], limit: int = MAX_STATES) -> Tally[State]:
    """The tilings by some shapes, each with what it adds to the statistic. A stride is a column.

    >>> from itertools import islice
    >>> dominoes = dict.fromkeys(Tile.read("##").orientations(), 0)
    >>> list(islice(tally(2, dominoes).total(0).terms(), 6))
    [1, 1, 2, 3, 5, 8]
    """
    fitting: list[list[tuple[int, Any]]] = [[] for _ in range(width)]
    for tile, increment in increments.items():
        if tile.rows > width:
            continue
        first_row = tile.cells[0][1]
        covered = sum(1 << x * width + y - first_row for x, y in tile.cells)
        for top in range(width - tile.rows + 1):
            fitting[top + first_row].append((covered, increment))

    def step(state: State) -> Iterator[tuple[State, int, Any]]:
        row, profile = state
        following = (row + 1) % width
        if profile & 1:
            yield (following, profile >> 1), 1, 0
            return
        for covered, increment in fitting[row]:
            if not profile & covered:
                yield (following, (profile | covered) >> 1), 1, increment

    def final(state: State) -> list[tuple[int, int]]:
        return [] if state[1] else [(1, 0)]

    def meaning(state: State) -> str:
        profile = state[1]
        columns = range(-(-profile.bit_length() // width))
        rows = ("".join(".#"[profile >> x * width + y & 1] for x in columns) for y in range(width))
        return f"covered ahead: {'/'.join(rows) if profile else 'nothing'}"

    limit = min(limit, MAX_TRIALS // max(1, *map(len, fitting)))
    return Tally([((0, 0), 1, 0)], step, final, limit, width, meaning)
