"""Totals and moments of a statistic, and the witness of a transfer matrix."""

import pickle
import random
from fractions import Fraction
from itertools import islice
from math import prod

import pytest
from sympy import sympify

import nzero
from nzero.algebra import scalar
from nzero.errors import BadInput
from nzero.kernel import Step
from nzero.language import plain
from nzero.plugin import Length
from nzero.plugin.counting import Objects
from nzero.plugin.statistics import KINDS, Moment
from nzero.routes.transfer import Tally, support

DOMINOES = {"tiles": ["##"], "statistic": "vertical"}


def prove(claim=None, **given):
    return nzero.prove({"problem": "tilings", "params": given, "claim": claim})


def random_tally(chance, stride=1):
    def options(count):
        increments = [0, 0, 1, 2, -1, scalar(Fraction(1, 2))]
        return [
            (chance.randrange(4), chance.randint(1, 2), chance.choice(increments))
            for _ in range(count)
        ]

    steps = [options(chance.randint(1, 2)) for _ in range(4)]
    ends = [[option[1:] for option in options(chance.randint(0, 2))] for _ in range(4)]
    return Tally(options(2), steps.__getitem__, ends.__getitem__, stride=stride, meaning=str)


def walks(tally, strides):
    """The weight and the statistic of each."""
    found = list(tally.initial)
    for _ in range(strides * tally.stride):
        found = [(t, w * v, x + y) for s, w, x in found for t, v, y in tally.step(s)]
    return [(w * v, scalar(x + y)) for s, w, x in found for v, y in tally.final(s)]


def objects_of(tally, **others):
    return Objects(tally=tally, name="walks", why=Step("walks", "They are walks."), **others)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("order", [1, 2, 3, 5])
def test_each_kind_from_the_totals(kind, order):
    xs = [scalar(x) for x in (0, 1, 1, 4, 7, 7, 9)]
    mean = sum(xs) / len(xs)
    expected = {
        "total": sum(x**order for x in xs),
        "raw": sum(x**order for x in xs) / len(xs),
        "factorial": sum(prod(x - i for i in range(order)) for x in xs) / len(xs),
        "central": sum((x - mean) ** order for x in xs) / len(xs) if order > 1 else mean,
    }[kind]
    moment = Moment(order, kind)
    totals = [sum(x**j for x in xs) if j in moment.powers else 0 for j in range(order + 1)]
    assert moment.value(totals) == expected


@pytest.mark.parametrize("seed", range(30))
def test_totals_and_their_witnesses_agree_with_enumeration(seed):
    chance = random.Random(seed)
    tally, power = random_tally(chance, chance.randint(1, 2)), chance.randint(0, 3)
    length = Length(chance.randint(1, 3 - tally.stride), chance.randint(-1, 1))
    objects = objects_of(tally, offset=1, length=length, divisor=chance.randint(1, 2))
    total = objects.sequence(Moment(power, "total"))
    sums = [sum(w * x**power for w, x in walks(tally, length.at(n))) for n in range(1, 5)]
    assert [term * objects.divisor for term in total.terms(4)] == sums

    witness = pickle.loads(pickle.dumps(total.bound().derivation)).witness
    row, column = list(witness["start"]), list(witness["end"])
    assert witness["from"] == 1 and len(witness.get("states", ())) == len(row)
    for term in total.terms(12):
        assert sum(a * b for a, b in zip(row, column, strict=True)) == term
        before, row = row, [0] * len(row)
        for i, j, weight in witness["entries"]:
            row[j] += before[i] * weight


@pytest.mark.parametrize("seed", range(30))
def test_the_support_is_where_the_terms_are_not_zero(seed):
    count = random_tally(random.Random(seed)).total(0)
    found = support(count.system)
    assert [found.holds(j) for j in range(30)] == [t != 0 for t in islice(count.terms(), 30)]


def test_a_total_may_have_poles_that_the_count_lacks():
    # Both states have two steps, so the count is 2^n; the total tells the states apart.
    steps = {0: [(1, 2, 1)], 1: [(0, 2, 0)]}
    objects = objects_of(Tally([(0, 1, 0)], steps.get, lambda state: [(1, 0)]))
    assert objects.automaton(0).size == 1
    total = objects.sequence(Moment(1, "total"))
    assert total.terms(5) == [0, 2, 4, 16, 32] and total.bound().space.order >= 3


def test_a_moment_is_a_proved_ratio():
    result = prove(width=2, **DOMINOES, moment=2)
    assert result.status == "proved" and set(result.to_json()["ratio"]["gfs"]) == {"S0", "S1", "S2"}
    assert list(map(str, result.first_terms[:4])) == ["0", "0", "1", "8/9"]
    witnesses = [(w["kind"], w["part"]) for w in result.to_json()["witnesses"] if "part" in w]
    assert witnesses == [("transfer-part", name) for name in ("S0", "S1", "S2")]


def test_a_claimed_mean():
    mean = "(n*lucas(n + 1) + 2*fibonacci(n))/(5*fibonacci(n + 1))"
    assert prove(mean, width=2, **DOMINOES).status == "proved"
    # A long tile changes the mean only from its length on.
    given = {"width": 1, "tiles": ["#", "##", "#" * 25], "statistic": "#"}
    assert prove(mean, **given).to_json()["counterexample"]["n"] == 25


def test_no_moment_where_every_other_strip_has_no_tiling():
    with pytest.raises(BadInput, match=r"n = 1, 3, 5, \.\.\. there are no .* `length: 2\*n`"):
        prove("0", width=3, **DOMINOES, moment=2)
    assert prove(width=3, **DOMINOES, kind="total").status == "proved"
    even = prove(width=3, **DOMINOES, length="2n")
    assert even.status == "proved" and str(even.first_terms[1]) == "4/3"
    with pytest.raises(BadInput, match=r"n = 0, 1, 2, \.\.\. there are no"):
        prove(width=3, **DOMINOES, length="2n + 1")


def test_a_moment_starts_after_the_last_strip_with_no_tiling():
    given = {"width": 1, "tiles": ["#" * 5, "#" * 7], "statistic": "tiles"}
    result = prove(**given)
    assert result.status == "proved" and result.offset == 24  # the Frobenius number is 23
    with pytest.raises(BadInput, match=r"before a\(24\)"):
        nzero.prove({"problem": "tilings", "params": given, "claim": "n/6", "from": 0})


def test_a_moment_needs_positive_weights():
    signed = Tally([(0, 1, 0)], lambda state: [(0, -2, 1)], lambda state: [(1, 0)])
    with pytest.raises(BadInput, match="positive rational weights"):
        objects_of(signed).sequence(Moment(1, "raw"))


@pytest.mark.parametrize("length", ["3", "-n", "n/2", "n^2", "n + m", "2^n", "n + floor(n/9)"])
def test_a_length_is_linear(length):
    with pytest.raises(BadInput, match="a length is"):
        prove(width=2, tiles=["##"], length=length)


def corollaries(result):
    return {c["name"]: c["value"] for c in result.to_json()["corollaries"]}


@pytest.mark.parametrize("tiles", [["##"], ["#", "##"], ["##/#.", "#"]])
def test_the_limits_agree_with_the_growth_of_the_exact_moments(tiles):
    given = {"width": 2, "tiles": tiles, "statistic": f"{tiles[0]} as drawn"}
    found = corollaries(prove(**given, kind="total"))
    for name, moment in (("limiting-mean", 1), ("limiting-variance", 2)):
        *_, before, last = nzero.terms(
            problem="tilings", params=given | {"moment": moment}, count=80
        )
        assert float(sympify(found[name])) == pytest.approx(float(last - before), rel=1e-9)
    asymptotic = sympify(corollaries(prove(**given, moment=2))["asymptotic"])
    assert float(asymptotic.subs("n", 79)) == pytest.approx(float(last), rel=1e-9)


def test_no_limit_without_a_dominant_pole():
    assert not prove(width=3, **DOMINOES, kind="total").corollaries


def test_no_limiting_variance_when_it_grows_like_the_square():
    # The words 0...01...1, where X counts the ones: X is uniform on 0..n.
    steps = {0: [(0, 1, 0), (1, 1, 1)], 1: [(1, 1, 1)]}
    (mean,) = objects_of(Tally([(0, 1, 0)], steps.get, lambda state: [(1, 0)])).limits()
    assert (mean.name, plain(mean.value)) == ("limiting-mean", "1/2")


@pytest.mark.parametrize("method", ["eigenvalues", "partitions"])
def test_spanning_trees_have_totals_too(method):
    # Of the four trees of a square, two have both vertical edges and two have one.
    given = {"graph": "path(2)", "moment": 2, "kind": "total", "method": method}
    result = nzero.prove(problem="spanning-trees", params=given)
    assert result.status == "proved" and result.first_terms[:2] == (1, 10)
