"""Determinants and permanents of banded Toeplitz matrices."""

from attrs import frozen

from nzero.algebra import Scalar
from nzero.plugin import Problem, Sequence, hookimpl, param, params


@frozen
class BandParams:
    row: tuple[Scalar, ...] = param(
        params.list_of(params.value()), "how the first row starts: numbers or symbols"
    )
    column: tuple[Scalar, ...] = param(
        params.list_of(params.value()), "how the first column starts, from the same corner entry"
    )
    function: str = param(
        params.choice("determinant", "permanent"), "what a(n) is of the matrix", "determinant"
    )


def _build(given: BandParams) -> Sequence:
    from nzero_banded.minors import BandedMatrix

    return BandedMatrix(given.row, given.column, given.function)


@hookimpl
def nzero_problems() -> list[Problem]:
    summary = "the determinant or permanent of a banded Toeplitz matrix"
    example = "row: [2, 3]\ncolumn: [2, 4, 5]"
    return [Problem("banded-matrix", summary, BandParams, _build, example)]
