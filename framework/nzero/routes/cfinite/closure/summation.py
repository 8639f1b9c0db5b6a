"""The rules for a sum over a variable k, given the shape of the summand."""

from fractions import Fraction
from functools import reduce
from operator import add

from attrs import evolve

from nzero.routes.cfinite.closure.index import Index
from nzero.routes.cfinite.closure.shape import Shape
from nzero.routes.cfinite.closure.spectrum import Spectrum


def _others(summand: Shape, k: str) -> Shape:
    """The factors of the summand that do not depend on k."""
    spectra = {name: s for name, s in summand.spectra.items() if name != k}
    return evolve(summand, spectra=spectra, denominator=None)


def linear_limits(summand: Shape, k: str, low: Index, high: Index) -> Shape:
    """A sum whose limits are indices.

    Make the summand 0 outside the limits, and sum over all k. Between two neighbouring walls it
    has an antidifference G, so the sum is a signed sum of the values of such G at the walls.
    """
    variable = Index({k: Fraction(1)}, {k: 1}, Fraction(0), Fraction(0))
    summand *= (variable + low * -1).steps(0, 0) * (high + variable * -1).steps(0, 0)
    walls, cut_slopes = summand.walls.eliminate(k)
    antidifference = summand.spectrum(k).antidifference()
    at_walls = (
        Shape({name: antidifference.along(slope) for name, slope in slopes.items()})
        for slopes in cut_slopes
    )
    return evolve(_others(summand, k), walls=walls) * reduce(add, at_walls)


def polynomial_summand(summand: Shape, k: str, low: Shape, high: Shape) -> Shape:
    """G(high + 1) - G(low), for a summand that is a polynomial in k, with any limits."""
    degree = summand.spectrum(k).order
    return _others(summand, k) * ((low + Shape()) ** degree + (high + Shape()) ** degree)


def binomial_transform(summand: Shape, k: str, top: Index, first: int, beyond: int) -> Shape:
    """The sum of binomial(top, k) * summand for k = first..top + beyond; no wall crosses k.

    The full sum over 0..top follows the binomial theorem. Each term left out of it is a
    polynomial in top times the summand at a fixed distance from one end.
    """
    spectrum = summand.spectrum(k)
    total = spectrum.binomial_transform()
    total += Spectrum.polynomial(first - 1) + Spectrum.polynomial(-beyond - 1) * spectrum
    regular = max(first - beyond, 0) + spectrum.greatest_multiplicity
    empty = min(first, 0) - beyond - 1  # up to here, no k >= 0 is in the range
    return _others(summand, k) * top.apply(total) * top.steps(min(empty, 0), regular)


def convolution(u: Shape, v: Shape, k: str, top: Index) -> Shape:
    """The sum of u(k) v(top - k) for k = 0..top, from shapes in k alone that hold for k >= 0."""
    regular = u.walls.last(k, 0) + v.walls.last(k, 0)
    shape = top.apply(u.spectrum(k).convolved(v.spectrum(k))) * top.steps(0, regular)
    return evolve(shape, steps=u.steps + v.steps)
