"""The count and the moments as sequences, with their bounds."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

from attrs import frozen
from flint import fmpq, fmpz_poly

from nzero.algebra import ONE, Scalar, symbol
from nzero.algebra.combination import polynomial_combination
from nzero.algebra.polynomials import polynomial_in
from nzero.errors import PluginError
from nzero.kernel import Formula, Theorem, settle
from nzero.language import Expr, Iterated, N, Num, Sym, Text, call, expression, free_names
from nzero.plugin import BadInput, Bound, Corollary, LazyWitness, Result, Sequence, Step, TooLarge
from nzero.routes.auxiliary import KnownFormula, LinearInAuxiliary, formula_of
from nzero.routes.auxiliary.normal_form import normal_form
from nzero_parking import corollaries, lemmas, moments
from nzero_parking.series import derivative, direct_terms

MAX_LENGTH = 2000
MAX_SYMBOLIC_LENGTH = 200
_MOST_FORMULAS_QUOTED = 6
_HORNER_LENGTH = 64


def _value(a: int | None) -> Scalar:
    return symbol("a") if a is None else fmpq(a)


def _places(a: int | None) -> Expr:
    """a + n."""
    return Sym("a") + N if a is None else N + a


class _Parking(Sequence):
    """A sequence in the length n. An `a` of None is the symbol a."""

    ansatzes = ("polynomial-plus-e1",)

    def __init__(self, a: int | None) -> None:
        self.a = a
        self.positive = frozenset(["a"] if a is None else [])
        self.effort, self.longest = (40, MAX_SYMBOLIC_LENGTH) if a is None else (300, MAX_LENGTH)
        self.farthest = 2 * self.longest  # for one term alone, as in a counterexample

    @property
    def objects(self) -> str:
        if self.a is None:
            return "a-parking functions of length n, for an integer a >= 1"
        return f"{self.a}-" * (self.a > 1) + "parking functions of length n"

    def lengths(self) -> Iterator[int]:
        """Each n, up to the limit."""
        yield from range(self.longest + 1)
        raise TooLarge(f"the limit here is parking functions of length {self.longest:,}")


def _falling_sum(factors: range, x: Any) -> tuple[int, Any]:
    """The product of the m factors, and the sum over j >= 1 of the first j times x^(m - j)."""
    if len(factors) > _HORNER_LENGTH:
        first, second = factors[: len(factors) // 2], factors[len(factors) // 2 :]
        (p, s), (q, t) = _falling_sum(first, x), _falling_sum(second, x)
        return p * q, s * x ** len(second) + p * t
    product, total = 1, 0 * x
    for factor in factors:
        product *= factor
        total = total * x + product
    return product, total


@lru_cache(maxsize=2048)
def _mean_area(n: int, a: int | None) -> Scalar:
    """The closed form, with its sum as a polynomial in a + n."""
    _, total = _falling_sum(range(n, 0, -1), fmpz_poly([n, 1]) if a is None else a + n)
    total = polynomial_in(list(map(fmpq, total.coeffs())), "a") if a is None else fmpq(total)
    return (n * (_value(a) - 2) + total / (_value(a) + n) ** (n - 1)) / 2


class MeanArea(_Parking):
    """E1, by the closed form of `lemmas.LAGRANGE`."""

    def __init__(self, a: int | None) -> None:
        super().__init__(a)
        j = Sym("j")
        summand = call("factorial", N) / (call("factorial", N - j) * _places(a) ** (j - 1))
        linear = expression(symbol("n") * (_value(a) - 2) / 2, factored=True)
        self.formula = linear + Iterated("Sum", summand, "j", Num(1), N) / 2

    def generate(self) -> Iterator[Scalar]:
        return (_mean_area(n, self.a) for n in self.lengths())


class _Statistic(_Parking):
    """Terms come from the recurrence until well past N0, and then from the proved formula."""

    def __init__(self, order: int, a: int | None) -> None:
        super().__init__(a)
        self.order, self.auxiliaries = order, {"E1": MeanArea(a)}

    def direct_term(self, n: int) -> Scalar:
        raise NotImplementedError

    def proved_formula(self) -> Expr:
        raise NotImplementedError

    def term_formula(self) -> Expr:
        """The proved formula, in the form that is cheapest to evaluate."""
        return self.proved_formula()

    def generate(self) -> Iterator[Scalar]:
        lengths = self.lengths()
        yield from map(self.direct_term, islice(lengths, direct_terms(self.order)))
        yield from map(self.evaluator(self.term_formula()), lengths)

    def witness(self, moments: Iterable[Scalar] = (), **about: str) -> Any:
        """What the terms come from. `moments` are the area's factorial moments, from the first."""
        about_it = {"parameter": _value(self.a), **about, "order": self.order}
        return _Recurrence(about_it | {"E1": self.auxiliaries["E1"].formula}, list(moments))

    def spare_cases(self, stop: int) -> int:
        # A term that comes from the proved formula cannot expose a wrong bound.
        return super().spare_cases(stop) if stop < direct_terms(self.order) else 0

    def evaluator(self, expr: Expr) -> Callable[[int], Scalar]:
        if self.a is not None and "a" in free_names(expr):
            raise BadInput(
                f"the formula holds the symbol a, but the problem has a = {self.a};"
                " write that number, or put `a: a` in the params"
            )
        return super().evaluator(expr)


@frozen
class _Recurrence(LazyWitness):
    about: dict[str, Any]
    moments: list[Scalar]

    kind = "parking"

    def fields(self) -> dict[str, Any]:
        moments = enumerate(self.moments, 1)
        listed = [{"formula": expression(p), "cases": _level(r).n0} for r, p in moments]
        found = {"check": lemmas.CHECK, **self.about}
        return found | {"factorial moments": listed} if listed else found


_SHAPE = Step("lemma", lemmas.SHAPE_IN_BRIEF, (), lemmas.SHAPE)
_LAGRANGE = Step("lemma", "The count and E1 have closed forms.", (_SHAPE,), lemmas.LAGRANGE)


class Count(_Statistic):
    """The number of a-parking functions."""

    def __init__(self, a: int | None) -> None:
        super().__init__(0, a)

    def definition(self) -> Text:
        bound = expression(_value(self.a) + symbol("j") - 1)
        lists = "the lists of n positive integers whose j-th smallest is at most "
        return f"Let a(n) be the number of {self.objects}: {lists}", bound, "."

    def direct_term(self, n: int) -> Scalar:
        return derivative(n, self.a, 0, 0)

    def proved_formula(self) -> Expr:
        return expression(_value(self.a)) * _places(self.a) ** (N - 1)

    def bound(self) -> Bound:
        formula = self.proved_formula()
        text = ("By Lagrange inversion, ", call("Eq", call("a", N), formula), ".")
        space = KnownFormula(formula, 1, self.farthest)
        return Bound(space, Step("lemma", text, (_SHAPE,), lemmas.LAGRANGE, witness=self.witness()))

    def corollaries(self, result: Result) -> Iterable[Corollary]:
        return corollaries.of_count(expression(_value(self.a)))


class Moment(_Statistic):
    """A moment of the area or of the sum. That of order 1 is the mean, whatever its kind."""

    def __init__(self, statistic: str, kind: str, order: int, a: int | None) -> None:
        super().__init__(order, a)
        self.statistic, self.kind = statistic, kind if order > 1 else "factorial"
        self.in_level = statistic == "area" and self.kind != "central"
        if self.kind == "central":  # its terms hold E1^order, and are that many times as long
            self.longest = max(self.longest // order, direct_terms(order))
            self.farthest = max(min(self.farthest, 5 * self.farthest // order), self.longest)

    def definition(self) -> Text:
        what = f"{self.kind} moment of order {self.order} of the" if self.order > 1 else "mean"
        what += " sum of the entries" if self.statistic == "sum" else " area"
        return (
            f"Let a(n) be the {what} of {self.objects}. The area is ",
            expression(self._greatest_sum(symbol("n")), factored=True),
            " minus the sum of the entries, and ",
            Sym("E1"),
            " is its mean.",
        )

    def _greatest_sum(self, n: Scalar) -> Scalar:
        return n * (2 * _value(self.a) + n - 1) / 2

    def _from_factorial(self, factorial: Callable[[int], Scalar], n: Scalar) -> Scalar:
        top = self._greatest_sum(n)
        return moments.moment(self.statistic, self.kind, self.order, factorial, top)

    def direct_term(self, n: int) -> Scalar:
        total = derivative(n, self.a, 0, self.order)
        return self._from_factorial(lambda j: derivative(n, self.a, j, self.order) / total, n)

    @cached_property
    def polynomial(self) -> Scalar:
        """The moment as a polynomial in n, a and E1, from the proved factorial moments."""
        return self._from_factorial(lambda j: _factorial_moment(j, self.a), symbol("n"))

    def proved_formula(self) -> Expr:
        return formula_of(self.polynomial, self.auxiliaries)

    def term_formula(self) -> Expr:
        return expression(self.polynomial) if self.order == 1 else self.proved_formula()

    def routes(self) -> Iterable[Callable[[], Bound]]:
        return (self.linear_bound, self.derived_bound) if self.in_level else (self.derived_bound,)

    def linear_bound(self) -> Bound:
        """A factorial or raw moment of the area belongs to a combination of R_1, ..., R_r."""
        space = _level(self.order)
        text = (
            f"Times the count, a(n) has a generating function of degree at most {space.level} in"
            f" y = 1/(1 - T), with T the tree function. That is level {space.level} of the parking"
            f" zero test for r = {self.order}."
        )
        return Bound(space, Step("lemma", text, (_LAGRANGE,), witness=self._witness(0)))

    def derived_bound(self) -> Bound:
        """Any moment is a polynomial in the factorial moments of the area, which are proved."""
        space = KnownFormula(self.proved_formula(), _level(self.order).n0, self.farthest)
        if self.order == 1:
            text: Text = "By the closed form of the mean area, a(n) has a known formula."
            return Bound(space, Step("algebra", text, (_LAGRANGE,), witness=self._witness(0)))
        text = (
            f"For each r up to {self.order}, the area's factorial moment of order r is ",
            Sym("A") + Sym("B") * Sym("E1"),
            " for some polynomials in n: both sides lie in level 3r - 1 of the parking zero test,"
            " and were found to agree on their first 4r - 1 terms.",
        )
        steps = [Step("theorem", text, (_LAGRANGE,), lemmas.ZERO_TEST)]
        for j in range(2, self.order + 1) if self.order <= _MOST_FORMULAS_QUOTED else ():
            formula = formula_of(_factorial_moment(j, self.a), self.auxiliaries)
            steps.append(Step("theorem", (f"That of order {j} is ", formula, ".")))
        text = (
            f"The area's factorial moments up to order {self.order} are proved, on at most"
            f" {space.n0} terms each. Exact algebra turns them into a formula for a(n), a"
            " polynomial in n and E1."
        )
        return Bound(space, Step("algebra", text, tuple(steps), witness=self._witness(self.order)))

    def _witness(self, proved: int) -> Any:
        moments = (_factorial_moment(j, self.a) for j in range(1, proved + 1))
        return self.witness(moments, statistic=self.statistic, moment=self.kind)

    def corollaries(self, result: Result) -> Iterator[Corollary]:
        match result.verdict:
            case Theorem(Formula(expr), int(start), hypothesis=None) if self.in_level:
                # Reading the theorem saves fitting and proving it a second time.
                polynomial = normal_form(expr, self, start).value
            case _:
                polynomial = self.polynomial
        yield from corollaries.of_moment(polynomial, self.statistic, self.kind, self.order)
        if (self.statistic, self.order, self.a) == ("area", 1, 1):
            yield from corollaries.riordan_sloane(self)


def _level(order: int) -> LinearInAuxiliary:
    return LinearInAuxiliary(
        "E1", 3 * order - 1, slack=order, step=2, plain=-1, weighted=2, lemma=lemmas.ZERO_TEST
    )


class _FactorialMoment(Moment):
    """With no route but the lemma and no terms but the recurrence's: nothing rests on itself."""

    def generate(self) -> Iterator[Scalar]:
        return map(self.direct_term, range(direct_terms(self.order)))

    def routes(self) -> Iterable[Callable[[], Bound]]:
        return (self.linear_bound,)


@lru_cache(maxsize=256)
def _factorial_moment(order: int, a: int | None) -> Scalar:
    """The area's factorial moment as A + B E1: fitted, then proved by the kernel."""
    sequence, space = _FactorialMoment("area", "factorial", order, a), _level(order)
    basis = [[ONE] * space.n0, sequence.auxiliaries["E1"].terms(space.n0)]
    if found := polynomial_combination(0, sequence.terms(space.n0), basis, space.degrees):
        polynomial = found[0] + found[1] * symbol("E1")
        verdict = settle(sequence, Formula(formula_of(polynomial, sequence.auxiliaries)))
        if isinstance(verdict, Theorem):
            return polynomial
    raise PluginError(f"no A + B*E1 was proved for the factorial moment of order {order}")
