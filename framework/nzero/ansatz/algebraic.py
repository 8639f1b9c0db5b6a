"""The algebraic ansatz: the generating function is a root of a polynomial."""

from nzero.algebra import ZERO
from nzero.ansatz._evidence import box_sizes, leading_zeros
from nzero.plugin import Ansatz, Fit, Sample, hookimpl


class AlgebraicAnsatz(Ansatz):
    name = "algebraic"
    summary = "a polynomial equation P(t, F) = 0 for the generating function F"
    rank = 70
    example = "{problem: formula, params: {term: 'binomial(3*n, n)/(2*n + 1)'}}"

    def sizes(self, count: int) -> str:
        from nzero.ansatz._least_equation import MAX_DEGREE, MAX_TERMS

        return box_sizes("degree in F", MAX_DEGREE, min(count, MAX_TERMS))

    def fit(self, sample: Sample) -> Fit | None:
        from nzero.ansatz._least_equation import least_equation
        from nzero.routes.algebraic import AlgebraicEquation

        zeros = leading_zeros(sample.terms)
        if not (found := least_equation(sample.terms[zeros:])):
            return None
        # The equation is that of G/t^zeros: multiply it by a power of t.
        polynomial, spare = found
        shifts = [zeros * (len(polynomial) - 1 - j) for j in range(len(polynomial))]
        common = min(s + leading_zeros(p) for s, p in zip(shifts, polynomial, strict=True) if p)
        padded = (
            ((ZERO,) * s + p)[common:] if p else p for s, p in zip(shifts, polynomial, strict=True)
        )
        return Fit(AlgebraicEquation(tuple(padded), sample.offset), sample.offset, spare)


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [AlgebraicAnsatz()]
