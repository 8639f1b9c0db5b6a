"""Claims about ratios of C-finite sequences."""

import random

import pytest
from attrs import evolve

import nzero
from nzero.algebra import ONE
from nzero.errors import NoBound
from nzero.kernel import RationalGF, Refutation, Theorem, settle
from nzero.language import compile_expression
from nzero.notation import parse
from nzero.registry import default_registry
from nzero.routes.ratio.nonvanishing import nonzero_from

B = "(2 + sqrt(3))"
LADDER = f"n/2 - 1 + sqrt(3)/2*({B}^n + 1)/({B}^n - 1)"


def resistance(claim=None, graph="path(2)", **given):
    given |= {"graph": graph, "count": "resistance"}
    return nzero.prove(problem="spanning-trees", params=given, claim=claim)


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        (LADDER, {}),
        (LADDER, {"method": "partitions"}),
        ("forests/trees", {"graph": "path(6)"}),
        ("trees*a(n) = forests", {}),
        ("n - 1", {"graph": "path(1)"}),
        ("a(n) = 2a(n-1) - a(n-2)", {"graph": "path(1)"}),
        ({"gf": "t^2/(1 - t)^2"}, {"graph": "path(1)"}),
        ("1 - 1/n", {"graph": "path(1)", "product": "cycle"}),
        ("n*a(n) = n - 1", {"graph": "path(1)", "product": "cycle"}),
        ("a(n+1) = (2 + a(n))/(3 + a(n))", {"terminals": [[1, 1], [2, 1]]}),
        ("2*fibonacci(2n - 1)/fibonacci(2n)", {"terminals": [[1, 1], [2, 1]], "weight": "1/2"}),
    ],
    ids=str,
)
def test_true_claims_are_proved(claim, given):
    assert resistance(claim, **given).status == "proved"


@pytest.mark.parametrize("given", [{"count": "resistance"}, {"moment": 3}], ids=str)
def test_a_certificate_is_valid(given, tmp_path):
    result = nzero.prove(problem="spanning-trees", params={"graph": "path(2)", **given})
    assert nzero.check_certificate(nzero.write_certificate(result, tmp_path)).status == "proved"


@pytest.mark.parametrize(
    ("graph", "moment", "claim"),
    [
        ("path(2)", 1, f"1/3 + n/sqrt(3)*({B}^(2n) + 1)/({B}^(2n) - 1)"),
        ("path(7)", 2, "S2/S0 - (S1/S0)^2"),
    ],
)
def test_claims_about_moments(graph, moment, claim):
    given = {"graph": graph, "moment": moment}
    assert nzero.prove(problem="spanning-trees", params=given, claim=claim).status == "proved"


@pytest.mark.parametrize(
    ("claim", "n"),
    [
        ("trees/forests", 3),
        ("n/2 - 1 + sqrt(3)/2", 1),
        (f"{LADDER} + binomial(n, 90)", 90),
        (f"{LADDER} + floor(n/100)/(2^n + 1)", 100),
        (f"({LADDER})*(n - 100)/(n - 100)", 100),
        (f"({LADDER})*(2^n - 2^100)/(2^n - 2^100)", 100),
        ("forests/trees + Max(n - 120, 0)", 121),
    ],
)
def test_false_or_undefined_claims_are_refuted(claim, n):
    result = resistance(claim)
    assert (result.status, result.counterexample["n"]) == ("refuted", n)


@pytest.mark.parametrize("divisor", ["n - 10^6", "trees - 2^n*10^80", "a(n) - 1000"])
def test_a_divisor_that_may_vanish_prevents_a_proof(divisor):
    assert resistance(f"a(n) = forests/trees*({divisor})/({divisor})").status == "conjectured"


def test_a_claim_is_repaired_past_a_pole():
    result = resistance("(n - 1)*(n - 5)/(n - 5)", "path(1)")
    assert (result.status, result.valid_from) == ("refuted", 6)


def test_a_ratio_with_a_wrong_part_is_not_proved():
    result = resistance()
    sequence = default_registry().problems["spanning-trees"].build(result.spec.params)
    ratio = result.verdict.statement
    assert isinstance(settle(sequence, ratio), Theorem)
    forests, trees = ratio.gfs
    for delay, verdict in ((30, Refutation), (300, object)):
        numerator = (*trees.numerator, *[0 * ONE] * delay, ONE)
        late = RationalGF.of(numerator, trees.denominator, trees.lowest, 1)
        found = settle(sequence, evolve(ratio, gfs=(forests, late)))
        assert isinstance(found, verdict) and not isinstance(found, Theorem)


def test_no_zero_lies_past_the_threshold():
    chance, settled = random.Random(0), 0
    shapes = ["1", "n", "n^3", "(-1)^n", "2^n", "(-2)^n", "n*2^n", "fibonacci(n)", "(3/2)^(-n)"]
    for _ in range(150):
        text = " + ".join(f"({chance.randint(-3, 3)})*{s}" for s in chance.sample(shapes, 3))
        root = chance.randrange(1, 30)
        expr = parse(text) - compile_expression(parse(text))(root)
        try:
            first = nonzero_from(expr, 1)
        except NoBound:
            continue
        settled += 1
        assert first > root
        assert all(compile_expression(expr)(n) != 0 for n in range(first, first + 20))
    assert settled > 50
