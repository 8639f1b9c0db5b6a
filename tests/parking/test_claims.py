"""Claims in many spellings, true and false."""

import pytest
from attrs import evolve

import nzero
from nzero.errors import BadInput, PluginError
from nzero.kernel import Bound, Formula, settle
from nzero.notation import parse
from nzero_parking.sequences import Moment

SECOND = "(5n^3/12 - n^2/12 - n/3 - 7*(n+1)*E1/3)"
VARIANCE = f"({SECOND} + E1 - E1^2)"
TAIL = "Sum(n!/((n-j)!*(a+n)^(j-1)), (j, 1, n))"
MEAN = "(-n/2 + Sum(n!/((n-j)!*(n+1)^(j-1)), (j, 1, n))/2)"

COUNT, COUNT_A = {"statistic": "count"}, {"statistic": "count", "a": "a"}
AREA, AREA_A = {"moment": 1}, {"moment": 1, "a": "a"}
FACTORIAL, CENTRAL = {"moment": 2, "kind": "factorial"}, {"moment": 2}


def settled(params, claim, start=None):
    return nzero.prove(problem="parking", params=params, claim=claim, from_=start)


@pytest.mark.parametrize(
    ("params", "claim", "start"),
    [
        (COUNT, "(n+1)^n/(n+1)", 0),
        (COUNT, "(2n+2)^(n-1)/2^(n-1)", 0),
        (COUNT, "(1 + 1/n)^n * n^n/(n+1)", 1),
        (COUNT, "n^(n-2)*a(n) = (n+1)^(n-1)*a(n-1)", 1),
        (COUNT, "(4n+4)^(n-1)/2^(2n-2)*(-1)^(2n)", 0),
        (COUNT, "Product(n+1, (k, 2, n))", 0),
        ({"a": 3}, "3*(n+3)^(n-1)", 0),
        (COUNT_A, "(a+n)^n - n*(a+n)^(n-1)", 0),
        (AREA, "E1", 0),
        (AREA, MEAN, 0),
        (AREA, "((n+1)!/(n+1)^n*Sum((n+1)^k/k!, (k, 0, n-1)) - n)/2", 0),
        (AREA, "n!/(n+1)^(n-1)*Sum((n+1)^(k-1)/(k-1)!, (k, 1, n))/2 - n/2", 0),
        (AREA, "Sum(binomial(n, k)*k!*(n+1)^(1-k), (k, 2, n))/2", 0),
        (AREA, "Sum(binomial(n+1, k)*k!/(n+1)^(k-1), (k, 3, n+1))*(n+1)/(2n+2)", 0),
        (AREA, "Sum(Product(n-i, (i, 0, j-1))/(n+1)^(j-1), (j, 1, n))/2 - n/2", 0),
        (AREA, "(n+1)/2*Sum(Product(1 - i/(n+1), (i, 1, j)), (j, 1, n)) - n/2", 0),
        (AREA, "Sum(k*(k-1)*n!/((n-k)!*(n+1)^k), (k, 0, n))/2 + 0*E1", None),
        (AREA_A, f"n*(a-2)/2 + {TAIL}/2", 0),
        (AREA_A, "n*(a-2)/2 + n!/(a+n)^(n-1)*Sum((a+n)^a/a!, (a, 0, n-1))/2", None),
        ({"statistic": "sum", "a": "a"}, "n*(2a+n-1)/2 - E1", 0),
        ({"statistic": "sum", "a": 2}, f"n*(n+3)/2 - {TAIL.replace('a+', '2+')}/2", 0),
        ({"statistic": "sum"}, "binomial(n+1, 2) - E1", 0),
        ({"statistic": "sum"}, "Sum(k, (k, 1, n)) - E1", 0),
        (FACTORIAL, SECOND.replace("E1", MEAN), 0),
        (FACTORIAL, f"{SECOND}*(n^2+1)/(n^2+1)", 0),
        (FACTORIAL, f"{SECOND}*n/n", 1),
        (FACTORIAL, f"{SECOND} + (n+1)^90 - (n^2+2n+1)^45 + E1^3 - E1*E1^2", 0),
        (FACTORIAL, f"{SECOND} + E1*n - n*E1", 0),
        (FACTORIAL, f"Piecewise((0, n < 3), ({SECOND}, True))", 0),
        (FACTORIAL, "12*a(n) + 28*(n+1)*E1 = n*(n-1)*(5n+4)", 0),
        (CENTRAL, VARIANCE, 0),
        (CENTRAL, VARIANCE.replace("E1", MEAN), 0),
        ({"statistic": "sum", "moment": 2}, VARIANCE, 0),
    ],
)
def test_spellings(params, claim, start):
    """A `start` of None marks a spelling that only looks right."""
    result = settled(params, claim)
    assert (result.status, result.valid_from) == ("refuted" if start is None else "proved", start)


@pytest.mark.parametrize(
    ("params", "claim", "n"),
    [
        (COUNT, "(n+1)^(n-1) + binomial(n, 90)", 90),
        (COUNT, "(n+1)^(n-1)*(1 + floor(n/50))", 50),
        (COUNT, "2*(2+n)^(n-1)", 1),
        (COUNT_A, "(a+n)^(n-1)", 0),
        (AREA, "2*E1", 2),
        (AREA_A, "E1 + (a-1)*(a-2)*(a-3)*n", 1),
        (FACTORIAL, f"{SECOND} + binomial(n, 7)", 7),
        (FACTORIAL, f"{SECOND} + binomial(n, 250)*E1", 250),
        (FACTORIAL, f"{SECOND} + Product(n-k, (k, 0, 99))/(n+1)^100", 100),
        (FACTORIAL, f"{SECOND} + binomial(n, 130)*E1^2", 130),
        (FACTORIAL, f"{SECOND} + Max(n - 300, 0)", 301),
        (FACTORIAL, f"{SECOND} + sqrt(2)*binomial(n, 20)", 20),
        (FACTORIAL, f"{SECOND} + E1*binomial(n, 9)", 9),
        (CENTRAL, SECOND, 2),
        (CENTRAL, f"{VARIANCE} + binomial(n, 200)", 200),
        (CENTRAL, f"{VARIANCE} + binomial(n, 70)/n!", 70),
        (CENTRAL, "a(n) = a(n-1)", 2),
        (CENTRAL, {"gf": "2*t^2/9"}, 3),
    ],
)
def test_false_claims_fail_where_they_first_do(params, claim, n):
    result = settled(params, claim)
    assert (result.status, result.counterexample["n"], result.valid_from) == ("refuted", n, None)


@pytest.mark.parametrize(("params", "true"), [(FACTORIAL, SECOND), (CENTRAL, VARIANCE)])
class TestRanges:
    @pytest.mark.parametrize("start", [3, 150])
    def test_a_true_claim_from_any_n(self, params, true, start):
        result = settled(params, true, start)
        assert (result.status, result.valid_from, result.n0) == ("proved", start, 7)

    def test_cases_before_the_start_are_not_free(self, params, true):
        result = settled(params, f"{true} + Product(n-k, (k, 3, 13))", 3)
        assert result.counterexample["n"] == 14

    def test_a_late_false_claim(self, params, true):
        result = settled(params, f"{true} + Product(n-k, (k, 100, 180))", 100)
        assert result.counterexample["n"] == 181

    @pytest.mark.parametrize("spoilt", ["*(n-80)/(n-80)", " + Piecewise((1, n = 80), (0, True))"])
    def test_one_bad_case_is_found_and_left_out(self, params, true, spoilt):
        result = settled(params, true + spoilt)
        assert (result.status, result.counterexample["n"], result.valid_from) == ("refuted", 80, 81)

    @pytest.mark.parametrize(
        "spoilt",
        ["*(E1-1000)/(E1-1000)", " + floor(n/5000)", " + floor(E1/10^9)", " + 0*(5000-n)!"],
    )
    def test_what_cannot_be_reduced_is_not_proved(self, params, true, spoilt, monkeypatch):
        monkeypatch.setattr("nzero_parking.sequences.MAX_LENGTH", 300)  # a shorter search
        assert settled(params, true + spoilt).status == "conjectured"


@pytest.mark.parametrize("divisor", ["(a-2)", "(a+n-1)", "((a-2)*n!)", "(a-2)^n"])
def test_a_divisor_that_vanishes_for_some_a_is_not_cancelled(divisor):
    assert settled(AREA_A, f"E1*{divisor}/{divisor}").status == "conjectured"


def test_nor_is_one_inside_a_sum():
    assert settled(AREA_A, "E1*Sum((a-k)/(a-k), (k, 1, 3))/3").status == "conjectured"


@pytest.mark.parametrize(
    "claim",
    [
        "Piecewise((E1*Product((a-2)^k, (k, -1, 1)), n < 3), (E1, True))",
        "E1*(a + Min(n-3, 0))/(a + Min(n-3, 0))",
        "E1*(a-2)^Piecewise((1, n = 3), (0, True))*(a-2)^Piecewise((-1, n = 3), (0, True))",
    ],
)
def test_nor_is_one_in_the_first_cases_only(claim):
    assert settled(AREA_A, claim).status == "conjectured"


@pytest.mark.parametrize("params", [COUNT, {"a": 2}])
def test_the_symbol_a_is_not_taken_for_another_parameter(params):
    with pytest.raises(BadInput, match="the problem has a = "):
        settled(params, "a*(a+n)^(n-1)")


def test_a_late_start_needs_no_late_terms():
    sequence = Moment("area", "factorial", 2, 1)
    assert settle(sequence, Formula(parse(SECOND)), 1900).start == 1900
    assert sequence.known == 7


class TestPastTheTerms:
    @pytest.fixture(autouse=True)
    def few_terms(self, monkeypatch):
        monkeypatch.setattr("nzero_parking.sequences.MAX_LENGTH", 60)

    @pytest.mark.parametrize(("params", "true"), [(FACTORIAL, SECOND), (CENTRAL, VARIANCE)])
    @pytest.mark.parametrize(
        ("spoilt", "start", "n"),
        [("binomial(n, 90)", 0, 90), ("binomial(n, 90)*E1/n!", 0, 90), ("n - 100", 100, 101)],
    )
    def test_a_counterexample(self, params, true, spoilt, start, n):
        result = settled(params, f"{true} + {spoilt}", start)
        assert (result.status, result.counterexample["n"]) == ("refuted", n)

    def test_one_too_far_to_print(self):
        with pytest.raises(BadInput, match="false, first at n = 121,"):
            settled(CENTRAL, f"{VARIANCE} + binomial(n, 121)")

    def test_a_pole_there_leaves_no_repair(self):
        result = settled(FACTORIAL, f"{SECOND} + 0/(n-5) + 0/(n-100)")
        assert (result.counterexample["n"], result.valid_from) == (5, None)


def test_a_positive_divisor_is():
    assert settled(AREA_A, "E1*(a+n-1)/(a+n-1)", 1).status == "proved"


def test_the_bound_of_the_mean_is_sharp():
    """2 E1 lies in the mean's level, and agrees with it on N0 - 1 terms."""

    class Lowered(Moment):
        def routes(self):
            bound = self.linear_bound()
            return (lambda: Bound(evolve(bound.space, slack=0), bound.derivation),)

    claim = Formula(parse("2*E1"))
    assert settle(Moment("area", "raw", 1, 1), claim).counterexample.at["n"] == parse("2")
    with pytest.raises(PluginError, match="contradict"):
        settle(Lowered("area", "raw", 1, 1), claim)


@pytest.mark.parametrize(("extra", "n0"), [("n^3", 7), ("n^4", 9), ("n*E1", 7), ("n^2*E1", 8)])
def test_a_claim_of_higher_degree_needs_more_cases(extra, n0):
    sequence = Moment("area", "factorial", 2, 1)
    space = sequence.linear_bound().space
    assert space.horizon(Formula(parse(extra)), sequence, 0).stop == n0
