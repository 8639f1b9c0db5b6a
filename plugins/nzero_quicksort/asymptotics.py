"""The expansion of a harmonic form at large n, by Euler and Maclaurin's formula.

    H_1(n) = log n + gamma                  + 1/(2 n)   - ...
    H_s(n) = zeta(s) - 1/((s - 1) n^(s-1))  + 1/(2 n^s) - ...

and the dots are the sum over k >= 1 of B_2k/(2k)! s (s + 1) ... (s + 2k - 2)/n^(s + 2k - 1).
"""

from __future__ import annotations

from itertools import groupby, islice
from math import factorial, perm, prod

from attrs import frozen
from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from nzero.algebra.polynomials import series
from nzero.language import Expr, N, add, call, mul
from nzero.routes.harmonic import Form, Ratio

MAX_WEIGHT = 12

_ODD = range(3, MAX_WEIGHT + 1, 2)
# u is 1/n, and L is log n + gamma.
_RING = fmpq_mpoly_ctx.get(("u", "L", "pi", *(f"zeta{s}" for s in _ODD)), "lex")
_U, _L, _PI, *_ZETAS = _RING.gens()
_CONSTANTS = (call("pi"), *(call("zeta", s) for s in _ODD))
_LOGARITHM = call("log", N) + call("EulerGamma")
_BITS = 512  # the terms of a high moment's constant cancel to many digits


@frozen
class Term:
    """`constant` n^`degree` (log n + gamma)^`logs`, where the constant is in pi and odd zetas."""

    degree: int
    logs: int
    constant: tuple[tuple[tuple[int, ...], fmpq], ...]

    def coefficient(self) -> Expr:
        return add(
            *(
                mul(c, *(x**e for x, e in zip(_CONSTANTS, powers, strict=True) if e))
                for powers, c in self.constant
            )
        )

    def value(self) -> arb:
        """An interval that holds the constant."""
        with ctx.workprec(_BITS):
            numbers = [arb.pi(), *(arb(s).zeta() for s in _ODD)]
            terms = (
                prod((x**e for x, e in zip(numbers, powers, strict=True)), start=arb(c))
                for powers, c in self.constant
            )
            return sum(terms, arb(0))

    def expression(self) -> Expr:
        powers = ((N, self.degree), (_LOGARITHM, self.logs))
        return mul(self.coefficient(), *(x**e for x, e in powers if e))


def expansion(form: Form) -> list[Term] | None:
    """The terms that do not tend to 0, largest first; None for nested or very high sums."""
    words = {word for monomial in form.terms for word in monomial}
    if any(len(word) > 1 or word[0] > MAX_WEIGHT for word in words):
        return None
    top = max([0, *(c.above.degree() - c.below.degree() for c in form.terms.values())])
    harmonic, cut = {word: _harmonic(word[0], top) for word in words}, _U ** (top + 1)
    total = _RING.constant(0)
    for monomial, c in form.terms.items():
        term = _over_power(c, top)
        for word in monomial:
            term = term * harmonic[word] % cut
        total += term
    rows = sorted((top - int(u), int(e), tuple(map(int, x)), c) for (u, e, *x), c in total.terms())
    groups = groupby(rows, key=lambda row: row[:2])
    return [Term(d, e, tuple(row[2:] for row in group)) for (d, e), group in groups][::-1]


def _over_power(c: Ratio, top: int) -> fmpq_mpoly:
    """c(n)/n^top, up to u^top."""
    lowest = top - (c.above.degree() - c.below.degree())
    coefficients = series(c.above.coeffs()[::-1], c.below.coeffs()[::-1])
    wanted = islice(coefficients, max(top + 1 - lowest, 0))
    return sum((b * _U**e for e, b in enumerate(wanted, lowest)), _RING.constant(0))


def _harmonic(s: int, top: int) -> fmpq_mpoly:
    """H_s(n), up to u^top at least."""
    if s == 1:
        result = _L
    else:
        even = abs(fmpq.bernoulli(s)) * (2 * _PI) ** s / (2 * factorial(s))
        result = (_ZETAS[s // 2 - 1] if s % 2 else even) - _U ** (s - 1) / (s - 1)
    result += _U**s / 2
    for k in range(2, top + 2, 2):
        result -= fmpq.bernoulli(k) * perm(s + k - 2, k - 1) / factorial(k) * _U ** (s + k - 1)
    return result
