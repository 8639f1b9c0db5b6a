"""Expressions as one line of text: for people, or for SymPy to read back."""

import re

from attrs import frozen

from nzero.language.export import portable
from nzero.language.functions import function_named
from nzero.language.tree import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym, Text, mul, power

RELATIONS = {"Eq": "=", "Ne": "!=", "Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">="}
CONDITIONS = (*RELATIONS, "And", "Or", "Not", "In")
_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(8)

# SymPy reads E, I, N, O, Q, S, beta, gamma and many other names as its own objects.
_FREE_IN_SYMPY = re.compile(r"(?![EINOQS]$)[A-Za-z]_?[0-9]*|alpha|delta|mu|nu|rho|sigma|tau|theta")


def plain(text: Expr | Text) -> str:
    """An expression as a user would type it, or prose with such expressions in it."""
    if isinstance(text, Expr):
        return _Printer(for_sympy=False).show(text)
    return text if isinstance(text, str) else "".join(map(plain, text))


def sympy_string(expr: Expr, start: int | None = None) -> str:
    """An expression as `sympy.sympify` reads it, with the same values for n >= `start`."""
    return _Printer(for_sympy=True).show(portable(expr, start))


def is_condition(expr: Expr | None) -> bool:
    """Whether an expression is true or false, as x < y is, and not a number."""
    return isinstance(expr, Call) and expr.name in CONDITIONS


def split_sign(expr: Expr) -> tuple[bool, Expr]:
    """Whether an expression is written with a leading minus, and what follows that minus."""
    lead = expr.factors[0] if isinstance(expr, Mul) else expr
    return (True, -expr) if _is_negative(lead) else (False, expr)


def _is_negative(expr: Expr) -> bool:
    return isinstance(expr, Num) and expr.value.p < 0


def split_fraction(expr: Expr) -> tuple[list[Expr], list[Expr]]:
    """The factors of a product that go above and below the fraction bar."""
    above: list[Expr] = []
    below: list[Expr] = []
    for factor in expr.factors if isinstance(expr, Mul) else (expr,):
        if isinstance(factor, Num):
            if (q := factor.value.q) != 1:
                below.append(Num(q))
            if (p := factor.value.p) != 1:
                above.append(factor if q == 1 else Num(p))
        elif isinstance(factor, Pow) and _is_negative(factor.exponent):
            below.append(power(factor.base, -factor.exponent))
        else:
            above.append(factor)
    return above or [Num(1)], below


@frozen
class _Printer:
    for_sympy: bool

    def show(self, expr: Expr, context: int = _OR) -> str:
        text, level = self.written(expr)
        return f"({text})" if level < context else text

    def listed(self, exprs: tuple[Expr, ...]) -> str:
        return ", ".join(map(self.show, exprs))

    def written(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Num():
                text = str(expr.value)
                return text, _SUM if text[0] == "-" else _PRODUCT if "/" in text else _ATOM
            case Sym():
                clashes = self.for_sympy and not _FREE_IN_SYMPY.fullmatch(expr.name)
                return f"Symbol('{expr.name}')" if clashes else expr.name, _ATOM
            case Mul():
                return self.fraction(expr)
            case Add((first, *rest)):
                parts = [self.show(first, _SUM)]
                for negative, term in map(split_sign, rest):
                    parts += ["-" if negative else "+", self.show(term, _PRODUCT)]
                return " ".join(parts), _SUM
            case Pow() if not _is_negative(expr.exponent):
                if (exponent := self.show(expr.exponent, _ATOM)) == "(1/2)":
                    return f"sqrt({self.show(expr.base)})", _ATOM
                sign = "**" if self.for_sympy else "^"
                return self.show(expr.base, _ATOM) + sign + exponent, _POWER
            case Iterated(kind, body, variable, low, high):
                return (
                    f"{kind}({self.show(body)}, ({self.listed((Sym(variable), low, high))}))",
                    _ATOM,
                )
            case Call():
                return self.application(expr)
        return self.fraction(expr)

    def fraction(self, expr: Expr) -> tuple[str, int]:
        negative, expr = split_sign(expr)
        above, below = split_fraction(expr)
        text = "*".join([self.show(factor, _POWER) for factor in above])
        if len(below) > 1:
            text += "/(" + "*".join(self.show(factor, _POWER) for factor in below) + ")"
        elif below:
            text += "/" + self.show(mul(*below), _POWER)
        return ("-" + text, _SUM) if negative else (text, _PRODUCT)

    def application(self, expr: Call) -> tuple[str, int]:
        name, args = expr.name, expr.args
        if name == "Tuple":
            return f"({self.listed(args)})" if len(args) > 1 else f"[{self.listed(args)}]", _ATOM
        if name == "Piecewise":
            return f"Piecewise({', '.join(map(self.piece, args))})", _ATOM
        if self.for_sympy:
            return self.sympy_call(expr), _ATOM
        if name == "hyper" and len(args) == 3:
            lists = (x.args if isinstance(x, Call) and x.name == "Tuple" else (x,) for x in args)
            upper, lower, z = map(self.listed, lists)
            return f"hyper([{upper}], [{lower}], {z})", _ATOM
        if name in RELATIONS:
            return f" {RELATIONS[name]} ".join(self.show(x, _SUM) for x in args), _RELATION
        if name in ("And", "Or"):
            level = _AND if name == "And" else _OR
            return f" {name.lower()} ".join(self.show(x, level + 1) for x in args), level
        if name == "Not":
            return "not " + self.show(args[0], _NOT), _NOT
        if name == "In":
            return f"{self.show(args[0], _SUM)} in ({self.listed(args[1:])})", _RELATION
        return f"{name}({self.listed(args)})" if args else name, _ATOM

    def piece(self, piece: Expr) -> str:
        assert isinstance(piece, Call)
        value, condition = piece.args
        return f"({self.show(value)}, {self.condition(condition)})"

    def sympy_call(self, expr: Call) -> str:
        # SymPy keeps truth values and numbers apart; the language counts a condition as 0 or 1.
        if expr.name in CONDITIONS:
            return f"Piecewise((1, {self.condition(expr)}), (0, True))"
        name = expr.name
        if expr.args and (function := function_named(name)):
            name = function.sympy or f"Function('{name}')"
        return f"{name}({self.listed(expr.args)})" if expr.args else name

    def condition(self, expr: Expr) -> str:
        match expr:
            case Num(value):
                return str(value != 0)
            case _ if not self.for_sympy:
                return self.show(expr)
            case Call("And" | "Or" | "Not" as name, args):
                return f"{name}({', '.join(map(self.condition, args))})"
            case Call("In", (item, *among)):
                return self.condition(Call("Or", tuple(Call("Eq", (item, x)) for x in among)))
            case Call(name, args) if name in RELATIONS:
                return f"{name}({self.listed(args)})"
        return f"Ne({self.show(expr)}, 0)"


def sympy_relation(expr: Expr, start: int | None = None) -> str:
    """An equation or other condition as `sympy.sympify` reads it."""
    return _Printer(for_sympy=True).condition(portable(expr, start))


def brief(expr: Expr) -> str:
    """An expression, cut to fit in a message."""
    text = plain(expr)
    return text if len(text) <= 80 else text[:77] + "..."
