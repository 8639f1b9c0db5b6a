"""Moments of a random variable."""

from collections.abc import Sequence
from itertools import pairwise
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


def factorial_moment(raw: Sequence[Any]) -> Any:
    """E X (X - 1) ... (X - r + 1) from the raw moments of orders 0..r.

    >>> factorial_moment([1, 2, 7])
    5
    """
    moments = list(raw)  # at step i, those of X (X - 1) ... (X - i + 1) X^j for j = 0, 1, ...
    for i in range(len(raw) - 1):
        moments = [higher + lower * -i for lower, higher in pairwise(moments)]
    return moments[0]


def moment_from_raw(raw: Sequence[Any], kind: str) -> Any:
    """The raw, factorial or central moment of order r from the raw ones of orders 0..r.

    The first moment of every kind is the mean.
    """
    if kind == "raw" or len(raw) <= 2:
        return raw[-1]
    return factorial_moment(raw) if kind == "factorial" else central_moment(raw)
