"""The statement that a sequence's generating function is a root of a polynomial."""

from __future__ import annotations

from collections.abc import Iterator
from collections.abc import Sequence as Row
from itertools import count, zip_longest
from typing import Any

from attrs import frozen

from nzero.algebra import ZERO, Scalar, parameters_of
from nzero.algebra.polynomials import Coefficients, product, trimmed
from nzero.kernel.sequence import Sequence
from nzero.kernel.statements import Failure, SequenceStatement, failure
from nzero.language import (
    Expr,
    Iterated,
    N,
    Num,
    Sym,
    add,
    call,
    polynomial_expression,
    sympy_string,
)
from nzero.language.linear import UNKNOWN
from nzero.language.variable import printed_variable


def _substituted(polynomial: Row[Coefficients], series: Row[Scalar], length: int) -> Coefficients:
    """The sum of polynomial[j] series^j, modulo t^length."""
    total: Coefficients = ()
    for p in reversed(polynomial):
        pairs = zip_longest(product(total, series, length), p[:length], fillvalue=ZERO)
        total = trimmed([x + y for x, y in pairs])
    return total


@frozen
class AlgebraicEquation(SequenceStatement):
    """P(t, G) = 0, where G = a(offset) + a(offset + 1) t + ... and `offset` is the sequence's.

    `coefficients[j][i]` multiplies t^i G^j. The case n says that the coefficient of
    t^(n - offset) in P(t, G) is 0. Readers see the equation of F = t^offset G.
    """

    coefficients: tuple[Coefficients, ...]
    offset: int

    ranges_over_n = False

    def __attrs_post_init__(self) -> None:
        if len(self.coefficients) < 2 or not trimmed(self.coefficients[-1]):
            raise ValueError("the equation holds G, and ends with its leading coefficient")

    @property
    def degree(self) -> int:
        """The degree in G."""
        return len(self.coefficients) - 1

    def residual(self, terms: Row[Scalar], length: int) -> Coefficients:
        """P(t, G) modulo t^length, where G is the polynomial with these coefficients."""
        return _substituted(self.coefficients, terms, length)

    def slope(self, terms: Row[Scalar]) -> tuple[int, Scalar] | None:
        """The lowest term c t^v of dP/dG, as (v, c), if these first terms determine it.

        For k > v, a change of the k-th term by x changes P(t, G) by c x t^(k + v) + ...
        """
        derivative = [tuple(j * c for c in p) for j, p in enumerate(self.coefficients)][1:]
        series = _substituted(derivative, terms, len(terms))
        return next(((v, c) for v, c in enumerate(series) if c != 0), None)

    def failures(self, sequence: Sequence, start: int, stop: int) -> Iterator[Failure]:
        if sequence.offset != self.offset:
            raise ValueError("the equation is about a series with another offset")
        sequence.term(stop - 1)
        terms = sequence.terms(stop - self.offset)
        for n, c in enumerate(self.residual(terms, len(terms)), self.offset):
            if n >= start and c != 0:
                yield failure(n, None, c, ZERO)

    def solution(self, sequence: Sequence, start: int) -> Sequence | None:
        head = sequence.terms(sequence.known)
        slope = self.slope(head) if start == self.offset else None
        if slope is None or self.residual(head, len(head) + slope[0]):
            return None
        return _Root(self, head, *slope)

    def variables(self) -> tuple[Sym, Sym]:
        """t and F, unless parameters have those names."""
        taken = parameters_of(c for p in self.coefficients for c in p)
        f = next(x for x in ("F", *(f"F{i}" for i in range(99))) if x not in taken)
        return Sym(printed_variable(taken)), Sym(f)

    def expression(self) -> Expr:
        """The polynomial in t and F that is 0, without a common power of t."""
        t, f = self.variables()
        parts = [(j, p) for j, p in enumerate(self.coefficients) if trimmed(p)]
        lowest = min(i - j * self.offset for j, p in parts for i, c in enumerate(p) if c != 0)
        return add(
            *(
                polynomial_expression(p, t, -j * self.offset - lowest) * (f**j if j else 1)
                for j, p in reversed(parts)
            )
        )

    def display(self) -> tuple[Expr, ...]:
        t, f = self.variables()
        total = Iterated("Sum", call(UNKNOWN, N) * t**N, "n", Num(self.offset), call("oo"))
        return call("Eq", f, total), call("Eq", self.expression(), 0)

    def fields(self, start: int | None) -> dict[str, Any]:
        return {"algebraic": sympy_string(self.expression())}


class _Root(Sequence):
    """The one root that starts with `head`, where dP/dG = c t^v + ... (Hensel's lemma)."""

    def __init__(self, equation: AlgebraicEquation, head: list[Scalar], v: int, c: Scalar) -> None:
        self.offset, self.equation, self.head, self.v, self.c = (
            equation.offset,
            equation,
            head,
            v,
            c,
        )

    def generate(self) -> Iterator[Scalar]:
        terms = list(self.head)
        yield from self.head
        for k in count(len(terms)):
            error = self.equation.residual(terms, k + self.v + 1)
            terms.append(-error[-1] / self.c if error else ZERO)
            yield terms[-1]
