"""The `series` problem: radicals, equations, exp and log."""

import pytest
import sympy

import nzero
from nzero.errors import BadInput

pytestmark = pytest.mark.filterwarnings("ignore:the series has terms before")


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
        "tan(t) + t*cot(t) + sech(t) + asinh(t)",
        "sinh(x*atan(t))",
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
        ({"equation": "F = 1 + t*Sum(F^k, (k, 2, 2))"}, "catalan(n)"),
        ({"equation": "C(z) = 1 + t*z*C(z)^2"}, "t^n*catalan(n)"),
        ({"equation": "A = 1 + x*A^2", "offset": 2}, "catalan(n)"),
        ({"equation": "A(x) = (1 + x*A(x))^(1/2)"}, "2*binomial((n + 1)/2, n)/(2*n + 2)"),
        (
            {"equation": "A(x) = 1 + x/A(x)^(1/2)"},
            "Piecewise((binomial(-n/2, n-1)/n, n > 0), (1, True))",
        ),
        ({"equation": "A(x) = 1 + x*A(x) + x^2*A'(x)"}, "n!"),
        ({"egf": "A''(x) = A(x)", "initial": [1, -1]}, "(-1)^n"),
        ({"egf": "A(x) = 1 + x*A(x)^2"}, "(2*n)!/(n + 1)!"),
        ({"egf": "A(x) = exp(3*x)"}, "3^n"),
        ({"gf": "Series_Reversion(x/(1 + x)^3)", "offset": 1}, "binomial(3*n, n - 1)/n"),
        (
            {"gf": "Series_Reversion(x*sqrt(1 - x))^2", "offset": 2},
            "2*binomial(3*n/2 - 3, n - 2)/n",
        ),
        ({"gf": "1/(t^2*(1 - 2*t))", "offset": -2}, "2^(n + 2)"),
        ({"gf": "1/(1 - 2*t)", "offset": 3}, "2^n"),
        ({"gf": "sqrt(1 + t)/t", "offset": -1}, "binomial(1/2, n + 1)"),
        ({"egf": "sin(t)^2 + cos(t)^2"}, "0^n"),
        ({"egf": "cos(sqrt(t))"}, "(-1)^n*n!/(2*n)!"),
        ({"gf": "sinh(sqrt(t))/sqrt(t)"}, "1/(2*n + 1)!"),
        ({"gf": "1/agm(1, sqrt(1 - 16*t))"}, "binomial(2*n, n)^2"),
        ({"equation": "A(x) = 1 + x*A(x)^(4/3)"}, "binomial(4*n/3, n)/(n/3 + 1)"),
        ({"egf": "exp(asin(t))"}, "a(n + 2) = (n^2 + 1)*a(n)"),
        ({"egf": "cos(log(1 + t))"}, "a(n + 2) = -(2*n + 1)*a(n + 1) - (n^2 + 1)*a(n)"),
        ({"egf": "exp(2*t)*besseli(0, 2*t)"}, "binomial(2*n, n)"),
        ({"gf": "atanh(t)"}, {"gf": "log((1 + t)/(1 - t))/2"}),
        ({"gf": "hyper([1/2, 1], [2], 4*t)"}, "catalan(n)"),
        ({"gf": "Integral(Derivative(polylog(2, t), t), t)", "offset": 1}, "1/n^2"),
        ({"gf": "Sum(k!*t^k/(1 + t)^(k + 1), (k, 0, oo))"}, "a(n) = n*a(n - 1) + (-1)^n"),
        ({"equation": ["F = 1 + t*G", "G = F^2"]}, "catalan(n)"),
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
        ({"egf": "sin(t + t^41)"}, "a(n + 2) = -a(n)", 39),
        ({"gf": "Series_Reversion(t + t^9)", "offset": 2}, "0", 9),
        ({"gf": "Sum(Max(k - 90, 0)*t^k, (k, 0, oo))"}, "0", 91),
        ({"equation": "A(x) = 1 + x*A(x) + x^2*A'(x) + x^90"}, "n!", 90),
        ({"gf": "1/sqrt(1 - 4t)"}, "a(n)*n/(n - 250) = (4n - 2)*a(n - 1)/(n - 250)", 250),
    ],
)
def test_false_claims_that_start_true(params, claim, n):
    result = answer(params, claim)
    assert (result["status"], result["counterexample"]["n"]) == ("refuted", n)


def test_a_series_that_agrees_only_later_is_not_given_as_the_gf():
    result = answer({"gf": "sqrt(1 + t)"}, {"gf": "sqrt(1 + t) + t^5"})
    assert (result["status"], result["valid_from"], result["gf"]) == ("refuted", 6, None)


def test_a_claim_of_a_high_degree_is_divided_into_the_bound():
    factor = "(n^13 + 1)"
    claim = f"{factor}*(n + 1)*a(n) = {factor}*(4n - 2)*a(n - 1)"
    assert answer({"equation": "F = 1 + t*F^2"}, claim)["status"] == "proved"
    result = answer({"gf": "(1 - sqrt(1 - 4t))/(2t) + t^250"}, claim)
    assert (result["status"], result["counterexample"]["n"]) == ("refuted", 250)


def test_the_differential_equation_is_a_witness():
    result = answer({"gf": "exp(atan(t))"})
    (witness,) = (w for w in result["witnesses"][:1] if w["kind"] == "differential-equation")
    t = sympy.Symbol(witness["variable"])
    f, weights = sympy.exp(sympy.atan(t)), map(sympy.sympify, witness["coefficients"])
    total = sum(q * f.diff(t, i) for i, q in enumerate(weights))
    assert sympy.simplify(total - sympy.sympify(witness["right"])) == 0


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
        ({"equation": "u*v = t"}, "write an equation in F"),
        ({"equation": "(F - 2)^2*Product(1/(F - k), (k, 2, 2)) = t - t"}, "no power series"),
        ({"gf": "sqrt(-1 - t + sqrt(-1)*t^700)"}, "must be real"),
        ({"gf": "sqrt(-1 + t*sqrt(t - 1))"}, "must be real"),
        ({"gf": "sin(1 + t)"}, "must be 0 at t = 0"),
        ({"gf": "cos(sqrt(t)) + sin(sqrt(t))^901"}, "branch point"),
        ({"gf": "acos(t)"}, r"acos\(t\) has no series"),
        ({"gf": "Series_Reversion(t^2)"}, "must start with a multiple of t"),
        ({"gf": "Sum(1/2^k + t^k, (k, 0, oo))"}, "not shown to converge"),
        ({"gf": "Sum(t^Mod(k, 900), (k, 0, oo))"}, "not shown to converge"),
        ({"gf": "Product(2 + t^k, (k, 1, oo))"}, "not shown to converge"),
        ({"equation": "A'(x) = A(x)"}, r"determine a\(0\)"),
        ({"equation": "A(x) = A(-x)", "initial": [1]}, r"determine a\(2\)"),
        ({"equation": "A(A(x)) = x + x^2 + A(x)^2*0 + A^2(x)"}, "power or an iterate"),
        ({"equation": "A(x)^2 = A(x^2) + 2*x", "initial": [3]}, "no power series"),
        ({"equation": "A(x)^2 = exp(x*A(x))"}, r"a\(0\) may be"),
        ({"egf": "1/t", "offset": -1}, "before n = 0"),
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
