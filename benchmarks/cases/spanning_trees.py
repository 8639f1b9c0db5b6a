"""Spanning trees beyond the thesis's sizes."""

from harness import Case, proving


def _case(name: str, params: str, target: str = "") -> Case:
    return Case(name, proving(f"{{problem: spanning-trees, params: {{{params}}}}}"), target)


CASES = [
    _case("The grid of width 10 (order 512)", "graph: path(10)", "5 s"),
    _case("The grid of width 12 (order 2,048)", "graph: path(12)", "2 min, 4 GB"),
    _case("Width 5 by vertical edges, g_5(v, t)", "graph: path(5), weight: v", "10 s"),
    _case("The resistance of the grid of width 8", "graph: path(8), count: resistance"),
    _case("The king graph of width 6", "graph: path(6), product: strong"),
]
