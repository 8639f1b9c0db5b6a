"""Formulas as rational functions of a few atoms, with the steps that tell Coq so.

Of harmonic(n), harmonic(n + 1) and harmonic(n + 2), the lowest is named u1. The law of harmonic
then gives u1 + 1/(n + 1) for the next, and so on. See theories/Algebra.v.
"""

from collections.abc import Callable, Mapping
from math import prod
from typing import TypeVar

from flint import fmpq

from nzero.algebra import ONE, ZERO, RationalFunction, Scalar, parameters_of, symbol
from nzero.algebra.operators import derivative, irreducible_factors, numerator
from nzero.algebra.rational_function import quotient
from nzero.language import (
    Add,
    Call,
    Expr,
    Mul,
    N,
    Num,
    Pow,
    Sym,
    call,
    evaluate,
    expression,
    free_names,
    plain,
    substitute,
    walk,
)
from nzero_coq.domains import Strip, Tail, constant_term
from nzero_coq.laws import Family, Law, at, is_unit, law_of
from nzero_coq.printing import Values, constant_exponent, is_polynomial, over_integer
from nzero_coq.syntax import Refused

MAX_STEPS = 1500
MAX_CHAIN = 120  # of values that follow from one another by a law
MAX_TERMS = 3000  # of one polynomial
MAX_EXPONENT = 200

Point = Mapping[str, Scalar]
HERE: Point = {"n": symbol("n"), "k": symbol("k")}
_UNKNOWN = "unknown"
_T = TypeVar("_T")


class Atoms:
    """One calculation. A law of None leaves all of a function's values unrelated."""

    def __init__(
        self, laws: Mapping[str, Law | None], domain: Tail, lowest: dict[object, int]
    ) -> None:
        self.laws, self.domain = laws, domain
        self.lowest = lowest  # the offset at which each run of atoms begins
        self.stale = False  # an atom turned up below that, so the calculation must start again
        self.known: dict[Expr, Scalar] = {}
        self.named: dict[str, Expr] = {}
        self.units: set[str] = set()
        # A string is a step. The others are printed only if the calculation is kept.
        self.facts: list[str | tuple[Expr, Scalar, str, Scalar]] = []

    def steps(self) -> list[str]:
        facts = (fact if isinstance(fact, str) else self._derived(*fact) for fact in self.facts)
        return [*self.domain.bounds(), *facts]

    def _derived(self, atom: Expr, value: Scalar, law: str, coefficient: Scalar) -> str:
        lead = self.show(expression(coefficient, factored=True))
        return f"know ({self.show(atom)} == {self.show(value)}) by ({law}) over ({lead})."

    def show(self, value: Expr | Scalar) -> str:
        names = {name: name for name in ("n", "k", *self.named)}
        printer = Values(names, frozenset({*self.laws, "per_factorial"}), marked=True)
        return printer.show(value if isinstance(value, Expr) else _shortest(value))

    def formula(self, value: Scalar) -> Expr:
        """A value in terms of the atoms themselves."""
        return substitute(expression(value, factored=True), self.named)

    def value(self, expr: Expr, point: Point = HERE) -> Scalar:
        match expr:
            case Num(value):
                return value
            case Sym(name) if name in point:
                return point[name]
            case Add(terms):
                return _bounded(sum((self.value(term, point) for term in terms), ZERO))
            case Mul(factors):
                return _bounded(prod((self.value(f, point) for f in factors), start=ONE))
            case Pow(base, _) if (exponent := constant_exponent(expr)) is not None:
                if abs(exponent) > MAX_EXPONENT and free_names(base):
                    raise Refused(f"an exponent is above {MAX_EXPONENT}")
                value = self.value(base, point) if exponent >= 0 else self.divisor(base, point)
                return _bounded(value**exponent)
            case Pow(base, exponent) if is_polynomial(base) and not free_names(base):
                return self.atom(Pow(base, N), _index(exponent, point))
            case Call("binomial", (top, bottom)):
                return self.binomial(_index(top, point), _index(bottom, point))
            case Call("catalan", (i,)):
                return self.value(call("binomial", 2 * i, i) / (i + 1), point)
            case Call("lucas", (i,)):
                return self.value(call("fibonacci", i - 1) + call("fibonacci", i + 1), point)
            case Call("floor", (argument,)):
                top, bottom = over_integer(argument)
                return self.floor(evaluate(expression(top), point), bottom)
            case Call("ceiling", (argument,)):
                return -self.value(call("floor", -argument), point)
            case Call("Mod", (top, Num(bottom))) if bottom > 0 and is_polynomial(top):
                value = evaluate(top, point)
                return value - bottom * self.floor(value, int(bottom))
            case Call(name, (index, *others)):
                if name not in self.laws:
                    law_of(Call(name, (N, *others)))  # an unknown function is refused by name
                return self.atom(Call(name, (N, *others)), _index(index, point))
        raise Refused(f"{plain(expr)[:60]} is not covered")

    def divisor(self, expr: Expr, point: Point) -> Scalar:
        """The value of what is divided by. Coq takes it apart as it is written."""
        match expr:
            case Mul(factors):
                return prod((self.divisor(factor, point) for factor in factors), start=ONE)
            case Pow(base, _) if (exponent := constant_exponent(expr)) is not None:
                return self.divisor(base, point) ** exponent
        value = self.value(expr, point)
        if isinstance(expr, Add) and not self.stale:
            linear_in_k = "k" not in parameters_of([value]) or value.numerator.total_degree() == 1
            if not (is_polynomial(expr) and linear_in_k):
                raise Refused(f"the divisor {plain(expr)[:60]} is not shown to be nonzero")
        self.require_nonzero(value)
        return value

    def require_nonzero(self, value: Scalar) -> None:
        if self.stale and value != 0:
            return
        rest = numerator(value)
        for factor, count in irreducible_factors(rest):
            if (names := parameters_of([factor])) <= {"n", "k"}:
                continue
            if len(factor.numerator) > 1 or not names <= self.units:
                raise Refused(f"the divisor {plain(self.formula(factor))[:60]} may be 0")
            rest /= factor**count
        self.domain.require_nonzero(rest)

    def name(self, atom: Expr, unit: bool = False) -> Scalar:
        if atom not in self.known:
            name = f"u{len(self.named) + 1}"
            self.named[name], self.known[atom] = atom, symbol(name)
            self.units |= {name} if unit else set()
            self.facts.append(f"name ({self.show(atom)}) as {name}.")
        return self.known[atom]

    def know(self, atom: Expr, value: Scalar, law: str, coefficient: Scalar = ONE) -> Scalar:
        """Record a value that follows from an instance of a law."""
        if len(self.facts) > MAX_STEPS:
            raise Refused(f"the proof would take more than {MAX_STEPS:,} steps")
        self.known[atom] = value
        self.facts.append((atom, value, law, coefficient))
        return value

    def argument(self, index: Scalar) -> str:
        return Values({"n": "n", "k": "k"}).index(expression(index))

    def atom(self, family: Family, index: Scalar) -> Scalar:
        atom = at(family, expression(index))
        if atom in self.known:
            return self.known[atom]
        if isinstance(family, Call) and family.name in self.laws:
            if (law := self.laws[family.name]) is None:
                return self.name(atom)
        else:
            law = law_of(family)
            if (value := self.special_value(atom, index)) is not None:
                return value
        if law.order == 0:
            return self.solved(atom, index, law)
        offset = constant_term(index)
        place = law.direction * int(offset)
        lowest = self.lowest.setdefault(run := (family, index - offset), place)
        if place < lowest:
            self.lowest[run], self.stale = place, True
        if place < lowest + law.order or self.stale:
            return self.name(atom, is_unit(family))
        if place - lowest > MAX_CHAIN + law.order:
            raise Refused(f"two indices lie more than {MAX_CHAIN} apart")
        if at(family, expression(index - law.direction)) not in self.known:
            for distance in range(place - lowest - law.order, 0, -1):  # to keep recursion shallow
                self.atom(family, index - law.direction * distance)
        return self.solved(atom, index, law)

    def special_value(self, atom: Expr, index: Scalar) -> Scalar | None:
        """The value of a library function that needs no chain of laws, if it has one."""
        if isinstance(atom, Call) and atom.name == "per_factorial":
            if self.domain.is_negative(index):
                return self.know(atom, ZERO, f"per_factorial_negative {self.argument(index)} _")
            if "k" not in parameters_of([index]):
                self.domain.is_natural(index)
                value = 1 / self.atom(call("factorial", N), index)
                return self.know(atom, value, f"per_factorial_natural {self.argument(index)} _")
        if not isinstance(index, fmpq):
            return None
        if isinstance(atom, Call) and index < 0 and atom.name != "fibonacci":
            raise Refused(f"{plain(atom)} is undefined")
        self.known[atom] = value = evaluate(atom)
        shown = self.show(atom)
        if isinstance(atom, Pow):  # a negative exponent must not be printed as a division
            shown = f"({self.show(atom.base)}) ^ {self.argument(index)}"
        self.facts.append(f"assert ({shown} == {self.show(value)}) by reflexivity.")
        return value

    def solved(self, atom: Expr, index: Scalar, law: Law) -> Scalar:
        place = index - law.top
        if law.start is not None and not (self.domain.is_natural(place - law.start) or self.stale):
            raise Refused(f"the index of {plain(atom)[:60]} may be too small")
        self.known[atom] = symbol(_UNKNOWN)
        residual = self.value(law.residual, {"n": place})
        coefficient = derivative(residual, _UNKNOWN)
        if _UNKNOWN in parameters_of([coefficient]):
            raise Refused("an equation is not linear in its last term")
        self.require_nonzero(coefficient)
        value = _bounded(symbol(_UNKNOWN) - residual / coefficient)
        return self.know(atom, value, law.lemma.format(self.argument(place)), coefficient)

    def binomial(self, top: Scalar, bottom: Scalar) -> Scalar:
        atom = call("binomial", expression(top), expression(bottom))
        if atom in self.known:
            return self.known[atom]
        arguments = f"{self.argument(top)} {self.argument(bottom)} _"
        if self.domain.is_negative(bottom):
            return self.know(atom, ZERO, f"binomial_vanishes {arguments}")
        if not self.domain.is_natural(top):
            where = " in the range of the sum" * isinstance(self.domain, Strip)
            raise Refused(f"the top of {plain(atom)[:60]} may be negative{where}")
        if self.domain.is_negative(top - bottom):
            return self.know(atom, ZERO, f"binomial_vanishes {arguments}")
        below = (self.atom(call("per_factorial", N), i) for i in (bottom, top - bottom))
        value = prod(below, start=self.atom(call("factorial", N), top))
        return self.know(atom, value, f"binomial_law {arguments}")

    def floor(self, top: Scalar, bottom: int) -> Scalar:
        """Whole multiples of `bottom` come out of each coefficient of `top`."""
        if not isinstance(top, RationalFunction) or bottom == 1:
            raise Refused("an integer is rounded")
        atom = call("floor", expression(top) / bottom)
        context = top.numerator.context()
        rest = quotient(context.from_dict({e: c.p % bottom for e, c in top.numerator.terms()}))
        if over_integer(expression(rest) / bottom)[1] != bottom or isinstance(rest, fmpq):
            raise Refused(f"{plain(atom)[:60]} can be written more simply")
        if rest == top or atom in self.known:
            return self.name(atom)
        whole = (top - rest) / bottom
        arguments = " ".join(map(self.argument, (whole, rest, top, fmpq(bottom))))
        return self.know(atom, self.floor(rest, bottom) + whole, f"floor_law {arguments} _")


def _index(expr: Expr, point: Point) -> Scalar:
    if is_polynomial(expr) and free_names(expr) <= point.keys():
        index = evaluate(expr, point)
        linear = isinstance(index, fmpq) or index.numerator.total_degree() == 1
        if linear and over_integer(expression(index))[1] == 1:
            return index
    raise Refused(f"the index {plain(expr)[:60]} is not linear with integer coefficients")


def _shortest(value: Scalar) -> Expr:
    forms = (expression(value, factored=factored) for factored in (False, True))
    return min(forms, key=lambda form: sum(1 for _ in walk(form)))


def _bounded(value: Scalar) -> Scalar:
    if isinstance(value, RationalFunction) and len(value.numerator) > MAX_TERMS:
        raise Refused(f"the proof would need a polynomial of more than {MAX_TERMS:,} terms")
    return value


def calculated(
    laws: Mapping[str, Law | None], domain: Callable[[], Tail], work: Callable[[Atoms], _T]
) -> tuple[Atoms, _T]:
    """Do a calculation again until each run of atoms starts at its lowest."""
    lowest: dict[object, int] = {}
    for _ in range(MAX_CHAIN):
        result = work(atoms := Atoms(laws, domain(), lowest))
        if not atoms.stale:
            return atoms, result
    raise Refused("the laws lead to ever lower indices")
