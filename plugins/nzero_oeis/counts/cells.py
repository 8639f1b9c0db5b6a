"""Conditions and numbers that depend on the cells: what the meanings of phrases are built from.

An offset is a list [i, j], for i rows down and j columns right.
"""

import operator
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import combinations, permutations
from math import comb
from typing import Any

from nzero.language import Call, Expr, N, Num, Sym, add, call, walk
from nzero.language.tree import mapped

MAX_LIST = 1000

_OPPOSITE = {"Eq": "Ne", "Ne": "Eq", "Lt": "Ge", "Ge": "Lt", "Gt": "Le", "Le": "Gt"}


def is_symbolic(*values: Any) -> bool:
    return any(isinstance(value, Expr) for value in values)


def decided(condition: Any) -> bool:
    """A condition that has to be known while the name is read."""
    if is_symbolic(condition):
        raise TypeError("the condition depends on the cells or on n")
    return bool(condition)


def _joined(name: str, parts: Iterable[Any]) -> Any:
    decisive = name == "Or"
    kept: list[Expr] = []
    for part in parts:
        if isinstance(part, Expr):
            kept += part.args if isinstance(part, Call) and part.name == name else [part]
        elif bool(part) == decisive:
            return decisive
    kept = list(dict.fromkeys(kept))
    return call(name, *kept) if kept[1:] else kept[0] if kept else not decisive


def every(parts: Iterable[Any]) -> Any:
    return _joined("And", parts)


def some(parts: Iterable[Any]) -> Any:
    return _joined("Or", parts)


def negation(condition: Any) -> Any:
    """The opposite, taken inward: the rule then falls into small parts that all have to hold."""
    match condition:
        case Call("And", parts):
            return some(map(negation, parts))
        case Call("Or", parts):
            return every(map(negation, parts))
        case Call("Not", (inner,)):
            return inner
        case Call(name, sides) if name in _OPPOSITE:
            return call(_OPPOSITE[name], *sides)
    return call("Not", condition) if is_symbolic(condition) else not condition


def among(item: Any, options: list[Any]) -> Any:
    if not is_symbolic(item, *options):
        return item in options
    return call("In" if options[1:] else "Eq", item, *options) if options else False


def choice(condition: Expr, then: Any, otherwise: Any) -> Expr:
    return call("Piecewise", call("Tuple", then, condition), call("Tuple", otherwise, 1))


def flat(nested: Any) -> list[Any]:
    """The items of nested lists."""
    return (
        [leaf for item in nested for leaf in flat(item)] if isinstance(nested, list) else [nested]
    )


def _offsets_read(parts: Any) -> Iterator[tuple[int, ...]]:
    for part in filter(is_symbolic, flat(parts)):
        for cell in walk(part):
            if isinstance(cell, Call) and cell.name == "x":
                yield tuple(int(step.value) for step in cell.args if isinstance(step, Num))


def inside(*parts: Any) -> Any:
    """Whether all the cells that the parts read exist. Two corners of a rectangle decide that."""
    rows, columns = zip((0, 0), *_offsets_read(list(parts)), strict=True)
    corners = (min(rows), min(columns)), (max(rows), max(columns))
    return every(call("Ne", call("x", *corner), -1) for corner in corners if any(corner))


def moved(value: Any, offset: list[int]) -> Any:
    """The same value, or list of them, as seen from another cell."""
    match value:
        case list():
            return [moved(item, offset) for item in value]
        case Call("x" | "at" as name, (*running, Num(i), Num(j))):
            return call(name, *running, i + offset[0], j + offset[1])
        case Call("equal" | "unequal" | "count" | "previous"):
            raise ValueError("a shorthand is tied to its own cell")
    return mapped(value, lambda part: moved(part, offset)) if is_symbolic(value) else value


_NAMED = {
    "king": {(0, 1), (1, -1), (1, 0), (1, 1)},
    "horizontal": {(0, 1)},
    "vertical": {(1, 0)},
    "diagonal": {(1, 1)},
    "antidiagonal": {(1, -1)},
}


def number(cases: list[list[Any]]) -> Any:
    """How many of the pairs [exists, holds] do both; in a rule's shorthand, where there is one."""
    here, kinds = call("x", 0, 0), set()
    offsets: list[tuple[int, ...]] = []
    for exists, holds in cases:
        match holds:
            case Call("Eq" | "Ne" as name, (left, right)):
                cell, other = (right, left) if left == here else (left, right)
                if isinstance(cell, Call) and cell.name == "x" and exists == inside(cell):
                    kinds.add((name, other))
                    offsets += _offsets_read(cell)
    if len(kinds) == 1 and len(set(offsets)) == len(cases):
        (name, other), places = kinds.pop(), _places(set(offsets))
        if other == here:
            return call("equal" if name == "Eq" else "unequal", *places)
        if name == "Eq" and isinstance(other, Num) and other.value >= 0:
            return call("count", other, *places)
    return total(map(every, cases))


def _places(offsets: set[tuple[int, ...]]) -> list[Expr]:
    names: list[Expr] = []
    for name, forward in _NAMED.items():
        if (both := forward | {(-i, -j) for i, j in forward}) <= offsets:
            names, offsets = [*names, Sym(name)], offsets - both
    return [*names, *(call("Tuple", *offset) for offset in sorted(offsets))]


def total(parts: Iterable[Any]) -> Any:
    items = list(parts)
    return add(*items) if is_symbolic(*items) else sum(items)


def _either(name: str, plain: Callable[[list[Any]], Any]) -> Callable[[list[Any]], Any]:
    return lambda values: call(name, *values) if is_symbolic(*values) else plain(values)


def _determinant(rows: list[list[Any]], sign: int) -> Any:
    """The determinant if `sign` is -1, and the permanent if it is 1."""
    if len(rows) != len(rows[0]) or len(rows) > 4:
        raise ValueError("a small square block is needed")
    return total(
        sign ** sum(a > b for a, b in combinations(order, 2))
        * reduce(operator.mul, map(operator.getitem, rows, order))
        for order in permutations(range(len(rows)))
    )


def _splits(values: list[Any], size: int) -> list[list[list[Any]]]:
    """Each way to choose some of the values, as a pair of the chosen ones and the rest."""
    if comb(len(values), size) > MAX_LIST:
        raise ValueError("too many choices")
    return [
        [[values[i] for i in chosen], [v for i, v in enumerate(values) if i not in chosen]]
        for chosen in combinations(range(len(values)), size)
    ]


def _range(*limits: int) -> list[int]:
    if len(values := range(*limits)) > MAX_LIST:
        raise ValueError("too long a list")
    return list(values)


FUNCTIONS: dict[str, Any] = {
    "n": N,
    "all": every,
    "any": some,
    "sum": total,
    "max": _either("Max", max),
    "min": _either("Min", min),
    "abs": lambda value: call("Abs", value) if is_symbolic(value) else abs(value),
    "distinct": _either("distinct", lambda values: len(set(values))),
    "ranked": lambda rank, values: call("ranked", rank, *values),
    "determinant": lambda rows: _determinant(rows, -1),
    "permanent": lambda rows: _determinant(rows, 1),
    "len": len,
    "range": _range,
    "zip": lambda *lists: list(map(list, zip(*lists, strict=False))),
    "unique": lambda items: [item for i, item in enumerate(items) if item not in items[:i]],
    "dictionary": dict,
    "flat": flat,
    "splits": _splits,
    "text": lambda *parts: "".join(map(str, parts)),
    "inside": inside,
    "moved": moved,
    "number": number,
}
