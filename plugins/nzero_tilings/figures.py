"""The picture for reports: a random tiling."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import partial
from typing import Any

from nzero.plugin import Figure, TooLarge
from nzero_tilings import strip
from nzero_tilings.parameters import TilingParams
from nzero_tilings.problem import counted_shapes
from nzero_tilings.tiles import Cell, Tile

LENGTHS = (*range(16, 31), *range(15, 0, -1))  # the first with a tiling is drawn
MAX_STATES = 30_000

# A tile, with the cells of the strip that it covers.
Placed = tuple[Tile, set[Cell]]


def figures(given: TilingParams) -> Iterator[Figure]:
    if not (placed := random_tiling(given)):
        return
    length = 1 + max(x for _, cells in placed for x, _ in cells)
    caption = f"A uniformly random tiling of the {given.width} by {length} strip."
    if given.statistic is None:
        colours = {shape: f"C{i % 10}" for i, shape in enumerate(given.shapes())}
    else:
        counted, _ = counted_shapes(given)
        colours = {shape: "C1" if shape in counted else "0.8" for shape in given.shapes()}
        caption += f" The coloured tiles make X = {sum(tile in counted for tile, _ in placed)}."
    yield Figure(caption, partial(_draw, placed, colours))


def random_tiling(given: TilingParams) -> list[Placed]:
    """The tiles of one tiling, always the same. There are none if it is out of reach."""
    tally = strip.tally(given.width, {shape: shape for shape in given.shapes()}, MAX_STATES)
    try:
        walk = tally.sample(LENGTHS, random.Random(0).randrange)
    except TooLarge:
        return []
    placed = []
    for i, tile in enumerate(walk[1:-1] if walk else ()):
        if tile:
            column, row = divmod(i, given.width)
            top = row - tile.cells[0][1]
            placed.append((tile, {(column + x, top + y) for x, y in tile.cells}))
    return placed


def _draw(placed: list[Placed], colours: dict[Tile, str], figure: Any) -> None:
    from matplotlib.collections import LineCollection, PolyCollection

    squares, fills, outline = [], [], []
    for tile, cells in placed:
        for x, y in sorted(cells):
            corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
            across = [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)]
            squares.append(corners)
            fills.append(colours[tile])
            outline += [(corners[i], corners[i - 3]) for i in range(4) if across[i] not in cells]
    axes = figure.subplots()
    axes.add_collection(PolyCollection(squares, facecolors=fills, edgecolors="face"))
    axes.add_collection(LineCollection(outline, colors="0.15", capstyle="projecting"))
    axes.margins(0.02)
    axes.autoscale_view()
    axes.invert_yaxis()
    axes.set_aspect("equal")
    axes.set_axis_off()
