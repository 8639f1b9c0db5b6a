"""Nested harmonic sums and multiple polylogarithms, both named by a word (s1, ..., sk).

    Z_w(n)  = sum of 1/(n1^s1 ... nk^sk)    over n >= n1 > ... > nk >= 1
    Li_w(z) = sum of z^n1/(n1^s1 ... nk^sk) over      n1 > ... > nk >= 1

So Z_(s) is harmonic(n, s), Li_w/(1 - z) generates Z_w, and both are 1 for the empty word.
"""

from collections import Counter
from functools import lru_cache
from typing import TypeAlias, TypeVar

from flint import fmpq

from nzero.routes.harmonic.ratio import VARIABLE, Ratio

Word: TypeAlias = tuple[int, ...]
Key = TypeVar("Key")

_CACHED = 2**15


def accumulate(total: dict[Key, Ratio], key: Key, value: Ratio) -> None:
    """Add to one coefficient of a linear combination, and drop it if that makes it 0."""
    if value := (total[key] + value if key in total else value):
        total[key] = value
    else:
        total.pop(key, None)


@lru_cache(maxsize=2**11)
def _known_sums(word: Word) -> dict[int, fmpq]:
    return {0: fmpq(0)}


def nested_sum(word: Word, n: int) -> fmpq:
    """Z_word(n), for n >= 0.

    >>> nested_sum((2, 1), 3)
    5/12
    """
    if not word:
        return fmpq(1)
    sums = _known_sums(word)
    for m in range(len(sums), n + 1):
        sums[m] = sums[m - 1] + nested_sum(word[1:], m - 1) / m ** word[0]
    return sums[n]


@lru_cache(maxsize=_CACHED)
def shifted_sum(word: Word, step: int) -> dict[Word, Ratio]:
    """Z_word(n + step) as a combination of the Z(n), wherever n >= 0 and n + step >= 0."""
    return unshifted({word: {step: Ratio(1)}})


def unshifted(moved: dict[Word, dict[int, Ratio]]) -> dict[Word, Ratio]:
    """The sum of moved[w][step] Z_w(n + step) as a combination of the Z(n). It uses `moved` up."""
    total: dict[Word, Ratio] = {}
    while moved:
        steps = moved.pop(word := max(moved, key=len))
        if not word:
            accumulate(total, word, sum(steps.values(), Ratio(0)))
            continue
        # Z_w(m) - Z_w(m - 1) = Z_rest(m - 1)/m^s1 takes the outermost steps one nearer to 0.
        for step in (*range(max([0, *steps]), 0, -1), *range(min([0, *steps]), 0)):
            if c := steps.get(step):
                sign, top = (1, step) if step > 0 else (-1, step + 1)
                accumulate(steps, step - sign, c)
                factor = (VARIABLE + top) ** -word[0] * sign
                accumulate(moved.setdefault(word[1:], {}), top - 1, c * factor)
        accumulate(total, word, steps.get(0, Ratio(0)))
    return total


@lru_cache(maxsize=_CACHED)
def stuffle(u: Word, v: Word) -> Counter[Word]:
    """Z_u Z_v as a sum of Z: the outer index of u is above, below or equal to that of v."""
    if not u or not v:
        return Counter([u + v])
    total: Counter[Word] = Counter()
    for first, p, q in ((u[0], u[1:], v), (v[0], u, v[1:]), (u[0] + v[0], u[1:], v[1:])):
        for word, times in stuffle(p, q).items():
            total[first, *word] += times
    return total


def lowered(word: Word) -> Word:
    """The v with Li_word' = Li_v/(1 - z) if the word starts with 1, and Li_v/z otherwise."""
    return word[1:] if word[0] == 1 else (word[0] - 1, *word[1:])


@lru_cache(maxsize=_CACHED)
def shuffle(u: Word, v: Word) -> Counter[Word]:
    """Li_u Li_v as a sum of Li: the product rule, integrated from 0."""
    if not u or not v:
        return Counter([u + v])
    total: Counter[Word] = Counter()
    for p, q in ((u, v), (v, u)):
        for word, times in shuffle(lowered(p), q).items():
            total[(1, *word) if p[0] == 1 else (word[0] + 1, *word[1:])] += times
    return total


def lyndon_prefix(word: Word) -> Word:
    """The longest prefix that is above all its own suffixes; such words generate all the Z."""

    def is_lyndon(w: Word) -> bool:
        key = [-s for s in w]
        return all(key < key[i:] for i in range(1, len(w)))

    return next(word[:i] for i in range(len(word), 0, -1) if is_lyndon(word[:i]))
