"""The harmonic-polynomial ansatz on bare terms."""

from random import Random

import pytest
from flint import fmpq

import nzero
from nzero.kernel import Formula
from nzero.language import compile_expression, plain
from nzero.notation import parse
from nzero.routes.harmonic import Reader


def guess(values, offset=0):
    params = {"values": list(map(str, values)), "offset": offset}
    return nzero.prove(problem="terms", params=params, ansatz="harmonic-polynomial")


def values(text, start, stop):
    return list(map(compile_expression(parse(text)), range(start, stop)))


@pytest.mark.parametrize(
    ("formula", "count"),
    [
        ("2*(n + 1)*harmonic(n) - 4*n", 8),
        ("harmonic(n + 1)", 6),
        ("n*(7*n + 13) - 2*(n + 1)*harmonic(n) - 4*(n + 1)^2*harmonic(n, 2)", 16),
        ("harmonic(n, 2)/(2*n + 1)", 20),
        ("n^3*harmonic(n, 3) + harmonic(n)*harmonic(n, 2)", 400),
    ],
)
def test_it_finds_the_formula_as_the_literature_writes_it(formula, count):
    result = guess(values(formula, 0, count))
    assert result.status == "conjectured"
    assert plain(result.form(Formula).statement.expr) == formula


def test_it_finds_denominators_and_the_first_valid_n():
    formula = "n^2 - 2/(3*n*(n - 1)) - (n + 1)*harmonic(n) - (n + 1)^2*harmonic(n, 2)"
    result = guess([7, 7, 7, 7, 7, *values(formula, 5, 45)])
    assert result.valid_from == 5
    assert plain(result.form(Formula).statement.expr) == formula


def test_a_raw_moment_needs_few_terms():
    params = {"moment": 5, "kind": "raw"}
    found = guess(nzero.terms(problem="quicksort", params=params, count=42))
    proved = nzero.prove(problem="quicksort", params=params)
    forms = [Reader().form(r.form(Formula).statement.expr) for r in (found, proved)]
    assert forms[0].terms == forms[1].terms


def test_it_does_not_overfit():
    random, true = Random(1), values("2*(n + 1)*harmonic(n) - 4*n", 0, 40)
    for terms in [
        true[:6],
        [*true[:-1], true[-1] + 1],
        [h + random.randint(0, 9) for h in true],
        [fmpq(random.randint(1, 99), random.randint(1, 99)) for _ in range(60)],
        values("1/factorial(n)", 0, 60),
        values("Sum((-1)^k/k, (k, 1, n))", 0, 60),
        values("1/(n + 1)", 0, 30),
        values("catalan(n)", 0, 60),
    ]:
        assert guess(terms).status == "unknown"
