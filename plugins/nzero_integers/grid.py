"""A cone on which the difference is C-finite in each coordinate: a finite grid decides."""

from math import prod

from flint import fmpq

from nzero.language import Expr
from nzero.plugin import Lemma, NoBound
from nzero.routes.cfinite.closure.rules import shape_of
from nzero.routes.cfinite.closure.scope import Scope
from nzero_integers.cones import Cut, Line

MAX_POINTS = 200_000

GRID = Lemma(
    "Grid",
    "Let f be a function of several integers >= 0. Suppose that, whatever the others are, f obeys"
    " a linear recurrence with constant coefficients in the i-th, of order d_i and from s_i on."
    " If f is 0 wherever each i-th integer is below s_i + d_i, then f is 0 everywhere.",
    "The recurrence in the first integer carries the zeros to all its values. Then the one in the"
    " second does, and so on.",
)


def sides(expr: Expr, coordinates: list[str]) -> list[int]:
    """How many values of each coordinate decide whether an expression is 0."""
    shape = shape_of(expr, Scope(dict.fromkeys(coordinates, 0), frozenset(), None))
    starts = dict.fromkeys(coordinates, 0)
    for direction, (_, last) in shape.walls.cuts.items():
        if any(slope < 0 for _, slope in direction):
            raise Cut(Line({name: fmpq(slope) for name, slope in direction}))
        # The other coordinates only add to u.x, so one alone takes it past the last wall.
        for name, slope in direction:
            starts[name] = max(starts[name], -(-last // slope))
    found = [starts[name] + shape.spectrum(name).order for name in coordinates]
    if prod(found) > MAX_POINTS:
        raise NoBound(f"a grid would have more than {MAX_POINTS:,} points")
    return found
