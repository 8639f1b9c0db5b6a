"""The spec that a reading builds up, and the functions by which meanings add to it."""

from collections.abc import Callable
from typing import Any

from nzero.language import Call, Expr, N, Num, Sym, call, evaluate, expression, free_names, plain
from nzero.language.tree import mapped
from nzero_oeis.counts import cells


class Unfit(Exception):
    """The words parse, but give no spec. The arguments, if any, are the range of words to blame."""


def need(condition: Any) -> None:
    if not cells.decided(condition):
        raise Unfit


def simplest(size: Any) -> Any:
    """An expression in n with its terms gathered, or an int if that is all it is."""
    if not isinstance(size, Expr):
        return size
    gathered = expression(evaluate(size))
    return int(gathered.value) if isinstance(gathered, Num) else gathered


class Draft:
    def __init__(self, offset: int) -> None:
        self.offset, self.problem = offset, "arrays"
        self.params: dict[str, Any] = {}
        self.rules: list[Any] = []
        self.running: dict[str, Expr] = {}
        self.notes: dict[str, Any] = {}  # what one phrase leaves for a later one

    def functions(self) -> dict[str, Callable[..., Any]]:
        return {
            "need": need,
            "simplest": simplest,
            "note": self.notes.update,
            "noted": self.noted,
            "first": self.first,
            "grows": cells.is_symbolic,
            "x": self.cell,
            "require": self.rules.append,
            "carry": self.carry,
            "so_far": self.so_far,
            "param": self.param,
            "extend": lambda key, item: self.params.setdefault(key, []).append(item),
            "problem": self.other_problem,
        }

    def noted(self, key: str, *default: Any) -> Any:
        return self.notes.get(key, *default) if default else self.notes[key]

    def first(self, size: Any) -> int:
        """A size at the first n."""
        return int(evaluate(size, {"n": self.offset})) if isinstance(size, Expr) else int(size)

    def cell(self, i: int, j: int) -> Expr:
        """The value of a cell. The spec's own values start at 0."""
        return call("x", i, j) + Num(0) + self.notes["low"]

    def carry(self, name: str, step: list[int], update: Callable[[Expr], Any]) -> Expr:
        """A running value along a direction. `update` gets the value before, or -1 at the edge."""
        name = self._free(name)
        self.running[name] = Num(0) + update(call("at", Sym(name), -step[0], -step[1]))
        return call("at", Sym(name), 0, 0)

    def so_far(self, name: str, update: Callable[[Expr], Any]) -> Expr:
        """A running value in reading order. The result is its value one cell earlier, or -1."""
        name = self._free(name)
        self.running[name] = Num(0) + update(earlier := call("previous", Sym(name)))
        return earlier

    def _free(self, name: str) -> str:
        numbered = (f"{name}{k}" for k in range(2, len(self.running) + 3))
        return next(free for free in (name, *numbered) if free not in self.running)

    def param(self, key: str, value: Any) -> None:
        need(key not in self.params)
        self.params[key] = value

    def other_problem(self, name: str, params: dict[str, Any]) -> None:
        self.problem = name
        self.params |= params

    def spec(self) -> dict[str, Any]:
        params = self._of_arrays() if self.problem == "arrays" else self._of_others()
        return {"problem": self.problem, "params": _written(params)}

    def _of_others(self) -> dict[str, Any]:
        """These problems have no `offset`. Their n is the name's, from their own first n on."""
        length = self.params["length"]
        need(cells.is_symbolic(length) and _is_linear(length) and self.first(length) >= 0)
        return {key: value for key, value in self.params.items() if value != N}

    def _of_arrays(self) -> dict[str, Any]:
        rows, columns = self.notes["rows"], self.notes["columns"]
        alphabet = simplest(self.notes["high"] - self.notes["low"] + 1)
        growing = list(filter(cells.is_symbolic, (rows, columns, alphabet)))
        need(len(growing) == 1 and _is_linear(growing[0]) and self.first(growing[0]) >= 0)
        need(all(cells.is_symbolic(size) or size > 0 for size in (rows, columns, alphabet)))
        # The exceptions are to one condition, and the empty array has no corner.
        need("exceptions" not in self.params or len(self.rules) == 1)
        need("corner" not in self.params or min(self.first(rows), self.first(columns)) > 0)
        sides = {"height": rows, "width": columns}
        params = {key: size for key, size in sides.items() if not cells.is_symbolic(size)}
        params["alphabet"] = alphabet
        if self.running:
            params["running"] = self.running
        if (rule := cells.every(self.rules)) is not True:
            params["rule"] = Num(0) + rule
        params |= self.params
        if cells.is_symbolic(alphabet):
            need("image" not in params)
        else:
            need(not any("n" in free_names(e) for e in _expressions(params)))
            if not cells.is_symbolic(shift := simplest(growing[0] - N)):
                params |= {"shift": shift} if shift else {}
            else:
                params["length"] = growing[0]
        return params | {"offset": self.offset}


def _is_linear(size: Expr) -> bool:
    slope = simplest(expression(evaluate(size, {"n": 1}) - evaluate(size, {"n": 0})))
    return bool(slope > 0 and not cells.is_symbolic(simplest(size - slope * N)))


def _expressions(value: Any) -> list[Expr]:
    if isinstance(value, dict | list):
        parts = value.values() if isinstance(value, dict) else value
        return [found for part in parts for found in _expressions(part)]
    return [value] if isinstance(value, Expr) else []


def _written(value: Any) -> Any:
    """Parameters as plain data."""
    if isinstance(value, dict):
        return {key: _written(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_written, value))
    return plain(_shortened(value)) if isinstance(value, Expr) else value


def _shortened(expr: Expr) -> Expr:
    match expr:
        case Call("at", (name, Num(i), Num(j))) if i == j == 0:
            return name
    return mapped(expr, _shortened)
