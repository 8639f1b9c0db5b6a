"""From a relation modulo one prime to the exact relation."""

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, islice, pairwise

from flint import fmpq, nmod

from nzero import progress
from nzero.algebra import RationalFunction, Scalar, Surd, parameters_of
from nzero.algebra.hermite_pade import Relation
from nzero.algebra.linear import first_dependency
from nzero.algebra.modular import Lift, generic_point, primes, specialised
from nzero.algebra.polynomials import Coefficients, flint_polynomial
from nzero.algebra.rational_function import quotient
from nzero.algebra.scalars import is_rational

MAX_SYMBOLIC_UNKNOWNS = 30
_MOST_UNLUCKY_PRIMES = 3


def images(terms: list[Scalar]) -> Iterator[list[nmod]]:
    """Yield the terms modulo one prime after another, with numbers for their parameters."""
    if not terms or any(isinstance(term, Surd) for term in terms):
        return
    numbers = specialised(terms, generic_point(parameters_of(terms)))
    for prime in primes():
        try:
            yield [nmod(number, prime) for number in numbers]
        except ZeroDivisionError:
            continue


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
    """The relation with parameters whose coefficients are nonzero where those of `shape` are.

    In the k-th equation, the coefficient of x^j in the i-th polynomial multiplies entry(i, j, k).
    """
    places = [(i, j) for i, p in enumerate(shape) for j in range(len(p))]
    unknowns = [(i, j) for i, j in places if shape[i][j]]
    if len(unknowns) > MAX_SYMBOLIC_UNKNOWNS:
        return None
    rows = ([entry(i, j, k) for i, j in unknowns] for k in equations)
    informative = (row for row in rows if any(c != 0 for c in row))
    system = list(islice(informative, len(unknowns) + 2))
    vector = first_dependency(system) if system else None
    if vector is None or len(vector) < len(unknowns):
        return None
    lead = vector[len([i for i, _ in unknowns if i == unknowns[0][0]]) - 1]
    values = dict(zip(unknowns, _integral([c / lead for c in vector]), strict=True))
    return _split([values.get(place, fmpq(0)) for place in places], [len(p) for p in shape])


def _flat(relation: Relation) -> list[int]:
    # Leading coefficients are the smallest, so they give away the denominator soonest.
    return [int(c) for p in relation for c in reversed(p.coeffs())]


def _split(vector: list[Scalar], lengths: list[int]) -> list[Coefficients]:
    return [tuple(vector[i:j]) for i, j in pairwise(accumulate(lengths, initial=0))]


def _integral(vector: list[Scalar]) -> list[Scalar]:
    """A vector with an entry 1, scaled to coprime integers or polynomials."""
    if is_rational(vector):
        scale = flint_polynomial(vector).denom()
        return [c * scale for c in vector]
    for i in range(len(vector)):
        if isinstance(vector[i], RationalFunction):
            scale = quotient(vector[i].denominator)
            vector = [c * scale for c in vector]
    parts = (c.numerator.coeffs() if isinstance(c, RationalFunction) else [c] for c in vector)
    scale = flint_polynomial([c for part in parts for c in part]).denom()
    return [c * scale for c in vector]
