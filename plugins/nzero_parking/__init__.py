"""Parking functions: their number, the moments of their area and sum, and their forests.

>>> is_parking_function([5, 8, 4, 2, 1, 2, 1], a=2)
True
>>> area_polynomial(3)
x^3 + 3*x^2 + 6*x + 6
"""

from nzero.plugin import Figure, Problem, Result, hookimpl
from nzero_parking.airy import airy_density, airy_moment
from nzero_parking.enumerators import (
    area_distribution,
    area_polynomial,
    scaled_distribution,
    sum_polynomial,
)
from nzero_parking.functions import (
    area,
    from_forest,
    is_parking_function,
    parking_functions,
    to_forest,
)
from nzero_parking.problem import PROBLEM

__all__ = [
    "airy_density",
    "airy_moment",
    "area",
    "area_distribution",
    "area_polynomial",
    "from_forest",
    "is_parking_function",
    "parking_functions",
    "scaled_distribution",
    "sum_polynomial",
    "to_forest",
]


@hookimpl
def nzero_problems() -> list[Problem]:
    return [PROBLEM]


@hookimpl
def nzero_figures(result: Result) -> list[Figure]:
    if result.spec.problem != PROBLEM.name:
        return []
    from nzero_parking.figures import figures_of

    return figures_of(result)
