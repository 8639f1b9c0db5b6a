"""The recurrence of least order, with polynomial coefficients, that some terms obey.

It is found modulo a prime. A recurrence of higher order often has fewer unknowns than the least
one, so the search takes any, continues the terms by it, and takes the greatest common right
divisor of all that then appear.
"""

from collections.abc import Callable, Sequence

from attrs import frozen
from flint import nmod, nmod_poly

from nzero import progress
from nzero.algebra import Scalar
from nzero.algebra.hermite_pade import Relations, value_relations
from nzero.algebra.polynomials import Coefficients
from nzero.algebra.right_divisor import Operator, primitive, right_divisor
from nzero.algebra.scalars import is_rational
from nzero.ansatz._evidence import SPARE, convincing, widths
from nzero.ansatz._lifting import images, lifted, normalised, solved

MAX_ORDER = 48
MAX_TERMS = 1500  # that the search uses; all are checked
_FURTHER_TERMS = 120

_Method = Callable[[int, list[nmod]], Operator | None]


@frozen
class Recurrence:
    """The sum of coefficients[i](k) terms[k - i] is 0 for k >= `start`, if earlier terms are 0."""

    coefficients: list[Coefficients]
    start: int
    spare: int


@frozen
class _Record:
    start: int  # the least k from which it holds
    irregular: int  # the terms before its last initial values
    spare: int  # its equations after those, but for any that say 0 = 0, less its unknowns


def least_recurrence(terms: list[Scalar], known: Sequence[Coefficients] = ()) -> Recurrence | None:
    """The least recurrence with enough evidence, for terms that do not start with 0.

    One that is `known` to hold limits the order of the search. It may be the least one itself.
    """
    source = images(terms)
    values = next(source, [])
    used = min(len(values), MAX_TERMS)
    widest = min(2 * len(known) + 2, MAX_ORDER + 1) if known else MAX_ORDER + 1
    for width in widths(used, widest):
        progress.report("Fitting p-recursive", width - 1, MAX_ORDER)
        if not (relations := _operators(values[:used], width - 1, unlikely=True)):
            continue
        operator = primitive(relations.found[0])
        record = _record(operator, values)
        spare = min(record.spare, relations.spare + len(terms) - used)
        if len(operator) == 1 or not convincing(terms, spare, record.irregular):
            continue
        least, method = _least(values, used, width - 1, operator)
        own = record if least == operator else _record(least, values)
        # A larger operator can hide the late start of the least one.
        if own.irregular > record.irregular + len(operator):
            spare = own.spare
            if not convincing(terms, spare, own.irregular):
                continue
        if list(map(len, least)) == list(map(len, known)):  # it divides that one, so is that one
            exact: list[Coefficients] | None = normalised(known)
        elif is_rational(terms):
            exact = lifted(least, map(method, source))
        else:
            equations = range(max(own.start, len(least) - 1), len(terms))
            exact = solved(least, lambda i, j, k: terms[k - i] * k**j, equations)
        if exact:
            return Recurrence(exact, own.start, spare)
    return None


def _operators(
    values: list[nmod], order: int, first: int = 0, unlikely: bool = False
) -> Relations | None:
    """The operators of this order at most that annihilate the last values, from `first` at best.

    The equations are taken backwards, so that an irregular start only ends a run of them.
    """
    prime, last = values[0].modulus(), len(values) - 1
    backwards = nmod_poly(values[::-1], prime)
    columns = [backwards.right_shift(i) for i in range(order + 1)]
    relations = value_relations(columns, last - first, SPARE, unlikely)
    if relations is None:
        return None
    k = nmod_poly([last, -1], prime)
    found = [[p.compose(k) for p in relation] for relation in relations.found]
    return Relations(found, relations.equations, relations.spare)


def _record(operator: Operator, values: list[nmod]) -> _Record:
    """How a recurrence fares on the values.

    It gives no term at a zero of p0, where it can join up pieces that obey different rules. So
    only the last piece counts, unless the order is 1 and the zero just restarts it after a 0.
    """
    order, start, piece, informative = len(operator) - 1, 0, 0, 0
    for k in range(len(values) - 1, -1, -1):
        parts = [p(k) * values[k - i] for i, p in enumerate(operator[: k + 1])]
        if sum(parts):
            start = k + 1
            break
        if not piece and k >= order and not operator[0](k) and (order > 1 or values[k - 1]):
            piece = k + 1
        informative += not piece and any(parts)
    unknowns = sum(map(len, operator)) - 1
    return _Record(start, max(start - order, piece - order, 0), informative - unknowns)


def _continued(values: list[nmod], operator: Operator, count: int) -> list[nmod]:
    """The values, continued to `count` of them or to a zero of the leading coefficient."""
    values, (lead, *others) = list(values), operator
    while (k := len(values)) < count and lead(k):
        values.append(-sum(p(k) * values[k - i] for i, p in enumerate(others, 1)) / lead(k))
    return values


def _shortest(order: int, values: list[nmod]) -> Operator | None:
    relations = _operators(values, order)
    return primitive(relations.found[0]) if relations else None


def _divisor(order: int, values: list[nmod], first: int = 0) -> Operator | None:
    """The common right divisor of the operators of this order."""
    if not (relations := _operators(values, order, first)):
        return None
    divisor, *others = map(primitive, relations.found)
    for other in others:
        previous, divisor = divisor, right_divisor(divisor, other)
        if len(divisor) == len(previous):
            break
    return divisor


def _divisor_of_more(
    order: int, values: list[nmod], shortest: Operator | None = None
) -> Operator | None:
    """The same for the values' continuation, which is long enough for more operators to appear."""
    if not (operator := shortest or _shortest(order, values)) or len(operator) == 1:
        return None
    count = len(values) + 3 * sum(map(len, operator)) // 2 + _FURTHER_TERMS
    continued = _continued(values, operator, count)
    return _divisor(len(operator) - 1, continued, len(values) if len(continued) == count else 0)


def _least(
    values: list[nmod], used: int, order: int, operator: Operator
) -> tuple[Operator, Callable[[list[nmod]], Operator | None]]:
    """The least operator, and the cheapest way to have it again modulo another prime."""

    def way(method: _Method, order: int, count: int) -> Callable[[list[nmod]], Operator | None]:
        return lambda image: method(order, image[: min(count, used)])

    least = _divisor_of_more(order, values[:used], operator)
    if not least or len(least) == 1 or _record(least, values).start == len(values):
        return operator, way(_shortest, order, used)
    enough = len(least) * (max(map(len, least)) + 1) + SPARE
    for cheap in (
        way(_shortest, len(least) - 1, enough),
        way(_shortest, len(least) - 1, used),
        way(_divisor, order, used),
    ):
        if cheap(values) == least:
            return least, cheap
    return least, way(_divisor_of_more, order, used)
