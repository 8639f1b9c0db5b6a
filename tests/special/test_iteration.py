"""Series that have terms but no bound, against brute force; and [x^n] in a formula."""

from itertools import combinations
from math import comb, factorial, isqrt

import pytest
import sympy

import nzero
from nzero.language import Num, evaluate, free_names, substitute
from nzero.language.to_sympy import to_sympy
from nzero.notation import parse

COUNT = 14


def terms(count=COUNT, **params):
    return nzero.terms(problem="series", params=params, count=count)


def partitions(n, parts):
    if n == 0 or not parts:
        return int(n == 0)
    return sum(partitions(rest, parts[1:]) for rest in range(n, -1, -parts[0]))


def distinct(n):
    return sum(sum(c) == n for k in range(6) for c in combinations(range(1, n + 1), k))


def divisors(n):
    return sum(n % d == 0 for d in range(1, n + 1))


@pytest.mark.parametrize(
    ("gf", "term"),
    [
        ("Product(1/(1 - x^k), (k, 1, oo))", lambda n: partitions(n, range(1, n + 1))),
        ("Sum(x^(k*(k + 1)/2)/Product(1 - x^j, (j, 1, k)), (k, 0, oo))", distinct),
        ("Sum(x^k/(1 - x^k), (k, 1, oo))", divisors),
        ("Sum(Sum(x^(j*k), (j, 1, oo)), (k, 1, oo))", divisors),
        ("Sum(x^(k^2), (k, -oo, oo))", lambda n: (isqrt(n) ** 2 == n) * (2 - (n == 0))),
        # The powers fall for a long time before they rise.
        ("Sum(x^((k - 60)^2), (k, 0, oo))", lambda n: (isqrt(n) ** 2 == n) * (2 - (n == 0))),
        ("Sum(x^floor(k/7), (k, 0, oo))", lambda n: 7),
        (
            "Sum(x^k*(1 + x)^(2^k), (k, 0, oo))",
            lambda n: sum(comb(2**k, n - k) for k in range(n + 1)),
        ),
    ],
)
def test_infinite_sums_and_products(gf, term):
    assert terms(gf=gf) == [term(n) for n in range(COUNT)]


def fubini(n):
    return sum(comb(n, k) * fubini(n - k) for k in range(1, n + 1)) if n else 1


@pytest.mark.parametrize(
    ("params", "term"),
    [
        ({"egf": "T(x) = x*exp(T(x))"}, lambda n: n ** (n - 1) if n else 0),
        ({"egf": "A(x) = exp(x/A(x))"}, lambda n: (1 - n) ** (n - 1) if n else 1),
        ({"egf": "log(A(x)) = x*A(x)"}, lambda n: (n + 1) ** (n - 1) if n else 1),
        ({"egf": "Series_Reversion(x*exp(-x))"}, lambda n: n ** (n - 1) if n else 0),
        ({"egf": "-LambertW(-x)"}, lambda n: n ** (n - 1) if n else 0),
        ({"egf": "Sum((exp(x) - 1)^k, (k, 0, oo))"}, fubini),
        ({"egf": "A'(x) = A(x)^2", "initial": [2]}, lambda n: 2 ** (n + 1) * factorial(n)),
        (
            {"equation": "A(x) = A(x^2)/(1 - x)", "initial": [1]},
            lambda n: partitions(n, [1, 2, 4, 8]),
        ),
        ({"equation": "A(x) = 1 + x*A(x/(1 - x))/(1 - x)"}, sympy.bell),
        ({"equation": "A(A(x)) = x/(1 - 2*x)", "initial": [0, 1]}, lambda n: int(n > 0)),
        ({"equation": "A(x) = Sum(x^k*A(x)^k, (k, 0, oo))"}, sympy.catalan),
    ],
)
def test_equations(params, term):
    assert terms(**params) == [term(n) for n in range(COUNT)]


def test_rooted_trees():
    equation = "A(x) = x*exp(Sum(A(x^k)/k, (k, 1, oo)))"
    assert terms(8, equation=equation) == [0, 1, 1, 2, 4, 9, 20, 48]


def test_a_start_that_was_chosen_is_stated():
    result = nzero.prove(problem="series", params={"equation": "A(x) = 1 + x/sqrt(A(x))"})
    assert result.status == "proved" and "a(0) = 1." in " ".join(str(result).split())


def test_a_composition_with_the_series_itself():
    x, series = sympy.Symbol("x"), terms(6, equation="A(x) = 1 + x*A(x*A(x))")
    a = sympy.Poly(series[::-1], x)
    assert (1 + x * a.compose(a * x)).as_poly(x).all_coeffs()[::-1][:6] == series


def test_terms_alone_give_a_conjecture():
    params = {"equation": "A(x) = 1 + x*A(x^2) + x^2*A(x^2)"}
    assert nzero.prove(problem="series", params=params, claim="1").status == "conjectured"


def test_a_coefficient_binds_its_variable():
    expr = parse("[x^n] (1 + y*x)^n")
    assert free_names(expr) == {"n", "y"}
    assert substitute(expr, {"x": Num(5)}) == expr
    assert evaluate(substitute(expr, {"y": parse("x"), "n": Num(2)})) == evaluate(parse("x^2"))
    assert to_sympy(parse("[x^n] (1 + x + x^2)^n")).subs("n", 3).doit() == 7


@pytest.mark.parametrize(
    ("term", "claim", "status"),
    [
        ("[x^n] 1/sqrt(1 - 4*x)", "binomial(2*n, n)", "proved"),
        ("[x^(2*n)] 1/(1 - x - x^2)", "fibonacci(2*n + 1)", "proved"),
        ("[x^n] (1 + x + x^2)^n", "n*a(n) = (2*n - 1)*a(n - 1) + 3*(n - 1)*a(n - 2)", "proved"),
        ("[x^0] (x + 2 + 1/x)^n", "binomial(2*n, n)", "proved"),
        ("[x^n] (1 - x)^2/(1 - x)^(2*n + 3)", "binomial(3*n, n)", "proved"),
        ("[x^n] (1 + x)^(2*n + 1/2)", "binomial(2*n + 1/2, n)", "proved"),
        ("n!*[x^n] exp(x)*(1 + x)^n", "n!*laguerre(n, -1)", "proved"),
        ("[x^n] (1 + x^70)*(1 + x)^n", "1", "refuted"),
        ("n!*[x^n] exp(n*x)", "n^n", "conjectured"),
    ],
)
def test_coefficients_in_a_formula(term, claim, status):
    assert nzero.prove(problem="formula", params={"term": term}, claim=claim).status == status
