"""Spanning trees of a graph times a path."""

from collections.abc import Iterator
from itertools import count

from attrs import frozen
from flint import fmpz, fmpz_mat

from nzero.language import Call, Text, evaluate
from nzero.plugin import Bound, CFinite, Node, Problem, Reader, Sequence, Step, hookimpl, param


def _width(node: Node) -> int:
    expr = node.expression(["path"])
    assert isinstance(expr, Call)
    return int(evaluate(expr.args[0]))


@frozen
class TreeParams:
    graph: int = param(Reader(_width), "the graph of one layer")


class GridTrees(Sequence):
    offset = 1

    def __init__(self, given: TreeParams) -> None:
        self.k = given.graph

    def definition(self) -> Text:
        return f"Let a(n) be the number of spanning trees of the {self.k} x n grid."

    def generate(self) -> Iterator[fmpz]:
        k = self.k
        step, previous, current = fmpz_mat(k, k), fmpz_mat(k, k), fmpz_mat(k, k)
        for i in range(k):
            current[i, i], step[i, i] = 1, 2
        for i in range(1, k):
            step[i, i - 1] = step[i - 1, i] = -1
            step[i, i] += 1
            step[i - 1, i - 1] += 1
        for n in count(1):
            yield current.det() // n
            previous, current = current, step * current - previous

    def bound(self) -> Bound:
        space = CFinite(1, 2 ** (self.k - 1))
        return Bound(space, Step("eigenvalues", ("a(n) ", *space.describe(), ".")))


@hookimpl
def nzero_problems() -> list[Problem]:
    summary = "spanning trees of a graph times a path"
    return [Problem("spanning-trees", summary, TreeParams, GridTrees, "graph: path(3)")]
