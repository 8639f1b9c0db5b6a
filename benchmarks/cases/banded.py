"""Wide bands, and bands of symbols."""

from harness import Case, proving


def _case(name: str, params: str, ansatz: str) -> Case:
    spec = f"{{problem: banded-matrix, params: {{{params}}}, ansatz: {ansatz}}}"
    return Case(name, proving(spec))


_SYMBOLS = "row: [a, b, c, d], column: [a, e, f]"

CASES = [
    _case(
        "A permanent with 11 diagonals (252 minors)",
        "row: [1, 2, 3, 4, 5, 6], column: [1, 3, 2, 7, 1, 1], function: permanent",
        "c-finite",
    ),
    _case("A determinant with 6 symbolic diagonals, by the scheme", _SYMBOLS, "scheme"),
    _case("A determinant with 6 symbolic diagonals, by fitting", _SYMBOLS, "c-finite"),
]
