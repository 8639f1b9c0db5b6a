"""The rule for a product: linear factors give Gamma values, and others a recurrence of order 1."""

from __future__ import annotations

from functools import reduce
from operator import mul

from attrs import evolve

from nzero.algebra import ONE, Scalar, as_integer, parameters_of, symbol
from nzero.algebra.operators import composed, denominator, irreducible_factors, numerator
from nzero.algebra.polynomials import fraction_in
from nzero.language import (
    Add,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    call,
    evaluate,
    expression,
    free_names,
    walk,
)
from nzero.routes.precursive import rules
from nzero.routes.precursive.element import Element, Solution
from nzero.routes.precursive.region import Affine, K, Ray, refusal


def read_product(expr: Iterated, region: Ray) -> Element:
    """The element that equals a product on a region."""
    low, high = (rules.index(limit, expr, region) for limit in (expr.low, expr.high))
    length = high - low + 1
    if not region.at_least(length, 1):
        return Element.of(ONE)
    if length.is_constant:
        return reduce(mul, rules.written_out(expr, low, length, region))

    def over(body: Expr) -> Expr:
        return evolve(expr, body=body)

    match expr.body:
        case body if expr.variable not in free_names(body):
            return rules.read(body ** expression(length.value), region)
        case Mul(factors):
            return reduce(mul, (rules.read(over(factor), region) for factor in factors))
        case Pow(base, Num(e)) if as_integer(e) is not None:
            return rules.read(over(base) ** e, region)
    value, divisors = _rational(expr, region)
    for divisor in divisors:  # they must have no zeros, even where they cancel
        rules.read(over(divisor) ** -1, region)
    total = Element.of(ONE)
    for part, sign in ((numerator(value), 1), (denominator(value), -1)):
        for factor, e in irreducible_factors(part):
            product = _of_irreducible(factor, expr, low, high, region)
            total *= (product if sign > 0 else product.reciprocal(region)) ** e
            value /= factor ** (sign * e)
    return total * rules.read(expression(value) ** expression(length.value), region)


def _rational(expr: Iterated, region: Ray) -> tuple[Scalar, list[Expr]]:
    """The factor as a rational function that depends on the variable, and what it divides by."""
    nodes = list(walk(expr.body))
    powers = [node for node in nodes if isinstance(node, Pow)]
    exponents = [
        as_integer(p.exponent.value) if isinstance(p.exponent, Num) else None for p in powers
    ]
    plain = all(isinstance(node, Add | Mul | Pow | Num | Sym) for node in nodes)
    if plain and None not in exponents and not free_names(expr) & region.tail.setting.foreign:
        value = evaluate(expr.body)
        if expr.variable in parameters_of([value]):
            return value, [p.base for p, e in zip(powers, exponents, strict=True) if e and e < 0]
    raise refusal(expr, "its factors must be rational functions")


def _of_irreducible(
    factor: Scalar, expr: Iterated, low: Affine, high: Affine, region: Ray
) -> Element:
    """The product of an irreducible polynomial over the range of `expr`."""
    length = expression((high - low + 1).value)
    constant, *rest = fraction_in(factor, expr.variable)[0]
    if not rest:
        return rules.read(expression(constant) ** length, region)
    if len(rest) == 1:
        last = expression(high.value + constant / rest[0])
        falling = call("factorial", length) * call("binomial", last, length)
        return rules.read(expression(rest[0]) ** length * falling, region)
    if parameters_of([factor]) & {"n", K} or high.k != 0 or low.k != 0 or low.n < 0:
        raise refusal(expr, "a factor that is not linear must hold only the product's variable")
    # It has no integer zeros, so its products from a fixed index on have none.
    first = int(low.c.p) if low.is_constant else 0
    operator = (ONE, -composed(factor, {expr.variable: symbol("n")}))
    name = f"product {operator} {first}"
    partial = region.tail.once(name, lambda: Solution(name, operator, first, None, 0, first - 1))
    total = partial.term(high, region)
    return total if low.is_constant else total * partial.term(low - 1, region).reciprocal(region)


rules.ITERATED["Product"] = read_product
