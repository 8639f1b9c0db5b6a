"""Writing a closed form as a textbook would, as in (2^(n + 1) - 1)/(n + 1)."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from math import prod
from typing import NamedTuple

from attrs import frozen
from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, as_integer, parameters_of, symbol
from nzero.algebra.operators import (
    common_denominator,
    composed,
    degree_in,
    denominator,
    numerator,
    past_roots,
    shifted,
    with_integer_coefficients,
)
from nzero.algebra.polynomials import fraction_in
from nzero.ansatz._hypergeometric import hypergeometric_shape
from nzero.errors import BadInput
from nzero.language import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    N,
    Num,
    Pow,
    Sym,
    add,
    call,
    evaluate,
    expression,
    free_names,
    mul,
    plain,
    power,
    walk,
)
from nzero.language.tree import mapped

_N = symbol("n")


class Harmonic(NamedTuple):
    """The sum of 1/k^`order` for k up to `multiple` n + `shift`."""

    multiple: int
    order: int
    shift: int = 0

    def expression(self) -> Expr:
        index = self.multiple * N + self.shift
        return call("harmonic", index) if self.order == 1 else call("harmonic", index, self.order)

    def at(self, n: int) -> Scalar:
        return evaluate(self.expression(), {"n": n})

    def change(self, steps: int) -> Scalar:
        """What it gains from n to n + `steps`."""
        return self.gain(self.multiple * steps)

    def gain(self, more: int) -> Scalar:
        """What it gains with `more` terms."""
        last = self.multiple * _N + self.shift
        terms = ((last + i) ** -self.order for i in range(min(more, 0) + 1, max(more, 0) + 1))
        return sum(terms, ZERO) * (1 if more > 0 else -1)


Weights = dict[Harmonic | None, Scalar]  # of harmonic numbers; None stands for 1


@frozen
class Summand:
    """h times the sum of weight * harmonic number; h(`first`) = 1, h(n)/h(n - 1) = `quotient`."""

    quotient: Scalar
    first: int
    weights: Weights

    def written(self, anchor: int, point: int) -> Expr:
        """An expression that is meant for n >= `anchor`. No weight is 0 at n = `point`."""
        weights = _least_shifts(self.weights, anchor)
        steps = range(self.first + 1, point + 1)
        h = prod((composed(self.quotient, {"n": fmpq(n)}) for n in steps), start=ONE)
        if self.quotient == 1:
            return _weighted(weights)
        lead = weights[min(weights, key=lambda x: (x is None, x))]
        # A pole inside the bracket would spoil an early case.
        below = common_denominator([w / lead for w in weights.values()])
        lead /= below if past_roots(below, anchor) > anchor else 1
        shape = hypergeometric_shape(self.quotient * lead / shifted(lead, -1), anchor)
        scale = h * composed(lead, {"n": fmpq(point)}) / evaluate(shape, {"n": point})
        ratios = [numerator(w / lead) for w in weights.values()]
        clear = abs(with_integer_coefficients(ratios)[0] / ratios[0])
        inside = _weighted({x: w / lead * clear for x, w in weights.items()})
        return scaled(shape, scale / clear) * inside


def _weighted(weights: Weights) -> Expr:
    pairs = sorted(weights.items(), key=lambda pair: (pair[0] is None, pair[0]))
    terms = (_rational(w) if x is None else _factored(w) * x.expression() for x, w in pairs)
    return add(*sorted(terms, key=_has_a_minus))


def _factored(value: Scalar) -> Expr:
    return expression(value, factored=True)


def _rational(value: Scalar) -> Expr:
    """A rational function, or its whole part and the rest if that is shorter."""
    above, below = fraction_in(value, "n")
    if len(above) != len(below) or len(below) == 1:
        return _factored(value)
    whole = above[-1] / below[-1]
    return min(_factored(value), _factored(whole) + _factored(value - whole), key=_length)


def _has_a_minus(expr: Expr) -> bool:
    return plain(expr).startswith("-")


def _length(expr: Expr) -> int:
    return len(plain(expr))


def _least_shifts(weights: Weights, anchor: int) -> Weights:
    """Move the ends of the harmonic numbers, where that simplifies the rest."""
    for harmonic in [x for x in weights if x]:
        choices = []
        for shift in range(-harmonic.multiple * min(anchor, 1), 2 * harmonic.multiple + 1):
            rest = weights.get(None, ZERO) - weights[harmonic] * harmonic.gain(shift)
            size = degree_in(denominator(rest), "n"), degree_in(numerator(rest), "n")
            choices.append((size, abs(shift), shift, rest))
        *_, shift, rest = min(choices)
        moved = {
            harmonic._replace(shift=shift) if x == harmonic else x: w for x, w in weights.items()
        }
        weights = {x: w for x, w in {**moved, None: rest}.items() if w != 0}
    return weights


def _factors(expr: Expr) -> list[Expr]:
    return list(expr.factors) if isinstance(expr, Mul) else [expr]


def _as_power(expr: Expr) -> tuple[Expr, int]:
    if isinstance(expr, Pow) and isinstance(expr.exponent, Num) and expr.exponent.value.q == 1:
        return expr.base, int(expr.exponent.value.p)
    return expr, 1


def scaled(shape: Expr, scale: Scalar) -> Expr:
    """The product, in which a power b^n takes in the constant factors b.

    >>> plain(scaled(Num(2) ** N, fmpq(6)))
    '3*2^(n + 1)'
    """
    varying = [factor for factor in _factors(shape) if "n" in free_names(factor)]
    scale *= evaluate(mul(*(factor for factor in _factors(shape) if factor not in varying)))
    for i, (factor, sign) in enumerate(map(_as_power, varying)):
        if isinstance(factor, Pow) and factor.exponent == N:
            base = evaluate(factor.base) ** sign
            k = min((0, 1, -1, 2, -2, 3, -3), key=lambda k: _size(scale / base**k))
            scale, varying[i] = scale / base**k, power(factor.base ** (N + k), sign)
    return mul(_factored(scale), *varying)


def _size(value: Scalar) -> int:
    if isinstance(value, fmpq):
        return int(abs(value.p) * value.q) if abs(value.p) * value.q < 10**9 else 10**9
    return _length(_factored(value * value))  # the sign does not count


def written(summands: list[Summand], anchor: int, point: int) -> Expr:
    """The sum, with its rational function last unless that spares a leading minus sign."""
    ordered = sorted(summands, key=lambda summand: summand.quotient == 1)
    terms = [summand.written(anchor, point) for summand in ordered]
    terms.sort(key=_has_a_minus)
    if len(terms) < 2:
        return add(*terms)
    products = [_factored(evaluate(term)) if _is_rational(term) else term for term in terms]
    first, *others = map(_factors, products)
    common = [x for x in first if all(x in factors for factors in others)]
    rests = (mul(*(x for x in _factors(term) if x not in common)) for term in products)
    return min(add(*terms), mul(*common, add(*rests)), key=_length)


def by_classes(formulas: list[Expr]) -> Iterator[Expr]:
    """Ways to write the sequence with a(m n + r) = formulas[r]. Only the first is sure to be right.

    The others stretch one class's formula over all n, by rounding, as in binomial(n, floor(n/2)).
    """
    m = len(formulas)
    pieces = [_on_class(formula, m, r) for r, formula in enumerate(formulas)]
    tests = [*(call("Eq", call("Mod", N, m), r) for r in range(m - 1)), Num(1)]
    yield call("Piecewise", *(call("Tuple", *pair) for pair in zip(pieces, tests, strict=True)))
    for piece, roundings in product(pieces if m == 2 else (), ("floor", "ceiling")):
        yield _rounded(piece, roundings)


def _is_rational(expr: Expr) -> bool:
    return all(isinstance(x, Add | Mul | Num | Sym) or _as_power(x)[0] != x for x in walk(expr))


def _on_class(expr: Expr, modulus: int, residue: int) -> Expr:
    """The expression with (n - residue)/modulus for n."""
    if "n" not in free_names(expr):
        return expr
    if _is_rational(expr):
        return _factored(composed(evaluate(expr), {"n": (_N - residue) / modulus}))
    if isinstance(expr, Mul):
        rational = mul(*filter(_is_rational, expr.factors))
        others = (x for x in expr.factors if not _is_rational(x))
        return mul(*(_on_class(x, modulus, residue) for x in (rational, *others)))
    inner = mapped(expr, lambda child: _on_class(child, modulus, residue))
    match inner:
        case Pow(Num(base), exponent) if modulus == 2 and base > 1 and base.q == 1:
            if (root := base.p.isqrt()) ** 2 == base:  # 4^(n/2) is 2^n
                return Num(root) ** expression(2 * evaluate(exponent))
    return inner


def _rounded(expr: Expr, rounding: str) -> Expr:
    """The expression with each argument n/2 + c rounded."""

    def argument(part: Expr) -> Expr:
        with suppress(BadInput):
            value = evaluate(part)
            if parameters_of([value]) == {"n"} and isinstance(c := value - _N / 2, fmpq):
                whole = as_integer(c)
                if whole is not None:
                    return call(rounding, N / 2) + whole
                up = rounding == "ceiling"
                return call(rounding, N / 2) + (c - fmpq(1 if up else -1, 2))
        return part

    if isinstance(expr, Call):
        return mapped(expr, argument)
    if isinstance(expr, Pow):
        return power(_rounded(expr.base, rounding), argument(expr.exponent))
    return expr if isinstance(expr, Iterated) else mapped(expr, lambda x: _rounded(x, rounding))
