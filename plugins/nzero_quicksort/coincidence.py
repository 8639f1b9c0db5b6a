"""Two costs with the same whole distribution: their generating functions obey one equation."""

from collections import Counter, defaultdict
from math import factorial
from typing import TypeAlias

from flint import fmpq_poly

from nzero.algebra import as_integer
from nzero.errors import NoBound
from nzero.kernel.sequence import Sequence
from nzero.kernel.space import Bound, Lemma, Step
from nzero.language import Expr, N, Sym, add, call, mul, polynomial_expression
from nzero.routes.cfinite.space import CFinite
from nzero.routes.harmonic.ratio import VARIABLE, choose
from nzero_quicksort.splitting import Factor, Splitting

# The sum of c(t) F(t^e1 z) ... F(t^ek z), with each c under its sorted (e1, ..., ek).
RightSide: TypeAlias = dict[tuple[int, ...], fmpq_poly]

UNIQUENESS = Lemma(
    "Uniqueness for equations with rescaled arguments",
    "Two power series in z are equal if their first m coefficients are, and the m-th derivative of"
    " each is the same polynomial in the series at z, t z, t^2 z, ...",
    "The coefficient of z^(n - m) in the equation gives the n-th coefficient from earlier ones.",
)


def _equation(splitting: Splitting) -> tuple[int, RightSide]:
    """The m-th derivative of F, the sum of P_n(t) z^n, where m is the number of pivots."""
    m, refusal = splitting.first, NoBound("a distribution has no equation in F(z), F(t z), ...")
    if not splitting.finite:
        raise refusal
    right: RightSide = defaultdict(fmpq_poly)
    for branch in splitting.branches(0):
        if branch.outer != Factor(choose(VARIABLE, m) ** -1) or len(branch.parts) != m + 1:
            raise refusal
        slopes = []
        for part in branch.parts:
            slope = as_integer((part.exponent / VARIABLE).scalar())
            if slope is None or slope < 0 or part != Factor(exponent=part.exponent):
                raise refusal
            slopes.append(slope)
        right[tuple(sorted(slopes))] += branch.scale(fmpq_poly([-1, 1])) * factorial(m)
    return m, right


def _derivative(right: RightSide, first: RightSide) -> RightSide:
    """d/dz of a right side, where F' is `first`."""
    result: RightSide = defaultdict(fmpq_poly)
    for slopes, c in right.items():
        for i, e in enumerate(slopes):
            for inner, d in first.items():
                merged = (*slopes[:i], *slopes[i + 1 :], *(e + f for f in inner))
                result[tuple(sorted(merged))] += (c * d).left_shift(e)
    return result


def _shown(right: RightSide) -> Expr:
    t, z = Sym("t"), Sym("z")

    def product(slopes: tuple[int, ...]) -> Expr:
        return mul(*(call("F", t**e * z if e else z) ** i for e, i in Counter(slopes).items()))

    return add(*(polynomial_expression(c.coeffs(), t) * product(es) for es, c in right.items()))


def coincidence_bound(one: Splitting, other: Splitting, difference: Sequence) -> Bound:
    """The bound for the `difference` of two splittings' generating functions, from n = 0."""
    (low, first), (m, target) = sorted(map(_equation, (one, other)), key=lambda pair: pair[0])
    right = first
    if (low, m) == (1, 2):
        right, low = _derivative(first, first), 2
    if low != m or right != target or any(term != 0 for term in difference.terms(m)):
        raise NoBound("the two distributions do not have the same equation and first terms")
    text = (
        "Let F(z) be the series whose coefficients are either cost's generating functions in t. By"
        f" the recurrences, in both cases its derivative of order {m} is ",
        _shown(right),
        ". The two series agree for ",
        call("Lt", N, m),
        ", so a(n) is 0 from there on.",
    )
    return Bound(CFinite(m), Step("same equation", text, (), UNIQUENESS))
