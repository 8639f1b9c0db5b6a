"""The black area on a chamber of parameters, as a polynomial.

In each direction the attacked lines leave some gaps. The black region is the disjoint union,
over one gap in each direction, of the octagons that four gaps have in common. All lengths are
affine forms with integer coefficients, in units that make the white vertices multiples of 2.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product
from operator import add, sub
from typing import TypeAlias

from flint import fmpz_mat

from nzero.algebra.polytope import Form, opposite
from nzero_queens.lines import DIRECTIONS, RANGES
from nzero_queens.optimum.chambers import Chamber

Outline: TypeAlias = Sequence[tuple[Form, Form]]
Gap: TypeAlias = tuple[Form, Form]


def _plus(left: Form, right: Form) -> Form:
    return tuple(map(add, left, right))


def _minus(left: Form, right: Form) -> Form:
    return tuple(map(sub, left, right))


def _times(left: Form, right: Form) -> fmpz_mat:
    return fmpz_mat(len(left), 1, list(left)) * fmpz_mat([right])


def _half(form: Form) -> Form:
    return tuple(c // 2 for c in form)


def _least(chamber: Chamber, forms: Iterable[Form]) -> Form:
    """The least of some forms. Those that never are go first, so that they cause no split."""
    rivals: list[Form] = []
    for form in forms:
        signs = [chamber.settled(_minus(form, rival)) for rival in rivals]
        if 0 not in signs and 1 not in signs:
            rivals = [r for r, sign in zip(rivals, signs, strict=True) if sign is None] + [form]
    least = rivals.pop()
    for form in rivals:
        if chamber.sign(_minus(form, least)) < 0:
            least = form
    return least


def _greatest(chamber: Chamber, forms: Iterable[Form]) -> Form:
    return opposite(_least(chamber, map(opposite, forms)))


def _all_positive(chamber: Chamber, forms: Sequence[Form]) -> bool:
    if any(chamber.settled(form) in (0, -1) for form in forms):
        return False
    return all(chamber.sign(form) > 0 for form in forms)


def _gaps(chamber: Chamber, white: Sequence[Outline], side: Form, direction: int) -> list[Gap]:
    """The intervals of lines, in one direction, that meet the board and no white polygon."""
    a, b = DIRECTIONS[direction]
    first, last = (tuple(end * c for c in side) for end in RANGES[direction])
    gaps = [(first, last)]
    for polygon in white:
        lines = [tuple(a * s + b * t for s, t in zip(x, y, strict=True)) for x, y in polygon]
        low, high = _least(chamber, lines), _greatest(chamber, lines)
        left, gaps = gaps, []
        for start, stop in left:
            if chamber.sign(_minus(low, start)) > 0:
                gaps.append((start, _least(chamber, (stop, low))))
            if chamber.sign(_minus(stop, high)) > 0:
                gaps.append((_greatest(chamber, (start, high)), stop))
    return gaps


def black_area(chamber: Chamber, white: Sequence[Outline], side: Form) -> fmpz_mat:
    """A matrix Q such that twice the black area is (1, p) Q (1, p)' at the parameters p."""
    columns, rows, falling, rising = (
        chamber.kept(("gaps", k), partial(_gaps, chamber, white, side, k)) for k in range(4)
    )

    def box(x: Gap, y: Gap) -> fmpz_mat:
        total = fmpz_mat(len(side), len(side))
        for u, v in product(
            _meeting(chamber, falling, _plus(x[0], y[0]), _plus(x[1], y[1])),
            _meeting(chamber, rising, _minus(y[0], x[1]), _minus(y[1], x[0])),
        ):
            total += chamber.kept((x, y, u, v), partial(_octagon, chamber, x, y, u, v))
        return total

    boxes = (chamber.kept((x, y), partial(box, x, y)) for x, y in product(columns, rows))
    return sum(boxes, fmpz_mat(len(side), len(side)))


def _meeting(chamber: Chamber, gaps: list[Gap], low: Form, high: Form) -> list[Gap]:
    """The gaps, but for those that miss an interval all over the chamber."""
    return [
        (start, stop)
        for start, stop in gaps
        if {chamber.settled(_minus(high, start)), chamber.settled(_minus(stop, low))} <= {1, None}
    ]


def _octagon(chamber: Chamber, x: Gap, y: Gap, u: Gap, v: Gap) -> fmpz_mat:
    """Twice the area of the region where x, y, u = x + y and v = y - x lie in their gaps."""
    (x0, x1), (y0, y1), (u0, u1), (v0, v1) = x, y, u, v
    # Eliminating y gives the limits on x, and eliminating x those on y (Fourier-Motzkin).
    lefts = x0, _minus(u0, y1), _minus(y0, v1), _half(_minus(u0, v1))
    rights = x1, _minus(u1, y0), _minus(y1, v0), _half(_minus(u1, v0))
    if not _all_positive(chamber, [_minus(right, left) for right in rights for left in lefts]):
        return fmpz_mat(len(x0), len(x0))
    bottoms = y0, _minus(u0, x1), _plus(v0, x0), _half(_plus(u0, v0))
    tops = y1, _minus(u1, x0), _plus(v1, x1), _half(_plus(u1, v1))
    left, right = _greatest(chamber, lefts), _least(chamber, rights)
    bottom, top = _greatest(chamber, bottoms), _least(chamber, tops)
    # The region touches all four sides of this box, so the corners that it lacks are disjoint.
    area = 2 * _times(_minus(right, left), _minus(top, bottom))
    for leg in (
        _minus(u0, _plus(left, bottom)),
        _minus(_plus(right, top), u1),
        _minus(v0, _minus(bottom, right)),
        _minus(_minus(top, left), v1),
    ):
        if chamber.sign(leg) > 0:
            area -= _times(leg, leg)
    return area
