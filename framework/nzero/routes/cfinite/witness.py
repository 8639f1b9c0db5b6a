"""The witness of the C-finite zero test: the order, and as much of the recurrence as is known."""

from __future__ import annotations

from attrs import frozen
from flint import fmpz, fmpz_poly

from nzero.kernel.statements import RationalGF, SequenceStatement
from nzero.language import Expr, Num, Sym, add, call, free_names, mul
from nzero.routes.cfinite.closure import Spectrum
from nzero.routes.witness import Fields, LazyWitness

_LONGEST_PERIOD = 1000  # of roots of unity that are written out

# A product of powers of named numbers, the order of the roots of unity, and the multiplicity.
_Roots = tuple[list[tuple[str, int]], int, int]


def named_roots(spectrum: Spectrum) -> list[_Roots]:
    """The roots that can be written down."""
    return [
        ([(g.name, int(e)) for g, e in sorted(roots.monomial)], roots.order, multiplicity)
        for roots, multiplicity in spectrum.multiplicities.items()
        if roots.order <= _LONGEST_PERIOD
        and all(g.free and e.denominator == 1 for g, e in roots.monomial)
    ]


@frozen
class ZeroTest(LazyWitness):
    """The sides of `statement` differ by a sequence of this `order` from `start` on."""

    statement: SequenceStatement
    term: Fields
    start: int
    order: int
    roots: list[_Roots]

    kind = "c-finite"

    def fields(self) -> Fields:
        found = dict(self.term)
        if not isinstance(self.statement, RationalGF):
            found["difference"] = self.statement.residual_expression()
        bases = [mul(*(_number(name) ** e for name, e in powers)) for powers, _, _ in self.roots]
        taken, x = frozenset[str]().union(*map(free_names, [*bases, *found.values()])), Sym("x")
        while x.name in taken:
            x = Sym(f"{x.name}0")
        known = sum(int(fmpz(period).euler_phi()) * m for _, period, m in self.roots)
        found |= {"order": self.order, "from": self.start, "unknown roots": self.order - known}
        if known:
            pairs = zip(bases, self.roots, strict=True)
            factors = (_cyclotomic(period, base, x) ** m for base, (_, period, m) in pairs)
            found |= {"variable": x, "annihilator": mul(*factors)}
        return found


def _cyclotomic(period: int, base: Expr, x: Sym) -> Expr:
    """The monic polynomial whose roots are `base` times the primitive roots of unity."""
    coefficients = fmpz_poly.cyclotomic(period).coeffs()[::-1]
    degree, scaled = len(coefficients) - 1, base != Num(1)

    def term(i: int, c: int) -> Expr:
        return mul(c, *[base**i] * (scaled and i > 0), *[x ** (degree - i)] * (i < degree))

    return add(*(term(i, int(c)) for i, c in enumerate(coefficients) if c))


def _number(name: str) -> Expr:
    if name == "golden ratio":
        return (1 + call("sqrt", 5)) / 2
    return Num(int(name)) if name.isdigit() else Sym(name.strip("()"))
