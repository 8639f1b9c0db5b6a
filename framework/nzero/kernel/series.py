"""The statement that a sequence has a given generating function, which need not be rational."""

from collections.abc import Iterator
from typing import Any

from attrs import frozen
from flint import fmpz

from nzero.algebra import ZERO
from nzero.errors import TooLarge
from nzero.kernel.sequence import Sequence
from nzero.kernel.statements import Failure, SequenceStatement, failure
from nzero.language import Expr, Iterated, N, Num, Sym, call, sympy_string
from nzero.language.linear import UNKNOWN


@frozen
class SeriesGF(SequenceStatement):
    """The sum of a(n) t^n over n >= `offset` is `expr`; if `exponential`, of a(n) t^n/n!."""

    expr: Expr
    variable: str
    offset: int
    exponential: bool = False

    ranges_over_n = False

    def failures(self, sequence: Sequence, start: int, stop: int) -> Iterator[Failure]:
        from nzero.language.expansion import MAX_TERMS, expand

        if stop - min(start, 0) > MAX_TERMS:
            raise TooLarge(f"a generating function is expanded to at most {MAX_TERMS:,} terms")
        series = expand(self.expr, self.variable, stop)
        if start == sequence.offset and series.low < start:
            yield failure(series.low, series.low, ZERO, series.lead * self._scale(series.low))
        for n, coefficient in enumerate(series.terms(start, stop), start):
            if sequence.term(n) != (claimed := coefficient * self._scale(n)):
                yield failure(n, n, sequence.term(n), claimed)

    def _scale(self, n: int) -> fmpz:
        return fmpz.fac_ui(max(n, 0) if self.exponential else 0)

    def display(self) -> tuple[Expr, ...]:
        term = call(UNKNOWN, N) * Sym(self.variable) ** N
        term = term / call("factorial", N) if self.exponential else term
        return (call("Eq", Iterated("Sum", term, "n", Num(self.offset), call("oo")), self.expr),)

    def fields(self, start: int | None) -> dict[str, Any]:
        if start is not None and start > self.offset:  # only the later coefficients agree
            return {}
        return {"egf" if self.exponential else "gf": sympy_string(self.expr)}
