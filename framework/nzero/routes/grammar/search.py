"""The search for a parametrisation. It works modulo primes, and what it finds is checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from operator import mul
from typing import Any

from flint import fmpq, fmpq_mpoly, nmod_mat, nmod_poly

from nzero import progress
from nzero.algebra import ONE
from nzero.algebra.hermite_pade import Relation, series_relations
from nzero.algebra.modular import primes
from nzero.algebra.polynomial_kernel import lifted
from nzero.errors import NoBound
from nzero.routes.grammar.parametrisation import PLANE, Parametrisation, by_powers_of_y
from nzero.routes.grammar.system import System

LENGTHS = (24, 48, 96, 150, 220, 320, 480, 780, 1100)
DEGREES = (2, 4, 6, 10, 16, 20, 32)  # a curve is also found at any greater degree
MAX_WORK = 25 * 10**10
_SPARE = 10

Series = list[Any]
Residues = dict[Any, int]


def parametrised(system: System, wanted: str) -> Parametrisation:
    """The system's solution on a curve. If it can be, y is the unknown that is `wanted`."""
    curves: dict[int, fmpq_mpoly | None] = {}
    lengths, series = lengths_for(system.affordable), system.solution(1)
    for length in lengths:
        if _work(system, series, length) > MAX_WORK:
            break
        progress.report("Solving the system", length, lengths[-1])
        series = system.solution(length)
        for i, y in enumerate(_generators(system, series, wanted)):
            curves[i] = curve = curves.get(i) or curve_through(y)
            found = curve and _on_curve(curve, y, series)
            if found and found.solves(system):
                return found
            if curve and not _fits(curve, y):
                del curves[i]
    raise NoBound(
        f"the series is algebraic, but {len(series[wanted]):,} terms of its system of"
        f" {len(series):,} equations do not give its equation"
    )


def _work(system: System, known: dict[str, Series], length: int) -> int:
    """Roughly the cost of a search with more terms, whose sizes grow as the known ones did."""
    last = [ONE * c for s in known.values() for c in s[-8:]]
    bits = max(c.height_bits() for c in last) * length // len(next(iter(known.values())))
    return int(length**2 * bits * (system.products + len(known) // 4 + 20))


def least_equation(found: Parametrisation, above: fmpq_mpoly, below: fmpq_mpoly) -> fmpq_mpoly:
    """The irreducible polynomial with the root above/below: guessed, and then substituted."""
    degree = int(found.curve.degrees()[0])
    divisors = [d for d in range(1, degree + 1) if degree % d == 0]
    for length in (x for x in LENGTHS if 2 * x >= len(found.root)):
        curve = curve_through(found.expansion(above, below, length), divisors)
        if curve and found.is_root(curve, above, below):
            return curve
    raise NoBound(f"the series is algebraic, but {LENGTHS[-1]:,} terms do not give its equation")


def lengths_for(affordable: int) -> list[int]:
    """The numbers of terms to search with, in turn."""
    return sorted({max(min(length, affordable), 1) for length in LENGTHS})


def _generators(system: System, series: dict[str, Series], wanted: str) -> Iterator[Series]:
    """Series that may generate the field of all the unknowns; those of small height first."""
    yield series[wanted]
    roots = system.nonlinear or list(series)
    if roots[0] != wanted:
        yield series[roots[0]]
    if len(roots) > 1:
        yield _combination([series[name] for name in roots], range(1, len(roots) + 1))


def _combination(series: list[Series], weights: Any) -> Series:
    return [sum(map(mul, column, weights)) for column in zip(*series, strict=True)]


def _fits(curve: fmpq_mpoly, y: Series) -> bool:
    prime = next(primes())
    return _at(curve, _powers(y, int(curve.degrees()[0]), prime), len(y)).is_zero()


def _powers(y: Series, degree: int, prime: int) -> list[nmod_poly]:
    image = nmod_poly(y, prime)
    powers = [image**0]
    for _ in range(degree):
        powers.append(powers[-1].mul_low(image, len(y)))
    return powers


def _at(polynomial: fmpq_mpoly, powers: list[nmod_poly], length: int) -> nmod_poly:
    rows = (nmod_poly(p.coeffs(), powers[0].modulus()) for p in by_powers_of_y(polynomial))
    return sum(map(mul, rows, powers), 0 * powers[0]).truncate(length)


def _relation(columns: list[nmod_poly], length: int) -> Relation | None:
    """The shortest relation among series, scaled so that it is the same modulo any prime."""
    relations = series_relations(columns, length, _SPARE)
    if not relations or relations.equations < length:
        return None
    found = relations.found[0]
    scale = 1 / next(c for p in reversed(found) for c in p.coeffs() if c)
    return [p * scale for p in found]


def _monomials(relation: Relation) -> Residues:
    return {(j, i): int(c) for j, p in enumerate(relation) for i, c in enumerate(p.coeffs()) if c}


def curve_through(y: Series, degrees: Iterable[int] = DEGREES) -> fmpq_mpoly | None:
    """An irreducible polynomial that seems to have the root y."""
    for degree in (d for d in degrees if d * d <= len(y)):

        def image(prime: int, degree: int = degree) -> Residues | None:
            relation = _relation(_powers(y, degree, prime), len(y))
            return _monomials(relation) if relation else None

        if found := lifted(image):
            factors = (p for p, _ in PLANE.from_dict(found).factor()[1] if p.degrees()[0] > 0)
            if curve := next((p for p in factors if _fits(p, y)), None):
                return curve
    return None


def _on_curve(curve: fmpq_mpoly, y: Series, series: dict[str, Series]) -> Parametrisation | None:
    """Each series as A(t, y)/(D(t) dP/dy). Without dP/dy, the A would be far larger.

    A combination of them all gives D and the monomials of the A, and one elimination the rest.
    """
    length, slope, names = len(y), curve.derivative("y"), list(series)
    degree = int(curve.degrees()[0])

    def image(prime: int) -> Residues | None:
        powers = _powers(y, degree - 1, prime)
        scale = _at(slope, powers, length)
        images = [nmod_poly(series[name], prime) for name in names]
        mixed = sum((p * pow(48271, i + 7, prime) for i, p in enumerate(images)), 0 * scale)
        relation = _relation([*powers, mixed.mul_low(scale, length)], length)
        if not relation or relation[-1].is_zero():
            return None
        below, monomials = relation[-1], list(_monomials(relation[:-1]))
        scale = scale.mul_low(below, length)
        rows = [_padded(p, length) for p in powers]
        columns = [([0] * i + rows[j])[:length] for j, i in monomials]
        columns += [_padded(p.mul_low(scale, length), length) for p in images]
        echelon, rank = nmod_mat(columns, prime).transpose().rref()
        if rank != len(monomials):
            return None
        residues: Residues = {(None, key): c for key, c in _monomials([below]).items()}
        for k, name in enumerate(names, rank):
            column = (((name, key), int(echelon[row, k])) for row, key in enumerate(monomials))
            residues.update(pair for pair in column if pair[1])
        return residues

    if not (found := lifted(image)):
        return None
    parts: dict[str | None, dict[Any, fmpq]] = {name: {} for name in (None, *names)}
    for (name, monomial), c in found.items():
        parts[name][monomial] = c
    numerators = {name: PLANE.from_dict(parts[name]) for name in names}
    root = tuple(ONE * c for c in y)
    return Parametrisation(curve, root, numerators, PLANE.from_dict(parts[None]) * slope)


def _padded(p: nmod_poly, length: int) -> list[int]:
    return [*map(int, p.coeffs()), *[0] * (length - len(p))]
