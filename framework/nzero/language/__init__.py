"""The expression language: its trees, functions, exact evaluator and printers."""

from nzero import moved
from nzero.language.convert import expression, polynomial_expression
from nzero.language.evaluate import compile_expression, evaluate
from nzero.language.printer import plain, sympy_string
from nzero.language.tree import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    N,
    Num,
    Pow,
    Quoted,
    Sym,
    Text,
    add,
    call,
    free_names,
    mul,
    power,
    substitute,
    walk,
)

__getattr__ = moved.names_of(__name__)
__all__ = [
    "Add",
    "Call",
    "Expr",
    "Iterated",
    "Mul",
    "N",
    "Num",
    "Pow",
    "Quoted",
    "Sym",
    "Text",
    "add",
    "call",
    "compile_expression",
    "evaluate",
    "expression",
    "free_names",
    "mul",
    "parse",
    "plain",
    "polynomial_expression",
    "power",
    "substitute",
    "sympy_string",
    "walk",
]
