"""The hypergeometric solutions of a recurrence p0(n) a(n) + ... + pd(n) a(n - d) = 0.

Two hypergeometric terms are of one *type* if their quotient is a rational function. A type is
given by h(n)/h(n - 1) = z f1(n)^e1 f2(n)^e2 ..., with one f for each class of shifts among the
factors of p0 and pd (Petkovšek). The recurrence's behaviour for large n fixes z
and the total degree, and rules out most exponents (van Hoeij). For each type that is left, a/h
has a recurrence of its own, whose rational solutions come from linear algebra (Abramov).
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product, zip_longest
from math import comb, prod

from attrs import frozen
from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, as_integer, parameters_of, symbol
from nzero.algebra.linear import row_reduce
from nzero.algebra.operators import common_denominator, degree_in, integer_roots, shifted
from nzero.algebra.polynomials import Coefficients, fraction_in, polynomial_in
from nzero.ansatz._hypergeometric import factored, shift_classes
from nzero.errors import TooLarge

MAX_TYPES = 30_000  # choices of exponents
MAX_DEGREE = 80  # of the numerator or denominator of a rational solution
MAX_SYMBOLIC_DEGREE = 14

_N = symbol("n")


@frozen
class Growth:
    """The solutions with a(n)/a(n - 1) ~ z n^`slope`, where z is a root of `polynomial`.

    The polynomial is written in the variable n.
    """

    slope: fmpq
    polynomial: Scalar

    def roots(self) -> Counter[Scalar]:
        """The z that are rational in the parameters, if the slope is an integer."""
        factors = factored(self.polynomial)[1] if self.slope.q == 1 else Counter()
        return Counter({-f[0]: e for f, e in factors.items() if len(f) == 2})


def growths(operator: Coefficients) -> Iterator[Growth]:
    """One for each edge of the Newton polygon, which is the upper hull of the (i, deg pi)."""
    leads = {i: fraction_in(p, "n")[0] for i, p in enumerate(operator) if p != 0}
    i = 0
    while later := [j for j in leads if j > i]:
        slopes = {j: ONE * (len(leads[j]) - len(leads[i])) / (j - i) for j in later}
        slope = max(slopes.values())
        edge = [i, *(j for j in later if slopes[j] == slope)]
        polynomial = sum((leads[j][-1] * _N ** (edge[-1] - j) for j in edge), ZERO)
        yield Growth(slope, polynomial)
        i = edge[-1]


def types(operator: Coefficients) -> Iterator[Scalar]:
    """A quotient h(n)/h(n - 1) for each type that a solution can have."""
    below, above = (shift_classes(factored(p)[1]) for p in (operator[0], operator[-1]))
    members = list({**below, **above})
    ranges = [range(-below[f].total(), above[f].total() + 1) for f in members]
    if prod(map(len, ranges)) > MAX_TYPES:
        raise TooLarge("the recurrence has too many types of solution")
    by_degree: dict[int, list[tuple[int, ...]]] = {}
    for exponents in product(*ranges):
        degree = sum(e * (len(f) - 1) for f, e in zip(members, exponents, strict=True))
        by_degree.setdefault(degree, []).append(exponents)
    for growth in growths(operator):
        for z in growth.roots():
            # Such a solution is n!^slope z^n n^c (1 + o(1)), where c is a root of `indicial`.
            indicial, _ = _indicial(_cleared(twisted(operator, z * _N ** int(growth.slope.p))))
            powers = [-f[0] for f in factored(indicial)[1] if len(f) == 2]
            for exponents in by_degree.get(int(growth.slope.p), ()) if powers else ():
                factors = [(f, e) for f, e in zip(members, exponents, strict=True) if e]
                power = sum((e * f[-2] for f, e in factors), ZERO)
                if any(as_integer(power - c) is not None for c in powers):
                    yield prod((polynomial_in(f, "n") ** e for f, e in factors), start=z)


def twisted(operator: Coefficients, quotient: Scalar) -> Coefficients:
    """The recurrence of a/h, where h(n)/h(n - 1) = `quotient`. Its first coefficient is 1."""
    weights, scale = [], operator[0]
    for i, p in enumerate(operator):
        weights.append(p / scale)
        scale *= shifted(quotient, -i)
    return tuple(weights)


def _cleared(values: Sequence[Scalar]) -> Coefficients:
    scale = common_denominator(values)
    return tuple(value * scale for value in values)


def _indicial(operator: Coefficients) -> tuple[Scalar, int]:
    """P and b such that the operator takes n^c to P(c) n^(c + b) + ...; P is written in n."""
    terms, falling = [], ONE
    for j in range(len(operator)):  # the coefficient of the j-th backward difference
        weight = sum((comb(i, j) * p for i, p in enumerate(operator)), ZERO) * (-1) ** j
        if p := fraction_in(weight, "n")[0]:
            terms.append((len(p) - 1 - j, p[-1] * falling))
        falling *= _N - j
    b = max(rise for rise, _ in terms)
    return sum((term for rise, term in terms if rise == b), ZERO), b


def _universal_denominator(operator: Coefficients) -> Scalar:
    """A multiple of the denominator of each u that the operator takes to a polynomial.

    The first pole of u in a class of shifts is a zero of p0(n), and the last one of pd(n + d).
    """
    ends = operator[0], shifted(operator[-1], len(operator) - 1)
    first, last = (shift_classes(factored(p)[1]) for p in ends)
    total = ONE
    for f in filter(last.__contains__, first):
        for k in range(min(last[f]), max(first[f]) + 1):
            from_first = sum(e for i, e in first[f].items() if i >= k)
            from_last = sum(e for i, e in last[f].items() if i <= k)
            total *= shifted(polynomial_in(f, "n"), k) ** min(from_first, from_last)
            if degree_in(total, "n") > MAX_DEGREE:
                raise TooLarge("a rational solution would have too many poles")
    return total


def rational_solutions(
    operator: Coefficients, forcings: Sequence[Scalar] = ()
) -> list[tuple[Scalar, list[Scalar]]]:
    """A basis of the (u, c) with u rational and operator(u) + the sum of c[j] forcings[j] = 0.

    Each c ends in as many zeros as it can.

    >>> rational_solutions((_N + 1, -_N))
    [((1)/(n + 1), [])]
    """
    size, cleared = len(operator), _cleared([*operator, *forcings])
    operator, forcings = cleared[:size], cleared[size:]
    below, (indicial, rise) = _universal_denominator(operator), _indicial(operator)
    degrees = [*integer_roots(indicial), *(degree_in(g, "n") - rise for g in forcings if g != 0)]
    count = max(max(degrees) + degree_in(below, "n") + 1, 0) if degrees else 0
    if count > (MAX_SYMBOLIC_DEGREE if parameters_of(cleared) - {"n"} else MAX_DEGREE):
        raise TooLarge("a rational solution would have too high a degree")
    cleared = _cleared([*(p / shifted(below, -i) for i, p in enumerate(operator)), *forcings])
    images = [
        sum((p * (_N - i) ** j for i, p in enumerate(cleared[:size])), ZERO) for j in range(count)
    ]
    kernel = _kernel([fraction_in(p, "n")[0] for p in (*images, *cleared[size:])])
    return [(polynomial_in(v[:count], "n") / below, v[count:]) for v in kernel]


def _kernel(columns: list[Coefficients]) -> list[list[Scalar]]:
    """A basis of the linear relations among some polynomials."""
    echelon = row_reduce(list(zip_longest(*columns, fillvalue=ZERO)))
    pivots = {next(j for j, c in enumerate(row) if c != 0): row for row in echelon}
    return [
        [-pivots[j][free] if j in pivots else ONE * int(j == free) for j in range(len(columns))]
        for free in range(len(columns))
        if free not in pivots
    ]
