"""Reading a sum as pieces. This also shows that it is defined for all large n.

An expression is read on a cell, the range of the sums around it. The result is a list of *parts*,
each a summand on a cell, which add up to it. A part may have variables of its own, over which it
is summed: those of an inner sum, and one for each floor, which two walls pin to its value.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, Surd, as_integer, parameters_of
from nzero.algebra.atoms import Combination
from nzero.algebra.sparse import Work
from nzero.errors import NoBound, TooLarge, Undefined
from nzero.language import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    call,
    evaluate,
    expression,
    free_names,
    substitute,
    tree,
)
from nzero.language.functions import law_of, raised
from nzero.language.linear import UNKNOWN
from nzero.routes.precursive.region import N_FORM, Ray, shown
from nzero.routes.precursive.separation import is_polynomial
from nzero_sums.cells import ALWAYS, Cell, Form, names
from nzero_sums.pieces import Piece
from nzero_sums.poles import hyperplanes, linear_form
from nzero_sums.summand import Harmonic, Recurrent, Summand, Term, rising

SIZE = 9  # n, and the variables of one product
MAX_PARTS = 200
MAX_POWER = 40
MAX_SLOPE = 50

_NAMES, _AXES = names(SIZE), Form.axes(SIZE)
_MINUS = Num(-1)
_FIBONACCI = Recurrent("fibonacci", (), (ONE, ONE), (ZERO, ONE))
_SIGNS = {"Eq": (0,), "Ne": (-1, 1), "Lt": (-1,), "Le": (-1, 0), "Gt": (1,), "Ge": (0, 1)}


class Scope(NamedTuple):
    """A cell in the first `used` coordinates."""

    cell: Cell
    used: int

    def where(self, *forms: Form) -> Scope:
        return Scope(self.cell.where(*forms), self.used)

    def widened(self) -> tuple[Form, Scope]:
        """A new variable, and the scope that has it."""
        if self.used == SIZE:
            raise TooLarge(f"a sum has more than {SIZE - 1} variables")
        return _AXES[self.used], Scope(self.cell, self.used + 1)


Part = tuple[Summand, Scope]
Case = tuple[Form, Scope]  # the cases of an argument share out the points of its scope


def refusal(expr: Expr, why: str = "") -> NoBound:
    return NoBound(f"no rule for multiple sums covers {shown(expr)}" + (why and f" ({why})"))


def pieces_of(expr: Iterated, ray: Ray, work: Work) -> list[Piece]:
    """The pieces that add up to a sum, on a ray."""
    if free_names(expr) & ray.tail.setting.foreign or tree.calls(expr, UNKNOWN):
        raise refusal(expr, "it holds a sequence that has no formula")
    pieces = []
    for summand, (cell, used) in _Reader(ray).read(expr, Scope(Cell(), 1)):
        if any(abs(a) > MAX_SLOPE for form, _ in summand.gammas for a in form.slopes):
            raise refusal(expr, f"a factorial in it moves by more than {MAX_SLOPE} at once")
        point = [*Form.axes(used), *[Form((0,) * used)] * (SIZE - used)]
        pieces.append(Piece(summand, cell, N_FORM, ray, work).at(point, N_FORM))
    return pieces


def _summand(weight: Scalar | Combination = ONE, *gammas: tuple[Form, int]) -> Summand:
    weight = weight if isinstance(weight, Combination) else Combination.of(weight)
    return Summand.of(gammas, [ONE] * SIZE, weight)


def _power(base: Scalar, exponent: Form) -> Summand:
    bases = [raised(base, fmpq(a)) for a in exponent.slopes]
    return Summand.of([], bases, Combination.of(raised(base, exponent.c)))


def _varies(expr: Expr) -> bool:
    return not free_names(expr).isdisjoint(_NAMES)


class _Reader:
    def __init__(self, ray: Ray) -> None:
        self.ray = ray

    def occurs(self, scope: Scope) -> bool:
        """Whether a scope may have points. If not, the ray is made to start where it has none."""
        if (first := scope.cell.empty_from()) is not None and first > ALWAYS:
            self.ray.require(N_FORM, first)
        return first is None

    def exclude(self, scope: Scope, expr: Expr) -> None:
        if self.occurs(scope):
            raise refusal(expr, "it may be undefined in the range of the sum")

    def value(self, expr: Expr) -> Scalar:
        try:
            value = evaluate(expr)
        except Undefined:
            raise refusal(expr, "it is undefined") from None
        if isinstance(value, Surd):
            raise refusal(expr, "it holds a square root")
        return value

    def read(self, expr: Expr, scope: Scope, sign: int = 1) -> list[Part]:
        """The parts of an expression; if `sign` is -1, of its reciprocal."""
        parts = [part for part in self._by_rule(expr, scope, sign) if self.occurs(part[1])]
        if len(parts) > MAX_PARTS:
            raise TooLarge(f"a summand has more than {MAX_PARTS} cases")
        return parts

    def _by_rule(self, expr: Expr, scope: Scope, sign: int) -> Iterator[Part]:
        plain = not _varies(expr) or is_polynomial(expr)
        match expr:
            case _ if plain and sign > 0:
                yield _summand(self.value(expr)), scope
            case _ if plain:
                yield from self._reciprocal(expr, scope)
            case Add(terms) if sign > 0:
                for term in terms:
                    yield from self.read(term, scope)
            case Mul(factors):
                yield from self._product([(x, sign) for x in factors], scope)
            case Pow(base, exponent) if not _varies(exponent):
                e = as_integer(self.value(exponent))
                if not e or abs(e) > MAX_POWER:
                    raise refusal(expr)
                if e < 0 and sign < 0:
                    self.read(base, scope, -1)  # it must not be 0
                yield from self._product([(base, sign if e > 0 else -sign)] * abs(e), scope)
            case Pow(base, exponent) if not _varies(base) and (value := self.value(base)) != 0:
                for form, case in self.integers(exponent, scope):
                    yield _power(value, form * sign), case
            case Iterated("Sum") if sign > 0:
                yield from self._sum(expr, scope)
            case Call("factorial", (x,)):
                for form, case in self.naturals(x, scope, expr):
                    yield _summand(ONE, (form + 1, sign)), case
            case Call("binomial", (top, bottom)):
                for low, outer in self.integers(bottom, scope):
                    for high, case in self.linear(top, outer):
                        yield from self._binomial(expr, high, low, case, sign)
            case Call("catalan", (x,)):
                for form, case in self.naturals(x, scope, expr):
                    gammas = (form * 2 + 1, sign), (form + 1, -sign), (form + 2, -sign)
                    yield _summand(ONE, *gammas), case
            case Call(name, args) if (law := law_of(name)) and not law.initial:
                yield from self.read(law.at(args), scope, sign)
            case Call() if sign > 0:
                yield from self._factor(expr, scope)
            case _:
                raise refusal(expr, "" if sign > 0 else "as a divisor")

    def _product(self, factors: list[tuple[Expr, int]], scope: Scope) -> list[Part]:
        """Each factor is read on the whole scope: it must be defined even where another is 0."""
        parts = [(_summand(), scope)]
        for factor, sign in factors:
            own = {scope.used: self.read(factor, scope, sign)}
            grown = []
            for summand, (cell, used) in parts:
                if used not in own:  # the factor's own variables come after those of the others
                    own[used] = self.read(factor, Scope(scope.cell, used), sign)
                for other, case in own[used]:
                    if self.occurs(both := Scope(cell & case.cell, case.used)):
                        grown.append((summand * other, both))
            if len(parts := grown) > MAX_PARTS:
                raise TooLarge(f"a summand has more than {MAX_PARTS} cases")
        return parts

    def _reciprocal(self, expr: Expr, scope: Scope) -> Iterator[Part]:
        if (value := self.value(expr)) == 0:
            raise refusal(expr, "it is a divisor, and 0")
        try:
            forms, first = hyperplanes(value, SIZE)
        except NoBound as reason:
            raise refusal(expr, str(reason)) from None
        self.ray.require(N_FORM, first)
        cases = [scope]
        for form in (form for form in forms if form.is_integer):
            self.exclude(scope.where(form, -form), expr**-1)
            sides = (case.where(side - 1) for case in cases for side in (form, -form))
            cases = list(filter(self.occurs, sides))
        yield from ((_summand(1 / value), case) for case in cases)

    def _sum(self, expr: Iterated, scope: Scope) -> Iterator[Part]:
        """Where the limits are reversed the cell has no point, so the sum is empty."""
        k, wider = scope.widened()
        body = substitute(expr.body, {expr.variable: expression(k.value)})
        for above in self._at_most(k, expr.high, wider):
            for inside in self._at_most(-k, -expr.low, above):
                if self.occurs(inside):
                    yield from self.read(body, inside)

    def _at_most(self, k: Form, limit: Expr, scope: Scope) -> Iterator[Scope]:
        """The points with k <= limit. A floor at a limit needs no variable."""
        match limit:
            case Call("floor", (x,)) | Mul((Num(_MINUS.value), Call("ceiling", (x,)))):
                x = x if isinstance(limit, Call) else -x
                for value, case in self.cases(x, scope):
                    form, q = self._fraction(value, limit)
                    yield case.where(form - k * q)
            case _:
                yield from (case.where(form - k) for form, case in self.integers(limit, scope))

    def _binomial(
        self, expr: Expr, top: Form, low: Form, scope: Scope, sign: int
    ) -> Iterator[Part]:
        """0 for low < 0, and otherwise the polynomial in top."""
        if sign < 0:
            self.exclude(scope.where(-low - 1), expr**-1)
            if top.is_integer:
                self.exclude(scope.where(top, low - top - 1), expr**-1)
        scope = scope.where(low)
        if not self.occurs(scope):
            return
        if sign > 0 and not any(low.slopes):
            yield _summand(rising(top - low + 1, low.whole), (low + 1, -1)), scope
            return
        cases = [(ONE, top, scope)]
        if top.is_integer:
            cases = [
                (ONE, top, scope.where(top - low)),
                (-ONE, low - top - 1, scope.where(-top - 1)),
            ]
        for base, high, case in cases:
            if self.occurs(case):
                gammas = (high + 1, sign), (low + 1, -sign), (high - low + 1, -sign)
                yield _summand(ONE, *gammas) * _power(base, low), case

    def _factor(self, expr: Call, scope: Scope) -> Iterator[Part]:
        """A function that is not hypergeometric."""
        match expr:
            case Call("harmonic", (x, *rest)) if not any(map(_varies, rest)):
                order = as_integer(self.value(rest[0])) if rest else 1
                if order is None or not 0 < order <= MAX_POWER:
                    raise refusal(expr, "its order must be a small positive integer")
                for form, case in self.naturals(x, scope, expr):
                    atom = Harmonic(order, form)
                    yield _summand(Combination.monomial({atom: 1})).at(_AXES), case
            case Call("fibonacci", (x,)):
                for form, case in self.integers(x, scope):
                    yield _summand(Term(_FIBONACCI, form).at(form)), case
            case Call("lucas", (x,)):
                for form, case in self.integers(x, scope):
                    term = Term(_FIBONACCI, form)
                    yield _summand(term.at(form - 1) + term.at(form + 1)), case
            case Call(name, (x, *rest)) if law_of(name) and not any(map(_varies, rest)):
                sequence = self._recurrent(expr)
                for form, case in self.naturals(x, scope, expr):
                    yield _summand(Term(sequence, form).at(form)), case
            case Call("floor" | "ceiling" | "Mod" | "Abs" | "Max" | "Min"):
                yield from ((_summand(value), case) for value, case in self.cases(expr, scope))
            case Call(name, (x, y)) if name in _SIGNS:
                for value, case in self.cases(x - y, scope):
                    form, _ = self._fraction(value, expr)
                    sides = {-1: [-form - 1], 0: [form, -form], 1: [form - 1]}
                    yield from ((_summand(), case.where(*sides[s])) for s in _SIGNS[name])
            case _:
                raise refusal(expr)

    def _recurrent(self, expr: Call) -> Recurrent:
        law, parameters = law_of(expr.name), expr.args[1:]
        assert law
        weights, rest = law.recurrence(parameters)
        if rest != Num(0) or any(map(_varies, weights)) or len(weights) != len(law.initial):
            raise refusal(expr, "its recurrence must have constant coefficients")
        if self.value(weights[-1]) == 0:
            raise refusal(expr, "its recurrence cannot be run backwards")
        initial = (self.value(call(expr.name, i, *parameters)) for i in range(len(weights)))
        return Recurrent(expr.name, parameters, tuple(map(self.value, weights)), tuple(initial))

    def naturals(self, expr: Expr, scope: Scope, whole: Expr) -> Iterator[Case]:
        for form, case in self.integers(expr, scope):
            self.exclude(case.where(-form - 1), whole)
            yield form, case

    def integers(self, expr: Expr, scope: Scope) -> Iterator[Case]:
        for form, case in self.linear(expr, scope):
            if not form.is_integer:
                raise refusal(expr, "it must be an integer")
            yield form, case

    def linear(self, expr: Expr, scope: Scope) -> Iterator[Case]:
        """An argument as a form. With a fraction as a slope, each remainder is a case."""
        for value, case in self.cases(expr, scope):
            if (found := linear_form(value, SIZE)) is None:
                raise refusal(expr, "an argument is not linear")
            form, q = found
            if q == 1:
                yield form, case
                continue
            if q > MAX_POWER:
                raise refusal(expr, "it has too many cases")
            t, wider = case.widened()
            for r in range(q):
                zero = Form(form.slopes) - t * q - r
                if self.occurs(remainder := wider.where(zero, -zero)):
                    yield t + (form.c + r) / q, remainder

    def _fraction(self, value: Scalar, whole: Expr) -> tuple[Form, int]:
        """An integer form and an integer q > 0 with value = form/q."""
        found = linear_form(value, SIZE)
        if found is None or parameters_of([found[0].c]):
            raise refusal(whole, "an argument is not linear, with numbers as coefficients")
        extra = int(found[0].c.q)
        return found[0] * extra, found[1] * extra

    def cases(self, expr: Expr, scope: Scope) -> list[tuple[Scalar, Scope]]:
        """An expression as a polynomial, case by case."""
        found = [case for case in self._cases(expr, scope) if self.occurs(case[1])]
        if len(found) > MAX_PARTS:
            raise TooLarge(f"a summand has more than {MAX_PARTS} cases")
        return found

    def _cases(self, expr: Expr, scope: Scope) -> Iterator[tuple[Scalar, Scope]]:
        match expr:
            case _ if not _varies(expr) or is_polynomial(expr):
                yield self.value(expr), scope
            case Add((first, *others)) | Mul((first, *others)):
                rest = tree.add(*others) if isinstance(expr, Add) else tree.mul(*others)
                for x, outer in self.cases(first, scope):
                    for y, case in self.cases(rest, outer):
                        yield x + y if isinstance(expr, Add) else x * y, case
            case Call("floor", (x,)):
                for value, outer in self.cases(x, scope):
                    (form, q), (t, case) = self._fraction(value, expr), outer.widened()
                    yield t.value, case.where(form - t * q, t * q + (q - 1) - form)
            case Call("ceiling", (x,)):
                yield from self.cases(-call("floor", -x), scope)
            case Call("Mod", (x, Num(modulus))) if modulus != 0:
                yield from self.cases(x - modulus * call("floor", x / modulus), scope)
            case Call("Abs", (x,)):
                yield from self.cases(call("Max", x, -x), scope)
            case Call("Max" | "Min" as name, (first, *others)):
                rest = call(name, *others) if others[1:] else (others or [first])[0]
                for x, outer in self.cases(first, scope):
                    for y, case in self.cases(rest, outer):
                        lead, _ = self._fraction(x - y if name == "Max" else y - x, expr)
                        yield from ((x, case.where(lead)), (y, case.where(-lead - 1)))
            case _:
                raise refusal(expr, "an argument is not linear")
