"""The first linear relation among vectors of rational functions of one variable, by primes.

Fraction-free elimination passes through minors that are far larger than the relation. Here the
system is solved in power series modulo a prime, and the relation is rebuilt from those.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq, fmpz_poly, nmod_mat, nmod_poly

from nzero.algebra.modular import Lift, minimal_polynomial, primes
from nzero.algebra.polynomials import flint_polynomial
from nzero.errors import NoBound, TooLarge

MAX_WORK = 10**9  # the cube of the number of vectors, times the square of the precision
_MOST_PRIMES = 60
_POINT = 48271**3  # where the series are taken; a bad point only makes the search fail
_SPARE = 8


class Vector(NamedTuple):
    """Polynomials over a common denominator."""

    entries: list[fmpz_poly]
    denominator: fmpz_poly

    @classmethod
    def reduced(cls, entries: list[fmpz_poly], denominator: fmpz_poly) -> Vector:
        """The vector in lowest terms."""
        common = reduce(fmpz_poly.gcd, entries, denominator)
        return cls([p // common for p in entries], denominator // common)


def common_denominator(vectors: Sequence[Vector]) -> fmpz_poly:
    """The least common multiple of the denominators."""
    return reduce(lambda p, q: p // p.gcd(q) * q, (v.denominator for v in vectors))


def lifted(image: Callable[[int], dict[Any, int] | None]) -> dict[Any, fmpq] | None:
    """Rational numbers from their nonzero residues, modulo as many primes as it seems to take."""
    keys: list[Any] = []
    for prime in islice(primes(), _MOST_PRIMES):
        if not (residues := image(prime)):
            break
        if not keys:
            keys, lift = list(residues), Lift(len(residues))
        lift.add([residues.get(key, 0) for key in keys], prime)
        if values := lift.rationals():
            return dict(zip(keys, values, strict=True))
    return None


def seem_dependent(vectors: Sequence[Vector]) -> bool:
    """Whether vectors are dependent at one point modulo one prime. If not, they are independent."""
    return int(_at_point(vectors, next(primes())).rank()) < len(vectors)


def _at_point(vectors: Sequence[Vector], prime: int) -> nmod_mat:
    return nmod_mat([[nmod_poly(p, prime)(_POINT) for p in v.entries] for v in vectors], prime)


def relation(vectors: Sequence[Vector]) -> list[fmpz_poly]:
    """Polynomials q, the last not 0, with sum of q[j] vectors[j] = 0. The result is checked.

    All the vectors but the last must be independent, and there must be some.

    >>> t, one = fmpz_poly([0, 1]), fmpz_poly([1])
    >>> relation([Vector([one, t], one), Vector([t, t * t], t + 1)])
    [(-1)*x, x + 1]
    """
    precision, most = 32, (MAX_WORK / len(vectors) ** 3) ** 0.5

    def image(prime: int) -> dict[Any, int] | None:
        nonlocal precision
        while not (found := _modulo(vectors, prime, precision)):
            if precision >= int(most):
                raise TooLarge("the linear algebra would pass its limit")
            precision = min(2 * precision, int(most))
        precision = 2 * max(map(len, found)) + _SPARE
        # The leading coefficients are the smallest, and give away the denominator soonest.
        rows = reversed(list(enumerate(found)))
        return {(j, i): int(p[i]) for j, p in rows for i in reversed(range(len(p))) if p[i]}

    if not (values := lifted(image)):
        raise TooLarge("the linear algebra would pass its limit")
    scale, width = flint_polynomial(list(values.values())).denom(), max(i for _, i in values) + 1
    weights = [
        fmpz_poly([(values.get((j, i), fmpq(0)) * scale).p for i in range(width)])
        for j in range(len(vectors))
    ]
    if weights[-1].is_zero() or not all(p.is_zero() for p in combined(weights, vectors).entries):
        raise NoBound("a relation found modulo primes failed its check")
    return weights


def combined(weights: Sequence[fmpz_poly], vectors: Sequence[Vector]) -> Vector:
    """The sum of weights[j] vectors[j], not in lowest terms."""
    common = common_denominator(vectors)
    total = [fmpz_poly()] * len(vectors[0].entries)
    for weight, vector in zip(weights, vectors, strict=True):
        scale = weight * (common // vector.denominator)
        total = [x + scale * p for x, p in zip(total, vector.entries, strict=True)]
    return Vector(total, common)


def _modulo(vectors: Sequence[Vector], prime: int, precision: int) -> list[nmod_poly] | None:
    """The relation modulo a prime, with its last polynomial monic, if the precision shows it."""
    shift = nmod_poly([_POINT, 1], prime)

    def series(p: fmpz_poly) -> nmod_poly:
        return nmod_poly(p, prime).compose(shift).truncate(precision)

    # As many coordinates as there are unknown weights decide them.
    echelon, rank = _at_point(vectors[:-1], prime).rref()
    if rank < len(vectors) - 1:
        raise NoBound("the vectors of a relation are dependent at the point of the search")
    chosen = [next(i for i, c in enumerate(row) if c) for row in echelon.tolist()]
    rows = [[series(v.entries[i]) for v in vectors] for i in chosen]
    last = series(vectors[-1].denominator).inverse_series_trunc(precision)
    ratios = [
        x.mul_low(series(v.denominator), precision).mul_low(last, precision)
        for x, v in zip(_kernel(rows, shift**0, precision), vectors, strict=True)
    ]
    mixed = sum((x * pow(_POINT, j + 2, prime) for j, x in enumerate(ratios)), 0 * shift)
    annihilator = minimal_polynomial([int(mixed[i]) for i in range(precision)], prime)
    if 2 * (len(annihilator) - 1) + _SPARE > precision:
        return None
    below, back = nmod_poly(annihilator[::-1], prime), nmod_poly([-_POINT, 1], prime)
    below /= below.leading_coefficient()
    return [x.mul_low(below, len(annihilator)).compose(back) for x in ratios]


def _kernel(rows: list[list[nmod_poly]], one: nmod_poly, precision: int) -> list[nmod_poly]:
    """The vector of series that ends in 1 and is annihilated by r rows of length r + 1."""
    done = []
    while rows:
        lead, *rest = rows.pop(next(i for i, row in enumerate(rows) if row[0][0]))
        inverse = lead.inverse_series_trunc(precision)
        done.append(pivot := [p.mul_low(inverse, precision) for p in rest])
        rows = [
            [x - first.mul_low(p, precision) for x, p in zip(row, pivot, strict=True)]
            for first, *row in rows
        ]
    solution = [one]
    for pivot in reversed(done):
        terms = (p.mul_low(x, precision) for p, x in zip(pivot, solution, strict=True))
        solution.insert(0, -sum(terms, 0 * one))
    return solution
