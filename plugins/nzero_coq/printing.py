"""Formulas in Coq's syntax. An index is printed as an integer, and a value as a rational number."""

from collections.abc import Mapping
from math import lcm

from attrs import evolve, field, frozen

from nzero.algebra import RationalFunction, Scalar, as_integer
from nzero.language import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    evaluate,
    expression,
    free_names,
    plain,
    walk,
)
from nzero.language.printer import split_fraction, split_sign
from nzero_coq.syntax import Refused

SUM, PRODUCT, POWER, APPLICATION, ATOM = range(5)

# Functions of integer indices that the vocabulary defines under the same name.
INDEXED = {"factorial": 1, "binomial": 2, "catalan": 1, "harmonic": 1, "fibonacci": 1, "lucas": 1}
_SAFE_VARIABLES = "ijklmpqr"


def is_polynomial(expr: Expr) -> bool:
    """Whether it is written with sums, products and natural powers alone."""

    def allowed(node: Expr) -> bool:
        if isinstance(node, Pow):
            return (constant_exponent(node) or -1) > 0 or (
                isinstance(node.base, Num) and constant_exponent(node) is not None
            )
        return isinstance(node, Num | Sym | Add | Mul)

    return all(map(allowed, walk(expr)))


def constant_exponent(expr: Pow) -> int | None:
    return as_integer(expr.exponent.value) if isinstance(expr.exponent, Num) else None


def over_integer(expr: Expr) -> tuple[Scalar, int]:
    """A polynomial as top/bottom, where top has integer coefficients."""
    if not is_polynomial(expr):
        raise Refused(f"{plain(expr)[:60]} is rounded, but is no polynomial")
    value = evaluate(expr)
    numbers = value.numerator.coeffs() if isinstance(value, RationalFunction) else [value]
    bottom = lcm(*(int(c.q) for c in numbers))
    return value * bottom, bottom


def bracketed(written: tuple[str, int], context: int) -> str:
    text, level = written
    return f"({text})" if level < context else text


class Arithmetic:
    """What indices, values, series and rules have in common: sums and products."""

    def show(self, expr: Expr, context: int = SUM) -> str:
        return bracketed(self.written(expr), context)

    def written(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Num(value) if value.q == 1:
                return str(value), ATOM if value >= 0 else SUM
            case Add((first, *others)):
                parts = [self.show(first)]
                for negative, term in map(split_sign, others):
                    parts += ["-" if negative else "+", self.show(term, PRODUCT)]
                return " ".join(parts), SUM
            case Pow(base, Num(value)) if value.q == 1 and value >= 0:
                return f"{self.show(base, APPLICATION)} ^ {value}", POWER
            case Pow(_, Num(value)) if value.q != 1:
                raise Refused(f"the root {plain(expr)[:60]} is not covered")
            case Num() | Mul() | Pow(_, Num()):
                negative, expr = split_sign(expr)
                above, below = split_fraction(expr)
                text = " * ".join(self.show(factor, POWER) for factor in above)
                if below:
                    divisor = " * ".join(self.show(factor, POWER) for factor in below)
                    text = self.divided(text, f"({divisor})" if below[1:] else divisor)
                return (f"- {text}", SUM) if negative else (text, PRODUCT)
        return self.special(expr)

    def divided(self, above: str, below: str) -> str:
        raise Refused(f"a division by {below[:40]} in an index or a rule is not covered")

    def special(self, expr: Expr) -> tuple[str, int]:
        what = f"the function {expr.name}" if isinstance(expr, Call) else plain(expr)[:60]
        raise Refused(f"{what} is not covered here")


@frozen
class Named(Arithmetic):
    """Polynomials. `names` gives each variable its name in Coq."""

    names: Mapping[str, str] = field(factory=lambda: {"n": "n"})

    def special(self, expr: Expr) -> tuple[str, int]:
        if not isinstance(expr, Sym):
            return super().special(expr)
        if expr.name not in self.names:
            raise Refused(f"the symbol {expr.name} is not covered")
        return self.names[expr.name], ATOM

    def binding(self, variable: str) -> tuple[str, dict[str, str]]:
        """A name for a sum's variable that can mean nothing else, and the names within the sum."""
        safe = len(variable) == 1 and variable in _SAFE_VARIABLES
        name = variable if safe else f"k{len(self.names)}"
        while name in self.names.values():
            name += "'"
        return name, {**self.names, variable: name}


@frozen
class Indices(Named):
    def special(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Sym():
                return super().special(expr)
            case Call("floor", (argument,)):
                top, bottom = over_integer(argument)
                return f"{self.show(expression(top), PRODUCT)} / {bottom}", PRODUCT
        raise Refused(f"{plain(expr)[:60]} is not covered as an index")


@frozen
class Values(Named):
    """`sequences` are further functions of one index. If `marked`, their index is marked with %Z,
    which Coq needs where the sequence is a bound variable.
    """

    sequences: frozenset[str] = frozenset({"a"})
    marked: bool = False

    def index(self, expr: Expr) -> str:
        return Indices(self.names).show(expr, ATOM)

    def divided(self, above: str, below: str) -> str:
        return f"{above} / {below}"

    def applied(self, name: str, *indices: Expr) -> tuple[str, int]:
        return " ".join([name, *map(self.index, indices)]), APPLICATION

    def function(self, body: Expr, variable: str) -> str:
        name, names = self.binding(variable)
        return f"(fun {name} => {evolve(self, names=names).show(body)})"

    def special(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Pow(base, exponent) if not free_names(base):
                return f"{self.show(base, APPLICATION)} ^ {self.index(exponent)}", POWER
            case Iterated(kind, body, variable, low, high):
                return self.applied(f"{kind} {self.function(body, variable)}", low, high)
            case Call(name, (index,)) if name in self.sequences:
                return f"{name} {self.index(index)}{'%Z' * self.marked}", APPLICATION
            case Call(name, indices) if INDEXED.get(name) == len(indices):
                return self.applied(name, *indices)
            case Call("harmonic", (index, Num() as order)):
                return self.applied("harmonic_of_order", order, index)
            case Call("floor" | "ceiling" as name, (argument,)):
                top, bottom = over_integer(argument)
                return self.applied(f"{name}_of", expression(top), Num(bottom))
            case Call("Mod", (top, Num() as bottom)):
                return self.applied("remainder", top, bottom)
        return super().special(expr)

    def equation(self, left: Expr, right: Expr) -> str:
        return f"{self.show(left)} == {self.show(right)}"
