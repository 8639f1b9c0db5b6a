"""Jubin's two pentagons on a real board.

Rounding the eight edges gives floor(7 n^2 / 48) queens a side for even n. For odd n it leaves
the armies unequal, so a best-first search shifts the edges. Nothing here needs to be trusted:
the kernel counts and checks the placement.
"""

from functools import cache
from heapq import heappop, heappush
from itertools import product
from typing import NamedTuple

from nzero_queens.lines import DIRECTIONS
from nzero_queens.placement import Placement

SEARCH_STEPS = 1000
_X, _Y, _SUM, _DIFFERENCE = range(4)  # x, y, x + y and y - x, as in DIRECTIONS


class _Edges(NamedTuple):
    """White is x < x1, y < y1, v0 <= y - x < v1, and x2 <= x < x3, y - x < v2, x + y < u."""

    x1: int
    y1: int
    v0: int
    v1: int
    x2: int
    x3: int
    v2: int
    u: int


class _Board:
    """Sets of squares as bits, with each row padded to whole bytes."""

    def __init__(self, size: int) -> None:
        self.size, self.width = size, -(-size // 8)
        self.below = cache(self._below)
        self.all = self.below(_X, size)

    def _below(self, direction: int, limit: int) -> int:
        """The squares whose line in this direction has a number below `limit`."""
        (a, b), size = DIRECTIONS[direction], self.size
        rows = []
        for room in (limit - b * y for y in range(size)):  # a x < room
            low, high = {1: (0, room), 0: (0, size * (room > 0)), -1: (1 - room, size)}[a]
            low, high = (min(max(end, 0), size) for end in (low, high))
            rows.append(((1 << high) - (1 << low)).to_bytes(self.width, "little"))
        return int.from_bytes(b"".join(rows), "little")

    def between(self, direction: int, low: int, high: int) -> int:
        return self.below(direction, max(low, high)) ^ self.below(direction, low)

    def white(self, e: _Edges) -> int:
        left = self.below(_X, e.x1) & self.below(_Y, e.y1) & self.between(_DIFFERENCE, e.v0, e.v1)
        right = self.between(_X, e.x2, e.x3) & self.below(_DIFFERENCE, e.v2) & self.below(_SUM, e.u)
        return left | right

    def armies(self, e: _Edges) -> tuple[int, int]:
        """The number of white squares, and at most that of the unattacked ones."""
        attacked = self.below(_X, e.x1) | self.between(_X, e.x2, e.x3)
        attacked |= self.below(_Y, max(e.y1, (e.u + e.v2) // 2))
        attacked |= self.below(_SUM, max(e.u, e.x1 + e.y1 - 1))
        attacked |= self.below(_DIFFERENCE, e.v2) | self.between(_DIFFERENCE, e.v0, e.v1)
        return self.white(e).bit_count(), self.size**2 - attacked.bit_count()

    def squares(self, bits: int) -> list[tuple[int, int]]:
        digits = f"{bits:b}"[::-1]
        return [divmod(i, 8 * self.width)[::-1] for i, digit in enumerate(digits) if digit == "1"]


def jubin_placement(n: int) -> Placement:
    """The best placement found among those near Jubin's layout, on the n by n board.

    >>> jubin_placement(24).score()
    84
    """
    board, goal = _Board(n), 7 * n * n // 48
    start = _Edges(n // 4, n // 2, 0, n // 3, n // 2, -(-3 * n // 4), -(n // 3), n)
    best = min(board.armies(start)), start
    waiting, seen = [(0, start)], {start}
    for _ in range(SEARCH_STEPS):
        if best[0] >= goal:
            break
        edges = heappop(waiting)[1]
        for i, step in product(range(len(edges)), (1, -1)):
            moved = _Edges._make((*edges[:i], edges[i] + step, *edges[i + 1 :]))
            if moved not in seen:
                seen.add(moved)
                white, black = board.armies(moved)
                best = max(best, (min(white, black), moved))
                # A shift unbalances the armies by a multiple of n/12, and hardly changes their
                # sum. So the guide is the sum, less a penalty that keeps it concave.
                heappush(waiting, (3 * (white - black) ** 2 - n * n * (white + black), moved))
    return Placement.around(n, board.squares(board.white(best[1])))
