"""Counting the arrays that a program accepts, for one n, with NumPy's exact integers.

The cells are filled in turn. A table has a row for each way to give values to the names that are
still to be read, with the number of partial arrays that lead to it.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from math import prod
from typing import Any, NamedTuple

import numpy as np

from nzero import progress
from nzero.language import Add, Call, Expr, Mul, Num, Sym, free_names, walk
from nzero.plugin import TooLarge, Undefined
from nzero_arrays.fixed.program import Program

MAX_ROWS = 12_000_000  # of one table
MAX_WORK = 6_000_000_000  # operations on one entry, over all the terms
_SORTING = 150  # about how many operations it takes to gather a row with its equals

_STRICT: dict[str, Callable[..., Any]] = {
    "Eq": np.equal,
    "Ne": np.not_equal,
    "Lt": np.less,
    "Le": np.less_equal,
    "Gt": np.greater,
    "Ge": np.greater_equal,
    "Not": np.logical_not,
    "Abs": np.abs,
    "If": np.where,
    "Max": lambda *parts: reduce(np.maximum, parts),
    "Min": lambda *parts: reduce(np.minimum, parts),
    "And": lambda *parts: reduce(np.logical_and, parts, True),
    "Or": lambda *parts: reduce(np.logical_or, parts, False),
}

# The functions around a part of an expression, each with its arguments before that part.
Guards = tuple[tuple[str, tuple[Any, ...]], ...]


class _Stage(NamedTuple):
    """What can be done once a cell has its value."""

    cell: str
    defined: list[tuple[str, Expr]]
    conditions: list[Expr]
    kept: list[str]  # the names that later stages read
    cost: int


class Enumerator:
    def __init__(self, program: Program) -> None:
        self.program, self.stages, self.work = program, _stages(program), 0

    def count(self, n: int, size: int) -> int:
        """The number of arrays over 0..`size` - 1."""
        if size == 0:
            return 0
        kind = self._integer_type(n, size)
        big = size ** len(self.stages) >= 2**63
        table: dict[str, Any] = {}
        counts = np.ones(1, object if big else np.int64)
        for stage in self.stages:
            progress.report("Generating terms")
            shape = len(counts), size
            self._spend(prod(shape), stage.cost)
            values = {name: column[:, None] for name, column in table.items()}
            values |= {"n": kind(n), stage.cell: np.arange(size, dtype=kind)[None, :]}
            for name, expr in stage.defined:
                values[name] = _value(expr, values, kind)
            allowed = np.ones(shape, bool)
            for condition in stage.conditions:
                allowed &= _value(condition, values, kind, (("And", (allowed,)),)) != 0
            if not stage.kept:
                table, counts = {}, (counts * allowed.sum(axis=1)).sum(keepdims=True)
                continue
            table = {name: np.broadcast_to(values[name], shape)[allowed] for name in stage.kept}
            counts = np.broadcast_to(counts[:, None], shape)[allowed]
            if not len(counts):
                return 0
            if values.keys() - {"n", *stage.kept}:
                self._spend(len(counts), _SORTING)
                table, counts = _gathered(table, counts)
        return int(counts.sum())

    def _spend(self, rows: int, cost: int) -> None:
        self.work += rows * cost
        if rows > MAX_ROWS or self.work > MAX_WORK:
            raise TooLarge("there are too many partial arrays to go through", key="rule")

    def _integer_type(self, n: int, size: int) -> Any:
        """The narrowest type that no part of any expression can overflow."""
        sizes = {"n": abs(n), **dict.fromkeys(self.program.cells, size)}
        for name, expr in self.program.defined.items():
            sizes[name] = _magnitude(expr, sizes)
        most = max([*sizes.values(), *(_magnitude(c, sizes) for c in self.program.conditions)])
        for kind in np.int8, np.int16, np.int32, np.int64:
            if most <= np.iinfo(kind).max:
                return kind
        raise TooLarge("the rule's numbers grow past 2^63", key="rule")


def _stages(program: Program) -> list[_Stage]:
    stages = [_Stage(cell, [], [], [], 0) for cell in program.cells]
    ready = {"n": 0} | {cell: k for k, cell in enumerate(program.cells)}
    last_read, costs = dict(ready), [20] * len(stages)

    def placed(expr: Expr) -> int:
        names = free_names(expr)
        k = max(map(ready.__getitem__, names), default=0)
        last_read.update({name: max(last_read[name], k) for name in names})
        costs[k] += sum(1 for _ in walk(expr)) // 4
        return k

    for name, expr in program.defined.items():
        ready[name] = last_read[name] = placed(expr)
        stages[ready[name]].defined.append((name, expr))
    for condition in program.conditions:
        stages[placed(condition)].conditions.append(condition)
    for name in list(ready)[1:]:
        for stage in stages[ready[name] : last_read[name]]:
            stage.kept.append(name)
    return [stage._replace(cost=cost) for stage, cost in zip(stages, costs, strict=True)]


def _magnitude(expr: Expr, sizes: Mapping[str, int]) -> int:
    """A bound, at least 1, on the absolute value of the expression and of each of its parts."""
    match expr:
        case Num(value):
            return max(abs(int(value.p)), 1)
        case Sym(name):
            return max(sizes[name], 1)
        case Add(parts):
            return sum(_magnitude(part, sizes) for part in parts)
        case Mul(parts):
            return prod(_magnitude(part, sizes) for part in parts)
    assert isinstance(expr, Call)
    return max(_magnitude(part, sizes) for part in expr.args)


def _value(expr: Expr, values: Mapping[str, Any], kind: Any, guards: Guards = ()) -> Any:
    """The value for each partial array. It must be defined wherever the guards let it be read."""
    match expr:
        case Num(value):
            return kind(int(value.p))
        case Sym(name):
            return values[name]
        case Add(parts):
            return reduce(np.add, (_value(part, values, kind, guards) for part in parts))
        case Mul(parts):
            return reduce(np.multiply, (_value(part, values, kind, guards) for part in parts))
    assert isinstance(expr, Call)
    args: list[Any] = []
    for part in expr.args:
        args.append(_value(part, values, kind, (*guards, (expr.name, tuple(args)))))
    if expr.name != "Mod":
        return np.asarray(_STRICT[expr.name](*args)).astype(kind, copy=False)
    number, modulus = args
    if not np.all(modulus):
        if np.any(_STRICT["And"](modulus == 0, *(_is_read(*guard) for guard in guards))):
            raise Undefined("the rule is undefined for some arrays: Mod by zero", key="rule")
        modulus = np.where(modulus, modulus, kind(1))
    return np.mod(number, modulus)


def _is_read(name: str, earlier: tuple[Any, ...]) -> Any:
    """Where a function goes on to its next argument, after the `earlier` ones."""
    match name, earlier:
        case ("And", _) | ("If", [_]):
            return _STRICT["And"](*earlier)
        case ("Or", _):
            return np.logical_not(_STRICT["Or"](*earlier))
        case ("If", [condition, _]):
            return condition == 0
    return True


def _gathered(table: dict[str, Any], counts: Any) -> tuple[dict[str, Any], Any]:
    """The table with equal rows made one."""
    lows = [int(column.min()) for column in table.values()]
    spans = [int(column.max()) - low + 1 for column, low in zip(table.values(), lows, strict=True)]
    if prod(spans) >= 2**63:
        return table, counts
    keys = np.zeros(len(counts), np.int64)
    for column, low, span in zip(table.values(), lows, spans, strict=True):
        keys = keys * span + (column.astype(np.int64) - low)
    order = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    rows = order[firsts]
    return {name: c[rows] for name, c in table.items()}, np.add.reduceat(counts[order], firsts)
