"""A formula as a rational function of n, the parameters, the auxiliaries and some atoms.

The atoms are powers such as (n + 1)^n, factorials, and partial sums of the exponential series.
They are treated as independent variables: a formula whose normal form is 0 is 0, and nothing
is concluded from any other.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from operator import add, mul

from attrs import frozen

from nzero.algebra import ONE, ZERO, Scalar, Surd, as_integer, parameters_of, symbol
from nzero.algebra.polynomials import interpolate, value_at
from nzero.errors import BadInput, NoBound, OutOfTerms, Undefined
from nzero.kernel.sequence import Sequence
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
    compile_expression,
    expression,
    free_names,
    substitute,
    walk,
)
from nzero.language.evaluate import Functions
from nzero.language.functions import integer, raised
from nzero.language.linear import UNKNOWN, shift_of
from nzero.language.printer import brief
from nzero.language.tree import calls, mapped
from nzero.routes.auxiliary.atoms import (
    Atoms,
    Range,
    affine,
    at,
    degree,
    falling,
    limited,
    total_degree,
)
from nzero.routes.auxiliary.sums import ExponentialSums
from nzero.routes.cfinite.closure import eventual_spectrum

MAX_RULES = 10**6
MAX_INTERPOLATED_DEGREE = 300


@frozen
class NormalForm:
    """For n >= `threshold` the formula is defined, and equals `value`."""

    value: Scalar
    threshold: int
    has_atoms: bool


def normal_form(expr: Expr, sequence: Sequence, start: int, own: Expr | None = None) -> NormalForm:
    """Reduce a formula about a sequence, for n >= `start`. `own` is what a(n) stands for.

    >>> from nzero.notation import parse
    >>> normal_form(parse("(n + 1)! / (n - 1)! * n^n / n^(n + 1)"), Sequence(), 0)
    NormalForm(value=n + 1, threshold=1, has_atoms=False)
    """
    reducer = _Reducer(sequence, start, own)
    try:
        value = reducer.value(expr, None)
        if sequence.positive and any(map(_may_divide_by_name, walk(expr))):
            _check_divisors(expr, sequence, range(start, reducer.atoms.threshold))
    except BadInput as error:
        raise NoBound(f"the claim has no normal form ({error.cause})") from error
    atoms = reducer.atoms
    return NormalForm(value, atoms.threshold, bool(parameters_of([value]) & atoms.meanings.keys()))


def _check_divisors(expr: Expr, sequence: Sequence, cases: range) -> None:
    """Refuse unless, in these cases, no divisor is 0 at some values of the parameters only.

    The kernel compares them as rational functions, in which such a divisor may cancel unseen.
    """
    atoms = Atoms(cases.start, sequence.positive)

    def checked_power(base: Scalar, exponent: Scalar) -> Scalar:
        value = raised(base, exponent)
        if parameters_of([base]) and exponent < 0:
            if isinstance(base, Surd):
                raise _refusal(expr)
            atoms.need_nonzero(base, None)
        return value

    def marked(node: Expr) -> Expr:
        node = mapped(node, marked)
        return Call("_power", (node.base, node.exponent)) if isinstance(node, Pow) else node

    names = list(sequence.auxiliaries)
    known: Functions = {
        "_power": checked_power,
        UNKNOWN: lambda i: sequence.term(integer(i, "an index")),
    }
    function = compile_expression(marked(expr), ["n", *names], known)
    with suppress(OutOfTerms):  # then the kernel cannot compare these cases either
        for n in cases:
            with suppress(Undefined):  # the kernel refutes that
                function(n, *(sequence.auxiliaries[name].term(n) for name in names))


def _refusal(expr: Expr) -> NoBound:
    basis = "n, powers, factorials and the auxiliaries"
    return NoBound(f"no rule writes {brief(expr)} in terms of {basis}")


def _may_divide_by_name(node: Expr) -> bool:
    match node:
        case Pow(_, Num(exponent)) if exponent >= 0:
            return False
        case Pow(divisor, _) | Call("Mod", (_, divisor)):
            return bool(free_names(divisor))
    return False


def _combined(operation: Callable[[Scalar, Scalar], Scalar], values: Iterable[Scalar]) -> Scalar:
    """A sum or product, by halves: that keeps most of the operands small."""
    layer = list(values) or [ZERO if operation is add else ONE]
    while len(layer) > 1:
        pairs = zip(layer[::2], layer[1::2], strict=False)
        layer = [*(operation(p, q) for p, q in pairs), *layer[len(layer) // 2 * 2 :]]
        limited(max(map(total_degree, layer)))
    return layer[0]


class _Reducer:
    def __init__(self, sequence: Sequence, start: int, own: Expr | None) -> None:
        self.auxiliaries, self.offset, self.own = sequence.auxiliaries, sequence.offset, own
        self.atoms = Atoms(start, sequence.positive)
        self.sums = ExponentialSums(self.atoms)
        self.unidentified = dict(self.auxiliaries)
        self.rules = 0

    def value(self, expr: Expr, where: Range | None) -> Scalar:
        """The normal form, wherever in its range the summation variable is."""
        self.rules += 1
        if self.rules > MAX_RULES:
            raise NoBound("the claim has too many terms to reduce")
        match expr:
            case Num(number):
                return number
            case Sym(name):
                return symbol(name)
            case Add(parts) | Mul(parts):
                values = (self.value(part, where) for part in parts)
                return _combined(add if isinstance(expr, Add) else mul, values)
            case Pow(base, Num(exponent)) if exponent.q == 1:
                return self.atoms.power(self.value(base, where), exponent, where)
        names = free_names(expr)
        where = where if where and where.variable in names else None
        try:
            return self.special(expr, where)
        except NoBound:
            if not (names & {*self.auxiliaries, *self.atoms.meanings} or calls(expr, UNKNOWN)):
                with suppress(NoBound):
                    return self.polynomial(expr)
            raise

    def special(self, expr: Expr, where: Range | None) -> Scalar:
        match expr:
            case Pow(base, exponent):
                return self.atoms.power(self.value(base, where), self.value(exponent, where), where)
            case Call("factorial", (argument,)):
                return self.atoms.factorial(self.value(argument, where), where)
            case Call("binomial", (top, bottom)):
                return self.binomial(self.value(top, where), self.value(bottom, where), where)
            case Call("Piecewise", pieces):
                for piece, condition in (p.args for p in pieces if isinstance(p, Call)):
                    if (truth := as_integer(self.value(condition, where))) is None:
                        break
                    if truth:
                        return self.value(piece, where)
            case Call() if self.own is not None and (shift := shift_of(expr)) is not None:
                if shift and free_names(self.own) & self.auxiliaries.keys():
                    raise NoBound("no rule relates an auxiliary's terms at different n")
                self.atoms.need_natural(symbol("n") + shift - self.offset, None)
                return self.value(substitute(self.own, {"n": N + shift}), None)
            case Iterated():
                return self.iterated(expr, where)
        raise _refusal(expr)

    def polynomial(self, expr: Expr) -> Scalar:
        """An expression that the C-finite closure rules show to be a polynomial in the end."""
        if any(map(_may_divide_by_name, walk(expr))):  # those rules take parameters as generic
            raise _refusal(expr)
        first, spectrum, _ = eventual_spectrum(expr, self.atoms.threshold, frozenset())
        if not spectrum.is_polynomial:
            raise _refusal(expr)
        points = range(first, first + limited(spectrum.order, MAX_INTERPOLATED_DEGREE) + 1)
        values = list(map(compile_expression(expr), points))
        if any(isinstance(value, Surd) for value in values):
            raise _refusal(expr)
        self.atoms.threshold = max(self.atoms.threshold, first)
        return value_at(interpolate(points, values), symbol("n"))

    def binomial(self, top: Scalar, bottom: Scalar, where: Range | None) -> Scalar:
        if (k := as_integer(bottom)) is not None:
            return falling(top, k) / falling(bottom, k) if k >= 0 else ZERO
        above, left, right = (self.atoms.factorial(x, where) for x in (top, bottom, top - bottom))
        return above / (left * right)

    def iterated(self, expr: Iterated, outer: Range | None) -> Scalar:
        low, high = self.value(expr.low, outer), self.value(expr.high, outer)
        affine(low, outer)
        if (length := as_integer(high - low + 1)) is not None:
            indices = (expression(low + i) for i in range(limited(max(length, 0))))
            values = (self.value(substitute(expr.body, {expr.variable: i}), outer) for i in indices)
            return _combined(add if expr.kind == "Sum" else mul, values)
        where = Range(self.atoms.fresh(), low, high)
        body = substitute(expr.body, {expr.variable: Sym(where.variable)})
        if expr.kind == "Product":
            return self.product(self.value(body, outer), where, outer)
        if outer:
            raise _refusal(expr)
        self.identify_auxiliaries()
        self.atoms.need_natural(high - low, None)
        terms = body.terms if isinstance(body, Add) else (body,)
        return sum((self.sums.total(self.value(term, where), where) for term in terms), ZERO)

    def product(self, factor: Scalar, where: Range, outer: Range | None) -> Scalar:
        """A power, or a rising or falling factorial as a quotient of factorials."""
        i, length = where.variable, where.high - where.low + 1
        if degree(factor, i) not in ((0, 0), (1, 0)):
            raise NoBound("the factors of a product are not linear")
        self.atoms.need_natural(length, outer)
        if degree(factor, i) == (0, 0):
            return self.atoms.power(factor, length, outer)
        slope = at(factor, i, 1) - at(factor, i, 0)
        least = where.low + at(factor, i, 0) / slope
        try:
            self.atoms.need_natural(least - 1, outer)
        except NoBound:
            slope, least = -slope, 1 - least - length
        above, below = (self.atoms.factorial(x, outer) for x in (least - 1 + length, least - 1))
        return self.atoms.power(slope, length, outer) * above / below

    def identify_auxiliaries(self) -> None:
        """Let each auxiliary that is defined by a sum stand for that sum."""
        while self.unidentified:
            name, auxiliary = self.unidentified.popitem()
            if auxiliary.formula is not None:
                with suppress(NoBound):
                    self.sums.identify(self.value(auxiliary.formula, None), name)
