"""The parameters of `spanning-trees`."""

from attrs import frozen

from nzero.algebra import ONE, Scalar
from nzero.plugin import param, params, statistics
from nzero_spanning_trees.graphs import GRAPH, TERMINALS, Graph, Written

NAME = "spanning-trees"
MAX_MOMENT = statistics.MAX_MOMENT


@frozen
class TreeParams:
    graph: Graph = param(
        GRAPH, "one layer: path(k), cycle(k), complete(k), star(k) or a list of edges"
    )
    product: str = param(
        params.choice("path", "cycle", "strong"),
        "n layers along a path or a cycle, or the strong product with a path",
        "path",
    )
    count: str = param(
        params.choice("trees", "two-forests", "resistance"), "what a(n) measures", "trees"
    )
    terminals: tuple[Written, ...] | None = param(
        TERMINALS, "a vertex of the first layer and one of the last; default opposite corners", None
    )
    weight: Scalar = param(params.value(), "a symbol or number on the edges inside a layer", ONE)
    moment: int | None = param(
        params.integer(1, MAX_MOMENT), "a moment of the number of edges inside a layer", None
    )
    kind: str | None = statistics.kind_param()
    method: str | None = param(
        params.choice("eigenvalues", "partitions"),
        "the route to terms and bound; default eigenvalues, but partitions for the strong product",
        None,
    )
