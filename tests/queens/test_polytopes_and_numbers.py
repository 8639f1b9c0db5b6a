import pickle
import random
from itertools import combinations

import pytest
import sympy
from flint import fmpq, fmpq_mat

from nzero.algebra.polytope import Polytope, dot, integral
from nzero.algebra.real_algebraic import RealAlgebraic
from nzero.errors import BadInput
from nzero.language import sympy_string
from nzero.notation import parse
from nzero_queens.optimum.numbers import decimal, number_expression, number_of


def cube(dimension):
    axes = range(dimension)
    return [(1, *(side * (i == j) for j in axes)) for i in axes for side in (1, -1)]


def vertices_by_brute_force(walls, dimension):
    found = set()
    for chosen in combinations(walls, dimension):
        matrix = fmpq_mat([wall[1:] for wall in chosen])
        if matrix.det() != 0:
            point = integral([1, *matrix.solve(fmpq_mat([[-w[0]] for w in chosen])).entries()])
            if all(dot(wall, point) >= 0 for wall in walls):
                found.add(point)
    return found


def test_vertices_of_degenerate_flat_and_empty_polytopes():
    rng, sizes = random.Random(1), set()
    for _ in range(150):
        dimension = rng.randint(1, 4)
        cuts = [tuple(rng.randint(-1, 1) for _ in range(dimension + 1)) for _ in range(4)]
        walls = cube(dimension) + cuts
        rng.shuffle(walls)
        polytope = Polytope.within(walls, dimension, 2)
        vertices = polytope.vertices if polytope else ()
        assert sorted(vertices) == sorted(vertices_by_brute_force(walls, dimension))
        sizes.add(len(vertices))
    assert {0, 1, 2, 8} <= sizes


def test_a_four_cube_has_its_faces():
    polytope = Polytope.within(cube(4), 4, 2)
    faces, counts = {polytope.everything}, []
    while faces := {facet for face in faces for facet in polytope.facets(face)}:
        counts.append(len(faces))
    assert counts == [8, 24, 32, 16]


def test_only_a_convex_union_is_a_polytope():
    square = Polytope.within(cube(2), 2, 2)
    quarters = [square.cut((0, s, 0), (0, 0, t)) for s in (1, -1) for t in (1, -1)]
    assert set(square.union(quarters).vertices) == set(square.vertices)
    assert len(square.union(quarters[:2]).vertices) == 4
    assert square.union(quarters[:3]) is None
    assert square.union([quarters[0], quarters[3]]) is None


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("(2 + sqrt(5))^(1/3)", "(1 + sqrt(5))/2"),
        ("1/(sqrt(3) - sqrt(2))", "CRootOf(x^4 - 10x^2 + 1, 3)"),
        ("CRootOf((x - 1)^2*(x^2 - 2), 2)", "1"),
        ("Abs(1 - sqrt(2))", "Max(sqrt(2) - 1, 0.414)"),
        ("binomial(4, 2)*2^(-1/2)", "sqrt(18)"),
    ],
)
def test_equal_numbers_are_recognised(left, right):
    assert number_of(parse(left)) == number_of(parse(right))


def test_close_numbers_are_ordered():
    root = RealAlgebraic.of(2).root(3)
    below = root.rounded_down(10**80)
    assert RealAlgebraic.of(below) < root < RealAlgebraic.of(below + fmpq(1, 10**80))
    assert decimal(root) == "1.2599210498..."


@pytest.mark.parametrize("source", ["-3/7", "2 - sqrt(8/3)", "1 - 2^(1/3)", "sqrt(2) - sqrt(3)"])
def test_sympy_reads_the_same_number(source):
    number = pickle.loads(pickle.dumps(number_of(parse(source))))
    shown = number_expression(number)
    assert number_of(shown) == number
    assert abs((sympy.sympify(sympy_string(shown)) - sympy.sympify(source)).n(30)) < 1e-25


@pytest.mark.parametrize(
    "source", ["sqrt(-2)", "1/(sqrt(4) - 2)", "CRootOf(x^2 + 1, 0)", "2^(10^9)", "2^(1/999)", "a"]
)
def test_what_is_not_a_small_real_number_is_refused(source):
    with pytest.raises(BadInput):
        number_of(parse(source))
