"""A family of white layouts on the unit square, with its white and black areas."""

from collections.abc import Sequence
from math import lcm

from flint import fmpq, fmpq_mpoly

from nzero.algebra.polytope import Form, Point, dot
from nzero.language import Expr, Sym, free_names, plain
from nzero.plugin import BadInput, Lemma, Step
from nzero_queens.lines import Polygon, area, unattacked
from nzero_queens.octagons import black_area
from nzero_queens.optimum.chambers import Chamber, CurvedWall, coefficients
from nzero_queens.optimum.domain import Domain
from nzero_queens.optimum.family import Family
from nzero_queens.polygons import check_layout, signed_area

AREAS = Lemma(
    "Areas of a layout",
    "Let the white polygons be simple and not overlap, with vertices that are affine in the "
    "parameters, and let each turn over on flat walls only. Then the white and black areas are "
    "continuous, and the domain splits into polytopes on each of which both are polynomials of "
    "degree at most 2.",
    "The white area is the sum of the absolute values of the shoelace sums, which are quadratics. "
    "A polygon is connected, so in each of the four directions it attacks one interval of lines, "
    "whose ends are at vertices. Choosing a gap between such intervals in each direction gives a "
    "region with at most eight sides, and the black region is the disjoint union of these. Each "
    "is its bounding box less four right isosceles triangles, and the sides of all of them are "
    "maxima and minima of affine forms. Where all the comparisons between those forms have fixed "
    "outcomes, which is on a polytope, the area is a sum of products of two affine forms.",
)


class Layouts(Family):
    """White polygons whose vertices are affine in parameters that range over a polytope."""

    def __init__(
        self, white: Sequence[Sequence[tuple[Expr, Expr]]], conditions: Sequence[Expr]
    ) -> None:
        written = [c for polygon in white for vertex in polygon for c in vertex]
        names = frozenset().union(*map(free_names, [*written, *conditions]))
        suffix = "_area" if names & {"W", "B"} else ""
        self.symbols = Sym("W" + suffix), Sym("B" + suffix)
        try:
            self.domain = Domain(names, conditions)
        except BadInput as error:
            error.key = "domain"
            raise
        self.shapes = [[(self._affine(x), self._affine(y)) for x, y in p] for p in white]
        check_layout(self.shapes, self.domain)
        self.signed_areas = [signed_area(shape) for shape in self.shapes]
        entries = [c for shape in self.shapes for vertex in shape for c in vertex]
        self.scale = 2 * lcm(*(int(c.q) for entry in entries for c in entry.coeffs()))
        self.side = self._form(self.domain.ring.constant(1))
        self.outlines = [[(self._form(x), self._form(y)) for x, y in s] for s in self.shapes]

    def _affine(self, coordinate: Expr) -> fmpq_mpoly:
        if (polynomial := self.domain.affine(coordinate)) is None:
            raise BadInput(
                f"the coordinate {plain(coordinate)} is not affine in the parameters, with "
                "rational coefficients",
                key="white",
            )
        return polynomial

    def _form(self, coordinate: fmpq_mpoly) -> Form:
        return tuple(int(c * self.scale) for c in coefficients(coordinate))

    def white_at(self, point: Point) -> tuple[list[Polygon], int]:
        """The white polygons at a point, and the side of the board in their units."""
        white: list[Polygon] = [
            [(dot(x, point), dot(y, point)) for x, y in outline] for outline in self.outlines
        ]
        return white, dot(self.side, point)

    def values(self, point: Point) -> tuple[fmpq, fmpq]:
        white, side = self.white_at(point)
        return area(white, side), area(unattacked(white, side), side)

    def quadratics(self, chamber: Chamber) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        white = self.domain.ring.constant(0)
        for number, signed in enumerate(self.signed_areas, 1):
            try:
                white += chamber.polynomial_sign(signed) * signed
            except CurvedWall:
                cause = f"polygon {number} turns over along a curved surface in the domain"
                raise BadInput(f"{cause}; keep it to one orientation", key="white") from None
        rows = black_area(chamber, self.outlines, self.side).tolist()
        black = self.domain.linear([self.domain.linear(row) for row in rows])
        return white, black / (2 * self.scale**2)

    def derivation(self) -> Step:
        text = (
            "Throughout the domain the white polygons stay on the board, and neither overlap nor "
            "cross themselves. The domain is split wherever a comparison in the areas changes."
        )
        return Step("geometry", text, lemma=AREAS)
