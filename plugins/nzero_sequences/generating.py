"""The sequences of the `series` problem whose generating functions are not rational."""

from collections.abc import Iterator
from itertools import accumulate, count, islice
from math import prod
from operator import mul

from nzero import record
from nzero.algebra import ONE, Scalar, Surd, parameters_of
from nzero.algebra.branches import Branch, branches
from nzero.algebra.operators import degree_in, denominator, irreducible_factors, numerator
from nzero.algebra.polynomials import Coefficients
from nzero.kernel import Definition, SeriesGF
from nzero.language import (
    Call,
    Expr,
    N,
    Sym,
    Text,
    call,
    expression,
    free_names,
)
from nzero.language.expansion import MAX_TERMS, as_scalar, expand
from nzero.plugin import BadInput, Sequence, TooLarge
from nzero.routes.algebraic import AlgebraicEquation
from nzero_sequences.formula import effort_with

MAX_DEGREE = 200  # of an equation, in F and in t
MAX_INITIAL = 1000


class _Series(Sequence):
    """The coefficients of a power series, made in batches."""

    exponential = False

    def __init__(self, expr: Expr, t: str, parameters: frozenset[str]) -> None:
        self.expr, self.t = expr, t
        self.effort = effort_with(parameters)
        self.limit = 4 * self.effort if parameters else MAX_TERMS

    def coefficients(self, length: int) -> Coefficients:
        raise NotImplementedError

    def generate(self) -> Iterator[Scalar]:
        done, factorials = 0, accumulate(count(1), mul, initial=ONE)
        while done < self.limit:
            batch = self.coefficients(min(max(2 * done, self.effort // 8, 10), self.limit))[done:]
            yield from map(mul, batch, factorials) if self.exponential else batch
            done += len(batch)
        raise TooLarge(f"a series is expanded to at most {self.limit:,} terms")


class ClosedSeries(_Series):
    """A generating function in radicals, exp and log; `key` is gf or egf."""

    def __init__(self, expr: Expr, t: str, key: str) -> None:
        super().__init__(expr, t, free_names(expr) - {t})
        self.exponential = key == "egf"
        self.defined_by = Definition(SeriesGF(expr, t, 0, self.exponential), 0)
        if expand(expr, t, 1).low < 0:
            raise BadInput("the generating function has a pole at 0")

    def definition(self) -> Text:
        power = Sym(self.t) ** N / call("factorial", N) if self.exponential else Sym(self.t) ** N
        return "Let a(n) be the coefficient of ", power, " in ", self.expr, "."

    def coefficients(self, length: int) -> Coefficients:
        return expand(self.expr, self.t, length).terms(0, length)


class AlgebraicSeries(_Series):
    """The one power series F that solves an equation and has the initial terms."""

    def __init__(self, expr: Expr, t: str, initial: dict[int, Scalar]) -> None:
        if not (isinstance(expr, Call) and expr.name == "Eq"):
            expr = call("Eq", expr, 0)
        with record.keeping(record.Record()) as found:
            value = as_scalar(expr.args[0] - expr.args[1])
        if value is None or isinstance(value, Surd) or "F" not in parameters_of([value]):
            raise BadInput(f"write a polynomial equation in F and {t}, such as F = 1 + {t}*F^2")
        if max(degree_in(numerator(value), name) for name in ("F", t)) > MAX_DEGREE:
            raise TooLarge(f"the equation has a degree above {MAX_DEGREE}")
        if not all(0 <= i <= MAX_INITIAL for i in initial):
            raise BadInput(f"an initial term has an index from 0 to {MAX_INITIAL}", key="initial")
        if any(isinstance(term, Surd) for term in initial.values()):
            raise BadInput("the initial terms of a root must be rational", key="initial")
        super().__init__(expr, t, free_names(expr) - {t, "F"})
        self.initial = initial
        roots = branches(_without_divisors(numerator(value), found.divisors), t, "F", initial)
        self.branch = _only(list(islice(roots, 2)), initial)
        self.defined_by = Definition(AlgebraicEquation(tuple(self.branch.polynomial), 0), 0)

    def definition(self) -> Text:
        pieces: list[str | Expr] = ["Let a(n) be the coefficient of ", Sym(self.t) ** N]
        pieces += [" in the power series ", Sym("F"), " with ", self.expr]
        for index, value in self.initial.items():
            pieces += [", ", call("Eq", call("a", index), expression(value))]
        return *pieces, "."

    def coefficients(self, length: int) -> Coefficients:
        return self.branch.terms(length)


def _without_divisors(polynomial: Scalar, divisors: set[Scalar]) -> Scalar:
    """The polynomial without the roots F at which the equation would divide by 0."""
    for divisor in divisors:
        if "F" in parameters_of([divisor]):
            if isinstance(divisor, Surd):
                raise BadInput("the divisors in an equation must have rational coefficients")
            factors = irreducible_factors(polynomial)
            kept = (p for p, _ in factors if denominator(numerator(divisor) / p) != 1)
            polynomial = prod(kept, start=ONE)
    return polynomial


def _only(found: list[Branch], initial: dict[int, Scalar]) -> Branch:
    if len(found) == 1:
        return found[0]
    key = "initial" if initial else "equation"
    if not found:
        which = " with these initial terms" if initial else ""
        raise BadInput(f"no power series{which} solves the equation", key=key)
    for length in count(8, 64):  # they are different series
        for i, (x, y) in enumerate(zip(*(branch.terms(length) for branch in found), strict=True)):
            if x != y:
                cause = f"several power series solve the equation: a({i}) may be {y} or {x}"
                raise BadInput(f"{cause}; give it in `initial`", key=key)
    raise AssertionError
