"""Writing a sequence as a combination of given ones, with coefficients polynomial in n.

The search runs modulo a prime and at sample values of the parameters, so check what it returns.
"""

from collections.abc import Sequence
from itertools import count, islice

from flint import fmpq, fmpq_mat, nmod, nmod_mat

from nzero.algebra.modular import point_for, primes_for, specialised
from nzero.algebra.polynomials import polynomial_in
from nzero.algebra.rational_function import symbol
from nzero.algebra.scalars import ONE, ZERO, Scalar, is_rational, parameters_of

MAX_PARAMETER_DEGREE = 120
_CONFIRMING_POINTS = 2
_FIRST_POINT = 31  # small values of a parameter are often special

Unknown = tuple[int, int]  # (j, i) stands for the coefficient of n^i in the j-th polynomial


def polynomial_combination(
    start: int, target: Sequence[Scalar], basis: Sequence[Sequence[Scalar]], degrees: Sequence[int]
) -> list[Scalar] | None:
    """Polynomials p_j in n and the parameters with target = sum of p_j basis[j], or None.

    The lists hold the terms from n = `start` on. p_j has degree at most degrees[j] in n, and
    lower powers are preferred.

    >>> ones, powers = [ONE] * 6, [fmpq(2**n) for n in range(6)]
    >>> polynomial_combination(0, [n * 2**n + ONE for n in range(6)], [ones, powers], [1, 1])
    [1, n]
    """
    columns = [*basis, target]
    names = sorted(parameters_of(value for column in columns for value in column))
    unknowns = [(j, i) for i in range(max(degrees) + 1) for j, d in enumerate(degrees) if i <= d]
    point = point_for([value for column in columns for value in column])
    generic = [specialised(column, point) for column in columns]
    if not all(map(is_rational, generic)) or not (square := _support(start, generic, unknowns)):
        return None
    rows, unknowns = square
    kept = [[column[row] for row in rows] for column in columns]
    solution = _solve([start + row for row in rows], kept, unknowns, names)
    if solution is None:
        return None
    found = dict(zip(unknowns, solution, strict=True))
    return [
        polynomial_in([found.get((j, i), ZERO) for i in range(d + 1)], "n")
        for j, d in enumerate(degrees)
    ]


def _pivots(matrix: nmod_mat) -> tuple[nmod_mat, list[int]]:
    echelon, rank = matrix.rref()
    columns = iter(range(matrix.ncols()))
    return echelon, [next(j for j in columns if echelon[i, j] != 0) for i in range(rank)]


def _support(
    start: int, columns: list[list[fmpq]], unknowns: list[Unknown]
) -> tuple[list[int], list[Unknown]] | None:
    """The unknowns that are not 0, and as many rows that fix them; None if nothing fits."""
    prime = next(primes_for(c for column in columns for c in column))
    *basis, target = ([nmod(c.p, prime) / nmod(c.q, prime) for c in column] for column in columns)
    points = [nmod(start + row, prime) for row in range(len(target))]
    vectors = [[c * n**i for n, c in zip(points, basis[j], strict=True)] for j, i in unknowns]
    echelon, pivots = _pivots(nmod_mat([*vectors, target], prime).transpose())
    if len(unknowns) in pivots:
        return None
    needed = [j for i, j in enumerate(pivots) if echelon[i, len(unknowns)] != 0]
    rows = _pivots(nmod_mat([vectors[j] for j in needed], prime))[1] if needed else []
    return rows, [unknowns[j] for j in needed]


def _solve(
    points: list[int], columns: list[list[Scalar]], unknowns: list[Unknown], names: list[str]
) -> list[Scalar] | None:
    """Solve a square system, by Newton interpolation in one parameter after another."""
    if not unknowns:
        return []
    if not names:
        rows = [[columns[j][row] * n**i for j, i in unknowns] for row, n in enumerate(points)]
        return list(fmpq_mat(rows).solve(fmpq_mat(len(rows), 1, columns[-1])).entries())
    name, *others = names
    solution, nodes, unchanged = [ZERO] * len(unknowns), ONE, 0
    for x in islice(count(_FIRST_POINT), MAX_PARAMETER_DEGREE + _CONFIRMING_POINTS + 1):
        point = {name: fmpq(x)}
        try:
            values = _solve(points, [specialised(c, point) for c in columns], unknowns, others)
        except ZeroDivisionError:  # a pole of a term, or a singular system
            continue
        if values is None:
            return None
        gaps = [new - old for new, old in zip(values, specialised(solution, point), strict=True)]
        unchanged = 0 if any(gap != 0 for gap in gaps) else unchanged + 1
        if unchanged >= _CONFIRMING_POINTS:
            return solution
        scale = nodes / specialised([nodes], point)[0]
        solution = [p + gap * scale for p, gap in zip(solution, gaps, strict=True)]
        nodes *= symbol(name) - x
    return None
