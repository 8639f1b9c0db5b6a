"""What is counted: the spanning trees or two-forests of n layers."""

from __future__ import annotations

from attrs import evolve, frozen
from flint import fmpq

from nzero.algebra import ONE, Scalar
from nzero_spanning_trees.graphs import Graph, Terminal

_PRODUCTS = {
    "path": "the Cartesian product of G and the path on n vertices",
    "cycle": "the Cartesian product of G and the cycle on n vertices (a loop for n = 1, a double"
    " edge for n = 2)",
    "strong": "the strong product of G and the path on n vertices",
}


@frozen
class Family:
    """The spanning trees of a product, or with `terminals` the two-forests that separate them.

    An edge inside a layer is vertical. A forest with X of them has the weight `weight`^X.
    """

    graph: Graph
    product: str = "path"
    terminals: tuple[Terminal, Terminal] | None = None
    weight: Scalar = ONE

    @property
    def trees(self) -> Family:
        return evolve(self, terminals=None)

    @property
    def is_grid(self) -> bool:
        return self.product == "path" and self.graph.is_path

    @property
    def has_positive_weight(self) -> bool:
        """Whether the weight is a positive rational number."""
        return isinstance(self.weight, fmpq) and self.weight > 0

    @property
    def never_empty(self) -> bool:
        """Whether there is a forest for every n. Two terminals can coincide only at n = 1."""
        return not self.terminals or self.terminals[0].vertex != self.terminals[1].vertex

    def describe_product(self) -> str:
        if self.is_grid:
            return f"the {self.graph.size} by n grid"
        return f"{_PRODUCTS[self.product]}, where G is {self.graph.description}"

    def describe_terminals(self) -> str:
        labels = self.graph.labels
        ends = (f"({labels[t.vertex]}, {'n' if t.last else 1})" for t in self.terminals or ())
        return "the vertices " + " and ".join(ends)

    def describe(self) -> str:
        """The objects, in the plural."""
        if not self.terminals:
            return f"spanning trees of {self.describe_product()}"
        return (
            f"spanning forests with two trees, which separate {self.describe_terminals()},"
            f" of {self.describe_product()}"
        )
