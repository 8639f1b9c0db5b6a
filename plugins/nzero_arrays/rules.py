"""A rule at one cell, as a decision diagram over the cells around it.

Each row has width + 1 variables: whether the row exists, and then its cells. The rule's own cell
lies in row 0.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

from attrs import frozen

from nzero.algebra import ONE, ZERO, Scalar, scalar
from nzero.errors import unknown_name
from nzero.language import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym, call, substitute
from nzero.language.functions import FUNCTIONS, holds, integer, raised
from nzero.language.tree import children
from nzero.plugin import BadInput, TooLarge, Undefined
from nzero_arrays.diagrams import Diagram, Diagrams
from nzero_arrays.neighbours import DIRECTIONS, SHORTHANDS, written_out
from nzero_arrays.parameters import ArrayParams

MAX_REACH = 100  # rows up or down
MAX_VARIABLES = 210  # cells and rows that one cell's rule reads; diagrams recurse that deep
MAX_PARTS = 20_000  # of one cell's rule, with its sums written out

Names = Mapping[str, Num]


@frozen
class _NoValue:
    """The value of what is undefined. It is an error only if no condition guards it."""

    cause: str


def compile_rule(given: ArrayParams, column: int, diagrams: Diagrams) -> Diagram:
    """The function that is 1 if row 0 does not exist or the rule holds in `column`, and else 0."""
    compiler = _Compiler(given, column, diagrams)
    value = compiler.compile(given.rule, {"column": Num(column), "width": Num(given.width)})
    truth = compiler.strict(lambda v: ONE if holds(v) else ZERO, value)
    guarded = compiler.choice(compiler.exists(0), truth, diagrams.constant(ONE))
    for outcome in diagrams.values(guarded):
        if isinstance(outcome, _NoValue):
            raise Undefined(f"the rule is undefined for some arrays: {outcome.cause}")
    return guarded


class _Compiler:
    def __init__(self, given: ArrayParams, column: int, diagrams: Diagrams) -> None:
        self.given, self.column, self.diagrams = given, column, diagrams
        self.zero, self.one = diagrams.constant(ZERO), diagrams.constant(ONE)
        self.variables: dict[int, Diagram] = {}
        self.rows = {0: self.one}
        self.parts = 0

    def compile(self, expr: Expr, names: Names) -> Diagram:
        self.parts += 1
        if self.parts > MAX_PARTS:
            raise TooLarge(f"the rule has more than {MAX_PARTS:,} parts, with its sums written out")

        def each(exprs: Iterable[Expr]) -> list[Diagram]:
            return [self.compile(part, names) for part in exprs]

        match expr:
            case Num(value):
                return self.diagrams.constant(value)
            case Sym(name) if name in names:
                return self.diagrams.constant(names[name].value)
            case Sym(name) if name in DIRECTIONS:
                raise BadInput(f"{name} belongs in a call such as equal({name})")
            case Sym(name):
                known = unknown_name("name", name, names).partition("; choose")[0]
                raise BadInput(f"{known}; a rule reads cells as x(i, j), and names set by `for`")
            case Add(terms):
                return self.folded(operator.add, each(terms))
            case Mul(factors):
                return self.folded(operator.mul, each(factors))
            case Pow(base, exponent):
                return self.strict(raised, *each([base, exponent]))
            case Iterated(_, _, _, low, high):
                return self.cases(lambda a, b: self.iterated(expr, names, a, b), *each([low, high]))
            case Call("x", (i, j)):
                return self.cases(self.cell, *each([i, j]))
            case Call("x"):
                raise BadInput("write x(i, j) for the cell i rows down and j columns right")
            case Call(name) if name in SHORTHANDS:
                return self.compile(written_out(substitute(expr, names)), names)
            case Call("And", parts):
                failures = (self.choice(part, self.zero, self.one) for part in each(parts))
                return self.first([(self.zero, failure) for failure in failures], self.one)
            case Call("Or", parts):
                return self.first([(self.one, part) for part in each(parts)], self.zero)
            case Call("In", (item, *among)):
                return self.compile(call("Or", *(call("Eq", item, x) for x in among)), names)
            case Call("Piecewise", pieces):
                neither = self.diagrams.constant(_NoValue("no case of the Piecewise applies"))
                return self.first([tuple(each(children(piece))) for piece in pieces], neither)
            case Call(name, args) if name in FUNCTIONS and (function := FUNCTIONS[name].compute):
                if name in ("Max", "Min"):  # two at a time, or the cases multiply
                    return self.folded(function, each(args))
                return self.strict(function, *each(args))
        raise BadInput("a list has no value here; write one pattern or value in each call")

    def strict(self, function: Callable[..., Any], *arguments: Diagram) -> Diagram:
        """Apply a function that needs all its arguments."""

        def value(*values: Any) -> Any:
            if missing := [v for v in values if isinstance(v, _NoValue)]:
                return missing[0]
            try:
                return function(*values)
            except Undefined as error:
                return _NoValue(error.cause)

        return self.diagrams.applied(value, *arguments)

    def folded(self, function: Callable[..., Scalar], parts: Iterable[Diagram]) -> Diagram:
        return reduce(lambda p, q: self.strict(function, p, q), parts)

    def choice(self, condition: Diagram, then: Diagram, otherwise: Diagram) -> Diagram:
        def value(c: Any, a: Any, b: Any) -> Any:
            return c if isinstance(c, _NoValue) else a if holds(c) else b

        return self.diagrams.applied(value, condition, then, otherwise)

    def first(self, pieces: list[tuple[Diagram, ...]], otherwise: Diagram) -> Diagram:
        """The value of the first (value, condition) that applies. Later ones may be undefined."""
        for value, condition in reversed(pieces):
            otherwise = self.choice(condition, value, otherwise)
        return otherwise

    def cases(self, build: Callable[[int, int], Diagram], i: Diagram, j: Diagram) -> Diagram:
        """build(i, j), for two integers that may depend on the cells."""
        role = "an offset or a limit"
        result = pair = self.strict(lambda a, b: (integer(a, role), integer(b, role)), i, j)
        for value in self.diagrams.values(pair):
            if not isinstance(value, _NoValue):
                applies = self.strict(lambda p, q=value: ONE if p == q else ZERO, pair)
                result = self.choice(applies, build(*value), result)
        return result

    def iterated(self, expr: Iterated, names: Names, low: int, high: int) -> Diagram:
        combine, result = (
            (operator.add, self.zero) if expr.kind == "Sum" else (operator.mul, self.one)
        )
        for k in range(low, high + 1):
            term = self.compile(expr.body, {**names, expr.variable: Num(k)})
            result = self.strict(combine, result, term)
        return result

    def cell(self, i: int, j: int) -> Diagram:
        width, outside = self.given.width, self.diagrams.constant(-ONE)
        column = (self.column + j) % width if self.given.wrap else self.column + j
        if column not in range(width):
            return outside
        if abs(i) > MAX_REACH:
            raise TooLarge(f"a rule may look at most {MAX_REACH} rows up or down")
        return self.choice(
            self.reaches(i), self.variable(i, 1 + column, self.given.alphabet), outside
        )

    def reaches(self, i: int) -> Diagram:
        """Whether the array goes on from row 0 to row i, without a gap."""
        if i not in self.rows:
            nearer = self.reaches(i - 1 if i > 0 else i + 1)
            self.rows[i] = self.choice(nearer, self.exists(i), self.zero)
        return self.rows[i]

    def exists(self, i: int) -> Diagram:
        return self.variable(i, 0, 2)

    def variable(self, i: int, place: int, count: int) -> Diagram:
        if (name := i * (self.given.width + 1) + place) not in self.variables:
            if len(self.variables) == MAX_VARIABLES:
                raise TooLarge(f"a rule may read at most {MAX_VARIABLES} cells and rows")
            values = (self.diagrams.constant(scalar(k)) for k in range(count))
            self.variables[name] = self.diagrams.test(name, values)
        return self.variables[name]
