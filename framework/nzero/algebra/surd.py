"""Sums of square roots of rationals, as in Binet's formula.

Square roots of distinct squarefree integers are linearly independent, so equality is decided
by comparing coefficients.
"""

from __future__ import annotations

from math import gcd
from typing import Any

from flint import fmpq, fmpz

from nzero.algebra.field import FieldElement
from nzero.algebra.rational_function import RationalFunction
from nzero.errors import BadInput, TooLarge

MAX_RADICAND_BITS = 128  # the squarefree part is found by factoring
MAX_ROOTS = 10_000  # in a product: each new prime under a root may double them


def sqrt(value: fmpq) -> Any:
    """The principal square root of a rational number.

    >>> (1 + sqrt(fmpq(5))) * (1 - sqrt(fmpq(5)))
    -4
    """
    radicand = value.p * value.q
    if radicand >= 0 and radicand.is_square():
        return fmpq(radicand.isqrt(), value.q)
    if radicand.bit_length() > MAX_RADICAND_BITS:
        raise TooLarge(f"a square root of a non-square of more than {MAX_RADICAND_BITS} bits")
    outside, inside = fmpz(1), 1 if radicand > 0 else -1
    for prime, exponent in radicand.factor():
        outside *= prime ** (exponent // 2)
        inside *= int(prime) ** (exponent % 2)
    return Surd({inside: fmpq(outside, value.q)})


def _collect(parts: dict[int, Any]) -> Any:
    parts = {d: c for d, c in sorted(parts.items()) if c != 0}
    return parts.get(1, fmpq(0)) if parts.keys() <= {1} else Surd(parts)


def _parts(value: Any) -> dict[int, Any]:
    if isinstance(value, Surd):
        return value.parts
    return {1: value if isinstance(value, RationalFunction) else fmpq(value)}


class Surd(FieldElement):
    """The sum of c * sqrt(d) over `parts` {d: c}, with d squarefree and some d other than 1."""

    __slots__ = ("parts",)

    def __init__(self, parts: dict[int, Any]) -> None:
        self.parts = parts

    def __add__(self, other: Any) -> Any:
        total = dict(self.parts)
        for d, c in _parts(other).items():
            total[d] = total.get(d, 0) + c
        return _collect(total)

    def __mul__(self, other: Any) -> Any:
        total: dict[int, Any] = {}
        for d, b in self.parts.items():
            for e, c in _parts(other).items():
                common = gcd(d, e)
                sign = -1 if d < 0 and e < 0 else 1
                radicand = d * e // common**2
                total[radicand] = total.get(radicand, 0) + b * c * (sign * common)
            if len(total) > MAX_ROOTS:
                raise TooLarge(f"a product would have over {MAX_ROOTS:,} different square roots")
        return _collect(total)

    def inverse(self) -> Any:
        # Times its conjugate under sqrt(p) -> -sqrt(p), the number no longer holds sqrt(p).
        if min(self.parts) < 0:
            flipped = {d for d in self.parts if d < 0}
        else:
            prime = fmpz(max(self.parts)).factor()[0][0]
            flipped = {d for d in self.parts if d % prime == 0}
        conjugate = Surd({d: -c if d in flipped else c for d, c in self.parts.items()})
        return conjugate / (self * conjugate)

    def __pow__(self, exponent: int) -> Any:
        if exponent <= 0:
            return self.inverse() ** -exponent if exponent else fmpq(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def floor(self) -> fmpz:
        """The floor, from rational enclosures that shrink until they hold no integer."""
        if any(d < 0 or not isinstance(c, fmpq) for d, c in self.parts.items()):
            raise BadInput("only real numbers can be compared or rounded")
        scale = fmpz(2) ** 32
        while True:
            centre = sum(c * (d * scale**2).isqrt() for d, c in self.parts.items())
            radius = sum(abs(c) for c in self.parts.values())
            low = ((centre - radius) / scale).floor()
            if low == ((centre + radius) / scale).floor():
                return low
            scale *= scale

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and self.parts == other.parts

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return " + ".join(f"({c})*sqrt({d})" for d, c in self.parts.items())
