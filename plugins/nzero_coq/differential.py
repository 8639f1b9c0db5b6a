"""A linear differential equation for an algebraic series, and the steps that derive it in Coq.

The derivation is theta = t d/dt, and the symbol r1_2 stands for theta (theta r1).
"""

from collections.abc import Iterator

from attrs import frozen

from nzero.algebra import ONE, ZERO, RationalFunction, Scalar, parameters_of, symbol
from nzero.algebra.operators import (
    common_denominator,
    degree_in,
    denominator,
    derivative,
    with_integer_coefficients,
)
from nzero.algebra.polynomials import fraction_in
from nzero.language import Expr, Num, Sym, add, mul
from nzero_coq.dependencies import dependency
from nzero_coq.syntax import Refused
from nzero_coq.tower import Floor

MAX_ORDER = 4
MAX_TERMS = 2500  # of one polynomial


def derived(name: str, order: int) -> str:
    return f"{name}_{order}" if order else name


def coefficients(polynomial: Scalar, name: str) -> list[Scalar]:
    above, (below,) = fraction_in(polynomial, name)
    return [c / below for c in above]


def horner(polynomial: Scalar) -> Expr:
    """A polynomial without powers, nested by its variables with t innermost."""
    if not isinstance(polynomial, RationalFunction):
        return Num(polynomial)
    name, total = min(polynomial.names, key=lambda name: (name == "t", name)), None
    for c in reversed(coefficients(polynomial, name)):
        total = horner(c) if total is None else add(horner(c), mul(Sym(name), total))
    assert total is not None
    return total


def _theta(value: Scalar, images: dict[str, Scalar]) -> Scalar:
    """The chain rule, given theta of each variable."""
    return sum((derivative(value, x) * images[x] for x in parameters_of([value])), ZERO)


def _divided(dividend: Scalar, divisor: Scalar, name: str) -> tuple[int, Scalar, Scalar]:
    """e, q and r with lead^e dividend = q divisor + r, where r has a lower degree in `name`."""
    degree, lead = degree_in(divisor, name), coefficients(divisor, name)[-1]
    exponent, whole = 0, ZERO
    while (excess := degree_in(dividend, name) - degree) >= 0:
        if isinstance(dividend, RationalFunction) and len(dividend.numerator) > MAX_TERMS:
            raise Refused("the differential equation of the series is too large")
        top = coefficients(dividend, name)[-1] / lead
        if denominator(top) != 1:
            exponent, whole, dividend, top = exponent + 1, whole * lead, dividend * lead, top * lead
        whole += top * symbol(name) ** excess
        dividend -= top * symbol(name) ** excess * divisor
    return exponent, whole, dividend


def equation_of(floors: list[Floor]) -> list[Scalar]:
    """Polynomials in t with c0 + c1 a + c2 theta a + c3 theta^2 a + ... = 0."""
    images: dict[str, Scalar] = {"t": symbol("t")}
    for floor in floors:
        images[floor.name] = -_theta(floor.polynomial, images | {floor.name: ZERO}) / floor.slope
    columns = [ONE, symbol("a")]
    for _ in range(MAX_ORDER + 1):
        # With a marker for each column, one division scales them all alike.
        markers, scale = [f"z{i}" for i in range(len(columns))], common_denominator(columns)
        row = sum((symbol(z) * c * scale for z, c in zip(markers, columns, strict=True)), ZERO)
        for floor in reversed(floors):
            row = _divided(row, floor.polynomial, floor.name)[2]
        if found := dependency([derivative(row, z) for z in markers], "t"):
            return list(with_integer_coefficients(found))
        columns.append(_theta(columns[-1], images))
    raise Refused(f"the series obeys no differential equation of order up to {MAX_ORDER}")


@frozen
class Reduction:
    """Multiply by `lead` so many times, and take off `cofactor` theta^order of an equation."""

    floor: Floor
    order: int
    lead: Scalar
    times: int
    cofactor: Scalar


def reductions(equation: list[Scalar], floors: list[Floor]) -> Iterator[Reduction]:
    """The steps that reduce the differential equation to 0."""
    highest = len(equation) - 2
    images: dict[str, Scalar] = {"t": symbol("t")}
    for floor in floors:
        for order in range(highest):
            images[derived(floor.name, order)] = symbol(derived(floor.name, order + 1))
    known = [[floor.polynomial for floor in floors]]
    for _ in range(highest):
        known.append([_theta(polynomial, images) for polynomial in known[-1]])
    rest = sum((c * symbol(derived("a", j)) for j, c in enumerate(equation[1:])), equation[0])
    for order in range(highest, -1, -1):
        for floor, divisor in reversed(list(zip(floors, known[order], strict=True))):
            name = derived(floor.name, order)
            times, cofactor, rest = _divided(rest, divisor, name)
            if cofactor != 0:
                yield Reduction(floor, order, coefficients(divisor, name)[-1], times, cofactor)
    if rest != 0:
        raise Refused("the differential equation does not reduce to the series' own equations")
