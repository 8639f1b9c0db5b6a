"""Rational convex polytopes, by the double description method, in integers alone.

Everything is homogeneous. The point x is (d, d x_1, ..., d x_p) for some d > 0, and the affine
form c_0 + c_1 x_1 + ... + c_p x_p is (c_0, ..., c_p), so their dot product has the form's sign.
A set of vertices is a bit mask.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import gcd, lcm
from operator import mul, neg
from typing import TypeAlias

from attrs import frozen
from flint import fmpq, fmpz_mat

from nzero.errors import TooLarge

Form: TypeAlias = tuple[int, ...]
Point: TypeAlias = tuple[int, ...]

MAX_VERTICES = 2000


def dot(form: Sequence[int], point: Sequence[int]) -> int:
    return sum(map(mul, form, point))


def primitive(vector: Iterable[int]) -> tuple[int, ...]:
    """The shortest integer vector in the same direction."""
    entries = tuple(vector)
    common = gcd(*entries)
    return tuple(c // common for c in entries) if common > 1 else entries


def integral(vector: Sequence[fmpq | int]) -> tuple[int, ...]:
    """The shortest integer vector in the direction of a rational one."""
    scale = lcm(*(int(fmpq(c).q) for c in vector))
    return primitive(int(c * scale) for c in vector)


def opposite(form: Form) -> Form:
    return tuple(map(neg, form))


def coordinates(point: Point) -> list[fmpq]:
    return [fmpq(c, point[0]) for c in point[1:]]


def mean(points: Sequence[Point]) -> Point:
    """The centre of mass of some points, which may repeat."""
    scale = lcm(*(point[0] for point in points))
    scaled = ([c * (scale // point[0]) for c in point] for point in points)
    return primitive(map(sum, zip(*scaled, strict=True)))


def members(mask: int) -> Iterator[int]:
    """The positions of the bits that are set."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _maximal(masks: Iterable[int]) -> list[int]:
    found: list[int] = []
    for mask in sorted(set(masks), key=lambda mask: (-mask.bit_count(), mask)):
        if mask and all(mask & other != mask for other in found):
            found.append(mask)
    return found


@frozen
class Polytope:
    """The points at which every wall is >= 0. `touching` gives the vertices on each wall.

    It is not empty, but it may be flat. No wall is kept that is not needed.

    >>> square = Polytope.within([(0, 1, 0), (0, 0, 1), (1, -1, 0), (1, 0, -1)], 2, 5)
    >>> sorted(square.cut((1, -2, -2)).vertices)
    [(1, 0, 0), (2, 0, 1), (2, 1, 0)]
    """

    vertices: tuple[Point, ...]
    walls: tuple[Form, ...]
    touching: tuple[int, ...]

    @classmethod
    def within(cls, walls: Iterable[Form], dimension: int, reach: int) -> Polytope | None:
        """The part that `walls` cut from a simplex around the cube [-reach, reach]^dimension."""
        axes, far = range(dimension), (2 * dimension - 1) * reach
        vertices = [(1, *(far if i == j else -reach for j in axes)) for i in range(dimension + 1)]
        sides = [(reach, *(int(i == j) for j in axes)) for i in axes]
        sides.append((max(dimension, 1) * reach, *(-1 for _ in axes)))
        return cls._reduced(vertices, sides).cut(*walls)

    @classmethod
    def _reduced(cls, vertices: Sequence[Point], walls: Sequence[Form]) -> Polytope:
        everything = (1 << len(vertices)) - 1
        values = (fmpz_mat(list(walls)) * fmpz_mat(list(vertices)).transpose()).tolist()
        masks = [sum(1 << i for i, value in enumerate(row) if not value) for row in values]
        facets = _maximal(mask for mask in masks if mask != everything)
        kept = [i for i, mask in enumerate(masks) if mask == everything]
        kept = sorted(kept + [masks.index(facet) for facet in facets])
        return cls(tuple(vertices), tuple(walls[i] for i in kept), tuple(masks[i] for i in kept))

    @property
    def everything(self) -> int:
        """The mask of all the vertices."""
        return (1 << len(self.vertices)) - 1

    def values(self, form: Form) -> list[int]:
        """Numbers with the signs that a form has at the vertices."""
        return [sum(map(mul, form, vertex)) for vertex in self.vertices]

    def contains(self, point: Point) -> bool:
        return all(dot(wall, point) >= 0 for wall in self.walls)

    def cut(self, *forms: Form) -> Polytope | None:
        """The part where the forms are >= 0, or None if there is none."""
        part = self
        for form in forms:
            values = part.values(form)
            if max(values) < 0:
                return None
            if min(values) < 0:
                part = part._cut(primitive(form), values)
        return part

    def _cut(self, form: Form, values: list[int]) -> Polytope:
        kept = [v for v, value in zip(self.vertices, values, strict=True) if value >= 0]
        tight = [0] * len(values)
        for k, mask in enumerate(self.touching):
            for i in members(mask):
                tight[i] |= 1 << k
        beyond = [j for j, value in enumerate(values) if value < 0]
        for i in (i for i, value in enumerate(values) if value > 0):
            for j in beyond:
                if self._is_edge(tight[i] & tight[j], len(form) - 2):
                    ends = zip(self.vertices[i], self.vertices[j], strict=True)
                    kept.append(primitive(values[i] * y - values[j] * x for x, y in ends))
            if len(kept) > MAX_VERTICES:
                raise TooLarge(f"a polytope has more than {MAX_VERTICES:,} vertices")
        return self._reduced(kept, [*self.walls, form])

    def _is_edge(self, walls: int, fewest: int) -> bool:
        """Whether just two vertices lie on all these walls, which takes `fewest` of them."""
        if walls.bit_count() < fewest:
            return False
        face = self.everything
        for k in members(walls):
            face &= self.touching[k]
        return face.bit_count() == 2

    def facets(self, face: int) -> list[int]:
        """The faces of one dimension less in a face."""
        return _maximal(face & mask for mask in self.touching if face & mask != face)

    def span(self, face: int) -> list[list[int]]:
        """A point of a face's affine hull, then a basis of its directions, in echelon form."""
        echelon, scale, rank = fmpz_mat([self.vertices[i] for i in members(face)]).rref()
        rows = echelon.tolist()[:rank]
        return [list(primitive(int(c if scale > 0 else -c) for c in row)) for row in rows]

    def simplex(self) -> list[Point]:
        """As many affinely independent vertices as there can be."""
        echelon, _, rank = fmpz_mat(list(self.vertices)).transpose().rref()
        pivots = (next(j for j, c in enumerate(row) if c) for row in echelon.tolist()[:rank])
        return [self.vertices[j] for j in pivots]

    def covered_by(self, parts: Sequence[Polytope]) -> bool:
        """Whether this lies in the union of `parts`. It must not be flat."""
        stack = [(self, 0)]
        while stack:
            rest, i = stack.pop()
            while i < len(parts) and any(max(rest.values(w)) <= 0 for w in parts[i].walls):
                i += 1
            if i == len(parts):
                return False
            for wall in parts[i].walls:
                values = rest.values(wall)
                if max(values) <= 0:
                    stack.append((rest, i + 1))
                    break
                if min(values) < 0:
                    stack.append((rest._cut(opposite(wall), [-v for v in values]), i + 1))
                    rest = rest._cut(wall, values)
        return True

    def union(self, parts: Sequence[Polytope]) -> Polytope | None:
        """The union of some parts of this, none of them flat, if it is convex."""
        walls = dict.fromkeys(wall for part in parts for wall in part.walls)
        outer = [w for w in walls if all(min(part.values(w)) >= 0 for part in parts)]
        envelope = self.cut(*outer)
        return envelope if envelope and envelope.covered_by(parts) else None
