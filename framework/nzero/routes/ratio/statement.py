"""The statement that a sequence is a rational expression in C-finite sequences."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from attrs import frozen

from nzero.errors import Undefined
from nzero.kernel.sequence import Sequence
from nzero.kernel.statements import Failure, RationalGF, SequenceStatement, failure
from nzero.language import (
    Expr,
    Iterated,
    N,
    Num,
    Text,
    call,
    compile_expression,
    substitute,
    sympy_string,
)
from nzero.language.linear import UNKNOWN


@frozen
class Ratio(SequenceStatement):
    """a(n) = `expr`, where each of `names` is the coefficient of t^n in its one of `gfs`."""

    expr: Expr
    names: tuple[str, ...]
    gfs: tuple[RationalGF, ...]

    def __attrs_post_init__(self) -> None:
        if len(self.names) != len(self.gfs) or len({"n", *self.names}) <= len(self.names):
            raise ValueError("each generating function has a name of its own")

    def failures(self, sequence: Sequence, start: int, stop: int) -> Iterator[Failure]:
        function = compile_expression(self.expr, ["n", *self.names])
        parts = [gf.coefficients(start) for gf in self.gfs]
        for n in range(start, stop):
            try:
                claimed = function(n, *map(next, parts))
            except Undefined:
                claimed = None
            if claimed is None or sequence.term(n) != claimed:
                yield failure(n, n, sequence.term(n), claimed)

    def display(self) -> tuple[Expr | Text, ...]:
        lines, terms = [], {name: call(name, N) for name in self.names}
        for name, gf in zip(self.names, self.gfs, strict=True):
            total = Iterated(
                "Sum", terms[name] * gf.variable() ** N, "n", Num(gf.offset), call("oo")
            )
            lines.append(call("Eq", total, gf.expression()))
        return (*lines, call("Eq", call(UNKNOWN, N), substitute(self.expr, terms)))

    def fields(self, start: int | None) -> dict[str, Any]:
        gfs = dict(zip(self.names, (sympy_string(g.expression()) for g in self.gfs), strict=True))
        return {"ratio": {"expression": sympy_string(self.expr), "gfs": gfs}}
