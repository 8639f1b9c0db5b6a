"""A step of a transfer matrix as a circuit: short sums, each of entries and of earlier sums."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import chain, count

from nzero import progress
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.reduction import Matrix, Vector, collected, renamed

MAX_SUMMANDS = 8  # of one node; the k-th summands of many nodes are added in one go
MAX_SHARING = 40_000_000  # summands that are read in the search for common ones


class Circuit:
    """Works out u x and M x. The first nodes are the entries of x; the others are weighted `sums`.

    The node `total` holds u x, and the nodes `outputs` hold M x. A node has only summands of a
    smaller `depth`. With `sharing`, what several rows of a factor have in common is added once.

    >>> rows = [{0: 1, 1: 1, 2: 1}, {0: 1, 1: 1, 2: 5}, {0: 1, 1: 1}]
    >>> circuit = Circuit(Factored({0: 1}, [rows], {0: 1}), sharing=True)
    >>> circuit.outputs, circuit.sums
    ([4, 5, 3], {3: {0: 1, 1: 1}, 4: {2: 1, 3: 1}, 6: {2: 5}, 5: {3: 1, 6: 1}})
    """

    def __init__(self, form: Factored, sharing: bool = False) -> None:
        self.size = len(form.factors[0])
        self._names = count(self.size)
        sums: dict[int, Vector] = {}

        def node(row: Vector) -> int:
            if list(row.values()) == [1]:  # a copy takes no work
                return min(row)
            sums[name := next(self._names)] = row
            return name

        self.total, self.outputs = node(form.initial), list(range(self.size))
        for factor in reversed(form.factors):
            rows = [renamed(row, self.outputs) for row in factor]
            self.outputs = list(map(node, _shortened(rows, node) if sharing else rows))

        self.sums: dict[int, Vector] = {}
        self.depth = dict.fromkeys(range(self.size), 0)
        for name, row in _without_single_uses(sums, {self.total, *self.outputs}).items():
            self._add(name, row)

    def cost(self) -> int:
        """The number of summands in all."""
        return sum(map(len, self.sums.values()))

    def _add(self, name: int, row: Vector) -> None:
        """Add a node, and further ones for its weighted part and for too many summands."""
        weighted = {j: weight for j, weight in row.items() if weight != 1}
        if 0 < len(weighted) < len(row):  # apart from these, the sum takes no products
            self._add(part := next(self._names), weighted)
            row = {j: 1 for j in row if j not in weighted} | {part: 1}
        waiting = sorted((self.depth[j], j, weight) for j, weight in row.items())
        while len(waiting) > MAX_SUMMANDS:
            part = next(self._names)
            self._add(part, dict(heappop(waiting)[1:] for _ in range(MAX_SUMMANDS)))
            heappush(waiting, (self.depth[part], part, 1))
        self.sums[name] = {j: weight for _, j, weight in waiting}
        self.depth[name] = 1 + max((depth for depth, _, _ in waiting), default=0)


def _without_single_uses(sums: dict[int, Vector], kept: set[int]) -> dict[int, Vector]:
    """The sums, where one that is read just once is written out in its place."""
    uses = Counter(chain.from_iterable(sums.values()))
    single: dict[int, Vector] = {}
    others: dict[int, Vector] = {}
    for name, row in sums.items():
        if not single.keys().isdisjoint(row):
            parts = ((single.pop(j, {j: 1}), weight) for j, weight in row.items())
            row = collected((j, a * b) for part, a in parts for j, b in part.items())
        (single if uses[name] <= 1 and name not in kept else others)[name] = row
    return others


def _shortened(matrix: Matrix, node: Callable[[Vector], int]) -> Matrix:
    """The rows, once pairs of summands that several have are replaced by a `node` for their sum.

    The most frequent pairs come first.
    """
    summands = list(dict.fromkeys(entry for row in matrix for entry in row.items()))
    number = {entry: s for s, entry in enumerate(summands)}
    rows = [set(map(number.__getitem__, row.items())) for row in matrix]
    holders: list[set[int]] = [set() for _ in summands]
    for i, row in enumerate(rows):
        for s in row:
            holders[s].add(i)

    # A heap of summands, each with minus a bound on how often it occurs with any one other.
    waiting, work = sorted((-len(found), s) for s, found in enumerate(holders)), 0
    while waiting and work < MAX_SHARING:
        progress.report("Sharing sums")
        s = heappop(waiting)[1]
        beside = Counter(chain.from_iterable(map(rows.__getitem__, holders[s])))
        work += beside.total()
        del beside[s]
        t = max(beside, key=beside.__getitem__, default=s)
        if beside[t] < 2:
            continue
        if not waiting or beside[t] >= -waiting[0][0]:
            pair, both = len(summands), holders[s] & holders[t]
            summands.append((node(collected([summands[s], summands[t]])), 1))
            holders.append(both)
            holders[s] -= both
            holders[t] -= both
            for i in both:
                rows[i] ^= {s, t, pair}
            heappush(waiting, (-beside[t], pair))
        heappush(waiting, (-beside[t], s))
    return [collected(summands[s] for s in sorted(row)) for row in rows]
