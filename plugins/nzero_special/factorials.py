"""Rising, falling and double factorials, multinomial coefficients and the Gamma function."""

from itertools import accumulate
from math import prod

from flint import fmpq

from nzero import record
from nzero.algebra import ONE, RationalFunction, Scalar, Surd, as_integer, symbol
from nzero.language import Expr, Num, call, mul
from nzero.language.functions import afford, binomial, integer, raised
from nzero.language.law import GAMMA_SYMBOL
from nzero.language.tree import piecewise
from nzero.plugin import BadInput, Function, Undefined
from nzero_special.declaring import by_rule


def rising(x: Scalar, length: Scalar) -> Scalar:
    """x (x + 1) ... (x + k - 1); for k < 0, 1/((x - 1) (x - 2) ... (x + k))."""
    k = integer(length, "the length of a rising or falling factorial")
    if k < 0:
        return raised(rising(x + k, -length), -ONE)
    if not isinstance(x, fmpq):
        afford(64 * k * k, "rf")
        return prod((x + i for i in range(k)), start=ONE)
    afford(k * (k.bit_length() + x.height_bits()), "rf")
    return fmpq(x.p.rising(k)) if x.q == 1 else _progression(x, k)


def _progression(x: fmpq, k: int) -> fmpq:
    if k <= 16:
        return prod((x + i for i in range(k)), start=ONE)
    return _progression(x, k // 2) * _progression(x + k // 2, k - k // 2)


def _falling_rule(x: Expr, k: Expr) -> Expr:
    ahead = call("factorial", k) * call("binomial", x, k)
    behind = 1 / (call("factorial", -k) * call("binomial", x - k, -k))
    if isinstance(k, Num):
        return ahead if k.value >= 0 else behind
    return piecewise((ahead, call("Ge", k, 0)), (behind, 1))


def _double(value: Scalar) -> Scalar:
    n = integer(value, "the argument of factorial2")
    if n < 0 and n % 2 == 0:
        raise Undefined("the argument of factorial2 must not be negative and even")
    half = fmpq((n + 1) // 2)
    return rising(fmpq(1, 1 + n % 2), half) * raised(2 * ONE, half)


def _double_rule(n: Expr) -> Expr:
    even = Num(2) ** (n / 2) * call("factorial", n / 2)
    odd = call("rf", fmpq(1, 2), (n + 1) / 2) * Num(2) ** ((n + 1) / 2)
    return piecewise((even, call("Eq", call("Mod", n, 2), 0)), (odd, 1))


def _multinomial(*parts: Scalar) -> Scalar:
    if len(parts) > 2 and parts[0] == sum(parts[1:]) != 0:
        record.convention(
            "multinomial(i, j, k) is (i + j + k)!/(i! j! k!); Maple puts the sum first."
        )
    return prod(map(binomial, list(accumulate(parts))[1:], parts[1:]), start=ONE)


def _multinomial_rule(*parts: Expr) -> Expr:
    totals = list(accumulate(parts))
    return mul(*(call("binomial", *pair) for pair in zip(totals[1:], parts[1:], strict=True)))


def _gamma(x: Scalar) -> Scalar:
    """Gamma(x) = rf(y, x - y) Gamma(y), with one y for all the x that differ by integers."""
    if (n := as_integer(x)) is not None:
        if n <= 0:
            raise Undefined("gamma has a pole at 0 and at the negative integers")
        return rising(ONE, x - 1)
    if isinstance(x, Surd):
        raise BadInput("the argument of gamma must be rational")
    if isinstance(x, RationalFunction):
        record.convention("A quotient of Gamma values is the rational function that it reduces to.")
        whole = fmpq(x.numerator[x.denominator.monomial(0)].floor())
    else:
        whole = fmpq(x.floor())
    return rising(x - whole, whole) * symbol(f"{GAMMA_SYMBOL}({x - whole})")


FUNCTIONS = [
    Function(
        rising,
        2,
        2,
        "rf",
        "rf(x, k) = x (x + 1) ... (x + k - 1)",
        ("RisingFactorial", "Pochhammer", "pochhammer", "rising_factorial"),
        sympy="rf",
        law=by_rule(lambda x, k: _falling_rule(x + k - 1, k)),
    ),
    Function(
        lambda x, k: rising(x - k + 1, k),
        2,
        2,
        "ff",
        "ff(x, k) = x (x - 1) ... (x - k + 1)",
        ("FallingFactorial", "FactorialPower", "falling_factorial"),
        sympy="ff",
        law=by_rule(_falling_rule),
    ),
    Function(
        _gamma,
        1,
        1,
        "gamma",
        "(x - 1)!; at other x, in a quotient that is rational",
        ("Gamma", "GAMMA"),
        sympy="gamma",
        law=by_rule(lambda x: call("factorial", x - 1), gamma=True),
    ),
    Function(
        _double,
        1,
        1,
        "factorial2",
        "n!! = n (n - 2) (n - 4) ..., with (-1)!! = 0!! = 1",
        ("Factorial2", "doublefactorial", "double_factorial"),
        sympy="factorial2",
        law=by_rule(_double_rule),
    ),
    Function(
        _multinomial,
        2,
        None,
        "multinomial",
        "multinomial(i, j, ...) = (i + j + ...)!/(i! j! ...)",
        ("Multinomial", "multinomial_coeff"),
        law=by_rule(_multinomial_rule),
    ),
]
