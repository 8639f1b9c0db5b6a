"""Hyperplanes that cut the integer points into cells, on each of which an expression is regular."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from math import ceil, gcd, lcm

from attrs import Factory, frozen

from nzero.errors import NoBound

MAX_DIRECTIONS = 300

# A primitive integer vector, as sorted (variable, nonzero entry) pairs; the first entry is > 0.
Direction = tuple[tuple[str, int], ...]
Slopes = Mapping[str, Fraction]


@frozen
class Walls:
    """For each direction u with cuts (low, high): the walls u.x >= c, for c = low..high."""

    cuts: dict[Direction, tuple[int, int]] = Factory(dict)

    @classmethod
    def sign_of(cls, slopes: Slopes, low: Fraction, high: Fraction) -> Walls:
        """Walls that decide whether slopes.x + c >= 0, for every c in [low, high]."""
        entries = sorted((name, s) for name, s in slopes.items() if s)
        if not entries:
            return cls()
        unit = Fraction(
            gcd(*(s.numerator for _, s in entries)), lcm(*(s.denominator for _, s in entries))
        )
        sign = 1 if entries[0][1] > 0 else -1
        direction = tuple((name, int(sign * s / unit)) for name, s in entries)
        ends = ceil(-high / unit), ceil(-low / unit)
        return cls({direction: ends if sign > 0 else _reversed(ends)})

    def __or__(self, other: Walls) -> Walls:
        cuts = dict(self.cuts)
        for direction, (low, high) in other.cuts.items():
            ends = cuts.get(direction, (low, high))
            cuts[direction] = min(low, ends[0]), max(high, ends[1])
        if len(cuts) > MAX_DIRECTIONS:
            raise NoBound("the sums split into too many cases")
        return Walls(cuts)

    def last(self, variable: str, least: int) -> int:
        """Where the last cell starts, on the half-line `variable` >= `least`."""
        assert self.cuts.keys() <= {((variable, 1),)}
        return max([least, *(high for _, high in self.cuts.values())])

    def cross(self, variable: str) -> bool:
        """Whether some wall depends on a variable."""
        return any(variable in dict(direction) for direction in self.cuts)

    def eliminate(self, variable: str) -> tuple[Walls, list[Slopes]]:
        """Project along a variable k.

        Each wall that depends on k reads k >= slopes.x + c. Return walls in the other variables
        x that fix the order of all these cut points, and the slopes of each.
        """
        walls = Walls({u: ends for u, ends in self.cuts.items() if variable not in dict(u)})
        points = []
        for direction, ends in self.cuts.items():
            others = dict(direction)
            if a := others.pop(variable, 0):
                low, high = ends if a > 0 else _reversed(ends)
                slopes = {name: Fraction(-w, a) for name, w in others.items()}
                points.append((slopes, Fraction(low, abs(a)), Fraction(high, abs(a))))
        for (s, s_low, s_high), (r, r_low, r_high) in combinations(points, 2):
            gap = {x: s.get(x, Fraction(0)) - r.get(x, 0) for x in sorted(s.keys() | r.keys())}
            # A tie may go to either side; this choice makes the last cell the larger one.
            if next((slope for slope in gap.values() if slope), 0) > 0:
                walls |= Walls.sign_of(gap, s_low - r_high, s_high - r_low)
            else:
                walls |= Walls.sign_of(
                    {x: -g for x, g in gap.items()}, r_low - s_high, r_high - s_low
                )
        return walls, [slopes for slopes, _, _ in points]


def _reversed(ends: tuple[int, int]) -> tuple[int, int]:
    """On integers, u.x >= c fails exactly when -u.x >= 1 - c."""
    return 1 - ends[1], 1 - ends[0]
