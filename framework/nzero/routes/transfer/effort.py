"""Whether a C-finite proof is within reach, judging by how quickly its first terms grow.

Work is counted in operations on one machine word. The prices were measured, and are rough: they
only have to tell seconds and minutes from hours. They take no part in a proof.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from math import ceil, log2

from flint import fmpq

from nzero.algebra import Scalar, parameters_of
from nzero.algebra.scalars import size_in_bits
from nzero.errors import TooLarge

MAX_WORK = 3 * 10**11
_SAMPLE = MAX_WORK // 2000  # the work that may go into the estimate
_FEW = 8


def afford_proof(terms: Iterable[Scalar], count: int, additions: int) -> None:
    """Refuse a proof that needs `count` of these terms, each of which takes so many `additions`.

    >>> from itertools import count
    >>> afford_proof((fmpq(3) ** n for n in count()), 1000, 2)
    >>> afford_proof((fmpq(3) ** (1000 * n) for n in count()), 100_000, 2)
    Traceback (most recent call last):
    nzero.errors.TooLarge: a proof would take 100,000 terms, and they grow too long...
    """
    words, spent = [0.0], 0.0  # words[j] is the size of the first j terms together
    names: frozenset[str] = frozenset()
    plain = True
    for term in islice(terms, count // 4 + 4):
        size = size_in_bits(term) / 64
        words.append(words[-1] + size)
        plain &= isinstance(term, fmpq)
        names |= parameters_of([term])
        spent += _price(size, count, additions, plain=plain, symbols=len(names))
        if spent > _SAMPLE and len(words) > 4:
            break
        if plain and term != 0 and (seen := len(words) - 1) >= _FEW:
            # Numbers gain length steadily, so a proof that is far from the limit shows soon.
            longest = size * count / seen
            if count * _price(longest, count, additions, plain=True, symbols=0) < MAX_WORK / 2:
                return
    if (seen := len(words) - 1) >= count:
        return
    # The j-th term has at most about j^s monomials in s symbols, each with about j digits.
    exponent = 2.0
    if names and (earlier := words[half := seen // 2]):
        exponent = min(log2(words[seen] / earlier) / log2(seen / half), len(names) + 2)
    mean = words[seen] * (count / seen) ** min(exponent, 40) / count
    work = count * _price(mean, count, additions, plain=plain, symbols=len(names))
    if work > MAX_WORK:
        advice = "; numbers in place of symbols keep them shorter" if names else ""
        raise TooLarge(
            f"a proof would take {count:,} terms, and they grow too long: the work is about"
            f" {ceil(work / MAX_WORK):,} times the limit{advice}"
        )


def _price(words: float, count: int, additions: int, *, plain: bool, symbols: int) -> float:
    """The work to make one of `count` terms, to fit it and to compare it."""
    if plain:  # the fit takes a prime for every few words of the last term
        return additions * (50 + words) + words * (4000 + words)
    # Comparing takes a product for each coefficient of the denominator.
    return additions * (8000 + 30 * words) + count * (30_000 + 500 * words * max(symbols, 1))
