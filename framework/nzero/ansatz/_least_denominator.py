"""The least Q with Q * (the terms' series) = P, where P/Q has a given length at most.

The length of P/Q is max(deg Q, deg P + 1). Rational terms are fitted modulo primes and lifted,
as the fractions inside an exact Berlekamp-Massey run are far larger than its answer.
"""

from collections.abc import Sequence
from itertools import count, islice

from flint import fmpq, fmpq_poly, nmod_mat, nmod_poly

from nzero import progress
from nzero.algebra import ONE, ZERO, Scalar, Surd, parameters_of
from nzero.algebra.linear import first_dependency
from nzero.algebra.modular import (
    Lift,
    minimal_polynomial,
    point_for,
    primes_for,
    residues,
    specialised,
)
from nzero.algebra.polynomials import (
    Coefficients,
    flint_polynomial,
    fraction_in,
    interpolate,
    polynomial_in,
    product,
    trimmed,
)
from nzero.algebra.scalars import is_rational
from nzero.algebra.surd_recurrence import likely_denominator
from nzero.ansatz._sparse_denominator import sparse_denominator

MAX_SYMMETRIC_TERMS = 400
SHORT = 12  # a length at which the fractions in an exact run stay small


def least_denominator(
    terms: list[Scalar], longest: int, guess: Sequence[int] = ()
) -> Coefficients | None:
    """The denominator, with constant term 1; `longest` is at most half the number of terms.

    A `guess` is tried before any lifting. Rational terms are compared only modulo primes.
    """
    if not any(term != 0 for term in terms):
        return (ONE,)
    if is_rational(terms):
        return _over_rationals(terms, longest, guess)
    if any(isinstance(term, Surd) for term in terms):
        return _over_surds(terms, longest)
    names = parameters_of(terms)
    generic = specialised(terms, point_for(terms))
    annihilator = _annihilator(
        flint_polynomial(generic), len(terms), next(primes_for(generic)), longest
    )
    if annihilator is None:
        return None
    length = len(annihilator) - 1
    enough = terms[: 2 * length]

    def fits(found: Coefficients | None) -> bool:
        return found is not None and len(product(terms, found, len(terms))) <= length

    # Polynomial terms have a denominator with polynomial coefficients (Fatou's lemma).
    if all(isinstance(term, fmpq) or term.denominator.is_one() for term in enough):
        if len(names) == 1:
            found = _by_interpolation(enough, min(names), length)
        else:
            found = sparse_denominator(enough, names, length)
        if fits(found):
            return found
    found = _berlekamp_massey(enough, length)
    return found if fits(found) else None


def _annihilator(series: fmpq_poly, count: int, prime: int, longest: int) -> list[int] | None:
    """The denominator modulo a prime, padded so that its last index is the length."""
    low = residues(series.numer(), count, prime)
    backwards = minimal_polynomial(low, prime)[::-1]
    length = len(backwards) - 1
    numerator = nmod_poly(low, prime).mul_low(nmod_poly(backwards, prime), count)
    return backwards if length <= longest and numerator.degree() < length else None


def _over_rationals(
    terms: list[fmpq], longest: int, guess: Sequence[int] = ()
) -> Coefficients | None:
    series, source = flint_polynomial(terms), primes_for(terms)
    first = _annihilator(series, len(terms), prime := next(source), longest)
    if first is None:
        return None
    if guess and guess[0] == 1 and nmod_poly(list(guess), prime) == nmod_poly(first, prime):
        candidate = fmpq_poly(list(guess))
        if _fits_modulo(next(source), series, candidate, len(terms), len(first) - 1):
            return tuple(candidate.coeffs())
    lift, used, attempt = Lift(len(first)), min(2 * len(first), len(terms)), 1
    lift.add(first, prime)
    head = series.truncate(used).numer()
    # By Cramer's rule the answer is a quotient of determinants of terms.
    most_primes = len(first) * (head.height_bits() + len(first).bit_length()) // 30 + 4
    if len(first) <= SHORT:  # lifting is quadratic in the height, and an exact run is not
        most_primes = min(most_primes, 4 * SHORT)
    for prime in islice(source, most_primes):
        if lift.primes >= attempt:
            attempt = lift.primes + 1 + lift.primes // 8
            if vector := lift.rationals():
                candidate = flint_polynomial(vector)
                if _fits_modulo(prime, series, candidate, len(terms), lift.length - 1):
                    return trimmed(vector)
                if series.mul_low(candidate, used).degree() < lift.length - 1:
                    return None  # the later terms agreed only modulo the first prime
        progress.report("Lifting a recurrence", lift.primes)
        image = minimal_polynomial(residues(head, used, prime), prime)[::-1]
        if len(image) > lift.length:  # the first prime was unlucky
            return _berlekamp_massey(terms, longest)
        if len(image) == lift.length:
            lift.add(image, prime)
    return _berlekamp_massey(terms, longest)


def _fits_modulo(prime: int, series: fmpq_poly, q: fmpq_poly, count: int, length: int) -> bool:
    """Test a denominator at a prime that did not make it. The kernel makes the exact product."""
    numerator = nmod_poly(series.numer(), prime).mul_low(nmod_poly(q.numer(), prime), count)
    return bool(q.degree() <= length and numerator.degree() < length)


def _over_surds(terms: list[Scalar], longest: int) -> Coefficients | None:
    found = likely_denominator(terms, longest) if longest > SHORT else None
    if found and len(product(terms, found, len(terms))) < len(found):
        return trimmed(found)
    return _berlekamp_massey(terms, longest)


def _by_interpolation(terms: list[Scalar], name: str, length: int) -> Coefficients | None:
    """For polynomial terms in one parameter: fit at 1, 2, ..., until the interpolants settle."""
    polynomials = [flint_polynomial(fraction_in(term, name)[0]) for term in terms]
    degree = max(0, *(p.degree() for p in polynomials))
    points: list[fmpq] = []
    rows: list[Coefficients] = []
    attempt = 8
    for point in islice(map(fmpq, count(1)), 5 * (degree + length) + 24):
        values = [p(point) for p in polynomials]
        found = _over_rationals(values, length)
        if not found or max(len(found) - 1, len(product(values, found, len(values)))) < length:
            continue  # a factor cancels at this point
        points.append(point)
        rows.append(found + (ZERO,) * (length + 1 - len(found)))
        if len(points) >= attempt:
            attempt += max(8, attempt // 4)
            steps = range(int(points[0]), int(point) + 1)  # equal steps are quicker
            nodes = steps if len(steps) == len(points) else points
            columns = [interpolate(nodes, column) for column in zip(*rows, strict=True)]
            if all(len(column) <= len(points) - 2 for column in columns):
                return trimmed([polynomial_in(column, name) for column in columns])
    return None


def _berlekamp_massey(terms: list[Scalar], longest: int) -> Coefficients | None:
    """Massey's algorithm over any field (IEEE Trans. Inform. Theory 15, 1969)."""
    current, previous = [ONE], [ONE]
    length, gap, previous_error = 0, 1, ONE
    for n in range(len(terms)):
        progress.report("Fitting c-finite", n, len(terms))
        error = sum((c * terms[n - i] for i, c in enumerate(current[: n + 1])), ZERO)
        if error != 0:
            corrected = current + [ZERO] * (gap + len(previous) - len(current))
            ratio = error / previous_error
            for i, c in enumerate(previous, gap):
                corrected[i] -= ratio * c
            if 2 * length <= n:
                length, previous, previous_error, gap = n + 1 - length, current, error, 0
                if length > longest:
                    return None
            current = corrected
        gap += 1
    return trimmed(current)


def symmetric_denominator(terms: list[fmpq], spare: int) -> Coefficients | None:
    """A denominator that reads the same backwards, up to sign (the thesis's GuessSymRec).

    Order d has only d/2 unknowns, so 3d/2 terms determine it, where a general one needs 2d.
    """
    if len(terms) > MAX_SYMMETRIC_TERMS:
        return None
    prime, series = next(primes_for(terms)), flint_polynomial(terms)
    low = residues(series.numer(), len(terms), prime)
    greatest = (2 * (len(terms) - spare) + 1) // 3
    for order, sign in ((d, sign) for d in (greatest - 1, greatest) for sign in (1, -1) if d > 1):
        # The unknowns are the pairs (q_i, q_(d-i)), from the middle out.
        pairs = [i for i in range(order // 2, -1, -1) if sign == 1 or 2 * i != order]
        if nmod_mat(_folded(low, order, sign, pairs), prime).rank() == len(pairs):
            continue
        q, dependency = [ZERO] * (order + 1), first_dependency(_folded(terms, order, sign, pairs))
        for i, c in zip(pairs, dependency or [], strict=False):
            q[i] += c
            q[order - i] += sign * c
        if not any(q):
            continue
        denominator = flint_polynomial(q[next(i for i, c in enumerate(q) if c) :])
        numerator = series.mul_low(denominator, len(terms))
        if numerator.degree() < denominator.degree():
            denominator //= denominator.gcd(numerator)
            return tuple((denominator / denominator[0]).coeffs())
    return None


def _folded(a: list[Scalar], order: int, sign: int, pairs: list[int]) -> list[list[Scalar]]:
    return [[a[n - i] + sign * a[n - order + i] for i in pairs] for n in range(order, len(a))]
