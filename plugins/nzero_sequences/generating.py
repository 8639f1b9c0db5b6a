"""The sequences of the `series` problem whose generating functions are not rational."""

import warnings
from collections.abc import Iterator
from math import factorial

from nzero.algebra import Scalar
from nzero.algebra.polynomials import Coefficients
from nzero.kernel import Definition, SeriesGF
from nzero.language import Expr, N, Sym, Text, call, free_names, polynomial_expression, walk
from nzero.language.expansion import MAX_TERMS, expand
from nzero.language.tree import is_infinite
from nzero.plugin import BadInput, Sequence, TooLarge
from nzero_sequences.formula import effort_with

SLOW_EFFORT = 80  # terms of a series that is costly to expand


class Series(Sequence):
    """The coefficients of a power series in `t`, made in batches; times n! if `exponential`."""

    def __init__(
        self, expr: Expr, t: str, parameters: frozenset[str], exponential: bool, offset: int
    ) -> None:
        self.expr, self.t, self.exponential, self.offset = expr, t, exponential, offset
        self.effort = effort_with(parameters)
        self.limit = 4 * self.effort if parameters else MAX_TERMS

    def coefficients(self, start: int, stop: int) -> Coefficients:
        raise NotImplementedError

    def left_out(self) -> Coefficients:
        """The coefficients from t^0 on that come before the offset."""
        head = self.coefficients(0, self.offset) if self.offset > 0 else ()
        if any(c != 0 for c in head):
            cause = f"the series has terms before n = {self.offset}, which are left out"
            warnings.warn(cause, stacklevel=1)
        return head

    def opening(self) -> tuple[str | Expr, ...]:
        """The definition, as far as the name of the series."""
        power = Sym(self.t) ** N / call("factorial", N) if self.exponential else Sym(self.t) ** N
        return "Let a(n) be the coefficient of ", power, " in "

    def generate(self) -> Iterator[Scalar]:
        done = 0
        while done < self.limit:
            wanted = min(max(2 * done, self.effort // 8, 10), self.limit)
            start, stop = self.offset + done, self.offset + wanted
            for n, c in enumerate(self.coefficients(start, stop), start):
                yield c * factorial(n) if self.exponential else c
            done = wanted
        raise TooLarge(f"this series is expanded to at most {self.limit:,} terms")


class ClosedSeries(Series):
    """A generating function that is given by an expression; `key` is gf or egf."""

    def __init__(self, expr: Expr, t: str, key: str, offset: int = 0) -> None:
        super().__init__(expr, t, free_names(expr) - {t}, key == "egf", offset)
        if any(map(is_infinite, walk(expr))):
            self.effort = min(self.effort, SLOW_EFFORT)
        if expand(expr, t, 1).low < min(offset, 0):
            hint = "" if self.exponential else "; give a negative `offset`"
            raise BadInput("the generating function has a pole at 0" + hint)
        rest = expr - polynomial_expression(self.left_out(), Sym(t)) if offset > 0 else expr
        self.defined_by = Definition(SeriesGF(rest, t, offset, self.exponential), offset)

    def definition(self) -> Text:
        return *self.opening(), self.expr, "."

    def coefficients(self, start: int, stop: int) -> Coefficients:
        return expand(self.expr, self.t, stop).terms(start, stop)
