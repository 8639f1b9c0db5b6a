"""What is out of reach is refused before the work, and what only looks so is proved."""

import random
from fractions import Fraction
from itertools import islice

import pytest

import nzero
from nzero.algebra import ONE, scalar, sqrt, symbol
from nzero.algebra.polynomials import product, series
from nzero.ansatz._least_denominator import least_denominator
from nzero.errors import TooLarge
from nzero.routes.transfer import afford_proof, discover
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.memory import afford_columns
from nzero_arrays.walks import Walks

GENERIC = [[f"a{i}{j}" for j in range(8)] for i in range(8)]


@pytest.mark.parametrize(
    ("problem", "params", "cause"),
    [
        ("walks", {"matrix": GENERIC}, "numbers in place of symbols"),
        ("spanning-trees", {"graph": "path(10)", "weight": "10^200"}, "grow too long"),
        ("spanning-trees", {"graph": "complete(7)", "product": "strong"}, "too many edges"),
        ("tilings", {"width": 12, "tiles": "##", "length": "60n"}, "grows by 60 at a time"),
        ("arrays", {"width": 6, "height": 6, "alphabet": "n", "rule": "equal(king) < 1"}, "many"),
    ],
)
def test_a_proof_out_of_reach_is_refused(problem, params, cause):
    with pytest.raises(TooLarge, match=cause):
        nzero.prove(problem=problem, params=params)


@pytest.mark.parametrize("extra", [{}, {"shift": 2, "start": {1: "w", 3: 2}, "end": [1, 2]}])
@pytest.mark.parametrize("ansatz", ["scheme", "c-finite"])
def test_closed_walks_with_symbols_are_bounded_by_the_graph(extra, ansatz):
    edges = [[1, 1, "x"], [1, 2, "y"], [1, 2, 3], [2, 3, "z"], [3, 1, 1], [3, 2, "x"], [2, 1, 5]]
    spec = {"problem": "walks", "params": {"edges": edges, "closed": True, **extra}}
    result = nzero.prove(**spec, ansatz=ansatz)
    assert result.status == "proved" and result.theorem.n0 <= 6
    terms = list(islice(Walks(result.spec.params).generate(), 12))
    assert list(islice(result.theorem.statement.coefficients(0), 12)) == terms


def test_a_late_closed_walk_refutes_a_claim():
    edges = [[i, (i + 1) % 6, "xy"[i % 2]] for i in range(6)]
    params = {"edges": edges, "closed": True, "offset": 1}
    assert nzero.prove(problem="walks", params=params, claim="0").status == "refuted"


def test_columns_are_held_to_a_limit_on_memory(monkeypatch):
    monkeypatch.setattr("nzero.routes.transfer.memory.MAX_BYTES", 300_000)
    params = {"matrix": [["p", "q", 1], ["r", 1, 2], [1, "p", 0]]}
    result = nzero.prove(problem="walks", params=params)
    assert result.status == "proved"
    with pytest.raises(TooLarge, match="making them needs about"):
        afford_columns(Factored.of(Walks(result.spec.params).automaton.system), 500)
    with pytest.raises(TooLarge, match="further terms take over"):
        list(islice(Walks(result.spec.params).generate(), 70))


def test_a_long_denominator_in_several_symbols_is_priced():
    with pytest.raises(TooLarge, match="grow too long"):
        nzero.prove(problem="spanning-trees", params={"graph": "path(5)", "weight": "a+b+c"})


@pytest.mark.parametrize("bits", [1, 2000, 2**29])
def test_a_long_symbolic_product_is_the_same_in_pieces(bits, monkeypatch):
    monkeypatch.setattr("nzero.algebra.polynomials._MOST_PACKED_BITS", bits)
    v = symbol("v")
    p = [(v + i) ** (i % 4) * (i % 9) / 3 for i in range(45)]
    q = [v ** (i % 3) - i * ONE / 2 for i in range(37)]
    whole = [sum(p[i] * q[n - i] for i in range(45) if 0 <= n - i < 37) for n in range(81)]
    assert list(product(p, q)) == whole and list(product(q, p, 41)) == whole[:41]


def test_long_states_count_for_more(monkeypatch):
    monkeypatch.setattr("nzero_arrays.scanner.MAX_WORK", 20_000)
    params = {"alphabet": 2, "rule": "x(0,0) == x(1,0) or x(1,0) < column - 200"}
    with pytest.raises(TooLarge, match="for their length"):
        nzero.prove(problem="arrays", params=params | {"width": 60})


def test_terms_that_start_late_are_not_taken_to_grow_fast():
    x, y, z = map(symbol, "xyz")
    afford_proof(((x * y * z) ** n * (n > 20) for n in range(200)), 200, 100)


def test_fractions_are_cleared_from_a_matrix():
    half, third = Fraction(1, 2), Fraction(1, 3)
    walks = discover({0: half}, lambda i: [(0, third), (1 - i, 5)], lambda i: i + half, stride=2)
    column, expected = [half, 1 + half], []
    for _ in range(10):
        expected.append(scalar(half * column[0]))
        column = [third * column[0] + 5 * column[1 - i] for i in (0, 1)]
    assert list(islice(walks.terms(), 5)) == expected[::2]


@pytest.mark.parametrize("radicands", [[2], [6], [-3, 2], [-1]])
def test_a_long_recurrence_with_roots_is_fitted_modulo_primes(radicands, monkeypatch):
    monkeypatch.delattr("nzero.ansatz._least_denominator._berlekamp_massey")
    rng, roots = random.Random(1), [sqrt(ONE * d) for d in radicands]
    q = (ONE, *(rng.randint(1, 9) * rng.choice(roots) / 2 + rng.randint(0, 9) for _ in range(14)))
    terms = list(islice(series([ONE / 3], q), 33))
    assert least_denominator(terms, 16) == q and len(product(terms, q, 33)) == 1


def test_a_wide_rule_that_reads_the_column_is_refused_by_a_sample(monkeypatch):
    monkeypatch.setattr("nzero_arrays.states.MAX_STATES", 20_000)
    monkeypatch.setattr("nzero_arrays.states._WALKERS", 300)
    given = {"width": 40, "alphabet": 3, "rule": "x(0,0) != column % 3 and x(0,0) != x(1,0)"}
    with pytest.raises(nzero.BadInput, match="a sample of arrays"):
        nzero.terms(problem="arrays", params=given, count=1)


def test_a_sample_leaves_a_wide_rule_with_few_states_alone():
    given = {"width": 40, "alphabet": 2, "rule": "column > 2 or x(0,0) + x(1,0) < 2"}
    expected = [(f * 2**n) ** 3 * 2 ** (34 * n) for n, f in enumerate([2, 3, 5, 8], 1)]
    assert nzero.terms(problem="arrays", params=given, count=4) == expected


def test_skipped_terms_count_only_for_their_making():
    short = {"matrix": [[1, "v"], [1, 0]], "shift": 1000}
    assert nzero.prove(problem="walks", params=short).status == "proved"
    long = {"matrix": [["p", "q", 1], ["r", 1, "s"], [1, "u", 0]], "shift": 1000}
    with pytest.raises(nzero.BadInput, match="grow too long"):
        nzero.terms(problem="walks", params=long, count=1)
