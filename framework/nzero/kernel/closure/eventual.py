"""The eventual sign and fractional part of a C-finite expression in one variable.

Both need its actual recurrence. Its bound, of order d, makes 2d terms enough to find that.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from math import lcm

from attrs import evolve
from flint import fmpq

from nzero.algebra.linear import first_dependency
from nzero.algebra.polynomials import without_root_one
from nzero.algebra.scalars import is_rational
from nzero.errors import BadInput
from nzero.kernel.closure.scope import Scope, refusal
from nzero.kernel.closure.shape import Shape
from nzero.kernel.closure.walls import Walls
from nzero.language import Expr, compile_expression

MAX_ORDER = 200
MAX_CLASSES = 5000
MAX_STEPS = 2**20


class Tail:
    """An expression in one variable v >= `least`, which is regular from `start` on."""

    def __init__(self, expr: Expr, shape: Shape, scope: Scope) -> None:
        names = scope.varying(expr)
        variable = min(names)
        least = scope.variables.get(variable)
        if len(names) > 1 or least is None:
            raise refusal(expr, "as what is rounded or compared")
        self.expr, self.shape, self.variable, self.least = expr, shape, variable, least
        self.start, self.spectrum = shape.walls.last(variable, least), shape.spectrum(variable)
        self.function = compile_expression(expr, [variable])

    def values(self, start: int, step: int, count: int) -> list[fmpq]:
        try:
            values = [self.function(start + step * i) for i in range(count)]
        except BadInput as error:
            raise refusal(self.expr, error.cause) from error
        if not is_rational(values):
            raise refusal(self.expr, "its values are not rational")
        return values

    def recurrence(self, start: int, step: int) -> list[fmpq]:
        """The least c, ending in 1, with sum of c[i] f(v + i step) = 0 on a progression."""
        order = self.spectrum.along(Fraction(step)).order
        if order > MAX_ORDER:
            raise refusal(self.expr, "its order is too large to round or compare it")
        values = self.values(start, step, 2 * order)
        dependency = first_dependency([values[i : i + order + 1] for i in range(order)])
        assert dependency is not None
        return dependency

    def periodic_from(self, start: int, period: int, denominator: int) -> Shape:
        walls = Walls.sign_of({self.variable: Fraction(1)}, Fraction(-start), Fraction(-self.least))
        shape = Shape.periodic({self.variable: period}, walls, denominator)
        return evolve(shape, steps=self.shape.steps)

    def fractional_part(self) -> Shape:
        """With an integer recurrence, the last terms modulo 1 return to an earlier state."""
        recurrence = self.recurrence(self.start, 1)
        if any(c.q != 1 for c in recurrence):
            raise refusal(self.expr, "its denominators grow, so it cannot be rounded")
        taps = [-int(c.p) for c in recurrence[:-1]]
        first = self.values(self.start, 1, len(taps))
        modulus = reduce(lcm, (int(value.q) for value in first), 1)
        state = tuple(int((value * modulus).p) % modulus for value in first)
        seen: dict[tuple[int, ...], int] = {}
        while state not in seen:
            if len(seen) * len(taps) > 2 * MAX_STEPS:
                raise refusal(self.expr, "the period of its fractional part is too long")
            seen[state] = len(seen)
            following = sum(c * x for c, x in zip(taps, state, strict=True)) % modulus
            state = (*state, following)[1:]
        return self.periodic_from(self.start + seen[state], len(seen) - seen[state], modulus)

    def sign(self) -> Shape:
        """The sign (+, 0 or -), where it can be shown to settle on each residue class."""
        period = self.spectrum.period
        if period > MAX_CLASSES:
            raise refusal(self.expr, "its period is too long to compare it")
        start = max(self.settled(self.start + r, period) for r in range(period))
        return self.periodic_from(start, period, 1)

    def settled(self, start: int, step: int) -> int:
        """A point of the progression from which on the sign is constant.

        Write the recurrence as (differencing)^m times R. If R gives each term as a non-negative
        combination of earlier ones, then once f, its first m - 1 differences and the terms of
        the m-th that R reads all have one strict sign, they keep it.
        """
        recurrence = self.recurrence(start, step)
        rest, m = without_root_one(recurrence[::-1])

        def one_sign(i: int) -> bool:
            row, state = self.values(start + step * i, step, len(recurrence) - 1), []
            for _ in range(m):
                state.append(row[0])
                row = [y - x for x, y in pairwise(row)]
            return all(x > 0 for x in state + row) or all(x < 0 for x in state + row)

        limit = MAX_STEPS**3 if len(rest) == 1 else MAX_STEPS // 64
        if any(c > 0 for c in rest[1:]) or (i := _first(one_sign, limit)) is None:
            raise refusal(self.expr, "its eventual sign is not known")
        return start + step * i


def _first(holds: Callable[[int], bool], limit: int) -> int | None:
    """The least i >= 0 with a property that, once true, stays true."""
    low, high = -1, 0
    while not holds(high):
        if high > limit:
            return None
        low, high = high, 2 * high + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
