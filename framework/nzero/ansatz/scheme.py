"""The generating function of a transfer matrix, solved for instead of fitted.

The equations of the states have the solution u (I - t M)^-1 v, so det(I - t M) is a denominator.
"""

from flint import fmpq_mat

from nzero import progress
from nzero.algebra import ONE, ZERO, Scalar, Surd
from nzero.algebra.polynomials import (
    Coefficients,
    flint_polynomial,
    fraction_in,
    polynomial_in,
    product,
    trimmed,
)
from nzero.algebra.scalars import is_rational, scalar
from nzero.ansatz._least_denominator import least_denominator
from nzero.ansatz._rational import fit_of
from nzero.kernel import Sequence, Space
from nzero.plugin import Ansatz, Fit, Sample, hookimpl
from nzero.routes.cfinite import CFinite


class SchemeAnsatz(Ansatz):
    name = "scheme"
    summary = "a rational generating function, solved from the problem's transfer matrix"
    rank = 21
    example = "{problem: banded-matrix, params: {row: [2, 3], column: [2, 4, 5]}}"

    def applies(self, sequence: Sequence) -> bool:
        return False  # wherever it could, c-finite finds the same function

    def terms_needed(self, sequence: Sequence, space: Space) -> int | None:
        if not isinstance(space, CFinite):
            return None
        return max(space.start - sequence.offset, 0) + space.order

    def fit(self, sample: Sample) -> Fit | None:
        automaton = getattr(sample.sequence, "automaton", None)
        if automaton is None or not sample.complete:
            return None
        rows = [{j: scalar(c) for j, c in row.items()} for row in automaton.system.rows]
        if any(
            isinstance(c, Surd) for c in [*sample.terms, *(c for r in rows for c in r.values())]
        ):
            # Over surds there is no quick gcd, and the least denominator is easier to fit.
            terms = sample.sequence.terms(2 * len(sample.terms))
            least = least_denominator(terms, len(terms) // 2)
            return fit_of(sample, least, 0) if least else None
        denominator = _determinant(rows)
        numerator = product(sample.terms, denominator, len(sample.terms))
        return fit_of(sample, _in_lowest_terms(numerator, denominator), 0)


def _determinant(rows: list[dict[int, Scalar]]) -> Coefficients:
    """det(I - t M). With symbols, it comes from the traces of the powers (Newton's identities)."""
    size = len(rows)
    power = [[row.get(j, ZERO) for j in range(size)] for row in rows]
    if all(map(is_rational, power)):
        return trimmed(fmpq_mat(power).charpoly().coeffs()[::-1])
    traces, found = [], [ONE]
    for m in range(1, size + 1):
        progress.report("Solving the scheme", m, size)
        traces.append(sum((power[i][i] for i in range(size)), ZERO))
        found.append(-sum(p * c for p, c in zip(traces, reversed(found), strict=True)) / m)
        power = [
            [sum((c * power[i][j] for i, c in row.items()), ZERO) for j in range(size)]
            for row in (rows if m < size else ())
        ]
    return trimmed(found)


def _in_lowest_terms(numerator: Coefficients, denominator: Coefficients) -> Coefficients:
    """The denominator, with constant term 1, once the common factors are cancelled."""
    if is_rational(numerator + denominator):
        p, q = map(flint_polynomial, (numerator, denominator))
        least = tuple((q // q.gcd(p)).coeffs())
    else:
        _, least = fraction_in(
            polynomial_in(numerator, "_t") / polynomial_in(denominator, "_t"), "_t"
        )
    return tuple(c / least[0] for c in least)


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [SchemeAnsatz()]
