"""The generating functions of harmonic forms: sums of c(z) Li_w(z), with c in Q[z, 1/z, 1/(1 - z)].

They are formal Laurent series, so every operation is exact at every index, the first ones too.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from math import comb

from attrs import define
from flint import fmpq, fmpq_poly

from nzero.errors import NoBound
from nzero.routes.harmonic.forms import MAX_SHIFT, Form, Monomial
from nzero.routes.harmonic.ratio import VARIABLE, Ratio, integer_roots
from nzero.routes.harmonic.words import Word, accumulate, lowered, nested_sum, shuffle, unshifted

# Numerators are polynomials in x = 1 - z. Composing with Z changes between the two variables.
X, Z, _ONE = fmpq_poly([0, 1]), fmpq_poly([1, -1]), fmpq_poly([1])

MAX_WORDS = 600
_MOST_POLE_WORK = 2 * 10**8  # a coefficient with p poles takes about p^3


@define(init=False, eq=False, repr=False, weakref_slot=False)
class Series:
    """The sum of `parts`[w](x) Li_w(z) / (z^`a` x^`b`), where x = 1 - z.

    >>> (GEOMETRIC * GEOMETRIC.weighted(VARIABLE**-1)).coefficients(4)
    [0, 1, 3/2, 11/6]
    """

    parts: dict[Word, fmpq_poly]
    a: int
    b: int

    def __init__(self, parts: dict[Word, fmpq_poly], a: int = 0, b: int = 0) -> None:
        parts = {w: p for w, p in parts.items() if not p.is_zero()}
        if len(parts) > MAX_WORDS:
            raise NoBound(f"the derivation needs more than {MAX_WORDS} nested harmonic sums")
        while a > 0 and all(p(1) == 0 for p in parts.values()):
            parts, a = {w: p // Z for w, p in parts.items()}, a - 1
        while b > 0 and all(p[0] == 0 for p in parts.values()):
            parts, b = {w: p.right_shift(1) for w, p in parts.items()}, b - 1
        self.parts, self.a, self.b = parts, a, b

    @classmethod
    def polynomial(cls, coefficients: Iterable[fmpq]) -> Series:
        return cls({(): fmpq_poly(list(coefficients))(Z)})

    @classmethod
    def of(cls, form: Form, head: list[fmpq]) -> Series:
        """The series that starts with `head`, which reaches `form.start`, and goes on as `form`."""
        nested = form.as_nested()
        if sum(c.below.degree() ** 3 for c in nested.values()) > _MOST_POLE_WORK:
            raise NoBound("a summand has too many poles once its harmonic sums are shifted to n")
        parts = (cls({w: _ONE}, 0, 1).weighted(c) for w, c in nested.items())
        return sum(parts, NOTHING).starting_with(head)

    def _over(self, a: int, b: int) -> dict[Word, fmpq_poly]:
        """The numerators over a larger denominator."""
        if (a, b) == (self.a, self.b):
            return dict(self.parts)
        factor = (Z ** (a - self.a)).left_shift(b - self.b)
        return {w: p * factor for w, p in self.parts.items()}

    def __bool__(self) -> bool:
        return bool(self.parts)

    @property
    def poles(self) -> int:
        """About how many different poles the form of the coefficients has."""
        return max([0, *(max(p.degree() + 1 - self.b, self.a) for w, p in self.parts.items() if w)])

    def __add__(self, other: Series) -> Series:
        if not (self and other):
            return self or other
        a, b = max(self.a, other.a), max(self.b, other.b)
        parts = self._over(a, b)
        for w, p in other._over(a, b).items():
            parts[w] = parts[w] + p if w in parts else p
        return Series(parts, a, b)

    def __sub__(self, other: Series) -> Series:
        return self + other * -1

    def __mul__(self, other: Series | fmpq | int) -> Series:
        if not isinstance(other, Series):
            return Series({w: p * other for w, p in self.parts.items()}, self.a, self.b)
        parts: dict[Word, fmpq_poly] = defaultdict(fmpq_poly)
        for u, p in self.parts.items():
            for v, q in other.parts.items():
                product = p * q
                for w, times in shuffle(u, v).items():
                    parts[w] += product * times
        return Series(parts, self.a + other.a, self.b + other.b)

    def times_power(self, of_z: int, of_x: int = 0) -> Series:
        """The product with z^`of_z` (1 - z)^`of_x`."""
        a, b = max(self.a, of_z), max(self.b, of_x)
        return Series(self._over(a, b), a - of_z, b - of_x)

    def theta(self) -> Series:
        """z d/dz, which multiplies the n-th coefficient by n."""
        parts: dict[Word, fmpq_poly] = defaultdict(fmpq_poly)
        of_denominator, zx = Z * self.b - X * self.a, Z * X
        for w, p in self.parts.items():
            parts[w] += p * of_denominator - p.derivative() * zx
            if w:
                parts[lowered(w)] += p * (Z if w[0] == 1 else X)
        return Series(parts, self.a, self.b + 1)

    def integral(self) -> Series:
        """The antiderivative with constant term 0, of a series with no term in 1/z."""
        a, b = max(self.a, 1), max(self.b, 1)
        pending = defaultdict(fmpq_poly, self._over(a, b))
        parts: dict[Word, fmpq_poly] = defaultdict(fmpq_poly)
        z_power = Z ** (a - 1)
        unit = z_power.left_shift(b - 1)  # the denominator of the result
        while pending:
            # With c = R' + residues/z and /x, integrate R' Li_w by parts; lighter words remain.
            w = max(pending, key=sum)
            at_0, at_1 = _partial_fractions(pending.pop(w), a, b)
            r = _primitive(at_0, a)(Z).left_shift(b - 1) - _primitive(at_1, b) * z_power
            parts[w] += r
            parts[1, *w] += unit * at_1[b - 1]
            if w:
                parts[w[0] + 1, *w[1:]] += unit * at_0[a - 1]
                pending[lowered(w)] -= r * (Z if w[0] == 1 else X)
            elif at_0[a - 1] != 0:
                raise ValueError("the antiderivative holds log z")
        return Series(parts, a - 1, b - 1).starting_with([fmpq(0)])

    def weighted(self, factor: Ratio) -> Series:
        """Multiply the n-th coefficient by factor(n). At a pole the coefficient becomes 0."""
        poles = integer_roots(factor.below)
        if len(poles) < factor.below.degree():
            raise NoBound(f"a harmonic sum cannot hold {factor}: its poles are not all integers")
        if any(abs(pole) > MAX_SHIFT for pole in poles):
            raise NoBound(f"a pole lies more than {MAX_SHIFT} from 0")
        result = NOTHING
        for c in reversed(factor.above.coeffs()):
            result = result.theta() + self * c
        for pole in poles:
            # z^p times the integral of z^(-p-1) F divides the n-th coefficient by n - p.
            moved = result.times_power(-pole).starting_with([fmpq(0)])
            result = moved.times_power(-1).integral().times_power(pole)
        return result

    def times_sums(self, monomial: Monomial) -> Series:
        """Multiply the n-th coefficient of a power series by a product of harmonic sums at n."""
        if not monomial:
            return self
        sums = Form({monomial: Ratio(1)})
        form = self.form() * sums
        first = self.coefficients(form.start) if form.start else []
        return Series.of(form, [c * sums(n) for n, c in enumerate(first)])

    def coefficients(self, count: int) -> list[fmpq]:
        """The coefficients of z^0, ..., z^(count - 1)."""
        length, numerator = count + self.a, fmpq_poly()
        for w, p in self.parts.items():
            if len(w) < length:
                numerator += p(Z).mul_low(_polylogarithm(w, length), length)
        expansion = numerator.mul_low(_inverse_power(self.b, length), length)
        return [expansion[n] for n in range(self.a, length)]

    def starting_with(self, head: list[fmpq]) -> Series:
        """The series with its coefficients of z^0, z^1, ... replaced by these."""
        if not head:
            return self
        own = self.coefficients(len(head))
        return self + Series.polynomial(new - old for new, old in zip(head, own, strict=True))

    def form(self) -> Form:
        """The coefficient of z^n, for all n from some point on."""
        found: dict[Word, dict[int, Ratio]] = defaultdict(dict)  # by word and shift
        rest, start = self, 0
        while rest:
            w, a, b = max(rest.parts, key=sum), rest.a, rest.b
            at_0, at_1 = _partial_fractions(rest.parts[w], a, b)
            # The poles at z = 1 generate a polynomial p(n), and p(n) Z_w(n) has them too.
            p = Ratio(0)
            for i in range(b, 0, -1):
                p = p * (VARIABLE + i) / i + at_1[b - i]
            accumulate(found[w], 0, p)
            # What is left of the coefficient of Li_w is a sum of powers z^e.
            powers = at_0 + at_1.right_shift(b)(Z).left_shift(a)
            start = max(start, powers.degree() - a + 1)
            if max(start, a) > MAX_SHIFT:
                raise NoBound(f"the closed form would only start after n = {MAX_SHIFT}")
            for e, c in enumerate(powers.coeffs() if w else [], -a):
                accumulate(found[w[1:]], -e - 1, (VARIABLE - e) ** -w[0] * c)
            rest = rest - Series({w: _ONE}, 0, 1).weighted(p) - Series({w: powers(Z)}, a)
        return Form.nested(unshifted(found), start)


NOTHING = Series({})
GEOMETRIC = Series({(): _ONE}, 0, 1)


def _partial_fractions(numerator: fmpq_poly, a: int, b: int) -> tuple[fmpq_poly, fmpq_poly]:
    """The A(z), of degree below a, and B(x) with numerator/(z^a x^b) = A/z^a + B/x^b."""
    if a == 0:
        return fmpq_poly(), numerator
    at_0 = numerator(Z).mul_low(_inverse_power(b, a), a)
    return at_0, (numerator - at_0(Z).left_shift(b)) // Z**a


def _primitive(p: fmpq_poly, pole: int) -> fmpq_poly:
    """The q such that q(u)/u^(pole - 1) has the derivative p(u)/u^pole, but for the residue."""
    return fmpq_poly([c / e if e else 0 for e, c in enumerate(p.coeffs(), 1 - pole)])


@lru_cache(maxsize=2**10)
def _inverse_power(b: int, length: int) -> fmpq_poly:
    """The first coefficients of (1 - z)^-b."""
    return fmpq_poly([comb(n + b - 1, n) for n in range(length)]) if b else _ONE


@lru_cache(maxsize=2**13)
def _polylogarithm(word: Word, length: int) -> fmpq_poly:
    """The first coefficients of Li_word."""
    return fmpq_poly([nested_sum(word, n) for n in range(length)]).mul_low(Z, length)
