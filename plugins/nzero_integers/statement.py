"""The statement that a claim holds at all the integer points of some ranges."""

from typing import Any

from attrs import frozen

from nzero.kernel import SequenceStatement, Statement
from nzero.language import Expr, Sym, Text, call
from nzero.language.printer import sympy_relation

ANY_N = -(10**9)  # the export may assume nothing about n


@frozen
class ForAll(Statement):
    """Each of `claims` holds for all the integers `names` that meet the `conditions`."""

    claims: tuple[SequenceStatement, ...]
    names: tuple[str, ...]
    conditions: tuple[Expr, ...]

    def display(self) -> tuple[Expr | Text, ...]:
        scope: list[str | Expr] = ["for all integers "]
        for i, name in enumerate(self.names):
            scope += [", " * bool(i), Sym(name)]
        for i, condition in enumerate(self.conditions):
            scope += [", " if i else " with ", condition]
        lines = (line for claim in self.claims for line in claim.display())
        return *lines, (*filter(None, scope), ".")

    def fields(self, start: int | None) -> dict[str, Any]:
        found = self.claims[0].fields(ANY_N)
        ranges = sympy_relation(call("And", *self.conditions), ANY_N)
        return found | {"integers": ", ".join(self.names), "domain": ranges}
