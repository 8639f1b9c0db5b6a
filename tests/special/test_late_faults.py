"""Series that are undefined, or not unique, only past the terms that a proof would compare."""

import pytest

import nzero
from nzero.errors import BadInput


def series(claim=None, start=None, **params):
    extra = {"claim": claim, "from": start}
    spec = {"problem": "series", "params": params}
    return nzero.prove(spec | {key: value for key, value in extra.items() if value is not None})


@pytest.mark.parametrize(
    ("equation", "claim", "cause"),
    [
        ("x*A'(x) - 60*A(x) = 1/(1 - x)", "(n - 60)*a(n) = (n - 61)*a(n-1)", r"fails near a\(60\)"),
        ("x*A'(x) - 60*A(x) = 1 + x*A(x)", "(n - 60)*a(n) = a(n-1)", r"fails near a\(60\)"),
        ("x*A'(x) - 60*A(x) = 1", "(n - 60)*a(n) = 0", r"determine a\(60\)"),
    ],
)
def test_a_differential_equation_must_have_just_one_solution(equation, claim, cause):
    with pytest.raises(BadInput, match=cause):
        series(claim, 1, equation=equation)


def test_a_late_initial_term_singles_out_a_solution():
    result = series("(n - 30)*a(n) = 0", 1, equation="x*A'(x) - 30*A(x) = 1", initial={30: 2})
    assert result.status == "proved"


def test_a_zero_weight_out_of_reach_gives_no_bound():
    result = series("(n - 3000)*a(n) = a(n-1)", equation="x*A'(x) - 3000*A(x) = 1 + x*A(x)")
    assert result.status == "conjectured" and "a(3000)" in result.reason


@pytest.mark.parametrize("gf", ["hyper([1], [-300], t)", "hyper([-301], [-300], t)"])
def test_hyper_with_a_late_pole_has_no_series(gf):
    with pytest.raises(BadInput, match="lower parameter -300"):
        series("(n - 301)*a(n) = a(n-1)", gf=gf)


def test_hyper_may_end_just_before_its_pole():
    terms = nzero.terms(problem="series", params={"gf": "6*hyper([-3], [-3], t)"}, count=6)
    assert terms == [6, 6, 3, 1, 0, 0]


def test_an_exponent_that_cancels_to_a_line_is_not_one():
    assert series("1", gf="Sum(t^(k*(k - 300)/(k - 300)), (k, 0, oo))").status == "conjectured"
    term = "[x^n] (1 + x)^(n*(n - 60)/(n - 60))"
    with pytest.raises(BadInput, match="division by zero"):
        nzero.prove(problem="formula", params={"term": term}, claim="1")


def test_agm_keeps_the_sign_of_its_argument():
    with pytest.raises(BadInput, match="no series"):
        series(gf="agm(1, 4*t - 1)")


def test_the_far_terms_of_a_sum_are_a_condition_on_its_parameters():
    claim = "(n + 6*c)*a(n) = (n - 6 + 6*c)*a(n-6)"
    result = series(claim, gf="Sum(t^(6*k)/(k + c), (k, 0, oo))")
    assert result.status == "proved" and any("infinite sum" in x for x in result.conventions)


def test_a_start_that_is_given_up_is_not_called_false():
    with pytest.raises(BadInput, match="is shown to solve"):
        series(equation="sqrt(A(x)) = x^30")  # x^60 solves it
