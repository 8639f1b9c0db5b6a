"""The same ansätze under `nzero prove`, where a bound says how many terms they need."""

import pytest

import nzero
from nzero import testing


@pytest.mark.parametrize(
    ("term", "formula"),
    [
        ("binomial(3n, n)/(2n + 1)", "binomial(3*n, n)/(2*n + 1)"),
        ("Sum(binomial(n, k)^2, (k, 0, n))", "binomial(2*n, n)"),
        ("(n - 100)*n!", "(n - 100)*factorial(n)"),
        ("binomial(x, n)", "binomial(x, n)"),
    ],
)
def test_a_hypergeometric_formula_is_proved(term, formula):
    result = nzero.prove(term=term)
    assert (result.status, result.to_json()["formula"]) == ("proved", formula)
    testing.check_result(result)


def test_a_recurrence_with_a_parameter():
    result = nzero.prove(term="Sum(binomial(n, k)^2*x^k, (k, 0, n))")
    p0, _, p2 = result.recurrence["coefficients"]
    assert (result.status, str(p0), str(p2.factor())) == ("proved", "n", "(n - 1)*(x - 1)**2")


@pytest.mark.parametrize(
    ("term", "ansatz", "order"),
    [
        ("sqrt(2)*n! + 1", "p-recursive", 2),
        ("(sqrt(-6) + sqrt(2))^n", "c-finite", 1),
        ("sqrt(3)*n^2 + sqrt(2)", "polynomial", 3),
    ],
)
def test_terms_with_square_roots(term, ansatz, order):
    found = nzero.prove(term=term).to_json()
    assert (found["ansatz"], len(found["recurrence"]["coefficients"])) == (ansatz, order + 1)


def test_the_least_recurrence_is_proved_from_a_longer_one():
    equation = "a(n) = (n + 2)*a(n - 1) - 2*(n - 1)*a(n - 2)"
    params = {"equation": equation, "initial": {0: 1, 1: 1}}
    result = nzero.prove(problem="recurrence", params=params)
    assert (result.status, str(result.formula)) == ("proved", "factorial(n)")


def test_beyond_the_search_the_bound_gives_the_recurrence():
    result = nzero.prove(
        problem="recurrence",
        params={
            "equation": "a(n) = n*a(n - 1) + a(n - 50)",
            "initial": dict.fromkeys(range(50), 1),
        },
        ansatz="p-recursive",
    )
    assert (result.status, len(result.recurrence["coefficients"])) == ("proved", 51)
    testing.check_result(result)


def test_an_algebraic_equation_is_proved():
    spec = {"problem": "series", "params": {"gf": "(1 - sqrt(1 - 4t))/(2t)"}, "ansatz": "algebraic"}
    found = nzero.prove(spec).to_json()
    assert (found["status"], found["algebraic"]) == ("proved", "t*F**2 - F + 1")


@pytest.mark.parametrize(
    ("values", "assume"), [([0, 1, 4], {"degree": 2}), ([0, 1, 1, 2], {"order": 2})]
)
def test_an_assumption_needs_no_spare_term(values, assume):
    def status(values):
        return nzero.prove(problem="terms", params={"values": values}, assume=assume).status

    assert (status(values), status(values[:-1])) == ("conditional", "unknown")
