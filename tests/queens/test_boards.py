import sys
from itertools import combinations, product

import pytest
from matplotlib.figure import Figure

import nzero
from nzero.errors import BadInput, PluginError, TooLarge
from nzero.language import plain
from nzero.notation import parse
from nzero.plugin import Step
from nzero_queens import nzero_figures
from nzero_queens.jubin import jubin_placement
from nzero_queens.optimum.witness import Ceiling, certify
from nzero_queens.placement import Placement
from nzero_queens.solver import solve


def prove(size, claim=None, **params):
    keys = {} if claim is None else {"claim": claim}
    return nzero.prove(problem="queens-board", params={"size": size, **params}, **keys)


def attacks(first, second):
    dx, dy = first[0] - second[0], first[1] - second[1]
    return dx == 0 or dy == 0 or abs(dx) == abs(dy)


def armies(board):
    white, black = (
        [(x, y) for y, row in enumerate(board) for x, held in enumerate(row) if held == colour]
        for colour in "WB"
    )
    assert not any(attacks(*pair) for pair in product(white, black))
    return len(white), len(black)


def by_brute_force(size):
    squares, army = list(product(range(size), repeat=2)), 0
    while any(
        sum(not any(attacks(square, queen) for queen in white) for square in squares) > army
        for white in combinations(squares, army + 1)
    ):
        army += 1
    return army


@pytest.mark.parametrize(("size", "army"), list(enumerate([0, 0, 1, 2, 4, 5], 1)))
def test_exact_values(size, army):
    pytest.importorskip("ortools")
    result = prove(size)
    found = result.to_json()
    assert (found["status"], found["optimum"]) == ("proved", str(army))
    assert armies(found["board"]) == (army, army)
    assert any("CP-SAT" in plain(step.text) for step in result.theorem.derivation.walk())
    assert size > 4 or by_brute_force(size) == army


def test_the_solver_needs_no_good_start():
    pytest.importorskip("ortools")
    placement, ceiling = solve(Placement((".....",) * 5))
    assert placement.score() == ceiling.value == 4


def test_jubin_reaches_the_formula_on_even_boards():
    assert all(jubin_placement(n).score() == 7 * n * n // 48 for n in range(2, 121, 2))


@pytest.mark.parametrize(("size", "army"), [(11, 17), (23, 77), (31, 139), (59, 507), (48, 336)])
def test_a_large_board_gets_a_lower_bound_and_no_optimum(size, army):
    found = prove(size).to_json()
    assert (found["status"], found["optimum"], found["lower_bound"]) == ("proved", None, str(army))
    assert armies(found["board"]) == (army, army)


@pytest.mark.parametrize(
    ("size", "claim", "status"),
    [
        (5, "4", "proved"),
        (5, "floor(7n^2/48)", "refuted"),
        (5, "a(5) >= 5", "refuted"),
        (24, "a(n) >= floor(7n^2/48)", "proved"),
        (24, "84 <= a(n)", "proved"),
        (5, "5 <= a(n)", "refuted"),
        (5, "3 = a(n)", "refuted"),
        (24, "84", "conjectured"),
        (24, "83", "refuted"),
        (24, "85", "unknown"),
        (24, "a(n) >= 85", "unknown"),
    ],
)
def test_claims(size, claim, status):
    pytest.importorskip("ortools")
    assert prove(size, claim).status == status


@pytest.mark.parametrize(
    "rows", [("W.B", "...", "..."), ("W..", "...", "B.."), ("W..", "...", "..B"), ("W..", "..B")]
)
def test_the_kernel_refuses_a_bad_placement(rows):
    for board in (rows, rows[::-1]):
        with pytest.raises(PluginError):
            certify(parse("a"), Placement(board))


def test_a_ceiling_counts_only_if_the_placement_meets_it():
    placement, why = Placement(("W..", "..B", "...")), Step("solver", "It says so.")
    assert not certify(parse("a"), placement, Ceiling(2, why)).statement.exact
    with pytest.raises(PluginError):
        certify(parse("a"), placement, Ceiling(0, why))


def test_without_the_extra_only_exact_values_name_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    with pytest.raises(BadInput, match=r'pip install "\.\[queens\]"'):
        prove(5)
    assert prove(6, bound="lower").to_json()["lower_bound"] == "5"


def test_a_hopeless_size_is_refused_at_once():
    with pytest.raises(TooLarge):
        prove(30, bound="exact")


@pytest.mark.parametrize("size", [12, 30])
def test_the_picture_shows_the_board(size):
    (picture,) = nzero_figures(prove(size))
    picture.draw(figure := Figure())
    assert figure.axes[0].images[0].get_array().shape == (size, size)
