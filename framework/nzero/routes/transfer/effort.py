"""Whether a C-finite proof is within reach, judging by how quickly its first terms grow.

Work is counted in operations on one machine word. The prices were measured, and are rough: they
only have to tell seconds and minutes from hours. They take no part in a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice
from math import ceil, log2

from flint import fmpq, nmod

from nzero.algebra import Scalar, Surd, parameters_of
from nzero.algebra.modular import minimal_polynomial, point_for, primes_for, specialised
from nzero.algebra.rational_function import RationalFunction
from nzero.algebra.scalars import size_in_bits
from nzero.errors import TooLarge
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.reduction import Vector

MAX_WORK = 3 * 10**11
_SAMPLE = MAX_WORK // 2000  # the work that may go into the estimate
_FEW = 8
_SOME_SYMBOLS = range(2, 8)  # with more, the terms grow too quickly for a longer sample
_MOST_TRIED = 5 * 10**6  # states times additions, for the order to be found first


def afford_proof(
    terms: Iterable[Scalar], count: int, additions: int, *, skipped: int = 0, order: int = 0
) -> None:
    """Refuse a proof that needs `count` of these terms, each of which takes so many `additions`.

    The first `skipped` of them are only made. The others are also compared with a recurrence,
    which has about this `order`; by default, half their number.

    >>> from itertools import count
    >>> afford_proof((fmpq(3) ** n for n in count()), 1000, 2)
    >>> afford_proof((fmpq(3) ** (1000 * n) for n in count()), 100_000, 2)
    Traceback (most recent call last):
    nzero.errors.TooLarge: a proof would take 100,000 terms, and they grow too long...
    """
    words, spent = [0.0], 0.0  # words[j] is the size of the first j terms together
    monomials = [0.0]  # and likewise the number of their monomials
    names: frozenset[str] = frozenset()
    plain, compared = True, count - skipped

    def making(size: float) -> float:
        return additions * (50 + size if plain else 8000 + 30 * size)

    def comparing(size: float) -> float:
        if plain:  # the fit takes a prime for every few words of the last term
            return size * (4000 + size)
        # It takes a product for each coefficient of the denominator.
        price = 300 if len(names) in _SOME_SYMBOLS else 500
        return (2 * order or compared) * (30_000 + price * size * max(len(names), 1))

    for term in islice(terms, count // 4 + 4):
        size = size_in_bits(term) / 64
        words.append(words[-1] + size)
        length = len(term.numerator) if isinstance(term, RationalFunction) else 0
        monomials.append(monomials[-1] + length)
        plain &= isinstance(term, fmpq)
        names |= parameters_of([term])
        # With a few symbols the first terms understate the growth, so the sample goes further.
        spent += making(size) + (1000 * size if len(names) in _SOME_SYMBOLS else comparing(size))
        if spent > _SAMPLE and len(words) > 4:
            break
        if plain and term != 0 and (seen := len(words) - 1) >= _FEW:
            # Numbers gain length steadily, so a proof that is far from the limit shows soon.
            longest = size * count / seen
            if count * (making(longest) + comparing(longest)) < MAX_WORK / 2:
                return
    if len(words) > count:
        return
    # The j-th term has at most about j^s monomials in s symbols, each with about j digits.
    whole, unused = map(_continued(words, len(names) + 2, measured=bool(names)), (count, skipped))
    work = count * making(whole / count) + compared * comparing((whole - unused) / (compared or 1))
    if len(names) in _SOME_SYMBOLS and (order := order or compared // 2) > 4 * len(names):
        # The j-th coefficient of a long denominator has about as many monomials as the j-th term.
        # To interpolate it, each monomial of the terms is evaluated twice for each of those.
        total = _continued(monomials, len(names) + 1)
        work += 20 * (total(count) - total(skipped)) * (total(order) - total(order - 1))
    if work > MAX_WORK:
        advice = "; numbers in place of symbols keep them shorter" if names else ""
        raise TooLarge(
            f"a proof would take {count:,} terms, and they grow too long: the work is about"
            f" {ceil(work / MAX_WORK):,} times the limit{advice}"
        )


def _continued(totals: list[float], steepest: int, measured: bool = True) -> Callable[[int], float]:
    """Running totals as a power of j, whose exponent is 2 unless it is `measured`."""
    seen, exponent = len(totals) - 1, 2.0
    if measured and (earlier := totals[half := seen // 2]):
        exponent = min(log2(totals[seen] / earlier) / log2(seen / half), steepest, 40)
    return lambda j: totals[seen] * (j / seen) ** exponent


def likely_order(form: Factored, size: int) -> int:
    """The order of the terms of `size` states, modulo a prime; `size` if that is hard to tell."""
    weights = form.weights()
    if size * form.cost() > _MOST_TRIED or any(isinstance(weight, Surd) for weight in weights):
        return size
    point = point_for(weights)
    prime = next(primes_for(map(fmpq, specialised(weights, point))))

    def image(row: Vector) -> Vector:
        values = specialised(list(row.values()), point)
        return {j: nmod(value, prime) for j, value in zip(row, values, strict=True)}

    factors = [list(map(image, factor)) for factor in form.factors]
    terms = Factored(image(form.initial), factors, image(form.final)).terms()
    return len(minimal_polynomial(list(map(int, islice(terms, 2 * size))), prime)) - 1
