"""The sequences of the `series` problem that one equation defines."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count, islice
from math import factorial, prod

from attrs import evolve

from nzero import record
from nzero.algebra import ONE, ZERO, Scalar, Surd, parameters_of, symbol
from nzero.algebra.branches import Branch, branches
from nzero.algebra.operators import (
    composed,
    degree_in,
    denominator,
    derivative,
    integer_roots,
    irreducible_factors,
    numerator,
)
from nzero.algebra.polynomials import Coefficients, fraction_in
from nzero.kernel import Definition
from nzero.language import (
    Call,
    Expr,
    Sym,
    Text,
    call,
    expression,
    free_names,
    plain,
    substitute,
    walk,
)
from nzero.language.expansion import as_scalar
from nzero.language.functions import function_named
from nzero.language.radicals import without_radicals
from nzero.language.tree import is_infinite, mapped
from nzero.language.variable import checked_variable, series_variable
from nzero.plugin import BadInput, Bound, NoBound, Sequence, TooLarge
from nzero.routes.algebraic import AlgebraicEquation
from nzero_sequences.generating import SLOW_EFFORT, ClosedSeries, Series
from nzero_sequences.iteration import Iteration

MAX_DEGREE = 200  # of an equation, in F and in t
MAX_INITIAL = 1000
_F = "_F"  # the series in a polynomial; _F1, _F2, ... are its derivatives


def solution(expr: Expr, initial: dict[int, Scalar], exponential: bool, offset: int) -> Sequence:
    """The one power series that solves an equation and has the initial terms."""
    if not (isinstance(expr, Call) and expr.name == "Eq"):
        expr = call("Eq", expr, 0)
    if not all(0 <= i <= MAX_INITIAL for i in initial):
        raise BadInput(f"an initial term has an index from 0 to {MAX_INITIAL}", key="initial")
    if any(isinstance(term, Surd) for term in initial.values()):
        raise BadInput("the initial terms of a root must be rational", key="initial")
    name, t = _unknown(expr)
    left, right = (substitute(side, {name: call(name, Sym(t))}) for side in expr.args)
    explicit = left == call(name, Sym(t)) and not (_applications(right) or initial)
    if explicit and as_scalar(right) is None:
        return ClosedSeries(right, t, "egf" if exponential else "gf", offset)
    return Solved(expr, (left, right), name, t, initial, exponential, offset)


def _applications(expr: Expr) -> list[Call]:
    """The calls such as A(x^2) and A'(x)."""
    found = (x for x in walk(expr) if isinstance(x, Call) and len(x.name.rstrip("'")) == 1)
    return [x for x in found if not function_named(x.name)]


def _unknown(equation: Call) -> tuple[str, str]:
    """The name of the series, and its variable."""
    if applied := _applications(equation):
        name = applied[0].name.rstrip("'")
        if any(len(x.args) != 1 for x in applied):
            raise BadInput(f"{name} is the generating function here, and takes one argument")
        t = series_variable(equation, [name])
        letters = [Sym(x) for x in free_names(equation) & {*"txzq"}]
        return name, next((plain(x.args[0]) for x in applied if x.args[0] in letters), t)
    t = checked_variable(equation)
    names, left = free_names(equation) - {t}, equation.args[0]
    if "F" in names:
        return "F", t
    if isinstance(left, Sym) and left.name in names:
        return left.name, t
    if len(names) != 1:
        raise BadInput(f"write an equation in F and {t}, such as F = 1 + {t}*F^2")
    return min(names), t


class Solved(Series):
    """A polynomial equation is solved by Newton's method, and any other by iteration."""

    def __init__(
        self,
        equation: Expr,
        sides: tuple[Expr, Expr],
        name: str,
        t: str,
        initial: dict[int, Scalar],
        exponential: bool,
        offset: int,
    ) -> None:
        super().__init__(equation, t, free_names(equation) - {t, name}, exponential, offset)
        self.name, self.initial = name, dict(initial)
        given = {i: c / factorial(i) if exponential else c for i, c in initial.items()}
        self.form = self._in_symbols(sides[0] - sides[1])
        with record.keeping(record.Record()) as met:
            self.value = as_scalar(self.form)
        self.branch: Branch | None = None
        self.first: Callable[[int], Coefficients]
        if self._orders() == [0] and not isinstance(self.value, Surd):
            self.branch = _root(numerator(self.value), met.divisors, t, given)
        else:
            self._iterate(Iteration(*sides, name, t, given))
        if self.branch:
            self.first = self.branch.terms
            if not (exponential or offset):
                self.defined_by = Definition(AlgebraicEquation(self.branch.polynomial, 0), 0)
        for divisor in met.divisors:
            self._note(divisor)
        self.left_out()

    def _in_symbols(self, expr: Expr) -> Expr:
        """With a symbol for the series at t, and one for each of its derivatives."""
        match expr := mapped(expr, self._in_symbols):
            case Call(name, (Sym(x),)) if name.rstrip("'") == self.name and x == self.t:
                return Sym(_symbol(name.count("'")))
            case Call("Derivative", (Sym(f), Sym(x))) if f.startswith(_F) and x == self.t:
                return Sym(_symbol(_order(f) + 1))
        return expr

    def _orders(self) -> list[int]:
        """The derivatives that the equation holds, if it is rational in them."""
        return sorted(_order(x) for x in parameters_of([self.value]) if x.startswith(_F))

    def _iterate(self, iteration: Iteration) -> None:
        self.first = iteration.terms
        head = iteration.found.head
        for i in sorted(iteration.telling):
            self.initial[i] = head[i] * factorial(i) if self.exponential else head[i]
        if iteration.found.regular and _algebraic(self.form):
            # A regular step is a contraction, so a solution exists. It is a root of the resultant.
            with suppress(BadInput):
                if (polynomial := without_radicals(self.form)) is not None:
                    self.branch = _root(polynomial, set(), self.t, dict(enumerate(head)))
        if not self.branch:
            slow = any(map(is_infinite, walk(self.expr)))
            self.effort = min(self.effort, SLOW_EFFORT // 2 if slow else SLOW_EFFORT)

    def _note(self, divisor: Scalar) -> None:
        """A divisor's value at t = 0, if it holds parameters, is a condition on them."""
        if not isinstance(divisor, Surd) and parameters_of([divisor]) - {self.t, _F}:
            value = composed(numerator(divisor), {self.t: ZERO})
            if all(x == _F for x in parameters_of([value]) if x.startswith(_F)):
                first = self.first(1)[0]
                value = sum(c * first**j for j, c in enumerate(fraction_in(value, _F)[0]))
                if parameters_of([value]):
                    self.divisors += (expression(value),)

    def definition(self) -> Text:
        applied = _applications(self.expr)
        series = call(self.name, Sym(self.t)) if applied else Sym(self.name)
        pieces = [*self.opening()[:-1], " in the power series ", series, " with ", self.expr]
        for index, value in self.initial.items():
            pieces += [", ", call("Eq", call("a", index), expression(value))]
        return *pieces, "."

    def coefficients(self, start: int, stop: int) -> Coefficients:
        return self.first(stop)[start:]

    @property
    def from_grammar(self) -> bool:
        """Whether the `grammar` ansatz should give the derived recurrence, and not the least."""
        from nzero.routes.grammar import is_very_long

        own = next(self.bounds()) if self.defined_by else None
        return isinstance(own, Bound) and is_very_long(own.space)

    def bound(self) -> Bound:
        if self.defined_by:  # the routes read the definition, unless it takes the fast case
            from nzero.routes.grammar import long_recurrence_bound

            equation = self.defined_by.statement
            assert isinstance(equation, AlgebraicEquation)
            return long_recurrence_bound(equation)
        from nzero.routes.precursive import coefficients, dfinite, differential

        with coefficients.within_limits():
            if self.branch:
                function = differential.root_of(self.branch.polynomial)
            else:
                linear = self._linear()
                self._solve_past_zeros(differential.coefficient_recurrence(*linear)[0][0])
                function = differential.linear_solution("F", *linear, Sym(differential.T))
            found = dfinite.series_bound(function, self.t, self.exponential, self.offset)
        return evolve(found, derivation=evolve(found.derivation, route="p-recursive"))

    def _solve_past_zeros(self, lead: Scalar) -> None:
        """Where the weight of a(n) is 0, a linear equation may leave a(n) open, or be false.

        After the last such n it gives each term, so it has just one solution.
        """
        last = max(integer_roots(lead), default=0)
        if last > MAX_INITIAL:
            raise NoBound(f"the equation is not shown to determine a({last})")
        self.first(last + 2)

    def _linear(self) -> tuple[Coefficients, Scalar]:
        """The q[i] and r for which the equation says that the sum of q[i] F^(i) is r."""
        from nzero.routes.precursive.differential import T

        if self._orders() and not isinstance(self.value, Surd):
            names = [_symbol(i) for i in range(self._orders()[-1] + 1)]
            value = composed(numerator(self.value), {self.t: symbol(T)})
            weights = tuple(derivative(value, name) for name in names)
            if not parameters_of(weights) & {*names}:
                return weights, -composed(value, dict.fromkeys(names, ZERO))
        raise NoBound("only an algebraic or a linear differential equation gives a bound")


def _symbol(order: int) -> str:
    return f"{_F}{order}" if order else _F


def _order(name: str) -> int:
    return int(name.removeprefix(_F) or 0)


def _algebraic(form: Expr) -> bool:
    """Whether an equation holds no function, and no derivative of the series."""
    names = {x for x in free_names(form) if x.startswith(_F)}
    return names == {_F} and not any(isinstance(x, Call) for x in walk(form))


def _root(polynomial: Scalar, divisors: set[Scalar], t: str, given: dict[int, Scalar]) -> Branch:
    """The one root with the given terms, at which the equation does not divide by 0."""
    if max(degree_in(polynomial, name) for name in (_F, t)) > MAX_DEGREE:
        raise TooLarge(f"the equation has a degree above {MAX_DEGREE}")
    if any(isinstance(divisor, Surd) for divisor in divisors):
        raise BadInput("the divisors in an equation must have rational coefficients")
    factors = (p for p, _ in irreducible_factors(polynomial))
    kept = (p for p in factors if all(denominator(numerator(d) / p) != 1 for d in divisors))
    found = list(islice(branches(prod(kept, start=ONE), t, _F, given), 2))
    if len(found) == 1:
        return found[0]
    key = "initial" if given else None
    if not found:
        which = " with these initial terms" if given else ""
        raise BadInput(f"no power series{which} solves the equation", key=key)
    for length in count(8, 64):  # they are different series
        for i, (x, y) in enumerate(zip(*(branch.terms(length) for branch in found), strict=True)):
            if x != y:
                cause = f"several power series solve the equation: a({i}) may be {y} or {x}"
                raise BadInput(f"{cause}; give it in `initial`", key=key)
    raise AssertionError
