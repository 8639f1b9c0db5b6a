import random

import pytest
from flint import fmpq

import nzero
from nzero.algebra.polytope import integral
from nzero.errors import BadInput, PluginError
from nzero.language import evaluate
from nzero.notation import parse
from nzero_queens.layouts import Layouts
from nzero_queens.lines import area, unattacked
from nzero_queens.optimum.piecewise import derive_formula


def layouts(white, domain):
    polygons = [[(parse(str(x)), parse(str(y))) for x, y in polygon] for polygon in white]
    return Layouts(polygons, [parse(condition) for condition in domain])


def square(x, y, a):
    return [[x, y], [f"{x}+{a}", y], [f"{x}+{a}", f"{y}+{a}"], [x, f"{y}+{a}"]]


def meets(polygon, x, y):
    """Whether a queen's line through a point crosses an edge."""
    return any(
        (a * (s - x) + b * (t - y)) * (a * (u - x) + b * (v - y)) <= 0
        for a, b in ((1, 0), (0, 1), (1, 1), (1, -1))
        for (s, t), (u, v) in zip(polygon, polygon[1:] + polygon[:1], strict=True)
    )


def winding(polygon, x, y):
    return sum(
        (u > s) - (u < s)
        for (s, t), (u, v) in zip(polygon, polygon[1:] + polygon[:1], strict=True)
        if min(s, u) < x < max(s, u) and y > t + (v - t) * (x - s) / (u - s)
    )


def test_black_area_against_counting_quarter_squares():
    # Queen lines through grid points never cut the four triangles of a grid square.
    rng, side = random.Random(3), 12
    centres = [
        (4 * i + dx, 4 * j + dy)
        for i in range(side)
        for j in range(side)
        for dx, dy in ((1, 2), (3, 2), (2, 1), (2, 3))
    ]
    for _ in range(25):
        corners = [(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(rng.randint(1, 3))]
        white = [
            [(4 * (x + rng.randint(0, 3)), 4 * (y + rng.randint(0, 3))) for _ in range(3)]
            for x, y in corners
        ]
        free = sum(not any(meets(polygon, *centre) for polygon in white) for centre in centres)
        assert area(unattacked(white, 4 * side), 4 * side) == fmpq(free, len(centres))


def test_random_families_are_refused_or_have_the_right_areas():
    rng, accepted = random.Random(4), 0
    probes = [(fmpq(7 * i + 2, 140), fmpq(11 * j + 5, 220)) for i in range(20) for j in range(20)]

    def polygon():
        offsets = rng.randint(0, 4), rng.randint(0, 4)
        moves = ["", "", "", "+a", "+b"]
        return [
            [f"{offset + rng.randint(0, 3)}/8{rng.choice(moves)}" for offset in offsets]
            for _ in range(rng.choice([3, 4, 5]))
        ]

    for _ in range(120):
        try:
            white = [polygon() for _ in range(rng.randint(1, 2))]
            family = layouts(white, ["0 <= a <= 1/8", "0 <= b <= 1/8"])
            formulas = [derive_formula(family, which).statement.expr for which in (0, 1)]
        except BadInput as error:
            assert not isinstance(error, PluginError)
            continue
        accepted += 1
        for _ in range(5):
            at = {name: fmpq(rng.randint(0, 40), 320) for name in "ab"}
            exact = family.values(integral([1, *at.values()]))
            assert tuple(evaluate(formula, at) for formula in formulas) == exact
        placed = [[[evaluate(parse(c), at) for c in v] for v in shape] for shape in white]
        windings = [[winding(shape, *probe) for probe in probes] for shape in placed]
        assert all(min(w) * max(w) == 0 for w in windings)
        assert max(sum(map(abs, w)) for w in zip(*windings, strict=True)) <= 1
    assert accepted > 25


def test_a_wrong_quadratic_is_caught():
    family = layouts([square(0, 0, "a")], ["0 <= a <= 1"])
    right = family.quadratics
    family.quadratics = lambda chamber: (right(chamber)[0], right(chamber)[1] + fmpq(1, 10**30))
    with pytest.raises(PluginError, match="contradict"):
        derive_formula(family, 1)


UNIT = ["0 <= a <= 1"]
HALF = ["0 <= a <= 1/2", "0 <= b <= 1/2"]


@pytest.mark.parametrize(
    ("white", "domain", "line", "cause"),
    [
        ([square(0, 0, "a^2")], UNIT, 3, r"a\^2 is not affine"),
        ([square(0, 0, "a^2/a")], UNIT, 3, "not affine"),
        ([square(0, 0, "a")], ["0 <= a <= a/a"], 4, "not linear"),
        ([square(0, 0, "Max(a, 0)")], UNIT, 3, "not affine"),
        ([square(0, 0, "sqrt(2)/4")], [], 3, "rational coefficients"),
        ([square(0, 0, "a")], ["a >= 1", "a <= 0"], 4, "empty"),
        ([square(0, 0, "a")], ["a > 0", "a <= 0"], 4, "empty"),
        ([square(0, 0, "a")], ["a >= 0"], 4, "unbounded: a has no upper limit"),
        ([square(0, 0, "a")], [*UNIT, "b <= a"], 4, "unbounded: b has no lower limit"),
        ([square(0, 0, "a")], ["0 <= a", "a^2 <= 1"], 4, "not linear"),
        ([square(0, 0, "a")], ["a != 1"], 4, "not an inequality"),
        ([square(0, 0, "a")], ["0 <= a <= 1.001"], 3, "leaves the board.* a = 1001/1000"),
        ([square(0, 0, "a"), square("b", 0, "a")], HALF, 3, "1 and 2 overlap, when"),
        ([square(0, 0, "a"), square("0.999", 0, "0.001")], UNIT, 3, "overlap"),
        ([square(0, 0, "a")] * 2, UNIT, 3, "overlap"),
        ([square(0, 0, "1/2"), square("1/8", "1/8", "1/8")], [], 3, "overlap"),
        ([square(0, 0, "a") * 2], UNIT, 3, "crosses itself"),
        ([[[0, 0], ["a", "a"], ["a", 0], [0, "a"]]], UNIT, 3, "crosses itself"),
        ([[[0, 0.8], [1, 0.5], [0, 0.7], [0.5, 0], [0.5, 0.9]]], [], 3, "crosses itself"),
        ([[[0, 0], [1, "a"], ["b", "1/8"]]], HALF, 3, "turns over"),
        ([[[0, 0], [1, 1]]], [], 3, "three vertices"),
        ([[[0, 0, 0], [1, 1, 0], [1, 0, 0]]], [], 3, r"a vertex \[x, y\]"),
    ],
)
def test_what_is_no_layout_is_refused_at_its_line(white, domain, line, cause):
    with pytest.raises(BadInput, match=cause) as caught:
        nzero.prove(f"problem: queens\nparams:\n  white: {white}\n  domain: {domain}\n")
    assert caught.value.where.line == line
