"""The power series F(t) that solve a polynomial equation P(t, F) = 0."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from attrs import frozen

from nzero.algebra.laurent import difference, doubling, padded, reciprocal
from nzero.algebra.operators import degree_in, irreducible_factors
from nzero.algebra.polynomials import Coefficients, fraction_in, product, value_at
from nzero.algebra.rational_function import symbol
from nzero.algebra.scalars import ZERO, Scalar
from nzero.errors import BadInput, TooLarge

MAX_SHARED_TERMS = 100


@frozen
class Branch:
    """F = `head` + t^len(head) G, a root of the irreducible `polynomial`.

    G is the one root of `rest`, which is linear in G at t = 0. Both polynomials are given by
    their coefficients of F^0, F^1, ..., each a polynomial in t.
    """

    polynomial: tuple[Coefficients, ...]
    head: Coefficients
    rest: tuple[Coefficients, ...]

    def terms(self, count: int) -> Coefficients:
        """The first coefficients of F, by Newton's iteration."""
        slope = [tuple(j * c for c in p) for j, p in enumerate(self.rest)][1:]
        g: Coefficients = ()
        for m in (1, *doubling(count - len(self.head))):
            error = _value(self.rest, g, m)
            g = difference(g, product(error, reciprocal(_value(slope, g, m), m), m))
        return padded(self.head + g, count)


def _value(polynomial: Sequence[Coefficients], g: Coefficients, length: int) -> Coefficients:
    total: Coefficients = ()
    for p in reversed(polynomial):
        total = difference(product(total, g, length), [-c for c in p[:length]])
    return total


def branches(polynomial: Scalar, t: str, f: str, given: Mapping[int, Scalar]) -> Iterator[Branch]:
    """Yield the power series roots that have the `given` coefficients.

    >>> t, f = symbol("t"), symbol("F")
    >>> [branch.terms(6) for branch in branches(t * f**2 + 1 - f, "t", "F", {})]
    [(1, 1, 2, 5, 14, 42)]
    """

    def table(p: Scalar) -> tuple[Coefficients, ...]:
        return tuple(fraction_in(c, t)[0] for c in fraction_in(p, f)[0])

    pending = [(p, (), p) for p, _ in irreducible_factors(polynomial) if degree_in(p, f) > 0]
    while pending:
        factor, head, rest = pending.pop()
        valuation, at_zero = next((v, c) for v, c in enumerate(fraction_in(rest, t)[0]) if c != 0)
        rest /= symbol(t) ** valuation
        if degree_in(at_zero, f) == 1:
            branch = Branch(table(factor), head, table(rest))
            terms = branch.terms(max(given, default=0) + 1)
            if all(terms[i] == value for i, value in given.items()):
                yield branch
            continue
        if len(head) > MAX_SHARED_TERMS:
            raise TooLarge(f"two solutions share more than {MAX_SHARED_TERMS} terms")
        for c in _next_terms(at_zero, f, len(head), given):
            following = value_at(fraction_in(rest, f)[0], c + symbol(t) * symbol(f))
            pending.append((factor, (*head, c), following))  # type: ignore[arg-type]


def _next_terms(p: Scalar, f: str, index: int, given: Mapping[int, Scalar]) -> Iterator[Scalar]:
    """The values that the next coefficient can have: the roots of p."""
    for factor, _ in irreducible_factors(p):
        constant, *others = fraction_in(factor, f)[0]
        if len(others) > 1 and index not in given:
            raise BadInput(
                f"the equation allows irrational values of a({index}); give a rational one",
                key="initial",
            )
        if len(others) == 1 and given.get(index, root := ZERO - constant / others[0]) == root:
            yield root
