"""Parking functions as objects, and their bijection with labelled rooted forests.

An a-parking function of length n is a list of n positive integers whose j-th smallest is at most
a + j - 1. A forest has the roots 1..a, and is given by the parents of the vertices a + 1..a + n.
"""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral

from nzero.errors import BadInput


def check_sizes(n: int, a: int) -> None:
    """Refuse a length or an `a` for which there is no such thing as a parking function."""
    for name, value, least in (("n", n, 0), ("a", a, 1)):
        if not isinstance(value, int) or value < least:
            raise BadInput(f"{name} must be an integer of at least {least}, not {value!r}")


def is_parking_function(preferences: Iterable[int], a: int = 1) -> bool:
    """Whether all cars park, on a one-way street with a - 1 more places than cars."""
    check_sizes(0, a)
    entries = list(preferences)
    if not all(isinstance(p, Integral) for p in entries):
        return False
    return all(1 <= p <= a + j for j, p in enumerate(sorted(entries)))


def _checked(preferences: Iterable[int], a: int) -> list[int]:
    entries = list(preferences)
    if not is_parking_function(entries, a):
        raise BadInput(f"this is not a parking function for a = {a}: {str(entries)[:60]}")
    return entries


def parking_functions(n: int, a: int = 1) -> Iterator[tuple[int, ...]]:
    """Yield the a-parking functions of length n, in lexicographic order.

    >>> list(parking_functions(2))
    [(1, 1), (1, 2), (2, 1)]
    """
    check_sizes(n, a)
    return _successors([1] * n, a)


def _successors(entries: list[int], a: int) -> Iterator[tuple[int, ...]]:
    # Lowering an entry keeps a parking function one, so the list counts up like an odometer.
    while True:
        yield tuple(entries)
        for i in reversed(range(len(entries))):
            entries[i] += 1
            if all(p <= a + j for j, p in enumerate(sorted(entries))):
                break
            entries[i] = 1
        else:
            return


def greatest_sum(n: int, a: int) -> int:
    """a + (a + 1) + ... + (a + n - 1)."""
    return n * (2 * a + n - 1) // 2


def area(preferences: Iterable[int], a: int = 1) -> int:
    """How far the sum of the entries is below the greatest possible."""
    entries = _checked(preferences, a)
    return greatest_sum(len(entries), a) - sum(entries)


def to_forest(preferences: Iterable[int], a: int = 1) -> dict[int, int]:
    """The parent of each vertex. Entry j is the breadth-first rank of the parent of a + j.

    >>> to_forest([5, 8, 4, 2, 1, 2, 1], a=2)
    {3: 6, 4: 3, 5: 9, 6: 2, 7: 1, 8: 2, 9: 1}
    """
    ranks = dict(enumerate(_checked(preferences, a), a + 1))
    # Breadth first, the vertices come by the rank of their parent, and siblings by label.
    order = sorted(ranks, key=ranks.__getitem__)
    return {vertex: rank if rank <= a else order[rank - a - 1] for vertex, rank in ranks.items()}


def children_of(parents: Mapping[int, int]) -> dict[int, list[int]]:
    """The children, in rising order, of each vertex that has some."""
    children: dict[int, list[int]] = {}
    for vertex in sorted(parents):
        children.setdefault(parents[vertex], []).append(vertex)
    return children


def from_forest(parents: Mapping[int, int], a: int = 1) -> tuple[int, ...]:
    """The a-parking function of a forest: the inverse of `to_forest`."""
    check_sizes(0, a)
    vertices = range(a + 1, a + len(parents) + 1)
    if set(parents) != set(vertices):
        raise BadInput(f"give a parent to each of the vertices {a + 1}..{a + len(parents)}")
    children = children_of(parents)
    roots = sorted(v for v in children if isinstance(v, Integral) and 1 <= v <= a)
    order = [child for root in roots for child in children[root]]
    for vertex in order:
        order += children.get(vertex, [])
    if len(order) < len(parents):
        raise BadInput(f"this is no forest: some vertex leads to none of the roots 1..{a}")
    ranks = {vertex: rank for rank, vertex in enumerate(order, a + 1)}
    return tuple(ranks.get(parents[vertex], parents[vertex]) for vertex in vertices)
