"""What is known of an expression in several variables, and how sums and products combine it."""

from __future__ import annotations

from collections.abc import Mapping
from math import lcm

from attrs import Factory, evolve, frozen

from nzero.kernel.space import Step
from nzero.language import Expr
from nzero.routes.cfinite.closure.lemmas import OF_RULE
from nzero.routes.cfinite.closure.spectrum import Spectrum
from nzero.routes.cfinite.closure.walls import Walls

_CONSTANT = Spectrum.polynomial(0)


@frozen
class Shape:
    """On each cell of `walls`, the expression lies in the tensor product of the `spectra`.

    A variable with no spectrum does not occur. With a `denominator` D more is known: on each
    cell and residue class, the expression is a polynomial whose coefficients are in Z/D.
    """

    spectra: Mapping[str, Spectrum] = Factory(dict)
    walls: Walls = Factory(Walls)
    denominator: int | None = None
    steps: tuple[Step, ...] = ()

    @classmethod
    def periodic(
        cls, periods: Mapping[str, int], walls: Walls, denominator: int | None = 1
    ) -> Shape:
        """A function that is periodic on each cell."""
        return cls({name: Spectrum.periodic(p) for name, p in periods.items()}, walls, denominator)

    def spectrum(self, variable: str) -> Spectrum:
        return self.spectra.get(variable, _CONSTANT)

    def _beside(self, other: Shape) -> list[tuple[str, Spectrum, Spectrum]]:
        names = {**self.spectra, **other.spectra}
        return [(name, self.spectrum(name), other.spectrum(name)) for name in names]

    def __add__(self, other: Shape) -> Shape:
        p, q = self.denominator, other.denominator
        spectra = {name: x + y for name, x, y in self._beside(other)}
        return Shape(
            spectra, self.walls | other.walls, p and q and lcm(p, q), self.steps + other.steps
        )

    def __mul__(self, other: Shape) -> Shape:
        p, q = self.denominator, other.denominator
        spectra = {name: x * y for name, x, y in self._beside(other)}
        return Shape(spectra, self.walls | other.walls, p and q and p * q, self.steps + other.steps)

    def __pow__(self, exponent: int) -> Shape:
        if exponent <= 1:  # x^0 keeps the shape of x, so that its cases show where x is undefined
            return self if exponent else self + Shape(denominator=1)
        half = evolve(self ** (exponent // 2), steps=())
        if half.denominator and half.denominator.bit_length() > 4096:
            half = evolve(half, denominator=None)
        return evolve(half * half * self if exponent % 2 else half * half, steps=self.steps)

    def noted(self, rule: str, expr: Expr) -> Shape:
        """The same shape, with a step that records the rule behind it."""
        orders = [f"{s.order} in {name}" for name, s in sorted(self.spectra.items())] or ["1"]
        where = ", piece by piece" if self.walls.cuts else ""
        text = (expr, f" has order at most {' and '.join(orders)}{where}, by the rule for {rule}.")
        return evolve(self, steps=(Step(rule, text, self.steps, OF_RULE.get(rule)),))
