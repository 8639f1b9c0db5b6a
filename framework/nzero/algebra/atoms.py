"""Polynomials in named atoms, such as n! or sqrt(1 - 4t), with rational functions as weights."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Self

from nzero.algebra.rational_function import RationalFunction
from nzero.algebra.scalars import ONE, ZERO, Scalar
from nzero.errors import TooLarge

MAX_MONOMIALS = 150
MAX_DEGREE = 600  # of a weight
MAX_WEIGHT_TERMS = 20_000


class Atom:
    """A factor that is not a rational function. Atoms with one `key` are the same."""

    key: str

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Atom) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return self.key


Monomial = tuple[tuple[Any, int], ...]  # atoms and their nonzero exponents, in the order of keys


def limited(weight: Scalar) -> Scalar:
    """A rational function, unless it is too large to work with."""
    if isinstance(weight, RationalFunction):
        for part in (weight.numerator, weight.denominator):
            if len(part) > MAX_WEIGHT_TERMS or part.total_degree() > MAX_DEGREE:
                raise TooLarge(
                    f"a polynomial would pass degree {MAX_DEGREE} or {MAX_WEIGHT_TERMS:,} terms"
                )
    return weight


class Combination:
    """The sum of weight * monomial over `parts`. A subclass may simplify in `monomial`."""

    __slots__ = ("parts",)

    def __init__(self, parts: Iterable[tuple[Monomial, Scalar]] = ()) -> None:
        total: dict[Monomial, Scalar] = {}
        for monomial, weight in parts:
            total[monomial] = limited(total[monomial] + weight if monomial in total else weight)
        self.parts = {monomial: weight for monomial, weight in total.items() if weight != 0}
        if len(self.parts) > MAX_MONOMIALS:
            raise TooLarge(f"an expansion would have more than {MAX_MONOMIALS} kinds of term")

    @classmethod
    def of(cls, weight: Scalar) -> Self:
        """A rational function."""
        return cls([((), ONE * weight)])

    @classmethod
    def monomial(cls, exponents: Mapping[Any, int]) -> Self:
        """The product of powers of atoms."""
        pairs = sorted(((a, e) for a, e in exponents.items() if e), key=lambda pair: pair[0].key)
        return cls([(tuple(pairs), ONE)])

    @property
    def rational(self) -> Scalar | None:
        """The value, if no atom occurs."""
        return self.parts.get((), ZERO) if self.parts.keys() <= {()} else None

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: Self) -> Self:
        return type(self)([*self.parts.items(), *other.parts.items()])

    def __sub__(self, other: Self) -> Self:
        return self + other.scaled(-ONE)

    def scaled(self, factor: Scalar) -> Self:
        """The product with a rational function."""
        return type(self)((monomial, w * factor) for monomial, w in self.parts.items())

    def __mul__(self, other: Self) -> Self:
        parts: list[tuple[Monomial, Scalar]] = []
        for x, v in self.parts.items():
            for y, w in other.parts.items():
                if not (x and y):
                    parts.append((x or y, v * w))
                    continue
                exponents = dict(x)
                for atom, e in y:
                    exponents[atom] = exponents.get(atom, 0) + e
                parts += self.monomial(exponents).scaled(v * w).parts.items()
        return type(self)(parts)

    def __pow__(self, exponent: int) -> Self:
        assert exponent >= 0
        if exponent > MAX_DEGREE:
            raise TooLarge(f"an exponent is above {MAX_DEGREE}")
        x = self.rational
        if isinstance(x, RationalFunction) and len(x.numerator) == len(x.denominator) == 1:
            return self.of(x**exponent)  # a long polynomial holds many such powers
        result = self.of(ONE)
        for _ in range(exponent):
            result *= self
        return result
