"""The finitely many points of one face at which min(f, g) may be largest.

The quadratics f and g are symmetric matrices that act on homogeneous coordinates. On a face they
are written in a basis whose last vector is a point, and whose others are directions. The mix
g + t (f - g) is then a bordered matrix M(t) = [[H, h], [h', c]], and its critical points solve
H x + h = 0. The lemma CANDIDATES says why the points found here are enough.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

from attrs import frozen
from flint import fmpq, fmpz_mat, fmpz_poly

from nzero.algebra import ONE, ZERO
from nzero.algebra.linear import row_reduce
from nzero.algebra.real_algebraic import RealAlgebraic, real_roots, sign
from nzero.kernel.space import Lemma

CANDIDATES = Lemma(
    "Candidates for a max-min",
    "Let f and g be quadratics on a polytope. The maximum of min(f, g) is attained at a point x "
    "inside some face (perhaps a vertex) on which x is a critical point of the mix "
    "t f + (1 - t) g, with 0 <= t <= 1. Finitely many values of t, the roots of polynomials formed "
    "from determinants, and at most two points for each, need be tried on a face.",
    "Among the maximisers take x in a face of least dimension. If f < g at x, then x is a critical "
    "point of f; if that is not isolated, f is constant on a line through x, along which x can "
    "slide until f = g, since it cannot reach a smaller face. Likewise if g < f. If f = g, no "
    "direction raises both, so a mix of the gradients is 0. Where the mix has one critical point "
    "x(t), its critical value is a ratio of determinants whose derivative is f - g at x(t); so t "
    "is a root of that derivative, unless it is identically 0, and then f = g is constant along "
    "the curve x(t), which stays in the face, and any t will do. Where the critical points form a "
    "flat, the component of f = g through x in that flat misses the face's boundary, so it is a "
    "point or an ellipsoid, and a line through the quadric's centre meets it. If the mix is "
    "singular for every t, such a flat occurs only where a largest nonzero minor vanishes: at any "
    "other t, f - g is constant on the flat, so x could slide to a smaller face.",
)

# Entries are rational, or lie in the field of one weight t.
Vector: TypeAlias = list[Any]
Matrix: TypeAlias = Sequence[Sequence[Any]]

_ENDS = RealAlgebraic.of(0), RealAlgebraic.of(1)


def _dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return sum((x * y for x, y in zip(left, right, strict=True)), ZERO)


def _pairing(matrix: Matrix, u: Vector, v: Vector) -> Any:
    return _dot(u, [_dot(row, v) for row in matrix])


def _combination(weights: Sequence[Any], vectors: Matrix) -> Vector:
    return [_dot(weights, column) for column in zip(*vectors, strict=True)]


@frozen
class Candidate:
    """The point `base` + sqrt(`radicand`) `offset`, whose first homogeneous coordinate is 1."""

    base: Vector
    offset: Vector
    radicand: Any = ZERO

    def satisfies(self, wall: Sequence[int]) -> bool:
        """Whether an affine form is >= 0 here."""
        a, b = _dot(wall, self.base), _dot(wall, self.offset)
        if sign(a) * sign(b) >= 0:
            return sign(a) + sign(b) * sign(self.radicand) >= 0
        return sign(a) * sign(a * a - b * b * self.radicand) >= 0

    def value(self, quadratic: Matrix) -> RealAlgebraic:
        base, offset = self.base, self.offset
        a = _pairing(quadratic, base, base) + self.radicand * _pairing(quadratic, offset, offset)
        return self._real(a, 2 * _pairing(quadratic, base, offset))

    def coordinates(self) -> tuple[RealAlgebraic, ...]:
        return tuple(map(self._real, self.base[1:], self.offset[1:]))

    def _real(self, a: Any, b: Any) -> RealAlgebraic:
        """The number a + b sqrt(radicand)."""
        if b == 0:
            return RealAlgebraic.of(a)
        root = RealAlgebraic.of(b * b * self.radicand).root(2)
        return RealAlgebraic.of(a) + RealAlgebraic.of(sign(b)) * root


def candidates(
    f: fmpz_mat, g: fmpz_mat, span: Sequence[Sequence[int]], floor: fmpq
) -> Iterator[Candidate]:
    """The points to try in the affine hull `span`, but for some where min(f, g) <= `floor`."""
    basis = [*span[1:], span[0]]
    change = fmpz_mat(basis)
    start, slope = ((change * q * change.transpose()).tolist() for q in (g, f - g))
    mix = [
        [fmpz_poly([a, b]) for a, b in zip(*rows, strict=True)]
        for rows in zip(start, slope, strict=True)
    ]
    minor, column = _eliminate(mix)
    level = floor * span[0][0] ** 2  # the floor, on the scale of the corner of M
    if column is None:
        flats = _weights(minor)
    else:
        # Now minor = det H, and column = det H (H^-1 h, critical value), up to one sign.
        *solution, corner = column
        derivative = corner.derivative() * minor - corner * minor.derivative()
        if derivative == 0:
            regular = next(t for t in count() if minor(t) != 0)
            weights = [RealAlgebraic.of(regular), *_weights(minor)]
        else:
            weights = list(dict.fromkeys([*_ENDS, *_weights(derivative)]))
        flats = [t for t in weights if t.image(minor) == 0 and t.image(corner) == 0]
        for t in weights:
            determinant = t.image(minor)
            if sign(determinant) * sign(t.image(corner) - level * determinant) > 0:
                point = [-t.image(x) for x in solution] + [determinant]
                yield _placed(point, [ZERO] * len(point), ZERO, basis)
    for t in flats:
        at_t = [[t.image(entry) for entry in row] for row in mix]
        flat = _critical_flat(at_t)
        if flat and len(flat) > 1 and sign(_pairing(at_t, flat[-1], flat[-1]) - level) > 0:
            for base, offset, radicand in _zeros(slope, flat):
                yield _placed(base, offset, radicand, basis)


def _placed(base: Vector, offset: Vector, radicand: Any, basis: Matrix) -> Candidate:
    """A point given in the basis of a face."""
    base, offset = _combination(base, basis), _combination(offset, basis)
    scale = 1 / base[0]
    return Candidate([x * scale for x in base], [x * scale for x in offset], radicand)


def _weights(polynomial: fmpz_poly) -> list[RealAlgebraic]:
    """The roots t with 0 <= t <= 1."""
    # Descartes: p(1/(1 + u)) has no root u >= 0 if its coefficients have one strict sign.
    moved = fmpz_poly(polynomial.coeffs()[::-1])(fmpz_poly([1, 1])).coeffs()
    if polynomial[0] != 0 and (min(moved) > 0 or max(moved) < 0):
        return []
    return [t for t in real_roots(polynomial) if _ENDS[0] <= t <= _ENDS[1]]


def _eliminate(mix: Matrix) -> tuple[fmpz_poly, list[fmpz_poly] | None]:
    """Fraction-free Gauss-Jordan elimination (Bareiss), with pivots in the rows of [H, h].

    It gives a largest nonzero minor of [H, h], and the last column if H is not singular. The
    minor takes a column from h only if h is not in the span of the columns of H.
    """
    rows, size = [list(row) for row in mix], len(mix) - 1
    minor, rank = fmpz_poly([1]), 0
    regular = True
    for j in range(size + 1):
        i = next((i for i in range(rank, size) if rows[i][j] != 0), None)
        if i is None:
            regular = regular and j == size
            continue
        rows[rank], rows[i] = rows[i], rows[rank]
        pivot = rows[rank]
        for row in rows:
            if row is not pivot:
                for k in range(j + 1, size + 1):
                    row[k] = (row[k] * pivot[j] - row[j] * pivot[k]) // minor
        minor, rank = pivot[j], rank + 1
    return minor, [row[-1] for row in rows] if regular else None


def _critical_flat(quadratic: Matrix) -> list[Vector] | None:
    """The critical points: a basis of directions, then a point. None if there are none."""
    width = len(quadratic)
    echelon = row_reduce(quadratic[:-1])
    pivots = {next(j for j, c in enumerate(row) if c != 0): row for row in echelon}
    if width - 1 in pivots:
        return None
    return [
        [-pivots[i][free] if i in pivots else ONE * (i == free) for i in range(width)]
        for free in range(width)
        if free not in pivots
    ]


def _zeros(quadratic: Matrix, flat: list[Vector]) -> Iterator[tuple[Vector, Vector, Any]]:
    """The zeros of a quadratic on one line of a flat: through its centre, if it has one."""
    centres = _critical_flat([[_pairing(quadratic, u, v) for v in flat] for u in flat])
    point, along = _combination(centres[-1], flat) if centres else flat[-1], flat[0]
    # On point + s along, the quadratic is a s^2 + 2 b s + c; at a centre, b = 0.
    a, b, c = (_pairing(quadratic, *ends) for ends in ((along,) * 2, (along, point), (point,) * 2))
    if centres and a != 0 and sign(-c / a) >= 0:
        yield point, along, -c / a
        yield point, [-x for x in along], -c / a
    elif a == 0 and b != 0:
        yield _combination([ONE, -c / (2 * b)], [point, along]), [ZERO] * len(point), ZERO
