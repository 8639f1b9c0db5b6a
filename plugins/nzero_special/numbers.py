"""Stirling numbers, and gcd and lcm."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import comb, factorial, gcd, lcm

from flint import fmpq, fmpz

from nzero.algebra import ZERO, Scalar, symbol
from nzero.language import Expr, Iterated, Num, add, call, expression, mul, substitute
from nzero.language.functions import afford, integer
from nzero.language.tree import fresh, piecewise
from nzero.plugin import Function, Undefined
from nzero_special.declaring import by_rule, fixed

MAX_LINE = 40  # the farthest row, column or diagonal that has a law
MAX_CYCLES = 10  # the farthest column of the first kind
_MINUS = Num(-1)


@lru_cache(maxsize=2**14)
def _stirling(kind: int, top: Scalar, bottom: Scalar) -> Scalar:
    n, k = (integer(x, f"an argument of stirling{kind}") for x in (top, bottom))
    if n < 0:
        raise Undefined(f"the first argument of stirling{kind} must not be negative")
    if not 0 <= k <= n:
        return ZERO
    afford(n * n.bit_length() * (1 + min(k, n - k)) // 8, f"stirling{kind}")
    return fmpq((fmpz.stirling_s1 if kind == 1 else fmpz.stirling_s2)(n, k))


def _stirling_rule(kind: int, n: Expr, k: Expr) -> Expr | None:
    """A formula for one row, column or diagonal of the triangle."""

    def entry(i: int, j: int) -> Scalar:
        return _stirling(kind, fmpq(i), fmpq(j))

    # A term that is 0, and is defined just where the Stirling number is.
    domain = 0 * Num(0) ** n * call("binomial", 0, n) * call("binomial", 0, k)
    if (column := fixed(k)) is not None and 0 <= column <= (MAX_CYCLES, MAX_LINE)[kind - 1]:
        total = _cycles(n, column) if kind == 1 else _blocks(n, column)
    elif (row := fixed(n)) is not None and 0 <= row <= MAX_LINE:
        total = add(*(entry(row, j) * call("binomial", 0, k - j) for j in range(row + 1)))
    elif (gap := fixed(n - k)) is not None and 0 <= gap <= MAX_LINE:
        # Choose the j <= 2 gap points that are not alone: Newton's series ends there.
        def difference(j: int) -> Scalar:
            return sum((-1) ** (j - i) * comb(j, i) * entry(i, i - gap) for i in range(j + 1))

        total = add(*(difference(j) * call("binomial", n, j) for j in range(gap, 2 * gap + 1)))
    else:
        return None
    return total + domain


def _blocks(n: Expr, k: int) -> Expr:
    """The onto maps from n points to k, by inclusion and exclusion, over k!."""
    weights = (fmpq((-1) ** (k - j) * comb(k, j), factorial(k)) for j in range(k + 1))
    return add(*(weight * Num(j) ** n for j, weight in enumerate(weights)))


def _cycles(n: Expr, k: int) -> Expr:
    """(-1)^(n - k) (n - 1)! e[k - 1](1, 1/2, ..., 1/(n - 1)), by Newton's identities."""
    if k == 0:
        return Num(0) ** n
    e: list[Scalar] = [fmpq(1)]
    for m in range(1, k):
        e.append(sum((-1) ** (i - 1) * e[m - i] * symbol(f"p{i}") for i in range(1, m + 1)) / m)
    sums: dict[str, Expr] = {f"p{i}": call("harmonic", n - 1, i) for i in range(1, k)}
    value = _MINUS ** (n - k) * call("factorial", n - 1) * substitute(expression(e[-1]), sums)
    return piecewise((value, call("Ge", n, 1)), (Num(0), 1))


def _second_kind_as_sum(n: Expr, k: Expr) -> Expr:
    j = fresh("j", n, k)
    term = _MINUS ** (k - j) * j**n / (call("factorial", j) * call("factorial", k - j))
    return Iterated("Sum", term, j.name, Num(0), k)


def _first_kind_as_sum(n: Expr, k: Expr) -> Expr:
    """Schlömilch's formula."""
    i, j, gap = fresh("i", n, k), fresh("j", n, k), n - k
    weight = call("binomial", n - 1 + i, gap + i) * call("binomial", n + gap, gap - i)
    term = weight * _MINUS**j * call("binomial", i, j) * j ** (gap + i) / call("factorial", i)
    return Iterated("Sum", Iterated("Sum", term, j.name, Num(0), gap), i.name, Num(0), gap)


def _of_integers(operation: Callable[..., int]) -> Callable[..., Scalar]:
    role = f"an argument of {operation.__name__}"
    return lambda *values: fmpq(operation(*(integer(x, role) for x in values)))


def _gcd_as_sum(*args: Expr) -> Expr:
    """SymPy's own gcd(n, 2) is 1, as for polynomials.

    With m the greatest |x|, this counts the j from 1 to m for which each x j/m is an integer.
    """
    j, m = fresh("j", *args), call("Max", *(call("Abs", x) for x in args))
    ratios = (x * j / call("Max", m, 1) for x in args)
    whole = mul(*(1 + call("floor", r) - call("ceiling", r) for r in ratios))
    return Iterated("Sum", whole, j.name, Num(1), m)


def _lcm_as_sum(*args: Expr) -> Expr:
    """The product, over the gcd of the products that leave out one argument."""
    others = (mul(*args[:i], *args[i + 1 :]) for i in range(len(args)))
    product = call("Abs", mul(*args))
    return product / (call("gcd", *others) + 1 - call("Min", product, 1))


FUNCTIONS = [
    *(
        Function(
            partial(_stirling, kind),
            2,
            2,
            f"stirling{kind}",
            summary,
            (f"Stirling{kind}", f"StirlingS{kind}"),
            law=by_rule(partial(_stirling_rule, kind), support=lambda n, k: (k, n - k)),
            exported=exported,
        )
        for kind, summary, exported in (
            (1, "stirling1(n, k): the coefficient of x^k in ff(x, n), signed", _first_kind_as_sum),
            (2, "stirling2(n, k): the partitions of n points into k blocks", _second_kind_as_sum),
        )
    ),
    Function(
        _of_integers(gcd),
        2,
        None,
        "gcd",
        "the greatest common divisor of integers",
        ("GCD", "igcd"),
        exported=_gcd_as_sum,
    ),
    Function(
        _of_integers(lcm),
        2,
        None,
        "lcm",
        "the least common multiple of integers",
        ("LCM", "ilcm"),
        exported=_lcm_as_sum,
    ),
]
