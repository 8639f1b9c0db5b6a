"""Exact arithmetic on python-flint: scalars, polynomials, linear algebra and modular lifting."""

from nzero.algebra.rational_function import RationalFunction, symbol
from nzero.algebra.scalars import ONE, ZERO, Scalar, as_integer, parameters_of, scalar
from nzero.algebra.surd import Surd, sqrt

__all__ = [
    "ONE",
    "ZERO",
    "RationalFunction",
    "Scalar",
    "Surd",
    "as_integer",
    "parameters_of",
    "scalar",
    "sqrt",
    "symbol",
]
