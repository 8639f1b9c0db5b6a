"""The functions that belong in a generating function, by their Taylor series."""

from collections.abc import Callable

from flint import fmpq, fmpz

from nzero.algebra import ONE, ZERO, Scalar, symbol
from nzero.language import Expr, Iterated, Num, call
from nzero.language.functions import integer
from nzero.language.law import Taylor
from nzero.language.tree import INFINITY, fresh
from nzero.plugin import BadInput, Function, function
from nzero_special.declaring import by_rule

MAX_ORDER = 100

_n = symbol("n")


def _spellings(name: str) -> tuple[str, ...]:
    """Sin for sin; arcsin and ArcSin for asin; and arsinh too for asinh."""
    if not name.startswith("a"):
        return (name.title(),)
    others = ("ar" + name[1:],) if name.endswith("h") else ()
    return "arc" + name[1:], "Arc" + name[1:].title(), *others


def _at_zero(name: str, taylor: Callable[..., Taylor]) -> Callable[..., Scalar]:
    def compute(*args: Scalar) -> Scalar:
        if args[-1] != 0:
            raise BadInput(f"{name} has no exact value here; it belongs in a generating function")
        series = taylor(*args[:-1])
        return ZERO if series.first else series.lead

    return compute


def _elementary(
    name: str, first: int, above: Scalar, below: Scalar, slope: Callable[[Expr], Expr] | None = None
) -> Function:
    """x^first + ..., where `below` c(n) = `above` c(n - 2)."""
    series = Taylor(first, ONE, 2, ONE * above, below, slope)
    compute, summary = _at_zero(name, lambda: series), f"{name}(x), in a series"
    return Function(
        compute, 1, 1, name, summary, _spellings(name), sympy=name, taylor=lambda: series
    )


def _derived(name: str, body: str) -> Function:
    summary = f"{body}, in a series"
    return function(f"{name}(x)", body, summary=summary, spellings=_spellings(name), sympy=name)


def _family(name: str, summary: str, taylor: Callable[[int], Taylor], *spellings: str) -> Function:
    """A function whose first argument is its order."""

    def series(value: Scalar) -> Taylor:
        if not 0 <= (order := integer(value, f"the order of {name}")) <= MAX_ORDER:
            raise BadInput(f"the order of {name} must be from 0 to {MAX_ORDER}")
        return taylor(order)

    summary += ", in a series"
    return Function(
        _at_zero(name, series), 2, 2, name, summary, spellings, sympy=name, taylor=series
    )


def _bessel(sign: int) -> Callable[[int], Taylor]:
    return lambda m: Taylor(m, fmpq(1, 2**m * fmpz.fac_ui(m)), 2, sign * ONE, _n**2 - m**2)


def _lambert(x: Expr) -> Expr:
    k = fresh("k", x)
    return Iterated("Sum", (-k) ** (k - 1) / call("factorial", k) * x**k, k.name, Num(1), INFINITY)


FUNCTIONS = [
    _elementary("sin", 1, -1, _n * (_n - 1)),
    _elementary("cos", 0, -1, _n * (_n - 1)),
    _elementary("sinh", 1, 1, _n * (_n - 1)),
    _elementary("cosh", 0, 1, _n * (_n - 1)),
    _elementary("asin", 1, (_n - 2) ** 2, _n * (_n - 1), lambda x: (1 - x**2) ** fmpq(-1, 2)),
    _elementary("asinh", 1, -((_n - 2) ** 2), _n * (_n - 1), lambda x: (1 + x**2) ** fmpq(-1, 2)),
    _elementary("atan", 1, 2 - _n, _n),
    _elementary("atanh", 1, _n - 2, _n),
    *(_derived(f"tan{h}", f"sin{h}(x)/cos{h}(x)") for h in ("", "h")),
    *(_derived(f"cot{h}", f"cos{h}(x)/sin{h}(x)") for h in ("", "h")),
    *(_derived(f"sec{h}", f"1/cos{h}(x)") for h in ("", "h")),
    *(_derived(f"csc{h}", f"1/sin{h}(x)") for h in ("", "h")),
    _derived("acos", "2*asin(sqrt((1 - x)/2))"),
    _derived("acosh", "2*asinh(sqrt((x - 1)/2))"),
    *(_derived(f"acot{h}", f"atan{h}(1/x)") for h in ("", "h")),
    *(_derived(f"asec{h}", f"acos{h}(1/x)") for h in ("", "h")),
    *(_derived(f"acsc{h}", f"asin{h}(1/x)") for h in ("", "h")),
    function(
        "agm(x, y)",
        "(x + y)/2/hyper([1/2, 1/2], [1], ((x - y)/(x + y))^2)",  # the form in y^2 loses a sign
        summary="the arithmetic-geometric mean, in a series",
        spellings=["AGM", "GaussAGM", "ArithmeticGeometricMean"],
    ),
    _family(
        "besseli", "the modified Bessel function", _bessel(1), "BesselI", "Bessel_I", "bessel_i"
    ),
    _family("besselj", "the Bessel function", _bessel(-1), "BesselJ", "Bessel_J", "bessel_j"),
    _family(
        "polylog",
        "polylog(m, x): the sum of x^k/k^m",
        lambda m: Taylor(1, ONE, 1, (_n - 1) ** m, _n**m),
        "PolyLog",
    ),
    Function(
        _at_zero("LambertW", lambda: Taylor(1, ONE, 1, ONE, ONE)),
        1,
        1,
        "LambertW",
        "the inverse of x exp(x), in a series",
        ("ProductLog", "lambertw", "lambert_w"),
        sympy="LambertW",
        law=by_rule(_lambert),
    ),
]
