"""From a relation modulo one prime to the exact relation."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, islice, pairwise
from math import prod

from flint import fmpq, fmpz, nmod

from nzero import progress
from nzero.algebra import RationalFunction, Scalar, Surd
from nzero.algebra.elimination import first_relation
from nzero.algebra.hermite_pade import Relation
from nzero.algebra.linear import first_dependency
from nzero.algebra.modular import Lift, point_for, primes, specialised
from nzero.algebra.polynomials import Coefficients, flint_polynomial
from nzero.algebra.rational_function import quotient
from nzero.errors import TooLarge

MAX_SYMBOLIC_UNKNOWNS = 30
_MOST_UNLUCKY_PRIMES = 3
_MOST_SQUARE_ROOTS = 10  # of primes; each halves the primes that can be used


def images(terms: list[Scalar]) -> Iterator[list[nmod]]:
    """Yield the terms modulo each prime that divides none, and in which their square roots exist.

    Parameters get generic values. There are no images if the terms hold too many square roots.
    """
    surds = [term for term in terms if isinstance(term, Surd)]
    radicands = {d for surd in surds for d in surd.parts}
    atoms = {d: [int(q) for q, _ in fmpz(d).factor()] + [-1] * (d < 0) for d in radicands}
    needed = {q for factors in atoms.values() for q in factors}
    if not terms or len(needed) > _MOST_SQUARE_ROOTS:
        return
    point, nonzero = point_for(terms), [term != 0 for term in terms]
    numbers = specialised(terms, point)

    def image(surd: Surd, prime: int) -> nmod:
        parts = zip(surd.parts, specialised(list(surd.parts.values()), point), strict=True)
        return sum(nmod(c, prime) * prod(nmod(q, prime).sqrt() for q in atoms[d]) for d, c in parts)

    for prime in primes():
        if all(pow(q, prime // 2, prime) == 1 for q in needed):
            with suppress(ZeroDivisionError):
                values = [
                    image(a, prime) if isinstance(a, Surd) else nmod(a, prime) for a in numbers
                ]
                if list(map(bool, values)) == nonzero:
                    yield values


def lifted(first: Relation, others: Iterable[Relation | None]) -> list[Coefficients] | None:
    """The relation over Z whose images, all scaled alike, are `first` and the `others`."""
    shape, unlucky = [len(p) for p in first], 0
    lift = Lift(sum(shape))
    lift.add(_flat(first), first[0].modulus())
    for image in others:
        progress.report("Lifting a relation", lift.primes)
        if image is None or [len(p) for p in image] != shape:
            if (unlucky := unlucky + 1) > _MOST_UNLUCKY_PRIMES:
                break
            continue
        prime, residues, vector = image[0].modulus(), _flat(image), lift.rationals()
        if vector and all(
            (c.p - r * c.q) % prime == 0 for c, r in zip(vector, residues, strict=True)
        ):
            return [p[::-1] for p in _split(_integral(vector), shape)]
        lift.add(residues, prime)
    return None


def solved(
    shape: Relation, entry: Callable[[int, int, int], Scalar], equations: Iterable[int]
) -> list[Coefficients] | None:
    """The relation with parameters or surds, whose nonzero coefficients are those of `shape`.

    In the k-th equation, the coefficient of x^j in the i-th polynomial multiplies entry(i, j, k).
    """
    places = [(i, j) for i, p in enumerate(shape) for j in range(len(p))]
    unknowns = [(i, j) for i, j in places if shape[i][j]]
    if len(unknowns) > MAX_SYMBOLIC_UNKNOWNS:
        return None
    rows = ([entry(i, j, k) for i, j in unknowns] for k in equations)
    informative = (row for row in rows if any(c != 0 for c in row))
    system = list(islice(informative, len(unknowns) + 2))
    vector = _dependency(system) if system else None
    if vector is None or len(vector) < len(unknowns):
        return None
    values = dict(zip(unknowns, vector, strict=True))
    return normalised(_split([values.get(at, fmpq(0)) for at in places], [len(p) for p in shape]))


def normalised(relation: Sequence[Coefficients]) -> list[Coefficients]:
    """A relation with coprime coefficients, whose first polynomial has a positive leading one."""
    lead = next(p[-1] for p in relation if p)
    return _split(_integral([c / lead for p in relation for c in p]), [len(p) for p in relation])


def _dependency(rows: list[list[Scalar]]) -> list[Scalar] | None:
    """The first dependency among the columns. Fractions of polynomials would swell."""
    if any(isinstance(c, Surd) for row in rows for c in row):
        return first_dependency(rows)
    columns = (dict(enumerate(column)) for column in zip(*rows, strict=True))
    try:
        return first_relation(columns, len(rows[0]))
    except TooLarge:
        return None


def _flat(relation: Relation) -> list[int]:
    # Leading coefficients are the smallest, so they give away the denominator soonest.
    return [int(c) for p in relation for c in reversed(p.coeffs())]


def _split(vector: list[Scalar], lengths: list[int]) -> list[Coefficients]:
    return [tuple(vector[i:j]) for i, j in pairwise(accumulate(lengths, initial=0))]


def _integral(vector: list[Scalar]) -> list[Scalar]:
    """A vector with an entry 1, scaled to coprime integers or polynomials."""
    for i in range(len(vector)):
        for part in _parts(vector[i]):
            if isinstance(part, RationalFunction) and not part.denominator.is_one():
                vector = [c * quotient(part.denominator) for c in vector]
    parts = [part for c in vector for part in _parts(c)]
    numbers = (p.numerator.coeffs() if isinstance(p, RationalFunction) else [p] for p in parts)
    scale = flint_polynomial([c for part in numbers for c in part]).denom()
    return [c * scale for c in vector]


def _parts(value: Scalar) -> list[Scalar]:
    return list(value.parts.values()) if isinstance(value, Surd) else [value]
