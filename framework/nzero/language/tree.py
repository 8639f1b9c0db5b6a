"""Expression trees. They keep the shape that the user wrote: nothing is simplified away."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import TypeAlias

from attrs import field, frozen
from flint import fmpq


class Expr:
    """An expression. The operators build trees, and take ints and `fmpq`s too."""

    __slots__ = ()

    def __add__(self, other: Operand) -> Expr:
        return add(self, other)

    def __radd__(self, other: Operand) -> Expr:
        return add(other, self)

    def __sub__(self, other: Operand) -> Expr:
        return add(self, mul(-1, other))

    def __rsub__(self, other: Operand) -> Expr:
        return add(other, -self)

    def __mul__(self, other: Operand) -> Expr:
        return mul(self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return mul(other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return mul(self, power(other, -1))

    def __rtruediv__(self, other: Operand) -> Expr:
        return mul(other, power(self, -1))

    def __pow__(self, other: Operand) -> Expr:
        return power(self, other)

    def __neg__(self) -> Expr:
        return mul(-1, self)


Operand: TypeAlias = "Expr | int | fmpq"


class Quoted(str):
    """A user's own words within a `Text`, such as a state's name. No formula is sought in them."""


# Prose with formulas in it. Strings are always plain text, never markup.
Text: TypeAlias = str | tuple[str | Expr, ...]


def _rational(value: int | fmpq) -> fmpq:
    return value if type(value) is fmpq else fmpq(value)


@frozen
class Num(Expr):
    """A rational number."""

    value: fmpq = field(converter=_rational)

    def __hash__(self) -> int:  # that of an fmpq takes ten times as long
        return hash((self.value.p, self.value.q))


@frozen
class Sym(Expr):
    """A name: an index such as n, or a symbolic parameter."""

    name: str


@frozen(cache_hash=True)
class Add(Expr):
    """A sum of `terms`. Build it with `add` or `+`."""

    terms: tuple[Expr, ...]


@frozen(cache_hash=True)
class Mul(Expr):
    """A product of `factors`. Build it with `mul` or `*`."""

    factors: tuple[Expr, ...]


@frozen(cache_hash=True)
class Pow(Expr):
    """`base` to the power `exponent`. Build it with `power` or `**`."""

    base: Expr
    exponent: Expr


@frozen(cache_hash=True)
class Call(Expr):
    """A function, relation or connective by its SymPy name; a constant, such as pi, has no args."""

    name: str
    args: tuple[Expr, ...] = ()


@frozen(cache_hash=True)
class Iterated(Expr):
    """A `Sum` or `Product` of `body` over `variable` = `low`..`high`; empty if high < low."""

    kind: str
    body: Expr
    variable: str
    low: Expr
    high: Expr


# The index n.
N = Sym("n")
INFINITY = Call("oo")
_ONE = Num(1)
_LEAVES = Num, Sym


def _tree(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Num(operand)


def add(*operands: Operand) -> Expr:
    """A flat sum, without its zeros."""
    terms: list[Expr] = []
    for term in map(_tree, operands):
        if isinstance(term, Add):
            terms += term.terms
        elif not isinstance(term, Num) or term.value:
            terms.append(term)
    return Add(tuple(terms)) if len(terms) > 1 else terms[0] if terms else Num(0)


def mul(*operands: Operand) -> Expr:
    """A flat product, with its numbers gathered in front. 0 * x stays: x may be undefined."""
    number, factors = _ONE, []
    for operand in map(_tree, operands):
        for factor in operand.factors if isinstance(operand, Mul) else (operand,):
            if isinstance(factor, Num):
                number = factor if number is _ONE else Num(number.value * factor.value)
            else:
                factors.append(factor)
    if not factors:
        return number
    if number is not _ONE and number.value != _ONE.value:
        return Mul((number, *factors))
    return Mul(tuple(factors)) if len(factors) > 1 else factors[0]


def power(base: Operand, exponent: Operand) -> Expr:
    """A power. Only x^1 and the reciprocal of a number are worked out."""
    base, exponent = _tree(base), _tree(exponent)
    if isinstance(exponent, Num):
        if exponent.value == 1:
            return base
        if exponent.value == -1 and isinstance(base, Num) and base.value != 0:
            return Num(1 / base.value)
    return Pow(base, exponent)


def call(name: str, *args: Operand) -> Call:
    """A function applied to its arguments."""
    return Call(name, tuple(map(_tree, args)))


def piecewise(*cases: tuple[Operand, Operand]) -> Call:
    """The first value whose condition holds, from pairs of a value and a condition."""
    return call("Piecewise", *(call("Tuple", *case) for case in cases))


def joined(name: str, *parts: Expr) -> Expr:
    """The `And`, `Or` or `Max` of some parts, or the one part by itself."""
    return call(name, *parts) if len(parts) > 1 else parts[0]


def items(expr: Expr) -> tuple[Expr, ...]:
    """The members of a list. Anything else counts as a list of one."""
    return expr.args if isinstance(expr, Call) and expr.name == "Tuple" else (expr,)


def opened(expr: Expr) -> list[Expr]:
    """The factors, with integer powers of products and of powers multiplied out."""
    match expr:
        case Mul(parts):
            return [factor for part in parts for factor in opened(part)]
        case Pow(Mul() | Pow() as base, Num(e)) if e.q == 1:
            return [
                x.base ** (x.exponent * e) if isinstance(x, Pow) else x**e for x in opened(base)
            ]
    return [expr]


# Everything runs through the next few functions, and `match` would take twice as long.
def children(expr: Expr) -> tuple[Expr, ...]:
    """The direct subexpressions."""
    if isinstance(expr, Mul):
        return expr.factors
    if isinstance(expr, Add):
        return expr.terms
    if isinstance(expr, Pow):
        return expr.base, expr.exponent
    if isinstance(expr, Call):
        return expr.args
    return (expr.body, expr.low, expr.high) if isinstance(expr, Iterated) else ()


def mapped(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with `change` applied to each direct subexpression."""
    if isinstance(expr, Mul):
        return mul(*map(change, expr.factors))
    if isinstance(expr, Add):
        return add(*map(change, expr.terms))
    if isinstance(expr, Pow):
        return power(change(expr.base), change(expr.exponent))
    if isinstance(expr, Call):
        return Call(expr.name, tuple(map(change, expr.args)))
    if isinstance(expr, Iterated):
        body, low, high = map(change, children(expr))
        return Iterated(expr.kind, body, expr.variable, low, high)
    return expr


def walk(expr: Expr) -> Iterator[Expr]:
    """Yield the expression and all its subexpressions."""
    stack = [expr]
    while stack:
        yield (node := stack.pop())
        if not isinstance(node, _LEAVES):
            stack += children(node)[::-1]


def calls(expr: Expr, name: str) -> list[Call]:
    """The calls of one function."""
    return [node for node in walk(expr) if isinstance(node, Call) and node.name == name]


def free_names(expr: Expr) -> frozenset[str]:
    """The names that no sum, product or [x^n] binds."""
    names, parts = set[str](), [expr]
    for part in parts:  # which grow meanwhile
        match part:
            case Num():
                pass
            case Sym():
                names.add(part.name)
            case Pow(base=Sym(name="pi"), exponent=Num(e)) if e.q == 2:  # a power of gamma(1/2)
                pass
            case Call(name="Coefficient", args=(series, Sym(x), index)):
                names |= free_names(series) - {x} | free_names(index)
            case Iterated(_, body, variable, low, high):
                names |= free_names(body) - {variable} | free_names(low) | free_names(high)
            case _:
                parts += children(part)
    return frozenset(names)


def is_infinite(expr: Expr) -> bool:
    """Whether an expression is a sum or product with oo or -oo as a limit."""
    return isinstance(expr, Iterated) and (expr.high == INFINITY or expr.low == -INFINITY)


def fresh(stem: str, *exprs: Expr) -> Sym:
    """A variable that none of the expressions holds, free or bound."""
    taken = {node.name for expr in exprs for node in walk(expr) if isinstance(node, Sym)}
    while stem in taken:
        stem += "_"
    return Sym(stem)


def renamed(expr: Iterated, taken: frozenset[str]) -> Iterated:
    """The same sum or product, over a variable that is not one of `taken`."""
    if expr.variable not in taken:
        return expr
    variable = fresh(expr.variable, expr.body, *map(Sym, taken))
    body = substitute(expr.body, {expr.variable: variable})
    return Iterated(expr.kind, body, variable.name, expr.low, expr.high)


def substitute(expr: Expr, values: Mapping[str, Expr], *, capture: bool = False) -> Expr:
    """Replace free names. With `capture`, a sum may bind the names in what is put in."""
    if isinstance(expr, Sym):
        return values.get(expr.name, expr)
    match expr:
        case Call("Coefficient", (series, Sym(x), index)):  # it binds x as a sum would
            bound = substitute(Iterated("Sum", series, x, index, index), values, capture=capture)
            assert isinstance(bound, Iterated)
            return call("Coefficient", bound.body, Sym(bound.variable), bound.low)
    if not isinstance(expr, Iterated):
        return mapped(expr, lambda child: substitute(child, values, capture=capture))
    inside = {name: values[name] for name in free_names(expr.body) & values.keys()}
    inside.pop(expr.variable, None)
    if not capture:
        expr = renamed(expr, frozenset().union(*map(free_names, inside.values())))
    low, high = (substitute(limit, values, capture=capture) for limit in (expr.low, expr.high))
    body = substitute(expr.body, inside, capture=capture)
    return Iterated(expr.kind, body, expr.variable, low, high)


def sides(expr: Expr) -> list[Expr] | None:
    """The sides of A = B, or of A = B = C."""
    links = expr.args if isinstance(expr, Call) and expr.name == "And" else (expr,)
    pairs = [link.args for link in links if isinstance(link, Call) and link.name == "Eq"]
    if len(pairs) < len(links) or any(p[1] != q[0] for p, q in pairwise(pairs)):
        return None
    return [pairs[0][0], *(right for _, right in pairs)]
