"""The set of heights at which a condition holds. Far from 0 it must be periodic."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import lcm

from nzero.language import Expr, N, compile_expression, plain, substitute
from nzero.plugin import BadInput, CFinite, NoBound, TooLarge, Undefined
from nzero.routes.cfinite import expression_bound

MAX_HEIGHT = 2000  # of one that a condition singles out
MAX_PERIOD = 60


class Heights:
    """The heights between a floor and a ceiling that obey a condition on h; all, if it is None.

    Above all the `irregular` heights, and below them all, the set repeats with `period`.

    >>> from nzero.notation import parse
    >>> late = Heights(parse("h % 3 == 1 or h == 14"), 0, None)
    >>> late.period, max(late.irregular)
    (3, 14)
    """

    def __init__(self, condition: Expr | None, floor: int | None, ceiling: int | None) -> None:
        self.condition, self.floor, self.ceiling = condition, floor, ceiling
        self.is_everything = condition is None
        self.period, self.irregular = 1, list[int]()
        if condition is None:
            return
        self._holds = cache(compile_expression(condition, ["h"]))
        for sign, limit in ((1, ceiling), (-1, floor)):
            if limit is None:
                self._follow(condition, sign)

    def __contains__(self, height: int) -> bool:
        if self.condition is None:
            return True
        low = height if self.floor is None else self.floor
        high = height if self.ceiling is None else self.ceiling
        try:
            return low <= height <= high and self._holds(height) != 0
        except Undefined as error:
            cause = f"the condition {plain(self.condition)} has no value at h = {height}"
            raise BadInput(f"{cause}: {error.cause}", key="avoid") from None

    def _follow(self, condition: Expr, sign: int) -> None:
        """Find the period in one direction, from a bound on the condition's truth value."""
        try:
            space = expression_bound(substitute(condition, {"h": N * sign}), 0).space
        except NoBound as reason:
            raise BadInput(
                f"the condition {plain(condition)} is not shown to be periodic for large h;"
                f" use remainders such as h % 3 and comparisons with numbers ({reason})"
            ) from None
        assert isinstance(space, CFinite)
        if space.start > MAX_HEIGHT or space.order > MAX_HEIGHT:
            raise TooLarge(f"too many states: a condition tells over {MAX_HEIGHT:,} heights apart")

        def holds(distance: int) -> bool:
            return sign * distance in self

        period = _period(holds, space.start, space.order)
        self.period = lcm(self.period, period)
        # The period holds from the bound's start, and often from before it.
        nearer = range(space.start - 1, -1, -1)
        last = next((d for d in nearer if holds(d) != holds(d + period)), -1)
        self.irregular.append(sign * last)


def _period(holds: Callable[[int], bool], start: int, order: int) -> int:
    """The least period of a sequence that is C-finite of at most this order from `start` on.

    Its difference from a shift of it obeys the same recurrence, so `order` cases decide.
    """
    for period in range(1, MAX_PERIOD + 1):
        if all(holds(d) == holds(d + period) for d in range(start, start + order)):
            return period
    raise TooLarge(f"too many states: a condition has a period above {MAX_PERIOD}")
