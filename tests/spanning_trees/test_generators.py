"""Both routes, against the matrix-tree determinant and against listing the forests."""

import random
from itertools import combinations, islice

import pytest
from attrs import evolve
from flint import fmpq, fmpq_mat

from nzero.algebra import ONE, sqrt, symbol
from nzero_spanning_trees import partitions, spectral
from nzero_spanning_trees.counts import SpectralCount
from nzero_spanning_trees.family import Family
from nzero_spanning_trees.graphs import Graph, Terminal

PAW = Graph.of_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
SMALL = [
    Graph.named(*g) for g in [("path", 1), ("path", 2), ("cycle", 2), ("path", 3), ("cycle", 3)]
]
PRODUCTS = ["path", "cycle", "strong"]


def edges_of(family, n):
    """Each edge of the product, and whether it is vertical."""
    k, layer = family.graph.size, family.graph.edges
    edges = [(i * k + a, i * k + b, True) for i in range(n) for a, b in layer]
    rungs = [(a, a) for a in range(k)]
    if family.product == "strong":
        rungs += [*layer, *(edge[::-1] for edge in layer)]
    for i in range(n if family.product == "cycle" else n - 1):
        edges += [(i * k + a, (i + 1) % n * k + b, False) for a, b in rungs]
    return edges


def roots_of(family, n):
    k = family.graph.size
    return [t.vertex + t.last * (n - 1) * k for t in family.terminals or ()] or [0]


def by_determinant(family, n):
    size, roots = family.graph.size * n, roots_of(family, n)
    laplacian = fmpq_mat(size, size)
    for a, b, vertical in edges_of(family, n):
        for x, y in ((a, b), (b, a)):
            laplacian[x, x] += family.weight if vertical else 1
            laplacian[x, y] -= family.weight if vertical else 1
    kept = [v for v in range(size) if v not in roots]
    minor = fmpq_mat([[laplacian[x, y] for y in kept] for x in kept])
    return minor.det() if len(set(roots)) == len(roots) else 0


def by_listing(family, n):
    """The number of vertical edges of each forest."""
    size, roots = family.graph.size * n, roots_of(family, n)
    for chosen in combinations(edges_of(family, n), max(size - len(roots), 0)):
        tree = list(range(size))
        for a, b, _ in chosen:
            tree = [tree[a] if t == tree[b] else t for t in tree]
        if len(set(tree)) == len({tree[r] for r in roots}) == len(roots):
            yield sum(vertical for _, _, vertical in chosen)


def routes(family, power=0):
    if partitions.most_states(family, power) <= 700:
        yield partitions.automaton(family, power).terms()
    if family.product != "strong":
        yield spectral.terms(family, power)


def terminal_choices(graph):
    z = graph.size - 1
    yield from [
        None,
        (Terminal(0, False), Terminal(z, True)),
        (Terminal(z, True), Terminal(z, False)),
    ]
    if z:
        yield from [(Terminal(0, last), Terminal(z, last)) for last in (False, True)]


def random_graph(seed, size):
    chance = random.Random(seed)
    pairs = [(i, chance.randrange(i)) for i in range(1, size)]
    pairs += [(chance.randrange(size), chance.randrange(size)) for _ in range(size // 2 + 1)]
    return Graph.of_edges([(str(a), str(b)) for a, b in pairs])


@pytest.mark.parametrize("product", PRODUCTS)
@pytest.mark.parametrize("graph", [*SMALL, PAW], ids=lambda graph: graph.description)
def test_terms_match_the_matrix_tree_determinant(graph, product):
    for terminals in terminal_choices(graph):
        family = Family(graph, product, terminals, fmpq(3))
        expected = [by_determinant(family, n) for n in range(1, 7)]
        for terms in routes(family):
            assert list(islice(terms, 6)) == expected


@pytest.mark.parametrize("product", ["path", "cycle"])
@pytest.mark.parametrize("weight", [ONE, fmpq(2, 3), fmpq(-2), fmpq(0)], ids=str)
def test_eigenvalues_of_any_degree_and_multiplicity(product, weight):
    named = [Graph.named(name, 6) for name in ("cycle", "complete", "star")]
    for graph in [*named, Graph.named("cycle", 7), *(random_graph(seed, 6) for seed in range(4))]:
        for terminals in terminal_choices(graph):
            family = Family(graph, product, terminals, weight)
            expected = [by_determinant(family, n) for n in range(1, 5)]
            assert list(islice(spectral.terms(family), 4)) == expected


@pytest.mark.parametrize("product", PRODUCTS)
@pytest.mark.parametrize(("graph", "layers"), [(SMALL[1], 3), (SMALL[2], 3), (SMALL[3], 2)])
def test_weights_and_power_sums_match_a_listing(graph, layers, product):
    v = symbol("v")
    cases = [(v, 0), (1 / (v + symbol("u")), 0), (sqrt(fmpq(2)), 0), (ONE, 1), (fmpq(1, 2), 3)]
    for terminals in islice(terminal_choices(graph), 2):
        family = Family(graph, product, terminals)
        listed = [list(by_listing(family, n)) for n in range(1, layers + 1)]
        for weight, power in cases[: 1 if graph.size == 3 and product == "cycle" else None]:
            expected = [sum(xs.count(x) * x**power * weight**x for x in set(xs)) for xs in listed]
            for terms in routes(evolve(family, weight=weight), power):
                assert list(islice(terms, layers)) == expected


@pytest.mark.parametrize(
    ("order", "matrix"),
    [
        ([(0, 0), (0, 1)], [[3, 1], [2, 1]]),
        (
            [(0, 0, 0), (0, 1, 1), (0, 0, 2), (0, 1, 0), (0, 1, 2)],
            [[8, 3, 3, 4, 1], [4, 3, 2, 2, 1], [4, 2, 3, 2, 1], [1, 0, 0, 1, 0], [3, 2, 2, 2, 1]],
        ),
    ],
)
def test_the_transfer_matrices_of_section_3_2(order, matrix):
    layers = partitions.Layers(Family(Graph.named("path", len(order[0]))))
    columns = [dict(layers.step((source, 0))) for source in order]
    assert [[column.get((target, 0), 0) for column in columns] for target in order] == matrix


@pytest.mark.parametrize("product", ["path", "cycle"])
@pytest.mark.parametrize("power", [0, 2])
def test_long_runs_stay_within_their_bounds(product, power):
    for graph in [*SMALL, Graph.named("star", 4), Graph.named("complete", 5)]:
        for terminals in terminal_choices(graph):
            for weight in (ONE, fmpq(-2), fmpq(-4, 3)):
                count = SpectralCount(Family(graph, product, terminals, weight), power)
                space = count.bound().space
                assert space.order == spectral.order(count.family, power)
                count.reach(2 * space.order + 6)
                assert not space.excludes(count)
