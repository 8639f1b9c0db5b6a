"""Pictures of an optimal layout, and of a board."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from flint import fmpq

from nzero.language import evaluate
from nzero.plugin import Figure, Result
from nzero_queens.lines import unattacked
from nzero_queens.optimum.optimum import Optimum
from nzero_queens.optimum.witness import Extremum
from nzero_queens.parameters import Corners
from nzero_queens.placement import BLACK, WHITE, Placement

_BOARD, _DARK_SQUARE, _WHITE, _BLACK = "#cdb891", "#b09666", "#ffffff", "#222222"
_GRID = 10**6  # vertices are rounded to this many steps across the board
_LARGEST_WITH_PIECES = 20


def figures(result: Result) -> list[Figure]:
    """The picture of what a result proves, if it has one."""
    match result.theorem and result.theorem.statement:
        case Optimum(at=tuple(at)):
            values = {name: x.rounded_down(_GRID**2) for name, x in at}
            caption = "A best layout of the family: white queens, and the black queens' region."
            return [Figure(caption, partial(_draw_layout, result.spec.params.white, values))]
        case Extremum(value=army, witness=Placement() as placement) if army > 0:
            size = len(placement.rows)
            caption = f"Peaceable armies of {army} on the {size} by {size} board."
            return [Figure(caption, partial(_draw_board, placement))]
    return []


def _axes(figure: Any) -> Any:
    figure.set_size_inches(3.6, 3.6)
    return figure.add_subplot(aspect="equal", facecolor=_BOARD)


def _draw_layout(shapes: Sequence[Corners], values: Mapping[str, fmpq], figure: Any) -> None:
    def rounded(coordinate: Any) -> int:
        return 2 * int((evaluate(coordinate, values) * (_GRID // 2)).round())

    white = [[(rounded(x), rounded(y)) for x, y in shape] for shape in shapes]
    axes = _axes(figure)
    for polygons, colour in ((unattacked(white, _GRID), _BLACK), (white, _WHITE)):
        for polygon in polygons:
            xs, ys = ([c / _GRID for c in axis] for axis in zip(*polygon, strict=True))
            axes.fill(xs, ys, facecolor=colour, edgecolor=_BLACK, linewidth=0.6)
    ticks = [0, 0.25, 0.5, 0.75, 1]
    axes.set(xlim=(0, 1), ylim=(0, 1), xticks=ticks, yticks=ticks)
    axes.grid(visible=False)


def _draw_board(placement: Placement, figure: Any) -> None:
    from matplotlib.colors import ListedColormap

    size, axes = len(placement.rows), _axes(figure)
    if size <= _LARGEST_WITH_PIECES:
        shades = [[1 - (x + y) % 2 for x in range(size)] for y in range(size)]
        for colour, face in ((WHITE, _WHITE), (BLACK, _BLACK)):
            xs, ys = zip(*placement.squares(colour), strict=True)
            style = {"facecolor": face, "edgecolor": _BLACK, "linewidth": 0.5}
            axes.scatter(xs, ys, s=(140 / size) ** 2, marker="$\N{BLACK CHESS QUEEN}$", **style)
        axes.set_xticks(range(size), [chr(ord("a") + x) for x in range(size)])
        axes.set_yticks(range(size), [str(y + 1) for y in range(size)])
    else:
        shades = [[{WHITE: 2, BLACK: 3}.get(held, 0) for held in row] for row in placement.rows]
    palette = ListedColormap([_BOARD, _DARK_SQUARE, _WHITE, _BLACK])
    axes.imshow(shades, cmap=palette, vmin=0, vmax=3, origin="lower", interpolation="nearest")
    axes.grid(visible=False)
