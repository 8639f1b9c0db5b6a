"""Greatest common right divisors of recurrence operators, modulo a prime.

The operator [p0, ..., pd] takes a(n) to p0(n) a(n) + ... + pd(n) a(n - d). What two operators
annihilate, so does their divisor, at all but finitely many n.
"""

from functools import reduce
from itertools import zip_longest

from flint import nmod_poly

Operator = list[nmod_poly]


def shifted(operator: Operator, k: int) -> Operator:
    """The operator with n + k for n in its coefficients."""
    moved = nmod_poly([k, 1], operator[0].modulus())
    return [p.compose(moved) for p in operator] if k else operator


def primitive(operator: Operator) -> Operator:
    """The same recurrence with coprime coefficients, p0 monic and pd nonzero; [] for 0."""
    places = [i for i, p in enumerate(operator) if not p.is_zero()]
    if not places:
        return []
    operator = shifted(operator[places[0] : places[-1] + 1], places[0])
    content = reduce(lambda g, p: g if g.is_one() else g.gcd(p), operator)
    content *= operator[0].leading_coefficient() / content.leading_coefficient()
    return [p // content for p in operator]


def right_divisor(first: Operator, second: Operator) -> Operator:
    """The greatest common right divisor, by Euclid's algorithm."""
    first, second = primitive(first), primitive(second)
    while second:
        if len(first) < len(second):
            first, second = second, first
        common = first[0].gcd(second[0])
        u, v = second[0] // common, first[0] // common
        difference = [u * p - v * q for p, q in zip_longest(first, second, fillvalue=0)]
        first, second = second, primitive(difference)
    return first
