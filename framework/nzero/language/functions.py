"""The functions of the language, on exact scalars."""

from collections import deque
from collections.abc import Callable
from functools import lru_cache
from math import comb, perm

from attrs import frozen
from flint import fmpq, fmpz

from nzero import active, record
from nzero.algebra import ONE, ZERO, RationalFunction, Scalar, Surd, as_integer, sqrt
from nzero.algebra.scalars import parameters_of, size_in_bits
from nzero.errors import BadInput, TooLarge, Undefined
from nzero.language.law import Law, Taylor
from nzero.language.tree import Expr

MAX_BITS = 2**24  # of one value: five million digits
MAX_SYMBOLIC_DEGREE = 50_000
MAX_SYMBOLIC_TERMS = 10**6  # of one power of a polynomial
_MANY_FACTORS, _NEAR = 2000, 16


def afford(bits: int, function: str = "") -> None:
    """Refuse a value of about this size, if it is too large."""
    if bits > MAX_BITS:
        value = f"a value of {function}" if function else "a value"
        raise TooLarge(f"{value} would have more than {MAX_BITS:,} bits")


def _not_a_number(value: Scalar, role: str) -> BadInput:
    shown = str(value)[:40]
    return BadInput(f"{role} must be a number, not {shown}; give its names values with `for`")


def integer(value: Scalar, role: str) -> int:
    """The value, which its role needs to be an integer."""
    if (result := as_integer(value)) is not None:
        return result
    if isinstance(value, RationalFunction):
        raise _not_a_number(value, role)
    raise Undefined(f"{role} must be an integer, not {str(value)[:40]}")


def _natural(value: Scalar, role: str) -> int:
    if (result := integer(value, role)) < 0:
        raise Undefined(f"{role} must not be negative")
    return result


def raised(base: Scalar, exponent: Scalar) -> Scalar:
    """A power with an integer exponent, or an odd power of a square root. 0^0 is 1."""
    if not isinstance(exponent, fmpq):
        raise _not_a_number(exponent, "an exponent")
    if exponent.q != 1:
        return raised(_root(base, int(exponent.q)), fmpq(exponent.p))
    return integer_power(base, int(exponent.p))


def integer_power(base: Scalar, e: int) -> Scalar:
    """A power, unless it is too large."""
    if isinstance(base, fmpq):
        if e < 0 and not base:
            raise Undefined("division by zero")
        if (bits := base.height_bits()) <= 1:
            return ONE if e == 0 else base ** (2 - e % 2)
        afford((bits - 1) * abs(e))
    elif isinstance(base, Surd):
        afford(size_in_bits(base) * abs(e))
    elif abs(e) > 1:
        for part in (base.numerator, base.denominator):
            if abs(e) * part.total_degree() > MAX_SYMBOLIC_DEGREE:
                raise TooLarge(f"a polynomial would have degree over {MAX_SYMBOLIC_DEGREE:,}")
            afford(abs(e) * max(c.height_bits() for c in part.coeffs()))
            if len(part) == 1:
                continue
            dense = comb(abs(e) * int(part.total_degree()) + len(base.names), len(base.names))
            terms = min(dense, comb(abs(e) + len(part) - 1, len(part) - 1))
            if terms > MAX_SYMBOLIC_TERMS or terms * abs(e) > 8 * MAX_BITS:
                raise TooLarge("a power of a polynomial would be too large")
    if e < 0 and not isinstance(base, fmpq):
        record.divisor(base)
    return base**e


def _root(value: Scalar, index: int) -> Scalar:
    if isinstance(value, fmpq):
        if index == 2:
            return sqrt(value)
        if value >= 0 and index < MAX_BITS:
            root = fmpq(value.p.root(index), value.q.root(index))
            if root**index == value:
                return root
    raise BadInput("of irrational roots, only square roots of rational numbers are supported")


def floor(value: Scalar) -> Scalar:
    """The floor of a real number."""
    if isinstance(value, RationalFunction):
        raise _not_a_number(value, "what is rounded or compared")
    return fmpq(value.floor())


def _ceiling(value: Scalar) -> Scalar:
    below = floor(value)
    return below if below == value else below + 1


def is_negative(value: Scalar) -> bool:
    """Whether a real number is below 0."""
    return bool((value if isinstance(value, fmpq) else floor(value)).p < 0)


def _mod(value: Scalar, modulus: Scalar) -> Scalar:
    if type(value) is type(modulus) is fmpq and modulus:  # the usual case, and much the quickest
        return value - modulus * (value / modulus).floor()
    if modulus == 0:
        raise Undefined("Mod by zero")
    if not isinstance(modulus, fmpq):
        record.divisor(modulus)
    if isinstance(quotient := value / modulus, RationalFunction):
        written = value if isinstance(value, RationalFunction) else modulus
        raise _not_a_number(written, "an argument of Mod")
    return value - modulus * floor(quotient)


def _max(first: Scalar, *others: Scalar) -> Scalar:
    for other in others:
        if is_negative(first - other):
            first = other
    return first


def _factorial(value: Scalar) -> Scalar:
    n = _natural(value, "the argument of factorial")
    afford(n * (n.bit_length() - 2))
    return fmpq(fmpz.fac_ui(n))


def binomial(top: Scalar, bottom: Scalar) -> Scalar:
    """0 for bottom < 0, and otherwise the polynomial in top."""
    k, n = integer(bottom, "the second argument of binomial"), as_integer(top)
    if k < 0:
        if n is not None and k <= n < 0:
            record.convention("binomial(x, k) is 0 for k < 0, also where x is negative.")
        return ZERO
    if n is None:
        afford(64 * k * k)
        value = ONE
        for i in range(k):
            value = value * (top - i) / (i + 1)
        return value
    if n < 0:
        return binomial(bottom - top - 1, bottom) * (-1) ** (k % 2)
    if k > n:
        return ZERO
    k = min(k, n - k)
    afford(min(n, k * n.bit_length()))
    if k > _MANY_FACTORS and n < 2**63:
        return fmpq(_large_binomial(n, k))
    return fmpq(fmpz.bin_uiui(n, k) if n < 2**63 else comb(n, k))


_recent: deque[tuple[int, int, fmpz]] = deque(maxlen=4)


def _large_binomial(n: int, k: int) -> fmpz:
    """Sums and sequences ask for neighbours, and a small ratio leads from one to the next."""
    for m, j, value in tuple(_recent):
        if abs(n - m) + abs(k - j) <= _NEAR:
            above = below = 1
            for top, bottom in ((n, m), (j, k), (m - j, n - k)):  # each is top!/bottom!
                if top > bottom:
                    above *= perm(top, top - bottom)
                else:
                    below *= perm(bottom, bottom - top)
            value = value * above // below
            break
    else:
        value = fmpz.bin_uiui(n, k)
    _recent.appendleft((n, k, value))
    return value


def _fibonacci(value: Scalar) -> Scalar:
    n = integer(value, "the index of a Fibonacci or Lucas number")
    afford(abs(n) * 2 // 3)
    return fmpq(fmpz.fib_ui(abs(n))) * (-1 if n < 0 and n % 2 == 0 else 1)


def _lucas(value: Scalar) -> Scalar:
    return _fibonacci(value - 1) + _fibonacci(value + 1)


def _catalan(value: Scalar) -> Scalar:
    _natural(value, "the argument of catalan")
    return binomial(2 * value, value) / (value + 1)


def _power_sum(low: int, high: int, order: int) -> fmpq:
    """The sum of k^-order for low < k <= high. Short sums must not push out the long ones."""
    return (_long_sums if high - low > 256 else _short_sums)(low, high, order)


def _by_halves(low: int, high: int, order: int) -> fmpq:
    """Cuts at powers of 2 let calls share the caches."""
    if high - low <= 1:
        return fmpq(high) ** -order if high > low else ZERO
    middle = low + (1 << ((high - low - 1).bit_length() - 1))
    return _power_sum(low, middle, order) + _power_sum(middle, high, order)


_short_sums, _long_sums = (lru_cache(maxsize=2**14)(_by_halves) for _ in range(2))


def _harmonic(value: Scalar, order: Scalar = ONE) -> Scalar:
    n = _natural(value, "the argument of harmonic")
    m = integer(order, "the order of harmonic")
    afford(64 * n * max(abs(m), 1))
    return _power_sum(0, n, m)


def _bernoulli(value: Scalar) -> Scalar:
    n = _natural(value, "the argument of bernoulli")
    afford(16 * n * n.bit_length())
    if n != 1:
        return fmpq.bernoulli(n)
    record.convention("bernoulli(1) = 1/2, as in SymPy; many books have -1/2.")
    return fmpq(1, 2)


def _only_at(name: str, point: int, value: Scalar) -> Callable[[Scalar], Scalar]:
    def function(argument: Scalar) -> Scalar:
        if argument != point:
            raise BadInput(f"{name} has no exact value here; it belongs in a generating function")
        return value

    return function


def holds(condition: Scalar) -> bool:
    """Whether a value is nonzero. With a parameter in it, that would depend on the parameter."""
    if not isinstance(condition, fmpq) and parameters_of([condition]):
        raise _not_a_number(condition, "what is compared")
    return bool(condition != 0)


def _truth(test: Callable[..., object]) -> Callable[..., Scalar]:
    return lambda *args: ONE if test(*args) else ZERO


@frozen
class Function:
    """A function of the language. `nzero.plugin.function` makes one from its defining equation.

    It takes from `least` to `most` arguments (None: any number), and `compute` raises `Undefined`
    outside its domain. `spellings` are its other names. With a `letter` it is typeset as F_n.
    `sympy` is the SymPy function with the same values, if there is one. `law()` gives its `Law`,
    from which the routes derive their bounds.

    Where SymPy has no such function, `exported(*args)` may give an expression to stand for it.
    `taylor(*values)` is its series in its last argument, given the others. With `takes_trees`,
    `compute` and `taylor` get expressions in place of values, and so can take lists and series.
    """

    compute: Callable[..., Scalar] | None  # None: the parser or evaluator treats it specially
    least: int = 1
    most: int | None = 1
    name: str = ""
    summary: str = ""
    spellings: tuple[str, ...] = ()
    letter: str | None = None
    sympy: str | None = None
    law: Callable[[], Law] | None = None
    exported: Callable[..., Expr | None] | None = None
    taylor: Callable[..., Taylor] | None = None
    takes_trees: bool = False


# Other systems' names for the same functions. Their Bernoulli numbers differ at 1, so are not here.
_SPELLINGS = {
    "binomial": ("Binomial", "binom", "Binom", "choose", "comb"),
    "factorial": ("Factorial",),
    "fibonacci": ("Fibonacci", "fib", "Fib"),
    "lucas": ("Lucas", "LucasL"),
    "catalan": ("Catalan", "CatalanNumber"),
    "harmonic": ("Harmonic", "HarmonicNumber"),
    "floor": ("Floor",),
    "ceiling": ("ceil", "Ceil", "Ceiling"),
    "Mod": ("mod",),
    "Max": ("max",),
    "Min": ("min",),
    "Abs": ("abs",),
    "sqrt": ("Sqrt",),
    "exp": ("Exp",),
    "log": ("ln", "Log"),
}


def _own(
    name: str,
    summary: str,
    compute: Callable[..., Scalar] | None,
    arguments: tuple[int, int | None] = (1, 1),
    letter: str | None = None,
) -> Function:
    """A function that the routes have rules for, and that SymPy knows by the same name."""
    spellings = _SPELLINGS.get(name, ())
    return Function(compute, *arguments, name, summary, spellings, letter, name)


_TWO, _ANY = (2, 2), (1, None)
_OWN = [
    _own("binomial", "binomial(x, k): 0 for k < 0, and else a polynomial in x", binomial, _TWO),
    _own("factorial", "n!, for n >= 0", _factorial),
    _own("fibonacci", "0, 1, 1, 2, 3, ... from n = 0, and for n < 0 too", _fibonacci, letter="F"),
    _own("lucas", "2, 1, 3, 4, 7, ... from n = 0, and for n < 0 too", _lucas, letter="L"),
    _own("catalan", "1, 1, 2, 5, 14, ... from n = 0", _catalan, letter="C"),
    _own("harmonic", "harmonic(n, m): the sum of 1/k^m to k = n", _harmonic, (1, 2), letter="H"),
    _own("bernoulli", "1, 1/2, 1/6, 0, ... from n = 0", _bernoulli, letter="B"),
    _own("floor", "the greatest integer that is not above x", floor),
    _own("ceiling", "the least integer that is not below x", _ceiling),
    _own("Mod", "Mod(x, m): the remainder, with the sign of m", _mod, _TWO),
    _own("Max", "the greatest argument", _max, _ANY),
    _own("Min", "the least argument", lambda *xs: -_max(*(-x for x in xs)), _ANY),
    _own("Abs", "the absolute value", lambda x: -x if is_negative(x) else x),
    _own("sqrt", "the square root", None),
    _own("exp", "the exponential, in a series", _only_at("exp", 0, ONE)),
    _own("log", "the natural logarithm, in a series", _only_at("log", 1, ZERO)),
    _own("CRootOf", "CRootOf(p, i): the i-th real root of p, from 0", None, _TWO),
    _own("Piecewise", "Piecewise((value, condition), ..., (value, True))", None, _ANY),
    _own("Eq", "x = y", _truth(lambda x, y: not holds(x - y)), _TWO),
    _own("Ne", "x != y", _truth(lambda x, y: holds(x - y)), _TWO),
    _own("Lt", "x < y", _truth(lambda x, y: is_negative(x - y)), _TWO),
    _own("Le", "x <= y", _truth(lambda x, y: not is_negative(y - x)), _TWO),
    _own("Gt", "x > y", _truth(lambda x, y: is_negative(y - x)), _TWO),
    _own("Ge", "x >= y", _truth(lambda x, y: not is_negative(x - y)), _TWO),
    _own("And", "p and q", None, _ANY),
    _own("Or", "p or q", None, _ANY),
    _own("Not", "not p", _truth(lambda x: not holds(x))),
    _own("In", "x in (y, z)", _truth(lambda x, *ys: any(not holds(x - y) for y in ys)), (2, None)),
]

# These names are reserved. A plugin's function is known only before a bracket, so its name may
# still be a parameter's.
FUNCTIONS = {function.name: function for function in _OWN}
_NO_FUNCTIONS = ("a", "oo", "Tuple")  # these are calls too
_SPELT = {name: function for function in _OWN for name in (function.name, *function.spellings)}


def nzero_functions() -> list[Function]:
    """The hook by which the language offers its own functions."""
    return _OWN


def function_named(name: str) -> Function | None:
    """The function with this name or spelling, among those of all the plugins in force."""
    if name in _NO_FUNCTIONS:
        return None
    return FUNCTIONS.get(name) or _SPELT.get(name) or active.registry().spellings.get(name)


def law_of(name: str) -> Law | None:
    """The defining equation of a function, if it was declared by one."""
    function = function_named(name)
    return function.law() if function and function.law else None
