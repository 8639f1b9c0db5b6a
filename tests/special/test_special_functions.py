"""The special functions: values against SymPy, laws against values, and proofs."""

from itertools import product

import pytest
import sympy
from flint import fmpq
from sympy.functions.combinatorial.numbers import stirling

import nzero
from nzero.errors import BadInput, Undefined
from nzero.language import compile_expression, evaluate, plain, sympy_string
from nzero.language.evaluate import unfolded
from nzero.language.functions import law_of
from nzero.language.to_sympy import to_sympy
from nzero.notation import parse


def values(expr, indices):
    function, found = compile_expression(expr), {}
    for n in indices:
        try:
            found[n] = function(n)
        except Undefined:
            found[n] = None
    return found


def answer(term, claim=None, **keys):
    keys |= {"claim": claim} if claim else {}
    return nzero.prove(problem="formula", params={"term": term}, **keys).to_json()


def test_stirling_numbers():
    for n, k, kind in product(range(8), range(9), (1, 2)):
        expected = stirling(n, k, kind=kind, signed=kind == 1)
        assert evaluate(parse(f"stirling{kind}({n}, {k})")) == int(expected)


@pytest.mark.parametrize(
    "text",
    [
        *("rf(1/3, n - 2)", "rf(-3, n)", "rf(n, 3)", "ff(n + 4, n - 2)", "ff(-5/2, n - 3)"),
        *("gamma(n + 1)", "gamma(n + 1/2)/gamma(-3/2)", "factorial2(n - 1)", "factorial2(1 - 2*n)"),
        *("multinomial(n, 2, n + 1)", "multinomial(4, n - 3, 1)"),
        *("stirling1(n, 2)", "stirling1(4, n - 1)", "stirling2(n, 3)", "stirling2(n, n - 2)"),
        *("legendre(n - 2, 3)", "chebyshevt(n - 2, 1/3)", "chebyshevu(n - 3, 2)"),
        *(
            "hermite(n, 2/5)",
            "laguerre(n, -2)",
            "gcd(n - 2, 6)",
            "gcd(n, 2, 1 + n)",
            "lcm(n - 1, 4)",
        ),
        *("hyper([-n, 3], [-n], 2)", "hyper([-n/2, (1 - n)/2], [2], 4)"),
    ],
)
def test_the_export_has_the_same_values(text):
    expr = parse(text)
    for exported in (to_sympy(expr), sympy.sympify(sympy_string(expr))):
        for n, value in values(expr, range(5)).items():
            theirs = exported.subs("n", n).doit().doit()
            assert theirs == sympy.Rational(int(value.p), int(value.q))


@pytest.mark.parametrize(
    "text",
    [
        *("rf(2, n/2)", "rf(n, -2)", "ff(3, n)", "factorial2(n/2)", "multinomial(n, 2, 3 - n)"),
        *("stirling1(n/2, 0)", "stirling1(n, 4)", "stirling1(n, n - 3)", "stirling1(5, n/2)"),
        *("stirling2(n/2, 1)", "stirling2(n, 4)", "stirling2(n, n - 2)", "stirling2(n, n)"),
        *("hermite(3, 1/n)", "legendre(0, 1/n)"),
    ],
)
def test_a_law_has_the_values_and_the_domain_of_its_function(text):
    expr, indices = parse(text), range(-7, 12)
    assert values(unfolded(expr, law_of(expr.name)), indices) == values(expr, indices)


def test_spellings():
    assert plain(parse("Pochhammer(x, n)*StirlingS2(n, 2)")) == "rf(x, n)*stirling2(n, 2)"
    assert plain(parse("arctan(x) + ArcSinh(x)")) == "atan(x) + asinh(x)"


def test_gamma_values_must_cancel():
    assert evaluate(parse("gamma(7/2)/sqrt(pi)")) == fmpq(15, 8)
    assert evaluate(parse("gamma(x + 1)/gamma(x - 1)")) == evaluate(parse("x^2 - x"))
    for text in ("gamma(1/2)^2", "gamma(1/3)*gamma(2/3)", "gamma(2*x)/gamma(x)"):
        with pytest.raises(BadInput, match="not exact"):
            evaluate(parse(text))


@pytest.mark.parametrize(
    ("term", "claim"),
    [
        ("Sum(binomial(n, k)*rf(x, k)*rf(y, n - k), (k, 0, n))", "rf(x + y, n)"),
        ("Sum(ff(k, 3), (k, 0, n))", "ff(n + 1, 4)/4"),
        ("4^n*gamma(n + 1/2)/(sqrt(pi)*gamma(n + 2))", "catalan(n)"),
        ("gamma(x + n)/gamma(x)", "rf(x, n)"),
        ("factorial2(n)*factorial2(n - 1)", "n!"),
        ("Sum(multinomial(k, k, n - 2*k), (k, 0, n))", {"gf": "1/sqrt(1 - 2*t - 3*t^2)"}),
        ("stirling1(n + 1, 2)", "(-1)^(n + 1)*n!*harmonic(n)"),
        ("stirling2(n + 1, 4)", "4*stirling2(n, 4) + stirling2(n, 3)"),
        ("stirling2(n, n - 1)", "binomial(n, 2)"),
        ("chebyshevt(n, x)^2 - (x^2 - 1)*chebyshevu(n - 1, x)^2", "1"),
        ("hermite(n, x)", "a(n + 1) = 2*x*a(n) - 2*n*a(n - 1)"),
        ("Sum(binomial(n, k)*(-x)^k/k!, (k, 0, n))", "laguerre(n, x)"),
        ("legendre(2, n)", "(3*n^2 - 1)/2"),
        ("hyper([-n, b], [c], 1)", "rf(c - b, n)/rf(c, n)"),
        ("hyper([-n/2, (1 - n)/2], [2], 4)", "(n + 2)*a(n) = (2*n + 1)*a(n-1) + (3*n - 3)*a(n-2)"),
    ],
)
def test_identities(term, claim):
    assert answer(term, claim)["status"] == "proved"


@pytest.mark.parametrize(
    ("term", "claim", "n"),
    [
        ("n + stirling2(n, 20)", "n", 20),
        ("ff(n, 45)", "0", 45),
        ("n!", "n!*gamma(n - 1/2)/gamma(n - 1/2) + rf(-n, 33)", 33),
        ("1", "rf(60 - n, -1)*(59 - n)", 59),
    ],
)
def test_false_claims_that_start_true(term, claim, n):
    result = answer(term, claim)
    assert (result["status"], result["counterexample"]["n"]) == ("refuted", n)


def test_a_triangle_has_values_and_no_bound():
    result = answer("stirling2(2*n, n)", "a(n) = stirling2(2*n, n)")
    assert result["status"] == "conjectured" and "stirling2(2*n, n)" in result["reason"]
    assert answer("gcd(n, 1000003)", "1", **{"from": 1})["status"] == "conjectured"
