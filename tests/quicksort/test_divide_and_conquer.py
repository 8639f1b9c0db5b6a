"""The user's own tolls and splits."""

from collections import Counter
from functools import cache
from random import Random

import pytest
from flint import fmpq

import nzero
from nzero.errors import BadInput, NoBound, TooLarge
from nzero.kernel import Formula
from nzero.language import compile_expression, evaluate, plain
from nzero.notation import parse
from nzero.registry import default_registry
from nzero.routes.harmonic import Form
from nzero.testing import check_result
from nzero_quicksort.custom import Custom
from nzero_quicksort.model import derived
from nzero_quicksort.parameters import MomentParams
from nzero_quicksort.sequences import MomentSequence

MEDIAN_OF_3 = {"split": "(k-1)*(n-k)/binomial(n, 3)", "initial": {0: 0, 1: 0, 2: 1}}


def prove(claim=None, **params):
    return nzero.prove(problem="divide-and-conquer", params=params, claim=claim)


def formula(result):
    return plain(result.form(Formula).statement.expr)


def brute_variance(toll, split, initial, n):
    toll, split = (compile_expression(parse(text), ["n", "k"]) for text in (toll, split))

    @cache
    def law(n):
        if n in initial:
            return {fmpq(initial[n]): fmpq(1)}
        total = Counter()
        for k in range(1, n + 1):
            for x, p in law(k - 1).items() if split(n, k) else ():
                for y, q in law(n - k).items():
                    total[x + y + toll(n, k)] += p * q * split(n, k)
        return total

    mean = sum(x * p for x, p in law(n).items())
    return sum((x - mean) ** 2 * p for x, p in law(n).items())


def test_median_of_three():
    result = prove(toll="n - 1", **MEDIAN_OF_3)
    assert (result.status, result.valid_from) == ("proved", 6)
    assert formula(result) == "12*(n + 1)*harmonic(n)/7 - (173*n - 9)/49"


def test_median_of_five_has_no_harmonic_form_but_a_proved_recurrence():
    law = {"split": "binomial(k-1, 2)*binomial(n-k, 2)/binomial(n, 5)", "initial": [0, 0, 1, 3, 5]}
    result = prove(toll="n - 1", **law)
    assert (result.status, result.formula) == ("proved", None)
    check_result(result)


def test_a_split_with_a_pole_off_the_integers_has_a_proved_mean():
    result = prove(toll="n - 1", split="6k^2/(n*(n + 1)*(2n + 1))")
    assert result.status == "proved"
    check_result(result)


def test_the_leaves_of_a_search_tree_are_normal_in_the_limit():
    results = [prove(toll=0, initial={0: 0, 1: 1}, moment=r) for r in range(1, 7)]
    assert [formula(r) for r in results[:2]] == ["(n + 1)/3", "2*(n + 1)/45"]
    assert [plain(r.corollaries[-1].value) for r in results[2:]] == ["0", "3", "0", "15"]


@pytest.mark.parametrize(
    ("toll", "split", "initial"),
    [
        ("n - 1", "1/n", {0: 0, 1: 0, 2: 1, 3: 3, 4: 5}),
        ("n - 1", "1/n", {0: 0, 5: 2}),
        ("k^2 - n/2", "(2k - 1)/n^2", {0: 1}),
        ("1/(k - 1)", *MEDIAN_OF_3.values()),
        ("k/(n - k + 1) + 1/(n - 1)", "1/n", {0: 0, 1: 0}),
        ("Eq(k, 1) + Eq(k, n)", "1/n", {0: 0, 1: 0}),
        ("Max(k - 3, 0)*Min(n - k, 2) + Abs(n - 6)", "1/n", {0: 0}),
        ("Piecewise((k, k < n and not n == 4), (0, True))", "2k/(n*(n + 1))", {0: 0}),
        ("harmonic(n - 2) + k*harmonic(n - k + 1, 2)", "1/n", {0: 0, 1: 0}),
        ("harmonic(k - 2)", *MEDIAN_OF_3.values()),
        ("(k > 2)*harmonic(n - k)", "1/n", {0: 1}),
        ("n", "Piecewise((0, k == 1), ((k-1)/binomial(n, 2), True))", {0: 0, 1: 0}),
        ("n", "Piecewise((1/n, n < 5), ((k-1)*(n-k)/binomial(n, 3), True))", {0: 0}),
    ],
)
def test_a_variance_is_proved_and_is_that_of_the_definition(toll, split, initial):
    result = prove(toll=toll, split=split, initial=initial, moment=2)
    assert result.status == "proved"
    check_result(result)
    assert result.first_terms[6] == brute_variance(toll, split, initial, 6)


@pytest.mark.parametrize("seed", range(12))
def test_random_models_hold_past_their_proofs(seed):
    random = Random(seed)
    pieces = ["n", "k", "1/k", "1/(n + 2)", "(k > 2)", "(n - k == 1)", "(n <= 5)", "1/(n - k + 2)"]
    toll = " + ".join("*".join(random.sample(pieces, 2)) for _ in range(2))
    law = random.choice([{"initial": {0: random.randint(0, 2)}}, MEDIAN_OF_3])
    result = prove(toll=toll, moment=2, kind=random.choice(["raw", "central"]), **law)
    assert result.status == "proved"
    check_result(result)


@pytest.mark.parametrize("late", ["(n == 60)", "(k == 25)", "(n - k == 25)", "binomial(k, 24)"])
def test_a_toll_that_changes_late_refutes_the_usual_mean(late):
    result = prove("2*(n + 1)*harmonic(n) - 4n", toll=f"n - 1 + {late}")
    assert result.status == "refuted" and result.counterexample["n"] >= 24


@pytest.mark.parametrize(
    "split",
    [
        "1/n + ((k == 1) - (k == n))/(2n)",
        "1/n + (n > 160)*((k == 25) - (k == 26))/n",
        "1/(k*harmonic(n))",
    ],
)
def test_a_split_that_is_no_polynomial_at_some_rank_has_no_bound(split):
    with pytest.raises(NoBound):
        derived(Custom(parse("n - 1"), parse(split), ((0, fmpq(0)), (1, fmpq(0))))).binomial(1)


@pytest.mark.parametrize("toll", ["harmonic(2n)", "1/harmonic(n)", "(harmonic(n) > 9)"])
def test_harmonic_numbers_outside_the_class_have_no_bound(toll):
    with pytest.raises(NoBound, match="harmonic number"):
        derived(Custom(parse(toll), parse("1/n"), ((0, fmpq(0)),))).binomial(1)


def test_a_harmonic_number_with_a_negative_index_is_bad_input():
    with pytest.raises(BadInput, match="no value at n = 2"):
        prove(toll="harmonic(n - k - 1)")


def test_a_symbolic_toll_gives_the_moment_for_every_value():
    result = prove(toll="b*n + c*k^2", initial={0: 0, 1: "b*c"}, moment=2)
    assert (result.status, result.parameters) == ("proved", ("b", "c"))
    check_result(result)
    expr = result.form(Formula).statement.expr
    value = evaluate(expr, {"n": fmpq(7), "b": fmpq(-3, 2), "c": fmpq(10)})
    assert value == brute_variance("-3n/2 + 10k^2", "1/n", {0: 0, 1: -15}, 7)


@pytest.mark.parametrize(
    ("error", "status"),
    [
        ("0", "proved"),
        ("c*(c - 1)*binomial(n, 50)", "refuted"),
        ("(c^2 - c)*binomial(n, 50)", "refuted"),
        ("binomial(c, 2)*binomial(n, 50)", "refuted"),
        ("c*0/(n - 50)", "refuted"),
        ("0/(c - 7)", "conjectured"),
    ],
)
def test_a_symbolic_claim_is_read_at_enough_values(error, status):
    result = prove(f"c*(2*(n + 1)*harmonic(n) - 4n) + {error}", toll="c*(n - 1)")
    assert result.status == status
    assert status != "refuted" or result.counterexample["n"] == 50


def test_a_claim_with_no_parameter_is_read_at_the_symbolic_moments_degree():
    result = prove("0", toll="c*(c - 1)*binomial(n, 20)")
    assert result.status == "refuted" and result.counterexample["n"] == 20


@pytest.mark.parametrize("toll", ["Piecewise(({0}^2, k == 1), ({0}, True))", "binomial({0}, 2)*k"])
def test_a_symbolic_toll_is_read_at_its_whole_degree(toll):
    expr = prove(toll=toll.format("c"), moment=2).form(Formula).statement.expr
    value = evaluate(expr, {"n": fmpq(7), "c": fmpq(11)})
    assert value == brute_variance(toll.format(11), "1/n", {0: 0, 1: 0}, 7)


def test_a_symbolic_mean_that_only_has_a_recurrence_says_how_to_prove_it():
    result = prove(toll="c*n", split="6k^2/(n*(n + 1)*(2n + 1))")
    assert result.status == "conjectured" and "values with `for`" in result.reason
    assert "`for`" not in prove(toll="c*2^n").reason


def test_a_toll_that_changes_beyond_reach_is_not_proved():
    result = prove("2*(n + 1)*harmonic(n) - 4n", toll="n - 1 + (n == 10^6)")
    assert result.status == "conjectured" and "irregular" in result.reason


def test_outside_the_class_a_fit_is_conjectured_with_the_reason():
    result = prove(toll="n - 1 + floor(k/1000)")
    assert result.status == "conjectured" and "floor(k/1000) is not" in result.reason


def test_a_split_that_turns_negative_late_is_not_proved():
    result = prove(toll="n - 1", split="1/n + (2k - n - 1)/10^6")
    assert result.status == "conjectured" and "nonnegative" in result.reason


@pytest.mark.parametrize(
    ("params", "line", "message"),
    [
        ("split: 1/(n + 1)", 4, "sums to 2/3, not 1, at n = 2"),
        ("split: 1/n + binomial(n, 20)", 4, "not 1, at n = 20"),
        ("split: (k-1)*(n-k)/binomial(n, 3)", 4, "n = 2 to `initial`"),
        ("split: (4k - 6)/(2n^2 - 4n)\n  initial: [0, 0, 0]", 4, "negative at n = 3, k = 1"),
        ("initial: {0: 1/c}", 4, "not a polynomial in c"),
        ("initial: {0: n + c}", 4, "cannot hold n"),
        ("at: 5\n  initial: {0: c}", 4, "needs numbers"),
        ("split: c/n", 4, "give 'c' values"),
        ("initial: {1: 0}", 4, "cost at n = 0"),
        ("initial: {0: 0, -1: 0}", 4, "n = -1"),
    ],
)
def test_errors_name_the_line_and_the_n(params, line, message):
    with pytest.raises(BadInput, match=message) as caught:
        nzero.prove(f"problem: divide-and-conquer\nparams:\n  toll: n\n  {params}\n")
    assert caught.value.where.line == line


def test_a_moment_that_would_take_minutes_is_refused():
    with pytest.raises(TooLarge, match="after moment 13"):
        prove(toll="n - 1", moment=30, kind="factorial", **MEDIAN_OF_3)


def test_the_terms_that_a_late_proof_compares_come_from_the_recurrence():
    model = Custom.checked(parse("(n == 160)"), parse("1/n"), {0: fmpq(0)})
    sequence = MomentSequence(model, MomentParams())
    sequence.form = Form({}, sequence.form.start)
    assert sequence.term(sequence.form.start) != 0


@pytest.mark.parametrize("what", [{"kind": "distribution"}, {"moment": 24}])
def test_a_search_looks_past_a_large_cutoff(what):
    result = prove(toll="Min(k - 1, n - k)", initial=[0] * 27, **what)
    assert result.status == "unknown"


def test_a_late_pole_in_the_toll_is_bad_input():
    with pytest.raises(BadInput, match="no value at n = 40"):
        prove(toll="(n - 40)/(n - 40)")


@pytest.mark.parametrize(
    ("spec", "count"),
    [
        ({"problem": "divide-and-conquer", "params": {"toll": "n", "moment": 2}}, 1),
        ({"problem": "divide-and-conquer", "params": {"toll": "1/n", "moment": 2}}, 0),
        ({"problem": "quicksort", "params": {"variant": "swaps-2", "versus": "swaps-1"}}, 1),
        ({"problem": "quicksort", "params": {"moment": 3}}, 0),
    ],
)
def test_figures(spec, count):
    from matplotlib.figure import Figure

    figures = default_registry().figures(nzero.prove(spec))
    assert len(figures) == count
    for figure in figures:
        figure.draw(canvas := Figure(layout="constrained"))
        assert canvas.axes[0].has_data()


def test_a_slow_symbolic_moment_is_announced(monkeypatch):
    monkeypatch.setattr("nzero_quicksort.parametric._MOST_WORK", 1)
    with pytest.warns(UserWarning, match="a moment past 2 takes minutes"):
        assert prove(toll="b*n", moment=3).status == "proved"


def test_a_sum_of_terms_is_read_afresh_at_each_point():
    claim = "n*a(n) = 2*Sum(a(k), (k, 0, n - 1)) + {}*n*(n - 1)"
    assert prove(claim.format("b"), toll="b*(n - 1)").status == "proved"
    assert prove(claim.format("b^2"), toll="b*(n - 1)").status == "refuted"


def test_later_means_come_from_their_own_recurrence(monkeypatch):
    given = {"variant": "k-pivot", "pivots": 5}
    defined = nzero.terms(problem="quicksort", params=given, count=40)
    monkeypatch.setattr("nzero_quicksort.sequences._FROM_THE_RECURRENCE", 3)
    assert nzero.terms(problem="quicksort", params=given, count=40) == defined
