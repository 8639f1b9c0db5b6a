"""Exact evaluation. A tree is compiled once into closures, then called at many points."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, reduce
from operator import add, itemgetter, mul

from attrs import define
from flint import fmpq

from nzero import record
from nzero.algebra import ONE, ZERO, Scalar, parameters_of, scalar, symbol
from nzero.algebra.scalars import size_in_bits
from nzero.errors import BadInput, NoBound, OutOfTerms, TooLarge, Undefined
from nzero.language.convert import expression
from nzero.language.functions import MAX_BITS, function_named, holds, integer, law_of, raised
from nzero.language.law import GAMMA_SYMBOL, Inexact, Law
from nzero.language.quick import by_horner, whole_root
from nzero.language.rows import Closure, Point, Row, Rows, Table
from nzero.language.support import with_finite_limits
from nzero.language.tree import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    call,
    free_names,
    is_infinite,
    substitute,
    walk,
)

MAX_SUMMANDS = 6 * 10**6
MAX_KEPT_BITS = 2**30  # of the partial results that one sum keeps
_SHORTEST_ROW, _LONGEST_ROW = 12, 256

REVERSED = "A sum or product whose upper limit is below its lower limit is empty."

Functions = Mapping[str, Callable[..., Scalar]]


@define
class Budget:
    """How many summands, and of what size, some compiled expressions may evaluate in all."""

    limit: int = MAX_SUMMANDS
    spent: int = 0
    most_bits: int | None = None
    bits: int = 0

    def weigh(self, bits: int) -> None:
        self.bits += bits
        if self.most_bits and self.bits > self.most_bits:
            raise TooLarge(f"the sums and products need more than {self.most_bits:,} bits")

    def spend(self, summands: int) -> None:
        self.spent += summands
        if self.spent > self.limit:
            raise TooLarge(f"the sums and products need more than {self.limit:,} terms")


def compile_expression(
    expr: Expr,
    variables: Sequence[str] = ("n",),
    functions: Functions | None = None,
    budget: Budget | None = None,
) -> Callable[..., Scalar]:
    """The function of `variables` that an expression defines. Other names stay symbolic.

    >>> from nzero.notation import parse
    >>> compile_expression(parse("Sum(k*x^k, (k, 0, n))"))(2)
    2*x^2 + x
    """
    if list(variables[:1]) == ["n"]:
        record.formula(expr)
    compiler = _Compiler(functions or {}, budget or Budget())
    closure = compiler.whole(expr, frozenset(variables))
    return lambda *values: closure(dict(zip(variables, map(scalar, values), strict=True)))


def evaluate(expr: Expr, values: Mapping[str, Scalar] | None = None) -> Scalar:
    """The value at one point. Names without a value stay symbolic."""
    values = values or {}
    closure = _Compiler({}, Budget()).whole(expr, frozenset(values))
    return closure({name: scalar(value) for name, value in values.items()})


def early_values(expr: Expr) -> Iterator[Scalar]:
    """Yield the values at those of n = 1, ..., 10 at which there is one."""
    for n in range(1, 11):
        with suppress(BadInput):
            yield evaluate(expr, {"n": fmpq(n)})


class _Compiler:
    def __init__(self, functions: Functions, budget: Budget) -> None:
        self.functions, self.budget = functions, budget
        self.has_gamma = False
        # What rows are built from: the closure of each part, and the functions of plain values.
        self.closures: dict[tuple[Expr, frozenset[str]], Closure] = {}
        self.applied: dict[str, Callable[..., Scalar]] = {}
        self.passing: list[Table] = []  # the tables that hold only during one call

    def whole(self, expr: Expr, variables: frozenset[str]) -> Closure:
        closure = self.compile(expr, variables)

        def call_afresh(point: Point) -> Scalar:
            for table in self.passing:
                table.clear()
            return _exact(closure(point)) if self.has_gamma else closure(point)

        return call_afresh

    def compile(self, expr: Expr, variables: frozenset[str]) -> Closure:
        """A part that comes again is compiled once, so equal sums share their partial results."""
        if (closure := self.closures.get((expr, variables))) is None:
            closure = self.closures[expr, variables] = self.closure_of(expr, variables)
        return closure

    def closure_of(self, expr: Expr, variables: frozenset[str]) -> Closure:
        match expr:
            case Num(value):
                return lambda point: value
            case Sym(name) if name in variables:
                return itemgetter(name)
            case Sym(name):
                parameter = symbol(name)
                return lambda point: parameter
            case Add(parts) | Mul(parts):
                closures = [self.compile(part, variables) for part in parts]
                if isinstance(expr, Add):
                    return _fold(add, by_horner(parts, variables, closures))
                return _fold(mul if len(parts) <= 4 else _bounded_product, closures)
            case Pow() if "pi" not in variables and (gamma := root_of_pi(expr)):
                return self.compile(gamma, variables)
            case Pow(base, exponent):
                b, e = self.compile(base, variables), self.compile(exponent, variables)
                return lambda point: raised(b(point), e(point))
            case Iterated() if is_infinite(expr):
                total = self.iterated(with_finite_limits(expr, variables), variables)
                return _at_integers(total, free_names(expr) & variables)
            case Iterated():
                return self.iterated(expr, variables)
            case Call("floor", (Pow(x, Num(e)) as root,)) if 2 * e == 1 and x != Sym("pi"):
                surd = self.compile(root, variables)
                return whole_root(self.closures[x, variables], surd)
            case Call("oo", ()):
                return _infinity
            case Call("Piecewise", pieces):
                pairs = [piece.args for piece in pieces if isinstance(piece, Call)]
                return _piecewise([[self.compile(e, variables) for e in pair] for pair in pairs])
            case Call(name, args) if body := self.rewritten(name, args):
                return self.compile(body, variables)
            case Call(name) if (f := function_named(name)) and f.takes_trees and f.compute:
                return _on_trees(f.compute, expr, free_names(expr) & variables)
            case Call(name, args):
                return self.application(name, [self.compile(arg, variables) for arg in args])
        raise TypeError(f"not an expression: {expr!r}")

    def rewritten(self, name: str, args: tuple[Expr, ...]) -> Expr | None:
        """What a function stands for, if it is just another way to write an expression."""
        law = None if name in self.functions else law_of(name)
        self.has_gamma |= bool(law and law.gamma)
        return law.at(args) if law and not (law.initial or law.rule) else None

    def application(self, name: str, args: list[Closure]) -> Closure:
        if name in ("And", "Or"):
            quantifier = all if name == "And" else any
            return lambda point: ONE if quantifier(holds(arg(point)) for arg in args) else ZERO
        function = self.functions.get(name) or getattr(function_named(name), "compute", None)
        if not function:
            what = "a list" if name == "Tuple" else f"{name}(...)"
            raise BadInput(f"{what} has no value here")
        if not law_of(name):  # a law may rewrite other calls of the same name
            self.applied[name] = function
        if len(args) == 1:
            (only,) = args
            return lambda point: function(only(point))
        return lambda point: function(*[arg(point) for arg in args])

    def is_pure(self, expr: Expr) -> bool:
        """A caller's function may change between calls, as a recurrence's unknown does."""
        return not any(isinstance(e, Call) and e.name in self.functions for e in walk(expr))

    def row(self, expr: Iterated, variables: frozenset[str]) -> Row:
        """The body of a sum or product that has been compiled, along its variable."""
        inside = variables | {expr.variable}
        moving = (free_names(expr.body) - {expr.variable} | free_names(expr.low)) & variables

        def table_for(part: Expr) -> Table | None:
            if self.is_pure(part):
                return Table() if moving else None
            self.passing.append(table := Table())
            return table

        rows = Rows(
            expr.variable, inside, lambda e: self.closures[e, inside], self.applied, table_for
        )
        return rows.compile(expr.body)

    def iterated(self, expr: Iterated, variables: frozenset[str]) -> Closure:
        body = self.compile(expr.body, variables | {expr.variable})
        low, high = self.compile(expr.low, variables), self.compile(expr.high, variables)
        combine, empty = (add, ZERO) if expr.kind == "Sum" else (mul, ONE)
        outer = sorted(free_names(expr.body) & variables - {expr.variable})
        role, variable = f"a limit of a {expr.kind}", expr.variable
        pure, row = self.is_pure(expr.body), cache(lambda: self.row(expr, variables))
        # Partial results are kept while only the upper limit moves, so partial sums are linear.
        # A row leaves out those inside it, so rows end once one of them is asked for.
        kept_for: list[Scalar] = []
        partial, by_rows = [empty], "pi" not in {*variables, variable}  # sqrt(pi) hides its name

        def add_rows(point: Point, first: int, length: int) -> None:
            while (count := min(length + 1 - len(partial), _LONGEST_ROW)) >= _SHORTEST_ROW:
                k = first + len(partial) - 1
                try:
                    values = row()(point, range(k, k + count))
                    whole = reduce(add if combine is add else _bounded_product, values)
                except (BadInput, OutOfTerms):
                    return  # term by term, the first error is found
                partial.extend([None] * (count - 1) + [combine(partial[-1], whole)])
                self.budget.weigh(size_in_bits(whole) * (count if combine is add else 1))
                _limit_memory(partial)

        def closure(point: Point) -> Scalar:
            nonlocal by_rows
            first = integer(low(point), role)
            if (length := integer(high(point), role) - first + 1) < 0:
                record.convention(REVERSED)
                length = 0
            key = [first, *(point[name] for name in outer)]
            if not pure or key != kept_for:
                kept_for[:], partial[:] = key, [empty]
            elif partial[min(length, len(partial) - 1)] is None:
                partial[:], by_rows = [empty], False
            self.budget.spend(max(length + 1 - len(partial), 0))
            if by_rows and length + 1 - len(partial) >= _SHORTEST_ROW:
                add_rows(point, first, length)
            inner = dict(point)
            for i in range(len(partial), length + 1):
                inner[variable] = fmpq(first + i - 1)
                partial.append(combine(partial[-1], body(inner)))
                if combine is mul or i % 256 == 0:
                    _limit_memory(partial)
            return partial[length]

        return closure


def unfolded(expr: Call, law: Law) -> Expr | None:
    """A declared function in other terms, if its law gives any for these arguments."""
    if not law.initial:
        with suppress(NoBound):
            return law.at(expr.args)
        return None
    index, *later = expr.args
    if not isinstance(index, Num) or not any(map(free_names, later)):
        return None
    # One member of a family of polynomials is that polynomial in the later arguments.
    names = law.variables[1:]
    with record.keeping(record.Record()) as found:
        value = evaluate(call(expr.name, index, *map(Sym, names)))
    values = dict(zip(names, later, strict=True))
    return (
        None if found.divisors else substitute(expression(value), values) + 0 * sum(later, Num(0))
    )


def root_of_pi(expr: Expr) -> Expr | None:
    """An odd power of sqrt(pi) as one of gamma(1/2), against which it may cancel."""
    match expr:
        case Pow(Sym("pi"), Num(e)) if e.q == 2 and function_named("gamma"):
            return call("gamma", fmpq(1, 2)) ** (2 * e)
    return None


def _exact(value: Scalar) -> Scalar:
    if left := [name for name in parameters_of([value]) if name.startswith(GAMMA_SYMBOL)]:
        shown = "gamma" + min(left).removeprefix(GAMMA_SYMBOL)
        raise Inexact(f"the value holds {shown}, which is not exact; divide it out")
    return value


def _infinity(point: Point) -> Scalar:
    raise BadInput(
        "oo has no value; it may be a limit of a sum whose terms are 0 from some point on,"
        " and a parameter needs another name"
    )


def _at_integers(total: Closure, names: frozenset[str]) -> Closure:
    """The limits of a sum to oo were found for integer values of these names."""

    def closure(point: Point) -> Scalar:
        for name in names:
            integer(point[name], f"in a sum to oo, {name}")
        return total(point)

    return closure


def _on_trees(compute: Callable[..., Scalar], expr: Call, names: frozenset[str]) -> Closure:
    def closure(point: Point) -> Scalar:
        here = substitute(expr, {name: expression(point[name]) for name in names})
        assert isinstance(here, Call)
        return compute(*here.args)

    return closure


def _bounded_product(x: Scalar, y: Scalar) -> Scalar:
    if size_in_bits(x) > 2 * MAX_BITS:
        raise TooLarge("a product grows too large")
    return x * y


def _limit_memory(partial: list[Scalar]) -> None:
    bits = size_in_bits(partial[-1])
    if bits > 8 * MAX_BITS or bits * len(partial) > 512 * MAX_KEPT_BITS:
        raise TooLarge("a sum or product grows too large")
    if bits * len(partial) > MAX_KEPT_BITS:
        forgotten = max(len(partial) - 257, 1)
        partial[forgotten:-1] = [None] * (len(partial) - 1 - forgotten)


def _fold(operation: Callable[[Scalar, Scalar], Scalar], parts: list[Closure]) -> Closure:
    first, *rest = parts

    def closure(point: Point) -> Scalar:
        value = first(point)
        for part in rest:
            value = operation(value, part(point))
        return value

    return closure


def _piecewise(pieces: list[list[Closure]]) -> Closure:
    def closure(point: Point) -> Scalar:
        for value, condition in pieces:
            if holds(condition(point)):
                return value(point)
        raise Undefined("no case of the Piecewise applies")

    return closure
