"""The normal form of a series, in which it can be differentiated.

A function is a polynomial in roots, exponentials and logarithms, over the rational functions of
t. The derivative of each such atom is again one, of no higher degree, so the derivatives of a
function span a space of finite dimension. Every identity used is one of Laurent series; the
atoms need not be independent, nor their equations irreducible.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, Self

from nzero.algebra import ONE, Scalar, parameters_of
from nzero.algebra.atoms import Atom, Combination, Monomial
from nzero.algebra.elimination import first_relation, fraction_over
from nzero.algebra.rational_function import quotient, ring
from nzero.errors import NoBound, TooLarge

T = "_t"  # the variable of the series; no spec can spell this name
MAX_ORDER = 32


class Function(Combination):
    """A Laurent series in t."""

    __slots__ = ()

    @classmethod
    def monomial(cls, exponents: Mapping[Any, int]) -> Self:
        """High powers of a root are lowered by its equation."""
        for atom, e in exponents.items():
            if isinstance(atom, Root) and e >= atom.degree:
                return cls.monomial({**exponents, atom: 0}) * atom.power(e)  # type: ignore[operator]
        return super().monomial(exponents)

    @property
    def is_algebraic(self) -> bool:
        return all(isinstance(atom, Root) for monomial in self.parts for atom, _ in monomial)

    def derivative(self) -> Function:
        """Over a common denominator, so that each weight is brought to lowest terms just once."""
        rates = {monomial: _derivative_of(monomial).parts for monomial in self.parts}
        entries = [w for parts in rates.values() for w in parts.values()]
        context = ring(parameters_of([*self.parts.values(), *entries]) | {T})
        weights, below = _cleared(self.parts.values(), context)
        # With f = u/b, f' = (u' - u b'/b)/b.
        (growth, *others), scale = _cleared(
            [quotient(below.derivative(T), below), *entries], context
        )
        total = {
            m: u.derivative(T) * scale - u * growth
            for m, u in zip(self.parts, weights, strict=True)
        }
        numerators = iter(others)
        for u, parts in zip(weights, rates.values(), strict=True):
            for monomial in parts:
                total[monomial] = total.get(monomial, 0) + u * next(numerators)
        below *= scale
        return Function((monomial, quotient(u, below)) for monomial, u in total.items())

    def reciprocal(self) -> Function:
        """The reciprocal of a nonzero series that is algebraic, up to exponentials.

        If c x^i + d x^(i + 1) + ... = 0 with c != 0, then 1/x = -(d + ...)/c.
        """
        unit = Function.monomial(
            {atom: -e for atom, e in next(iter(self.parts), ()) if isinstance(atom, Exponential)}
        )
        if not (x := self * unit).is_algebraic:
            raise NoBound("a divisor must be algebraic, or such a function times exponentials")
        powers = [Function.of(ONE)]

        def vectors() -> Iterator[Mapping[Any, Scalar]]:
            while True:
                yield powers[-1].parts
                powers.append(powers[-1] * x)

        relation = first_relation(vectors(), MAX_ORDER)
        c, *rest = relation[next(i for i, c in enumerate(relation) if c != 0) :]
        if not rest:
            raise NoBound("a divisor is 0")
        terms = (p.scaled(-d / c) for d, p in zip(rest, powers, strict=False))
        return sum(terms, Function()) * unit


def _cleared(values: Iterable[Scalar], context: Any) -> tuple[list[Any], Any]:
    """The numerators of some rational functions over their common denominator, and that."""
    fractions, common = [fraction_over(value, context) for value in values], context.constant(1)
    for _, below in fractions:
        common *= below / common.gcd(below)
    return [above * (common / below) for above, below in fractions], common


def _derivative_of(monomial: Monomial) -> Function:
    """The product rule. The first atom keeps the result."""
    known: dict[Monomial, Function] = monomial[0][0].rates if monomial else {}
    if monomial not in known:
        lowered = (
            (atom, Function.monomial({**dict(monomial), atom: e - 1}).scaled(e))
            for atom, e in monomial
        )
        known[monomial] = sum((rest * atom.derivative for atom, rest in lowered), Function())
    return known[monomial]


class _Factor(Atom):
    """An atom with a known `derivative`. `rates` has those of the monomials that it leads."""

    derivative: Function

    @cached_property
    def rates(self) -> dict[Monomial, Function]:
        return {}


class Root(_Factor):
    """A series y with y^`degree` = `top`, where `top` has a lower degree in y."""

    top: Function

    def __init__(self, key: str, degree: int) -> None:
        if degree > MAX_ORDER:
            raise TooLarge(f"an algebraic function has a degree above {MAX_ORDER}")
        self.key, self.degree = key, degree
        self._powers: list[Function] = []

    def power(self, exponent: int) -> Function:
        """y^exponent, for an exponent of at least the degree."""
        self._powers = self._powers or [self.top]
        while len(self._powers) <= exponent - self.degree:
            self._powers.append(self._powers[-1] * Function.monomial({self: 1}))
        return self._powers[exponent - self.degree]


class Exponential(_Factor):
    """A nonzero series y with y' = `rate` y, where the rate is algebraic."""

    def __init__(self, key: str, rate: Function) -> None:
        if not rate.is_algebraic:
            raise NoBound("the derivative of an exponent must be algebraic")
        self.key = key
        self.derivative = rate * Function.monomial({self: 1})


class Primitive(_Factor):
    """A series known by its derivative: an algebraic one, or a linear form in other primitives."""

    def __init__(self, key: str, derivative: Function) -> None:
        self.key, self.derivative = key, derivative
