"""Checking that the white polygons are a layout, for every value of the parameters.

They may touch one another or themselves, and may shrink to nothing. What must hold is that
almost every point is wound round at most once, and by each polygon in one sense: then the
shoelace formula gives their area.
"""

from collections.abc import Mapping, Sequence
from functools import cmp_to_key, partial
from itertools import combinations, pairwise
from typing import TypeAlias

from attrs import frozen
from flint import fmpq_mpoly

from nzero.algebra.polytope import Point, Polytope, coordinates, mean
from nzero.plugin import BadInput
from nzero_queens.lines import DIRECTIONS
from nzero_queens.optimum.chambers import Chamber, CurvedWall, explore, form_of
from nzero_queens.optimum.domain import Domain

Vertex: TypeAlias = tuple[fmpq_mpoly, fmpq_mpoly]
Shape: TypeAlias = Sequence[Vertex]


def edges(shape: Shape) -> list[tuple[Vertex, Vertex]]:
    return list(pairwise([*shape, shape[0]]))


def signed_area(shape: Shape) -> fmpq_mpoly:
    """The shoelace sum: positive for a polygon that runs anticlockwise."""
    return sum(x * v - y * u for (x, y), (u, v) in edges(shape)) / 2


def check_layout(white: Sequence[Shape], domain: Domain) -> None:
    """Raise `BadInput` if a polygon leaves the board, crosses itself or overlaps another."""
    for number, shape in enumerate(white, 1):
        for corner in domain.polytope.vertices:
            if not all(0 <= c(*coordinates(corner)) <= 1 for vertex in shape for c in vertex):
                cause = f"polygon {number} leaves the board, the unit square{_when(domain, corner)}"
                raise BadInput(cause, key="white")
    numbered = dict(enumerate(white, 1))
    for number, shape in numbered.items():
        if len(shape) > 3:
            _check({number: shape}, domain, f"polygon {number} crosses itself")
    for i, j in combinations(numbered, 2):
        if not _apart(numbered[i], numbered[j], domain.polytope):
            _check({i: numbered[i], j: numbered[j]}, domain, f"polygons {i} and {j} overlap")


def _when(domain: Domain, point: Point, word: str = "when") -> str:
    values = ", ".join(f"{name} = {x}" for name, x in domain.values(point).items())
    return f", {word} {values}" if values else ""


def _apart(first: Shape, second: Shape, whole: Polytope) -> bool:
    """Whether a queen's line always separates two polygons."""
    for a, b in DIRECTIONS:
        gaps = [a * (x - u) + b * (y - v) for x, y in first for u, v in second]
        values = [value for gap in gaps for value in whole.values(form_of(gap))]
        if min(values) >= 0 or max(values) <= 0:
            return True
    return False


def _check(shapes: Mapping[int, Shape], domain: Domain, fault: str) -> None:
    for chamber, sound in explore(domain.polytope, partial(_sound, shapes)):
        if sound:
            continue
        centre = mean(chamber.polytope.vertices)
        # Past a curved wall, only some points of the chamber are at fault.
        corners = chamber.polytope.vertices
        inner = (mean([centre, *[corner] * k]) for k in (1, 7, 255) for corner in corners)
        for point in (*domain.near(centre), *filter(domain.contains, inner)):
            fixed = {
                number: [(_fixed(x, point), _fixed(y, point)) for x, y in shape]
                for number, shape in shapes.items()
            }
            if not _sound(fixed, Chamber(domain.polytope, (), exact=False)):
                raise BadInput(fault + _when(domain, point), key="white")
        cause = f"{fault}, or a polygon turns over{_when(domain, centre, 'near')}"
        raise BadInput(f"{cause}; narrow the domain", key="white")


def _fixed(coordinate: fmpq_mpoly, point: Point) -> fmpq_mpoly:
    return coordinate.context().constant(coordinate(*coordinates(point)))


@frozen(eq=False)
class _Edge:
    """An edge that is not vertical. `first` and `last` rank the x of its ends among all x."""

    polygon: int
    sense: int  # 1 if it runs to the right
    left: Vertex
    right: Vertex
    first: int
    last: int

    def side_of(self, vertex: Vertex, chamber: Chamber) -> int:
        """1 if a vertex is above the edge's line, and -1 if it is below."""
        (x, y), (u, v), (s, t) = self.left, self.right, vertex
        return chamber.polynomial_sign((u - x) * (t - y) - (v - y) * (s - x))


def _sound(shapes: Mapping[int, Shape], chamber: Chamber) -> bool:
    """Sweep a vertical line across the polygons, and follow their winding numbers up it."""
    slanted = _slanted(shapes, chamber)
    heights = {}
    for e, f in combinations(slanted, 2):
        if max(e.first, f.first) < min(e.last, f.last):
            try:
                ends = _heights(e, f, chamber)
            except CurvedWall:  # a vertex passes through an edge
                return False
            if min(ends) < 0 < max(ends):
                return False
            heights[e, f], heights[f, e] = sum(ends), -sum(ends)
    senses: dict[int, int] = {}
    for slab in {end for edge in slanted for end in (edge.first, edge.last)}:
        crossing = [edge for edge in slanted if edge.first <= slab < edge.last]
        for edge in crossing:
            windings = dict.fromkeys(shapes, 0)  # just above the edge
            for other in crossing:
                if other is edge or heights[edge, other] >= 0:
                    windings[other.polygon] += other.sense
            if sum(map(abs, windings.values())) > 1:
                return False
            if any(w and senses.setdefault(number, w) != w for number, w in windings.items()):
                return False
    return True


def _slanted(shapes: Mapping[int, Shape], chamber: Chamber) -> list[_Edge]:
    xs = {str(x): x for shape in shapes.values() for x, _ in shape}

    def compare(first: str, second: str) -> int:
        return chamber.sign(form_of(xs[first] - xs[second]))

    order = sorted(xs, key=cmp_to_key(compare))
    found = []
    for number, shape in shapes.items():
        for p, q in edges(shape):
            i, j = order.index(str(p[0])), order.index(str(q[0]))
            if i != j:
                found.append(
                    _Edge(number, 1, p, q, i, j) if i < j else _Edge(number, -1, q, p, j, i)
                )
    return found


def _heights(e: _Edge, f: _Edge, chamber: Chamber) -> tuple[int, int]:
    """The signs of the height of e over f, at the two ends of the x that they share."""
    return (
        f.side_of(e.left, chamber) if e.first >= f.first else -e.side_of(f.left, chamber),
        f.side_of(e.right, chamber) if e.last <= f.last else -e.side_of(f.right, chamber),
    )
