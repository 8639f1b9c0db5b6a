"""A summand at many consecutive values of its variable: a row.

Take Sum(n*catalan(k)*fibonacci(n - k), (k, 0, n)). Along a row, n is worked out once. The other
two factors each depend on one linear form, k or n - k, so the next row finds most of their values
in a table. Only the products are left to do.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial, reduce
from itertools import filterfalse, repeat
from math import lcm
from operator import add, mul

from attrs import Factory, define
from flint import fmpq

from nzero.algebra import ONE, Scalar, as_integer
from nzero.algebra.scalars import size_in_bits
from nzero.language.functions import binomial, integer_power, raised
from nzero.language.tree import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym, children, free_names

Point = dict[str, Scalar]
Closure = Callable[[Point], Scalar]
Row = Callable[[Point, range], Iterable[Scalar]]

_MOST_TABLE_BITS = 2**28
_ENTRY_BITS = 1000  # that a table takes for a value, however small


def redone_depth(expr: Expr, variable: str = "n") -> int:
    """The power of n in the cost of a term. A sum whose upper limit alone moves is not redone."""
    if isinstance(expr, Iterated):
        is_redone = variable in free_names(expr.low) | free_names(expr.body) - {expr.variable}
        return redone_depth(expr.body, expr.variable) + is_redone
    inside = max((redone_depth(part, variable) for part in children(expr)), default=0)
    return inside + (isinstance(expr, Call) and expr.name == "hyper")


def sole_form(expr: Expr, k: str, variables: frozenset[str]) -> dict[str, fmpq] | None:
    """The slopes of a linear form k + ..., if the variables act on the expression only through it.

    >>> from nzero.notation import parse
    >>> sole_form(parse("(n - k)*fibonacci(2*k - 2*n + 1)"), "k", frozenset("nk"))
    {'n': -1, 'k': 1}
    """
    if (names := free_names(expr) & variables) == {k}:
        return {k: ONE}
    if (slopes := _slopes(expr, variables)) is not None:
        return {x: slope / slopes[k] for x, slope in slopes.items()} if slopes.get(k) else None
    if isinstance(expr, Iterated) or (isinstance(expr, Call) and expr.name == "Coefficient"):
        return None  # these bind a name
    parts = (part for part in children(expr) if free_names(part) & names)
    first, *others = (sole_form(part, k, variables) for part in parts)
    return first if all(other == first for other in others) else None


def _slopes(expr: Expr, variables: frozenset[str]) -> dict[str, fmpq] | None:
    """The coefficient of each variable, if the expression is written as a linear one."""
    match expr:
        case Sym(name) if name in variables:
            return {name: ONE}
        case Mul((Num(scale), factor)) if (slopes := _slopes(factor, variables)) is not None:
            return {x: scale * slope for x, slope in slopes.items()}
        case Add(terms):
            total: dict[str, fmpq] = {}
            for term in terms:
                if (slopes := _slopes(term, variables)) is None:
                    return None
                total |= {x: total.get(x, 0) + slope for x, slope in slopes.items()}
            return total
    return None if free_names(expr) & variables else {}


@define
class Table:
    """The values of an expression, by that of its linear form. It is emptied when it is full."""

    values: dict[int, Scalar] = Factory(dict)
    bits: int = 0

    def clear(self) -> None:
        self.values, self.bits = {}, 0


@define
class Rows:
    """Compiles expressions in `variables` to rows along `k`, from what evaluates them at a point.

    `functions` are those that take the values of all their arguments. `table_for` gives a new
    table for an expression, or None if no later row would read it.
    """

    k: str
    variables: frozenset[str]
    closure_of: Callable[[Expr], Closure]
    functions: Mapping[str, Callable[..., Scalar]]
    table_for: Callable[[Expr], Table | None]

    def compile(self, expr: Expr) -> Row:
        if self.k not in free_names(expr):
            closure = self.closure_of(expr)
            return lambda point, ks: repeat(closure(point), len(ks))
        form = sole_form(expr, self.k, self.variables)
        if form and (table := self.table_for(expr)):
            return self._tabulated(expr, form, table)
        match expr:
            case Sym():
                return lambda point, ks: map(fmpq, ks)
            case Add(parts):
                return reduce(partial(_mapped, add), map(self.compile, parts))
            case Mul(parts) if len(parts) <= 4:  # a longer one watches its size
                return reduce(partial(_mapped, mul), map(self.compile, parts))
            case Pow(base, Num(e)) if e.q == 1:
                return _mapped(partial(integer_power, e=int(e.p)), self.compile(base))
            case Pow(base, exponent):
                return _mapped(raised, self.compile(base), self.compile(exponent))
            case Call("binomial", (top, Sym(self.k))) if self.k not in free_names(top):
                return partial(_binomials, self.closure_of(top))
            case Call("floor", (Pow(),)):  # the floor of a root has a quick way of its own
                pass
            case Call(name, args) if name in self.functions:
                return _mapped(self.functions[name], *map(self.compile, args))
        closure = self.closure_of(expr)
        return lambda point, ks: (closure(point | {self.k: fmpq(i)}) for i in ks)

    def _tabulated(self, expr: Expr, form: dict[str, fmpq], table: Table) -> Row:
        closure, k = self.closure_of(expr), self.k
        step = lcm(*(int(slope.q) for slope in form.values()))
        weights = [(x, slope * step) for x, slope in form.items() if x != k]

        def row(point: Point, ks: range) -> Iterable[Scalar]:
            base = as_integer(sum((weight * point[x] for x, weight in weights), fmpq(0)))
            if base is None:
                return (closure(point | {k: fmpq(i)}) for i in ks)
            if table.bits > _MOST_TABLE_BITS:
                table.clear()
            values, keys = table.values, range(base + step * ks.start, base + step * ks.stop, step)
            for key in filterfalse(values.__contains__, keys):
                values[key] = closure(point | {k: fmpq((key - base) // step)})
                table.bits += size_in_bits(values[key]) + _ENTRY_BITS
            return map(values.__getitem__, keys)

        return row


def _mapped(function: Callable[..., Scalar], *rows: Row) -> Row:
    return lambda point, ks: map(function, *[row(point, ks) for row in rows])


def _binomials(top: Closure, point: Point, ks: range) -> Iterator[Scalar]:
    """From k = 0 on, each is the one before times (x - k + 1)/k."""
    x, value = top(point), ONE
    for k in ks:
        value = binomial(x, fmpq(k)) if k <= 0 or k == ks.start else value * ((x - (k - 1)) / k)
        yield value
