"""Bounds on an expression, by closure rules. docs/proofs/c-finite.md proves each rule.

The rules work in several variables at once, since a summand depends on the outer ones too. An
expression's `Shape` cuts the integer points into cells by `Walls`; on each cell the expression
is a sum of products of terms v^j r^v, with the roots r that each variable's `Spectrum` lists.
"""

from nzero.routes.cfinite.closure.rules import eventual_spectrum
from nzero.routes.cfinite.closure.scope import Unknown
from nzero.routes.cfinite.closure.spectrum import Spectrum

__all__ = ["Spectrum", "Unknown", "eventual_spectrum"]
