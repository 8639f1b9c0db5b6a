"""One rule for each construct of the language. Where none applies there is no bound."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import reduce
from math import factorial, lcm
from operator import add, mul

from attrs import evolve
from flint import fmpq

from nzero.algebra import as_integer
from nzero.errors import BadInput, NoBound
from nzero.kernel.space import Step
from nzero.language import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym, call, substitute, tree
from nzero.language.evaluate import unfolded
from nzero.language.functions import law_of
from nzero.language.law import Law
from nzero.language.linear import UNKNOWN
from nzero.language.printer import RELATIONS
from nzero.language.rows import sole_form
from nzero.language.signs import is_integer
from nzero.language.support import with_finite_limits
from nzero.routes.cfinite.closure import summation
from nzero.routes.cfinite.closure.eventual import Tail
from nzero.routes.cfinite.closure.index import Index
from nzero.routes.cfinite.closure.scope import Scope, Unknown, refusal
from nzero.routes.cfinite.closure.shape import Shape
from nzero.routes.cfinite.closure.spectrum import Spectrum

MAX_UNROLLED = 2000
MAX_DEGREE = 10**5
_LONG_PERIOD = 50_000
_LONG_ORDER = 500


def eventual_spectrum(
    expr: Expr, start: int, foreign: frozenset[str], unknown: Unknown | None = None
) -> tuple[int, Spectrum, tuple[Step, ...]]:
    """An index >= `start`, a spectrum that holds the expression from there on, and the steps."""
    shape = shape_of(expr, Scope({"n": start}, foreign, unknown))
    return shape.walls.last("n", start), shape.spectrum("n"), shape.steps


def shape_of(expr: Expr, scope: Scope) -> Shape:
    """The shape of an expression, at the points where the scope's variables can be."""
    scope.count_rule()
    if scope.is_constant(expr):
        value = scope.value(expr)
        return Shape(denominator=int(value.q) if isinstance(value, fmpq) else None)
    match expr:
        case Sym(name) if name in scope.variables:
            return Shape({name: Spectrum.polynomial(1)}, denominator=1)
        case Add(terms):
            return reduce(add, _shapes(terms, scope))
        case Mul(factors):
            return reduce(mul, _shapes(factors, scope))
        case Pow():
            return _power(expr, scope)
        case Iterated():
            shape = _with_integers(_iterated(expr, scope), (expr.low, expr.high), scope)
            return _convolution(expr, shape, scope) or shape.noted(f"{expr.kind.lower()}s", expr)
        case Call("fibonacci" | "lucas", (argument,)):
            return _indexed(expr, argument, scope, lambda i: i.apply(Spectrum.fibonacci()))
        case Call(name, (argument,)) if name == UNKNOWN and (a := scope.unknown):
            return _indexed(
                expr,
                argument,
                scope,
                lambda i: i.apply(a.spectrum) * i.steps(a.offset, max(a.offset, a.start)),
            )
        case Call("binomial", (top, bottom)):
            return _with_integers(_binomial(expr, top, bottom, scope), (bottom,), scope)
        case Call("floor" | "ceiling", (argument,)):
            shape = shape_of(argument, scope)
            return (shape + _fractional_part(argument, scope)).noted("floors", expr)
        case Call("Mod", (argument, modulus)) if scope.is_constant(modulus):
            shape = _fractional_part(argument / modulus, scope) * shape_of(modulus, scope)
            return shape.noted("remainders", expr)
        case Call("Abs", (argument,)):
            return (_sign(argument, scope) * shape_of(argument, scope)).noted("cases", expr)
        case Call("Max" | "Min", args):
            gaps = (_sign(x - y, scope) for i, x in enumerate(args) for y in args[:i])
            return reduce(mul, gaps, reduce(add, _shapes(args, scope))).noted("cases", expr)
        case Call("Piecewise", pieces):
            values, tests = zip(*(p.args for p in pieces if isinstance(p, Call)), strict=True)
            truths = (_truth(test, scope) for test in tests)
            return reduce(mul, truths, reduce(add, _shapes(values, scope))).noted("cases", expr)
        case Call(name) if name in (*RELATIONS, "And", "Or", "Not", "In"):
            return _truth(expr, scope)
        case Call(name) if law := law_of(name):
            return _declared(expr, law, scope)
    raise refusal(expr)


def _declared(expr: Call, law: Law, scope: Scope) -> Shape:
    """A function by its law. A recurrence with constant weights gives roots of its own."""
    if (body := unfolded(expr, law)) is not None:
        with suppress(NoBound, BadInput):
            return shape_of(body, scope)
    if body is not None or not law.initial:
        raise refusal(expr)
    index, parameters = expr.args[0], expr.args[1:]
    varies = any("n" in tree.free_names(weight) for weight in law.weights)
    if varies or law.body != Num(0) or not all(map(scope.is_constant, parameters)):
        raise refusal(expr)
    # Each root may be repeated, or be 0, which delays the start to the end of the initial values.
    order, label = len(law.weights), f"{expr.name} {parameters}"
    spectrum, regular = Spectrum.unnamed(label, order, order), len(law.initial)
    return _indexed(expr, index, scope, lambda i: i.apply(spectrum) * i.steps(0, regular))


def _shapes(exprs: Iterable[Expr], scope: Scope) -> Iterator[Shape]:
    return (shape_of(expr, scope) for expr in exprs)


def _sign(expr: Expr, scope: Scope) -> Shape:
    """Holds every function of whether the expression is positive, zero or negative."""
    if scope.is_constant(expr):
        return Shape(denominator=1)
    if index := Index.of(expr, scope):
        return index.sign()
    if cases := _by_cases(expr, scope, lambda case: _sign(case, scope)):
        return cases
    return Tail(expr, shape_of(expr, scope), scope).sign()


def _truth(condition: Expr, scope: Scope) -> Shape:
    """Holds every function of whether the condition is true."""
    match condition:
        case Call("And" | "Or" | "Not", args):
            return reduce(mul, (_truth(arg, scope) for arg in args))
        case Call(name, (left, *rights)) if name == "In" or name in RELATIONS:
            return reduce(mul, (_sign(left - right, scope) for right in rights))
    return _sign(condition, scope)


def _fractional_part(expr: Expr, scope: Scope) -> Shape:
    """Holds every function of the expression's fractional part that takes values in Z/D."""
    shape = shape_of(expr, scope)
    if shape.denominator is None:
        if scope.is_constant(expr):
            return shape
        return Tail(expr, shape, scope).fractional_part()
    # A polynomial with coefficients in Z/D has period D, modulo 1.
    periods = {name: lcm(s.period, shape.denominator) for name, s in shape.spectra.items()}
    if len(periods) == 1 and max(periods.values()) > _LONG_PERIOD:
        with suppress(NoBound):  # the true period may be far shorter, as for a binomial
            found = Tail(expr, shape, scope).fractional_part(_LONG_PERIOD)
            return evolve(found, walls=found.walls | shape.walls)
    return evolve(Shape.periodic(periods, shape.walls, shape.denominator), steps=shape.steps)


def _with_integers(shape: Shape, arguments: Iterable[Expr], scope: Scope) -> Shape:
    """Widen a shape, so that its cases show whether some arguments are always integers.

    Where one is not, the expression is undefined, though the rule's closed form may go on.
    """
    doubtful = (x for x in arguments if not _is_integer(x, scope))
    return reduce(add, (_fractional_part(x, scope) for x in doubtful), shape)


def _is_integer(expr: Expr, scope: Scope) -> bool:
    if scope.is_constant(expr):
        return as_integer(scope.value(expr)) is not None
    return is_integer(expr, scope.variables)


def _by_cases(expr: Expr, scope: Scope, rule: Callable[[Expr], Shape]) -> Shape | None:
    """Split an expression at its first Max, Min or Abs, and apply a rule to both branches."""
    pending = [expr]
    while pending:
        node = pending.pop()
        if isinstance(node, Iterated) or scope.is_constant(node):
            continue
        match node:
            case Call("Abs", (x,)):
                y = -x
            case Call("Max" | "Min" as name, (x, *rest)) if rest:
                y = call(name, *rest) if len(rest) > 1 else rest[0]
            case _:
                pending += tree.children(node)
                continue
        scope.count_rule()
        return _sign(x - y, scope) * (rule(_put(expr, node, x)) + rule(_put(expr, node, y)))
    return None


def _put(expr: Expr, old: Expr, new: Expr) -> Expr:
    if expr == old:
        return new
    return expr if isinstance(expr, Iterated) else tree.mapped(expr, lambda e: _put(e, old, new))


def _indexed(whole: Expr, argument: Expr, scope: Scope, rule: Callable[[Index], Shape]) -> Shape:
    """Apply a rule that needs an index, case by case if the argument is only piecewise one."""
    if index := Index.of(argument, scope):
        return rule(index)
    if cases := _by_cases(argument, scope, lambda case: _indexed(whole, case, scope, rule)):
        return cases
    raise refusal(whole)


def _power(expr: Pow, scope: Scope) -> Shape:
    base, exponent = expr.base, expr.exponent
    if scope.is_constant(base):
        ratio = scope.value(base)
        if ratio == 0:
            return _indexed(expr, exponent, scope, Index.sign)
        if ratio == -1 and not ((index := Index.of(exponent, scope)) and index.is_integral):
            return evolve(_fractional_part(exponent / 2, scope), denominator=None)
        shape = _indexed(expr, exponent, scope, lambda i: i.apply(Spectrum.geometric(ratio)))
        return evolve(shape, denominator=1) if ratio == -1 else shape
    e = as_integer(scope.value(exponent)) if scope.is_constant(exponent) else None
    if e is not None and 0 <= e <= MAX_DEGREE:
        return shape_of(base, scope) ** e
    if e is not None and isinstance(base, Mul):
        return reduce(mul, _shapes((factor**e for factor in base.factors), scope))
    if e is not None and isinstance(base, Pow) and scope.is_constant(base.base):
        return shape_of(base.base ** (base.exponent * e), scope)
    raise refusal(expr)


def _binomial(expr: Expr, top: Expr, bottom: Expr, scope: Scope) -> Shape:
    def polynomial(variable: Expr, degree: int) -> Shape:
        if degree > MAX_DEGREE:
            raise refusal(expr)
        scale = Shape(denominator=factorial(degree))
        return (shape_of(variable, scope) + Shape(denominator=1)) ** degree * scale

    if scope.is_constant(bottom) and (k := as_integer(scope.value(bottom))) is not None:
        return polynomial(top, max(k, 0))
    if scope.is_constant(top) and (m := as_integer(scope.value(top))) is not None:
        if m >= 0:
            return _indexed(expr, bottom, scope, lambda i: i.steps(0, m + 1))
        return shape_of((-Num(1)) ** bottom * call("binomial", bottom - m - 1, bottom), scope)
    gap = Index.of(top - bottom, scope)
    if gap and gap.is_integral and not any(gap.slopes.values()):
        c = int(gap.low)
        edge = _indexed(expr, bottom, scope, lambda i: i.steps(0, max(-c, 0)))
        return edge * polynomial(bottom, max(c, 0))
    raise refusal(expr)


def _iterated(expr: Iterated, scope: Scope) -> Shape:
    if tree.is_infinite(expr):
        try:
            expr = with_finite_limits(expr, frozenset(scope.variables))
        except BadInput:
            raise refusal(expr) from None
    expr = tree.renamed(expr, scope.foreign | frozenset(scope.variables))
    try:
        return _sum(expr, scope) if expr.kind == "Sum" else _product(expr, scope)
    except NoBound:
        # A fixed number of terms can be written out.
        width = Index.of(expr.high - expr.low, scope)
        if not width or not width.is_integral or any(width.slopes.values()):
            raise
        if width.low >= MAX_UNROLLED or not Index.of(expr.low, scope):
            raise
        indices = (expr.low + i for i in range(int(width.low) + 1))
        terms = _shapes((substitute(expr.body, {expr.variable: i}) for i in indices), scope)
        combined = reduce(add if expr.kind == "Sum" else mul, terms, Shape(denominator=1))
        return evolve(combined, steps=())


def _product(expr: Iterated, scope: Scope) -> Shape:
    if not scope.inside(expr.variable, None).is_constant(expr.body):
        raise refusal(expr)
    return shape_of(expr.body ** call("Max", expr.high - expr.low + 1, 0), scope)


def _sum(expr: Iterated, scope: Scope) -> Shape:
    k, low, high = expr.variable, Index.of(expr.low, scope), Index.of(expr.high, scope)
    inner = scope.inside(k, low.least(scope) if low else None)
    if low and high:
        if shape := _binomial_sum(expr, low, high, inner):
            return shape
        return summation.linear_limits(shape_of(expr.body, inner), k, low, high)

    def with_limits(limits: Expr) -> Shape:
        first, last = tree.children(limits)
        return _sum(evolve(expr, low=first, high=last), scope)

    if cases := _by_cases(call("Tuple", expr.low, expr.high), scope, with_limits):
        return cases
    summand = shape_of(expr.body, inner)
    if summand.walls.cross(k) or not summand.spectrum(k).is_polynomial:
        raise refusal(expr, "its limits are not linear")
    total = summation.polynomial_summand(summand, k, *_shapes((expr.low, expr.high), scope))
    return total * _sign(expr.high - expr.low + 1, scope)


def _binomial_sum(expr: Iterated, low: Index, high: Index, inner: Scope) -> Shape | None:
    """The rule for the sum of binomial(m, k) f(k) from about 0 to about m, if it applies."""
    k = expr.variable
    factors = list(expr.body.factors if isinstance(expr.body, Mul) else [expr.body])
    for i, factor in enumerate(factors):
        match factor:
            case Call("binomial", (m, Sym(name))) if name == k and (top := Index.of(m, inner)):
                ends = low, high + top * -1
                fixed = all(end.is_integral and not any(end.slopes.values()) for end in ends)
                if not (fixed and top.is_integral and any(top.slopes.values())) or k in top.slopes:
                    continue
                summand = shape_of(tree.mul(*factors[:i], *factors[i + 1 :]), inner)
                if not summand.walls.cross(k):
                    first, beyond = (int(end.low) for end in ends)
                    return summation.binomial_transform(summand, k, top, first, beyond)
    return None


def _convolution(expr: Iterated, general: Shape, scope: Scope) -> Shape | None:
    """A smaller shape for a sum of u(k) v(m - k) w(m), if the general rule gave a long one."""
    k, names = expr.variable, scope.varying(expr)
    if expr.kind != "Sum" or len(names) != 1 or k in names or not names <= scope.variables.keys():
        return None
    (m,) = names
    if (order := general.spectrum(m).order) < _LONG_ORDER or not scope.is_constant(expr.low):
        return None
    low, high = Index.of(expr.low, scope), Index.of(expr.high, scope)
    if not (low and high and low.is_integral and high.is_integral and high.slopes == {m: 1}):
        return None
    u, v, w = [], [], []
    for factor in expr.body.factors if isinstance(expr.body, Mul) else [expr.body]:
        if k not in tree.free_names(factor):
            w.append(factor)
        elif m not in tree.free_names(factor):
            u.append(substitute(factor, {k: Sym(k) + int(low.low)}))
        elif sole_form(factor, k, frozenset([k, m])) == {k: 1, m: -1}:
            v.append(substitute(factor, {m: Sym(k) - int(high.low), k: Num(0)}))
        else:
            return None
    with suppress(NoBound):
        left, right = _shapes((tree.mul(*u), tree.mul(*v)), scope.inside(k, 0))
        shape = summation.convolution(left, right, k, high + low * -1)
        if (shape := shape * shape_of(tree.mul(*w), scope)).spectrum(m).order < order:
            return shape.noted("convolutions", expr)
    return None
