"""Closed forms of recurrences: that they are found, well written and right."""

import random
from fractions import Fraction
from math import comb, factorial

import pytest

import nzero
from nzero.kernel import Formula
from nzero.language import evaluate, plain


def formula_of(result):
    form = result.form(Formula)
    return form and plain(form.statement.expr)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("Sum((k^2 + 1)*k!, (k, 0, n))", "n*factorial(n + 1) + 1"),
        ("Sum(binomial(n, k)*x^k/(k + 1), (k, 0, n))", "((x + 1)^(n + 1) - 1)/(x*(n + 1))"),
        ("Sum((-1)^k/binomial(n, k), (k, 0, n))", "(n + 1)*((-1)^n + 1)/(n + 2)"),
        ("Sum(binomial(n, k)*binomial(n, k + 2), (k, 0, n))", "binomial(2*n, n - 2)"),
        ("Sum(binomial(n, k)*binomial(n + x, k), (k, 0, n))", "binomial(2*n + x, n)"),
        ("Sum((n + 1)!/k, (k, 1, n + 1))", "factorial(n + 1)*harmonic(n + 1)"),
        ("binomial(n, ceiling(n/2))", "binomial(n, floor(n/2))"),
        (
            "Sum((-1)^k*binomial(n, k)^2, (k, 0, n))",
            "Piecewise(((-1)^(n/2)*binomial(n, n/2), Mod(n, 2) = 0), (0, True))",
        ),
        ("Sum(binomial(n, k)^3, (k, 0, n))", None),
        ("Sum(k!, (k, 0, n))", None),
    ],
)
def test_a_proved_recurrence_is_solved_if_it_can_be(term, expected):
    result = nzero.prove(problem="formula", params={"term": term}, ansatz="p-recursive")
    assert result.status == "proved" and formula_of(result) == expected
    assert all(form.theorem for form in result.forms)


def test_a_root_of_a_number_is_written_class_by_class():
    params = {"equation": "a(n) = 5*a(n-3)", "initial": {0: 1, 1: 1, 2: 1}}
    assert formula_of(nzero.prove(problem="recurrence", params=params)) == "5^floor(n/3)"


def test_a_formula_says_where_it_starts():
    params = {"equation": "a(n) = (n + 1)*a(n-1) - n*a(n-2) + 0", "initial": {0: 5, 1: 7}}
    assert nzero.prove(problem="recurrence", params=params).form(Formula) is None
    late = nzero.prove(problem="formula", params={"term": "n! + 3^n + binomial(2, n)"})
    assert formula_of(late) == "factorial(n) + 3^n" and late.valid_from == 3


def test_random_combinations_are_recovered_from_their_terms():
    def harmonic(n):
        return sum(Fraction(1, k) for k in range(1, n + 1))

    shapes = [
        lambda n: factorial(n),
        lambda n: Fraction(comb(2 * n, n), n + 1),
        lambda n: Fraction((-3) ** n, 2 * n + 1),
        lambda n: Fraction(2**n, factorial(n + 2)),
        lambda n: 5**n * harmonic(2 * n),
        lambda n: Fraction(comb(3 * n, n), 2**n),
    ]
    chance = random.Random(16)
    for _ in range(4):
        parts = [(f, chance.randint(1, 4), chance.randint(0, 1)) for f in chance.sample(shapes, 2)]
        terms = [sum((c + d * n) * f(n) for f, c, d in parts) for n in range(130)]
        form = nzero.guess(terms[:120], ansatz="p-recursive").form(Formula)
        for n in (form.start, 7, 129):
            assert Fraction(str(evaluate(form.statement.expr, {"n": n}))) == terms[n]
