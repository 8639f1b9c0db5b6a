"""Chapter 4 of Yao's thesis: its formulas as claims, its tables, and its errors."""

from fractions import Fraction

import pytest
import sympy

import nzero
from nzero.errors import BadInput
from nzero.kernel import Formula
from nzero.language import Num, evaluate
from nzero.language.to_sympy import to_sympy
from nzero.testing import check_result
from nzero_quicksort.analysis import distribution, moments, scaled_moments

HARMONIC = {f"H{s}": f"harmonic(n, {s})" for s in range(1, 5)}
COMPARISONS = [
    "2*(n+1)*H1 - 4n",
    "n*(7n+13) - 2*(n+1)*H1 - 4*(n+1)^2*H2",
    "-n*(19n^2+81n+104) + (14n+14)*H1 + 12*(n+1)^2*H2 + 16*(n+1)^3*H3",
    "n*(2260n^3+9658n^2+15497n+11357)/9 - 2*(n+1)*(42n^2+78n+77)*H1 + 12*(n+1)^2*H1^2"
    " + (-4*(42n^2+78n+31)*(n+1)^2 + 48*(n+1)^3*H1)*H2 + 48*(n+1)^4*H2^2 - 96*(n+1)^3*H3"
    " - 96*(n+1)^4*H4",
]
SWAPS_1 = [
    "(n+1)*H1 - 2n",
    "2n*(n+2) - (n+1)*H1 - (n+1)^2*H2",
    "-9/4*n*(n+3)^2 + (4n+4)*H1 + 3*(n+1)^2*H2 + 2*(n+1)^3*H3",
    "n*(335n^3+1568n^2+3067n+2770)/18 - 3*(n+1)*(4n^2+8n+9)*H1 + 3*(n+1)^2*H1^2"
    " + (-(12n^2+24n+19)*(n+1)^2 + 6*(n+1)^3*H1)*H2 + 3*(n+1)^4*H2^2 - 12*(n+1)^3*H3"
    " - 6*(n+1)^4*H4",
]
SWAPS_2 = [
    "(n+1)*H1 - 2n",
    "n*(11n+17)/6 - (n+1)*H1/3 - (n+1)^2*H2",
    "-n*(14n^2+57n+73)/6 + (2n+2)*H1 + (n+1)^2*H2 + 2*(n+1)^3*H3",
    "n*(1496n^3+5531n^2+8527n+6922)/90 - (n+1)*(55n^2+85n+173)*H1/15 + (n+1)^2*H1^2/3"
    " + (-(33n^2+51n+25)*(n+1)^2/3 + 2*(n+1)^3*H1)*H2 + 3*(n+1)^4*H2^2 - 4*(n+1)^3*H3"
    " - 6*(n+1)^4*H4",
]
VARIANCE_4 = "2n^2 - 215n/12 + 1/12 + (11n+14)*H1 - ({})*H2 - (2n+2)*H1^2"
THEOREMS = [
    *(("comparisons", r, f, 0) for r, f in enumerate(COMPARISONS, 1)),
    *(("dual-comparisons", r, f, 0) for r, f in enumerate(COMPARISONS, 1)),
    *(("swaps-1", r, f, 0) for r, f in enumerate(SWAPS_1, 1)),
    *(("swaps-2", r, f, 0) for r, f in enumerate(SWAPS_2, 1)),
    ("swaps-3", 1, "(n+1)*H1 - 4n/3 - 1/3", 2),
    ("swaps-3", 2, "2n^2 + 187n/45 + 7/45 - 2/(3n) - (n+1)^2*H2 - (n+1)*H1", 4),
    ("swaps-4", 1, "(n+2)*H1 - 5n/2 - 1/2", 1),
    ("swaps-4", 2, VARIANCE_4.format("n^2+2n+2"), 2),
    ("dual-swaps", 1, "4/5*(n+1)*H1 - 39n/25 - 1/100", 4),
]


def prove(variant, moment=1, claim=None, start=None, **params):
    for name, function in HARMONIC.items():
        claim = claim and claim.replace(name, function)
    params |= {"variant": variant, "moment": moment}
    return nzero.prove(problem="quicksort", params=params, claim=claim, from_=start)


def corollary(result, name):
    (found,) = (c for c in result.to_json()["corollaries"] if c["name"] == name)
    return sympy.sympify(found["value"])


@pytest.mark.parametrize(("variant", "moment", "formula", "start"), THEOREMS)
def test_a_theorem_is_found_and_proved_from_its_first_n(variant, moment, formula, start):
    found = prove(variant, moment)
    assert (found.status, found.valid_from) == ("proved", start)
    check_result(found)
    claimed = prove(variant, moment, formula)
    assert (claimed.status, claimed.valid_from) == ("refuted" if start else "proved", start)


@pytest.mark.parametrize(
    ("variant", "moment", "start"),
    [("swaps-2", 6, 0), ("swaps-3", 4, 8), ("swaps-4", 4, 4), ("dual-swaps", 4, 16)],
)
@pytest.mark.parametrize("kind", ["central", "raw", "factorial"])
def test_moments_that_the_thesis_lacks(variant, moment, start, kind):
    result = prove(variant, moment, kind=kind)
    assert result.status == "proved"
    assert result.valid_from == start or kind != "central"
    check_result(result)


def test_the_twelfth_moment_holds_past_its_proof():
    check_result(prove("comparisons", 12))


def test_theorem_4_17_as_printed_is_refuted():
    result = prove("swaps-4", 2, VARIANCE_4.format("n^2-2n-2"), 2)
    assert result.to_json()["counterexample"] == {"n": 2, "actual": "1/4", "claimed": "61/4"}
    assert result.valid_from is None


@pytest.mark.parametrize("n", [40, 400])
def test_a_claim_that_fails_late_is_refuted(n):
    result = prove("comparisons", 2, f"{COMPARISONS[1]} + binomial(n, {n})")
    assert result.counterexample["n"] == n


def test_the_recurrence_of_the_mean_is_a_claim_too():
    assert prove("comparisons", 1, "a(n) = n - 1 + 2/n*Sum(a(k - 1), (k, 1, n))").status == "proved"


def test_two_pivots_have_the_distribution_of_one():
    same = prove("dual-comparisons", claim="0", versus="comparisons", kind="distribution")
    assert (same.status, same.valid_from) == ("proved", 0)
    assert distribution("dual-comparisons", 12) == distribution("comparisons", 12)


@pytest.mark.parametrize(
    ("variant", "versus", "n"),
    [("dual-swaps", "swaps-1", 3), ("three-pivot", "comparisons", 4), ("swaps-2", "swaps-1", 3)],
)
def test_other_distributions_differ(variant, versus, n):
    result = prove(variant, claim="0", versus=versus, kind="distribution")
    assert result.counterexample["n"] == n


def test_sixteen_pivots_look_like_one_for_long_but_are_not_proved_so():
    params = {"pivots": 16, "versus": "comparisons", "kind": "distribution"}
    assert prove("k-pivot", claim="0", **params).counterexample["n"] == 17


def test_the_expansion_of_the_variance_has_the_terms_that_the_thesis_drops():
    right = "(7 - 2*pi**2/3)*n**2 + (17 - 4*pi**2/3)*n - 2*(n + 1)*(log(n) + EulerGamma)"
    found = corollary(prove("comparisons", 2), "asymptotic")
    assert sympy.expand(found - sympy.sympify(right + " + 5 - 2*pi**2/3")) == 0


@pytest.mark.parametrize(("variant", "moment"), [("comparisons", 4), ("swaps-3", 3)])
def test_an_expansion_has_an_error_that_tends_to_0(variant, moment):
    result = prove(variant, moment)
    exact = to_sympy(Num(evaluate(result.form(Formula).statement.expr, {"n": 3000})))
    assert abs(exact - corollary(result, "asymptotic").subs("n", 3000).evalf(40)) < 0.1


@pytest.mark.parametrize(
    ("variant", "moment", "name", "limit"),
    [
        ("comparisons", 3, "skewness", "(16*zeta(3) - 19)/(7 - 2*pi**2/3)**(3/2)"),
        ("comparisons", 4, "kurtosis", "(2260/9 - 28*pi**2 + 4*pi**4/15)/(7 - 2*pi**2/3)**2"),
        ("swaps-4", 3, "skewness", "(2*zeta(3) - 9/4)/(2 - pi**2/6)**(3/2)"),
    ],
)
def test_limits(variant, moment, name, limit):
    assert corollary(prove(variant, moment), name) == sympy.sympify(limit)


def test_ten_scaled_moments_at_100():
    printed = [0.7810052982, 3.942047050, 9.146681877, 37.12169647, 137.7143092, 613.5286860]
    printed += [2872.409923, 14709.75560]
    assert list(scaled_moments("swaps-4", 100).values()) == pytest.approx(printed, rel=1e-8)
    last = corollary(prove("swaps-4", at=100), "scaled-moment-10-at")
    assert float(last) == pytest.approx(printed[-1], rel=1e-8)


def test_the_two_readings_of_variant_5():
    assert moments("swaps-5", 20, 1, reading="top-level") == {1: Fraction(1136599735, 40209624)}
    assert moments("swaps-5", 4, 1, reading="top-level") == {1: Fraction(20, 9)}
    assert moments("swaps-5", 4, 1) == {1: Fraction(9, 4)}
    assert moments("swaps-5", 8, 1) == {1: Fraction(322127, 44100)}


THREE_PIVOTS = (
    "a(n+4) = (n+1)*(12n+7)/((n+4)*(3n+1))*a(n+3) - 3*(n+1)*(6n+5)*n/((n+4)*(n+3)*(3n+1))*a(n+2)"
    " + (12n^4+13n^3-12n^2+59n+24)/((3n+1)*(n+4)*(n+3)*(n+2))*a(n+1)"
    " - (3n+4)*(n^2-5n+12)/((n+4)*(n+3)*(3n+1))*a(n)"
)


def test_theorem_4_23_is_found_and_proved():
    found, claimed = prove("three-pivot"), prove("three-pivot", claim=THREE_PIVOTS)
    assert (found.status, claimed.status, claimed.valid_from) == ("proved", "proved", 0)
    pairs = zip(found.recurrence["coefficients"], claimed.recurrence["coefficients"], strict=True)
    assert len({sympy.cancel(p / q) for p, q in pairs}) == 1
    check_result(found)


def test_a_recurrence_for_three_pivots_that_fails_late_is_refuted():
    assert prove("three-pivot", claim=THREE_PIVOTS + " + binomial(n, 30)").status == "refuted"


@pytest.mark.parametrize(("pivots", "search"), [(4, "binary"), (3, "linear"), (7, "binary")])
def test_the_mean_with_more_pivots_has_a_proved_recurrence(pivots, search):
    result = prove("k-pivot", pivots=pivots, search=search)
    assert result.status == "proved" and result.recurrence
    check_result(result)


def test_the_recurrence_of_variant_5s_printed_means_is_found_and_proved():
    result = prove("swaps-5", reading="top-level")
    assert result.status == "proved" and result.recurrence
    far = moments("swaps-5", 41, 1, reading="top-level")[1]
    assert str(result.formula.subs(*result.formula.free_symbols, 41)) == str(far)
    assert "corner at the median" in prove("swaps-5").reason


def test_four_pivots_cost_more_than_three():
    three, four = (moments("k-pivot", 20, 1, pivots=k)[1] for k in (3, 4))
    assert three == Fraction(1697926310039, 25461686250)
    assert four == Fraction(297737526595, 4399779384) > three


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"variant": "k-pivot"}, "needs the parameter 'pivots'"),
        ({"variant": "swaps-1", "pivots": 3}, "belongs to the variant k-pivot"),
        ({"variant": "swaps-4", "reading": "top-level"}, "belongs to the variant swaps-5"),
        ({"variant": "swaps-6"}, "did you mean"),
        ({"variant": "swaps-1", "moment": 0}, "at least 1"),
        ({"variant": "swaps-1", "moment": 2, "kind": "distribution"}, "has no order"),
    ],
)
def test_bad_parameters(params, message):
    with pytest.raises(BadInput, match=message):
        prove(**params)
