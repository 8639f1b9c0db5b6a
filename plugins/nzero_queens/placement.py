"""Two armies on a chessboard, and the check that they are at peace."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from attrs import frozen

from nzero.language import Expr, Text
from nzero_queens.lines import DIRECTIONS
from nzero_queens.optimum.witness import Witness

Square = tuple[int, int]

WHITE, BLACK, EMPTY = "WB."
_LISTED_SIZE = 16  # up to which the squares are named in the text


def attacked(squares: Iterable[Square]) -> list[set[int]]:
    """The lines, in each direction, that hold one of the squares."""
    held = list(squares)
    return [{a * x + b * y for x, y in held} for a, b in DIRECTIONS]


@frozen
class Placement(Witness):
    """A board, as its rows from the bottom up."""

    rows: tuple[str, ...]

    @classmethod
    def around(cls, size: int, white: Iterable[Square]) -> Placement:
        """Black on the squares that `white` leaves unattacked; then the larger army is cut down."""
        white = sorted(white)
        columns, rows, falling, rising = attacked(white)
        free = (sorted(set(range(size)) - taken) for taken in (columns, rows))
        black = [(x, y) for x, y in product(*free) if x + y not in falling and y - x not in rising]
        board = [[EMPTY] * size for _ in range(size)]
        for (x, y), (u, v) in zip(white, black, strict=False):
            board[y][x], board[v][u] = WHITE, BLACK
        return cls(tuple(map("".join, board)))

    def squares(self, colour: str) -> Iterator[Square]:
        for y, row in enumerate(self.rows):
            yield from ((x, y) for x, held in enumerate(row) if held == colour)

    def score(self) -> int | None:
        white, black = list(self.squares(WHITE)), list(self.squares(BLACK))
        is_square = all(len(row) == len(self.rows) for row in self.rows)
        if not is_square or any(map(set.intersection, attacked(white), attacked(black))):
            return None
        return min(len(white), len(black))

    def cases(self) -> int:
        return 6 * len(self.rows) - 2

    def check(self) -> Text:
        return (
            f"The placement was checked by itself: none of the {self.cases():,} rows, columns and "
            "diagonals holds queens of both colours."
        )

    def display(self) -> tuple[Expr | Text, ...]:
        if len(self.rows) > _LISTED_SIZE or not self.score():
            return ()
        return tuple(
            f"{name} on "
            + ", ".join(f"{chr(ord('a') + x)}{y + 1}" for x, y in sorted(self.squares(colour)))
            for name, colour in (("white", WHITE), ("black", BLACK))
        )

    def fields(self) -> dict[str, Any]:
        return {"board": list(reversed(self.rows))}
