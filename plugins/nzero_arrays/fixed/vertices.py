"""The period and the start of the quasi-polynomial, from the vertices of the arrangement.

As n grows, a vertex moves along a line p n + q. The period clears the denominators of every p,
and the start lies past the last n at which a vertex crosses a wall.
"""

from fractions import Fraction
from math import floor, gcd, isqrt, lcm, prod
from typing import Any, NamedTuple

import numpy as np

from nzero import progress
from nzero.plugin import NoBound
from nzero_arrays.fixed.walls import Form, Walls

MAX_FLATS = 60_000
_FEW_FLATS = 3_000  # that are tried even where a rougher bound is at hand


class Shape(NamedTuple):
    period: int
    start: int
    why: str


def shape_of(walls: Walls) -> Shape:
    d = walls.cells
    units = [tuple(int(i == k) for i in range(d)) for k in range(d)]
    faces = [(*unit, 0, 0) for unit in units] + [(*u, -walls.slope, -walls.top) for u in units]
    planes = faces + sorted(walls.found - set(faces))
    rough = _of_pairs(planes, d)
    try:
        period, crossing, count = _by_flats(planes, d, _FEW_FLATS if rough else MAX_FLATS)
        why = f"With the faces of the cube they have {count:,} vertices in it, for large n."
    except NoBound:
        if rough is None:
            raise
        (period, crossing), why = rough, "Each ties at most two cells, with coefficients 1 or -1."
    return Shape(period * walls.modulus, max(walls.first, floor(crossing) + 1), why)


def _of_pairs(planes: list[Form], d: int) -> tuple[int, Fraction] | None:
    """The period, and a bound on the crossings, if each plane is ±x ±y + a n + b or simpler."""
    rows = [sorted(filter(None, plane[:d])) for plane in planes]
    if not all(row in ([], [1], [-1, 1], [1, 1]) for row in rows):
        return None
    constants = sum(sorted(abs(plane[-1]) for plane in planes)[-d - 1 :])
    return (2, Fraction(4 * constants)) if [1, 1] in rows else (1, Fraction(constants))


def _by_flats(planes: list[Form], d: int, limit: int) -> tuple[int, Fraction, int]:
    """The period, the last crossing and the number of vertices, by cutting one plane at a time.

    A *flat* is an intersection of planes. Its matrix has each plane's form on the flat, times a
    common positive `scale`. The first d rows are then the coordinates, and the next d are the
    coordinates less the greatest value.
    """
    # Every entry is a minor (Bareiss), and so is within Hadamard's bound.
    norms = sorted(isqrt(sum(c * c for c in plane)) + 1 for plane in planes)
    kind = np.int64 if prod(norms[-d - 1 :]) < 2**31 else object
    waiting, seen = [(np.array(planes, kind), 1, 0)], {0}
    period, crossing, vertices = 1, Fraction(-(10**9)), 0
    while waiting:
        progress.report("Finding vertices")
        matrix, scale, through = waiting.pop()
        rows = matrix.tolist()
        if _leaves_cube(rows, d):
            continue
        if not (cuts := _cuts(rows, d)):
            vertices += 1
            period = lcm(period, *(scale // gcd(scale, row[d]) for row in rows[:d]))
            crossing = max(
                [crossing, *{Fraction(-b, a) for a, b in {(*r[d:],) for r in rows} if a}]
            )
        for i, together in cuts:
            if through | together not in seen:
                seen.add(through | together)
                waiting.append((*_cut(matrix, scale, i), through | together))
        if len(seen) > limit:
            raise NoBound(f"the walls of the rule meet in more than {limit:,} ways")
    return period, crossing, vertices


def _leaves_cube(rows: list[list[int]], d: int) -> bool:
    """Whether some coordinate is fixed on the flat, and out of range for all large n."""
    return any(
        not any(low[:d]) and (low[d:] < [0, 0] or high[d:] > [0, 0])
        for low, high in zip(rows[:d], rows[d : 2 * d], strict=True)
    )


def _cuts(rows: list[list[int]], d: int) -> list[tuple[int, int]]:
    """For each way to cut the flat: one plane that does, and the set of them all, as bits."""
    cuts: dict[Form, tuple[int, int]] = {}
    for i, row in enumerate(rows):
        if leading := next(filter(None, row[:d]), 0):
            divisor = gcd(*row) if leading > 0 else -gcd(*row)
            key = tuple(row) if divisor == 1 else tuple([c // divisor for c in row])
            first, together = cuts.get(key, (i, 0))
            cuts[key] = first, together | 1 << i
    return list(cuts.values())


def _cut(matrix: Any, scale: int, i: int) -> tuple[Any, int]:
    """Solve the i-th plane for one cell, and put that into every form."""
    j = int(np.flatnonzero(matrix[i])[0])
    row = matrix[i] if matrix[i, j] > 0 else -matrix[i]
    return (matrix * row[j] - np.outer(matrix[:, j], row)) // scale, int(row[j])
