from itertools import combinations, pairwise, product
from pathlib import Path

import pytest

import nzero

LIBRARY = Path(__file__).parents[2] / "conjectures" / "oeis"

# A recurrence alone does not pin a sequence down, so the specs must also give the entries' terms.
FIRST_TERMS = {
    "A188986": [7, 49, 295, 1793, 10871],
    "A228502": [3, 5, 29, 87, 358],
    "A245868": [168, 712, 2368, 8840, 31176],
    "A269488": [3, 9, 27, 77, 215],
    "A282856": [4, 11, 31, 89, 251],
    "A288028": [2, 5, 22, 75, 264],
    "A298456": [0, 3, 8, 30, 153],
}


@pytest.mark.parametrize("entry", FIRST_TERMS)
def test_entry(entry):
    result = nzero.prove(LIBRARY / f"{entry}.yaml")
    assert (result.status, result.offset) == ("proved", 1)
    assert list(result.first_terms[:5]) == FIRST_TERMS[entry]


def test_the_automaton_of_a269488_counts_its_words():
    def allowed(word):
        repeated = [b for a, b in pairwise(word) if a == b]
        return all(abs(a - b) != 1 for a, b in pairwise(repeated))

    expected = [sum(map(allowed, product(range(3), repeat=n))) for n in range(1, 9)]
    assert nzero.terms(LIBRARY / "A269488.yaml", 8) == expected


def test_the_arrays_of_a288028_are_the_maximal_matchings():
    def maximal_matchings(n):
        cells = product(range(n), range(3))
        edges = [{p, q} for p, q in combinations(cells, 2) if q[0] - p[0] + abs(q[1] - p[1]) == 1]
        covered = [set()]
        for edge in edges:
            covered += [vertices | edge for vertices in covered if not vertices & edge]
        return sum(all(vertices & edge for edge in edges) for vertices in covered)

    assert nzero.terms(LIBRARY / "A288028.yaml", 5) == list(map(maximal_matchings, range(1, 6)))


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        (
            {"claim": {"gf": "(2*t + t^2)/(1 - t - t^2)"}},
            "a(n) = a(n-1) + a(n-2) for n >= 3. G.f.: (2*x + x^2)/(1 - x - x^2).",
        ),
        (
            {"claim": {"gf": "(2*t + t^2)/(1 - t - t^2) + t^2"}, "from_": 3},
            "a(n) = a(n-1) + a(n-2) for n >= 5.",
        ),
        ({"claim": "a(n+2) = a(n+1) + a(n)"}, "a(n) = a(n-1) + a(n-2) for n >= 3."),
        ({"claim": "fibonacci(n + 2)"}, "a(n) = fibonacci(n + 2)."),
        ({"claim": "fibonacci(n + 2)", "from_": 4}, "a(n) = fibonacci(n + 2) for n >= 4."),
    ],
)
def test_the_line_for_the_oeis(keys, line):
    params = {"alphabet": 2, "rule": "avoid([1, 1], vertical)"}
    (corollary,) = nzero.prove(problem="arrays", params=params, **keys).corollaries
    assert corollary.text.startswith(f"For the OEIS: {line} Proved by a transfer matrix of 2")


def test_the_line_says_nothing_twice():
    (corollary,) = nzero.prove(problem="arrays", params={"alphabet": 2, "rule": "0"}).corollaries
    assert corollary.text == (
        "For the OEIS: a(n) = 0. G.f.: 0."
        " Proved by a transfer matrix of 1 state and a check of 1 term."
    )


def test_no_line_without_a_proof():
    claim = "2^n + floor(harmonic(n)/1000)"
    result = nzero.prove(problem="arrays", params={"alphabet": 2}, claim=claim)
    assert (result.status, result.corollaries) == ("conjectured", ())
