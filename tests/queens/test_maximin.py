import random

import pytest
from flint import fmpq

from nzero.algebra.polytope import Polytope
from nzero.algebra.rational_function import ring
from nzero.algebra.real_algebraic import RealAlgebraic
from nzero.notation import parse
from nzero_queens.optimum.domain import polynomial_in
from nzero_queens.optimum.maximin import Cell, maximin
from nzero_queens.optimum.numbers import number_of

PLANE = ring("xy")
WALLS = [(1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1)]
SQUARE = Polytope.within(WALLS, 2, 2)


def value_at(polynomial, point):
    total = RealAlgebraic.of(0)
    for (i, j), c in polynomial.terms():
        total += RealAlgebraic.of(c) * point[0] ** int(i) * point[1] ** int(j)
    return total


@pytest.mark.parametrize(
    ("f", "g", "maximum"),
    [
        pytest.param("x + y", "5", "2", id="at a vertex"),
        pytest.param("1 - (x - 1/3)^2 - (y - 1/5)^2", "2 + x", "1", id="unequal there"),
        pytest.param("x - y^2", "1/3 - x - y^2", "1/6", id="singular for every weight"),
        pytest.param("x^2 + y^2", "1/3 - x^2 - y^2", "1/6", id="on a circle inside"),
        pytest.param("x^2 - y^2", "1/3 - x^2 - y^2", "1/6", id="at two points of a flat"),
        pytest.param("-(x - 1/3)^2", "-(y - 1/5)^2", "0", id="equal for every weight"),
        pytest.param("-(x - 1/3)^2", "-(x - 1/3)^2", "0", id="along a line"),
        pytest.param("x - (y - 1/3)^2", "3", "1", id="on an edge"),
        pytest.param(
            "x^2 - 4y^2",
            "1/10 - 3x^2 + 2x*y - y^2",
            "(19 - 3*sqrt(17))/260",
            id="singular at an irrational weight",
        ),
    ],
)
def test_degenerate_maxima(f, g, maximum):
    quadratics = tuple(polynomial_in(parse(q), PLANE) for q in (f, g))
    peak = maximin([Cell(SQUARE, quadratics)])
    assert peak.value == number_of(parse(maximum))
    assert min(value_at(q, peak.point) for q in quadratics) == peak.value


def test_random_maxima_are_attained_and_z3_finds_nothing_larger():
    z3 = pytest.importorskip("z3")
    rng, (x, y), (u, v) = random.Random(2), PLANE.gens(), z3.Reals("u v")

    def linear():
        return rng.randint(-1, 1) * x + rng.randint(-1, 1) * y + fmpq(rng.randint(-1, 1), 3)

    def quadratic():
        first, second = linear(), linear()
        return rng.choice([first, linear()]) * -first - rng.randint(-1, 1) * second**2 + linear()

    for _ in range(120):
        quadratics = quadratic(), quadratic()
        peak = maximin([Cell(SQUARE, quadratics)])
        assert all(RealAlgebraic.of(-1) <= c <= RealAlgebraic.of(1) for c in peak.point)
        assert min(value_at(q, peak.point) for q in quadratics) == peak.value
        above = z3.RealVal(str(peak.value.rounded_down(10**12) + fmpq(1, 10**12)))
        solver = z3.SolverFor("QF_NRA")
        solver.add([c + a * u + b * v >= 0 for c, a, b in WALLS])
        for q in quadratics:
            terms = (z3.Product(z3.RealVal(str(c)), *[u] * i, *[v] * j) for (i, j), c in q.terms())
            solver.add(z3.Sum(z3.RealVal(0), *terms) >= above)
        assert solver.check() == z3.unsat
