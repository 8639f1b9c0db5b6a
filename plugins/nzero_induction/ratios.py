"""The eventual sign of a sum of hypergeometric terms, by comparing their ratios.

Take f(n) = n! - 3^n. The slower term has the ratio 3, and g(n) = f(n + 1) - 3 f(n) = (n - 2) n! is
free of it. That has the ratio (n^2 - 1)/(n - 2), which is positive for n >= 3. So if f(m) and g(m)
are positive at some m >= 3, they stay so. Such a list of recurrences is a *chain*. A term may have
a recurrence of higher order too, as long as its weights are not negative.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import count, islice

from attrs import frozen
from flint import fmpq, fmpq_poly

from nzero.algebra import ONE, ZERO, Scalar, parameters_of, symbol
from nzero.algebra.atoms import Monomial
from nzero.algebra.elimination import first_relation
from nzero.algebra.operators import composed
from nzero.algebra.polynomials import flint_polynomial, fraction_in
from nzero.errors import NoBound
from nzero.kernel import Lemma
from nzero.language import Expr, Iterated, N, expression, substitute, walk
from nzero.language.functions import is_negative
from nzero.language.printer import brief
from nzero.routes.precursive.element import Element
from nzero.routes.precursive.region import K_FORM, N_FORM, Ray, Setting, Tail, on_tail
from nzero.routes.precursive.rules import read
from nzero_induction.eventually import Eventually, least

MAX_MONOMIALS = 24
MAX_ORDER = 4  # of one recurrence of a chain
MAX_REACH = 4096  # how late the sign may settle
MAX_REACH_OF_SUMS = 512
MAX_CLASSES = 12
_LARGE = fmpq(10**12)  # where ratios are compared, to put the terms in order
_TAIL_WEIGHT = 4 * symbol("n")  # covers the tail of any series whose terms fall like n^(-3/2)

CHAIN = Lemma(
    "Comparison by ratios",
    "Let g1, ..., gr be sequences, each with g(n + d) = c0(n) g(n) + ... + c(d-1)(n) g(n + d - 1)"
    " + h(n) for n >= m, where h is the next of them, or 0 for the last. Let c0 be positive and the"
    " other c not negative. If the d terms of each from m on are all positive, so are all later"
    " ones; and likewise if they are negative.",
    "By induction on n the last sequence keeps its sign, then the one before it, and so on.",
)

Weights = list[Scalar]  # c0, ..., c(d-1)
Values = Callable[[int], Scalar]


@frozen
class _Chain:
    """Recurrences whose weights are not negative for n >= `start`."""

    links: list[Weights]
    start: int

    def sign(self, values: Values, n: int) -> int | None:
        """The sign of all the values from n on, if the chain shows that they have one."""
        signs = []
        for link in self.links:
            signs.append({_sign(values(n + i)) for i in range(len(link))})
            values = _remainder(link, values)
        while signs and signs[-1] == {0}:  # the last sequence is then 0 for good
            signs.pop()
        found = set().union(*signs)
        return 0 if not found else found.pop() if found in ({1}, {-1}) else None


def _sign(value: Scalar) -> int:
    return 0 if value == 0 else -1 if is_negative(value) else 1


def _at(weight: Scalar, n: int | fmpq) -> Scalar:
    return composed(weight, {"n": fmpq(n)})


def _remainder(link: Weights, values: Values) -> Values:
    @cache
    def following(n: int) -> Scalar:
        earlier = (_at(c, n) * values(n + i) for i, c in enumerate(link))
        return values(n + len(link)) - sum(earlier, ZERO)

    return following


def sign_by_ratios(expr: Expr, setting: Setting, start: int) -> Eventually:
    """Where the sign of an expression becomes periodic. The expression is defined from there on."""
    _, tail = on_tail(start, setting, lambda tail: [read(expr, ray) for ray in tail.rays()])
    for step in (tail.period, 2 * tail.period):  # doubling makes a negative ratio positive
        with suppress(NoBound):
            if step <= MAX_CLASSES:
                classes = (_on_class(expr, setting, tail.start, step, r) for r in range(step))
                return Eventually(tail.start, step, tuple(tail.steps)).with_all(classes)
    raise NoBound(f"the ratios of the terms of {brief(expr)} do not settle its sign")


def _on_class(expr: Expr, setting: Setting, start: int, step: int, residue: int) -> Eventually:
    term = substitute(expr, {"n": step * N + residue})

    def work(tail: Tail) -> tuple[_Chain, _Chain | None]:
        ray = tail.rays()[0]
        element = read(term, ray)
        chain, margin = _chain(element, ray), None
        # f may fall towards a limit above 0. Then f + w g may rise, where g is its negative step.
        if len(chain.links) > 1 and len(chain.links[0]) == 1:
            with suppress(NoBound):
                change = _shifted(element, ray) - element.scaled(chain.links[0][0])
                margin = _chain(element + change.scaled(_TAIL_WEIGHT), ray)
        if tail.period != 1:
            raise NoBound
        return chain, margin

    (chain, margin), tail = on_tail(-((residue - start) // step), setting, work)
    values = cache(setting.evaluator(term))
    change = _remainder(chain.links[0], values) if chain.links else values

    def is_plain(n: int) -> bool:
        return chain.sign(values, n) is not None

    def has_margin(n: int) -> bool:
        sign = margin and margin.sign(lambda i: values(i) + _at(_TAIL_WEIGHT, i) * change(i), n)
        return bool(sign) and _Chain(chain.links[1:], n).sign(change, n) == -(sign or 0)

    first = max(tail.start, chain.start, margin.start if margin else 0, 1)
    reach = MAX_REACH_OF_SUMS if any(isinstance(x, Iterated) for x in walk(expr)) else MAX_REACH
    if first > start // step + 2 * reach:
        raise NoBound
    m = least(lambda n: is_plain(n) or has_margin(n), first, reach // step)
    if m is None:
        raise NoBound
    witness = {"kind": "ratios", "term": term, "from": m, "chain": _spelt(chain)}
    if margin and not is_plain(m):
        witness["margin"] = {"weight": expression(_TAIL_WEIGHT), "chain": _spelt(margin)}
    text = ("By the ratios of its terms, ", term, " keeps its sign for ", Eventually(m).where, ".")
    return Eventually(step * m + residue).so("ratios", text, CHAIN, witness)


def _spelt(chain: _Chain) -> list[list[Expr]]:
    return [[expression(c, factored=True) for c in link] for link in chain.links]


def _shifted(element: Element, ray: Ray) -> Element:
    return element.at(N_FORM + 1, K_FORM, ray)


def _chain(element: Element, ray: Ray) -> _Chain:
    """Remove the terms one kind at a time, the slowest first, until nothing is left."""
    links, start = list[Weights](), ray.tail.start
    while element:
        shifts, choices = [element], []
        for block in _leading_blocks(element, ray):
            link = _recurrence(block, shifts, ray)
            if (first := _positive_from(link, start)) is not None:
                choices.append((link, first))
        if not choices or len(links) > MAX_MONOMIALS:
            raise NoBound
        link, start = min(choices, key=lambda choice: _growth(choice[0]))
        element = shifts[len(link)] - sum(map(Element.scaled, shifts, link), Element())
        links.append(link)
    return _Chain(links, start)


def _leading_blocks(element: Element, ray: Ray) -> list[set[Monomial]]:
    """The sets of monomials that shift into each other, and into which no others do."""
    following: dict[Monomial, list[Monomial]] = {}

    def reached(monomial: Monomial) -> set[Monomial]:
        seen, pending = {monomial}, [monomial]
        while pending:
            if (current := pending.pop()) not in following:
                following[current] = list(_shifted(Element([(current, ONE)]), ray).parts)
            if len(following) > MAX_MONOMIALS:
                raise NoBound
            pending += [m for m in following[current] if m not in seen]
            seen.update(following[current])
        return seen

    reach = {monomial: reached(monomial) for monomial in element.parts}
    blocks: list[set[Monomial]] = []
    for monomial, later in reach.items():
        block = {m for m in later if monomial in reached(m)}
        if block not in blocks and all(m in block or monomial not in reach[m] for m in reach):
            blocks.append(block)
    if any(len(block) > MAX_ORDER for block in blocks):
        raise NoBound
    return blocks


def _recurrence(block: set[Monomial], shifts: list[Element], ray: Ray) -> Weights:
    """The recurrence of the part of shifts[0] in a block. It adds the shifts that it needs."""

    def vectors() -> Iterator[dict[Monomial, Scalar]]:
        for i in count():
            if i == len(shifts):
                shifts.append(_shifted(shifts[-1], ray))
            yield {m: w for m, w in shifts[i].parts.items() if m in block}

    *earlier, last = first_relation(islice(vectors(), len(block) + 1), len(block))
    return [-c / last for c in earlier]


def _positive_from(link: Weights, start: int) -> int | None:
    """An n from which on the first weight is positive, and no other is negative."""
    if not link or link[0] == 0 or parameters_of(link) - {"n"}:
        return None
    polynomials = [flint_polynomial(p) for c in link if c != 0 for p in fraction_in(c, "n")]

    def is_past_roots(n: int) -> bool:
        return all(c > 0 for p in polynomials for c in p(fmpq_poly([n, 1])).coeffs())

    # A denominator is monic, so it is the numerator's sign that counts.
    if any(p.leading_coefficient() < 0 for p in polynomials):
        return None
    return least(is_past_roots, start, 2 * MAX_REACH)


def _growth(link: Weights) -> fmpq:
    """About how fast the solutions grow for large n: the positive root of the recurrence."""
    weights = [_at(c, _LARGE) for c in link]
    if len(weights) == 1:
        return weights[0]
    roots = flint_polynomial([*(-c for c in weights), ONE]).numer().complex_roots()
    mantissa, exponent = max(abs(root).mid() for root, _ in roots).man_exp()
    return mantissa * fmpq(2) ** int(exponent)
