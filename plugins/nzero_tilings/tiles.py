"""Polyominoes, and their pictures."""

from __future__ import annotations

from collections.abc import Iterable

from attrs import frozen

from nzero.plugin import BadInput

MAX_SIDE = 64

Cell = tuple[int, int]  # column, row


@frozen(order=True)
class Tile:
    """A polyomino in one orientation. Its cells are sorted, and the least column and row are 0.

    >>> corner = Tile.read("##/#.")
    >>> corner.cells
    ((0, 0), (0, 1), (1, 0))
    >>> [str(tile) for tile in corner.orientations()]
    ['##/#.', '#./##', '##/.#', '.#/##']
    """

    cells: tuple[Cell, ...]

    @classmethod
    def of(cls, cells: Iterable[Cell]) -> Tile:
        """The tile with these cells, moved into the corner."""
        cells = sorted(cells)
        left, top = map(min, zip(*cells, strict=True))
        return cls(tuple((x - left, y - top) for x, y in cells))

    @classmethod
    def read(cls, picture: str) -> Tile:
        """The tile of a picture: # is a cell, . is none, and / starts the next row."""
        rows, shown = picture.strip().split("/"), f"'{picture[:60]}'"
        if strange := [c for c in "".join(rows) if c not in "#."]:
            raise BadInput(
                f"the tile {shown} holds {strange[0]!r}; a picture has # for a cell, . for a gap"
                " and / between rows, as in '##/#.'"
            )
        if max(len(rows), *map(len, rows)) > MAX_SIDE:
            raise BadInput(f"a tile has at most {MAX_SIDE} rows and {MAX_SIDE} columns")
        cells = {(x, y) for y, row in enumerate(rows) for x, c in enumerate(row) if c == "#"}
        if not cells:
            raise BadInput(f"the tile {shown} is empty: it has no #")
        if rows[0] and not rows[-1]:  # YAML reads a space and a # as the start of a comment
            raise BadInput(f"the tile {shown} ends in /; put the picture in quotes, with no space")
        if not _is_connected(cells):
            raise BadInput(f"the tile {shown} is not connected: its cells must join side to side")
        return cls.of(cells)

    @property
    def columns(self) -> int:
        return self.cells[-1][0] + 1

    @property
    def rows(self) -> int:
        return max(y for _, y in self.cells) + 1

    def orientations(self) -> list[Tile]:
        """Its different rotations and reflections."""
        images = (
            Tile.of((a * x, b * y) for x, y in cells)
            for cells in (self.cells, [(y, x) for x, y in self.cells])
            for a in (1, -1)
            for b in (1, -1)
        )
        return sorted(set(images))

    def __str__(self) -> str:
        cells = set(self.cells)
        return "/".join(
            "".join("#" if (x, y) in cells else "." for x in range(self.columns))
            for y in range(self.rows)
        )


def _is_connected(cells: set[Cell]) -> bool:
    reached = [min(cells)]
    left = cells - {reached[0]}
    for x, y in reached:  # which grows meanwhile
        near = left & {(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)}
        left -= near
        reached += near
    return not left
