"""The problems `queens` and `queens-board`. The mathematics is imported on demand."""

from nzero.plugin import Problem, Question
from nzero_queens.parameters import BoardParams, QueensParams


def _family(given: QueensParams) -> Question:
    from nzero_queens.family import FamilyQuestion

    return FamilyQuestion(given)


def _board(given: BoardParams) -> Question:
    from nzero_queens.board import BoardQuestion

    return BoardQuestion(given)


QUEENS = Problem(
    "queens",
    "peaceable queens on the unit square: the areas and the optimum of a family of layouts",
    QueensParams,
    _family,
    example="white: [[[0, 0], [a, 0], [a, b], [0, b]]]\ndomain: [0 <= a <= 1, 0 <= b <= 1]",
)
QUEENS_BOARD = Problem(
    "queens-board",
    "peaceable queens on a chessboard: the largest equal armies, or a lower bound",
    BoardParams,
    _board,
    example="size: 12",
)
