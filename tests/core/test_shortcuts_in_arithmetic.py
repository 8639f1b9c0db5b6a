"""Each quick way to a value or a bound, against the plain way."""

import random
from importlib import import_module
from itertools import islice
from math import comb

import pytest
from flint import fmpq, fmpq_poly

from nzero import BadInput, prove, record
from nzero.algebra import ONE, polynomials, symbol
from nzero.algebra.modular import minimal_polynomial, primes
from nzero.algebra.polynomials import interpolate, product, series, without_root_one
from nzero.language import Iterated, N, Num, Sym, call, compile_expression, quick
from nzero.language.functions import binomial, floor
from nzero.language.rows import redone_depth
from nzero.notation import parse
from nzero.routes.cfinite import expression_bound
from nzero.routes.cfinite.closure import rules
from nzero_sequences import formula

EVALUATOR = import_module("nzero.language.evaluate")


def outcomes(text, points):
    """The values or errors at some points, and what they relied on."""
    found = []
    with record.keeping(record.Record()) as relied:
        function = compile_expression(parse(text))
        for n in points:
            try:
                found.append(function(n))
            except BadInput as error:
                found.append(error.cause)
    return found, relied


@pytest.mark.parametrize(
    "text",
    [
        "Sum(n*catalan(k)*fibonacci(n - k), (k, 0, n))",
        "Sum(floor((2*n - 3*k)/7)*Mod(n + k, 5)*(-1)^k, (k, -n, 2*n))",
        "Sum(floor(n/2 - k)^2 + floor(n*k/3), (k, 0, 30))",
        "Sum((n - k)*Max(n - k, k) + Abs(k - 20)/(n + 50), (k, 0, 30))",
        "Sum(binomial(n, k)^2*binomial(-n, k)*binomial(n/3, k), (k, -5, 30))",
        "Sum(binomial(x + n, k)/(x + k), (k, 0, 13))",
        "Sum(1/(k - n) + factorial(20 - k), (k, 0, 25))",
        "Sum(Piecewise((1/(n - k), k != n), (bernoulli(k), True)), (k, 0, 20))",
        "Sum(Sum(j*k + n, (j, 0, 30 - k))*Sum(1/j, (j, 1, n - k)), (k, 0, 20))",
        "Sum(Sum(k*j, (k, 0, j + n)), (j, n, n + 15))",
        "Product((k + n)/(2*k - 41), (k, 1, 300))",
        "Sum(floor(sqrt(n*k/3 + 5)) + floor(k/2), (k, 0, 20))",
        "Product(k^2 + 1, (k, 1, 20*n))",
        " + ".join(f"{i - 5}/{i + 1}*n^{i}" for i in range(20)) + " + 1/(n - 1) + n^50",
        " + ".join(f"n^{i}*x" for i in range(20)),
    ],
)
def test_rows_agree_with_one_summand_at_a_time(text, monkeypatch):
    points = [0, 1, 14, 15, 15, 27, 13, 22, -3, fmpq(29, 2)]
    by_rows = outcomes(text, points)
    monkeypatch.setattr(EVALUATOR, "_SHORTEST_ROW", 10**9)
    monkeypatch.setattr(quick, "_FEWEST_TERMS", 10**9)
    monkeypatch.setattr(EVALUATOR, "whole_root", lambda _, root: lambda at: floor(root(at)))
    assert by_rows == outcomes(text, points)


def test_a_row_does_not_remember_a_function_of_the_caller():
    scale = [1]
    functions = {"a": lambda k: k * scale[0]}
    total = compile_expression(
        Iterated("Sum", call("a", N - Sym("k")), "k", Num(0), N), "n", functions
    )
    assert total(20) == 210
    scale[0] = 2
    assert total(20) == 420


@pytest.mark.parametrize(
    ("text", "depth"),
    [("Sum(k, (k, 0, n))", 0), ("Sum(k, (k, n, 2*n))", 1), ("Sum(j*k*n, (j, 0, n), (k, 0, n))", 2)],
)
def test_a_sum_is_redone_unless_only_its_upper_limit_moves(text, depth):
    assert redone_depth(parse(text)) == depth


def test_a_large_binomial_from_its_neighbours():
    rng, n, k = random.Random(1), 4400, 2200
    for _ in range(40):
        n, k = n + rng.randint(-9, 9), k + rng.randint(-9, 9)
        assert binomial(fmpq(n), fmpq(k)) == comb(n, k)


@pytest.mark.parametrize("points", [range(1), range(-3, 9), range(5, 40, 3), range(7, -7, -2)])
def test_interpolation_in_equal_steps(points):
    for values in ([fmpq(i**3 - 7, i % 4 + 1) for i in points], [0 * ONE for _ in points]):
        assert interpolate(points, values) == interpolate(list(points), values)


@pytest.mark.parametrize("multiplicity", [0, 1, 2, 6, 7, 37])
def test_the_root_one_is_divided_out(multiplicity):
    rest = fmpq_poly([1, fmpq(1, 2), 0, 3])
    p = (rest * fmpq_poly([1, -1]) ** multiplicity).coeffs()
    assert without_root_one(p) == (tuple(rest.coeffs()), multiplicity)
    assert without_root_one([c * symbol("x") for c in p])[1] == multiplicity


def test_no_bound_for_a_convolution_is_too_small(monkeypatch):
    monkeypatch.setattr(rules, "_LONG_ORDER", 0)
    rng, prime, used = random.Random(2), next(primes()), 0
    factors = ["floor(#/3)", "Mod(#, 4)", "(# > 6)", "Max(#, 5)*2^#", "fibonacci(#)", "(# == 3)"]
    factors += ["Mod(#, 6)", "(-2)^#", "2^floor(#/2)", "chebyshevt(#, 2)", "Abs(# - 4)*Mod(#, 5)"]
    for _ in range(40):
        u, v = rng.choice(factors).replace("#", "k"), rng.choice(factors).replace("#", "(n - k)")
        w, low, gap = rng.choice(["1", "n", "(n > 9)"]), rng.randint(0, 5), rng.randint(0, 4)
        expr = parse(f"Sum({u}*{v}*{w}, (k, {low}, n - {gap}))")
        bound = expression_bound(expr, 0)
        if bound.derivation.premises[0].rule == "convolutions":
            start, order, used = bound.space.start, bound.space.order, used + 1
            values = map(compile_expression(expr), range(start, start + 2 * order + 10))
            assert len(minimal_polynomial([int(x) % prime for x in values], prime)) <= order + 1
    assert used >= 8


def test_a_convolution_of_long_periods():
    result = prove(term="Sum(floor(k/31)*Mod(n - k, 30), (k, 0, n))")
    assert result.status == "proved" and result.n0 < 30 * 31
    late = "Sum(floor(k/31)*Mod(n - k, 30)*(k != 90), (k, 0, n))"
    false = prove(term=late, claim="Sum(floor(k/31)*Mod(n - k, 30), (k, 0, n))")
    assert false.counterexample["n"] == 91


def test_a_recurrence_with_parameters_and_many_unknowns():
    assert prove(term="Sum(1/(x + k)^2/(y + k), (k, 0, n))").status == "proved"


def test_a_prime_may_overstate_the_multiplicity_of_the_root_one():
    rest = fmpq_poly([2**61, -1])
    assert without_root_one((rest * fmpq_poly([1, -1])).coeffs()) == (tuple(rest.coeffs()), 1)


def test_many_cyclotomic_factors():
    assert prove(term="floor(n/60) + Mod(n, 7) + n*2^n").formula is not None
    divisors = prove({"problem": "series", "params": {"gf": "Sum(t^k/(1 - t^k), (k, 1, 40))"}})
    assert divisors.status == "proved" and divisors.formula is None


def test_the_budget_of_a_sum_depends_on_its_bound(monkeypatch):
    monkeypatch.setattr(formula, "_BITS_OF_A_GUESS", 10**5)
    assert "100,000 bits" in prove(term="Sum(k^k, (k, 1, n^2))").reason
    assert prove(term="Sum(binomial(n, k)^3, (k, 0, n))").status == "proved"
    monkeypatch.setattr(formula, "Budget", lambda: EVALUATOR.Budget(1000))
    late = "Sum(Max(k - 100, 0)*n, (k, 0, n))"
    assert "1,000 terms" in prove(term=late).reason
    monkeypatch.setattr(formula, "MAX_SUMMANDS", 1000)
    assert prove(term=late).status == "proved"


def test_series_with_one_parameter(monkeypatch):
    x = symbol("x")
    p, q = [x**2 / 3 - i for i in range(70)], [ONE, *(x * (i == 9) + i % 3 + 1 for i in range(66))]
    quick_ways = product(p, q), product(p, q, 50), list(islice(series(p[:3], q), 70))
    monkeypatch.setattr(polynomials, "_sole_name", lambda values: None)
    assert quick_ways == (product(p, q), product(p, q, 50), list(islice(series(p[:3], q), 70)))


def test_a_product_of_ever_more_square_roots_ends_in_a_reason(monkeypatch):
    monkeypatch.setattr("nzero.algebra.surd.MAX_ROOTS", 50)
    result = prove(term="Product(1 + sqrt(k), (k, 1, n))")
    assert result.status == "unknown" and "over 50 different square roots" in result.reason
