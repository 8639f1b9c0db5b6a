import random
from itertools import combinations, permutations
from math import comb, prod

import pytest
import sympy
from flint import fmpq, fmpq_mat

import nzero
from nzero.algebra import ONE, ZERO, symbol
from nzero.errors import BadInput, TooLarge
from nzero_banded.minors import BandedMatrix

t = sympy.Symbol("t")


def prove(row, column, function="determinant", **keys):
    given = {"row": row, "column": column, "function": function}
    return nzero.prove(problem="banded-matrix", params=given, **keys)


def matrix(row, column, n):
    entries = dict(enumerate(row)) | {-i: c for i, c in enumerate(column)}
    return [[entries.get(j - i, ZERO) for j in range(n)] for i in range(n)]


def by_permutations(rows, sign):
    return sum(
        sign ** sum(a > b for a, b in combinations(order, 2))
        * prod(r[j] for r, j in zip(rows, order, strict=True))
        for order in permutations(range(len(rows)))
    )


def random_band(chance, values):
    row, column = ([chance.choice(values) for _ in range(chance.randint(1, 4))] for _ in "rc")
    return tuple(row), (row[0], *column[1:])


@pytest.mark.parametrize("seed", range(30))
def test_terms_match_the_definition_with_zeros_and_repeats(seed):
    values = [ZERO, ONE, ONE, fmpq(-2, 3), symbol("x"), symbol("y")]
    row, column = random_band(random.Random(seed), values)
    for function, sign in (("determinant", -1), ("permanent", 1)):
        expected = [by_permutations(matrix(row, column, n), sign) for n in range(6)]
        assert BandedMatrix(row, column, function).terms(6) == expected


@pytest.mark.parametrize("seed", range(10))
def test_the_theorem_gives_large_determinants(seed):
    row, column = random_band(random.Random(seed), list(map(fmpq, (0, 1, 1, 2, -3))))
    fitted, solved = (prove(row, column, ansatz=name) for name in ("c-finite", "scheme"))
    assert fitted.status == solved.status == "proved"
    assert fitted.verdict.statement == solved.verdict.statement
    assert (
        next(fitted.verdict.statement.coefficients(60)) == fmpq_mat(matrix(row, column, 60)).det()
    )


@pytest.mark.parametrize("function", ["determinant", "permanent"])
@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("a b c", "a d e"),
        ("a b c d", "a e f"),
        ("a b b", "a b b"),
        ("x 1 0 1", "x 2"),
        ("1/x y", "1/x 1 1"),
        ("sqrt(2) 1 1", "sqrt(2) 3"),
    ],
)
def test_both_methods_agree_on_symbols(row, column, function):
    results = [
        prove(row.split(), column.split(), function, ansatz=x) for x in ("c-finite", "scheme")
    ]
    assert [result.status for result in results] == ["proved"] * 2
    assert results[0].verdict.statement == results[1].verdict.statement


def test_the_example_of_section_3_6():
    assert prove([2, 3], [2, 4, 5]).gf == 1 / (1 - 2 * t + 12 * t**2 - 45 * t**3)
    assert prove([2, 3], [2, 4, 5], "permanent").gf == 1 / (1 - 2 * t - 12 * t**2 - 45 * t**3)


@pytest.mark.parametrize(("p", "q"), [(0, 0), (0, 3), (1, 1), (2, 3), (4, 3)])
def test_the_binomial_bound_is_met(p, q):
    row, column = [2, 3, 5, 7, 11][: p + 1], [2, 13, 17, 19][: q + 1]
    band = BandedMatrix(tuple(map(fmpq, row)), tuple(map(fmpq, column)), "determinant")
    assert band.bound().space.order == prove(row, column).verdict.statement.order == comb(p + q, p)


def test_a_claim_that_is_right_for_40_terms_is_refuted():
    result = prove([1] + [0] * 39 + [1], [1, 1], "permanent", claim="1")
    assert (result.status, result.counterexample["n"]) == ("refuted", 41)


@pytest.mark.parametrize(
    ("row", "column", "error", "cause", "line"),
    [
        ([1, 2], [3, 4], BadInput, "starts with 1 and the column with 3", 4),
        ([], [1], BadInput, "at least its first entry", 3),
        ([1], [1, "n"], BadInput, "cannot depend on n", 4),
        ([1] * 30, [1] * 30, TooLarge, "1,000 minors", 3),
        (list("abcde"), list("afghi"), TooLarge, "20 minors", 3),
        ([1] * 500, [1], TooLarge, "200 entries", 3),
    ],
)
def test_bad_input_names_its_line(row, column, error, cause, line):
    with pytest.raises(error, match=cause) as caught:
        nzero.prove(f"problem: banded-matrix\nparams:\n  row: {row}\n  column: {column}\n")
    assert caught.value.where.line == line
