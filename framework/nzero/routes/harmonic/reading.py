"""From an expression to its normal form, with the n from which it is defined and has that form."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import comb, prod
from typing import TypeAlias

from attrs import field, frozen
from flint import fmpq, fmpq_poly

from nzero.algebra import Scalar, as_integer, parameters_of
from nzero.errors import BadInput, NoBound, OutOfTerms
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
    evaluate,
    expression,
    free_names,
    mul,
    substitute,
    walk,
)
from nzero.language.linear import UNKNOWN
from nzero.language.printer import brief
from nzero.language.tree import calls, mapped, renamed
from nzero.routes.harmonic.forms import MAX_SHIFT, Form, total
from nzero.routes.harmonic.ratio import VARIABLE, Ratio
from nzero.routes.harmonic.series import Series

_MOST_DEGREE = 1000
_MOST_HARMONIC_POWER = 64
_MOST_POWER_WORK = 10**5
_MOST_SEPARATED = 200

_ONE = Form.rational(Ratio(1))

# u(k) v(n - k) w(n), with each factor written in n.
Separated: TypeAlias = tuple[Expr, Expr, Expr]


def _refusal(expr: Expr, why: str = "is no polynomial in harmonic sums") -> NoBound:
    return NoBound(f"{brief(expr)} {why}")


@frozen
class Reader:
    """Reads expressions in n. Where a(...) may occur, `own` is the form of a(n).

    >>> from nzero.language import plain
    >>> from nzero.notation import parse
    >>> plain(Reader().form(parse("Sum(harmonic(k), (k, 1, n))")).expression())
    '(n + 1)*harmonic(n) - n'
    """

    own: Form | None = None
    evaluator: Callable[[Expr], Callable[[int], Scalar]] = compile_expression
    # The forms of the sums that do not hold a(...). Readers with another `own` may share them.
    known: dict[Expr, Form] = field(factory=dict, eq=False)
    _own_reads: list[Expr] = field(factory=list, init=False, eq=False)

    def form(self, expr: Expr) -> Form:
        """The form of an expression, which is then defined for all n >= the form's start."""
        if not isinstance(expr, Add | Iterated):
            return self._form(expr)
        if (form := self.known.get(expr)) is None:
            reads = len(self._own_reads)
            form = self._form(expr)
            if len(self._own_reads) == reads:
                self.known[expr] = form
        return form

    def _form(self, expr: Expr) -> Form:
        match expr:
            case Num(value):
                return Form.rational(Ratio(value))
            case Sym("n"):
                return Form.rational(VARIABLE)
            case Mul((Num(c), Pow(Sym("n"), Num(e)))) if e.q == 1 and 0 < e <= _MOST_DEGREE:
                return Form.rational(Ratio(fmpq_poly([c]).left_shift(int(e))))  # most of a moment
            case Add(terms):
                return total(map(self.form, terms))
            case Mul(factors):
                return prod(map(self.form, factors), start=_ONE)
            case Call(name, (index,)) if name == UNKNOWN and self.own is not None:
                self._own_reads.append(expr)
                return self._at(self.own, index)
            case _ if not free_names(expr) and not calls(expr, UNKNOWN):
                return Form.rational(Ratio(self.number(expr, 0)))
            case Pow(base, exponent):
                return self._power(base, _integer(exponent, _MOST_DEGREE))
            case Call("harmonic", (index, *order)):
                s = _integer(order[0], _MOST_DEGREE) if order else 1
                if s > 0:
                    return self._at(Form.nested({(s,): Ratio(1)}), index)
                return self._at(self._sum(Iterated("Sum", Sym("k") ** -s, "k", Num(1), N)), index)
            case Call("binomial", (top, bottom)):
                form, m = self.form(top), _integer(bottom, _MOST_DEGREE)
                factors_ = ((form - _ONE * i) * fmpq(1, i + 1) for i in range(m))
                return prod(factors_, start=Form(_ONE.terms if m >= 0 else {}, form.start))
            case Iterated("Sum"):
                return self._sum(renamed(expr, frozenset("n")))
        raise _refusal(expr)

    def number(self, expr: Expr, n: int) -> fmpq:
        """The value at one n, which must be rational."""
        try:
            value = self.evaluator(expr)(n)
        except (BadInput, OutOfTerms) as error:
            raise NoBound(f"a term of a harmonic sum has no value: {error}") from None
        if not isinstance(value, fmpq):
            raise _refusal(expr, "is not rational")
        return value

    def _offset(self, index: Expr) -> tuple[int, int]:
        """The integer c with index = n + c, and the n from which that holds."""
        form = self.form(index)
        gap = None if form.ratio is None else as_integer((form.ratio - VARIABLE).scalar())
        if gap is None:
            raise _refusal(index, "is not n plus an integer, as an index of a harmonic sum must be")
        return gap, form.start

    def _at(self, form: Form, index: Expr) -> Form:
        gap, start = self._offset(index)
        return total([form.shifted(gap)], start)

    def _power(self, base: Expr, exponent: int) -> Form:
        form = self.form(base)
        if (ratio := form.ratio) is not None and (ratio or exponent >= 0):
            if max(ratio.above.degree(), ratio.below.degree()) * abs(exponent) > 10 * _MOST_DEGREE:
                raise _refusal(base, "is raised to too high a power")
            return Form.rational(ratio**exponent, form.start)
        if exponent < 0:
            raise _refusal(base, "is a divisor that is not known to be nonzero")
        if exponent > _MOST_HARMONIC_POWER or _work_of_power(form, exponent) > _MOST_POWER_WORK:
            raise _refusal(base, "is raised to too high a power")
        return prod([form] * exponent, start=Form(_ONE.terms, form.start))

    def series(self, expr: Expr) -> Series:
        """The generating function of an expression that is defined for all n >= 0."""
        form = self.form(expr)
        if form.start > MAX_SHIFT:
            raise _refusal(expr, f"is irregular past {MAX_SHIFT}")
        return Series.of(form, [self.number(expr, n) for n in range(form.start)])

    def _sum(self, expr: Iterated) -> Form:
        """Each w(n) times the sum of u(k) v(n - k) is read off a product of two series."""
        low, (gap, start) = _integer(expr.low, MAX_SHIFT), self._offset(expr.high)
        parts = []
        for u, v, w in _separated(expr.body, expr.variable):
            left, right = substitute(u, {"n": N + low}), substitute(v, {"n": N - gap})
            convolution = self.series(left) * self.series(right)
            parts.append(convolution.form().shifted(gap - low) * self.form(w))
        return total(parts, start)


def _work_of_power(form: Form, exponent: int) -> int:
    """A bound on the monomials of a power, times the work for one coefficient."""
    if exponent < 2 or not form.terms:
        return 0
    choices = comb(len(form.terms) + exponent - 1, exponent)
    tops = (max(m.count(word) for m in form.terms) for word in set().union(*form.terms))
    monomials = min(choices, prod(exponent * top + 1 for top in tops))
    degree = max(c.above.degree() + c.below.degree() for c in form.terms.values())
    return monomials * (exponent * degree + len(form.terms))


def _integer(expr: Expr, most: int) -> int:
    try:
        value = None if free_names(expr) else as_integer(evaluate(expr))
    except BadInput:
        value = None
    if value is None or abs(value) > most:
        raise _refusal(expr, f"is not a fixed integer of at most {most}, as a harmonic sum needs")
    return value


def _separated(expr: Expr, k: str) -> list[Separated]:
    """An expression in n and k as a sum of products, defined wherever they all are."""
    names, one = free_names(expr), Num(1)
    if k not in names:
        return [(one, one, expr)]
    if "n" not in names:
        return [(substitute(expr, {k: N}), one, one)]
    match expr:
        case Add(terms):
            return [part for term in terms for part in _separated(term, k)]
        case Mul(factors):
            choices = [_separated(factor, k) for factor in factors]
            if prod(map(len, choices)) > _MOST_SEPARATED:
                raise _refusal(expr, "has too many terms")
            columns = (zip(*chosen, strict=True) for chosen in product(*choices))
            return [(mul(*us), mul(*vs), mul(*ws)) for us, vs, ws in columns]
        case Pow(Mul(factors), Num(value)) if value.q == 1:
            return _separated(Mul(tuple(Pow(factor, Num(value)) for factor in factors)), k)
    try:
        return [(one, _in_difference(expr, k), one)]
    except NoBound:
        match expr:
            case Pow(base, Num(value)) if value.q == 1 and 0 < value <= _MOST_SEPARATED:
                return _separated(Mul((base,) * int(value.p)), k)
            case Iterated("Sum", Mul(factors), j, low, high):
                if outside := [factor for factor in factors if j not in free_names(factor)]:
                    body = mul(*(factor for factor in factors if j in free_names(factor)))
                    return _separated(Mul((*outside, Iterated("Sum", body, j, low, high))), k)
        raise


def _is_polynomial(expr: Expr) -> bool:
    return all(isinstance(node, Add | Mul | Num | Sym) for node in walk(expr))


def _unanchored(expr: Iterated, k: str) -> Iterated:
    """A sum that starts at k plus an integer, moved to start at that integer."""
    if not _is_polynomial(expr.low) or (low := as_integer(evaluate(expr.low - Sym(k)))) is None:
        return expr
    body = substitute(expr.body, {expr.variable: Sym(expr.variable) + Sym(k)})
    return Iterated(expr.kind, body, expr.variable, Num(low), expr.high - Sym(k))


def _in_difference(expr: Expr, k: str) -> Expr:
    """The v with expr = v(n - k)."""
    if _is_polynomial(expr):
        value = evaluate(substitute(expr, {"n": N + Sym(k)}))
        if k not in parameters_of([value]):
            return expression(value, factored=True)  # an inner sum must separate it again
    else:
        if isinstance(expr, Iterated):
            expr = _unanchored(renamed(expr, frozenset(("n", k))), k)
        return mapped(expr, lambda child: _in_difference(child, k))
    raise _refusal(expr, f"is no function of {k}, n - {k} or n alone, as a harmonic summand needs")
