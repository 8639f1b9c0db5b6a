"""A closed form for the solution of a recurrence with polynomial coefficients.

It is a sum of hypergeometric terms, each perhaps with harmonic factors; or else one such sum for
each residue class of n. Nothing here is trusted: the kernel proves the formula.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from math import gcd, lcm

from attrs import frozen
from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, Surd, parameters_of, symbol
from nzero.algebra.elimination import first_relation
from nzero.algebra.linear import solve
from nzero.algebra.operators import (
    composed,
    degree_in,
    denominator,
    past_roots,
    shifted,
    with_integer_coefficients,
)
from nzero.algebra.polynomials import Coefficients
from nzero.ansatz._hypergeometric import factored, hypergeometric_shape
from nzero.ansatz._petkovsek import growths, rational_solutions, twisted, types
from nzero.ansatz._textbook import Harmonic, Summand, by_classes, scaled, written
from nzero.errors import BadInput, NoBound, OutOfTerms
from nzero.kernel import Formula, LinearRecurrence, Sequence
from nzero.language import Expr, Num, compile_expression, evaluate, plain
from nzero.plugin import Form

MAX_ORDER = 10
MAX_DEGREE = 60
MAX_CLASSES = 6
MAX_START = 1000  # how far past its first n a recurrence may have its last singular point
SMALL_ORDER = 3  # a larger recurrence is tried only if all its solutions grow as closed forms do
HARMONIC_ORDERS = (1, 2, 3)
MAX_HARMONIC_MULTIPLE = 6

Terms = Callable[[int], Scalar]

_N = symbol("n")


def solved(recurrence: LinearRecurrence, start: int, sequence: Sequence) -> Form | None:
    """A formula for a sequence that obeys a recurrence from `start` on, as far back as it holds."""
    operator, offset = recurrence.coefficients, sequence.offset
    if any(isinstance(p, Surd) for p in operator) or not 0 < recurrence.order <= MAX_ORDER:
        return None
    solution = recurrence.solution(sequence, start)
    try:
        if recurrence.order == 1:
            found = _hypergeometric(recurrence, start, solution, offset + sequence.known)
        elif max(degree_in(p, "n") for p in operator) <= MAX_DEGREE:
            found = _combination(operator, start, solution.term, offset)
            found = found or _interlaced(operator, start, solution.term, offset)
        else:
            return None
        if found is None:
            return None
        expr, first = found
        return Form(Formula(expr), _holds_from(expr, solution.term, offset, first))
    except (BadInput, NoBound, OutOfTerms, ZeroDivisionError):  # it is out of reach
        return None


def _holds_from(expr: Expr, term: Terms, offset: int, first: int) -> int:
    """How far back a formula agrees with the terms, given that it does from `first` on."""
    function = compile_expression(expr)
    with suppress(BadInput):
        while first > offset and function(first - 1) == term(first - 1):
            first -= 1
    return first


def _hypergeometric(
    recurrence: LinearRecurrence, start: int, sequence: Sequence, stop: int
) -> tuple[Expr, int] | None:
    """The solution of p0 a(n) + p1 a(n - 1) = 0, which may come to an end."""
    (p0, p1), (_, lead) = recurrence.coefficients, recurrence.functions()[0]
    # A term at a zero of p0 does not follow from the one before it.
    free = [n for n in range(start, stop) if lead(n) == 0 and sequence.term(n) != 0]
    anchor = next((n for n in range(max([start - 1, *free]), stop) if sequence.term(n) != 0), None)
    if anchor is None:
        return None
    shape = hypergeometric_shape(-p1 / p0, anchor)
    return scaled(shape, sequence.term(anchor) / evaluate(shape, {"n": anchor})), anchor


@frozen
class _Solution:
    """h times the sum of weight * harmonic number, where h(n)/h(n - 1) = `quotient`."""

    quotient: Scalar
    weights: dict[Harmonic | None, Scalar]  # None stands for 1

    def values(self, first: int, count: int) -> Iterator[Scalar]:
        """Its values from n = `first` on, where h is 1."""
        h = ONE
        for n in range(first, first + count):
            parts = (_at(w, n) * (x.at(n) if x else 1) for x, w in self.weights.items())
            yield h * sum(parts, ZERO)
            h *= _at(self.quotient, n + 1)


def _at(value: Scalar, n: int) -> Scalar:
    return composed(value, {"n": fmpq(n)})


def _combination(
    operator: Coefficients, start: int, term: Terms, offset: int
) -> tuple[Expr, int] | None:
    """A sum of hypergeometric terms, with harmonic factors if need be, and an n where it holds."""
    order = len(operator) - 1
    available = sum(growth.roots().total() for growth in growths(operator))
    if not available or (available < order and order > SMALL_ORDER):
        return None
    plain_ones: dict[Scalar, list[Scalar]] = {}
    for quotient in types(operator):
        if found := rational_solutions(twisted(operator, quotient)):
            plain_ones[quotient] = [u for u, _ in found]
    basis = [_Solution(q, {None: u}) for q, found in plain_ones.items() for u in found]
    for quotient, found in plain_ones.items():
        if len(basis) < available:
            basis += _with_harmonic_factors(operator, quotient, found)
    if not basis:
        return None

    singular = [operator[0], operator[-1], *plain_ones]
    singular += [denominator(w) for solution in basis for w in solution.weights.values()]
    first = max(past_roots(p, max(start - order, 0)) for p in singular)
    if first - offset > MAX_START:
        return None
    rows = list(zip(*(solution.values(first, order) for solution in basis), strict=True))
    if (constants := solve(rows, [term(first + i) for i in range(order)])) is None:
        return None
    totals: dict[Scalar, dict[Harmonic | None, Scalar]] = {}
    for solution, c in zip(basis, constants, strict=True):
        total = totals.setdefault(solution.quotient, {})
        for harmonic, weight in solution.weights.items():
            total[harmonic] = total.get(harmonic, ZERO) + c * weight
    summands = [
        Summand(quotient, first, {x: w for x, w in total.items() if w != 0})
        for quotient, total in totals.items()
        if any(w != 0 for w in total.values())
    ]
    # A zero of a weight makes a formula look as if it ended, unless it is written from past there.
    late = max([first, *(past_roots(w, first) for s in summands for w in s.weights.values())])
    candidates = []
    for anchor in dict.fromkeys([max(offset, 0), max(offset, 0) + 1, late]):
        with suppress(BadInput, ZeroDivisionError):
            expr = written(summands, anchor, late)
            if _holds_from(expr, term, late, late + order) == late:
                candidates.append((expr, _holds_from(expr, term, offset, late)))
    return min(candidates, key=lambda pair: (pair[1], len(plain(pair[0]))), default=None)


def _with_harmonic_factors(
    operator: Coefficients, quotient: Scalar, plain_ones: list[Scalar]
) -> list[_Solution]:
    """The solutions h (u + v H + ...), for harmonic numbers H. Each h v is then a solution too."""
    weights = twisted(operator, quotient)
    roots = (f[0] for p in (operator[0], operator[-1]) for f in factored(p)[1] if len(f) == 2)
    most = lcm(2, *(int(root.q) for root in roots if not parameters_of([root])))
    multiples = [m for m in range(1, MAX_HARMONIC_MULTIPLE + 1) if most % m == 0]
    orders = HARMONIC_ORDERS[: 1 if parameters_of(operator) - {"n"} else None]
    terms = [(Harmonic(m, e), v) for e in orders for m in multiples for v in plain_ones]
    forcings = [
        sum((w * shifted(v, -i) * harmonic.change(-i) for i, w in enumerate(weights)), ZERO)
        for harmonic, v in terms
    ]
    solutions = []
    for u, constants in rational_solutions(weights, forcings):
        total: dict[Harmonic | None, Scalar] = {}
        for (harmonic, v), c in zip(terms, constants, strict=True):
            if c != 0:
                total[harmonic] = total.get(harmonic, ZERO) + c * v
        if total:
            solutions.append(_Solution(quotient, {**total, None: u}))
    return solutions


def _interlaced(
    operator: Coefficients, start: int, term: Terms, offset: int
) -> tuple[Expr, int] | None:
    """A formula for each residue class of n."""
    modulus = gcd(*(i for i, p in enumerate(operator) if p != 0))
    if modulus == 1 and len(operator) <= 2 * SMALL_ORDER + 1 and _grows_by_parity(operator):
        modulus = 2
    if not 1 < modulus <= MAX_CLASSES:
        return None
    first = past_roots(operator[0] * operator[-1], start)
    formulas, latest = [], offset
    for r in range(modulus):
        section = _section(operator, modulus, r)

        def on_class(m: int, r: int = r) -> Scalar:
            return term(modulus * m + r)

        regular, least = first // modulus + len(section), -((r - offset) // modulus)
        regular = past_roots(section[0] * section[-1], regular)
        if regular - least > MAX_START:
            return None
        if all(on_class(regular + i) == 0 for i in range(len(section))):
            found: tuple[Expr, int] | None = Num(0), regular
        else:
            found = _combination(section, regular, on_class, least)
        if found is None:
            return None
        formulas.append(found[0])
        latest = max(latest, modulus * found[1] + r)
    stop = latest + 2 * modulus * len(operator)
    choices = [(x, _holds_from(x, term, offset, stop)) for x in by_classes(formulas)]
    expr, first = min(choices, key=lambda pair: (pair[1], len(plain(pair[0]))))
    return (expr, first) if first <= latest else None


def _grows_by_parity(operator: Coefficients) -> bool:
    """Whether some solutions grow with z and with -z, as one that is 0 at each odd n does."""
    for growth in growths(operator):
        mirrored = composed(growth.polynomial, {"n": -_N})
        if degree_in(denominator(mirrored / growth.polynomial), "n") < degree_in(mirrored, "n"):
            return True
    return False


def _section(operator: Coefficients, modulus: int, residue: int) -> Coefficients:
    """A recurrence for the terms a(modulus n + residue)."""
    order = len(operator) - 1

    @cache
    def earlier(i: int) -> dict[int, Scalar]:
        """a(n - i), as a combination of a(n), ..., a(n - order + 1)."""
        if i < order:
            return {i: ONE}
        *weights, last = (shifted(p, order - i) for p in operator)
        total: dict[int, Scalar] = {}
        for j, weight in enumerate(weights):
            for key, c in earlier(i - order + j).items():
                total[key] = total.get(key, ZERO) - weight * c / last
        return {key: c for key, c in total.items() if c != 0}

    relation = first_relation((earlier(modulus * j) for j in range(order + 1)), order)
    return with_integer_coefficients([composed(p, {"n": modulus * _N + residue}) for p in relation])
