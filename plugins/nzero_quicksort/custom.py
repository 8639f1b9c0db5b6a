"""The user's own model: a toll, a split law and initial costs, written as expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

from attrs import frozen
from flint import fmpq, fmpq_poly

from nzero.algebra import Scalar
from nzero.language import Expr, N, Sym, Text, call, compile_expression, expression, free_names
from nzero.plugin import BadInput, NoBound
from nzero_quicksort.model import Marker, OnePivot, derived
from nzero_quicksort.separation import Separation
from nzero_quicksort.splitting import Branch

MAX_INITIAL = 100
_CHECKED_SIZES = 8  # past the initial ones, before any other work


@frozen
class Custom(OnePivot):
    toll_expr: Expr
    split_expr: Expr
    costs: tuple[tuple[int, Scalar], ...]

    @classmethod
    def checked(cls, toll: Expr, split: Expr, initial: dict[int, Scalar]) -> Custom:
        """The model, unless its first sizes or its algebra show that it defines no distribution."""
        for key, expr in (("toll", toll), ("split", split)):
            if others := sorted(free_names(expr) - {"n", "k"}):
                cause = f"the {key} is written in n and k; give '{others[0]}' values with `for`"
                raise BadInput(cause, key=key)
        for n, cost in initial.items():
            if not 0 <= n <= MAX_INITIAL:
                raise BadInput(f"a size lies in 0..{MAX_INITIAL}, but n = {n}", key="initial")
            if not isinstance(cost, fmpq):
                raise BadInput(f"the cost at n = {n} must be a rational number", key="initial")
        if 0 not in initial:
            raise BadInput("nothing gives the cost at n = 0; add it to `initial`", key="initial")
        model = cls(toll, split, tuple(initial.items()))
        model.head(max(initial) + 1 + _CHECKED_SIZES, 0)
        try:
            leak = derived(model).leak
        except NoBound:
            return model
        if leak is not None:
            model.split(leak)
        return model

    @property
    def cutoff(self) -> int:
        return max(dict(self.costs))

    def describe(self) -> Text:
        k = Sym("k")
        total = call("X", k - 1) + call("Y", N - k) + self.toll_expr
        pieces: list[str | Expr] = [
            "the cost ",
            total,
            ", where the rank k = 1..n has probability ",
        ]
        pieces += [self.split_expr, ", Y is an independent copy of X"]
        for i, (n, cost) in enumerate(self.costs):
            pieces += [", " if i else ", and ", call("Eq", call("X", n), expression(cost))]
        return tuple(pieces)

    @cached_property
    def _functions(self) -> dict[str, Callable[[int, int], Scalar]]:
        exprs = {"toll": self.toll_expr, "split": self.split_expr}
        return {key: compile_expression(expr, ["n", "k"]) for key, expr in exprs.items()}

    def _value(self, key: str, n: int, k: int) -> fmpq:
        try:
            value = self._functions[key](n, k)
        except BadInput as error:
            cause = f"the {key} has no value at n = {n}, k = {k}: {error.cause}{self._hint(n)}"
            raise type(error)(cause, key=key) from None
        if not isinstance(value, fmpq):
            raise BadInput(f"the {key} is not rational at n = {n}, k = {k}", key=key)
        return value

    def _hint(self, n: int) -> str:
        early = n <= self.cutoff + 1
        return f"; if lists of this size are not split, add n = {n} to `initial`" if early else ""

    def initial(self, n: int) -> fmpq | None:
        return dict(self.costs).get(n)

    def split(self, n: int) -> list[fmpq]:
        chances = [self._value("split", n, k) for k in range(1, n + 1)]
        if (total := sum(chances)) != 1:
            cause = f"the split sums to {total}, not 1, at n = {n}{self._hint(n)}"
            raise BadInput(cause, key="split")
        if (least := min(chances)) < 0:
            k = chances.index(least) + 1
            raise BadInput(f"the split is negative at n = {n}, k = {k}: {least}", key="split")
        return chances

    def toll(self, n: int, k: int, marker: Marker) -> fmpq_poly:
        return marker.power(self._value("toll", n, k))

    @cached_property
    def _separation(self) -> Separation:
        return Separation(self.toll_expr, self.split_expr, self.cutoff + 1)

    @property
    def first(self) -> int:  # type: ignore[override]
        return self._separation.first

    def branches(self, order: int) -> Iterable[Branch]:
        return self._separation.branches(order)
