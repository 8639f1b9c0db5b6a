"""The hypergeometric series: a finite sum where it terminates, or else a power series."""

from math import inf, prod

from flint import fmpq

from nzero.algebra import ONE, ZERO, RationalFunction, Scalar, as_integer, parameters_of, symbol
from nzero.algebra.polynomials import value_at
from nzero.language import Expr, Iterated, Num, call, evaluate, mul
from nzero.language.expansion import as_scalar
from nzero.language.functions import afford
from nzero.language.law import Taylor
from nzero.language.tree import fresh, items, piecewise
from nzero.plugin import BadInput, Function, Undefined, function
from nzero_special.declaring import by_rule, fixed


def _last_term(parameters: list[Scalar]) -> float:
    """The last k at which no rf(x, k) is 0."""
    integers = (x for x in map(as_integer, parameters) if x is not None)
    return min((-x for x in integers if x <= 0), default=inf)


def _taylor(uppers: Expr, lowers: Expr) -> Taylor:
    above, below = ([evaluate(x) for x in items(row)] for row in (uppers, lowers))
    if "n" in parameters_of(above + below):
        raise BadInput("the parameters of hyper must be numbers here")
    if not all(isinstance(x, fmpq | RationalFunction) for x in above + below):
        raise BadInput("the parameters of hyper must be rational")
    # The pole may lie past all the terms that a proof compares.
    if (pole := _last_term(below)) < _last_term(above):
        raise Undefined(f"the lower parameter {-pole} of hyper makes its series divide by zero")
    n = symbol("n")
    return Taylor(
        0, ONE, 1, *(prod((x + n - 1 for x in xs), start=ONE) for xs in (above, [ONE, *below]))
    )


def _value(uppers: Expr, lowers: Expr, argument: Expr) -> Scalar:
    series, z = _taylor(uppers, lowers), evaluate(argument)
    if (last := _last_term([evaluate(x) for x in items(uppers)])) == inf:
        if z == ZERO:
            return ONE
        raise BadInput("hyper has an exact value only if an upper parameter is an integer <= 0")
    afford(int(last) ** 2 // 4, "hyper")
    return value_at(list(series.coefficients()), z)


def _may_end(upper: Expr) -> bool:
    """Whether an upper parameter is a number that ends the series, or falls as n grows."""
    value = as_scalar(upper)
    if isinstance(value, RationalFunction) and value.names == {"n"} and value.denominator.is_one():
        return bool(value.numerator.leading_coefficient() < 0)
    return isinstance(value, fmpq) and value.q == 1 and value <= 0


def _as_sum(uppers: Expr, lowers: Expr, z: Expr) -> Expr | None:
    """The sum up to an upper parameter that ends it. Past an earlier end its terms are 0."""
    k = fresh("k", uppers, lowers, z)
    above, below = (mul(*(call("rf", x, k) for x in items(row))) for row in (uppers, lowers))
    term = above * z**k / (below * call("factorial", k))
    sums = []
    for a in filter(_may_end, items(uppers)):
        total = Iterated("Sum", term, k.name, Num(0), call("floor", -a))
        if fixed(a) is not None:
            return Iterated("Sum", term, k.name, Num(0), -a)
        sums.append((total, call("And", call("Le", a, 0), call("Eq", call("Mod", a, 1), 0))))
    return piecewise(*sums) if sums else None


FUNCTIONS = [
    Function(
        _value,
        3,
        3,
        "hyper",
        "hyper([a, b, ...], [c, ...], z), if it terminates or is in a series",
        ("hypergeom", "hypergeometric", "HypergeometricPFQ"),
        sympy="hyper",
        law=by_rule(_as_sum),
        exported=_as_sum,  # SymPy would cancel an upper parameter against a lower one
        taylor=_taylor,
        takes_trees=True,
    ),
    function("Hypergeometric2F1(a, b, c, z)", "hyper([a, b], [c], z)", spellings=["hyp2f1"]),
    function("Hypergeometric1F1(a, c, z)", "hyper([a], [c], z)", spellings=["hyp1f1"]),
]
