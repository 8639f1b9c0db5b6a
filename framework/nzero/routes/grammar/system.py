"""Proper systems of equations, and their one solution in power series."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from graphlib import TopologicalSorter
from operator import mul
from typing import Any

from attrs import frozen
from flint import fmpz_poly

from nzero.algebra import ONE, Scalar, as_integer, parameters_of
from nzero.errors import TooLarge
from nzero.language import Expr, Sym, add, call, expression

MAX_WORK = 60_000_000  # products of two coefficients
_BLOCK = 48


@frozen
class Term:
    """`weight` t^`run` times the product of some unknowns."""

    weight: Scalar
    run: int
    factors: tuple[str, ...] = ()


@frozen
class Pointed:
    """t d/dt of an unknown: its n-th coefficient is multiplied by n."""

    unknown: str


Side = tuple[Term, ...] | Pointed


class System:
    """An equation for each unknown. No unknown may depend on itself without a factor t.

    So the coefficients of t^n follow, one unknown after another, from the earlier ones.

    >>> dyck = System({"D": (Term(1, 0), Term(1, 1, ("D", "D")))})
    >>> dyck.solution(6)["D"]
    [1, 1, 2, 5, 14, 42]
    """

    def __init__(self, equations: Mapping[str, Side], variable: str = "t") -> None:
        self.equations, self.variable = dict(equations), variable
        needs = {name: _needed_at_once(side) for name, side in equations.items()}
        self._order = list(TopologicalSorter(needs).static_order())  # a circle is a ValueError
        self._series: dict[tuple[str, ...], list[Any]] = {(name,): [] for name in equations}
        self._terms = {
            name: [(_plain(term.weight), term.run, term.factors) for term in side]
            for name, side in equations.items()
            if not isinstance(side, Pointed)
        }
        self._length, self._blocks = 0, dict[tuple[str, ...], list[int]]()
        self._is_integral = all(type(x[0]) is int for side in self._terms.values() for x in side)

    @cached_property
    def terms(self) -> list[Term]:
        """The terms of all the equations."""
        sides = (side for side in self.equations.values() if not isinstance(side, Pointed))
        return [term for side in sides for term in side]

    @cached_property
    def parameters(self) -> frozenset[str]:
        """The symbols in the weights."""
        return parameters_of(term.weight for term in self.terms)

    @cached_property
    def is_linear(self) -> bool:
        """Whether no term has two unknowns, and none is differentiated."""
        algebraic = len(self._terms) == len(self.equations)
        return algebraic and all(len(term.factors) <= 1 for term in self.terms)

    @cached_property
    def nonlinear(self) -> list[str]:
        """The unknowns with a term that multiplies two series which depend on that unknown.

        They are where roots come from: any other unknown solves a linear system.
        """
        users: dict[str, set[str]] = {name: set() for name in self.equations}
        for name, terms in self._terms.items():
            for factor in {factor for _, _, factors in terms for factor in factors}:
                users[factor].add(name)

        def is_nonlinear(name: str) -> bool:
            products = [factors for _, _, factors in self._terms[name] if factors[1:]]
            depending, new = {name}, {name} if products else set()
            while new:
                new = set().union(*(users[x] for x in new)) - depending
                depending |= new
            return any(sum(x in depending for x in factors) > 1 for factors in products)

        return list(filter(is_nonlinear, self._terms))

    @cached_property
    def products(self) -> int:
        """How many products of two series the equations need."""
        return len({x.factors[:i] for x in self.terms for i in range(2, len(x.factors) + 1)})

    @cached_property
    def affordable(self) -> int:
        """How many coefficients may be computed."""
        by_products = int((2 * MAX_WORK / max(self.products, 1)) ** 0.5)
        return min(by_products, MAX_WORK // (8 * len(self.terms) + 1))

    def solution(self, length: int) -> dict[str, list[Any]]:
        """The first `length` coefficients of each unknown. Integers stay Python's own."""
        self._extend(length)
        return {name: self._series[(name,)][:length] for name in self.equations}

    def coefficient(self, name: str, n: int) -> Any:
        """The coefficient of t^n in an unknown."""
        self._extend(n + 1)
        return self._series[(name,)][n] if n >= 0 else 0

    def _extend(self, length: int) -> None:
        if length > self.affordable:
            raise TooLarge(f"this system is solved to at most {self.affordable:,} terms")
        for n in range(self._length, length):
            for name in self._order:
                if isinstance(side := self.equations[name], Pointed):
                    value = n * self._series[(side.unknown,)][n]
                else:
                    terms = self._terms[name]
                    value = sum(w * self._product(f, n - run) for w, run, f in terms if run <= n)
                self._series[(name,)].append(value)
            self._length = n + 1

    def _product(self, factors: tuple[str, ...], n: int) -> Any:
        """The coefficient of t^n in a product of unknowns that are known that far."""
        if not factors:
            return int(n == 0)
        known = self._series.setdefault(factors, [])
        while (m := len(known)) <= n:
            self._product(factors[:-1], m)
            left, right = self._series[factors[:-1]], self._series[factors[-1:]]
            known.append(self._convolved(factors, left, right, m))
        return known[n]

    def _convolved(self, key: tuple[str, ...], left: list[Any], right: list[Any], m: int) -> Any:
        """The m-th coefficient of a product. FLINT multiplies what was known a block ago."""
        if m < 2 * _BLOCK or not self._is_integral:
            return sum(map(mul, left, right[m::-1]))
        old = m - (recent := m % _BLOCK)
        if recent == 0:
            whole = fmpz_poly(left[:old]).mul_low(fmpz_poly(right[:old]), old + _BLOCK)
            self._blocks[key] = [int(whole[old + i]) for i in range(_BLOCK)]
        new = sum(map(mul, left[old : m + 1], right[recent::-1]))
        return self._blocks[key][recent] + new + sum(map(mul, right[old : m + 1], left[recent::-1]))

    def shown(self) -> list[Expr]:
        """The equations, for a reader."""
        t = Sym(self.variable)

        def right(side: Side) -> Expr:
            if isinstance(side, Pointed):
                return t * call("Derivative", Sym(side.unknown), t)
            return add(*map(product, side))

        def product(term: Term) -> Expr:
            powers = [(t, term.run)]
            powers += [(Sym(x), term.factors.count(x)) for x in dict.fromkeys(term.factors)]
            result = expression(ONE * term.weight)
            for base, exponent in powers:
                if exponent:
                    result = result * (base if exponent == 1 else base**exponent)
            return result

        return [call("Eq", Sym(name), right(side)) for name, side in self.equations.items()]


def _needed_at_once(side: Side) -> list[str]:
    """The unknowns whose n-th coefficient the n-th coefficient of a side may read."""
    if isinstance(side, Pointed):
        return [side.unknown]
    return [factor for term in side if term.run == 0 for factor in term.factors]


def _plain(weight: Scalar) -> Any:
    """Python's integers multiply faster than FLINT's rationals."""
    whole = as_integer(ONE * weight)
    return weight if whole is None else whole
