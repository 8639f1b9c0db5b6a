"""Moments of a random variable."""

from collections.abc import Sequence
from math import comb
from typing import Any


def central_moment(raw: Sequence[Any]) -> Any:
    """E (X - E X)^r from the raw moments of orders 0..r, by Horner's rule.

    The moments may be numbers or formulas: anything that adds and multiplies.

    >>> central_moment([1, 2, 7])
    3
    """
    order, result, minus_mean = len(raw) - 1, raw[0], raw[1] * -1
    for r in range(1, order + 1):
        result = result * minus_mean + raw[r] * comb(order, r)
    return result
