"""Sums of p(m) X^m/m!, with p a polynomial, in terms of V(X, h), the sum of X^m/m! for m <= h.

As m (m - 1) ... (m - i + 1) X^m/m! = X^i X^(m-i)/(m - i)!, Newton's series of p reduces any such
sum to values of V. Values of V whose h are a constant apart differ by a few explicit terms.
"""

from itertools import pairwise

from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, as_integer, parameters_of, symbol
from nzero.algebra.polynomials import fraction_in, value_at
from nzero.errors import NoBound
from nzero.routes.auxiliary.atoms import (
    Atoms,
    Factorial,
    Power,
    Range,
    affine,
    at,
    degree,
    limited,
    raised,
)

MAX_POLYNOMIAL_DEGREE = 60
MAX_TERMS_WRITTEN_OUT = 200
_MOST_ABSORBED = 20

_OTHER_SUM = "a sum is not one of p(m)*X^m/m!, with p a polynomial"


class ExponentialSums:
    """The sums of one claim. `known` lists each X and h, with the value of V(X, h)."""

    def __init__(self, atoms: Atoms) -> None:
        self.atoms = atoms
        self.known: list[tuple[Scalar, Scalar, Scalar]] = []

    def total(self, term: Scalar, where: Range) -> Scalar:
        """The sum of a term over a range that is not empty."""
        k = where.variable
        p, ratio, m = self._split(term, where)
        sign, shift = affine(m, where)[1][k], at(m, k, 0)
        if abs(sign) != 1:
            raise NoBound(_OTHER_SUM)
        # As k = sign (m - shift), the term is p(k) X^(m - shift)/m!.
        x = ratio**sign
        low, high = (shift + sign * limit for limit in (where.low, where.high)[::sign])
        above, (below,) = fraction_in(p, k)
        limited(len(above), MAX_POLYNOMIAL_DEGREE)
        differences = [value_at(above, sign * (i - shift)) / below for i in range(len(above))]
        total, weight = ZERO, self.atoms.power(x, -shift, None)
        for i in range(len(above)):
            part = self._partial_sum(x, high - i) - self._partial_sum(x, low - 1 - i)
            total += differences[0] * weight * part
            differences, weight = [q - p for p, q in pairwise(differences)], weight * x / (i + 1)
        return total

    def _split(self, term: Scalar, where: Range) -> tuple[Scalar, Scalar, Scalar]:
        """The polynomial p(k), the ratio and the affine m(k) with term = p ratio^k/m!."""
        k, ratio, arguments = where.variable, ONE, []
        for name in sorted(parameters_of([term])):
            meaning, (up, down) = self.atoms.meanings.get(name), degree(term, name)
            if isinstance(meaning, Power) and meaning.variable == k:
                term *= raised(symbol(name), down - up)
                ratio *= raised(meaning.base, up - down)
            elif isinstance(meaning, Factorial) and k in parameters_of([meaning.argument]):
                term *= symbol(name)
                arguments.append(meaning.argument)
            else:
                continue
            if name in parameters_of([term]):
                raise NoBound(_OTHER_SUM)
        if len(arguments) == 1:
            for m in (arguments[0] + i for i in range(_MOST_ABSORBED)):
                if degree(term, k)[1] == 0:
                    return term, ratio, m
                term *= m + 1  # 1/m! = (m + 1)/(m + 1)!
        raise NoBound(_OTHER_SUM)

    def _partial_sum(self, x: Scalar, h: Scalar) -> Scalar:
        """V(x, h)."""
        if (last := as_integer(h)) is not None:
            return self._terms(x, ZERO, last + 1)
        self.atoms.need_natural(h, None)
        for other, end, value in self.known:
            if other == x and (gap := as_integer(h - end)) is not None:
                return value + self._terms(x, end + 1, gap) - self._terms(x, h + 1, -gap)
        self.known.append((x, h, symbol(self.atoms.fresh())))
        return self.known[-1][2]

    def _terms(self, x: Scalar, first: Scalar, count: int) -> Scalar:
        """The sum of x^m/m! over `count` values of m from `first` on."""
        indices = (first + fmpq(i) for i in range(limited(max(count, 0), MAX_TERMS_WRITTEN_OUT)))
        atoms = self.atoms
        return sum((atoms.power(x, m, None) / atoms.factorial(m, None) for m in indices), ZERO)

    def identify(self, value: Scalar, name: str) -> None:
        """From now on write the one V in `value` through the variable `name`, which equals it."""
        for i, (x, h, atom) in enumerate(self.known):
            unknown = min(parameters_of([atom]))
            if atom == symbol(unknown) and degree(value, unknown) == (1, 0):
                constant = at(value, unknown, 0)
                slope = at(value, unknown, 1) - constant
                self.atoms.need_nonzero(slope, None)
                self.known[i] = x, h, (symbol(name) - constant) / slope
                return
