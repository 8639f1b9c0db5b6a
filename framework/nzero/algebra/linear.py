"""Exact linear systems over any scalars."""

from collections.abc import Sequence

from flint import fmpq_mat

from nzero.algebra.scalars import ONE, ZERO, Scalar, is_rational


def row_reduce(rows: Sequence[Sequence[Scalar]]) -> list[list[Scalar]]:
    """The nonzero rows of the reduced row echelon form."""
    if not rows:
        return []
    if all(map(is_rational, rows)):
        echelon, rank = fmpq_mat([list(row) for row in rows]).rref()
        return list(echelon.tolist()[:rank])
    done: list[list[Scalar]] = []
    rest = [list(row) for row in rows]
    for j in range(len(rows[0])):
        i = next((i for i, row in enumerate(rest) if row[j] != 0), None)
        if i is None:
            continue
        chosen = rest.pop(i)
        pivot = [c / chosen[j] for c in chosen]
        for row in done + rest:
            if (factor := row[j]) != 0:
                row[:] = [c - factor * p for c, p in zip(row, pivot, strict=True)]
        done.append(pivot)
    return done


def first_dependency(rows: Sequence[Sequence[Scalar]]) -> list[Scalar] | None:
    """The shortest c, ending in 1, with sum of c[j] * column j = 0; None if there is none."""
    echelon = row_reduce(rows)
    j = 0
    while j < len(echelon) and echelon[j][j] != 0:
        j += 1
    return [-row[j] for row in echelon[:j]] + [ONE] if j < len(rows[0]) else None


def solve(rows: Sequence[Sequence[Scalar]], right: Sequence[Scalar]) -> list[Scalar] | None:
    """A solution of rows * x = right with the free unknowns 0, or None."""
    width = len(rows[0])
    solution = [ZERO] * width
    for row in row_reduce([[*row, b] for row, b in zip(rows, right, strict=True)]):
        j = next(j for j, c in enumerate(row) if c != 0)
        if j == width:
            return None
        solution[j] = row[-1]
    return solution
