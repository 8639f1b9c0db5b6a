"""The `series` problem: radicals, equations, exp and log."""

import pytest
import sympy

import nzero
from nzero.errors import BadInput


def answer(params, claim=None, **keys):
    keys |= {"claim": claim} if claim else {}
    return nzero.prove(problem="series", params=params, **keys).to_json()


@pytest.mark.parametrize(
    "gf",
    [
        "sqrt(8*t + sqrt(1 + 64*t**2))",
        "(1 - sqrt(1 - 4*t))**3/(2*t)**3",
        "(8 - t)**(-2/3)",
        "sqrt(2 - t)",
        "exp(t)*log(1 + t)/t",
        "(1 + t)**t",
        "(1 - t)**(-x)",
    ],
)
def test_terms_agree_with_sympy(gf):
    t = sympy.Symbol("t")
    series = sympy.expand(sympy.series(sympy.sympify(gf), t, 0, 5).removeO())
    terms = nzero.terms(problem="series", params={"gf": gf}, count=5)
    assert [sympy.expand(c - series.coeff(t, i)) for i, c in enumerate(terms)] == [0] * 5


@pytest.mark.parametrize(
    ("params", "claim"),
    [
        ({"gf": "1/sqrt(1 - 6t + t^2)"}, "Sum(binomial(n, k)*binomial(n + k, k), (k, 0, n))"),
        ({"gf": "sqrt((1 + sqrt(1 - 16t))/2)/sqrt(1 - 16t)"}, "binomial(4n, 2n)"),
        ({"gf": "1/sqrt(1 - 2x*t + t^2)"}, "n*a(n) = (2n - 1)*x*a(n - 1) - (n - 1)*a(n - 2)"),
        ({"gf": "(1 - t)^(-x)"}, "binomial(x + n - 1, n)"),
        ({"gf": "-log(1 - x)/(1 - x)"}, "harmonic(n)"),
        ({"gf": "log(1 - t)^2/(1 - t)"}, "harmonic(n)^2 - harmonic(n, 2)"),
        ({"gf": "1/(sqrt(1 - 2t + t^2) + 1 - t)"}, "1/2"),  # the divisor's conjugate is 0
        ({"gf": "2/(1 + sqrt(1 - 4t))"}, {"gf": "(1 - sqrt(1 - 4t))/(2t)"}),
        ({"egf": "exp(t + t^2/2)"}, "a(n + 1) = a(n) + n*a(n - 1)"),
        ({"egf": "exp(-t)/(1 - t)"}, "a(n) = n*a(n - 1) + (-1)^n"),
        ({"egf": "1/(1 - 2t)"}, "2^n*n!"),
        ({"egf": "exp(2t)*(1 + t)"}, {"gf": "(1 - t)/(1 - 2t)^2"}),
        ({"equation": "F = 1 + t*F^3"}, "binomial(3n, n)/(2n + 1)"),
        ({"equation": "F = 1/(1 - t*F)"}, "catalan(n)"),
        ({"equation": "F^2 = 1 + t", "initial": [-1]}, "-binomial(1/2, n)"),
        ({"equation": "x^2*F^2 = 1 + t", "initial": ["1/x"]}, "binomial(1/2, n)/x"),
        ({"equation": "F/F^2 = 1 - t*F"}, "catalan(n)"),
        ({"equation": "F^2 = t^2*(1 + t)", "initial": {1: 1}}, "binomial(1/2, n - 1)"),
        ({"equation": "(F - 1 - t*F^2)^2*(F - 1 - t) = 0", "initial": [1, 1, 2]}, "catalan(n)"),
    ],
)
def test_claims(params, claim):
    assert answer(params, claim)["status"] == "proved"


@pytest.mark.parametrize(
    ("params", "claim", "n"),
    [
        ({"gf": "1/sqrt(1 - 4t) + t^300"}, "n*a(n) = (4n - 2)*a(n - 1)", 300),
        ({"gf": "1/sqrt(1 - 4t + t^25)"}, "binomial(2n, n)", 25),
        ({"gf": "1/sqrt(1 - 4t + t^60)"}, "(n + 1)*a(n + 1) = (4n + 2)*a(n)", 59),
        ({"egf": "exp(t + t^50)"}, "a(n) = a(n - 1)", 50),
        ({"equation": "F = 1 + t*F^2 + t^40"}, {"gf": "2/(1 + sqrt(1 - 4t))"}, 40),
        ({"gf": "sqrt(1 + t)"}, {"gf": "sqrt(1 + t) + 1/t"}, -1),
        ({"gf": "1/sqrt(1 - 4t)"}, "a(n)*n/(n - 250) = (4n - 2)*a(n - 1)/(n - 250)", 250),
    ],
)
def test_false_claims_that_start_true(params, claim, n):
    result = answer(params, claim)
    assert (result["status"], result["counterexample"]["n"]) == ("refuted", n)


def test_a_series_that_agrees_only_later_is_not_given_as_the_gf():
    result = answer({"gf": "sqrt(1 + t)"}, {"gf": "sqrt(1 + t) + t^5"})
    assert (result["status"], result["valid_from"], result["gf"]) == ("refuted", 6, None)


def test_a_recurrence_is_found():
    result = answer({"equation": "F = 1 + t*F + t^2*F^2"})
    assert result["status"] == "proved"
    assert result["recurrence"]["coefficients"] == ["n + 2", "-2*n - 1", "-3*n + 3"]


def test_a_fitted_equation_is_proved_only_if_it_is_true():
    assert answer({"gf": "1/sqrt(1 - 4t)"}, ansatz="algebraic")["status"] == "proved"
    assert answer({"gf": "1/sqrt(1 - 4t) + t^260"}, ansatz="algebraic")["status"] == "unknown"


def test_a_series_that_is_not_d_finite_has_terms_and_no_bound():
    params = {"egf": "exp(exp(t) - 1)"}
    assert nzero.terms(problem="series", params=params, count=6) == [1, 1, 2, 5, 15, 52]
    result = answer(params, "a(n + 1) = Sum(binomial(n, k)*a(k), (k, 0, n))")
    assert result["status"] == "conjectured" and "must be algebraic" in result["reason"]


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({}, "give one of"),
        ({"gf": "1/(1 - t)", "egf": "exp(t)"}, "give one of"),
        ({"gf": "1/(1 - t)", "initial": [1]}, "goes with `equation`"),
        ({"gf": "sqrt(t)"}, "branch point"),
        ({"gf": "sqrt(1 + t)/t"}, "pole at 0"),
        ({"gf": "exp(1 + t)"}, "must be 0 at t = 0"),
        ({"gf": "log(t)"}, "must be 1 at t = 0"),
        ({"gf": "floor(t)"}, "cannot be expanded"),
        ({"gf": "1/(sqrt(1 - 2t + t^2) - 1 + t)"}, "divide by zero"),
        ({"equation": "F = t*exp(F)"}, "polynomial equation"),
        ({"equation": "F^2 = 1 + t"}, r"a\(0\) may be"),
        ({"equation": "F^2 = 2 + t"}, "irrational"),
        ({"equation": "F^2 = 2 + t", "initial": ["sqrt(2)"]}, "must be rational"),
        ({"equation": "(x*F - 1)*(F - 2) = t"}, r"a\(0\) may be"),
        ({"equation": "F^2/F = t*F"}, "no power series solves"),
        ({"equation": "F^2 = t"}, "no power series solves"),
        ({"equation": "F = 1 + t*F^2", "initial": [1, 1, 3]}, "with these initial terms"),
    ],
)
def test_bad_input(params, cause):
    with pytest.raises(BadInput, match=cause):
        answer(params)
