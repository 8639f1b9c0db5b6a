"""The parameters of `subgraphs`."""

from attrs import frozen

from nzero.plugin import LENGTH, Length, param, params, statistics
from nzero_spanning_trees.graphs import GRAPH, Graph

NAME = "subgraphs"
COUNTS = (
    "matchings",
    "perfect-matchings",
    "independent-sets",
    "dominating-sets",
    "hamiltonian-cycles",
)


@frozen
class SubgraphParams:
    graph: Graph = param(
        GRAPH, "one layer: path(k), cycle(k), complete(k), star(k) or a list of edges"
    )
    count: str = param(params.choice(*COUNTS), f"the objects: {', '.join(COUNTS)}")
    product: str = param(
        params.choice("path", "cycle", "strong"),
        "the layers lie along a path or a cycle, or it is the strong product with a path",
        "path",
    )
    length: Length = param(LENGTH, "the number of layers, such as 2n; default n", Length())
    statistic: str | None = param(
        params.choice("size", "vertical", "horizontal"),
        "what to count in an object: its size, or its edges inside a layer or between layers",
        None,
    )
    moment: int | None = statistics.moment_param()
    kind: str | None = statistics.kind_param()
