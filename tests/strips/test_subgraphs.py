"""Subgraphs against enumeration."""

import random
from collections import Counter
from itertools import combinations, product

import pytest

import nzero
from nzero.errors import BadInput
from nzero.language import plain
from nzero_subgraphs.parameters import COUNTS


def product_graph(k, edges, along, n):
    """The vertices, and the edges as (end, end, whether it is vertical)."""
    links = [(i, (i + 1) % n) for i in range(n if along == "cycle" else n - 1)]
    pairs = [(v, v) for v in range(k)]
    pairs += [p for a, b in edges for p in ((a, b), (b, a))] if along == "strong" else []
    inside = [((i, a), (i, b), True) for i in range(n) for a, b in edges]
    between = [((i, a), (j, b), False) for i, j in links for a, b in pairs]
    return list(product(range(n), range(k))), inside + between


def edge_sets(edges, most, degree):
    """The sets of edges in which no vertex has more than `most`."""
    if not edges:
        yield []
        return
    yield from edge_sets(edges[1:], most, degree)
    more = degree + Counter(edges[0][:2])
    if max(more.values()) <= most:
        yield from ([edges[0], *rest] for rest in edge_sets(edges[1:], most, more))


def is_connected(vertices, edges):
    reached = {vertices[0]}
    for _ in vertices:
        reached |= {v for edge in edges if reached & set(edge[:2]) for v in edge[:2]}
    return len(reached) == len(vertices)


def subgraphs(count, vertices, edges):
    size = len(vertices)
    if count.endswith("matchings"):
        found = edge_sets(edges, 1, Counter())
        return [m for m in found if count == "matchings" or 2 * len(m) == size]
    if count == "hamiltonian-cycles":
        found = edge_sets(edges, 2, Counter())
        return [c for c in found if len(c) == size and is_connected(vertices, c)]
    sets = [set(s) for r in range(size + 1) for s in combinations(vertices, r)]
    if count == "independent-sets":
        return [s for s in sets if not any(a in s and b in s for a, b, _ in edges)]
    arcs = [arc for a, b, _ in edges for arc in ((a, b), (b, a))]
    return [s for s in sets if len(s | {b for a, b in arcs if a in s}) == size]


def terms(how_many, **given):
    return nzero.terms(problem="subgraphs", params=given, count=how_many)


def prove(claim=None, **given):
    return nzero.prove({"problem": "subgraphs", "params": given, "claim": claim})


@pytest.mark.parametrize(
    ("along", "k"), [*product(["path", "cycle", "strong"], [1, 2, 3]), ("path", 4), ("strong", 4)]
)
@pytest.mark.parametrize("count", COUNTS)
def test_counts_and_totals_agree_with_enumeration(count, along, k):
    chance = random.Random(f"{count} {along} {k}")
    edges = [(chance.randrange(v), v) for v in range(1, k)]
    edges += [tuple(chance.sample(range(k), 2)) for _ in range(chance.randint(0, 2) * (k > 1))]
    chance.shuffle(edges)
    statistic = "size" if count.endswith("sets") else chance.choice(["vertical", "horizontal"])
    power, most_edges = chance.randint(1, 3), 15 if count == "hamiltonian-cycles" else 22

    def value(found):
        vertical = statistic == "vertical"
        return len(found) if statistic == "size" else sum(e[2] == vertical for e in found)

    graphs = (product_graph(k, edges, along, n) for n in range(1, 9 // k + 1))
    values = [list(map(value, subgraphs(count, *g))) for g in graphs if len(g[1]) <= most_edges]
    given = {"graph": edges or "path(1)", "product": along, "count": count}
    assert terms(len(values), **given) == list(map(len, values))
    found = terms(len(values), **given, statistic=statistic, moment=power, kind="total")
    assert found == [sum(x**power for x in xs) for xs in values]


@pytest.mark.parametrize("count", ["matchings", "independent-sets"])
def test_the_cycle_is_a_loop_and_then_a_double_edge(count):
    assert prove("lucas(n)", graph="path(1)", product="cycle", count=count).status == "proved"


def test_the_product_does_not_depend_on_which_factor_is_the_layer():
    for count in COUNTS:
        prism = terms(4, graph="path(3)", product="cycle", count=count)[3]
        assert prism == terms(3, graph="cycle(4)", count=count)[2]
        grid = terms(4, graph="path(3)", product="strong", count=count)[3]
        assert grid == terms(3, graph="path(4)", product="strong", count=count)[2]


def test_a_false_claim_that_holds_for_a_while():
    given = {"graph": "path(3)", "count": "hamiltonian-cycles", "length": "2n"}
    assert prove("2^(n - 1)", **given).status == "proved"
    result = prove("2^(n - 1) + binomial(n, 70)", **given)
    assert result.to_json()["counterexample"]["n"] == 70


def test_every_hamiltonian_cycle_has_an_edge_for_each_vertex():
    given = {"graph": "cycle(3)", "count": "hamiltonian-cycles", "statistic": "size"}
    assert prove("3*n", **given).status == prove("0", **given, moment=2).status == "proved"


def test_a_set_of_vertices_has_no_edges():
    with pytest.raises(BadInput, match="have no edges"):
        prove(graph="path(2)", count="dominating-sets", statistic="vertical")


def test_the_definition_says_that_loops_are_left_out():
    result = prove(graph=[[1, 2], [2, 3], [3, 1], [1, 1]], count="independent-sets")
    assert "less its loops" in plain(result.definition)
    assert list(result.first_terms) == terms(10, graph="cycle(3)", count="independent-sets")
