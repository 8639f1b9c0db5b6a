"""The roots of a C-finite sequence, kept as formal products so that no field is needed."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import ClassVar, NamedTuple

from attrs import frozen
from flint import fmpq, fmpz

from nzero.algebra import RationalFunction, Scalar, symbol
from nzero.algebra.factoring import MAX_FACTORED_BITS, prime_powers
from nzero.errors import NoBound

MAX_PERIOD = 10**18
MAX_PAIRS = 10**6  # of roots, in one product


class Generator(NamedTuple):
    """A nonzero number, with one logarithm fixed once and for all.

    The `free` ones (primes, the golden ratio, parameters) obey no multiplicative relation.
    """

    name: str
    free: bool


Monomial = frozenset[tuple[Generator, Fraction]]


class Roots(NamedTuple):
    """The numbers `monomial` * z, where z runs over the primitive roots of unity of `order`."""

    monomial: Monomial
    order: int


_UNIT = Roots(frozenset(), 1)
_GOLDEN = Generator("golden ratio", free=True)


@lru_cache(maxsize=4096)
def _divisors(period: int) -> list[int]:
    if period > MAX_PERIOD:
        raise NoBound("a period is too long")
    divisors = [1]
    for prime, exponent in fmpz(period).factor():
        divisors = [d * int(prime) ** i for d in divisors for i in range(exponent + 1)]
    return divisors


@lru_cache(maxsize=4096)
def _product_orders(d: int, e: int) -> list[int]:
    """The orders that a product of primitive d-th and e-th roots of unity can have."""
    period = lcm(d, e)
    if d & -d == e & -e > 1:  # with equal 2-parts, the product's is smaller
        return [f for f in _divisors(period // 2) if lcm(f, d) == lcm(f, e) == period]
    return [f for f in _divisors(period) if lcm(f, d) == lcm(f, e) == period]


def _times(x: Monomial, y: Monomial) -> Monomial:
    if not (x and y):
        return x or y
    exponents = dict(x)
    for generator, exponent in y:
        exponents[generator] = exponents.get(generator, 0) + exponent
    return frozenset(pair for pair in exponents.items() if pair[1])


@frozen
class Spectrum:
    """The span of the v^j r^v, for r among some `Roots` and j below their multiplicity.

    Roots that are written differently may be equal; that only makes the order an overestimate.
    """

    multiplicities: dict[Roots, int]

    EMPTY: ClassVar[Spectrum]

    @classmethod
    def of(cls, pairs: Iterable[tuple[Roots, int]]) -> Spectrum:
        """The span of all the given roots and multiplicities."""
        greatest: dict[Roots, int] = {}
        for roots, multiplicity in pairs:
            if multiplicity > greatest.get(roots, 0):
                greatest[roots] = multiplicity
        return cls(greatest)

    @classmethod
    def polynomial(cls, degree: int) -> Spectrum:
        return cls.of([(_UNIT, degree + 1)])

    @classmethod
    def periodic(cls, period: int) -> Spectrum:
        return cls({Roots(frozenset(), d): 1 for d in _divisors(period)})

    @classmethod
    def fibonacci(cls) -> Spectrum:
        """The golden ratio, and minus its reciprocal."""
        up, down = (frozenset([(_GOLDEN, Fraction(e))]) for e in (1, -1))
        return cls({Roots(up, 1): 1, Roots(down, 2): 1})

    @classmethod
    def geometric(cls, base: Scalar) -> Spectrum:
        """The powers of a nonzero scalar."""
        if not isinstance(base, fmpq):
            free = isinstance(base, RationalFunction) and base == symbol(min(base.names))
            monomial = frozenset([(Generator(f"({base})", free), Fraction(1))])
            return cls({Roots(monomial, 1): 1})
        exponents = (
            (Generator(str(p), p.height_bits() <= MAX_FACTORED_BITS), Fraction(e))
            for p, e in prime_powers(base)
        )
        return cls({Roots(frozenset(exponents), 1 if base > 0 else 2): 1})

    @classmethod
    def unnamed(cls, label: str, count: int, multiplicity: int) -> Spectrum:
        """`count` nonzero roots about which nothing is known. One label means the same roots."""
        generators = (Generator(f"{label} #{i}", free=False) for i in range(count))
        return cls.of((Roots(frozenset([(g, Fraction(1))]), 1), multiplicity) for g in generators)

    def __bool__(self) -> bool:
        return bool(self.multiplicities)

    @property
    def order(self) -> int:
        """The number of roots, with multiplicity: the order of a recurrence for the whole span."""
        return sum(int(fmpz(r.order).euler_phi()) * m for r, m in self.multiplicities.items())

    @property
    def greatest_multiplicity(self) -> int:
        return max(self.multiplicities.values(), default=0)

    @property
    def period(self) -> int:
        """The period of the part that is a quasi-polynomial."""
        return lcm(*(r.order for r in self.multiplicities if not r.monomial))

    @property
    def is_polynomial(self) -> bool:
        return self.multiplicities.keys() <= {_UNIT}

    def __add__(self, other: Spectrum) -> Spectrum:
        """Holds every sum."""
        return Spectrum.of([*self.multiplicities.items(), *other.multiplicities.items()])

    def __mul__(self, other: Spectrum) -> Spectrum:
        """Holds every termwise product: roots multiply, and degrees add."""
        if len(self.multiplicities) * len(other.multiplicities) > MAX_PAIRS:
            raise NoBound("the closure rules give too large an order")
        return Spectrum.of(
            (Roots(_times(r.monomial, s.monomial), order), m + k - 1)
            for r, m in self.multiplicities.items()
            for s, k in other.multiplicities.items()
            for order in _product_orders(r.order, s.order)
        )

    def along(self, slope: Fraction, period: int = 1) -> Spectrum:
        """Holds every f(i(v)), where i(v + period) = i(v) + slope * period."""
        period = lcm(period, slope.denominator)
        if slope == 0:
            return Spectrum.periodic(period)
        step = int(slope * period)
        return Spectrum.of(
            # The new roots s are those with s^period = r^step.
            (Roots(frozenset((g, e * slope) for g, e in r.monomial), order), m)
            for r, m in self.multiplicities.items()
            for target in [r.order // gcd(r.order, step)]
            for order in _divisors(target * period)
            if order // gcd(order, period) == target
        )

    def antidifference(self) -> Spectrum:
        """Holds a G with G(v + 1) - G(v) = f(v), for every f. The degree rises at the root 1."""

        def may_be_one(r: Roots) -> bool:
            return r == _UNIT or not all(generator.free for generator, _ in r.monomial)

        return Spectrum({r: m + may_be_one(r) for r, m in self.multiplicities.items()})

    def convolved(self, other: Spectrum) -> Spectrum:
        """Holds every convolution. Multiplicities add, so equal roots must be written alike."""
        mine, theirs = self.multiplicities, other.multiplicities
        if not all(generator.free for r in mine | theirs for generator, _ in r.monomial):
            raise NoBound("two roots may be equal")
        return Spectrum({r: mine.get(r, 0) + theirs.get(r, 0) for r in mine | theirs})

    def binomial_transform(self) -> Spectrum:
        """Holds the sum of binomial(v, k) f(k), for v >= the greatest multiplicity: r -> 1 + r."""
        result = Spectrum.EMPTY
        for r, m in self.multiplicities.items():
            if r == _UNIT:
                result += Spectrum.geometric(fmpq(2)) * Spectrum.polynomial(m - 1)
            elif r != Roots(frozenset(), 2):
                count = int(fmpz(r.order).euler_phi())
                if count > 1000:
                    raise NoBound("a period is too long")
                result += Spectrum.unnamed(f"1 + {sorted(r.monomial)} {r.order}", count, m)
        return result or Spectrum.polynomial(0)


Spectrum.EMPTY = Spectrum({})
