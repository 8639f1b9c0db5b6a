"""Expressions as SymPy objects. Importing this module imports SymPy, which takes 0.7 s."""

from typing import Any

import sympy

from nzero.language.printer import RELATIONS
from nzero.language.tree import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym

_CONDITIONS = (*RELATIONS, "And", "Or", "Not", "In")


def to_sympy(expr: Expr) -> Any:
    """Build the SymPy object node by node; no string is evaluated."""
    match expr:
        case Num(value):
            return sympy.Rational(int(value.p), int(value.q))
        case Sym(name):
            return sympy.Symbol(name)
        case Add(terms):
            return sympy.Add(*map(to_sympy, terms))
        case Mul(factors):
            return sympy.Mul(*map(to_sympy, factors))
        case Pow(base, exponent):
            return sympy.Pow(to_sympy(base), to_sympy(exponent))
        case Iterated(kind, body, variable, low, high):
            limits = sympy.Symbol(variable), to_sympy(low), to_sympy(high)
            return getattr(sympy, kind)(to_sympy(body), limits)
        case Call("Piecewise", pieces):
            pairs = [piece.args for piece in pieces if isinstance(piece, Call)]
            return sympy.Piecewise(*((to_sympy(e), to_sympy_relation(c)) for e, c in pairs))
        case Call(name) if name in _CONDITIONS:
            return sympy.Piecewise((1, to_sympy_relation(expr)), (0, True))
        case Call(name, ()):
            return getattr(sympy, name)
        case Call(name, args):
            function = getattr(sympy, name, None) if len(name) > 1 else None
            return (function or sympy.Function(name))(*map(to_sympy, args))
    raise TypeError(f"not an expression: {expr!r}")


def to_sympy_relation(expr: Expr) -> Any:
    """Build an equation or other condition."""
    match expr:
        case Call("And" | "Or" | "Not" as name, args):
            return getattr(sympy, name)(*map(to_sympy_relation, args))
        case Call("In", (item, *among)):
            return sympy.Or(*(sympy.Eq(to_sympy(item), to_sympy(x)) for x in among))
        case Call(name, args) if name in RELATIONS:
            return getattr(sympy, name)(*map(to_sympy, args))
    return sympy.Ne(to_sympy(expr), 0)
