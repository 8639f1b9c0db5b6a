"""Starts and horizons that would be wrong if they were one less, and a random campaign."""

import random
from fractions import Fraction
from math import comb

import pytest

import nzero
from nzero.algebra import ONE, ZERO
from nzero.kernel import Equation, Refutation, settle
from nzero.kernel.recurrence import LinearRecurrence
from nzero.notation import parse
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.precursive import PRecursive, definitions
from nzero_sequences.formula import FormulaParams, FormulaSequence
from nzero_sequences.generating import ClosedSeries
from nzero_sequences.recurrence import RecurrenceParams, RecurrenceSequence

SPIKE = "Piecewise((1, Eq(n, 20)), (0, True))"


def formula(term):
    return FormulaSequence(FormulaParams(term=parse(term)))


def recurrence(equation, initial):
    initial = {i: ONE * value for i, value in initial.items()}
    return RecurrenceSequence(RecurrenceParams(equation=parse(equation, ["a"]), initial=initial))


@pytest.mark.parametrize(
    "sequence",
    [
        formula(f"n! + {SPIKE}"),
        formula("Sum(binomial(20, k), (k, n, 2n))"),
        recurrence("a(n) = n*a(n - 1)", {0: 1, 20: 1}),
        recurrence("a(n + 2) = n*a(n + 1) + a(n) + 1", {0: 1, 1: 1, 20: 1}),
        recurrence("a(n) = n*Sum(a(k), (k, 0, n - 1))", {0: 1, 20: 1}),
        ClosedSeries(parse("sqrt(1 - 4t) + t^20"), "t", "gf"),
        ClosedSeries(parse("exp(t) + t^20"), "t", "egf"),
    ],
)
def test_a_bound_holds_from_its_start_and_no_earlier(sequence):
    space = definitions.bound(sequence).space
    failures = LinearRecurrence(space.coefficients).failures(sequence, space.start - 1, 40)
    assert [n for n, _ in failures] == [space.start - 1]


@pytest.mark.parametrize(
    ("problem", "params", "claim"),
    [
        ("formula", {"term": "n!"}, f"a(n) = n*a(n - 1) + {SPIKE}"),
        ("recurrence", {"equation": "a(n) = n*a(n-1)", "initial": {0: 1, 20: 1}}, "n*a(n - 1)"),
        ("series", {"gf": "sqrt(1 + t)^2*(1 + t^20)/(1 - t^2)"}, "a(n - 1)"),
        ("series", {"egf": "t^20 + 1"}, "a(n)*n = 0"),
        ("series", {"gf": "sqrt(1 + t)"}, "(n + 1)/(n - 20)*a(n + 1) = (1/2 - n)/(n - 20)*a(n)"),
    ],
)
def test_the_last_case_is_the_only_one_that_fails(problem, params, claim):
    result = nzero.prove(problem=problem, params=params, claim=claim).to_json()
    assert (result["counterexample"]["n"], result["valid_from"]) == (20, 21)


def test_even_a_trivial_claim_reads_every_term_that_may_be_undefined():
    sequence, a = formula("(n - 20)/(n - 20)"), parse("a(n)", ["a"])
    space = PRecursive((ONE, -ONE), 22)
    assert space.horizon(Equation(a, a), sequence, 0).stop == 22


def test_an_equation_with_a_late_slope_needs_as_many_more_cases():
    # t^9 ((1 - 4t) F^2 - 1) hides the changed term for 9 cases.
    late = (ZERO,) * 9
    equation = AlgebraicEquation(((*late, -ONE), (), (*late, ONE, -4 * ONE)), 0)
    verdict = settle(formula(f"binomial(2n, n) + {SPIKE}"), equation)
    assert isinstance(verdict, Refutation) and verdict.counterexample.at["n"] == parse("29")


def test_random_late_changes_are_found_where_they_are(request):
    for seed in range(request.config.getoption("--campaign")):
        rng = random.Random(seed)
        p, q, zero, change = (rng.randrange(*r) for r in [(1, 5), (1, 5), (2, 30), (2, 30)])
        forcing = rng.choice([0, rng.randrange(5, 30)])
        initial = {0: 1, zero: rng.choice([0, 1]), change: rng.choice([0, 1])}
        terms = []
        for n in range(60):
            if n in initial:
                terms.append(Fraction(initial[n]))
            else:
                extra = comb(n, forcing) if forcing else 0
                terms.append(((p * n - q) * terms[-1] + extra) / (n - zero))
        right = f"({p}*n - {q})*a(n - 1)"
        equation = f"(n - {zero})*a(n) = {right}" + (f" + binomial(n, {forcing})" * bool(forcing))
        blind = rng.choice([zero, change])
        result = nzero.prove(
            problem="recurrence",
            params={"equation": equation, "initial": initial},
            claim=f"(n - {blind})*((n - {zero})*a(n) - {right}) = 0",
        ).to_json()
        wrong = [
            n
            for n in range(1, 60)
            if n != blind and (n - zero) * terms[n] != (p * n - q) * terms[n - 1]
        ]
        if wrong:
            assert (result["status"], result["counterexample"]["n"]) == ("refuted", wrong[0]), seed
        else:
            assert result["status"] == "proved", seed
