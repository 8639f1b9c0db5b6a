"""A closed form for a sequence whose quotient a(n)/a(n - 1) is a rational function.

The quotient's irreducible factors are grouped into classes of shifts of each other. Within a
class they telescope to a rational function, up to a power of one member. Those that remain give
factorials by Gauss's multiplication formula, which pair into binomials where they can; or else
rising factorials; or else a product.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from math import gcd, prod

from flint import fmpq

from nzero.algebra import ONE, RationalFunction, Scalar, as_integer, parameters_of
from nzero.algebra.polynomials import Coefficients, coefficients_in, polynomial_in
from nzero.algebra.shift import shifted_by
from nzero.errors import TooLarge
from nzero.language import Expr, Iterated, N, Num, call, expression, mul, power
from nzero.language.functions import function_named

MAX_SHIFT = 5000
MAX_DEGREE = 300  # of the rational factor
MAX_MULTIPLE = 60  # the greatest m in (m n)!

# Monic irreducible polynomials in n, with their exponents.
Factors = Counter[Coefficients]


def hypergeometric_shape(quotient: Scalar, start: int) -> Expr:
    """An expression h, defined for n >= `start`, with h(n)/h(n - 1) = `quotient`.

    >>> from nzero.language import evaluate, plain
    >>> from nzero.notation import parse
    >>> plain(hypergeometric_shape(evaluate(parse("(4n - 2)/(n + 1)")), 0))
    'binomial(2*n, n)/(n + 1)'
    """
    base, factors = factored(quotient)
    parts: Counter[Expr] = Counter()
    # A zero of the quotient ends the sequence, unless a pole cancels it.
    while (end := _last_unmatched_zero(factors, start)) is not None:
        factors.subtract({_linear(-end): 1, _linear(0): -1})
        parts[call("binomial", end - 1, N)] += 1
        base = -base
    rational, classes = _telescoped(factors)
    base = _symbolic_binomials(classes, rational, parts, base)
    factorials, base = _factorials(classes, base)
    rising = _reads_better_rising(classes, factorials[1])
    if not rising:  # each linear factor that is left becomes n! binomial(n + c, n)
        factorials[1] += sum(e for member, e in classes.items() if len(member) == 2)
    for left, right, sign in _pairs(factorials):
        parts[_binomial(left, right, sign, rational, start)] += sign
    for m, exponent in sorted(factorials.items()):
        for sign in _signs(exponent):
            s = _absorbed(_linear(0), m, sign, rational, -m * start)
            parts[call("factorial", m * N + s)] += sign
    for member, exponent in classes.items():
        for sign in _signs(exponent):
            factor = shifted_by(member, _absorbed(member, 1, sign, rational, -MAX_SHIFT))
            if len(factor) > 2:
                k = next(k for k in ("k", "j", "k_") if k not in parameters_of(factor))
                body = expression(polynomial_in(factor, k))
                parts[Iterated("Product", body, k, Num(start + 1), N)] += sign
            elif rising:
                parts[call("rf", expression(factor[0] + 1), N)] += sign
            elif _reads_better_negated(factor[0], base):
                parts[call("binomial", expression(-factor[0] - 1), N)] += sign
                base = -base
            else:
                parts[call("binomial", N + expression(factor[0]), N)] += sign
    if sum(map(abs, rational.values())) > MAX_DEGREE:
        raise TooLarge("the closed form would have too many factors")
    rest = prod((polynomial_in(f, "n") ** e for f, e in rational.items() if e), start=ONE)
    powers = (power(part, exponent) for part, exponent in parts.items() if exponent)
    return mul(expression(rest, factored=True), _exponential(base), *powers)


def _signs(exponent: int) -> list[int]:
    return [1 if exponent > 0 else -1] * abs(exponent)


def _linear(constant: Scalar) -> Coefficients:
    return ONE * constant, ONE


def _constant_term(value: Scalar) -> fmpq:
    """A number that rises by 1 when the value does."""
    if not isinstance(value, RationalFunction):
        return value
    whole = value.numerator // value.denominator
    return whole(*[fmpq(0)] * whole.context().nvars())


def _exponential(base: Scalar) -> Expr:
    if not isinstance(base, fmpq):
        return expression(base, factored=True) ** N
    return mul(*(power(Num(b) ** N, e) for b, e in [(base.p, 1), (base.q, -1)] if b != 1))


def factored(quotient: Scalar) -> tuple[Scalar, Factors]:
    """What does not depend on n, and the factors."""
    factors: Factors = Counter()
    if not isinstance(quotient, RationalFunction):
        return quotient, factors
    base = ONE
    for polynomial, sign in (quotient.numerator, 1), (quotient.denominator, -1):
        base *= coefficients_in(polynomial, "n")[-1] ** sign
        for factor, multiplicity in polynomial.factor()[1]:
            if len(p := coefficients_in(factor, "n")) > 1:
                factors[tuple(c / p[-1] for c in p)] += sign * int(multiplicity)
    return base, factors


def _last_unmatched_zero(factors: Factors, start: int) -> int | None:
    roots = [(as_integer(-f[0]), e) for f, e in factors.items() if len(f) == 2]
    late = {root: e for root, e in roots if root is not None and root > max(start, 0)}
    return max(root for root, e in late.items() if e > 0) if sum(late.values()) > 0 else None


def shift_classes(factors: Factors) -> dict[Coefficients, Counter[int]]:
    """One member f of each class of shifts, with the exponent of f(n + k) for each k."""
    shifts: dict[Coefficients, Counter[int]] = defaultdict(Counter)
    for factor, exponent in factors.items():
        shift = int(_constant_term(factor[-2] / (len(factor) - 1)).ceil())
        shifts[shifted_by(factor, -shift)][shift] += exponent
    return shifts


def _telescoped(factors: Factors) -> tuple[Factors, Factors]:
    """R and C whose product C R(n)/R(n - 1) is given; no two factors of C are shifts of each other.

    A linear factor of C is n + c with -1 < c <= 0.
    """
    shifts = shift_classes(factors)
    rational: Factors = Counter()
    classes = Counter({member: exponents.total() for member, exponents in shifts.items()})
    for member, exponents in shifts.items():
        exponents[0] -= classes[member]
        # The exponent of member(n + k) in R is the sum of those left at the shifts from k up.
        running = 0
        for high, low in pairwise(sorted(exponents, reverse=True)):
            if running := running + exponents[high]:
                if high - low > MAX_SHIFT:
                    raise TooLarge("the closed form would have too many factors")
                rational.update({shifted_by(member, k): running for k in range(high, low, -1)})
    return rational, classes


def _factorials(classes: Factors, base: Scalar) -> tuple[Counter[int], Scalar]:
    """Take from `classes` the exponents of the (m n)!, whose quotient is m^m prod (n - j/m)."""
    exponents: Counter[int] = Counter()
    for m in range(MAX_MULTIPLE, 1, -1):
        if not (exponent := classes[_linear(fmpq(-1, m))]):
            continue
        if all(classes[_linear(fmpq(-j, m))] == exponent for j in range(m) if gcd(j, m) == 1):
            exponents[m], base = exponent, base / fmpq(m) ** (m * exponent)
            classes.subtract({_linear(fmpq(-j, m)): exponent for j in range(m)})
    exponents[1] = classes.pop(_linear(0), 0)
    return exponents, base


def _symbolic_binomials(
    classes: Factors, rational: Factors, parts: Counter[Expr], base: Scalar
) -> Scalar:
    """Move each binomial(2n + x, n) with parameters to `parts`. Return what is left of `base`.

    Its quotient is 4 (n + x/2) (n + x/2 - 1/2)/(n (n + x)).
    """
    for member, sign in product([f for f in classes if len(f) == 2], (1, -1)):
        if not parameters_of(member):
            continue
        choices = []
        for shift in range(-3, 4):
            x = member[0] + shift
            quotient = {_linear(x / 2): sign, _linear((x - 1) / 2): sign}
            quotient |= {_linear(x): -sign, _linear(0): -sign}
            taken, used = _telescoped(Counter(quotient))
            if all(classes[f] * e > 0 for f, e in used.items()):
                rest = rational.copy()
                rest.subtract(taken)
                choices.append((sum(map(abs, rest.values())), abs(shift), shift, taken, used))
        if choices:
            *_, shift, taken, used = min(choices)
            rational.subtract(taken)
            classes.subtract(used)
            parts[call("binomial", 2 * N + expression(member[0] + shift), N)] += sign
            base /= fmpq(4) ** sign
    return base


def _reads_better_rising(classes: Factors, factorials: int) -> bool:
    """Whether to write rf(c + 1, n). A binomial is better if each has an n! to cancel its own."""
    exponents = [e for member, e in classes.items() if len(member) == 2]
    cancelled = all(e * factorials < 0 for e in exponents if e)
    cancelled &= abs(sum(exponents)) <= abs(factorials)
    return not cancelled and function_named("rf") is not None


def _reads_better_negated(c: Scalar, base: Scalar) -> bool:
    """Whether to write binomial(n + c, n) as (-1)^n binomial(-c - 1, n)."""
    if isinstance(c, RationalFunction):
        return all(x < 0 for exponents, x in c.numerator.terms() if any(exponents))
    return bool(_constant_term(base) < 0 and c <= -1)


def _pairs(factorials: Counter[int]) -> Iterator[tuple[int, int, int]]:
    """Take from `factorials` each (j n + k n)!/((j n)! (k n)!), or its reciprocal, with j <= k."""
    for m in sorted(factorials, reverse=True):
        for j, sign in product(range(1, m // 2 + 1), (1, -1)):
            pair = Counter({m: sign, j: -sign})
            pair[m - j] -= sign
            while all(factorials[i] / e >= 1 for i, e in pair.items()):
                factorials.subtract(pair)
                yield j, m - j, sign


def _binomial(j: int, k: int, sign: int, rational: Factors, start: int) -> Expr:
    """The binomial(j n + s + k n + t, j n + s) whose power takes the most from `rational`."""

    def left(s: int, t: int) -> Factors:
        rest = rational.copy()
        for m, end, e in (j + k, s + t, sign), (j, s, -sign), (k, t, -sign):
            rest.subtract({_linear(fmpq(i, m)): e for i in range(1, end + 1)})
            rest.update({_linear(fmpq(i, m)): e for i in range(end + 1, 1)})
        return rest

    def cost(shifts: tuple[int, int]) -> tuple[bool, int, int]:
        s, t = shifts
        least = (j + k) * start + s + t if sign > 0 else min(j * start + s, k * start + t)
        return least < 0, sum(map(abs, left(s, t).values())), abs(s) + abs(t)

    best, previous = (0, 0), None
    while best != previous:
        previous = s, t = best
        best = min(product(range(s + 2, s - 3, -1), range(t + 2, t - 3, -1)), key=cost)
        best = best if cost(best) < cost(previous) else previous
    s, t = best
    rest = left(s, t)
    rational.clear()
    rational.update(rest)
    return call("binomial", (j + k) * N + (s + t), j * N + (min(s, t) if j == k else s))


def _absorbed(member: Coefficients, m: int, sign: int, rational: Factors, least: int) -> int:
    """How far to move the end of a product of member(j/m)^sign, taking factors from `rational`."""
    s = 0
    while sign * rational[factor := shifted_by(member, fmpq(s + 1, m))] > 0:
        s, rational[factor] = s + 1, rational[factor] - sign
    while sign * rational[factor := shifted_by(member, fmpq(s, m))] < 0 and s > least:
        s, rational[factor] = s - 1, rational[factor] + sign
    return s
