"""Bounds on a number that depends on indices, each of which lies in a range."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import ceil, floor, inf

from flint import fmpq

from nzero.algebra import RationalFunction, symbol
from nzero.algebra.operators import composed
from nzero.errors import BadInput
from nzero.language.evaluate import evaluate
from nzero.language.tree import Add, Call, Expr, Mul, Num, Pow, Sym, free_names

Limit = Fraction | int | float  # the only floats are inf and -inf
Range = tuple[Limit, Limit]
Ranges = Mapping[str, Range]

_ANY: Range = (-inf, inf)
_FAR = 10**12


def times(x: Limit, y: Limit) -> Limit:
    """A product in which 0 times inf is 0."""
    return x * y if x and y else 0


def range_of(expr: Expr, ranges: Ranges) -> Range:
    """Numbers between which an expression lies, wherever it is defined.

    >>> from nzero.notation import parse
    >>> range_of(parse("k^2 - 3*k"), {"k": (5, inf)})
    (Fraction(10, 1), inf)
    """
    (a, b), (c, d) = _as_polynomial(expr, ranges), _by_parts(expr, ranges)
    low, high = max(a, c), min(b, d)
    return -inf if low < -_FAR else min(low, _FAR), inf if high > _FAR else max(high, -_FAR)


def never_zero(expr: Expr, ranges: Ranges) -> bool:
    """Whether a number is shown not to be 0. A parameter is generic."""
    if not free_names(expr) & ranges.keys():
        return bool(evaluate(expr) != 0)
    match expr:
        case Mul(factors):
            return all(never_zero(factor, ranges) for factor in factors)
        case Pow(base):
            return never_zero(base, ranges)
    low, high = range_of(expr, ranges)
    return low > 0 or high < 0


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _as_polynomial(expr: Expr, ranges: Ranges) -> Range:
    """Measured from the least indices, a polynomial may have terms of one sign only."""
    value = None
    with suppress(BadInput):
        value = evaluate(expr)
    if isinstance(value, fmpq):
        return _fraction(value), _fraction(value)
    if not (isinstance(value, RationalFunction) and value.denominator.is_one()):
        return _ANY
    least = {name: ranges.get(name, _ANY)[0] for name in value.names}
    if -inf in least.values():
        return _ANY
    moved = composed(value, {name: symbol(name) + floor(low) for name, low in least.items()})
    corner = moved.subs(dict.fromkeys(least, 0))
    others, at = (moved - corner).numerator.coeffs(), _fraction(corner)
    return at if min(others) > 0 else -inf, at if max(others) < 0 else inf


def _product(x: Range, y: Range) -> Range:
    corners = [times(a, b) for a in x for b in y]
    return min(corners), max(corners)


def _by_parts(expr: Expr, ranges: Ranges) -> Range:
    match expr:
        case Sym(name):
            return ranges.get(name, _ANY)
        case Add(terms):
            lows, highs = zip(*(range_of(term, ranges) for term in terms), strict=True)
            return sum(lows), sum(highs)
        case Mul(factors):
            return reduce(_product, (range_of(factor, ranges) for factor in factors))
        case Pow(base, exponent):
            b, e = range_of(base, ranges)[0], range_of(exponent, ranges)[0]
            if b >= 1 and e >= 0:
                return b ** min(floor(e), 64), inf
        case Call("floor" | "ceiling", (x,)):
            low, high = range_of(x, ranges)
            return low if low == -inf else floor(low), high if high == inf else ceil(high)
        case Call("factorial" | "fibonacci" | "lucas" | "catalan", (x,)):
            if (low := range_of(x, ranges)[0]) >= 0:
                return max(low - 1, 0), inf
        case Call("Mod", (_, Num(modulus))) if modulus > 0:
            return 0, _fraction(modulus)
        case Call("Abs", (x,)):
            low, high = range_of(x, ranges)
            return max(low, -high, 0), inf
    return _ANY
