"""A spec of fixed size, written out as conditions on named cells."""

from collections.abc import Iterable, Mapping

from attrs import frozen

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
    add,
    call,
    evaluate,
    mul,
    substitute,
)
from nzero.language.functions import integer
from nzero.language.tree import children, mapped
from nzero.plugin import BadInput, TooLarge
from nzero_arrays.demands import blaming
from nzero_arrays.layout import GREATEST, GREATEST_SO_FAR, IN_ORDER, Order, conjuncts
from nzero_arrays.neighbours import SHORTHANDS, written_out
from nzero_arrays.parameters import ArrayParams
from nzero_arrays.rules import misplaced

MAX_CELLS = 36
MAX_PARTS = 200_000

COMPARISONS = ("Eq", "Ne", "Lt", "Le", "Gt", "Ge")
_FUNCTIONS = (*COMPARISONS, "Not", "Abs", "Max", "Min", "Mod")
_OUTSIDE = Num(-1)

Cell = tuple[int, int]


@frozen
class Program:
    """The arrays are the values of the `cells` at which all the `conditions` hold.

    An expression is built from integers, n, the cells and the `defined` names, by sums, products,
    comparisons, And, Or, Not, Abs, Max, Min, Mod, and If(condition, then, otherwise).
    """

    cells: tuple[str, ...]
    defined: Mapping[str, Expr]  # each reads only those before it
    conditions: tuple[Expr, ...]


def program_of(given: ArrayParams) -> Program:
    writer = _Writer(given)
    if len(writer.cells) > MAX_CELLS:
        raise TooLarge(f"an array of fixed size has at most {MAX_CELLS} cells", key="height")
    with blaming("running"):
        for cell in writer.cells:
            for name in writer.running:
                writer.read(name, cell)
    conditions: list[Expr]
    with blaming("rule"):
        if given.exceptions:
            conditions = [call("Eq", writer.total(call("Not", given.rule)), given.exceptions)]
        else:
            conditions = [
                part for rule in writer.everywhere(given.rule) for part in conjuncts(rule)
            ]
    if given.tally is not None:
        with blaming("tally"):
            total = writer.total(given.tally)
        with blaming("tally-in"):
            allowed = [writer.written(value, None, {}) for value in given.tally_in or ()]
        conditions.append(call("Or", 0, *(call("Eq", total, value) for value in allowed)))
    if given.corner is not None:
        conditions.append(call("Eq", writer.cells[0, 0], given.corner))
    if given.new_values_in_order:
        conditions += writer.everywhere(IN_ORDER)
    names = tuple(cell.name for cell in writer.cells.values())
    return Program(names, writer.defined, tuple(conditions))


class _Writer:
    def __init__(self, given: ArrayParams) -> None:
        self.given, self.height, self.width = given, given.height or 1, given.width
        places = [(i, j) for i in range(self.height) for j in range(self.width)]
        if self.width > self.height:  # along the longer side, fewer cells are open at once
            places.sort(key=lambda place: place[::-1])
        self.cells = {(i, j): Sym(f"x {i} {j}") for i, j in places}
        self.symbols = set(self.cells.values())
        self.running = dict(given.running)
        if given.new_values_in_order:
            self.running[GREATEST] = GREATEST_SO_FAR
        self.order = Order(self.running)
        self.values: dict[tuple[str, Cell], Expr] = {}
        self.defined: dict[str, Expr] = {}
        self.defining: str | None = None
        self.parts = 0

    def everywhere(self, expr: Expr) -> list[Expr]:
        return [self.at(expr, cell) for cell in self.cells]

    def at(self, expr: Expr, cell: Cell) -> Expr:
        names = {"row": cell[0], "column": cell[1], "height": self.height, "width": self.width}
        return self.written(expr, cell, {name: Num(value) for name, value in names.items()})

    def total(self, expr: Expr) -> Expr:
        """The sum over the cells. Naming the partial sums lets a cell be forgotten early."""
        total: Expr = Num(0)
        for term in self.everywhere(expr):
            total = self.named(total + term)
        return total

    def named(self, expr: Expr) -> Expr:
        if isinstance(expr, Num | Sym):
            return expr
        self.defined[name := f"value {len(self.defined)}"] = expr
        return Sym(name)

    def read(self, name: str | None, cell: Cell) -> Expr:
        if cell not in self.cells:
            return _OUTSIDE
        if name is None:
            return self.cells[cell]
        if (name, cell) not in self.values:
            reader, self.defining = self.defining, name
            self.values[name, cell] = self.named(self.at(self.running[name], cell))
            self.defining = reader
        return self.values[name, cell]

    def relative(self, name: str | None, cell: Cell, i: int, j: int) -> Expr:
        row, column = cell[0] + i, cell[1] + j
        wraps = self.given.wrap and column not in range(self.width)
        if name and self.defining:
            self.order.check(self.defining, name, i, j, wraps)
        return self.read(name, (row, column % self.width if wraps else column))

    def written(self, expr: Expr, cell: Cell | None, names: Mapping[str, Num]) -> Expr:
        """The expression at a cell, with what does not depend on the array or n worked out."""
        self.parts += 1
        if self.parts > MAX_PARTS:
            raise TooLarge(f"the rule has more than {MAX_PARTS:,} parts, over all the cells")

        def write(part: Expr) -> Expr:
            return self.written(part, cell, names)

        def fixed(part: Expr) -> int:
            if not isinstance(value := write(part), Num):
                raise BadInput("with a fixed size, an offset, limit or exponent is a number")
            return integer(value.value, "an offset, a limit or an exponent")

        match expr:
            case Num(value) if value.q != 1:
                raise BadInput("with a fixed size, a rule works in integers; clear the fractions")
            case Sym(name) if name in names:  # the variable of a Sum may be called n
                return names[name]
            case Num() | Sym("n"):
                return expr
            case Add() | Mul():
                return _folded(mapped(expr, write))
            case Pow(base, exponent):
                if not 0 <= (power := fixed(exponent)) <= 64:
                    raise BadInput("with a fixed size, an exponent is one of 0..64")
                return mul(*[write(base)] * power)
            case Iterated(kind, body, variable, low, high):
                indices = range(fixed(low), fixed(high) + 1)
                parts = [self.written(body, cell, {**names, variable: Num(k)}) for k in indices]
                return _folded(add(*parts) if kind == "Sum" else mul(*parts))
            case Call("And" | "Or" as name, args):
                return self.joined(name, map(write, args))
            case Call("In", (item, *among)):
                return write(call("Or", *(call("Eq", item, other) for other in among)))
            case Call("Piecewise", (first, *later)):
                value, condition = children(first)
                if isinstance(applies := write(condition), Num):
                    return write(value if applies.value else call("Piecewise", *later))
                return call("If", applies, write(value), write(call("Piecewise", *later)))
            case Call("Piecewise"):
                raise BadInput("with a fixed size, end a Piecewise with a case (value, True)")
            case Call(name, args) if name in _FUNCTIONS:
                return self.applied(call(name, *map(write, args)))
            case _ if cell is None:
                raise BadInput("expected an integer expression in n")
            case Sym(name) if name in self.running:
                return self.relative(name, cell, 0, 0)
            case Call("x", (i, j)):
                return self.relative(None, cell, fixed(i), fixed(j))
            case Call("at", (Sym(name), i, j)) if name in self.running:
                return self.relative(name, cell, fixed(i), fixed(j))
            case Call("previous", (Sym(name),)) if name in self.running:
                if self.defining:
                    self.order.check(self.defining, name, 0, -1, False)
                return self.read(name, divmod(cell[0] * self.width + cell[1] - 1, self.width))
            case Call(name) if name in SHORTHANDS:
                return write(written_out(substitute(expr, names)))
            case Call(name) if name not in ("x", "at", "previous", "Tuple"):
                raise BadInput(f"with a fixed size, a rule cannot use {name}")
        raise misplaced(expr, [*names, *self.running, N.name])

    def joined(self, name: str, parts: Iterable[Expr]) -> Expr:
        """And or Or, which stops at a part that decides it."""
        decisive, kept = name == "Or", []
        for part in parts:
            if not isinstance(part, Num):
                kept.append(part)
            elif bool(part.value) == decisive:
                return Num(int(decisive))
        return call(name, *kept) if kept else Num(int(not decisive))

    def applied(self, expr: Call) -> Expr:
        """A function of written parts. A test whether a cell exists is worked out."""
        match expr:
            case Call(name, (cell, Num(value) as other)) if (
                name in COMPARISONS and cell in self.symbols and value < int(name in ("Lt", "Ge"))
            ):
                return _folded(call(name, 0, other))
        return _folded(expr)


def _folded(expr: Expr) -> Expr:
    constant = not isinstance(expr, Sym) and all(isinstance(p, Num) for p in children(expr))
    return Num(evaluate(expr)) if constant else expr
