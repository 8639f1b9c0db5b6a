"""The `paths` problem, against a listing of the paths from their definition."""

import json
import random
from fractions import Fraction
from itertools import islice
from math import prod

import pytest

import nzero
import nzero_paths
from nzero import pipeline
from nzero.api import load
from nzero.errors import BadInput
from nzero.kernel import LinearRecurrence
from nzero.plugin import KnownTerms
from nzero.registry import default_registry
from nzero.testing import check_plugin, check_result
from nzero_paths.figures import sample
from nzero_paths.model import Model
from nzero_paths.passages import grammar_of

DYCK = {"steps": {"U": 1, "D": -1}, "length": "2n"}
MOTZKIN = {"steps": {"U": 1, "H": 0, "D": -1}}
TERNARY = {"steps": {"U": 2, "D": -1}, "length": "3n"}
CONDITIONS = [
    *("h % 2 == 0", "h % 3 != 1", "h == 0", "h == 2", "h >= 1", "h < -1", "h == -1"),
    *("h % 2 == 1 and h > 1", "h % 3 == 0 or h == 1", "abs(h) == 1"),
]


def spec_of(params):
    return next(load(json.dumps({"problem": "paths", "params": params}), default_registry()))


def sequence_of(params):
    return pipeline.generate(spec_of(params), default_registry())


def prove(params, **keys):
    return nzero.prove(problem="paths", params=params, **keys)


def statistics_by_listing(params, length):
    """The statistic of each path of one length. Conditions are read by Python itself."""
    steps = {x: s if isinstance(s, list) else [1, s] for x, s in params["steps"].items()}
    floor, end = params.get("floor", 0), params.get("end", 0)

    def words(left):
        if left == 0:
            yield ""
        for name, (run, _) in steps.items():
            if run <= left:
                yield from (name + rest for rest in words(left - run))

    def occurrences(pattern, word, heights):
        letters, _, condition = pattern.partition(" if ")
        starts = (i for i in range(len(word)) if word.startswith(letters, i))
        return sum(bool(eval(condition or "1", {"h": heights[i]})) for i in starts)

    for word in words(length):
        heights, profile = [0], [0]
        for run, rise in map(steps.get, word):
            profile += [heights[-1] + Fraction(rise * x, run) for x in range(1, run + 1)]
            heights.append(heights[-1] + rise)
        if floor != "none" and min(heights) < floor:
            continue
        if max(heights) > params.get("ceiling", 999) or end not in ("any", heights[-1]):
            continue
        if not any(occurrences(pattern, word, heights) for pattern in params.get("avoid", [])):
            statistic = params.get("statistic", "area")
            yield sum(profile) if statistic == "area" else occurrences(statistic, word, heights)


def random_params(rng, rises=(-2, -1, -1, 0, 1, 1, 2)):
    names = "ABC"[: rng.choice([2, 3, 3])]
    chosen = [rng.choice(rises[-3:]), rng.choice(rises[:3]), rng.choice(rises)]
    steps = {x: [rng.choice([1, 1, 1, 2]), rise] for x, rise in zip(names, chosen, strict=False)}

    def pattern():
        word = "".join(rng.choices(names, k=rng.randint(1, 3)))
        return (
            f"{word} if {rng.choice(CONDITIONS)}" if len(word) < 2 or rng.random() < 0.5 else word
        )

    params = {
        "steps": steps,
        "floor": rng.choice([0, 0, -1, "none", "none"]),
        "end": rng.choice([0, 0, 1, "any"]),
        "avoid": [pattern() for _ in range(rng.randint(0, 2))],
        "length": rng.choice(["n", "n", "n", "n+1", "n-2", "2n", "2n+1", "3n-1"]),
    }
    if rng.random() < 0.25:
        params["ceiling"] = rng.randint(1, 3)
    if rng.random() < 0.6:
        statistic = rng.choice(["area", pattern()])
        params |= {"statistic": statistic, "moment": rng.randint(1, 2), "kind": "total"}
    return params


@pytest.mark.parametrize("seed", range(30))
def test_the_generator_and_the_grammar_agree_with_a_listing(seed):
    params = random_params(random.Random(seed))
    sequence, length = sequence_of(params), spec_of(params).params.length
    for n in range(length.first(8)):
        listed = statistics_by_listing(params, length.at(n))
        assert str(sequence.term(n)) == str(sum(x ** params.get("moment", 0) for x in listed))
    if solver := getattr(sequence, "solver", None):
        solved = [
            solver.system.coefficient(sequence.unknown, n + sequence.shift) for n in range(14)
        ]
        assert solved == sequence.terms(14)


@pytest.mark.parametrize("kind", ["raw", "factorial", "central"])
@pytest.mark.parametrize("limits", [{}, {"ceiling": 2}, {"floor": "none", "end": "any"}])
def test_moments_agree_with_a_listing(kind, limits):
    params = MOTZKIN | limits | {"statistic": "UH", "moment": 3, "kind": kind}
    values = list(statistics_by_listing(params, 7))
    mean = Fraction(sum(values), len(values))
    centres = {"raw": [0] * 3, "factorial": range(3), "central": [mean] * 3}[kind]
    expected = Fraction(sum(prod(x - c for c in centres) for x in values), len(values))
    assert str(sequence_of(params).term(7)) == str(expected)


@pytest.mark.parametrize(
    ("params", "claim"),
    [
        (DYCK | {"floor": "none"}, "binomial(2n, n)"),
        (DYCK | {"end": 3, "length": "2n+3"}, "4*binomial(2n+4, n)/(2n+4)"),
        ({"steps": {"U": 1, "D": -2}, "length": "3n+1", "end": 1}, "binomial(3n+1, n)/(n+1)"),
        ({"steps": {"U": 1, "D": -1}, "end": "any"}, "binomial(n, floor(n/2))"),
        (DYCK | {"floor": "none", "ceiling": 0}, "catalan(n)"),
        (TERNARY, "(4n+6)*(n+1)*a(n+1) = 3*(3n+2)*(3n+1)*a(n)"),
        (DYCK | {"ceiling": 3}, "fibonacci(2n-1)"),
        (MOTZKIN | {"floor": "none", "end": "any"}, "3^n"),
        (
            MOTZKIN | {"statistic": "H", "kind": "total"},
            "(n-1)*(n+1)*a(n) = n*(2n-1)*a(n-1) + 3n*(n-1)*a(n-2)",
        ),
        (DYCK | {"statistic": "area"}, "4^n/catalan(n) - 2n - 1"),
        (DYCK | {"statistic": "U"}, "a(n) = a(n-1) + 1"),
        (DYCK | {"statistic": "UD"}, "S1/S0"),
        (MOTZKIN | {"floor": "none", "statistic": "area"}, "0"),
    ],
)
def test_claims(params, claim):
    result = prove(params, claim=claim)
    assert result.status == "proved"
    check_result(result)


@pytest.mark.parametrize(
    ("params", "claim", "at"),
    [
        (DYCK | {"avoid": ["UD if h == 14"]}, "catalan(n)", 15),
        (DYCK | {"avoid": ["UD if h % 12 == 11"]}, "catalan(n)", 12),
        (DYCK | {"floor": "none", "avoid": ["DU if h == -19"]}, "binomial(2n, n)", 20),
        (TERNARY, "(4n+2)*n*a(n) = 3*(3n-1)*(3n-2)*a(n-1) + binomial(n, 9)*a(n-1)", 9),
        (TERNARY | {"avoid": ["UD if h == 12"]}, "(4n+2)*n*a(n) = 3*(3n-1)*(3n-2)*a(n-1)", 7),
        (DYCK | {"floor": -25}, "binomial(2n, n)", 26),
        (DYCK | {"statistic": "U if h < 16"}, "n", 17),
        (DYCK | {"statistic": "U"}, "n + binomial(n, 150)", 150),
        (DYCK | {"statistic": "UD"}, "S1/S0*rf(n - 59, -1)*(n - 60)", 60),
        (DYCK | {"statistic": "UD"}, "Sum(S1^k*(n - 60)^k, (k, 1, 1))/S0/(n - 60)", 60),
    ],
)
def test_false_claims_that_agree_for_long(params, claim, at):
    result = prove(params, claim=claim)
    assert (result.status, result.counterexample["n"]) == ("refuted", at)


def test_the_answer_has_the_equation_the_recurrence_and_the_witnesses():
    result = prove({"steps": {"U": 1, "H": [2, 0], "D": -1}, "length": "2n"})
    fields = result.to_json()
    assert fields["algebraic"] == "t*F**2 + (-1 + t)*F + 1"
    assert fields["recurrence"]["coefficients"] == ["n + 1", "-6*n + 3", "n - 2"]
    assert "grammar" in result.routes
    kinds = [step.witness.get("kind") for step in result.theorem.derivation.walk()]
    assert {"grammar", "system", "parametrisation", "algebraic"} <= set(kinds)


def test_a_long_recurrence_holds_on_terms_that_were_counted():
    params = DYCK | {"avoid": ["UUUUD", "DUDDU"]}
    form = prove(params).form(LinearRecurrence)
    counted = KnownTerms(list(islice(sequence_of(params).defined_terms(), 140)), 0)
    assert form.statement.order > 20
    assert not list(form.statement.failures(counted, form.start, 140))


def test_terms_from_the_equation_continue_those_that_were_counted():
    sequence = sequence_of({"steps": {"A": 2, "B": -1, "C": 0}, "end": 2})
    assert sequence.bound().space.equation.degree == 3
    assert sequence.terms(180) == list(islice(sequence.defined_terms(), 180))


def test_every_fifth_length_has_a_recurrence():
    result = prove(MOTZKIN | {"length": "5n+2"})
    assert (result.status, len(result.recurrence["coefficients"])) == ("proved", 3)
    check_result(result)


def test_a_moment_has_a_formula_where_there_is_one():
    result = prove(DYCK | {"statistic": "DU", "moment": 2})
    assert result.status == "proved"
    assert [result.formula.subs("n", n) for n in (2, 3, 13)] == [
        Fraction(1, 4),
        Fraction(2, 5),
        Fraction(42, 25),
    ]


def test_a_moment_without_a_formula_has_the_recurrences_of_its_totals():
    result = prove(MOTZKIN | {"statistic": "H"})
    quotient = result.to_json()["quotient"]
    assert (result.status, result.formula, quotient["expression"]) == ("proved", None, "S1/S0")
    assert quotient["totals"]["S0"]["initial"] == ["1", "1"]
    assert "No closed form" in str(result)


def test_a_moment_starts_after_the_last_size_without_paths():
    params = {"steps": {"U": 1, "H": [5, 0], "D": -1}, "statistic": "H"}
    assert sequence_of(params).offset == 4
    assert sequence_of(params | {"end": 20}).offset == 24
    assert sequence_of(params | {"length": "n-3"}).offset == 7


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({"steps": {"U": [0, 1], "D": -1}}, "does not advance"),
        ({"steps": {"U": [1, 1, 1]}}, r"\[run, rise\]"),
        ({"steps": {}}, "from 1 to"),
        (DYCK | {"length": "n^2"}, "a length is"),
        (DYCK | {"end": "all"}, "or `any`"),
        (DYCK | {"end": -1}, "below the floor"),
        (DYCK | {"floor": 1}, "below the floor"),
        (DYCK | {"avoid": ["UXD"]}, "not made of the steps"),
        (DYCK | {"avoid": ["UD if h"]}, "a condition on the height"),
        (DYCK | {"avoid": ["UD if n > 2"]}, "a condition on the height"),
        (DYCK | {"avoid": ["UD if floor(sqrt(h))^2 == h"]}, "not shown to be periodic"),
        (DYCK | {"avoid": ["UD if h == 10^6"]}, "too many states"),
        (DYCK | {"avoid": ["UD if h % 97 == 0"]}, "too many states"),
        ({"steps": {"U": 49, "D": -50}, "avoid": ["UUDUD"]}, "too many states"),
        ({"steps": {"U": 1, "UU": 2, "D": -1}, "avoid": ["UUD"]}, "two ways"),
        (DYCK | {"length": "n", "statistic": "UD"}, "length: 2\\*n"),
        (DYCK | {"moment": 2}, "needs a `statistic`"),
    ],
)
def test_refusals(params, cause):
    with pytest.raises(BadInput, match=cause):
        prove(params)


def test_the_pictures_show_allowed_paths():
    model = Model(spec_of(MOTZKIN | {"avoid": ["UD", "HH"]}).params)
    paths = ["".join(path) for path in sample(model, 4, random.Random(1))]
    assert len(set(paths)) == 4
    for path in paths:
        assert len(path) == 14 and "UD" not in path and "HH" not in path
        assert all(path[:i].count("U") >= path[:i].count("D") for i in range(14))
        assert path.count("U") == path.count("D")


def test_like_symbols_are_merged():
    assert len(grammar_of(Model(spec_of(DYCK).params)).section(2, 0).rules) == 1


def test_conformance():
    check_plugin(nzero_paths)
