"""Indices: expressions such as 2n - k or floor(n/2), which are linear up to a periodic part."""

from __future__ import annotations

from fractions import Fraction
from math import lcm

from attrs import evolve, frozen
from flint import fmpq

from nzero.language import Add, Call, Expr, Mul, Sym, mul
from nzero.routes.cfinite.closure.scope import Scope
from nzero.routes.cfinite.closure.shape import Shape
from nzero.routes.cfinite.closure.spectrum import Spectrum
from nzero.routes.cfinite.closure.walls import Walls


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


@frozen
class Index:
    """slopes.x + p(x), where p has the given `periods` and takes values in [low, high]."""

    slopes: dict[str, Fraction]
    periods: dict[str, int]
    low: Fraction
    high: Fraction

    @classmethod
    def constant(cls, value: Fraction | int) -> Index:
        return cls({}, {}, Fraction(value), Fraction(value))

    @classmethod
    def of(cls, expr: Expr, scope: Scope) -> Index | None:
        """Read an expression as an index, if it is one."""
        if scope.is_constant(expr):
            value = scope.value(expr)
            return cls.constant(_fraction(value)) if isinstance(value, fmpq) else None
        match expr:
            case Sym(name) if name in scope.variables:
                return cls({name: Fraction(1)}, {name: 1}, Fraction(0), Fraction(0))
            case Add(terms):
                total = cls.constant(0)
                for term in terms:
                    if (part := cls.of(term, scope)) is None:
                        return None
                    total += part
                return total
            case Mul(factors):
                varying = [f for f in factors if not scope.is_constant(f)]
                scale = cls.of(mul(*filter(scope.is_constant, factors)), scope)
                if len(varying) == 1 and scale and (part := cls.of(varying[0], scope)):
                    return part * scale.low
            case Call("floor", (inner,)) if part := cls.of(inner, scope):
                return part.floor()
            case Call("ceiling", (inner,)) if part := cls.of(inner, scope):
                return (part * -1).floor() * -1
            case Call("Mod", (inner, modulus)) if scope.is_constant(modulus):
                part, m = cls.of(inner, scope), cls.of(modulus, scope)
                if part and m and m.low:
                    periods = (part * (1 / m.low)).floor().periods
                    zero = dict.fromkeys(periods, Fraction(0))
                    return cls(zero, periods, Fraction(0), Fraction(1)) * m.low
        return None

    @property
    def is_affine(self) -> bool:
        return self.low == self.high

    @property
    def is_integral(self) -> bool:
        """Whether it is affine with integer coefficients."""
        return self.is_affine and all(c.denominator == 1 for c in (self.low, *self.slopes.values()))

    def __add__(self, other: Index) -> Index:
        names = {**self.slopes, **other.slopes}
        return Index(
            {x: self.slopes.get(x, Fraction(0)) + other.slopes.get(x, 0) for x in names},
            {x: lcm(self.periods.get(x, 1), other.periods.get(x, 1)) for x in names},
            self.low + other.low,
            self.high + other.high,
        )

    def __mul__(self, scale: Fraction | int) -> Index:
        low, high = sorted([self.low * scale, self.high * scale])
        return Index({x: s * scale for x, s in self.slopes.items()}, self.periods, low, high)

    def floor(self) -> Index:
        if self.is_integral:
            return self
        periods = {x: lcm(self.periods[x], s.denominator) for x, s in self.slopes.items()}
        return evolve(self, periods=periods, low=self.low - 1)

    def least(self, scope: Scope) -> int | None:
        """A lower bound on its integer values, if the variables have them."""
        total = self.low
        for name, slope in self.slopes.items():
            if slope:
                if slope < 0 or (start := scope.variables[name]) is None:
                    return None
                total += slope * start
        return -(-total // 1)

    def steps(self, first: int, last: int) -> Shape:
        """Holds any function of the index that changes only where it reaches first, ..., last.

        Between the outer walls each cell is one hyperplane, on which the residues fix the index.
        """
        walls = Walls.sign_of(self.slopes, self.low - last, self.high - first)
        return Shape.periodic({} if self.is_affine else self.periods, walls)

    def sign(self) -> Shape:
        """Holds any function of whether the index is positive, zero or negative."""
        return self.steps(0, 0) * (self * -1).steps(0, 0)

    def apply(self, spectrum: Spectrum) -> Shape:
        """Holds f(index), for every f in the spectrum's span."""
        return Shape({x: spectrum.along(s, self.periods[x]) for x, s in self.slopes.items()})
