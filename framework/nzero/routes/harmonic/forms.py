"""Normal forms: polynomials in nested harmonic sums, with coefficients rational in n.

The generators are the Z_w of Lyndon words w: harmonic(n, s), then Z_(2,1), and so on. Equal forms
are equal sequences, and proofs need no more than that. (The generators are also algebraically
independent, which is why a true claim has the same form as its sequence.)
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from math import prod
from typing import TypeAlias

from attrs import frozen
from flint import fmpq, fmpq_poly

from nzero.errors import NoBound
from nzero.language import Expr, Iterated, N, Num, Sym, add, call, expression, mul, substitute
from nzero.routes.harmonic.ratio import Ratio, integer_roots
from nzero.routes.harmonic.words import (
    Word,
    accumulate,
    lyndon_prefix,
    nested_sum,
    shifted_sum,
    stuffle,
)

Monomial: TypeAlias = tuple[Word, ...]  # sorted, with repeats

MAX_SHIFT = 400  # how far a harmonic sum is moved, or a pole lies from 0
_MOST_FACTORED_DEGREE = 32  # past it, factoring takes longer than the proof
_MOST_PRODUCTS = 10**6
_MOST_NESTED_WEIGHT = 12  # a product of this weight is a sum of up to 2^11 nested sums


def weight(monomial: Monomial) -> int:
    return sum(map(sum, monomial))


@frozen(eq=False)
class Form:
    """A sequence that, for all n >= `start` >= 0, is the sum of `terms`[m](n) m(n), with no pole.

    >>> from nzero.language import plain
    >>> plain(Form.nested({(1, 1): Ratio(2)}).expression())
    '-harmonic(n, 2) + harmonic(n)^2'
    """

    terms: dict[Monomial, Ratio]
    start: int = 0

    @classmethod
    def rational(cls, value: Ratio, start: int = 0) -> Form:
        return cls({(): value} if value else {}, max(start, value.defined_from))

    @classmethod
    def nested(cls, combination: dict[Word, Ratio], start: int = 0) -> Form:
        """The sum of combination[w] Z_w, whose coefficients have no pole from `start` on."""
        return total((_in_generators(w).scaled(c) for w, c in combination.items()), start)

    @property
    def ratio(self) -> Ratio | None:
        """The rational function that this is, if it holds no harmonic sum."""
        return None if any(self.terms) else self.terms.get((), Ratio(0))

    @property
    def size(self) -> int:
        """How many numbers write it out."""
        return sum(len(c.above) + len(c.below) - 1 for c in self.terms.values())

    def scaled(self, factor: Ratio | fmpq | int) -> Form:
        """The multiple by a factor that has no pole from `start` on."""
        return Form({m: c * factor for m, c in self.terms.items()} if factor else {}, self.start)

    def __add__(self, other: Form) -> Form:
        return total((self, other))

    def __sub__(self, other: Form) -> Form:
        return total((self, other.scaled(-1)))

    def __mul__(self, other: Form | fmpq | int) -> Form:
        if not isinstance(other, Form):
            return self.scaled(other)
        if len(self.terms) * len(other.terms) > _MOST_PRODUCTS:
            raise NoBound("a product of harmonic sums has too many terms")
        terms: dict[Monomial, Ratio] = {}
        for p, b in self.terms.items():
            for q, c in other.terms.items():
                accumulate(terms, tuple(sorted(p + q)), b * c)
        return Form(terms, max(self.start, other.start))

    def __call__(self, n: int) -> fmpq:
        values = (c(n) * prod(nested_sum(w, n) for w in m) for m, c in self.terms.items())
        return sum(values, fmpq(0))

    def agrees_from(self, term: Callable[[int], fmpq], least: int, stop: int = 0) -> int:
        """The least n >= `least` from which the expression gives the terms of its sequence.

        It is taken to give them from `stop` on, or from the form's start if that is later.
        """
        least = max([least, 0, *(c.defined_from for c in self.terms.values())])
        n = max(stop, self.start, least)
        while n > least and self(n - 1) == term(n - 1):
            n -= 1
        return n

    def shifted(self, step: int) -> Form:
        """The sequence at n + `step`."""
        if step == 0:
            return self
        if abs(step) > (most := 2 * MAX_SHIFT // max([2, *map(weight, self.terms)])):
            raise NoBound(f"harmonic sums of this weight are shifted by at most {most}")
        moved = {w: Form.nested(shifted_sum(w, step)) for w in set().union(*self.terms)}
        parts = (
            prod(map(moved.__getitem__, m), start=Form({(): c.shifted(step)}))
            for m, c in self.terms.items()
        )
        return total(parts, max(self.start - step, 0))

    def as_nested(self) -> dict[Word, Ratio]:
        """The same sequence as a linear combination of the Z_w."""
        combination: dict[Word, Ratio] = {}
        for monomial, c in self.terms.items():
            if weight(monomial) > _MOST_NESTED_WEIGHT:
                raise NoBound(f"a summand has a harmonic weight above {_MOST_NESTED_WEIGHT}")
            for word, times in _expanded(monomial).items():
                accumulate(combination, word, c * times)
        return combination

    def expression(self) -> Expr:
        """The form collected by harmonic monomial, with factored coefficients."""
        return self._expression

    @cached_property
    def _expression(self) -> Expr:
        terms = []
        for monomial in sorted(self.terms, key=lambda m: (weight(m), len(m), m)):
            powers = (_generator(w) ** e for w, e in Counter(monomial).items())
            terms.append(mul(_coefficient(self.terms[monomial]), *powers))
        if len(terms) == 2 and () in self.terms and self.terms[()].above.leading_coefficient() < 0:
            terms.reverse()
        return add(*terms)


def total(forms: Iterable[Form], start: int = 0) -> Form:
    """The sum of some forms, from `start` on at the earliest."""
    terms: dict[Monomial, Ratio] = {}
    for form in forms:
        start = max(start, form.start)
        for monomial, c in form.terms.items():
            accumulate(terms, monomial, c)
    return Form(terms, start)


@lru_cache(maxsize=2**13)
def _in_generators(word: Word) -> Form:
    """Z_word as a polynomial in the generators."""
    if not word or (prefix := lyndon_prefix(word)) == word:
        return Form({(word,) if word else (): Ratio(1)})
    if len(set(word)) == 1:
        # Newton's identities spare the elementary symmetric functions exponentially many words.
        parts = (
            _in_generators(word[i:]) * _in_generators((i * word[0],)) * (-1) ** (i - 1)
            for i in range(1, len(word) + 1)
        )
        return total(parts) * fmpq(1, len(word))
    rest = word[len(prefix) :]
    product = stuffle(prefix, rest)  # its other words are shorter, or earlier in Lyndon's order
    others = (_in_generators(w) * -times for w, times in product.items() if w != word)
    return total((_in_generators(prefix) * _in_generators(rest), *others)) * fmpq(1, product[word])


def _expanded(monomial: Monomial) -> Counter[Word]:
    words: Counter[Word] = Counter([()])
    for factor in monomial:
        words, before = Counter(), words
        for word, times in before.items():
            for other, more in stuffle(word, factor).items():
                words[other] += times * more
    return words


@lru_cache(maxsize=2**13)
def _generator(word: Word) -> Expr:
    if len(word) == 1:
        return call("harmonic", N) if word == (1,) else call("harmonic", N, word[0])
    k = Sym("k" if len(word) == 2 else f"k{len(word) - 1}")
    inner = substitute(_in_generators(word[1:]).expression(), {"n": k - 1})
    return Iterated("Sum", inner * k ** -word[0], k.name, Num(1), N)


def _coefficient(value: Ratio) -> Expr:
    """The polynomial part and the proper fraction, each factored."""
    whole, rest = divmod(value.above, value.below)
    parts = (Ratio(whole), Ratio(rest, value.below))
    return add(*(_factored(part) for part in parts if part))


def _factored(value: Ratio) -> Expr:
    if max(value.above.degree(), value.below.degree()) <= _MOST_FACTORED_DEGREE:
        return expression(value.scalar(), factored=True)
    above, below, factors = value.above, value.below, []
    for root, times in sorted(Counter(integer_roots(below)).items()):
        below //= fmpq_poly([-root, 1]) ** times
        factors.append((N - root) ** -times)
    whole, rest = (expression(Ratio(p).scalar()) for p in (above * above.denom(), below))
    return mul(fmpq(1, above.denom()), whole, *factors, rest**-1)
