"""Linear forms in integers, and cones of integer points on which such forms keep their signs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import lcm

from attrs import frozen
from flint import fmpq

from nzero.algebra import ZERO
from nzero.language import Expr, Sym, add, call, mul, substitute
from nzero.plugin import NoBound

MAX_STRIPS = 200  # that are cut off one coordinate at a time
MAX_MODULUS = 6


@frozen
class Line:
    """`constant` + the sum of slopes[x] x. No slope is 0."""

    slopes: dict[str, fmpq]
    constant: fmpq = ZERO

    @classmethod
    def of(cls, name: str) -> Line:
        return cls({name: fmpq(1)})

    def __add__(self, other: Line | int | fmpq) -> Line:
        if not isinstance(other, Line):
            return Line(self.slopes, self.constant + other)
        names = {**self.slopes, **other.slopes}
        slopes = {x: c for x in names if (c := self.slope(x) + other.slope(x))}
        return Line(slopes, self.constant + other.constant)

    def __mul__(self, scale: int | fmpq) -> Line:
        return Line({x: c * scale for x, c in self.slopes.items() if scale}, self.constant * scale)

    def __sub__(self, other: Line | int | fmpq) -> Line:
        return self + other * -1

    def slope(self, name: str) -> fmpq:
        return self.slopes.get(name, ZERO)

    def at(self, name: str, value: Line) -> Line:
        """The form with `value` for one name."""
        return self + (value - Line.of(name)) * self.slope(name)

    def floor(self) -> Line:
        """Its floor, once each name with a fractional slope has been put in a residue class."""
        for name, slope in self.slopes.items():
            if slope.q != 1:
                raise Classes(name, int(slope.q))
        return Line(self.slopes, fmpq(self.constant.floor()))

    def integral(self) -> Line:
        """A multiple with integer coefficients, which has the same signs."""
        return self * lcm(*(int(c.q) for c in (self.constant, *self.slopes.values())))

    def expression(self) -> Expr:
        return add(*(mul(c, Sym(x)) for x, c in self.slopes.items()), self.constant)


def constant(value: int | fmpq) -> Line:
    return Line({}, fmpq(value))


class Cut(Exception):
    """The sign of `form` changes, so the range of its innermost name must be cut."""

    def __init__(self, form: Line) -> None:
        self.form = form


class Classes(Exception):
    """A name must be taken in each of its residue classes."""

    def __init__(self, name: str, modulus: int) -> None:
        self.name, self.modulus = name, modulus


@frozen
class Cone:
    """The points `image`(y), for all y whose coordinates are integers >= 0."""

    image: dict[str, Line]

    @property
    def coordinates(self) -> list[str]:
        return sorted({name for line in self.image.values() for name in line.slopes})

    def pulled_back(self, expr: Expr) -> Expr:
        """An expression in the cone's own coordinates."""
        return substitute(expr, {name: line.expression() for name, line in self.image.items()})

    def point(self, values: Mapping[str, int]) -> dict[str, int]:
        """The original integers, at some values of the coordinates."""
        return {
            name: int(line.constant + sum(c * values[x] for x, c in line.slopes.items()))
            for name, line in self.image.items()
        }

    def with_(self, name: str, value: Line) -> Cone:
        return Cone({x: line.at(name, value) for x, line in self.image.items()})

    def pieces(self, request: Cut | Classes) -> Iterator[Cone]:
        """Cones that together are this one, and that are a step nearer to meeting a request."""
        if isinstance(request, Classes):
            if request.modulus > MAX_MODULUS or request.name not in self.coordinates:
                raise NoBound("the cases would repeat with too long a period")
            x, m = request.name, request.modulus
            yield from (self.with_(x, Line.of(x) * m + r) for r in range(m))
            return
        slopes = request.form.slopes
        x, y = max(slopes, key=slopes.__getitem__), min(slopes, key=slopes.__getitem__)
        if slopes[x] > 0 > slopes[y]:  # either x >= y, or y > x
            both = Line.of(x) + Line.of(y)
            yield from (self.with_(x, both), self.with_(y, both + 1))
            return
        # The sign is wrong only near the origin: cut off strips until the steepest name has passed.
        x = x if slopes[x] > 0 else y
        count = max(int((-request.form.constant / slopes[x]).ceil()), 1)
        if count > MAX_STRIPS:
            raise NoBound(f"the claim changes its form more than {MAX_STRIPS} steps out")
        yield from (self.with_(x, constant(i)) for i in range(count))
        yield self.with_(x, Line.of(x) + count)

    def substitution(self) -> Expr:
        """What is put for the integers, in their order, for a reader."""
        return call("Tuple", *(line.expression() for line in self.image.values()))
