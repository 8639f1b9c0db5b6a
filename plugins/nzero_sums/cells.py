"""Cells: the integer points (n, k1, ..., kd) at which some linear forms are not negative.

Every question is about large n. Fourier-Motzkin elimination answers it, and errs on one side only:
a cell that it calls empty has no point.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from math import gcd
from operator import mul

from attrs import frozen
from flint import fmpq

from nzero.algebra import ZERO, Scalar, as_integer, symbol
from nzero.errors import TooLarge
from nzero.routes.precursive.region import Affine

MAX_WALLS = 400  # during an elimination
ALWAYS = -(10**18)  # the n from which something holds that holds for all n

Slopes = tuple[int, ...]
Wall = tuple[Slopes, int]  # slopes . x + constant >= 0, with coprime slopes


def names(size: int) -> list[str]:
    """The coordinates. No spec can spell those of the summation."""
    return ["n", *(f"_k{i}" for i in range(1, size))]


def dot(x: Slopes, y: Slopes) -> int:
    return sum(map(mul, x, y))


def negated(slopes: Slopes) -> Slopes:
    return tuple(-a for a in slopes)


@frozen
class Form:
    """`slopes` . (n, k1, ...) + `c`. The slopes are integers, and `c` may be any constant."""

    slopes: Slopes
    c: Scalar = ZERO

    @classmethod
    def axes(cls, size: int) -> list[Form]:
        """The coordinates themselves."""
        return [cls(tuple(int(i == j) for j in range(size))) for i in range(size)]

    @property
    def value(self) -> Scalar:
        pairs = zip(self.slopes, names(len(self.slopes)), strict=True)
        return sum((symbol(name) * a for a, name in pairs if a), self.c)

    @property
    def is_integer(self) -> bool:
        """Whether its values at integer points are integers. If not, none of them is."""
        return as_integer(self.c) is not None

    @property
    def whole(self) -> int:
        """An integer that rises by 1 when 1 is added."""
        return Affine(c=self.c).whole

    def __add__(self, other: Form | Scalar) -> Form:
        if isinstance(other, Form):
            return Form(
                tuple(map(sum, zip(self.slopes, other.slopes, strict=True))), self.c + other.c
            )
        return Form(self.slopes, self.c + other)

    def __sub__(self, other: Form | Scalar) -> Form:
        return self + other * -1

    def __mul__(self, factor: int) -> Form:
        return Form(tuple(a * factor for a in self.slopes), self.c * factor)

    def __neg__(self) -> Form:
        return self * -1

    def at(self, point: Sequence[Form]) -> Form:
        """The form, with other forms for its coordinates."""
        constant = sum((x.c * a for a, x in zip(self.slopes, point, strict=True) if a), self.c)
        return Form(slopes_at(self.slopes, point), constant)


def slopes_at(slopes: Slopes, point: Sequence[Form]) -> Slopes:
    columns = zip(*(x.slopes for x in point), strict=True)
    return tuple(dot(slopes, column) for column in columns)


def moved(step: Slopes) -> list[Form]:
    """The point (n, k1, ...) plus a step."""
    return [x + by for x, by in zip(Form.axes(len(step)), step, strict=True)]


@frozen
class Cell:
    """The integer points that are on the good side of every wall."""

    walls: tuple[Wall, ...] = ()

    @property
    def forms(self) -> list[Form]:
        return [Form(slopes, fmpq(c)) for slopes, c in self.walls]

    def where(self, *forms: Form) -> Cell:
        """The part on which some integer forms are at least 0."""
        return Cell(_tightest([*self.walls, *((f.slopes, int(f.c.p)) for f in forms)]))

    def __and__(self, other: Cell) -> Cell:
        return Cell(_tightest([*self.walls, *other.walls]))

    def at(self, point: Sequence[Form]) -> Cell:
        """The cell in other coordinates."""
        return Cell().where(*(form.at(point) for form in self.forms))

    def empty_from(self) -> int | None:
        """An n from which on the cell has no point, if one can be shown."""
        return _empty_from(self.walls)

    @property
    def shape(self) -> tuple[Slopes, ...]:
        """The slopes of the walls that hold a k. They give the limit of the cell divided by n."""
        return tuple(slopes for slopes, _ in self.walls if any(slopes[1:]))


def reaches(shape: Iterable[Slopes], slopes: Slopes) -> bool:
    """Whether a form grows without bound somewhere in a cell of this shape."""
    return _empty_from(_tightest([*((s, 0) for s in shape), (slopes, -gcd(*slopes) or -1)])) is None


@lru_cache(maxsize=4096)
def facets(shape: tuple[Slopes, ...]) -> tuple[Slopes, ...]:
    """The walls that the limit of a cell needs, given that it has an interior."""
    return tuple(s for s in shape if reaches((t for t in shape if t != s), negated(s)))


def _tightest(walls: Iterable[Wall]) -> tuple[Wall, ...]:
    """Of parallel walls the innermost counts. Rounding its constant loses no integer point."""
    least: dict[Slopes, int] = {}
    for slopes, c in walls:
        if (g := gcd(*slopes)) > 1:
            slopes, c = tuple(a // g for a in slopes), c // g
        if g or c < 0:
            least[slopes] = min(c, least.get(slopes, c))
    return tuple(sorted(least.items()))


@lru_cache(maxsize=2**15)
def _empty_from(walls: tuple[Wall, ...]) -> int | None:
    if any(not any(slopes) for slopes, _ in walls):
        return ALWAYS
    # An equation with a coefficient of 1 gives a variable exactly, which keeps track of parity.
    for slopes, c in walls:
        if (other := (negated(slopes), -c)) in walls and 1 in slopes:
            i = max(i for i, a in enumerate(slopes) if a == 1)
            lower, upper = _sides(walls, i)
            pairs = [*product([(slopes, c)], upper), *product(lower, [other])]
            first = _empty_from(_without(walls, i, pairs))
            if i > 0 or first == ALWAYS:
                return first
    choices = [(i, *_sides(walls, i)) for i in range(1, len(walls[0][0]) if walls else 0)]
    sizes = [
        (len(lower) * len(upper), i, lower, upper) for i, lower, upper in choices if lower or upper
    ]
    if not sizes:  # only n >= -c and n <= c are left
        return min((c + 1 for slopes, c in walls if slopes[0] < 0), default=None)
    count, i, lower, upper = min(sizes)
    if count > MAX_WALLS:
        raise TooLarge("the range of summation has too many walls")
    return _empty_from(_without(walls, i, product(lower, upper)))


def _sides(walls: tuple[Wall, ...], i: int) -> tuple[list[Wall], list[Wall]]:
    """The walls that bound a coordinate from below, and from above."""
    return [w for w in walls if w[0][i] > 0], [w for w in walls if w[0][i] < 0]


def _without(
    walls: tuple[Wall, ...], i: int, pairs: Iterable[tuple[Wall, Wall]]
) -> tuple[Wall, ...]:
    """The walls without a coordinate, and what some pairs of its lower and upper bounds imply."""
    rest = [wall for wall in walls if wall[0][i] == 0]
    for (s, c), (t, d) in pairs:
        slopes = tuple(b * s[i] - a * t[i] for a, b in zip(s, t, strict=True))
        rest.append((slopes, d * s[i] - c * t[i]))
    return _tightest(rest)
