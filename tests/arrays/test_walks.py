import random

import pytest
import sympy

import nzero
from nzero.errors import BadInput, TooLarge
from nzero.plugin import counting

t, v = sympy.symbols("t v")


def prove(params, **keys):
    return nzero.prove(problem="walks", params=params, **keys)


def test_random_matrices_against_their_powers():
    rng = random.Random(3)
    for _ in range(20):
        size = rng.randint(1, 4)
        left, right, *rows = (rng.choices([0, 0, 1, -1, 2, v], k=size) for _ in range(size + 2))
        powers = [sympy.Matrix(rows) ** n for n in range(4)]
        ends = {"start": dict(enumerate(left, 1)), "end": dict(enumerate(right, 1))}
        for extra, value in [
            ({}, sum),
            ({"closed": True}, sympy.trace),
            (ends, lambda m, u=left, w=right: sympy.Matrix(u).dot(m * sympy.Matrix(w))),
        ]:
            found = nzero.terms(problem="walks", params={"matrix": rows, **extra}, count=4)
            assert [sympy.expand(a - value(m)) for a, m in zip(found, powers, strict=True)] == [
                0
            ] * 4


@pytest.mark.parametrize(
    "edges",
    [
        [["a", "a"], ["a", "b", 2], ["b", "a"]],
        [["a", "a"], ["a", "b"], ["a", "b"], ["b", "a"]],
        {"a": ["a", "b", "b"], "b": "a"},
        {"a": {"a": 1, "b": 2}, "b": ["a"], "c": []},
    ],
)
def test_the_ways_to_write_edges(edges):
    result = prove({"edges": edges, "start": "a", "end": ["a"]})
    assert result.status == "proved"
    assert sympy.cancel(result.gf * (1 - t - 2 * t**2)) == 1


def test_a_for_name_is_one_state_as_key_and_as_value():
    spec = "{problem: walks, params: {edges: {k: [k, k]}}, for: {k: [7]}, claim: 2^n}"
    assert nzero.prove(spec).status == "proved"


def test_closed_walks():
    assert prove({"matrix": [[1, 1], [1, 0]], "closed": True}, claim="lucas(n)").status == "proved"


def test_a_pole_of_a_weight_is_excluded_even_if_it_cancels():
    result = prove({"edges": [[1, 2, "1/(v - 1)"], [2, 1, "v^2 - v"]], "start": 1, "end": 1})
    assert sympy.cancel(result.gf * (1 - v * t**2)) == 1
    assert [nzero.language.plain(divisor) for divisor in result.nonzero] == ["v - 1"]


def test_a_claim_that_fails_at_the_last_case():
    params = {"edges": [[i, i + 1] for i in range(300)], "start": 0, "end": 300}
    assert prove(params, claim="0").counterexample["n"] == 300
    assert prove({**params, "shift": 5}, claim="0").counterexample["n"] == 295


def test_a_proof_does_not_reuse_the_symbol_of_a_weight():
    step = prove({"matrix": [["v", "M"], [1, 0]]}).theorem.derivation
    while step.premises:
        step = step.premises[0]
    assert nzero.language.plain(step.text).endswith("a(n) = u*M0^n*v0.")


def test_no_walks():
    assert prove({"edges": [[1, 2]], "start": 2, "end": 1}).formula == 0


def test_too_long_a_proof_is_refused_but_terms_are_not(monkeypatch):
    monkeypatch.setattr(counting, "MAX_ADDITIONS", 7)
    params = {"matrix": [[1, 1], [1, 0]]}
    assert nzero.terms(problem="walks", params=params, count=3) == [2, 3, 5]
    with pytest.raises(TooLarge, match="2 states are left"):
        prove(params)


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"shift": 1}, "either `matrix` or `edges`"),
        ({"matrix": [[1]], "edges": [[1, 1]]}, "either `matrix` or `edges`"),
        ({"matrix": []}, "no rows"),
        ({"matrix": [[1, 2]]}, "must be square"),
        ({"matrix": [["n"]]}, "cannot depend on n"),
        ({"matrix": [[1, 1], [1, 0]], "start": [1, 0]}, r"are 1\.\.2, not '0'; for a vector"),
        ({"matrix": [[1, 1], [1, 0]], "end": [1, 1]}, "repeated; for a vector"),
        ({"edges": []}, "no states"),
        ({"edges": [["a"]]}, "write an edge"),
        ({"edges": [["even", "odd"]], "end": "od"}, "did you mean 'odd'"),
        ({"edges": [[1, 1]], "offset": -1}, "at least 0"),
    ],
)
def test_bad_input(params, message):
    with pytest.raises(BadInput, match=message):
        prove(params)
