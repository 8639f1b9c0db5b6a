"""One rule for each construct of the language. docs/proofs/p-recursive.md proves each.

Reading an expression shows that it is defined on the region, and gives its normal form.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from math import factorial
from operator import mul

from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, Surd, as_integer, parameters_of, symbol
from nzero.algebra.atoms import MAX_DEGREE
from nzero.algebra.elimination import require_relation
from nzero.algebra.linear import first_dependency
from nzero.algebra.operators import common_denominator
from nzero.algebra.polynomials import Coefficients, fraction_in, polynomial_in, trimmed
from nzero.errors import NoBound, TooLarge, Undefined
from nzero.kernel.space import Step
from nzero.language import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Pow,
    Sym,
    call,
    compile_expression,
    evaluate,
    expression,
    free_names,
    substitute,
    tree,
)
from nzero.language.evaluate import MAX_SUMMANDS, root_of_pi, unfolded
from nzero.language.functions import law_of
from nzero.language.law import Inexact, Law
from nzero.language.linear import UNKNOWN
from nzero.language.rows import redone_depth
from nzero.language.support import with_finite_limits
from nzero.routes.cfinite.closure import eventual_spectrum
from nzero.routes.precursive.element import MAX_ORDER, Element, Power, Solution, gamma, power
from nzero.routes.precursive.extraction import read_coefficient
from nzero.routes.precursive.region import N_FORM, Affine, K, Pole, Ray, Split, refusal

MAX_LINES = 250  # of terms that are written out

# The rules for sums and products read their terms by the rules here, so they enter themselves.
ITERATED: dict[str, Callable[[Iterated, Ray], Element]] = {}

_HALF = Affine(c=fmpq(1, 2))
# The signs of x - y for which each comparison holds.
SIGNS = {"Eq": (0,), "Ne": (-1, 1), "Lt": (-1,), "Le": (-1, 0), "Gt": (1,), "Ge": (0, 1)}


def read(expr: Expr, region: Ray) -> Element:
    """The element that equals an expression on a region."""
    names = free_names(expr)
    known = not (names & region.tail.setting.foreign or tree.calls(expr, UNKNOWN))
    if known and not names & {"n", K}:
        try:
            return Element.constant(evaluate(expr))
        except Undefined:
            raise region.undefined(expr) from None
        except Inexact:  # its Gamma values become atoms
            pass
    try:
        return region.paid(_by_rule(expr, region))
    except (Pole, Split):
        raise
    except (NoBound, TooLarge):
        if known and K not in names and (solution := _c_finite(expr, region)):
            return solution.term(N_FORM, region)
        raise


def affine(expr: Expr, whole: Expr, region: Ray) -> Affine:
    """A part of `whole` that its rule needs to be linear."""
    if (form := Affine.of(read(expr, region).rational)) is None:
        raise refusal(whole, "an argument is not linear")
    return form


def numeric(expr: Expr, whole: Expr, region: Ray) -> Affine:
    """A linear part without parameters."""
    if not isinstance((form := affine(expr, whole, region)).c, fmpq):
        raise refusal(whole, "it needs numbers in place of its parameters")
    return form


def index(expr: Expr, whole: Expr, region: Ray, least: int | None = None) -> Affine:
    """A linear part whose values must be integers, and at least `least`."""
    form = numeric(expr, whole, region)
    if not region.is_integer(form) or not (least is None or region.at_least(form, least)):
        raise region.undefined(whole)
    return form


def written_out(expr: Iterated, first: Affine, count: Affine, region: Ray) -> Iterator[Element]:
    """The terms at a fixed number of consecutive indices."""
    if count.c > MAX_LINES:
        raise refusal(expr, f"more than {MAX_LINES} of its terms would have to be written out")
    for i in range(int(count.c.p)):
        point = expression((first + i).value)
        yield read(substitute(expr.body, {expr.variable: point}), region)


def _by_rule(expr: Expr, region: Ray) -> Element:
    def sign(part: Expr) -> int:
        return region.sign(numeric(part, expr, region))

    match expr:
        case Sym(name) if name in ("n", K):
            return Element.of(symbol(name))
        case Add(terms):
            return sum((read(term, region) for term in terms), Element())
        case Mul(factors):
            return reduce(mul, (read(factor, region) for factor in factors))
        case Pow():
            return read(x, region) if (x := root_of_pi(expr)) else _power(expr, region)
        case Iterated():
            if tree.is_infinite(expr):
                expr = with_finite_limits(expr, frozenset(["n", K]))
            rule = ITERATED[expr.kind]
            return rule(tree.renamed(expr, region.tail.setting.foreign | {"n"}), region)
        case Call("factorial", (x,)):
            return gamma(index(x, expr, region, 0) + 1, region)
        case Call("binomial", (top, bottom)):
            return _binomial(expr, top, index(bottom, expr, region), region)
        case Call("catalan", (x,)):
            index(x, expr, region, 0)
            return read(call("binomial", 2 * x, x) / (x + 1), region)
        case Call("harmonic", (x, *order)):
            form = index(x, expr, region, 0)
            m = index(order[0], expr, region) if order else Affine(c=ONE)
            if m.is_constant and form.is_constant:
                return Element.of(evaluate(call("harmonic", form.c, m.c)))
            if m.is_constant and form.k == 0:
                return _harmonic(int(m.c.p), region).term(form, region)
        case Call(name, (x,)) if name == UNKNOWN and (setting := region.tail.setting).unknown:
            if (form := index(x, expr, region)).is_constant:
                return Element.constant(setting.evaluator(call(UNKNOWN, form.c))(0))
            if form.k == 0 and form.n > 0:
                return setting.unknown.term(form, region)
        case Call("floor", (x,)):
            return Element.of(region.floor(numeric(x, expr, region)).value)
        case Call("ceiling", (x,)):
            return _by_floor(expr, -call("floor", -x), region)
        case Call("Mod", (x, modulus)):
            return _by_floor(expr, x - modulus * call("floor", x / modulus), region)
        case Call("Abs", (x,)):
            return read(x, region).scaled(sign(x))
        case Call("Max" | "Min" as name, args):
            better = 1 if name == "Max" else -1
            return read(reduce(lambda x, y: y if sign(y - x) == better else x, args), region)
        case Call("Piecewise", pieces):
            for value, condition in (piece.args for piece in pieces if isinstance(piece, Call)):
                if sign(condition):
                    return read(value, region)
            raise region.undefined(expr)
        case Call(name, (x, y)) if name in SIGNS:
            return Element.of(int(sign(x - y) in SIGNS[name]))
        case Call("In", (x, *among)):
            return Element.of(int(0 in [sign(x - y) for y in among]))
        case Call("And" | "Or" | "Not" as name, args):
            test: Callable[..., bool] = all if name == "And" else any
            return Element.of(int(test(map(sign, args)) != (name == "Not")))
        case Call("Coefficient", (_, Sym(), exponent)):
            return read_coefficient(expr, index(exponent, expr, region), region)
        case Call(name) if law := law_of(name):
            return _declared(expr, law, region)
    raise refusal(expr)


def _by_floor(expr: Expr, rewritten: Expr, region: Ray) -> Element:
    """A ceiling or a remainder. A refusal speaks of that, and not of the floor in its place."""
    try:
        return read(rewritten, region)
    except (Pole, Split):
        raise
    except NoBound as error:
        if "floor(" not in str(error):
            raise
        raise refusal(expr) from None


def _declared(expr: Call, law: Law, region: Ray) -> Element:
    """A function by its law: what it stands for, or a solution of its recurrence."""
    if law.gamma:
        form = affine(expr.args[0], expr, region)
        if region.is_integer(form) and not region.at_least(form, 1):
            raise region.undefined(expr)
        return gamma(form, region)
    if (body := unfolded(expr, law)) is not None:
        try:
            return read(body, region)
        except (Pole, Split):
            raise
        except NoBound:
            raise refusal(expr) from None
    if not law.initial:
        raise refusal(expr)
    form, parameters = index(expr.args[0], expr, region, 0), expr.args[1:]
    varying = region.tail.setting.foreign | {"n", K}
    if any(free_names(x) & varying or tree.calls(x, UNKNOWN) for x in parameters):
        raise refusal(expr, "only its first argument may vary")
    if form.is_constant:
        return Element.constant(evaluate(call(expr.name, form.c, *parameters)))
    if form.k != 0:
        raise refusal(expr, "it is not hypergeometric in the variable of the sum")
    weights, rest = law.recurrence(parameters)
    operator = [ONE, *(-evaluate(weight) for weight in weights)]
    if any(isinstance(p, Surd) for p in operator):
        raise refusal(expr, "its arguments must be rational")
    scale, name = common_denominator(operator), f"{expr.name} {parameters}"

    def forcing(m: Affine, region: Ray) -> Element:
        return read(substitute(expression(scale) * rest, {"n": expression(m.value)}), region)

    def solve() -> Solution:
        text = (expr, " obeys the recurrence that defines it.")
        region.tail.steps.append(Step("declaration", text))
        return Solution(name, trimmed([p * scale for p in operator]), len(law.initial), forcing)

    return region.tail.once(name, solve).term(form, region)


def _power(expr: Pow, region: Ray) -> Element:
    exponent = numeric(expr.exponent, expr, region)
    base = read(expr.base, region)
    if not base and region.is_integer(exponent):
        if (sign := region.sign(exponent)) < 0:
            raise region.undefined(expr)
        return Element.of(1 - sign)
    if exponent.is_constant and (e := as_integer(exponent.c)) is not None:
        try:
            return (base if e >= 0 else base.reciprocal(region)) ** abs(e)
        except NoBound as reason:
            raise refusal(expr, str(reason)) from None
    match list(base.parts.items()):
        case [(((Power(base=d, form=form), 1),), c)] if form == _HALF and region.is_integer(
            exponent
        ):
            if not parameters_of([c]) & {"n", K}:  # a multiple of a square root
                return power(c, exponent) * power(d, exponent * _HALF.c)
    if (value := base.rational) is None or not base or parameters_of([value]) & {"n", K}:
        raise refusal(expr)
    if not region.is_integer(exponent * (2 if isinstance(value, fmpq) else 1)):
        raise refusal(expr, "the exponent is not an integer")
    return power(value, exponent)


def _binomial(expr: Expr, upper: Expr, bottom: Affine, region: Ray) -> Element:
    """0 for bottom < 0, and otherwise the polynomial in the upper argument."""
    value = read(upper, region)
    if not region.at_least(bottom, 0):
        return Element()
    if bottom.is_constant and bottom.c <= MAX_DEGREE:
        factors = ((value - Element.of(i)).scaled(ONE / (i + 1)) for i in range(int(bottom.c.p)))
        return reduce(mul, factors, Element.of(ONE))
    top, sign = affine(upper, expr, region), Element.of(ONE)
    if region.is_integer(top):
        if not region.at_least(top, 0):
            top, sign = bottom - top - 1, power(-ONE, bottom)
        elif not region.at_least(top - bottom, 0):
            return Element()
    below = gamma(bottom + 1, region) * gamma(top - bottom + 1, region)
    return sign * gamma(top + 1, region) * below.reciprocal(region)


def _harmonic(order: int, region: Ray) -> Solution:
    if abs(order) > MAX_DEGREE:
        raise TooLarge(f"the order of a harmonic number is above {MAX_DEGREE}")

    def summand(m: Affine, region: Ray) -> Element:
        return Element.of(m.value**-order)

    name = f"harmonic {order}"
    return region.tail.once(name, lambda: Solution(name, (ONE, -ONE), 1, summand))


def _c_finite(expr: Expr, region: Ray) -> Solution | None:
    """An expression as a solution of its recurrence, if the C-finite rules give it a bound."""
    tail = region.tail

    def solve() -> Solution | None:
        try:
            first, spectrum, steps = eventual_spectrum(expr, tail.start, frozenset())
        except NoBound:
            return None
        if (order := spectrum.order) > MAX_ORDER:
            return None
        depth = redone_depth(expr)  # a value takes at least about n^depth/depth! summands
        if 2 * order * abs(first) ** depth > factorial(depth) * MAX_SUMMANDS:
            return None
        operator, start = constant_recurrence(compile_expression(expr), first, order)
        text = (expr, f" is C-finite of order at most {order}, so {2 * order} of its values give")
        tail.steps.append(Step("closure", (*text, " its recurrence."), steps, None, "c-finite"))
        return Solution(f"C-finite {expr}", operator, start)

    return tail.once(("C-finite", expr), solve)


def constant_recurrence(
    term: Callable[[int], Scalar], first: int, order: int
) -> tuple[Coefficients, int]:
    """A recurrence and its first n, for a sequence that has one of this order from `first` on.

    What a recurrence makes of such a sequence has that order too, so `order` zeros prove it.
    """
    values = [term(first + i) for i in range(2 * order)]
    relation = first_dependency([values[i : i + order + 1] for i in range(order)] or [[ZERO]])
    assert relation is not None
    rows = [dict(enumerate(values[j : j + order])) for j in range(len(relation))]
    require_relation(relation, rows)
    if any(isinstance(c, Surd) for c in relation):
        # The denominator of its reciprocal is a multiple without square roots.
        parts = (1 / polynomial_in(relation, K)).parts
        relation = list(fraction_in(common_denominator(list(parts.values())), K)[0])
    return trimmed(relation[::-1]), first + len(relation) - 1
