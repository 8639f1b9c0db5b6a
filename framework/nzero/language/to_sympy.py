"""Expressions as SymPy objects. Importing this module imports SymPy, which takes 0.7 s."""

from typing import Any

import sympy

from nzero.language.export import portable
from nzero.language.functions import function_named
from nzero.language.printer import CONDITIONS, RELATIONS
from nzero.language.tree import Add, Call, Expr, Iterated, Mul, Num, Pow, Sym


def to_sympy(expr: Expr, start: int | None = None) -> Any:
    """The SymPy object with the same values for n >= `start`. No string is evaluated."""
    return _object(portable(expr, start))


def to_sympy_relation(expr: Expr, start: int | None = None) -> Any:
    """Build an equation or other condition."""
    return _relation(portable(expr, start))


def _object(expr: Expr) -> Any:
    match expr:
        case Num(value):
            return sympy.Rational(int(value.p), int(value.q))
        case Sym(name):
            return sympy.Symbol(name)
        case Add(terms):
            return sympy.Add(*map(_object, terms))
        case Mul(factors):
            return sympy.Mul(*map(_object, factors))
        case Pow(base, exponent):
            return sympy.Pow(_object(base), _object(exponent))
        case Iterated(kind, body, variable, low, high):
            limits = sympy.Symbol(variable), _object(low), _object(high)
            return getattr(sympy, kind)(_object(body), limits)
        case Call("Piecewise", pieces):
            pairs = [piece.args for piece in pieces if isinstance(piece, Call)]
            return sympy.Piecewise(*((_object(e), _relation(c)) for e, c in pairs))
        case Call(name) if name in CONDITIONS:
            return sympy.Piecewise((1, _relation(expr)), (0, True))
        case Call("Tuple", items):
            return sympy.Tuple(*map(_object, items))
        case Call(name, ()):
            return getattr(sympy, name)
        case Call(name, args):
            known = declared.sympy if (declared := function_named(name)) else name
            function = getattr(sympy, known, None) if known and len(known) > 1 else None
            return (function or sympy.Function(name))(*map(_object, args))
    raise TypeError(f"not an expression: {expr!r}")


def _relation(expr: Expr) -> Any:
    match expr:
        case Call("And" | "Or" | "Not" as name, args):
            return getattr(sympy, name)(*map(_relation, args))
        case Call("In", (item, *among)):
            return sympy.Or(*(sympy.Eq(_object(item), _object(x)) for x in among))
        case Call(name, args) if name in RELATIONS:
            return getattr(sympy, name)(*map(_object, args))
    return sympy.Ne(_object(expr), 0)
