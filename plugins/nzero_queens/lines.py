"""The lines along which a queen moves, and the exact areas of one layout.

These areas are the data. They come from cutting polygons, and share no formula with `octagons`.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from flint import fmpq

# A line of direction (a, b) is a x + b y = constant: columns, rows and the two diagonals.
DIRECTIONS = ((1, 0), (0, 1), (1, 1), (-1, 1))
# The least and greatest constants on the unit square.
RANGES = ((0, 1), (0, 1), (0, 2), (-1, 1))

# Integer coordinates, on a board of some side.
Polygon: TypeAlias = Sequence[tuple[int, int]]


def area(polygons: Sequence[Polygon], side: int) -> fmpq:
    """The share of the board that simple, disjoint polygons cover, by the shoelace formula."""
    twice = sum(
        abs(sum(x * v - y * u for (x, y), (u, v) in zip(p, [*p[1:], p[0]], strict=True)))
        for p in polygons
    )
    return fmpq(twice, 2 * side * side)


def unattacked(white: Sequence[Polygon], side: int) -> list[Polygon]:
    """The convex pieces of the board that no white point attacks. All inputs must be even.

    >>> unattacked([[(0, 0), (2, 0), (2, 2), (0, 2)]], 6)
    [[(4, 2), (6, 2), (6, 4)], [(2, 4), (4, 6), (2, 6)]]
    """
    pieces: list[Polygon] = [[(0, 0), (side, 0), (side, side), (0, side)]]
    for a, b in DIRECTIONS:
        lines = ([a * x + b * y for x, y in polygon] for polygon in white)
        done = []
        for low, high in sorted((min(attacked), max(attacked)) for attacked in lines):
            done += [part for piece in pieces for part in _clipped(piece, -a, -b, low)]
            pieces = [part for piece in pieces for part in _clipped(piece, a, b, -high)]
        pieces = done + pieces
    return pieces


def _clipped(piece: Polygon, a: int, b: int, c: int) -> Iterator[Polygon]:
    """The part where a x + b y + c >= 0, if it has any area."""
    heights = [a * x + b * y + c for x, y in piece]
    if min(heights) >= 0:
        yield piece
    elif max(heights) > 0:
        part = []
        for i, ((x, y), h) in enumerate(zip(piece, heights, strict=True)):
            (u, v), k = piece[i - 1], heights[i - 1]
            if h * k < 0:  # queen lines with even constants cross at integer points
                part.append(((h * u - k * x) // (h - k), (h * v - k * y) // (h - k)))
            if h >= 0:
                part.append((x, y))
        yield part
