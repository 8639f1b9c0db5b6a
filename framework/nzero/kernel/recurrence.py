"""The statement that a sequence obeys a linear recurrence with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from attrs import frozen
from flint import fmpq

from nzero.algebra import ZERO, RationalFunction, Scalar, Surd
from nzero.algebra.polynomials import Coefficients, flint_polynomial, fraction_in, value_at
from nzero.algebra.scalars import is_rational, parameters_of
from nzero.errors import BadInput
from nzero.kernel.route import Definition
from nzero.kernel.sequence import Sequence
from nzero.kernel.statements import Equation, Failure, RationalGF, SequenceStatement, failure
from nzero.language import Expr, N, add, call, evaluate, expression, substitute, sympy_string
from nzero.language.linear import UNKNOWN, Linear


def _is_polynomial(value: Scalar) -> bool:
    if isinstance(value, Surd):
        return "n" not in parameters_of([value])
    return len(fraction_in(value, "n")[1]) == 1


def _function_of_n(p: Scalar) -> Callable[[int], Scalar]:
    above, (below,) = fraction_in(p, "n")
    coefficients = [c / below for c in above]
    if is_rational(coefficients):
        return flint_polynomial(coefficients)
    return lambda n: value_at(coefficients, fmpq(n))


@frozen
class LinearRecurrence(SequenceStatement):
    """p0 a(n) + p1 a(n - 1) + ... + pd a(n - d) = 0, where each p is a polynomial in n."""

    coefficients: Coefficients

    def __attrs_post_init__(self) -> None:
        if self.coefficients[0] == 0 or not all(map(_is_polynomial, self.coefficients)):
            raise ValueError("the coefficients are polynomials in n, and the first is not 0")

    @classmethod
    def of_gf(cls, gf: RationalGF) -> tuple[LinearRecurrence, int]:
        """The recurrence that a denominator spells, and the first n at which it holds."""
        return cls(gf.denominator), gf.regular_from + gf.order

    @classmethod
    def of_equation(cls, equation: Equation, start: int) -> tuple[LinearRecurrence, int] | None:
        """An equation that holds from `start` in this form, if it is linear and homogeneous."""
        form = equation.linear()
        if form is None or not form.coefficients:
            return None
        low, high = equation.span()
        try:
            if evaluate(form.rest) != 0:
                return None
            values = [
                evaluate(substitute(form.coefficients[i], {"n": N - high}))
                if i in form.coefficients
                else ZERO
                for i in range(high, low - 1, -1)
            ]
            for i in range(len(values)):
                if isinstance(values[i], RationalFunction) and not _is_polynomial(values[i]):
                    scale = RationalFunction(values[i].denominator, values[i].denominator ** 0)
                    values = [value * scale for value in values]
            return cls(tuple(values)), start + high
        except (BadInput, ValueError):
            return None

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def span(self) -> tuple[int, int]:
        return -self.order, 0

    def linear(self) -> Linear:
        """The left side as a linear form."""
        parts = {-i: expression(p) for i, p in enumerate(self.coefficients) if p != 0}
        return Linear(parts, add())

    def residual_expression(self) -> Expr:
        return add(*(p * call(UNKNOWN, N + i) for i, p in self.linear().coefficients.items()))

    def functions(self) -> list[tuple[int, Callable[[int], Scalar]]]:
        """Each i with p_i != 0, and that p_i as a function of n."""
        return [(i, _function_of_n(p)) for i, p in enumerate(self.coefficients) if p != 0]

    def failures(self, sequence: Sequence, start: int, stop: int) -> Iterator[Failure]:
        (_, lead), *others = self.functions()
        for n in range(start, stop):
            actual = sequence.term(n)
            rest = sum((p(n) * sequence.term(n - i) for i, p in others), ZERO)
            if lead(n) * actual + rest != 0:
                if lead(n) == 0:
                    yield failure(n, None, rest, ZERO)
                else:
                    yield failure(n, n, actual, -rest / lead(n))

    def solution(self, sequence: Sequence, start: int) -> Sequence:
        return RecurrenceSolution(self, sequence, start)

    def display(self) -> tuple[Expr, ...]:
        def side(pairs: list[tuple[int, Scalar]]) -> Expr:
            return add(*(expression(p, factored=True) * call(UNKNOWN, N - i) for i, p in pairs))

        lead, *others = [(i, p) for i, p in enumerate(self.coefficients) if p != 0]
        return (call("Eq", side([lead]), side([(i, -p) for i, p in others])),)

    def fields(self, start: int | None) -> dict[str, Any]:
        coefficients = [sympy_string(expression(p)) for p in self.coefficients]
        return {"recurrence": {"coefficients": coefficients, "from": start}}


class RecurrenceSolution(Sequence):
    """What a recurrence makes of a sequence's first terms.

    Where the leading coefficient is 0 the recurrence says nothing, and `head` gives the term.
    """

    def __init__(self, recurrence: LinearRecurrence, head: Sequence, start: int) -> None:
        self.offset, self.recurrence, self.head, self.start = head.offset, recurrence, head, start
        self.defined_by = Definition(recurrence, start)

    def generate(self) -> Iterator[Scalar]:
        (_, lead), *others = self.recurrence.functions()
        for n in count(self.offset):
            if n >= self.start and lead(n) != 0:
                yield -sum((p(n) * self.term(n - i) for i, p in others), ZERO) / lead(n)
            elif self.head.reach(n - self.offset + 1) > n - self.offset:
                yield self.head.term(n)
            else:
                return
